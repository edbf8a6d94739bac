"""Eigenvalues through a dense pencil: count, solve, check, repair.

Every pair is judged against the polynomial as it was given, whatever scaling it came from.
"""

from __future__ import annotations

import numpy as np

from ...errors import ConvergenceError
from ..arrays.inverses import null_vectors
from ..arrays.pairs import FAILED, ROUGH, judged
from ..arrays.polynomial import DensePolynomial
from ..determinant import MAX_ROOTS
from ..reading import Problem
from ..solution import Solution, singular_error
from .attempts import best_pairs
from .circles import Circles
from .counts import Count, basis_advice, deflated, known_counts
from .repair import repaired
from .staircase import is_clear_of

# The relative error at which a small problem is solved exactly.
_ACCURATE = 1e-12


def solve(problem: Problem, vectors: bool) -> Solution:
    """The finite eigenvalues, in no order, with vectors of `problem.polynomial` if asked for."""
    polynomial, known = problem.polynomial.trimmed()
    if not polynomial.coeffs.any():
        raise singular_error()
    infinite, zeros = known_counts(problem, polynomial, known)
    if not polynomial.grade or infinite.number + zeros.number == polynomial.order * polynomial.grade:
        solution, count = Solution("qz", np.zeros(0, dtype=complex)), zeros.number
    elif problem.in_range:
        solution, count = _solved(problem, polynomial, infinite, zeros)
    else:
        solution, count = _from_determinant(problem, 0, problem.total, 0)
    found, exact = len(solution.values), np.concatenate([np.zeros(count), known])
    values = np.concatenate([solution.values, exact])
    errors = np.concatenate([np.zeros(found) if solution.errors is None else solution.errors, np.zeros(len(exact))])
    right, left = solution.right, solution.left
    if not vectors:
        right = left = None
    elif right is None or left is None:
        right, left = null_vectors(problem.polynomial, values)
    else:
        right, left = map(np.hstack, zip((right, left), null_vectors(problem.polynomial, values[found:])))
    return solution._replace(values=values, right=right, left=left, errors=errors)


def _solved(problem: Problem, polynomial: DensePolynomial, infinite: Count, zeros: Count) -> tuple[Solution, int]:
    """The finite eigenvalues that are not known to be zero, and the number of those that are."""
    scaling = polynomial.balanced()
    linear = scaling.polynomial.linearization()
    outward, inward = (Circles(polynomial, c, abs(linear.stretch), sign) for c, sign in ((linear.shift, 1), (0, -1)))
    pencil, at_infinity, at_zero = deflation = deflated(linear, infinite, zeros, outward, inward)
    if pencil.done < len(pencil.c1):
        method, pairs = best_pairs(polynomial, scaling, linear, deflation)
    else:
        method, pairs = "qz", judged(polynomial, np.zeros(0, dtype=complex), *np.zeros((2, polynomial.order, 0)))
    shadowed, unsure = [], False
    if not infinite.certain:
        large, kept, unsure = outward.sifted(pairs, at_zero)
        # True values can cancel in the sum that the circles see.
        unsure |= len(large) > 1 and is_clear_of(pencil, None)
        shadowed += list(pairs.values[kept])
        pairs, at_infinity = pairs.without(large), at_infinity + len(large)
    unsure_of_zeros = False
    if not zeros.certain:
        small, kept, unsure_of_zeros = inward.sifted(pairs, at_zero)
        unsure_of_zeros |= len(small) > 1 and is_clear_of(pencil, -linear.shift / linear.stretch)
        shadowed += list(pairs.values[kept])
        pairs, at_zero = pairs.without(small), at_zero + len(small)
    pairs = repaired(polynomial, scaling, linear, pairs, at_zero, np.isin(pairs.values, shadowed))

    count, determinant = len(pairs.values), problem.determinant
    failed = np.count_nonzero(pairs.worse_than(FAILED))
    hidden = unsure or (
        at_infinity > infinite.number
        and outward.hide_more(*(np.pad(array, (0, at_zero)) for array in (pairs.values, pairs.errors)))
    )
    rough = failed or not (pairs.errors <= _ACCURATE * np.abs(pairs.values)).all()
    doubts = []
    if hidden:
        doubts += ["some finite eigenvalues cannot be told from infinite ones in double precision"]
    if unsure_of_zeros:
        doubts += ["some small eigenvalues cannot be told from zero in double precision"]
    doubt = "; ".join(doubts) + ("." + basis_advice(polynomial)) * hidden
    if (rough and count <= MAX_ROOTS and determinant.affordable) or (
        (doubt or pairs.inaccurate(ROUGH).any()) and determinant.within_reach
    ):
        solution, exact_zeros = _from_determinant(problem, linear.shift, count, at_zero)
        if solution.errors is None:
            return solution, exact_zeros
        if failed or (solution.errors <= ROUGH).all():
            return solution._replace(doubt=doubt), exact_zeros
    if failed:
        raise ConvergenceError(
            f"{failed} of {count} eigenvalues have backward errors above {FAILED:.0e} in double precision; "
            "rescale the problem, or use neigenvals()"
        )
    if hidden and not count:
        raise ConvergenceError(doubt)
    errors = pairs.errors / pairs.scales
    return Solution(method, pairs.values, pairs.right, pairs.left, errors=errors, doubt=doubt), at_zero


def _from_determinant(problem: Problem, center: complex, count: int, zeros: int) -> tuple[Solution, int]:
    """The roots of the exact determinant, without the known ones. Rounded input keeps the counts found in doubles."""
    determinant = problem.determinant
    if determinant.degree < 0:
        raise singular_error()
    roots = determinant.roots()
    for value in problem.polynomial.trimmed()[1]:
        roots = np.delete(roots, np.abs(roots - value).argmin())
    if not determinant.rounded:
        return Solution("determinant", roots), 0
    small, roots = np.split(roots[np.argsort(np.abs(roots), kind="stable")], [zeros])
    roots, large = np.split(roots[np.argsort(np.abs(roots - center), kind="stable")], [count])
    # The rounding that scattered those roots has moved the others too, by about what they change in det P there.
    factors = np.hstack(
        [1 - small / np.where(roots == 0, 1, roots)[:, None], 1 - (roots[:, None] - center) / (large - center)]
    )
    return Solution("determinant", roots, errors=np.abs(factors.prod(axis=1) - 1)), zeros
