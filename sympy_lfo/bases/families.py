"""The classical families as data (DLMF chapter 18).

To add a family, add one entry to `FAMILIES`. The fields of `family.Family` say what it needs, and ``"laguerre"`` and
``"charlier"`` are short models. ``OrthogonalBasis(name, parameters)`` then makes it. Changes of basis, determinants,
triples, Leverrier-Faddeev, norms and expansions follow from the entry; the shorter formulas for particular families,
such as the product of two members, are added by name in `general`. A class method of that name on `OrthogonalBasis` is
optional, and the basis then prints as a call of it. To run every test of the bases over the family, list it last in
``tests/support.py`` and ``tests/bases/general.py``.

A family that is not classical, because it has no Pearson equation, needs no entry: see
`OrthogonalBasis.from_recurrence`.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy
from sympy import Expr, Interval, KroneckerDelta, Range, S, binomial, exp, factorial, oo, pi, rf, sqrt
from sympy import gamma as gamma_function

from .family import Family, Formula, Measure
from .general.hypergeometric import HypergeometricSum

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


def _jacobi_series(a: Expr, b: Expr) -> list[HypergeometricSum]:
    ends = [HypergeometricSum(S.One, S(2), (a + 1,), a + b + 1), HypergeometricSum(-S.One, S(-2), (b + 1,), a + b + 1)]
    return [*ends, HypergeometricSum(S.Zero, -S.One / 4, (), a + _HALF, step=2)] if a == b else ends


def _jacobi_norm(n: Expr, a: Expr, b: Expr) -> Expr:
    shared = 2 ** (a + b + 1) * gamma_function(n + a + 1) * gamma_function(n + b + 1) / factorial(n)
    if (a + b + 1).is_positive:  # the usual form is 0/0 at n = 0 if a + b = -1
        return shared / ((2 * n + a + b + 1) * gamma_function(n + a + b + 1))
    return shared * rf(n + a + b + 1, n) / gamma_function(2 * n + a + b + 2)


def _gegenbauer_series(lam: Expr) -> list[HypergeometricSum]:
    ends = [HypergeometricSum(S(end), S(2 * end), (lam + _HALF,), 2 * lam, lam=lam) for end in (1, -1)]
    return [*ends, HypergeometricSum(S.Zero, -S.One / 4, (), lam, step=2)]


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
        series=lambda: [HypergeometricSum(S.Zero, -1 / (4 * rate), step=2)],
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


def _falling(unit: Expr, lower: tuple[Expr, ...] = (), upper: Expr | None = None) -> list[HypergeometricSum]:
    return [HypergeometricSum(S.Zero, unit, lower, upper, falling=True)]


def _hahn_up(k: Any, a: Any, b: Any, size: Any) -> Any:
    t = 2 * k + a + b
    if size - k == 0:  # the rest has a pole there at alpha = beta = -N - 1
        return 0 * k
    shared = (k + a + 1) * (size - k) / (t + 2)
    return shared if k == 0 else shared * (k + a + b + 1) / (t + 1)


def _hahn_down(k: Any, a: Any, b: Any, size: Any) -> Any:
    t = 2 * k + a + b
    return 0 * k if k == 0 else k * (k + b) * (k + a + b + size + 1) / t / (t + 1)


def _hahn_degenerate(monic: bool, a: Any, b: Any, size: int | None) -> list[tuple[str, Any, int, int | None]]:
    total = ("alpha + beta", a + b, -2, None if size is None else -2 * size - 1)
    return [total] if monic else [total, ("alpha", a, -1, None if size is None else -size)]


def _hahn_norm(n: Expr, a: Expr, b: Expr, size: Expr) -> Expr:
    above = factorial(n) * rf(a + 1, n) * rf(b + 1, n) * rf(2 * n + a + b + 2, size - n)
    return above / (factorial(size - n) * rf(n + a + b + 1, n))


def _hahn_lead(n: Expr, a: Expr, b: Expr, size: Expr) -> Expr:
    return rf(n + a + b + 1, n) / (rf(a + 1, n) * rf(-size, n))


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
        series=lambda a: [HypergeometricSum(S.Zero, -S.One, (a + 1,))],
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
        series=lambda a: [HypergeometricSum(S.Zero, S(2), (), a + 1)],
        functional_norm=lambda n, a: (-4) ** n * factorial(n) / (rf(n + a + 1, n) * rf(a + 2, 2 * n)),
        derivative=lambda m, a: ("bessel", (a + 2 * m,)),
        power_ratio=lambda j, k, a: -2 / (j + k + a + 2),
        degenerate=lambda monic, a: [("alpha", a, -2, None)],
    ),
    # The families of a discrete variable (DLMF 18.19 to 18.22). Each standard member is 1 at x = 0.
    "charlier": Family(
        "C",
        ("a",),
        beta=lambda k, a: k + a,
        gamma=lambda k, a: k * a,
        alpha=lambda k, a: -a,
        pearson=lambda x, a: (x, a - x),
        lead=lambda n, a: (-a) ** -n,
        series=lambda a: _falling(-a),
        measure=Measure(
            lambda x, a: a**x / factorial(x),
            lambda a: S.Naturals0,
            lambda n, a: exp(a) * factorial(n) / a**n,
            lambda n, a: exp(a) * factorial(n) * a**n,
        ),
        degenerate=lambda monic, a: [] if monic else [("a", a, 0, 0)],
    ),
    "meixner": Family(
        "M",
        ("beta", "c"),
        beta=lambda k, b, c: (k + (k + b) * c) / (1 - c),
        gamma=lambda k, b, c: k * (k + b - 1) * c / (1 - c) / (1 - c),
        alpha=lambda k, b, c: (k + b) * c / (c - 1),
        pearson=lambda x, b, c: (x, c * (x + b) - x),
        lead=lambda n, b, c: ((c - 1) / c) ** n / rf(b, n),
        series=lambda b, c: _falling(c / (c - 1), (b,)),
        measure=Measure(
            lambda x, b, c: rf(b, x) * c**x / factorial(x),
            lambda b, c: S.Naturals0,
            lambda n, b, c: factorial(n) / (c**n * rf(b, n) * (1 - c) ** b),
            lambda n, b, c: factorial(n) * c**n * rf(b, n) / (1 - c) ** (b + 2 * n),
            margins=lambda b, c: {"|c| < 1": 1 - abs(c)},
        ),
        degenerate=lambda monic, b, c: [("c", c, 1, 1)] + ([] if monic else [("c", c, 0, 0), ("beta", b, 0, None)]),
    ),
    "krawtchouk": Family(
        "K",
        ("p", "N"),
        beta=lambda k, p, size: p * (size - k) + k * (1 - p),
        gamma=lambda k, p, size: k * p * (1 - p) * (size - k + 1),
        alpha=lambda k, p, size: p * (k - size),
        pearson=lambda x, p, size: ((1 - p) * x, p * size - x),
        lead=lambda n, p, size: 1 / (p**n * rf(-size, n)),
        series=lambda p, size: _falling(p, (-size,)),
        measure=Measure(
            lambda x, p, size: binomial(size, x) * p**x * (1 - p) ** (size - x),
            lambda p, size: Range(size + 1),
            lambda n, p, size: ((1 - p) / p) ** n / binomial(size, n),
            lambda n, p, size: (p * (1 - p)) ** n * factorial(n) ** 2 * binomial(size, n),
        ),
        degenerate=lambda monic, p, size: [] if monic else [("p", p, 0, 0)],
    ),
    "hahn": Family(
        "Q",
        ("alpha", "beta", "N"),
        beta=lambda k, *values: _hahn_up(k, *values) + _hahn_down(k, *values),
        gamma=lambda k, *values: _hahn_up(k - 1, *values) * _hahn_down(k, *values),
        alpha=lambda k, *values: -_hahn_up(k, *values),
        pearson=lambda x, a, b, size: (x * (size + b + 1 - x), (a + 1) * size - (a + b + 2) * x),
        lead=_hahn_lead,
        series=lambda a, b, size: _falling(S.One, (a + 1, -size), a + b + 1),
        measure=Measure(
            lambda x, a, b, size: rf(a + 1, x) * rf(b + 1, size - x) / (factorial(x) * factorial(size - x)),
            lambda a, b, size: Range(size + 1),
            lambda n, *values: _hahn_norm(n, *values) * _hahn_lead(n, *values) ** 2,
            _hahn_norm,
        ),
        degenerate=_hahn_degenerate,
    ),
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
