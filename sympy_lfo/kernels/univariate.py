"""Euclid's algorithm for polynomials in x over the field of the parameters."""

from __future__ import annotations

from ..ring import Frac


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
    if used & field.opaque:
        if field.oracle.surely_coprime(p.num, q.num):
            return field.one
    elif not field.norm(p.num)[1].gcd(field.norm(q.num)[1]).degrees()[0]:
        return field.one
    while not q.is_zero():
        q = monic(q)
        p, q = q, divide(p, q)[1]
    return p


def square_free_parts(p: Frac) -> list[tuple[Frac, int]]:
    """Yun's decomposition into coprime monic parts, each with its multiplicity."""
    repeated = gcd(p, derivative(p))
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
        while exponent and (common := gcd(above, below)).degree():
            above, exponent = divide(above, common)[0], exponent - 1
            result /= divide(below, common)[0]
        result *= below**-exponent
    return (result * above).cancel()
