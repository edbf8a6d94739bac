"""Find the generators that a set of expressions needs, and the relations between them.

Every expression is sums, products and integer powers of *leaves*. A leaf is a number or a product
of powers of generators: ``sqrt(6)`` is ``sqrt(2)*sqrt(3)``, and ``exp(2*t)`` is ``exp(t)**2``.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from sympy import (
    AccumBounds,
    CRootOf,
    Expr,
    Float,
    I,
    Integer,
    Poly,
    Pow,
    Rational,
    S,
    Symbol,
    cos,
    cosh,
    cyclotomic_poly,
    default_sort_key,
    exp,
    gegenbauer,
    isprime,
    jacobi,
    multiplicity,
    perfect_power,
    preorder_traversal,
    primerange,
    sin,
    sinh,
)
from sympy.matrices.expressions.matexpr import MatrixElement

from ..compat.stand_ins import StandIn, plain
from ..errors import InputError, InputTypeError
from ..inputs import as_index, brief, is_variable
from ..limits import MAX_DEGREE, check_limit
from .floats import decimal_value, least, precision_of

# A relation of higher degree costs more than it saves; such a root is a generator without one.
_MAX_ROOT_INDEX = 64

_MAX_TRIAL_PRIME = 2**15

_HALF_TURN = (S.Exp1, I * S.Pi)

_NOT_FINITE = (S.NaN, S.Infinity, S.NegativeInfinity, S.ComplexInfinity)


@dataclass
class Generator:
    """A generator g. If `tail` is set, ``g**len(tail)`` equals the sum of ``tail[k] * g**k``."""

    expr: Expr
    rank: tuple[Any, ...]
    tail: list[Expr] | None = None
    radical: bool = False
    surd: bool = False
    opaque: bool = False
    sine: bool = False
    order: int = 0
    """Of a root of unity."""


def integer_exponent(expr: Expr) -> int | None:
    """The exponent if `expr` is an integer power, else None."""
    if not isinstance(expr, Pow) or isinstance(expr, StandIn) or not expr.exp.is_Number:
        return None
    exponent = decimal_value(expr.exp) if isinstance(expr.exp, Float) else expr.exp
    return int(exponent) if exponent.is_Integer else None


class Survey:
    """The leaves of some expressions, gathered without recursion so that any nesting will do."""

    def __init__(self, var: Symbol | None) -> None:
        self.var = var
        self.precision: int | None = None
        """Bits of the least precise float, or None for exact input."""
        self.degree = 0
        """A bound on the degree in the variable."""
        self.rewritten: dict[Expr, Expr] = {}
        self.powers: dict[Expr, list[tuple[Any, Rational]]] = {}
        """Each leaf as rational powers of bases, or of ``(base, exponent)`` pairs."""
        self._degrees: dict[Expr, int] = {}
        self._placed: dict[Any, tuple[int, int, Expr]] = {}

    def operands(self, expr: Expr) -> tuple[Expr, ...]:
        if (expr.is_Add or expr.is_Mul) and not isinstance(expr, StandIn):
            return expr.args  # type: ignore[return-value]
        if integer_exponent(expr) is not None:
            return expr.args[:1]  # type: ignore[return-value]
        return (self.rewritten[expr],) if expr in self.rewritten else ()

    def walk(self, expr: Expr, done: dict[Expr, Any]) -> Iterator[Expr]:
        """The parts of `expr` that are not in `done`, operands first. The caller enters each in `done`."""
        stack = [expr]
        while stack:
            top = stack[-1]
            if top in done:
                stack.pop()
            elif waiting := [e for e in self.operands(top) if e not in done]:
                stack += waiting
            else:
                yield top

    def add(self, exprs: Iterable[Expr]) -> None:
        for expr in exprs:
            if expr.is_Rational:
                continue
            for part in self.walk(expr, self._degrees):
                degrees = [self._degrees[e] for e in self.operands(part)]
                if degrees:
                    degree = sum(degrees) if part.is_Mul else max(degrees) * abs(integer_exponent(part) or 1)
                    self._degrees[part] = degree
                    if degree > MAX_DEGREE:
                        check_limit(degree, MAX_DEGREE, f"the degree of {brief(part)}")
                elif (plain := self._ordinary(part)) is not None:
                    self.rewritten[part] = plain  # the walk now descends into it and comes back
                else:
                    self._degrees[part] = int(part == self.var)
                    self._add_leaf(part)
            self.degree = max(self.degree, self._degrees[expr])

    def _ordinary(self, leaf: Any) -> Expr | None:
        """The plain form of a basis function, a `BasisPolynomial`, a rounded result or an unevaluated polynomial."""
        if hasattr(leaf, "_exact_form"):
            exact, precision = leaf._exact_form()
            self.precision = least(self.precision, precision)
            return plain(leaf) if exact is None and isinstance(leaf, StandIn) else exact
        if leaf.is_Atom:
            return leaf.expand(func=True) if leaf is S.GoldenRatio else None
        if isinstance(leaf, MatrixElement) and hasattr(leaf.parent, "tolist") and (done := leaf.doit()) != leaf:
            return done  # a matrix with entries has been put in for a named one
        # SymPy expands these two wrongly at some parameters.
        if self.var in leaf.free_symbols and not leaf.has(jacobi, gegenbauer) and (done := leaf.doit()) != leaf:
            return done
        return None

    def _add_leaf(self, leaf: Expr) -> None:
        if leaf in _NOT_FINITE or isinstance(leaf, AccumBounds):
            raise InputError(f"input must be finite, got {leaf}")
        if isinstance(leaf, Float):
            self.precision = least(self.precision, precision_of(leaf))
        if leaf.is_Number or leaf == self.var:
            return
        if leaf.is_Order:
            raise InputTypeError(f"a series with the term {brief(leaf)} is no polynomial; call .removeO() first")
        if not leaf.is_commutative:
            raise InputTypeError(f"entries must be commutative scalars, got {brief(leaf)}")
        self.powers[leaf] = [(leaf, S.One)]
        if not isinstance(leaf, Pow | exp):
            return
        base, exponent = leaf.as_base_exp()
        if isinstance(exponent, Float):
            exponent = decimal_value(exponent)
        ratio, rest = exponent.as_coeff_Mul(rational=True)
        if ratio.q > _MAX_ROOT_INDEX or abs(ratio) > MAX_DEGREE:
            return
        if rest == 1 and base == -1:
            self.powers[leaf] = [(_HALF_TURN, ratio)]
        elif rest != 1 or base is S.Exp1:
            self.powers[leaf] = [((base, rest) if rest != 1 else base, ratio)]
        elif base.is_Rational and base > 0:
            self.powers[leaf] = [(Integer(p), e * ratio) for p, e in _factors(base)]
        elif not any(isinstance(part, Float) for part in preorder_traversal(base)):
            self.powers[leaf] = [((base,), ratio)]
            self.add([base, *base.as_numer_denom()])

    def generators(self) -> tuple[list[Generator], dict[Expr, list[tuple[int, int, Expr]]]]:
        """The generators after the variable, and each leaf as triples (position, exponent, multiplier).

        The order depends on the generators alone, so that signs in results do not depend on what
        else is in the ring. A relation involves only later generators.
        """
        if I in self.powers and any(key == _HALF_TURN for powers in self.powers.values() for key, _ in powers):
            self.powers[I] = [(_HALF_TURN, S.Half)]
        index: dict[Any, int] = {}
        for powers in self.powers.values():
            for key, ratio in powers:
                index[key] = math.lcm(index.get(key, 1), ratio.q)
        made = {key: _generator(key, root, index) for key, root in index.items()}
        order = sorted(made, key=lambda key: made[key][0].rank)
        self._placed = {key: (i + 1, index[key], made[key][1]) for i, key in enumerate(order)}
        return [made[key][0] for key in order], {leaf: self.in_generators(p) for leaf, p in self.powers.items()}

    def in_generators(self, powers: list[tuple[Any, Rational]]) -> list[tuple[int, int, Expr]]:
        placed = [(*self._placed[key], ratio) for key, ratio in powers]
        return [
            (position, as_index(ratio * root, "a power", None), multiplier)
            for position, root, multiplier, ratio in placed
        ]


def _factors(number: Any) -> list[tuple[int, int]]:
    signed = ((number.p, 1), (number.q, -1))
    return [(int(p), int(e) * sign) for n, sign in signed for p, e in _small_factors(n)]


@lru_cache(maxsize=1024)
def _small_factors(n: int) -> list[tuple[int, int]]:
    """By trial division: what `factorint` finds within a limit depends on its cache, and it may raise."""
    found = []
    for prime in primerange(min(math.isqrt(n) + 1, _MAX_TRIAL_PRIME)):
        if not n % prime:
            found.append((prime, multiplicity(prime, n)))
            n //= prime ** found[-1][1]
    return [*found, perfect_power(n) or (n, 1)] if n > 1 else found


def _rank(group: int, expr: Expr, depth: int = 0) -> tuple[Any, ...]:
    # Symbols that print alike still need a fixed order.
    twins = sorted((str(s), getattr(s, "dummy_index", 0), sorted(s.assumptions0.items())) for s in expr.free_symbols)
    return group, -depth, default_sort_key(expr), twins


def _generator(key: Any, root: int, present: dict[Any, int]) -> tuple[Generator, Expr]:
    """The generator for the `root`-th root of `key`, and the multiplier d with root = generator / d.

    A multiplier keeps the relation monic over the integers.
    """
    if key == _HALF_TURN and root <= _MAX_ROOT_INDEX:
        tail = [-c for c in cyclotomic_poly(2 * root, polys=True).all_coeffs()[:0:-1]]
        return Generator(exp(I * S.Pi / root), _rank(6, S.Pi), tail, opaque=True, order=2 * root), S.One
    if isinstance(key, tuple) and len(key) == 2:
        expr = Pow(key[0], key[1] / root)
        return Generator(expr, _rank(3, Pow(*key)), opaque=True), S.One
    zeros = [S.Zero] * (root - 1)
    if isinstance(key, tuple):
        base = key[0]
        top, bottom = base.as_numer_denom()
        depth = sum(1 for _ in preorder_traversal(base))
        rank = _rank(4 if base.is_number else 0, base, depth)
        expr, tail = bottom * Pow(base, Rational(1, root)), [top * bottom ** (root - 1), *zeros]
        return Generator(expr, rank, tail, radical=True, opaque=not is_variable(base)), bottom
    if is_variable(key) or (isinstance(key, MatrixElement) and key.parent.is_symbol):
        # Different indices count as different numbers, unless they are one index written in two ways.
        unexpanded = any(index.expand() != index for index in key.args[1:])
        return Generator(key, _rank(1, key), opaque=unexpanded or bool(key.is_zero)), S.One
    if key is I:
        return Generator(I, _rank(7, I), [S.NegativeOne, S.Zero], surd=True), S.One
    if key.is_Integer:
        prime = isprime(key)
        expr = Pow(key, Rational(1, root))
        return Generator(expr, _rank(7, key), [key, *zeros], radical=True, surd=prime, opaque=not prime), S.One
    if isinstance(key, CRootOf):
        lead, *rest = Poly(key.expr).all_coeffs()
        tail = [-c * lead**k for k, c in enumerate(rest)][::-1]
        return Generator(lead * key, _rank(6, key), tail, opaque=True), lead
    group = 5 if key.is_number else 2
    for first, second, sign in ((sin, cos, -1), (sinh, cosh, 1)):
        if isinstance(key, first) and second(key.args[0]) in present:
            tail = [sign * (second(key.args[0]) ** 2 - 1), S.Zero]
            return Generator(key, _rank(group, key, 1), tail, opaque=True, sine=True), S.One
    rank = _rank(group, key, int(isinstance(key, sin | sinh)))
    return Generator(Pow(key, Rational(1, root)), rank, opaque=True), S.One
