"""Values, powers and derivatives of a polynomial with named blocks, and the refusal of all that needs entries."""

from __future__ import annotations

from typing import NoReturn

from sympy import Expr, MatrixExpr, Tuple

from ...errors import InputError
from ...inputs import brief
from ...limits import MAX_DEGREE, MAX_WORDS, check_limit
from ...ring import least, least_precision, with_decimals
from .. import arithmetic, calculus
from ..value import MONOMIALS
from .block_value import BlockValue
from .words import Block, Word, as_block, joined


def refuse(what: str, error: type[InputError] = InputError) -> NoReturn:
    """Raise the error for an operation that blocks of symbolic size do not have."""
    raise error(f"{what} needs entries, and these blocks have a symbolic size; substitute a size first")


def value_at(series: BlockValue, point: Expr) -> MatrixExpr:
    """The value at a scalar, or by Horner's rule the right value at a square matrix, as a matrix expression."""
    precision = least(series.precision, least_precision([point]))
    if not point.is_Matrix:
        return series.at(with_decimals(point)).written(precision)
    matrix, total = as_block(point, (series.shape[1], series.shape[1]), "the point"), Block(series.shape, {})
    for c in reversed(series.through(lambda row: arithmetic.to_basis(row, MONOMIALS)).coeffs):
        total = total * matrix + c
    return total.written(precision)


def power(series: BlockValue, exponent: int) -> BlockValue:
    """A nonnegative power of a square polynomial."""
    check_limit(max(series.grade, 1) * exponent, MAX_DEGREE, "the degree of the power")
    words: set[Word] = {()}
    for _ in range(exponent):  # counting the products is quick, so a power past the limit is refused at once
        check_limit(len(words) * len(series.words), MAX_WORDS, "the number of products of blocks")
        words = {joined(u, v) for u in words for v in series.words}
    result = BlockValue.of_block(Block.scalar(series.shape[0]), series.var, series.basis)
    for _ in range(exponent):
        result = result.times(series, series.basis)
    return result


def derivative(series: BlockValue, symbol: Expr) -> BlockValue:
    """The derivative by a scalar on which neither the blocks nor their sizes depend."""
    if symbol.is_Matrix or Tuple(*series.shape, *(e for word in series.words for e in word)).has(symbol):
        refuse(f"a derivative by {brief(symbol)}")
    return series.through(lambda row: calculus.derivative(row, symbol))
