"""Sums over roots, against the matrix exponential and SymPy's Laplace transform."""

import pickle

import mpmath
import numpy as np
import pytest
import sympy
from sympy import Dummy, Float, Lambda, Rational, Symbol, exp, expand, integrate, lambdify, limit, series, simplify

import sympy_lfo
from sympy_lfo import InputError, MatrixPolynomial, SingularError
from sympy_lfo.expressions import ROOT, RootSum, sum_of_residues
from tests.support import a, b, s, t

r = Symbol("r")
# The solution of y''' + a y' + b y = 0 with y = y' = 0 and y'' = 1 at t = 0.
Y = RootSum(r**3 + a * r + b, Lambda(r, exp(r * t) / (3 * r**2 + a)), r)
POINTS = [(1, 1), (-3, 2), (0, 0), (4, 0)]  # simple roots, a double one, a triple one, one at zero


def response(p, q, time):
    return mpmath.expm(mpmath.matrix([[0, 1, 0], [0, 0, 1], [-q, -p, 0]]) * time)[0, 2]


def close(found, expected):
    return abs(mpmath.mpmathify(found) - expected) <= 1e-15 * abs(expected)


@pytest.mark.parametrize("point", POINTS)
def test_values_and_derivatives(point):
    values = dict(zip((a, b), point))
    with mpmath.workdps(30):
        value, slope = response(*point, 1.5), mpmath.diff(lambda p: response(p, point[1], 1.5), point[0])
    for formula, expected in ((Y, value), (Y.diff(a), slope)):
        assert close(formula.subs(values).subs(t, Rational(3, 2)).n(20).as_real_imag()[0], expected)
        assert close(formula.subs(t, 1.5).subs(values), expected)
        assert close(formula.xreplace(values | {t: Rational(3, 2)}).n(20).as_real_imag()[0], expected)
        for module in ("numpy", "math", "mpmath") if point == POINTS[0] else ["math"]:
            assert close(lambdify((a, b, t), formula, module)(*point, 1.5), expected)


def test_it_solves_its_equation():
    assert [Y.diff(t, k).subs(t, 0) for k in range(3)] == [0, 0, 1]
    assert (Y.diff(t, 3) + a * Y.diff(t) + b * Y).subs({a: 1, b: 1, t: 1}).n(chop=True) == 0


def test_series_and_limits():
    assert series(Y, t, 0, 6).removeO() == t**2 / 2 - a * t**4 / 24 - b * t**5 / 120
    assert series(Y.subs(a, 0), b, 0, 2).removeO() == t**2 / 2 - b * t**5 / 120
    assert limit(Y / t**2, t, 0) == Rational(1, 2) and limit(Y.subs(b, 0), a, 0) == t**2 / 2


def test_no_series_in_whole_powers():
    for change in (sympy.floor(a), a ** Rational(3, 2)):
        with pytest.raises(sympy.PoleError):
            series(Y.subs({a: change, b: 1}), a, 0, 2, "-")


def test_cancellation():
    assert close(Y.subs({a: 1, b: 1, t: 1e-20}), mpmath.mpf("5e-41"))
    assert lambdify(t, Y.subs({a: 1, b: 1}))(np.array([0, 1e-20])).tolist() == [0, 5e-41]


def test_evalf_shows_the_modes():
    modes = Y.subs({a: 1, b: 1}).n()
    assert len(modes.args) == 3 and modes.has(Float) and close(modes.subs(t, 2), response(1, 1, 2))


def test_a_pole_is_not_a_value():
    with pytest.raises(SingularError, match="infinite at a root"):
        RootSum(r**3 - 1, Lambda(r, exp(r) / (r - 1)), r)
    assert RootSum(r**3 - a, Lambda(r, exp(r) / (r - 1)), r).subs(a, 1) is sympy.zoo


def test_the_bound_variable_stays_bound():
    assert integrate(Y.subs({a: 1, b: 1}), t, risch=True).has(RootSum)
    assert Y.subs(r, 1) == Y and Y.free_symbols == {a, b, t}


def test_equality_does_not_depend_on_the_variable():
    w = Dummy("w")
    theirs = sympy.RootSum(w**3 + w + 1, Lambda(w, exp(w * t) / (3 * w**2 + 1)), w)
    assert theirs == Y.subs({a: 1, b: 1}) == theirs and Y.subs({a: 1, b: 2}) != theirs


def test_a_pickle_with_the_first_module_path_opens():
    stored = pickle.dumps(Y, 2).replace(b"sympy_lfo.expressions.root_sum", b"sympy_lfo.toeplitz.root_sums")
    assert b"toeplitz.root_sums" in stored and pickle.loads(stored) == Y


@pytest.mark.parametrize("below", [(s + 1) ** 3 * (s + 2), s**2 * (s + 3), (s**2 + 1) ** 2])
def test_inverse_laplace_transforms(below):
    found = sum_of_residues({exp(ROOT * t): ROOT + 5}, below.subs(s, ROOT))
    expected = sympy.inverse_laplace_transform((s + 5) / below, s, t).subs(sympy.Heaviside(t), 1)
    assert simplify(expand((found.doit() - expected).rewrite(exp))) == 0


def test_cse_leaves_the_sums_whole():
    A = [[0, 1, 0], [0, 0, 1], [-1, -2, 0]]
    R = MatrixPolynomial.pencil(sympy.eye(3), A, s).impulse_response(t)
    names, (reduced,) = sympy.cse(R)
    assert reduced.subs(names[::-1]) == R
    assert np.allclose(lambdify(t, R, cse=True)(1.0), np.array(mpmath.expm(A).tolist(), dtype=float), 1e-13, 0)


def test_cse_does_not_take_a_parameter_for_its_own_symbol():
    x0 = Symbol("x0")
    names, reduced = sympy.cse([Y.subs(a, x0), exp(b + 1), (b + 1) ** 2])
    assert x0 not in dict(names)
    with pytest.raises(InputError, match="rename the symbols"):
        sympy.cse([Y.subs(a, x0), Y.subs(a, x0).diff(t)])
    assert reduced[0].has(x0)


def test_one_sum_as_a_parameter_of_another():
    inner = Y.subs({a: 2, b: 1, t: 1})
    with mpmath.workdps(30):
        assert close(Y.subs({a: inner, b: 1, t: 1}).n(20), response(response(2, 1, 1), 1, 1))


def test_srepr_reads_back_in_the_same_process():
    stored = sympy.srepr(Y).replace("Symbol('r')", "Dummy('r', dummy_index=0)")
    assert eval(stored, vars(sympy) | vars(sympy_lfo)) == Y  # this leaves the index 0 in SymPy's cache
    for text in (sympy.srepr(Y), stored):
        again = sympy.sympify(text, locals=vars(sympy_lfo).copy())
        assert again == Y and close(again.subs({a: 2, b: 1, t: 1.0}), response(2, 1, 1))
