"""A large matrix polynomial, whose coefficients are only multiplied with vectors and factored at a point."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.linalg import splu

from ..arrays.bases import ZERO_EXPONENT, NumericBasis
from ..arrays.doubles import (
    EPS,
    Array,
    Operand,
    as_dense,
    combination,
    exponent_of,
    narrowed,
    product,
    times_power_of_two,
)
from ..arrays.polynomial import ArrayPolynomial

# Dense arrays with a smaller share of nonzero entries are treated as sparse.
_SPARSE_SHARE = 0.05
_NORM_STEPS, _BALANCING_STEPS = 8, 4


class LargePolynomial(ArrayPolynomial):
    """The coefficients are all sparse, or all dense."""

    coeffs: list[Operand]

    def __init__(self, coeffs: Sequence[Operand], basis: NumericBasis) -> None:
        self.basis, self.order, self.grade = basis, coeffs[0].shape[0], len(coeffs) - 1
        self.is_sparse = all(sparse.issparse(c) or np.count_nonzero(c) < _SPARSE_SHARE * c.size for c in coeffs)
        self.coeffs, exponents = [], []
        for given in coeffs:
            matrix: Operand = sparse.csr_matrix(given) if self.is_sparse else as_dense(given)
            entries = narrowed(matrix.data if self.is_sparse else matrix)
            top = np.abs(entries).max(initial=0)
            entries = times_power_of_two(entries, -exponent_of(top))
            self.coeffs.append(_with_entries(matrix, entries) if self.is_sparse else entries)
            exponents.append(exponent_of(top) if top else ZERO_EXPONENT)
        self.exponents = np.array(exponents)

    @cached_property
    def norms(self) -> Array:
        """Estimates from below, so that a backward error is never understated."""
        return np.array([_norm(c) for c in self.coeffs])

    @cached_property
    def magnitudes(self) -> list[Operand]:
        return [_with_entries(c, np.abs(c.data)) if self.is_sparse else np.abs(c) for c in self.coeffs]

    @property
    def sizes(self) -> Array:
        return np.log2(self.norms) + self.exponents

    @cached_property
    def is_symmetric(self) -> bool:
        """Whether P is its own transpose, so that its left vectors are the conjugates of the right ones."""
        return all(not (c != c.T).sum() for c in self.coeffs)


def _with_entries(matrix: Operand, entries: Array) -> Operand:
    # SciPy may sort the indices in place, so they cannot be shared.
    return sparse.csr_matrix((entries, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)


def _norm(matrix: Operand) -> float:
    """By the Lanczos bidiagonalization, for a matrix that is zero or has an entry of at least 1/2."""
    right = np.random.default_rng(0).random(matrix.shape[1]) - 0.4
    right, left, adjoint = right / np.linalg.norm(right), np.zeros(1), matrix.T.conj()
    steps, beta = np.zeros((_NORM_STEPS, _NORM_STEPS + 1)), 0.0
    for k in range(_NORM_STEPS):
        left = matrix @ right - beta * left
        if (alpha := np.linalg.norm(left)) < 1e-8:
            break
        left /= alpha
        right = adjoint @ left - alpha * right
        steps[k, k : k + 2] = alpha, (beta := float(np.linalg.norm(right)))
        if beta < 1e-8:
            break
        right /= beta
    return max(float(np.linalg.norm(steps, 2)), 0.5) if steps.any() else 0.0


class LUFactors:
    """The LU factors of ``diag(rows) P(point) diag(columns) / 2**e``. Raises `LinAlgError` if a pivot is zero."""

    def __init__(self, polynomial: LargePolynomial, point: complex) -> None:
        self.polynomial, self.point = polynomial, point
        self.multipliers = narrowed(polynomial.multipliers(np.array([point]))[0][:, 0])
        matrix = combination(polynomial.coeffs, self.multipliers)
        self._magnitude = combination(polynomial.magnitudes, np.abs(self.multipliers))
        self.rows, self.columns = _balancing(self._magnitude)
        self.is_real = not np.iscomplexobj(matrix)
        matrix = self.scaled(matrix)
        if polynomial.is_sparse:
            try:
                self._lu = splu(matrix.tocsc())
            except RuntimeError as error:
                raise np.linalg.LinAlgError(str(error)) from None
        else:
            *self._lu, info = linalg.get_lapack_funcs("getrf", (matrix,))(matrix)
            if info:
                raise np.linalg.LinAlgError("a pivot is zero")

    def scaled(self, matrix: Operand) -> Operand:
        if not self.polynomial.is_sparse:
            return matrix * self.rows[:, None] * self.columns
        sizes = np.repeat(self.rows, np.diff(matrix.indptr)) * self.columns[matrix.indices]
        return _with_entries(matrix, matrix.data * sizes)

    def solve(self, vector: Array, transposed: bool = False) -> Array:
        """With the scaled matrix, or its transpose."""
        if self.is_real and np.iscomplexobj(vector):
            return self.solve(vector.real, transposed) + 1j * self.solve(vector.imag, transposed)
        if self.polynomial.is_sparse:
            return self._lu.solve(vector, "T" if transposed else "N")
        return linalg.lu_solve(self._lu, vector, int(transposed), check_finite=False)

    def _sizes(self, vector: Array, magnitude: Operand) -> Array:
        return self.rows * (magnitude @ np.abs(self.columns * vector))

    def cancellation(self) -> float:
        """By what factor the terms of one solve cancel: a cheap sign of a matrix that may be singular."""
        right_side = np.random.default_rng(0).random(len(self.rows)) - 0.5
        return float(np.linalg.norm(self._sizes(self.solve(right_side), self._magnitude)) / np.linalg.norm(right_side))

    def noise(self, roundoffs: Array | float = EPS) -> float:
        """Roughly the relative change that rounding can make in the inverse; not far below 1 if it is singular.

        `roundoffs` are the relative errors of the coefficients.
        """
        errors = combination(self.polynomial.magnitudes, np.abs(self.multipliers) * roundoffs)
        vector = np.random.default_rng(0).normal(size=len(self.rows))
        for _ in range(3):
            sizes = self._sizes(vector / np.linalg.norm(vector), errors)
            vector = self.solve(sizes * np.sign(self.solve(vector.conj(), transposed=True).real))
        return float(np.nan_to_num(np.linalg.norm(vector), nan=np.inf))


def _balancing(magnitude: Operand) -> tuple[Array, Array]:
    """Powers of two that bring the sums of all rows and columns near to each other."""
    rows = columns = np.ones(magnitude.shape[0])
    for _ in range(_BALANCING_STEPS):
        sums = rows * product(magnitude, columns), columns * product(magnitude.T, rows)
        rows, columns = (side / np.sqrt(np.where(s > 1e-200, s, 1)) for side, s in zip((rows, columns), sums))
    return np.exp2(np.rint(np.log2(rows / rows.max()))), np.exp2(np.rint(np.log2(columns / columns.max())))
