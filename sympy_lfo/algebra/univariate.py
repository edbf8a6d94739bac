"""Division, greatest common divisors and square-free parts of polynomials in x over the field of the parameters."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from ..errors import ZeroDivisorError
from ..ring import Field, Frac, euclid
from ..ring.backend import flint
from ..ring.elements import Polynomial
from ..ring.surds import coprime_over_surds

T = TypeVar("T")


def derivative(p: Frac) -> Frac:
    return p.field.polynomial([c * k for k, c in enumerate(p.coefficients())][1:])


def monic(p: Frac) -> Frac:
    coeffs = p.coefficients()
    if not coeffs:
        return p.field.zero
    if p.field.opaque:
        return p.field.polynomial(euclid.monic(coeffs)).cancel()
    return (p.field.polynomial(coeffs) / coeffs[-1]).cancel()


def divide(p: Frac, q: Frac) -> tuple[Frac, Frac]:
    """Quotient and remainder."""
    quotient, rest = euclid.long_division(p.coefficients(), q.coefficients())
    return p.field.polynomial(quotient).cancel(), p.field.polynomial(euclid.trimmed(rest))


def exact_quotient(p: Frac, q: Frac) -> Frac:
    """For a `q` that divides `p`; it spares the proof that the remainder is zero."""
    return p.field.polynomial(euclid.long_division(p.coefficients(), q.coefficients())[0]).cancel()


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
    a, b = field.lifted(p.num), field.lifted(q.num)
    used = field.generators_of(a) | field.generators_of(b)
    if not used & (field.opaque | field.relations.keys()):
        return monic(field(a.gcd(b)))
    # Euclid's algorithm is at its slowest on coprime polynomials, the usual case; rule that out first.
    only_surds = used & (field.opaque | field.relations.keys()) <= field.surds
    if (only_surds and coprime_over_surds(field, a, b)) or field.oracle.surely_coprime(a, b):
        return field.one
    return field.polynomial(euclid.gcd(p.coefficients(), q.coefficients())).cancel()


def square_free_parts(p: Frac) -> list[tuple[Frac, int]]:
    """Coprime monic parts without a repeated factor, each with its multiplicity, in rising order of that."""
    field, coeffs = p.field, p.coefficients()
    if coeffs:
        coeffs[-1].require_regular()
    if len(coeffs) < 2:
        return []
    # What is repeated whatever the generators stand for is found far sooner without their relations.
    num = field.lifted(field.polynomial(coeffs).num)
    parts = [(monic(field(part)), count) for part, count in _formal_parts(field, num) if part.degrees()[0]]
    if field.generators_of(num) & (field.opaque | field.relations.keys()):
        peeled = [(_peeled(q, gcd(q, derivative(q)), gcd, exact_quotient, Frac.degree), count) for q, count in parts]
        parts = coprime_factors([(q, count * times) for pieces, count in peeled for q, times in pieces])
    merged: dict[int, Frac] = {}
    for part, count in parts:
        merged[count] = (merged.get(count, field.one) * part).cancel()
    return [(merged[count], count) for count in sorted(merged)]


def _formal_parts(field: Field, p: Polynomial) -> list[tuple[Polynomial, int]]:
    """The square-free decomposition in x, with every generator taken for a symbol."""
    if not flint:
        repeated = p.gcd(cast(Any, p).diff(field.backend.gens[0]))
        return _peeled(p, repeated, lambda a, b: a.gcd(b), field.backend.divide, lambda a: a.degrees()[0])
    # Over the rationals, because python-flint overflows while it sorts factors with large integer coefficients.
    rational = flint.fmpq_mpoly(p, flint.fmpq_mpoly_ctx.get(("g", len(field.backend.gens)), "lex"))
    factors = rational.factor_squarefree()[1]
    return [(field.backend.from_terms({m: c.p for m, c in f.terms()}), int(count)) for f, count in factors]


def _peeled(
    p: T, repeated: T, common: Callable[[T, T], T], quotient: Callable[[T, T], Any], degree: Callable[[T], int]
) -> list[tuple[T, int]]:
    """Musser's decomposition, given the gcd of `p` and its derivative. Its gcds stay shorter than Yun's.

    Both are in Yun, On square-free decomposition algorithms, SYMSAC 1976.
    """
    rest, parts, count = quotient(p, repeated), [], 1
    while degree(repeated):
        more = common(rest, repeated)
        parts.append((quotient(rest, more), count))
        rest, repeated, count = more, quotient(repeated, more), count + 1
    return [pair for pair in [*parts, (rest, count)] if degree(pair[0])]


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
                p, q = exact_quotient(p, common), exact_quotient(q, common)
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
                above, result = exact_quotient(above, common), result / exact_quotient(below, common)
                exponent -= 1
        result *= below**-exponent
    return (result * above).cancel()
