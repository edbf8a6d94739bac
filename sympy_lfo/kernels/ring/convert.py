"""`Ring`: a field with its two doors, and the questions whose answers need SymPy or floats."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from mpmath.libmp import prec_to_dps
from sympy import Expr, Mul, factor

from .field import Frac
from .writer import Writer


class Ring(Writer):
    def as_integer(self, value: Frac) -> int | None:
        """`value` as an integer, if it is one."""
        value = value.cancel()
        if self.opaque and (number := self.write(value)).is_number:
            nearest = int(number.evalf(30).as_real_imag()[0].round())
            return nearest if value == nearest else None
        return value.num if type(value.num) is int and value.scale == 1 and not value.poles else None

    def sums_to_zero(self, terms: Sequence[Frac]) -> bool:
        """Whether the terms cancel: exactly, or with floats to all but their last three digits."""
        if not self.precision:
            return self.sum(terms).is_zero()
        nums = [num * self.backend.gens[0] ** 0 for num in self.common(terms)[0]]
        sizes = [max((abs(c) for _, c in self.backend.terms(p)), default=0) for p in [*nums, sum(nums[1:], nums[0])]]
        return sizes[-1] * 10 ** max(prec_to_dps(self.precision) - 3, 1) <= max(sizes[:-1])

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
        """The factors in x of a square-free polynomial, irreducible also over the surds."""
        factors = [self(p) for p, _ in self.factor(value.cancel().num)[1] if p.degrees()[0]]
        if not self.surds:
            return factors
        surds = [self.gens[i] for i in sorted(self.surds)]
        pieces = [
            Mul.make_args(factor(self._sums.expanded(f.num), extension=surds)) if f.degree() > 1 else ()
            for f in factors
        ]
        return [
            part
            for whole, found in zip(factors, pieces)
            for part in ([self._reread(e) for e in found if e.has(self.var)] if len(found) > 1 else [whole])
        ]

    def split_square(self, value: Frac) -> tuple[Frac, Frac]:
        """``(a, b)`` with ``value = a**2 * b``, where b is a polynomial without a repeated factor."""
        value = value.cancel()
        content, factors = self.factor(value.num)
        outside, inside = self(1, value.scale), self(content * value.scale)
        for p, exponent in factors + [(self.factors[i], -e) for i, e in value.poles.items()]:
            outside, inside = outside * self(p) ** (exponent // 2), inside * self(p) ** (exponent % 2)
        return (self.one, value) if self.precision else (outside, inside)


def canonical(exprs: Sequence[Expr], expanded: bool = False, ring: Ring | None = None) -> list[Expr]:
    """The canonical form of each expression: equal values give equal expressions."""
    if all(map(_is_canonical_number, exprs)):
        return list(exprs)
    ring = ring or Ring(exprs)
    return [e if _is_canonical_number(e) else ring.write(ring.read(e), expanded, like=e) for e in exprs]


def _is_canonical_number(expr: Expr) -> bool:
    return bool(expr.is_Rational or (expr.is_Float and abs(float(expr)) not in (0, 1)))
