"""The relations read backwards, to find factors and short forms that the reduced form hides.

Reduction turns ``sin(t)**2`` into ``1 - cos(t)**2`` and ``sqrt(a)**2`` into ``a``. That decides
equality, but ``x**2 - a`` then looks irreducible, and ``1/sin(t)`` gets a denominator in ``cos(t)``.
"""

from __future__ import annotations

from fractions import Fraction

from .elements import Numerator, Polynomial
from .field import Field

Factors = list[tuple[Polynomial, int]]


def flipped(field: Field, p: Polynomial, index: int) -> Polynomial:
    """`p` reduced by the relation of generator `index` so as to remove another generator, if there is one."""
    backend, relation = field.backend, field.relations[index]
    for other in sorted((field.generators_of(relation) & field.generators_of(p)) - {index}):
        *lower, lead = backend.split(relation, other)
        if backend.constant_value(lead) in (1, -1):
            coeffs = backend.split(p, other)
            while len(coeffs) > len(lower):
                top = coeffs.pop() * lead
                for k, c in enumerate(lower, len(coeffs) - len(lower)):
                    coeffs[k] = coeffs[k] - top * c
            return field.lifted(sum(c * backend.gens[other] ** k for k, c in enumerate(coeffs)))
    return p


def forms(field: Field, p: Numerator) -> list[Polynomial]:
    """`p` flipped by each relation alone, and by all."""
    if isinstance(p, int):
        return []
    found, total = [], p
    for index in field.relations:
        found.append(flipped(field, p, index))
        total = flipped(field, total, index)
    return [q for q in [*found, total][: None if len(found) > 1 else 1] if q != p]


def shortest(field: Field, p: Numerator) -> Numerator:
    """`p` with squared sines in place of squared cosines wherever that takes fewer terms."""
    if isinstance(p, int):
        return p
    for index in [*field.sines, *field.sines]:
        p = field.backend.remainder(p, field.relations[index], index)
        p = min(p, flipped(field, p, index), key=len)
    return p


def as_root_of_unity(field: Field, p: Numerator) -> tuple[int, Factors] | None:
    """`p` as a positive integer times a power of a root of unity, if it is one: that form is the same in any ring."""
    if field.unity is None or field.generators_of(p) != {field.unity[0]}:
        return None
    generator = field.backend.gens[field.unity[0]]
    for exponent in range(1, field.unity[1]):
        p = field.reduce(p * generator)
        if (value := field.backend.constant_value(p) or 0) > 0:
            return value, [(generator, -exponent)]
    return None


def regrouped(field: Field, number: Fraction, factors: Factors) -> tuple[Fraction, Factors]:
    """The same product, with the factors of ``1 - cos(t)**2`` or of a radicand gathered into powers."""
    backend = field.backend
    table = {backend.key(p): p for p, _ in factors}
    exponents = dict.fromkeys(table, 0)
    for p, exponent in factors:
        exponents[backend.key(p)] += exponent
    for index, relation in field.relations.items():
        generator, degree = backend.gens[index], int(relation.degrees()[index])
        own = backend.key(generator)
        if index not in field.sines and not (index in field.radicals and exponents.get(own)):
            continue
        tail = generator**degree - relation
        if index in field.generators_of(tail) or not field.generators_of(tail):
            continue
        content, parts = field.factor(tail)
        counts = [int(Fraction(exponents.get(backend.key(p), 0), e)) for p, e in parts]
        if times := max(min(counts), 0) + min(max(counts), 0):
            for p, e in parts:
                exponents[backend.key(p)] -= times * e
            table[own], exponents[own] = generator, exponents.get(own, 0) + times * degree
            number /= Fraction(content) ** times
    return number, [(table[key], exponent) for key, exponent in exponents.items() if exponent]
