"""An expression with symbolic degrees as a sum of the members of one basis."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count, product, takewhile
from typing import Any

from sympy import (
    Add,
    And,
    Basic,
    Derivative,
    Dummy,
    Eq,
    Expr,
    Function,
    Mul,
    Piecewise,
    Pow,
    S,
    Sum,
    Symbol,
    floor,
    laguerre,
    preorder_traversal,
)

from ...errors import NoClosedFormError
from ...inputs import brief
from ...native import Ordinary
from ...ring import Ring, with_decimals
from ..base import Basis, BasisFunction
from ..scheme import Scheme
from .concrete import coordinates
from .connection_formulas import Link, link
from .continued import FUNCTIONS, as_member, degree_of, in_members, stays_polynomial, unmarked, without_divisors
from .degrees import (
    has_no_pole,
    is_never_negative,
    may_be_a_degree,
    negative_values,
    split_degree,
    with_branches,
    within,
    zero_below_zero,
)
from .factorials import formal, scaled, tidy
from .form import Form
from .member_products import has_products, member_product
from .members import as_sympy_function
from .neighbours import Place, gathered, has_value, may_stay
from .sums import FiniteSum, summation_index

_K = formal("k")

_Terms = dict[tuple[Any, ...], Expr]
"""Each product of factors that are no polynomials, with the polynomial that multiplies it."""


@dataclass(frozen=True)
class _Member:
    form: Form
    degree: Expr
    basis: Basis | None = None


def expansion(basis: Basis, expr: Any, x: Symbol) -> Expr:
    Scheme(basis).require_free_of(x)
    expr = expr.replace(lambda e: isinstance(e, Derivative), lambda e: e.doit(deep=False))
    expander, branches = _Expander(basis, x), []
    degrees = expander.branched = _few_negative(expander.factors(expr), expr.free_symbols, x)
    general = expander.expand(expr)
    for symbol, value in _below_zero(degrees):
        try:
            there = expr.subs(symbol, value)
        except ValueError:  # SymPy's function refuses that degree, or the basis that parameter
            continue
        if (own := _at_one_degree(basis.subs(symbol, value), there, x)) != _written_out(general, symbol, value):
            branches.append((own, Eq(symbol, value)))
    return Piecewise(*branches, (general.xreplace({case: S.false for _, case in branches}), True))


def _few_negative(factors: Iterable[Expr], symbols: set[Basic], x: Symbol) -> set[Expr]:
    """The degrees of powers and SymPy's polynomials that are negative at a few values of one of `symbols`."""
    parts: Iterable[Any] = (part for factor in factors for part in preorder_traversal(factor))
    degrees = (degree_of(part) for part in parts if part.args and part.args[0 if part.is_Pow else -1].has(x))
    return {
        degree
        for degree in degrees
        if degree is not None and len(degree.free_symbols) == 1 and degree.free_symbols <= symbols
        if negative_values(degree) and degree.is_polynomial()
    }


def _below_zero(degrees: Iterable[Any]) -> list[tuple[Symbol, int]]:
    found: set[tuple[Symbol, int]] = set()
    for degree in degrees:
        (symbol,) = degree.free_symbols
        values = takewhile(lambda i: degree.subs(symbol, i).is_negative, count())  # noqa: B023
        found |= {(symbol, i) for i in values if Eq(symbol, i) is not S.false}
    return sorted(found, key=lambda pair: (pair[0].name, pair[1]))


def _written_out(formula: Any, symbol: Symbol, value: int) -> Expr:
    return formula.subs(symbol, value).replace(lambda e: isinstance(e, Sum), lambda e: e.doit(deep=False))


def _at_one_degree(basis: Any, expr: Expr, x: Symbol) -> Expr:
    """What has no expansion, such as 1/x, stays as it is."""
    try:
        return expansion(basis, expr.cancel() if expr.is_rational_function(x) else expr, x)
    except NoClosedFormError:
        return expr


