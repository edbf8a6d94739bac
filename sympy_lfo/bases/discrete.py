"""The classical families of a discrete variable, as data (DLMF 18.19 to 18.22). Each member is 1 at x = 0."""

from __future__ import annotations

from typing import Any

from sympy import Expr, Range, S, binomial, exp, factorial, rf

from .family import Family, Measure
from .general.series import Series


def _falling(unit: Expr, lower: tuple[Expr, ...] = (), upper: Expr | None = None) -> list[Series]:
    return [Series(S.Zero, unit, lower, upper, falling=True)]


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


DISCRETE = {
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
