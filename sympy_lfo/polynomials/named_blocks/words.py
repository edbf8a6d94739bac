"""Sums of products of matrices that do not commute, in a normal form.

A *letter* is a matrix expression that is not taken apart: a symbol, its transpose, an inverse. A *word*
is a product of letters, and the empty one is the identity. Only ``A A**-1`` cancels.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

from sympy import (
    Add,
    BlockMatrix,
    Determinant,
    Expr,
    Identity,
    ImmutableMatrix,
    Inverse,
    MatAdd,
    MatMul,
    MatPow,
    MatrixBase,
    MatrixExpr,
    S,
    Trace,
    Transpose,
    ZeroMatrix,
    default_sort_key,
    eye,
    zeros,
)
from sympy.matrices.exceptions import NonInvertibleMatrixError

from ...compat.settings import lazy_property
from ...errors import DimensionError, InputTypeError, SingularError
from ...inputs import as_matrix, as_scalar, brief, is_matrix_like, shape_text
from ...limits import MAX_WORDS, check_limit
from ...native import InVariable
from ...ring import canonical, rounded, with_decimals
from ...symbolic_sizes import has_symbolic_size
from ...symbolic_sizes import shape_of as shape_of

Word = tuple[MatrixExpr, ...]
Sizes = tuple[Any, Any]
"""Rows and columns, as expressions; the checks of `inputs` take them for integers."""


def word_key(word: Word) -> Any:
    """An order that products keep: by length, then letter by letter."""
    return len(word), [default_sort_key(letter) for letter in word]


@dataclass(frozen=True)
class Block:
    """A matrix as a sum of words. The scalars are exact, canonical and not zero."""

    shape: Sizes
    terms: Mapping[Word, Expr]

    @classmethod
    def sum_of(cls, shape: Sizes, terms: Iterable[tuple[Word, Expr]]) -> Block:
        groups = defaultdict(list)
        for word, scalar in terms:
            groups[word].append(scalar)
        scalars = canonical([Add(*group) for group in groups.values()])
        return cls(shape, {word: c for word, c in zip(groups, scalars) if c != 0})

    @classmethod
    def scalar(cls, size: Expr, value: Expr = S.One) -> Block:
        """That multiple of the identity."""
        return cls.sum_of((size, size), [((), value)])

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __neg__(self) -> Block:
        return self.times(S.NegativeOne)

    def __add__(self, other: Block) -> Block:
        if self.shape != other.shape:
            raise DimensionError(f"cannot add a {shape_text(self.shape)} and a {shape_text(other.shape)} matrix")
        return Block.sum_of(self.shape, [*self.terms.items(), *other.terms.items()])

    def __sub__(self, other: Block) -> Block:
        return self + -other

    def __mul__(self, other: Block) -> Block:
        check_limit(len(self.terms) * len(other.terms), MAX_WORDS, "the number of products of blocks")
        products = ((joined(u, v), a * b) for u, a in self.terms.items() for v, b in other.terms.items())
        return Block.sum_of(product_shape(self.shape, other.shape), products)

    def times(self, scalar: Expr) -> Block:
        return self.with_scalars(lambda c: c * scalar)

    def with_scalars(self, transform: Callable[[Expr], Expr]) -> Block:
        return Block.sum_of(self.shape, [(word, transform(c)) for word, c in self.terms.items()])

    def cancel(self) -> Block:
        """For the kernels on sparse pencils, which ask this of an entry."""
        return self

    @property
    def is_scalar(self) -> bool:
        """Whether it is a multiple of the identity, or zero."""
        return not any(self.terms)

    @property
    def letters(self) -> set[MatrixExpr]:
        return {letter for word in self.terms for letter in word}

    def transposed(self) -> Block:
        # The transpose of an inverse may be a sum of scalars times letters, so each letter is read again.
        parts = [
            reduce(operator.mul, map(_transposed, reversed(word)), Block.scalar(self.shape[1], c))
            for word, c in self.terms.items()
        ]
        return Block.sum_of(self.shape[::-1], [term for part in parts for term in part.terms.items()])

    def inverse(self) -> Block:
        """The inverse, which is taken to exist."""
        if not self:
            raise SingularError("the zero matrix has no inverse")
        if len(self.terms) > 1:
            return _letter(Inverse(self.expr))
        ((word, c),) = self.terms.items()
        if not all(shape_of(letter) == self.shape for letter in word):
            return _letter(Inverse(Block(self.shape, {word: S.One}).expr)).times(1 / c)
        inverses = [read(e.arg) if isinstance(e, Inverse) else _letter(Inverse(e)) for e in reversed(word)]
        return reduce(operator.mul, inverses, Block.scalar(self.shape[0], 1 / c))

    @lazy_property
    def expr(self) -> MatrixExpr:
        """The expression that SymPy's own operators would make."""
        return self.written(None)

    def written(self, precision: int | None) -> MatrixExpr:
        """The same with its numbers rounded to `precision` bits."""
        scalars = rounded(list(self.terms.values()), precision) if precision else self.terms.values()
        terms = [_term(c, word or (Identity(self.shape[0]),)) for word, c in zip(self.terms, scalars)]
        if len(terms) < 2:
            return terms[0] if terms else ZeroMatrix(*self.shape)
        return MatAdd(*sorted(terms, key=default_sort_key))

    def explicit(self) -> ImmutableMatrix:
        """The entries; every size must be an integer."""
        total = zeros(*self.shape)
        for word, c in self.terms.items():
            scalar = c.doit() if c.has(Trace, Determinant) else c
            total += scalar * reduce(operator.mul, map(_entries, word), eye(self.shape[0]))
        return ImmutableMatrix(total)


