"""Substitution and `evalf` on coefficients that must stay exact, although they stand for floats."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from mpmath.libmp import dps_to_prec
from sympy import Expr, Float, I

from ..native import Rounding, Substitution, Transform
from ..ring import Ring, leaves_mapped, rounded, roundoff, unrounded

_GUARD_DIGITS = 5


def precision_of(value: Any) -> int | None:
    """The precision that a stored roundoff stands for."""
    return value._prec if isinstance(value, Float) else None


def has_irrationals(exprs: Iterable[Expr]) -> bool:
    return any(generator.is_number and generator is not I for generator in Ring(exprs).gens)


def mapped_exactly(
    values: list[Expr], precision: int | None, transform: Transform, basis_data: Iterable[Expr]
) -> tuple[list[Expr], int | None]:
    """The transformed values and their precision. Floats go into the precision, and not into the values."""
    if isinstance(transform, Substitution) and precision and transform.old == roundoff(precision):
        return values, None  # nsimplify is replacing every float that it finds
    if (isinstance(transform, Substitution) and transform.old.is_Float) or getattr(transform, "chop", False):
        return [transform(e) for e in (rounded(values, precision) if precision else values)], None
    exact, own = unrounded(values) if any(e.has(Float) for e in values) else (values, precision)
    if isinstance(transform, Rounding):
        # An irrational that the basis still holds must stay in the coefficients, to cancel against it.
        keep, evalf, digits = has_irrationals(basis_data), transform.evalf, transform.digits
        changed = leaves_mapped(exact, lambda e: e if keep else evalf(e, digits + _GUARD_DIGITS * e.is_number))[0]
        return changed, dps_to_prec(digits)
    if isinstance(transform, Substitution) and _is_leaf(transform.old) and transform.new.has(Float):
        changed, brought = leaves_mapped(exact, transform)
        own = min(filter(None, (own, brought)), default=None)
    else:
        changed = [transform(e) if e else e for e in exact]
    return (values, precision) if changed == exact else (changed, own)


def _is_leaf(expr: Any) -> bool:
    return isinstance(expr, Expr) and not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.is_Number)
