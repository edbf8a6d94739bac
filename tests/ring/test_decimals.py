import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Float, N, Rational, pi

from sympy_lfo.ring.floats import decimal_value, look_rounded


@given(st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False))
def test_a_double_is_a_near_short_decimal_or_what_python_prints(double):
    short = Fraction(f"{double:.11e}")
    near = abs(short - Fraction(double)) <= 2 * Fraction(math.ulp(double))
    assert decimal_value(Float(double)) == (short if near else Fraction(repr(double)))
    assert look_rounded([Float(double)]) != near


@pytest.mark.parametrize(
    ("number", "decimal"),
    [
        (Float(0.1 * 3), Rational(3, 10)),
        (Float(-math.pi), Rational(-3141592653589793, 10**15)),
        (Float("0.1", 40), Rational(1, 10)),
        (Float("1.25e-500"), Rational(125, 10**502)),
        (Float("1.23", 3), Rational(123, 100)),
    ],
)
def test_known_decimals(number, decimal):
    assert decimal_value(number) == decimal


@pytest.mark.parametrize("digits", [2, 8, 30, 5000])
def test_any_precision_reads_back(digits):
    assert N(decimal_value(N(pi, digits)), digits) == N(pi, digits)
