"""A proof that n points account for all n roots, each once.

With the Weierstrass corrections ``W[j] = p(z[j]) / (lead * prod(z[j] - z[k] for k != j))``,

    p(x) = lead * prod(x - z[j]) * (1 + sum(W[j] / (x - z[j]))).

Take a disc around each point such that ``sum(abs(W[j] / (x - z[j]))) < 1`` on the boundary of their
union. By Rouché's theorem each connected group of k discs then holds exactly k roots. The radii come
out as a few times ``abs(W[j])``; the textbook radius ``n * abs(W[j])`` would merge distinct roots at
large degrees. The bounds on p include its rounding errors, and a safety factor covers the rounding
of the bounds themselves.
"""

from __future__ import annotations

import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ..arrays.doubles import Complexes, Integers, Reals
from ..arrays.pairwise import LOG_ACCURACY, log_distance_sums, search_tree
from .clusters import Cluster, spread
from .errors import StructuredRootsError
from .scaled import Function, Scaled

_SAFETY = 1.05
_BLOCK = 2**18


def inclusion_radii(
    polynomial: Function, lead: Scaled, z: Complexes, clusters: list[Cluster], tolerance: float
) -> Reals:
    """Radii such that the roots pair off with the points, each root within the radius of its point.

    Parameters
    ----------
    polynomial : Function
    lead : Scaled
        Its leading coefficient.
    z : ndarray
        As many points as its degree.
    clusters : list of Cluster
        A hint. Wrong clusters can make the proof fail, but not make it wrong.
    tolerance : float
        The largest radius to accept, relative to the modulus of the point or, if that is larger,
        to the median modulus.

    Raises
    ------
    StructuredRootsError
        If there are no such radii within the tolerance, as when one root is found twice.
    """
    if not np.isfinite(z).all():
        raise StructuredRootsError(f"the {len(z)} approximate roots are not all finite")
    limits = tolerance * np.maximum(np.abs(z), np.median(np.abs(z)))
    nodes = spread(z, clusters)
    if len(np.unique(nodes)) < len(z):
        raise StructuredRootsError(f"the {len(z)} approximate roots cannot all be told apart")
    log_quotients = polynomial(nodes)[0].log_bound() - log_distance_sums(nodes) + LOG_ACCURACY
    log_lead = np.log(lead.size - lead.error) + np.log(2) * lead.exponent
    corrections = _SAFETY * np.exp(log_quotients - log_lead) + 1e-300
    radii = _merged(nodes, _rouche_radii(nodes, corrections, limits)) + np.abs(nodes - z)
    _require_within(z, radii, limits)
    return radii


def _require_within(z: Complexes, radii: Reals, limits: Reals) -> None:
    failed = np.flatnonzero(~(radii <= limits) | np.isinf(radii))
    if len(failed):
        i = failed[0]
        raise StructuredRootsError(
            f"could not confirm {len(failed)} of {len(z)} roots: the one near {z[i]:.6g} "
            f"may be off by {radii[i]:.1e}, and {limits[i]:.1e} is allowed"
        )


def _rouche_radii(z: Complexes, corrections: Reals, limits: Reals) -> Reals:
    """Widen each disc until the sum is below 1 on its circle, where that is outside the other discs.

    Widening one disc only helps the others, so a disc that has passed is not looked at again.
    """
    tree, radii, total = search_tree(z), 2 * corrections, corrections.sum()
    pending, neighbours = np.arange(len(z)), 1
    while len(pending):
        _require_within(z, radii, limits)
        blocks = np.array_split(pending, 1 + len(pending) * neighbours // _BLOCK)
        sums = [_circle_sums(z, corrections, radii, tree, block, neighbours) for block in blocks]
        near, gap = np.concatenate(sums, axis=1)
        failed = ~(near + total / gap < 1)
        radii[pending[failed & (near > 0.6)]] *= 2
        if (failed & (near <= 0.6)).any():
            neighbours = min(2 * neighbours, len(z))
        pending = pending[failed]
    return radii


def _circle_sums(
    z: Complexes, corrections: Reals, radii: Reals, tree: KDTree, block: Integers, neighbours: int
) -> tuple[Reals, Reals]:
    """On each circle, a bound on the nearest points' terms, and the distance to all other points."""
    reach, nearest = tree.query(tree.data[block], k=neighbours + 1, p=np.inf)
    nearest = nearest[:, :-1]
    distances = np.abs(np.abs(z[block, None] - z[nearest]) - radii[block, None])
    near = (corrections[nearest] / np.maximum(distances, radii[nearest])).sum(axis=1)
    return near, np.maximum(reach[:, -1] - radii[block], 0)


def _merged(z: Complexes, radii: Reals) -> Reals:
    """Widen the discs that touch, so that each covers its whole group."""
    tree = search_tree(z)
    # Of two discs that touch, the larger finds the other within twice its own radius.
    counts = tree.query_ball_point(tree.data, 2 * radii, p=np.inf, return_length=True)
    crowded = np.flatnonzero(counts > 1)
    if not len(crowded):
        return radii
    i = np.repeat(crowded, counts[crowded])
    j = np.concatenate(tree.query_ball_point(tree.data[crowded], 2 * radii[crowded], p=np.inf))
    touch = np.abs(z[i] - z[j]) <= radii[i] + radii[j]
    graph = coo_matrix((np.ones(touch.sum()), (i[touch], j[touch])), shape=(len(z), len(z)))
    groups = connected_components(graph, directed=False)[1]
    offsets = np.abs(z - z[np.unique(groups, return_index=True)[1]][groups])
    extents = np.zeros(len(z))
    np.maximum.at(extents, groups, offsets + radii)
    return offsets + extents[groups]
