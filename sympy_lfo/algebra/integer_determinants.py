"""Determinant and adjugate of a matrix polynomial with integer coefficients.

The polynomial is a list of integer matrices, lowest degree first. All the work is in products and
determinants of constant matrices, which SymPy hands to FLINT when it is there.
`determinants` chooses between the methods.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, islice
from typing import Any

from sympy import QQ, ZZ, prevprime
from sympy.polys.densearith import dup_mul
from sympy.polys.matrices import DomainMatrix

from ..ring.backend import flint

IntegerMatrices = Sequence[DomainMatrix]


def integer_matrix(rows: list[list[int]]) -> DomainMatrix:
    return DomainMatrix([[ZZ(c) for c in row] for row in rows], (len(rows), len(rows)), ZZ)


def _points() -> Iterator[int]:
    """0, 1, -1, 2, -2, ...: the smallest points give the smallest numbers."""
    return ((k + 1) // 2 * (1 if k % 2 else -1) for k in count())


def _value(coeffs: IntegerMatrices, point: int) -> DomainMatrix:
    value = coeffs[-1]
    for c in coeffs[-2::-1]:
        value = value.scalarmul(ZZ(point)) + c
    return value


def _shifted(coeffs: Sequence[Any], point: int) -> list[Any]:
    """The coefficients of p(x + point), for numbers or matrices."""
    result = list(coeffs)
    for low in range(len(result) - 1 if point else 0):
        for k in range(len(result) - 2, low - 1, -1):
            result[k] = result[k] + (result[k + 1] if point == 1 else result[k + 1] * ZZ(point))
    return result


@cache
def _prime(index: int) -> int:
    return int(prevprime(_prime(index - 1) if index else 2**62))


def by_companion(coeffs: IntegerMatrices) -> list[int] | None:
    """The coefficients of det P, or None if the leading coefficient of P is singular. It needs FLINT.

    det P is the determinant of that coefficient times the characteristic polynomial of the block companion matrix.
    This is computed modulo primes, and put together by the Chinese remainder theorem.
    """
    size, blocks = coeffs[0].shape[0], [c.to_list() for c in coeffs]
    lead, total = flint.fmpz_mat(blocks[-1]), size * (len(coeffs) - 1)
    if not (scale := int(lead.det())):
        return None
    top = flint.fmpz_mat([[-c for block in blocks[-2::-1] for c in block[i]] for i in range(size)])
    shift, place = flint.fmpz_mat(total, total), flint.fmpz_mat(total, size)
    for i in range(total):
        if i < size:
            place[i, i] = 1
        else:
            shift[i, i - size] = 1
    # Hadamard's bound on the unit circle, which by Cauchy's estimate bounds every coefficient.
    squared = math.prod(sum(int(sum(map(abs, entry))) ** 2 for entry in zip(*rows)) for rows in zip(*blocks))
    found, modulus, primes = [0] * (total + 1), 1, map(_prime, count())
    while modulus**2 <= 4 * squared:
        p = next(primes)
        if scale % p:
            first, rest, below, above = (flint.nmod_mat(m, p) for m in (lead, top, shift, place))
            residues = ((below + above * first.solve(rest)).charpoly() * scale).coeffs()
            unit = pow(modulus, -1, p)
            found = [c + modulus * ((int(r) - c) * unit % p) for c, r in zip(found, residues)]
            modulus *= p
    return [c - modulus if 2 * c > modulus else c for c in found]


def charpoly(entries: dict[tuple[int, int], tuple[int, int]], size: int) -> tuple[list[int], int]:
    """det(xI - A) as integer coefficients and their denominator, from A's nonzero (numerator, denominator) pairs."""
    scale = math.lcm(*{q for _, q in entries.values()})
    rows: dict[int, dict[int, Any]] = {}
    for (i, j), (p, q) in entries.items():
        rows.setdefault(i, {})[j] = ZZ.dtype(p * (scale // q))
    matrix, coeffs = DomainMatrix(rows, (size, size), ZZ), [ZZ(1)]
    for part in matrix.scc():
        block = matrix.extract(part, part) if len(part) < size else matrix
        coeffs = dup_mul(coeffs, block.to_dense().rep.charpoly() if flint else block.charpoly_base(), ZZ)
    return [int(c) * scale**k for k, c in enumerate(reversed(coeffs))], scale**size


def by_interpolation(coeffs: IntegerMatrices, degree: int) -> list[int]:
    """The coefficients of det P, by Newton's interpolation of its values, given a bound on its degree."""
    start = -(degree // 2)
    table = [_value(coeffs, start + k).det() for k in range(degree + 1)]
    for k in range(1, degree + 1):
        # Divided differences of an integer polynomial at consecutive integers are integers.
        table[k:] = [(b - a) // k for a, b in zip(table[k - 1 :], table[k:])]
    result = [table[degree]]
    for k in range(degree - 1, -1, -1):
        node = start + k
        result = [a - node * b for a, b in zip([table[k], *result], [*result, 0])]
    return [int(c) for c in result]


def adjugate(coeffs: IntegerMatrices, det: list[int], degree: int) -> list[list[int]]:
    """The coefficients of adj P up to `degree`, each as a flat list, for a nonzero `det`.

    About a point where P is invertible, ``P adj P = det P I`` gives each coefficient from the ones
    before it, with one exact division.
    """
    point = next(x for x in _points() if sum(c * x**k for k, c in enumerate(det)))
    first, *rest = _shifted(coeffs, point)
    inverse, divisor = _inverse(first)
    identity = DomainMatrix.eye(first.shape[0], ZZ).to_dense()
    result: list[DomainMatrix] = []
    for d in (_shifted([ZZ(c) for c in det], point) + [ZZ(0)] * degree)[: degree + 1]:
        right = identity.scalarmul(d)
        for c, earlier in zip(rest, reversed(result)):
            right = right - c.matmul(earlier)
        result.append(_divided(inverse.matmul(right), divisor))
    return [list(map(int, c.to_list_flat())) for c in _shifted(result, -point)]


def _inverse(matrix: DomainMatrix) -> tuple[DomainMatrix, Any]:
    entries = matrix.convert_to(QQ).inv().to_list_flat()
    divisor = math.lcm(*[int(c.denominator) for c in entries])
    scaled = [ZZ(c.numerator * (divisor // c.denominator)) for c in entries]
    return DomainMatrix.from_list_flat(scaled, matrix.shape, ZZ), ZZ(divisor)


def _divided(matrix: DomainMatrix, divisor: Any) -> DomainMatrix:
    storage: Any = matrix.rep
    if storage.is_DFM:  # FLINT divides a whole matrix exactly
        return DomainMatrix((storage.rep / divisor).tolist(), matrix.shape, ZZ)
    return DomainMatrix([[c // divisor for c in row] for row in matrix.to_list()], matrix.shape, ZZ)


def nonzero_cofactor(coeffs: IntegerMatrices, degree: int) -> tuple[int, int] | None:
    """For a singular P, a position whose cofactor is not zero, or None if adj P is zero.

    `degree` bounds the cofactors, so one that vanishes at more points than that is zero.
    """
    size = coeffs[0].shape[0]
    for point in islice(_points(), degree + 1):
        value = _value(coeffs, point).convert_to(QQ)
        columns = value.rref()[1]
        if len(columns) == size - 1:
            (i,) = set(range(size)) - set(value.transpose().rref()[1])
            (j,) = set(range(size)) - set(columns)
            return i, j
    return None
