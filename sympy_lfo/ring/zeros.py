"""Zeros that the relations do not show, such as ``sin(2*t) - 2*sin(t)*cos(t)``.

A box around a value at a sample point proves almost every nonzero polynomial nonzero. Zero takes one
of the `proofs`. What is neither counts as nonzero, and `Frac.is_zero` warns of it.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import cache

from mpmath.libmp import mpf_shift, to_int
from sympy import Expr
from sympy.core.function import AppliedUndef

from ..compat.callers import users_stack_level
from ..compat.settings import lazy_property
from ..errors import UndecidedZeroWarning, ZeroDivisorError
from ..inputs import brief
from .boxes import SHARED_PRECISION, Box, NoEnclosure, context
from .elements import Monomial, Number, Numerator, Polynomial
from .enclosures import Enclosures
from .field import Field
from .pieces import is_one_piece
from .proofs import proves_zero
from .samples import GENERIC_SAMPLES, SAMPLES, Sample
from .unfolding import cancels_in_exponentials

_QUICK_BITS = 128
_LAST_BITS = (2048, 8192, 65536)



class ZeroTest:
    """What is known of the polynomials in `gens`. Sampling holds one lock, so a ring may serve several threads."""

    def __init__(self, field: Field, gens: Sequence[Expr], write: Callable[[Polynomial], Expr]) -> None:
        self.field = field
        self.gens = gens
        self.write = write
        self._enclosures: dict[tuple[Sample, int], Enclosures] = {}
        self._powers: dict[tuple[Sample, int, int, int], Box] = {}
        self._verdicts: dict[Hashable, tuple[bool | None, int]] = {}
        self._smooth = Sample(0, "smooth")
        self._divisors: dict[Hashable, bool] = {}

    @lazy_property
    def _samples(self) -> list[Sample]:
        return [Sample(number) for number in range(SAMPLES)]

    @lazy_property
    def _generic(self) -> list[tuple[Sample, Sample]]:
        """Complex points, each with a real one for the functions that need it."""
        return [(Sample(number, "complex"), Sample(number, "real")) for number in range(GENERIC_SAMPLES)]

    @lazy_property
    def _piecewise(self) -> set[int]:
        return {i for i in self.field.opaque if not is_one_piece(self.gens[i])}

    @lazy_property
    def _foreign(self) -> set[int]:
        return {i for i, g in enumerate(self.gens) if i and self.gens[0] in g.free_symbols}

    def vanishes(self, p: Polynomial, warn: bool = False) -> bool:
        """Whether `p` is proved to be zero; with `warn`, a warning if it is not proved nonzero either."""
        undecided = None
        for part in self._parts(p):
            verdict = self._verdict(part)[0]
            if verdict is False:
                return False
            if verdict is None:
                undecided = part
        if warn and undecided is not None:
            shown = brief(self.write(self.field.lifted(undecided)))
            warn_undecided(
                f"{shown} is taken to be nonzero: it could be proved neither zero nor nonzero. "
                "If it is zero, a degree, a rank or a quotient is wrong; simplify the input first"
            )
        return undecided is None

    def divides_zero(self, p: Numerator) -> bool:
        """Whether the nonzero `p` is seen to vanish on a whole range of its symbols, as ``Abs(r) + r`` does.

        Of two factors of zero, one vanishes at half of the points or more, so that one is always found.
        """
        if isinstance(p, int) or not self._piecewise & self.field.generators_of(p):
            return False
        key = self.field.backend.key(p)
        if key not in self._divisors:
            self._divisors[key] = self._vanishes_on_a_range(p)
        return self._divisors[key]

    def refusal(self, p: Polynomial) -> ZeroDivisorError:
        return ZeroDivisorError(
            f"the result depends on whether {brief(self.write(p))} is zero, which it is on a whole range of its "
            "symbols. Substitute values, or give the symbols assumptions such as positive=True"
        )

    def surely_coprime(self, p: Polynomial, q: Polynomial) -> bool:
        """True if Euclid's algorithm on boxes reaches a nonzero constant, on every piece that is sampled."""
        parts = self.field.split(p), self.field.split(q)
        bits = 256 + 32 * (len(parts[0]) + len(parts[1]))

        def coprime(sample: Sample) -> bool:
            a, b = ([box for part in whole if (box := self.box(part, bits, sample))] for whole in parts)
            return (len(a), len(b)) == tuple(map(len, parts)) and _euclid_ends_in_a_constant(a, b)

        if self._piecewise & (self.field.generators_of(p) | self.field.generators_of(q)):
            return all(any(map(coprime, pair)) for pair in self._generic)
        return any(map(coprime, self._samples[:2]))

    def guess(self, top: Numerator, bottom: Numerator) -> Fraction | None:
        """A short fraction that the quotient is very near to at the first sample; it proves nothing."""
        above, below = (self.box(p, 4 * _QUICK_BITS) for p in (top, bottom))
        if not above or not below or below.holds_zero or (box := above / below).width > -200 or box.size > 100:
            return None
        near = Fraction(int(to_int(mpf_shift(box.centre().real[0], 200))), 2**200).limit_denominator(10**20)
        return near if (box - Box.rational(near.numerator, near.denominator, box.bits)).size < -190 else None

    def coefficients(self, p: Numerator, bits: int) -> dict[Monomial, Number]:
        """The terms of `p` with constants such as ``sqrt(2)`` evaluated."""
        ctx, boxes = context(bits), Enclosures(bits, wanted=bits // 2)
        constants = {i: boxes.get(self.gens[i]) for i in self.field.generators_of(p) if self.gens[i].is_number}
        known = {i: box.number(ctx) for i, box in constants.items() if box}
        found: dict[Monomial, Number] = {}
        for monomial, c in self._terms(p):
            rest = tuple(0 if i in known else e for i, e in enumerate(monomial))
            found[rest] = found.get(rest, 0) + c * ctx.fprod(v ** monomial[i] for i, v in known.items())
        return found

    def box(self, p: Numerator, bits: int, sample: Sample | None = None) -> Box | None:
        """A box around the value of `p` at `sample`, the first one by default; None if none is found."""
        sample = sample or self._samples[0]
        total = Box.rational(0, 1, bits)
        try:
            for monomial, c in self._terms(p):
                term = Box.rational(c, 1, bits)
                for index, exponent in enumerate(monomial):
                    if exponent:
                        term *= self._power(sample, bits, index, exponent)
                total += term
        except NoEnclosure:
            return None
        return total

    def _terms(self, p: Numerator) -> Iterable[tuple[Monomial, int]]:
        return [((0,) * len(self.gens), p)] if isinstance(p, int) else self.field.backend.terms(p)

    def _power(self, sample: Sample, bits: int, index: int, exponent: int) -> Box:
        key = sample, bits, index, exponent
        if key not in self._powers:
            with SHARED_PRECISION:
                boxes = self._enclosures.setdefault((sample, bits), Enclosures(bits, sample))
                self._powers[key] = boxes(self.gens[index]) ** exponent
        return self._powers[key]

    def _parts(self, p: Polynomial) -> list[Numerator]:
        """Polynomials that all vanish just if `p` does, the shortest first."""
        if self._foreign & self.field.generators_of(p):
            return [p]
        return sorted(filter(None, self.field.split(p)), key=lambda part: 1 if isinstance(part, int) else len(part))

    def _verdict(self, p: Numerator) -> tuple[bool | None, int]:
        """Whether `p` is zero, None if undecided, and the precision that showed a nonzero value."""
        used = self.field.generators_of(p)
        if isinstance(p, int) or not used & self.field.opaque:
            return False, _QUICK_BITS
        if self._differs_in_doubles(p) or self._differs_from_zero(p, _QUICK_BITS, 1):
            return False, _QUICK_BITS
        key = self.field.backend.key(p)
        if key not in self._verdicts:
            self._verdicts[key] = self._decide(p, used)
        return self._verdicts[key]

    def _decide(self, p: Polynomial, used: set[int]) -> tuple[bool | None, int]:
        count = SAMPLES if any(not self.gens[i].is_number for i in used) else 1
        bits = 4 * _QUICK_BITS
        if self._differs_from_zero(p, bits, count if used & self._piecewise else min(count, 2)):
            return False, bits
        if any(self.gens[i].has(AppliedUndef) for i in used):
            box = self.box(p, _QUICK_BITS, self._smooth)
            if box and not box.holds_zero:
                return False, _QUICK_BITS
        if cancels_in_exponentials(self._terms(p), {i: self.gens[i] for i in used}) or proves_zero(self.write(p)):
            return True, 0
        longest = max(abs(c) for _, c in self._terms(p)).bit_length()
        for more, points in zip((0, *_LAST_BITS), (count, min(count, 4), 1, 1)):
            if self._differs_from_zero(p, bits + more + 2 * longest, points):
                return False, bits + more + 2 * longest
        return None, 0

    @lazy_property
    def _doubles(self) -> Callable[[int], complex]:
        """A generator at the first sample to within a rounding, or 0 if that fails."""

        def double(index: int) -> complex:
            box = self.box(self.field.backend.gens[index], _QUICK_BITS)
            return complex(box.number(context(64))) if box and box.width < box.size - 60 and abs(box.size) < 500 else 0

        return cache(double)

    def _differs_in_doubles(self, p: Polynomial) -> bool:
        """The usual case, twenty times faster than with boxes. The margin is far above all the roundings."""
        degrees = {i: int(degree) for i, degree in enumerate(p.degrees()) if degree}
        values, terms = {i: self._doubles(i) for i in degrees}, list(self._terms(p))
        if not all(values.values()) or len(terms) + 10 * sum(degrees.values()) > 10**6:
            return False
        longest = max(abs(c) for _, c in terms).bit_length()
        if longest + sum(degrees[i] * abs(math.log2(abs(v))) for i, v in values.items()) > 900:  # it might overflow
            return False
        numbers = [c * math.prod(v ** m[i] for i, v in values.items() if m[i]) for m, c in terms]
        return abs(sum(numbers)) > 1e-8 * sum(map(abs, numbers))

    def _differs_from_zero(self, p: Polynomial, bits: int, points: int) -> bool:
        return any((box := self.box(p, bits, sample)) and not box.holds_zero for sample in self._samples[:points])

    def _vanishes_on_a_range(self, p: Polynomial) -> bool:
        parts = self._parts(p)
        if any(not self._piecewise & self.field.generators_of(part) and not self._verdict(part)[0] for part in parts):
            return False
        if all(self._verdict(part)[0] for part in parts):
            return False
        shown = [bits for verdict, bits in map(self._verdict, parts) if verdict is False]

        def vanishes_at(pair: tuple[Sample, Sample]) -> bool:
            sample = pair[0] if self.box(parts[0], _QUICK_BITS, pair[0]) else pair[1]
            if not shown:  # only a value that is zero exactly tells a thin support from an identity
                return all((box := self.box(q, _QUICK_BITS, sample)) and box.integer() == 0 for q in parts)
            precisions = (_QUICK_BITS, 4096 + max(shown))
            return all((box := self.box(q, bits, sample)) and box.holds_zero for bits in precisions for q in parts)

        # Integers may meet an isolated zero by chance.
        symbols = {symbol for i in self.field.generators_of(p) for symbol in self.gens[i].free_symbols}
        needed = 2 if any(symbol.is_integer for symbol in symbols) else 1
        return len(list(zip(range(needed), filter(vanishes_at, self._generic)))) == needed


def _euclid_ends_in_a_constant(a: list[Box], b: list[Box]) -> bool:
    """Euclid's algorithm on intervals. It gives up at a leading coefficient that may be zero."""
    while not (a[-1].holds_zero or b[-1].holds_zero):
        if len(b) == 1:
            return True
        while len(a) >= len(b):
            ratio = a.pop() / b[-1]
            for k, c in enumerate(b[:-1], len(a) - len(b) + 1):
                a[k] -= ratio * c
        while len(a) > 1 and a[-1].integer() == 0:
            a.pop()
        a, b = b, a
    return False


def warn_undecided(message: str) -> None:
    """Issue an `UndecidedZeroWarning` at the user's line."""
    warnings.warn(message, UndecidedZeroWarning, stacklevel=users_stack_level())
