"""What a triple can be combined with."""

from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, S, Symbol

from ..bases.expansion import MONOMIALS, Expansion
from ..errors import DimensionError
from ..inputs import (
    as_matrix,
    flat_entries,
    is_matrix_like,
    require_constant,
    require_same_variable,
    shape_text,
)


def as_constant(value: Any, var: Symbol, what: str) -> ImmutableMatrix:
    matrix = as_matrix(value._explicit if isinstance(value, Expansion) else value, what)
    require_constant(matrix, var, what)
    return matrix


def as_polynomial(value: Any, var: Symbol, order: int | None = None, scalar_as_multiple: bool = False) -> Expansion:
    """A matrix polynomial in `var`, of size `order` if that is given; it keeps its basis if it has one.

    A scalar counts as 1 x 1, or with `scalar_as_multiple` as that multiple of the identity.
    """
    if isinstance(value, Expansion):
        require_same_variable(var, value.var)
        scalar, result = value._scalar, value
    else:
        scalar, matrix = not is_matrix_like(value), as_matrix(value, "the operand")
        result = Expansion._from_entries(flat_entries(matrix), matrix.shape, var, MONOMIALS)
    if scalar:
        size = order if order is not None and (scalar_as_multiple or not any(map(any, result._table))) else 1
        table = [[c if i == j else S.Zero for i in range(size) for j in range(size)] for (c,) in result._stored]
        result = Expansion._assemble(
            lambda: table, result._grade, (size, size), var, result.basis, precision=result._precision
        )
    if order is not None and result._shape != (order, order):
        raise DimensionError(
            f"the triple is of a {order} x {order} polynomial, but the operand is {shape_text(result._shape)}"
        )
    return result
