"""A degree such as ``n - 1``: how low it goes, and formulas that hold from some degree on."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import Add, Dummy, Eq, Expr, Min, Piecewise, S, Symbol, floor
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from ...errors import InputError, InputTypeError
from ...inputs import as_index, brief


def as_degree(value: object, what: str) -> Expr:
    """A nonnegative integer, or an expression that may become one."""
    if not (isinstance(value, Expr) and value.free_symbols):
        return S(as_index(value, what))
    if value.is_Matrix or not value.is_commutative:
        raise InputTypeError(f"{what} must be an integer or a scalar expression, got {brief(value)}")
    if not may_be_a_degree(value):
        raise InputError(f"{what} must be a nonnegative integer, which {brief(value)} cannot be")
    return value


def may_be_a_degree(value: Expr) -> bool:
    """False for what is negative or a fraction if its symbols are positive integers, like ``-n`` or ``n + 1/2``."""
    number, base = value.as_coeff_Add()
    fraction = not number.is_Integer and base.as_content_primitive()[0].is_Integer
    return not (
        value.is_integer is False or value.is_negative or fraction or (number <= 0 and is_never_negative(-base))
    )


def split_degree(degree: Expr) -> tuple[Expr, int]:
    """``n + 2`` as ``(n, 2)``."""
    number, base = degree.expand().as_coeff_Add()
    return (base, int(number)) if number.is_Integer else (degree, 0)


def is_never_negative(value: Expr) -> bool:
    """Whether that follows from each symbol in it being a nonnegative integer."""
    counts = {s: Dummy(integer=True, nonnegative=True) for s in value.free_symbols if not s.is_nonnegative}
    return bool(value.is_extended_nonnegative or value.xreplace(counts).is_extended_nonnegative)


def runs_below_zero(degree: Expr, index: Expr, first: Expr, last: Expr) -> bool:
    """Whether `degree` may be negative because `index` is, on its way from `first` to `last`."""
    if not degree.has(index):
        return False
    if (last + 1).is_extended_negative and not is_never_negative(last - first + 1):  # SymPy then runs backwards
        return True
    starts_in_time = degree.diff(index).is_number and is_never_negative(degree.subs(index, first))
    return not (is_never_negative(first) or starts_in_time)


def negative_values(degree: Expr) -> range | None:
    """Those that ``n - 2`` takes as n starts from 0. None if no lowest is known, as for ``m - n``."""
    if is_never_negative(degree):
        return range(0)
    base, shift = split_degree(degree)
    return range(shift, 0) if is_never_negative(base) else None


def zero_below_zero(value: Expr, degree: Expr) -> Expr:
    """`value`, and 0 where `degree` is negative. A factor 0 would not do: `value` may have a pole there."""
    return value if is_never_negative(degree) else Piecewise((value, degree >= 0), (0, True))


def has_no_pole(formula: Expr, degree: Expr) -> bool:
    """Whether `formula` is plainly finite at every value of `degree`, so that a vanishing member takes it along."""
    return bool(formula.is_polynomial(*degree.free_symbols))


def with_branches(general: Expr, base: Expr, special: Mapping[int, Expr], start: int | None = None) -> Expr:
    """`general`, except that it is ``special[i]`` where `base` is i, and 0 where `base` is below `start`."""
    content = base.as_content_primitive()[0]
    branches: list[tuple[Expr, Boolean]] = [] if start is None else [(S.Zero, base < start)]
    branches += [(value, Eq(base, i)) for i, value in sorted(special.items()) if i % content == 0]
    return Piecewise(*branches, (general, True))


def within(term: Expr, index: Symbol, first: Expr, last: Expr) -> Expr:
    """`term` without the branches that an `index` from `first` to `last` never reaches."""
    bounds: Any = last.args if isinstance(last, Min | floor) else (last,)
    tops = {*bounds, Add(*bounds) / len(bounds)}  # the mean shows that m + n - 2*Min(m, n) is not negative

    def holds(margin: Expr) -> bool:
        slope = margin.diff(index)
        ends = () if not slope.is_Rational else tops if slope < 0 else (first,)
        return any(is_never_negative(margin.subs(index, end).expand()) for end in ends)

    known: dict[Boolean, bool] = {}
    case: Any
    for case in term.atoms(Relational):
        gap = case.lhs - case.rhs
        if not gap.has(index):
            continue
        if isinstance(case, Eq):
            known |= {case: False} if holds(gap - 1) or holds(-gap - 1) else {}
        elif case.rel_op != "!=":
            margin, strict = case.gts - case.lts, int(case.rel_op in "<>")
            if holds(margin - strict) or holds(strict - margin - 1):
                known[case] = holds(margin - strict)
    return term.xreplace(known)
