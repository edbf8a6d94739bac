"""The bases in double precision: their members at many points, and a well-scaled pencil for each.

Members carry an exponent of their own, since ``z**1000`` or a product over 200 nodes is no double.
"""

from __future__ import annotations

import math
import operator
from abc import ABC, abstractmethod
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ...algebra.isolation import upper_hull
from ...bases.base import Basis
from ...bases.frames import BernsteinFrame, InterpolationFrame, RecurrenceFrame
from ...bases.scheme import Workspace
from ...errors import InputError
from ...inputs import brief
from ...linearization.pencils.companions import IDENTITY
from .doubles import Array, exponent_of, ring_array, times_power_of_two

ZERO_EXPONENT = -(2**40)
"""Stands for the exponent of zero, and is below any other."""

# Radii that differ by fewer powers of two than this share a pencil.
_APART = 6

Term = tuple[int, int, int, int, complex, int]
"""(power of t, block row, block column, index of a coefficient or `IDENTITY`, c, e) for ``c * 2**e`` times it."""


class Jet:
    """Values and their derivatives, both times ``2**exponent``."""

    def __init__(self, value: Any, slope: Any = 0.0, exponent: Any = 0) -> None:
        size = np.abs(value) + np.abs(slope)
        shift = np.maximum(exponent_of(size), -1000)
        factor = np.ldexp(1.0, -shift.astype(np.intc))
        self.value, self.slope = value * factor, slope * factor
        self.exponent = np.where(size == 0, ZERO_EXPONENT, exponent + shift)

    def __mul__(self, other: Jet) -> Jet:
        slope = self.slope * other.value + self.value * other.slope
        return Jet(self.value * other.value, slope, self.exponent + other.exponent)

    def __add__(self, other: Jet) -> Jet:
        top = np.maximum(self.exponent, other.exponent)
        p, q = (np.ldexp(1.0, np.maximum(x.exponent - top, -1100).astype(np.intc)) for x in (self, other))
        return Jet(p * self.value + q * other.value, p * self.slope + q * other.slope, top)


def _running_products(factors: list[Jet], z: Array) -> list[Jet]:
    return list(accumulate(factors, operator.mul, initial=Jet(np.ones(z.shape))))


class Template(NamedTuple):
    """A pencil ``L(t)`` in ``t = (z - shift) / stretch``, with the coefficients left open.

    There are scalar polynomials v with ``L(t) (v kron I) = e_0 kron P(z)`` and ``output @ v = 1``.
    """

    terms: list[Term]
    columns: Array
    """The binary exponents that the entries of v are expected to have near the eigenvalues."""
    output: list[int]
    """The entries of v that add up to 1."""
    shift: complex
    stretch: complex


class NumericBasis(ABC):
    reach: float
    """How far from the origin the basis lives; ``z`` is known to a rounding error of ``abs(z) + reach``."""

    @abstractmethod
    def members(self, z: Array) -> list[Jet]:
        """Each member at the points `z`."""

    @abstractmethod
    def leading(self) -> list[Jet]:
        """The coefficient of ``z**grade`` in each member, up to one common factor."""

    @abstractmethod
    def template(self, sizes: Array, radius: float | None = None) -> Template:
        """The pencil for coefficients whose norms have the binary logarithms `sizes`; `radius` is one of `radii`."""

    def radii(self, sizes: Array) -> list[float]:
        """The moduli near which the eigenvalues lie, if those are so far apart that each needs its own pencil."""
        return []


