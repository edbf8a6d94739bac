"""`linearize` with ``search=True``."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Function, I, Matrix, Poly, Rational, expand, pi, sqrt

from sympy_lfo import InputError, gallery, linearize
from sympy_lfo.linearization.pencils import nesting
from tests.support import a, z


def searched(expr):
    """The triple, after a check that the characteristic polynomial of its own matrices is `expr`."""
    T = linearize(expand(expr), z, search=True)
    assert Poly(T.det(), z) == Poly(expr, z)
    assert T.size > 40 or T.verify(expand(expr))
    return T


@pytest.mark.parametrize(
    ("family", "indices"),
    [
        (gallery.euclid, range(1, 7)),
        (gallery.mandelbrot, range(2, 8)),
        (gallery.fibonacci_mandelbrot, range(3, 11)),
        (gallery.narayana_mandelbrot, range(3, 13)),
    ],
)
def test_the_families_have_height_one(family, indices):
    for index in indices:
        T = searched(family(index, z).det())
        assert (T.height(), T.size) == (1, family(index, z).size)


@pytest.mark.parametrize(
    ("expr", "height"),
    [
        (z**3 * (z + 1) ** 4 + 1, 1),
        (z * (z * (z - 1) ** 3 - 1) ** 2 * (z**2 + z + 1) - 1, 1),
        ((z + 1) ** 9 + 1, 1),
        ((z + 1) ** 30, 1),
        ((((z**2 - 1) ** 2 - 1) ** 2 + 1) ** 2 - 1, 1),
        (((z**2 + 5) ** 2 + 5) ** 2 + 5, 5),
        ((z**2 + z + 1) ** 2 * (z**3 - z + 1) ** 3 + 2, 2),
        (1 - z * (1 - z * (1 - z) ** 2) ** 2, 1),
        (3 * z * (2 * z * (z + 1) ** 5 + 1) ** 2 + 2, 3),
        (1000 * (z * (z + 1) ** 6 + 1), 1),
        (z * (z + 1) ** 9 + Rational(1, 2), 1),
        (z * (z * (z - 1) ** 4 + Rational(2, 3)) ** 2 - Rational(1, 5), 1),
    ],
)
def test_nestings_are_recovered(expr, height):
    assert searched(expr).height() <= height


@settings(max_examples=25, deadline=None)
@given(st.lists(st.fractions(-50, 50, max_denominator=3), min_size=1, max_size=7).filter(lambda c: c[0]))
def test_it_is_never_above_the_frobenius_companion(coeffs):
    expr = Poly([Rational(c.numerator, c.denominator) for c in coeffs], z).as_expr()
    assert searched(expr).height() <= linearize(expr, z).height()


def test_floats_are_read_as_decimals():
    T = linearize(expand(z * (z + 1) ** 8 + 0.5), z, search=True)
    assert T.height() == 1 and T(1.0)[0] == 256.5


def test_it_stops_at_its_budget(monkeypatch):
    monkeypatch.setattr(nesting, "MAX_SEARCH_WORK", 2000)
    assert searched(gallery.euclid(5, z).det()).height() == 302


@pytest.mark.parametrize("number", [a, sqrt(2), I, pi, 1 + sqrt(2), a + 1, 1 / (a - 1)])
def test_any_factor_and_any_constant_term(number):
    E5 = gallery.euclid(5, z).det()
    for expr in (number * E5, E5 + number, number * (E5 + a), E5 / 2 + number):
        T = linearize(expand(expr), z, search=True)
        assert T.verify(expand(expr))
        assert max(abs(entry) for entry in T.C0.subs(a, 2).evalf()) < 8


@pytest.mark.parametrize("number", [a, sqrt(2), I, Function("f")(1)])
def test_other_coefficients_get_the_lower_of_the_companion_and_what_was_typed(number):
    expr = z * (z + number) ** 4 + 1
    assert linearize(expr, z, search=True).C0 == linearize(expr, z).C0
    assert searched(expr).C0 == linearize(expand(expr), z).C0
    assert linearize((z + 9 * number) * z - 9 * number * z + 1, z, search=True).height() == 1


def test_a_matrix_is_refused():
    with pytest.raises(InputError, match="2 x 2"):
        linearize(Matrix([[z, 1], [0, z]]), z, search=True)
