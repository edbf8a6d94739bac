"""The shifted inverse of the pencil of any basis, applied through the factors of P alone.

Only the first block row of a pencil holds coefficients. The others are numbers times the identity, and fix a
solution up to ``v kron x``, for the null vector v of those rows. The first row then reads ``P(point) x = b``.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..arrays.bases import ZERO_EXPONENT, Template
from ..arrays.doubles import Array, narrowed, times_power_of_two, unit_columns
from .polynomial import LUFactors


class ShiftInvert:
    """``inv(t c1 - c0) c1`` at the point of `factors`, for P or its transpose.

    The blocks of a vector are scaled for eigenvalues at the distance `radius` from the centre of the basis.
    """

    def __init__(self, factors: LUFactors, radius: float, transposed: bool = False) -> None:
        polynomial = factors.polynomial
        template = polynomial.basis.template(polynomial.sizes, radius)
        self.factors, self.radius, self._stretch, self._transposed = factors, radius, template.stretch, transposed
        first, others = _tables(template, polynomial.exponents)
        t = (factors.point - template.shift) / template.stretch
        shifted, blocks = others[0] + t * others[1], len(template.columns)

        sizes = np.abs(np.linalg.svd(shifted)[2][-1]) if blocks > 1 else np.ones(1)
        pivot = np.flatnonzero(sizes >= sizes.max() / 4)[-1]
        free, solved = np.arange(blocks) != pivot, np.zeros((blocks, blocks + 1), dtype=complex)
        solved[free] = np.linalg.solve(shifted[:, free], np.column_stack([others[1], -shifted[:, pivot]]))
        solved[pivot, -1] = 1
        particular, null = solved[:, :-1], solved[:, -1]
        row, multipliers = first[0] + t * first[1], factors.multipliers
        mixtures = (first[1] - row @ particular) * np.vdot(multipliers, multipliers) / np.vdot(multipliers, row @ null)
        used = np.flatnonzero(mixtures.any(axis=1))

        self._columns = factors.rows if transposed else factors.columns
        self.blocks, self.size = blocks, blocks * polynomial.order
        coeffs, mixtures, update = (
            [factors.scaled(polynomial.coeffs[k]) for k in used],
            mixtures[used],
            narrowed(solved),
        )
        self.dtype = np.result_type(
            narrowed(mixtures), update, float if factors.is_real else complex, *(c.dtype for c in coeffs)
        )
        self._coeffs = [(c.T if transposed else c).astype(self.dtype, copy=False) for c in coeffs]
        self._mixtures, self._update = narrowed(mixtures).astype(self.dtype), update.astype(self.dtype)

    def __call__(self, vector: Array) -> Array:
        stack = np.empty((self.blocks + 1, len(self._columns)), self.dtype)
        stack[:-1], stack[-1] = vector.reshape(self.blocks, -1), 0
        for coefficient, part in zip(self._coeffs, self._mixtures @ stack[:-1]):
            stack[-1] += coefficient @ part
        stack[-1] = self.factors.solve(stack[-1], self._transposed)
        return (self._update @ stack).ravel()

    def values(self, thetas: Array) -> Array:
        """The eigenvalues of P that belong to the operator's."""
        return self.factors.point - self._stretch / thetas

    def vectors(self, stacks: Array) -> Array:
        """The same for the vectors, one in each column."""
        largest = [
            max(stack.reshape(self.blocks, -1), key=lambda block: np.vdot(block, block).real) for stack in stacks.T
        ]
        return np.ascontiguousarray(unit_columns((np.reshape(largest, (-1, len(self._columns))) * self._columns).T))

    def stacked(self, vector: Array) -> Array:
        """A start that is rich in the eigenvectors that `vector` of P is made of."""
        stack = np.outer(self._update[:, -1], vector / self._columns).ravel()
        return stack if self.dtype == complex else stack.real + stack.imag

    @cached_property
    def _growth(self) -> Array:
        """The factor by which each of the first steps lengthens a vector."""
        vector = np.random.default_rng(0).random(self.size).astype(self.dtype) - 0.5
        norms = [np.linalg.norm(vector)]
        while norms[-1] and len(norms) <= 2 * self.blocks:
            vector = self(vector / norms[-1])
            norms.append(np.linalg.norm(vector))
        return np.array(norms[1:])

    def nearest_distance(self) -> float:
        """Roughly that from the point to the nearest eigenvalue."""
        return float(abs(self._stretch) / np.exp(np.log(self._growth[-self.blocks :]).mean()))

    def norm(self) -> float:
        """An estimate from below."""
        return float(self._growth.max())


def _tables(template: Template, exponents: Array) -> tuple[Array, Array]:
    """For each power of t, the multiples of the coefficients in the first block row, and the other block rows."""
    blocks = len(template.columns)
    terms = [
        (power, i, j, k, c, e + template.columns[j] + (0 if i else exponents[k]))
        for power, i, j, k, c, e in template.terms
        if c and (i or exponents[k] != ZERO_EXPONENT)
    ]
    tops = np.full(blocks, ZERO_EXPONENT)
    for _, i, _, _, c, e in terms:
        tops[i] = max(tops[i], e + round(np.log2(abs(c))))
    first, others = np.zeros((2, len(exponents), blocks), complex), np.zeros((2, blocks - 1, blocks), complex)
    for power, i, j, k, c, e in terms:
        (others[power, i - 1] if i else first[power, k])[j] += times_power_of_two(c, e - tops[i])
    return first, others
