"""Closed forms against direct determinants, also after substituting each degenerate case."""

import pickle
from itertools import permutations

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    Dummy,
    Float,
    I,
    Piecewise,
    Poly,
    Rational,
    RootSum,
    Symbol,
    chebyshevu,
    cos,
    det,
    expand,
    latex,
    pi,
    simplify,
    sin,
    sqrt,
    srepr,
    sympify,
)

from sympy_lfo import NoClosedFormError
from sympy_lfo.objects.banded_toeplitz import BandedToeplitz
from tests.banded.reference import SIZES, dense, direct, mirrored, n
from tests.support import a, b, c, s, t

TRIDIAGONAL = BandedToeplitz({-1: b, 0: a, 1: c}, n).det()
PENTADIAGONAL = BandedToeplitz.symmetric([a, b, c], n).det()

PENTADIAGONAL_CASES = {
    "A": (6, -4, 1),
    "A_other_sign": (-12, -8, -2),
    "B": (6, 0, 3),
    "C": (3, 2, 1),
    "C_scaled": (-22, 12, -2),
    "D": (5, 0, 2),
    "D_zero_diagonal": (0, 0, 1),
    "E": (4, 3, 1),
    "E_other_sign": (-10, 4, 1),
    "E_negative": (8, -3, -1),
    "F": (-4, 0, 2),
    "tridiagonal": (3, 2, 0),
    "tridiagonal_repeated": (4, -2, 0),
    "diagonal": (3, 0, 0),
    "zero": (0, 0, 0),
    "simple": (5, 1, 1),
    "simple_complex": (1, 3, -2),
}


def check(formula, diagonals, sizes=SIZES):
    assert [expand(formula.subs(n, size) - direct(diagonals, size)) for size in sizes] == [0] * len(sizes)


def test_known_formulas():
    assert BandedToeplitz.symmetric([6, -4, 1], n).det() == (n + 1) * (n + 2) ** 2 * (n + 3) / 12
    assert expand(BandedToeplitz.symmetric([2, 0, 1], n).det()) == (2 * n**2 + 8 * n + 7 + (-1) ** n) / 8
    assert det(BandedToeplitz({-1: 1, 0: 6, 1: 9}, n)) == (n + 1) * 3**n
    assert BandedToeplitz({-1: 1, 0: 5, 1: 6}, n).det() == 3 ** (n + 1) - 2 ** (n + 1)
    assert BandedToeplitz.symmetric([a, b], n).det(generic=True) == b**n * chebyshevu(n, a / (2 * b))
    assert BandedToeplitz({0: a, 3: b}, n).det() == a**n


@pytest.mark.parametrize(
    "values",
    [(3, 1, 1), (6, 1, 9), (-2, 1, 1), (1, -1, 1), (5, 1, 6), (2, 0, 5), (0, 3, 0), (0, 2, 3), (1, I, -I), (0, 0, 0)],
)
def test_tridiagonal(values):
    diagonals, point = dict(zip((0, -1, 1), values)), dict(zip((a, b, c), values))
    numeric = BandedToeplitz(diagonals, n).det()
    assert not numeric.has(Piecewise)
    check(numeric, diagonals)
    check(TRIDIAGONAL.subs(point), diagonals)
    assert expand(TRIDIAGONAL.subs(n, 5).subs(point)) == direct(diagonals, 5)


@pytest.mark.parametrize("values", PENTADIAGONAL_CASES.values(), ids=PENTADIAGONAL_CASES)
def test_pentadiagonal(values):
    numeric = BandedToeplitz.symmetric(values, n).det()
    assert not numeric.has(Piecewise)
    check(numeric, mirrored(*values))
    point = list(zip((a, b, c), map(sympify, values)))
    check(PENTADIAGONAL.subs(point), mirrored(*values))
    for other in (PENTADIAGONAL.subs(point[::-1]), PENTADIAGONAL.xreplace(dict(point))):
        check(other, mirrored(*values), [0, 5])


