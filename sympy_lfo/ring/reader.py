"""Reading SymPy expressions as field elements."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import Any

from sympy import Dummy, Expr, Symbol

from ..compat.settings import evaluating, lazy_property
from ..errors import InputError
from ..inputs import brief, flat_entries
from .factored import product
from .field import Field, Frac
from .floats import decimal_value
from .generators import Survey, integer_exponent
from .sums import SumWriter
from .zeros import ZeroTest

# A product of more sums than this may be far longer once it is multiplied out.
_MANY_FACTORS = 8


class Reader(Field):
    """A field that holds `exprs`, with `var` as its x.

    `more` is given a bound on the degree of `exprs` in `var`, and returns further expressions to hold.
    """

    @evaluating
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
        self._sums = SumWriter(self.backend, self.gens)
        self._foreign = {i for i, g in enumerate(self.gens) if i and self.var in g.free_symbols}
        self._constants = {i for i, g in enumerate(self.gens) if g.is_number}
        self.opaque = {i + 1 for i, g in enumerate(generators) if g.opaque}
        self.oracle: ZeroTest = ZeroTest(self, self.gens, self._sums.expanded)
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
            if generator.sine:
                self.sines.append(index)
            if generator.order:
                self.unity = index, generator.order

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

    def needed_for(self, used: set[int]) -> dict[int, Expr]:
        """The `used` generators, and the sines that a result in their cosines may be written with."""
        sines = {index for index in self.sines if used & self.generators_of(self.relations[index])}
        return {index: self.gens[index] for index in sorted((used | sines) - {0})}

    def read_rows(self, matrix: Any) -> list[list[Frac]]:
        """The elements for the entries of a dense immutable matrix."""
        values, cols = [self.read(entry) for entry in flat_entries(matrix)], matrix.cols
        return [values[i * cols : (i + 1) * cols] for i in range(matrix.rows)]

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
        if len(operands) > _MANY_FACTORS and sum(arg.as_base_exp()[0].is_Add for arg in expr.args) > _MANY_FACTORS:
            return product(self, operands)
        return math.prod(operands[1:], start=operands[0])

    @lazy_property
    def _over_surds(self) -> SumWriter:
        """Writes all but the surds as plain symbols, which SymPy's algorithms cannot take apart."""
        gens = [g if i in self.surds or not i else Dummy() for i, g in enumerate(self.gens)]
        self._read.update(zip(gens, map(self, self.backend.gens)))
        return SumWriter(self.backend, gens)

    def _reread(self, expr: Expr) -> Frac:
        """Read what SymPy made of `_over_surds`; it may show new products of the surds, such as ``sqrt(6)``."""
        self._survey.add([expr])
        for leaf, powers in self._survey.powers.items():
            if leaf not in self._leaves and leaf not in self._read:
                self._leaves[leaf] = self._survey.in_generators(powers)
        return self.read(expr)

    def is_polynomial(self, value: Frac) -> bool:
        """Whether `value` is a polynomial in the variable."""
        if not (value.poles or self._foreign):
            return True
        value = value.cancel()
        parts = [value.num, *(self.factors[i] for i in value.poles)]
        return not value.has_poles_in_x() and not any(self._foreign & self.generators_of(p) for p in parts)
