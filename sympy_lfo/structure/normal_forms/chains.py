"""Null vectors and Jordan chains at the roots of a square-free polynomial, as polynomials in the root.

The modulus need not be irreducible. A pivot that vanishes at only some of its roots shows a factor,
and the work restarts on both parts.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from ...algebra import univariate
from ...algebra.elimination import row_reduce
from ...algebra.matrices import Rows
from ...ring import Field, Frac

Result = TypeVar("Result")

Chain = list[list[Frac]]
"""An eigenvector and the vectors that follow it."""


class _ReducibleError(Exception):
    """Carries a proper factor of the modulus."""


@dataclass
class Residues:
    """Polynomials in x modulo `modulus`."""

    modulus: Frac

    def reduced(self, p: Frac) -> Frac:
        return univariate.divide(p, self.modulus)[1].cancel()

    def inverted(self, p: Frac) -> Frac:
        inverse, _, common = univariate.extended_gcd(p, self.modulus)
        if len(common.coefficients()) > 1:
            raise _ReducibleError(common)
        return inverse

    def less(self, vector: list[Frac], factor: Frac, other: list[Frac]) -> list[Frac]:
        """``vector - factor * other``."""
        return [self.reduced(a - factor * b) if b else a for a, b in zip(vector, other)]


def _by_factors(modulus: Frac, work: Callable[[Residues], Result]) -> list[tuple[Frac, Result]]:
    try:
        return [(modulus, work(Residues(modulus)))]
    except _ReducibleError as error:
        parts = error.args[0], univariate.divide(modulus, error.args[0])[0]
    return [pair for part in parts for pair in _by_factors(part, work)]


def null_spaces(field: Field, rows: Rows, cols: int, modulus: Frac) -> list[tuple[Frac, Rows]]:
    """Factors of `modulus`, each with a basis of the null space at its root."""
    return _by_factors(modulus, lambda residues: _null_vectors(field, rows, cols, residues))


def _null_vectors(field: Field, rows: Rows, cols: int, residues: Residues) -> Rows:
    echelon = [[residues.reduced(entry) for entry in row] for row in rows]
    pivots = row_reduce(echelon, cols, residues.inverted, residues.reduced)
    vectors = []
    for free in (j for j in range(cols) if j not in pivots):
        known = {j: -row[free] for j, row in zip(pivots, echelon)} | {free: field.one}
        vectors.append([known.get(j, field.zero) for j in range(cols)])
    return vectors


def jordan_chains(field: Field, rows: Rows, rank: int, modulus: Frac) -> list[tuple[Frac, list[Chain]]]:
    """Factors of `modulus`, each with a canonical system of chains at its root, shortest first.

    `rank` is the normal rank. The eigenvectors are independent of the values of the polynomial null vectors.
    """
    return _by_factors(modulus, lambda residues: _chains(field, rows, rank, residues) if rank else [])


def _chains(field: Field, rows: Rows, rank: int, residues: Residues) -> list[Chain]:
    """Raise the order to which P v vanishes, for series v that start as the unit vectors.

    A series is finished once the first coefficient of P v is independent of those of the finished ones.
    """
    cols = len(rows[0])
    waiting = [[[field(int(i == j)) for i in range(cols)]] for j in range(cols)]
    finished: list[tuple[int, Frac, list[Frac], Chain]] = []
    taylor: list[Rows] = []
    while len(finished) < rank:
        taylor.append([[residues.reduced(entry) for entry in row] for row in rows])
        rows = [[univariate.derivative(entry) / len(taylor) for entry in row] for row in rows]
        unfinished = []
        for series in waiting:
            pairs = list(zip(reversed(taylor), series))
            residual = [
                residues.reduced(field.sum(a * b for matrix, v in pairs for a, b in zip(matrix[i], v)))
                for i in range(len(rows))
            ]
            for pivot, inverse, leading, other in finished:
                if not residual[pivot].is_zero():
                    factor, shift = residues.reduced(residual[pivot] * inverse), len(series) - len(other)
                    residual = residues.less(residual, factor, leading)
                    series[shift:] = [residues.less(v, factor, w) for v, w in zip(series[shift:], other)]
            if nonzero := [i for i, entry in enumerate(residual) if not entry.is_zero()]:
                pivot = min(nonzero, key=lambda i: (residual[i].degree(), residual[i].length))
                finished.append((pivot, residues.inverted(residual[pivot]), residual, series))
            else:
                unfinished.append([*series, [field.zero] * cols])
        waiting = unfinished
    return [series[:-1] for *_, series in finished if len(series) > 1]
