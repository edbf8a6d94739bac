"""The right values, in mpmath at 600 digits. Nothing here comes from the package.

A *place* gives each symbol a number. A *model* is a function from a place to a matrix; a scalar is 1 x 1.
"""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import comb, isfinite, ulp
from typing import NamedTuple

from mpmath import MPContext
from sympy import Function, IndexedBase, Symbol

DIGITS = 600
mp = MPContext()
mp.dps = DIGITS
STEP = mp.mpf(10) ** -120  # of a central difference; three nested ones still leave 240 digits
NEGLIGIBLE = mp.mpf(10) ** -110

x, a, y, k = (Symbol(name) for name in "xayk")
b, r, n = Symbol("b", positive=True), Symbol("r", real=True), Symbol("n", integer=True)
m = Symbol("m")  # the size of a Toeplitz matrix
f, w = Function("f"), IndexedBase("w")


def stand_in_for_f(t):
    return mp.exp(t / 5) + t / 3 + 2


def read_double(double):
    """A decimal of up to 12 digits if one is within two units in the last place, else the shortest that round-trips."""
    short = Fraction(Decimal(f"{double:.11e}"))
    return short if abs(short - Fraction(double)) <= 2 * Fraction(ulp(double)) else Fraction(repr(double))


def read_float(number):
    """The value that a SymPy `Float` stands for."""
    binary, double = mp.mpf(number._mpf_), float(number)
    if number._prec != 53 or not isfinite(double) or binary != double:
        return binary
    decimal = read_double(double)
    return mp.mpf(decimal.numerator) / decimal.denominator


# Bases.


class Spec(NamedTuple):
    """A basis as plain data. `values` are its parameters, nodes or center, and `counts` its grade or confluencies."""

    kind: str
    values: tuple = ()
    interval: tuple = (-1, 1)
    monic: bool = False
    counts: tuple = ()


def _jacobi(j, p, q):
    if j == 0:
        return (p + q) / 2 + 1, (p - q) / 2, 0
    t, below = 2 * j + p + q, (j + 1) * (j + p + q + 1)
    return (
        (t + 1) * (t + 2) / (2 * below),
        (p * p - q * q) * (t + 1) / (2 * below * t),
        (j + p) * (j + q) * (t + 2) / (below * t),
    )


def _bessel(j, alpha):
    p = alpha + 2
    if j == 0:
        return p / 2, 1, 0
    t, below = 2 * j + p, j + p - 1
    return t * (t - 1) / (2 * below), (p - 2) * (t - 1) / (below * (t - 2)), -j * t / (below * (t - 2))


# (A, B, C) in p_{j+1} = (A t + B) p_j - C p_{j-1}: DLMF 18.9.1, 18.9.2, 18.34.5 and 18.22(i).
RECURRENCES = {
    "hermite": lambda j: (2, 0, 2 * j),
    "hermite_prob": lambda j: (1, 0, j),
    "laguerre": lambda j, p: (-1 / (j + 1), (2 * j + p + 1) / (j + 1), (j + p) / (j + 1)),
    "jacobi": _jacobi,
    "gegenbauer": lambda j, p: (2 * (j + p) / (j + 1), 0, (j + 2 * p - 1) / (j + 1)),
    "legendre": lambda j: ((2 * j + 1) / (j + 1), 0, j / (j + 1)),
    "chebyshev_t": lambda j: (2 if j else 1, 0, 1),
    "chebyshev_u": lambda j: (2, 0, 1),
    "bessel": _bessel,
    "own": lambda j, p: (1, -j - p, j * p),  # monic Charlier
    "monomial": lambda j, center: (1, -center, 0),
    "taylor": lambda j, center: (1 / (j + 1), -center / (j + 1), 0),
    "newton": lambda j, *nodes: (1, -nodes[int(j)], 0),
}


@lru_cache(maxsize=256)
def _recurrence(kind, values, count):
    return [RECURRENCES[kind](mp.mpf(j), *values) for j in range(count)]


@lru_cache(maxsize=16)
def _hermite_cardinals(nodes, confluencies):
    """Column j has the coefficients, in powers, of the polynomial whose datum j is 1 and whose other data are 0."""
    size = sum(confluencies)
    rows = [
        [comb(power, order) * node ** max(power - order, 0) for power in range(size)]
        for node, count in zip(nodes, confluencies)
        for order in range(count)
    ]
    return inverse(mp.matrix(rows))


def members(spec, count, point):
    """The first `count` members at `point`, for a `spec` that holds mpmath numbers."""
    low, high = spec.interval
    if spec.kind == "bernstein":
        t, (grade,) = (point - low) / (high - low), spec.counts
        return [comb(grade, j) * t**j * (1 - t) ** (grade - j) for j in range(count)]
    if spec.kind == "lagrange":
        nodes = spec.values
        return [mp.fprod((point - t) / (nodes[j] - t) for t in nodes[:j] + nodes[j + 1 :]) for j in range(count)]
    if spec.kind == "confluent":
        cardinals = _hermite_cardinals(spec.values, spec.counts)
        return [mp.fsum(cardinals[i, j] * point**i for i in range(cardinals.rows)) for j in range(count)]
    t = (2 * point - low - high) / (high - low)
    before, now, leading, result = 0, mp.one, mp.one, [mp.one]
    for A, B, C in _recurrence(spec.kind, spec.values, count - 1):
        before, now = now, (A * t + B) * now - C * before
        if spec.monic:
            leading *= A * 2 / (high - low)
        result.append(now / leading)
    return result


