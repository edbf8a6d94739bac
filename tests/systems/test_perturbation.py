"""Series of eigenvalues, against `neigenvals` at a small value of the parameter."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Abs, Float, I, Matrix, O, Rational, cos, diag, exp, eye, log, oo, sin, sqrt, symbols

from sympy_lfo import InputError, LimitError, MatrixPolynomial, NoClosedFormError, SingularError
from tests.support import a, b, bases_of_grade, random_matrix, s

e = symbols("e")
POINT = {a: Rational(7, 3), b: Rational(2, 5)}


def assert_agrees(P, order, at=0):
    """A wrong term of the highest order would be too large by ``step**(-1/4)`` at least, which is 1000."""
    found, step = P.eigenvalue_series(e, order, at), Rational(1, 10**12)
    where = POINT | {e: 1 / step if at is oo else at + step}
    values = P.subs(where).neigenvals(100)
    assert len(found) == len(values)
    for series in found:
        assert series.getO() == (O(e**-order, (e, oo)) if at is oo else O((e - at) ** order, (e, at)))
        near = series.removeO().xreplace(where).evalf(100)
        nearest = min(values, key=lambda value: abs(value - near))
        assert abs(nearest - near) < 300 * step**order
        values.remove(nearest)


def series(rows, *args):
    return [entry.removeO() for entry in MatrixPolynomial(rows, s).eigenvalue_series(e, *args)]


def test_known_series():
    assert MatrixPolynomial([[s - 1, -e], [-e, s - 2]], s).eigenvalue_series(e, 5) == [
        1 - e**2 + e**4 + O(e**5),
        2 + e**2 - e**4 + O(e**5),
    ]
    assert series([[s, -1], [-e, s]]) == [-sqrt(e), sqrt(e)]
    assert set(series([[s - a, e], [e, s - b]])) == {a + e**2 / (a - b), b - e**2 / (a - b)}
    assert series(diag(s, s, s - e**3)) == [0, 0, 0] and series([[1, s], [0, e]]) == []
    assert series([[s - 0.5, e], [0.1 * e, s - 2.5]]) == [0.5 - 0.05 * e**2, 2.5 + 0.05 * e**2]


@pytest.mark.parametrize(
    ("rows", "order"),
    [
        ([[s - 1, -1, 0], [0, s - 1, -1], [-e, e, s - 1]], 2),
        ([[s**2 + 1, -e * a * s], [e * a * s, s**2 + 1 + e]], 3),
        ([[s**2 + a, -e * s], [e * s, s**2 + a]], 3),
        ([[(s**2 + 1) ** 2 + e * s]], 2),
        ([[(s**2 - 2) ** 2 + e * s + e**2]], 2),
        ([[(s - 1 - e) ** 2 - e**3 * (s + a)]], 3),
        ([[(s**2 - e) ** 2 - e**3 * s]], 2),
        ([[(s - e) ** 2 - e**7]], 3),
        ([[e * s**3 + s + a]], 2),
        ([[e**2 * s**2 + 2 * e * s + 1 + e]], 2),
        ([[s**3 - 4 * s + 1 + e * s**2]], 3),
        ([[(s**3 - 3 * s + 1) ** 2 - e**2 * (s + 5)]], 2),
        ([[s - 1 / e, 1], [I, s - 1 / (1 + e)]], 3),
        ([[s - cos(e), sin(e)], [a * sin(e), s - exp(e)]], 3),
        ([[sin(e) * s**2 + s + sqrt(1 + e)]], 2),
        ([[s**2 - sqrt(e) * s - Abs(e) + e**2]], 2),
    ],
    ids=str,
)
def test_to_their_order(rows, order):
    assert_agrees(MatrixPolynomial(rows, s), order)


@settings(max_examples=10)
@given(st.integers(0, 10**6))
def test_random_perturbations_of_jordan_and_infinite_blocks(seed):
    rng = random.Random(seed)
    start = diag(*[rng.choice([s, s, s - 1, 1]) for _ in range(3)])
    start[0, 1], start[1, 2] = rng.choice([0, 1]), rng.choice([0, 1])
    pool = [0, 0, 1, -1]
    assert_agrees(MatrixPolynomial(start + e * random_matrix(rng, 3, pool=pool) + e * s * eye(3), s), 2)


@pytest.mark.parametrize("at", [2, Rational(1, 3), oo])
def test_other_points(at):
    assert_agrees(MatrixPolynomial(s**2 + e * s + 1, s), 2, at)


def test_a_negative_parameter_is_expanded_to_the_left():
    q = symbols("q", negative=True)
    assert MatrixPolynomial(s - sqrt(q**2 + q**3), s).eigenvalue_series(q) == [-q - q**2 / 2 + O(q**3)]
    assert MatrixPolynomial(s - (1 + e) ** a, s).eigenvalue_series(e, 2) == [1 + a * e + O(e**2)]


def test_floats():
    P = MatrixPolynomial((s**2 + 0.3) ** 2 * (s**3 + 1.5 * s + 0.1) + e * s, s)
    values = P.subs(e, Rational(1, 10**8)).neigenvals()
    for found in P.eigenvalue_series(e, 2):
        assert found.has(Float)
        assert min(abs(value - found.removeO().subs(e, Rational(1, 10**8)).evalf()) for value in values) < 1e-13
    (found,) = MatrixPolynomial(s - e**2, s).eigenvalue_series(e, 2, 0.5)
    assert abs(found.removeO().subs(e, 0.6) - 0.35) < 1e-15


def test_every_basis_gives_the_same():
    P = MatrixPolynomial(Matrix([[s**2 - 1, b], [b, s - 2]]), s)
    expected = P.eigenvalue_series(b)
    assert all(P.to_basis(basis).eigenvalue_series(b) == expected for basis in bases_of_grade(2).values())


def test_refusals():
    P = MatrixPolynomial(s - e, s)
    for error, words, call in [
        (SingularError, "regular", lambda: series([[s, s], [e, e]])),
        (NoClosedFormError, "no series", lambda: series(s - log(e))),
        (NoClosedFormError, "no series", lambda: series(s - exp(1 / e))),
        (NoClosedFormError, "no series", lambda: series(s - e**a)),
        (NoClosedFormError, "no exact form", lambda: series(s**5 + a * s + 1 + e)),
        (InputError, "not be the variable", lambda: P.eigenvalue_series(s)),
        (InputError, "at least 1", lambda: P.eigenvalue_series(e, 0)),
        (InputError, "point of expansion", lambda: P.eigenvalue_series(e, 2, e + 1)),
        (LimitError, "order", lambda: P.eigenvalue_series(e, 10**6)),
    ]:
        with pytest.raises(error, match=words):
            call()
