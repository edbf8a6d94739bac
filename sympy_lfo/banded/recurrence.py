"""The generating function of a band's determinants, and with it their shortest recurrence."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra.univariate import divide, gcd
from ..expressions import reverse
from ..limits import MAX_ORDERS, check_limit
from ..ring import Field, Frac
from .band import Band
from .determinant import over_power


def generating_function(band: Band) -> tuple[Frac, Frac]:
    """Coprime polynomials p and q in x, with ``q(0) = 1`` and ``p/q = sum(D[n] * x**n)``.

    q divides ``det(I - x M)`` for the transfer matrix M, so it has no denominator that the entries lack.
    """
    ring, order, symbols = band.ring, band.state_count, min(band.symbol_count, 2)
    entries = ("numbers", "one symbol", "several symbols")[symbols]
    check_limit(order, MAX_ORDERS[symbols], f"the bound on the order of the recurrence, for a band with {entries},")
    minors = [ring(minor) for minor in band.leading_minors(order - 1)]
    below = _reversed_charpoly(band.oriented()) if band.width else [ring.one, -ring(band.cleared[0][0])]
    above = [ring.sum(below[j] * minors[k - j] for j in range(k + 1)) for k in range(order)]
    p, q = ring.polynomial(above), ring.polynomial(below)
    if (common := gcd(p, q)).degree():
        common = (common / common.coefficients()[0]).cancel()
        p, q = _series_quotient(p, common), _series_quotient(q, common)
    point = ring.x * band.cleared[1]
    return ring.polynomial(p.coefficients(), point).cancel(), ring.polynomial(q.coefficients(), point).cancel()


def _series_quotient(p: Frac, factor: Frac) -> Frac:
    """`p` over a `factor` with constant term 1. Divided from that end, no denominator arises."""
    top, bottom = len(p.coefficients()) - 1, len(factor.coefficients()) - 1
    return reverse(divide(reverse(p, top), reverse(factor, bottom))[0], top - bottom)


def _reversed_charpoly(band: Band) -> list[Frac]:
    """The coefficients of ``det(I - x M)`` for the cleared band.

    With u diagonals above, the highest t, the eigenvalues of M are ``(-1)**u * t`` times the products
    of u roots of the band's Laurent polynomial. Newton's identities give their power sums, then the result.
    """
    ring, upper, order = band.ring, band.upper, band.state_count
    coeffs = [ring(c) for c in band.root_recurrence()]
    sums: list[Frac] = []
    for k in range(1, upper * order + 1):
        own = [coeffs[k - 1] * k] if k <= len(coeffs) else []
        sums.append(ring.sum([*own, *(c * earlier for c, earlier in zip(coeffs, reversed(sums)))]))
    traces = []
    for k in range(1, order + 1):
        products = _from_power_sums(ring, sums[k - 1 :: k][:upper])[upper] * (-1) ** (upper * (k + 1))
        traces.append(over_power(products, band.cleared[0][-1], k * (upper - 1)))
    return _from_power_sums(ring, traces)


def _from_power_sums(field: Field, sums: Sequence[Frac]) -> list[Frac]:
    """The first coefficients of the product of all ``1 - r*x``, from the sums of ``r, r**2, ...``."""
    coeffs = [field.one]
    for k in range(1, len(sums) + 1):
        coeffs.append((field.sum(p * c for p, c in zip(sums, reversed(coeffs))) / -k).cancel())
    return coeffs
