"""One step of the Leverrier-Faddeev algorithm in a monic three-term family. It is derived here and nowhere else.

For an n x n matrix A, ``det(tI - A) = sum(a_k P_{n-k}(t))`` and ``adj(tI - A) = sum(B_k P_{n-1-k}(t))``, where

    k a_k = delta tr B_{k-1} + eta tr B_{k-2} + sum(earlier_j a_j) - tr(A B_{k-1}),
    B_k = a_k I + A B_{k-1} - beta B_{k-1} - gamma B_{k-2}.

The second equation compares coefficients in ``(tI - A) adj = det I``, and the first in ``det' = tr adj``.
A classical family's structure relation removes the sum over the earlier steps: this is Theorem 3.1 of
Hernández, Marcellán and Rodríguez, "Leverrier-Fadeev algorithm and classical orthogonal polynomials" (2004).

The rule depends on the family alone, and `ThreeTermBasis.leverrier_recurrence` shows it, so it is among the bases.
The folder `leverrier` runs it on entries and on traces, and prints it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Generic, TypeVar

from sympy import Add, Dummy, Eq, Expr, Piecewise, Poly, S, bernoulli

from ..errors import NoClosedFormError
from ..inputs import brief
from ..ring import Frac, Ring, canonical
from .base import Basis
from .frames import RecurrenceFrame
from .scheme import Scheme

_Number = TypeVar("_Number", bound=Frac | Expr)


@dataclass(frozen=True)
class StepRule(Generic[_Number]):
    """The numbers in step k, as ring elements or as expressions."""

    beta: _Number
    """``beta_{n-k}`` of the family's recurrence."""
    gamma: _Number
    """``gamma_{n-k+1}``."""
    delta: _Number
    """`beta`, less ``r_{n-k}`` if the family has a structure relation."""
    eta: _Number
    """`gamma`, less ``s_{n-k+1}`` if the family has a structure relation."""
    earlier: Sequence[_Number] = ()
    """Without a structure relation, entry j is the coefficient of ``P_{n-1-k}`` in the derivative of ``P_{n-j}``."""

    def scalar_terms(self, last: Any, before: Any, scalars: Sequence[Any], product: Any) -> list[tuple[Any, Any]]:
        """``k a_k`` as (factor, operand), given tr B_{k-1}, tr B_{k-2}, the a_j from j = 0, and tr(A B_{k-1})."""
        return [(self.delta, last), (self.eta, before), *zip(self.earlier, scalars), (-1, product)]

    def matrix_terms(self, scalar: Any, product: Any, last: Any, before: Any) -> list[tuple[Any, Any]]:
        """``B_k`` as (factor, operand), given a_k I, A B_{k-1}, B_{k-1} and B_{k-2}."""
        return [(1, scalar), (1, product), (-self.beta, last), (-self.gamma, before)]

    def numbers(self) -> list[_Number]:
        return [self.beta, self.gamma, self.delta, self.eta, *self.earlier]

    def map(self, function: Callable[[_Number], Any]) -> StepRule[Any]:
        return _from_numbers([function(number) for number in self.numbers()])


def _from_numbers(numbers: Sequence[Any]) -> StepRule[Any]:
    beta, gamma, delta, eta, *earlier = numbers
    return StepRule(beta, gamma, delta, eta, earlier)


def _rule(recurrence: Any, structure: Any, m: Any, is_first: bool = False) -> StepRule[Any]:
    """The rule at ``m = n - k``, but for `earlier`. The first step has no B_{k-2}, and a family may have no gamma_n."""
    beta = recurrence(m)[1]
    gamma = 0 * beta if is_first else recurrence(m + 1)[2]
    if structure is None:
        return StepRule(beta, gamma, beta, gamma)
    return StepRule(beta, gamma, beta - structure(m)[0], gamma if is_first else gamma - structure(m + 1)[1])


def _slope_increment(recurrence: Any, slope: Any, d: int, m: Any) -> Any:
    """``slope(d, m + 1) - slope(d, m)`` for ``m >= d >= 1``, by differentiating the three-term recurrence.

    ``slope(d, m)`` is the coefficient of ``P_{m-1-d}`` in the derivative of ``P_m``. It is m for d = 0, and 0 at m = d.
    """
    increment = (recurrence(m - d)[1] - recurrence(m)[1]) * slope(d - 1, m)
    if d > 1:
        increment += recurrence(m - d + 1)[2] * slope(d - 2, m) - recurrence(m)[2] * slope(d - 2, m - 1)
    return increment


