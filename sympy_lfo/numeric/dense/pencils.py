"""Dense pencils ``t c1 - c0``: LAPACK for the eigenvalues that were not split off, and triangular solves."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays.doubles import Array, is_diagonal, product
from .staircase import Staircase

# Rows of a triangular solve that are eliminated one at a time, between matrix products.
_LEAF = 8


class Decomposition(NamedTuple):
    """The eigenvalues of the last block of a staircase, with vectors of that staircase."""

    method: str
    values: Array
    right: Array
    left: Array
    """Without the rows of the part that was split off, which are zero. ``left.H c1 right`` has a unit diagonal."""
    partners: Array
    """For a real pencil the place of each value's conjugate, and otherwise nothing."""


def decomposition(pencil: Staircase, quick: bool) -> Decomposition:
    """All that is left of the pencil. A value that QZ takes for infinite all the same comes back as not finite.

    The `quick` way inverts c1 and the right vectors. It takes a fifth of the time, and is not stable.
    """
    k = pencil.done
    c1, c0 = pencil.c1[k:, k:], pencil.c0[k:, k:]
    diagonal, method = c1.diagonal()[:, None], "eig"
    plain = is_diagonal(c1) and np.abs(diagonal).min() > 1e-100
    if quick:
        values, right = np.linalg.eig(c0 / diagonal if plain else np.linalg.solve(c1, c0))
    elif plain:
        values, left, right = linalg.eig(c0 / diagonal, left=True, check_finite=False)
        left = left / diagonal.conj()
    else:
        method, (values, left, right) = "qz", linalg.eig(c0, c1, left=True, check_finite=False)
    values, partners, upper = values.astype(complex), np.arange(0), np.arange(0)
    if np.isrealobj(c0):  # QZ rounds the two values of a conjugate pair differently
        partners, upper = np.arange(len(values)), np.flatnonzero((values[:-1].imag > 0) & (values[1:].imag < 0))
        values[upper + 1], partners[upper], partners[upper + 1] = values[upper].conj(), upper + 1, upper
    if quick:
        left = _duals(c1, right, upper)
    else:
        overlaps = np.einsum("ij,ij->j", left, product(c1, right).conj())
        left = left / np.where(np.abs(overlaps) > 1e-200, overlaps, 1)
    if k:
        top = (product(pencil.c0[:k, k:], right) - product(pencil.c1[:k, k:], right) * values).astype(complex)
        solve_shifted(pencil.c1[:k, :k], pencil.c0[:k, :k], values, top)
        right = np.vstack([top, right])
    return Decomposition(method, values, right, left, partners)


def _duals(c1: Array, right: Array, upper: Array) -> Array:
    """``inv(c1 @ right).H``; in real arithmetic if the columns `upper` are each followed by their conjugate."""
    if not len(upper):
        return np.linalg.inv(c1 @ right).conj().T
    parts = right.real.copy()
    parts[:, upper + 1] = right[:, upper].imag
    left = np.linalg.inv(c1 @ parts).T.astype(complex)
    left[:, upper] = (left[:, upper] + 1j * left[:, upper + 1]) / 2
    left[:, upper + 1] = left[:, upper].conj()
    return left


def generalized_schur(c0: Array, c1: Array) -> tuple[Array, Array, Array, Array]:
    """The complex result of SciPy's `qz`, which would only warn if the iteration failed."""
    arguments = (lambda *_: None, c0.astype(complex), c1.astype(complex))
    size = int(linalg.lapack.zgges(*arguments, lwork=-1)[-2][0].real)
    t0, t1, *_, q, z, _, info = linalg.lapack.zgges(*arguments, lwork=size)
    if info:
        raise linalg.LinAlgError("the QZ iteration did not converge")
    return t0, t1, q, z


def reversed_adjoint(triangle: Array) -> Array:
    """The adjoint with rows and columns in reverse order, which makes it upper triangular too."""
    return np.ascontiguousarray(triangle.conj().T[::-1, ::-1])


def solve_shifted(t1: Array | None, t0: Array, shifts: Array, rows: Array) -> None:
    """Overwrite column j of `rows` with ``(shifts[j] t1 - t0)**-1`` times it; None stands for the identity.

    The matrices are upper triangular. All shifts share each off-diagonal block, so that nearly all
    the work is in matrix products.
    """

    def eliminate(target: slice | int, known: slice) -> None:
        rows[target] += t0[target, known] @ rows[known]
        if t1 is not None:
            rows[target] -= shifts * (t1[target, known] @ rows[known])

    def solve(start: int, stop: int) -> None:
        if stop - start > _LEAF:
            middle = (start + stop) // 2
            solve(middle, stop)
            eliminate(slice(start, middle), slice(middle, stop))
            solve(start, middle)
            return
        for i in reversed(range(start, stop)):
            if i + 1 < stop:
                eliminate(i, slice(i + 1, stop))
            rows[i] /= (shifts if t1 is None else shifts * t1[i, i]) - t0[i, i]

    solve(0, len(t0))
