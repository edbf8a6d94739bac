"""The Ehrlich-Aberth iteration: Newton's method on all roots at once, each repelled by the others."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .circuit import Evaluator
from .clusters import Cluster, find_clusters, isolated, surplus
from .pairwise import cauchy_sums
from .scaled import HUGE, Complexes

# Simple roots take some 5 sweeps on average and 20 at worst; clusters converge only linearly.
_MAX_SWEEPS = 300
_MAX_RESTARTS = 8


def aberth(polynomial: Evaluator, start: Complexes, report: Callable[[int], object] = int) -> Complexes:
    """Move each point until the polynomial there is lost in rounding errors, or the sweeps run out.

    ``report`` is told after each sweep how many more points have settled.
    """
    z = start.copy()
    active = np.arange(len(z))
    for _ in range(_MAX_SWEEPS):
        (p,) = polynomial(z[active])
        moving = ~p.lost()
        report(len(active) - int(moving.sum()))
        active = active[moving]
        if not len(active):
            break
        moved = z[active] - 1 / (p.slope[moving] / p.value[moving] - cauchy_sums(z, active))
        z[active] = np.where(np.abs(moved) < HUGE, moved, z[active])
    report(len(active))
    return z


def finish(polynomial: Evaluator, z: Complexes, rng: np.random.Generator) -> tuple[Complexes, list[Cluster]]:
    """Send the surplus points of each cluster to find other roots, and polish the isolated ones."""
    z, clusters = z.copy(), find_clusters(polynomial, z)
    for _ in range(_MAX_RESTARTS):
        extra = surplus(clusters)
        if not extra:
            break
        z[extra] *= 1 + 0.1 * (rng.normal(size=len(extra)) + 1j * rng.normal(size=len(extra)))
        z = aberth(polynomial, z)
        clusters = find_clusters(polynomial, z)
    # Error bounds are pessimistic, so the iteration stops a little early.
    (p,) = polynomial(z)
    return np.where(isolated(z, p), z - p.value / p.slope, z), clusters
