"""Division with a remainder, and the value at a matrix, for scalar and matrix polynomials alike."""

from __future__ import annotations

from sympy import ImmutableMatrix

from ..algebra import univariate
from ..algebra.matrices import Rows, diagonal
from ..bases.base import Basis
from ..errors import DimensionError, InputError, SingularError
from ..expressions import kept
from ..inputs import brief, flat_entries, require_square, shape_text
from ..polynomials.value import Value, from_polynomials, workspace
from ..ring import dense_matrix
from .normal_forms.division import right_divide, right_value

_SCALAR = (1, 1)


def divided(dividend: Value, divisor: Value, side: str, basis: Basis | None = None) -> tuple[Value, Value]:
    """Quotient and remainder in `basis`, or else the dividend's. A scalar divides each entry."""
    if side not in ("left", "right"):
        raise InputError(f'side must be "right" or "left", got {brief(side)}')
    require_square(divisor.shape, "the divisor of a division")
    if divisor.shape[0] not in (1, dividend.shape[side == "right"]):
        shapes = f"a {shape_text(dividend.shape)} matrix on the {side} by a {shape_text(divisor.shape)} matrix"
        raise DimensionError(f"cannot divide {shapes}")
    if side == "left":
        quotient, remainder = divided(dividend.transposed(), divisor.transposed(), "right", basis)
        return quotient.transposed(), remainder.transposed()
    space = workspace(dividend, divisor, degree=divisor.shape[0] * divisor.grade)
    if divisor.shape == _SCALAR:
        if divisor.is_zero:
            raise ZeroDivisionError("cannot divide by the zero polynomial")
        (below,) = divisor.polynomials(space)
        pairs = [univariate.divide(p, below) for p in dividend.polynomials(space)]
        parts = [[pair[i] for pair in pairs] for i in range(2)]
    else:
        try:
            found = right_divide(space, dividend.rows(space), divisor.rows(space))
        except ZeroDivisionError:
            raise SingularError("the divisor is singular: its determinant is identically zero") from None
        parts = [[entry for row in rows for entry in row] for rows in found]
    quotient, remainder = (from_polynomials(space, part, dividend.shape, basis or dividend.basis) for part in parts)
    return quotient, remainder


def value_at_matrix(polynomial: Value, point: ImmutableMatrix) -> ImmutableMatrix:
    """The sum of the coefficients times the members at `point`; a scalar polynomial takes a matrix of any size."""
    require_square(point.shape, "the value at a matrix")
    if polynomial.shape != _SCALAR and polynomial.shape[1] != point.rows:
        shapes = f"a {shape_text(polynomial.shape)} polynomial at a {shape_text(point.shape)} matrix"
        raise DimensionError(f"cannot evaluate {shapes}")
    space = workspace(polynomial, exprs=flat_entries(point))
    rows: Rows = polynomial.rows(space)
    if polynomial.shape == _SCALAR:
        rows = diagonal(point.rows, rows[0][0])
    value = right_value(space, rows, space.read_rows(point))
    return dense_matrix((len(rows), point.rows), [kept(space, entry) for row in value for entry in row])
