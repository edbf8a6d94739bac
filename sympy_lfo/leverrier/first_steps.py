"""The first few Leverrier-Faddeev steps for ``s*I - A``, where A may be a `MatrixSymbol` of any size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Add, Dummy, Eq, Expr, Identity, MatMul, MatrixBase, MatrixExpr, Mul, Piecewise, S, Trace

from ..algebra import matrices
from ..bases.base import Basis
from ..bases.general.leverrier import MatrixSum
from ..bases.leverrier_step import StepRule, symbolic_rules, written_rules
from ..bases.scheme import Scheme
from ..compat.settings import lazy_property
from ..inputs import flat_entries
from ..polynomials.value import MONOMIALS
from ..ring import Ring, dense_matrix, least_precision, with_decimals
from .traces import InTraces, steps_in_traces

TraceSum = list[tuple[Expr, tuple[int, ...]]]
"""A scalar as coefficients times products of traces, each given by its power of A."""


class PartialRun:
    """The steps 1 to `count` for `matrix` in the monic family of `basis`. They are computed on first use."""

    def __init__(self, matrix: Any, basis: Basis, count: int) -> None:
        self.matrix, self.basis, self.count, self.size = matrix, basis, count, S(matrix.rows)
        self.family = Scheme(basis).monic() or MONOMIALS
        self._exact_family: Any = with_decimals(self.family)
        if self.size.is_Integer:
            self._rules = written_rules(self._exact_family, int(self.size), count)
        else:
            self._rules = symbolic_rules(self._exact_family, self.size, count)

    @lazy_property
    def steps(self) -> tuple[tuple[Expr, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``."""
        if isinstance(self.matrix, MatrixBase):
            return self._with_entries()
        return tuple((self._scalar(a), self._matrix(k, b)) for k, (a, b) in enumerate(self.in_traces, 1))

    @lazy_property
    def in_traces(self) -> list[tuple[TraceSum, list[TraceSum]]]:
        """For each step, a_k and the factors of I, A, ..., A**k in B_k."""
        return self._in_traces(self._rules, self.size)

    def special_powers(self, k: int) -> int:
        """How many of the factors of I, A, ... in B_k may differ from their general formulas at the size n = k.

        Only B_n meets ``beta_0`` and ``gamma_1``, which some families give apart from their other coefficients.
        """
        beta_is_special, gamma_is_special = self._special_indices
        return k if beta_is_special else k - 1 if gamma_is_special else 0

    def power(self, exponent: int) -> MatrixExpr:
        return self.matrix**exponent if exponent else Identity(self.size)

    @lazy_property
    def _special_indices(self) -> tuple[bool, bool]:
        if self.size.is_Integer:
            return False, False
        _, beta, gamma = self._exact_family.recurrence(m := Dummy("m"))
        return beta.has(Eq(m, 0)), gamma.has(Eq(m, 1))

    def _with_entries(self) -> tuple[tuple[Expr, Any], ...]:
        A, precision = self.matrix, least_precision([self.matrix, self.basis])
        ring = Ring([*flat_entries(A), *_numbers(self._rules)])
        powers = [matrices.diagonal(A.rows, ring.one), ring.read_rows(A)]
        while len(powers) <= self.count:
            powers.append(matrices.multiply(ring, powers[1], powers[-1]))
        found, places = [], [divmod(place, A.rows) for place in range(A.rows**2)]
        for a, b in steps_in_traces(ring, self._rules, [matrices.trace(ring, power) for power in powers]):
            entries = [ring.sum(c * powers[power][i][j] for (power, _), c in b.items()) for i, j in places]
            scalar, *written = (ring.write_to(precision, e) for e in [ring.sum(a.values()), *entries])
            found.append((scalar, dense_matrix(A.shape, written)))
        return tuple(found)

    def _in_traces(self, rules: Sequence[StepRule[Expr]], size: Expr) -> list[tuple[TraceSum, list[TraceSum]]]:
        ring, precision = Ring([size, *_numbers(rules)]), least_precision([self.basis])

        def by_power(value: InTraces, degree: int) -> list[TraceSum]:
            result: list[TraceSum] = [[] for _ in range(degree + 1)]
            for power, traces in sorted(value, key=lambda key: (-sum(key[1]), key[1])):
                result[power].append((ring.write_to(precision, value[power, traces]), traces))
            return result

        steps = steps_in_traces(ring, rules, [ring.read(size)])
        return [(by_power(a, 0)[0], by_power(b, k)) for k, (a, b) in enumerate(steps, 1)]

    def _scalar(self, terms: TraceSum) -> Expr:
        return Add(*[Mul(c, *[Trace(self.power(j)) for j in traces]) for c, traces in terms])

    def _matrix(self, k: int, factors: Sequence[TraceSum]) -> MatrixExpr:
        """B_k, with a branch for n = k where it needs one. It is then zero, but not term by term."""
        coeffs = [self._scalar(terms) for terms in factors]
        if count := self.special_powers(k):
            _, special = self._in_traces(written_rules(self._exact_family, k, k), S(k))[-1]
            for j in range(count):
                coeffs[j] = Piecewise((self._scalar(special[j]), Eq(self.size, k)), (coeffs[j], True))
        terms = [self.power(j) if c == 1 else MatMul(c, self.power(j)) for j, c in enumerate(coeffs) if c != 0]
        return MatrixSum(*terms[::-1]) if len(terms) > 1 else terms[0]


def _numbers(rules: Sequence[StepRule[Expr]]) -> list[Expr]:
    return [number for rule in rules for number in rule.numbers()]
