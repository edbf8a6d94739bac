"""Field elements written in floats, each right to its last digit whatever cancels."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import lru_cache

from mpmath.libmp import from_rational
from sympy import Add, Expr, Float, I, Integer, Mul, Rational, S

from ..errors import ConvergenceError
from .constants import approximate
from .elements import Monomial, Numerator
from .field import Frac
from .floats import Evaluated, decimal_value
from .reader import Reader
from .sums import SumWriter

# Terms such as 0.5*pi and -1.2 stay apart until their sum has lost more bits than this.
_TOLERATED_BITS = 3
_TOLERATED_AS_TYPED = 7


def irrationals(ring: Reader) -> set[int]:
    """The generators that are numbers, other than ``I``."""
    return {i for i, g in enumerate(ring.gens) if g.is_number and g is not I}


def write_rounded(ring: Reader, sums: SumWriter, value: Frac, precision: int, like: Expr | None) -> Expr:
    """`value`, which is in lowest terms, over monic denominators. Numbers that are in `like` stay as they are there."""
    typed = _typed_numbers(like) if like is not None else {}

    bits, every = int(precision), isinstance(precision, Evaluated)

    def rounded(number: Fraction) -> Expr:
        if abs(number) == 1:
            return Integer(number.numerator)
        if (given := typed.get(abs(number))) is None:
            return Float._new(from_rational(*number.as_integer_ratio(), bits, "n"), bits)
        return -given if number < 0 else given

    def written(p: Numerator, scale: int) -> Expr:
        merged = []
        for rest, constant, lost in _cancelling(ring, sums, p, every):
            if like is not None and not every and 0 < lost <= _TOLERATED_AS_TYPED:
                continue
            monomial = ring.backend.from_terms({rest: 1})
            merged.append(approximate(sums.expanded(constant) / scale, bits) * sums.expanded(monomial))
            p = p - constant * monomial
        kept = sums.write(p, lambda c: rounded(Fraction(c, scale))) if p else S.Zero
        return Add(kept, *merged) if merged else kept

    scale, below = value.scale, []
    for index, exponent in value.poles.items():
        lead = ring.backend.leading(ring.factors[index])
        scale *= lead**exponent
        below.append(written(ring.factors[index], lead) ** -exponent)
    return Mul(written(value.num, scale), *below)


def write_monic(ring: Reader, sums: SumWriter, value: Frac) -> Expr:
    """The exact `value` term by term as `write_rounded` has it."""

    def written(p: Numerator, scale: int) -> Expr:
        return sums.write(p, lambda c: Rational(c, scale))

    leads = {index: ring.backend.leading(ring.factors[index]) for index in value.poles}
    scale = value.scale * math.prod(leads[index] ** exponent for index, exponent in value.poles.items())
    below = (written(ring.factors[index], leads[index]) ** -exponent for index, exponent in value.poles.items())
    return Mul(written(value.num, scale), *below) if value else S.Zero


def lost_bits(ring: Reader, nums: Iterable[Numerator]) -> int:
    """The most bits that cancel between the irrational terms of one of `nums`."""
    sums = SumWriter(ring.backend, ring.gens)
    return max((lost for p in nums for _, _, lost in _cancelling(ring, sums, p)), default=0)


def _cancelling(
    ring: Reader, sums: SumWriter, p: Numerator, every: bool = False
) -> Iterator[tuple[Monomial, Numerator, int]]:
    """(monomial in the symbols, its constant coefficient, bits lost) for those that cancel, or `every` irrational."""
    if isinstance(p, int) or not (constants := irrationals(ring) & ring.generators_of(p)):
        return
    groups: dict[Monomial, dict[Monomial, int]] = {}
    for monomial, c in ring.backend.terms(p):
        rest = tuple(0 if i in constants else e for i, e in enumerate(monomial))
        groups.setdefault(rest, {})[tuple(a - b for a, b in zip(monomial, rest))] = c
    for rest, terms in groups.items():
        if len(terms) == 1 and not (every and any(*terms)):
            continue
        constant = ring.backend.from_terms(terms)
        try:
            size = max(
                c.bit_length() + sum(e * _log(ring.gens[i]) for i, e in enumerate(m) if e) for m, c in terms.items()
            )
            lost = size - _log(sums.expanded(constant))
        except ConvergenceError:
            continue  # what has no value stays as it is written
        if every or lost > _TOLERATED_BITS:
            yield rest, constant, int(lost) if math.isfinite(lost) else 0


@lru_cache(maxsize=256)
def _log(constant: Expr) -> float:
    """The binary logarithm of the modulus, roughly."""
    parts = [part._mpf_ for part in approximate(constant, 20).as_real_imag() if isinstance(part, Float)]
    return max((math.log2(mantissa) + exponent for _, mantissa, exponent, _ in parts), default=-math.inf)


@lru_cache(maxsize=16)
def _typed_numbers(like: Expr) -> dict[Fraction, Expr]:
    typed = {}
    for number in sorted(like.atoms(Rational, Float), key=lambda n: n.is_Float):
        exact = decimal_value(number) if isinstance(number, Float) else number
        typed[abs(Fraction(int(exact.p), int(exact.q)))] = abs(number)
    return typed
