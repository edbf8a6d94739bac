"""Expressions that stand for floats, kept exact so that they are rounded only when they are shown."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Float

from .floats import decimal_value, least_precision
from .ring import Ring


def unrounded(exprs: Sequence[Expr], expanded: bool = False) -> tuple[list[Expr], int | None]:
    """The canonical forms with each float as its decimal, and the least precision."""
    ring = Ring(exprs)
    return [ring.write_to(None, ring.read(e), expanded) for e in exprs], ring.precision


def rounded(exprs: Sequence[Expr], precision: int | None) -> list[Expr]:
    """The canonical forms with their numbers rounded."""
    ring = Ring(exprs)
    return [ring.write_to(precision, ring.read(e)) for e in exprs]


def reads_back(shown: Sequence[Expr], exact: Sequence[Expr], precision: int) -> bool:
    """Whether the floats in `shown` tell both the `exact` values and the `precision`."""
    if least_precision(shown) != precision:
        return False
    pairs = [(s, e) for s, e in zip(shown, exact) if s != e]
    if any(isinstance(s, Float) and decimal_value(s) != e for s, e in pairs):
        return False
    pairs = [(s, e) for s, e in pairs if not s.is_Float]
    ring = Ring([part for pair in pairs for part in pair])
    return not any(ring.read(s) - ring.read(e) for s, e in pairs)


def faithful(exprs: Sequence[Expr], precision: int | None) -> list[Expr]:
    """Exact `exprs`, each written in floats if that loses nothing."""
    if not precision:
        return list(exprs)
    return [s if reads_back([s], [e], precision) else e for s, e in zip(rounded(exprs, precision), exprs)]
