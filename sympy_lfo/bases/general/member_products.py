"""The product of two members of one family, as a sum of its members (DLMF 18.18(v))."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Abs, Eq, Expr, Min, Piecewise, S, factorial, rf

from .degrees import zero_below_zero
from .factorials import formal, tidy
from .form import Form
from .sums import FiniteSum, summation_index

_M, _N, _J = map(formal, "mnj")


def has_products(form: Form) -> bool:
    return not form.family or any(series.step == 2 for series in form.series)


def member_product(form: Form, m: Expr, n: Expr, member: Callable[[Expr], Expr], around: Expr) -> Expr:
    """Member m times member n, for a family that `has_products`."""
    result = _product(form, m, n, member, around)
    for degree in dict.fromkeys((m, n)):
        result = zero_below_zero(result, degree)
    return result


def _product(form: Form, m: Expr, n: Expr, member: Callable[[Expr], Expr], around: Expr) -> Expr:
    def scale(first: Expr, second: Expr, degree: Expr) -> Expr:
        return form.lead(first) * form.lead(second) / form.lead(degree)

    if not form.family:
        return tidy(scale(_M, _N, _M + _N)).xreplace({_M: m, _N: n}) * member(m + n)
    series = max(form.series, key=lambda one: one.step)
    lam = series.upper
    if lam == 0:
        return _cosines(form, m, n, member)
    # The degrees are _M + _J and _N + _J, so that every length is plainly nonnegative.
    low = _M + _N
    term = factorial(_M + _J) * factorial(_N + _J) / (factorial(_M) * factorial(_N) * factorial(_J))
    if lam is None:
        term *= (-2 * series.unit) ** _J
    else:
        above = (-series.unit) ** _J * rf(lam, _J) * rf(2 * lam + low, _J)
        term *= above / (rf(lam + _M, _J) * rf(lam + _N, _J) * rf(lam + low + 1, _J))
    term = tidy(term * scale(_M + _J, _N + _J, low), form.nonzero)
    j = summation_index([around, m, n], "j", "l", "i", "r")
    total = FiniteSum(term.xreplace({_M: m - j, _N: n - j, _J: j}) * member(m + n - 2 * j), (j, 0, Min(m, n)))
    if lam is None or form.nonzero or lam.is_nonzero:
        return total
    return Piecewise((_cosines(form, m, n, member), Eq(lam, 0)), (total, True))


def _cosines(form: Form, m: Expr, n: Expr, member: Callable[[Expr], Expr]) -> Expr:
    """For members that are multiples of Chebyshev's T."""
    plain = Form("chebyshev_t", radius=form.radius)
    size = tidy(form.lead(_N) / plain.lead(_N))
    gap = Abs(m - n)
    parts = [size.xreplace({_N: m}) * size.xreplace({_N: n}) / size.xreplace({_N: k}) * member(k) for k in (m + n, gap)]
    return sum(parts, S.Zero) / 2
