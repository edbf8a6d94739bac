"""Equations in the parameters as SymPy conditions, decided in the ring rather than by `Eq`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import Add, And, Derivative, Eq, Expr, Ne, Not, Or, Subs, true
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from ..ring import Frac, Ring, canonical

# `Eq` consults the assumptions on the symbols, which takes long and finds nothing for more terms than this.
_MAX_JUDGED_TERMS = 30


def unknowns(expr: Expr) -> set[Any]:
    """What can still be given a value. ``f(0)`` can, although it has no free symbol."""
    return expr.free_symbols | expr.atoms(AppliedUndef)


def vanishing(ring: Ring, value: Frac) -> Boolean:
    """The condition that `value` is zero, with an exact equation for each irreducible factor."""
    if value.is_zero():
        return true
    with ring.exactly():
        factors = [ring.write(ring(ring.reduce(p)), expanded=True) for p, _ in ring.factor(value.cancel().num)[1]]
    return Or(*[_equation(factor) for factor in factors if unknowns(factor)])


def _equation(factor: Expr) -> Boolean:
    """A single unknown term stands alone on the left, as does the first of two."""
    number, unknown = factor.as_independent(*unknowns(factor), as_Add=True)
    terms = unknown.as_ordered_terms()
    if len(terms) == 1 or (len(terms) == 2 and number == 0):
        scale, left = terms[0].as_independent(*unknowns(factor), as_Add=False)
        return Eq(left, canonical([-(number + Add(*terms[1:])) / scale], expanded=True)[0])
    return Eq(factor, 0, evaluate=len(terms) <= _MAX_JUDGED_TERMS)


def substituted(condition: Boolean, transform: Callable[[Any], Any]) -> Boolean:
    """`condition` after a `transform` that brings in no floats."""
    if isinstance(condition, And | Or | Not):
        return condition.func(*[substituted(part, transform) for part in condition.args])
    if not isinstance(condition, Eq | Ne):
        return transform(condition)
    before = condition.lhs - condition.rhs
    if (after := transform(before)) == before:
        return condition
    # SymPy leaves the derivative of a substituted function unevaluated.
    after = after.replace(lambda e: isinstance(e, Derivative | Subs), lambda e: e.doit())
    ring = Ring([after])
    holds = vanishing(ring, ring.read(after))
    return holds if isinstance(condition, Eq) else negated(holds)


def negated(condition: Boolean) -> Boolean:
    """The opposite, with the negations on the equations."""
    if isinstance(condition, And | Or):
        return (Or if isinstance(condition, And) else And)(*map(negated, condition.args))
    return Ne(*condition.args, evaluate=False) if isinstance(condition, Eq) else Not(condition)
