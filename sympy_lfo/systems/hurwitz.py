"""The polynomials whose signs decide whether all roots lie in the left half plane.

See F. R. Gantmacher, The Theory of Matrices, vol. 2, 1959, chapter XV.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..ring import Field
from ..ring.elements import Polynomial


def hurwitz_minors(field: Field, coeffs: Sequence[Polynomial]) -> list[Polynomial] | None:
    """The leading minors of the Hurwitz matrix, of the orders 1 to n - 1; None if one of them is zero.

    This is Routh's array without fractions. No relation is applied, so that each division is exact.
    """
    falling, zero = coeffs[::-1], coeffs[0] * 0
    upper, lower = list(falling[::2]), list(falling[1::2])
    minors: list[Polynomial] = []
    while len(minors) < len(coeffs) - 2:
        if field(field.reduce(lower[0])).is_zero():
            return None
        minors.append(lower[0])
        if len(minors) < len(coeffs) - 2:
            row = [lower[0] * a - upper[0] * b for a, b in zip(upper[1:], [*lower[1:], zero])]
            upper, lower = lower, row if len(minors) < 3 else [field.backend.exact_quotient(p, minors[-3]) for p in row]
    return minors


def to_half_plane(field: Field, coeffs: Sequence[Polynomial]) -> list[Polynomial]:
    """``(1 - x)**n p((1 + x)/(1 - x))``, whose roots lie to the left where those of p lie in the unit disc."""
    x = field.backend.gens[0]
    total, power = coeffs[-1], x**0
    for c in reversed(coeffs[:-1]):
        power = power * (1 - x)
        total = total * (1 + x) + c * power
    found = field.backend.split(total, 0)
    return found + [x * 0] * (len(coeffs) - len(found))
