"""The rearrangements that an author makes before typesetting. None of them changes a value."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sympy import Add, Dummy, Expr, ImmutableMatrix, Mul, Order, Rational, S, Symbol, count_ops

from ..compat.shortcuts import product_in_order
from ..errors import LFOError
from ..ring import Ring, canonical

_MOST_EXPANDED_DEGREE = 50
_NOT_NUMBERS = {S.Infinity, S.NegativeInfinity, S.ComplexInfinity, S.NaN}
_MOST_TERMS_WITH_CONTENT = 12


class Factors(NamedTuple):
    """A number times integer powers of other expressions."""

    number: Any
    powers: dict[Expr, int]

    def over(self, other: Factors) -> Factors:
        powers = {base: self.powers.get(base, 0) - other.powers.get(base, 0) for base in self.powers | other.powers}
        return Factors(self.number / other.number, {base: e for base, e in powers.items() if e})


def _masked(expr: Any, masks: dict[Expr, Dummy]) -> Expr:
    """`expr` as a rational function, so that functions and floats come back just as they were typed."""
    if expr.is_Rational or type(expr) in (Symbol, Dummy):
        return expr
    if type(expr) in (Add, Mul):
        parts = [_masked(part, masks) for part in expr.args]
        return expr if all(new is old for new, old in zip(parts, expr.args)) else expr.func(*parts)
    if expr.is_Pow and expr.exp.is_Integer:
        base = _masked(expr.base, masks)
        return expr if base is expr.base else base**expr.exp
    return masks.setdefault(expr, Dummy(f"m{len(masks):04}"))


def _unmasked(expr: Expr, masks: dict[Expr, Dummy]) -> Expr:
    return expr.xreplace({mask: part for part, mask in masks.items()})


@lru_cache(maxsize=1024)
def degree(expr: Any, var: Symbol) -> Any:
    """The power of `var` that `expr` grows like, judged by its form; functions count as constants."""
    if type(expr) in (Add, Mul):
        degrees = [degree(part, var) for part in expr.args]
        return max(degrees) if expr.is_Add else sum(degrees)
    if expr.is_Pow and expr.exp.is_Rational:
        return degree(expr.base, var) * expr.exp
    return S.One if expr == var else S.Zero


def _is_modest(expr: Expr) -> bool:
    """Whether multiplying it out is quick."""
    return all(degree(expr, symbol) <= _MOST_EXPANDED_DEGREE for symbol in expr.free_symbols)


def is_regular(expr: Any) -> bool:
    """Whether its factors may be divided out."""
    if not isinstance(expr, Expr) or not expr.is_commutative:
        return False
    return not any(part in _NOT_NUMBERS or part.is_Order for part in Mul.make_args(expr))


def factored(expr: Expr) -> Expr:
    """`expr` in factors and over one denominator, unless that is much longer."""
    if expr.is_Atom or not is_regular(expr) or expr.has(Order, *_NOT_NUMBERS):
        return expr
    masks: dict[Expr, Dummy] = {}
    plain = _masked(expr, masks)
    if not _is_modest(plain):
        return expr
    try:
        result = _unmasked(canonical([plain])[0], masks)
    except (LFOError, ZeroDivisionError):
        return expr
    # Functions that are unrelated gain nothing from a common denominator.
    has_functions = any(not part.is_number and not part.is_Pow for part in masks)
    return result if count_ops(result) <= (1 if has_functions else 1.5) * count_ops(expr) + 2 else expr


def falling(expr: Add, var: Symbol) -> list[tuple[Expr, Expr]]:
    """(factored coefficient, the rest) for each power of `var`, highest first."""
    groups: dict[Expr, list[Expr]] = {}
    for term in expr.args:
        constant: list[Expr] = []
        varying: list[Expr] = []
        for factor in Mul.make_args(term):
            (varying if factor.has(var) else constant).append(factor)
        groups.setdefault(product_in_order(varying), []).append(product_in_order(constant))
    if any(rest.has(Add) for rest in groups) and (expanded := _multiplied_out(expr, var)):
        return expanded
    rests = sorted(groups, key=lambda rest: (-degree(rest, var), rest is S.One, rest.sort_key()))
    pairs = [(factored(Add(*groups[rest])) if len(groups[rest]) > 1 else groups[rest][0], rest) for rest in rests]
    return [(coefficient, rest) for coefficient, rest in pairs if coefficient is not S.Zero]


def _multiplied_out(expr: Expr, var: Symbol) -> list[tuple[Expr, Expr]] | None:
    masks: dict[Expr, Dummy] = {}
    plain = _masked(expr, masks)
    if any(part.has(var) or not is_regular(part) for part in masks) or not (
        plain.is_polynomial(var) and _is_modest(plain)
    ):
        return None
    try:
        ring = Ring([plain], var)
        coeffs = [_unmasked(ring.write(c), masks) for c in ring.read(plain).coefficients()]
    except (LFOError, ZeroDivisionError):
        return None
    return [(c, var**k) for k, c in reversed(list(enumerate(coeffs))) if c is not S.Zero]


def factors_of(entry: Any, var: Symbol | None) -> Factors:
    """The factors that an entry shows, and those of its denominator in `var`."""
    if entry.is_Add and var is not None and any(p.exp.is_negative and p.has(var) for p in _powers_in(entry)):
        entry = factored(entry)
    number, powers = S.One, dict[Expr, int]()
    stack: list[Any] = [(factor, 1) for factor in Mul.make_args(entry)]
    while stack:
        base, exponent = stack.pop()
        if base.is_Pow and base.exp.is_Integer:
            base, exponent = base.base, exponent * int(base.exp)
        if base.is_Float and base < 0:
            number, base = number * S.NegativeOne**exponent, -base
        if base.is_Rational:
            number *= base**exponent
            continue
        if exponent < 0 and var is not None and base.is_Add and not (split := _factored_once(base)).is_Add:
            stack += [(factor, exponent) for factor in Mul.make_args(split)]
            continue
        if type(base) is Add and len(base.args) <= _MOST_TERMS_WITH_CONTENT:
            content, base = _primitive(base)
            number *= content**exponent
        powers[base] = powers.get(base, 0) + exponent
    return Factors(number, {base: exponent for base, exponent in powers.items() if exponent})


def _powers_in(entry: Add) -> list[Any]:
    return [factor for term in entry.args for factor in Mul.make_args(term) if factor.is_Pow]


_primitive = lru_cache(maxsize=256)(Add.primitive)
_factored_once = lru_cache(maxsize=256)(factored)


def with_like_signs(entries: dict[Expr, Factors], var: Symbol | None) -> dict[Expr, Factors]:
    """`entries` with only one of s - 1 and 1 - s, so that a common denominator shows no pole twice."""
    bases = {base for entry in entries.values() for base in entry.powers}
    below = {base for entry in entries.values() for base, e in entry.powers.items() if e < 0 and base.is_Add}
    turned = {base if _leads_with_minus(base, var) else -base for base in below if -base in bases}

    def alike(entry: Factors) -> Factors:
        number, powers = entry.number, dict[Expr, int]()
        for base, exponent in entry.powers.items():
            if base in turned:
                number, base = number * S.NegativeOne**exponent, -base
            powers[base] = powers.get(base, 0) + exponent
        return Factors(number, {base: exponent for base, exponent in powers.items() if exponent})

    return {key: alike(entry) for key, entry in entries.items()} if turned else entries


def _leads_with_minus(base: Any, var: Symbol | None) -> bool:
    """True of exactly one of `base` and its negative."""
    top = max(degree(term, var) for term in base.args)
    return bool(Add(*[term for term in base.args if degree(term, var) == top]).could_extract_minus_sign())


def common_factors(entries: Sequence[Factors]) -> tuple[Factors, Factors]:
    """What all `entries` share, and that with their whole common denominator."""
    shared, cleared = {}, {}
    for base in dict.fromkeys(base for entry in entries for base in entry.powers):
        exponents = [entry.powers.get(base, 0) for entry in entries]
        low, high = min(exponents), max(exponents)
        if low:
            cleared[base] = low
        if low > 0 or high < 0:
            shared[base] = low if low > 0 else high
    top, bottoms = math.gcd(*(entry.number.p for entry in entries)), [entry.number.q for entry in entries]
    return Factors(Rational(top, math.gcd(*bottoms)), shared), Factors(Rational(top, math.lcm(*bottoms)), cleared)


def by_powers(matrix: ImmutableMatrix, first: Symbol | None, most: int) -> list[tuple[ImmutableMatrix, Expr]] | None:
    """A matrix of polynomials as at `most` so many matrices times powers of `first`, or of its only symbol."""
    symbols = matrix.free_symbols
    var: Any = first if first in symbols else next(iter(symbols)) if len(symbols) == 1 else None
    entries = matrix.flat()
    if var is None or not all(isinstance(e, Expr) and degree(e, var) < most for e in entries):
        return None
    table = [_multiplied_out(entry, var) if entry.has(var) else [(entry, S.One)] for entry in entries]
    if None in table:
        return None
    columns = [{rest: c for c, rest in terms or ()} for terms in table]
    powers = [var**k for k in reversed(range(most))]
    coeffs = [[column.get(power, S.Zero) for column in columns] for power in powers]
    return [(ImmutableMatrix(*matrix.shape, c), power) for c, power in zip(coeffs, powers) if any(c)]
