"""The first steps of the Leverrier-Faddeev recurrence, with each B_k held as a polynomial in A.

The size enters only as the trace of the identity and through the family's coefficients, so it may be a symbol.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from sympy import Add, Dummy, Eq, Expr, Integer, Piecewise, Poly, S, bernoulli

from ..bases.scheme import Scheme
from ..errors import NoClosedFormError
from ..inputs import brief
from ..ring import Frac, Ring, canonical

Key = tuple[int, tuple[int, ...]]
"""A power of A, and the powers whose traces multiply it, in falling order."""

InTraces = dict[Key, Frac]
_ONE: Key = (0, ())


@dataclass(frozen=True)
class Rule:
    """The numbers in the steps k = 1, 2, ... of a monic family for the size n."""

    betas: Sequence[Expr]
    """``beta_{n-k}``"""
    gammas: Sequence[Expr]
    """``gamma_{n-k+1}``, and 0 for k = 1."""
    rows: Sequence[Sequence[Expr]]
    """With a structure relation the factors of tr B_{k-1} and tr B_{k-2}, else that of x**(n-k) in P_n, P_{n-1}, ..."""
    structured: bool
    special: tuple[bool, bool] = (False, False)
    """Whether the general formula may fail for beta_0, and for gamma_1. Only B_n meets them."""

    def ingredients(self) -> list[Expr]:
        return [*self.betas, *self.gammas, *chain(*self.rows)]


def rule_of(family: Any, size: Expr, count: int) -> Rule:
    """For a `family` without floats."""
    structured, steps, j = Scheme(family).has_structure, range(1, count + 1), Dummy("j")
    if size.is_Integer:
        n, special = int(size), (False, False)
        betas = [family.recurrence(n - k)[1] for k in steps]
        gammas = [family.recurrence(n - k + 1)[2] if k > 1 else S.Zero for k in steps]
        if structured:
            rows = [
                [beta - family.structure(n - k)[0], gamma - family.structure(n - k + 1)[1] if k > 1 else S.Zero]
                for k, beta, gamma in zip(steps, betas, gammas)
            ]
            return Rule(betas, gammas, rows, True)
        return Rule(betas, gammas, _leading_coefficients(family, n, count), False)
    _, beta, gamma = family.recurrence(j)
    special = _has_branch(beta, j, 0), _has_branch(gamma, j, 1)
    if structured:
        beta, gamma, r, s = map(_last_branch, (beta, gamma, *family.structure(j)))
        # What makes the first indices special cancels in these differences.
        delta, eta = canonical([beta - r, gamma - s])
        rows = [[delta.subs(j, size - k), eta.subs(j, size - k + 1) if k > 1 else S.Zero] for k in steps]
    else:
        gamma = _last_branch(gamma) if _has_branch(gamma, j, 0) and len(gamma.args) == 2 else gamma
        tops = _general_coefficients(family, beta, gamma, j, count)
        rows = [[tops[k - i].subs(j, size - i) for i in range(k)] for k in steps]
    gammas = [gamma.subs(j, size - k + 1) if k > 1 else S.Zero for k in steps]
    return Rule([beta.subs(j, size - k) for k in steps], gammas, rows, structured, special)


def _has_branch(formula: Any, index: Expr, at: int) -> bool:
    return formula.is_Piecewise and any(pair.cond == Eq(index, at) for pair in formula.args)


def _last_branch(formula: Any) -> Expr:
    return formula.args[-1].expr if formula.is_Piecewise else formula


def _leading_coefficients(family: Any, n: int, count: int) -> list[list[Expr]]:
    table = [family.recurrence(m)[1:] for m in range(n)]
    ring = Ring(chain(*table))
    tops = [[ring.zero] * (count + 1), [ring.one] + [ring.zero] * count]
    for beta, gamma in ([ring.read(e) for e in row] for row in table):
        terms = zip(tops[-1], [ring.zero, *tops[-1]], [ring.zero, ring.zero, *tops[-2]])
        tops.append([(p - beta * q - gamma * r).cancel() for p, q, r in terms])
    return [[ring.write(tops[n - i + 1][k - i]) for i in range(k)] for k in range(1, count + 1)]


def _general_coefficients(family: Any, beta: Expr, gamma: Expr, j: Dummy, count: int) -> list[Expr]:
    """The coefficients of x**j, x**(j - 1), ... in member j, which are sums over the recurrence."""
    if not all(e.is_polynomial(j) and not e.has(Piecewise) for e in (beta, gamma)):
        raise NoClosedFormError(
            f"in {brief(family)} the steps have no formula for a symbolic size, since its recurrence is not "
            "polynomial in the index; give an integer size"
        )
    tops: list[Expr] = [S.Zero, S.One]
    for _ in range(count):
        # gamma_0 multiplies nothing.
        lower = gamma * tops[-2].subs(j, j - 1)
        terms = Poly(beta * tops[-1] + lower, j).terms()
        sums = [c * (bernoulli(m + 1, j) - bernoulli(m + 1, 0)) / (m + 1) for (m,), c in terms]
        tops.append((lower.subs(j, 0) - Add(*sums)).expand())
    return tops[1:]


def steps_of(ring: Ring, rule: Rule, traces: Sequence[Frac]) -> list[tuple[InTraces, InTraces]]:
    """``(a_k, B_k)`` for k = 1, 2, ... `traces` are those of I, A, A**2, ... as far as they are known."""

    def combined(*parts: tuple[Frac | int, Iterable[tuple[Key, Frac]]]) -> InTraces:
        groups = defaultdict(list)
        for factor, terms in parts:
            for key, c in terms if factor else ():
                groups[key].append(c * factor)
        return {key: total for key, group in groups.items() if (total := ring.sum(group).cancel())}

    def trace(matrix: InTraces, shift: int = 0) -> Iterable[tuple[Key, Frac]]:
        for (power, others), c in matrix.items():
            if power + shift < len(traces):
                yield (0, others), c * traces[power + shift]
            else:
                yield (0, tuple(sorted((*others, power + shift), reverse=True))), c

    scalars, in_powers, matrices = [{_ONE: ring.one}], [{_ONE: ring.one}], [{}, {_ONE: ring.one}]
    for k, (beta, gamma, row) in enumerate(zip(rule.betas, rule.gammas, rule.rows), 1):
        last, before, numbers = matrices[-1], matrices[-2], [ring.read(e) for e in row]
        if rule.structured:
            delta, eta = numbers
            a = combined((delta / k, trace(last)), (eta / k, trace(before)), (ring(-1, k), trace(last, 1)))
        else:  # Newton's identities give the coefficient of x**(n-k), of which the earlier members have their share
            in_powers.append(combined(*[(ring(-1, k), trace(in_powers[k - i], i)) for i in range(1, k + 1)]))
            a = combined((1, in_powers[k].items()), *[(-c, earlier.items()) for c, earlier in zip(numbers, scalars)])
        product = (((power + 1, others), c) for (power, others), c in last.items())
        scalars.append(a)
        matrices.append(
            combined(
                (1, product), (1, a.items()), (-ring.read(beta), last.items()), (-ring.read(gamma), before.items())
            )
        )
    return list(zip(scalars[1:], matrices[2:]))


def last_matrix(family: Any, size: int) -> tuple[Ring, InTraces]:
    """B_n for an integer n, which is zero by the Cayley-Hamilton theorem but not term by term."""
    ring = Ring((rule := rule_of(family, Integer(size), size)).ingredients())
    return ring, steps_of(ring, rule, [ring(size)])[-1][1]
