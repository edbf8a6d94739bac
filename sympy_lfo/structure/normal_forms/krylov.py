"""The Hermite form and a minimal null basis over the rationals, from Krylov sequences in FLINT.

Modulo the rows of a square D with an invertible leading coefficient, x acts as the companion matrix C. Both
results are the first linear relations among vectors ``v_j C**k``, taken in different orders. Where those lie is
found modulo a prime and confirmed exactly. Each function returns None if it does not apply or the prime misled it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, TypeAlias

from ...algebra.matrices import Rows
from ...algebra.modular import PRIME, Table, echelon_pivots
from ...ring import Field, Frac
from ...ring.backend import flint
from .rational import FlintMatrix, companion, integer_coefficients

FlintNumber: TypeAlias = Any

Place = tuple[int, int]
"""``(j, k)`` for the vector ``v_j C**k``."""


def regular_hermite_form(field: Field, rows: Rows) -> tuple[Rows, Rows] | None:
    """``(H, U)`` for a square matrix with an invertible leading coefficient."""
    size, coeffs = len(rows), integer_coefficients(field, rows)
    if coeffs is None or coeffs[-1].rank() < size:
        return None
    starts = flint.fmpq_mat([[int(i == j) for i in range(size * (len(coeffs) - 1))] for j in range(size)])
    if not (found := _relations(starts, companion(coeffs), lambda place: (-place[0], place[1]))):
        return None
    form, scale = found
    quotient, extra = _quotient(form, coeffs)
    return _rows(field, form, scale), _for_given_rows(field, _rows(field, quotient, scale * extra), rows)


def left_null_basis(field: Field, rows: Rows) -> Rows | None:
    """The Popov basis by ascending degree, for a tall matrix whose leading coefficient has full rank.

    The first rows that are independent in that coefficient are D, and the others give the ``v_j``.
    """
    coeffs = integer_coefficients(field, rows) if rows and len(rows) > len(rows[0]) else None
    if coeffs is None or len(own := echelon_pivots(coeffs[-1].transpose())) < len(rows[0]):
        return None
    others = [i for i in range(len(rows)) if i not in own]
    tables = [c.tolist() for c in coeffs]
    square, rest = ([flint.fmpz_mat([table[i] for i in chosen]) for table in tables] for chosen in (own, others))
    step = rest[-1] * square[-1].inv()
    remainders = [(flint.fmpq_mat(n) - step * d).tolist() for n, d in zip(rest[:-1], square)]
    starts = flint.fmpq_mat([[c for block in remainders for c in block[j]] for j in range(len(others))])
    if not (found := _relations(starts, companion(square), lambda place: place[::-1])):
        return None
    weights, scale = found
    product = [rest[0] * 0] * (len(weights) + len(rest) - 1)
    for i, weight in enumerate(weights):
        for k, c in enumerate(rest, i):
            product[k] = product[k] - weight * c
    quotient, extra = _quotient(product, square)
    pairs = zip(_rows(field, quotient, scale * extra), _rows(field, weights, scale))
    vectors = [[p for _, p in sorted(zip(own + others, a + b), key=lambda pair: pair[0])] for a, b in pairs]
    basis = [
        (vector[j].degree(), j, [(p / vector[j].coefficients()[-1]).cancel() for p in vector])
        for j, vector in zip(others, _for_given_rows(field, vectors, rows))
    ]
    return [vector for *_, vector in sorted(basis, key=lambda item: item[:2])]


def _relations(
    starts: FlintMatrix, matrix: FlintMatrix, order: Callable[[Place], Place]
) -> tuple[list[FlintMatrix], int] | None:
    """Row j says how the first dependent ``v_j C**k`` follows from those before it.

    It comes as the integer coefficients of a monic polynomial matrix, and their denominator.
    """
    degrees = _degrees(starts, matrix, order)
    vectors, scales = {}, {}
    for j, start in enumerate(starts.tolist()):
        vector = flint.fmpq_mat([start])
        for k in range(degrees[j] + 1):
            vector = vector * matrix if k else vector
            above, scales[j, k] = vector.numer_denom()
            vectors[j, k] = above.entries()
    basis, last = [(j, k) for j, k in vectors if k < degrees[j]], list(enumerate(degrees))
    weights = _combinations([vectors[place] for place in basis], [vectors[place] for place in last])
    if weights is None:
        return None
    coeffs = [flint.fmpq_mat(len(degrees), len(degrees)) for _ in range(max(degrees) + 1)]
    for (i, degree), row in zip(last, weights):
        coeffs[degree][i, i] = 1
        for (j, k), weight in zip(basis, row):
            if weight and order((j, k)) > order((i, degree)):
                return None
            coeffs[k][i, j] = -weight * scales[j, k] / scales[i, degree]
    parts = [c.numer_denom() for c in coeffs]
    common = reduce(lambda a, b: a.lcm(b), (below for _, below in parts))
    return [above * (common // below) for above, below in parts], int(common)


def _combinations(basis: Table, targets: Table) -> list[list[FlintNumber]] | None:
    """The weights that make each target from the `basis`; None if there are none, or the prime does not show them."""
    if not basis:
        return None if any(map(any, targets)) else [[] for _ in targets]
    columns = echelon_pivots(flint.nmod_mat(flint.fmpz_mat(basis), PRIME))
    if len(columns) < len(basis):
        return None
    # Dixon's method stops at the size of the solution, which is far below that of the determinant.
    square, sides = (flint.fmpq_mat([[row[j] for row in table] for j in columns]) for table in (basis, targets))
    weights = square.solve(sides, algorithm="dixon").transpose()
    if len(columns) < len(basis[0]) and weights * flint.fmpq_mat(basis) != flint.fmpq_mat(targets):
        return None
    return weights.tolist()


def _degrees(starts: FlintMatrix, matrix: FlintMatrix, order: Callable[[Place], Place]) -> list[int]:
    """For each j the number of independent vectors, modulo the prime."""
    block, step = (flint.nmod_mat(m.numer_denom()[0], PRIME) for m in (starts, matrix))
    powers: list[list[list[object]]] = []
    degrees = [0]
    while max(degrees) == len(powers):
        for _ in range(max(len(powers), 6)):
            powers.append(block.tolist())
            block *= step
        places = sorted(((j, k) for j in range(starts.nrows()) for k in range(len(powers))), key=order)
        pivots = echelon_pivots(flint.nmod_mat([powers[k][j] for j, k in places], PRIME).transpose())
        degrees = [sum(places[i][0] == j for i in pivots) for j in range(starts.nrows())]
    return degrees


def _quotient(dividend: list[FlintMatrix], divisor: list[FlintMatrix]) -> tuple[list[FlintMatrix], int]:
    """The exact right quotient times a number that makes it integral, by Gauss's lemma; and that number."""
    scale, (inverse, below) = abs(divisor[-1].det()), divisor[-1].inv().numer_denom()
    rest, quotient = [c * scale for c in dividend], []
    while len(rest) >= len(divisor):
        quotient.append(top := rest.pop() * inverse / below)
        for k, c in enumerate(divisor[:-1], len(rest) - len(divisor) + 1):
            rest[k] = rest[k] - top * c
    return quotient[::-1], int(scale)


def _rows(field: Field, coeffs: Sequence[FlintMatrix], scale: int) -> Rows:
    entries: list[Frac] = [
        field(field.join(series), scale).cancel() if any(series) else field.zero
        for series in zip(*(c.entries() for c in coeffs))
    ]
    width = coeffs[0].ncols()
    return [entries[start : start + width] for start in range(0, len(entries), width)]


def _for_given_rows(field: Field, combinations: Rows, rows: Rows) -> Rows:
    """From combinations of the rows with their denominators cleared."""
    scales = [math.lcm(*[p.scale for p in row if p]) for row in rows]
    return [[p if scale == 1 else (p * scale).cancel() for p, scale in zip(row, scales)] for row in combinations]
