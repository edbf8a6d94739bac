"""Zero takes a proof: what only looks zero, what is zero in a hidden way, and what is zero on a range."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import (
    Abs,
    CRootOf,
    Derivative,
    Determinant,
    E,
    Function,
    Heaviside,
    I,
    IndexedBase,
    Integral,
    KroneckerDelta,
    Matrix,
    MatrixSymbol,
    Max,
    Min,
    Piecewise,
    Rational,
    Sum,
    Symbol,
    atan,
    binomial,
    cbrt,
    ceiling,
    conjugate,
    cos,
    cosh,
    diag,
    erf,
    erfc,
    exp,
    floor,
    gamma,
    im,
    log,
    oo,
    pi,
    prod,
    sign,
    sin,
    sqrt,
    tan,
    tanh,
)

from sympy_lfo import BasisError, BasisPolynomial, InputError, MatrixPolynomial, OrthogonalBasis, UndecidedZeroWarning
from sympy_lfo.ring.proofs import proves_zero
from tests.support import a, b, k, s, t, x

pytestmark = pytest.mark.filterwarnings("error::sympy_lfo.UndecidedZeroWarning")

n, m = Symbol("n", integer=True), Symbol("m", integer=True)
r, p = Symbol("r", real=True), Symbol("p", positive=True)
f, w = Function("f"), IndexedBase("w")
TINY = Rational(1, 10**1200)


def short(value):
    return str(value)[:40]


def degree(lead):
    return BasisPolynomial(lead * s + 1, s).degree()


@pytest.mark.parametrize(
    "value",
    [
        pi * (n - 19),
        pi * (613 * a - 224),
        log(2) * prod(n - j for j in range(40)),
        cos(TINY) - 1,
        exp(TINY) - 1 - TINY,
        sqrt(1 + TINY) - 1 - TINY / 2,
        erf(30) - 1,
        sin(2 * t) - 2 * sin(t) * cos(t) + TINY * t,
        sqrt(a * b) - sqrt(a) * sqrt(b),
        log(exp(x)) - x,
        conjugate(x) - x,
        Abs(r) - r,
        Max(r - 1000, 0),
        sin(pi * n / 2),
        KroneckerDelta(n, m),
        f(a) - f(b),
        f(0) - f(Rational(1, 10**20)),
        Integral(f(t), (t, 0, 1)),
        Determinant(MatrixSymbol("A", 2, 2)),
        f(t).diff(t) - f(t),
    ],
    ids=short,
)
def test_what_only_looks_zero(value):
    assert degree(value) == 1
    assert MatrixPolynomial([[value + 1, 1], [1, 1]], s).det() != 0


@pytest.mark.parametrize(
    "value",
    [
        sin(2 * t) - 2 * sin(t) * cos(t),
        cos(a + b) - cos(a) * cos(b) + sin(a) * sin(b),
        tan(t) * cos(t) - sin(t),
        2 * cosh(t) - exp(t) - exp(-t),
        exp(I * t) - cos(t) - I * sin(t),
        n * (log(6) - log(2) - log(3)),
        log(2 * p) - log(2) - log(p),
        4 * atan(Rational(1, 5)) - atan(Rational(1, 239)) - pi / 4,
        sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3),
        a * (cbrt(2 + sqrt(5)) - (1 + sqrt(5)) / 2),
        cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - Rational(1, 2),
        sum(CRootOf(x**3 - x - 1, j) for j in range(3)),
        gamma(a + 1) - a * gamma(a),
        erf(t) + erfc(t) - 1,
        r * sign(r) - Abs(r),
        Max(r, 0) + Min(r, 0) - r,
        f((a + 1) ** 2) - f(a**2 + 2 * a + 1),
        w[(n + 1) ** 2] - w[n**2 + 2 * n + 1],
        (n - m) * KroneckerDelta(n, m),
        floor(n / 3) + floor((n + 1) / 3) + floor((n + 2) / 3) - n,
        cos(pi * n / 2) ** 2 - (1 + (-1) ** n) / 2,
        binomial(n + 1, m + 1) - binomial(n, m) - binomial(n, m + 1),
        Sum(k, (k, 1, n)) - n * (n + 1) / 2,
        Integral(f(t), (t, 0, 1)) - Integral(f(x), (x, 0, 1)),
        sqrt(p**2 + 2 * p + 1) - p - 1,
        ceiling(r) + floor(-r),
        Symbol("z", zero=True),
    ],
    ids=short,
)
def test_hidden_zeros(value):
    assert degree(value) == 0
    assert MatrixPolynomial([[value + s, s], [1, 1]], s).rank() == 1


@given(st.sampled_from([n, r, p, a]), st.integers(-30, 700), st.integers(1, 700), st.sampled_from([pi, E, log(2)]))
def test_symbols_stay_symbols(symbol, top, bottom, constant):
    det = MatrixPolynomial([[constant * symbol, top], [constant, bottom]], s).det()
    assert (det - constant * (bottom * symbol - top)).expand() == 0


def test_what_is_undecided_counts_as_nonzero_and_warns():
    unproved = Sum(1 / k**2, (k, 1, oo)) - pi**2 / 6
    with pytest.warns(UndecidedZeroWarning, match="Sum") as caught:
        assert degree(unproved) == 1
    assert caught[0].filename == __file__
    P = MatrixPolynomial([[unproved + 1, 1], [1, 1]], s)
    with pytest.warns(UndecidedZeroWarning):
        assert P.rank() == 2
    with pytest.warns(UndecidedZeroWarning):
        P.inv()


def test_an_integral_is_no_constant():
    assert not proves_zero(Derivative(Integral(f(a, t), (t, 0, 1)), a))


FACTORS_OF_ZERO = [
    (Abs(r) + r, Abs(r) - r),
    (sign(r) + 1, r * (sign(r) - 1)),
    (Max(a, b) - a, Max(a, b) - b),
    (Max(r, 0), Min(r, 0)),
    (r * Heaviside(r), Heaviside(-r)),
    (Piecewise((1, r > 2), (0, True)), Piecewise((0, r > 2), (1, True))),
    (KroneckerDelta(n, m), 1 - KroneckerDelta(n, m)),
    (sqrt(x**2) + x, sqrt(x**2) - x),
    (sqrt(a * b) + sqrt(a) * sqrt(b), sqrt(a * b) - sqrt(a) * sqrt(b)),
    (1 + (-1) ** n, 1 - (-1) ** n),
    (floor(n / 2) - n / 2, floor(n / 2) - (n - 1) / 2),
]


@pytest.mark.parametrize("pair", FACTORS_OF_ZERO, ids=short)
@pytest.mark.parametrize("question", ["rank", "inv", "smith_form", "eigenvals"])
def test_zero_divisors_are_refused(pair, question):
    if question == "rank" and pair[0].has(KroneckerDelta):  # one of the two is 1, whatever the indices
        assert MatrixPolynomial(diag(*pair), s).rank() == 1
        return
    with pytest.raises(InputError, match="whole range"):
        getattr(MatrixPolynomial(diag(*pair), s), question)()


@pytest.mark.parametrize("pair", [(KroneckerDelta(n, 57), n - 57), (Max(r - 10**7, 0), Min(r, 0))], ids=short)
def test_a_support_that_no_sample_meets(pair):
    with pytest.warns(UndecidedZeroWarning), pytest.raises(InputError, match="whole range"):
        MatrixPolynomial(diag(*pair), s).inv()


def test_what_holds_on_every_piece_is_given():
    plus, minus = Abs(r) + r, Abs(r) - r
    assert MatrixPolynomial(diag(plus, minus), s).det() == 0
    assert MatrixPolynomial([[plus, minus], [minus, plus]], s).rank() == 2
    assert MatrixPolynomial([[plus, 1], [1, minus]], s).inv() == Matrix([[-minus, 1], [1, -plus]])
    assert MatrixPolynomial(diag(s - r, s - Abs(r)), s).eigenvals() == {r: 1, Abs(r): 1}
    assert MatrixPolynomial(s / floor(r), s).det() == s / floor(r)


@pytest.mark.parametrize(
    "value", [Abs(r), sign(r), im(x), Abs(x) - x, Max(a, b), Abs(n) - 19, Heaviside(t) + 1, tanh(Abs(r)) - 1], ids=short
)
def test_isolated_zeros_do_not_prevent_division(value):
    assert (MatrixPolynomial(value, s).inv()[0] * value).cancel() == 1


def test_a_parameter_is_an_integer_only_by_proof():
    with pytest.raises(BasisError):
        OrthogonalBasis.jacobi(sin(t) ** 2 + cos(2 * t) - cos(t) ** 2 - 2, 0)
    assert OrthogonalBasis.jacobi(cos(TINY) - 3, 0)(0, x).doit() == 1