class Recurrence(NumericBasis):
    """``z p_k = alpha_k p_{k+1} + beta_k p_k + gamma_k p_{k-1}``, one row of `table` for each k below the grade."""

    def __init__(self, table: Array) -> None:
        self.table = table
        self.alpha, self.beta, self.gamma = table.T
        # The off-diagonal of the symmetrised Jacobi matrix.
        self._coupling = np.sqrt(np.abs(self.alpha[:-1])) * np.sqrt(np.abs(self.gamma[1:]))
        self.reach = float(np.abs(self.beta).max(initial=0) + self._coupling.max(initial=0))

    def members(self, z: Array) -> list[Jet]:
        members = [Jet(np.ones(z.shape))]
        for k, (alpha, beta, gamma) in enumerate(self.table):
            following = Jet((z - beta) / alpha, 1 / alpha) * members[k]
            members.append(following + Jet(-gamma / alpha) * members[k - 1] if k and gamma else following)
        return members

    def leading(self) -> list[Jet]:
        return [Jet(0.0)] * len(self.table) + [Jet(1.0)]

    def _monic(self, sizes: Array) -> Array:
        return sizes - np.concatenate([[0], np.cumsum(np.log2(np.abs(self.alpha)))])

    def radii(self, sizes: Array) -> list[float]:
        monic = self._monic(sizes)
        corners = upper_hull(monic.tolist())
        slopes = np.clip(-np.diff(monic[corners]) / np.diff(corners), -1000, 1000)
        groups = np.split(slopes, 1 + np.flatnonzero(np.diff(slopes) > _APART))
        return [2.0 ** group.mean() for group in groups] if len(groups) > 1 else []

    def template(self, sizes: Array, radius: float | None = None) -> Template:
        grade, steps, monic = len(self.table), np.log2(np.abs(self.alpha)), self._monic(sizes)
        low, high = np.flatnonzero(np.isfinite(sizes))[[0, -1]]
        # The radius at which the outer terms balance; it counts only well outside the family's own interval.
        radius = radius or np.exp2(np.clip((monic[low] - monic[high]) / max(high - low, 1), -1000, 1000))
        growth = np.where(radius > 2 * self._coupling, radius, self._coupling)
        shift = self.beta[0] + (self.beta - self.beta[0]).mean()
        stretch = 2.0 ** round(math.log2(max(radius, growth.max(initial=0), np.abs(self.beta - shift).max())))
        columns = np.rint(np.concatenate([[0], np.cumsum(np.log2(growth) - steps[:-1])]))[::-1]

        last = grade - 1  # block j holds the member last - j
        terms: list[Term] = [(0, 0, last - k, k, 1.0, 0) for k in range(grade)]
        for k, (alpha, beta, gamma) in enumerate(self.table):
            row, index, unit = (0, grade, 1 / alpha) if k == last else (last - k, IDENTITY, 1.0)
            terms += [
                (1, row, last - k, index, unit * stretch, 0),
                (0, row, last - k, index, unit * (shift - beta), 0),
            ]
            if k:
                terms.append((0, row, last - k + 1, index, -unit * gamma, 0))
            if k < last:
                terms.append((0, row, last - k - 1, IDENTITY, -alpha, 0))
        return Template(terms, columns.astype(np.int64), [last], shift, stretch)


class Bernstein(NumericBasis):
    def __init__(self, grade: int, start: complex, width: complex) -> None:
        self.grade, self.start, self.width = grade, start, width
        self.reach = abs(start) + abs(width)
        counts = [math.comb(grade, k) for k in range(grade + 1)]
        self._binomials = [Jet(c / 2 ** c.bit_length(), 0.0, c.bit_length()) for c in counts]

    def members(self, z: Array) -> list[Jet]:
        t = (z - self.start) / self.width
        up = _running_products([Jet(t, 1 / self.width)] * self.grade, z)
        down = _running_products([Jet(1 - t, -1 / self.width)] * self.grade, z)
        return [c * a * b for c, a, b in zip(self._binomials, up, reversed(down))]

    def leading(self) -> list[Jet]:
        return [c * Jet((-1.0) ** k) for k, c in enumerate(self._binomials)]

    def template(self, sizes: Array, radius: float | None = None) -> Template:
        """v is the basis of one grade less, and the first row is a step of de Casteljau's algorithm."""
        grade = self.grade
        terms: list[Term] = []
        for k in range(grade):
            terms += [(0, 0, k, k, 1, 0), (1, 0, k, k, -1, 0), (1, 0, k, k + 1, 1, 0)]
            if k:  # (grade - k) t v[k - 1] = k (1 - t) v[k]
                terms += [(1, k, k - 1, IDENTITY, grade - k, 0), (1, k, k, IDENTITY, k, 0), (0, k, k, IDENTITY, -k, 0)]
        return Template(terms, np.zeros(grade, dtype=np.int64), list(range(grade)), self.start, self.width)


