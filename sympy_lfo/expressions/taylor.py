"""Series and leading terms of a backed expression, from the derivatives of its source.

A closed form may be 0/0 at the point, or have a branch there, where its source is a polynomial.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, islice
from typing import Any, TypeAlias

from sympy import Add, Expr, Mul, Order, PoleError, S, Symbol, ceiling, count_ops, factorial

from ..compat.stand_ins import plain
from ..errors import NoClosedFormError
from .sequences import UNDEFINED, is_smooth, smoothed, vanishes, vanishes_at_some_index
from .writing import in_floats

Backing: TypeAlias = Any
"""A `backing.Backing`, whose module imports this one."""

MAX_VANISHING_ORDER = 12

_MAX_DIFFERENTIATED_OPS = 400  # beyond this, the derivative of a formula is shown as that of its source


def require_one_limit(backing: Backing, x: Symbol, point: Expr) -> None:
    """Refuse a point at which a closed form divides by zero for some sizes, and not for others."""
    if not backing.indices() or backing.is_index(x):
        return
    if vanishes_at_some_index(backing.source.as_numer_denom()[1]._subs(x, point)):
        raise NoClosedFormError(f"{backing.shown} is singular here for some sizes only; give the size a value first")


def series(backing: Backing, x: Symbol, n: Any, logx: Expr | None, cdir: int) -> Expr:
    """At x = 0, as `Expr._eval_nseries` gives it."""

    def by_taylor() -> Expr:
        order = max(int(ceiling(n)), 0)
        coeffs = islice(_coefficients(_smooth(backing, x, order, cdir), x), order)
        return Add(*[Mul(c, x**k) for k, c in enumerate(coeffs)], Order(x**n, x))

    return _expanded(backing, x, by_taylor, lambda e: e._eval_nseries(x, n, logx, cdir))


def leading_term(backing: Backing, x: Symbol, logx: Expr | None, cdir: int) -> Expr:
    def by_taylor() -> Expr:
        for order in (0, MAX_VANISHING_ORDER):
            for k, c in enumerate(islice(_coefficients(_smooth(backing, x, order, cdir), x), order or 1)):
                if c != 0:
                    return Mul(c, x**k) if k else c
        if vanishes(backing.source):
            return S.Zero
        raise NoClosedFormError(f"{backing.shown} vanishes to a high order here; give its index a value first")

    return _expanded(backing, x, by_taylor, lambda e: e.as_leading_term(x, logx=logx, cdir=cdir))


def _coefficients(backing: Backing, x: Symbol) -> Iterator[Expr]:
    """Those at x = 0. One that is zero is written so, or SymPy would take it for the leading one."""
    current = backing
    for k in count():
        if (value := current.source._subs(x, S.Zero)).has(*UNDEFINED):
            raise PoleError(f"{backing.shown} has no Taylor series at this point; give its index a value first")
        if not k:
            require_one_limit(backing, x, S.Zero)
        yield S.Zero if vanishes(value) else current.substituted({x: S.Zero}) / factorial(k)
        short = count_ops(current.shown) <= _MAX_DIFFERENTIATED_OPS
        slope = (current if short else replace(current, shown=current.source, precision=None)).derivative(x)
        current = replace(backing, shown=plain(slope), source=current.source.diff(x))


def _smooth(backing: Backing, x: Symbol, order: int, cdir: int) -> Backing:
    """What has the same series up to `order`, and can be differentiated at x = 0."""
    if is_smooth(backing.source, x):
        return backing
    source = smoothed(backing.source, x, order, cdir)
    return replace(backing, shown=source, source=source)


def _expanded(backing: Backing, x: Symbol, by_taylor: Callable[[], Expr], by_sympy: Callable[[Any], Expr]) -> Expr:
    """From the Taylor series if there is one, and otherwise by SymPy's rules for sums and products."""
    shown = backing.shown
    if not backing.indices():
        found = by_sympy(backing.source)
        return in_floats(found.removeO(), backing.precision) + (found.getO() or 0) if backing.precision else found
    if backing.is_index(x):
        return by_sympy(shown)
    try:
        return by_taylor()
    except PoleError:
        if not (shown.is_Add or shown.is_Mul or shown.is_Pow):
            raise
    try:
        return by_sympy(shown)
    except PoleError:
        return by_sympy(backing.source)
