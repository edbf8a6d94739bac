"""`LeverrierResult`, the public form of a run of the Leverrier-Faddeev algorithm."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from sympy import Basic, Expr, Tuple

from ..bases.base import Basis
from ..compat.lazy import deferred
from ..compat.settings import lazy_property
from ..errors import InputError
from ..inputs import as_matrix, brief, is_variable
from ..kinds import Variable
from ..leverrier import derivation
from ..leverrier.run import Run
from ..native import InVariable, Transform
from ..polynomials import mapping, reading
from ..polynomials.value import Value
from ..printing.sheet import Sheet
from ..printing.typeset import Typeset
from ..ring import dense_matrix
from ..symbolic_sizes import resized
from .basis_polynomial import BasisPolynomial
from .expansion import Expansion, from_value, value_of


def result_of(run: Run, matrix_class: type[Expansion]) -> LeverrierResult:
    """Wrap `run` as a `LeverrierResult`, whose matrix polynomials will be of `matrix_class`."""

    def build() -> tuple[Basic, ...]:
        pairs = Tuple(*[Tuple(*step, sympify=False) for step in obj.steps], sympify=False)
        return obj._part(run.given()), run.family, obj.det, obj.adjugate, pairs

    obj = deferred(LeverrierResult, build)
    obj._run, obj._matrix_class = run, matrix_class
    return obj


class LeverrierResult(Typeset, InVariable):
    """A determinant and an adjugate, with the Leverrier-Faddeev steps that lead to them.

    `MatrixPolynomial.leverrier` and `leverrier_charpoly` return it. It prints as the step-by-step derivation:
    ``latex(result)`` is that as one formula, and `to_latex` a form that may run over several pages.

    Parameters
    ----------
    matrix : Matrix or MatrixPolynomial
        The input. The constructor only puts a stored result together again, and checks none of the mathematics.
    family : Basis
        The monic family that the recurrence ran in.
    det : BasisPolynomial
        The determinant.
    adjugate : MatrixPolynomial
        The adjugate.
    steps : iterable of pairs
        ``(a_k, B_k)`` for k = 1 to n.

    Notes
    -----
    `subs` replaces parameters in every part, and may rename the variable. It refuses a value for the variable:
    evaluate `det` or `adjugate` instead.

    In print the steps are a_k and B_k. They get other letters if your own symbols have those names.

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
        """The monic basis that the recurrence ran in, whichever normalisation displays the results.

        It is the monomials for a Bernstein, Lagrange or Hermite interpolation basis, and for a Newton basis with
        fewer nodes than the matrix has rows.
        """
        return self._run.family

    @lazy_property
    def det(self) -> BasisPolynomial:
        """The determinant, a `BasisPolynomial`."""
        return from_value(BasisPolynomial, self._run.det)

    @lazy_property
    def adjugate(self) -> Expansion:
        """The adjugate, a `MatrixPolynomial`."""
        return from_value(self._matrix_class, self._run.adjugate())

    @lazy_property
    def steps(self) -> tuple[tuple[Expr, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``, for k = 1..n; B_n is zero."""
        return tuple((self._part(a, scalar=True), self._part(b)) for a, b in self._run.steps())

    @property
    def var(self) -> Variable:
        """The variable."""
        return self._run.det.var

    @property
    def free_symbols(self) -> set[Basic]:
        """The variable and the parameters."""
        return self.det.free_symbols | self.family.free_symbols | self._run.given().parameters

    def _changed(self, change: Callable[[Value], Value]) -> LeverrierResult:
        return result_of(self._run.changed(change), self._matrix_class)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(resized(old, new, self), new)

    def _map(self, transform: Transform) -> LeverrierResult:
        parameters: Any = self.free_symbols - {self.var}
        if any(self.var in transform(symbol).free_symbols for symbol in parameters):
            raise InputError(f"the variable {self.var} cannot stand for a parameter of a derivation")
        return result_of(self._run.substituted(transform), self._matrix_class)

    def _map_values(self, transform: Transform) -> LeverrierResult:
        return self._changed(lambda value: mapping.transformed(value, transform, basis_too=False))

    def expand(self, *args: Any, **hints: Any) -> LeverrierResult:
        """The derivation with the coefficients of its polynomials expanded instead of factored.

        Parameters
        ----------
        *args, **hints
            As for `sympy.expand`.

        Returns
        -------
        LeverrierResult

        Examples
        --------
        >>> leverrier_charpoly([[a, 0], [0, a + 1]], s).expand().det.coeffs
        (a**2 + a, -2*a - 1, 1)
        """
        return result_of(self._run.expanded(lambda e: e.expand(*args, **hints)), self._matrix_class)

    def _at(self, point: Any) -> LeverrierResult:
        if not is_variable(point) or point in self.free_symbols - {self.var}:
            raise InputError(f"a derivation has no value at {brief(point)}; evaluate its .det or .adjugate instead")
        return self._changed(lambda value: reading.renamed(value, point))

    # Printing.

    def _parts(self) -> derivation.Parts:
        return derivation.Parts(self._run, self.args[0], self.steps, self.det, self.adjugate)

    def _summary(self) -> str | None:
        return derivation.summary(self._run)

    def _sympystr(self, printer: Any) -> str:
        return self._summary() or derivation.as_text(self._parts(), printer)

    def _layout(self, sheet: Sheet) -> None:
        derivation.lay_out(self._parts(), sheet)
