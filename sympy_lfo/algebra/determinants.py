"""Determinant and adjugate of a matrix of polynomials in x, by whichever exact method suits it.

Denominators are cleared row by row and independent blocks are taken apart. Then integer blocks go
to `integers`, and the others to division-free recurrences on the numerators, which stay
valid under relations such as ``I**2 = -1``.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any, cast

from sympy.utilities.iterables import connected_components, strongly_connected_components

from ..limits import MAX_DEGREE, check_limit
from ..ring import Field, Frac, IntegerSeries, Numerator
from . import integer_determinants
from .matrices import Rows, dot, nonzeros

Block = list[list[Numerator]]
Series = Sequence[Frac]

# Below this size a few products of whole polynomials beat one constant matrix per coefficient.
_MIN_INTEGER_SIZE = 5

# Expansion by minors makes no term that later cancels, and wins until it has this many times n**3 minors.
_MINORS_PER_CUBE = 4


def determinant(field: Field, rows: Rows) -> Frac:
    """det of a square matrix; its entries may be rational in x."""
    return math.prod(block_determinants(field, rows), start=field.one).cancel()


def series_determinant(field: Field, entries: Sequence[Series]) -> Series:
    """The same from and to coefficients in x; `entries` go row by row. Rationals never become polynomials."""
    size = math.isqrt(len(entries))
    rows = [entries[i * size : (i + 1) * size] for i in range(size)]
    if size >= _MIN_INTEGER_SIZE and all(isinstance(c.num, int) and not c.poles for entry in entries for c in entry):
        bound = min(sum(max(map(len, line)) - 1 for line in lines) for lines in (rows, zip(*rows)))
        if bound <= MAX_DEGREE and len(strongly_connected_components(_graph(rows))) == 1:
            scales = [math.lcm(*[c.scale for entry in row for c in entry]) for row in rows]
            coeffs = [
                integer_determinants.integer_matrix(
                    [
                        [cast(int, e[k].num) * (scale // e[k].scale) if k < len(e) else 0 for e in row]
                        for row, scale in zip(rows, scales)
                    ]
                )
                for k in range(max(map(len, entries)))
            ]
            return IntegerSeries(field, integer_determinants.determinant(coeffs, bound), math.prod(scales))
    return determinant(field, [[field.polynomial(entry) for entry in row] for row in rows]).coefficients()


def block_determinants(field: Field, rows: Rows) -> list[Frac]:
    """The determinants of the diagonal blocks, once the matrix is permuted to block triangular form."""
    if not rows:
        return []
    _degree_bound([[entry.num for entry in row] for row in rows])
    blocks = (_cleared(field, rows, part) for part in strongly_connected_components(_graph(rows)))
    return [(field(_block_determinant(field, block)) * math.prod(units)).cancel() for block, units in blocks]


def det_adjugate(field: Field, rows: Rows) -> tuple[Series, list[list[Series]]]:
    """The coefficients in x of det and adj of a square matrix of polynomials."""
    _degree_bound([[entry.num for entry in row] for row in rows])
    blocks = []
    for part in connected_components(_graph(rows)):
        block, units = _cleared(field, rows, part)
        blocks.append((part, units, *_block_adjugate(field, block)))
    dets = [(field(det) * math.prod(units)).cancel() for _, units, det, _ in blocks]
    adjugate: list[list[Series]] = [[[] for _ in rows] for _ in rows]
    for (part, units, _, block), rest in zip(blocks, _all_but_one(field, dets)):
        for column, j, unit in zip(zip(*block), part, _all_but_one(field, units)):
            for entry, i in zip(column, part):
                if len(blocks) > 1:
                    adjugate[i][j] = (_joined(field, entry) * (unit * rest)).coefficients()
                elif isinstance(entry, list) and not unit.poles:
                    adjugate[i][j] = IntegerSeries(field, entry, unit.scale)
                else:
                    adjugate[i][j] = field.series(entry if isinstance(entry, list) else field.split(entry), unit)
    return math.prod(dets, start=field.one).coefficients(), adjugate


def inverse_parts(field: Field, rows: Rows) -> list[tuple[list[int], Frac, Rows]]:
    """For each independent block of a square matrix: its indices, d, and N with ``inverse = N / d``."""
    _degree_bound([[entry.num for entry in row] for row in rows])
    parts = []
    for part in connected_components(_graph(rows)):
        block, units = _cleared(field, rows, part)
        det, adjugate = _block_adjugate(field, block)
        denominators = [field(field.expand(unit.poles) * unit.scale) for unit in units]
        above = [[_joined(field, entry) * d for entry, d in zip(row, denominators)] for row in adjugate]
        parts.append((part, field(det), above))
    return parts


def inverse(field: Field, rows: Rows) -> Rows:
    """The inverse over the rational functions; `ZeroDivisionError` if there is none."""
    result = [[field.zero] * len(rows) for _ in rows]
    for part, det, above in inverse_parts(field, rows):
        reciprocal = det.inverse()
        for i, row in zip(part, above):
            for j, entry in zip(part, row):
                result[i][j] = (entry * reciprocal).cancel()
    return result


def _graph(rows: Sequence[Sequence[object]]) -> tuple[list[int], list[tuple[int, int]]]:
    return list(range(len(rows))), [(i, j) for i, row in enumerate(rows) for j, entry in enumerate(row) if entry]


def _cleared(field: Field, rows: Rows, part: Sequence[int]) -> tuple[Block, list[Frac]]:
    cleared = [field.common([rows[i][j] for j in part]) for i in part]
    return [nums for nums, _ in cleared], [unit for _, unit in cleared]


def _all_but_one(field: Field, values: Sequence[Frac]) -> list[Frac]:
    """For each value the product of the others, without dividing."""
    before, after = [field.one], [field.one]
    for first, last in zip(values[:-1], values[:0:-1]):
        before.append(before[-1] * first)
        after.append(after[-1] * last)
    return [a * b for a, b in zip(before, reversed(after))]


def _joined(field: Field, entry: Any) -> Frac:
    return field(field.join(entry) if isinstance(entry, list) else entry)


def _degree_bound(block: Block) -> tuple[int, int]:
    """Bounds on the degrees of det and adj."""
    degrees = [[0 if isinstance(p, int) or not p else int(p.degrees()[0]) for p in row] for row in block]
    sides = [[max(line) for line in lines] for lines in (degrees, zip(*degrees))]
    bound = min(map(sum, sides))
    check_limit(bound, MAX_DEGREE, "the bound on the degree of the determinant")
    return bound, min(sum(side) - min(side, default=0) for side in sides)


def _integer_coefficients(field: Field, block: Block) -> list[Any] | None:
    """The block as a list of integer matrices, if it is one and is large enough to gain from it."""
    if len(block) < _MIN_INTEGER_SIZE or any(field.generators_of(p) - {0} for row in block for p in row):
        return None
    table = [
        [{0: p} if isinstance(p, int) else {m[0]: c for m, c in field.backend.terms(p)} for p in row] for row in block
    ]
    degree = max(max(p, default=0) for row in table for p in row)
    return [
        integer_determinants.integer_matrix([[p.get(k, 0) for p in row] for row in table]) for k in range(degree + 1)
    ]


def _block_determinant(field: Field, block: Block) -> Numerator:
    if coeffs := _integer_coefficients(field, block):
        return field.join(integer_determinants.determinant(coeffs, _degree_bound(block)[0]))
    by_minors = expand_by_minors(field, block, _MINORS_PER_CUBE * len(block) ** 3)
    return faddeev(field, block)[0] if by_minors is None else by_minors


def _block_adjugate(field: Field, block: Block) -> tuple[Numerator, list[list[Any]]]:
    """det, and adj with each entry a numerator or a list of integer coefficients."""
    coeffs = _integer_coefficients(field, block)
    if not coeffs:
        return faddeev(field, block)
    size, (det_degree, adj_degree) = len(block), _degree_bound(block)
    det = integer_determinants.determinant(coeffs, det_degree)
    if any(det):
        flat = [list(entry) for entry in zip(*integer_determinants.adjugate(coeffs, det, adj_degree))]
        return field.join(det), [flat[i * size : (i + 1) * size] for i in range(size)]
    position = integer_determinants.nonzero_cofactor(coeffs, adj_degree)
    if position is None:
        return 0, [[0] * size for _ in block]
    # Adding 1 at (i, j) makes P regular and leaves row j and column i of its adjugate, which has rank one.
    i, j = position
    changed = [list(row) for row in block]
    changed[i][j] = changed[i][j] + 1
    cofactor, adjugate = _block_adjugate(field, changed)
    column, row = [field.join(line[i]) for line in adjugate], [field.join(entry) for entry in adjugate[j]]
    return 0, [[field.backend.exact_quotient(a * b, field.lifted(cofactor)) for b in row] for a in column]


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
