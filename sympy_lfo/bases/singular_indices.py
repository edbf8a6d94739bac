"""A recurrence that is a formula in its index: substitution into it, and its value at the start."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import (
    Abs,
    Dummy,
    Eq,
    Expr,
    Indexed,
    Mul,
    Piecewise,
    Pow,
    S,
    Symbol,
    cancel,
    default_sort_key,
    degree,
    denom,
    expand_log,
    factor,
    log,
    numer,
    piecewise_fold,
    solve,
    together,
)
from sympy.core.function import AppliedUndef

from ..errors import BasisError
from ..inputs import brief
from ..native import Substitution, Transform
from ..ring import canonical, with_decimals

_LOW = range(4)
_PERIOD = 12  # a multiple of those of (-1)**k, I**k and Mod(k, 3)


def is_finite(value: Expr) -> bool:
    return not value.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity)


def mapped_formula(formula: Expr, index: Symbol, transform: Transform) -> Expr:
    """`transform` of `formula`, with a branch for each index whose own value would come out differently."""
    if not isinstance(transform, Substitution) or not formula.has(index):
        return transform(formula)
    result = transform(_at_one_index(formula, index, transform))
    if result == formula:
        return result
    # (a + b)/(2*k + a + b) is 1 at k = 0, and so must stay when a + b becomes 0.
    poles, branches = [transform(pole) for pole in _poles(formula, index)], []
    zeros = {k for pole in poles for k in _zeros(pole, index)}
    for k in sorted(zeros):
        if is_finite(before := formula.subs(index, k)):
            value = transform(canonical([before])[0])
            if is_finite(value) and value != result.subs(index, k):
                if k + _PERIOD not in zeros and any(pole.subs(index, k + _PERIOD) == 0 for pole in poles):
                    raise BasisError(
                        f"putting {brief(transform.new)} for {transform.old} makes the recurrence 0/0 at k = {k}, "
                        f"{k + _PERIOD} and so on; give it as a Piecewise with a branch for those indices"
                    )
                branches.append((value, Eq(index, k)))
    return Piecewise(*branches, (result, True))


def with_cancelled_indices(formula: Expr, index: Symbol, first: int) -> Expr:
    """`formula` with a branch for each index from `first` at which it is 0/0 for some values of its parameters.

    SymPy would cancel that if the parameters went in before the index.
    """
    found: set[int] = set()
    for piece, _ in branches_of(piecewise_fold(formula)):
        above = numer(together(piece))
        pole: Any
        for pole in _poles(piece, index):
            # Where the pole is, as an equation for one parameter, the numerator depends on the index alone.
            symbols = sorted(pole.free_symbols - {index}, key=default_sort_key)
            linear = next((s for s in symbols if pole.diff(s) != 0 and not pole.diff(s).has(s)), None)
            if linear is not None:
                found |= _zeros(above.subs(linear, -pole.subs(linear, 0) / pole.diff(linear)), index)
            elif symbols:
                found |= {k for k in _LOW if _share_a_factor(above.subs(index, k), pole.subs(index, k))}
    values = {k: formula.subs(index, k) for k in sorted(found) if k >= first}
    branches = [(canonical([value])[0], Eq(index, k)) for k, value in values.items() if is_finite(value)]
    return Piecewise(*branches, *branches_of(formula))


def branches_of(formula: Expr) -> tuple[Any, ...]:
    return formula.args if formula.is_Piecewise else ((formula, True),)


def has_pole_at(formula: Expr, index: Symbol, k: int) -> bool:
    """Whether a denominator vanishes at that index for some values of the parameters."""
    return not all(pole.subs(index, k).is_nonzero for pole in _poles(formula, index))


def _share_a_factor(above: Expr, below: Expr) -> bool:
    return is_finite(ratio := above / below) and canonical([denom(canonical([ratio])[0]) / below])[0].is_number is False


def _poles(formula: Expr, index: Symbol) -> set[Expr]:
    """The denominators that hold the index, in any branch."""
    return {power.base for power in formula.atoms(Pow) if power.exp.is_negative and power.base.has(index)}


def _zeros(value: Expr, index: Symbol) -> set[int]:
    """The indices at which `value` vanishes whatever its parameters are.

    All are found in a polynomial and in a factor of two terms such as ``1 - b*q**k``; in others, the lowest.
    """
    if not is_finite(value := with_decimals(value)):
        return set()
    found: set[int] = set()
    part: Any
    for part in Mul.make_args(factor(numer(together(value)))):
        part = part.base if part.is_Pow else part
        if part.has(index):
            values = {k: part.subs(index, k) for k in _candidates(part, index) if k >= 0}
            found |= {k for k, there in values.items() if is_finite(there) and canonical([there]) == [0]}
    return found


def _candidates(part: Any, index: Symbol) -> set[int]:
    """Integers among which are the zeros of an irreducible `part`."""
    roots: list[Expr] = []
    if part.is_polynomial(index):
        roots = solve(part, index) if degree(part, index) == 1 else []
    elif part.is_Add and len(part.args) == 2:
        # Two terms cancel where the logarithm of their ratio, which is linear in the index, vanishes.
        positive = {s: Dummy(positive=True) for s in part.free_symbols}
        logarithm = expand_log(log(Abs((part.args[0] / part.args[1]).xreplace(positive))), force=True)
        start, slope = logarithm.subs(positive[index], 0), logarithm.diff(positive[index])
        if (root := cancel(-start / slope)).is_comparable and root.is_finite:
            roots = [root.round()]
    return {*_LOW, *(int(root) for root in roots if root.is_Integer)}


def _at_one_index(formula: Expr, index: Symbol, change: Substitution) -> Expr:
    """`formula` with a branch for the index at which f(k) or b[k] is the f(0) or b[0] that is being replaced."""
    old, branches = change.old, {}
    for part in formula.atoms(AppliedUndef, Indexed) if isinstance(old, AppliedUndef | Indexed) else ():
        for general, special in zip(part.args, old.args):
            for k in solve(general - special, index) if general.has(index) and not special.has(index) else ():
                if k.is_Integer and part.subs(index, k) == old:
                    branches[part] = Piecewise((change.new, Eq(index, k)), (part, True))
    return formula.xreplace(branches)


def require_no_cancelled_start(formulas: Sequence[Expr], index: Symbol) -> None:
    """Refuse a finite family with ``beta = A + C``, ``alpha = -A`` and ``gamma = -C`` whose C is not 0 at the start.

    C has a factor k in all such families, and it is lost if the parameters put a k into the
    denominator as well, as Hahn's do at alpha + beta = 0 or -1. SymPy cancels it as it is typed.
    """
    alpha, beta, gamma = formulas
    if beta.has(Piecewise) or not all(e.is_rational_function(index) for e in formulas):
        return
    total, below, above = canonical([alpha + beta + gamma, gamma, alpha])
    if total.has(index) or not below.has(index) or not (start := below.subs(index, 0)):
        return
    ends = [solve(part, index)[0] for part in Mul.make_args(above) if part.is_Add and degree(part, index) == 1]
    if any(end.is_Symbol or (end.is_Integer and end > 0) for end in ends):
        raise BasisError(
            f"gamma is {start} and not 0 at k = 0, so a 0/0 has probably cancelled there, which would make beta wrong "
            "at k = 0 too; give beta as Piecewise((its value at k = 0, Eq(k, 0)), (the formula, True))"
        )
