"""`Form`: what the general formulas know of a classical family or of the powers."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from sympy import Expr, S, factorial

from ...compat.settings import lazy_property
from ..families import FAMILIES
from ..family import Family, Instance
from .factorials import formal, tidy
from .hypergeometric import HypergeometricSum, equal

Maker = Callable[[str, tuple[Expr, ...], bool, Expr, Expr], Expr]
"""A member on the basis's own interval, given a family, its parameters, `monic`, the degree and the point."""


@dataclass(frozen=True)
class Form:
    """The members ``factor**n * p_n((x - middle)/radius)``, for p_n on the family's own interval."""

    name: str
    """That of a family, or ``"powers"``, or ``"taylor"``."""
    values: tuple[Expr, ...] = ()
    monic: bool = False
    middle: Expr = S.Zero
    radius: Expr = S.One
    factor: Expr = S.One
    make: Maker | None = field(default=None, compare=False)
    slope: Expr = S.One
    offset: Expr = S.Zero
    """With `slope`: the members that `make` gives are taken at ``slope*x + offset``."""

    @property
    def family(self) -> Family | None:
        return FAMILIES.get(self.name)

    @property
    def is_discrete(self) -> bool:
        return self.family is not None and self.family.is_discrete

    @property
    def instance(self) -> Instance:
        return Instance(FAMILIES[self.name], self.values, self.monic, self.middle, self.radius)

    @property
    def nonzero(self) -> tuple[Expr, ...]:
        """Parameters that are none of 0, -1, -2, ... in a basis."""
        return self.values if self.name == "gegenbauer" and not self.monic else ()

    def at(self, slope: Expr, offset: Expr) -> Form:
        """The members with ``slope*x + offset`` in the place of x."""
        middle, radius = (self.middle - offset) / slope, self.radius / slope
        return replace(self, middle=middle, radius=radius, slope=slope, offset=offset)

    def lead(self, n: Expr) -> Expr:
        """The leading coefficient of member n."""
        if self.family and not self.monic:
            own = self.family.lead(n, *self.values)
        else:
            own = 1 / factorial(n) if self.name == "taylor" else S.One
        return own * (self.factor / self.radius) ** n

    @lazy_property
    def series(self) -> list[HypergeometricSum]:
        """The explicit sums for the members; the powers have none."""
        found = self.family.series(*self.values) if self.family else []
        return [replace(one, nonzero=bool(self.nonzero)).moved(self.middle, self.radius) for one in found]

    def series_at(self, point: Expr) -> HypergeometricSum | None:
        return next((one for one in self.series if equal(one.center, point)), None)

    def derived(self, order: Expr) -> Form:
        """The family of the derivatives of that order."""
        if not self.family:
            return self
        assert self.family.derivative
        name, values = self.family.derivative(order, *self.values)
        if (name, values) == ("gegenbauer", (S.One,)):
            name, values = "chebyshev_u", ()
        # The standard Gegenbauer family has no members at 0, which a symbolic order may come to.
        monic = self.monic or (self.name == "chebyshev_t" and not order.is_Integer)
        return replace(self, name=name, values=values, monic=monic, factor=self.radius * self.slope if monic else S.One)

    def derivative_factor(self, n: Expr, order: Expr) -> Expr:
        """The c with which that derivative of member n is c times member ``n - order`` of `derived`."""
        if self.name == "chebyshev_t" and not self.monic and order.is_Integer:
            return n * 2 ** (order - 1) * factorial(order - 1) / self.radius**order
        k, m = formal("k"), order if order.is_Integer else formal("m")
        ratio = tidy(self.lead(k + m) * factorial(k + m) / (factorial(k) * self.derived(m).lead(k)), self.nonzero)
        return ratio.xreplace({k: n - order, m: order})

    def member(self, n: Expr, point: Expr) -> Expr:
        assert self.make
        return self.make(self.name, self.values, self.monic, n, self.slope * point + self.offset)
