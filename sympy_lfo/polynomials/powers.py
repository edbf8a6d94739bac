"""A value as ordinary expressions in powers of its variable, where terms may cancel by any number of digits."""

from __future__ import annotations

import math

from sympy import Expr

from ..bases.conditioning import DIGITS_LOST_BY_AN_ENTRY, is_fragile
from ..bases.scheme import Workspace
from ..compat.settings import evaluating, lazy_property
from ..expressions import from_exact, kept_polynomial
from ..ring import sum_of_powers
from .value import MONOMIALS, Value, from_coordinates, workspace


class Powers:
    """The entries of a value, each converted and written when it is first asked for."""

    def __init__(self, value: Value) -> None:
        self.value = value
        self._converted: dict[int, Value] = {}
        self._written: dict[tuple[int, bool], Expr] = {}
        self._kept: dict[int, Expr] = {}

    @lazy_property
    def _space(self) -> Workspace:
        return workspace(self.value)

    def _in_powers(self, place: int) -> tuple[Value, int]:
        if self.value.basis == MONOMIALS:
            return self.value, place
        if place not in self._converted:
            series = self.value.entries([place], (1, 1)).series(self._space)
            self._converted[place] = from_coordinates(self._space, series, (1, 1), MONOMIALS)
        return self._converted[place], 0

    @evaluating
    def kept(self, place: int) -> Expr:
        """The entry to return to the user. Like those of `Value.kept`, it keeps its exact value behind any floats."""
        if place not in self._kept:
            value, at = self._in_powers(place)
            ring, coeffs = value.content.ring, value.content.columns[at]
            entry = kept_polynomial(ring, coeffs, self.entry(place), value.precision, value.var)
            self._kept[place] = entry if value.precision or self.value.basis == MONOMIALS else from_exact(entry)
        return self._kept[place]

    @evaluating
    def entry(self, place: int, exactly: bool = False) -> Expr:
        """The plain expression, rounded unless it is wanted `exactly`."""
        if (place, exactly) not in self._written:
            value, at = self._in_powers(place)
            self._written[place, exactly] = sum_of_powers(value.coefficients_of(at, exactly), self.value.var)
        return self._written[place, exactly]

    def precision(self, place: int) -> int | None:
        """The lower of the precisions of the coefficients and of the basis; None if both are exact."""
        return self._in_powers(place)[0].precision

    def is_fragile(self, place: int, digits: int = DIGITS_LOST_BY_AN_ENTRY) -> bool:
        """Whether evaluating the entry in powers, in floats, would lose more than `digits` digits to cancellation."""
        if self.value.basis == MONOMIALS and not (
            self.value.precision and self.value.entries([place], (1, 1)).stored[1]
        ):
            return False
        value, at = self._in_powers(place)
        coeffs = value.content.columns[at]
        return (len(coeffs) - 1) * self._digits_per_degree > digits or is_fragile(coeffs, digits)

    @lazy_property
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
        """The entry for SymPy's algorithms, which see only its terms. It is in exact fractions if `is_lossy`."""
        return self.entry(place, self.is_lossy(place))
