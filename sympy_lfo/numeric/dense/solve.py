"""Eigenvalues through a dense pencil: count, solve, check, repair."""

from __future__ import annotations

import numpy as np

from ...errors import ConvergenceError
from ..arrays import inverses
from ..arrays.doubles import EPS, Array, column_norms, is_diagonal, unit_columns
from ..arrays.polynomial import Linearization, Polynomial, Quality
from ..determinant import MAX_ROOTS
from ..reading import Problem
from ..solution import Solution, singular_error
from . import pencils
from .refinement import refined, symmetrized

# Checking needs eigenvectors, which double the time. Above this size they are computed only if they
# are wanted or something looks wrong.
_ALWAYS_CHECKED = 256
# Coefficients within this many powers of two of each other, once scaled, give a stable pencil.
_TAME = 6
# A repair inverts P a few times at each point. The points times the size cubed may reach the first
# figure for the last digits' sake, and the second for backward errors above `_POOR`.
_POLISH_WORK, _RESCUE_WORK, _POOR = 1e10, 1e12, 1e-11
# Values nearer than this to the pencil's center, in its own unit, are never taken for infinite.
_NEAR = 4
# Relative errors at which a small problem is solved exactly, and at which a large one is warned about.
_ACCURATE, _DOUBTFUL = 1e-12, 1e-4
# Backward errors above which a value is not even a starting point, and is not returned.
_LOST, _FAILED = 1e-4, 1e-8


def solve(problem: Problem, vectors: bool) -> Solution:
    """The finite eigenvalues, in no order, with vectors of `problem.polynomial` if asked for."""
    trimmed, known = problem.polynomial.trimmed()
    polynomial, rows, columns = trimmed.balanced()
    solution = _solve_balanced(problem, polynomial, len(known), vectors)
    values = np.concatenate([solution.values, known])
    if not vectors:
        return solution._replace(values=values, right=None, left=None)

    right, left = np.ones((2, polynomial.order, len(values)), dtype=complex)
    redo = np.ones(len(values), dtype=bool)
    if solution.right is not None and solution.left is not None:
        found = slice(len(solution.values))
        right[:, found] = unit_columns(solution.right * columns[:, None])
        left[:, found] = unit_columns(solution.left * rows[:, None])
        redo[found] = False
        if polynomial is not trimmed:  # undoing the scaling can magnify the errors of small entries
            redo |= _to_repair(polynomial, problem.polynomial.quality(values, right, left))
    right[:, redo], left[:, redo] = inverses.null_vectors(problem.polynomial, values[redo])
    return solution._replace(values=values, right=right, left=left)


def _solve_balanced(problem: Problem, polynomial: Polynomial, known: int, vectors: bool) -> Solution:
    """The eigenvalues of `polynomial`, which is the problem's own without `known` of them."""
    determinant = problem.determinant
    if not polynomial.coeffs.any():
        raise singular_error()
    linear = polynomial.linearization() if polynomial.grade else None
    finite = _certain_count(problem, polynomial, linear, known)
    if linear is None or finite == 0:
        return Solution("qz", np.zeros(0, dtype=complex))
    counted = finite is not None
    pencil = _deflated(polynomial, linear, finite, min(problem.total - known, polynomial.order * polynomial.grade))
    check = vectors or not counted or len(linear.c1) <= _ALWAYS_CHECKED or _may_be_unstable(polynomial, linear)
    solution = _from_pencil(polynomial, linear, pencil, check)
    if not check and not np.isfinite(solution.values).all():
        solution = _from_pencil(polynomial, linear, pencil, vectors=True)
    if solution.right is None:
        return solution
    if not counted:
        solution = _without_strays(polynomial, linear, solution)
        if determinant.affordable:
            solution = _nearest(solution, linear.shift, determinant.degree - known)
    solution, quality = _repaired(polynomial, linear, solution)

    values, count = solution.values, len(solution.values)
    failed = np.count_nonzero(_worse_than(_FAILED, polynomial, values, quality))
    rough = failed or not (quality.errors <= _ACCURATE * np.abs(values)).all()
    if rough and count + known <= MAX_ROOTS and determinant.affordable:
        return _from_determinant(problem, linear.shift, count)
    if failed:
        raise ConvergenceError(
            f"{failed} of {count} eigenvalues have backward errors above {_FAILED:.0e} in double precision; "
            "rescale the problem, or use neigenvals()"
        )
    return solution._replace(doubt=_doubt(values, quality.errors, polynomial.basis.reach))


