"""How many eigenvalues are infinite, and how many are zero.

In order of preference that is told by a nonsingular coefficient, the pattern of zeros, the exact
determinant, and singular values. The last take a large value for an infinite one and a small one for
zero, so the growth of det P on circles has the final word.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..arrays import inverses
from ..arrays.bases import Interpolation, Recurrence
from ..arrays.doubles import Array, times_power_of_two
from ..arrays.inverses import DISTINCT, TRUSTED
from ..arrays.polynomial import DensePolynomial, Linearization
from ..reading import Problem
from ..solution import singular_error
from .circles import Circles
from .staircase import Staircase, split


class Count(NamedTuple):
    """A number of eigenvalues; if it is not `certain`, there are at least so many."""

    number: int
    certain: bool


def known_counts(problem: Problem, polynomial: DensePolynomial, known: Array) -> tuple[Count, Count]:
    """The infinite and the zero eigenvalues of `polynomial`, which is the problem's own without the `known` ones.

    No numerical rank is decided on, except that a singular polynomial is refused.
    """
    total = polynomial.order * polynomial.grade
    absent = max(total + len(known) - problem.total, 0)  # what the pencil of a triple adds
    infinite = Count(absent, True) if problem.all_finite else _at_infinity(polynomial)
    zeros = _at_zero(polynomial)
    if infinite.certain and zeros.certain:
        return infinite, zeros
    determinant = problem.determinant
    if determinant.affordable:
        if determinant.degree < 0:
            raise singular_error()
        exact = not determinant.rounded
        if not infinite.certain:
            infinite = Count(total + len(known) - determinant.degree, exact)
        if not zeros.certain:
            zeros = Count(determinant.zeros - int(np.count_nonzero(known == 0)), exact)
    if not (infinite.certain or zeros.certain or inverses.is_regular(polynomial)):
        raise singular_error(
            "it is within rounding errors of a singular matrix at every point tried", basis_advice(polynomial)
        )
    return Count(max(infinite.number, absent), infinite.certain), zeros


def basis_advice(polynomial: DensePolynomial) -> str:
    """A sentence for a basis whose members cancel far from where it lives."""
    if isinstance(polynomial.basis, Recurrence):
        return ""
    place = "nodes" if isinstance(polynomial.basis, Interpolation) else "interval"
    return f" Rounding hides eigenvalues far from the {place} of the basis; move the {place} nearer to them."


def _at_infinity(polynomial: DensePolynomial) -> Count:
    if inverses.is_nonsingular(*polynomial.leading()):
        return Count(0, True)
    if not isinstance(polynomial.basis, Recurrence):
        return Count(0, False)
    # The leading coefficient of each member is 1 over a product of alphas.
    alpha = np.append(1, polynomial.basis.alpha)
    logarithms = polynomial.exponents - np.cumsum(np.log2(np.abs(alpha)))
    coeffs = polynomial.coeffs / np.cumprod(alpha / np.abs(alpha))[:, None, None]
    return _from_pattern(coeffs[::-1], logarithms[::-1], TRUSTED)


def _at_zero(polynomial: DensePolynomial) -> Count:
    if inverses.is_nonsingular(*polynomial.combined(polynomial.multipliers(np.zeros(1))[0]), DISTINCT):
        return Count(0, True)
    basis = polynomial.basis
    if isinstance(basis, Recurrence) and not basis.reach and not basis.gamma.any() and (basis.alpha == 1).all():
        return _from_pattern(polynomial.coeffs, polynomial.exponents, DISTINCT)
    return Count(0, False)


def _from_pattern(coeffs: Array, logarithms: Array, level: float) -> Count:
    """The order at 0 of the determinant of ``sum(coeffs[k] * 2**logarithms[k] * t**k)``, from the entries' orders.

    No term of the determinant has a lower order than the cheapest assignment of rows to columns. The
    terms of that order add up to the determinant of the entries that are tight for its dual solution.
    """
    orders = (coeffs != 0).argmax(axis=0)
    costs = np.where(coeffs.any(axis=0), orders, np.inf)
    try:
        matched = linear_sum_assignment(costs)[1]
    except ValueError:  # every term has a zero factor
        raise singular_error() from None
    own = costs[np.arange(len(costs)), matched]
    prices = np.zeros(len(costs))
    while True:  # shortest paths, after Bellman and Ford
        reduced = costs - (own - prices[matched])[:, None]
        if np.array_equal(lowest := reduced.min(axis=0), prices):
            break
        prices = lowest
    sizes = np.where(reduced == prices, logarithms[orders], -np.inf)
    sizes = np.maximum(sizes - sizes.max(axis=1, keepdims=True), -2000)
    entries = np.take_along_axis(coeffs, orders[None], axis=0)
    tight = times_power_of_two(entries * np.exp2(sizes % 1), np.floor(sizes).astype(int))
    # Where the structure is held in exact zeros, rounding is less likely to have hidden more of it.
    return Count(int(own.sum()), inverses.is_nonsingular(tight, np.abs(tight), DISTINCT if own.any() else level))


class Deflation(NamedTuple):
    pencil: Staircase
    infinite: int
    zeros: int


def _started(linear: Linearization, order: int, zeros: int) -> Staircase:
    """The pencil with those of its `zeros` split off that take only a permutation, which makes all else cheaper."""
    free = 0 if linear.shift or len(linear.c1) == order else min(zeros, int((~linear.c0.any(axis=0)).sum()))
    return split(Staircase.whole(linear.c1, linear.c0, order), 0.0, free, free)


def split_off(polynomial: DensePolynomial, linear: Linearization, infinite: int, zeros: int) -> Staircase:
    """The pencil of `polynomial` with so many of its eigenvalues split off."""
    count = len(linear.c1) - polynomial.order * polynomial.grade + infinite
    start = _started(linear, polynomial.order, zeros)
    return split(split(start, None, count, count), -linear.shift / linear.stretch, *[zeros - start.done] * 2)


def deflated(linear: Linearization, infinite: Count, zeros: Count, outward: Circles, inward: Circles) -> Deflation:
    """The pencil with the infinite and the zero eigenvalues of the polynomial split off, and how many of each."""
    n, size = outward.polynomial.order, len(linear.c1)
    total = n * outward.polynomial.grade
    start, least = _started(linear, n, zeros.number), size - total + infinite.number
    free = start.done
    pencil = split(start, None, least, least if infinite.certain else size - zeros.number)
    finite = found = size - pencil.done + free
    if found < size - least:
        finite = min(outward.corrected(found), size - least)
        if finite != found:
            pencil = split(start, None, size - finite, size - finite)

    point = -linear.shift / linear.stretch
    rest = split(pencil, point, zeros.number - free, (zeros.number if zeros.certain else finite) - free)
    count = found = rest.done - pencil.done + free
    if found > zeros.number:
        count = max(inward.corrected(found), zeros.number)
        if count != found:
            rest = split(pencil, point, count - free, count - free)
    return Deflation(rest, total - finite, count)
