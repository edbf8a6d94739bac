"""Division of polynomials and of matrices of them, and the value of a matrix polynomial at a matrix."""

from __future__ import annotations

from functools import reduce

from ...algebra import univariate
from ...algebra.determinants import det_adjugate
from ...algebra.matrices import Rows, add, multiply
from ...ring import Field, Frac
from .vectors import coefficient


class Divisor:
    """A nonzero polynomial in x, made ready for many exact divisions."""

    def __init__(self, value: Frac) -> None:
        field = self.field = value.field
        self.value = value
        num = field.lifted(value.num)
        content = reduce(lambda p, q: p.gcd(q), filter(None, field.backend.split(num, 0)))
        self._primitive = field.backend.exact_quotient(num, content)
        self._unit = Frac(field, content, value.scale, value.poles).inverse()
        # By Gauss's lemma, unless a relation can hide a factor.
        self._conclusive = not field.opaque and not field.generators_of(self._primitive) & field.relations.keys()

    def quotient(self, p: Frac) -> Frac | None:
        """`p` over the divisor, or None if that is no polynomial."""
        field = self.field
        num = field.backend.divide(field.lifted(p.num), self._primitive)
        if num is not None:
            return (Frac(field, num, p.scale, p.poles) * self._unit).cancel()
        if self._conclusive:
            return None
        quotient, remainder = univariate.divide(p, self.value)
        return quotient if remainder.is_zero() else None

    def order_in(self, p: Frac) -> int:
        """How often it divides `p`, which is not zero."""
        order = 0
        while (quotient := self.quotient(p)) is not None:
            p, order = quotient, order + 1
        return order

    def exactly(self, p: Frac) -> Frac:
        quotient = self.quotient(p)
        assert quotient is not None
        return quotient


def degree(row: list[Frac]) -> int:
    """The highest degree in `row`; -1 if it is zero."""
    return max((len(entry.coefficients()) for entry in row), default=0) - 1


def reversal(field: Field, rows: Rows, grade: int) -> Rows:
    """``x**grade P(1/x)``."""
    series = [[entry.coefficients() for entry in row] for row in rows]
    return [[field.polynomial([field.zero] * (grade + 1 - len(c)) + c[::-1]) for c in row] for row in series]


def over_determinant(field: Field, dividend: Rows, divisor: Rows) -> tuple[Rows, Frac]:
    """``(N, d)`` with ``dividend divisor**-1 = N / d``; `ZeroDivisionError` if the divisor is singular."""
    det, adjugate = det_adjugate(field, divisor)
    if not det:
        raise ZeroDivisionError
    cofactors = [[field.polynomial(list(entry)) for entry in row] for row in adjugate]
    return multiply(field, dividend, cofactors), field.polynomial(list(det))


def right_divide(field: Field, dividend: Rows, divisor: Rows) -> tuple[Rows, Rows]:
    """``(Q, R)`` with ``dividend = Q divisor + R`` and ``R divisor**-1`` strictly proper."""
    above, det = over_determinant(field, dividend, divisor)
    quotient = [[univariate.divide(entry, det)[0] for entry in row] for row in above]
    return quotient, add(dividend, multiply(field, [[-entry for entry in row] for row in quotient], divisor))


def right_quotient(field: Field, dividend: Rows, divisor: Rows) -> Rows:
    """``dividend divisor**-1``, which is known to be a polynomial."""
    above, det = over_determinant(field, dividend, divisor)
    below = Divisor(det)
    return [[below.exactly(entry) for entry in row] for row in above]


def right_value(field: Field, rows: Rows, point: Rows) -> Rows:
    """The sum of ``P_k point**k``, by Horner's rule."""
    value = [[field.zero] * len(point) for _ in rows]
    for k in range(max((entry.degree() for row in rows for entry in row), default=0), -1, -1):
        value = add(multiply(field, value, point), [[coefficient(entry, k) for entry in row] for row in rows])
    return value
