"""Random numbers, entries and bases, each as the text that a user would type."""

import random
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import sympy

from tests.differential import oracle
from tests.differential.oracle import Spec, a, b, m, mp, n, r, x
from tests.differential.plain import number

NAMES = {name: getattr(sympy, name) for name in sympy.__all__} | {name: getattr(oracle, name) for name in "xaykbrnmfw"}

CONSTANTS = ["pi", "pi/2", "log(2)", "log(6) - log(3)", "sqrt(2)", "1 + sqrt(3)", "cbrt(2)", "E", "I", "sin(1)"]
SYMBOLS = ["a", "b", "r", "n", "a - 1", "2*a + b", "a*r", "1/(b + 1)", "pi*n", "a**2"]
FUNCTIONS = ["sin(a)", "cos(a)", "exp(a)", "log(b)", "sqrt(b)", "Abs(r)", "f(a)", "f(0)"]
ZERO_IN_PART = ["Abs(r) + r", "Abs(r) - r", "1 + (-1)**n", "1 - (-1)**n"]
ZERO_IN_DISGUISE = ["sin(a)**2 + cos(a)**2 - 1", "log(6) - log(2) - log(3)", "sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2)"]
INTERVALS = [("0", "1"), ("2", "5"), ("100", "101"), ("-1000", "-990"), ("Rational(1, 3)", "2")]
ON_INTERVAL = ["jacobi", "gegenbauer", "legendre", "chebyshev_t", "chebyshev_u"]
PARAMETER_COUNTS = {"jacobi": 2, "gegenbauer": 1, "laguerre": 1, "bessel": 1}
ANY_DEGREE = [*ON_INTERVAL, "chebyshev_t", "hermite", "hermite_prob", "laguerre", "bessel", "own", "monomial", "taylor"]
WITH_NODES = ["newton", "lagrange", "confluent"]


@lru_cache(maxsize=4096)
def parse(text):
    return sympy.sympify(eval(text, dict(NAMES)))


def listed(items):
    """The text of a list, or of a list of lists."""
    return "[" + ", ".join(item if isinstance(item, str) else listed(item) for item in items) + "]"


def listed_briefly(items):
    """The text of a flat list, with its long runs of zeros folded."""
    parts = []
    for item, run in groupby(items):
        count = len(list(run))
        parts += [f"*[0]*{count}"] if item == "0" and count > 3 else [item] * count
    return listed(parts)


def parsed(rows):
    return [[parse(text) for text in row] for row in rows]


@dataclass(frozen=True)
class DrawnBasis:
    text: str
    spec: Spec
    count: int
    """How many coefficients to give it."""


