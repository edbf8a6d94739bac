"""Eigenvalues of entries that are tied together, against mpmath's eigenvalues of the numerical matrix."""

import mpmath
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    I,
    ImmutableMatrix,
    Matrix,
    Rational,
    cbrt,
    cos,
    diag,
    exp,
    eye,
    lambdify,
    pi,
    prod,
    sin,
    sqrt,
    symbols,
)

from sympy_lfo import MatrixPolynomial, NoClosedFormError
from sympy_lfo.algebra.determinants import determinant
from sympy_lfo.ring import Ring
from sympy_lfo.ring.surds import cancel_over_surds
from sympy_lfo.structure import roots
from tests.support import a, s, t

u, v, w = symbols("u v w")
POINT = {a: Rational(3, 7), t: Rational(4, 5), u: Rational(1, 3), v: Rational(7, 5), w: Rational(-2, 9)}

COSINES = Matrix(
    [
        [0, cos(u + v), cos(v + w), cos(u + w)],
        [cos(u + v), 0, cos(u - w), cos(v - w)],
        [cos(v + w), cos(u - w), 0, cos(u - v)],
        [cos(u + w), cos(v - w), cos(u - v), 0],
    ]
)
RADICALS = Matrix(3, 3, lambda i, j: sqrt(i + 2 * j + 1))


def value(expr):
    return lambdify(list(POINT), expr, "mpmath", cse=True, docstring_limit=0)(*map(mpmath.mpmathify, POINT.values()))


def same_numbers(found, expected, tolerance=1e-6):
    rest = list(expected)
    for number in found:
        rest.sort(key=lambda other: abs(other - number))
        assert abs(rest.pop(0) - number) < tolerance
    return not rest


def read(M):
    ring = Ring(list(M), s)
    rows = [[ring.read(entry) for entry in row] for row in M.tolist()]
    return ring, rows, [determinant(ring, rows)]


def listed(P):
    return [value(root) for root, count in P.eigenvals().items() for _ in range(count)]


@pytest.mark.parametrize(
    "A",
    [
        RADICALS,
        COSINES,
        Matrix(3, 3, lambda i, j: sqrt(i + 2 * j + a)),
        Matrix(3, 3, lambda i, j: cbrt(i + 2 * j + 1)),
        Matrix(4, 4, lambda i, j: cos((i - j) * t)),
        Matrix(4, 4, lambda i, j: exp((i + j) * t + i * u)),
        Matrix(5, 5, lambda i, j: exp(2 * pi * I * i * j / 5)),
    ],
    ids=["radicals", "cosines", "parameter", "cube roots", "multiples", "exponentials", "fourier"],
)
def test_tied_entries(A):
    assert same_numbers(listed(MatrixPolynomial(s * eye(A.rows) - A, s)), mpmath.eig(value(A), right=False))


def test_a_hidden_double_eigenvalue():
    P = MatrixPolynomial(s * eye(4) - COSINES, s)
    assert P.eigenvals()[-1] == 2
    assert P.smith_form()[2, 2] == s + 1
    assert P.subs(POINT).neigenvals().count(-1.0) == 2


def test_factors_over_many_surds():
    values = [sqrt(2), sqrt(3) + 1, sqrt(5) * a, sqrt(7) + sqrt(2)]
    assert MatrixPolynomial(prod(s - root for root in values), s).eigenvals() == dict.fromkeys(values, 1)


def test_no_closed_form_is_found_before_any_null_space(monkeypatch):
    M = ImmutableMatrix(s * eye(5) - Matrix(5, 5, lambda i, j: sqrt(i + 2 * j + 1)))
    with pytest.raises(NoClosedFormError, match="5 eigenvalues"):
        MatrixPolynomial(M, s).eigenvals()
    monkeypatch.delattr(roots, "null_spaces")
    with pytest.raises(NoClosedFormError, match="5 eigenvalues"):
        roots.eigenvectors(*read(M))


@pytest.mark.parametrize("A", [RADICALS, COSINES.subs(w, 0)], ids=["radicals", "cosines"])
def test_eigenvectors_of_tied_entries(A):
    found = roots.eigenvectors(*read(ImmutableMatrix(s * eye(A.rows) - A)))
    assert sum(len(vectors) for _, _, vectors in found) == A.rows
    for root, _, vectors in found:
        for vector in map(value, vectors):
            assert mpmath.norm(value(A) * vector - value(root) * vector) < 1e-9 * mpmath.norm(vector)


def test_a_factor_in_one_symbol_cancels_over_the_surds():
    quotient = (a + I) * (a - sqrt(3)) * t / ((a**2 + 1) * (a**2 - 3) ** 2)
    ring = Ring([quotient])
    assert ring.write(cancel_over_surds(ring, ring.read(quotient))) == t / ((a - I) * (a + sqrt(3)) * (a**2 - 3))


COEFFICIENTS = st.sampled_from([0, 0, 1, -2, sqrt(2), 1 + I, sqrt(3) - 1, sin(t), sqrt(a)])


@settings(max_examples=15)
@given(st.lists(COEFFICIENTS, min_size=3, max_size=4), st.sampled_from([sqrt(2), 1 + I, sin(t)]))
def test_every_case_of_the_cubic_and_quartic_formulas(coeffs, shift):
    p = (s + shift) ** len(coeffs) + sum(c * (s + shift) ** k for k, c in enumerate(coeffs))
    found = listed(MatrixPolynomial(p, s))
    for point in (0, 1, -1, 2):
        assert abs(mpmath.fprod(point - root for root in found) - value(p.subs(s, point))) < 1e-6


def test_roots_that_agree_to_many_digits_stay_apart():
    gap = Rational(1, 10**400)
    P = MatrixPolynomial(diag(s - sqrt(2), s - sqrt(2) * cos(gap), s - sqrt(3 + 2 * sqrt(2)) + 1), s)
    assert sorted(P.eigenvals().values()) == [1, 2]


def test_digits_survive_cancelling_coefficients():
    small = ((sqrt(2) - 1) ** 200).expand()
    with mpmath.workdps(60):
        expected = (mpmath.sqrt(2) - 1) ** 100
        assert abs(MatrixPolynomial(s**2 - small, s).neigenvals(40)[1] / expected - 1) < 1e-39


def test_a_tight_cluster_of_integer_roots():
    """The roots are 10**6 plus the cube roots of 2/10**60, and 7."""
    found = MatrixPolynomial((10**60 * (s - 10**6) ** 3 - 2) * (s - 7), s).neigenvals(40)
    assert found[0] - 7 == 0 and abs((found[-1] - 10**6) * 10**20 - 2 ** (1 / 3)) < 1e-12