class Interpolation(NumericBasis):
    """Lagrange and Hermite bases, worked in a variable t in which the nodes have a spread of about 1."""

    def __init__(self, nodes: Array, counts: list[int]) -> None:
        self.counts, self.shift = counts, nodes.mean()
        self._scale = int(exponent_of(np.abs(nodes - self.shift).max()))
        self.stretch, self.reach = 2.0**self._scale, float(np.abs(nodes).max())
        self.nodes = nodes
        # At each node, the Taylor series in t of 1 over the other nodes' factors.
        series, first = np.zeros((max(counts), len(nodes)), dtype=nodes.dtype), Jet(np.ones(len(nodes)))
        series[0] = 1
        for i, count in enumerate(counts):
            others = np.arange(len(nodes)) != i
            inverse = self.stretch / np.where(others, nodes - nodes[i], self.stretch)
            for _ in range(count):
                first *= Jet(inverse)
                for k in range(1, len(series)):
                    series[k] -= series[k - 1] * inverse * others
        self._weights = [
            [Jet(first.value[i] * c, 0.0, first.exponent[i]) for c in series[:count, i][::-1]]
            for i, count in enumerate(counts)
        ]
        """``[i][j]`` is the coefficient of ``(t - t_i)**-(j + 1)`` in 1 over the node polynomial."""

    def _derivative_unit(self, order: int) -> Jet:
        return Jet(1.0, 0.0, order * self._scale)

    def members(self, z: Array) -> list[Jet]:
        powers = [
            _running_products([Jet((z - node) / self.stretch, 1 / self.stretch)] * count, z)
            for node, count in zip(self.nodes, self.counts)
        ]
        before = _running_products([p[-1] for p in powers], z)
        after = _running_products([p[-1] for p in reversed(powers)], z)[::-1]
        members: list[Jet] = []
        for i, (power, weights) in enumerate(zip(powers, self._weights)):
            rest, partial, own = before[i] * after[i + 1], Jet(0.0), []
            for k in reversed(range(len(weights))):
                partial += weights[k] * power[len(weights) - 1 - k]
                own.append(rest * partial * power[k] * self._derivative_unit(k))
            members += reversed(own)
        return members

    def leading(self) -> list[Jet]:
        return [w * self._derivative_unit(j) for weights in self._weights for j, w in enumerate(weights)]

    def template(self, sizes: Array, radius: float | None = None) -> Template:
        """v is the node polynomial and then the members; two of the blocks add only infinite eigenvalues."""
        terms: list[Term] = []
        columns: list[int] = []
        top = max(int(weights[-1].exponent) for weights in self._weights)
        for node, weights in zip((self.nodes - self.shift) / self.stretch, self._weights):
            for j, w in enumerate(weights):
                # Half of a weight's smallness goes to its row and half to its column.
                columns.append((int(weights[-1].exponent) - top) // 2)
                i = len(columns)
                terms += [(0, 0, i, i - 1, 1, j * self._scale), (0, i, 0, IDENTITY, -w.value, int(w.exponent))]
                terms += [(1, i, i, IDENTITY, 1, 0), (0, i, i, IDENTITY, -node, 0)]
                if j < len(weights) - 1:
                    terms.append((0, i, i + 1, IDENTITY, -1, 0))
        output = list(accumulate(self.counts[:-1], initial=1))
        return Template(terms, np.array([-top, *columns]), output, self.shift, self.stretch)


MONOMIAL_PENCIL = Recurrence(np.array([[1.0, 0.0, 0.0]]))


def numeric_basis(basis: Basis, grade: int) -> NumericBasis:
    """The members of `basis` up to `grade`."""
    if not grade:
        return Recurrence(np.zeros((0, 3)))
    space = Workspace(None, [], [basis], grade)
    frame = space.frame(basis)
    if isinstance(frame, BernsteinFrame):
        return Bernstein(grade, *ring_array(space, [frame.center, frame.width]))
    if isinstance(frame, InterpolationFrame):
        nodes = ring_array(space, [node for node, _ in frame.nodes])
        if len(np.unique(nodes)) < len(nodes):
            raise InputError(f"the nodes of {brief(basis)} are not distinct as doubles; use neigenvals()")
        return Interpolation(nodes, [count for _, count in frame.nodes])
    assert isinstance(frame, RecurrenceFrame)
    return Recurrence(ring_array(space, [c for k in range(grade) for c in frame.recurrence(k)]).reshape(grade, 3))


def weighted(members: list[Jet], exponents: Array) -> tuple[Array, Array, Array]:
    """Values and slopes of ``members[k] * 2**exponents[k]``, one row each, and the exponent taken out of them.

    That is chosen for each point so that its largest value is about 1.
    """
    shape = np.broadcast_shapes(*(np.shape(m.value) for m in members))
    values, slopes, own = (
        np.array([np.broadcast_to(getattr(m, name), shape) for m in members]) for name in ("value", "slope", "exponent")
    )
    own = own + exponents.reshape(-1, *[1] * len(shape))
    top = (own + np.where(values == 0, -900, np.maximum(exponent_of(values), -900))).max(axis=0)
    return times_power_of_two(values, own - top), times_power_of_two(slopes, own - top), top