@pytest.mark.parametrize("values", [(6, -4, 1), (3, 2, 1), (-10, 4, 1), (-2, 0, 1), (2, 1, 0)])
@pytest.mark.parametrize("position", range(3))
def test_pentadiagonal_with_one_symbol(values, position):
    formula = BandedToeplitz.symmetric([*values[:position], t, *values[position + 1 :]], n).det()
    check(formula.subs(t, values[position]), mirrored(*values))


def test_symbols_stay_in_the_determinant_of_a_given_size():
    check(BandedToeplitz({-1: b, 0: a, 1: c}, n).det(generic=True), {-1: b, 0: a, 1: c})
    check(BandedToeplitz.symmetric([a, b, c], n).det(generic=True), mirrored(a, b, c), range(3))
    check(BandedToeplitz.symmetric([6 * c, -4 * c, c], n).det(), mirrored(6 * c, -4 * c, c))


@pytest.mark.parametrize("values", [(0.6, -0.4, 0.1), (4.2, 2.8, 0.7), (1.1, 0.6, 0.1), (0.4, 0.3, 0.1)])
def test_floats_at_a_degenerate_case(values):
    expected = direct(mirrored(*[Rational(str(value)) for value in values]), 6)
    for order in permutations(zip((a, b, c), values)):
        assert abs(PENTADIAGONAL.subs(order).subs(n, 6).evalf() / expected - 1) < 1e-6


def test_decimals_enter_as_fractions():
    formula = BandedToeplitz.symmetric([0.6, -0.4, 0.1], n).det()
    assert not formula.has(Float, Piecewise)
    check(formula, mirrored(Rational(3, 5), Rational(-2, 5), Rational(1, 10)))


def test_hidden_degeneracy():
    formula = BandedToeplitz.symmetric([2 * sin(t) ** 2 + 2 * cos(t) ** 2, 1], n).det()
    assert formula == n + 1
    values = ((1 + sqrt(2)) ** 2 + 2, 2 + 2 * sqrt(2), 1)
    check(BandedToeplitz.symmetric(values, n).det(), mirrored(*map(expand, values)), range(6))


@pytest.mark.parametrize("point", [(3, 1), (2, 1), (0, 2), (5, 0), (0, 0)])
@pytest.mark.parametrize("stride", [2, 3])
def test_distant_diagonals(stride, point):
    formula = BandedToeplitz({-stride: 1, 0: a, stride: b}, n).det()
    check(formula.subs(zip((a, b), point)), {-stride: 1, 0: point[0], stride: point[1]})


@pytest.mark.parametrize(
    "diagonals",
    [
        mirrored(20, -15, 6, -1),
        mirrored(4, 1, 1, 1),
        mirrored(3, 2, 1, 0, 0),
        mirrored(7, 6, 3, 1),  # the symbol is a cube, so irrational roots repeat
        mirrored(7, 1, 2, 3, 2),
        {-1: 1, 0: 3, 1: 3, 2: 1},
        {-2: 1, -1: 2, 0: 5, 1: 4, 2: 4},
        {-1: 1, 3: -1},
        {-4: 1, -2: Rational(1, 2), 0: 2, 2: 3},
        {-2: -I, -1: 1 - I, 0: 5, 1: 1 + I, 2: I},
        {-1: 1, 0: pi, 1: 1, 2: 2},
        {-1: a, 0: 2 * a, 1: 3 * a, 2: a},
    ],
    ids=str,
)
def test_wider_bands(diagonals):
    formula = BandedToeplitz(diagonals, n).det()
    assert not formula.has(Piecewise)
    check(formula, diagonals)


@settings(max_examples=25)
@given(st.dictionaries(st.integers(-2, 3), st.integers(-2, 2), min_size=3))
def test_any_small_band(diagonals):
    check(BandedToeplitz(diagonals, n).det(), diagonals)


@settings(max_examples=15)
@given(st.tuples(st.integers(1, 3), st.integers(-3, 3), st.integers(1, 3)), st.integers(-2, 2), st.integers(1, 3))
def test_repeated_roots(quadratic, root, lower):
    coeffs = (Poly(quadratic, t) ** 2 * Poly(t - root, t)).all_coeffs()
    diagonals = dict(enumerate(coeffs, -lower))
    check(BandedToeplitz(diagonals, n).det(), diagonals)


