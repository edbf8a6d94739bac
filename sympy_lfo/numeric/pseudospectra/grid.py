"""`pseudospectrum`: the window, the weights and the grid of smallest singular values."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from sympy import Interval

from ...errors import DimensionError, InputError
from ...inputs import as_index, as_list, as_scalar, brief, is_matrix_like
from ...kinds import IndexLike, IntervalLike, ScalarsLike
from ...limits import MAX_GRID_SIDE, MAX_GRID_WORK, check_limit
from ...linearization.graph import Node
from ..arrays.bases import ZERO_EXPONENT, weighted
from ..arrays.doubles import EPS, Array, exponent_of, times_power_of_two, to_double
from ..arrays.polynomial import DensePolynomial
from ..eigenvalues import eigensystem
from ..progress import progress_bar
from ..reading import pencil_problem, polynomial_problem, require_dense, require_square_numbers
from ..results import Pseudospectrum
from ..sources import Source, order_and_grade
from . import precise
from .lanczos import Resolvent

# Below these a decomposition at each point is no slower than a Schur form and the Lanczos iteration.
_MIN_LANCZOS_ORDER, _MIN_LANCZOS_POINTS = 32, 50
# Array elements worked on at a time.
_BLOCK = 2**17
_MARGIN = 0.25
# A value that is not this far above the rounding errors has too few digits, and is computed again if it can be.
_RESOLVED = 1e4
_BELOW_DOUBLES = 1100

Route = Callable[[Array, Array], Array]
"""Takes points and the exponents e of `DensePolynomial.multipliers` to ``sigma_min(P(z)) / 2**e``."""


def pseudospectrum(
    source: Source,
    re: IntervalLike | None,
    im: IntervalLike | None,
    points: IndexLike | Sequence[IndexLike],
    weights: ScalarsLike | None,
) -> Pseudospectrum:
    require_square_numbers(source, "pseudospectrum")
    counts, ranges = _counts(points), [_range(re, "re"), _range(im, "im")]
    order, grade = (source.size, 1) if isinstance(source, Node) else order_and_grade(source)
    if not order:
        raise DimensionError("a 0 x 0 polynomial has no pseudospectrum")
    require_dense(source)
    work = counts[0] * counts[1] * order**2 * (grade + 1)
    check_limit(work, MAX_GRID_WORK, "the number of grid points times the entries of all coefficients")
    given = _weights(weights, source)

    # That they are ill-conditioned needs no warning here: it is what the picture shows.
    eigenvalues = eigensystem(source, warn=False).values
    with np.errstate(all="ignore"):
        polynomial = (pencil_problem(source) if isinstance(source, Node) else polynomial_problem(source)).polynomial
        x, y = (np.linspace(*ends, count) for ends, count in zip(_window(eigenvalues, ranges), counts))
        values, at_floor = _resolved(source, polynomial, (x + 1j * y[:, None]).ravel(), given)
    return Pseudospectrum(x, y, values.reshape(len(y), len(x)), eigenvalues, at_floor.reshape(len(y), len(x)))


def _resolved(source: Source, polynomial: DensePolynomial, z: Array, weights: Array | None) -> tuple[Array, Array]:
    """The values, and which of them are only the floor that rounding errors set."""
    values, floors, log_weights = _levels(polynomial, z, weights)
    # Where all that may move vanishes, nothing is being resolved.
    rough = (values < _RESOLVED * floors) & np.isfinite(log_weights)
    if rough.any() and precise.is_affordable(source, int(rough.sum())):
        logs = precise.log_singular_values(source, z[rough], log_weights[rough] - _BELOW_DOUBLES)
        values[rough] = np.exp2(logs - log_weights[rough])
        return values, np.zeros(len(z), dtype=bool)
    at_floor = rough & (values < floors)
    return np.where(at_floor, floors, values), at_floor


def real_number(value: object, what: str) -> float:
    number = as_scalar(value, what)
    if not number.is_number or not number.is_finite or (double := to_double(number)).imag:
        raise InputError(f"{what} must be a finite real number, got {brief(value)}")
    # A double needs no reading as a decimal, which would drop its last digits.
    return value if isinstance(value, float) else double.real


def _counts(points: IndexLike | Sequence[IndexLike]) -> list[int]:
    given = as_list(points, "points") if is_matrix_like(points) else [points, points]
    if len(given) != 2:
        raise InputError(f"points must be an integer or a pair of them, got {brief(points)}")
    counts = [as_index(count, "the number of points", minimum=2) for count in given]
    check_limit(max(counts), MAX_GRID_SIDE, "the number of points along an axis")
    return counts


def _range(given: IntervalLike | None, name: str) -> tuple[float, float] | None:
    if given is None:
        return None
    ends = given.args[:2] if isinstance(given, Interval) else given
    if not is_matrix_like(ends) or len(pair := as_list(ends, name)) != 2:
        raise InputError(f"{name} must be a pair (low, high), got {brief(given)}")
    low, high = (real_number(end, f"each end of {name}") for end in pair)
    if not 0 < high - low < np.inf:
        raise InputError(f"{name} must run from a lower to a higher number, got {brief(given)}")
    return low, high


def _weights(weights: ScalarsLike | None, source: Source) -> Array | None:
    if weights is None:
        return np.array([1.0, 0.0]) if isinstance(source, Node) else None
    values = np.array([real_number(w, "each weight") for w in as_list(weights, "the weights")])
    count, which = (
        (2, "C0 and C1") if isinstance(source, Node) else (order_and_grade(source)[1] + 1, "the coefficients")
    )
    if len(values) != count:
        raise InputError(f"{which} need {count} weights, got {len(values)}")
    if values.min() < 0 or not values.any():
        raise InputError(f"the weights must not be negative or all zero, got {brief(weights)}")
    return values


def _window(eigenvalues: Array, ranges: list[tuple[float, float] | None]) -> list[tuple[float, float]]:
    """The given ranges, and for the others the eigenvalues' own with a margin."""
    values = eigenvalues if len(eigenvalues) else np.zeros(1)
    parts = [values.real, values.imag]
    for given, part in zip(ranges, parts):
        if given and (inside := (given[0] <= part) & (part <= given[1])).any():
            parts = [p[inside] for p in parts]
            break
    extent = max(given[1] - given[0] if given else np.ptp(part) for given, part in zip(ranges, parts))
    modulus = np.abs(values).max()
    if extent <= 1e-7 * modulus and not any(ranges):  # one value, perhaps multiple and split by rounding
        extent = 2 * modulus or 4.0
    margins = [max(_MARGIN * extent, (0.75 * extent - np.ptp(part)) / 2) for part in parts]
    return [given or (part.min() - m, part.max() + m) for given, part, m in zip(ranges, parts, margins)]


