"""The eigenvalues of a composed matrix triple, level by level."""

from __future__ import annotations

import numpy as np
from scipy.linalg import eigvals

from ....limits import MAX_DENSE_SIZE, MAX_RECURSION_ORDER, MAX_RECURSION_WORK, check_limit
from ....linearization.graph import Node, postorder
from ....linearization.nodes import Explicit
from ....linearization.recursion import Recursion
from ...arrays.doubles import Array, Complexes
from ...arrays.pairwise import spacing, symmetrized
from ...arrays.polynomial import DensePolynomial
from ...progress import progress_bar
from ...reading import has_full_degree
from ...solution import Solution
from ..certify import inclusion_radii
from ..clusters import Cluster, isolated
from ..converge import converge, finish
from ..errors import StructuredRootsError
from ..scaled import Scaled
from .degrees import Count, counts
from .relations import Determinants

# A smaller pencil is solved about as soon or sooner, and with every check of the dense route.
_MIN_SIZE = 600
# Up to this size the pencil is quick enough to be tried on eigenvalues that have lost more than a few digits.
_QUICK_PENCIL, _ACCURATE, _ACCEPTED = 1500, 1e-10, 1e-6
# The polynomial of the user's own matrices has to be found exactly.
_MAX_EXPLICIT = 24
# An inner sum is solved only once the grade has grown by this factor, as in the scalar case.
_GROWTH = 1.3
# A point stops after a step below this fraction of the distance to its neighbour: on an inner level, and on the last.
_ROUGH, _FINE = 0.05, 1e-5
_SWEEPS = 40
# How far a starting value is from its root of the level below, in the same unit.
_OFFSET = 0.25


def _work(root: Node) -> int:
    return len(postorder(root)) * root.grade * root.order**4


def suits(root: Node) -> bool:
    """Whether the recursion of a matrix triple is worth trying before its pencil."""
    nodes = postorder(root)
    if root.order > MAX_RECURSION_ORDER or root.size < _MIN_SIZE or not root.parts:
        return False
    leaves = [node for node in nodes if not node.parts]
    if any(node.size > (_MAX_EXPLICIT if isinstance(node, Explicit) else MAX_DENSE_SIZE) for node in leaves):
        return False
    # A unit of work takes about as long as 300 of the size cubed do in the dense route.
    return root.size > MAX_DENSE_SIZE or 300 * _work(root) + 3 * sum(node.size**3 for node in leaves) < root.size**3


class _Level:
    """The determinant of one line, without its roots at the origin.

    Given as many points as it has roots, it evaluates only those that have moved since it last was.
    """

    def __init__(self, determinants: Determinants, line: int, count: Count) -> None:
        self._determinants, self._line, self._zeros = determinants, line, count.zeros
        self.count = max(count.degree - count.zeros, 0)
        self._points = np.full(self.count, np.nan, dtype=complex)
        self._fields = [np.zeros(self.count, dtype=kind) for kind in (complex, complex, float, float, float)]

    def __call__(self, z: Complexes) -> list[Scaled]:
        if len(z) != self.count:
            return [self.at(z)]
        if (moved := z != self._points).any():
            self._points = z.copy()
            for field, new in zip(self._fields, self.at(z[moved])):
                field[moved] = new
        value, slope, size, error, exponent = map(np.copy, self._fields)
        return [Scaled(value, slope, size, error, exponent, 1)]

    def at(self, z: Complexes) -> Scaled:
        return self._determinants(self._line, z, self._zeros)

    def roughly(self, z: Complexes) -> list[Scaled]:
        return [self._determinants(self._line, z, self._zeros, rough=True)]


def solve(root: Node) -> Solution:
    """All finite eigenvalues with estimates of their errors, or `StructuredRootsError`."""
    check_limit(_work(root), MAX_RECURSION_WORK, "the work of the recursion (parts x eigenvalues x block size cubed)")
    recursion = Recursion(root)
    determinants, top, levels = Determinants(recursion), recursion.top, _levels(recursion)
    if has_full_degree(root) and not determinants(top, np.zeros(1, dtype=complex)).error[0] > 1e-8:
        found = {i: Count(root.order * recursion.lines[i].grade, 0) for i in levels}
    else:
        found = counts(recursion, levels)
    if found[top].degree <= found[top].zeros:
        raise StructuredRootsError("the determinant seems to be zero, or a power of the variable")
    rng, wholes = np.random.default_rng(0), {i: _Level(determinants, i, found[i]) for i in levels}

    def step(i: int, *operands: Complexes) -> Complexes:
        """Roughly the finite eigenvalues of a line."""
        if not operands:
            return _leaf_values(determinants.leaves[i])
        anchors = np.concatenate(operands) if recursion.lines[i].kind == "product" else max(operands, key=len)
        if i not in found or found[i].degree < 0:
            return anchors
        z = _starting_values(anchors, wholes[i].count, rng)
        z = converge(wholes[i].roughly, z, bar.update, _FINE if i == top else _ROUGH, _SWEEPS)
        return z if i == top else np.append(z, np.zeros(found[i].zeros))

    with progress_bar(sum(whole.count for whole in wholes.values()), "eigenvalue") as bar:
        values, radii = _confirmed(wholes[top], recursion.fold(step), root.size <= _QUICK_PENCIL, rng)
    if all(np.isrealobj(leaf.coeffs) and _is_real_basis(leaf) for leaf in determinants.leaves.values()):
        values = symmetrized(values, 10 * radii)
    errors = radii / np.maximum(np.abs(values), determinants.reach)
    return Solution("recursion", np.pad(values, (0, found[top].zeros)), errors=np.pad(errors, (0, found[top].zeros)))


