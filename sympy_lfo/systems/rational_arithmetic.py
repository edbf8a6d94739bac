"""Arithmetic and calculus on `Quotients`. The shapes of the operands fit.

A result that is not rational in the variable, such as a product with ``exp(-s)``, is an ordinary matrix.
"""

from __future__ import annotations

from collections.abc import Callable

from sympy import Expr, ImmutableMatrix

from ..algebra import determinants, matrices
from ..algebra.matrices import Rows
from ..errors import NotRationalError, SingularError
from ..expressions import rounded_result
from ..inputs import brief
from ..kinds import Shape
from ..limits import MAX_DEGREE, check_limit
from ..ring import Ring, dense_matrix
from .quotients import Operand, Quotients, as_expression, as_ordinary, from_expressions, from_rows, in_one_ring


def _result(space: Ring, rows: Rows, shape: Shape) -> Quotients | ImmutableMatrix:
    try:
        return from_rows(space, rows, shape)
    except NotRationalError:
        return as_ordinary(space, rows, shape)


def add(value: Quotients, other: Operand, sign: int) -> Quotients | ImmutableMatrix:
    """``value + sign*other``."""
    space, (a, b) = in_one_ring(value.var, [value, other])
    return _result(space, matrices.add(a, matrices.scale(b, space(sign))), value.shape)


def multiply(value: Quotients, other: Operand, reflected: bool) -> Quotients | ImmutableMatrix:
    """``value*other``, or if `reflected` then ``other*value``."""
    space, (a, b) = in_one_ring(value.var, [value, other])
    left, right = (b, a) if reflected else (a, b)
    shape = (other.shape[0], value.shape[1]) if reflected else (value.shape[0], other.shape[1])
    return _result(space, matrices.multiply(space, left, right, shape[1]), shape)


def scale(value: Quotients, factor: Operand) -> Quotients | ImmutableMatrix:
    """`value` times the entry of a 1 x 1 `factor`."""
    space, (rows, ((scalar,),)) = in_one_ring(value.var, [value, factor])
    return _result(space, matrices.scale(rows, scalar), value.shape)


def divide(value: Quotients, divisor: Operand) -> Quotients | ImmutableMatrix:
    """`value` over the entry of a 1 x 1 `divisor`; `ZeroDivisionError` if that is zero."""
    space, (rows, ((scalar,),)) = in_one_ring(value.var, [value, divisor])
    return _result(space, matrices.scale(rows, scalar.inverse()), value.shape)


def power(value: Quotients, exponent: int) -> Quotients:
    base = inverse(value).settled() if exponent < 0 else value
    check_limit(abs(exponent) * max(base.height, 1), MAX_DEGREE, "the degree of the power")
    space, rows = base.in_workspace()
    return from_rows(space, matrices.power(space, rows, abs(exponent)), value.shape)


def inverse(value: Quotients) -> Quotients:
    space, rows = value.in_workspace()
    try:
        return from_rows(space, determinants.inverse(space, rows), value.shape)
    except ZeroDivisionError:
        raise SingularError("the rational matrix is singular: its determinant is identically zero") from None


def determinant(value: Quotients) -> Expr:
    space, rows = value.in_workspace()
    return as_expression(space, determinants.determinant(space, rows))


def trace(value: Quotients) -> Expr:
    space, rows = value.in_workspace()
    return as_expression(space, matrices.trace(space, rows))


def value_at(value: Quotients, point: Expr) -> ImmutableMatrix:
    """The matrix at a finite `point`; `SingularError` at a pole."""
    space = Ring([*value.ingredients(), point])
    try:
        entries = [element for (element,) in value.coordinates(space, space.read(point))]
    except ZeroDivisionError:
        raise SingularError(f"the rational matrix has a pole at {value.var} = {brief(point)}") from None
    return as_ordinary(space, [entries], value.shape)


def derivative(value: Quotients, symbol: Expr) -> Quotients:
    return from_expressions([entry.diff(symbol) for entry in value.exact[0]], value.shape, value.var, value.precision)


def entrywise(value: Quotients, function: Callable[[Expr], Expr]) -> ImmutableMatrix:
    """`function` of the exact entries, with floats rounded only in its result."""
    result = dense_matrix(value.shape, list(map(function, value.exact[0])))
    return rounded_result(result, value.precision) if value.precision else result
