"""The elements of a `Field`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from .elements import Numerator

if TYPE_CHECKING:
    from .field import Field

Poles = dict[int, int]
"""Exponents by position in `Field.factors`. Shared between elements, so never changed in place."""

NO_POLES: Poles = {}


class Frac:
    """The element ``num / (scale * product of poles)``; arithmetic leaves cancelling to `cancel`.

    Truth means a nonzero numerator. `is_zero` also finds zeros that the relations do not show.
    """

    __slots__ = ("field", "num", "poles", "scale")

    def __init__(self, field: Field, num: Numerator, scale: int = 1, poles: Poles = NO_POLES) -> None:
        if scale != 1 and isinstance(num, int):
            common = math.gcd(num, scale)
            num, scale = num // common, scale // common
        self.field = field
        self.num = num
        self.scale = scale
        self.poles = poles

    def __bool__(self) -> bool:
        return bool(self.num)

    def __eq__(self, other: Any) -> bool:
        return (self - other).is_zero()

    def __neg__(self) -> Frac:
        return Frac(self.field, -self.num, self.scale, self.poles)

    def __add__(self, other: Frac | int) -> Frac:
        if isinstance(other, int):
            other = Frac(self.field, other)
        if not other.num:
            return self
        if not self.num:
            return other
        if self.scale == other.scale and self.poles == other.poles:
            return Frac(self.field, self.num + other.num, self.scale, self.poles)
        return self.field.sum((self, other))

    __radd__ = __add__

    def __sub__(self, other: Frac | int) -> Frac:
        return self + -other

    def __rsub__(self, other: int) -> Frac:
        return -self + other

    def __mul__(self, other: Frac | int) -> Frac:
        if isinstance(other, int):
            return Frac(self.field, self.num * other, self.scale, self.poles)
        if not (self.num and other.num):
            return self.field.zero
        poles = self.poles or other.poles
        if self.poles and other.poles:
            poles = {i: self.poles.get(i, 0) + other.poles.get(i, 0) for i in self.poles | other.poles}
        return Frac(self.field, self.field.reduce(self.num * other.num), self.scale * other.scale, poles)

    __rmul__ = __mul__

    def __truediv__(self, other: Frac | int) -> Frac:
        return self * (Frac(self.field, other) if isinstance(other, int) else other).inverse()

    def __rtruediv__(self, other: int) -> Frac:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Frac:
        if exponent < 0:
            # A denominator that is given says where the expression is defined, so it may be a zero divisor.
            return self.cancel()._reciprocal(True) ** -exponent
        if not exponent:
            return self.field.one
        poles = {i: e * exponent for i, e in self.poles.items()}
        power = self.field.power
        return Frac(self.field, power(self.num, exponent), power(self.scale, exponent), poles)

    @property
    def length(self) -> int:
        """The number of terms in the numerator."""
        return 1 if isinstance(self.num, int) else len(self.num)

    def degree(self) -> int:
        """The numerator's degree in x as it is stored; 0 for zero."""
        return 0 if isinstance(self.num, int) or not self.num else int(self.num.degrees()[0])

    def is_zero(self) -> bool:
        """For a decision: it warns if the element is proved neither zero nor nonzero."""
        return not self.num or (not isinstance(self.num, int) and self.field.vanishes(self.num, warn=True))

    def is_proved_zero(self) -> bool:
        """The same without the warning, where a missed zero only makes a formula longer."""
        return not self.num or (not isinstance(self.num, int) and self.field.vanishes(self.num))

    def divides_zero(self) -> bool:
        """Whether the element is zero on a whole range of its symbols, and not on another."""
        return bool(self.field.opaque) and self.field.oracle.divides_zero(self.num)

    def require_regular(self) -> None:
        """`ZeroDivisorError` if the element `divides_zero`."""
        if self.divides_zero():
            raise self.field.oracle.refusal(self.field.lifted(self.num))

    def has_poles_in_x(self) -> bool:
        return any(self.field.factors[i].degrees()[0] for i in self.poles)

    def cancel(self) -> Frac:
        """The same element with every factor of the denominator divided out as far as it goes."""
        field, num, scale = self.field, self.num, self.scale
        if not num:
            return field.zero
        if isinstance(num, int) and not (self.poles and field.relations):
            return self
        poles = {}
        for index, exponent in self.poles.items():
            while exponent and (found := field.divide_by_factor(num, index)):
                num, scale, exponent = found[0], scale * found[1], exponent - 1
            if exponent:
                poles[index] = exponent
        if not isinstance(num, int):
            if (value := field.backend.constant_value(num)) is not None:
                num = value
            elif scale != 1 and (common := math.gcd(int(num.content()), scale)) != 1:
                num, scale = field.backend.divide_ground(num, common), scale // common
        return Frac(field, num, scale, poles or NO_POLES)

    def inverse(self, factored: bool = True) -> Frac:
        """The reciprocal; `ZeroDivisionError` for zero, and `ZeroDivisorError` if it exists only on some pieces.

        With `factored` false only known factors are split off the new denominator. That is enough
        for intermediate values; `refactored` then restores lowest terms.
        """
        value = self.cancel()
        value.require_regular()
        return value._reciprocal(factored)

    def _reciprocal(self, factored: bool) -> Frac:
        if self.is_zero():
            raise ZeroDivisionError
        field = self.field
        content, factors = field.factor(self.num, complete=factored, known=not factored)
        top = field.expand(self.poles) * (self.scale if content > 0 else -self.scale)
        result = Frac(field, top, abs(content))
        for factor, exponent in factors:
            result *= field.reciprocal(factor) ** exponent
        return result

    def refactored(self) -> Frac:
        """The same element in lowest terms over irreducible factors."""
        value = self.cancel()
        result = Frac(self.field, value.num, value.scale)
        for index, exponent in value.poles.items():
            result *= Frac(self.field, self.field.factors[index]) ** -exponent
        return result.cancel()

    def coefficients(self) -> list[Frac]:
        """The coefficients of a polynomial in x, lowest first, in lowest terms, up to the true degree."""
        value = self.cancel() if self.poles and self.has_poles_in_x() else self
        return self.field.series(self.field.split(value.num), Frac(self.field, 1, value.scale, value.poles))
