"""Time responses, stability conditions and realizations, beside what SymPy has for them."""

import random
import signal
import time
from itertools import pairwise, permutations

import mpmath
import numpy as np
from scipy.linalg import expm
from sympy import (
    And,
    Function,
    Matrix,
    Poly,
    Rational,
    Symbol,
    cos,
    dsolve,
    eye,
    factor,
    inverse_laplace_transform,
    lambdify,
    symbols,
    zeros,
)
from sympy.core.cache import clear_cache
from sympy.polys.matrices import DomainMatrix

from benchmarks.exact import seconds
from sympy_lfo import MatrixPolynomial, RationalMatrix, gallery, transfer_function

s, t = Symbol("s"), Symbol("t", positive=True)


class OutOfTime(BaseException):
    """Not an `Exception`, which SymPy might catch."""


def timed(function, cap):
    """CPU time and the result, which is None past `cap` seconds."""

    def stop(*_):
        raise OutOfTime

    clear_cache()
    signal.signal(signal.SIGPROF, stop)
    start = time.thread_time()
    signal.setitimer(signal.ITIMER_PROF, cap, 1)
    try:
        result = function()
    except OutOfTime:
        result = None
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return time.thread_time() - start, result


def point_for(*exprs, seed=0):
    rng = random.Random(seed)
    names = sorted(set().union(*(e.free_symbols for e in exprs)) - {s}, key=str)
    return {x: Rational(rng.randint(1 if x.is_positive else -10, 99), 37) for x in names}


def numbers(matrix, point):
    function = lambdify(list(point), Matrix(matrix), "mpmath")
    return np.array(function(*(mpmath.mpf(float(value)) for value in point.values())).tolist(), dtype=complex)


def compartments(size, flows, leaks):
    A = zeros(size)
    for source, target in flows:
        rate = Symbol(f"k{target + 1}{source + 1}", positive=True)
        A[target, source] += rate
        A[source, source] -= rate
    for source in leaks:
        A[source, source] -= Symbol(f"k0{source + 1}", positive=True)
    point = point_for(A, t)

    def is_right(response):
        return np.allclose(numbers(response, point), expm(numbers(A * t, point)))

    return lambda: MatrixPolynomial.pencil(eye(size), A, s).impulse_response(t), "`exp`", (A * t).exp, is_right


def forced_oscillator():
    c, w, x = *symbols("c w", positive=True), Function("x")(t)
    point = {c: Rational(1, 3), w: 2, t: 1}
    # The forcing joins the state as a free oscillator.
    expected = expm(np.array([[0, 1, 0, 0], [-1, -1 / 3, 1, 0], [0, 0, 0, 1], [0, 0, -4, 0]])) @ [1, 0, 1, 0]
    start = {x.subs(t, 0): 1, x.diff(t).subs(t, 0): 0}
    return (
        lambda: MatrixPolynomial(s**2 + c * s + 1, s).solve_ode(t, cos(w * t), [1, 0]),
        "`dsolve`",
        lambda: [dsolve(x.diff(t, 2) + c * x.diff(t) + x - cos(w * t), x, ics=start).rhs],
        lambda found: np.allclose(numbers(found, point), expected[0]),
    )


def repeated_poles():
    a, w = symbols("a w", positive=True)
    p, point = (s + a) ** 2 * (s**2 + w**2) ** 2, {a: 3, w: 2, t: 1}
    A = np.eye(6, k=1)
    A[-1] = [-float(c) for c in Poly(p.subs(point), s).all_coeffs()[:0:-1]]
    return (
        lambda: MatrixPolynomial(p, s).impulse_response(t),
        "`inverse_laplace_transform`",
        lambda: [inverse_laplace_transform(1 / p, s, t)],
        lambda found: np.allclose(numbers(found, point), expm(A)[0, -1]),
    )


