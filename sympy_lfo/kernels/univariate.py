"""Euclid's algorithm for polynomials in x over the field of the parameters."""

from __future__ import annotations

from contextlib import suppress

from ..errors import ZeroDivisorError
from ..ring import Field, Frac
from ..ring.backend import Polynomial, flint


def derivative(p: Frac) -> Frac:
    return p.field.polynomial([c * k for k, c in enumerate(p.coefficients())][1:])


def monic(p: Frac) -> Frac:
    coeffs = p.coefficients()
    return (p.field.polynomial(coeffs) / coeffs[-1]).cancel() if coeffs else p.field.zero


def divide(p: Frac, q: Frac) -> tuple[Frac, Frac]:
    """Quotient and remainder."""
    field, rest, divisor = p.field, p.coefficients(), q.coefficients()
    if len(rest) < len(divisor):
        return field.zero, field.polynomial(rest)
    inverse = divisor.pop().inverse()
    quotient = []
    while len(rest) > len(divisor):
        quotient.append((rest.pop() * inverse).cancel())
        for k, c in enumerate(divisor, len(rest) - len(divisor)):
            rest[k] = (rest[k] - quotient[-1] * c).cancel()
    return field.polynomial(quotient[::-1]).cancel(), field.polynomial(field.polynomial(rest).coefficients())


def extended_gcd(p: Frac, q: Frac) -> tuple[Frac, Frac, Frac]:
    """``(u, v, g)`` with ``u*p + v*q = g``, the monic gcd."""
    field = p.field
    before, now = (field.one, field.zero, p), (field.zero, field.one, q)
    while coeffs := now[2].coefficients():
        u, v, r = ((part / coeffs[-1]).cancel() for part in now)
        quotient, remainder = divide(before[2], r)
        before, now = (u, v, r), (before[0] - quotient * u, before[1] - quotient * v, remainder)
    return before


def gcd(p: Frac, q: Frac) -> Frac:
    """The monic gcd."""
    field = p.field
    if p.is_zero() or q.is_zero():
        return monic(p + q)
    if not (p.degree() and q.degree()):
        return field.one
    used = field.generators_of(p.num) | field.generators_of(q.num)
    if not used & (field.opaque | field.relations.keys()):
        return monic(field(p.num.gcd(q.num)))
    # Euclid's algorithm is at its slowest on coprime polynomials, the usual case; rule that out first.
    if field.oracle.surely_coprime(p.num, q.num):
        return field.one
    while not q.is_zero():
        q = monic(q)
        p, q = q, divide(p, q)[1]
    return p


def square_free_parts(p: Frac) -> list[tuple[Frac, int]]:
    """Coprime monic parts without a repeated factor, each with its multiplicity, in rising order of that."""
    field, coeffs = p.field, p.coefficients()
    if coeffs:
        coeffs[-1].require_regular()
    if len(coeffs) < 2:
        return []
    # What is repeated whatever the generators stand for is found far sooner without their relations.
    num = field.polynomial(coeffs).num
    parts = [(monic(field(part)), count) for part, count in _formal_parts(field, num) if part.degrees()[0]]
    if field.generators_of(num) & (field.opaque | field.relations.keys()):
        parts = coprime_factors([(q, count * times) for part, count in parts for q, times in _yun(part)])
    merged: dict[int, Frac] = {}
    for part, count in parts:
        merged[count] = (merged.get(count, field.one) * part).cancel()
    return [(merged[count], count) for count in sorted(merged)]


def _formal_parts(field: Field, p: Polynomial) -> list[tuple[Polynomial, int]]:
    """The square-free decomposition in x, with every generator taken for a symbol."""
    if flint:
        # Over the rationals, because python-flint overflows while it sorts factors with large integer coefficients.
        rational = flint.fmpq_mpoly(p, flint.fmpq_mpoly_ctx.get(("g", len(field.backend.gens)), "lex"))
        factors = rational.factor_squarefree()[1]
        return [(field.backend.from_terms({m: c.p for m, c in f.terms()}), int(count)) for f, count in factors]
    repeated = p.gcd(p.diff(field.backend.gens[0]))
    rest: Polynomial = field.backend.divide(p, repeated)
    parts: list[tuple[Polynomial, int]] = []
    while rest.degrees()[0]:
        more = rest.gcd(repeated)
        parts.append((field.backend.divide(rest, more), len(parts) + 1))
        rest, repeated = more, field.backend.divide(repeated, more)
    return parts


def _yun(p: Frac) -> list[tuple[Frac, int]]:
    repeated = gcd(p, derivative(p))
    if not repeated.degree():
        return [(p, 1)]
    rest, slope = divide(p, repeated)[0], divide(derivative(p), repeated)[0]
    parts, multiplicity = [], 0
    while len(rest.coefficients()) > 1:
        slope, multiplicity = slope - derivative(rest), multiplicity + 1
        part = gcd(rest, slope)
        if part.degree():
            parts.append((part, multiplicity))
        rest, slope = divide(rest, part)[0], divide(slope, part)[0]
    return parts


def coprime_factors(factors: list[tuple[Frac, int]]) -> list[tuple[Frac, int]]:
    """The same product of powers of square-free polynomials, over pairwise coprime ones."""
    done: list[tuple[Frac, int]] = []
    for p, count in factors:
        refined = []
        for q, times in done:
            common = gcd(p, q)
            if common.degree():
                # Where a given factor is the common one, its own form is simpler than Euclid's.
                common = next((r for r in (p, q) if r.degree() == common.degree()), common)
                refined.append((common, count + times))
                p, q = divide(p, common)[0], divide(q, common)[0]
            refined.append((q, times))
        done = [pair for pair in [*refined, (p, count)] if pair[0].degree()]
    return done


def lowest_terms(value: Frac) -> Frac:
    """A rational function of x without the common factors that only the relations reveal."""
    value, field = value.cancel(), value.field
    if not (field.relations or field.opaque) or not value.degree():
        return value
    above, result = field(value.num), field(1, value.scale)
    for index, exponent in value.poles.items():
        below = field(field.factors[index])
        with suppress(ZeroDivisorError):  # a factor that is common only on some pieces stays
            while exponent and (common := gcd(above, below)).degree():
                above, result = divide(above, common)[0], result / divide(below, common)[0]
                exponent -= 1
        result *= below**-exponent
    return (result * above).cancel()
