"""Starting values for the roots of ``head + tail``, from the roots of ``head``.

As t grows from 0 to 1, each root of ``head + t*tail`` moves from a root of the head, its anchor, up
the slope of ``abs(head/tail)`` until that is 1. The paths are followed roughly, by Newton's method on
``log(-head/tail)`` as a function of ``log(z - anchor)``. That is exact both very near an anchor of any
multiplicity and very far from all anchors, so tiny and huge constants cost few steps.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..arrays.doubles import Complexes, Integers
from ..arrays.pairwise import spacing
from .scaled import HUGE, ROUNDOFF, Scaled

# The first look is taken this fraction of the way to the next anchor.
_PROBE = 0.25
# The longest outward step in log(z - anchor): about a doubling of the distance.
_STRIDE = 0.7
# A path ends with the step it takes once abs(log(abs(head/tail))) is below this.
_ARRIVED = 1.0
_MAX_STEPS = 1000
# More paths than this from one anchor take shorter steps, down to this fraction. Otherwise they bunch,
# and the iteration needs a sweep for every few points that it must pass along the curve of roots.
_CROWD, _MOST_CARE = 20, 0.02


def starting_values(
    head_and_tail: Callable[[Complexes], Sequence[Scaled]],
    roots: Complexes,
    multiplicities: Integers,
    rng: np.random.Generator,
) -> Complexes:
    """One starting value for each of the head's ``roots``, counted with ``multiplicities``."""
    roots, inverse = np.unique(roots, return_inverse=True)
    counts = np.bincount(inverse, multiplicities).astype(np.intp)
    room = spacing(roots) if len(roots) > 1 else np.maximum(np.abs(roots), 1)
    anchor, order = np.repeat(roots, counts), np.repeat(counts, counts)
    # The copies of a multiple root leave in equally spaced directions.
    turns = (np.arange(len(anchor)) + np.repeat(rng.random(len(roots)), counts)) / order
    closest = 4 * ROUNDOFF * order * np.abs(anchor) + 1e-280
    care = np.clip(_CROWD / np.minimum(order, len(order) - order + 1), _MOST_CARE, 1)  # the other anchors bend them
    offset = np.maximum(_PROBE * care * np.repeat(room, counts), closest) * np.exp(2j * np.pi * turns)

    active = np.arange(len(anchor))
    outward = np.zeros(len(anchor), dtype=bool)
    stride, promised = _STRIDE * care, np.full(len(anchor), -np.inf)
    for _ in range(_MAX_STEPS):
        d, k = offset[active], order[active]
        head, tail = head_and_tail(anchor[active] + d)
        height = head.log_bound() - tail.log_bound()
        phase = np.angle(-head.value * tail.value.conj())
        rate = d * (head.slope / head.value - np.where(tail.size > tail.error, tail.slope / tail.value, 0))

        # A path that has once gone outward never turns back, so none can cycle.
        lost = head.size <= head.error
        inward = (height > _ARRIVED) & ~outward[active] & ~lost
        climbing = (height < -_ARRIVED) | lost
        outward[active] = ~inward
        step = -(height + 1j * np.where(climbing, 0, phase)) / np.where(inward, k, rate)
        length = np.abs(step)
        # Steps that gain much less than they should are circling a root of the tail.
        stride[active] *= np.where(height < promised[active], 0.5, 1)
        part = np.where(inward, 1, np.minimum(stride[active] / length, 1))
        promised[active] = np.where(inward | lost, -np.inf, height * (1 - 0.3 * part))
        step *= part
        step[lost | ~np.isfinite(step)] = _STRIDE
        step.real = np.maximum(step.real, np.log(closest[active] / np.abs(d)))
        offset[active] = d * np.exp(step)
        moving = (climbing | (inward & (step.real < -0.01))) & (np.abs(offset[active]) < HUGE)
        active = active[moving & (stride[active] > 0.01 * care[active])]
        if not len(active):
            break
    return anchor + offset
