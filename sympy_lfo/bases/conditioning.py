"""Whether a polynomial can be evaluated in floats once it is written in powers of x.

This is an estimate, at a few typical points, so no value may depend on it.
It only chooses between two forms of one value, or leads to a refusal.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

from ..ring import Frac, Numerator

DIGITS_LOST_BY_AN_ENTRY = 3
"""Past this, an entry or a factor stays in its basis, and `Poly` is handed exact fractions."""

DIGITS_LOST_BY_A_DETERMINANT = 5
"""Past this, a determinant stays in its basis."""

# Points to try, as multiples of the geometric mean of the roots' moduli.
_PROBES = [sign * Fraction(tenths, 10) for tenths in (6, 9, 14) for sign in (1, -1)]


def is_fragile(coeffs: Sequence[Frac], digits: int = DIGITS_LOST_BY_AN_ENTRY) -> bool:
    """Whether more than `digits` digits cancel between the terms at two typical points.

    Parameters get sample values.
    """
    values = [_sample(c) for c in coeffs]
    places = [k for k, value in enumerate(values) if value]
    if len(places) < 3:
        return False
    ratio = abs(values[places[0]] / values[places[-1]])
    eighths = 8 * (ratio.numerator.bit_length() - ratio.denominator.bit_length()) // (places[-1] - places[0])
    radius = Fraction(2) ** (eighths // 8) * Fraction(round(16 * 2 ** (eighths % 8 / 8)), 16)
    # Sixty digits of each term are plenty, and keep a high degree cheap.
    terms = [(k, _shortened(values[k])) for k in places]
    return sum(_cancels(terms, radius * probe, digits) for probe in _PROBES) > 1


def _sample(value: Frac) -> Fraction:
    field = value.field

    point = [2 + i % 3 for i in range(len(field.backend.gens))]

    def at(p: Numerator) -> int:
        return p if isinstance(p, int) else field.backend.evaluate(p, point)

    return Fraction(at(value.num), value.scale * (at(field.expand(value.poles)) or 1))


def _shortened(value: Fraction) -> tuple[int, int]:
    """(m, e) with ``m * 2**e`` close to `value`."""
    shift = value.numerator.bit_length() - value.denominator.bit_length() - 200
    return (value.numerator << max(-shift, 0)) // (value.denominator << max(shift, 0)), shift


def _cancels(terms: Sequence[tuple[int, tuple[int, int]]], point: Fraction, digits: int) -> bool:
    powers = [_shortened(point**k) for k, _ in terms]
    parts = [(m * n, e + f) for (_, (m, e)), (n, f) in zip(terms, powers)]
    top = max(e for _, e in parts)
    scaled = [m >> (top - e) for m, e in parts]
    return abs(sum(scaled)) * 10**digits < sum(map(abs, scaled))