def _certain_count(problem: Problem, polynomial: Polynomial, linear: Linearization | None, known: int) -> int | None:
    """The number of finite eigenvalues, if that needs no decision on a numerical rank. P must be regular."""
    if problem.all_finite:
        return problem.total - known
    lead, magnitudes = polynomial.leading()
    if is_diagonal(magnitudes[0]):
        nonsingular = bool((np.abs(lead[0].diagonal()) * inverses.TRUSTED > EPS * magnitudes[0].diagonal()).all())
    else:
        nonsingular = inverses.is_nonsingular(lead, magnitudes)
    if nonsingular:
        return polynomial.order * polynomial.grade
    determinant = problem.determinant
    if determinant.affordable:
        if determinant.degree < 0:
            raise singular_error()
        if not determinant.rounded:
            return determinant.degree - known
    if linear is None or not inverses.is_regular(polynomial, linear.shift, abs(linear.stretch)):
        raise singular_error("it is within rounding errors of a singular matrix at every point tried")
    return None


def _deflated(polynomial: Polynomial, linear: Linearization, finite: int | None, most: int) -> pencils.Staircase:
    """The pencil with `finite` eigenvalues left, or if that is not known with at `most` so many."""
    size = len(linear.c1)
    pencil = pencils.staircase(linear.c1, linear.c0, None if finite is None else size - finite)
    if finite is None:
        # Singular values take a large eigenvalue for an infinite one; the determinant's growth does not.
        found = size - pencil.infinite
        finite = min(most, max(found, inverses.least_finite_count(polynomial, linear.shift, abs(linear.stretch))))
        if finite != found:
            return pencils.staircase(linear.c1, linear.c0, size - finite)
    return pencil


def _may_be_unstable(polynomial: Polynomial, linear: Linearization) -> bool:
    """Whether some coefficient dwarfs the outer ones. A scalar polynomial is cheap enough to check anyway."""
    terms = np.abs(polynomial.multipliers(np.array([linear.shift + linear.stretch * np.exp(1j)]))[0][:, 0])
    return polynomial.order == 1 or bool(terms.max() > 2**_TAME * min(terms[0], terms[-1]))