def product_shape(left: Sizes, right: Sizes) -> Sizes:
    if left[1] != right[0]:
        raise DimensionError(f"cannot multiply a {shape_text(left)} matrix by a {shape_text(right)} matrix")
    return left[0], right[1]


def joined(left: Word, right: Word) -> Word:
    while left and right and (_inverts(left[-1], right[0]) or _inverts(right[0], left[-1])):
        left, right = left[:-1], right[1:]
    return left + right


def _inverts(first: MatrixExpr, second: MatrixExpr) -> bool:
    return isinstance(first, Inverse) and first.arg == second


def _term(scalar: Expr, word: Word) -> MatrixExpr:
    factors: list[Any] = []
    for position, letter in enumerate(word):
        base, step = (letter.arg, -1) if isinstance(letter, Inverse) else (letter, 1)
        if position and letter == word[position - 1]:
            factors[-1] = MatPow(base, step + (step if factors[-1] == letter else factors[-1].exp))
        else:
            factors.append(letter)
    if scalar != 1:
        factors.insert(0, scalar)
    return MatMul(*factors) if len(factors) > 1 else factors[0]


def _letter(matrix: MatrixExpr) -> Block:
    return Block(shape_of(matrix), {(matrix,): S.One})


def _transposed(letter: Any) -> Block:
    if isinstance(letter, Inverse):
        return read(letter.arg).transposed().inverse()
    return read(letter.arg) if isinstance(letter, Transpose) else _unread(letter.T)


def _entries(letter: Any) -> ImmutableMatrix:
    if not isinstance(letter, Inverse):
        return as_matrix(letter.doit(), "a block")
    matrix = read(letter.arg).explicit()
    try:
        return matrix.inv()
    except NonInvertibleMatrixError:
        raise SingularError(f"the formula holds the inverse of {brief(matrix)}, which is singular") from None


def _unread(matrix: Any) -> Block:
    """A matrix that is no sum or product."""
    rows, cols = shape = shape_of(matrix)
    if isinstance(matrix, ZeroMatrix) or (isinstance(matrix, MatrixBase) and not any(matrix.flat())):
        return Block(shape, {})
    if isinstance(matrix, Identity):
        return Block.scalar(rows)
    if isinstance(matrix, MatrixBase) and rows == cols and matrix == matrix[0] * eye(rows):
        return Block.scalar(rows, matrix[0])
    return _letter(matrix)


@lru_cache(maxsize=4096)
def read(matrix: Any) -> Block:
    """The normal form of a matrix expression without floats."""
    if isinstance(matrix, InVariable) and hasattr(matrix, "basis"):  # a matrix polynomial
        return read(matrix(matrix.var))  # type: ignore[operator]
    if isinstance(matrix, MatAdd):
        return Block.sum_of(shape_of(matrix), [term for part in matrix.args for term in read(part).terms.items()])
    if isinstance(matrix, MatMul):
        scalar, factors = matrix.as_coeff_matrices()
        return reduce(operator.mul, map(read, factors)).times(scalar)
    if isinstance(matrix, MatPow) and matrix.exp.is_Integer:
        base = read(matrix.base) if matrix.exp >= 0 else read(matrix.base).inverse()
        check_limit(abs(int(matrix.exp)), MAX_WORDS, "the exponent of a block")
        return reduce(operator.mul, [base] * abs(int(matrix.exp)), Block.scalar(base.shape[0]))
    if isinstance(matrix, BlockMatrix) and matrix.blockshape == (1, 1):
        return read(matrix.blocks[0, 0])
    if isinstance(matrix, Transpose):
        return read(matrix.arg).transposed()
    return _unread(matrix)


def as_expression(value: Any, what: str) -> Expr:
    """What a user gave as a block: a matrix expression or a scalar."""
    if is_matrix_like(value):
        if isinstance(value, list | tuple) and any(map(has_symbolic_size, value)):
            raise InputTypeError(f"{what} must be one matrix expression, got {brief(value)}; use BlockMatrix")
        return value if isinstance(value, MatrixExpr) else as_matrix(value, what)
    scalar = as_scalar(value, what)
    if not scalar.is_commutative:
        raise InputTypeError(f"{what} must be a matrix expression or a commutative scalar, got {brief(value)}")
    return scalar


def as_block(expr: Expr, shape: Sizes, what: str) -> Block:
    """`expr`, which must have that `shape`; a scalar stands for a multiple of the identity."""
    exact = with_decimals(expr)
    if not exact.is_Matrix and (exact == 0 or shape[0] == shape[1]):
        return Block.sum_of(shape, [((), exact)])
    if not exact.is_Matrix or shape_of(exact) != shape:
        found = shape_text(shape_of(exact)) if exact.is_Matrix else f"the scalar {brief(expr)}"
        raise DimensionError(f"{what} must be {shape_text(shape)}, got {found}")
    return read(exact)
