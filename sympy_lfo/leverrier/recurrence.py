"""The Leverrier-Faddeev recurrence on the entries of a matrix, in a monic three-term family P_0, P_1, ...

It gives ``det(tI - A) = sum(a_k P_{n-k}(t))`` and ``adj(tI - A) = sum(B_k P_{n-1-k}(t))``.
`bases.leverrier_step` has the rule of a step, and its source.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra import matrices
from ..algebra.matrices import Rows
from ..bases.frames import RecurrenceFrame
from ..bases.leverrier_step import step_rules
from ..ring import Frac

Step = tuple[Frac, Rows]


def leverrier_steps(a: Rows, family: RecurrenceFrame) -> list[Step]:
    """``(a_k, B_k)`` for k = 0..n. The entries of `a` may be polynomials in x."""
    field, n = family.field, len(a)
    steps = [(field.one, matrices.diagonal(n, field.one))]
    before = matrices.diagonal(n, field.zero)
    for k, rule in enumerate(step_rules(family, n, n), 1):
        last = steps[-1][1]
        product = matrices.multiply(field, a, last)
        of_last, of_before, of_product = (matrices.trace(field, m) for m in (last, before, product))
        terms = rule.scalar_terms(of_last, of_before, [a_j for a_j, _ in steps], of_product)
        a_k = (field.sum(operand * factor for factor, operand in terms) / k).cancel()
        terms = [term for term in rule.matrix_terms(matrices.diagonal(n, a_k), product, last, before) if term[0]]
        b_k = [[field.sum([m[i][j] * c for c, m in terms]).cancel() for j in range(n)] for i in range(n)]
        steps.append((a_k, b_k))
        before = last
    if not all(entry.is_zero() for row in steps[-1][1] for entry in row):
        raise ArithmeticError("B_n is not zero: the family's recurrence and structure relation disagree")
    return steps


def sum_steps(steps: Sequence[Step], members: Sequence[Frac]) -> Step:
    """det and adj of ``tI - A``, given P_0(t), ..., P_n(t)."""
    field, n = members[0].field, len(steps) - 1
    det = field.sum(a * members[n - k] for k, (a, _) in enumerate(steps))
    adjugate = [
        [field.sum(steps[k][1][i][j] * members[n - 1 - k] for k in range(n)).cancel() for j in range(n)]
        for i in range(n)
    ]
    return det.cancel(), adjugate
