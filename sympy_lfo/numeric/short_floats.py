"""Recognizing zero and infinite eigenvalues in data with fewer bits than a double, such as ``float32``.

Rounding the data scatters a multiple zero eigenvalue into a ring of small ones, and an infinite one into large ones.
The solvers take the data for doubles, and so return the scattered values. A value is taken to belong to the scatter
if, at its distance from zero or infinity, P is within the data's rounding errors of a singular matrix.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..polynomials.value import Value
from .arrays.doubles import EPS, Array
from .reading import as_large
from .solution import Solution
from .sources import roundoffs_of
from .sparse.polynomial import LUFactors

# The noise at a point is the relative change that rounding can make in the inverse of P. A value is scattered if the
# noise at its distance is above _SCATTERED, and clearly genuine if it is below _CLEAR.
_SCATTERED, _CLEAR = 0.25, 5e-3
# A scatter also stands apart if the next value is this many times as far out, which no two low modes of a structure
# are. If there is no next value, the noise must be below _CLEAR at that distance.
_BEYOND = 1e3
# Rounding keeps the sum of a scatter to about this many rounding errors.
_SUM = 100


def without_scatter(solution: Solution, source: Value) -> Solution:
    """`solution` with such values made zero or left out, or with a doubt if they do not stand apart from the rest."""
    if not len(solution.values) or (roundoffs := roundoffs_of(source)).max() <= EPS:
        return solution
    polynomial = as_large(source)
    center, radius = polynomial.circle()

    def noise(origin: complex, distance: float) -> float:
        def at(point: complex) -> float:
            try:
                return LUFactors(polynomial, point).noise(roundoffs)
            except np.linalg.LinAlgError:
                return np.inf

        first = at(origin + distance * np.exp(1j))  # which may be near an eigenvalue by chance
        return first if first < _CLEAR else min(first, at(origin + distance * np.exp(2.5j)))

    def judged(offsets: Array, noise_at: Callable[[float], float]) -> tuple[Array, bool]:
        scatter, is_apart = _scatter(offsets, noise_at, complete=solution.method != "arnoldi")
        return scatter, is_apart and (len(scatter) < 2 or abs(offsets[scatter].sum()) <= _SUM * roundoffs.max())

    values, doubts = solution.values, [solution.doubt] * bool(solution.doubt)
    small, are_zero = judged(values / radius, lambda r: noise(0, r * radius))
    large, are_infinite = judged(radius / (values - center), lambda r: noise(center, radius / r))
    for places, is_sure, what in ((small, are_zero, "zero"), (large, are_infinite, "infinite ones")):
        if len(places) and not is_sure:
            doubts += [f"{len(places)} of the eigenvalues cannot be told from {what} in the precision of the entries"]
    if len(small) and are_zero:
        is_zero = np.isin(np.arange(len(values)), small)
        errors = None if solution.errors is None else np.where(is_zero, 0, solution.errors)
        solution = solution._replace(values=np.where(is_zero, 0, values), errors=errors, pairs=None)
    if len(large) and are_infinite:
        solution = solution.taken(np.setdiff1d(np.arange(len(values)), large))
    return solution._replace(doubt="; ".join(doubts))


def _scatter(offsets: Array, noise_at: Callable[[float], float], complete: bool) -> tuple[Array, bool]:
    """The places of the `offsets` that are lost in the noise round 0, and whether the others are clear of it."""
    sizes = np.abs(offsets)
    order = np.array([k for k in np.argsort(sizes) if 0 < sizes[k] < np.inf], dtype=int)
    for count, place in enumerate(order):
        if (level := noise_at(sizes[place])) < _SCATTERED:
            return order[:count], level < _CLEAR or sizes[place] > _BEYOND * sizes[order[count - 1]]
    return order, bool(complete and len(order) and noise_at(_BEYOND * sizes[order[-1]]) < _CLEAR)
