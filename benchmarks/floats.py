"""Frequency responses of models in floats, from the arrays to the values, against a linear solve at each point."""

import time

import numpy as np
from flint import acb, acb_mat, arb, ctx
from sympy import Float, lambdify

from benchmarks.exact import seconds
from benchmarks.inputs import s
from sympy_lfo import MatrixPolynomial, transfer_function
from sympy_lfo.ring import with_decimals

TOLERANCE = 1e-10


def chain(states):
    """Lightly damped masses in a row. The output is at the far end, where the response falls by many digits."""
    n = states // 2
    stiffness = 2.3 * (2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1))
    return [stiffness, 0.01 * np.eye(n), 1.5 * np.eye(n)], np.eye(n)[0], np.eye(n)[-1]


def dense(states):
    rng = np.random.default_rng(states)
    A = rng.standard_normal((states, states)) / np.sqrt(states) - 0.1 * np.eye(states)
    return [-A, np.eye(states)], rng.standard_normal(states), rng.standard_normal(states)


def by_solving(coeffs, b, c, points):
    matrices = sum(points[:, None, None] ** k * coefficient for k, coefficient in enumerate(coeffs))
    return np.linalg.solve(matrices, np.broadcast_to(b[:, None], (len(points), len(b), 1)))[..., 0] @ c


def in_balls(coeffs, b, c, points):
    """The reference: the same solves in FLINT's ball arithmetic, on the decimals that the floats stand for."""

    def ball(number):
        exact = with_decimals(Float(float(number)))
        return arb(int(exact.p)) / int(exact.q)

    def matrix(rows):
        return acb_mat([[ball(e) for e in row] for row in rows])

    with ctx.workprec(400):
        parts, column, row = list(map(matrix, coeffs)), matrix(b[:, None]), matrix([c])
        values = []
        for point in points:
            z = acb(0, arb(repr(float(point.imag))))
            total = sum((part * z**k for k, part in enumerate(parts[1:], 1)), parts[0])
            values.append((row * total.solve(column))[0, 0])
        assert all(value.rel_accuracy_bits() > 60 for value in values)
        return np.array(list(map(complex, values)))


def timed(function, *args):
    start = time.perf_counter()
    return function(*args), time.perf_counter() - start


def main(quick=False):
    print("### Frequency responses\n")
    print("| model | states | transfer function | `lambdify` and values | whole | error | NumPy | its error | ratio |")
    print(f"|{' --- |' * 9}")
    points = 1j * np.geomspace(0.01, 10, 20 if quick else 1000)
    for model in (chain, dense):
        for states in (6,) if quick else (10, 50, 100):
            coeffs, b, c = system = model(states)
            G, derived = timed(lambda P=coeffs, b=b, c=c: transfer_function(MatrixPolynomial.from_coeffs(P, s), b, c))
            ours, evaluated = timed(lambda G=G: lambdify(s, G[0], "numpy")(points))
            theirs, solved = timed(by_solving, *system, points)
            right = in_balls(*system, points)
            errors = [np.max(abs(values / right - 1)) for values in (ours, theirs)]
            if not errors[0] <= TOLERANCE:
                raise SystemExit(f"the response of {model.__name__}({states}) is off by {errors[0]:.0e}")
            times = map(seconds, (derived, evaluated, derived + evaluated))
            cells = [model.__name__, str(states), *times, f"{errors[0]:.0e}", seconds(solved), f"{errors[1]:.0e}"]
            print(f"| {' | '.join(cells)} | {solved / (derived + evaluated):.2f} x |", flush=True)
    print()
