"""Factors and common factors of polynomials over the surds of a field, such as ``sqrt(2)``.

Images modulo primes usually show that there are none. Otherwise they are found by the method of Trager, Algebraic
factoring and rational function integration, SYMSAC 1976.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from sympy import ZZ, primerange
from sympy.ntheory import nthroot_mod
from sympy.polys.galoistools import gf_ddf_zassenhaus, gf_gcd, gf_monic, gf_sqf_p

from . import euclid
from .backend import sample_point
from .elements import Polynomial
from .field import Field, Frac

# A norm of higher degree takes minutes; the polynomial is then left whole.
_MAX_NORM_DEGREE = 400

_MAX_PRIME = 100_000
_IMAGES = 12

Image = list[Any]
"""Coefficients modulo a prime, highest first."""


def split_over_surds(field: Field, whole: Frac) -> list[Frac]:
    """The factors of a square-free polynomial, up to a constant. Its other generators count as symbols."""
    num = field.lifted(whole.num)
    used = field.surds & field.generators_of(num)
    for surds in (field.surds, used):
        if whole.degree() * math.prod(int(field.relations[i].degrees()[i]) for i in surds) <= _MAX_NORM_DEGREE:
            return [whole] if not surds or _is_irreducible(field, num, surds) else _trager(field, whole, surds)
    return [whole]


def _images(field: Field, polynomials: Sequence[Polynomial], surds: set[int]) -> Iterator[tuple[int, list[Image]]]:
    """Primes modulo which the surds exist, each with the polynomials in x modulo it at one point of the symbols."""
    point = [sample_point(i) for i in range(len(field.backend.gens))]
    radicands = {i: -field.backend.evaluate(field.relations[i], [0] * len(point)) for i in surds}
    indices = {i: int(field.relations[i].degrees()[i]) for i in surds}
    parts = [field.split(p)[::-1] for p in polynomials]
    for prime in map(int, primerange(1000, _MAX_PRIME)):
        if all(pow(radicands[i], (prime - 1) // math.gcd(k, prime - 1), prime) == 1 for i, k in indices.items()):
            for i in surds:
                point[i] = int(nthroot_mod(radicands[i] % prime, indices[i], prime))
            images = [
                [ZZ((c if isinstance(c, int) else field.backend.evaluate(c, point)) % prime) for c in p] for p in parts
            ]
            if all(image[0] for image in images):
                yield prime, images


def coprime_over_surds(field: Field, p: Polynomial, q: Polynomial) -> bool:
    """True if a prime shows that there is no common factor in x. The generators are surds and symbols."""
    surds = field.surds & (field.generators_of(p) | field.generators_of(q))
    return any(len(gf_gcd(a, b, prime, ZZ)) == 1 for prime, (a, b) in islice(_images(field, [p, q], surds), 2))


def _is_irreducible(field: Field, p: Polynomial, surds: set[int]) -> bool:
    """True if the degrees of the factors modulo some primes leave none for a factor: the usual case."""
    possible = set(range(1, int(p.degrees()[0])))
    for prime, (image,) in islice(_images(field, [p], surds), _IMAGES):
        if gf_sqf_p(image, prime, ZZ):
            sums = {0}
            for product, degree in gf_ddf_zassenhaus(gf_monic(image, prime, ZZ)[1], prime, ZZ):
                sums = {total + more for total in sums for more in range(0, len(product), degree)}
            if not (possible := possible & sums):
                return True
    return False


def _trager(field: Field, whole: Frac, surds: set[int]) -> list[Frac]:
    """Once a shift of x makes the norm square-free, each of its factors shares one with the polynomial."""
    for trial in range(1, 8):
        shift = field(sum(trial**k * field.backend.gens[i] for k, i in enumerate(sorted(surds), 1)))
        moved = field.polynomial(whole.coefficients(), field.x + shift)
        norm = field.norm(field.lifted(moved.num), surds)[1]
        factors = [pair for pair in field.factor(norm)[1] if pair[0].degrees()[0]]
        if len(factors) == 1 and factors[0][1] == 1:
            break
        if all(exponent == 1 for _, exponent in factors):
            common = (euclid.gcd(field(factor).coefficients(), moved.coefficients()) for factor, _ in factors)
            return [field(field.polynomial(coeffs, field.x - shift).cancel().num) for coeffs in common]
    return [whole]


def cancel_over_surds(field: Field, value: Frac) -> Frac:
    """`value` without the factors that it shares over the surds with poles in one symbol, such as ``a**2 - 2``."""
    for position in value.poles:
        pole = field.factors[position]
        symbols = field.generators_of(pole) - field.surds
        if len(symbols) != 1 or isinstance(value.num, int):
            continue
        (index,) = symbols
        coeffs = euclid.gcd(*([field(c).cancel() for c in field.backend.split(p, index)] for p in (value.num, pole)))
        if len(coeffs) > 1:
            common = field.polynomial(coeffs, field(field.backend.gens[index]))
            rest = {i: e - (i == position) for i, e in value.poles.items() if e - (i == position)}
            above, below = (_quotient(field, p, field.lifted(common.num)) for p in (value.num, pole))
            return cancel_over_surds(field, (above * below**-1 * Frac(field, 1, value.scale, rest)).cancel())
    return value


def _quotient(field: Field, p: Polynomial, divisor: Polynomial) -> Frac:
    conjugate, norm = field.norm(divisor, field.surds)
    content = int(norm.content())
    primitive = field.backend.divide_ground(norm, content)
    return field(field.backend.exact_quotient(field.reduce(p * conjugate), primitive), content)
