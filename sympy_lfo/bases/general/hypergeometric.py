"""The explicit sum for a family's monic members, its inverse, and the pairs that connect by one product."""

from __future__ import annotations

from dataclasses import dataclass, replace

from sympy import Expr, Mul, S, ceiling, factorial, floor, rf

from ...ring import canonical


def equal(first: Expr, second: Expr) -> bool:
    return first == second or canonical([first - second]) == [0]


@dataclass(frozen=True)
class HypergeometricSum:
    """A terminating hypergeometric series in the powers of ``x - center``.

    With n = k + step*d and t = 2*k/step + upper, the coefficient of power k in the monic member n is

        n!/(k! d!) * unit**d * (k + p)_d / (t + d)_d,    one factor above for each p in `lower`,

    and that of member k in power n is the same with ``(-unit)**d``, and ``(t + 1)_d`` below. They are named
    for their places in the hypergeometric function, which is written from the other end.

    Without `upper` there is no factor below. So the monic Laguerre member n, whose coefficient of ``x**k`` is
    ``n!/(k! d!) * (-1)**d * (k + alpha + 1)_d``, has the center 0, the unit -1 and ``lower=(alpha + 1,)``.
    """

    center: Expr
    unit: Expr
    lower: tuple[Expr, ...] = ()
    upper: Expr | None = None
    step: int = 1
    falling: bool = False
    """Whether ``x (x - 1) ... (x - k + 1)`` stands in the place of power k."""
    lam: Expr | None = None
    """Gegenbauer's parameter, for the series at the ends: above and below then vanish together at -1/2, -3/2, ..."""
    nonzero: bool = False
    """Whether `lam` cannot be 0."""

    def moved(self, middle: Expr, radius: Expr) -> HypergeometricSum:
        center, unit = canonical([middle + radius * self.center, self.unit * radius**self.step])
        return replace(self, center=center, unit=unit)

    def count(self, k: Expr, d: Expr) -> Expr:
        return factorial(k + self.step * d) / (factorial(k) * factorial(d))

    def forward(self, k: Expr, d: Expr) -> Expr:
        return self.count(k, d) * self.unit**d * self._forward_ratio(k, d)

    def inverse(self, k: Expr, d: Expr) -> Expr:
        return self.count(k, d) * (-self.unit) ** d * self._inverse_ratio(k, d)

    def _above(self, k: Expr, d: Expr) -> Expr:
        return Mul(*[rf(k + p, d) for p in self.lower])

    def _below(self, k: Expr, shift: Expr, d: Expr) -> Expr:
        return S.One if self.upper is None else rf(2 * k / self.step + self.upper + shift, d)

    @property
    def _may_cancel(self) -> bool:
        return self.lam is not None and not (self.lower[0].is_positive or self.lower[0].is_integer is False)

    def _forward_ratio(self, k: Expr, d: Expr) -> Expr:
        if self.lam is not None and (self.nonzero or self.lam.is_nonzero):
            return rf(2 * (k + self.lam), d) / (4**d * rf(k + self.lam, d))
        if self._may_cancel:
            return rf(k + self.lower[0], floor(d / 2)) / (2**d * rf(k + self.lam + ceiling(d / 2), floor(d / 2)))
        return self._above(k, d) / self._below(k, d, d)

    def _inverse_ratio(self, k: Expr, d: Expr) -> Expr:
        if self._may_cancel:
            return rf(k + self.lower[0] + ceiling(d / 2), floor(d / 2)) / (2**d * rf(k + self.lam + 1, floor(d / 2)))
        return self._above(k, d) / self._below(k, S.One, d)

    def meets(self, other: HypergeometricSum) -> bool:
        """Whether both are in the same powers."""
        return self.falling == other.falling and equal(self.center, other.center)

    def product(self, other: HypergeometricSum, k: Expr, d: Expr) -> tuple[Expr, Expr | None] | None:
        """The coefficient of member k of `other` in this member k + step*d, if the sum for it is one product.

        With it comes the g of its factor ``(g)_d``, which ends the expansion if g is 0, -1, ...
        The sums are those of the binomial theorem, Chu-Vandermonde and Pfaff-Saalschütz.
        """
        if not self.meets(other) or self.step != other.step or (self.upper is None) != (other.upper is None):
            return None
        own, others = list(self.lower), list(other.lower)
        for p in self.lower:
            if (match := next((q for q in others if equal(p, q)), None)) is not None:
                own.remove(p)
                others.remove(match)
        if len(own) != len(others) or len(own) > 1:
            return None
        same_unit = equal(self.unit, other.unit)
        shared = self.count(k, d) * self._above(k, d) / Mul(*[rf(k + p, d) for p in own])
        if self.upper is None or other.upper is None:
            if not own:
                return (shared, S.Zero) if same_unit else (shared * (self.unit - other.unit) ** d, None)
            gap = (own[0] - others[0]).expand()
            return (shared * self.unit**d * rf(gap, d), gap) if same_unit else None
        if not same_unit:
            return None
        gap, first, second = (self.upper - other.upper).expand(), self._below(k, d, d), other._below(k, S.One, d)
        if own:
            if not (self.falling and equal(own[0] - others[0], gap)):  # Jacobi has this at its other end
                return None
            return shared * self.unit**d * rf(gap, d) * rf(k + self.upper - own[0] + 1, d) / (first * second), gap
        ratio = self._forward_ratio(k, d) / second if other.lam is None else other._inverse_ratio(k, d) / first
        return self.count(k, d) * (-self.unit) ** d * rf(gap, d) * ratio, gap

    def lowered(self, other: HypergeometricSum, k: Expr, d: Expr) -> Expr | None:
        """The same from Jacobi(a + 1, b + 1) to Jacobi(a, b), where it is two products: one from each end."""
        if self.falling or not self.meets(other) or self.upper is None or other.upper is None:
            return None
        if other.lam is not None or not (self.lower and other.lower):
            return None
        wanted = [(self.unit, other.unit), (self.lower[0], other.lower[0] + 1), (self.upper, other.upper + 2)]
        if not all(equal(*pair) for pair in wanted):
            return None
        p = other.lower[0]
        ends = rf(k + other.upper - p + 1, d + 1) + (-1) ** d * rf(k + p, d + 1)
        return (
            factorial(k + d) / factorial(k) * self.unit**d * ends / self._below(k, d, d) / other._below(k, S.One, d + 1)
        )
