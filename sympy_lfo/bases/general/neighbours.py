"""Polynomials times the members ``n + j`` of a three-term basis, as a sum of its members around n."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from sympy import (
    Add,
    Dummy,
    Eq,
    Expr,
    Mul,
    Piecewise,
    Pow,
    S,
    Sum,
    Symbol,
    denom,
    factor,
    ordered,
    solve,
    together,
    true,
)

from ...algebra.univariate import divide
from ...errors import BasisError
from ...limits import MAX_GENERAL_SPAN, check_limit
from ...ring import Frac, Ring, canonical, with_decimals
from ..base import Basis, BasisFunction
from ..scheme import Scheme
from ..singular_indices import is_defined
from .concrete import coordinates
from .degrees import has_no_pole, is_never_negative, with_branches

_N = Dummy("n", dummy_index=0)
_EXTENDED = ("chebyshev_t", "legendre", "powers", "taylor")

Place = tuple[int, int]
"""``(j, r)`` for the member of the family of r-th derivatives that comes from member ``n + j``."""
_Vector = dict[int, Frac]


def gathered(basis: Basis, base: Expr, terms: Mapping[Place, Expr], x: Symbol) -> tuple[Expr, dict[Place, Expr]]:
    """The sum of each polynomial times the member at its place, for n = `base`, and the terms that are left.

    A derivative has few terms only when multiplied by the phi of the differential equation, so of its
    polynomial the remainder by phi is left.
    """
    exact = with_decimals(basis)
    # The ring would take minutes to test a sum of symbolic length for zero, and here it is only a factor.
    opaque = {e for p in terms.values() for e in p.atoms(Sum, BasisFunction) if e.free_symbols and not e.has(x)}
    masks = {e: Dummy(f"c{i}") for i, e in enumerate(ordered(opaque)) if isinstance(e, Sum) or not e.args[1].is_Integer}
    rule = masks | ({base: _N} if base.is_Symbol else {})
    given = {place: with_decimals(p.xreplace(rule)) for place, p in terms.items()}
    general, left = _general(exact, given, x)
    taken = {place: p for place in given | left if (p := given.get(place, S.Zero) - left.get(place, S.Zero)) != 0}
    top = max(j for j, _ in terms)
    special: dict[int, dict[int, Expr]] = defaultdict(dict)
    for n in _low_degrees(exact, 0 if is_never_negative(base) else -top, taken, x):
        if not all(is_defined(p.subs(_N, n)) for p in taken.values()):
            continue
        total = Add(*[p.subs(_N, n) * _member(exact, n, place, x) for place, p in taken.items()])
        true_values = dict(enumerate(coordinates(exact, total, x), -n))
        for j in general.keys() | true_values.keys():
            value, formula = true_values.get(j, S.Zero), general.get(j, S.Zero)
            if not has_value(formula, _N, n, [exact], value) or (
                canonical([formula.subs(_N, n) - value]) != [0] and not may_stay(basis, n + j)
            ):
                special[j][n] = value.subs(_N, n)
    parts = []
    for j in general.keys() | special.keys():
        # Below -top every given member is 0, and so must this term be.
        formula = general.get(j, S.Zero)
        vanishes = is_never_negative(base) or formula == 0 or (j <= top and has_no_pole(formula, _N))
        coefficient = with_branches(formula.xreplace({_N: base}), base, special[j], None if vanishes else -top)
        parts.append(coefficient * BasisFunction(basis, base + j, x))
    back = {mask: with_decimals(e) for e, mask in masks.items()} | {_N: base}
    return Add(*parts).xreplace(back), {place: p.xreplace(back) for place, p in left.items()}


def may_stay(basis: Basis, degree: int) -> bool:
    """Whether a term of that degree vanishes as every reader would take it. Many take T_{-1} for T_1."""
    form = Scheme(basis).form()
    name = form.name if form else ""
    return degree < 0 and name not in _EXTENDED and (name != "chebyshev_u" or degree == -1)


def has_value(formula: Expr, index: Symbol, at: int, bases: Sequence[Basis], value: Expr = S.One) -> bool:
    """Whether no factor of `formula` has a pole at that index, for any parameters at which `value` has none."""
    allowed = {part.as_base_exp()[0] for part in Mul.make_args(factor(denom(value)))}
    for part in Mul.make_args(formula):
        if not part.has(index):
            continue
        poles = [p.base for p in part.atoms(Pow) if p.exp.is_negative and p.base.has(index)]
        if not is_defined(here := part.subs(index, at)):
            return False
        for pole in [denom(together(here)), *(p.subs(index, at) for p in poles)]:
            factors = {f.as_base_exp()[0] for f in Mul.make_args(factor(pole))} - allowed
            if not all(f.is_nonzero or _is_no_basis(f, bases) for f in factors):
                return False
    return True


def _is_no_basis(zero: Expr, bases: Sequence[Basis]) -> bool:
    """Whether the parameters at which `zero` vanishes give no basis."""
    for symbol in zero.free_symbols:
        if zero.diff(symbol).is_Number and (roots := solve(zero, symbol)):
            try:
                for basis in bases:
                    basis.subs(symbol, roots[0])
            except BasisError:
                return True
    return False


def _member(basis: Basis, n: int, place: Place, x: Symbol) -> Expr:
    j, order = place
    if n + j < order:
        return S.Zero
    form = Scheme(basis).form()
    return form.derived(S(order)).member(S(n + j - order), x) if form and order else basis(n + j, x)


def _low_degrees(basis: Basis, first: int, terms: Mapping[Place, Expr], x: Symbol) -> list[int]:
    """The n from `first` at which the recurrence is used at an index below 2, where its general formula may fail."""
    if not terms:
        return []
    ring = Ring(list(terms.values()), x)
    spans = [(j, j - order, ring.read(p).degree()) for (j, order), p in terms.items()]
    top = max(degree + width for _, degree, width in spans)
    return [
        n for n in range(first, max(width - degree for _, degree, width in spans) + 2) if Scheme(basis).holds(n + top)
    ]


def _general_recurrence(basis: Basis) -> list[Expr]:
    """Without the branches for the indices 0 and 1."""
    low = (Eq(_N, 0), Eq(_N, 1))
    return [
        Piecewise(*[pair for pair in e.args if pair.cond not in low])
        if e.is_Piecewise and e.args[-1].cond is true
        else e
        for e in basis.recurrence(_N)  # type: ignore[attr-defined]
    ]


def _general(basis: Basis, terms: Mapping[Place, Expr], x: Symbol) -> tuple[dict[int, Expr], dict[Place, Expr]]:
    """The coefficient of each member ``n + j`` for large n, and the remainders of the derivatives."""
    probe = Ring(list(terms.values()), x)
    width = max(probe.read(p).degree() for p in terms.values()) + 1
    shifts = range(min(terms)[0] - width, max(terms)[0] + width + 1)
    check_limit(width - 1, MAX_GENERAL_SPAN, "the degree of a polynomial that multiplies a member of symbolic degree")
    formulas = _general_recurrence(basis)
    near = [j for j in shifts if any(abs(j - i) <= width for i, _ in terms)]
    table = {j: [e.subs(_N, _N + j) for e in formulas] for j in near}
    form = Scheme(basis).form()
    slopes = {(j, r): form.derivative_factor(_N + j, S(r)) for j, top in terms if form for r in range(1, top + 1)}
    pearson = form.instance.pearson(x) if form and slopes else ()
    ring = Ring([_N, *terms.values(), *slopes.values(), *pearson, *(e for row in table.values() for e in row)], x)
    recurrence = {j: list(map(ring.read, row)) for j, row in table.items()}

    def times(polynomial: Frac, vector: _Vector) -> _Vector:
        result: _Vector = {}
        for c in reversed(polynomial.coefficients()):
            parts = [(j + 1 - i, v * r) for j, v in result.items() for i, r in enumerate(recurrence[j])]
            result = _summed(ring, parts + [(j, c * v) for j, v in vector.items()])
        return result

    polynomials: dict[Place, Frac] = defaultdict(lambda: ring.zero)
    for place, p in terms.items():
        polynomials[place] = ring.read(p) / ring.read(slopes[place]) if place[1] else ring.read(p)
    left: dict[Place, Expr] = {}
    parts: list[tuple[int, Frac]] = []
    for j, order in sorted(slopes, key=lambda place: -place[1]):
        phi, psi = map(ring.read, pearson)
        (psi0, psi1, *_), (_, _, phi2, *_) = ([*p.coefficients(), ring.zero, ring.zero] for p in (psi, phi))
        value = {i: (m := ring.read(_N) + i) * (psi1 + (m - 1) * phi2) for i in (j - 1, j, j + 1)}
        quotient, rest = divide(polynomials[j, order].cancel(), phi)
        if rest:
            left[j, order] = ring.write_polynomial((rest * ring.read(slopes[j, order])).cancel().coefficients())
        if order == 2:  # by the differential equation L p = value * p
            polynomials[j, 1] -= quotient * psi
            polynomials[j, 0] += quotient * value[j]
        else:  # L(x p) = x L p + 2 phi p' + psi p
            moved = times(ring.x, {j: ring.one})
            slope = [(i, c * (value[i] - value[j] - psi1) / 2) for i, c in moved.items()] + [(j, -psi0 / 2)]
            parts += times(quotient, _summed(ring, slope)).items()
    for (j, order), polynomial in polynomials.items():
        parts += () if order else times(polynomial.cancel(), {j: ring.one}).items()
    return {j: ring.write(c) for j, c in _summed(ring, parts).items()}, left


def _summed(ring: Ring, parts: Sequence[tuple[int, Frac]]) -> _Vector:
    totals = {j: ring.sum(c for i, c in parts if i == j).cancel() for j in dict(parts)}
    return {j: c for j, c in totals.items() if c}
