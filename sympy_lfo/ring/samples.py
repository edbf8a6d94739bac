"""Points at which to try an expression. Each symbol gets a value that its assumptions allow."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from functools import lru_cache
from random import Random
from typing import Any, Literal

from sympy import Dummy, Expr, I, Integer, Rational, S, exp, nextprime, sqrt

from .boxes import NoEnclosure

SAMPLES = 24
"""Points that are tried. They differ in signs, parities and sizes, so as to meet each piece of a function."""

GENERIC_SAMPLES = 16
"""Points at which a zero is no accident: a complex symbol is not real there, and an integer is not small."""

Kind = Literal["varied", "complex", "real", "smooth"]
"""An arbitrary function takes unrelated values, except at a smooth point, where it has a formula to integrate."""

_FACTS = (
    *("zero", "positive", "negative", "real", "imaginary", "finite"),
    *("integer", "even", "odd", "prime", "composite", "rational", "algebraic"),
)


class Sample:
    def __init__(self, number: int, kind: Kind = "varied") -> None:
        self.number = number
        self.kind = kind
        self._names: dict[Hashable, int] = {}

    def value(self, name: Hashable, unknown: Expr) -> Expr:
        """The value for `name`, among those that `unknown` may take."""
        facts = tuple((fact, known) for fact in _FACTS if (known := getattr(unknown, f"is_{fact}")) is not None)
        return _value(self.number, self.kind, self._names.setdefault(name, len(self._names)), facts)

    def formula(self, call: Any) -> Expr:
        """A bell curve in the place of an arbitrary function, if its assumptions allow one."""
        if call.is_positive is False or call.is_algebraic or call.is_real is False:
            raise NoEnclosure
        centres = [self.value((call.func.__name__, k), Dummy(positive=True)) for k in range(len(call.args) + 1)]
        return centres[-1] * exp(-sum((arg - centre) ** 2 for arg, centre in zip(call.args, centres)) / S(3))


@lru_cache(maxsize=4096)
def _value(sample: int, kind: Kind, position: int, facts: tuple[tuple[str, bool], ...]) -> Expr:
    for candidate in _candidates(sample, kind, Random(1000 * position + sample)):
        if all(getattr(candidate, f"is_{fact}") is known for fact, known in facts):
            return candidate
    raise NoEnclosure


def _candidates(sample: int, kind: Kind, rng: Random) -> Iterator[Expr]:
    sign = 1 if sample == 0 else -1 if sample == 1 else rng.choice((1, -1))
    scale = (1, 1, 1, 1, 10, Rational(1, 30), 300, 10**5)[sample % (8 if kind == "varied" else 6)]
    fraction = Rational(rng.randrange(10**5, 3 * 10**6), 1_000_003) * scale
    whole = Integer(rng.randrange(2, 30) if sample < 8 else rng.randrange(4) + int(fraction))
    skew = fraction * (1 + I * Rational(rng.randrange(-3000, 3000) or 1, 1009))
    first = (fraction, fraction, whole, skew, skew, fraction, fraction, fraction, whole)[sample % 9]
    if kind != "varied":
        first, whole = skew if kind == "complex" else fraction, Integer(rng.randrange(40, 400))
    for size in (first, fraction, whole, whole + 1, Integer(nextprime(whole + 2)), 2 * whole + 4, 6 * whole + 9):
        yield from (sign * size, -sign * size)
    for unit in (sqrt(2), S.Pi, I, I * S.Pi, 1 + I):
        yield from (sign * fraction * unit, -sign * fraction * unit)
    yield from (S.Zero, S.One, Integer(2))
