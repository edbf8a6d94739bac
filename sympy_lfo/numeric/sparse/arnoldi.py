"""The eigenvalues of largest modulus of an operator, by ARPACK, with every copy of a multiple one."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import ArpackError, LinearOperator, eigs

from ...limits import MAX_KRYLOV_ENTRIES
from ..arrays.doubles import Array
from .operator import ShiftInvert

_TIGHT = 1e-13
# The tolerance, the size of the basis and the restarts in the search for what was missed.
_LOOSE, _SHORT, _SHORT_RESTARTS = 0.05, 6, 10
# How many values that search asks for in its second try. A restart that keeps only one may filter out the largest.
_CROWD = 3
# Moduli this close are a tie.
_TIE = 1e-8
# A run may take _RESTARTS restarts. If it fails, a basis _WIDER times as wide gets _WIDE_RESTARTS, within the limit.
_RESTARTS, _WIDER, _WIDE_RESTARTS = 80, 6, 15


def basis_size(count: int) -> int:
    return max(2 * count + 4, 16)


def ritz_pairs(
    operator: ShiftInvert,
    count: int,
    tolerance: float,
    start: Array | None = None,
    known: Array | None = None,
    width: int | None = None,
    restarts: int = _RESTARTS,
) -> tuple[Array, Array]:
    """One run of ARPACK, outside the invariant subspace with the orthonormal basis `known`."""
    size, apply = operator.size, operator if known is None else _deflated(operator, known)
    if start is None:
        start = np.random.default_rng(0 if known is None else known.shape[1]).random(size).astype(operator.dtype) - 0.5
    thetas, vectors = eigs(
        LinearOperator((size, size), apply, dtype=operator.dtype),
        count,
        v0=start,
        ncv=min(width or basis_size(count), size),
        maxiter=restarts,
        tol=tolerance,
    )
    if operator.dtype == float and (alone := ~np.isin(thetas.conj(), thetas)).any():  # the count parts a pair
        thetas, vectors = np.append(thetas, thetas[alone].conj()), np.hstack([vectors, vectors[:, alone].conj()])
    return thetas, vectors


def _converged(
    operator: ShiftInvert, count: int, known: Array | None = None, tolerance: float = _TIGHT
) -> tuple[Array, Array]:
    try:
        return ritz_pairs(operator, count, tolerance, known=known)
    except ArpackError:
        if (width := _WIDER * basis_size(count)) * operator.size > MAX_KRYLOV_ENTRIES:
            raise
        return ritz_pairs(operator, count, tolerance, known=known, width=width, restarts=_WIDE_RESTARTS)


def _deflated(operator: ShiftInvert, known: Array) -> Callable[[Array], Array]:
    gemv = linalg.get_blas_funcs("gemv", (known,))

    def apply(vector: Array) -> Array:
        image = operator(vector)
        return gemv(-1, known, gemv(1, known, image, trans=2), 1, image, overwrite_y=True)

    return apply


def dominant(operator: ShiftInvert, count: int) -> tuple[Array, Array]:
    """At least `count` eigenvalues, with vectors; none that is left out is larger than the first `count`.

    One Krylov space holds only one vector of an eigenspace, but for rounding. So a fresh start looks for more.
    """
    thetas, vectors = _converged(operator, count)
    spanning = _spanning(operator, thetas, vectors)
    for _ in range(count):
        moduli = np.sort(np.abs(thetas))[::-1][:count]
        floor = moduli[-1] * (1 + _TIE)
        if moduli[0] <= floor or not floor:
            break
        known, gap = _orthonormal(spanning), 1 - floor / moduli[moduli > floor][-1]
        if _largest_left(operator, known, min(_LOOSE, gap / 2)) <= floor:
            break
        more, extension = _converged(operator, count, known)
        if not (missed := np.abs(more) > floor).any():
            break
        spanning = _orthonormal(np.hstack([known, _spanning(operator, more, extension)[:, missed]]))
        thetas, mixtures = linalg.eig(spanning.conj().T @ np.column_stack([operator(q) for q in spanning.T]))
        vectors = spanning @ mixtures
    return thetas, vectors


def _largest_left(operator: ShiftInvert, known: Array, tolerance: float) -> float:
    """The largest modulus outside the invariant subspace `known`. A run that fails shows nothing, so others follow."""
    try:
        thetas = ritz_pairs(operator, 1, tolerance, known=known, width=_SHORT, restarts=_SHORT_RESTARTS)[0]
    except ArpackError:
        thetas = _converged(operator, _CROWD, known, tolerance)[0]
    return float(np.abs(thetas).max())


def _spanning(operator: ShiftInvert, thetas: Array, vectors: Array) -> Array:
    """Columns with the same span. For a real operator a conjugate pair gives its real and its imaginary part."""
    return np.where(thetas.imag >= 0, vectors.real, vectors.imag) if operator.dtype == float else vectors


def _orthonormal(columns: Array) -> Array:
    return linalg.qr(columns, mode="economic", check_finite=False)[0]
