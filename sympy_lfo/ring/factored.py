"""Products of linear factors, which are multiplied out only if something needs their terms.

A connection coefficient of degree 40 is eighty such factors over eighty more. Expanded, it would
have tens of thousands of terms.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

from .elements import Numerator
from .field import Field, Frac, Poles

# Factoring more terms than this costs more than it can save.
_MAX_SPLIT_TERMS = 40


class Factored(Frac):
    """``content / scale`` times the linear `Field.factors` to the signed `powers`, in lowest terms."""

    __slots__ = ("_expanded", "content", "zeros")

    def __init__(self, field: Field, content: int, scale: int, powers: Poles) -> None:
        common = math.gcd(content, scale)
        self.field, self.content, self.scale = field, content // common, scale // common
        self.zeros = {index: e for index, e in powers.items() if e > 0}
        self.poles = {index: -e for index, e in powers.items() if e < 0}
        self._expanded: Numerator | None = None

    @property
    def num(self) -> Numerator:  # type: ignore[override]  # no element is ever changed
        if self._expanded is None:
            power = self.field.power
            factors = (power(self.field.factors[index], e) for index, e in self.zeros.items())
            self._expanded = math.prod(factors, start=self.content)
        return self._expanded

    @property
    def powers(self) -> Poles:
        return self.zeros | {index: -e for index, e in self.poles.items()}

    def __bool__(self) -> bool:
        return True

    def __neg__(self) -> Frac:
        return Factored(self.field, -self.content, self.scale, self.powers)

    def __mul__(self, other: Frac | int) -> Frac:
        other = split(self.field(other) if isinstance(other, int) else other)
        if not isinstance(other, Factored):
            return Frac.__mul__(self, other) if other else self.field.zero
        powers = self.powers
        for index, e in other.powers.items():
            powers[index] = powers.get(index, 0) + e
        return Factored(self.field, self.content * other.content, self.scale * other.scale, powers)

    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Frac:
        if exponent < 0:
            return self.inverse() ** -exponent
        power, powers = self.field.power, {index: e * exponent for index, e in self.powers.items()}
        return Factored(self.field, power(self.content, exponent), power(self.scale, exponent), powers)

    def inverse(self, factored: bool = True) -> Frac:
        sign = 1 if self.content > 0 else -1
        return Factored(self.field, sign * self.scale, sign * self.content, {i: -e for i, e in self.powers.items()})

    def degree(self) -> int:
        return 0

    def is_zero(self) -> bool:
        return False

    def is_proved_zero(self) -> bool:
        return False

    def cancel(self) -> Frac:
        return self

    def coefficients(self) -> list[Frac]:
        return [self]


def _is_linear(field: Field, p: Numerator) -> bool:
    """Whether `p` has degree 1 in parameters that obey no relation."""
    used = field.generators_of(p)
    if isinstance(p, int) or 0 in used or used & field.opaque or used & field.relations.keys():
        return False
    return field.backend.total_degree(p) == 1


def split(value: Frac) -> Frac:
    """`value` as a `Factored` if it is a short product of linear factors, and otherwise as it is."""
    field = value.field
    if isinstance(value, Factored) or not value or value.length > _MAX_SPLIT_TERMS or field.relations:
        return value
    content, factors = field.factor(value.num)
    if not all(_is_linear(field, p) for p in [*(p for p, _ in factors), *(field.factors[i] for i in value.poles)]):
        return value
    powers = {index: -e for index, e in value.poles.items()}
    for p, e in factors:
        (index,) = field.reciprocal(p).poles
        powers[index] = powers.get(index, 0) + e
    return Factored(field, content, value.scale, powers)


def product(field: Field, above: Iterable[Frac], below: Iterable[Frac] = ()) -> Frac:
    """The product of `above` over that of `below` in lowest terms, with linear factors kept apart."""
    result, rest = split(field.one), field.one
    for factor in [*map(split, above), *(split(value).inverse() for value in below)]:
        if isinstance(factor, Factored):
            result *= factor
        else:
            rest *= factor
    result *= rest
    if isinstance(result, Factored) and not result.zeros:
        return Frac(field, result.content, result.scale, result.poles)
    return result.cancel()


def parts_of(value: Frac) -> list[Numerator]:
    """Polynomials that between them have the generators of `value`."""
    above = [value.field.factors[i] for i in value.zeros] if isinstance(value, Factored) else [value.num]
    return [*(value.field.factors[i] for i in value.poles), *above]