def _is_real_basis(leaf: DensePolynomial) -> bool:
    return not leaf.multipliers(np.array([0.318 + 0j, -2.718]))[0].imag.any()


def _levels(recursion: Recursion) -> list[int]:
    """The lines to solve: the last, and the sums that have grown enough since one of their parts was."""
    levels = [recursion.top]

    def largest(i: int, *operands: int) -> int:
        line = recursion.lines[i]
        if line.kind == "sum" and i != recursion.top and line.grade >= max(_GROWTH * operands[0], 1):
            levels.append(i)
            return line.grade
        return max(operands, default=line.grade)

    recursion.fold(largest)
    return levels


def _leaf_values(leaf: DensePolynomial) -> Complexes:
    if not leaf.grade or not leaf.coeffs.any():
        return np.zeros(0, dtype=complex)
    linear = leaf.linearization()
    values = eigvals(linear.c0, linear.c1)
    values = values[np.abs(values) < 1e8]
    return linear.shift + linear.stretch * values[np.argsort(np.abs(values))[: leaf.order * leaf.grade]]


def _starting_values(anchors: Complexes, count: int, rng: np.random.Generator) -> Complexes:
    """`count` points beside the `anchors`, those of a repeated one on a circle around it."""
    anchors = anchors[np.isfinite(anchors)]
    anchors = np.resize(rng.permutation(anchors), count) if len(anchors) else np.zeros(count, dtype=complex)
    if not count:
        return anchors
    # Rounding makes one of a multiple eigenvalue that doubles have split.
    unit = 1e-9 * (np.median(np.abs(anchors)) or 1.0)
    distinct, repeats = np.unique(np.round(anchors / unit) * unit, return_counts=True)
    room = spacing(distinct) if len(distinct) > 1 else np.maximum(np.abs(distinct), 1)
    turns = (np.arange(count) + np.repeat(rng.random(len(distinct)), repeats)) / np.repeat(repeats, repeats)
    return np.repeat(distinct, repeats) + _OFFSET * np.repeat(room, repeats) * np.exp(2j * np.pi * turns)


def _confirmed(whole: _Level, z: Complexes, strict: bool, rng: np.random.Generator) -> tuple[Complexes, Array]:
    """The points, improved where they need it, and radii within which they account for every root."""
    z = converge(whole, z)
    (p,) = whole(z)
    if unsettled := np.count_nonzero(~p.lost()):
        raise StructuredRootsError(f"{unsettled} of {len(z)} eigenvalues did not settle")
    clusters: list[Cluster] = []
    if not isolated(z, p).all():
        z, clusters = finish(whole, z, rng)
        (p,) = whole(z)
    radii = inclusion_radii(whole, _lead(whole, z), z, clusters, _ACCURATE if strict else _ACCEPTED)
    # Error estimates are pessimistic, so the iteration stops a little early.
    return z if clusters else np.where(np.abs(p.value) < radii * np.abs(p.slope), z - p.value / p.slope, z), radii


def _lead(whole: _Level, z: Complexes) -> Scaled:
    """The modulus of the leading coefficient, from values away from the points.

    If the points pass the check with it, then by the formula behind that check it was right. If the degree
    is higher than their number, the values disagree.
    """
    probes = np.outer(np.quantile(np.abs(z), [0.1, 0.5, 1]), 1.1 * np.exp(1j * np.arange(1, 7))).ravel()
    p = whole.at(probes)
    logs = p.log_bound() - np.array([np.log(np.abs(probe - z)).sum() for probe in probes])
    logs = logs[p.error < 1e-4 * p.size]
    if len(logs) < 3 or not np.ptp(logs) < 1e-2:
        raise StructuredRootsError(f"the {len(z)} approximate eigenvalues do not reproduce the determinant")
    return Scaled(1.0, 0.0, 1.0, 0.02, logs.min() / np.log(2), 1)
