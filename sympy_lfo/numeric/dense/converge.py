"""Repair of eigenvalues that the pencil gave badly, by the Ehrlich-Aberth iteration on det P itself.

No one scaling suits eigenvalues of very different sizes. The iteration needs none, and the values
that are already good repel it, so it cannot find one of them again.
"""

from __future__ import annotations

import numpy as np

from ..arrays.aberth import aberth
from ..arrays.doubles import EPS, Array
from ..arrays.inverses import TRUSTED, probe
from ..arrays.polynomial import DensePolynomial
from ..progress import progress_bar

_MAX_SWEEPS = 150
_FEW = 3
# A point cannot be told from an eigenvalue once rounding errors change the inverse of P by this fraction.
_LOST = 0.25


def refined(
    polynomial: DensePolynomial, values: Array, rough: Array, lost: Array, center: complex, radius: float
) -> Array:
    """`values` with those marked `rough` improved, and those marked `lost` found anew."""
    z, rng = values.astype(complex), np.random.default_rng(0)
    # Equal points would never part, nor real ones leave the axis.
    z[rough] += 1e-9 * (np.abs(z[rough]) + polynomial.basis.reach) * np.exp(2j * np.pi * rng.random(rough.sum()))
    if lost.any():
        moduli = _missing_moduli(polynomial, z[~lost], int(lost.sum()), center, radius)
        z[lost] = center + moduli * np.exp(2j * np.pi * (rng.random() + 0.618034 * np.arange(len(moduli))))

    def log_derivative(points: Array) -> tuple[Array, Array]:
        noise, ratios = probe(polynomial, points)
        return noise < _LOST, ratios[noise < _LOST]

    def has_arrived(places: Array, steps: Array, ratios: Array) -> Array:
        """Whether Newton's step is down to a rounding error. A point whose step overflows stops too."""
        return ~(np.isfinite(steps) & (np.abs(1 / ratios) > 2 * EPS * (np.abs(z[places]) + polynomial.basis.reach)))

    active = np.flatnonzero(rough | lost)
    with progress_bar(len(active), "eigenvalue") as bar:
        aberth(log_derivative, z, active, _MAX_SWEEPS, bar.update, has_arrived)
    return z


def _missing_moduli(polynomial: DensePolynomial, found: Array, count: int, center: complex, radius: float) -> Array:
    """Roughly how far from `center` the missing eigenvalues are, by bisection on the argument principle."""
    low, high = np.full(count, -1000.0), np.full(count, 1000.0)
    # Among few missing values the iteration finds its way from a factor of 16 off.
    for _ in range(12 if count > _FEW else 8):
        middles, which = np.unique((low + high) / 2, return_inverse=True)
        offsets = np.exp2(middles) * np.exp(1j)
        noise, pull = probe(polynomial, center + offsets)
        inside = (offsets * (pull - (1 / (center + offsets[:, None] - found)).sum(axis=1))).real
        # Where P is lost in noise, the search turns back towards the natural radius.
        inside = np.where((noise < TRUSTED) & np.isfinite(inside), inside, count * (np.abs(offsets) > radius))
        within = inside[which] > np.arange(count) + 0.5
        low, high = np.where(within, low, middles[which]), np.where(within, middles[which], high)
    return np.exp2((low + high) / 2)
