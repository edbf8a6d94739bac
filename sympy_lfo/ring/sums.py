"""Expanded polynomials as SymPy sums.

Terms in plain symbols cannot combine, so they are put together directly, in SymPy's own order.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from sympy import Add, Expr, Mul, S, Symbol

from ..compat.settings import lazy_property
from ..compat.shortcuts import (
    SYMPY_ORDER,
    Term,
    integer,
    product_in_order,
    sum_in_order,
    sum_of_multiples,
    term_key,
)
from .backend import Backend
from .elements import Monomial, Numerator, Polynomial


class SumWriter:
    def __init__(self, backend: Backend, gens: Sequence[Expr]) -> None:
        self.backend, self.gens = backend, gens
        self._power = cache(lambda index, exponent: gens[index] ** exponent)
        self._terms: dict[Monomial, Term] = {}
        self._last: dict[int, tuple[object, list[Term]]] = {}

    @lazy_property
    def _ranks(self) -> dict[int, int]:
        plain = sorted(
            (i for i, g in enumerate(self.gens) if type(g) is Symbol), key=lambda i: SYMPY_ORDER(self.gens[i])
        )
        return {index: rank for rank, index in enumerate(plain)}

    def expanded(self, p: Numerator) -> Expr:
        if isinstance(p, int) or len(p) <= 2:
            return self.write(p, integer)
        if all(i in self._ranks for i, degree in enumerate(p.degrees()) if degree):
            return sum_of_multiples(self._terms_of(p), self.backend.coefficients(p))
        return self.write(p, integer)

    def product(self, powers: Sequence[Expr]) -> Expr:
        """Of powers of different polynomials, which cannot combine if all generators are symbols."""
        plain = all(isinstance(g, Symbol) for g in self.gens)
        return product_in_order(sorted(powers, key=SYMPY_ORDER)) if plain else Mul(*powers)

    def write(self, p: Numerator, number: Callable[[int], Expr]) -> Expr:
        """The sum of ``number(coefficient) * monomial``; `number` never gives zero."""
        if isinstance(p, int):
            return number(p)
        terms = list(zip(self.backend.coefficients(p), self._terms_of(p)))
        if any(term.factors is None for _, term in terms):
            return Add(*[number(c) * term.product for c, term in terms])
        constant, others = [], []
        # This is nearly SymPy's order, so that its slow comparison has little left to do.
        for c, (product, factors, _) in sorted(terms, key=lambda pair: (len(pair[1].key), pair[0])):
            value = number(c)
            if not factors:
                constant.append(value)
            else:
                others.append(product if value is S.One else product_in_order((value, *factors)))
        others.sort(key=SYMPY_ORDER)
        return sum_in_order((*constant, *others))

    def _terms_of(self, p: Polynomial) -> list[Term]:
        # The coefficients of one result mostly have the same monomials, and comparing is cheaper than looking up.
        support, last = self.backend.support(p), self._last.get(len(p))
        if not last or last[0] != support:
            monomials = [tuple(map(int, m)) for m in support]
            last = self._last[len(p)] = support, [self._terms.get(m) or self._term(m) for m in monomials]
        return last[1]

    def _term(self, monomial: Monomial) -> Term:
        used = [(i, e) for i, e in enumerate(monomial) if e]
        powers = [self._power(i, e) for i, e in sorted(used, key=lambda pair: pair[1] > 1)]
        key = term_key((self._ranks.get(i, 0), e) for i, e in used)
        if all(isinstance(self.gens[i], Symbol) for i, _ in used):
            powers.sort(key=SYMPY_ORDER)
            self._terms[monomial] = Term(product_in_order(powers), tuple(powers), key)
        else:
            self._terms[monomial] = Term(Mul(*powers), None, key)
        return self._terms[monomial]


def sum_of_powers(coeffs: Sequence[Expr], var: Expr) -> Expr:
    """What ``sum(c * var**k)`` evaluates to, for coefficients free of `var`."""
    terms = list(_spread(coeffs[0])) if coeffs and coeffs[0] else []
    for k, c in enumerate(coeffs):
        if k and c:
            number, rest = c.as_coeff_Mul()
            factors = [var**k] if rest is S.One else sorted([var**k, *Mul.make_args(rest)], key=SYMPY_ORDER)
            terms.append(product_in_order(factors if number is S.One else [number, *factors]))
    numbers, others = [t for t in terms if t.is_Number], [t for t in terms if not t.is_Number]
    return sum_in_order((*numbers, *sorted(others, key=SYMPY_ORDER)))


def _spread(coefficient: Expr) -> Iterator[Expr]:
    """The terms of a coefficient, with the number in front of a lone sum multiplied in."""
    number, rest = coefficient.as_coeff_Mul()
    for term in Add.make_args(rest):
        own, product = term.as_coeff_Mul()
        value = own * number
        if product is S.One or value is S.One:
            yield value if product is S.One else product
        else:
            yield product_in_order((value, *Mul.make_args(product)))
