"""The factors of a polynomial in x over the surds of its field, by Trager's method."""

from __future__ import annotations

import math

from sympy import ZZ, nextprime
from sympy.ntheory import nthroot_mod
from sympy.polys.galoistools import gf_ddf_zassenhaus, gf_monic, gf_sqf_p

from .backend import Polynomial, sample_point
from .field import Field, Frac

# A norm of higher degree takes minutes; the polynomial is then left whole.
_MAX_NORM_DEGREE = 400

_PRIMES_TRIED = 20_000
_IMAGES = 12


def split_over_surds(field: Field, whole: Frac) -> list[Frac]:
    """The factors of a square-free polynomial, up to a constant. Its other generators count as symbols."""
    used = field.surds & field.generators_of(whole.num)
    for surds in (field.surds, used):
        if whole.degree() * math.prod(int(field.relations[i].degrees()[i]) for i in surds) <= _MAX_NORM_DEGREE:
            return [whole] if not surds or _is_irreducible(field, whole.num, surds) else _trager(field, whole, surds)
    return [whole]


def _is_irreducible(field: Field, p: Polynomial, surds: set[int]) -> bool:
    """True if the degrees of the factors modulo some primes leave none for a factor: the usual case."""
    parts = field.split(p)
    possible, prime, images = set(range(1, len(parts) - 1)), 1000, 0
    point = [sample_point(i) for i in range(len(field.backend.gens))]
    radicands = {i: -field.backend.evaluate(field.relations[i], [0] * len(point)) for i in surds}
    indices = {i: int(field.relations[i].degrees()[i]) for i in surds}
    for _ in range(_PRIMES_TRIED):
        prime = int(nextprime(prime))
        if any(pow(radicands[i], (prime - 1) // math.gcd(k, prime - 1), prime) != 1 for i, k in indices.items()):
            continue
        at = [
            int(nthroot_mod(radicands[i] % prime, indices[i], prime)) if i in surds else v for i, v in enumerate(point)
        ]
        image = [ZZ((c if type(c) is int else field.backend.evaluate(c, at)) % prime) for c in reversed(parts)]
        if image[0] and gf_sqf_p(image, prime, ZZ):
            sums = {0}
            for product, degree in gf_ddf_zassenhaus(gf_monic(image, prime, ZZ)[1], prime, ZZ):
                sums = {total + more for total in sums for more in range(0, len(product), degree)}
            possible &= sums
        if not possible or (images := images + 1) == _IMAGES:
            break
    return not possible


def _trager(field: Field, whole: Frac, surds: set[int]) -> list[Frac]:
    """Once a shift of x makes the norm square-free, each of its factors shares one with the polynomial."""
    for trial in range(1, 8):
        shift = field(sum(trial**k * field.backend.gens[i] for k, i in enumerate(sorted(surds), 1)))
        moved = field.polynomial(whole.coefficients(), field.x + shift)
        factors = [pair for pair in field.factor(field.norm(moved.num, surds)[1])[1] if pair[0].degrees()[0]]
        if len(factors) == 1 and factors[0][1] == 1:
            break
        if all(exponent == 1 for _, exponent in factors):
            common = (_gcd(field(factor).coefficients(), moved.coefficients()) for factor, _ in factors)
            return [field(field.polynomial(coeffs, field.x - shift).cancel().num) for coeffs in common]
    return [whole]


def _gcd(a: list[Frac], b: list[Frac]) -> list[Frac]:
    """The monic gcd, from and as coefficients."""
    while b:
        inverse = b[-1].inverse()
        b = [(c * inverse).cancel() for c in b]
        while len(a) >= len(b):
            top = a.pop()
            for k, c in enumerate(b[:-1], len(a) - len(b) + 1):
                a[k] = (a[k] - top * c).cancel()
        while a and a[-1].is_zero():
            a.pop()
        a, b = b, a
    return a
