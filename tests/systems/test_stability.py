"""Stability conditions, against eigenvalues computed at many points."""

import random
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    Abs,
    Eq,
    Function,
    I,
    IndexedBase,
    Matrix,
    Ne,
    Poly,
    Rational,
    Symbol,
    cos,
    diag,
    false,
    pi,
    sqrt,
    symbols,
    tan,
    true,
)

from sympy_lfo import InputError, MatrixPolynomial, SingularError, gallery
from tests.support import a, b, bases_of_grade, c, reference_det, s

VALUES = [-2, -1, Rational(-1, 2), 0, Rational(1, 3), 1, 2]


def is_stable(det, discrete):
    """Roots on the boundary are common at such round values, and no others come within 1e-6 of it."""
    if det.is_zero:
        return False
    roots = np.roots([complex(e) for e in det.sqf_part().all_coeffs()])
    return bool(np.all(abs(roots) < 1 - 1e-6) if discrete else np.all(roots.real < -1e-6))


def assert_agrees(M, discrete, points):
    conditions = MatrixPolynomial(M, s).stability_conditions(discrete)
    dets = [reference_det(M.xreplace(at)) if M.is_Matrix else M.xreplace(at) for at in points]
    verdicts = [is_stable(Poly(det, s, extension=True), discrete) for det in dets]
    assert [bool(conditions.xreplace(at)) for at in points] == verdicts
    return set(verdicts)


def grid(*names):
    return [dict(zip(names, map(Rational, values))) for values in product(VALUES, repeat=len(names))]


def conditions(p, discrete=False):
    return MatrixPolynomial(p, s).stability_conditions(discrete)


def test_known_conditions():
    m, k = symbols("m k", positive=True)
    assert conditions(s**3 + a * s**2 + b * s + c) == (a > 0) & (c > 0) & (a * b > c)
    assert conditions(m * s**2 + c * s + k) == (c > 0)
    assert conditions(s**2 + a**2 * s + (b**2 + b + 1)) == Ne(a, 0)
    assert conditions(s**2 + (a - 1) * (a + 2) * s + k + 1) == ((a - 1) * (a + 2) > 0)
    assert conditions(s * (s + 1) * (s + 2) + k) == (k < 6)
    assert conditions(a * s + 1, discrete=True) == Eq(a, 0) | ((a - 1) * (a + 1) > 0)
    assert conditions(s + 2 * a - 0.6) == (a > 0.3)
    assert conditions(s**2 + k) is conditions(s - m) is conditions(s + 1, discrete=True) is false
    assert conditions(3) is conditions(s + pi - 3) is conditions(s**7, discrete=True) is true
    assert conditions(s**3 + 0.1 * s**2 + 3 * s + 0.3) is false


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize(
    "M",
    [
        a * s**2 + b * s + a - b,
        (a * b - 1) * s**3 + (a + 3) * s**2 + (b + 1) * s + Rational(1, 2),
        a * b * s**2 + (a + b) * s + a**2 / 2,
        8 * s**5 + 9 * s**4 + (a + 9) * s**3 + 6 * s**2 + (b + 1) * s + a / 4,
        diag(a * s + b, (b - 1) * s + a / 2, a + 1),
        2 * s**2 + (a + I) * s + b + I * a / 4,
        2 * s**2 + (sqrt(2) - a) * s + Abs(b) - b,
    ],
    ids=str,
)
def test_degenerate_values_on_a_grid(M, discrete):
    assert assert_agrees(M, discrete, grid(a, b)) == {True, False}


@settings(max_examples=8)
@given(st.integers(0, 10**6), st.booleans())
def test_random_polynomials(seed, discrete):
    rng = random.Random(seed)
    pool = [1, 2, 3, 5, a, b, a + 2, a * b, b**2, a - b, -1, 1 - a**2]
    p = sum(rng.choice(pool) * s**k for k in range(rng.randint(2, 5)))
    assert_agrees(p, discrete, rng.sample(grid(a, b), 20))


def test_damped_chains():
    m, k, d = (symbols(f"{name}1:4", positive=True) for name in "mkd")
    assert gallery.mass_spring(m, k, s, dampers=d).stability_conditions() is true
    rng = random.Random(1)
    for P in (
        gallery.mass_spring(m, [k[0], a, k[2]], s, dampers=d),
        gallery.mass_spring([m[0], 1, 2], [1, k[1], 3], s, dampers=[d[0], a, 0]),
    ):
        points = [
            {x: Rational(rng.randint(1, 9), 2) for x in (*m, *k, *d)} | {a: Rational(n, 7)} for n in range(-5, 6, 2)
        ]
        assert assert_agrees(Matrix(P), False, points) == {True, False}


def test_a_parameter_in_a_denominator_a_function_or_the_basis():
    points = [at for at in grid(a, b) if at[a]]
    M = Matrix([[s**2 + 2 * s + 1 / a, b * s], [-b * s, s**2 + s + 1 / a]])
    assert assert_agrees(M, False, points) == {True, False}
    for unknown in (cos(a), tan(a), Function("f")(a), IndexedBase("k")[1]):
        assert conditions(s + unknown) == (unknown > 0)
    assert conditions(s**2 + (a + I * b) * s + c) == (a > 0) & (c > 0)
    P = MatrixPolynomial([[s**2 + a * s, 1], [-c, s + 1]], s)
    assert {P.to_basis(basis).stability_conditions() for basis in bases_of_grade(2).values()} == {conditions(P)}


def test_refusals():
    with pytest.raises(SingularError, match="regular"):
        conditions([[s, s], [a, a]])
    with pytest.raises(InputError, match=r"whether sqrt\(a\) is real"):
        conditions(s**2 + s + 1 + sqrt(a))
    with pytest.raises(InputError, match="real parameters"):
        conditions(s + Symbol("w", imaginary=True))


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        (s + 1 / a, a > 0),
        (s + (1 + I) / a, a > 0),
        (s + 1 / (a * b), a * b > 0),
        (s**2 + c * s / a + b / a, (a * b > 0) & (a * c > 0)),
    ],
)
def test_no_condition_admits_a_zero_denominator(p, expected):
    assert MatrixPolynomial(p, s).stability_conditions() == expected


def test_a_sign_makes_an_inequation_needless():
    assert MatrixPolynomial([[a * s + 1, b], [s, b * s + a]], s).stability_conditions() == (a > 0) & (b >= 0)
