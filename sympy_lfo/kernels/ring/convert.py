"""Read SymPy expressions into a field, and write its elements back in their canonical form."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

from mpmath.libmp import prec_to_dps
from sympy import Add, Dummy, Expr, Float, Integer, Mul, Rational, S, Symbol, cancel, factor
from sympy.core.mul import _keep_coeff

from ...errors import InputError
from ...inputs import brief, flat_entries
from .backend import Monomial, Polynomial
from .field import Field, Frac, Numerator
from .generators import Survey, decimal_value, integer_exponent
from .zeros import ZeroTest

# Nobody reads the factors of a longer numerator, and finding them would cost more than computing it.
_MAX_FACTORED_TERMS = 1000


class Ring(Field):
    """A field that holds `exprs`, with `var` as its x.

    `more` is given a bound on the degree of `exprs` in `var`, and returns further expressions to hold.
    """

    def __init__(
        self,
        exprs: Iterable[Expr],
        var: Symbol | None = None,
        more: Callable[[int], Iterable[Expr]] | None = None,
    ) -> None:
        survey = self._survey = Survey(var)
        survey.add(exprs)
        if more:
            survey.add(more(survey.degree))
        generators, self._leaves = survey.generators()
        super().__init__(len(generators) + 1)
        self.var = Dummy("x") if var is None else var
        self.precision = survey.precision
        self.gens: list[Expr] = [self.var, *(g.expr for g in generators)]
        self._read: dict[Expr, Frac] = {self.var: self.x}
        self._monomials: dict[Monomial, Expr] = {}
        self._pole_exprs: dict[int, Expr] = {}
        self._foreign = {i for i, g in enumerate(self.gens) if i and self.var in g.free_symbols}
        self._constants = {i for i, g in enumerate(self.gens) if g.is_number}
        self.opaque = {i + 1 for i, g in enumerate(generators) if g.opaque}
        self.oracle = ZeroTest(self, self.gens, self._expanded_sum)
        for index, generator in reversed(list(enumerate(generators, 1))):
            if generator.tail is None:
                continue
            tail = self.polynomial([self.read(c) for c in generator.tail], self(self.backend.gens[index])).cancel()
            if tail.scale != 1 or tail.poles or min(self.generators_of(tail.num), default=index) < index:
                self.opaque.add(index)
                continue
            self.relations = {
                index: self.backend.gens[index] ** len(generator.tail) - tail.num,
                **self.relations,
            }
            if generator.radical:
                self.radicals.add(index)
            if generator.surd:
                self.surds.add(index)

    def read(self, expr: Any) -> Frac:
        """The element for an expression made of the leaves that the ring was built on."""
        if expr.is_Rational:
            return Frac(self, int(expr.p), int(expr.q))
        known = self._read
        try:
            for part in self._survey.walk(expr, known):
                known[part] = self._combine(part, [known[e] for e in self._survey.operands(part)])
        except ZeroDivisionError:
            raise InputError(f"input must be finite, but {brief(expr)} divides by zero") from None
        return known[expr]

    def _combine(self, expr: Any, operands: list[Frac]) -> Frac:
        if expr.is_Add:
            return self.sum(operands)
        if (exponent := integer_exponent(expr)) is not None:
            return operands[0] ** exponent
        if expr.is_Number:
            return self.read(decimal_value(expr) if expr.is_Float else expr)
        if not operands:
            operands = [
                (self(self.backend.gens[index]) / self.read(multiplier)) ** exponent
                for index, exponent, multiplier in self._leaves[expr]
            ]
        product = operands[0]
        for operand in operands[1:]:
            product *= operand
        return product

    def is_polynomial(self, value: Frac) -> bool:
        """Whether `value` is a polynomial in the variable."""
        if not (value.poles or self._foreign):
            return True
        value = value.cancel()
        parts = [value.num, *(self.factors[i] for i in value.poles)]
        return not value.has_poles_in_x() and not any(self._foreign & self.generators_of(p) for p in parts)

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

    def read_rows(self, matrix: Any) -> list[list[Frac]]:
        """The elements for the entries of a dense immutable matrix."""
        values, cols = [self.read(entry) for entry in flat_entries(matrix)], matrix.cols
        return [values[i * cols : (i + 1) * cols] for i in range(matrix.rows)]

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
        field = [self.gens[i] for i in sorted(self.surds)]
        pieces = [
            Mul.make_args(factor(self._expanded_sum(f.num), extension=field)) if f.degree() > 1 else () for f in factors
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
        value = self._lowest_terms(value)
        if not value:
            return S.Zero
        if self.precision and (like is None or like.has(Float)):
            rounded = self._write_rounded(value, like)
            if rounded.has(Float):
                return rounded
        below = [self._pole(index) ** -exponent for index, exponent in value.poles.items()]
        if expanded or (not below and self.generators_of(value.num) <= self._constants):
            top = self._sum(value.num, lambda c: Rational(c, value.scale))
            return Add(*[Mul(term, *below) for term in Add.make_args(top)]) if below else top
        content, factors = self.factor(value.num, value.length <= _MAX_FACTORED_TERMS)
        above = [self._expanded_sum(p) ** exponent for p, exponent in factors]
        return _keep_coeff(Rational(content, value.scale), Mul(*above, *below))

    def write_polynomial(self, coeffs: Sequence[Frac], like: Expr | None = None) -> Expr:
        """A polynomial in powers of the variable, each with its factored coefficient."""
        return Add(*[self.write(c, like=like) * self.var**k for k, c in enumerate(coeffs) if c])

    def write_quotient(self, value: Frac) -> Expr:
        """A rational function of the variable, its irreducible factors collected in powers of it."""
        value = self._lowest_terms(value)
        if not value or self.precision:
            return self.write(value)
        content, factors = self.factor(value.num, value.length <= _MAX_FACTORED_TERMS)
        factors += [(self.factors[index], -exponent) for index, exponent in value.poles.items()]
        written = [self.write_polynomial(self(p).coefficients()) ** exponent for p, exponent in factors]
        return _keep_coeff(Rational(content, value.scale), Mul(*written))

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
        bottom = Mul(*[self._pole(i) ** e for i, e in value.poles.items()])
        reduced = cancel(self._expanded_sum(value.num) / bottom, extension=True)
        return (self._reread(reduced) / value.scale).cancel()

    def _reread(self, expr: Expr) -> Frac:
        """Read what SymPy made of written elements; it may show new products of the surds, such as ``sqrt(6)``."""
        self._survey.add([expr])
        for leaf, powers in self._survey.powers.items():
            if leaf not in self._leaves:
                self._leaves[leaf] = self._survey.in_generators(powers)
        return self.read(expr)

    def _write_rounded(self, value: Frac, like: Expr | None) -> Expr:
        typed: dict[Fraction, Expr] = {}
        for number in sorted(like.atoms(Rational, Float), key=lambda n: n.is_Float) if like is not None else ():
            exact = decimal_value(number) if number.is_Float else number
            typed[abs(Fraction(int(exact.p), int(exact.q)))] = abs(number)

        def rounded(number: Fraction) -> Expr:
            exact = Rational(number.numerator, number.denominator)
            result = Float(exact, precision=self.precision)
            if abs(number) in typed:
                result = typed[abs(number)] if number > 0 else -typed[abs(number)]
            return Integer(1 if number > 0 else -1) if (abs(result) - 1).is_zero else result

        scale, below = value.scale, []
        for index, exponent in value.poles.items():
            lead = self.backend.leading(self.factors[index])
            scale *= lead**exponent
            monic = self._sum(self.factors[index], lambda c, lead=lead: rounded(Fraction(c, lead)))  # type: ignore[misc]
            below.append(monic**-exponent)
        return Mul(self._sum(value.num, lambda c: rounded(Fraction(c, scale))), *below)

    def _pole(self, index: int) -> Expr:
        if index not in self._pole_exprs:
            self._pole_exprs[index] = self._expanded_sum(self.factors[index])
        return self._pole_exprs[index]

    def _expanded_sum(self, p: Polynomial) -> Expr:
        return self._sum(p, Integer)

    def _sum(self, p: Numerator, number: Callable[[int], Expr]) -> Expr:
        if type(p) is int:
            return number(p)
        return Add(*[number(c) * self._monomial(m) for m, c in self.backend.terms(p)])

    def _monomial(self, monomial: Monomial) -> Expr:
        if monomial not in self._monomials:
            self._monomials[monomial] = Mul(*[g**e for g, e in zip(self.gens, monomial) if e])
        return self._monomials[monomial]


def canonical(exprs: Sequence[Expr], expanded: bool = False, ring: Ring | None = None) -> list[Expr]:
    """The canonical form of each expression: equal values give equal expressions."""
    if all(map(_is_canonical_number, exprs)):
        return list(exprs)
    ring = ring or Ring(exprs)
    return [e if _is_canonical_number(e) else ring.write(ring.read(e), expanded, like=e) for e in exprs]


def _is_canonical_number(expr: Expr) -> bool:
    return bool(expr.is_Rational or (expr.is_Float and abs(float(expr)) not in (0, 1)))
