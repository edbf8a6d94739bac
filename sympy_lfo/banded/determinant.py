"""The determinant of a banded Toeplitz matrix of a given size.

With u diagonals above the main one, the highest t, it is ``((-1)**u * t)**n`` times the
u x u determinant of the ``h[n - i + j]``, where h holds the complete symmetric functions of the roots
of the band's Laurent polynomial (the Jacobi-Trudi identity). Those come from repeated squaring.

For the identity see D. Bump and P. Diaconis, Toeplitz minors, J. Combin. Theory Ser. A 97 (2002), and for the squaring
C. M. Fiduccia, An efficient formula for linear recurrences, SIAM J. Comput. 14 (1985).
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Sequence

from mpmath.libmp import prec_to_dps
from sympy import Expr, Rational

from ..algebra.determinants import determinant
from ..algebra.growth import Growth
from ..expressions import from_exact, written
from ..limits import MAX_DEGREE, MAX_DENOMINATOR_DIGITS, MAX_WORKING_DIGITS, check_limit
from ..ring import Field, Frac, Numerator
from ..ring.backend import flint
from .band import Band


def determinant_expression(band: Band, size: int) -> Expr:
    """The determinant, factored if it is short."""
    ring, band = band.ring, band.within(size)
    if band.width:
        value = band_determinant(band, size)
        with ring.exactly():
            exact = written(ring, value)
        return from_exact(exact, ring.precision, written(ring, value) if ring.precision else exact)
    with ring.exactly():
        base = ring.write(band[0])
    height = max((max(abs(number.p), number.q) for number in base.atoms(Rational)), default=1)
    check_limit(int(size * math.log10(height)), MAX_WORKING_DIGITS, "the number of digits of the determinant")
    return (base**size).evalf(prec_to_dps(ring.precision)) if ring.precision and size else base**size


def band_determinant(band: Band, size: int) -> Frac:
    """The determinant as a ring element. Denominators are cleared, and interleaved blocks are taken apart, first."""
    ring = band.ring
    stride, band = band.within(size).interleaved()
    nums, unit = band.cleared
    degrees = [d for p in nums if not isinstance(p, int) for i, d in enumerate(p.degrees()) if i not in ring.relations]
    check_limit(int(max(degrees, default=0)) * size, MAX_DEGREE, "the bound on the degree of the determinant")
    check_limit(int(size * math.log10(unit.scale)), MAX_DENOMINATOR_DIGITS, "the number of digits of the denominator")
    cleared = Band(ring, {k: ring(num) for k, num in enumerate(nums, -band.lower)})
    result = ring.one
    rows, longer = divmod(size, stride)
    for block_size, count in ((rows, stride - longer), (rows + 1, longer)):
        if count:
            result *= _power(_cleared_determinant(cleared.within(block_size), block_size), count)
    return (result * unit**size).cancel()


def _cleared_determinant(band: Band, size: int) -> Frac:
    """For a band without denominators: by expansion if it has several symbols, else by the Jacobi-Trudi identity."""
    ring = band.ring
    if not band.width:
        return _power(ring(band.cleared[0][0]), size)
    if band.symbol_count > 1:
        # Squaring a polynomial in several symbols costs more than all the short products of an expansion.
        return ring(deque(band.leading_minors(size), maxlen=1)[0])
    band = band.oriented()
    upper, top = band.upper, band.cleared[0][-1]
    growth = Growth(ring, size + band.lower, f"the determinant of size {size:,}", weight=max(upper**2 // 8, 1))
    h = _sequence_from(ring, band.root_recurrence(), size - upper + 1, 2 * upper - 1, growth)
    det = determinant(ring, [[ring(h[upper - 1 - i + j]) for j in range(upper)] for i in range(upper)])
    return over_power(det, top, size * (upper - 1)) * (-1) ** (size * upper % 2)


def over_power(value: Frac, divisor: Numerator, exponent: int) -> Frac:
    """``value / divisor**exponent``, where that has no denominator."""
    field, backend = value.field, value.field.backend
    if not exponent or not value:
        return value
    if isinstance(divisor, int) and isinstance(value.num, int) and not flint:
        return field(_exact_quotient(value.num, divisor**exponent))
    if isinstance(divisor, int):
        return field(backend.divide_ground(field.lifted(value.num), divisor**exponent)).cancel()
    if len(divisor) == 1 and not field.relations:
        # SymPy's long division is quadratic in the number of terms, even by a monomial.
        ((monomial, lead),) = backend.terms(divisor)
        terms = backend.terms(field.lifted(value.num))
        lowered = {tuple(i - j * exponent for i, j in zip(m, monomial)): c // lead**exponent for m, c in terms}
        return field(backend.from_terms(lowered)).cancel()
    return (value * _power(field(divisor).inverse(), exponent)).cancel()


def _exact_quotient(number: int, divisor: int) -> int:
    """By Newton's iteration for the inverse modulo a power of two, since Python's division takes quadratic time."""
    twos = (divisor & -divisor).bit_length() - 1
    top, bottom = abs(number) >> twos, abs(divisor) >> twos
    bits, known, inverse, mask = top.bit_length() - bottom.bit_length() + 1, 1, 1, 1
    while known < bits:
        known = min(2 * known, bits)
        mask = (1 << known) - 1
        inverse = inverse * (2 - ((bottom & mask) * inverse & mask)) & mask
    quotient = (top & mask) * inverse & mask
    return quotient if (number < 0) == (divisor < 0) else -quotient


def _power(value: Frac, exponent: int) -> Frac:
    """Unlike ``value**exponent``, this takes ``I`` or ``1 + sqrt(2)`` to a power beyond the limit on degrees."""
    result, growth = value.field.one, Growth(value.field, exponent, "the determinant")
    for shift in reversed(range(exponent.bit_length())):
        result = result * result * (value if exponent >> shift & 1 else 1)
        if shift:
            growth.check(exponent >> shift, [result.num])
    return result


def _sequence_from(
    field: Field, coeffs: Sequence[Numerator], first: int, count: int, growth: Growth
) -> list[Numerator]:
    """`count` terms from h[first] on, for ``h[k] = sum(coeffs[j] * h[k - 1 - j])`` with h[0] = 1 and zeros before.

    h[k] is the top coefficient of ``y**(k + order - 1)`` modulo the characteristic polynomial.
    """
    order = len(coeffs)

    def remainder(p: list[Numerator]) -> list[Numerator]:
        while len(p) > order:
            top = field.reduce(p.pop())
            for j, c in enumerate(coeffs if top else ()):
                p[-1 - j] = p[-1 - j] + c * top
        return [field.reduce(c) for c in p]

    exponent = first + order - 1
    power = [field.lifted(1)] + [0] * (order - 1)  # FLINT multiplies long integers far faster than Python
    for shift in reversed(range(exponent.bit_length())):
        square: list[Numerator] = [0] * (2 * order - 1)
        for i, p in enumerate(power):
            for j, q in enumerate(power[: i + 1] if p else ()):
                square[i + j] = square[i + j] + (p * p if i == j else p * q * 2)
        power = remainder([0] * (exponent >> shift & 1) + square)
        if shift:
            growth.check(exponent >> shift, power)
    terms = []
    for _ in range(count):
        terms.append(power[-1])
        power = remainder([0, *power])
    return terms
