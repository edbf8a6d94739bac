"""`LeverrierResult`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from sympy import Basic, Symbol, Tuple

from ..bases.expansion import Expansion
from ..errors import InputError
from ..inputs import brief, is_variable
from ..native import InVariable, Transform
from ..ring import canonical
from ..triples.nodes import constant
from .derivation import Derivation


class LeverrierResult(Derivation, InVariable):
    """What `MatrixPolynomial.leverrier` and `leverrier_charpoly` return.

    It prints as the step-by-step derivation, and ``latex(result)`` is that as one formula.
    `to_latex` gives it in a form that runs over several pages.

    Examples
    --------
    >>> leverrier_charpoly([[0, 1], [a, 0]], s, OrthogonalBasis.hermite(monic=True))
    A = Matrix([[0, 1], [a, 0]])
    a_1 = 0
    B_1 = Matrix([[0, 1], [a, 0]])
    a_2 = -(2*a - 1)/2
    det = Hhat_2(s) - (2*a - 1)/2*Hhat_0(s)
    adj = Matrix([[1, 0], [0, 1]])*Hhat_1(s) + Matrix([[0, 1], [a, 0]])*Hhat_0(s)
    """

    args: Any

    def __new__(cls, matrix: Any, family: Any, det: Any, adjugate: Any, steps: Iterable[Any]) -> LeverrierResult:
        if not isinstance(det, Expansion):
            raise InputError("a derivation has no value at a point; evaluate its .det or .adjugate instead")
        if not isinstance(matrix, Expansion):
            matrix, steps = constant(matrix, "A"), [(canonical([a])[0], constant(b, "B")) for a, b in steps]
        return cls._trusted(matrix, family, det, adjugate, steps)

    @classmethod
    def _trusted(cls, matrix: Any, family: Any, det: Any, adjugate: Any, steps: Iterable[Any]) -> LeverrierResult:
        pairs = Tuple(*[Tuple(*step, sympify=False) for step in steps], sympify=False)
        return Basic.__new__(cls, matrix, family, det, adjugate, pairs)

    @property
    def family(self) -> Any:
        """The monic basis that the recurrence ran in."""
        return self.args[1]

    @property
    def det(self) -> Any:
        """The determinant, a `BasisPolynomial`."""
        return self.args[2]

    @property
    def adjugate(self) -> Any:
        """The adjugate, a `MatrixPolynomial`."""
        return self.args[3]

    @property
    def steps(self) -> tuple[tuple[Any, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``, for k = 1..n; B_n is zero."""
        return tuple(step.args for step in self.args[4])

    @property
    def var(self) -> Symbol:
        """The variable."""
        return self.det.var

    def _rebuilt(self, family: Any, polynomial: Callable[[Any], Any], transform: Transform) -> LeverrierResult:
        def mapped(part: Any) -> Any:
            if isinstance(part, Expansion):
                return polynomial(part)
            return part.applyfunc(transform) if part.is_Matrix else transform(part)

        steps = [tuple(map(mapped, step)) for step in self.steps]
        return self.func(mapped(self.args[0]), family, mapped(self.det), mapped(self.adjugate), steps)

    def _map(self, transform: Transform) -> LeverrierResult:
        family = self.family._map(transform)
        parameters: Any = self.free_symbols - {self.var}
        if any(self.var in transform(symbol).free_symbols for symbol in parameters):
            raise InputError(f"the variable {self.var} cannot stand for a parameter of a derivation")
        # Computed results have no zero leading coefficient, so neither has a substituted one.
        return self._rebuilt(
            family,
            lambda p: p._map(transform) if p is self.args[0] else _trimmed(p._map(transform)),
            transform,
        )

    def _map_values(self, transform: Transform) -> LeverrierResult:
        return self._rebuilt(self.family, lambda p: p._map_values(transform), transform)

    def expand(self, *args: Any, **hints: Any) -> LeverrierResult:
        """The derivation with the coefficients of its polynomials expanded instead of factored."""
        return self._rebuilt(self.family, lambda p: p.expand(*args, **hints), lambda e: e)

    def _at(self, point: Any) -> LeverrierResult:
        if not is_variable(point) or point in self.free_symbols - {self.var}:
            raise InputError(f"a derivation has no value at {brief(point)}; evaluate its .det or .adjugate instead")
        return self._rebuilt(self.family, lambda p: p._at(point), lambda e: e)


def _trimmed(polynomial: Any) -> Any:
    if polynomial.basis._fixed_grade or polynomial._scalar:
        return polynomial
    return polynomial.func(polynomial.args[0][: max(polynomial.degree(), 0) + 1], *polynomial.args[1:])
