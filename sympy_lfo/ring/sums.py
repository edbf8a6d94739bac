"""Expanded polynomials as SymPy sums.

`Add` and `Mul` look for terms to combine and query assumptions on each, which costs a hundred times
more than computing the term. Terms in plain symbols cannot combine, so they are put together
directly, in SymPy's own order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache, cmp_to_key
from typing import Any

from sympy import Add, Basic, Expr, Integer, Mul, S, Symbol

from .backend import Backend, Monomial
from .field import Numerator

_SYMPY_ORDER = cmp_to_key(Basic.compare)


class SumWriter:
    def __init__(self, backend: Backend, gens: Sequence[Expr]) -> None:
        self.backend, self.gens = backend, gens
        self._power = cache(lambda index, exponent: gens[index] ** exponent)
        self._monomials: dict[Monomial, tuple[Expr, tuple[Any, ...] | None]] = {}

    def expanded(self, p: Numerator) -> Expr:
        return self.write(p, Integer)

    def write(self, p: Numerator, number: Callable[[int], Expr]) -> Expr:
        """The sum of ``number(coefficient) * monomial``; `number` never gives zero."""
        if type(p) is int:
            return number(p)
        terms = [(c, *self._monomial(m)) for m, c in self.backend.terms(p)]
        if any(factors is None for _, _, factors in terms):
            return Add(*[number(c) * monomial for c, monomial, _ in terms])
        constant, others = [], []
        # This is nearly SymPy's order, so that its slow comparison has little left to do.
        for c, monomial, factors in sorted(terms, key=lambda term: (len(term[2] or ()), term[0])):
            value = number(c)
            if not factors:
                constant.append(value)
            else:
                others.append(monomial if value is S.One else Mul._from_args((value, *factors), True))
        others.sort(key=_SYMPY_ORDER)
        return Add._from_args((*constant, *others), True)

    def _monomial(self, monomial: Monomial) -> tuple[Expr, tuple[Any, ...] | None]:
        """The product, and its factors if they are powers of plain symbols."""
        if monomial not in self._monomials:
            used = [(i, e) for i, e in enumerate(monomial) if e]
            powers = [self._power(i, e) for i, e in sorted(used, key=lambda pair: pair[1] > 1)]
            if all(isinstance(self.gens[i], Symbol) for i, _ in used):
                powers.sort(key=_SYMPY_ORDER)
                self._monomials[monomial] = Mul._from_args(powers, True), tuple(powers)
            else:
                self._monomials[monomial] = Mul(*powers), None
        return self._monomials[monomial]


def sum_of_powers(coeffs: Sequence[Expr], var: Expr) -> Expr:
    """What ``sum(c * var**k)`` evaluates to, for coefficients free of `var`."""
    terms = list(_spread(coeffs[0])) if coeffs and coeffs[0] else []
    for k, c in enumerate(coeffs):
        if k and c:
            number, rest = c.as_coeff_Mul()
            factors = [var**k] if rest is S.One else sorted([var**k, *Mul.make_args(rest)], key=_SYMPY_ORDER)
            terms.append(Mul._from_args(factors if number is S.One else [number, *factors], True))
    numbers, others = [t for t in terms if t.is_Number], [t for t in terms if not t.is_Number]
    return Add._from_args((*numbers, *sorted(others, key=_SYMPY_ORDER)), True)


def _spread(coefficient: Expr) -> Iterator[Expr]:
    """The terms of a coefficient, with the number in front of a lone sum multiplied in."""
    number, rest = coefficient.as_coeff_Mul()
    for term in Add.make_args(rest):
        own, product = term.as_coeff_Mul()
        value = own * number
        if product is S.One or value is S.One:
            yield value if product is S.One else product
        else:
            yield Mul._from_args((value, *Mul.make_args(product)), True)
