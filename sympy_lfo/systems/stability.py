"""The values of real parameters for which all finite eigenvalues are stable.

Each factor of the determinant is tested by the criterion of Liénard and Chipart (F. R. Gantmacher, The Theory of
Matrices, vol. 2, 1959, chapter XV). Conditions that follow from the assumptions, or from shorter ones, are left out.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sympy import Add, And, Expr, Ge, Gt, I, Le, Lt, Mul, Ne, Or, false
from sympy.logic.boolalg import Boolean

from ..algebra.determinants import block_determinants, determinant
from ..algebra.matrices import Rows, add, transpose
from ..errors import InputError, SingularError
from ..expressions import from_exact
from ..inputs import brief
from ..polynomials.value import Value, workspace
from ..ring import Frac, Ring
from ..ring.elements import Polynomial
from ..ring.transport import generators_in
from ..structure.conditions import negated, vanishing
from ..structure.normal_forms.vectors import coefficient
from .hurwitz import hurwitz_minors, to_half_plane
from .signs import Knowledge, Signs, real_symbols, times

# A longer sum stays on one side of its inequality, which SymPy is then not asked to judge.
_MAX_MOVED_TERMS = 8

_NONZERO: Signs = frozenset({-1, 1})


def stability_conditions(value: Value, discrete: bool) -> Boolean:
    """The condition for all eigenvalues to lie in the open left half plane, or if `discrete` the open unit disc."""
    ring = workspace(value)
    rows = value.rows(ring)
    dets = block_determinants(ring, rows)
    if any(det.is_zero() for det in dets):
        raise SingularError("stability needs a regular matrix polynomial, but this determinant is identically zero")
    is_real = {i: _is_real(ring.gens[i]) for i in generators_in(ring, [*rows, dets]) - {0}}
    needed = {i for det in dets for i in ring.generators_of(det.num)} - {0}
    if unknown := [ring.gens[i] for i in sorted(needed) if is_real[i] is None]:
        raise InputError(
            f"stability depends on whether {brief(unknown[0])} is real. Give its symbols assumptions such as "
            "positive=True, or put a symbol in its place"
        )
    denominators = (ring.lifted(ring.expand(entry.poles)) for row in rows for entry in row if entry.poles)
    below = [p for p in denominators if all(is_real.get(i) for i in ring.generators_of(p))]
    if not all(is_real[i] for i in needed):
        return _of_complex(ring, dets, discrete, [ring.write_to(None, ring(p)) for p in below])
    criteria = Criteria(ring, discrete)
    known = criteria.where_defined(below)
    by_energy = criteria.of_damped_system(rows, known.copy()) if all(is_real.values()) and not discrete else None
    if by_energy is not None:
        return by_energy
    return criteria.of_product([ring.lifted(det.num) for det in dets], known)


def _is_real(generator: Expr) -> bool | None:
    """Whether `generator` is real for real parameters; None if unknown. False means that it may be complex."""
    real = generator.xreplace(real_symbols([generator])).is_extended_real
    return False if real is None and (generator.has(I) or generator.is_number) else real


def _of_complex(ring: Ring, dets: Sequence[Frac], discrete: bool, below: Sequence[Expr]) -> Boolean:
    """The condition for complex coefficients.

    A factor ``u + I*v`` is as stable as ``u**2 + v**2``, which adds the conjugates of its roots.
    """
    parts = []
    for det in dets:
        for factor, _ in ring.factor(det.num)[1]:
            coeffs = [ring.write_to(None, c, expanded=True) for c in ring(ring.reduce(factor)).coefficients()]
            if wrong := [x for c in coeffs for x in c.free_symbols if x.is_real is False]:
                raise InputError(f"stability conditions need real parameters, but {wrong[0]} is declared not to be")
            real = real_symbols(coeffs)
            back = {stand_in: x for x, stand_in in real.items()}
            parts.append([[part.xreplace(back) for part in c.xreplace(real).as_real_imag()] for c in coeffs])
    space = Ring([*below, *(e for factor in parts for pair in factor for e in pair)], ring.var)
    space.precision = ring.precision
    halves = [[space.polynomial(list(map(space.read, half))) for half in zip(*factor)] for factor in parts]
    criteria = Criteria(space, discrete)
    known = criteria.where_defined([space.lifted(space.read(e).num) for e in below])
    return criteria.of_product([space.lifted((u * u + v * v).num) for u, v in halves], known)


@dataclass
class Criteria:
    """Makes conditions for stability from polynomials with real coefficients in `ring`."""

    ring: Ring
    discrete: bool

    def __post_init__(self) -> None:
        self.one = self.ring.lifted(1)

    def _factors(self, p: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
        content, factors = self.ring.factor(self.ring.reduce(p * self.one))
        return (1 if content > 0 else -1), factors

    def _is_zero(self, p: Polynomial) -> bool:
        return self.ring(self.ring.reduce(p)).is_zero()

    def _signs(self, p: Polynomial, known: Knowledge) -> Signs:
        if self._is_zero(p):
            return frozenset({0})
        sign, factors = self._factors(p)
        return times([frozenset({sign}), *(frozenset(s**count for s in known.of(f)) for f, count in factors)])

    def where_defined(self, denominators: Sequence[Polynomial]) -> Knowledge:
        """The knowledge that no denominator is zero, so that a condition admits no values without a system."""
        known = Knowledge(self.ring)
        for p in denominators:
            for factor, _ in self._factors(p)[1]:
                known.learn(factor, _NONZERO)
        return known

    def of_damped_system(self, rows: Rows, known: Knowledge) -> Boolean | None:
        """By the theorem of Kelvin, Tait and Chetaev, or None if that does not apply.

        With M and K symmetric, and M and the symmetric part of C positive definite, ``M x**2 + C x + K`` is
        stable exactly if K is positive definite. M may also be zero. Hurwitz's minors would give a page
        of conditions that always hold.
        """
        ring, entries = self.ring, [entry for row in rows for entry in row]
        if len(rows) < 2 or max(entry.degree() for entry in entries) > 2 or not any(map(ring.symbols_of, entries)):
            return None
        K, C, M = ([[coefficient(entry, k) for entry in row] for row in rows] for k in range(3))
        if any(m[i][j] != m[j][i] for m in (K, M) for i in range(len(rows)) for j in range(i)):
            return None
        definite = [add(C, transpose(C)), *([M] if any(map(any, M)) else [])]
        if any(
            self._signs(math.prod(p, start=self.one), known) != {1} for m in definite for p in self._leading_minors(m)
        ):
            return None
        return self._all_positive(list(self._leading_minors(K)), known)

    def _leading_minors(self, rows: Rows) -> Iterator[list[Polynomial]]:
        for size in range(1, len(rows) + 1):
            minor = determinant(self.ring, [row[:size] for row in rows[:size]])
            yield [minor.num * self.one, self.ring.expand(minor.poles) * self.one]

    def of_product(self, polynomials: Sequence[Polynomial], known: Knowledge) -> Boolean:
        """The condition that no factor of the `polynomials` vanishes identically, and that each is stable."""
        if any(map(self._is_zero, polynomials)):
            return false
        distinct = {self.ring.backend.key(f): f for p in polynomials for f, _ in self._factors(p)[1]}
        products: list[list[Polynomial]] = []
        varying = []
        for factor in distinct.values():
            coeffs = self.ring.backend.split(factor, 0)
            while self._is_zero(coeffs[-1]):
                coeffs.pop()
            if len(coeffs) > 1 and 0 in self._signs(coeffs[-1], known):
                varying.append(coeffs)
            else:
                products += self._of_full_degree(coeffs, known)
        known = known.copy()
        fixed = self._all_positive(products, known)
        if fixed is false:
            return false
        parts = And.make_args(And(fixed, *[self._of_any_degree(coeffs, known) for coeffs in varying]))
        strict = {frozenset(part.args) for part in parts if isinstance(part, Gt | Lt)}
        return And(*[part for part in parts if not (isinstance(part, Ne) and frozenset(part.args) in strict)])

    def _of_any_degree(self, coeffs: Sequence[Polynomial], known: Knowledge) -> Boolean:
        """The condition for a factor whose leading coefficient may vanish. There the remaining roots decide."""
        lead = coeffs[-1]
        full = self._all_positive(self._of_full_degree(coeffs, known), known.copy())
        open_factors = [f for f, _ in self._factors(lead)[1] if 0 in known.of(f)]
        if not open_factors:
            return full
        shorter = [self._where_zero(c, open_factors[0]) if len(open_factors) == 1 else c for c in coeffs[:-1]]
        x = self.ring.backend.gens[0]
        lower = self.of_product([sum((c * x**k for k, c in enumerate(shorter)), x * 0)], known)
        dropped = Or(*[vanishing(self.ring, self.ring(f)) for f in open_factors])
        for part in And.make_args(full) if len(open_factors) == 1 else ():
            others = And(*[other for other in And.make_args(full) if other != part])
            if others == lower and part == negated(dropped):
                return lower
            if others == lower and isinstance(part, Gt | Lt) and self._is_sign_of(part, open_factors[0]):
                return And((Ge if isinstance(part, Gt) else Le)(*part.args), lower)
        return Or(full, And(dropped, lower))

    def _is_sign_of(self, inequality: Boolean, factor: Polynomial) -> bool:
        return inequality in (self._inequality(sign, [factor]) for sign in (1, -1))

    def _where_zero(self, p: Polynomial, factor: Polynomial) -> Polynomial:
        """`p` with a symbol eliminated, if `factor` is that symbol less other terms."""
        ring = self.ring
        for index in sorted(ring.generators_of(factor) - ring.relations.keys()):
            higher = ring.backend.split(factor, index)[1:]
            if len(higher) == 1 and (unit := ring.backend.constant_value(higher[0])) in (1, -1):
                return ring.backend.remainder(p, factor * unit, index)
        return p

    def _of_full_degree(self, coeffs: Sequence[Polynomial], known: Knowledge) -> list[list[Polynomial]]:
        """Products that are all positive exactly if the polynomial keeps its degree and is stable.

        These are the conditions of Liénard and Chipart, each multiplied so that it holds for either overall sign.
        """
        lead = coeffs[-1]
        if len(coeffs) == 1:
            return [[lead, lead]]
        if self.discrete:
            coeffs = to_half_plane(self.ring, coeffs)
        minors = hurwitz_minors(self.ring, coeffs)
        if minors is None or any(map(self._is_zero, coeffs)):
            return [[-self.one]]
        # All the coefficients of a stable polynomial have one sign, so any whose sign is known may stand for it.
        signs = [self._signs(c, known) - {0} for c in (lead, *coeffs)]
        fixed = {min(sign) for sign in signs if len(sign) == 1}
        if len(fixed) > 1:
            return [[-self.one]]
        unit = self.one * min(fixed) if fixed else coeffs[-1]
        choices = [[0, *range(first, len(coeffs) - 1, 2), len(coeffs) - 1] for first in (2, 1)]
        places = min(choices, key=lambda places: sum(len(coeffs[k]) for k in places if signs[k + 1] == _NONZERO))
        orders = range(len(minors), 0, -2)
        return [[coeffs[k], unit] for k in places] + [[minors[k - 1], *[unit] * (k % 2)] for k in orders]

    def _all_positive(self, products: Sequence[Sequence[Polynomial]], known: Knowledge) -> Boolean:
        """The conditions, shortest first. Each may use those before it, which `known` learns."""
        conditions, nonzero = [], []
        for parts in sorted(products, key=self._size):
            if any(map(self._is_zero, parts)):
                return false
            sign, powers = 1, dict[object, tuple[Polynomial, int]]()
            for own, factors in map(self._factors, parts):
                sign *= own
                for f, count in factors:
                    powers[self.ring.backend.key(f)] = f, count + powers.get(self.ring.backend.key(f), (f, 0))[1]
            odd = []
            for f, count in powers.values():
                signs = known.of(f)
                if not signs & _NONZERO:
                    return false
                if count % 2 and signs >= _NONZERO:
                    odd.append(f)
                    continue
                sign *= min(signs - {0}) ** count
                nonzero.append(f)
            if not odd and sign < 0:
                return false
            if odd and (signs := known.of(math.prod(odd, start=self.one))) != {sign}:
                if sign not in signs:
                    return false
                conditions.append(self._inequality(sign, odd))
                known.learn(math.prod(odd, start=self.one), frozenset({sign}))
                for f in odd:
                    known.learn(f, _NONZERO)
        for f in nonzero:
            if 0 in known.of(f):
                conditions.append(negated(vanishing(self.ring, self.ring(f))))
                known.learn(f, _NONZERO)
        return And(*conditions)

    def _size(self, parts: Sequence[Polynomial]) -> tuple[int, int]:
        return sum(map(len, parts)), sum(len(self.ring.generators_of(p)) for p in parts)

    def _inequality(self, sign: int, factors: Sequence[Polynomial]) -> Boolean:
        """The inequality which says that the product of `factors` has `sign`."""
        ring = self.ring
        scales = [abs(ring.backend.leading(f)) if ring.precision else 1 for f in factors]
        values = [ring(f, scale) for f, scale in zip(factors, scales)]
        moves = len(factors) == 1 and len(factors[0]) <= _MAX_MOVED_TERMS
        shown = _compared(Mul(*[ring.write(value, expanded=True) for value in values]), sign, moves)
        if not ring.precision:
            return shown
        return from_exact(_compared(Mul(*map(ring.write_unrounded, values)), sign, moves), ring.precision, shown)


def _compared(left: Expr, sign: int, moves: bool) -> Boolean:
    """The inequality which says that `left` has `sign`. If `moves`, negative terms go to the other side."""
    right = -Add(*[term for term in Add.make_args(left) if moves and term.as_coeff_Mul()[0] < 0])
    left += right
    if left.is_number:
        left, right, sign = right, left, -sign
    return (Gt if sign > 0 else Lt)(left, right, evaluate=False)
