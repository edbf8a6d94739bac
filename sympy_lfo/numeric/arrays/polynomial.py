"""A matrix polynomial as arrays of doubles in a basis: its values, its scaling and its pencil."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...algebra.isolation import upper_hull
from ...linearization.pencils.companions import IDENTITY
from .bases import ZERO_EXPONENT, NumericBasis, Recurrence, weighted
from .doubles import EPS, Array, Operand, exponent_of, is_diagonal, times_power_of_two, unit_columns

# Rows and columns within this many powers of two of each other are left alone.
_BALANCED = 4
_SINKHORN_STEPS = 30


class Linearization(NamedTuple):
    """``t c1 - c0`` in ``t = (z - shift) / stretch``.

    A right eigenvector is a stack of multiples of the polynomial's, and a left one starts with the
    polynomial's. ``P(z)**-1`` is ``2**exponent`` times ``output @`` the first block column of the inverse.
    """

    c1: Array
    c0: Array
    shift: complex
    stretch: complex
    output: Array
    exponent: int


class Scaling(NamedTuple):
    """`polynomial` is ``diag(rows) P diag(columns)``, for powers of two."""

    polynomial: DensePolynomial
    rows: Array
    columns: Array

    @classmethod
    def identity(cls, polynomial: DensePolynomial) -> Scaling:
        return cls(polynomial, *map(np.ones, polynomial.coeffs.shape[1:]))

    def undone(self, right: Array, left: Array) -> tuple[Array, Array]:
        """Unit vectors of P, from those of `polynomial`."""
        return unit_columns(right * self.columns[:, None]), unit_columns(left * self.rows[:, None])


class ArrayPolynomial(ABC):
    """``sum(coeffs[k] * 2**exponents[k] * member k)``, where the largest entry of each coefficient is about 1."""

    coeffs: Array | list[Operand]
    exponents: Array
    basis: NumericBasis
    order: int
    grade: int

    @cached_property
    @abstractmethod
    def norms(self) -> Array:
        """The 2-norms of `coeffs`."""

    @cached_property
    @abstractmethod
    def magnitudes(self) -> Array | list[Operand]:
        """The moduli of their entries."""

    @property
    @abstractmethod
    def sizes(self) -> Array:
        """The binary logarithm of a cheap norm of each coefficient."""

    def circle(self) -> tuple[complex, float]:
        """The center and the radius of a circle near which the eigenvalues are expected."""
        if not self.grade:
            return 0.0, 1.0
        template = self.basis.template(self.sizes)
        return template.shift, abs(template.stretch)

    @property
    def stable(self) -> float:
        """The backward error that a stable method leaves."""
        return (8 + self.order * self.grade / 2) * EPS

    def multipliers(self, z: Array) -> tuple[Array, Array, Array]:
        """What `coeffs` are multiplied by in ``P(z) / 2**e`` and ``P'(z) / 2**e``, one column a point, and e."""
        return weighted(self.basis.members(z), self.exponents)