class _Expander:
    def __init__(self, basis: Basis, x: Symbol) -> None:
        self.basis, self.x, self.form = basis, x, Scheme(basis).form()
        self.branched: set[Expr] = set()
        """The degrees whose negative values the caller gives branches of their own."""

    def factors(self, expr: Expr) -> list[Expr]:
        return [factor for factors in self._joined_terms(expr) for factor in factors]

    def expand(self, expr: Expr) -> Expr:
        near: dict[Expr, dict[Place, Expr]] = defaultdict(lambda: defaultdict(lambda: S.Zero))
        parts = []
        for factors, polynomial in self._joined_terms(expr).items():
            if not factors:
                parts += [c * self._own(S(k)) for k, c in enumerate(coordinates(self.basis, polynomial, self.x))]
            elif len(factors) == 1 and (order := self._order(factors[0])) is not None:
                base, shift = split_degree(factors[0].args[1])
                near[base][shift + order, order] += polynomial
            else:
                parts.append(self._term(polynomial, factors))
        for base, terms in near.items():
            done, left = gathered(self.basis, base, terms, self.x)
            parts.append(done)
            for (j, order), polynomial in left.items():
                assert self.form
                parts.append(self._term(polynomial, (self.form.derived(S(order)).member(base + j - order, self.x),)))
        return Add(*parts)

    def _own(self, degree: Expr) -> Expr:
        return BasisFunction(self.basis, degree, self.x)

    def _refusal(self, what: Expr, why: str = "") -> NoClosedFormError:
        return NoClosedFormError(f"no formula is known for {brief(unmarked(what))} in {brief(self.basis)}{why}")

    def _joined_terms(self, expr: Expr) -> _Terms:
        terms: _Terms = defaultdict(lambda: S.Zero)
        for factors, polynomial in self._terms(expr).items():
            constant, joined = without_divisors(factors, self.x)
            terms[joined] += constant * polynomial
        return terms

    def _terms(self, expr: Any) -> _Terms:
        """`expr` multiplied out as far as it holds more than polynomials in x."""
        if self._is_polynomial(expr):
            return {(): expr}
        pairs: Iterable[tuple[tuple[Expr, ...], Expr]]
        if expr.is_Add:
            pairs = (pair for part in expr.args for pair in self._terms(part).items())
        elif expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and expr.exp > 0):
            factors = expr.args if expr.is_Mul else [expr.base] * int(expr.exp)
            choices = product(*[self._terms(part).items() for part in factors])
            pairs = ((sum((key for key, _ in one), ()), Mul(*[p for _, p in one])) for one in choices)
        else:
            pairs = [((expr,), S.One)]
        terms: _Terms = defaultdict(lambda: S.Zero)
        for key, polynomial in pairs:
            terms[key] += polynomial
        return terms

    def _is_polynomial(self, expr: Any) -> bool:
        if expr == self.x or self.x not in expr.free_symbols:
            return True
        if isinstance(expr, BasisFunction):
            basis, degree, point = expr.args
            return degree.is_Integer and self.x not in basis.free_symbols and self._is_polynomial(point)
        if expr.is_Pow:
            return bool(expr.exp.is_Integer and expr.exp > 0) and self._is_polynomial(expr.base)
        return isinstance(expr, Ordinary) or ((expr.is_Add or expr.is_Mul) and all(map(self._is_polynomial, expr.args)))

    def _order(self, factor: Expr) -> int | None:
        """0 for a member of the basis, and 1 or 2 for one of the family of its derivatives of that order."""
        if not isinstance(factor, BasisFunction) or factor.args[2] != self.x or factor.args[1].has(self.x):
            return None
        if factor.args[0] == self.basis:
            return 0
        if not (self.form and Scheme(self.basis).has_structure):
            return None
        return next((r for r in (1, 2) if self.form.derived(S(r)) == Scheme(factor.args[0]).form()), None)

    def _read(self, factor: Any) -> _Member:
        basis, form = None, None
        if isinstance(factor, BasisFunction):
            basis, degree, point = factor.args
            form = Scheme(basis).form()
        elif factor.is_Pow:
            form, (point, degree) = Form("powers"), factor.args
        elif factor.func in FUNCTIONS:
            degree, *values, point = factor.args
            form = Form(
                FUNCTIONS[factor.func], tuple(values or [S.Zero] * (factor.func is laguerre)), make=_sympy_member
            )
        if form is None or not may_be_a_degree(degree) or not self._is_polynomial(point):
            raise self._refusal(factor)
        degree = unmarked(degree)
        ring = Ring([point := with_decimals(point)], self.x)
        line = [ring.write(c) for c in ring.read(point).coefficients()]
        if len(line) != 2 or any(e.has(self.x) for e in (degree, form.middle, form.radius, *form.values)):
            raise self._refusal(factor)
        return _Member(form.at(line[1], line[0]), degree, basis)

    def _term(self, polynomial: Expr, factors: tuple[Expr, ...]) -> Expr:
        for i, factor in enumerate(factors):
            if isinstance(factor, Sum | Piecewise):
                return self._inside(factor, polynomial * Mul(*factors[:i], *factors[i + 1 :]))
        members = [self._read(factor) for factor in factors]
        if continued := [factor for factor in factors if self._may_continue(factor)]:
            replaced = Mul(*[in_members(factor) if factor in continued else factor for factor in factors])
            case = And(*[degree_of(factor) >= 0 for factor in continued if not stays_polynomial(factor)])
            return Piecewise((self.expand(polynomial * replaced), case), (polynomial * Mul(*factors), True))
        if len(members) > 1:
            fewer = self._fewer(factors, members)
            finished = [self._order(factor) for factor in factors] == [0, 0] and not polynomial.has(self.x)
            return scaled(polynomial, fewer) if finished else self.expand(polynomial * fewer)
        member = members[0]
        if not polynomial.has(self.x):
            return scaled(polynomial, self._connected(member, factors[0]))
        if member.form.name != "powers":
            return self.expand(polynomial * self._connected(member, factors[0]))
        form, y = member.form, Dummy("y")
        ring = Ring([moved := polynomial.subs(self.x, form.middle + form.radius * y)], y)
        total = Add(
            *[
                ring.write(c) * self._connected(_Member(form, member.degree + i), factors[0])
                for i, c in enumerate(ring.read(moved).coefficients())
                if c
            ]
        )
        # x times 1/x is 1, but x times the member of degree -1 is 0.
        return zero_below_zero(total, member.degree) if member.basis else total

    def _may_continue(self, factor: Expr) -> bool:
        """Whether `factor` is no member, and may have a negative degree that nobody has seen to."""
        degree = degree_of(factor)
        return not (degree is None or degree in self.branched or is_never_negative(degree))

    def _inside(self, outer: Any, rest: Expr) -> Expr:
        """`rest` times a `Sum` or a `Piecewise`, term by term."""
        if outer.is_Piecewise:
            if any(condition.has(self.x) for _, condition in outer.args):
                raise self._refusal(outer)
            return Piecewise(*[(self.expand(rest * value), condition) for value, condition in outer.args])
        if any(limit.has(self.x) for limit in outer.limits):
            raise self._refusal(outer)
        for index in outer.variables:
            if rest.has(index):
                outer = outer.xreplace({index: summation_index([outer, rest], "k", "j", "l", "i", "r")})
        # Any other symbol is taken to be nonnegative. SymPy runs a sum to -2 backwards, over -1.
        signed = {
            index: (Dummy(), Dummy())
            for index, first, last in outer.limits
            if not (is_never_negative(first) and (isinstance(outer, FiniteSum) or is_never_negative(last + 1)))
        }
        term = self.expand(rest * outer.function.xreplace({index: u - v for index, (u, v) in signed.items()}))
        term = term.xreplace({part: e for index, pair in signed.items() for part, e in zip(pair, (index, S.Zero))})
        for index, first, last in outer.limits:
            if index not in signed and (isinstance(outer, FiniteSum) or is_never_negative(last + 1 - first)):
                term = within(term, index, first, last)
        return FiniteSum(term, *outer.limits)

    def _fewer(self, factors: tuple[Any, ...], members: list[_Member]) -> Expr:
        """The product with two factors made one, or failing that with one more of them in the basis."""
        whole, first, second = Mul(*factors), *members[:2]
        if first.form == second.form and has_products(first.form):

            def member(degree: Expr) -> Expr:
                if first.basis:
                    return BasisFunction(first.basis, degree, factors[0].args[2])
                return as_member(factors[0], degree)

            return member_product(first.form, first.degree, second.degree, member, whole) * Mul(*factors[2:])
        if not (self.form and has_products(self.form)):
            raise self._refusal(whole, "; products are known in Hermite and Gegenbauer families, and in powers")
        i = next(i for i, factor in enumerate(factors) if self._order(factor) != 0)
        return self._connected(members[i], whole) * Mul(*factors[:i], *factors[i + 1 :])

    def _connected(self, member: _Member, around: Expr) -> Expr:
        if self.form is None or (found := link(member.form, self.form)) is None:
            raise self._refusal(around)
        n = member.degree
        if found.last is not None:
            return Add(*[self._one_of_few(member, found, d) for d in range(found.last + 1)])
        seen = (around, n, self._own(n))
        if found.step == 1:
            k = summation_index(seen, "k", "j", "l", "r")
            total = FiniteSum(found.coefficient(k, n - k, seen) * self._own(k), (k, 0, n))
        else:
            j = summation_index(seen, "j", "k", "l", "r")
            total = FiniteSum(found.coefficient(n - 2 * j, j, seen) * self._own(n - 2 * j), (j, 0, floor(n / 2)))
        # SymPy takes a sum from 0 to -1 for empty, but not one to -2, nor one whose term has become nan.
        below = negative_values(n)
        empty = below is not None and below.start >= -found.step and _stays_finite(total, n)
        return total if empty else zero_below_zero(total, n)

    def _one_of_few(self, member: _Member, found: Link, d: int) -> Expr:
        """Term d of a connection that has a fixed number of terms."""
        assert self.form
        formula = tidy(found.coefficient(_K, S(d)), member.form.nonzero + self.form.nonzero)
        degree, bases = member.degree - found.step * d, [self.basis, *filter(None, [member.basis])]
        base, shift = split_degree(degree)
        if (below := negative_values(member.degree)) is None:
            start = None if has_no_pole(formula, _K) else -shift
            return with_branches(formula.xreplace({_K: degree}), base, {}, start) * self._own(degree)
        special = {
            k - shift: S.Zero
            for k in range(below.start - found.step * d, 0)
            if not has_value(formula, _K, k, bases) or (formula.subs(_K, k) != 0 and not may_stay(self.basis, k))
        }
        return with_branches(formula.xreplace({_K: degree}), base, special) * self._own(degree)


def _stays_finite(total: Sum, degree: Expr) -> bool:
    """Whether no value of `degree` can give the term a pole while the indices are symbols."""
    free, moving = total.free_symbols, degree.free_symbols
    fixed = [part for part in total.function.atoms(Function, Pow) if part.free_symbols <= free and part.has(*moving)]
    return all(part.is_Pow and part.base.is_nonzero for part in fixed)


def _sympy_member(name: str, values: tuple[Expr, ...], monic: bool, n: Expr, point: Expr) -> Expr:
    return as_sympy_function(Form(name, values, monic), n, point)
