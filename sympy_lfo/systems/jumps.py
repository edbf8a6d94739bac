"""Derivatives of a forcing term in a real time, with an impulse wherever the term jumps."""

from __future__ import annotations

from typing import Any

from sympy import Add, DiracDelta, Dummy, Expr, Ge, Gt, Heaviside, Le, Lt, Piecewise, S, Symbol, limit

from ..errors import InputError, NoClosedFormError
from ..expressions.sequences import UNDEFINED
from ..inputs import brief
from .forcing import JUMPS, looks_past


def derivative(expr: Expr, t: Symbol, order: int, from_zero: bool) -> Expr:
    """The derivative with an impulse at each jump, which SymPy's leaves out for a `Piecewise`.

    If the time runs `from_zero`, jumps up to 0 give none.
    """
    for _ in range(order):
        cased = Add(*[term for term in Add.make_args(expr) if _bounds(term, t)])
        smooth, cased = expr - cased, _in_cases(cased, t)
        places = {_place(bound, t) for bound in _bounds(cased, t)}
        impulses = [
            _jump(cased, t, place) * DiracDelta(t - place)
            for place in places
            if not (from_zero and place.is_nonpositive)
        ]
        expr = Add(_real_derivative(smooth + cased, t, 1), *impulses)
    return expr


def initial_value(expr: Expr, t: Symbol, order: int) -> Expr:
    """A derivative just after 0, which is before a symbolic delay."""
    expr = _in_cases(expr, t)
    later = [bound for bound in _bounds(expr, t) if _slope(bound, t) != 0 and looks_past(-_place(bound, t))]
    expr = expr.xreplace({bound: S(bool(_slope(bound, t).is_negative)) for bound in later})
    slope = _real_derivative(_beside(expr, t, S.Zero, 1), t, order)
    if (value := _limit(slope, t, S.Zero, 1)).has(*UNDEFINED):
        raise InputError(f"the initial values depend on {brief(slope)}, from the forcing, which has no value at 0")
    return value


def _in_cases(expr: Expr, t: Symbol) -> Expr:
    """With a `Piecewise` for each step at one time."""
    steps = {step: Gt(step.args[0], 0, evaluate=False) for step in expr.atoms(Heaviside)}
    return expr.xreplace({step: Piecewise((1, on), (0, True)) for step, on in steps.items() if _slope(on, t) != 0})


def _real_derivative(expr: Expr, t: Symbol, order: int) -> Expr:
    real = Dummy(real=True)
    return expr.subs(t, real).diff(real, order).subs(real, t) if expr.has(*JUMPS) else expr.diff(t, order)


def _bounds(expr: Expr, t: Symbol) -> set[Any]:
    return {bound for bound in expr.atoms(Lt, Le, Gt, Ge) if bound.has(t)}


def _slope(bound: Any, t: Symbol) -> Expr:
    """Zero unless the inequality sets in or ends at one time."""
    slope = (bound.gts - bound.lts).diff(t)
    return slope if not slope.has(t) and (slope.is_positive or slope.is_negative) else S.Zero


def _place(bound: Any, t: Symbol) -> Expr:
    if (slope := _slope(bound, t)) == 0:
        raise NoClosedFormError(
            f"the solution needs a derivative of the forcing, which may jump where {brief(bound)} begins or ends. "
            f"Write its conditions as ranges of {t}"
        )
    return (bound.lts - bound.gts).subs(t, 0) / slope


def _beside(expr: Expr, t: Symbol, place: Expr, side: int) -> Expr:
    """With the inequalities that change at `place` decided as on one side of it."""
    here = [bound for bound in _bounds(expr, t) if _slope(bound, t) != 0 and (_place(bound, t) - place).is_zero]
    decided = {bound: S(bool((side * _slope(bound, t)).is_positive)) for bound in here}
    others = {bound: bound.subs(t, place) for bound in _bounds(expr, t) if _slope(bound, t) != 0}
    return expr.xreplace(others | decided)


def _limit(expr: Expr, t: Symbol, place: Expr, side: int) -> Expr:
    value = expr.subs(t, place)
    if value.has(*UNDEFINED) or (expr.has(*JUMPS) and not expr.has(Piecewise)) or _bounds(expr, t):
        return limit(expr, t, place, "+" if side > 0 else "-")
    return value


def _jump(expr: Expr, t: Symbol, place: Expr) -> Expr:
    after, before = (_limit(_beside(expr, t, place, side), t, place, side) for side in (1, -1))
    if (after - before).has(*UNDEFINED):
        raise NoClosedFormError(f"the solution needs a derivative of {brief(expr)}, which has no limit at {place}")
    return after - before
