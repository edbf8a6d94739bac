"""Eigenvalues with their vectors, and how well they fit a polynomial.

The backward errors and condition numbers are those of Tisseur, Linear Algebra Appl. 309 (2000), in any basis.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from .doubles import EPS, Array, Operand, column_norms, product
from .polynomial import ArrayPolynomial

# An estimated relative error below which a value is left alone, however much better it could be.
_SHARP = 1e-13
DOUBTFUL = 1e-4
"""The estimated relative error above which the caller is warned."""
ROUGH = 1e-8
"""The one above which a slower method is worth its time."""
FAILED = 1e-8
"""The backward error above which a value is not returned."""
SLACK = 100
"""An error may be this many times what Newton's method aims at before anything slower is tried."""


class Pairs(NamedTuple):
    """The last axis of each array runs over the values."""

    values: Array
    right: Array
    left: Array
    backward_errors: Array
    condition_numbers: Array
    defects: Array
    """The backward errors, less what rounding the eigenvalue itself to a double accounts for."""
    errors: Array
    """First-order bounds on the absolute error. They go entry by entry, so no scaling of P changes them."""
    floors: Array
    """The part of those that comes from rounding the entries of P, and that no method in doubles avoids."""
    scales: Array
    """What the errors are relative to."""
    derivatives: Array
    """``y.H P'(value) x / 2**exponent``."""
    exponents: Array

    def taken(self, places: Array) -> Pairs:
        return Pairs(*(array[..., places] for array in self))

    def without(self, places: Array) -> Pairs:
        return self.taken(np.delete(np.arange(len(self.values)), places))

    def joined(self, other: Pairs) -> Pairs:
        return Pairs(*(np.concatenate(arrays, axis=-1) for arrays in zip(self, other)))

    def put(self, places: Array, other: Pairs) -> None:
        for mine, theirs in zip(self, other):
            mine[..., places] = theirs

    def excess(self, defect: float, slack: float = 1.0) -> Array:
        """How many times too large the backward error is for `defect`, or the error for `slack` times its floor."""
        allowed = slack * np.maximum(4 * self.floors, _SHARP * self.scales)
        bluntness = np.where(self.errors <= allowed, 0, self.errors / allowed)
        return np.nan_to_num(np.maximum(self.defects / defect, bluntness), nan=np.inf, posinf=np.inf)

    def inaccurate(self, level: float) -> Array:
        """Where the relative error may be above `level`."""
        return ~((self.errors <= level * self.scales) & np.isfinite(self.values))

    def worse_than(self, level: float) -> Array:
        """Where the backward and the forward error are both above `level`."""
        # A root of a single member of the basis has a backward error of 1, however accurate it is.
        return ~(self.defects <= level) & self.inaccurate(level)


def images(coeffs: Iterable[Operand], vectors: Array, *multipliers: Array) -> list[Array]:
    """For each table of `multipliers`, the sum of ``coeffs[k] @ vectors`` times its row k."""
    sums: list[Array] = []
    for k, coefficient in enumerate(coeffs):
        image = product(coefficient, vectors)
        sums = sums or [np.zeros(image.shape, np.result_type(image, table)) for table in multipliers]
        for total, table in zip(sums, multipliers):
            total += image * table[k]
    return sums


def judged(polynomial: ArrayPolynomial, values: Array, right: Array, left: Array, both: bool = True) -> Pairs:
    """`values` with the unit vectors in the columns of `right` and `left`, measured against `polynomial`.

    Unless `both` are to be checked, the left vectors serve only to tell how sensitive the values are.
    """
    multipliers, slopes, exponents = polynomial.multipliers(values)
    residual, change = images(polynomial.coeffs, right, multipliers, slopes)
    x, y = np.abs(right), np.abs(left)
    misfit, rate, seen = column_norms(residual), column_norms(change), _dots(y, np.abs(residual))
    if both:
        left_residual, left_change = images((c.T for c in polynomial.coeffs), left.conj(), multipliers, slopes)
        misfit, rate = np.maximum(misfit, column_norms(left_residual)), np.maximum(rate, column_norms(left_change))
        seen = np.maximum(seen, _dots(x, np.abs(left_residual)))
    weight, derivative = polynomial.norms @ np.abs(multipliers), _dots(left.conj(), change)
    scales = np.abs(values) + polynomial.basis.reach
    excess, slope = misfit - 2 * EPS * scales * rate, np.abs(derivative)
    rounding = EPS * _dots(y, images(polynomial.magnitudes, x, np.abs(multipliers))[0])
    floors = np.where(rounding == 0, 0, rounding / slope) + EPS * scales
    return Pairs(
        values,
        right,
        left,
        np.where(misfit == 0, 0, misfit / weight),
        np.where(slope == 0, np.inf, weight / slope),
        np.where(excess <= 0, 0, excess / weight),
        np.where(seen == 0, 0, seen / slope) + floors,
        floors,
        scales,
        derivative,
        exponents,
    )


def _dots(a: Array, b: Array) -> Array:
    return np.einsum("ij,ij->j", a, b)
