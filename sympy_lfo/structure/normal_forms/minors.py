"""Minors of a matrix of polynomials: by fraction-free elimination, and with it the local Smith form.

The elimination is that of Bareiss, Math. Comp. 22 (1968).
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...algebra import univariate
from ...algebra.matrices import Rows
from ...ring import Field, Frac
from ...ring.elements import Polynomial
from .division import Divisor

Position = tuple[int, int]


@dataclass
class Stage:
    """Bareiss's elimination after k pivots: the entries are the minors of order k + 1 that contain them.

    The minors are those of the rows with their denominators cleared. They are not reduced by the relations,
    so that each division is exact in plain polynomials.
    """

    field: Field
    entries: dict[Position, Polynomial]
    pivot: Polynomial

    @classmethod
    def of(cls, field: Field, rows: Rows) -> Stage:
        one = field.backend.gens[0] ** 0
        cleared = (field.common(row)[0] for row in rows)
        return cls(field, {(i, j): one * p for i, row in enumerate(cleared) for j, p in enumerate(row) if p}, one)

    def minors(self) -> Iterator[tuple[Position, Frac]]:
        """Those that are not zero, shortest first."""
        for position in sorted(self.entries, key=lambda at: (len(self.entries[at]), at)):
            minor = self.field(self.field.reduce(self.entries[position]))
            if not minor.is_zero():
                yield position, minor

    def after(self, position: Position) -> Stage:
        pivot = self.entries[position]
        row = {j: p for (i, j), p in self.entries.items() if i == position[0] and j != position[1]}
        column = {i: p for (i, j), p in self.entries.items() if j == position[1] and i != position[0]}
        rest = {(i, j): p * pivot for (i, j), p in self.entries.items() if i != position[0] and j != position[1]}
        for i, left in column.items():
            for j, right in row.items():
                rest[i, j] = rest[i, j] - left * right if (i, j) in rest else -left * right
        divide = self.field.backend.exact_quotient
        return Stage(self.field, {at: divide(p, self.pivot) for at, p in rest.items() if p}, pivot)


def largest_minors(field: Field, rows: Rows) -> tuple[list[Position], list[Frac]]:
    """Pivots, as many as the rank, and some nonzero minors of that order."""
    stage, last, pivots = Stage.of(field, rows), None, []
    while found := next(stage.minors(), None):
        pivots.append(found[0])
        last, stage = stage, stage.after(found[0])
    return pivots, [minor for _, minor in last.minors()] if last else []


def independent_columns(field: Field, rows: Rows) -> list[int]:
    """The columns that do not depend on those to their left."""
    stage, columns = Stage.of(field, rows), []
    while found := min((at for at, _ in stage.minors()), key=lambda at: at[1], default=None):
        columns.append(found[1])
        stage = stage.after(found)
    return columns


def local_multiplicities(field: Field, rows: Rows, modulus: Frac) -> list[tuple[Frac, list[int]]]:
    """Monic factors of the square-free `modulus`, each with its exponent in every nonzero invariant factor.

    If every pivot is a minor that a factor divides least often, the k-th has it as often as the gcd of all
    minors of order k. A pivot that is least for only part of the modulus splits it.
    """
    found = []
    waiting = [(Stage.of(field, rows), Divisor(univariate.monic(modulus)), [0, 0])]
    while waiting:
        stage, factor, orders = waiting.pop()
        least = _least_divisible(stage, factor, 2 * orders[-1] - orders[-2])
        if least is None:
            found.append((factor.value, [b - a for a, b in pairwise(orders[1:])]))
            continue
        order, position, cofactor = least
        common = univariate.gcd(cofactor, factor.value) if factor.value.degree() > 1 else field.one
        if common.degree():
            waiting += [(stage, Divisor(part), orders) for part in (common, Divisor(common).exactly(factor.value))]
        else:
            waiting.append((stage.after(position), factor, [*orders, order]))
    return found


def _least_divisible(stage: Stage, factor: Divisor, floor: int) -> tuple[int, Position, Frac] | None:
    """The least order of `factor` in a minor, which is at least `floor`; where that is, and what is left of it."""
    best = None
    for position, minor in stage.minors():
        order = 0
        while (best is None or order < best[0]) and (quotient := factor.quotient(minor)) is not None:
            minor, order = quotient, order + 1
        if best is None or order < best[0]:
            best = order, position, minor
        if order <= floor:
            break
    return best
