"""Newton's polygon method for the roots of a polynomial in x whose coefficients are sums of powers of a small h.

See R. J. Walker, Algebraic Curves, 1950, chapter IV.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..ring import Field, Frac
from ..structure.normal_forms.chains import Residues

Terms = dict[Fraction, Frac]
"""The coefficient of each power of h; none is zero."""

Curve = Sequence[Terms]
"""The coefficients in x, lowest first."""


@dataclass(frozen=True)
class Edge:
    """``last - first`` roots start as ``c * h**exponent``, where c is a root of `polynomial`."""

    exponent: Fraction
    first: int
    last: int
    polynomial: Frac


def edges(field: Field, curve: Curve) -> Iterator[Edge]:
    """The lower hull of the lowest powers, from the smallest roots to the largest."""
    orders = {i: min(terms) for i, terms in enumerate(curve) if terms}
    first = min(orders)
    while first < max(orders):
        exponent, last = max(((orders[first] - order) / (i - first), i) for i, order in orders.items() if i > first)
        on_edge = [curve[i].get(orders[first] - exponent * (i - first), field.zero) for i in range(first, last + 1)]
        yield Edge(exponent, first, last, field.polynomial(on_edge))
        first = last


def shifted(curve: Curve, c: Frac, exponent: Fraction) -> list[Terms]:
    """The curve with ``x + c * h**exponent`` in place of x."""
    result = [dict(terms) for terms in curve]
    for done in range(len(result) - 1):
        for i in range(len(result) - 2, done - 1, -1):
            for power, value in result[i + 1].items():
                result[i][power + exponent] = (value * c + result[i].get(power + exponent, 0)).cancel()
    return [{power: value for power, value in terms.items() if not value.is_zero()} for terms in result]


def simple_branch(field: Field, curve: Curve, edge: Edge, factor: Frac, order: int) -> Terms:
    """The terms below ``h**order`` of the root that starts at a simple root of `factor`, as polynomials in that.

    With ``x = y * h**exponent``, each further coefficient of y follows from the earlier ones by one division.
    """
    residues, lowest = Residues(factor), min(curve[edge.first]) + edge.first * edge.exponent
    scaled = [
        {at: c for power, c in terms.items() if (at := power + i * edge.exponent - lowest) < order - edge.exponent}
        for i, terms in enumerate(curve)
    ]
    while not scaled[-1]:
        scaled.pop()
    steps = math.lcm(*(power.denominator for terms in scaled for power in terms))
    table = [{int(power * steps): c for power, c in terms.items()} for terms in scaled]
    powers = [[residues.reduced(field.x**i)] for i in range(len(table))]
    slopes = [field.zero, *(power[0] * i for i, power in enumerate(powers[:-1], 1))]
    y = powers[1]
    if any(k for terms in table for k in terms):
        gain = residues.inverted(residues.reduced(-field.sum(t.get(0, field.zero) * p for t, p in zip(table, slopes))))
        for k in range(1, math.ceil((order - edge.exponent) * steps)):
            # First the powers as if the new coefficient were zero, and then its linear share in each.
            powers[0].append(field.zero)
            y.append(field.zero)
            for below, power in pairwise(powers[1:]):
                power.append(residues.reduced(field.sum(a * b for a, b in zip(y, reversed(below)))))
            error = field.sum(
                c * power[k - j] for terms, power in zip(table, powers) for j, c in terms.items() if j <= k
            )
            found = residues.reduced(residues.reduced(error) * gain)
            for power, slope in zip(powers, slopes) if found else ():
                power[k] = residues.reduced(power[k] + slope * found)
    return {edge.exponent + Fraction(k, steps): c for k, c in enumerate(y) if not c.is_proved_zero()}
