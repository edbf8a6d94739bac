"""The determinant, the adjugate and the inverse of a matrix of polynomials in x, and the choice of a method.

`series_determinant` is the way in for `MatrixPolynomial.det`, and `determinant` for other callers. The matrix is
permuted to block triangular form, and each row of a diagonal block is cleared of its denominators. Each block then gets
the first of these that applies; `_integer_determinant` decides between the first two, and `_block_determinant` among
the rest.

======================================================================  =======================================
the block                                                               method
======================================================================  =======================================
integers, size 5 or more, grade 1 to 8, no infinite eigenvalue; FLINT   `integer_determinants.by_companion`
integers, size 5 or more                                                `integer_determinants.by_interpolation`
few nonzero minors, as when it is small or sparse                       `division_free.expand_by_minors`
any other                                                               `division_free.faddeev`
======================================================================  =======================================

The constants below give the thresholds and their reasons. A float is an exact decimal by now, so it counts as an
integer coefficient. The large sparse pencil of a triple is first shrunk by `elimination`, which calls this module.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, cast

from sympy.utilities.iterables import connected_components, strongly_connected_components

from ..limits import MAX_DEGREE, check_limit
from ..ring import Field, Frac, IntegerSeries, Numerator
from ..ring.backend import flint
from . import integer_determinants
from .division_free import Block, expand_by_minors, faddeev
from .integer_determinants import IntegerMatrices, by_companion, by_interpolation, integer_matrix
from .matrices import Rows, multiply

Coefficients = Sequence[Frac]
"""Of a polynomial in x, lowest first."""

# The integer methods need a block of this size. Below it, a few products of whole polynomials are quicker than
# setting up a constant matrix for each coefficient.
_MIN_INTEGER_SIZE = 5

# The companion matrix is used up to this grade. Its cost grows as the cube of the grade, and that of interpolation
# about as the square.
_MAX_COMPANION_GRADE = 8

# Expansion by minors is used if an n x n block needs at most this many times n**3 minors. It makes no term that
# later cancels, but a dense block has 2**n minors, where Leverrier-Faddeev takes n**4 products.
_MINORS_PER_CUBE = 4


def _block_determinant(field: Field, block: Block) -> Numerator:
    if coeffs := _integer_coefficients(field, block):
        return field.join(_integer_determinant(coeffs, _degree_bound(block)[0]))
    by_minors = expand_by_minors(field, block, _MINORS_PER_CUBE * len(block) ** 3)
    return faddeev(field, block)[0] if by_minors is None else by_minors


def _integer_determinant(coeffs: IntegerMatrices, degree: int) -> list[int]:
    """The coefficients of the determinant, given a bound on its `degree`."""
    size, grade = coeffs[0].shape[0], len(coeffs) - 1
    # Only FLINT has a quick characteristic polynomial. A lower bound shows that the leading coefficient is singular.
    suits_companion = flint and 0 < grade <= _MAX_COMPANION_GRADE and degree == size * grade
    return (suits_companion and by_companion(coeffs)) or by_interpolation(coeffs, degree)


def determinant(field: Field, rows: Rows) -> Frac:
    """det of a square matrix; its entries may be rational in x."""
    return math.prod(block_determinants(field, rows), start=field.one).cancel()


def series_determinant(field: Field, entries: Sequence[Coefficients]) -> Coefficients:
    """The same from and to coefficients in x; `entries` go row by row. Rationals never become polynomials."""
    size = math.isqrt(len(entries))
    rows = [entries[i * size : (i + 1) * size] for i in range(size)]
    if size >= _MIN_INTEGER_SIZE and all(isinstance(c.num, int) and not c.poles for entry in entries for c in entry):
        bound = min(sum(max(map(len, line)) - 1 for line in lines) for lines in (rows, zip(*rows)))
        if bound <= MAX_DEGREE and len(strongly_connected_components(_graph(rows))) == 1:
            scales = [math.lcm(*[c.scale for entry in row for c in entry]) for row in rows]
            coeffs = [
                integer_matrix(
                    [
                        [cast(int, e[k].num) * (scale // e[k].scale) if k < len(e) else 0 for e in row]
                        for row, scale in zip(rows, scales)
                    ]
                )
                for k in range(max(map(len, entries)))
            ]
            return IntegerSeries(field, _integer_determinant(coeffs, bound), math.prod(scales))
    return determinant(field, [[field.polynomial(entry) for entry in row] for row in rows]).coefficients()


def block_determinants(field: Field, rows: Rows) -> list[Frac]:
    """The determinants of the diagonal blocks, once the matrix is permuted to block triangular form."""
    if not rows:
        return []
    _degree_bound([[entry.num for entry in row] for row in rows])
    blocks = (_cleared(field, rows, part) for part in strongly_connected_components(_graph(rows)))
    return [(field(_block_determinant(field, block)) * math.prod(units)).cancel() for block, units in blocks]


def det_adjugate(field: Field, rows: Rows) -> tuple[Coefficients, list[list[Coefficients]]]:
    """The coefficients in x of det and adj of a square matrix of polynomials."""
    _degree_bound([[entry.num for entry in row] for row in rows])
    blocks = []
    for part in connected_components(_graph(rows)):
        block, units = _cleared(field, rows, part)
        blocks.append((part, units, *_block_adjugate(field, block)))
    dets = [(field(det) * math.prod(units)).cancel() for _, units, det, _ in blocks]
    adjugate: list[list[Coefficients]] = [[[] for _ in rows] for _ in rows]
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


def random_minor(field: Field, rows: Rows, size: int, draw: Callable[[], int]) -> Frac:
    """A combination of all minors of that `size`: ``det(L rows R)``, where `draw` gives the entries of L and R."""

    def drawn(height: int, width: int) -> Rows:
        return [[field(draw()) for _ in range(width)] for _ in range(height)]

    m, n = len(rows), len(rows[0])
    part = rows if size == m else multiply(field, drawn(size, m), rows)
    return determinant(field, part if size == n else multiply(field, part, drawn(n, size)))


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


def _integer_coefficients(field: Field, block: Block) -> IntegerMatrices | None:
    """The block as a list of integer matrices, if it is one and is large enough to gain from it."""
    if len(block) < _MIN_INTEGER_SIZE or any(field.generators_of(p) - {0} for row in block for p in row):
        return None
    table = [
        [{0: p} if isinstance(p, int) else {m[0]: c for m, c in field.backend.terms(p)} for p in row] for row in block
    ]
    degree = max(max(p, default=0) for row in table for p in row)
    return [integer_matrix([[p.get(k, 0) for p in row] for row in table]) for k in range(degree + 1)]


def _block_adjugate(field: Field, block: Block) -> tuple[Numerator, list[list[Any]]]:
    """det, and adj with each entry a numerator or a list of integer coefficients."""
    coeffs = _integer_coefficients(field, block)
    if not coeffs:
        return faddeev(field, block)
    size, (det_degree, adj_degree) = len(block), _degree_bound(block)
    det = _integer_determinant(coeffs, det_degree)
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
