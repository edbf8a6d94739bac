"""Values of constants, against mpmath at a precision that outlasts what cancels."""

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import (
    Abs,
    CRootOf,
    E,
    I,
    Integral,
    Rational,
    S,
    Sum,
    asin,
    atan,
    besselj,
    cos,
    erf,
    exp,
    expand,
    floor,
    hyper,
    lambdify,
    log,
    oo,
    pi,
    sin,
    sinh,
    sqrt,
    tan,
)

from sympy_lfo import ConvergenceError, InputError
from sympy_lfo.ring import approximate
from tests.support import k, x

MP = mpmath.mp.clone()
MP.prec = 400


def close(found, expected, bits):
    pairs = zip(found.as_real_imag(), (MP.re(expected), MP.im(expected)))
    return all(abs(MP.mpf(str(Rational(p).p)) / Rational(p).q - e) <= MP.ldexp(abs(e), 1 - bits) for p, e in pairs)


@pytest.mark.parametrize(
    ("expr", "expected"),
    [
        (expand((sqrt(2) - 1) ** 300), (MP.sqrt(2) - 1) ** 300),
        (erf(30) - 1, -MP.erfc(30)),
        (exp(Rational(1, 10**100)) - 1 + I, MP.expm1(MP.mpf(10) ** -100) + 1j),
        (exp(I * pi / 7) + exp(-I * pi / 7), 2 * MP.cospi(MP.mpf(1) / 7)),
        (S(-8) ** Rational(1, 3), MP.mpc(1, MP.sqrt(3))),
        (CRootOf(x**4 + 3 * x**2 + 1, 1), 1j * (MP.sqrt(5) - 1) / 2),
        (CRootOf(x**4 + x**3 + x**2 + x + 1, 3), MP.expjpi(MP.mpf(2) / 5)),
        (besselj(1, pi) * asin(3), MP.besselj(1, MP.pi) * MP.asin(3)),
        (hyper([1, 1], [2], S.Half), 2 * MP.log(2)),
        (Integral(exp(-(x**2)), (x, 0, 1)), MP.erf(1) * MP.sqrt(MP.pi) / 2),
        (Sum(1 / k**2, (k, 1, oo)), MP.pi**2 / 6),
        (log(6) - log(2) - log(3), 0),
        (cos(pi / 7) - cos(2 * pi / 7) + cos(3 * pi / 7) - S.Half, 0),
    ],
    ids=lambda value: str(value)[:30],
)
@pytest.mark.parametrize("bits", [24, 120])
def test_every_bit_is_right(expr, expected, bits):
    assert close(approximate(expr, bits), expected, bits)


NUMBERS = st.recursive(
    st.sampled_from([S(2), Rational(-3, 7), pi, E, 1 + I, Rational(-1, 2) - I / 3]),
    lambda e: st.one_of(
        st.builds(lambda f, u: f(u), st.sampled_from([sin, cos, tan, sinh, atan, log, sqrt, Abs]), e),
        st.builds(lambda u, v: u * v + Rational(1, 5), e, e),
        st.builds(lambda u: u ** Rational(2, 3), e),
    ),
    max_leaves=5,
)


@given(NUMBERS)
def test_branches_are_those_of_sympy(expr):
    assert complex(approximate(expr, 53)) == pytest.approx(complex(lambdify([], expr, "mpmath")()), rel=1e-9)


def test_what_has_no_value_is_refused():
    with pytest.raises(InputError, match="number"):
        approximate(x + 1, 53)
    with pytest.raises(ConvergenceError, match="hidden"):
        approximate(floor(sqrt(3 + 2 * sqrt(2)) - sqrt(2), evaluate=False), 53)
