"""The eigenvalues nearest to a point: factor, iterate, check, and move the shift if it spoils them."""

from __future__ import annotations

from contextlib import suppress

import numpy as np
from scipy import linalg
from scipy.optimize import linear_sum_assignment
from scipy.sparse.linalg import ArpackError

from ...errors import ConvergenceError
from ...limits import MAX_KRYLOV_ENTRIES, check_limit
from ..arrays.bases import weighted
from ..arrays.doubles import EPS, Array, column_norms, narrowed, unit_columns
from ..arrays.inverses import DISTINCT, trial_points
from ..arrays.pairs import DOUBTFUL, FAILED, ROUGH, SLACK, Pairs, images, judged
from ..solution import Solution, nearest_places, singular_error
from .arnoldi import basis_size, dominant, ritz_pairs
from .operator import ShiftInvert
from .polynomial import LargePolynomial, LUFactors

_MAX_ATTEMPTS = 7
# A shift that must be moved goes this fraction of the distance to the farthest eigenvalue that is wanted.
_ASIDE = 0.03
# A shift at a zero eigenvalue is moved by this fraction of the typical modulus of an eigenvalue.
_OFF_ZERO = 1e-9
# The norm of the operator at which rounding leaves nothing of its eigenvalues.
_MAX_NORM = 1e20
# The cancellation in a solve at which P is checked for being singular everywhere.
_SUSPECT = 1e11
# The search for a value that is clearly not zero ends at this count.
_MAX_ZEROS = 64
# The tolerance for left vectors that only have to tell how sensitive the values are.
_ROUGH_LEFT = 1e-4


def solve(polynomial: LargePolynomial, count: int, near: complex, vectors: bool) -> Solution:
    """At least the `count` eigenvalues nearest to `near`, unless fewer are finite."""
    if not polynomial.norms.any():
        raise singular_error()
    try:
        operator, pairs = _searched(polynomial, count, near)
        failed = pairs.worse_than(FAILED)
        if not polynomial.is_symmetric and len(pairs.values):
            pairs = _with_left_vectors(operator, pairs, vectors)
    except ArpackError:
        raise _crowded_error(polynomial, count, near) from None
    _polish(polynomial, pairs)
    pairs, zeros = _with_exact_zeros(polynomial, pairs)
    if (failed & ~zeros)[nearest_places(pairs.values, count, near)].any():
        raise ConvergenceError(
            f"the eigenvalues near {near:.6g} have backward errors above {FAILED:.0e} in double precision; "
            "rescale the problem, or move `near`"
        )
    errors = np.where(zeros, 0, pairs.errors / pairs.scales)
    return Solution("arnoldi", pairs.values, pairs.right, pairs.left, errors=errors, pairs=pairs)


