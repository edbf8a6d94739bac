"""What the inverse of P at a point tells: whether P is singular there, and where its eigenvalues lie.

Singularity is judged entry by entry, so no scaling of rows or columns can feign or hide it.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .doubles import EPS, Array, unit_columns
from .polynomial import Polynomial

TRUSTED = 1e-3
"""Below this `Probe.noise` a matrix is nonsingular, even if its entries are some rounding errors off."""

# Added to every entry, so that a pattern of zeros cannot stop the elimination.
_FLOOR = 1e-100
_BLOCK = 2**20
_POWER_STEPS = 12


class Probe(NamedTuple):
    noise: Array
    """The relative change that rounding can make in the inverse; about 1 or more if P is singular."""
    pull: Array
    """The logarithmic derivative of det P: the sum of ``1 / (z - value)`` over the finite eigenvalues."""


def _random(shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    return np.exp(2j * np.pi * rng.random(shape))


def _inverses(matrices: Array, magnitudes: Array) -> tuple[Array, Array]:
    """Inverses of the matrices as rounding might have left them, and the noise in each."""
    rows = magnitudes.max(axis=2, keepdims=True)
    rows = np.where(rows > 0, np.maximum(rows, 1e-280), 1)
    columns = (magnitudes / rows).max(axis=1, keepdims=True)
    columns = np.where(columns > 0, np.maximum(columns, 1e-280), 1)
    matrices, rounding = matrices / rows / columns, EPS * (magnitudes / rows / columns) + _FLOOR
    rng, size = np.random.default_rng(0), 0.5
    while True:
        try:
            inverses = np.linalg.inv(matrices + size * rounding * _random(matrices.shape[1:], rng))
            break
        except np.linalg.LinAlgError:  # a pivot came out as exactly zero
            size *= 1.5
    # The spectral radius of this bounds the error of the inverse; any positive vector gives a bound on that.
    errors = np.abs(np.eye(matrices.shape[1]) - inverses @ matrices)
    sizes, vector, noise = np.abs(inverses), np.ones(rows.shape), np.full(len(rows), np.inf)
    for _ in range(_POWER_STEPS):
        image = errors @ vector + sizes @ (rounding @ vector)
        noise = np.fmin(noise, (image / vector).max(axis=(1, 2)))
        vector = image / image.max(axis=1, keepdims=True) + 1e-200
    return inverses / columns.transpose(0, 2, 1) / rows.transpose(0, 2, 1), noise


def _blocks(polynomial: Polynomial, count: int) -> Iterator[slice]:
    step = max(1, _BLOCK // (polynomial.order**2 + polynomial.grade))
    return (slice(i, i + step) for i in range(0, count, step))


def is_nonsingular(matrices: Array, magnitudes: Array) -> bool:
    """Whether each of `matrices` is clearly nonsingular, given the `magnitudes` that were summed in it."""
    return bool((_inverses(matrices, magnitudes)[1] < TRUSTED).all())


def probe(polynomial: Polynomial, z: Array) -> Probe:
    noise, pull = np.zeros(len(z)), np.zeros(len(z), dtype=complex)
    for block in _blocks(polynomial, len(z)):
        multipliers, slopes, _ = polynomial.multipliers(z[block])
        inverses, noise[block] = _inverses(*polynomial.combined(multipliers))
        pull[block] = np.einsum("mij,mji->m", inverses, np.tensordot(slopes.T, polynomial.coeffs, 1))
    return Probe(noise, pull)


def is_regular(polynomial: Polynomial, center: complex, radius: float) -> bool:
    """Whether P is clearly nonsingular at some point, near the circle given or far from it."""
    points = (center + radius * 2.0**e * np.exp(1j + e * 1j) for e in (0, -3, 3, -10, 10, -30, 30, -100, 100))
    return any(probe(polynomial, np.array([z])).noise[0] < TRUSTED for z in points)


def count_within(polynomial: Polynomial, center: complex, radius: float) -> int | None:
    """The number of eigenvalues in a circle, if they and the others are far enough from it to tell."""
    offsets = radius * np.exp([1j, 2.5j])
    noise, pull = probe(polynomial, center + offsets)
    turns = offsets * pull
    clear = (noise < TRUSTED).all() and np.abs(turns - np.rint(turns[0].real)).max() < 0.1
    return round(turns[0].real) if clear else None


def least_finite_count(polynomial: Polynomial, center: complex, radius: float) -> int:
    """The most eigenvalues that any of a series of ever wider circles clearly holds."""
    exponents = (2, 5, 8, 12, 16, 22, 28, 36, 48, 64, 100, 200)
    return max(count_within(polynomial, center, radius * 2.0**e) or 0 for e in exponents)


def null_vectors(polynomial: Polynomial, values: Array) -> tuple[Array, Array]:
    """Right and left unit vectors for eigenvalues. Equal values get independent ones as far as there are any."""
    n, rng = polynomial.order, np.random.default_rng(0)
    right, left = np.ones((2, n, len(values)), dtype=complex)
    if n == 1:
        return right, left
    for block in _blocks(polynomial, len(values)):
        inverses = _inverses(*polynomial.combined(polynomial.multipliers(values[block])[0]))[0]
        inverses /= np.abs(inverses).max(axis=(1, 2), keepdims=True)
        y = np.einsum("mji,j->mi", inverses.conj(), _random((n,), rng))
        x = np.einsum("mij,mj->mi", inverses, y)
        right[:, block], left[:, block] = x.T, np.einsum("mji,mj->im", inverses.conj(), x)
    distinct, counts = np.unique(values, return_counts=True)
    for value in distinct[(counts > 1) & np.isfinite(distinct)]:
        places = np.flatnonzero(values == value)
        (matrix,), (magnitude,) = polynomial.combined(polynomial.multipliers(np.array([value]))[0])
        u, singular_values, vh = np.linalg.svd(matrix)
        nullity = np.count_nonzero(singular_values <= 4 * EPS * np.linalg.norm(magnitude))
        if nullity > 1:
            chosen = n - min(nullity, len(places)) + np.arange(len(places)) % nullity
            right[:, places], left[:, places] = vh[chosen].conj().T, u[:, chosen]
    return unit_columns(right), unit_columns(left)
