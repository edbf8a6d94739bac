"""A degree such as ``n - 1``: how low it goes, and formulas that hold from some degree on."""

from __future__ import annotations

from collections.abc import Mapping

from sympy import Add, Eq, Expr, Piecewise, S, Symbol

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


def is_never_negative(base: Expr) -> bool:
    """Whether that follows from each symbol in it being a nonnegative integer."""
    terms = [term.as_coeff_Mul() for term in Add.make_args(base)]
    return bool(base.is_nonnegative) or all(number > 0 and isinstance(rest, Symbol) for number, rest in terms)


def negative_values(degree: Expr) -> range:
    """Those that ``n - 2`` takes as n starts from 0. A degree such as ``n - k`` is taken to have none."""
    base, shift = split_degree(degree)
    return range(shift if is_never_negative(base) and not degree.is_nonnegative else 0, 0)


def with_branches(general: Expr, base: Expr, special: Mapping[int, Expr]) -> Expr:
    """`general`, except that it is ``special[i]`` where `base` is i."""
    content = base.as_content_primitive()[0]
    return Piecewise(
        *[(value, Eq(base, i)) for i, value in sorted(special.items()) if i % content == 0], (general, True)
    )