class DensePolynomial(ArrayPolynomial):
    """The coefficients are dense. Only the pencil needs them to be square."""

    coeffs: Array

    def __init__(self, coeffs: Array, basis: NumericBasis, exponents: Array | int = 0) -> None:
        tops = np.abs(coeffs).max(axis=(1, 2), initial=0)
        own = exponent_of(tops)
        self.coeffs = times_power_of_two(coeffs, -own[:, None, None])
        self.exponents = np.where(tops == 0, ZERO_EXPONENT, own + exponents)
        self.basis, self.order, self.grade = basis, coeffs.shape[1], len(coeffs) - 1

    @cached_property
    def norms(self) -> Array:
        return np.array([_norm(c) for c in self.coeffs])

    @cached_property
    def magnitudes(self) -> Array:
        return np.abs(self.coeffs)

    @property
    def sizes(self) -> Array:
        return np.log2(np.linalg.norm(self.coeffs, axis=(1, 2))) + self.exponents

    def combined(self, multipliers: Array) -> tuple[Array, Array]:
        """One matrix for each column of `multipliers`, and the same sums taken in absolute value."""
        return np.tensordot(multipliers.T, self.coeffs, 1), np.tensordot(np.abs(multipliers.T), self.magnitudes, 1)

    def leading(self) -> tuple[Array, Array]:
        """A multiple of the coefficient of ``z**grade``, as `combined` gives it."""
        return self.combined(weighted(self.basis.leading(), self.exponents)[0][:, None])

    def trimmed(self) -> tuple[DensePolynomial, Array]:
        """The polynomial without zero coefficients at either end, and the eigenvalues that went with them."""
        used = np.flatnonzero(self.exponents != ZERO_EXPONENT)
        if not isinstance(self.basis, Recurrence) or not len(used):
            return self, np.zeros(0)
        # Without gamma each member divides the next.
        low, high = 0 if self.basis.gamma.any() else used[0], used[-1]
        if (low, high) == (0, self.grade):
            return self, np.zeros(0)
        kept = slice(low, high + 1)
        rest = DensePolynomial(self.coeffs[kept], Recurrence(self.basis.table[low:high]), self.exponents[kept])
        return rest, np.repeat(self.basis.beta[:low], self.order)

    def balanced(self) -> Scaling:
        """The scaling that gives rows and columns of like size."""
        _, rows, columns = identity = Scaling.identity(self)
        for _ in range(3):  # the norms of the coefficients change with the scaling
            # A coefficient counts as much as it does where it counts most, so one light damper decides nothing.
            sizes = np.log2(self.magnitudes @ columns @ rows) + self.exponents
            corners = upper_hull(sizes.tolist())
            hull = np.interp(np.arange(len(sizes)), corners, sizes[corners])
            pattern = np.tensordot(np.exp2(self.exponents - hull), self.magnitudes, 1)
            for _ in range(_SINKHORN_STEPS // 3):
                rows = _reciprocal(pattern @ columns)
                columns = _reciprocal(rows @ pattern)
        exponents = [exponent_of(side) for side in (rows, columns)]
        if max(map(np.ptp, exponents)) <= _BALANCED:
            return identity
        rows, columns = (times_power_of_two(1.0, e - (e.max() + e.min()) // 2) for e in exponents)
        return Scaling(
            DensePolynomial(self.coeffs * rows[:, None] * columns, self.basis, self.exponents), rows, columns
        )

    def radii(self) -> list[float]:
        return self.basis.radii(self.sizes)

    def linearization(self, radius: float | None = None) -> Linearization:
        """The pencil of the basis, with block columns scaled as its null vector and block rows to norm 1."""
        template, n = self.basis.template(self.sizes, radius), self.order
        blocks = len(template.columns)
        # IDENTITY indexes the entry that is appended.
        exponents, sizes = np.append(self.exponents, 0), np.append(self.sizes - np.log2(n) / 2, 0)
        terms = [term for term in template.terms if term[4] and np.isfinite(sizes[term[3]])]
        rows = np.full(blocks, ZERO_EXPONENT)
        for _, i, j, k, c, e in terms:
            rows[i] = max(rows[i], round(sizes[k] + np.log2(abs(c))) + e + template.columns[j])
        dtype = np.result_type(self.coeffs, np.array([term[4] for term in terms]))
        pencil, identity = np.zeros((2, blocks, n, blocks, n), dtype=dtype), np.eye(n)
        for power, i, j, k, c, e in terms:
            factor = times_power_of_two(c if power else -c, exponents[k] + e + template.columns[j] - rows[i])
            pencil[power, i, :, j] += factor * (identity if k == IDENTITY else self.coeffs[k])
        c0, c1 = pencil.reshape(2, blocks * n, blocks * n)
        output, top = np.zeros(blocks), template.columns[template.output].max()
        output[template.output] = times_power_of_two(1.0, template.columns[template.output] - top)
        return Linearization(c1, c0, template.shift, template.stretch, output, int(top - rows[0]))


def _norm(matrix: Array) -> float:
    if is_diagonal(matrix):
        return float(np.abs(matrix).max(initial=0))
    return float(np.linalg.norm(matrix[np.ix_(matrix.any(axis=1), matrix.any(axis=0))], 2))


def _reciprocal(sums: Array) -> Array:
    return 1 / np.where(sums > 0, np.clip(sums, 1e-150, 1e150), 1)
