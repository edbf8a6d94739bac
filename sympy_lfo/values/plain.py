"""A value as ordinary expressions in powers of its variable, where floats can lose every digit."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

from sympy import Add, Expr, Integral, Limit, MatrixBase, Mul, Order, Piecewise

from ..bases.scheme import Workspace
from ..errors import InputError
from ..formulas import from_exact
from ..kernels.series.conditioning import is_fragile
from ..ring import Frac, Ring, sum_of_powers
from .value import MONOMIALS, Value, from_coordinates, workspace


class Powers:
    """The entries of a value, each converted and written when it is first asked for."""

    def __init__(self, value: Value) -> None:
        self.value = value
        self._converted: dict[int, Value] = {}
        self._written: dict[tuple[int, bool], Expr] = {}

    @cached_property
    def _space(self) -> Workspace:
        return workspace(self.value)

    def _in_powers(self, place: int) -> tuple[Value, int]:
        if self.value.basis == MONOMIALS:
            return self.value, place
        if place not in self._converted:
            series = self.value.entries([place], (1, 1)).series(self._space)
            self._converted[place] = from_coordinates(self._space, series, (1, 1), MONOMIALS)
        return self._converted[place], 0

    def entry(self, place: int, exactly: bool = False) -> Expr:
        if (place, exactly) not in self._written:
            value, at = self._in_powers(place)
            self._written[place, exactly] = sum_of_powers(value.written(at, exactly), self.value.var)
        return self._written[place, exactly]

    def precision(self, place: int) -> int | None:
        """That of the coefficients and the basis together."""
        return self._in_powers(place)[0].precision

    def is_fragile(self, place: int, digits: int = 3) -> bool:
        """Whether floats would lose more than `digits` digits in this form that they keep in the value."""
        if self.value.basis == MONOMIALS and not (
            self.value.precision and self.value.entries([place], (1, 1)).stored[1]
        ):
            return False
        value, at = self._in_powers(place)
        coeffs = value.content.columns[at]
        return (len(coeffs) - 1) * self._digits_per_degree > digits or is_fragile(coeffs, digits)

    @cached_property
    def _digits_per_degree(self) -> float:
        """What each power loses on an interval that is far from 0 for its length."""
        ends = getattr(self.value.basis, "interval", None)
        if not ends or not all(end.is_Number for end in ends):
            return 0
        return math.log10(max(float(2 * abs((ends[0] + ends[1]) / (ends[1] - ends[0]))), 1))

    def is_lossy(self, place: int) -> bool:
        """Whether the entry has floats, and is fragile."""
        return bool(self.precision(place)) and self.is_fragile(place)

    def ordinary(self, place: int) -> Expr:
        """The entry, in exact fractions if floats would lose digits."""
        return self.entry(place, self.is_lossy(place))

    def guarded(self, place: int) -> Expr:
        """The same for the user: a float that is substituted in it loses no digits."""
        return from_exact(self.ordinary(place)) if self.is_fragile(place) else self.entry(place)


def guarded_quotient(ring: Ring, value: Frac, shown: Expr) -> Expr:
    """`shown`, the rounded form of a rational function, computing from exact fractions if its powers cancel."""
    parts = [ring(p).coefficients() for p in (value.num, ring.expand(value.poles))] if ring.precision else []
    if not any(map(is_fragile, parts)):
        return shown
    return from_exact(ring.write_to(None, value), ring.precision, shown)


def rounded_result(result: Any, precision: int) -> Any:
    """What SymPy made of an exact form, in floats: a scalar, a series or a matrix. Anything else stays exact."""
    if isinstance(result, MatrixBase):
        return result.applyfunc(lambda entry: rounded_result(entry, precision))
    if not isinstance(result, Expr) or result.has(Integral, Limit, Piecewise):
        return result
    if isinstance(order := result.getO(), Order):  # term by term, since a series may be in powers of x - a
        terms = (term.as_independent(*order.variables, as_Add=False) for term in Add.make_args(result.removeO()))
        return Add(*[Mul(rounded_result(c, precision), power, evaluate=not power.is_Add) for c, power in terms], order)
    symbols = result.free_symbols
    try:
        ring = Ring([result], *(symbols if len(symbols) == 1 else ()))
        value = ring.read(result)
    except InputError:
        return result
    fragile = ring.is_polynomial(value) and is_fragile(value.coefficients())
    return from_exact(result) if fragile else ring.write_to(precision, value)
