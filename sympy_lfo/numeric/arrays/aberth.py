"""The Ehrlich-Aberth iteration in doubles: Newton's method on all roots at once, each repelled by the others.

A point ``z[i]`` moves by ``-1 / (p'/p - sum(1 / (z[i] - z[j]) for j != i))``. Only the logarithmic derivative ``p'/p``
is needed, so p may be a recursion or the determinant of a matrix polynomial.

See Aberth, Math. Comp. 27 (1973), and for determinants Bini and Noferini, Linear Algebra Appl. 439 (2013).
`algebra.isolation` has the iteration in any precision, one root at a time and without NumPy.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .doubles import Array, Complexes, Integers
from .pairwise import cauchy_sums

LogDerivative = Callable[[Complexes], tuple[Array, Complexes]]
"""Takes points to a mask of those where p is not lost in its rounding errors, and to ``p'/p`` at just those."""

HasArrived = Callable[[Integers, Complexes, Complexes], Array]
"""Takes the places of the points that have just moved, their steps and ``p'/p`` to a mask of those that may stop."""


def aberth(
    log_derivative: LogDerivative,
    z: Complexes,
    active: Integers,
    sweeps: int,
    report: Callable[[int], object],
    has_arrived: HasArrived | None = None,
    bound: float = np.inf,
) -> None:
    """Move the points ``z[active]`` in place, until p is lost in rounding errors there or the `sweeps` run out.

    The other points stay, and repel them. `report` is told how many more points have stopped. No step is taken to a
    modulus of `bound` or more.
    """
    for _ in range(sweeps):
        if not len(active):
            break
        moving, ratios = log_derivative(z[active])
        count, active = len(active), active[moving]
        if len(active):
            steps = 1 / (ratios - cauchy_sums(z, active))
            moved = z[active] - steps
            z[active] = np.where(np.abs(moved) < bound, moved, z[active])
            if has_arrived:
                active = active[~has_arrived(active, steps, ratios)]
        report(count - len(active))
    report(len(active))
