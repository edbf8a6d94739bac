"""`BlockValue`, the representation of a polynomial with named blocks.

Each word has a scalar polynomial, so the whole is a row of those, and `Value` does all that depends on the basis.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from sympy import Expr, S

from ...bases.base import Basis
from ...bases.scheme import Scheme
from ...compat.settings import lazy_property
from ...errors import NotPolynomialError
from ...inputs import brief, flat_entries
from ...kinds import Variable
from ...limits import MAX_WORDS, check_limit
from ...ring import least
from .. import arithmetic, reading
from ..value import MONOMIALS, Value
from .words import Block, Sizes, Word, joined, product_shape


@dataclass(frozen=True)
class BlockValue:
    """A polynomial in `var` whose coefficients in `basis` are blocks, lowest first."""

    coeffs: tuple[Block, ...]
    var: Variable
    basis: Basis
    precision: int | None = None
    """The bits to round to when it is shown, if floats went into it."""

    @classmethod
    def of_row(cls, words: Sequence[Word], row: Value, shape: Sizes, grade: int = 0) -> BlockValue:
        """The sum of `words` times the entries of `row`, of at least `grade`."""
        coeffs = [Block.sum_of(shape, zip(words, scalars)) for scalars in row.exact]
        while len(coeffs) > grade + 1 and not coeffs[-1] and not Scheme(row.basis).fixed_grade:
            coeffs.pop()
        return cls(tuple(coeffs), row.var, row.basis, row.precision)

    @classmethod
    def of_block(
        cls, block: Block, var: Variable, basis: Basis = MONOMIALS, precision: int | None = None
    ) -> BlockValue:
        """From a block whose scalars are polynomials in `var`."""
        for letter in block.letters:
            if var in letter.free_symbols:
                raise NotPolynomialError(f"{brief(letter)} is not a polynomial in {var} with blocks as coefficients")
        words, scalars = zip(*(block.terms or {(): S.Zero}).items())
        row = reading.from_entries(scalars, (1, len(words)), var, basis, precision=precision)
        return cls.of_row(words, row, block.shape)

    @classmethod
    def of_scalar(cls, value: Value, size: Expr) -> BlockValue:
        """A 1 x 1 polynomial times the identity."""
        return cls.of_row([()], value, (size, size), value.grade)

    @property
    def shape(self) -> Sizes:
        return self.coeffs[0].shape

    @property
    def grade(self) -> int:
        return len(self.coeffs) - 1

    @lazy_property
    def words(self) -> list[Word]:
        """Never empty, since a row needs an entry."""
        return list(dict.fromkeys(word for c in self.coeffs for word in c.terms)) or [()]

    def row(self, words: Sequence[Word] | None = None) -> Value:
        """The scalar polynomials of `words`, by default its own."""
        words = words or self.words
        table = [[c.terms.get(word, S.Zero) for word in words] for c in self.coeffs]
        return reading.from_table(table, (1, len(words)), self.var, self.basis, self.precision)

    def through(self, operation: Callable[[Value], Value]) -> BlockValue:
        """The result of a linear `operation` on the scalar polynomials."""
        row = operation(self.row())
        return BlockValue.of_row(self.words, row, self.shape, row.grade)

    def mapped(self, operation: Callable[[Block], Block]) -> BlockValue:
        """The polynomial with `operation` applied to each coefficient."""
        return replace(self, coeffs=tuple(map(operation, self.coeffs)))

    def at(self, point: Expr) -> Block:
        """The value at an exact `point`."""
        powers = arithmetic.to_basis(self.row(), MONOMIALS).exact
        terms = [(word, c * point**k) for k, scalars in enumerate(powers) for word, c in zip(self.words, scalars)]
        return Block.sum_of(self.shape, terms)

    def plus(self, other: BlockValue, basis: Basis, grade: int = 0) -> BlockValue:
        words = list(dict.fromkeys(self.words + other.words))
        return BlockValue.of_row(
            words, arithmetic.add(self.row(words), other.row(words), basis, grade), self.shape, grade
        )

    def times(self, other: BlockValue, basis: Basis, grade: int = 0) -> BlockValue:
        shape = product_shape(self.shape, other.shape)
        check_limit(len(self.words) * len(other.words), MAX_WORDS, "the number of products of blocks")
        table = arithmetic.multiply(self.row().transposed(), other.row(), basis, grade)
        return BlockValue.of_row([joined(u, v) for u in self.words for v in other.words], table, shape, grade)

    def rounded_to(self, precision: int | None) -> BlockValue:
        return replace(self, precision=least(self.precision, precision))

    def explicit(self) -> Value:
        """The polynomial with entries; every size must be an integer."""
        table = [flat_entries(c.explicit()) for c in self.coeffs]
        shape = int(self.shape[0]), int(self.shape[1])
        return reading.from_table(table, shape, self.var, self.basis, self.precision)
