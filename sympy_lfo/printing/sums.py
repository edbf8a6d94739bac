"""Sums of coefficients times basis members as text, and when to summarise instead."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Add, Basic, Expr, ImmutableMatrix, Integer, Number, NumberSymbol, Rational, S

from ..compat.shortcuts import product_in_order

Term = tuple[Any, Any]
"""A nonzero coefficient, scalar or matrix, and the member that it multiplies."""

MAX_SHOWN_ENTRIES = 2_000
_MAX_SHOWN_NODES = 30_000
_BITS_PER_NODE = 16
_MAX_SHOWN_BITS = 14_000  # Python refuses to print integers of more than 4,300 digits


def too_long(exprs: Iterable[Basic]) -> bool:
    """Whether the expressions together are more than anybody would read on a screen."""
    budget, stack = _MAX_SHOWN_NODES, list(exprs)
    while stack and budget > 0:
        top = stack.pop()
        bits = max(abs(top.p), top.q).bit_length() if isinstance(top, Rational) else 0
        if bits > _MAX_SHOWN_BITS:
            return True
        budget -= 1 + bits // _BITS_PER_NODE
        stack += top.args
    return bool(stack)


def _ordered_terms(total: Any) -> list[Any]:
    """The terms in SymPy's order, but 1 - a and not -a + 1, which SymPy 1.15 leaves to its printers."""
    terms = total.as_ordered_terms()
    number, rest = terms[0].as_coeff_Mul()
    constant = len(terms) == 2 and isinstance(terms[1], Number | NumberSymbol) and terms[1].is_positive
    return terms[::-1] if constant and number.is_negative and not rest.is_Mul and rest is not S.One else terms


def split_sign(coefficient: Any) -> tuple[bool, Any]:
    """Whether a minus sign goes in front, and what then remains. Factors stay as they are."""
    if not isinstance(coefficient, Expr) or coefficient.is_Matrix:
        return False, coefficient
    if coefficient.is_Add:
        negative = _ordered_terms(coefficient)[0].as_coeff_Mul()[0].is_negative
        return (True, -coefficient) if negative else (False, coefficient)
    number, rest = coefficient.as_coeff_mul(rational=False)
    if not number.is_negative:
        return False, coefficient
    return True, product_in_order(rest if number is S.NegativeOne else (-number, *rest))


def signed_terms(terms: Sequence[Term]) -> list[tuple[bool, Any, Any]]:
    """(negative, coefficient, member); a constant term that is a sum joins the outer sum."""
    result = []
    for coefficient, member in terms:
        joins = member is S.One and isinstance(coefficient, Add)
        result += [(*split_sign(part), member) for part in (_ordered_terms(coefficient) if joins else [coefficient])]
    return result or [(False, Integer(0), S.One)]


def constant_terms(value: Any) -> list[Term]:
    """A scalar or a matrix as a sum of terms."""
    return [(value, S.One)] if value.is_Matrix or value else []


def _factors(coefficient: Any, member: Any) -> list[Any]:
    return [part for part in (coefficient, member) if part is not S.One] or [S.One]


def text_sum(printer: Any, terms: Sequence[Term]) -> str:
    def show(part: Any) -> str:
        if isinstance(part, ImmutableMatrix):
            return f"Matrix({printer._print(part.tolist())})"
        return f"({printer._print(part)})" if part.is_Add else printer._print(part)

    text = "".join(
        (" - " if negative else " + ") + "*".join(map(show, _factors(coefficient, member)))
        for negative, coefficient, member in signed_terms(terms)
    )
    return ("-" if text[1] == "-" else "") + text[3:]
