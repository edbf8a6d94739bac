"""The way out: from field elements to SymPy expressions in a canonical form."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import cache, cached_property
from typing import Any

from mpmath.libmp import from_rational
from sympy import Add, Dummy, Expr, Float, Integer, Mul, Pow, Rational, S, cancel
from sympy.core.mul import _keep_coeff

from . import relations
from .field import Frac
from .floats import decimal_value
from .reader import Reader
from .relations import Factors
from .sums import sum_of_powers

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
        """`value` in lowest terms: factored, or with its numerator `expanded`.

        If the ring has floats, numbers are rounded to their precision, except that 0, 1 and -1 stay
        exact. `like` is what the user typed for `value`: its numbers are kept as they are, and
        without a float in it nothing is rounded.
        """
        if type(value.num) is int and not value.poles and not self.precision:
            return Integer(value.num) if value.scale == 1 else Rational(value.num, value.scale)
        result = self._write(self._lowest_terms(value), expanded, like)
        return self._without_multipliers(result, expanded) if self._roots_of_quotients else result

    def _write(self, value: Frac, expanded: bool, like: Expr | None) -> Expr:
        if not value:
            return S.Zero
        if like is not None and self._survey.rewritten:
            like = like.xreplace(self._survey.rewritten)
        if self.precision and (like is None or like.has(Float)):
            rounded = self._write_rounded(value, like)
            if rounded.has(Float):
                return rounded
        below = [self._pole(index, -exponent) for index, exponent in value.poles.items()]
        num, unit = relations.shortest(self, value.num), relations.as_root_of_unity(self, value.num)
        if not unit and (expanded or (not below and self.generators_of(num) <= self._constants)):
            top = self._sums.write(num, lambda c: Rational(c, value.scale))
            return Add(*[Mul(term, *below) for term in Add.make_args(top)]) if below else top
        content, factors = unit or self.factor(num, value.length <= _MAX_FACTORED_TERMS)
        number = Fraction(content, value.scale)
        if self.relations:
            below, (number, factors) = [], self._with_poles(value, content, factors)
        if not below and abs(number) == 1 and [exponent for _, exponent in factors] == [1]:
            return self._sums.expanded(factors[0][0] * int(number))
        above = [self._sums.expanded(p) ** exponent for p, exponent in factors]
        return _keep_coeff(Rational(number), Mul(*above, *below))

    def _with_poles(self, value: Frac, content: int, factors: Factors) -> tuple[Fraction, Factors]:
        poles = [(self.factors[index], -exponent) for index, exponent in value.poles.items()]
        return relations.regrouped(self, Fraction(content, value.scale), factors + poles)

    @cached_property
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
        number, factors = self._with_poles(value, *self.factor(value.num, value.length <= _MAX_FACTORED_TERMS))
        written = [self.write_polynomial(self(p).coefficients()) ** exponent for p, exponent in factors]
        return _keep_coeff(Rational(number), Mul(*written))

    def _lowest_terms(self, value: Frac) -> Frac:
        value = value.cancel()
        if value.is_zero():
            return self.zero
        if not (value.poles and self.surds):
            return value
        # A factor such as a**2 - 2 splits over the surds, where trial division cannot see it.
        factors = [self.factors[i] for i in value.poles if self.backend.total_degree(self.factors[i]) > 1]
        if not factors or not any(self.surds & self.generators_of(p) for p in [value.num, *factors]):
            return value
        if type(value.num) is int:
            return value
        top = self.norm(value.num, self.surds)[1]
        if all(len(top.gcd(self.norm(p, self.surds)[1])) == 1 for p in factors):
            return value
        bottom = Mul(*[self._over_surds.expanded(self.factors[i]) ** e for i, e in value.poles.items()])
        reduced = cancel(self._over_surds.expanded(value.num) / bottom, extension=True)
        return (self._reread(reduced) / value.scale).cancel()

    def _write_rounded(self, value: Frac, like: Expr | None) -> Expr:
        typed: dict[Fraction, Expr] = {}
        for number in sorted(like.atoms(Rational, Float), key=lambda n: n.is_Float) if like is not None else ():
            exact: Any = decimal_value(number) if number.is_Float else number
            typed[abs(Fraction(int(exact.p), int(exact.q)))] = abs(number)

        def rounded(number: Fraction) -> Expr:
            result: Any = typed.get(abs(number))
            if result is None:
                result = Float._new(from_rational(*number.as_integer_ratio(), self.precision, "n"), self.precision)
            elif number < 0:
                result = -result
            return Integer(1 if number > 0 else -1) if result.is_Float and result._mpf_[1:3] == (1, 0) else result

        scale, below = value.scale, []
        for index, exponent in value.poles.items():
            lead = self.backend.leading(self.factors[index])
            scale *= lead**exponent
            monic = self._sums.write(self.factors[index], lambda c, lead=lead: rounded(Fraction(c, lead)))  # type: ignore[misc]
            below.append(monic**-exponent)
        return Mul(self._sums.write(value.num, lambda c: rounded(Fraction(c, scale))), *below)

    @cached_property
    def _pole(self) -> Callable[[int, int], Expr]:
        """A factor of a denominator to a power; the same few recur in every coefficient."""
        return cache(lambda index, exponent: self._sums.expanded(self.factors[index]) ** exponent)
