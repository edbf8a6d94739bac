"""A rational function with exact coefficients, as generated code holds and evaluates it.

In the code it is one string, which costs nothing to pass at each call and is parsed once. It is a product of
powers of polynomials. Their terms may cancel by hundreds of digits, so `Quotient.exactly` sums them in integers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from typing import Any, TypeAlias

Gaussian: TypeAlias = tuple[int, int]
"""A real and an imaginary part."""

Polynomial: TypeAlias = Mapping[tuple[int, ...], Gaussian]
"""The coefficients by the exponents of the variables."""

Point: TypeAlias = tuple[int, int, int]
"""A real part, an imaginary part, and their denominator."""

Nested: TypeAlias = Any
"""A coefficient, or a list of (exponent of the next variable, `Nested`) with falling exponents."""

_KEPT_SCALINGS = 16


def as_text(factors: Sequence[tuple[Polynomial, int]]) -> str:
    """The product of the polynomials to those powers. Python reads long integers only in hexadecimal."""
    return "; ".join(
        " ".join([str(power), *(",".join(f"{k:x}" for k in (*c, *exponents)) for exponents, c in p.items())])
        for p, power in factors
    )


@lru_cache(maxsize=1024)
def from_text(text: str) -> Quotient:
    factors = []
    for power, *terms in map(str.split, text.split(";")):
        numbers = ([int(part, 16) for part in term.split(",")] for term in terms)
        factors.append(({tuple(exponents): (real, imag) for real, imag, *exponents in numbers}, int(power)))
    return Quotient(factors)


class Quotient:
    """A product of integer powers of polynomials over the Gaussian integers."""

    def __init__(self, factors: Sequence[tuple[Polynomial, int]]) -> None:
        self.factors = factors
        self._cleared = lru_cache(_KEPT_SCALINGS)(self._without_denominators)

    def _without_denominators(self, denominators: tuple[int, ...]) -> list[tuple[Nested, int]]:
        """The factors as polynomials in the numerators of a point, with constant factors that make up for it."""
        cleared = []
        for p, power in self.factors:
            degrees = [max(column) for column in zip(*p)]
            terms = {}
            for exponents, (real, imag) in p.items():
                unit = math.prod(d ** (n - k) for d, n, k in zip(denominators, degrees, exponents))
                terms[exponents] = real * unit, imag * unit
            cleared += [(_nested(terms), power), ((math.prod(map(pow, denominators, degrees)), 0), -power)]
        return cleared

    def exactly(self, points: Sequence[Point], bits: int) -> tuple[Point, int]:
        """(v, e) such that the value is ``v * 2**e``, to about `bits` bits. `ZeroDivisionError` at a pole."""
        real, imag, below, exponent = 1, 0, 1, 0
        for nested, power in self._cleared(tuple(point[2] for point in points)):
            a, b = _integer_horner(nested, points)
            cut = max(a.bit_length(), b.bit_length(), bits) - bits
            a, b, exponent = _shortened(a, cut), _shortened(b, cut), exponent + cut * power
            if power < 0:
                a, b, below = a, -b, below * (a * a + b * b) ** -power
            for _ in range(abs(power)):
                real, imag = real * a - imag * b, real * b + imag * a
        if not below:
            raise ZeroDivisionError("the formula has a pole at this point")
        return (real, imag, below), exponent

    def in_doubles(self, args: Sequence[float | complex | int]) -> float | complex:
        """The value, where a double stands for its shortest decimal."""
        (real, imag, below), exponent = self.exactly([*map(_decimal_point, args)], 128)
        value = _scaled_quotient(real, below, exponent)
        return complex(value, _scaled_quotient(imag, below, exponent)) if imag else value

    def by_horner(self, constant: Callable[[Fraction, Fraction], Any]) -> Callable[..., Any]:
        """A function for any arithmetic. The factors are made monic, so that doubles can hold their coefficients."""
        scale, factors = Fraction(1), []
        for p, power in self.factors:
            unit = max(map(abs, p[max(p)]))
            scale *= Fraction(unit) ** power
            if any(max(p)) or p[max(p)] != (unit, 0):  # otherwise the scale is all of it
                factors.append((_nested({e: constant(*(Fraction(c, unit) for c in p[e])) for e in p}), power))
        first = constant(scale, Fraction(0))
        return lambda *args: math.prod((_horner(nested, args) ** power for nested, power in factors), start=first)


def _nested(terms: Mapping[tuple[int, ...], Any]) -> Nested:
    if () in terms:
        return terms[()]
    groups = groupby(sorted(terms, reverse=True), key=lambda exponents: exponents[0])
    return [(k, _nested({exponents[1:]: terms[exponents] for exponents in group})) for k, group in groups]


def _horner(nested: Nested, args: Sequence[Any]) -> Any:
    if not isinstance(nested, list):
        return nested
    x, rest = args[0], args[1:]
    degree, total = nested[0][0], _horner(nested[0][1], rest)
    for k, inner in nested[1:]:
        degree, total = k, total * (x if degree - k == 1 else x ** (degree - k)) + _horner(inner, rest)
    return total * x**degree if degree else total


def _integer_horner(nested: Nested, points: Sequence[Point]) -> Gaussian:
    """`_horner` on pairs of integers, which is several times faster than a class for them would be."""
    if not isinstance(nested, list):
        return nested
    (p, q, _), rest = points[0], points[1:]
    real, imag, degree = 0, 0, nested[0][0]
    for k, inner in [*nested, (0, (0, 0))]:
        for _ in range(degree - k):
            real, imag = real * p - imag * q, real * q + imag * p
        a, b = _integer_horner(inner, rest) if rest else inner
        real, imag, degree = real + a, imag + b, k
    return real, imag


def _shortened(number: int, cut: int) -> int:
    return number >> cut if number > 0 else -(-number >> cut)


def _decimal_point(value: float | complex | int) -> Point:
    parts = []
    for part in (value.real, value.imag):
        digits, _, exponent = repr(part).partition("e")
        whole, _, fraction = digits.partition(".")
        parts.append((int(whole + fraction), len(fraction) - int(exponent or 0)))
    # Few different denominators, so that the coefficients are seldom scaled anew.
    places = max(-(-max(parts[0][1], parts[1][1]) // 6) * 6, 0)
    real, imag = (number * 10 ** (places - own) for number, own in parts)
    return real, imag, 10**places


def _scaled_quotient(above: int, below: int, exponent: int) -> float:
    shift = above.bit_length() - below.bit_length()
    try:
        return math.ldexp((above << max(-shift, 0)) / (below << max(shift, 0)), exponent + shift)
    except OverflowError:
        return math.inf if above > 0 else -math.inf
