"""The classical families as data. To add one, add an entry here and its constructor to `OrthogonalBasis`.

The formulas describe the monic members P_k on the family's own interval:

    x P_k = P_{k+1} + beta_k P_k + gamma_k P_{k-1},
    P_k = Q_k + r_k Q_{k-1} + s_k Q_{k-2},  where Q_k = P'_{k+1} / (k + 1).

They take field elements or SymPy expressions alike. Where a general formula is 0/0 at k = 0 or 1
for some parameters, that index has its own, cancelled by hand. Dividing by one factor at a time
keeps denominators factored.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

Formula = Callable[..., Any]


@dataclass(frozen=True)
class Family:
    letter: str
    parameters: tuple[str, ...]
    beta: Formula
    gamma: Formula
    """For k >= 1."""
    r: Formula
    """For k >= 1."""
    s: Formula
    """For k >= 2."""
    growth: Formula
    """The leading coefficient of the standard member k + 1 over that of member k."""
    pearson: Formula
    """(phi, psi) at x, with ``(phi w)' = psi w`` for the weight w."""
    power_ratio: Formula | None = None
    """The coefficient of P_k in ``(x - center)**m`` is binomial(m, k) times this over ``k <= j < m``."""
    center: int = 0
    on_interval: bool = False
    degenerate: Callable[..., tuple[str, Any, int]] | None = None
    """Given `monic` and the parameters: a name, a value, and the integer at or below which it is no basis."""


def _zero(k: Any, *parameters: Any) -> Any:
    return 0 * k


def _jacobi_beta(k: Any, a: Any, b: Any) -> Any:
    t = 2 * k + a + b
    return (b - a) / (t + 2) if k == 0 else (b - a) * (b + a) / t / (t + 2)


def _jacobi_gamma(k: Any, a: Any, b: Any) -> Any:
    t = 2 * k + a + b
    shared = 4 * k * (k + a) * (k + b) / t / t / (t + 1)
    return shared if k == 1 else shared * (k + a + b) / (t - 1)


def _jacobi_s(k: Any, a: Any, b: Any) -> Any:
    t = 2 * k + a + b
    return -4 * k * (k - 1) * (k + a) * (k + b) / (t - 1) / t / t / (t + 1)


def _bessel_gamma(k: Any, a: Any) -> Any:
    u = 2 * k + a
    shared = -4 * k / u / u / (u + 1)
    return shared if k == 1 else shared * (k + a) / (u - 1)


def _bessel_growth(k: Any, a: Any) -> Any:
    u = 2 * k + a
    return (u + 2) / 2 if k == 0 else (u + 1) * (u + 2) / (k + a + 1) / 2


def _gegenbauer_at(letter: str, twice_lambda: int, growth: Formula) -> Family:
    def fixed(formula: Formula) -> Formula:
        return lambda k: formula(k, (0 * k + twice_lambda) / 2)

    general = FAMILIES["gegenbauer"]
    formulas = {name: fixed(getattr(general, name)) for name in ("gamma", "s", "pearson")}
    return replace(general, letter=letter, parameters=(), growth=growth, degenerate=None, **formulas)  # type: ignore[arg-type]


FAMILIES = {
    "hermite": Family(
        "H", (), _zero, lambda k: k / 2, _zero, _zero, lambda k: 0 * k + 2, lambda x: (0 * x + 1, -2 * x)
    ),
    "hermite_prob": Family("He", (), _zero, lambda k: k, _zero, _zero, lambda k: 0 * k + 1, lambda x: (0 * x + 1, -x)),
    "laguerre": Family(
        "L",
        ("alpha",),
        beta=lambda k, a: 2 * k + a + 1,
        gamma=lambda k, a: k * (k + a),
        r=lambda k, a: k,
        s=_zero,
        growth=lambda k, a: -1 / (k + 1),
        pearson=lambda x, a: (x, a + 1 - x),
        power_ratio=lambda j, k, a: j + a + 1,
    ),
    "jacobi": Family(
        "P",
        ("alpha", "beta"),
        beta=_jacobi_beta,
        gamma=_jacobi_gamma,
        r=lambda k, a, b: 2 * k * (a - b) / (2 * k + a + b) / (2 * k + a + b + 2),
        s=_jacobi_s,
        growth=lambda k, a, b: _bessel_growth(k, a + b) / (k + 1),
        pearson=lambda x, a, b: (1 - x * x, b - a - (a + b + 2) * x),
        power_ratio=lambda j, k, a, b: 2 * (j + b + 1) / (j + k + a + b + 2),
        center=-1,
        on_interval=True,
        degenerate=lambda monic, a, b: ("alpha + beta", a + b, -2),
    ),
    "gegenbauer": Family(
        "C",
        ("lam",),
        beta=_zero,
        gamma=lambda k, lam: 1 / (lam + 1) / 2 if k == 1 else k * (k + 2 * lam - 1) / (k + lam) / (k + lam - 1) / 4,
        r=_zero,
        s=lambda k, lam: -k * (k - 1) / (k + lam) / (k + lam - 1) / 4,
        growth=lambda k, lam: 2 * (k + lam) / (k + 1),
        pearson=lambda x, lam: (1 - x * x, -(2 * lam + 1) * x),
        on_interval=True,
        degenerate=lambda monic, lam: ("lam", lam, -1 if monic else 0),
    ),
    "bessel": Family(
        "y",
        ("alpha",),
        beta=lambda k, a: -2 / (a + 2) if k == 0 else -2 * a / (2 * k + a) / (2 * k + a + 2),
        gamma=_bessel_gamma,
        r=lambda k, a: 4 * k / (2 * k + a) / (2 * k + a + 2),
        s=lambda k, a: 4 * k * (k - 1) / (2 * k + a - 1) / (2 * k + a) / (2 * k + a) / (2 * k + a + 1),
        growth=_bessel_growth,
        pearson=lambda x, a: (x * x, (a + 2) * x + 2),
        power_ratio=lambda j, k, a: -2 / (j + k + a + 2),
        degenerate=lambda monic, a: ("alpha", a, -2),
    ),
}
FAMILIES["legendre"] = _gegenbauer_at("P", 1, lambda k: (2 * k + 1) / (k + 1))
FAMILIES["chebyshev_t"] = _gegenbauer_at("T", 0, lambda k: 0 * k + (1 if k == 0 else 2))
FAMILIES["chebyshev_u"] = _gegenbauer_at("U", 2, lambda k: 0 * k + 2)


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
        return (
            h / family.growth(k, *self.values),
            beta,
            gamma if k == 0 else gamma * family.growth(k - 1, *self.values),
        )

    def structure(self, k: Any) -> tuple[Any, Any]:
        r = 0 * k if k == 0 else self.family.r(k, *self.values)
        s = 0 * k if k == 0 or k == 1 else self.family.s(k, *self.values)
        return self.radius * r, self.radius * self.radius * s
