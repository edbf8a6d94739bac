"""The Leverrier-Faddeev recurrence in a monic three-term family P_0, P_1, ...

It gives ``det(tI - A) = sum(a_k P_{n-k}(t))`` and ``adj(tI - A) = sum(B_k P_{n-1-k}(t))``. For the
classical families this is Theorem 3.1 of Hernández, Marcellán and Rodríguez (2004); for the others
the derivatives of the P_k stand in for the structure relation.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra import matrices
from ..algebra.matrices import Rows
from ..algebra.univariate import derivative
from ..bases.frames import RecurrenceFrame
from ..ring import Frac

Step = tuple[Frac, Rows]


def leverrier_steps(a: Rows, family: RecurrenceFrame) -> list[Step]:
    """``(a_k, B_k)`` for k = 0..n. The entries of `a` may be polynomials in x."""
    field, n = family.field, len(a)
    slopes = [] if family.structure else [family.decompose(derivative(p).coefficients()) for p in family.members(n)]
    steps = [(field.one, matrices.diagonal(n, field.one))]
    before = matrices.diagonal(n, field.zero)
    for k in range(1, n + 1):
        last = steps[-1][1]
        beta = family.recurrence(n - k)[1]
        gamma = family.recurrence(n - k + 1)[2] if k > 1 else field.zero
        product = matrices.multiply(field, a, last)
        if family.structure:
            r = family.structure(n - k)[0]
            s = family.structure(n - k + 1)[1] if k > 1 else field.zero
            extra = field.zero
        else:
            r = s = field.zero
            extra = field.sum(steps[j][0] * slopes[n - j][n - 1 - k] for j in range(k if k < n else 0))
        total = (beta - r) * matrices.trace(field, last) + (gamma - s) * matrices.trace(field, before)
        a_k = ((total + extra - matrices.trace(field, product)) / k).cancel()
        b_k = [
            [
                field.sum([product[i][j], -beta * last[i][j], -gamma * before[i][j], a_k * int(i == j)]).cancel()
                for j in range(n)
            ]
            for i in range(n)
        ]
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
