"""Repair of single pairs, by inverting P at their values."""

from __future__ import annotations

import numpy as np

from ..arrays.doubles import EPS, Array
from ..arrays.inverses import null_vectors
from ..arrays.pairs import DOUBTFUL, ROUGH, SLACK, Pairs, judged
from ..arrays.pairwise import symmetrized
from ..arrays.polynomial import DensePolynomial, Linearization, Scaling
from .converge import refined

# A repair inverts P a few times at each point, so its work is the number of points times the size cubed. The work
# allowed is _SHARPEN_WORK to make values more accurate, _POLISH_WORK to bring backward errors down to those of a stable
# method, and _RESCUE_WORK for backward errors above _POOR.
_SHARPEN_WORK, _POLISH_WORK, _RESCUE_WORK, _POOR = 1e6, 1e10, 1e12, 1e-11
# The same for values that have lost half of their digits for no reason in the data.
_ROUGH_WORK = 2e8
# The backward error above which a value is not even a starting point.
_LOST = 1e-4


def sharpening_budget(polynomial: DensePolynomial) -> int:
    """About as many pairs as are repaired in the time that the pencil takes."""
    return int(max(polynomial.grade**3, _SHARPEN_WORK / polynomial.order**3))


def _to_repair(polynomial: DensePolynomial, pairs: Pairs) -> Array:
    """The pairs that are worse than a stable method leaves them, as far as time allows."""
    blunt, relative = pairs.excess(np.inf, SLACK) > 1, np.nan_to_num(pairs.errors / pairs.scales, nan=np.inf)
    # The worst come first; conjugates are equally bad, and stay together.
    ranked = np.sort(relative[blunt])[::-1]
    rough = min(int(np.count_nonzero(ranked > ROUGH)), int(_ROUGH_WORK / polynomial.order**3))
    budget = max(sharpening_budget(polynomial), rough)
    if len(ranked) > budget:
        blunt &= relative > ranked[budget]
    for tolerance, work in ((polynomial.stable, _POLISH_WORK), (max(polynomial.stable, _POOR), _RESCUE_WORK)):
        bad = ~(pairs.defects <= tolerance)
        if int(bad.sum()) * polynomial.order**3 <= work:
            return bad | blunt
    return blunt


def repaired(
    polynomial: DensePolynomial, scaling: Scaling, linear: Linearization, pairs: Pairs, zeros: int, spared: Array
) -> Pairs:
    """Improve the worst pairs one at a time, but for those marked `spared`. `zeros` more have been split off."""
    bad = _to_repair(polynomial, pairs) & ~spared
    if not bad.any():
        return pairs

    def renew(places: Array, values: Array, last: bool = False) -> None:
        new = judged(polynomial, values[places], *null_vectors(polynomial, values[places]))
        excess = new.excess(polynomial.stable, SLACK)
        # Pivots are chosen by size, so vectors are accurate entry by entry only if P is well scaled.
        if last and scaling.polynomial is not polynomial and len(again := np.flatnonzero(excess > 1)):
            vectors = scaling.undone(*null_vectors(scaling.polynomial, new.values[again]))
            other = judged(polynomial, new.values[again], *vectors)
            better = other.excess(polynomial.stable, SLACK) < excess[again]
            new.put(again[better], other.taken(better))
        pairs.put(places, new)

    renew(bad & np.isfinite(pairs.values), pairs.values)  # often only the vectors are at fault
    bad &= pairs.excess(polynomial.stable, SLACK) > 1
    if not bad.any():
        return pairs
    lost = bad & pairs.worse_than(_LOST)
    values, rough, lost = (np.pad(array, (0, zeros)) for array in (pairs.values, bad & ~lost, lost))
    renew(
        bad, refined(scaling.polynomial, values, rough, lost, linear.shift, abs(linear.stretch))[: len(bad)], last=True
    )
    if np.isrealobj(linear.c0) and np.isreal(linear.shift) and np.isreal(linear.stretch):
        paired = symmetrized(pairs.values, np.minimum(pairs.errors, DOUBTFUL * pairs.scales))
        # An ill-conditioned value may move by its error, but its vectors must still fit.
        moved = judged(polynomial, paired, pairs.right, pairs.left)
        if moved.defects.max() <= max(4 * pairs.defects.max(), 8 * EPS):
            return moved
    return pairs
