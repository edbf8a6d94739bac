"""The operators of `MatrixPolynomial`. They are eager, like those of `Poly`."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sympy import ImmutableMatrix, MatrixExpr, S

from ..bases.base import Workspace
from ..bases.expansion import Expansion
from ..errors import DimensionError, InputTypeError
from ..inputs import (
    as_index,
    as_matrix,
    as_scalar,
    flat_entries,
    is_matrix_like,
    require_same_variable,
    require_square,
    shape_text,
)
from ..kernels.linear import matrices
from ..kernels.linear.matrices import Rows
from ..kernels.univariate import lowest_terms
from ..limits import MAX_DEGREE, check_limit
from ..native import Multiplies


class MatrixArithmetic(Multiplies, Expansion, MatrixExpr):
    """A result is in the left polynomial's basis where that can hold it.

    One that is no polynomial, such as ``P / s``, is an ordinary matrix.
    """

    _op_priority = 12.0  # above every matrix class of SymPy

    @property
    def shape(self) -> tuple[int, int]:  # type: ignore[override]
        return self._shape

    def _operand(self, other: Any) -> Any:
        """`other` as a polynomial, a matrix or a scalar; None if it is for another class to handle."""
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        if isinstance(other, Expansion):
            require_same_variable(self.var, other.var)
            return other
        if is_matrix_like(other):
            return as_matrix(other, "the operand")
        try:
            return as_scalar(other, "the operand")
        except InputTypeError:
            return None

    def _read_with(self, other: Any) -> tuple[Workspace, Rows, Rows]:
        if isinstance(other, Expansion):
            space = self._workspace(other)
            return space, self._rows(space), other._rows(space)
        matrix = as_matrix(other, "the operand")
        space = self._workspace(entries=flat_entries(matrix))
        return space, self._rows(space), space.read_rows(matrix)

    def _result(self, space: Workspace, rows: Rows, shape: tuple[int, int], left: Any = None, grade: int = 0) -> Any:
        values = [entry for row in rows for entry in row]
        if not all(map(space.is_polynomial, values)):
            return ImmutableMatrix(*shape, [space.write_quotient(lowest_terms(value)) for value in values])
        return self._from_polynomials(
            space, values, shape, (left if isinstance(left, Expansion) else self).basis, grade
        )

    def _sum(self, other: Any, signs: tuple[int, int], reflected: bool = False) -> Any:
        other = self._operand(other)
        if other is None:
            return NotImplemented
        if other is S.Zero:  # where sum() starts
            return self if signs[0] > 0 else -self
        shape = other.shape if other.is_Matrix else (1, 1)
        if shape != self.shape:
            kind = f"a {shape_text(shape)} matrix" if other.is_Matrix else "a scalar; multiply it by eye(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} matrix polynomial and {kind}")
        space, a, b = self._read_with(other)
        rows = [[p * signs[0] + q * signs[1] for p, q in zip(*pair)] for pair in zip(a, b)]
        return self._result(space, rows, shape, other if reflected else None)

    def _scaled(self, other: Any, operation: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
        space, a, ((factor,),) = self._read_with(other)
        factor = operation(space.one, factor)
        grade = self._grade if self.var not in other.free_symbols else 0
        return self._result(space, matrices.scale(a, factor), self.shape, other if reflected else None, grade)

    def _product(self, other: Any, reflected: bool) -> Any:
        other = self._operand(other)
        if other is None:
            return NotImplemented
        if isinstance(other, Expansion) and self._grade + other._grade > MAX_DEGREE:
            check_limit(int(max(self.degree() + other.degree(), 0)), MAX_DEGREE, "the degree of the product")
        if not other.is_Matrix:
            return self._scaled(other, operator.mul, reflected)
        left, right = (other, self) if reflected else (self, other)
        if left.cols != right.rows:
            raise DimensionError(
                f"cannot multiply a {shape_text(left.shape)} matrix by a {shape_text(right.shape)} matrix"
            )
        space, a, b = self._read_with(other)
        rows = matrices.multiply(space, *((b, a) if reflected else (a, b)), right.cols)
        return self._result(
            space, rows, (left.rows, right.cols), left, 0 if self.var in other.free_symbols else self._grade
        )

    def __add__(self, other: Any) -> Any:
        return self._sum(other, (1, 1))

    def __radd__(self, other: Any) -> Any:
        return self._sum(other, (1, 1), reflected=True)

    def __sub__(self, other: Any) -> Any:
        return self._sum(other, (1, -1))

    def __rsub__(self, other: Any) -> Any:
        return self._sum(other, (-1, 1), reflected=True)

    def __neg__(self) -> Any:
        return self._map_values(operator.neg)

    def __truediv__(self, other: Any) -> Any:
        other = self._operand(other)
        if other is None or other.is_Matrix:
            return NotImplemented
        try:
            return self._scaled(other, operator.truediv)
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a matrix polynomial by {other}, which is zero") from None

    def __pow__(self, exponent: Any, mod: Any = None) -> Any:
        require_square(self.shape, "a power")
        power = as_index(exponent, "the exponent", minimum=None)
        if power < 0:
            return (self**-power).inv()
        check_limit(max(self._grade, 1) * power, MAX_DEGREE, "the degree of the power")
        space = self._workspace(degree=self._grade * power)
        return self._result(space, matrices.power(space, self._rows(space), power), self.shape)
