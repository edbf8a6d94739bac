"""The indices at which a user's recurrence, a formula in k, is 0/0 for some values of its parameters.

``(a + b)/(2*k + a + b)`` is 1 at k = 0. If ``a + b = 0`` went in first, SymPy would make it 0 at every k.
Such an index gets its own branch of a `Piecewise`, so that the order of substitution does not matter.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from sympy import (
    Abs,
    And,
    Dummy,
    Eq,
    Expr,
    Function,
    Indexed,
    Mod,
    Mul,
    Piecewise,
    Pow,
    Symbol,
    Tuple,
    cancel,
    default_sort_key,
    degree,
    denom,
    exp,
    expand_log,
    factor,
    log,
    numer,
    piecewise_fold,
    resultant,
    solve,
    together,
)
from sympy.core.function import AppliedUndef

from ..errors import BasisError
from ..expressions.sequences import UNDEFINED
from ..inputs import brief
from ..native import Substitution, Transform
from ..ring import canonical, with_decimals

_LOW = range(4)
_SEARCHED = range(48)
"""The indices that are tried where no formula gives the zeros of a factor."""
_LONGEST_PERIOD = 24
_PERIODS = range(12, 12 * _LONGEST_PERIOD + 1, 12)
"""Multiples of every period up to the longest; the first serves (-1)**k, I**k and Mod(k, 3)."""


def is_defined(value: Expr) -> bool:
    """Whether `value` holds no NaN and no infinity."""
    return not value.has(*UNDEFINED)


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
        if is_defined(before := formula.subs(index, k)):
            value = transform(canonical([before])[0])
            if is_defined(value) and value != result.subs(index, k):
                if step := next((step for step in _PERIODS if _recurs(poles, index, k, step)), None):
                    raise BasisError(
                        f"putting {brief(transform.new)} for {transform.old} makes the recurrence 0/0 at k = {k}, "
                        f"{k + step} and so on; give it as a Piecewise with a branch for those indices"
                    )
                branches.append((value, Eq(index, k)))
    return Piecewise(*branches, (result, True))


def _recurs(poles: Sequence[Expr], index: Symbol, k: int, step: int) -> bool:
    """Whether a denominator that vanishes at k does so again after `step`, and past the indices that are searched."""
    return any(all(pole.subs(index, k + i * step) == 0 for i in (1, 5)) for pole in poles)


def with_cancelled_indices(formula: Expr, index: Symbol, first: int) -> Expr:
    """`formula` with a branch for each index from `first` at which it is 0/0 for some values of its parameters.

    If that recurs with a period, as it may with ``(-1)**k``, the branch is for the whole residue class.
    """
    found: set[int] = set()
    pieces = branches_of(piecewise_fold(formula))
    with_residues = []
    for piece, condition in pieces:
        classes = _by_residue(Tuple(piece, denom(together(piece))), index) if _poles(piece, index) else []
        for residue, (part, below) in enumerate(classes):
            if len(classes) > 1 and _cancels(part * below, below):  # at every index of this residue class
                part = canonical([part])[0]
                with_residues.append((part, And(condition, Eq(Mod(index, len(classes)), residue))))
            found |= {k for k in _cancelling_indices(part, index) if k % len(classes) == residue}
        with_residues.append((piece, condition))
    values = {k: formula.subs(index, k) for k in sorted(found) if k >= first}
    branches = [(canonical([value])[0], Eq(index, k)) for k, value in values.items() if is_defined(value)]
    return Piecewise(*branches, *(with_residues if len(with_residues) > len(pieces) else branches_of(formula)))


def _cancelling_indices(formula: Expr, index: Symbol) -> Iterator[int]:
    """Those at which the numerator vanishes wherever a denominator does, as a function of the parameters."""
    above = numer(together(formula))
    pole: Any
    for pole in _poles(formula, index):
        symbols = sorted(pole.free_symbols - {index}, key=default_sort_key)
        linear = next((s for s in symbols if pole.diff(s) != 0 and not pole.diff(s).has(s)), None)
        polynomial = next((s for s in symbols if pole.is_polynomial(s) and above.is_polynomial(s)), None)
        # Eliminate one parameter between the numerator and the pole, and see at which indices the rest vanishes.
        if linear is not None:
            yield from _zeros(above.subs(linear, -pole.subs(linear, 0) / pole.diff(linear)), index, _all_found)
        elif polynomial is not None:
            yield from _zeros(resultant(above, pole, polynomial), index, _all_found)
        elif symbols:
            yield from _all_found({k for k in _tried(pole) if _cancels(above.subs(index, k), pole.subs(index, k))})


def _all_found(indices: set[int]) -> set[int]:
    """The result of a search through `_SEARCHED`. If it reaches the second half, it probably goes on past the end."""
    if max(indices, default=0) >= len(_SEARCHED) // 2:
        raise BasisError(
            f"for some values of its parameters the recurrence is 0/0 at k = {max(indices)}, and perhaps at later "
            "indices; substitute the parameters into the basis first, or give an integer index"
        )
    return indices


def _cancels(above: Expr, below: Expr) -> bool:
    """Whether a factor of `below` that is not a number cancels in ``above/below``."""
    if not is_defined(ratio := above / below):
        return False
    remaining = denom(canonical([ratio])[0])
    return not canonical([below / remaining])[0].is_number


def _by_residue(formula: Any, index: Symbol) -> list[Any]:
    """`formula` for each residue of the index modulo the period of its parts such as ``(-1)**k`` or ``Mod(k, 3)``.

    With no such part, that is `formula` alone.
    """
    periods = {part: period for part in formula.atoms(Pow, Function) if (period := _period(part, index))}
    residues = range(math.lcm(*periods.values()))
    return [formula.xreplace({part: part.subs(index, residue) for part in periods}) for residue in residues]


@lru_cache(maxsize=256)
def _period(part: Any, index: Symbol) -> int:
    """The least period of `part` in an integer index that SymPy can prove, or 0."""
    if part.free_symbols != {index} or part.is_rational_function(index) or part.has(AppliedUndef, Piecewise):
        return 0
    k, start = Dummy(integer=True), part.subs(index, 0)
    candidates = (p for p in range(1, _LONGEST_PERIOD + 1) if part.subs(index, p) == start)
    return next((p for p in candidates if (part.subs(index, k + p) - part.subs(index, k)).expand(trig=True) == 0), 0)


def branches_of(formula: Expr) -> tuple[Any, ...]:
    """Its pairs of a value and a condition, whether or not it is a `Piecewise`."""
    return formula.args if formula.is_Piecewise else ((formula, True),)


def may_have_pole_at(formula: Expr, index: Symbol, k: int) -> bool:
    """Whether a denominator is not known to be nonzero at that index."""
    return not all(pole.subs(index, k).is_nonzero for pole in _poles(formula, index))


def _poles(formula: Expr, index: Symbol) -> set[Expr]:
    """The denominators that hold the index, in any branch."""
    return {power.base for power in formula.atoms(Pow) if power.exp.is_negative and power.base.has(index)}


def _zeros(value: Expr, index: Symbol, check: Callable[[set[int]], set[int]] = set) -> set[int]:
    """The indices at which `value` vanishes whatever its parameters are.

    All are found in a polynomial and in a factor of two terms such as ``1 - b*q**k``. Any other factor is
    searched, and `check` is given what the search finds.
    """
    if not is_defined(value := with_decimals(value)):
        return set()
    found: set[int] = set()
    part: Any
    for part in Mul.make_args(factor(numer(together(value)))):
        part = part.base if part.is_Pow else part
        if part.has(index):
            candidates = _candidates(part, index)
            values = {k: part.subs(index, k) for k in (_tried(part) if candidates is None else candidates) if k >= 0}
            zeros = {k for k, there in values.items() if is_defined(there) and canonical([there]) == [0]}
            found |= check(zeros) if candidates is None else zeros
    return found


def _tried(part: Expr) -> range:
    """The indices to search. A sequence without a formula has no value that could make `part` vanish later."""
    return _LOW if part.has(AppliedUndef, Indexed) else _SEARCHED


def _candidates(part: Any, index: Symbol) -> set[int] | None:
    """Integers among which are the zeros of an irreducible `part`, or None if no formula gives them."""
    if part.is_polynomial(index):
        roots = solve(part, index) if degree(part, index) == 1 else []
        return {*_LOW, *(int(root) for root in roots if root.is_Integer)}
    if part.is_Add and len(part.args) == 2 and not any(f.has(index) for f in part.atoms(Function) - part.atoms(exp)):
        # Two terms cancel where the logarithm of their ratio vanishes, and that may be linear in the index.
        positive = {s: Dummy(positive=True) for s in part.free_symbols}
        logarithm = expand_log(log(Abs((part.args[0] / part.args[1]).xreplace(positive))), force=True)
        start, slope = logarithm.subs(positive[index], 0), logarithm.diff(positive[index])
        if slope != 0 and not slope.has(positive[index]):
            root = cancel(-start / slope)
            return {*_LOW, int(root.round())} if root.is_comparable and root.is_finite else set(_LOW)
    return None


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
