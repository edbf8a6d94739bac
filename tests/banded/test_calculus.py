"""Closed forms under calculus and floats, against the same operation on a determinant of one size."""

import copy
import pickle

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    Float,
    Function,
    Matrix,
    Piecewise,
    Poly,
    Rational,
    chebyshevu,
    expand,
    factor,
    lambdify,
    latex,
    limit,
    log,
    oo,
    pi,
    piecewise_fold,
    series,
    simplify,
    sqrt,
    srepr,
)
from sympy.functions.elementary.piecewise import ExprCondPair

from sympy_lfo import BandedToeplitz, InputError, MatrixPolynomial, NoClosedFormError, SingularError
from tests.banded.reference import dense, direct, mirrored, n
from tests.support import a, b, s

# The diagonals, whether the main branch alone is taken, and values of a at which that is 0/0.
BANDS = {
    "tridiagonal": (mirrored(a, 1), False, [2, -2]),
    "tridiagonal_generic": (mirrored(3, a), True, [0, Rational(3, 2)]),
    "unsymmetric": ({-1: a, 0: 2, 1: 1}, False, [0, 1]),
    "powers": ({-1: -a, 0: 1 + a, 1: -1}, False, [1]),
    "pentadiagonal": (mirrored(a, -4, 1), False, [6, -10]),
    "pentadiagonal_generic": (mirrored(a, -4, 1), True, [6]),
    "vanishing_edge": (mirrored(3, 1, a), False, [0]),
    "roots": ({-1: 1, 0: a, 1: 3, 2: 1}, True, [3]),
    "triangular": ({0: a, 1: 2}, False, [0]),
    "blocks": ({-2: 1, 0: a, 2: 1}, False, [2]),
}
D = BandedToeplitz.symmetric([a, 1], n).det()


@pytest.fixture(scope="module", params=BANDS)
def band(request):
    diagonals, generic, special = BANDS[request.param]
    return BandedToeplitz(diagonals, n).det(generic=generic), diagonals, special


def at(diagonals, value, size):
    """The determinant by elimination on exact numbers."""
    return dense(diagonals, size).subs(a, value).to_DM().to_field().det() * Rational(1)


def close(found, expected, tolerance=1e-15):
    return abs(Rational(sympy.sympify(found)) - expected) <= tolerance * abs(expected)


def test_derivatives(band):
    formula, diagonals, special = band
    for order in (1, 2):
        slope, expected = formula.diff(a, order), direct(diagonals, 5).diff(a, order)
        assert expand(slope.subs(n, 5) - expected) == 0
        for point in special:
            assert slope.subs(a, point).subs(n, 5) == expected.subs(a, point)


def test_series_and_limits_at_special_values(band):
    formula, diagonals, special = band
    expected, point = direct(diagonals, 4), special[0]
    found = series(formula, a, point, 2).removeO().subs(n, 4)
    assert expand(found - series(expected, a, point, 2).removeO()) == 0
    assert limit(formula, a, point).subs(n, 4) == expected.subs(a, point)
    quotient = limit((formula - formula.subs(a, point)) / (a - point), a, point)
    assert expand(quotient.subs(n, 4)) == expected.diff(a).subs(a, point)


def test_floats_in_any_order(band):
    formula, diagonals, special = band
    for value in (1.9, float(special[0] + Rational(1, 10**6))):
        expected, point = at(diagonals, Rational(str(value)), 60), {a: value, n: 60}
        for found in (
            formula.subs(a, value).subs(n, 60),
            formula.subs(n, 60).subs(a, value),
            formula.subs(point, simultaneous=True),
            formula.evalf(subs=point),
            (2 * formula).subs(n, 60).subs(a, value) / 2,
        ):
            assert isinstance(found, Float) and close(found, expected)


@pytest.mark.parametrize("module", ["numpy", "math", "mpmath"])
def test_lambdify(band, module):
    formula, diagonals, special = band
    function = lambdify((a, n), formula, module)
    for value in (1.9, *map(float, special)):
        assert close(function(value, 30), at(diagonals, Rational(str(value)), 30))


def test_lambdify_in_other_ways():
    expected = at(mirrored(a, 1), Rational(19, 10), 60)
    assert close(lambdify((a, n), D, "sympy")(1.9, 60), expected)
    assert close(lambdify(a, D.subs(n, 60))(1.9), expected)
    with mpmath.workdps(40):
        assert abs(Float(lambdify((a, n), D, "mpmath")(mpmath.mpf("1.9"), 60), 40) - expected) < 1e-36
    grid = lambdify((a, n), D.diff(a))(np.array([[2.0], [0.0]]), np.arange(4))
    assert grid.tolist() == [[0, 1, 4, 10], [0, 1, 0, -2]]
    assert close(lambdify((a, n), D)(3, 2.5), Rational(str(mpmath.chebyu(2.5, 1.5))), 1e-14)


@pytest.mark.parametrize("rewrite", [simplify, expand, factor, copy.deepcopy, lambda e: piecewise_fold(e + 1)])
def test_special_branches_keep_their_derivatives_when_rewritten(rewrite):
    assert rewrite(D).diff(a).subs({a: 2, n: 3}) == 10


def test_inside_a_function():
    assert expand(log(D).diff(a).subs(a, 2).subs(n, 3)) == Rational(10, 4)
    assert close(sqrt(D).subs(n, 60).subs(a, 1.9) ** 2, at(mirrored(a, 1), Rational(19, 10), 60))


