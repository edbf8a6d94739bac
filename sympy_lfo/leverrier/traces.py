"""The first steps of the Leverrier-Faddeev recurrence, with each B_k held as a polynomial in A.

The size enters only as the trace of the identity and through the rules, so it may be a symbol.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from sympy import Expr

from ..bases.leverrier_step import StepRule
from ..ring import Frac, Ring

Key = tuple[int, tuple[int, ...]]
"""A power of A, and the powers whose traces multiply it, in falling order."""

InTraces = dict[Key, Frac]
"""A polynomial in A and the traces of its powers."""

_Terms = Iterable[tuple[Key, Frac]]
_ONE: Key = (0, ())


def steps_in_traces(
    ring: Ring, rules: Sequence[StepRule[Expr]], traces: Sequence[Frac]
) -> list[tuple[InTraces, InTraces]]:
    """``(a_k, B_k)`` for k = 1, 2, ... `traces` are those of I, A, A**2, ... as far as they are known."""

    def combined(parts: Iterable[tuple[Frac | int, _Terms]]) -> InTraces:
        groups = defaultdict(list)
        for factor, terms in parts:
            for key, c in terms if factor else ():
                groups[key].append(c * factor)
        return {key: total for key, group in groups.items() if (total := ring.sum(group).cancel())}

    def trace(matrix: InTraces) -> _Terms:
        for (power, others), c in matrix.items():
            if power < len(traces):
                yield (0, others), c * traces[power]
            else:
                yield (0, tuple(sorted((*others, power), reverse=True))), c

    scalars, matrices = [{_ONE: ring.one}], [{}, {_ONE: ring.one}]
    for k, written in enumerate(rules, 1):
        rule, last, before = written.map(ring.read), matrices[-1], matrices[-2]
        product = {(power + 1, others): c for (power, others), c in last.items()}
        terms = rule.scalar_terms(trace(last), trace(before), [a.items() for a in scalars], trace(product))
        scalars.append(combined((ring(1, k) * factor, operand) for factor, operand in terms))
        matrices.append(combined(rule.matrix_terms(scalars[k].items(), product.items(), last.items(), before.items())))
    return list(zip(scalars[1:], matrices[2:]))