def chain(size, **dampers):
    m, k = (symbols(f"{name}1:{size + 1}", positive=True) for name in "mk")
    P = gallery.mass_spring(m, k, s, dampers=symbols(f"d1:{size + 1}", **dampers))

    def det(matrix):
        converted = DomainMatrix.from_Matrix(matrix)
        return converted.domain.to_sympy(converted.det())

    def by_hurwitz():
        p, n = Poly(det(Matrix(P)), s), 2 * size
        H = Matrix(n, n, lambda i, j: p.nth(n - 1 - 2 * j + i) if 2 * j - i < n else 0)
        return And(*[factor(det(H[:order, :order])) > 0 for order in range(1, n)])

    def is_right(conditions):
        points = [point_for(P, seed=seed) for seed in range(12)]
        stable = [all(value.as_real_imag()[0] < 0 for value in P.subs(at).neigenvals()) for at in points]
        return [bool(conditions.xreplace(at)) for at in points] == stable

    return P.stability_conditions, "Hurwitz minors by `DomainMatrix`", by_hurwitz, is_right


def structure(matrix, order):
    def work():
        G = RationalMatrix(matrix, s)
        return G.smith_mcmillan_form(), G.poles(), G.realization()

    def is_right(found):
        point = point_for(matrix) | {s: Rational(1, 7)}
        E, A, B, C, D = (numbers(part, point) for part in found[2])
        response = C @ np.linalg.solve(E / 7 - A, B) + D
        return len(A) == sum(found[1].values()) == order and np.allclose(response, numbers(matrix, point))

    return work, None, None, is_right


def dense_system(order):
    rng = random.Random(1)
    A, B, C = (Matrix(*shape, lambda i, j: rng.randint(-3, 3)) for shape in ((order, order), (order, 3), (3, order)))
    return structure(transfer_function(MatrixPolynomial.pencil(eye(order), A, s), B, C), order)


def with_symbols(size):
    a, b = symbols("a b")
    lags = Matrix(
        size, size, lambda i, j: (i + 2 * j + 1 + a * int(i == j)) / (s + size * i + j + 1) / (s + b) ** int(i == j)
    )
    return structure(lags, size * size + size)


def main(quick=False):
    size, masses, order, cap = (2, 2, 4, 20) if quick else (4, 3, 12, 60)
    forward = list(pairwise(range(size)))
    both, every = forward + [pair[::-1] for pair in forward], list(permutations(range(size), 2))
    rows = [
        (
            f"`impulse_response`, {size} compartments in a cascade, {size} rates",
            compartments(size, forward, [size - 1]),
        ),
        (f"the same with flows both ways, {2 * size - 1} rates", compartments(size, both, [0])),
        (f"the same with all {size * size} rates", compartments(size, every, range(size))),
        ("`impulse_response`, double real and complex poles", repeated_poles()),
        ("`solve_ode`, a forced damped oscillator", forced_oscillator()),
        (f"`stability_conditions`, {masses} masses, positive symbols", chain(masses, positive=True)),
        ("the same with dampers of any sign", chain(masses, real=True)),
        (f"Smith-McMillan form, poles and realization, 3 x 3 of degree {order}", dense_system(order)),
        ("the same with two symbols", with_symbols(masses)),
    ]
    print(f"### Systems\n\n| work | time | peer | its time | ratio |\n|{' --- |' * 5}")
    for title, (ours, name, peer, is_right) in rows:
        mine, found = timed(ours, 600)
        theirs, expected = timed(peer, cap) if peer else (0, None)
        if not is_right(found) or (expected is not None and not is_right(expected)):
            raise SystemExit(f"a wrong result for {title}")
        if expected is not None:
            comparison = f"{name} | {seconds(theirs)} | {theirs / mine:.1f} x"
        else:
            comparison = f"{name} | over {cap} s | over {cap / mine:.0f} x" if peer else "none in SymPy | | "
        print(f"| {title} | {seconds(mine)} | {comparison} |", flush=True)
    print()
