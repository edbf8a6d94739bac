"""A recurrence that is a formula in its index: substitution into it, and its value at the start."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Eq, Expr, Indexed, Mul, Piecewise, S, Symbol, degree, denom, solve, together
from sympy.core.function import AppliedUndef

from ..errors import BasisError
from ..native import Substitution, Transform
from ..ring import canonical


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
    bottom, branches = transform(denom(together(formula))), []
    for k in solve(bottom, index) if bottom.has(index) and bottom.is_polynomial(index) else ():
        if k.is_Integer and k >= 0 and is_finite(before := formula.subs(index, k)):
            value = transform(canonical([before])[0])
            if is_finite(value) and value != result.subs(index, k):
                branches.append((value, Eq(index, k)))
    return Piecewise(*branches, (result, True))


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
    ends = [solve(factor, index)[0] for factor in Mul.make_args(above) if factor.is_Add and degree(factor, index) == 1]
    if any(end.is_Symbol or (end.is_Integer and end > 0) for end in ends):
        raise BasisError(
            f"gamma is {start} and not 0 at k = 0, so a 0/0 has probably cancelled there, which would make beta wrong "
            "at k = 0 too; give beta as Piecewise((its value at k = 0, Eq(k, 0)), (the formula, True))"
        )
