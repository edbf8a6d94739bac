"""Where a part of a formula needs brackets."""

from __future__ import annotations

from sympy import Derivative, Expr, Limit, Mod, Mul
from sympy.concrete.expr_with_limits import ExprWithLimits


def reaches_right(factor: Expr) -> bool:
    """Whether a factor has an operator, such as d/dt, that would seem to cover what follows it."""
    parts = Mul.make_args(factor) if not factor.is_Matrix else ()
    return any(isinstance(part, Derivative | ExprWithLimits | Limit | Mod) for part in parts)