def _searched(polynomial: LargePolynomial, count: int, near: complex) -> tuple[ShiftInvert, Pairs]:
    """The best attempt. A shift at an eigenvalue spoils the others, and so do blocks on the wrong scale."""
    operator = _operator_at(polynomial, near)
    if not operator.factors.cancellation() < _SUSPECT:
        _require_regular(polynomial)
    if operator.nearest_distance() == np.inf:  # it is nilpotent, and all eigenvalues are infinite
        return operator, judged(polynomial, np.zeros(0, dtype=complex), *np.zeros((2, polynomial.order, 0)))
    best: tuple[float, ShiftInvert, Pairs] | None = None
    spread = 0.0
    for _ in range(_MAX_ATTEMPTS):
        pairs = _around(operator, count, near)
        off_zero = _OFF_ZERO * polynomial.circle()[1]
        if count > 1 and abs(operator.factors.point) < off_zero / 2 and _are_all_zero(polynomial, pairs):
            # Beside a huge eigenvalue of the operator, its rounding errors would pass for more zeros.
            operator = _operator_at(polynomial, off_zero)
            pairs = _around(operator, count, near)
        if _are_all_zero(polynomial, pairs):
            return operator, pairs
        if _may_be_zero(pairs).all() and count < (most := min(_MAX_ZEROS, operator.size // 8)):
            count, best = min(2 * count + 2, most), None
            pairs = _around(operator, count, near)
        fault = pairs.excess(polynomial.stable, SLACK).max(initial=0)
        if best is None or fault < best[0]:
            best = fault, operator, pairs
        before, spread = spread, np.abs(pairs.values - near).max(initial=0)
        if fault <= 1 and not (_may_be_zero(pairs).all() and count < _MAX_ZEROS):
            break
        if fault > 1 and before / 2 < spread < 2 * before:
            break
        if fault > 1:
            points = near + _ASIDE * spread * np.array([1, -1, 2, -2])
            point = points[np.abs(points[:, None] - pairs.values).min(axis=1).argmax()]
            operator = _operator_at(polynomial, point, spread)
    assert best is not None
    return best[1:]


def _operator_at(polynomial: LargePolynomial, point: complex, radius: float = 0.0) -> ShiftInvert:
    """The shift is `point`, or beside it if that is an eigenvalue. The blocks suit at least the nearest one."""
    center, usual = polynomial.circle()
    unit = abs(point - center) or usual
    for step in (0, 1e-6, 1e-4, 1e-2):
        with suppress(np.linalg.LinAlgError):
            factors = LUFactors(polynomial, point + step * unit)
            least = max(radius, abs(factors.point - center))
            operator = ShiftInvert(factors, least or usual)
            if not radius and 4 * least < (distance := operator.nearest_distance()) < np.inf:
                operator = ShiftInvert(factors, distance)
            if operator.norm() < _MAX_NORM:
                return operator
    _require_regular(polynomial)
    raise ConvergenceError(
        f"the polynomial is singular to working precision all round {point:.6g}, so doubles cannot tell where its "
        "eigenvalues are; if it is far from symmetric, a diagonal similarity may help"
    )


def _around(operator: ShiftInvert, count: int, near: complex) -> Pairs:
    """The finite values nearest to `near`, wherever the shift is. Conjugates stand in for the left vectors."""
    polynomial, point = operator.factors.polynomial, operator.factors.point
    wanted = count if point == near else count + 2
    while True:
        entries = basis_size(wanted) * operator.size
        check_limit(entries, MAX_KRYLOV_ENTRIES, f"the number of entries in a Krylov basis for {wanted} eigenvalues")
        thetas, stacks = dominant(operator, wanted)
        values = operator.values(thetas)
        places = nearest_places(values, count, near)
        # No value is missing from the disc round the shift, which must cover the one round `near`.
        covered = np.sort(np.abs(values - point))[wanted - 1] - abs(point - near) * (1 - 1e-9)
        if point == near or not np.abs(values[places] - near).max() > covered:
            break
        if (wanted := 2 * wanted) > min(operator.size // 2, 16 * count + 128):
            raise ArpackError(1)
    places = places[np.isfinite(values[places])]
    right = operator.vectors(stacks[:, places])
    pairs = judged(polynomial, values[places], right, right.conj(), both=False)
    infinite = _may_be_infinite(polynomial, pairs)
    return pairs.taken(~infinite) if infinite.any() else pairs


def _may_be_zero(pairs: Pairs) -> Array:
    return ~(8 * pairs.errors < np.abs(pairs.values))


def _are_all_zero(polynomial: LargePolynomial, pairs: Pairs) -> bool:
    """Whether the values are far smaller than what rounding leaves of a Jordan chain, or of a low mode."""
    return bool((_may_be_zero(pairs) & (np.abs(pairs.values) <= 1e3 * EPS * polynomial.circle()[1])).all())


def _may_be_infinite(polynomial: LargePolynomial, pairs: Pairs) -> Array:
    center, radius = polynomial.circle()
    suspects = _may_be_zero(pairs) & (np.abs(pairs.values - center) > 10 * radius)
    if suspects.any():
        leading = weighted(polynomial.basis.leading(), polynomial.exponents)[0]
        (image,) = images(polynomial.coeffs, pairs.right, leading)
        suspects &= column_norms(image) <= DOUBTFUL * (polynomial.norms @ np.abs(leading))
    return suspects


def _with_left_vectors(right_operator: ShiftInvert, pairs: Pairs, accurate: bool) -> Pairs:
    """From the transposed problem, with the same factors. Without them a value that has no digit would look good."""
    factors, count = right_operator.factors, len(pairs.values)
    operator = ShiftInvert(factors, right_operator.radius, transposed=True)
    distances = np.abs(pairs.values - factors.point)

    def matched(thetas: Array, stacks: Array) -> tuple[Array, float]:
        gaps = np.nan_to_num(np.abs(pairs.values[:, None] - operator.values(thetas)) / distances[:, None], posinf=1e100)
        chosen = linear_sum_assignment(np.minimum(gaps, 1e100))
        return operator.vectors(stacks[:, chosen[1]]).conj(), gaps[chosen].max()

    if not accurate:
        with suppress(ArpackError):
            start = operator.stacked(pairs.right.sum(axis=1).conj())
            left, gap = matched(*ritz_pairs(operator, count, _ROUGH_LEFT, start))
            rough = judged(factors.polynomial, pairs.values, pairs.right, left, both=False)
            # The two runs have then found the same values, which they would not if those were made of rounding errors.
            if gap < _ROUGH_LEFT / 100 and not rough.inaccurate(DOUBTFUL / 100).any():
                return rough
    extra = 0 if factors.is_real else 1  # for a tie in distance
    left, gap = matched(*dominant(operator, count + extra))
    if gap > DOUBTFUL:
        left, _ = matched(*dominant(operator, min(2 * count + 4, operator.size // 2)))
    return judged(factors.polynomial, pairs.values, pairs.right, left)


def _polish(polynomial: LargePolynomial, pairs: Pairs) -> None:
    """Rayleigh quotient iteration, for the rare value that a far from normal operator has left needlessly rough."""
    rough = (pairs.excess(np.inf, SLACK) > 1) & pairs.inaccurate(ROUGH) & ~pairs.inaccurate(10 * DOUBTFUL)
    for j in np.flatnonzero(rough)[:, None]:
        for _ in range(2):
            old = pairs.taken(j)
            multipliers, slopes, _ = polynomial.multipliers(old.values)
            (change,) = images(polynomial.coeffs, old.right, slopes)
            (left_change,) = images((c.T for c in polynomial.coeffs), old.left.conj(), slopes)
            try:
                factors = LUFactors(polynomial, old.values[0] if old.values[0].imag else old.values[0].real)
            except np.linalg.LinAlgError:
                break
            right = unit_columns((factors.columns * factors.solve(factors.rows * change[:, 0]))[:, None])
            left = unit_columns((factors.rows * factors.solve(factors.columns * left_change[:, 0], True))[:, None])
            residual, change = (np.sum(left * image) for image in images(polynomial.coeffs, right, multipliers, slopes))
            new = judged(polynomial, old.values - residual / change, right, left.conj())
            # A step beyond the estimated error would be on its way to another value.
            if not (new.errors[0] < old.errors[0] and abs(residual / change) <= 2 * old.errors[0]):
                break
            pairs.put(j, new)


def _with_exact_zeros(polynomial: LargePolynomial, pairs: Pairs) -> tuple[Pairs, Array]:
    """Values that rounding cannot tell from zero become zero, unless they may be the low modes of too fine a mesh."""
    zeros, moduli = _may_be_zero(pairs), np.abs(pairs.values)
    if not zeros.any():
        return pairs, zeros
    apart = _are_all_zero(polynomial, pairs)
    if not zeros.all():
        following = np.where(zeros, np.inf, moduli).argmin()
        apart = moduli[following] > 30 * moduli[zeros].max() and not pairs.inaccurate(100 * DOUBTFUL)[following]
    if apart:
        right = _null_vectors(polynomial, pairs.right[:, zeros], transposed=False)
        left = _null_vectors(polynomial, pairs.left[:, zeros].conj(), transposed=True).conj()
        exact = judged(polynomial, np.zeros(right.shape[1], dtype=complex), right, left)
        if (exact.backward_errors <= polynomial.stable).all():
            pairs.put(zeros, exact)
            return pairs, zeros
    return pairs, np.zeros_like(zeros)


def _null_vectors(polynomial: LargePolynomial, vectors: Array, transposed: bool) -> Array:
    """As many null vectors of P(0) in the span of `vectors`, independent as far as there are any."""
    basis, multipliers = linalg.orth(vectors, 1e-10), narrowed(polynomial.multipliers(np.zeros(1))[0])
    (image,) = images((c.T if transposed else c for c in polynomial.coeffs), basis, multipliers)
    _, singular_values, vh = linalg.svd(image, full_matrices=False)
    nullity = max(1, int(np.count_nonzero(singular_values <= 100 * EPS * (polynomial.norms @ np.abs(multipliers)))))
    return unit_columns(basis @ vh[-1 - np.arange(vectors.shape[1]) % nullity].conj().T)


def _require_regular(polynomial: LargePolynomial) -> None:
    for point in trial_points(polynomial)[:5]:
        with suppress(np.linalg.LinAlgError):
            if LUFactors(polynomial, point).noise() < DISTINCT:
                return
    raise singular_error("it is within rounding errors of a singular matrix at every point tried")


def _crowded_error(polynomial: LargePolynomial, count: int, near: complex) -> ConvergenceError:
    advice = "move `near` closer to them"
    operator = _operator_at(polynomial, near)
    for tolerance in (3e-3, 3e-2):
        with suppress(ArpackError):
            advice += f", such as to {operator.values(ritz_pairs(operator, 1, tolerance, restarts=15)[0])[0]:.6g}"
            break
    return ConvergenceError(
        f"the {count} eigenvalues nearest to {near:.6g} were not found: too many others are about as near; {advice}"
    )