class Draw(random.Random):
    """The choices of one case. A case keeps to a few sorts of entry, which keeps it small and lets them meet."""

    def __init__(self, case):
        super().__init__(str(case))
        self.floats = self.choice([[], [], [self.decimal], [self.double], [self.decimal, self.double]])
        self.sorts = self.sample([self.constant, self.symbol, self.function, self.cancelling, self.vanishing], 2)
        self.sorts = self.sorts[: self.choice([0, 1, 1, 2])]
        self.places = [self.place(sign, parity) for sign, parity in [(1, 0), (-1, 1), (1, 1), (-1, 0)]]

    def chance(self, probability):
        return self.random() < probability

    def place(self, sign, parity):
        """Values at which nothing drawn vanishes by accident."""
        place = {symbol: mp.mpf(self.randrange(3000, 9000)) / 10007 for symbol in (x, a, b, r, oracle.y)}
        whole = {n: 2 * self.randrange(30, 40) + parity, m: 2 * self.randrange(1, 4) + parity}
        return place | {r: sign * place[r]} | {symbol: mp.mpf(value) for symbol, value in whole.items()}

    def places_for(self, interval):
        """The first has x in the interval, since far from it the top member of a series hides all the others."""
        first, *others = self.places
        low, high = (number(end, first) for end in interval)
        return [first | {x: low + (high - low) * first[x]}, *others]

    # Numbers and entries.

    def integer(self):
        return str(self.choice([-3, -2, -1, 1, 1, 2, 3, 5]))

    def rational(self):
        return f"Rational({self.choice([-7, -2, -1, 1, 4, 9])}, {self.choice([3, 5, 10])})"

    def decimal(self):
        return self.choice(["0.1*3", "0.9", "1.9", "-0.7", str(self.randrange(1, 4000) / 1000)])

    def double(self):
        return repr(self.uniform(-2, 2))

    def constant(self):
        return self.choice(CONSTANTS)

    def symbol(self):
        return self.choice(SYMBOLS)

    def function(self):
        return self.choice(FUNCTIONS)

    def cancelling(self):
        """Small, but a sum of large terms once it is expanded."""
        return f"({self.choice(['sqrt(2) - 1', '2 - sqrt(3)', 'pi - 3', '1 - a'])})**{self.randrange(8, 25)}"

    def vanishing(self):
        """Zero always, or at many of the points where one might sample it."""
        start = self.randrange(-8, 30)
        on_a_grid = f"{self.choice(['pi', 'log(2)'])}*prod(n - j for j in range({start}, {start + 12}))"
        return self.choice([on_a_grid, on_a_grid, self.choice(ZERO_IN_PART), self.choice(ZERO_IN_DISGUISE)])

    def number(self):
        return self.choice([self.integer, self.rational, *self.floats, *self.floats])()

    def entry(self, richness=0.4):
        if not (self.sorts and self.chance(richness)):
            return self.number()
        text = self.choice(self.sorts)()
        return f"{self.number()}*({text})" if self.chance(0.3) else text

    def matrix(self, rows, cols, richness=0.25):
        return [[self.entry(richness) if self.chance(0.7) else "0" for _ in range(cols)] for _ in range(rows)]

    def point(self, interval, exact=False):
        """A rational or a float in the interval."""
        low, high = (float(parse(str(end)).subs(b, 1)) for end in interval)
        value = self.uniform(low, high)
        if exact or self.chance(0.4):
            return f"Rational({round(8 * value)}, 8)"
        return repr(self.choice([value, round(value, 3)]))

    # Bases.

    def parameter(self, symbolic):
        options = ["2", "Rational(1, 2)", "Rational(5, 3)"]
        if symbolic:
            options += ["b", "b", *(["0.7"] if self.floats else [])]
        return self.choice(options)

    def interval(self, symbolic):
        return self.choice(INTERVALS + [("-1", "b")] * symbolic + [("2.1", "5.3")] * bool(self.floats))

    def basis(self, degree, kinds=None):
        """A basis that holds `degree`. Only a low degree gets symbols or nodes."""
        small = degree <= 4
        kind = self.choice(kinds or [*ANY_DEGREE, "monomial", "bernstein", *(WITH_NODES if degree <= 6 else [])])
        values, interval, monic, counts, count = [], ("-1", "1"), False, (), degree + 1
        if kind in WITH_NODES:
            pool = ["0", "1", "-2", "Rational(7, 2)", "3", "-1", "6", *(["-b - 3", "sqrt(2)"] if degree <= 2 else [])]
            values = self.sample(pool + ["0.3"] * bool(self.floats), count)
            if kind == "confluent":
                counts = (2,) * (count // 2) + (1,) * (count % 2)
                values = values[: len(counts)]
                text = f"HermiteInterpolationBasis({listed(values)}, {list(counts)})"
            else:
                text = f"{kind.title()}Basis({listed(values)})"
        elif kind == "bernstein":
            interval, counts = self.interval(small), (degree,)
            text = f"BernsteinBasis({degree}, {listed(interval)})"
        elif kind in ("monomial", "taylor"):
            values = [self.choice(["0", "0", "0", "100", self.parameter(small)])]
            text = f"{kind.title()}Basis({values[0]})"
        elif kind == "own":
            values = [self.parameter(small)]
            text = f"OrthogonalBasis.from_recurrence(k, k + {values[0]}, k*{values[0]})"
        else:
            values, monic = [self.parameter(small) for _ in range(PARAMETER_COUNTS.get(kind, 0))], self.chance(0.2)
            arguments = values + ["monic=True"] * monic
            if kind in ON_INTERVAL and self.chance(0.6):
                interval = self.interval(small)
                arguments.append(f"interval={listed(interval)}")
            text = f"OrthogonalBasis.{kind}({', '.join(arguments)})"
        spec = Spec(kind, tuple(map(parse, values)), tuple(map(parse, interval)), monic, counts)
        return DrawnBasis(text, spec, count)
