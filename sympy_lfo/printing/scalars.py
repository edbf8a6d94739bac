"""From SymPy's sums, products and powers to nodes.

SymPy's own ordering of terms is most of the cost of printing a long sum, so they are ordered here.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from operator import itemgetter
from typing import Any

from sympy import Basic, Expr, Function, Indexed, Mul, Order, Pow, S, Symbol
from sympy.functions.special.polynomials import OrthogonalPolynomial
from sympy.printing.latex import greek_letters_set
from sympy.printing.precedence import PRECEDENCE, precedence

from .algebra import Factors, degree, falling
from .brackets import reaches_right
from .labels import Leading
from .nodes import (
    ONE,
    Chain,
    Digits,
    Fraction,
    Leaf,
    Line,
    Multiple,
    Node,
    Power,
    Root,
    Sum,
    bracketed,
    factor_of,
    is_atom,
    leaf,
    product,
    signed,
    terms_of,
    text,
    total,
)
from .sums import Term

_LONG_SUM = 8
_LARGEST_MULTIPLE = 10**100
_GREEK = {*greek_letters_set, "lamda"}
_NAME_OF_A_SUM = re.compile(r"[^_^{(]*[-+] *\w")
"""Such as 1-p, but not x_{n+1} or k^-."""


class Scalars:
    """Sums that hold `var` come out in its falling powers. `order` is the option of SymPy's printers."""

    def __init__(self, var: Symbol | None, order: str | None) -> None:
        self.var, self.order = var, order
        self._ranks: dict[Basic, Any] = {}
        self._powers: dict[tuple[Basic, int], Node] = {}
        self._mere_powers: dict[tuple[Any, ...], Node] = {}
        self._monomials: dict[tuple[Any, ...], tuple[Any, list[Node], list[Node]]] = {}

    def node(self, value: Any) -> Node:
        raise NotImplementedError

    def combination(self, terms: Iterable[Term]) -> Node:
        """The sum of coefficients times members, in the given order; zero terms are left out."""
        result: list[tuple[bool, Node]] = []
        for coefficient, member in terms:
            if coefficient is S.Zero:
                continue
            first, second = self.node(coefficient), self.node(member)
            if second == ONE:
                result += terms_of(first)
            else:
                negative, first = signed(first)
                if type(second) is Sum and len(second.kids) == 1:
                    negative, second = not negative, second.kids[0]
                if type(second) is Fraction and second.kids[0] == ONE:
                    above, below = first.kids if type(first) is Fraction else (first, ONE)
                    result.append((negative, Fraction([above, product([below, second.kids[1]])])))
                else:
                    result.append((negative, product([first, second])))
        return total(result)

    def _add(self, expr: Any) -> Node:
        if self.order or expr.is_Matrix or not expr.is_commutative or any(isinstance(t, Order) for t in expr.args):
            plain = self.order == "none" or expr.is_Matrix
            terms = expr.args if plain else expr.as_ordered_terms(order=self.order)
            shown = [term for part in terms for term in terms_of(self.node(part))]
            swap = expr.is_Matrix and not self.order and [minus for minus, _ in shown] == [True, False]
            return total(shown[::-1] if swap else shown)  # z D - A
        if self.var is not None and expr.has(self.var):
            return self.combination(falling(expr, self.var))
        is_long = len(expr.args) > _LONG_SUM
        found = sorted([term for part in expr.args for term in self._terms(part, is_long)], key=itemgetter(0))
        (in_order, degree_of_first, *_), negative, _ = found[0]
        if negative and in_order:
            # 1 - a and b**2 - 4*a*c do not start with a minus sign.
            rivals = (
                j
                for j, (key, minus, _) in enumerate(found)
                if not minus and (key[1] == degree_of_first or len(found) == 2)
            )
            found.insert(0, found.pop(next(rivals, 0)))
        return total([term[1:] for term in found])

    def _terms(self, part: Any, is_long: bool) -> list[tuple[Any, bool, Node]]:
        """(sort key, subtracted, node) for one argument of a sum."""
        factors: Any = part.args if type(part) is Mul else (part,)
        number: Any
        number, factors = (factors[0], factors[1:]) if factors[0].is_Rational else (S.One, factors)
        key = self._monomial(factors)[0]
        if is_long and number.q == 1 and 1 < abs(number.p) < _LARGEST_MULTIPLE and factors in self._mere_powers:
            return [(key, number.p < 0, Multiple([factor_of(self._mere_powers[factors])], abs(number.p)))]
        return [(key, *term) for term in terms_of(self.node(part))]

    def _rank(self, base: Any) -> Any:
        """Sorts factors: constants, Greek and Latin symbols, sums, functions; those with the variable after all."""
        if (found := self._ranks.get(base)) is None:
            varying = self.var is not None and base.has(self.var)
            if base.is_Add:
                node = self.node(base)
                growth = degree(base, self.var) if varying else 0
                found = (varying, 3, (growth, len(node.kids), node.size), _Later(base))
            else:
                kind = 0 if base.is_Number else 1 if base.is_number else 2 if base.is_Atom or base.is_symbol else 4
                if isinstance(base, Indexed) and any(index.is_Add for index in base.indices):
                    kind = 4  # a_{n - k} (n - k) would read as a function
                latin = base.is_Symbol and base.name.split("_")[0].rstrip("0123456789").lower() not in _GREEK
                found = (varying, 5 if reaches_right(base) else kind, (latin, _alphabetical(base)), _Later(base))
            self._ranks[base] = found
        return found

    def _monomial(self, factors: tuple[Any, ...]) -> tuple[Any, list[Node], list[Node]]:
        """A key that sorts terms by falling total degree, and the factors above and below the bar."""
        if (found := self._monomials.get(factors)) is None:
            pairs = [(f.base, int(f.exp)) if type(f) is Pow and f.exp.is_Integer else (f, 1) for f in factors]
            found = self._monomials[factors] = self._arranged(pairs)
            if pairs and all(base.is_Symbol and exponent > 0 for base, exponent in pairs):
                self._mere_powers[factors] = product(found[1])
        return found

    def _arranged(self, pairs: Sequence[tuple[Any, int]]) -> tuple[Any, list[Node], list[Node]]:
        # A power ranks with its base, and a root after the plain factors, where its bar ends the product.
        def rank(base: Any) -> Any:
            if type(base) is not Pow:
                return self._rank(base)
            return self._rank(base if base.exp.is_Rational and not base.is_number else base.base)

        ranked = sorted([(rank(base), -exponent, base) for base, exponent in pairs], key=lambda item: item[:2])
        above, below = list[Node](), list[Node]()
        for _, opposite, base in ranked:
            if type(base) is Pow and base.exp.is_Rational and base.exp.is_negative:
                base, opposite = Pow(base.base, -base.exp, evaluate=False), -opposite
            (above if opposite < 0 else below).append(self._integer_power(base, abs(opposite)))
        symbolic = [(place, opposite) for place, opposite, base in ranked if not base.is_number]
        leading = any(isinstance(base, Leading) for base, _ in pairs)
        key = (not leading, sum(opposite for _, opposite in symbolic), symbolic, [item[:2] for item in ranked])
        return key, above, below

    def _integer_power(self, base: Any, exponent: int) -> Node:
        if (found := self._powers.get((base, exponent))) is None:
            found = self.node(base) if exponent == 1 else self._raised(base, S(exponent))
            self._powers[base, exponent] = found
        return found

    def _quotient(self, number: Any, above: Sequence[Node], below: Sequence[Node]) -> Node:
        if len(above) == 1 and (below or number.q != 1) and (parts := signed(above[0]))[0]:
            number, above = -number, [parts[1]]
        if below or number.q != 1:
            # Above the bar, a factor with fractions of its own would be set in tiny type.
            aside = [factor for factor in above if factor.tall or type(factor) is Chain]
            top = product([leaf(abs(number.p)), *(factor for factor in above if factor not in aside)])
            node = product([Fraction([top, product([leaf(number.q), *below])]), *aside])
        else:
            node = product([leaf(abs(number.p)), *above])
        return total([(True, node)]) if number.p < 0 else node

    def from_factors(self, factors: Factors) -> Node:
        return self._quotient(factors.number, *self._arranged(list(factors.powers.items()))[1:])

    def _mul(self, expr: Any) -> Node:
        commuting = [factor for factor in expr.args if factor.is_commutative]
        if len(commuting) < len(expr.args):
            ordered = [self.node(factor) for factor in expr.args if not factor.is_commutative]
            return self.combination([(self._scalar_product(commuting), product(ordered))])
        return self._scalar_product(commuting)

    def _scalar_product(self, factors: Sequence[Any]) -> Node:
        number, rest = S.One, []
        for factor in factors:
            if factor.is_Rational and number is S.One and factor:
                number = factor
            elif factor.is_Number and factor.is_extended_negative:
                number = -number
                rest.append(-factor)
            else:
                rest.append(factor)
        return self._quotient(number, *self._monomial(tuple(rest))[1:])

    def _pow(self, expr: Any) -> Node:
        base, exponent = expr.args
        if exponent.is_Rational and exponent.is_negative and base.is_commutative:
            return self._quotient(S.One, *self._monomial((expr,))[1:])
        if exponent.is_Rational and exponent.p == 1 and exponent.q > 1 and not base.is_Matrix:
            return Root([self.node(base)], exponent.q)
        return self._raised(base, exponent)

    def _raised(self, base: Any, exponent: Any) -> Node:
        if isinstance(base, Function) and not isinstance(base, OrthogonalPolynomial) and type(self.node(base)) is Leaf:
            inner = self.node(base)  # SymPy knows where each function takes its exponent
            return Leaf(inner.kids, (Pow(base, exponent, evaluate=False), *inner.data[1:]))
        return self.power(self.node(base), self._exponent(exponent))

    def power(self, base: Node, exponent: Node) -> Node:
        value = base.data[0] if type(base) is Leaf else None
        bare = (
            type(base) is Digits
            or isinstance(value, OrthogonalPolynomial)
            or (value is not None and (value.is_Atom or value.is_symbol or value.is_Matrix) and not value.is_Float)
        )
        return Power([base if bare or getattr(base.data, "kind", None) == "matrix" else bracketed(base), exponent])

    def _exponent(self, exponent: Any) -> Node:
        """A short fraction goes on one line: n/2."""
        negative, node = signed(self.node(exponent))
        if type(node) is Fraction and all(map(is_atom, node.kids)):
            return total([(negative, Line([node.kids[0], text("/"), node.kids[1]]))])
        return self.node(exponent)

    def _leaf(self, expr: Any, arguments: Sequence[Basic] = ()) -> Node:
        """What SymPy prints, with our layout for `arguments`, and marked if it needs brackets as a factor."""
        compound = [part for part in arguments if isinstance(part, Expr) and not part.is_Atom]
        node = Leaf(map(self.node, compound), (expr, *compound))
        if isinstance(expr, Symbol) and _NAME_OF_A_SUM.match(expr.name):
            return Chain([node])
        if not isinstance(expr, Expr) or expr.is_Atom:
            return node
        if expr.is_Derivative:
            return Chain([node], "operator")
        return Chain([node]) if reaches_right(expr) or precedence(expr) <= PRECEDENCE["Mul"] else node


def _alphabetical(base: Any) -> tuple[str, int]:
    """Sorts m_2 before m_10."""
    name = base.name if base.is_Symbol else ""
    stem = name.rstrip("0123456789")
    return stem, int(name[len(stem) :] or -1)


class _Later:
    """SymPy's sort key of an expression, which is slow for a long sum and seldom decides."""

    __slots__ = ("expr",)

    def __init__(self, expr: Basic) -> None:
        self.expr = expr

    def __eq__(self, other: Any) -> bool:
        return self.expr == other.expr

    def __lt__(self, other: _Later) -> bool:
        return bool(self.expr.sort_key() < other.expr.sort_key())
