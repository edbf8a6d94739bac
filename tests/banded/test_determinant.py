"""Determinants of a given size, recurrences, generating functions and transfer matrices."""

import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import (
    Eq,
    Float,
    Function,
    I,
    Poly,
    Rational,
    Symbol,
    cos,
    expand,
    eye,
    fibonacci,
    fraction,
    sin,
    sqrt,
    symbols,
)

from sympy_lfo import BasisError, BasisPolynomial, InputError, LagrangeBasis, LimitError
from sympy_lfo.banded.determinant import _exact_quotient
from sympy_lfo.objects.banded_toeplitz import BandedToeplitz
from tests.banded.reference import dense, direct, mirrored, n
from tests.support import O, a, alpha, b, c, reference_det, s, same, t, x

BANDS = st.dictionaries(st.integers(-3, 3), st.fractions(-4, 4, max_denominator=2).map(Rational))
SYMBOLIC = [
    {-1: b, 0: a, 1: c},
    mirrored(a, b, c),
    mirrored(1, 2, 3 * a),
    mirrored(1, 2, a + 1),
    mirrored(2, 1, 1 + sqrt(2)),
    {-2: I, -1: 2, 0: a, 2: 1 - I},
    {-2: 1 / a, -1: 1, 0: 2, 1: 1 / (a + 1)},
    {-2: b, 0: a, 4: 1},
    {0: a + 1, 1: b},
    {-1: b},
]


@given(st.dictionaries(st.integers(-7, 7), st.integers(-4, 4)) | BANDS, st.integers(0, 24))
def test_numbers(diagonals, size):
    assert BandedToeplitz(diagonals, size).det() == direct(diagonals, size)


@pytest.mark.parametrize("diagonals", SYMBOLIC, ids=str)
def test_symbols(diagonals):
    for size in range(8):
        assert same(BandedToeplitz(diagonals, size).det(), direct(diagonals, size))


def test_a_full_matrix_of_symbols():
    diagonals = dict(enumerate(symbols("t:9"), -4))
    assert same(BandedToeplitz(diagonals, 5).det(), direct(diagonals, 5))