# An integer size.


def step_rules(family: RecurrenceFrame, n: int, count: int) -> list[StepRule[Frac]]:
    """The rules of the steps 1 to `count` for the size n, in the ring of the monic `family`."""
    rules = [_rule(family.recurrence, family.structure, n - k, k == 1).map(Frac.cancel) for k in range(1, count + 1)]
    if family.structure:
        return rules
    field = family.field
    slopes = [[field(m) for m in range(n + 1)]]
    for d in range(1, count + 1):
        row = [field.zero] * (d + 1)
        for m in range(d, n):
            row.append((row[m] + _slope_increment(family.recurrence, lambda e, i: slopes[e][i], d, m)).cancel())
        slopes.append(row)
    return [replace(rule, earlier=[slopes[k - j][n - j] for j in range(k)]) for k, rule in enumerate(rules, 1)]


def written_rules(family: Basis, n: int, count: int, first: int = 1) -> list[StepRule[Expr]]:
    """`step_rules` from step `first` on, as expressions, in floats if the monic `family` has any."""
    ring = Ring(Scheme(family).ingredients(n))
    frame = Scheme(family).frame(ring)
    assert isinstance(frame, RecurrenceFrame)
    return [rule.map(ring.write) for rule in step_rules(frame, n, count)[first - 1 :]]


# A symbolic size.


def general_rule(basis: Basis, m: Expr) -> StepRule[Expr] | None:
    """The exact rule at ``m = n - k``, if one formula serves every step: in a classical family, or in the powers.

    Where ``beta_0`` or ``gamma_1`` has a formula of its own, that cancels in `delta` and `eta`. So at a symbolic
    `m` only the rule for B_n, which is zero anyway, may fail.
    """
    form = Scheme(basis).form()
    if form is None or form.is_discrete:
        return None
    if not form.family:
        return _rule(lambda _: (S.One, form.middle, S.Zero), None, m)
    instance, index = replace(form, monic=True).instance, m if m.is_Integer else Dummy("m")
    numbers = canonical(_rule(instance.recurrence, instance.structure, index).numbers())
    return _from_numbers(numbers if m.is_Integer else [number.xreplace({index: m}) for number in numbers])


def symbolic_rules(family: Any, n: Expr, count: int) -> list[StepRule[Expr]]:
    """The rules of the steps 1 to `count` for a symbolic size n, in a monic `family` without floats."""
    m, steps = Dummy("m"), range(1, count + 1)
    if general := general_rule(family, m):
        return [general.map(lambda number, k=k: number.subs(m, n - k)) for k in steps]  # type: ignore[misc]
    _, beta, gamma = family.recurrence(m)
    if gamma.is_Piecewise and gamma.args[0].cond == Eq(m, 0):  # no step uses gamma_0
        gamma = Piecewise(*gamma.args[1:])
    if not all(e.is_polynomial(m) and not e.has(Piecewise) for e in (beta, gamma)):
        raise NoClosedFormError(
            f"in {brief(family)} the steps have no formula for a symbolic size, since its recurrence is not "
            "polynomial in the index; give an integer size"
        )

    @cache
    def recurrence(i: Expr) -> tuple[Expr, Expr, Expr]:
        return S.One, beta.xreplace({m: i}), gamma.xreplace({m: i})

    def slope(d: int, i: Expr) -> Expr:
        return slopes[d].xreplace({m: i})

    slopes: list[Expr] = [m]
    for d in steps:
        slopes.append(_sum_from(d, _slope_increment(recurrence, slope, d, m), m))
    return [
        replace(_rule(recurrence, None, n - k, k == 1), earlier=[slope(k - j, n - j) for j in range(k)]) for k in steps
    ]


def _sum_from(start: int, term: Expr, m: Dummy) -> Expr:
    """The sum of a polynomial `term` in m from `start` to m - 1, by Faulhaber's formula."""
    sums = [c * (bernoulli(p + 1, m) - bernoulli(p + 1, start)) / (p + 1) for (p,), c in Poly(term, m).terms()]
    return Add(*sums).expand()
