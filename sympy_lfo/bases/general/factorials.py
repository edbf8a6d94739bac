"""Products of rising factorials, factorials and powers, brought to the form in which one would print them.

Formulas are built in `formal` indices, which SymPy knows to be nonnegative integers, tidied, and only
then given the caller's. Each rule is an identity that brings no new zero into a denominator.
"""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import permutations
from typing import Any

from sympy import Add, Dummy, Expr, Mul, RisingFactorial, S, factor, factor_terms, factorial, factorint, rf

# A ratio of factorials that has at most this many factors is written out.
_MAX_WRITTEN_OUT = 4

_Rising = tuple[Expr, Expr, int]
"""The start, the length, and 1 above the line or -1 below."""
_Merged = tuple[list[_Rising], Expr] | None
"""What two of those become, and a plain factor."""

_NUMBERS = itertools.count(2)


def formal(name: str) -> Dummy:
    """A new index, numbered here so that importing leaves SymPy's own count alone."""
    return Dummy(name, dummy_index=next(_NUMBERS), integer=True, nonnegative=True)


def scaled(coefficient: Expr, value: Expr) -> Expr:
    """Their product, with the number in `coefficient` not multiplied into a sum."""
    return Mul(*Mul.make_args(factor_terms(coefficient)), value)


def tidy(product: Expr, nonzero: Collection[Expr] = ()) -> Expr:
    """`product` with its factors merged. Each of `nonzero` is known to be none of 0, -1, -2, ..."""
    risings: list[_Rising] = []
    rest = []
    for part in Mul.make_args(product):
        base, exponent = part.as_base_exp()
        if isinstance(base, RisingFactorial | factorial) and exponent.is_Integer:
            start, length = base.args if isinstance(base, RisingFactorial) else (S.One, base.args[0])
            risings += [(start, length, 1 if exponent > 0 else -1)] * abs(int(exponent))
        else:
            rest.append(part)
    while _merge(risings, rest, nonzero):
        pass
    return Mul(*_collected_powers(rest), *[rf(start, length) ** side for start, length, side in risings])


def _collected_powers(parts: Iterable[Expr]) -> list[Expr]:
    """One power of each prime or irreducible base, and the shortest sign."""
    powers: dict[Expr, Expr] = {}
    rest = []
    for part in parts:
        base, exponent = part.as_base_exp()
        if exponent.is_integer and not exponent.is_Integer and base != 0:
            for prime, count in _factors(base).items():
                powers[prime] = (powers.get(prime, S.Zero) + exponent * count).expand()
        else:
            rest.append(part)
    sign = _modulo_two(powers.pop(S.NegativeOne, S.Zero))
    for base, exponent in powers.items():
        if base.is_Add and len((flipped := _modulo_two(sign - exponent)).free_symbols) < len(sign.free_symbols):
            base, sign = -base, flipped
        rest.append(base**exponent)
    return [S.NegativeOne**sign, *rest]


def _factors(base: Expr) -> Counter[Expr]:
    number, others = factor(base).as_coeff_Mul(rational=True)
    found: Counter[Any] = Counter({S(prime): count for prime, count in factorint(number.p, limit=100).items()})
    found.subtract({S(prime): count for prime, count in factorint(number.q, limit=100).items()})
    for part in Mul.make_args(others) if others != 1 else ():
        inner, count = part.as_base_exp()
        found.update({inner: count} if count.is_Integer else {part: 1})
    return found


def _modulo_two(exponent: Expr) -> Expr:
    terms = [term.as_coeff_Mul() for term in Add.make_args(exponent)]
    odd = [(number, index) for number, index in terms if not (number.is_even and index.is_integer)]
    return Add(*[index if number.is_odd and index.is_integer else number * index for number, index in odd])


def _merge(risings: list[_Rising], rest: list[Expr], nonzero: Collection[Expr]) -> bool:
    """Apply one rule in place, if one applies."""
    for one in risings:
        start, length, side = one
        if start != 1 and start.is_integer and start.is_positive:
            risings.remove(one)
            risings += [(S.One, start + length - 1, side), (S.One, start - 1, -side)]
            return True
    # Cancellations come first: a join could hide one.
    for rule in (_same_end, _shifted, _same_start, _joined, _halved):
        for first, second in permutations(risings, 2):
            if (found := rule(first, second, nonzero)) is not None:
                risings.remove(first)
                risings.remove(second)
                risings += found[0]
                rest += Mul.make_args(factor_terms(found[1], clear=True))
                return True
    return False


def _same_end(first: _Rising, second: _Rising, nonzero: Collection[Expr]) -> _Merged:
    (a, m, side), (b, n, other) = first, second
    if side != other and (a, m) == (b, n):
        return [], S.One
    inside = side != other and a + m == b + n and (m - n).is_nonnegative and b != 1
    return ([(a, m - n, side)], S.One) if inside else None


def _same_start(first: _Rising, second: _Rising, nonzero: Collection[Expr]) -> _Merged:
    (a, m, side), (b, n, other) = first, second
    return ([(a + n, m - n, side)], S.One) if side != other and a == b != 1 and (m - n).is_nonnegative else None


def _joined(first: _Rising, second: _Rising, nonzero: Collection[Expr]) -> _Merged:
    (a, m, side), (b, n, other) = first, second
    return ([(a, m + n, side)], S.One) if side == other and a + m == b != 1 else None


def _halved(first: _Rising, second: _Rising, nonzero: Collection[Expr]) -> _Merged:
    """``(2n)! = 4**n (1/2)_n n!``, where the second will then cancel."""
    (a, m, side), (b, n, other) = first, second
    if side != other and a == 1 and m == 2 * n and b in (S.Half, 3 * S.Half):
        return [(S.Half, n, side), (S.One, n, side), second], 2 ** (m * side)
    return None


def _shifted(first: _Rising, second: _Rising, nonzero: Collection[Expr]) -> _Merged:
    (a, m, side), (b, n, other) = first, second
    if not (a.is_positive or a in nonzero):
        return None
    if side == other:
        joins = a + m + 1 == b and a != 1
        return ([(a + 1, m + n, side)], (a / (a + m)) ** side) if joins else None
    shift, longer = b - a, n - m
    if shift.is_Integer and longer.is_Integer and 0 <= shift <= _MAX_WRITTEN_OUT >= abs(shift + longer):
        return [], (rf(a, shift) / rf(a + m, shift + longer)) ** side
    return None
