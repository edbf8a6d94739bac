"""The norm of ``X (z C1 - C0)**-1 Y`` at many points, from one Schur form and the Lanczos iteration.

A step costs two triangular solves, O(N**2), where a singular value decomposition costs O(N**3). All
points take their steps together. See Trefethen, Computation of pseudospectra, Acta Numerica 8 (1999).
"""

from __future__ import annotations

import numpy as np
from scipy import linalg

from ..arrays.doubles import Array, is_diagonal
from ..dense.pencils import generalized_schur, reversed_adjoint, solve_shifted

# A Ritz value is accepted at this relative residual. Its error is at most that, and usually its square.
_RESIDUAL = 1e-4
_MAX_STEPS = 120


class Resolvent:
    """``x (z c1 - c0)**-1 y`` in triangular form; x and y are the identity unless given."""

    def __init__(self, c1: Array, c0: Array, x: Array | None = None, y: Array | None = None) -> None:
        t1: Array | None
        if is_diagonal(c1) and (c1.diagonal() == 1).all():
            real = np.isrealobj(c0)
            form = linalg.schur(c0, output="real" if real else "complex", check_finite=False)
            t0, q = linalg.rsf2csf(*form, check_finite=False) if real else form
            t1, z = None, q
        else:
            t0, t1, q, z = generalized_schur(c0, c1)
        self._forward = [t if t is None else np.ascontiguousarray(t) for t in (t1, t0)]
        self._adjoint = [t if t is None else reversed_adjoint(t) for t in (t1, t0)]
        self._ends = None if x is None or y is None else (x @ z, q.conj().T @ y)
        self.size = len(c0)

    def _gram(self, z: Array, vectors: Array) -> Array:
        """The resolvent's adjoint times the resolvent, at ``z[j]`` on column j."""
        rows = vectors.copy() if self._ends is None else self._ends[1] @ vectors
        solve_shifted(*self._forward, z, rows)  # type: ignore[call-arg,arg-type]
        if self._ends is not None:
            rows = self._ends[0].conj().T @ (self._ends[0] @ rows)
        rows = rows[::-1].copy()
        solve_shifted(*self._adjoint, z.conj(), rows)  # type: ignore[call-arg,arg-type]
        return rows[::-1].copy() if self._ends is None else self._ends[1].conj().T @ rows[::-1].copy()

    def reciprocal_norms(self, z: Array) -> Array:
        """1 over the 2-norm at each point; not a number where the iteration overflows or does not settle."""
        width = self.size if self._ends is None else len(self._ends[0])
        rng = np.random.default_rng(0)
        start = rng.normal(size=width) + 1j * rng.normal(size=width)
        current = np.repeat((start / np.linalg.norm(start))[:, None], len(z), axis=1)
        previous = np.zeros_like(current)
        result, active = np.full(len(z), np.nan), np.arange(len(z))
        alphas, betas = np.zeros((2, _MAX_STEPS, len(z)))
        for k in range(_MAX_STEPS):
            image = self._gram(z[active], current)
            previous *= betas[k - 1, active]
            image -= previous
            alphas[k, active] = _real_dots(current, image)
            image -= np.multiply(current, alphas[k, active], out=previous)
            beta = betas[k, active] = np.sqrt(_real_dots(image, image))
            image *= 1 / beta
            previous, current = current, image
            done = ~np.isfinite(beta)
            # The small eigenproblems would soon cost more than the steps, so they are solved ever more rarely.
            due = ~done & ((k > 0 and k % (1 + k // 6) == 0) | (beta == 0))
            if due.any():
                top, last = _ritz(alphas[: k + 1, active[due]], betas[:k, active[due]])
                settled = beta[due] * last <= _RESIDUAL * top
                result[active[due][settled]] = 1 / np.sqrt(top[settled])
                done[due] = settled
            if done.any():
                active = active[~done]
                previous, current = previous.compress(~done, axis=1), current.compress(~done, axis=1)
            if not len(active):
                break
        return result


def _real_dots(a: Array, b: Array) -> Array:
    """The real part of the inner product of each pair of columns."""
    return np.einsum("ij,ij->j", a.view(float), b.view(float)).reshape(-1, 2).sum(axis=1)


def _ritz(alphas: Array, betas: Array) -> tuple[Array, Array]:
    """For each column's tridiagonal matrix, the largest eigenvalue and the last entry of its unit vector."""
    steps = np.arange(len(alphas))
    matrices = np.zeros((alphas.shape[1], len(steps), len(steps)))
    matrices[:, steps, steps], matrices[:, steps[1:], steps[:-1]] = alphas.T, betas.T
    values, vectors = np.linalg.eigh(matrices)
    return values[:, -1], np.abs(vectors[:, -1, -1])
