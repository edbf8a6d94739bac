"""Linear systems with many states, as plain data, and what is true of them. This never imports the package."""

import random
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import cos, pi, sqrt

from tests.differential import oracle
from tests.differential.oracle import a, mp, read_double, scalar, x

TAYLOR_TERMS = 220
"""Enough for 110 digits of a response while the time times the largest eigenvalue is below 20."""


def coefficients(form, size, degree, scale, digits, seed):
    """[K, M] or [K, C, M], as lists of floats that are rounded to `digits` places. With 0 places they are integers.

    M and C are diagonal. The eigenvalues of K lie near the interval from 0 to 4*scale.
    """
    draw = random.Random(seed)

    def stiffness(i, j):
        if form == "dense":
            return 2 * (i == j) + draw.uniform(-2, 2) / sqrt(size)
        middle = {0: 2, 1: -1, 2: 0.3 * (form == "band")}.get(abs(i - j), 0)
        return middle if form == "chain" else middle * draw.uniform(0.7, 1.3)

    def diagonal(middle):
        return lambda i, j: 0 if i != j else middle if form == "chain" else middle * draw.uniform(0.8, 1.2)

    def rounded(value):
        return float(value if digits is None else round(value, digits)) if digits != 0 else round(value)

    parts = [lambda i, j: scale * stiffness(i, j), *[diagonal(0.02 if digits != 0 else 1)] * (degree - 1), diagonal(1)]
    return [[[rounded(part(i, j)) for j in range(size)] for i in range(size)] for part in parts]


@dataclass(frozen=True)
class Plant:
    """P(x) = K + M x or K + C x + M x**2."""

    form: str
    size: int
    degree: int
    scale: float
    digits: int | None
    seed: int

    @property
    def text(self):
        return f"coefficients({self.form!r}, {self.size}, {self.degree}, {self.scale}, {self.digits}, {self.seed})"

    @property
    def states(self):
        return self.size * self.degree

    @cached_property
    def rows(self):
        """For each coefficient and row, the columns and decimal values of the entries that are not zero."""
        tables = coefficients(self.form, self.size, self.degree, self.scale, self.digits, self.seed)
        fractions = [[[(j, read_double(e)) for j, e in enumerate(row) if e] for row in table] for table in tables]
        return [[[(j, mp.mpf(e.numerator) / e.denominator) for j, e in row] for row in table] for table in fractions]

    def at(self, point, corner=0):
        """P(point), with `corner` added to its first entry."""
        matrix = mp.zeros(self.size)
        for power, table in enumerate(self.rows):
            factor = point**power
            for i, row in enumerate(table):
                for j, entry in row:
                    matrix[i, j] += entry * factor
        matrix[0, 0] += corner
        return matrix

    def eigenvalue(self, index):
        """One of an undamped chain. Those of the other forms lie around these."""
        value = self.scale * (2 - 2 * cos(pi * (index + 1) / (self.size + 1)))
        return complex(-value) if self.degree == 1 else complex(0, sqrt(value))

    def det(self):
        return of_x(lambda point: scalar(oracle.det(self.at(point))))

    def inverse(self, rows, cols):
        def part(point):
            columns = oracle.columns_of_inverse(self.at(point), cols)
            return mp.matrix([[column[i] for column in columns] for i in rows])

        return of_x(part)

    def critical_corner(self):
        """What must be added to the first entry for 0 to be an eigenvalue."""
        without, with_one = (oracle.det(self.at(mp.zero, corner)) for corner in (0, 1))
        return without / (without - with_one)

    def stability(self):
        """1 or 0, when `a` is added to the first entry."""

        @lru_cache
        def verdict(corner):
            coeffs = oracle.powers(lambda at: scalar(oracle.det(self.at(at[x], corner))), self.states, {})
            return scalar(int(oracle.is_hurwitz([c[0, 0] for c in coeffs])))

        return lambda at: verdict(at[a])

    def response(self, row, col, force=(), start=None):
        """Entry `row` of the solution from rest, after a unit impulse at `col` or under a `force` there.

        With `start`, the highest of the initial values is that at `col`, in place of what the impulse gives it.
        """

        def derivatives():
            *lower, leading = self.rows
            masses = [entries[0][1] for entries in leading]
            states = [[mp.zero] * self.size for _ in range(self.degree)]
            if not force:
                states[-1][col] = mp.mpf(start or 1 / masses[col])
            for push in force or [0] * TAYLOR_TERMS:
                recent = list(zip(lower, states[-self.degree :]))
                loads = [mp.fdot((e, u[j]) for table, u in recent for j, e in table[i]) for i in range(self.size)]
                states.append([(push * (i == col) - load) / masses[i] for i, load in enumerate(loads)])
            return [state[row] for state in states]

        return Response(derivatives)


class Response:
    """The model of a function of the time x, from a call that gives its derivatives at 0."""

    def __init__(self, compute):
        self.compute = compute

    @cached_property
    def derivatives(self):
        return self.compute()

    def __iter__(self):
        return iter(self.derivatives)

    def __call__(self, at):
        value = mp.zero
        for order, derivative in reversed(list(enumerate(self, 1))):
            value = derivative + value * at[x] / order
        return scalar(value)


def of_x(function):
    """A model that depends on x alone, and so is computed once for all places."""
    cached = lru_cache(function)
    return lambda at: cached(at[x])
