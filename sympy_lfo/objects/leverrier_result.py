"""`LeverrierResult`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from sympy import Basic, Expr, Tuple

from ..bases.base import Basis
from ..compat.lazy import deferred
from ..compat.settings import kept_property
from ..errors import InputError
from ..inputs import as_matrix, brief, is_variable
from ..kinds import Variable
from ..leverrier.derivation import Derivation
from ..leverrier.steps import Run
from ..native import InVariable, Transform, mapped
from ..polynomials import mapping, reading
from ..polynomials.value import Value
from ..ring import dense_matrix
from ..symbolic_sizes import resized
from .basis_polynomial import BasisPolynomial
from .expansion import Expansion, from_value, value_of


def result_of(run: Run, matrix_class: type[Expansion]) -> LeverrierResult:
    """The result over `run`, whose matrix polynomials are of `matrix_class`."""

    def build() -> tuple[Basic, ...]:
        pairs = Tuple(*[Tuple(*step, sympify=False) for step in obj.steps], sympify=False)
        return obj._part(run.given()), run.family, obj.det, obj.adjugate, pairs

    obj = deferred(LeverrierResult, build)
    obj._run, obj._matrix_class = run, matrix_class
    return obj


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
    _run: Run
    _matrix_class: type[Expansion]

    def __new__(
        cls, matrix: Expr, family: Basis, det: Expansion, adjugate: Expansion, steps: Iterable[Iterable[Expr]]
    ) -> LeverrierResult:
        if not isinstance(det, Expansion):
            raise InputError("a derivation has no value at a point; evaluate its .det or .adjugate instead")

        def read(part: Expr) -> Value:
            return (
                value_of(part) if isinstance(part, Expansion) else reading.constant(as_matrix(part, "a step"), det.var)
            )

        given, pairs = read(matrix), [(read(a), read(b)) for a, b in steps]
        run = Run(
            not isinstance(matrix, Expansion),
            family,
            value_of(det),
            lambda: given,
            lambda: value_of(adjugate),
            lambda: pairs,
        )
        return result_of(run, type(adjugate))

    def _part(self, value: Value, scalar: bool = False) -> Any:
        if not self._run.constant:
            return from_value(BasisPolynomial if scalar else self._matrix_class, value)
        return value.kept[0][0] if scalar else dense_matrix(value.shape, value.kept[0])

    @property
    def family(self) -> Basis:
        """The monic basis that the recurrence ran in."""
        return self._run.family

    @kept_property
    def det(self) -> BasisPolynomial:
        """The determinant, a `BasisPolynomial`."""
        return from_value(BasisPolynomial, self._run.det)

    @kept_property
    def adjugate(self) -> Any:
        """The adjugate, a `MatrixPolynomial`."""
        return from_value(self._matrix_class, self._run.adjugate())

    @kept_property
    def steps(self) -> tuple[tuple[Expr, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``, for k = 1..n; B_n is zero."""
        return tuple((self._part(a, scalar=True), self._part(b)) for a, b in self._run.steps())

    @property
    def var(self) -> Variable:
        """The variable."""
        return self._run.det.var

    @property
    def free_symbols(self) -> set[Basic]:
        return self.det.free_symbols | self.family.free_symbols | self._run.given().parameters

    def _changed(self, change: Callable[[Value], Value]) -> LeverrierResult:
        return result_of(self._run.changed(change), self._matrix_class)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(resized(old, new, self), new)

    def _map(self, transform: Transform) -> LeverrierResult:
        parameters: Any = self.free_symbols - {self.var}
        if any(self.var in transform(symbol).free_symbols for symbol in parameters):
            raise InputError(f"the variable {self.var} cannot stand for a parameter of a derivation")
        family = mapped(self.family, transform)
        # Computed results have no zero leading coefficient, so neither has a substituted one.
        run = self._run.changed(
            lambda v: mapping.transformed(v, transform), lambda v: mapping.transformed(v, transform).trimmed()
        )
        run.given()  # a value that the input cannot take is refused now
        return result_of(replace(run, family=family), self._matrix_class)

    def _map_values(self, transform: Transform) -> LeverrierResult:
        return self._changed(lambda value: mapping.transformed(value, transform, basis_too=False))

    def expand(self, *args: Any, **hints: Any) -> LeverrierResult:
        """The derivation with the coefficients of its polynomials expanded instead of factored."""

        def expanded(value: Value) -> Value:
            return mapping.expanded(value, lambda e: e.expand(*args, **hints))

        run = self._run.changed(expanded)
        kept = replace(run, given=self._run.given, steps=self._run.steps)
        return result_of(kept if run.constant else run, self._matrix_class)

    def _at(self, point: Any) -> LeverrierResult:
        if not is_variable(point) or point in self.free_symbols - {self.var}:
            raise InputError(f"a derivation has no value at {brief(point)}; evaluate its .det or .adjugate instead")
        return self._changed(lambda value: reading.renamed(value, point))
