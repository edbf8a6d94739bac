"""The classical families as data. To add one, add an entry here and its constructor to `OrthogonalBasis`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr, Interval, KroneckerDelta, S, exp, factorial, oo, pi, rf, sqrt
from sympy import gamma as gamma_function

from .discrete import DISCRETE
from .family import Family, Formula, Measure
from .general.series import Series

_HALF = S.Half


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


def _jacobi_series(a: Expr, b: Expr) -> list[Series]:
    ends = [Series(S.One, S(2), (a + 1,), a + b + 1), Series(-S.One, S(-2), (b + 1,), a + b + 1)]
    return [*ends, Series(S.Zero, -S.One / 4, (), a + _HALF, step=2)] if a == b else ends


def _jacobi_norm(n: Expr, a: Expr, b: Expr) -> Expr:
    shared = 2 ** (a + b + 1) * gamma_function(n + a + 1) * gamma_function(n + b + 1) / factorial(n)
    if (a + b + 1).is_positive:  # the usual form is 0/0 at n = 0 if a + b = -1
        return shared / ((2 * n + a + b + 1) * gamma_function(n + a + b + 1))
    return shared * rf(n + a + b + 1, n) / gamma_function(2 * n + a + b + 2)


def _gegenbauer_series(lam: Expr) -> list[Series]:
    ends = [Series(S(end), S(2 * end), (lam + _HALF,), 2 * lam, lam=lam) for end in (1, -1)]
    return [*ends, Series(S.Zero, -S.One / 4, (), lam, step=2)]


def _hermite(letter: str, name: str, rate: Expr) -> Family:
    """With the weight ``exp(-rate*x**2)``."""
    twice = int(2 * rate)
    return Family(
        letter,
        (),
        beta=_zero,
        gamma=lambda k: k / twice,
        r=_zero,
        s=_zero,
        growth=lambda k: 0 * k + twice,
        pearson=lambda x: (0 * x + 1, -twice * x),
        lead=lambda n: twice**n,
        series=lambda: [Series(S.Zero, -1 / (4 * rate), step=2)],
        derivative=lambda m: (name, ()),
        measure=Measure(
            lambda x: exp(-rate * x**2), lambda: S.Reals, lambda n: sqrt(pi / rate) * twice**n * factorial(n)
        ),
        function=getattr(sympy, name),
    )


def _gegenbauer_at(letter: str, twice_lambda: int, norm: Formula, **own: Any) -> Family:
    def fixed(formula: Formula) -> Formula:
        return lambda k: formula(k, (0 * k + twice_lambda) / 2)

    general, lam = FAMILIES["gegenbauer"], _HALF * twice_lambda
    formulas: dict[str, Any] = {
        name: fixed(getattr(general, name)) for name in ("gamma", "s", "pearson", "lead", "derivative")
    }
    return replace(
        general,
        letter=letter,
        parameters=(),
        series=lambda: _gegenbauer_series(lam),
        measure=Measure(lambda x: (1 - x**2) ** (lam - _HALF), lambda: Interval(-1, 1), norm),
        degenerate=lambda monic: [],
        **formulas | own,
    )


FAMILIES = {
    "hermite": _hermite("H", "hermite", S.One),
    "hermite_prob": _hermite("He", "hermite_prob", _HALF),
    "laguerre": Family(
        "L",
        ("alpha",),
        beta=lambda k, a: 2 * k + a + 1,
        gamma=lambda k, a: k * (k + a),
        r=lambda k, a: k,
        s=_zero,
        growth=lambda k, a: -1 / (k + 1),
        pearson=lambda x, a: (x, a + 1 - x),
        lead=lambda n, a: (-1) ** n / factorial(n),
        series=lambda a: [Series(S.Zero, -S.One, (a + 1,))],
        derivative=lambda m, a: ("laguerre", (a + m,)),
        measure=Measure(
            lambda x, a: x**a * exp(-x),
            lambda a: Interval(0, oo),
            lambda n, a: gamma_function(n + a + 1) / factorial(n),
            margins=lambda a: {"alpha > -1": a + 1},
        ),
        function=sympy.assoc_laguerre,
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
        lead=lambda n, a, b: rf(n + a + b + 1, n) / (2**n * factorial(n)),
        series=_jacobi_series,
        derivative=lambda m, a, b: ("jacobi", (a + m, b + m)),
        measure=Measure(
            lambda x, a, b: (1 - x) ** a * (1 + x) ** b,
            lambda a, b: Interval(-1, 1),
            _jacobi_norm,
            margins=lambda a, b: {"alpha > -1": a + 1, "beta > -1": b + 1},
        ),
        function=sympy.jacobi,
        power_ratio=lambda j, k, a, b: 2 * (j + b + 1) / (j + k + a + b + 2),
        center=-1,
        on_interval=True,
        degenerate=lambda monic, a, b: [("alpha + beta", a + b, -2, None)],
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
        lead=lambda n, lam: 2**n * rf(lam, n) / factorial(n),
        series=_gegenbauer_series,
        derivative=lambda m, lam: ("gegenbauer", (lam + m,)),
        measure=Measure(
            lambda x, lam: (1 - x**2) ** (lam - _HALF),
            lambda lam: Interval(-1, 1),
            lambda n, lam: (
                (pi * 2 ** (1 - 2 * lam) * gamma_function(n + 2 * lam))
                / ((n + lam) * gamma_function(lam) ** 2 * factorial(n))
            ),
            lambda n, lam: (
                (sqrt(pi) * factorial(n) * gamma_function(n + lam + _HALF))
                / (gamma_function(n + lam + 1) * rf(n + 2 * lam, n))
            ),
            margins=lambda lam: {"lam > -1/2": lam + _HALF},
        ),
        function=sympy.gegenbauer,
        on_interval=True,
        degenerate=lambda monic, lam: [("lam", lam, -1 if monic else 0, None)],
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
        lead=lambda n, a: rf(n + a + 1, n) / 2**n,
        series=lambda a: [Series(S.Zero, S(2), (), a + 1)],
        derivative=lambda m, a: ("bessel", (a + 2 * m,)),
        power_ratio=lambda j, k, a: -2 / (j + k + a + 2),
        degenerate=lambda monic, a: [("alpha", a, -2, None)],
    ),
    **DISCRETE,
}
FAMILIES["legendre"] = _gegenbauer_at(
    "P", 1, lambda n: 2 / (2 * n + 1), growth=lambda k: (2 * k + 1) / (k + 1), function=sympy.legendre
)
FAMILIES["chebyshev_t"] = _gegenbauer_at(
    "T",
    0,
    lambda n: pi / (2 - KroneckerDelta(n, 0)),
    growth=lambda k: 0 * k + (1 if k == 0 else 2),
    lead=lambda n: 2**n / (2 - KroneckerDelta(n, 0)),
    function=sympy.chebyshevt,
)
FAMILIES["chebyshev_u"] = _gegenbauer_at(
    "U", 2, lambda n: pi / 2, growth=lambda k: 0 * k + 2, function=sympy.chebyshevu
)
