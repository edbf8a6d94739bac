"""Sequences made of the terms of recurrences: their smoothness in a symbol, and a proof that one is zero."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from sympy import AccumBounds, Add, Dummy, Expr, Limit, Mul, PoleError, S, Symbol, cos, cosh, exp, floor, sin, sinh
from sympy.core.function import AppliedUndef

from ..errors import NoClosedFormError
from ..inputs import brief
from ..ring import Ring

UNDEFINED = (S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity)

_MAX_ORDER = 200
_MAX_SKIPPED = 20


class Term(Expr):
    """The part of a sequence that waits for an integer index."""

    is_commutative = True

    @property
    def index(self) -> Expr:
        raise NotImplementedError

    @property
    def order(self) -> int:
        """That of a recurrence which holds from the first term on."""
        raise NotImplementedError

    @property
    def parameters(self) -> list[Expr]:
        """What the term is a polynomial in."""
        raise NotImplementedError

    def with_parameters(self, change: Callable[[Expr], Expr]) -> Expr:
        raise NotImplementedError

    def exact(self) -> Expr:
        """The value, once the index is an integer."""
        raise NotImplementedError

    def closed(self) -> Expr:
        """A formula in the index that holds for all values of the symbols, or failing that the term itself."""
        raise NotImplementedError


def is_smooth(sequence: Any, x: Symbol) -> bool:
    """Whether substituting 0 for x in the derivatives surely gives the Taylor series."""
    if sequence == x or not sequence.has(x):
        return True
    if isinstance(sequence, Term):
        return all(is_smooth(c, x) for c in sequence.parameters)
    if sequence.is_Pow and not (sequence.exp.is_Integer and sequence.exp > 0):
        base = sequence.base.subs(x, 0)
        if not (base.is_positive or (sequence.exp.is_Integer and base != 0)):
            return False
    elif not (sequence.is_Pow or isinstance(sequence, Add | Mul | exp | sin | cos | sinh | cosh | AppliedUndef)):
        return False
    return all(is_smooth(arg, x) for arg in sequence.args)


def smoothed(sequence: Any, x: Symbol, order: int, cdir: Any) -> Expr:
    """`sequence` with the parameters of its terms cut to polynomials, or for `order` 0 to their limits."""

    def cut(c: Any) -> Expr:
        if not c.has(x):
            return c
        side = "-" if cdir == -1 else "+"
        found = c.series(x, 0, order, side).removeO().expand() if order else c.limit(x, 0, side)
        if found.has(*UNDEFINED, Limit, AccumBounds) or not found.is_polynomial(x):
            raise PoleError(f"{brief(c)} has no Taylor series at this point; give the index a value first")
        return found

    terms = sequence.atoms(Term)
    if not is_smooth(sequence.xreplace({term: Dummy() for term in terms}), x):
        raise PoleError(f"{brief(sequence)} has no Taylor series at this point; give the index a value first")
    return sequence.xreplace({term: term.with_parameters(cut) for term in terms})


def vanishes(sequence: Any) -> bool:
    """Whether every term is zero. One that obeys a recurrence of order r is zero if its first r terms are."""
    above = sequence.as_numer_denom()[0]
    indices = set().union(*(term.index.free_symbols for term in above.atoms(Term)))
    if not indices:
        return _is_zero(above)
    order = _order(above, *indices) if len(indices) == 1 else math.inf
    zeros = 0
    for k in range(_MAX_SKIPPED + (int(order) if order <= _MAX_ORDER else 0)):
        value = above.subs({n: k + i for i, n in enumerate(sorted(indices, key=str))})
        if value.has(*UNDEFINED) or not all(t.index.is_Integer and t.index >= 0 for t in value.atoms(Term)):
            zeros = 0
        elif not _is_zero(value):
            return False
        elif (zeros := zeros + 1) >= order:
            return True
    raise NoClosedFormError(f"cannot tell whether {brief(sequence)} is always zero; give its index a value first")


def vanishes_at_some_index(sequence: Any) -> bool:
    """Whether one of the first terms is zero, though not all are. Zeros that return in a short period are found so."""
    indices = set().union(*(term.index.free_symbols for term in sequence.atoms(Term)))
    values = [sequence.subs(dict.fromkeys(indices, k)) for k in range(1, _MAX_SKIPPED if indices else 0)]
    known = [
        v for v in values if not v.has(*UNDEFINED) and all(t.index.is_Integer and t.index >= 0 for t in v.atoms(Term))
    ]
    return len(set(map(_is_zero, known))) == 2


def _is_zero(expr: Expr) -> bool:
    value = expr.xreplace({term: term.exact() for term in expr.atoms(Term)})
    return Ring([value]).read(value).is_zero()


def _order(expr: Any, n: Any) -> float:
    """A bound on the order of a recurrence with constant coefficients."""
    if not expr.has(n):
        return 1
    if expr == n:
        return 2
    if expr.is_Add or expr.is_Mul:
        return (sum if expr.is_Add else math.prod)([_order(arg, n) for arg in expr.args])
    if expr.is_Pow and expr.exp.is_Integer and expr.exp > 0:
        return _choices(_order(expr.base, n), int(expr.exp))
    if expr.is_Pow and not expr.base.has(n) and not expr.exp.diff(n).has(n):
        return 1
    if isinstance(expr, Term) and not any(arg.has(n) for arg in expr.args if arg != expr.index):
        step = (expr.index.args[0] if isinstance(expr.index, floor) else expr.index).diff(n)
        return expr.order * int(step.q) if step.is_Rational and step > 0 else math.inf
    return math.inf


def _choices(order: float, power: int) -> float:
    return order if order == math.inf else math.comb(int(order) + power - 1, power)