def _levels(polynomial: DensePolynomial, z: Array, weights: Array | None) -> tuple[Array, Array, Array]:
    """The values in doubles, the size of their errors, and the binary logarithm of their denominators."""
    if weights is None:
        sizes, exponents = polynomial.norms, polynomial.exponents
    else:
        sizes, exponents = np.frexp(weights)[0], np.where(weights > 0, exponent_of(weights), ZERO_EXPONENT)
    try:
        fast = _lanczos_route(polynomial, z)
    except np.linalg.LinAlgError:  # no Schur form was found, and a decomposition at each point needs none
        fast = None
    n, grade = polynomial.order, polynomial.grade
    step = max(_BLOCK // (n * grade if fast else n * n + grade), 256 if fast or n == 1 else 1)
    rounding = (8 + np.sqrt(n * grade)) * EPS
    levels, floors, log_weights = np.zeros((3, len(z)))
    with progress_bar(len(z), "point") as bar:
        for start in range(0, len(z), step):
            block = z[start : start + step]
            members = polynomial.basis.members(block)
            multipliers, _, above = weighted(members, polynomial.exponents)
            smallest = fast(block, above) if fast else np.full(len(block), np.nan)
            missing = np.isnan(smallest)
            smallest[missing] = _singular_values(polynomial, multipliers[:, missing])
            terms, _, below = weighted(members, exponents)
            weight, noise = sizes @ np.abs(terms), rounding * (polynomial.norms @ np.abs(multipliers))
            places = slice(start, start + step)
            levels[places] = np.where(smallest == 0, 0, times_power_of_two(smallest / weight, above - below))
            floors[places] = times_power_of_two(noise / weight, above - below)
            log_weights[places] = np.log2(weight) + below
            bar.update(len(block))
    return levels, floors, log_weights


def _singular_values(polynomial: DensePolynomial, multipliers: Array) -> Array:
    """The smallest one of each combination of the coefficients."""
    if polynomial.order == 1:
        return np.abs(polynomial.coeffs[:, 0, 0] @ multipliers)
    parts = np.array_split(multipliers.T, 1 + multipliers.shape[1] * polynomial.order**2 // _BLOCK)
    return np.concatenate(
        [np.linalg.svd(np.tensordot(p, polynomial.coeffs, 1), compute_uv=False)[:, -1] for p in parts]
    )


def _lanczos_route(polynomial: DensePolynomial, z: Array) -> Route | None:
    """The way through a Schur form of the polynomial's pencil, if it is faster and as accurate."""
    n, grade = polynomial.order, polynomial.grade
    if not grade or n < _MIN_LANCZOS_ORDER * grade or len(z) < _MIN_LANCZOS_POINTS * grade**3:
        return None
    linear = polynomial.linearization()
    c1, c0, unit = linear.c1, linear.c0, linear.c1[0, 0]
    if len(c1) == n:  # the pencil is the polynomial itself
        unit = unit if abs(unit) > 1e-3 else 1.0  # dividing by it shows a multiple of the identity as that
        resolvent, factor = Resolvent(c1 / unit, c0 / unit), abs(unit)
    else:
        resolvent, factor = Resolvent(c1, c0, np.kron(linear.output, np.eye(n)), np.eye(len(c1), n)), 1.0

    def route(points: Array, exponents: Array) -> Array:
        found = factor * resolvent.reciprocal_norms((points - linear.shift) / linear.stretch)
        return times_power_of_two(found, -linear.exponent - exponents)

    if len(c1) == n:
        return route
    # A linearization can be far worse conditioned than its polynomial, so it has to pass a trial.
    ranked = z[np.argsort(np.abs(z - linear.shift))]
    trial = ranked[np.linspace(0, len(z) - 1, 9).astype(int)]
    multipliers, _, exponents = polynomial.multipliers(trial)
    expected = _singular_values(polynomial, multipliers)
    return route if (np.abs(route(trial, exponents) - expected) <= 1e-4 * expected + 10 * n * EPS).all() else None
