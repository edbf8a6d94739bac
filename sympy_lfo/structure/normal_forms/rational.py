"""Invariant factors of a regular matrix polynomial over the rationals, from a companion matrix in FLINT.

For an irreducible factor f of its characteristic polynomial, the ranks of the powers of f(A) count the
invariant factors that each power of f divides.
"""

from __future__ import annotations

import math
from typing import Any, TypeAlias

from ...algebra.matrices import Rows
from ...ring import Field, Frac
from ...ring.backend import flint

FlintMatrix: TypeAlias = Any
FlintPolynomial: TypeAlias = Any

# Past these the companion matrix is so much larger than the polynomial that minors are cheaper.
_MAX_COMPANION_SIZE = 300
_MAX_DEGREE_PER_ROW = 2

_SHIFTS = (0, 1, -1, 2, -2, 17, -101)


def regular_invariant_factors(field: Field, rows: Rows) -> list[Frac] | None:
    """The invariant factors of a square matrix, or None if this method does not apply."""
    coeffs = integer_coefficients(field, rows)
    if coeffs is None:
        return None
    size, shift = len(rows), None
    if coeffs[-1].rank() < size:
        # With x = shift + 1/y the leading coefficient is the value at the shift.
        shift = next((at for at in _SHIFTS if _taylor(coeffs, at)[0].rank() == size), None)
        if shift is None:
            return None
        coeffs = _taylor(coeffs, shift)[::-1]
    matrix = companion(coeffs)
    invariants = [flint.fmpq_poly([1])] * size
    for part, count in matrix.charpoly().factor_squarefree()[1]:
        for factor, _ in part.factor()[1] if count > 1 else [(part, 1)]:
            in_x = factor if shift is None else flint.fmpq_poly(factor.coeffs()[::-1])(flint.fmpq_poly([-shift, 1]))
            for divisible in _counts(matrix, factor, count) if in_x.degree() else ():
                invariants[-divisible:] = [p * in_x for p in invariants[-divisible:]]
    integers = [[int(c) for c in p.numer().coeffs()] for p in invariants]
    return [(field(field.join(c)) / c[-1]).cancel() for c in integers]


def integer_coefficients(field: Field, rows: Rows) -> list[FlintMatrix] | None:
    """Of the rows with their denominators cleared; None without FLINT, or if they are not all rational."""
    if not flint or not rows or not rows[0]:
        return None
    size, rest = len(rows), (0,) * (len(field.backend.gens) - 1)
    nums: list[int | FlintPolynomial] = [p for row in rows for p in field.common(row)[0]]
    degrees = [p.degrees() for p in nums if not isinstance(p, int) and p]
    degree = max((int(d[0]) for d in degrees), default=0)
    if not 0 < degree <= min(_MAX_DEGREE_PER_ROW * size, _MAX_COMPANION_SIZE // size):
        return None
    if any(p.poles for row in rows for p in row) or (rest and any(d[1:] != rest for d in degrees)):
        return None
    monomials = [(k, *rest) for k in range(degree + 1)]
    return [
        flint.fmpz_mat(size, len(rows[0]), [(0 if m[0] else p) if isinstance(p, int) else p[m] for p in nums])
        for m in monomials
    ]


def _taylor(coeffs: list[FlintMatrix], at: int) -> list[FlintMatrix]:
    return [
        sum((c * (math.comb(j, k) * at ** (j - k)) for j, c in enumerate(coeffs) if j > k), coeffs[k])
        for k in range(len(coeffs))
    ]


def companion(coeffs: list[FlintMatrix]) -> FlintMatrix:
    *lower, lead = coeffs
    if not lower[1:]:
        return -lead.solve(lower[0])
    size, blocks = lead.nrows(), [(-lead.solve(c)).tolist() for c in lower]
    total = size * len(lower)
    shifts = [[int(j == i + size) for j in range(total)] for i in range(total - size)]
    return flint.fmpq_mat(shifts + [[c for block in blocks for c in block[i]] for i in range(size)])


def _counts(matrix: FlintMatrix, factor: FlintPolynomial, total: int) -> list[int]:
    """For k = 1, 2, ..., how many invariant factors the k-th power of `factor` divides; the sum is `total`."""
    counts: list[int] = []
    value = power = None
    while (left := total - sum(counts)) > 1 and counts[-1:] != [1]:
        value = _value(factor, matrix) if value is None else value
        power = value if power is None else power * value
        counts.append((matrix.nrows() - power.rank()) // factor.degree() - sum(counts))
    return counts + [1] * left


def _value(polynomial: FlintPolynomial, matrix: FlintMatrix) -> FlintMatrix:
    """An integer multiple of the value at `matrix`."""
    above, below = matrix.numer_denom()
    *lower, lead = polynomial.numer().coeffs()
    value = above * lead
    for k, c in enumerate(reversed(lower), 1):
        value = value * above if k > 1 else value
        step = c * below**k
        for i in range(matrix.nrows()):
            value[i, i] += step
    return value
