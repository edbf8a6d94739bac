"""What the inverse of P at a point tells: whether P is singular there, and where its eigenvalues lie.

Singularity is judged entry by entry, so no scaling of rows or columns can feign or hide it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import csr_array

from .doubles import EPS, Array, is_diagonal, narrowed, unit_columns
from .polynomial import ArrayPolynomial, DensePolynomial

TRUSTED = 1e-3
"""Below this `Probe.noise` a matrix is nonsingular, even if its entries are some rounding errors off."""
DISTINCT = 0.03
"""The same at and near zero, where the stiffness matrix of a fine mesh is that ill-conditioned by nature."""

# Added to every entry, so that a pattern of zeros cannot stop the elimination.
_FLOOR = 1e-100
_BLOCK = 2**20
_POWER_STEPS = 12
_PHASES = 1024
# A product is quicker in sparse form above this size, and below this share of nonzero entries.
_SPARSE_ORDER, _SPARSE_SHARE = 100, 0.08

Solver = Callable[[Array], Array]


class Probe(NamedTuple):
    noise: Array
    """The relative change that rounding can make in the inverse; about 1 or more if P is singular."""
    pull: Array
    """The logarithmic derivative of det P: the sum of ``1 / (z - value)`` over the finite eigenvalues."""


def _random(shape: tuple[int, ...], rng: np.random.Generator) -> Array:
    return np.exp(2j * np.pi * rng.random(shape))


def _solvers(matrices: Array) -> tuple[Solver, Solver]:
    """For a stack of complex matrices, and for their adjoints. A large one comes alone, and is factored only once."""
    if len(matrices) > 1:
        return partial(np.linalg.solve, matrices), partial(np.linalg.solve, matrices.conj().transpose(0, 2, 1))
    lu, pivots, info = lapack.zgetrf(matrices[0])
    if info:
        raise np.linalg.LinAlgError("a pivot is zero")
    return lambda b: lapack.zgetrs(lu, pivots, b[0])[0][None], lambda b: lapack.zgetrs(lu, pivots, b[0], 2)[0][None]


class _Inverted:
    """Inverses of a stack of matrices as rounding might have left them, given the magnitudes summed in each."""

    def __init__(self, matrices: Array, magnitudes: Array) -> None:
        rows = magnitudes.max(axis=2, keepdims=True)
        self._rows = 1 / np.where(rows > 0, np.maximum(rows, 1e-280), 1)
        magnitudes = magnitudes * self._rows
        columns = magnitudes.max(axis=1, keepdims=True)
        self._columns = 1 / np.where(columns > 0, np.maximum(columns, 1e-280), 1)
        self._matrices, self._rounding = (
            matrices * self._rows * self._columns,
            magnitudes * self._columns * EPS + _FLOOR,
        )

    def _perturbed(self, solver: Solver) -> Array:
        rng, size, n = np.random.default_rng(0), 0.5, self._matrices.shape[1]
        while True:
            phases = _random((_PHASES,), rng)[rng.integers(_PHASES, size=(n, n), dtype=np.int16)]
            try:
                return solver(self._matrices + size * self._rounding * phases)
            except np.linalg.LinAlgError:  # a pivot came out as exactly zero
                size *= 1.5

    @cached_property
    def _scaled(self) -> Array:
        return self._perturbed(np.linalg.inv)

    def null_vectors(self) -> Array:
        """Right and left ones, by inverse iteration. A product with an inverse would be accurate on one side only."""
        rows, columns = self._rows, self._columns.transpose(0, 2, 1)

        def step(solve: Solver, vectors: Array, inner: Array, outer: Array) -> Array:
            vectors = vectors * inner
            solved = solve(vectors / np.abs(vectors).max(axis=1, keepdims=True))
            solved = solved / np.abs(solved).max(axis=1, keepdims=True) * outer
            return solved / np.abs(solved).max(axis=1, keepdims=True)

        def iterated(matrices: Array) -> Array:
            forward, adjoint = _solvers(matrices)
            y = step(adjoint, _random(rows.shape[1:], np.random.default_rng(0)), columns, rows)
            x = step(forward, y, rows, columns)
            return np.array([x[..., 0].T, step(adjoint, x, columns, rows)[..., 0].T])

        return self._perturbed(iterated)

    def inverses(self) -> Array:
        return self._scaled * self._columns.transpose(0, 2, 1) * self._rows.transpose(0, 2, 1)

    def noise(self) -> Array:
        """A bound on the spectral radius that bounds the error of each inverse; any positive vector gives one."""
        matrices, n = self._matrices, self._matrices.shape[1]
        # The residual on the other side is larger by the condition number.
        if n > _SPARSE_ORDER and np.count_nonzero(matrices) < _SPARSE_SHARE * matrices.size:
            products = np.array([csr_array(matrix) @ inverse for matrix, inverse in zip(matrices, self._scaled)])
        else:
            products = matrices @ self._scaled
        errors, sizes = np.abs(np.eye(n) - products), np.abs(self._scaled)
        vector, noise = np.ones(self._rows.shape), np.full(len(matrices), np.inf)
        for _ in range(_POWER_STEPS):
            image = errors @ vector + self._rounding @ (sizes @ vector)
            noise = np.fmin(noise, (image / vector).max(axis=(1, 2)))
            vector = image / image.max(axis=1, keepdims=True) + 1e-200
        return noise


def _blocks(polynomial: DensePolynomial, count: int) -> Iterator[slice]:
    step = max(1, _BLOCK // (polynomial.order**2 + polynomial.grade))
    return (slice(i, i + step) for i in range(0, count, step))


def is_nonsingular(matrices: Array, magnitudes: Array, level: float = TRUSTED) -> bool:
    """Whether each of `matrices` is clearly nonsingular, given the `magnitudes` that were summed in it."""
    if all(map(is_diagonal, magnitudes)):
        return bool((np.abs(matrices.diagonal(0, 1, 2)) * level > EPS * magnitudes.diagonal(0, 1, 2)).all())
    if not (matrices.any(axis=1).all() and matrices.any(axis=2).all()):
        return False
    return bool((_Inverted(matrices, magnitudes).noise() < level).all())


def probe(polynomial: DensePolynomial, z: Array) -> Probe:
    noise, pull = np.zeros(len(z)), np.zeros(len(z), dtype=complex)
    for block in _blocks(polynomial, len(z)):
        multipliers, slopes, _ = polynomial.multipliers(z[block])
        inverted = _Inverted(*polynomial.combined(multipliers))
        inverses, noise[block] = inverted.inverses(), inverted.noise()
        pull[block] = np.einsum("mij,mji->m", inverses, np.tensordot(slopes.T, polynomial.coeffs, 1))
    return Probe(noise, pull)


def trial_points(polynomial: ArrayPolynomial) -> list[complex]:
    """Points that are unlikely to be eigenvalues: where those are expected, and ever farther from there."""
    center, radius = polynomial.circle()
    return [center + radius * 2.0**e * np.exp(1j + e * 1j) for e in (0, -3, 3, -10, 10, -30, 30, -100, 100)]


def is_regular(polynomial: DensePolynomial) -> bool:
    """Whether P is clearly nonsingular at some point."""
    return any(probe(polynomial, np.array([z])).noise[0] < TRUSTED for z in trial_points(polynomial))


def winding(polynomial: DensePolynomial, center: complex, offsets: Array) -> tuple[Array, Array]:
    """The noise at each offset from `center`, and how often det P would wind round that circle at its rate there."""
    noise, pull = probe(polynomial, center + offsets)
    return noise, offsets * pull


def count_within(polynomial: DensePolynomial, center: complex, radius: float, level: float) -> int | None:
    """The number of eigenvalues in a circle, if they and the others are far enough from it to tell."""
    noise, turns = winding(polynomial, center, radius * np.exp([1j, 2.5j]))
    clear = (noise < level).all() and np.abs(turns - np.rint(turns[0].real)).max() < 0.1
    return round(turns[0].real) if clear else None


def null_vectors(polynomial: DensePolynomial, values: Array) -> tuple[Array, Array]:
    """Right and left unit vectors for eigenvalues. Equal values get independent ones as far as there are any."""
    n = polynomial.order
    distinct, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    right, left = np.ones((2, n, len(distinct)), dtype=complex)
    if n == 1:
        return right[:, which], left[:, which]
    for block in _blocks(polynomial, len(distinct)):
        matrices = polynomial.combined(polynomial.multipliers(distinct[block])[0])
        right[:, block], left[:, block] = _Inverted(*matrices).null_vectors()
    right, left = right[:, which], left[:, which]
    for value in distinct[(counts > 1) & np.isfinite(distinct)]:
        places = np.flatnonzero(values == value)
        (matrix,), (magnitude,) = polynomial.combined(polynomial.multipliers(narrowed(np.array([value])))[0])
        u, singular_values, vh = np.linalg.svd(matrix)
        nullity = int(np.count_nonzero(singular_values <= 4 * EPS * np.linalg.norm(magnitude)))
        if nullity > 1:
            chosen = n - min(nullity, len(places)) + np.arange(len(places)) % nullity
            right[:, places], left[:, places] = vh[chosen].conj().T, u[:, chosen]
    return unit_columns(right), unit_columns(left)