def hahn(degree, alpha, beta, size, point):
    """The hypergeometric sum of DLMF 18.20.5."""
    above, below = (-degree, degree + alpha + beta + 1, -point), (alpha + 1, -size, 1)
    return mp.fsum(mp.fprod(mp.rf(p, j) / mp.rf(q, j) for p, q in zip(above, below)) for j in range(degree + 1))


# Matrices.


def scalar(value):
    return mp.matrix([[value]])


def _eliminate(matrix, negligible):
    """The rank, and the signed product of the pivots."""
    rows, rank, product = matrix.tolist(), 0, mp.one
    for col in range(matrix.cols):
        found = max(range(rank, len(rows)), key=lambda i: abs(rows[i][col]), default=None)
        if found is None or abs(rows[found][col]) <= negligible:
            continue
        rows[rank], rows[found] = rows[found], rows[rank]
        pivot = rows[rank]
        product *= pivot[col] if found == rank else -pivot[col]
        for i in range(rank + 1, len(rows)):
            if rows[i][col]:
                ratio = rows[i][col] / pivot[col]
                rows[i] = [e - ratio * p if p else e for e, p in zip(rows[i], pivot)]
                rows[i][col] = 0
        rank += 1
    return rank, product


def rank(matrix):
    return _eliminate(matrix, NEGLIGIBLE)[0]


def det(matrix):
    """No pivot counts as zero for being tiny: a numerical derivative needs it."""
    if matrix.rows <= 3:
        return (matrix * adjugate(matrix))[0, 0]
    found, product = _eliminate(matrix, 0)
    return product if found == matrix.rows else mp.zero


def adjugate(matrix):
    size = matrix.rows
    if size == 1:
        return scalar(1)

    def cofactor(i, j):
        minor = [row[:j] + row[j + 1 :] for place, row in enumerate(matrix.tolist()) if place != i]
        return (-1) ** (i + j) * det(mp.matrix(minor))

    return mp.matrix([[cofactor(j, i) for j in range(size)] for i in range(size)])


def inverse(matrix):
    if rank(matrix) < matrix.rows:
        raise ZeroDivisionError("singular")
    return mp.inverse(matrix)


def columns_of_inverse(matrix, cols):
    """By elimination that skips zeros, which is quick for a band."""
    size = matrix.rows
    rows = [row + [mp.mpf(i == j) for j in cols] for i, row in enumerate(matrix.tolist())]
    for col in range(size):
        found = next((i for i in range(col, size) if abs(rows[i][col]) > NEGLIGIBLE), col)
        rows[col], rows[found] = rows[found], rows[col]
        for i in range(col + 1, size):
            if rows[i][col]:
                ratio = rows[i][col] / rows[col][col]
                rows[i][col:] = [e - ratio * p if p else e for e, p in zip(rows[i][col:], rows[col][col:])]
    columns = [[] for _ in cols]
    for i in reversed(range(size)):
        for column, right in zip(columns, rows[i][size:]):
            column.insert(0, (right - mp.fdot(rows[i][i + 1 : size], column)) / rows[i][i])
    return columns


def is_hurwitz(coeffs):
    """Routh's test, for real coefficients in rising powers of which the last is positive."""
    upper, lower = coeffs[::-2], coeffs[-2::-2]
    while lower:
        if lower[0] < NEGLIGIBLE:
            return False
        upper, lower = lower, [p - q * upper[0] / lower[0] for p, q in zip(upper[1:], [*lower[1:], 0])]
    return True


# Calculus on models.


def derivative(model, symbol):
    def moved(at, step):
        return model(at | {symbol: at[symbol] + step})

    return lambda at: (moved(at, STEP) - moved(at, -STEP)) / (2 * STEP)


def _interpolate(values):
    """The coefficients in powers of the polynomial with these values at 0, 1, 2, ..."""
    differences, result = list(values), []
    for order in range(1, len(values)):
        differences[order:] = [(q - p) / order for p, q in zip(differences[order - 1 :], differences[order:])]
    for node in reversed(range(len(values))):
        result = [p - node * q for p, q in zip([differences[node], *result], [*result, 0])]
    return result


def powers(model, degree, at):
    """The matrix coefficients of 1, x, ..., x**degree."""
    samples = [model(at | {x: mp.mpf(node)}) for node in range(degree + 1)]
    rows, cols = samples[0].rows, samples[0].cols
    table = [[_interpolate([sample[i, j] for sample in samples]) for j in range(cols)] for i in range(rows)]
    return [mp.matrix([[entry[power] for entry in row] for row in table]) for power in range(degree + 1)]


def combination(weights, matrices):
    result = mp.zeros(matrices[0].rows, matrices[0].cols)
    for weight, matrix in zip(weights, matrices):
        result += matrix * weight
    return result


def coefficient(model, spec, count, index, at):
    """The coefficient of one member, when the first `count` of them span the model."""
    nodes = [mp.mpf(j) / 3 for j in range(count)]
    weights = inverse(mp.matrix([members(spec, count, node) for node in nodes]))[index, :]
    return combination(weights, [model(at | {x: node}) for node in nodes])
