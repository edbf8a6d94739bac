"""What describes a classical family, and a family at given parameters.

The formulas are for the monic members P_k on the family's own interval:

    x P_k = P_{k+1} + beta_k P_k + gamma_k P_{k-1},
    P_k = Q_k + r_k Q_{k-1} + s_k Q_{k-2},  where Q_k = P'_{k+1} / (k + 1).

Those of the recurrence are called with ring elements as well as with SymPy expressions, so they may use only their
arguments and integers: write the constant 1/4 as ``(0*k + 1)/4``. Where a general formula is 0/0
at k = 0 or 1 for some parameters, that index has its own, cancelled by hand. Dividing by one factor at
a time keeps denominators factored. Those in a symbolic degree n take expressions, and have no
denominator that vanishes for any basis.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from sympy import Expr, Set

from ..errors import BasisError
from ..inputs import brief
from ..ring import Ring
from .general.hypergeometric import HypergeometricSum

Formula = Callable[..., Any]


@dataclass(frozen=True)
class Measure:
    """A weight. Each member is a function of the parameters, after x or n where it has one."""

    weight: Callable[..., Expr]
    support: Callable[..., Set]
    norm: Callable[..., Expr]
    """The squared norm of the standard member n."""
    monic_norm: Callable[..., Expr] | None = None
    """For a family whose monic members exist where the standard ones do not."""
    margins: Callable[..., dict[str, Expr]] = lambda *values: {}
    """For each condition under which the moments exist, what it makes positive."""


@dataclass(frozen=True)
class Family:
    """A classical family. Each formula takes its index or point first, and then the parameters.

    Every family needs the fields up to `series`. One of a continuous variable also needs `growth`, `r`, `s` and
    `derivative`, and a discrete one `alpha`. The others are optional.
    """

    letter: str
    """The letter that a member prints with."""
    parameters: tuple[str, ...]
    """Their names. A last one named N is the highest degree of a finite family."""
    beta: Formula
    """For k >= 0."""
    gamma: Formula
    """For k >= 1."""
    pearson: Formula
    """(phi, psi) at x, with ``(phi w)' = psi w`` for the weight w; a forward difference for a discrete family."""
    lead: Callable[..., Expr]
    """The leading coefficient of the standard member n."""
    series: Callable[..., list[HypergeometricSum]]
    """The monic members as hypergeometric sums in powers of ``x - center``; one is enough. See `HypergeometricSum`."""
    growth: Formula | None = None
    """The leading coefficient of the standard member k + 1 over that of member k."""
    alpha: Formula | None = None
    """Its reciprocal, given instead by a discrete family, for which it may be zero."""
    r: Formula | None = None
    """For k >= 1. A discrete family has none."""
    s: Formula | None = None
    """For k >= 2."""
    derivative: Callable[..., tuple[str, tuple[Expr, ...]]] | None = None
    """Given m and the parameters: the family of the m-th derivatives."""
    measure: Measure | None = None
    """None if the family is orthogonal only for a functional, whose moment 0 is then 1."""
    functional_norm: Callable[..., Expr] | None = None
    """Without a `measure`: the product of gamma_1 to gamma_n in closed form, if it has one."""
    function: Any = None
    """SymPy's function for the standard members."""
    power_ratio: Formula | None = None
    """The coefficient of P_k in ``(x - center)**m`` is binomial(m, k) times this over ``k <= j < m``."""
    center: int = 0
    on_interval: bool = False
    """Whether the family lives on [-1, 1], and so can be moved to another interval."""
    degenerate: Callable[..., list[tuple[str, Any, int, int | None]]] = lambda monic, *values: []
    """Given `monic` and the parameters: names and values, each with the highest and lowest integer that is no basis.

    The N of a finite family comes as an `int`, or as None if it is symbolic.
    """

    def __post_init__(self) -> None:
        if not self.alpha and (
            missing := [name for name in ("growth", "r", "s", "derivative") if not getattr(self, name)]
        ):
            raise TypeError(f"a family of a continuous variable needs {', '.join(missing)}; a discrete one needs alpha")

    @property
    def is_discrete(self) -> bool:
        return self.alpha is not None

    @property
    def is_finite(self) -> bool:
        return "N" in self.parameters

    def validate(self, name: str, parameters: Sequence[Expr], monic: bool) -> int | None:
        """Refuse parameters that give no basis. The result is the highest degree, if there is one."""
        ring, size = Ring(parameters), None
        values: list[Any] = [ring.read(value) for value in parameters]
        if self.is_finite:
            size = values[-1] = ring.as_integer(values[-1])
            given = parameters[-1]
            if (given.is_number or given.is_integer is False or given.is_negative) and (size is None or size < 0):
                raise BasisError(f"N of the {name} polynomials must be a nonnegative integer, got {brief(given)}")
        for what, value, highest, lowest in self.degenerate(monic, *values):
            integer = ring.as_integer(value)
            if integer is not None and integer <= highest and (lowest is None or integer >= lowest):
                end = "" if lowest is None else f", {lowest}"
                refused = f"{highest}" if lowest == highest else f"{highest}, {highest - 1}, ...{end}"
                raise BasisError(
                    f"{name} polynomials with {what} = {integer} are no basis: {what} must not be {refused}"
                )
        return size


@dataclass(frozen=True)
class Instance:
    """A family at given parameters, moved from [-1, 1] to ``middle ± radius``."""

    family: Family
    values: tuple[Any, ...]
    monic: bool
    middle: Any
    radius: Any

    def recurrence(self, k: Any) -> tuple[Any, Any, Any]:
        family, h = self.family, self.radius
        beta = self.middle + h * family.beta(k, *self.values)
        gamma = 0 * k if k == 0 else h * family.gamma(k, *self.values)
        if self.monic:
            return 0 * k + 1, beta, h * gamma
        if family.alpha:
            return family.alpha(k, *self.values), beta, gamma if k == 0 else gamma / family.alpha(k - 1, *self.values)
        assert family.growth
        return (
            h / family.growth(k, *self.values),
            beta,
            gamma if k == 0 else gamma * family.growth(k - 1, *self.values),
        )

    def structure(self, k: Any) -> tuple[Any, Any]:
        assert self.family.r and self.family.s
        r = 0 * k if k == 0 else self.family.r(k, *self.values)
        s = 0 * k if k == 0 or k == 1 else self.family.s(k, *self.values)
        return self.radius * r, self.radius * self.radius * s

    def pearson(self, x: Any) -> tuple[Any, Any]:
        h = self.radius
        phi, psi = self.family.pearson((x - self.middle) / h, *self.values)
        return h * h * phi, h * psi
