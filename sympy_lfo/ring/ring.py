"""`Ring`: a field that reads and writes SymPy expressions, with the operations that need SymPy or floats."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Any

from mpmath.libmp import prec_to_dps, to_int
from sympy import Expr

from ..errors import ZeroDivisorError
from . import relations
from .boxes import Box
from .constants import enclosure
from .elements import Numerator
from .field import Frac
from .surds import split_over_surds
from .unfolding import substituted, unfolded_forms
from .writer import Writer


class Ring(Writer):
    def as_integer(self, value: Frac) -> int | None:
        """`value` as an integer, if it is one."""
        value = value.cancel()
        if self.opaque and (value.poles or not isinstance(value.num, int)):
            for bits in (128, 2048, 32768):
                if (box := self._box(value, bits)) and box.width < -2:
                    nearest = int(to_int(box.centre().real[0], "n"))
                    return nearest if (value - nearest).is_proved_zero() else None
        return value.num if isinstance(value.num, int) and value.scale == 1 and not value.poles else None

    def enclosure(self, value: Frac, bits: int) -> Box:
        """A box around a constant, with that many bits of its modulus right, whatever cancels."""
        if isinstance(value.num, int) and not value.poles:
            return Box.rational(value.num, value.scale, bits + 2)
        for extra in (32, 256, 2048):
            if (box := self._box(value, bits + extra)) and box.width < box.size - bits - 2:
                return box
        with self.exactly():
            return enclosure(self.write(value), bits + 2)

    def _box(self, value: Frac, bits: int) -> Box | None:
        top, bottom = (self.oracle.box(p, bits) for p in (value.num, self.expand(value.poles) * value.scale))
        return top / bottom if top and bottom and not bottom.holds_zero else None

    def jittered(self, value: Frac, rng: Random) -> Frac:
        """`value` with each term changed at random in the last three digits of the ring's floats."""
        assert self.precision
        unit = 1000 * 10 ** max(prec_to_dps(self.precision) - 3, 1)
        terms = self.backend.terms(self.lifted(value.num))
        num = self.backend.from_terms({m: c * (unit + rng.choice((-1, 1)) * rng.randint(500, 1000)) for m, c in terms})
        return Frac(self, num, value.scale * unit, value.poles).cancel()

    def is_within(self, value: Frac, errors: Sequence[Frac]) -> bool:
        """Whether each numerical coefficient of `value` is at most the same one in some of the `errors`."""
        assert self.precision
        nums = self.common([value, *errors])[0]
        own, *bounds = (self.oracle.coefficients(num, 3 * self.precision) for num in nums)
        return all(any(abs(c) <= (abs(bound[m]) if m in bound else 0) for bound in bounds) for m, c in own.items())

    def symbols_of(self, value: Frac) -> set[Any]:
        """What keeps the coefficients of `value` from being numbers."""
        used = {
            i
            for c in value.coefficients()
            for p in [c.num, *(self.factors[i] for i in c.poles)]
            for i in self.generators_of(p)
        }
        return {s for i in used - self._constants for s in self.gens[i].free_symbols or [self.gens[i]]}

    def irreducible_factors(self, value: Frac) -> list[Frac]:
        """The factors in x of a square-free polynomial.

        They are irreducible, also over the surds. With other relations a factor may still split.
        """
        factors = self._factors_in_x(value.cancel().num)
        if not self.relations:
            return factors
        return [part for whole in factors for part in (self._split(whole) if whole.degree() > 1 else [whole])]

    def _factors_in_x(self, p: Numerator) -> list[Frac]:
        return [self(self.reduce(factor)) for factor, _ in self.factor(p)[1] if factor.degrees()[0]]

    def _split(self, whole: Frac) -> list[Frac]:
        for form in relations.forms(self, whole.num):
            if len(found := self._factors_in_x(form)) > 1:
                return [part for piece in found for part in self.irreducible_factors(piece)]
        try:
            return split_over_surds(self, whole)
        except ZeroDivisorError:
            return [whole]

    def unfolded(self, values: Sequence[Frac]) -> tuple[Ring, list[Frac]] | None:
        """`values` in a ring whose relations show the addition theorems; None if they tie no generators together."""
        used = {i for v in values for p in [v.num, *(self.factors[i] for i in v.poles)] for i in self.generators_of(p)}
        images = unfolded_forms({i: self.gens[i] for i in used})
        if images is None:
            return None
        ring = Ring(list(images.values()), self.var)
        ring.precision = self.precision
        gens = {i: ring.read(image) for i, image in images.items()}

        def moved(p: Numerator) -> Frac:
            return substituted(ring, self.backend.terms(self.lifted(p)), gens)

        return ring, [(moved(v.num) * moved(self.expand(v.poles) * v.scale) ** -1).cancel() for v in values]

    def split_square(self, value: Frac) -> tuple[Frac, Frac]:
        """``(a, b)`` with ``value = a**2 * b``, where b is a polynomial without a repeated factor."""
        value = value.cancel()
        if self.precision:
            return self.one, value
        found = []
        for form in [value.num, *relations.forms(self, value.num)]:
            content, factors = self.factor(form)
            outside, inside = self(1, value.scale), self(content * value.scale)
            for p, exponent in factors + [(self.factors[i], -e) for i, e in value.poles.items()]:
                part = self(self.reduce(p))
                outside, inside = outside * part ** (exponent // 2), inside * part ** (exponent % 2)
            found.append((outside, inside))
        return next((pair for pair in found if isinstance(pair[1].cancel().num, int)), found[0])


def canonical(exprs: Sequence[Expr], expanded: bool = False, ring: Ring | None = None) -> list[Expr]:
    """The canonical form of each expression: equal values give equal expressions."""
    if all(map(_is_canonical_number, exprs)):
        return list(exprs)
    ring = ring or Ring(exprs)
    return [e if _is_canonical_number(e) else ring.write(ring.read(e), expanded, like=e) for e in exprs]


def _is_canonical_number(expr: Expr) -> bool:
    return bool(expr.is_Rational or (expr.is_Float and abs(float(expr)) not in (0, 1)))