def test_sums_over_roots_with_radicals():
    values = (sqrt(2), 1, 2, 1)
    formula = BandedToeplitz.symmetric(values, n).det()
    assert len(formula.atoms(RootSum)) > 1
    check(formula, mirrored(*values), range(5))


def test_a_wider_band_with_symbols_has_only_a_generic_formula():
    diagonals = {-2: 1, -1: b, 0: a, 1: 2, 2: c}
    with pytest.raises(NoClosedFormError, match=r"all a, b, c.*generic=True.*recurrence\(\)"):
        BandedToeplitz(diagonals, n).det()
    formula = BandedToeplitz(diagonals, n).det(generic=True)
    check(formula, diagonals)
    check(formula.subs({a: 6, b: 2, c: 1}), mirrored(6, 2, 1), [7])
    assert expand(formula.diff(a).subs(n, 4) - direct(diagonals, 4).diff(a)) == 0
    with pytest.raises(NoClosedFormError, match=r"252.*recurrence\(\)"):
        BandedToeplitz.symmetric([7, 1, 2, 3, 1, 2], n).det()


def test_sums_over_roots_behave_as_sympys():
    diagonals = {-1: 1, 0: 2, 1: 3, 2: 1}
    formula = BandedToeplitz(diagonals, n).det()
    assert isinstance(formula, RootSum) and formula.free_symbols == {n}
    assert formula == BandedToeplitz(diagonals, n).det() == eval(srepr(formula), vars(sympy).copy())
    generic = BandedToeplitz(diagonals | {0: a}, n).det(generic=True)
    assert pickle.loads(pickle.dumps(generic)) == generic
    check(simplify(formula), diagonals, [9])
    assert abs(formula.evalf().subs(n, 9).evalf() - direct(diagonals, 9)) < 1e-9
    assert formula.subs(n, 500) == BandedToeplitz(diagonals, 500).det()
    assert r"\lambda^{3} - 2 \lambda^{2} + 3 \lambda - 1 = 0" in latex(formula)
    assert latex(formula**2).startswith(r"\left(\sum")
    assert r"\mu^{3}" in latex(generic.subs(a, Symbol("lambda")))


@pytest.mark.parametrize("size", [Symbol("r"), Symbol("x"), Dummy("n"), Symbol("n", integer=True, positive=True)])
def test_any_symbol_serves_as_size(size):
    for diagonals in (mirrored(3, 2, 1), {-1: 1, 0: 3, 1: 3, 2: 2}, {-1: 1, 0: 3, 1: 3, 2: 1}):
        assert BandedToeplitz(diagonals, 2 * size + 1).det().subs(size, 3) == direct(diagonals, 7)


def test_entries_may_depend_on_the_size():
    formula = BandedToeplitz.symmetric([2 + 1 / (n + 1) ** 2, -1], n).det()
    for size in SIZES:
        assert formula.subs(n, size) == direct(mirrored(2 + Rational(1, size + 1) ** 2, -1), size)


@pytest.mark.parametrize("point", [-2, 0, 1, 4, 16])
def test_characteristic_polynomial(point):
    for values in ([2, -1], [6, -4, 1]):
        formula = BandedToeplitz.symmetric(values, n).charpoly(s).subs(s, point)
        for size in range(1, 13):
            assert expand(formula.subs(n, size)) == dense(mirrored(*values), size).charpoly(s).eval(point)


def test_tridiagonal_forms_are_tidy():
    q = Symbol("q")
    walk = BandedToeplitz({-1: -q, 0: 1 + q, 1: -1}, n).det()
    assert walk.args[-1].expr == (q ** (n + 1) - 1) / (q - 1) and str(walk.args[1].cond) == "Eq(q, 1)"
    assert BandedToeplitz.symmetric([a, -q], n).det(generic=True) == q**n * chebyshevu(n, a / (2 * q))
    for size in range(7):
        for value in (0, 1, -1, 3):
            assert walk.subs(q, value).subs(n, size) == sum(value**j for j in range(size + 1))
