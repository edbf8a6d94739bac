"""The diagonals of a Toeplitz matrix as ring elements, and the expansion of its determinant row by row.

Before row i is expanded, the rows above have taken all columns left of ``i - lower``, and `lower` of
the next ``lower + upper``. Which ones is a *state*, held as a bit mask. The moves between states do
not depend on i and need no division, so whatever is built from them holds for all values of the entries.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from itertools import combinations

from sympy import Expr, Symbol

from ..algebra.growth import Growth, free_generators
from ..algebra.matrices import Sparse
from ..compat.settings import lazy_property
from ..limits import MAX_BAND_WIDTH, MAX_MINORS, check_limit
from ..ring import Frac, Numerator, Ring


class Band:
    """The diagonals of a Toeplitz matrix of any size, with `lower` of them below the main one and `upper` above.

    Only those that bear on determinants are kept, so a triangular matrix keeps its main diagonal alone.
    """

    def __init__(self, ring: Ring, diagonals: Mapping[int, Frac]) -> None:
        self.ring = ring
        self.diagonals = {offset: value for offset, value in diagonals.items() if not value.is_zero()}
        self.lower, self.upper = -min([0, *self.diagonals]), max([0, *self.diagonals])
        if not (self.lower and self.upper):
            self.diagonals, self.lower, self.upper = {0: self[0]}, 0, 0
        self.width = self.lower + self.upper

    @classmethod
    def of(cls, diagonals: Mapping[int, Expr], var: Symbol | None = None) -> Band:
        """The band with these values by offset, in a new ring with the variable `var`."""
        ring = Ring(diagonals.values(), var)
        return cls(ring, {offset: ring.read(value) for offset, value in diagonals.items()})

    def __getitem__(self, offset: int) -> Frac:
        return self.diagonals.get(offset, self.ring.zero)

    def within(self, size: int) -> Band:
        """The diagonals that a matrix of `size` rows has room for."""
        return Band(self.ring, {k: value for k, value in self.diagonals.items() if abs(k) < size})

    def oriented(self) -> Band:
        """The band or its transpose, whichever has no more diagonals above than below."""
        return self if self.upper <= self.lower else Band(self.ring, {-k: v for k, v in self.diagonals.items()})

    def interleaved(self) -> tuple[int, Band]:
        """``(g, band)`` such that the matrix is a permutation of g diagonal blocks, each with that band."""
        stride = math.gcd(*self.diagonals) or 1
        return stride, Band(self.ring, {k // stride: value for k, value in self.diagonals.items()})

    @lazy_property
    def cleared(self) -> tuple[list[Numerator], Frac]:
        """Numerators from the lowest diagonal to the highest, and the factor that they share."""
        check_limit(self.width, MAX_BAND_WIDTH, "the width of the band")
        return self.ring.common([self[k] for k in range(-self.lower, self.upper + 1)])

    @property
    def symbol_count(self) -> int:
        return len(free_generators(self.ring, self.cleared[0]))

    @property
    def state_count(self) -> int:
        return math.comb(len(self.cleared[0]) - 1, self.lower)

    def _moves(self, state: int) -> Iterator[tuple[int, int, int]]:
        """(column, sign, next state). The leftmost column is out of reach afterwards, so it must be taken."""
        for column in range(self.width + 1) if state & 1 else [0]:
            if not state >> column & 1 and self[column - self.lower]:
                yield column, (-1) ** (state >> column).bit_count(), (state | 1 << column) >> 1

    def transfer_matrix(self) -> tuple[int, Sparse]:
        """The size and the entries of the matrix of moves; the first state is both start and end."""
        check_limit(self.state_count, MAX_MINORS, "the size of the transfer matrix")
        states = sorted(sum(1 << j for j in taken) for taken in combinations(range(self.width), self.lower))
        position = {state: i for i, state in enumerate(states)}
        return len(states), {
            (position[after], j): self[column - self.lower] * sign
            for j, state in enumerate(states)
            for column, sign, after in self._moves(state)
        }

    def leading_minors(self, size: int) -> Iterator[Numerator]:
        """The determinants of the cleared band for 0 to `size` rows."""
        nums, start = self.cleared[0], (1 << self.lower) - 1
        count = self.state_count if size > self.width else min(self.state_count, math.comb(size, size // 2))
        check_limit(count, MAX_MINORS, "the number of minors in the expansion of a band with several symbols")
        growth = Growth(self.ring, size, f"the determinant of size {size:,}")
        minors: dict[int, Numerator] = {start: 1}
        yield 1
        for row in range(size):
            grown: dict[int, Numerator] = {}
            for state, minor in minors.items():
                for column, sign, after in self._moves(state):
                    if row + column - self.lower < size:
                        grown[after] = minor * (nums[column] * sign) + grown.get(after, 0)
            minors = {state: self.ring.reduce(minor) for state, minor in grown.items()}
            growth.check(row + 1, minors.values())
            yield minors.get(start, 0)

    def root_recurrence(self) -> list[Numerator]:
        """c with ``y**width = sum(c[j] * y**(width - 1 - j))`` for y = t z.

        Here z is a root of the band's Laurent polynomial and t the cleared top diagonal, so no division is needed.
        """
        *rest, top = self.cleared[0]
        coeffs = []
        power: Numerator = 1
        for num in reversed(rest):
            coeffs.append(self.ring.reduce(-num * power))
            power = self.ring.reduce(power * top)
        return coeffs
