"""Dense pencils ``t c1 - c0``: splitting off the infinite eigenvalues, and LAPACK for the rest."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg

from ..arrays.doubles import EPS, Array, is_diagonal

# Rows of a triangular solve that are eliminated one at a time, between matrix products.
_LEAF = 8


class Staircase(NamedTuple):
    """``q.H (t c1 - c0) z``, upper triangular in its first `infinite` columns, where c1 has a zero diagonal."""

    c1: Array
    c0: Array
    infinite: int = 0
    q: Array | None = None
    z: Array | None = None


def staircase(c1: Array, c0: Array, infinite: int | None) -> Staircase:
    """Split off the infinite eigenvalues of a regular pencil by unitary steps, one for each link of their chains.

    QZ alone would scatter a chain of length k to a modulus of about ``eps**(-1/k)``. If the count
    `infinite` is not known, singular values decide.
    """
    if infinite == 0:
        return Staircase(c1, c0)
    size, done = len(c1), 0
    c1, c0, q, z = c1.copy(), c0.copy(), np.eye(size, dtype=c1.dtype), np.eye(size, dtype=c1.dtype)
    tolerance = 0.0
    while done < (size if infinite is None else infinite):
        _, singular_values, vh = linalg.svd(c1[done:, done:], check_finite=False)
        tolerance = tolerance or 4 * size * EPS * singular_values[0]
        nullity = int(np.count_nonzero(singular_values <= tolerance))
        if infinite is not None:
            nullity = min(max(nullity, 1), infinite - done)
        if not nullity:
            break
        null = slice(done, done + nullity)
        for matrix in (c1, c0, z):
            matrix[:, done:] = matrix[:, done:] @ vh[::-1].conj().T
        rotation = linalg.qr(c0[done:, null], check_finite=False)[0]
        for matrix in (c1, c0):
            matrix[done:, done:] = rotation.conj().T @ matrix[done:, done:]
        q[:, done:] = q[:, done:] @ rotation
        c1[done:, null], c0[done:, null] = 0, np.triu(c0[done:, null])
        done += nullity
    return Staircase(c1, c0, done, q, z)


def finite_eigenvalues(pencil: Staircase, vectors: bool) -> tuple[str, Array, Array, Array]:
    """The method, the eigenvalues that were not split off, and right and left vectors if asked for.

    A value that QZ takes for infinite all the same comes back as not finite.
    """
    k, none = pencil.infinite, np.zeros((len(pencil.c1), 0))
    c1, c0 = pencil.c1[k:, k:], pencil.c0[k:, k:]
    if not len(c1):
        return "qz", np.zeros(0, dtype=complex), none, none
    diagonal = c1.diagonal()[:, None]
    plain = is_diagonal(c1) and np.abs(diagonal).min() > 1e-100
    found = linalg.eig(*([c0 / diagonal] if plain else [c0, c1]), left=vectors, right=vectors, check_finite=False)
    method = "eig" if plain else "qz"
    values, left, right = found if vectors else (found, none, none)
    if np.isrealobj(c0):  # QZ rounds the two values of a conjugate pair differently
        pairs = np.flatnonzero((values[:-1].imag > 0) & (values[1:].imag < 0))
        values[pairs + 1] = values[pairs].conj()
    if not vectors:
        return method, values, none, none
    if plain:
        left = left / diagonal.conj()
    if pencil.q is None or pencil.z is None:
        return method, values, right, left
    top = (pencil.c0[:k, k:] @ right - (pencil.c1[:k, k:] @ right) * values).astype(complex)
    solve_shifted(pencil.c1[:k, :k], pencil.c0[:k, :k], values, top)
    return method, values, pencil.z @ np.vstack([top, right]), pencil.q[:, k:] @ left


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
