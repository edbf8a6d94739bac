"""How many eigenvalues of a recursion are finite, and how many are zero, from its determinant modulo a prime.

A singular d0 makes long Jordan chains at infinity, which no computation in doubles can count. The prime
could divide a coefficient that is not zero; the roots that were then left out would fail the final check.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from sympy import Dummy, Expr, Rational

from ....linearization.recursion import Line, Recursion
from ....polynomials import arithmetic
from ....polynomials.value import MONOMIALS
from ...arrays.doubles import Array
from ..errors import StructuredRootsError

# 15 * 2**27 + 1, so that it has roots of unity for the Fourier transform and a product fits in 62 bits.
_PRIME, _GENERATOR = 2013265921, 31
_UNITS = 1, pow(_GENERATOR, (_PRIME - 1) // 4, _PRIME)  # 1 and I
_BLOCK = 2**18


class Count(NamedTuple):
    degree: int
    """Of the determinant; -1 if it is zero."""
    zeros: int


def counts(recursion: Recursion, wanted: list[int]) -> dict[int, Count]:
    """The count of each of the lines `wanted`."""
    n, lines = recursion.order, recursion.lines
    leaves = {i: _coefficients(line, n) for i, line in enumerate(lines) if line.leaf}
    lengths = {i: 1 << (n * lines[i].grade).bit_length() for i in wanted}
    total = max(lengths.values())
    points, values = _roots_of_unity(total), {i: np.zeros(length, dtype=np.int64) for i, length in lengths.items()}
    for block in np.array_split(np.arange(total), 1 + total * n**3 // _BLOCK):

        def step(i: int, *operands: Array, z: Array = points[block]) -> Array:
            if not operands:
                return _horner(leaves[i], z)
            a, b = operands
            return (a + b if lines[i].kind == "sum" else (a[:, :, None] * b % _PRIME).sum(axis=1)) % _PRIME

        for i, matrices in recursion.walk(step):
            if i in lengths:
                used = block % (total // lengths[i]) == 0
                values[i][block[used] // (total // lengths[i])] = _determinants(matrices[:, :, used])
    terms = {i: np.flatnonzero(_interpolated(v)) for i, v in values.items()}
    return {i: Count(int(k[-1]), int(k[0])) if len(k) else Count(-1, 0) for i, k in terms.items()}


def _coefficients(line: Line, n: int) -> Array:
    assert line.leaf
    table = arithmetic.to_basis(line.leaf.value(Dummy("z")), MONOMIALS).exact
    coeffs = np.array([[_residue(entry) for entry in row] for row in table], dtype=np.int64).reshape(-1, n, n, 1)
    return coeffs.transpose(0, 2, 1, 3) if line.transposed else coeffs


def _residue(number: Expr) -> int:
    parts = (number,) if number.is_Rational else number.as_real_imag()
    fractions = [part for part in parts if isinstance(part, Rational) and part.q % _PRIME]
    if len(fractions) < len(parts):
        raise StructuredRootsError("the finite eigenvalues can be counted only if all numbers are fractions or floats")
    return sum(unit * int(c.p) * pow(int(c.q), -1, _PRIME) for unit, c in zip(_UNITS, fractions)) % _PRIME


def _horner(coeffs: Array, z: Array) -> Array:
    total = np.zeros((*coeffs.shape[1:3], len(z)), dtype=np.int64)
    for c in coeffs[::-1]:
        total = (total * z + c) % _PRIME
    return total


def _roots_of_unity(count: int) -> Array:
    """All of them in order, for a power of two."""
    root, powers = pow(_GENERATOR, (_PRIME - 1) // count, _PRIME), np.ones(1, dtype=np.int64)
    while len(powers) < count:
        powers = np.concatenate([powers, powers * pow(root, len(powers), _PRIME) % _PRIME])
    return powers


def _interpolated(values: Array) -> Array:
    """A multiple of the coefficients of the polynomial with these values at the roots of unity."""
    table = values[None]
    while table.shape[1] > 1:
        even, odd = np.split(table, 2, axis=1)
        odd = odd * _roots_of_unity(2 * len(table))[: len(table), None] % _PRIME
        table = np.concatenate([even + odd, even - odd]) % _PRIME
    return table[-np.arange(len(table)), 0]


def _determinants(matrices: Array) -> Array:
    rest, result, each = matrices.copy(), np.ones(matrices.shape[2], dtype=np.int64), np.arange(matrices.shape[2])
    while len(rest):
        # Adding a row keeps the sign, where an exchange would not.
        rest[0] = (rest[0] + (rest[0, 0] == 0) * rest[rest[:, 0].argmax(axis=0), :, each].T) % _PRIME
        result = result * rest[0, 0] % _PRIME
        rest = (rest[1:, 1:] - rest[1:, :1] * _inverses(rest[0, 0]) % _PRIME * rest[0, 1:]) % _PRIME
    return result


def _inverses(values: Array) -> Array:
    result = np.ones_like(values)
    for bit in f"{_PRIME - 2:b}":
        result = result * result % _PRIME * (values if bit == "1" else 1) % _PRIME
    return result
