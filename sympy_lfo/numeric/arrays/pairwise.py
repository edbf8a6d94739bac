"""Sums over all pairs of points in the plane, in O(n log n) by a multipole method.

Boxes are halved at the median, so the tree is balanced however the points crowd, and each level is
one rectangular array. Two boxes of a level interact through a series once they are far enough apart;
what is left at the last level is summed directly. Points that coincide ignore each other.
See Greengard and Rokhlin, J. Comput. Phys. 73 (1987). Nearest neighbours are found here too.
"""

from __future__ import annotations

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree
from scipy.special import comb

from .doubles import Array, Complexes, Integers, Reals

#: A bound on the truncation error of `log_distance_sums`.
LOG_ACCURACY = 0.01

# Boxes are far apart when their radii add up to less than this fraction of their distance.
_SEPARATION = 0.6
# The Cauchy sums only steer an iteration; their error does not move its fixed points.
_CAUCHY_TERMS = 12
_BOX_SIZE = 24
# Building the tree costs about as much as summing directly for this many targets.
_DIRECT_TARGETS = 150
_DIRECT_PAIRS = 600_000
# Array elements worked on at a time, to stay in the cache.
_BLOCK = 2**15


def cauchy_sums(z: Complexes, targets: Integers) -> Complexes:
    """``sum(1 / (z[i] - z[j]) for j != i)`` for each i in ``targets``, to four digits or so."""
    return _sums(z, targets, _CAUCHY_TERMS, logarithm=False)


def log_distance_sums(z: Complexes) -> Reals:
    """``sum(log(abs(z[i] - z[j])) for j != i)`` for each i, to within `LOG_ACCURACY`."""
    terms = 1
    while len(z) * _SEPARATION**terms / (terms * (1 - _SEPARATION)) > LOG_ACCURACY:
        terms += 1
    return _sums(z, np.arange(len(z)), terms, logarithm=True).real


def search_tree(z: Complexes) -> KDTree:
    """A k-d tree of the points. Query it with ``p=inf``: squared distances may overflow."""
    return KDTree(np.column_stack([z.real, z.imag]), balanced_tree=False)


def spacing(z: Complexes, targets: Integers | slice = slice(None)) -> Reals:
    """The distance from each point to its nearest neighbour in the maximum norm; infinite if alone."""
    tree = search_tree(z)
    return tree.query(tree.data[targets], k=[2], p=np.inf)[0][:, 0]


def symmetrized(values: Array, errors: Array) -> Array:
    """The eigenvalues of a real problem as exact conjugate pairs and reals, as far as their `errors` allow."""
    if not len(values) or not np.isfinite(values).all():
        return values
    distinct, which = np.unique(values, return_inverse=True)
    tree = search_tree(distinct)
    partner = tree.query(tree.data * [1, -1], p=np.inf)[1]
    mean = (distinct / 2 + distinct[partner].conj() / 2)[which]
    mutual = partner[partner[which]] == which
    return np.where(mutual & (np.abs(mean - values) <= errors), mean, values)


def _kernel(differences: Complexes, logarithm: bool) -> NDArray[Any]:
    if logarithm:
        distances = np.abs(differences)
        distances[distances == 0] = 1
        return np.log(distances, out=distances)
    differences[differences == 0] = np.inf
    return np.reciprocal(differences, out=differences)


