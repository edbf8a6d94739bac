"""The exact number that a float stands for."""

from sympy import Float, Rational

from ..limits import MAX_DEGREE, check_limit


def decimal_value(number: Float) -> Rational:
    """The decimal that a float prints as."""
    _, _, exponent, bits = number._mpf_
    check_limit(abs(exponent + bits) * 3 // 10, 5 * MAX_DEGREE, "the decimal exponent of a float")
    return Rational(str(number))