def test_large_sizes():
    assert BandedToeplitz({-1: -1, 0: 1, 1: 1}, 10**6).det() == fibonacci(10**6 + 1)
    size = 10**18
    assert BandedToeplitz.symmetric([6, -4, 1], size).det() == (size + 1) * (size + 2) ** 2 * (size + 3) // 12
    size = 30_000
    expected = 3**size * ((size + 1) * (size + 2) ** 2 * (size + 3) // 12)
    assert BandedToeplitz.symmetric([18, -12, 3], size).det() == expected
    assert BandedToeplitz({-2: -1, -1: 4 * I, 0: 6, 1: -4 * I, 2: -1}, size).det() == expected // 3**size
    assert BandedToeplitz({-1000: -1, 0: 2, 1000: -1}, 10**6 + 1).det() == 1001**999 * 1002


@given(st.integers().filter(bool), st.integers().filter(bool), st.integers(1, 40))
def test_exact_quotient(quotient, divisor, exponent):
    assert _exact_quotient(quotient**exponent * divisor**7, divisor**7) == quotient**exponent


def test_hidden_zeros():
    assert BandedToeplitz.symmetric([1, sin(t) ** 2 + cos(t) ** 2], 2).det() == 0
    assert BandedToeplitz.symmetric([2, 1, sin(2 * t) - 2 * sin(t) * cos(t)], 9).det() == 10


def test_decimals_are_rounded_once():
    assert BandedToeplitz.symmetric([0.1, 0.1], 200).det() == 0
    exact = direct(mirrored(Rational(7, 10), Rational(3, 10), Rational(-1, 10)), 30)
    assert BandedToeplitz.symmetric([0.7, 0.3, -0.1], 30).det() == Float(exact, 15)
    assert BandedToeplitz({0: 1.1}, 1000).det() == Float(Rational(11, 10) ** 1000, 15)


@pytest.mark.parametrize("diagonals", SYMBOLIC, ids=str)
def test_characteristic_polynomial(diagonals):
    assert BandedToeplitz(diagonals, 0).charpoly(s) == 1
    for size in (1, 5):
        assert same(BandedToeplitz(diagonals, size).charpoly(s), reference_det(s * eye(size) - dense(diagonals, size)))


def test_characteristic_polynomial_in_a_basis():
    T = BandedToeplitz.symmetric([a, 1, 2], 3)
    for basis in (O.laguerre(alpha), LagrangeBasis([0, 1, 2, 3])):
        p = T.charpoly(s, basis)
        assert isinstance(p, BasisPolynomial) and p.basis == basis
        assert same(p, dense(mirrored(a, 1, 2), 3).charpoly(s).as_expr())
    assert (
        BandedToeplitz.symmetric([0, Rational(1, 2)], 40).charpoly(s, O.chebyshev_u(monic=True)).coeffs[:40]
        == (0,) * 40
    )
    with pytest.raises(BasisError):
        T.charpoly(s, LagrangeBasis([0, 1]))
    with pytest.raises(InputError, match="integer size, got n"):
        BandedToeplitz({0: 1}, n).charpoly(s, O.legendre())
    for method in (T.charpoly, T.generating_function):
        with pytest.raises(InputError, match="variable a already appears"):
            method(a)


def check_sequence(diagonals, point=(), count=13):
    T = BandedToeplitz(diagonals, n)
    expected = [direct(T.subs(point).diagonals, m) for m in range(count)]
    coeffs, values = ([e.subs(point) for e in part] for part in T.recurrence())
    assert len(coeffs) == len(values)
    while len(values) < count:
        values.append(expand(sum(c * value for c, value in zip(coeffs, reversed(values)))))
    assert all(map(same, values, expected))
    top, bottom = fraction(T.generating_function(x).subs(point))
    rest = Poly(bottom, x) * Poly(expected[::-1], x) - Poly(top, x)
    assert bottom.subs(x, 0) != 0 and all(same(rest.nth(m), 0) for m in range(count))
    M = T.transfer_matrix().subs(point)
    column = eye(M.rows)[:, 0]
    for value in expected:
        assert same(column[0], value)
        column = (M * column).expand()


@given(BANDS.filter(lambda band: len(band) < 6))
def test_sequences_of_numbers(diagonals):
    check_sequence(diagonals, count=23)


@pytest.mark.parametrize("diagonals", SYMBOLIC, ids=str)
def test_sequences_with_symbols(diagonals):
    check_sequence(diagonals, {a: 2, b: -3, c: 5}, count=8)


@pytest.mark.parametrize("point", [(6, -4, 1), (2, 0, 1), (3, 2, 0), (0, 0, 0)])
def test_sequences_hold_at_degenerate_values(point):
    for diagonals in (mirrored(a, b, c), {-2: c, -1: b, 0: a, 1: 1, 2: b}):
        check_sequence(diagonals, dict(zip((a, b, c), point)))


def test_the_recurrence_is_the_shortest():
    coeffs, initial = BandedToeplitz.symmetric([a, b, c], n).recurrence()
    quartic = x**4 + (2 * c - a) * x**3 + (b**2 + 2 * c**2 - 2 * a * c) * x**2 + c**2 * (2 * c - a) * x + c**4
    assert same(x**5 - Poly(coeffs, x).as_expr(), (x - c) * quartic)
    assert [e.subs({a: 6, b: 4, c: 1}) for e in initial] == [1, 6, 20, 50, 105]
    assert len(BandedToeplitz.symmetric([4, 1, 1, 1], n).recurrence()[0]) == 14


def test_recurrence_equations():
    f, m = Function("f"), Symbol("m")
    rule, first, second = BandedToeplitz.symmetric([n, 2], n).recurrence_equations(f)
    assert (rule, first, second) == (Eq(f(m + 2), n * f(m + 1) - 4 * f(m)), Eq(f(0), 1), Eq(f(1), n))
    with pytest.raises(InputError, match="undefined function"):
        BandedToeplitz({0: 1}, n).recurrence_equations("D")


@pytest.mark.parametrize(
    ("values", "size", "method", "message"),
    [
        ([3, 1], 10**9, "det", "digits needed"),
        ([a, b, c], 10**4, "det", "digits needed"),
        ([9] * 50, 10**6, "det", "digits needed"),
        ([a, 1], 10**6, "det", "degree"),
        ([2], 10**12, "det", "digits of the determinant"),
        ([0.5, 1], 10**7, "det", "denominator"),
        ([1] * 80, 1000, "det", "width of the band is 158"),
        (symbols("t:20"), 30, "det", "minors"),
        ([1] * 7, n, "recurrence", "924"),
        ([a, b, 1, 1, 1], n, "recurrence", "several symbols"),
        ([1] * 9, n, "transfer_matrix", "12,870"),
        ([2, 1], 10**5, "as_explicit", "entries"),
    ],
)
def test_limits(values, size, method, message):
    with pytest.raises(LimitError, match=message):
        getattr(BandedToeplitz.symmetric(values, size), method)()


def test_equal_results_without_flint():
    code = (
        "[(T.subs(n, 9).det(), T.recurrence(), T.det(generic=True)) for T in (BandedToeplitz.symmetric([a, 1, -6], n),"
        " BandedToeplitz({-2: 5, -1: 1, 1: 2, 2: -6}, n), BandedToeplitz({-2: 1, 0: 1, 1: 2, 2: 3*a}, n))]"
    )
    script = f"from sympy.abc import a, n; from sympy_lfo import BandedToeplitz; print({code})"
    environment = os.environ | {"SYMPY_GROUND_TYPES": "python", "PYTHONPATH": os.pathsep.join(sys.path)}
    run = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    assert run.stdout.strip() == str(eval(code))
