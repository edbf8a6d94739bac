"""Roots in radicals, with each case of the formulas decided in the ring, where hidden zeros show."""

from __future__ import annotations

import math
from collections.abc import Sequence

from sympy import Expr, Rational, S, root, sqrt

from ..ring import Frac, Ring


def in_radicals(ring: Ring, coeffs: Sequence[Frac]) -> list[Expr] | None:
    """The roots of a polynomial of degree up to four in some power of x; None for any other."""
    inverse = coeffs[-1].inverse()
    coeffs = [(c * inverse).cancel() for c in coeffs]
    if len(coeffs) == 2:
        return [ring.write(-coeffs[0])]
    if len(coeffs) == 3:
        middle = -coeffs[1] / 2
        squared, rest = ring.split_square(middle * middle - coeffs[0])
        offset = ring.write(squared) * sqrt(ring.write(rest))
        return [ring.write(middle) - offset, ring.write(middle) + offset]
    if (step := math.gcd(*(k for k, c in enumerate(coeffs) if c))) > 1:
        powers = in_radicals(ring, coeffs[::step])
        return powers and [root(power, step) * unit for power in powers for unit in _roots_of_unity(step)]
    if len(coeffs) > 5:
        return None
    shift = -coeffs[-2] / (len(coeffs) - 1)
    depressed = ring.polynomial(coeffs, ring.x + shift).coefficients()
    if not depressed[0]:
        found = [S.Zero, *(in_radicals(ring, depressed[1:]) or ())]
    elif not depressed[1]:
        found = in_radicals(ring, depressed) or []
    else:
        found = _cardano(ring, *depressed[:2]) if len(coeffs) == 4 else _ferrari(ring, *depressed[:3])
    return [ring.write(shift) + value for value in found]


def _roots_of_unity(order: int) -> list[Expr]:
    units = [S.NegativeOne ** Rational(2 * k, order) for k in range(order)]
    return [unit.expand(complex=True) for unit in units] if 24 % order == 0 else units


def _cardano(ring: Ring, q: Frac, p: Frac) -> list[Expr]:
    """The roots of ``y**3 + p*y + q`` for p not zero. Any branch of each radical will do."""
    u = root(ring.write(-q / 2) + sqrt(ring.write(q * q / 4 + p**3 / 27)), 3)
    units = _roots_of_unity(3)
    return [units[k] * u - units[-k] * ring.write(p / 3) / u for k in range(3)]


def _ferrari(ring: Ring, r: Frac, q: Frac, p: Frac) -> list[Expr]:
    """The roots of ``y**4 + p*y**2 + q*y + r`` for q not zero, through the simplest root of the resolvent."""
    resolvent = ring.polynomial([-q * q, p * p - r * 4, p * 2, ring.one])
    z = (in_radicals(ring, min(ring.irreducible_factors(resolvent), key=Frac.degree).coefficients()) or [])[0]
    return [
        (w + sign * sqrt(-z - ring.write(p * 2) - ring.write(q * 2) / w)) / 2
        for w in (-sqrt(z), sqrt(z))
        for sign in (-1, 1)
    ]