@pytest.mark.parametrize("generic", [False, True])
def test_entries_that_are_not_smooth(generic):
    def formula(entry):
        return BandedToeplitz.symmetric([entry, 1], n).det(generic=generic)

    for entry, side in [(2 + sympy.floor(a), "-"), (2 + sympy.sin(a) / a, "+"), (2 + sqrt(a), "+"), (a / abs(a), "-")]:
        assert limit(formula(entry), a, 0, side).subs(n, 4) == direct(mirrored(limit(entry, a, 0, side), 1), 4)
    entry = 1 + sympy.sin(a) / a
    assert series(formula(entry), a, 0, 3).removeO().subs(n, 3) == series(entry**3 - 2 * entry, a, 0, 3).removeO()
    with pytest.raises(sympy.PoleError, match="no Taylor series"):
        series(formula(2 + sqrt(a)), a, 0, 2)


def test_a_pole_in_generated_code():
    formula = BandedToeplitz.symmetric([1 / a, 1], n).det()
    np.testing.assert_equal(lambdify((a, n), formula)(np.array([0.0, 1.0]), 3), [np.nan, -1])
    with pytest.raises(SingularError, match="infinite"):
        lambdify((a, n), formula, "math")(0, 3)


def test_a_coefficient_is_shown_as_one():
    slope = BandedToeplitz({-1: b, 0: a, 1: 1}, n).det().diff(b)
    assert r"\left[x^{n}\right]" in latex(slope) and "SeriesTerm" not in sympy.pretty(slope)


def test_limits_in_the_size():
    with pytest.raises(NoClosedFormError, match="generic=True"):
        limit(D, n, oo)
    formula = D.subs(a, 3)
    assert simplify(limit(formula.subs(n, n + 1) / formula, n, oo) - (3 + sqrt(5)) / 2) == 0


def test_constants_and_floats_are_rounded_together():
    with mpmath.workdps(60):
        angle = mpmath.acos(mpmath.pi / 2 / mpmath.mpf("1.8"))
        expected = [mpmath.mpf("0.9") ** m * mpmath.sin((m + 1) * angle) / mpmath.sin(angle) for m in (50, 300)]
    for size, value in zip((50, 300), (Rational(str(float(e))) for e in expected)):
        assert close(BandedToeplitz.symmetric([pi / 2, 0.9], size).det().n(), value)
        assert close(BandedToeplitz.symmetric([pi / 2, Rational(9, 10)], size).det().n(), value)
    value = Rational(str(float(expected[0])))
    assert close(BandedToeplitz.symmetric([pi / 2, 0.9], n).det().subs(n, 50).n(), value)
    assert close(BandedToeplitz.symmetric([a, 0.9], 50).det().subs(a, pi / 2), value)
    assert close(BandedToeplitz.symmetric([pi / 2, 0.9], 50).charpoly(s).coeff(s, 0), value)


def test_a_float_at_a_huge_size():
    with mpmath.workdps(40):
        angle = mpmath.acos(mpmath.mpf("0.95"))
        expected = mpmath.sin((10**9 + 1) * angle) / mpmath.sin(angle)
    assert close(D.subs({a: 1.9, n: 10**9}), Rational(str(float(expected))))


def test_a_long_polynomial_is_an_ordinary_one_too():
    found, expected = BandedToeplitz.symmetric([0, 1], 20).charpoly(s), chebyshevu(20, s / 2)
    assert found == expected == found and found - expected == 0
    assert Poly(found, s) == Poly(expected, s) and factor(found) == factor(expected)
    assert MatrixPolynomial([[found]], s) == MatrixPolynomial([[expected]], s)
    assert (found * Matrix([1, 2]))[1] == 2 * expected and latex(found) == latex(expected)


def test_a_formula_equals_the_plain_one_and_can_be_stored():
    names = vars(sympy) | {"ExprCondPair": ExprCondPair}
    for formula in (D, D.subs(a, 1.9), D.subs(n, 20), BandedToeplitz.symmetric([a, b], n).det(generic=True)):
        plain, stored = eval(srepr(formula), names), pickle.loads(pickle.dumps(formula))
        assert plain == formula == stored and formula == plain and latex(plain) == latex(formula)
        assert stored.subs({a: 1.9, b: 1, n: 60}) == formula.subs({a: 1.9, b: 1, n: 60})


def test_substituting_a_power():
    formula = BandedToeplitz.symmetric([a, b], n).det(generic=True).subs(b**2, s)
    assert formula.subs({b: 2, s: 4, a: 1, n: 3}) == direct(mirrored(1, 2), 3)


def test_values_of_a_function_are_unknowns():
    f = Function("f")
    formula = BandedToeplitz.symmetric([f(0), f(1), f(2)], n).det()
    assert isinstance(formula, Piecewise)
    assert formula.subs({f(0): 6, f(1): -4, f(2): 1}).subs(n, 3) == 50
    assert formula.replace(f, lambda k: (6, -4, 1)[k]).subs(n, 3) == 50
    assert BandedToeplitz.symmetric([2, 1], f(0)).det().subs(f(0), 3) == 4
    with pytest.raises(NoClosedFormError, match=r"all f\(0\)"):
        BandedToeplitz({-1: 1, 0: f(0), 1: 3, 2: 1}, n).det()


def test_sympys_beta_is_refused():
    for obj in (D, BandedToeplitz.symmetric([a, 1], n)):
        with pytest.raises(InputError, match="Symbol"):
            obj.subs(sympy.beta, 0)


@settings(max_examples=12)
@given(st.lists(st.integers(-2, 2), min_size=4, max_size=4), st.integers(-1, 2), st.integers(0, 6))
def test_any_entry_of_a_small_band_as_the_variable(values, offset, size):
    diagonals = dict(enumerate(values, -1))
    point, diagonals[offset] = diagonals[offset], a
    slope = BandedToeplitz(diagonals, n).det(generic=True).diff(a)
    assert slope.subs(a, point).subs(n, size) == direct(diagonals, size).diff(a).subs(a, point)
