"""The finite eigenvalues of a singular or rectangular polynomial, by projection to its normal rank.

For rank r and random W and Z with r columns, ``W.H P Z`` is regular. It has the eigenvalues of P, and one more
for each unit in P's minimal indices. Only the true ones have vectors that P itself annuls on both sides, and
only they are the same for another projection. A staircase reduction would decide one rank for each step of a
Kronecker block, with errors that grow from step to step; here a single rank is decided.

See Hochstenbach, Mehl and Plestenjak, Numerical methods for eigenvalues of singular polynomial eigenvalue problems,
arXiv:2406.16832.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment

from ..errors import ConvergenceError, SingularError
from .arrays.doubles import EPS, Array
from .arrays.inverses import null_vectors, trial_points
from .arrays.pairs import ROUGH, Pairs, judged
from .arrays.polynomial import DensePolynomial
from .dense import solve as dense
from .determinant import UNKNOWN
from .reading import Problem
from .solution import Solution

# Three sizes of relative errors in the data. The first is ignored, the second is tolerated, and up to the third
# a warning says that the rank is in doubt.
_NEGLIGIBLE, _TRUE, _NEARLY = 1e-12, 1e-10, 1e-7
# Singular values between the first two count as zero if the others are larger by this factor.
_GAP = 1e5
_MAX_PROJECTIONS = 4
# A larger problem in exact numbers is solved exactly only if doubles leave a doubt.
_MAX_EXACT_AT_ONCE = 20


class Candidates(NamedTuple):
    """The pairs of one projection that nearly fit P."""

    pairs: Pairs
    """Measured against P."""
    errors: Array
    """Relative ones, as the solution of the projected problem has them."""
    solution: Solution


def solve(problem: Problem) -> Solution:
    """The eigenvalues, with vectors, the normal rank and the sum of the minimal indices."""
    determinant, shape = problem.determinant, problem.polynomial.coeffs.shape[1:]
    if not problem.polynomial.coeffs.any():
        return Solution("projection", np.zeros(0, complex), np.zeros((shape[1], 0)), np.zeros((shape[0], 0)), rank=0)
    can_be_exact = not problem.in_range or (determinant.affordable and not determinant.rounded)
    if problem.in_range and not (can_be_exact and max(shape) <= _MAX_EXACT_AT_ONCE):
        try:
            solution = _solved(problem, exactly=False)
        except ConvergenceError:
            if not can_be_exact:
                raise
        else:
            assert solution.errors is not None
            if not can_be_exact or not (solution.doubt or solution.errors.max(initial=0) > ROUGH):
                return solution
    return _solved(problem, exactly=True)


def _solved(problem: Problem, exactly: bool) -> Solution:
    scaling = problem.polynomial.balanced()
    rank, doubt = (problem.determinant.rank, "") if exactly else _normal_rank(scaling.polynomial)
    if problem.polynomial.coeffs.shape[1:] == (rank, rank):
        solution = dense.solve(problem, vectors=True)
        return solution._replace(rank=rank, doubt=_joined(doubt, solution.doubt))
    if exactly:
        values, indices = problem.determinant.true_eigenvalues()
        projected, w, z = _projected(scaling.polynomial, rank, 0)
        right, left = null_vectors(projected, values)
        solution = Solution("determinant", values, z @ right, w @ left, minimal_indices=indices)
    else:
        solution = _confirmed(scaling.polynomial, rank)
    assert solution.right is not None and solution.left is not None
    right, left = scaling.undone(solution.right, solution.left)
    return solution._replace(right=right, left=left, rank=rank, doubt=_joined(doubt, solution.doubt))


def _joined(*doubts: str) -> str:
    return "; ".join(filter(None, doubts))


def _normal_rank(polynomial: DensePolynomial) -> tuple[int, str]:
    """The largest rank at some points, and a warning if the singular values leave a doubt."""
    shape = polynomial.coeffs.shape[1:]
    best = np.zeros(min(shape))
    for point in trial_points(polynomial):
        multipliers = polynomial.multipliers(np.array([point]))[0]
        size = polynomial.norms @ np.abs(multipliers[:, 0])
        best = np.fmax(best, linalg.svdvals(polynomial.combined(multipliers)[0][0]) / size)
        if best[-1] > _NEARLY:
            break
    clear, most = (int(np.count_nonzero(best > level)) for level in (_TRUE, max(_NEGLIGIBLE, 8 * max(shape) * EPS)))
    rank = clear if 0 < clear < most and best[clear - 1] > _GAP * best[clear] else most
    if rank < most:
        return rank, f"the rank was taken for {rank}, which needs relative errors of {best[rank]:.0e} in the data"
    if best[rank - 1] <= _NEARLY:
        return rank, (
            f"the rank was taken for {rank}, but a relative change of about {best[rank - 1]:.0e} would lower it, "
            "and change the eigenvalues altogether"
        )
    return rank, ""


def _projected(polynomial: DensePolynomial, rank: int, seed: int) -> tuple[DensePolynomial, Array, Array]:
    """``W.T P Z``, W and Z. Real ones keep conjugate pairs exact, and a side of full rank is left as it is."""
    rng = np.random.default_rng([seed, 0x5EED])
    shape = polynomial.coeffs.shape[1:]
    w, z = (np.eye(n) if n == rank else np.linalg.qr(rng.normal(size=(n, rank)))[0] for n in shape)
    return DensePolynomial(w.T @ polynomial.coeffs @ z, polynomial.basis, polynomial.exponents), w, z


def _candidates(polynomial: DensePolynomial, rank: int, seed: int) -> Candidates:
    projected, w, z = _projected(polynomial, rank, seed)
    solution = dense.solve(Problem(projected, rank * polynomial.grade, False, UNKNOWN), vectors=True)
    assert solution.right is not None and solution.left is not None and solution.errors is not None
    pairs = judged(polynomial, solution.values, z @ solution.right, w @ solution.left)
    kept = (pairs.defects <= _NEARLY) | ~pairs.inaccurate(_TRUE)
    return Candidates(pairs.taken(kept), solution.errors[kept], solution)


def _confirmed(polynomial: DensePolynomial, rank: int) -> Solution:
    """The values on which two projections agree; more are tried while those leave a doubt."""
    found: list[Candidates] = []
    solutions: list[Solution] = []
    for seed in range(_MAX_PROJECTIONS):
        try:
            new = _candidates(polynomial, rank, seed)
        except (ConvergenceError, SingularError):
            continue
        solutions += [_common(polynomial, old, new) for old in found]
        found.append(new)
        if any(not solution.doubt for solution in solutions):
            break
    if not solutions:
        raise ConvergenceError(f"the polynomial is too near to one of rank below {rank} to be solved in doubles")
    return min(solutions, key=lambda solution: (bool(solution.doubt), -len(solution.values)))


def _common(polynomial: DensePolynomial, first: Candidates, second: Candidates) -> Solution:
    a, b = first.pairs, second.pairs
    gaps, (center, radius) = np.abs(a.values[:, None] - b.values), polynomial.circle()
    # Far out, or beside a multiple value, P is nearly singular anywhere, and an estimate of the error allows anything.
    allowed = np.fmin(30 * (a.errors[:, None] + b.errors), 0.2 * (np.abs(a.values - center) + radius)[:, None])
    i, j = linear_sum_assignment(np.where(gaps <= allowed, gaps / (allowed + 1e-300), 1e6))
    i, j = (side[gaps[i, j] <= allowed[i, j]] for side in (i, j))
    true = np.minimum(a.defects[i], b.defects[j]) <= _TRUE
    true |= ~(a.inaccurate(_TRUE)[i] & b.inaccurate(_TRUE)[j])
    lonely = sum(np.count_nonzero(np.delete(p.defects, k) <= 10 * polynomial.stable) for p, k in ((a, i), (b, j)))
    doubt = first.solution.doubt or second.solution.doubt
    if not true.all():
        doubt = (
            f"points at which the rank nearly drops were left out, such as {a.values[i[~true][0]]:.6g}; "
            f"they are eigenvalues if the data has relative errors of {_NEARLY:.0e}"
        )
    elif lonely:
        doubt = "some eigenvalues cannot be told from spurious ones in double precision, and were left out"
    i, j = i[true], j[true]
    spread = np.where(gaps[i, j] == 0, 0, gaps[i, j] / a.scales[i])
    pairs, errors = a.taken(i), first.errors[i]
    if a.backward_errors[i].max(initial=0) > b.backward_errors[j].max(initial=0):
        pairs, errors = b.taken(j), second.errors[j]
    return Solution(
        "projection",
        pairs.values,
        pairs.right,
        pairs.left,
        errors=np.maximum(errors, spread),
        doubt=doubt,
        minimal_indices=max(len(first.solution.values), len(second.solution.values)) - len(i),
    )
