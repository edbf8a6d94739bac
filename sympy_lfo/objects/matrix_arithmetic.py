"""The operators of `MatrixPolynomial`. They are eager, like those of `Poly`."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sympy import ImmutableMatrix, S

from ..algebra import matrices
from ..algebra.matrices import Rows
from ..algebra.univariate import lowest_terms
from ..errors import DimensionError, InputTypeError, NotPolynomialError
from ..formulas import kept_quotient
from ..inputs import as_index, as_matrix, as_scalar, flat_entries, is_matrix_like, require_square, shape_text
from ..kinds import IndexLike, MatrixLike, ScalarLike, Shape
from ..native import EagerMatrix, Multiplies
from ..polynomials import arithmetic, reading
from ..polynomials.powers import Powers
from ..polynomials.value import MONOMIALS, Value, from_polynomials, workspace
from ..ring import Ring, dense_matrix
from .basis_polynomial import BasisPolynomial, kept_entry, shares_variable
from .expansion import Expansion, from_value, value_of

_Operand = Any
"""A polynomial, a matrix or a scalar, which SymPy tells apart by `is_Matrix`."""


class MatrixArithmetic(Multiplies, Expansion, EagerMatrix):
    """A result is in the left polynomial's basis where that can hold it.

    One that is no polynomial, such as ``P / s``, is an ordinary matrix.
    """

    _op_priority = 12.0  # above every matrix class of SymPy

    @property
    def shape(self) -> Shape:  # type: ignore[override]
        return self._value.shape

    def _kept(self, value: Value) -> ImmutableMatrix:
        powers = self._powers if value is self._value else Powers(value)
        return dense_matrix(value.shape, [kept_entry(powers, place) for place in self._places])

    def _operand(self, other: object) -> _Operand | None:
        """`other` as a polynomial in the same variable, a matrix or a scalar; None if another class is to handle it."""
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        if isinstance(other, Expansion):
            return (
                other if shares_variable(self, other) or not other.is_Matrix else as_exact_matrix(other, "the operand")
            )
        if is_matrix_like(other):
            return as_matrix(other, "the operand")
        try:
            return as_scalar(other, "the operand")
        except InputTypeError:
            return None

    def _polynomial(self, other: _Operand) -> Value | None:
        if isinstance(other, Expansion) and other.var == self.var:
            return value_of(other)
        matrix = as_matrix(other, "the operand")
        try:
            return reading.from_entries(flat_entries(matrix), matrix.shape, self.var, MONOMIALS).with_content(
                as_typed=None
            )
        except NotPolynomialError:
            return None

    def _beyond(
        self, other: _Operand, on_rows: Callable[[Ring, Rows, Rows], Rows], on_matrices: Callable[[Any, Any], Any]
    ) -> Any:
        """An operation whose result need not be a polynomial."""
        matrix = as_exact_matrix(other, "the operand")
        space = workspace(self._value, exprs=flat_entries(matrix))
        rows = on_rows(space, self._value.rows(space), space.read_rows(matrix))
        values, shape = [entry for row in rows for entry in row], (len(rows), len(rows[0]))
        if all(map(space.is_polynomial, values)):
            return self._of(from_polynomials(space, values, shape, self.basis))
        if self.basis != MONOMIALS and any(map(self._powers.is_fragile, self._places)):
            return on_matrices(
                dense_matrix(self.shape, [kept_entry(self._powers, i, exact_too=True) for i in self._places]), other
            )
        return dense_matrix(shape, [kept_quotient(space, lowest_terms(value)) for value in values])

    def _basis_with(self, other: _Operand, reflected: bool) -> Any:
        return other.basis if reflected and isinstance(other, Expansion) and other.var == self.var else self.basis

    def _sum(self, given: object, sign: int, reflected: bool = False) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other is S.Zero:  # where sum() starts
            return self
        shape = other.shape if other.is_Matrix else (1, 1)
        if shape != self.shape:
            kind = f"a {shape_text(shape)} matrix" if other.is_Matrix else "a scalar; multiply it by eye(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} matrix polynomial and {kind}")
        if (term := self._polynomial(other)) is None:
            return self._beyond(
                other,
                lambda ring, a, b: matrices.add(a, matrices.scale(b, ring(sign))),
                lambda a, b: a + sign * as_matrix(b, "the operand"),
            )
        term = term if sign > 0 else arithmetic.negated(term)
        return self._of(arithmetic.add(self._value, term, self._basis_with(other, reflected)))

    def _product(self, given: object, reflected: bool) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented

        def ordered(own: Any, theirs: Any) -> tuple[Any, Any]:
            return (theirs, own) if reflected else (own, theirs)

        left, right = ordered(self, other)
        if other.is_Matrix and left.cols != right.rows:
            raise DimensionError(
                f"cannot multiply a {shape_text(left.shape)} matrix by a {shape_text(right.shape)} matrix"
            )
        if (factor := self._polynomial(other)) is None:
            return self._beyond(
                other,
                lambda ring, a, b: (
                    matrices.multiply(ring, *ordered(a, b)) if other.is_Matrix else matrices.scale(a, b[0][0])
                ),
                lambda a, b: operator.mul(*ordered(a, b)),
            )
        basis, grade = self._basis_with(other, reflected), 0 if self.var in other.free_symbols else self._value.grade
        if other.is_Matrix:
            return self._of(arithmetic.multiply(*ordered(self._value, factor), basis, grade))
        return self._of(arithmetic.scale(factor, self._value, basis, grade))

    def __add__(self, other: MatrixLike) -> Any:
        return self._sum(other, 1)

    def __radd__(self, other: MatrixLike) -> Any:
        return self._sum(other, 1, reflected=True)

    def __sub__(self, other: MatrixLike) -> Any:
        return self._sum(other, -1)

    def __rsub__(self, other: MatrixLike) -> Any:
        return (-self)._sum(other, 1, reflected=True)

    def __truediv__(self, given: ScalarLike) -> Any:
        other = self._operand(given)
        if other is None or other.is_Matrix:
            return NotImplemented
        try:
            if self.var not in other.free_symbols:
                return self._of(arithmetic.divided(self._value, other))
            return self._beyond(
                other,
                lambda ring, a, b: matrices.scale(a, b[0][0].inverse()),
                lambda a, b: a.applyfunc(lambda e: e / b),
            )
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a matrix polynomial by {other}, which is zero") from None

    def __pow__(self, exponent: IndexLike, mod: None = None) -> Any:
        require_square(self.shape, "a power")
        power = as_index(exponent, "the exponent", minimum=None)
        return (self**-power).inv() if power < 0 else self._of(arithmetic.power(self._value, power))


def as_exact_matrix(given: MatrixLike | Expansion, what: str) -> ImmutableMatrix:
    """`as_matrix`, but a matrix polynomial with floats gives scalar polynomials, so that nothing is rounded."""
    if not isinstance(given, MatrixArithmetic) or not workspace(value := value_of(given)).precision:
        return as_matrix(given, what)
    places = range(value.shape[0] * value.shape[1])
    return ImmutableMatrix(
        *value.shape, [from_value(BasisPolynomial, value.entries([place], (1, 1))) for place in places]
    )
