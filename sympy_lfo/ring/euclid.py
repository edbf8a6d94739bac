"""Long division and Euclid's algorithm for polynomials in one variable over a `Field`.

A polynomial is the list of its coefficients, lowest first, without zeros at the end. See Knuth, The Art of Computer
Programming, volume 2, section 4.6.1.

Two arithmetics are not fields, and have versions of their own: the intervals of `zeros`, where a coefficient may be
neither zero nor nonzero, and the towers of ``structure.splitting``, which never divide and count their work.
"""

from __future__ import annotations

from .field import Frac


def long_division(dividend: list[Frac], divisor: list[Frac]) -> tuple[list[Frac], list[Frac]]:
    """Quotient and remainder. The remainder may have hidden zeros; `trimmed` removes them."""
    rest, quotient = list(dividend), []
    if len(rest) < len(divisor):
        return [], rest
    *lower, lead = divisor
    inverse = lead.inverse()
    while len(rest) > len(lower):
        quotient.append((rest.pop() * inverse).cancel())
        for k, c in enumerate(lower, len(rest) - len(lower)):
            rest[k] = (rest[k] - quotient[-1] * c).cancel()
    return quotient[::-1], rest


def trimmed(coeffs: list[Frac]) -> list[Frac]:
    """The coefficients with hidden zeros made plain, and without zeros at the end."""
    result = [c.field.zero if c.is_proved_zero() else c for c in coeffs]
    while result and result[-1].is_zero():
        result.pop()
    return result


def monic(coeffs: list[Frac]) -> list[Frac]:
    """A nonzero polynomial divided by its leading coefficient."""
    *lower, lead = coeffs
    inverse = lead.inverse()
    return [*(_rational_if_possible((c * inverse).cancel()) for c in lower), lead.field.one]


def gcd(a: list[Frac], b: list[Frac]) -> list[Frac]:
    """The monic greatest common divisor, for a nonzero `b`."""
    while b:
        b = monic(b)
        a, b = b, trimmed(long_division(a, b)[1])
    return a


def _rational_if_possible(value: Frac) -> Frac:
    """`value` as a rational number if it is one. With hidden relations, a long quotient may be equal to 1/2."""
    field = value.field
    if not (field.opaque and value.poles):
        return value
    near = field.oracle.guess(value.num, field.expand(value.poles) * value.scale)
    if near is not None and (value - (number := field(*near.as_integer_ratio()))).is_proved_zero():
        return number
    return value
