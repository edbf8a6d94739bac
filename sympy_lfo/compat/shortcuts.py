"""SymPy integers, sums, products and matrices, made without the checks that their constructors repeat for each part.

It buys the speed at which long results are written out: `Add` and `Mul` look for terms to combine and query the
assumptions of each, which costs far more than computing the term. It relies on how SymPy stores these objects, so
each shortcut is tried once against the constructor, and gives way to it if they differ.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cmp_to_key
from typing import Any, NamedTuple

from sympy import QQ, ZZ, Add, Basic, Expr, ImmutableMatrix, Integer, Mul, Rational, S, Symbol, Tuple
from sympy.core.mul import _keep_coeff
from sympy.polys.domains import EXRAW, Domain
from sympy.polys.matrices import DomainMatrix

SYMPY_ORDER = cmp_to_key(Basic.compare)
"""The key by which `Add` and `Mul` sort their arguments, after the number."""

_SMALL = {k: Integer(k) for k in range(-128, 129)}
_FACTS, _PRODUCT_FACTS = Integer.default_assumptions, Mul.default_assumptions


def _direct_integer(k: int) -> Integer:
    if -128 <= k <= 128:
        return _SMALL[k]
    obj = object.__new__(Integer)
    obj._assumptions = _FACTS
    obj._mhash = None
    obj._args = ()
    obj.p = k
    return obj


def _plain_multiple(k: int, factors: tuple[Expr, ...]) -> Expr:
    return Mul(k, *factors)


def _direct_multiple(k: int, factors: tuple[Expr, ...]) -> Expr:
    obj: Any = object.__new__(Mul)
    obj._assumptions = _PRODUCT_FACTS
    obj._mhash = None
    obj._args = (integer(k), *factors)
    obj.is_commutative = True
    return obj


def _direct_matrix(rows: int, cols: int, entries: Sequence[Any]) -> ImmutableMatrix:
    domain: Domain
    kinds, zero = set(map(type, entries)), S.Zero
    lines = [enumerate(entries[i * cols : (i + 1) * cols]) for i in range(rows)]
    if all(issubclass(kind, Integer) for kind in kinds):
        domain, make = ZZ, ZZ.dtype
        table = [{j: make(e.p) for j, e in line if e is not zero} for line in lines]
    elif all(issubclass(kind, Rational) for kind in kinds):
        domain, table = QQ, [{j: QQ(e.p, e.q) for j, e in line if e is not zero} for line in lines]
    else:
        domain, table = EXRAW, [{j: e for j, e in line if e is not zero} for line in lines]
    obj = Basic.__new__(ImmutableMatrix, Integer(rows), Integer(cols), Tuple(*entries, sympify=False))
    obj._rows, obj._cols = rows, cols
    obj._rep = DomainMatrix({i: line for i, line in enumerate(table) if line}, (rows, cols), domain)
    return obj


def _agrees(check: Callable[[], bool]) -> bool:
    try:
        return check()
    except (AttributeError, TypeError):
        return False


def _state(obj: Basic) -> dict[str, object]:
    names = [name for kind in type(obj).__mro__ for name in getattr(kind, "__slots__", ())]
    return {
        name: getattr(obj, name, None) for name in {*names, *getattr(obj, "__dict__", ())} - {"_assumptions", "_mhash"}
    }


@cache
def _matrices_agree() -> bool:
    samples: list[list[Expr]] = [[S.Zero, S.One], [S.Half, S.Zero], [Symbol("x"), S.Zero]]
    return _agrees(lambda: all(_state(_direct_matrix(2, 1, e)) == _state(ImmutableMatrix(2, 1, e)) for e in samples))


integer: Callable[[int], Integer] = (
    _direct_integer if _agrees(lambda: _state(_direct_integer(1009)) == _state(Integer(1009))) else Integer
)

_PROBE = 7, (Symbol("x"),)
multiple: Callable[[int, tuple[Expr, ...]], Expr] = (
    _direct_multiple
    if _agrees(lambda: _state(_direct_multiple(*_PROBE)) == _state(_plain_multiple(*_PROBE)))
    else _plain_multiple
)
"""An integer other than 0 and 1 times powers of symbols that are in SymPy's order."""


