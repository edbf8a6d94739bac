"""Roots too close together for double precision to tell apart.

Around such a cluster lies a patch where the polynomial is lost in its rounding errors. An iteration
leaves its points anywhere in that patch, on top of each other and sometimes too many of them. From a
circle outside the patch, the argument principle still gives the number of roots and their mean.
Nothing here needs to be rigorous: it only prepares the points for the proof.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays.doubles import Complexes, Integers, Reals
from ..arrays.pairwise import search_tree, spacing
from .scaled import ROUNDOFF, Function, Scaled

_SAMPLES = 8
# Enough to grow from the rounding error of a point to its modulus.
_MAX_DOUBLINGS = 52


class Cluster(NamedTuple):
    """A disc with ``roots`` roots well inside it, none near its edge, and the points ``members``."""

    center: complex
    radius: float
    roots: int
    members: Integers


def isolated(z: Complexes, p: Scaled) -> NDArray[np.bool_]:
    """Which points are much nearer to a root of ``p`` than to any other point, to first order."""
    return p.size + p.error < 0.1 * spacing(z) * np.abs(p.slope)


def find_clusters(polynomial: Function, z: Complexes) -> list[Cluster]:
    """The clusters around those points that have settled but are not isolated."""
    (p,) = polynomial(z)
    crowded = np.flatnonzero(~isolated(z, p) & p.lost())
    if not len(crowded):
        return []
    centers, radii, counts = _clear_circles(polynomial, z[crowded])
    tree, free, clusters = search_tree(z), np.ones(len(z), dtype=bool), []
    for i in np.argsort(-radii):
        if counts[i] and free[crowded[i]]:
            members = np.array(tree.query_ball_point(tree.data[crowded[i]], radii[i], p=np.inf))
            members = members[free[members] & (np.abs(z[members] - z[crowded[i]]) <= radii[i])]
            free[members] = False
            clusters.append(Cluster(centers[i], radii[i], int(counts[i]), members))
    return clusters


def surplus(clusters: list[Cluster]) -> list[int]:
    """The points that their clusters have no root for."""
    return [i for cluster in clusters for i in cluster.members[cluster.roots :]]


def spread(z: Complexes, clusters: list[Cluster]) -> Complexes:
    """The points, with each cluster's on a regular polygon, where their Weierstrass corrections are small."""
    nodes = z.copy()
    for center, radius, _, members in clusters:
        if len(members) > 1:
            nodes[members] = center + radius * np.exp(2j * np.pi * np.arange(len(members)) / len(members))
    return nodes


def _clear_circles(polynomial: Function, z: Complexes) -> tuple[Complexes, Reals, Integers]:
    """For each point, the smallest circle clear of roots and patches: the mean and number of its roots."""
    directions = np.exp(2j * np.pi * np.arange(_SAMPLES) / _SAMPLES)
    centers, radii, counts = z.copy(), 8 * ROUNDOFF * np.abs(z), np.zeros(len(z), dtype=np.intp)
    active = np.arange(len(z))
    for _ in range(_MAX_DOUBLINGS):
        offsets = radii[active, None] * directions
        (p,) = polynomial((z[active, None] + offsets).ravel())
        # Harmonic -m is the sum of the m-th powers of the roots inside, in units of the radius;
        # harmonic m comes likewise from the roots outside.
        harmonics = np.fft.fft(offsets * (p.slope / p.value).reshape(offsets.shape)) / _SAMPLES
        count = np.rint(harmonics[:, 0].real)
        clear = ~p.lost().reshape(offsets.shape).any(axis=1) & (count > 0)
        clear &= (np.abs(harmonics[:, 0] - count) < 0.1) & (np.abs(harmonics[:, 2:-1]).max(axis=1) < 0.25)
        done, active = active[clear], active[~clear]
        counts[done] = count[clear]
        centers[done] += radii[done] * harmonics[clear, -1] / count[clear]
        if not len(active):
            break
        radii[active] *= 2
    return centers, radii, counts
