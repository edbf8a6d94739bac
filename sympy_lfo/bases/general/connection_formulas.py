"""The coefficients that take one family to another, for a symbolic degree."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from sympy import Eq, Expr, KroneckerDelta, Mod, Piecewise, S, factorial, floor

from .factorials import formal, tidy
from .form import Form
from .hypergeometric import HypergeometricSum, equal
from .sums import FiniteSum, summation_index

_K, _D, _I, _E = map(formal, "kdie")


@dataclass(frozen=True)
class Link:
    """Member ``k + step*d`` of the source has `coefficient` times member k of the target."""

    term: Expr
    step: int = 1
    last: int | None = None
    """The greatest d, if it does not depend on the degree."""
    inner: int = 0
    """If not 0, the coefficient is the sum of `term` over the powers m from k to n, in strides of this."""
    from_top: bool = False
    """Whether those strides start at n."""
    differences: bool = False
    """Whether `term` is summed once more, over the points 0 to m."""

    def coefficient(self, k: Expr, d: Expr, around: tuple[Expr, ...] = ()) -> Expr:
        if not self.inner:
            return self.term.xreplace({_K: k, _D: d})
        j = summation_index([self.term.xreplace({_K: k, _I: d, _E: d}), *around], "j", "i", "l", "r")
        if self.inner == self.step:
            # The plainest index is the power itself.
            first, last = (k, k + d) if self.step == 1 else (S.Zero, d)
            i, e = j - first, last - j
        else:
            first, last = S.Zero, floor(d / 2)
            i, e = (d - 2 * j, j) if self.from_top else (j, d - 2 * j)
        term = self.term.xreplace({_K: k, _I: i, _E: e})
        if self.differences:
            point = summation_index([j, k, d, *around, *term.free_symbols - {_D}], "i", "l", "r")
            return FiniteSum(term.xreplace({_D: point}), (point, 0, j), (j, first, last))
        return FiniteSum(term, (j, first, last))

    def between(self, n: Expr, k: Expr) -> Expr:
        """The coefficient of member k in member n."""
        if self.last == 0:
            return self.coefficient(n, S.Zero) * KroneckerDelta(n, k)
        return by_parity(n - k, self.step, lambda d: self.coefficient(k, d))


def by_parity(gap: Expr, step: int, value: Callable[[Expr], Expr]) -> Expr:
    """`value` at ``gap/step`` if that is an integer, and otherwise zero. Symbols stand for integers."""
    d = gap.expand() / step
    number, rest = d.as_coeff_Add()
    if step == 1 or rest.as_content_primitive()[0].is_Integer:
        return value(d) if number.is_Integer else S.Zero
    return Piecewise((value(d), Eq(Mod(gap, 2), 0)), (0, True))


def link(source: Form, target: Form) -> Link | None:
    """The simplest formula that there is, or None."""

    def normalised(monic: Expr, n: Expr) -> Expr:
        return tidy(monic * source.lead(n) / target.lead(_K), source.nonzero + target.nonzero)

    if source.is_discrete and (source.slope, source.offset) != (S.One, S.Zero):
        return None
    if found := _product(source, target):
        term, step, gap = found
        last = int(-gap) if gap is not None and gap.is_Integer and gap <= 0 else None
        return Link(normalised(term, _K + step * _D), step, last)
    # Otherwise the way leads through the powers about some point.
    pairs = [(first, second) for first in source.series for second in target.series if first.meets(second)]
    if pairs:
        first, second = max(pairs, key=lambda pair: pair[0].step + pair[1].step)
        m = _K + second.step * _I
        term = normalised(first.forward(m, _E) * second.inverse(_K, _I), m + first.step * _E)
        steps = first.step, second.step
        return Link(term, min(steps), inner=max(steps), from_top=first.step == 2)
    if source.is_discrete:
        return None
    if not target.family:
        return Link(tidy(_taylor(source, _K, _D, target.middle) / target.lead(_K), source.nonzero))
    second = target.series[-1]
    m = _K + second.step * _I
    if second.falling:
        # Newton's series has the forward differences at 0 for coefficients.
        value = source.member(m + _E, _D) if source.family else source.lead(m + _E) * (_D - source.middle) ** (m + _E)
        weight = tidy((-1) ** (m - _D) * second.inverse(_K, _I) / (factorial(_D) * factorial(m - _D) * target.lead(_K)))
        return Link(weight * value, inner=1, differences=True)
    term = _taylor(source, m, _E, second.center) * second.inverse(_K, _I) / target.lead(_K)
    return Link(tidy(term, source.nonzero + target.nonzero), inner=second.step)


def _product(source: Form, target: Form) -> tuple[Expr, int, Expr | None] | None:
    """The monic coefficient in closed form, its step, and the g of a factor ``(g)_d``."""
    if not source.family and not target.family:
        if equal(source.middle, target.middle):
            return S.One, 1, S.Zero
        return HypergeometricSum(S.Zero, target.middle - source.middle).forward(_K, _D), 1, None
    if not (source.family and target.family):
        family, powers = (source, target) if source.family else (target, source)
        if (series := family.series_at(powers.middle)) is None or series.falling:
            return None
        return (series.forward if source.family else series.inverse)(_K, _D), series.step, None
    pairs = [(first, second) for first in source.series[::-1] for second in target.series]
    for first, second in pairs:
        if found := first.product(second, _K, _D):
            return found[0], first.step, found[1]
    return next(((term, 1, None) for a, b in pairs if (term := a.lowered(b, _K, _D)) is not None), None)


def _taylor(source: Form, m: Expr, rest: Expr, center: Expr) -> Expr:
    """The coefficient of ``(x - center)**m`` in member ``m + rest``."""
    if not source.family:
        return source.lead(m + rest) * HypergeometricSum(S.Zero, center - source.middle).forward(m, rest)
    derived = source.derived(m)
    return (
        source.lead(m + rest)
        / derived.lead(rest)
        * HypergeometricSum(S.Zero, S.One).count(m, rest)
        * derived.member(rest, center)
    )
