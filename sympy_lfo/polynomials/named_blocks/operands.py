"""Reading the operands of polynomials and triples with named blocks."""

from __future__ import annotations

from sympy import Expr

from ...errors import InputError
from ...inputs import brief, require_same_variable
from ...kinds import Variable
from ...ring import least_precision, with_decimals
from ..value import Value
from .block_value import BlockValue
from .words import Block, Sizes, as_block, read, shape_of


def as_constant(expr: Expr, shape: Sizes, var: Variable, what: str) -> Block:
    """A block of that `shape` that does not depend on `var`."""
    if var in expr.free_symbols:
        raise InputError(f"{what} must be constant, but {brief(expr)} contains the variable {var}")
    return as_block(expr, shape, what)


def as_series(given: Expr, var: Variable, size: Expr) -> BlockValue:
    """A polynomial in `var`, in its own basis if it has one. A scalar is a multiple of the identity of that `size`."""
    if isinstance(series := getattr(given, "_series", None), BlockValue):
        require_same_variable(var, series.var)
        return series
    if isinstance(value := getattr(given, "_value", None), Value):
        require_same_variable(var, value.var)
        if not given.is_Matrix:
            return BlockValue.of_scalar(value, size)
        blocks = tuple(read(with_decimals(c)) for c in given.args[0].args)
        return BlockValue(blocks, var, value.basis, value.precision)
    block = as_block(given, shape_of(given) if given.is_Matrix else (size, size), "the operand")
    return BlockValue.of_block(block, var, precision=least_precision([given]))
