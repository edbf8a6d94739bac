"""Powers and SymPy's polynomials at a negative degree, where, unlike a member, they are not 0."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Abs, Expr, Function, S, chebyshevt, chebyshevu, laguerre, legendre

from ..families import FAMILIES

FUNCTIONS = {family.function: name for name, family in FAMILIES.items() if family.function} | {laguerre: "laguerre"}


class _Cut(Function):
    """Marks the degree of a power or of SymPy's polynomial that stands for a member, and so is 0 below 0."""


def degree_of(factor: Any) -> Any:
    """That of a power or one of SymPy's polynomials, unless it stands for a member; otherwise None."""
    degree = factor.exp if factor.is_Pow else factor.args[0] if factor.func in FUNCTIONS else None
    return None if degree is None or degree.has(_Cut) else degree


def as_member(factor: Any, degree: Expr) -> Expr:
    """What stands for the member of that degree in the family of `factor`."""
    return factor.base ** _Cut(degree) if factor.is_Pow else factor.func(_Cut(degree), *factor.args[1:])


def unmarked(expr: Any) -> Expr:
    return expr.replace(_Cut, lambda degree: degree)


def in_members(factor: Any) -> Expr:
    """`factor` at every degree at which it is a polynomial. SymPy's other functions are 0 below 0, or refuse."""
    degree = degree_of(factor)
    if factor.func is chebyshevt:
        return as_member(factor, Abs(degree))
    if factor.func is legendre:
        return as_member(factor, degree) + as_member(factor, -degree - 1)
    if factor.func is chebyshevu:
        return as_member(factor, degree) - as_member(factor, -degree - 2)
    return as_member(factor, degree)


def stays_polynomial(factor: Any) -> bool:
    return not (factor.is_Pow or factor.func is laguerre)


def without_divisors(factors: Sequence[Any], x: Expr) -> tuple[Expr, tuple[Expr, ...]]:
    """The product as a constant and factors, with ``x**n/x``, as `diff` writes it, made one power."""
    constant, kept = S.One, list(factors)
    for divisor in (f for f in factors if f.is_Pow and f.exp.is_Integer):
        for i, power in enumerate(kept):
            if power.is_Pow and power.exp.free_symbols and not (ratio := (divisor.base / power.base).cancel()).has(x):
                constant, kept[i] = constant * ratio**divisor.exp, power.base ** (power.exp + divisor.exp)
                kept.remove(divisor)
                break
    return constant, tuple(kept)
