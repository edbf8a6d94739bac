"""Writing field elements as SymPy expressions in a canonical form."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import cache
from typing import Any

from sympy import Add, Dummy, Expr, Float, Mul, Pow, Rational, S, cancel

from ..compat.settings import evaluating, lazy_property
from ..compat.shortcuts import integer, with_coefficient
from ..errors import ZeroDivisorError
from . import relations
from .elements import Numerator
from .factored import Factored
from .field import Frac, Poles
from .reader import Reader
from .relations import Factors
from .rounding import write_monic, write_rounded
from .sums import sum_of_powers
from .surds import cancel_over_surds

# Nobody reads the factors of a longer numerator, and finding them would cost more than computing it.
_MAX_FACTORED_TERMS = 1000


def _is_root(expr: Any) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Rational and not expr.exp.is_Integer)


class Writer(Reader):
    @contextmanager
    def exactly(self) -> Iterator[None]:
        """Write without rounding, for work that is not finished."""
        precision, self.precision = self.precision, None
        try:
            yield
        finally:
            self.precision = precision

    def write(self, value: Frac, expanded: bool = False, like: Expr | None = None) -> Expr:
        """`write_to` at the precision of the ring's own floats."""
        return self.write_to(self.precision, value, expanded, like)

    @evaluating
    def write_to(self, precision: int | None, value: Frac, expanded: bool = False, like: Expr | None = None) -> Expr:
        """`value` in lowest terms: factored, or with its numerator `expanded`.

        With a `precision`, numbers are rounded to that many bits, except that 0, 1 and -1 stay
        exact. `like` is what the user typed for `value`: its numbers are kept as they are, and
        without a float in it nothing is rounded.
        """
        if precision and like is not None and not like.has(Float):
            precision = None
        if isinstance(value, Factored) and not (precision or expanded):
            return self._write_product(Fraction(value.content, value.scale), value.powers)
        if isinstance(value.num, int) and not value.poles and not precision:
            return integer(value.num) if value.scale == 1 else Rational.from_coprime_ints(value.num, value.scale)
        value = self._lowest_terms(value)
        if not value:
            return S.Zero
        if not precision or not (result := write_rounded(self, self._sums, value, precision, like)).has(Float):
            result = self._write(value, expanded)
        return self._without_multipliers(result, expanded) if self._roots_of_quotients else result

    @evaluating
    def write_unrounded(self, value: Frac) -> Expr:
        """What a `precision` would round: the same terms, with exact numbers."""
        return write_monic(self, self._sums, self._lowest_terms(value))

    def _write_product(self, number: Fraction, powers: Poles) -> Expr:
        if abs(number) == 1 and list(powers.values()) == [1]:
            return self._sums.expanded(self.factors[min(powers)] * int(number))
        return with_coefficient(Rational(number), self._sums.product([self._pole(i, e) for i, e in powers.items()]))

    def _factors(self, p: Numerator, length: int) -> tuple[int, Factors]:
        """Those of a numerator. A long one is left whole, unless it is a product of linear factors."""
        short = length <= _MAX_FACTORED_TERMS
        if short or isinstance(p, int) or not self.backend.splits_on_a_line(p):
            return self.factor(p, short)
        content, factors = self.factor(p)
        return (
            (content, factors) if all(self.backend.total_degree(q) == 1 for q, _ in factors) else self.factor(p, False)
        )

    def _write(self, value: Frac, expanded: bool) -> Expr:
        below = [self._pole(index, -exponent) for index, exponent in value.poles.items()]
        num, unit = relations.shortest(self, value.num), relations.as_root_of_unity(self, value.num)
        if not unit and (expanded or (not below and self.generators_of(num) <= self._constants)):
            top = self._sums.write(num, lambda c: Rational(c, value.scale))
            return Add(*[Mul(term, *below) for term in Add.make_args(top)]) if below else top
        content, factors = unit or self._factors(num, value.length)
        number = Fraction(content, value.scale)
        if self.relations:
            below, (number, factors) = [], self._with_poles(value, content, factors)
        if not below and abs(number) == 1 and [exponent for _, exponent in factors] == [1]:
            return self._sums.expanded(factors[0][0] * int(number))
        above = [self._sums.expanded(p) if e == 1 else self._sums.expanded(p) ** e for p, e in factors]
        if len(above) == 1 and not below:
            return with_coefficient(Rational(number), above[0])
        return with_coefficient(Rational(number), self._sums.product([*above, *below]))

    def _with_poles(self, value: Frac, content: int, factors: Factors) -> tuple[Fraction, Factors]:
        poles = [(self.factors[index], -exponent) for index, exponent in value.poles.items()]
        return relations.regrouped(self, Fraction(content, value.scale), factors + poles)

    @lazy_property
    def _roots_of_quotients(self) -> list[Any]:
        return [root for i in self.radicals if self.gens[i].is_Mul for root in self.gens[i].args if _is_root(root)]

    def _without_multipliers(self, expr: Expr, expanded: bool) -> Expr:
        """The generator for a root of p/q is q times that root; cancel the q, with the root as a symbol."""
        symbols = {root: Dummy(f"~{root}") for root in self._roots_of_quotients}
        powers = {
            part: symbol ** (part.exp / root.exp)
            for root, symbol in symbols.items()
            for part in expr.atoms(Pow)
            if part.base == root.base and _is_root(part) and (part.exp / root.exp).is_Integer
        }
        if not powers:
            return expr
        plain = expr.xreplace(powers)
        ring = Writer([plain])
        return ring.write(ring.read(plain), expanded).xreplace({s: root for root, s in symbols.items()})

    def write_polynomial(self, coeffs: Sequence[Frac]) -> Expr:
        """A polynomial in powers of the variable, each with its factored coefficient."""
        return sum_of_powers([self.write(c) for c in coeffs], self.var)

    def write_quotient(self, value: Frac) -> Expr:
        """A rational function of the variable, its irreducible factors collected in powers of it."""
        value = self._lowest_terms(value)
        if not value or self.precision:
            return self.write(value)
        if self.relations and not value.degree() and not value.has_poles_in_x():
            return self.write(value)
        number, factors = self._with_poles(value, *self._factors(value.num, value.length))
        written = [self.write_polynomial(self(p).coefficients()) ** exponent for p, exponent in factors]
        return with_coefficient(Rational(number), Mul(*written))

    def _lowest_terms(self, value: Frac) -> Frac:
        value = value.cancel()
        if value.is_proved_zero():
            return self.zero
        if not (value.poles and self.surds):
            return value
        with suppress(ZeroDivisorError):  # a common factor that is missed only makes the formula longer
            value = cancel_over_surds(self, value)
        # A factor such as a**2 - 2 splits over the surds, where trial division cannot see it.
        factors = [self.factors[i] for i in value.poles if self.backend.total_degree(self.factors[i]) > 1]
        factors = [p for p in factors if len(self.generators_of(p) - self.surds) > 1]
        if not factors or not any(self.surds & self.generators_of(p) for p in [value.num, *factors]):
            return value
        if isinstance(value.num, int):
            return value
        top = self.norm(value.num, self.surds)[1]
        if all(len(top.gcd(self.norm(p, self.surds)[1])) == 1 for p in factors):
            return value
        bottom = Mul(*[self._over_surds.expanded(self.factors[i]) ** e for i, e in value.poles.items()])
        reduced = cancel(self._over_surds.expanded(value.num) / bottom, extension=True)
        return (self._reread(reduced) / value.scale).cancel()

    @lazy_property
    def _pole(self) -> Callable[[int, int], Expr]:
        """A factor of a denominator to a power; the same few recur in every coefficient."""
        return cache(lambda index, exponent: self._sums.expanded(self.factors[index]) ** exponent)
