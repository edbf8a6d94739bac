"""What a triple can be combined with."""

from __future__ import annotations

from sympy import ImmutableMatrix

from ..errors import DimensionError
from ..inputs import as_matrix, flat_entries, is_matrix_like, require_constant, require_same_variable, shape_text
from ..kinds import MatrixLike, Variable
from ..objects.expansion import Expansion, value_of
from ..polynomials import reading
from ..polynomials.value import MONOMIALS, Value


def as_constant(value: MatrixLike, var: Variable, what: str) -> ImmutableMatrix:
    matrix = as_matrix(value.as_expr() if isinstance(value, Expansion) and not value.is_Matrix else value, what)
    require_constant(matrix, var, what)
    return matrix


def as_polynomial(
    given: MatrixLike | Value, var: Variable, order: int | None = None, scalar_as_multiple: bool = False
) -> Value:
    """A matrix polynomial in `var`, of size `order` if that is given; it keeps its basis if it has one.

    A scalar counts as 1 x 1, or with `scalar_as_multiple` as that multiple of the identity.
    """
    scalar = not isinstance(given, Value) and not is_matrix_like(given)
    if isinstance(given, Value | Expansion):
        result = given if isinstance(given, Value) else value_of(given)
        require_same_variable(var, result.var)
    else:
        matrix = as_matrix(given, "the operand")
        result = reading.from_entries(flat_entries(matrix), matrix.shape, var, MONOMIALS)
    if scalar and order is not None and (scalar_as_multiple or result.is_zero):
        result = result.entries([0 if i == j else None for i in range(order) for j in range(order)], (order, order))
    if order is not None and result.shape != (order, order):
        raise DimensionError(
            f"the triple is of a {order} x {order} polynomial, but the operand is {shape_text(result.shape)}"
        )
    return result