def _order_agrees() -> bool:
    x, y = Symbol("x"), Symbol("y")
    powers = sorted([y, x**3, (x + y) ** 2], key=SYMPY_ORDER)
    return all(_state(kind._from_args((Integer(7), *powers), True)) == _state(kind(*powers, 7)) for kind in (Add, Mul))


_ORDER_AGREES = _agrees(_order_agrees)


def sum_in_order(terms: Sequence[Expr]) -> Expr:
    """Of terms that cannot combine: any number first, and the others in `SYMPY_ORDER`."""
    return Add._from_args(terms, True) if _ORDER_AGREES else Add(*terms)


def product_in_order(factors: Sequence[Expr]) -> Expr:
    """The same for a product. A number is not multiplied into a sum."""
    return Mul._from_args(factors, True) if _ORDER_AGREES else Mul(*factors)


class Term(NamedTuple):
    """A monomial, prepared for `sum_of_multiples`."""

    product: Expr
    factors: tuple[Expr, ...] | None
    """In `SYMPY_ORDER`, if they are powers of symbols."""
    key: tuple[tuple[int, ...], ...]
    """From `term_key`."""


def term_key(powers: Iterable[tuple[int, int]]) -> tuple[tuple[int, ...], ...]:
    """A key that sorts monomials in plain symbols as SymPy does, but far sooner.

    Each of the `powers` is the rank of a symbol in `SYMPY_ORDER`, and its exponent.
    """
    return tuple(sorted((int(exponent > 1), rank, exponent) for rank, exponent in powers))


def _keyed_sum(terms: Iterable[Term], coefficients: Iterable[int]) -> Expr:
    keyed: list[tuple[int, tuple[int, ...], int, object, Expr]] = []
    for (product, factors, key), c in zip(terms, coefficients):
        if not factors:
            keyed.append((0, (), 0, key, integer(c)))
        elif c == 1:
            keyed.append((len(key), key[0], 0, key, product))
        else:
            keyed.append((len(key) + 1, (-2,) if c == -1 else (-1,), c, key, multiple(c, factors)))
    keyed.sort()
    return sum_in_order([term[4] for term in keyed])


def _plain_sum(terms: Iterable[Term], coefficients: Iterable[int]) -> Expr:
    return Add(*[c * term.product for term, c in zip(terms, coefficients)])


@cache
def _keys_agree() -> bool:
    symbols, terms = (Symbol("a"), Symbol("b")), []
    coefficients = [1, -1, 3, -7, 1, 2, -1, 1, 1, -200, 1, 300, 1, -1]
    for k in range(len(coefficients)):
        powers = [(rank, exponent) for rank, exponent in enumerate((k % 3, k // 3)) if exponent]
        factors = sorted((symbols[rank] ** exponent for rank, exponent in powers), key=SYMPY_ORDER)
        terms.append(Term(Mul(*factors), tuple(factors), term_key(powers)))
    return all(_keyed_sum(terms, coefficients[k:]) == _plain_sum(terms, coefficients[k:]) for k in range(4))


def sum_of_multiples(terms: Iterable[Term], coefficients: Iterable[int]) -> Expr:
    """The sum of distinct monomials in plain symbols, each times a nonzero integer."""
    return (_keyed_sum if _keys_agree() else _plain_sum)(terms, coefficients)


def with_coefficient(number: Rational, rest: Expr) -> Expr:
    """Their product, without multiplying the number into a sum."""
    return _keep_coeff(number, rest) if _ORDER_AGREES else number * rest


def dense_matrix(shape: tuple[int, int], entries: Sequence[Expr]) -> ImmutableMatrix:
    """The matrix with these entries, row by row. Each is a scalar, and a zero is ``S.Zero``."""
    return _direct_matrix(*shape, entries) if _matrices_agree() else ImmutableMatrix(*shape, list(entries))
