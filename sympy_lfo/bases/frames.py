"""A basis inside one field: its members, and the change from and to powers of x."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache

from ..algebra.matrices import dot, nonzeros
from ..limits import MAX_BASIS_DEGREE, check_limit
from ..ring import Field, Frac, Numerator

Recurrence = Callable[[int], tuple[Frac, Frac, Frac]]
Series = Sequence[Frac]
"""Coordinates in a basis, lowest first. Zeros at the end may be left off."""


class Frame(ABC):
    """A basis whose parameters are elements of `field`. It works on the coordinates of polynomials."""

    cosines = False
    """Whether the members are the Chebyshev polynomials T_k, on some interval."""

    def __init__(self, field: Field, center: Frac) -> None:
        self.field = field
        self.center = center
        self._columns: dict[int, list[tuple[list[tuple[int, Numerator]], Frac]]] = {}

    @abstractmethod
    def members(self, grade: int) -> list[Frac]:
        """The members that span the polynomials of that grade."""

    @abstractmethod
    def powers(self, degree: int) -> list[list[Frac]]:
        """Row m has the coordinates of ``(x - center)**m``; a short row ends in zeros."""

    def combine(self, coeffs: Sequence[Frac]) -> Frac:
        """The polynomial with these coordinates."""
        check_limit(len(coeffs) - 1, MAX_BASIS_DEGREE, "the degree in a change of basis")
        return self.field.sum(c * p for c, p in zip(coeffs, self.members(max(len(coeffs) - 1, 0))) if c).cancel()

    def decompose(self, coeffs: Sequence[Frac]) -> Sequence[Frac]:
        """The coordinates of the polynomial with these coefficients in powers of x."""
        if not coeffs:
            return []
        field, degree = self.field, len(coeffs) - 1
        check_limit(degree, MAX_BASIS_DEGREE, "the degree in a change of basis")
        if degree not in self._columns:
            table = self.powers(degree)
            columns = [
                field.common([row[k] if k < len(row) else field.zero for row in table]) for k in range(len(table[-1]))
            ]
            self._columns[degree] = [(nonzeros(nums), unit) for nums, unit in columns]
        nums, unit = field.common(self._centered(coeffs))
        return [
            (field(dot(field, column, nums)) * (unit * factor)).cancel() for column, factor in self._columns[degree]
        ]

    def evaluate(self, columns: Sequence[Series], point: Frac) -> list[Frac]:
        """The value of each series at `point`."""
        return [self.field.polynomial(self.combine(c).coefficients(), point) for c in columns]

    def derivative(self, coeffs: Series) -> Series:
        return self.decompose([c * k for k, c in enumerate(self.combine(coeffs).coefficients())][1:])

    def antiderivative(self, coeffs: Series) -> Series:
        """One of them. The basis must hold its degree."""
        powers = self.combine(coeffs).coefficients()
        return self.decompose([self.field.zero, *(c / k for k, c in enumerate(powers, 1))])

    def _centered(self, coeffs: Sequence[Frac]) -> Sequence[Frac]:
        if not self.center:
            return coeffs
        shifted = self.field.polynomial(coeffs, self.field.x + self.center).coefficients()
        return shifted + [self.field.zero] * (len(coeffs) - len(shifted))


class RecurrenceFrame(Frame):
    """Members with ``x p_k = alpha_k p_{k+1} + beta_k p_k + gamma_k p_{k-1}`` and ``p_0 = 1``.

    `structure` gives the (r_k, s_k) of a monic classical family. `ratio(m, k)` is the factor by
    which the coordinate k grows from ``(x - center)**m`` to the next power; with it the table is
    made of products of linear factors.
    """

    def __init__(
        self,
        field: Field,
        recurrence: Recurrence,
        structure: Callable[[int], tuple[Frac, Frac]] | None = None,
        ratio: Callable[[int, int], Frac] | None = None,
        center: Frac | None = None,
    ) -> None:
        super().__init__(field, field.zero if center is None else center)
        self.recurrence: Recurrence = cache(recurrence)
        self.structure = structure
        self.ratio = ratio
        self._members = [field.one]
        self._powers = [[field.one]]

    def monic(self) -> RecurrenceFrame:
        """The same family with leading coefficients 1."""

        def recurrence(k: int) -> tuple[Frac, Frac, Frac]:
            _, beta, gamma = self.recurrence(k)
            return (
                self.field.one,
                beta,
                (gamma * self.recurrence(k - 1)[0]).cancel() if k else self.field.zero,
            )

        return RecurrenceFrame(self.field, recurrence, self.structure, self.ratio, self.center)

    def values(self, point: Frac, grade: int, known: list[Frac] | None = None) -> list[Frac]:
        """The members at `point`, continuing the list `known` if it is given."""
        values = known or [self.field.one]
        for k in range(len(values) - 1, grade):
            alpha, beta, gamma = self.recurrence(k)
            following = (point - beta) * values[k] - (gamma * values[k - 1] if k else 0)
            values.append((following / alpha).cancel())
        return values[: grade + 1]

    def members(self, grade: int) -> list[Frac]:
        return self.values(self.field.x, grade, self._members)

    def evaluate(self, columns: Sequence[Series], point: Frac) -> list[Frac]:
        degree = max(map(len, columns), default=1) - 1
        check_limit(degree, MAX_BASIS_DEGREE, "the degree in a basis")
        values = self.values(point, max(degree, 0))
        return [self.field.sum(c * p for c, p in zip(column, values) if c) for column in columns]

    def times_x(self, coeffs: Series, center: Frac | None = None) -> list[Frac]:
        """The coordinates of x, or of ``x - center``, times the series. They are not yet in lowest terms."""
        result = [self.field.zero] * (len(coeffs) + 1)
        for k, c in enumerate(coeffs):
            if c:
                alpha, beta, gamma = self.recurrence(k)
                result[k + 1] += c * alpha
                result[k] += c * (beta - center if center else beta)
                if k:
                    result[k - 1] += c * gamma
        return result

    def _integrated(self, k: int) -> tuple[Frac, Frac, Frac]:
        """The coordinates k + 1, k and k - 1 of an antiderivative of member k, by the structure relation."""
        assert self.structure
        zero, (r, s) = self.field.zero, self.structure(k)
        below = s / self.recurrence(k - 1)[0] / (k - 1) if k > 1 else zero
        return self.recurrence(k)[0] / (k + 1), r / k if k else zero, below

    def derivative(self, coeffs: Series) -> Series:
        if not self.structure:
            return super().derivative(coeffs)
        rest, slope = list(coeffs), []
        for k in range(len(rest) - 2, -1, -1):
            above, same, below = self._integrated(k)
            slope.append((rest[k + 1] / above).cancel())
            rest[k] -= slope[-1] * same
            rest[k - 1] -= slope[-1] * below
        return slope[::-1]

    def antiderivative(self, coeffs: Series) -> Series:
        if not self.structure:
            return super().antiderivative(coeffs)
        result = [self.field.zero] * (len(coeffs) + 1)
        for k, c in enumerate(coeffs):
            for place, factor in zip((k + 1, k, k - 1), self._integrated(k)) if c else ():
                result[place] += c * factor
        return [c.cancel() for c in result]

    def powers(self, degree: int) -> list[list[Frac]]:
        table = self._powers
        for m in range(len(table) - 1, degree):
            row = table[m]
            if self.ratio:
                following = [c * self.ratio(m, k) for k, c in enumerate(row)] + [row[m] * self.recurrence(m)[0]]
            else:
                following = self.times_x(row, self.center)
            table.append([c.cancel() for c in following])
        return table[: degree + 1]


class PowerFrame(RecurrenceFrame):
    """Powers of ``x - center``, over factorials if `taylor`. A shift does the work of the table."""

    def __init__(self, field: Field, center: Frac, taylor: bool = False) -> None:
        super().__init__(field, lambda k: (field(k + 1 if taylor else 1), center, field.zero), center=center)
        self.taylor = taylor

    def evaluate(self, columns: Sequence[Series], point: Frac) -> list[Frac]:
        return [self.field.polynomial(self._unscaled(coeffs), point - self.center) for coeffs in columns]

    def derivative(self, coeffs: Series) -> Series:
        return coeffs[1:] if self.taylor else [(c * k).cancel() for k, c in enumerate(coeffs) if k]

    def _unscaled(self, coeffs: Series) -> Series:
        return [c / math.factorial(k) for k, c in enumerate(coeffs)] if self.taylor else coeffs

    def combine(self, coeffs: Sequence[Frac]) -> Frac:
        return self.field.polynomial(
            self._unscaled(coeffs), self.field.x - self.center if self.center else None
        ).cancel()

    def decompose(self, coeffs: Sequence[Frac]) -> Sequence[Frac]:
        coeffs = self._centered(coeffs)
        return [(c * math.factorial(k)).cancel() for k, c in enumerate(coeffs)] if self.taylor else coeffs


class BernsteinFrame(Frame):
    def __init__(self, field: Field, grade: int, start: Frac, end: Frac) -> None:
        super().__init__(field, start)
        self.grade = grade
        self.width = end - start
        self.t = (field.x - start) / self.width
        self._members: list[Frac] = []

    def products(self, total: int) -> list[Frac]:
        """``binomial(grade, k) t**k (1 - t)**(total - k)`` for k = 0..total."""
        return [(self.t**k * (1 - self.t) ** (total - k) * math.comb(self.grade, k)).cancel() for k in range(total + 1)]

    def members(self, grade: int) -> list[Frac]:
        self._members = self._members or self.products(self.grade)
        return self._members

    def evaluate(self, columns: Sequence[Series], point: Frac) -> list[Frac]:
        t, n = ((point - self.center) / self.width).cancel(), self.grade
        values = [t**k * (1 - t) ** (n - k) * math.comb(n, k) for k in range(n + 1)]
        return [self.field.sum(c * p for c, p in zip(column, values)) for column in columns]

    def derivative(self, coeffs: Series) -> Series:
        n, c = self.grade, [*coeffs, *[self.field.zero] * (self.grade + 2 - len(coeffs))]
        return [(((c[k + 1] - c[k]) * (n - k) + (c[k] - c[k - 1]) * k) / self.width).cancel() for k in range(n + 1)]

    def powers(self, degree: int) -> list[list[Frac]]:
        units = [self.width**m / math.comb(self.grade, m) for m in range(degree + 1)]
        return [[unit * math.comb(k, m) for k in range(self.grade + 1)] for m, unit in enumerate(units)]


class InterpolationFrame(Frame):
    """Coordinates are the Taylor coefficients at each node in turn; confluencies of 1 give Lagrange."""

    def __init__(self, field: Field, nodes: Sequence[Frac], confluencies: Sequence[int]) -> None:
        super().__init__(field, field.zero)
        self.nodes = list(zip(nodes, confluencies))
        self._members: list[Frac] = []

    def node_polynomial(self, without: int | None = None) -> Frac:
        factors = [(self.field.x - node) ** count for i, (node, count) in enumerate(self.nodes) if i != without]
        return math.prod(factors, start=self.field.one)

    def weights(self) -> list[list[Frac]]:
        """``w[i][j]``, the coefficient of ``(x - node_i)**-(j + 1)`` in 1 / `node_polynomial`."""
        field, weights = self.field, []
        for i, (node, count) in enumerate(self.nodes):
            series = [field.one] + [field.zero] * (count - 1)
            for other, times in self.nodes[:i] + self.nodes[i + 1 :]:
                inverse = (node - other).inverse()
                for _ in range(times):  # divide the Taylor series at the node by x - other
                    for k in range(count):
                        series[k] = (series[k] - series[k - 1] if k else series[k]) * inverse
            weights.append([c.cancel() for c in reversed(series)])
        return weights

    def members(self, grade: int) -> list[Frac]:
        if not self._members:
            members = []
            for i, ((node, count), weights) in enumerate(zip(self.nodes, self.weights())):
                rest, local = self.node_polynomial(without=i), self.field.x - node
                for k in range(count):
                    members.append((self.field.polynomial(weights[k:][::-1], local) * local**k * rest).cancel())
            self._members = members
        return self._members

    def powers(self, degree: int) -> list[list[Frac]]:
        return [
            [node ** max(m - j, 0) * math.comb(m, j) for node, count in self.nodes for j in range(count)]
            for m in range(degree + 1)
        ]