def _sums(z: Complexes, targets: Integers, terms: int, logarithm: bool) -> Complexes:
    if len(targets) > _DIRECT_TARGETS and len(targets) * len(z) > _DIRECT_PAIRS:
        return _tree_sums(z, targets, terms, logarithm)
    sums = np.zeros(len(targets), dtype=complex)
    rows = max(1, _BLOCK // len(z))
    for i in range(0, len(targets), rows):
        for j in range(0, len(z), _BLOCK):
            differences = z[targets[i : i + rows], None] - z[j : j + _BLOCK]
            sums[i : i + rows] += _kernel(differences, logarithm).sum(axis=1)
    return sums


def _tree_sums(z: Complexes, targets: Integers, terms: int, logarithm: bool) -> Complexes:
    n = len(z)
    depth = int(np.ceil(np.log2(n / _BOX_SIZE)))
    # Weightless copies of some points fill all boxes to one size.
    padding = -n % 2**depth
    padded = np.concatenate([z, z[np.linspace(0, n - 1, padding).astype(int)]])
    order, discs = _split(padded, depth)
    points, weights = padded[order], (order < n).astype(float)
    wanted = np.zeros(len(order), dtype=bool)
    wanted[targets] = True
    wanted = wanted[order]

    sums = np.zeros(len(order), dtype=complex)
    to = source = np.zeros(1, dtype=np.intp)  # the pairs of boxes still to be accounted for
    for centers, radii in discs:
        shape = len(centers), -1
        to = np.add.outer(2 * to, [0, 0, 1, 1]).ravel()
        source = np.add.outer(2 * source, [0, 1, 0, 1]).ravel()
        keep = np.flatnonzero(np.count_nonzero(wanted.reshape(shape), axis=1)[to])
        keep = keep[np.argsort(to[keep], kind="stable")]
        to, source = to[keep], source[keep]
        far = radii[to] + radii[source] < _SEPARATION * np.abs(centers[to] - centers[source])
        if far.any():
            offsets: Complexes = points.reshape(shape) - centers[:, None]
            offsets *= 1 / radii[:, None]
            moments = _moments(offsets, weights.reshape(shape), np.unique(source[far]), terms)
            series = _local_series(moments, centers, radii, to[far], source[far])
            if not logarithm:
                series = series[1:] * np.arange(1, terms)[:, None] / radii
            _add_series(sums.reshape(shape), series, offsets, np.unique(to[far]))
        to, source = to[~far], source[~far]

    shape = 2**depth, -1
    _add_near(sums.reshape(shape), points.reshape(shape), weights.reshape(shape), to, source, logarithm)
    unsorted = np.empty_like(sums)
    unsorted[order] = sums
    return unsorted[targets]


def _split(z: Complexes, depth: int) -> tuple[Integers, list[tuple[Complexes, Reals]]]:
    """An order that makes each box contiguous, and for each level the discs around its boxes."""
    order, discs = np.arange(len(z)), []
    for level in range(depth + 1):
        boxes = z.reshape(2**level, -1)
        x, y = boxes.real.copy(), boxes.imag.copy()
        left, right, bottom, top = x.min(axis=1), x.max(axis=1), y.min(axis=1), y.max(axis=1)
        if level:
            centers = (left + right) / 2 + 0.5j * (bottom + top)
            discs.append((centers, np.abs(boxes - centers[:, None]).max(axis=1) + 1e-300))
        if level < depth:
            size = boxes.shape[1]
            halves = np.where((right - left > top - bottom)[:, None], x, y).argpartition(size // 2, axis=1)
            moved = (halves + size * np.arange(2**level)[:, None]).ravel()
            z, order = z[moved], order[moved]
    return order, discs


def _in_blocks(boxes: Integers, size: int) -> list[Integers]:
    rows = max(1, _BLOCK // size)
    return [boxes[i : i + rows] for i in range(0, len(boxes), rows)]


def _moments(offsets: Complexes, weights: Reals, boxes: Integers, terms: int) -> Complexes:
    """The power sums of the given boxes, one column a box."""
    moments = np.zeros((terms, len(offsets)), dtype=complex)
    for block in _in_blocks(boxes, offsets.shape[1]):
        base, power = offsets[block], weights[block].astype(complex)
        for k in range(terms):
            moments[k, block] = power.sum(axis=1)
            power *= base
    return moments


@cache
def _translation(terms: int) -> Reals:
    """The coefficient of ``x**j * y**k`` in ``log(1 - x - y)``."""
    j, k = np.indices((terms, terms))
    return -comb(j + k, k) * (j + k > 0) / np.maximum(j + k, 1)


def _powers(base: Complexes, terms: int) -> Complexes:
    powers = np.ones((terms, len(base)), dtype=complex)
    for k in range(1, terms):
        np.multiply(powers[k - 1], base, out=powers[k])
    return powers


def _local_series(moments: Complexes, centers: Complexes, radii: Reals, to: Integers, source: Integers) -> Complexes:
    """In each box, the Taylor series of the sum of ``log(z - z[j])`` over its far boxes, up to a phase."""
    terms = len(moments)
    series = np.zeros_like(moments)
    for block in _in_blocks(np.arange(len(to)), terms):
        a, b = to[block], source[block]
        distance = centers[a] - centers[b]
        scaled = _powers(radii[b] / distance, terms)
        scaled *= moments[:, b]
        parts = (_translation(terms) @ scaled.view(float)).view(complex)
        parts *= _powers(-radii[a] / distance, terms)
        parts[0] += moments[0, b] * np.log(np.abs(distance))
        boxes, first = np.unique(a, return_index=True)
        series[:, boxes] += np.add.reduceat(parts, first, axis=1)
    return series


def _add_series(sums: Complexes, series: Complexes, offsets: Complexes, boxes: Integers) -> None:
    for block in _in_blocks(boxes, offsets.shape[1]):
        base = offsets[block]
        total = np.zeros_like(base)
        for coefficients in series[::-1, block]:
            total *= base
            total += coefficients[:, None]
        sums[block] += total


def _add_near(
    sums: Complexes, points: Complexes, weights: Reals, to: Integers, source: Integers, logarithm: bool
) -> None:
    for block in _in_blocks(np.arange(len(to)), points.shape[1] ** 2):
        a, b = to[block], source[block]
        values = _kernel(points[a][:, :, None] - points[b][:, None, :], logarithm)
        boxes, first = np.unique(a, return_index=True)
        sums[boxes] += np.add.reduceat((values @ weights[b][:, :, None])[:, :, 0], first)
