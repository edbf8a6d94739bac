"""Two methods for the determinant of a matrix of numerators that divide by no polynomial.

They stay valid under relations such as ``I**2 = -1``, and where there are zero divisors. `determinants` chooses
between them. For the second see Gentleman and Johnson, ACM Trans. Math. Software 2 (1976), and for the first
Gantmacher, The Theory of Matrices, volume 1, chapter IV.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..ring import Field, Numerator
from .matrices import dot, nonzeros

Block = list[list[Numerator]]


def faddeev(field: Field, block: Block) -> tuple[Numerator, Block]:
    """det and adj by Leverrier-Faddeev in the monomial basis: n**4 products, fewer where there are zeros."""
    size = len(block)
    rows = [nonzeros(row) for row in block]
    columns: Block = [[int(i == j) for i in range(size)] for j in range(size)]
    for k in range(1, size):
        columns = [[dot(field, row, column) for row in rows] for column in columns]
        trace = sum(column[j] for j, column in enumerate(columns))
        step = trace // k if isinstance(trace, int) else field.backend.divide_ground(trace, k)
        for j, column in enumerate(columns):
            column[j] = column[j] - step
    if size % 2 == 0:
        columns = [[-entry for entry in column] for column in columns]
    return dot(field, rows[0], columns[0]), [list(row) for row in zip(*columns)]


def expand_by_minors(field: Field, block: Block, budget: int) -> Numerator | None:
    """det from the minors of the leading rows, or None if that takes more than `budget` of them."""
    rows = [nonzeros(row) for row in block]
    # A column that no later row has must be among those used so far.
    later = [0]
    for row in reversed(rows[1:]):
        later.append(later[-1] | _mask(j for j, _ in row))
    everything = _mask(range(len(block)))
    levels = [{0}]
    for row, open_columns in zip(rows, reversed(later)):
        grown = {used | 1 << j for used in levels[-1] for j, _ in row if not used >> j & 1}
        levels.append({used for used in grown if used | open_columns == everything})
        if (budget := budget - len(levels[-1])) < 0:
            return None
    minors: dict[int, Numerator] = {0: 1}
    for row, level in zip(rows, levels[1:]):
        signed = [(j, (value, -value)) for j, value in row]
        minors = {
            used: field.reduce(
                sum(
                    signs[(used >> j + 1).bit_count() % 2] * minors[used ^ 1 << j]
                    for j, signs in signed
                    if used >> j & 1 and used ^ 1 << j in minors
                )
            )
            for used in level
        }
    return minors.get(everything, 0)


def _mask(positions: Iterable[int]) -> int:
    return sum(1 << j for j in positions)
