"""From starting values to the roots of a recursion: the Ehrlich-Aberth iteration, with restarts of stray points."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..arrays.aberth import aberth
from ..arrays.doubles import Array, Complexes, Integers, Reals
from ..arrays.pairwise import spacing
from .clusters import Cluster, find_clusters, isolated, surplus
from .scaled import HUGE, Function

# Simple roots take some 5 sweeps on average and 20 at worst; clusters converge only linearly.
_MAX_SWEEPS = 300
_MAX_RESTARTS = 8


def converge(
    polynomial: Function,
    start: Complexes,
    report: Callable[[int], object] = int,
    enough: float = 0.0,
    sweeps: int = _MAX_SWEEPS,
) -> Complexes:
    """Move each point until the polynomial there is lost in rounding errors, or the sweeps run out.

    ``report`` is told after each sweep how many more points have settled. Where evaluation is dear, a point
    may also stop after a step shorter than `enough` times the distance to its nearest neighbour.
    """
    z = start.copy()

    def log_derivative(points: Complexes) -> tuple[Array, Complexes]:
        (p,) = polynomial(points)
        moving = ~p.lost()
        return moving, p.slope[moving] / p.value[moving]

    def has_arrived(places: Integers, steps: Complexes, ratios: Complexes) -> Array:
        return np.abs(steps) < enough * spacing(z, places)

    aberth(log_derivative, z, np.arange(len(z)), sweeps, report, has_arrived if enough and len(z) > 1 else None, HUGE)
    return z


def finish(polynomial: Function, z: Complexes, rng: np.random.Generator) -> tuple[Complexes, list[Cluster]]:
    """Restart the points that have not settled or are surplus in a cluster, and polish the isolated ones."""
    z, clusters = z.copy(), find_clusters(polynomial, z)
    for _ in range(_MAX_RESTARTS):
        extra = surplus(clusters)
        unsettled = ~polynomial(z)[0].lost()
        if not extra and not unsettled.any():
            break
        if unsettled.any():
            moduli = _missing_moduli(polynomial, z[~unsettled], int(unsettled.sum()))
            z[unsettled] = moduli * np.exp(2j * np.pi * rng.random(len(moduli)))
        z[extra] *= 1 + 0.1 * (rng.normal(size=len(extra)) + 1j * rng.normal(size=len(extra)))
        z = converge(polynomial, z)
        clusters = find_clusters(polynomial, z)
    # Error bounds are pessimistic, so the iteration stops a little early.
    (p,) = polynomial(z)
    return np.where(isolated(z, p), z - p.value / p.slope, z), clusters


def _missing_moduli(polynomial: Function, found: Complexes, count: int) -> Reals:
    """Roughly the moduli of the ``count`` roots not yet found, by the argument principle.

    A ring of points at the wrong scale would shrink or grow only by a constant factor a sweep.
    """
    radii: Reals = np.ldexp(1.0, np.arange(-900, 990))
    circles = radii[:, None] * np.exp(1j * (1 + np.arange(8) * np.pi / 4))
    (p,) = polynomial(circles.ravel())
    # The median ignores the few samples that fall next to a root.
    inside = np.median((circles * (p.slope / p.value).reshape(circles.shape)).real, axis=1)
    missing = np.nan_to_num(inside) - np.searchsorted(np.sort(np.abs(found)), radii)
    # Sorting makes the counts monotone, and a few wrong ones shift the rest by only as many places.
    places = np.searchsorted(np.sort(missing), np.arange(count) + 0.5)
    return radii[np.minimum(places, len(radii) - 1)]
