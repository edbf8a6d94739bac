"""Entries that are tied together: radicals, sines and cosines, roots of unity and other algebraic numbers."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import CRootOf, GoldenRatio, I, Matrix, Mul, Rational, Sum, cos, cosh, diag, exp, log, pi, sin, sinh, sqrt

from sympy_lfo import LagrangeBasis, MatrixPolynomial, TaylorBasis
from tests.support import a, b, c, k, s, t, x

POINT = {a: Rational(3, 7), b: Rational(2, 11), c: Rational(5, 3), t: Rational(4, 5), s: Rational(9, 13)}


def vanishes(value):
    return all(abs(e.xreplace(POINT).evalf(40)) < 1e-25 for e in Matrix([value]))


@pytest.mark.parametrize(
    "values",
    [
        [sqrt(a), -sqrt(a)],
        [sin(t), -sin(t)],
        [-a * b + I * b * sqrt(1 - a**2), -a * b - I * b * sqrt(1 - a**2)],
        [1 + sqrt(2 + sqrt(3)), 1 - sqrt(2 + sqrt(3))],
        [j * sqrt(a) for j in range(1, 6)],
        [sqrt(a**3 + b**3), -sqrt(a**3 + b**3)],
        [sqrt(2 * a + 3 * b), -sqrt(2 * a + 3 * b), 1],
    ],
    ids=str,
)
@pytest.mark.parametrize("mixed", [False, True])
def test_every_eigenvalue_has_its_vector(values, mixed):
    n = len(values)
    V = Matrix(n, n, lambda i, j: min(i, j) + 1 if mixed else int(i == j))
    M = (V * diag(*[s - value for value in values]) * V.inv()).expand()
    found = MatrixPolynomial(M, s).eigenvects()
    assert len(found) == n
    for value, count, (vector,) in found:
        assert count == 1 and any(vanishes(value - given) for given in values)
        assert vanishes(M.subs(s, value) * vector) and not vanishes(vector)


def test_eigenvalues_are_short():
    rotation = MatrixPolynomial([[s - cos(t), sin(t)], [-sin(t), s - cos(t)]], s)
    assert set(rotation.eigenvals()) == {cos(t) + I * sin(t), cos(t) - I * sin(t)}
    assert MatrixPolynomial(diag(s - exp(I * t), s**2 - 2 * cos(t) * s + 1), s).eigenvals()[exp(I * t)] == 2
    assert MatrixPolynomial(diag(s - GoldenRatio, s**2 - s - 1), s).eigenvals()[(1 + sqrt(5)) / 2] == 2


@pytest.mark.parametrize(
    "entry",
    [sqrt(a / (1 - b)), sqrt(a / (b + c)) + 1, 1 / sqrt(1 - a**2), 1 / sin(t), sin(t) ** 2, exp(4 * I * pi / 5)],
)
def test_simple_entries_stay_as_typed(entry):
    assert MatrixPolynomial([[entry, cos(t)], [0, 1]], s).det() == entry


@pytest.mark.parametrize("count", [3, 4, 5, 8])
def test_roots_of_unity_as_nodes(count):
    basis = LagrangeBasis([exp(2 * pi * I * j / count) for j in range(count)])
    assert MatrixPolynomial(s**2 + 1, s, basis).det() == s**2 + 1
    assert vanishes([w - node / count for w, node in zip(basis.weights, basis.nodes)])


@pytest.mark.parametrize("factor", [exp(-I * a * (t - c)), sin(a * (b + 1)), log(2 * b), sqrt(a * (b + 1))])
def test_a_complex_factor_cancels(factor):
    det = MatrixPolynomial(s + (1 - I * a) * factor / (a**2 + 1), s).det()
    assert vanishes(det - s - factor / (1 + I * a)) and not det.has(a**2)


def test_a_polynomial_at_its_own_eigenvalue():
    P = MatrixPolynomial([[s**3 - s - 1, s], [0, 1]], s)
    for value in P.eigenvals():
        assert P(value).tolist() == [[0, value], [0, 1]]
        assert P.to_basis(TaylorBasis(value)).coeffs[0][0, 0] == 0


@pytest.mark.parametrize("entry", [CRootOf(2 * x**3 - x - 3, 1), Sum(1 / k**2, (k, 1, a))])
def test_entries_that_are_slow_to_evaluate(entry):
    corner = MatrixPolynomial([[s + entry, 1], [1, s]], s).inv()[0, 1]
    assert (corner.xreplace({entry: b}) * (s**2 + b * s - 1)).cancel() == -1


LEAVES = [a, I, sqrt(3), sqrt(1 - a**2), sqrt(a / (1 - b)), sin(t), cos(t), sin(b), cos(b), sinh(t), cosh(t)]
LEAVES += [exp(I * pi / 3), exp(2 * I * pi / 5), (-1) ** Rational(1, 4), (a + 2) ** Rational(1, 3)]
SUMS = st.lists(st.lists(st.sampled_from(LEAVES), max_size=3).map(lambda p: Mul(*p)), min_size=1, max_size=3).map(sum)


@settings(max_examples=20)
@given(SUMS, SUMS, SUMS)
def test_short_forms_keep_the_value(p, q, r):
    M = Matrix([[s * p, 1 / (q + 4)], [r, s + p]])
    P = MatrixPolynomial(M, s)
    adjugate = P.adjugate()
    assert vanishes(P.as_explicit() - M) and vanishes(P.det() - M[0] * M[3] + M[1] * M[2])
    assert P.func(*P.args) == P and adjugate.func(*adjugate.args) == adjugate


def test_a_root_of_unity_has_one_form_whatever_stands_beside_it():
    root = exp(-2 * I * pi / 5)
    assert (
        MatrixPolynomial(root, s).coeffs[0][0] == MatrixPolynomial(root + s * exp(I * pi / 3), s).coeffs[0][0] == root
    )
