"""Splitting the eigenvalues at one point, finite or not, off a regular pencil by unitary steps.

QZ alone would scatter a chain of length k by about ``eps**(1/k)``. Each step touches only the rows and
columns that it must, so exact zeros stay exact and small entries are not drowned. This is the staircase
reduction of Van Dooren, Linear Algebra Appl. 27 (1979).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays.doubles import EPS, Array, column_norms

# Rounding errors grow from step to step of a Jordan chain, but seldom to this relative size.
_CLEAR = 1e-11


class Staircase(NamedTuple):
    """``q.H (t c1 - c0) z``, which is upper triangular in its first `done` columns."""

    c1: Array
    c0: Array
    done: int
    q: Array
    """Only its first rows, which hold the left vectors of the polynomial."""
    z: Array | None
    """None until something is split off."""

    @classmethod
    def whole(cls, c1: Array, c0: Array, rows: int) -> Staircase:
        return cls(c1, c0, 0, np.eye(rows, len(c1)), None)


def split(pencil: Staircase, point: complex | None, least: int, most: int) -> Staircase:
    """Split off `least` eigenvalues at `point`, and up to `most` if singular values show them. None is infinity."""
    if not most:
        return pencil
    size, start = len(pencil.c1), pencil.done
    dtype = np.result_type(pencil.c1, pencil.c0, point or 0.0)
    c1, c0 = pencil.c1.astype(dtype), pencil.c0.astype(dtype)
    q, z = pencil.q.astype(dtype), np.eye(size, dtype=dtype) if pencil.z is None else pencil.z.astype(dtype)
    norm = column_norms(c1).max()
    tolerance = 8 * size * EPS * (norm if point is None else column_norms(c0).max() + abs(point) * norm)
    done, other = start, c0 if point is None else c1
    while done < start + most:
        rest = slice(done, None)
        singular = c1[rest, rest] if point is None else c0[rest, rest] - point * c1[rest, rest]
        columns, rotation, nullity = _null_space(singular, tolerance)
        nullity = min(max(nullity, done < start + least), start + most - done)
        if not nullity:
            break
        for matrix in (c1, c0, z):
            _bring_forward(matrix[:, rest], columns, rotation)
        null = slice(done, done + nullity)
        rows, rotation = _range(other[rest, null])
        for matrix in (c1, c0):
            _bring_forward(matrix[rest, rest].T, rows, None if rotation is None else rotation.conj())
        _bring_forward(q[:, rest], rows, rotation)
        other[rest, null] = np.triu(other[rest, null])
        if point is None:
            c1[rest, null] = 0
        else:
            c0[rest, null] = point * c1[rest, null]
        done += nullity
    return Staircase(c1, c0, done, q, z) if done > start else pencil


def is_clear_of(pencil: Staircase, point: complex | None) -> bool:
    """Whether singular values show, by a wide margin, that no eigenvalue is left at `point`."""
    c1, c0 = (matrix[pencil.done :, pencil.done :] for matrix in pencil[:2])
    singular_values = linalg.svdvals(c1 if point is None else c0 - point * c1, check_finite=False)
    return bool(singular_values[-1] > _CLEAR * singular_values[0])


def _bring_forward(matrix: Array, columns: Array, rotation: Array | None) -> None:
    """Combine some `columns` by `rotation`, and move them to the front."""
    count, front = len(columns), matrix[:, columns]
    matrix[:, columns[columns >= count]] = matrix[:, np.setdiff1d(np.arange(count), columns)]
    matrix[:, :count] = front if rotation is None else front @ np.ascontiguousarray(rotation)


def _null_space(matrix: Array, tolerance: float) -> tuple[Array, Array | None, int]:
    """Some columns, a unitary matrix that combines them with the most nearly null first, and how many are null.

    What the pattern of zeros shows is taken first, and the rest is left to a later step.
    """
    pattern = matrix != 0
    if len(empty := np.flatnonzero(~pattern.any(axis=0))):
        return empty, None, len(empty)
    # An entry that is alone in its row keeps its column out of every null vector.
    alone = (np.abs(matrix[pattern.sum(axis=1) == 1]) > tolerance).any(axis=0)
    if alone.all():
        return np.argsort(column_norms(matrix))[:1], None, 0
    columns = np.flatnonzero(~alone)
    part = matrix[np.ix_(pattern[:, columns].any(axis=1), columns)]
    if len(part) < len(columns):
        columns, rotation = _householder(part.conj().T, columns)
        return columns, rotation[:, ::-1], len(columns) - len(part)
    _, singular_values, vh = linalg.svd(part, full_matrices=False, check_finite=False)
    return columns, vh[::-1].conj().T, int(np.count_nonzero(singular_values <= tolerance))


def _range(block: Array) -> tuple[Array, Array | None]:
    """The rows that `block` uses, and a unitary matrix on them whose adjoint makes it upper triangular."""
    rows, columns = np.nonzero(block.T)[::-1]
    if np.array_equal(columns, np.arange(block.shape[1])) and len(set(rows)) == len(rows):
        return rows, None
    used = block.any(axis=1)
    rows = np.argsort(~used, kind="stable")[: max(np.count_nonzero(used), block.shape[1])]
    return _householder(block[rows], rows)


def _householder(block: Array, labels: Array) -> tuple[Array, Array]:
    """The `labels` of the rows in a new order, and the full Q of the block in that order."""
    # With the largest rows first, the small ones keep their digits.
    order = np.argsort(-np.abs(block).max(axis=1), kind="stable")
    return labels[order], linalg.qr(block[order], check_finite=False)[0]
