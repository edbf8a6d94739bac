"""The determinant of a matrix recursion at many points, with its derivative and its rounding error.

Deep in a recursion h(z) has singular values from 1e-3 to 1e200, and a matrix of doubles keeps only the
largest. So ``y = h x`` is held as a relation ``N x + D y = 0`` with orthonormal rows ``[N D]``. A product
eliminates the vector between its factors: this is an elimination of the pencil that does each repeated part
once. Pivoting, unlike reflections, keeps the digits of a factor that is small throughout.

An array here has the axes (row, channel, column, point). The channels are the value, its derivative in z,
and, unless it is left out to save time, its derivative along random changes of the size of each rounding error.
In place of that last there may be the derivatives in the entries of one part.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....linearization.recursion import Line, Recursion
from ...arrays.doubles import EPS, Array, Complexes, Reals, times_power_of_two
from ...arrays.polynomial import DensePolynomial
from ...reading import in_doubles, leaf_polynomial
from ..scaled import Scaled

# Entries of one block of a relation, over all the points that are worked on together, to stay in the cache.
_BLOCK = 2**14
# One random sample may fall well short of the worst case.
_SAFETY = 3.0
# It replaces a zero pivot, and is large enough that its square does not underflow.
_TINY = 1e-150


def leaf_in_doubles(line: Line) -> DensePolynomial:
    assert line.leaf
    given = in_doubles(leaf_polynomial(line.leaf))
    return DensePolynomial(given.coeffs.transpose(0, 2, 1), given.basis, given.exponents) if line.transposed else given


class _Plain(NamedTuple):
    """A given polynomial: ``matrix * 2**exponent``."""

    matrix: Array
    exponent: Array


class _Relation:
    """`logs` has the channels of ``log(abs(det h / det N))``, up to a constant."""

    def __init__(self, rows: Array, logs: Array, noise: _Noise) -> None:
        self.rows, self.logs, self._noise = rows, logs, noise

    @cached_property
    def orthonormal(self) -> _Relation:
        rows, logs = self.rows.copy(), self.logs.copy()
        self._noise.add(rows, rows[:, 0])
        for i, row in enumerate(rows):
            norm = _norms(row[0])
            row *= 1 / norm
            logs[0] += np.log(norm)
            rows[i + 1 :] -= (rows[i + 1 :, 0] * row[0].conj()).sum(axis=1)[:, None, None] * row
        return _Relation(rows, logs, self._noise)


class _Noise:
    """Random numbers of the size of a rounding error, the same for all points and in every run."""

    def __init__(self) -> None:
        self._pool = EPS * np.exp(2j * np.pi * np.random.default_rng(0).random(4099))
        self.used, self.wanted = 0, False

    def add(self, matrix: Array, sizes: Array) -> None:
        """Rounding errors of numbers of these `sizes`, if they are wanted."""
        if self.wanted:
            rows, _, columns, _ = matrix.shape
            start, self.used = self.used, self.used + rows * columns
            matrix[:, 2] += sizes * self._pool.take(np.arange(start, self.used), mode="wrap").reshape(rows, columns, 1)


def _norms(vectors: Array) -> Reals:
    return np.sqrt((vectors.real**2 + vectors.imag**2).sum(axis=0) + _TINY**2)


def _times(a: Array, b: Array) -> Array:
    """The product of two matrices, by the product rule in the other channels."""
    result = np.zeros((*a.shape[:2], *b.shape[2:]), dtype=complex)
    for k, row in enumerate(b):
        result += a[:, :, k, None] * row[0]
        result[:, 1:] += a[:, :1, k, None] * row[1:]
    return result


def _eliminated(rows: Array, count: int, logs: Array, noise: _Noise) -> Array:
    """The Schur complement of the first `count` columns. Their pivots go into `logs`, and `rows` is overwritten."""
    noise.add(rows, rows[:, 0])
    each = np.arange(rows.shape[3])
    for _ in range(count):
        sizes = np.abs(rows[:, 0, 0])
        best = sizes.argmax(axis=0)
        row = np.ascontiguousarray(rows[best, :, :, each].transpose(1, 2, 0))
        rows[best, :, :, each] = rows[0].transpose(2, 0, 1)
        noise.add(row[None], row[None, 0])
        pivot = np.where(sizes.max(axis=0) > _TINY, row[0, 0], _TINY)
        row *= 1 / pivot
        logs[0] += np.log(np.abs(pivot))
        logs[1:] += row[1:, 0]
        row[1:, 1:] -= row[1:, :1] * row[0, 1:]
        for other in rows[1:]:
            other[:, 1:] -= other[:, :1] * row[0, 1:]
            other[1:, 1:] -= other[0, 0] * row[1:, 1:]
        rows = rows[1:, :, 1:]
    return rows


def _units(recursion: Recursion, leaves: dict[int, DensePolynomial]) -> dict[int, int]:
    """For each line the power of two that it is held in multiples of.

    A relation resolves singular values near 1 best. Those that matter in a product are the ones that
    balance the term added to it, so the wanted sizes are handed down from the top, in shares by degree.
    """
    lines = recursion.lines

    def natural(i: int, *operands: int) -> int:
        if not operands:
            return int(leaves[i].exponents.max()) - 1 if leaves[i].coeffs.any() else 0
        return operands[1] if lines[i].kind == "sum" else sum(operands)

    own = dict(recursion.walk(natural))
    wanted = {recursion.top: own[recursion.top]}
    for i in sorted(own, reverse=True):
        shares = [0 if lines[k].fixed else lines[k].grade for k in lines[i].operands]
        for k, share in zip(lines[i].operands, shares):
            if lines[i].kind == "sum":
                wanted.setdefault(k, max(wanted[i], own[i]))
            else:
                wanted.setdefault(k, own[k] + (wanted[i] - own[i]) * share // max(sum(shares), 1))
    units = recursion.walk(lambda i, *operands: sum(operands) if lines[i].kind == "product" else wanted[i])
    return dict(units)


class Determinants:
    """Evaluates the lines of a recursion."""

    def __init__(self, recursion: Recursion) -> None:
        self.recursion = recursion
        self.leaves = {i: leaf_in_doubles(line) for i, line in enumerate(recursion.lines) if line.leaf}
        self.reach = max(leaf.basis.reach for leaf in self.leaves.values())
        self._constants = {i: leaf.multipliers(np.zeros(1)) for i, leaf in self.leaves.items() if not leaf.grade}
        self._noise = _Noise()
        self._units = _units(recursion, self.leaves)

    def __call__(self, top: int, z: Complexes, zeros: int = 0, rough: bool = False) -> Scaled:
        """A constant multiple of ``det / z**zeros`` for the line `top`, turned to be positive at each point.

        If `rough`, its error allows only for the rounding of z.
        """
        logs = self._in_blocks(top, z, 3 - rough)
        height, slope = logs[0].real, logs[1]
        error = _SAFETY * np.abs(logs[2:]).sum(axis=0) + EPS * (np.abs(z) + self.reach) * np.abs(slope)
        if zeros:
            height, slope = height - zeros * np.log(np.abs(z)), slope - zeros / z
        height = (height + np.log1p(error)) / np.log(2)
        exponent = np.ceil(height)
        size = np.exp2(height - exponent) / (1 + error)
        return Scaled(size + 0j, size * slope, size, size * error, exponent, 1)

    def gradients(self, z: Complexes, moving: Sequence[int]) -> Array:
        """At each simple eigenvalue, its derivatives in the entries of one part, which the leaves `moving` are.

        The unit of those is the sum of the norms of the part's terms.
        """
        n = self.recursion.order
        logs = self._in_blocks(self.recursion.top, z, 2 + n * n, moving)
        return (-logs[2:] / logs[1]).T.reshape(-1, n, n)

    def _in_blocks(self, top: int, z: Complexes, channels: int, moving: Sequence[int] = ()) -> Array:
        logs, step = np.zeros((channels, len(z)), dtype=complex), 3 * _BLOCK // (channels * self.recursion.order**2) + 1
        for block in np.array_split(np.arange(len(z)), -(-len(z) // step)) if len(z) else ():
            logs[:, block] = self._logs(top, z[block], channels, moving)
        return logs

    def _logs(self, top: int, z: Complexes, channels: int, moving: Sequence[int]) -> Array:
        def step(i: int, *operands: _Plain | _Relation) -> _Plain | _Relation:
            if not operands:
                return self._plain(i, z, channels, i in moving)
            a, b = self._relation(operands[0]), operands[1]
            line = self.recursion.lines[i]
            if isinstance(b, _Relation):
                return self._product(a.orthonormal, b.orthonormal)
            if line.kind == "sum":
                shift, other = (self._units[operand] - self._units[i] for operand in line.operands)
                return self._sum(a, shift, b._replace(exponent=b.exponent + other))
            if self.recursion.lines[line.operands[1]].fixed:
                return self._shifted(a, z)
            return self._product(a.orthonormal, self._relation(b).orthonormal)

        self._noise.used, self._noise.wanted = 0, channels > 2 and not moving
        whole, n = self._relation(self.recursion.fold(step, top)).orthonormal, self.recursion.order
        _eliminated(whole.rows[:, :, :n], n, whole.logs, self._noise)
        return whole.logs

    def _plain(self, i: int, z: Complexes, channels: int, moves: bool) -> _Plain:
        leaf, n = self.leaves[i], self.recursion.order
        if self.recursion.lines[i].fixed:
            return _Plain(z, z)
        multipliers, slopes, exponent = leaf.multipliers(z) if leaf.grade else self._constants[i]
        matrix = np.zeros((n, channels, n, multipliers.shape[1]), dtype=complex)
        matrix[:, 0], matrix[:, 1] = (np.tensordot(leaf.coeffs, m, (0, 0)) for m in (multipliers, slopes))
        self._noise.add(matrix, np.tensordot(leaf.magnitudes, np.abs(multipliers), (0, 0)))
        if moves:
            units = (
                np.eye(n * n)
                .reshape(-1, n, n)
                .transpose((2, 0, 1) if self.recursion.lines[i].transposed else (1, 0, 2))
            )
            matrix[:, 2:] = units[..., None] * (leaf.norms @ np.abs(multipliers))
        return _Plain(np.broadcast_to(matrix, (n, channels, n, len(z))), exponent - self._units[i])

    def _scaled(self, left: Array, right: Array, exponent: Array, logs: Array) -> _Relation:
        """The relation ``[left * 2**exponent, right]``, brought back into the range of doubles."""
        excess, logs = np.maximum(exponent, 0), logs.copy()
        logs[0] += len(left) * np.log(2) * excess
        halves = left * times_power_of_two(1.0, exponent - excess), right * times_power_of_two(1.0, -excess)
        return _Relation(np.concatenate(halves, axis=2), logs, self._noise)

    def _relation(self, h: _Plain | _Relation) -> _Relation:
        if isinstance(h, _Relation):
            return h
        right = np.zeros(h.matrix.shape)
        right[:, 0] = -np.eye(len(right))[:, :, None]
        return self._scaled(h.matrix, right, h.exponent, np.zeros(right.shape[1::2], dtype=complex))

    def _shifted(self, a: _Relation, z: Complexes) -> _Relation:
        """``a z``."""
        rows, n = a.rows.copy(), len(a.rows)
        rows[:, :, :n] *= z
        rows[:, 1, :n] += a.rows[:, 0, :n]
        return _Relation(rows, a.logs, self._noise)

    def _sum(self, a: _Relation, shift: int, c: _Plain) -> _Relation:
        """``a * 2**shift + c``."""
        n, top = len(a.rows), np.maximum(c.exponent, shift)
        left, right = a.rows[:, :, :n], a.rows[:, :, n:]
        added = _times(right, c.matrix * times_power_of_two(1.0, c.exponent - top))
        return self._scaled(left * times_power_of_two(1.0, shift - top) - added, right, top, a.logs)

    def _product(self, a: _Relation, b: _Relation) -> _Relation:
        """``y = a w`` and ``w = b x``, with the columns in the order w, x, y."""
        n, logs = len(a.rows), a.logs + b.logs
        rows = np.zeros((2 * n, len(logs), 3 * n, logs.shape[1]), dtype=complex)
        rows[:n, :, :n], rows[:n, :, 2 * n :] = a.rows[:, :, :n], a.rows[:, :, n:]
        rows[n:, :, :n], rows[n:, :, n : 2 * n] = b.rows[:, :, n:], b.rows[:, :, :n]
        return _Relation(_eliminated(rows, n, logs, self._noise), logs, self._noise)