def _from_pencil(polynomial: Polynomial, linear: Linearization, pencil: pencils.Staircase, vectors: bool) -> Solution:
    n = polynomial.order
    method, values, right, left = pencils.finite_eigenvalues(pencil, vectors and n > 1)
    values = linear.shift + linear.stretch * values
    if not vectors:
        return Solution(method, values)
    if n == 1:
        return Solution(method, values, *np.ones((2, 1, len(values)), dtype=complex))
    blocks = right.reshape(len(right) // n, n, len(values)).transpose(1, 0, 2)
    largest = blocks[:, column_norms(blocks).argmax(axis=0), np.arange(len(values))]
    return Solution(method, values, unit_columns(largest), unit_columns(left[:n]))


def _nearest(solution: Solution, center: complex, count: int) -> Solution:
    """The `count` values nearest to `center`."""
    assert solution.right is not None and solution.left is not None
    kept = np.argsort(np.abs(solution.values - center), kind="stable")[:count]
    return Solution(solution.method, solution.values[kept], solution.right[:, kept], solution.left[:, kept])


def _without_strays(polynomial: Polynomial, linear: Linearization, solution: Solution) -> Solution:
    """Drop the outermost values while they are what rounding left of infinite ones.

    Then det P grows too slowly for their number, or P is singular to working precision all round them.
    """
    distances = np.sort(np.abs(solution.values - linear.shift))
    count, turns = len(distances), np.array([np.exp(1j), 2 * np.exp(2.5j), 16j])
    while count and _NEAR * abs(linear.stretch) < (radius := distances[count - 1]) < np.inf:
        inside = inverses.count_within(polynomial, linear.shift, 64 * radius)
        if inside is not None and inside < count:
            count = max(inside, int(np.searchsorted(distances, _NEAR * abs(linear.stretch))))
            break
        if (inverses.probe(polynomial, linear.shift + radius * turns).noise < inverses.TRUSTED).any():
            break
        count = int(np.searchsorted(distances, radius * (1 - 1e-12)))
    return _nearest(solution, linear.shift, count)


def _to_repair(polynomial: Polynomial, quality: Quality) -> Array:
    """The pairs with larger backward errors than a stable method leaves, as far as time allows."""
    stable = (8 + polynomial.order * polynomial.grade / 2) * EPS
    for tolerance, work in ((stable, _POLISH_WORK), (max(stable, _POOR), _RESCUE_WORK)):
        bad = ~(quality.defects <= tolerance)
        if int(bad.sum()) * polynomial.order**3 <= work:
            return bad
    return np.zeros_like(bad)


def _worse_than(level: float, polynomial: Polynomial, values: Array, quality: Quality) -> Array:
    """Where the backward and the forward error are both above `level`."""
    # A root of a single member of the basis has a backward error of 1, however accurate it is.
    accurate = (quality.errors <= level * (np.abs(values) + polynomial.basis.reach)) & np.isfinite(values)
    return ~((quality.defects <= level) | accurate)


def _repaired(polynomial: Polynomial, linear: Linearization, solution: Solution) -> tuple[Solution, Quality]:
    """Improve the pairs whose backward errors are too large."""
    values, right, left = solution.values, solution.right, solution.left
    assert right is not None and left is not None
    quality = polynomial.quality(values, right, left)
    bad = _to_repair(polynomial, quality)
    if not bad.any():
        return solution, quality
    # Often only the vectors are at fault.
    redo = bad & np.isfinite(values)
    right[:, redo], left[:, redo] = inverses.null_vectors(polynomial, values[redo])
    quality = polynomial.quality(values, right, left)
    bad &= _to_repair(polynomial, quality)
    if bad.any():
        lost = bad & _worse_than(_LOST, polynomial, values, quality)
        values = refined(polynomial, values, bad & ~lost, lost, linear.shift, abs(linear.stretch))
        right[:, bad], left[:, bad] = inverses.null_vectors(polynomial, values[bad])
        quality = polynomial.quality(values, right, left)
        if np.isrealobj(linear.c0) and np.isreal(linear.shift) and np.isreal(linear.stretch):
            scale = np.abs(values) + polynomial.basis.reach
            paired = symmetrized(values, np.minimum(quality.errors, 1e-10 * scale) + EPS * scale)
            # An ill-conditioned value may move by its error, but its vectors must still fit.
            if polynomial.quality(paired, right, left).defects.max() <= max(4 * quality.defects.max(), 8 * EPS):
                values = paired
    return solution._replace(values=values), quality


def _from_determinant(problem: Problem, center: complex, count: int) -> Solution:
    """The roots of the exact determinant, without the known ones and any that rounded input made finite."""
    if problem.determinant.degree < 0:
        raise singular_error()
    roots = problem.determinant.roots()
    for value in problem.polynomial.trimmed()[1]:
        roots = np.delete(roots, np.abs(roots - value).argmin())
    return Solution("determinant", roots[np.argsort(np.abs(roots - center), kind="stable")[:count]])


def _doubt(values: Array, errors: Array, reach: float) -> str:
    if not len(values):
        return ""
    scale = np.maximum(np.abs(values), max(float(np.median(np.abs(values))), reach))
    count = np.count_nonzero(~(errors <= _DOUBTFUL * scale))
    return (
        f"{count} of {len(values)} eigenvalues are ill-conditioned or multiple, and may have fewer than four "
        "correct digits; neigenvals() computes them to any accuracy"
        if count
        else ""
    )
