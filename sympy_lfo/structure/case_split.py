"""From the branches that `splitting` finds to a `Cases`."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import And, Basic, ImmutableMatrix, Integer, Or, S, Tuple, false, true
from sympy.logic.boolalg import Boolean

from ..algebra.matrices import Rows
from ..kinds import Shape
from ..limits import MAX_CASE_PARAMETERS, MAX_CASE_SIZE, check_limit
from ..ring import Frac, Ring
from .cases import Cases, Unresolved, written_factor
from .conditions import negated, unknowns, vanishing
from .splitting import questions
from .splitting.divisors import System
from .splitting.tree import Branch, split


def diagonal_matrix(diagonal: tuple[Basic, ...], shape: Shape) -> ImmutableMatrix:
    return ImmutableMatrix(*shape, lambda i, j: diagonal[i] if i == j else S.Zero)


def case_split(matrix: Any, ring: Ring, rows: Rows, method: str) -> Cases:
    """What the `method` of `matrix` returns, for all values of the parameters; `rows` are its entries in `ring`."""
    constants = {i for i, generator in enumerate(ring.gens) if not unknowns(generator)}
    parts = [p for row in rows for entry in row for p in (entry.num, *(ring.factors[i] for i in entry.poles))]
    parameters = {i for p in parts for i in ring.generators_of(p)} - constants - {0}
    if not parameters:
        return Cases((getattr(matrix, method)(), true))
    check_limit(max(matrix.shape), MAX_CASE_SIZE, "the size of a matrix that is split into cases")
    check_limit(len(parameters), MAX_CASE_PARAMETERS, "the number of parameters of a case split")
    ask: dict[str, Callable[[], questions.Question]] = {
        "rank": lambda: questions.rank(rows),
        "invariant_factors": lambda: questions.invariant_factors(rows),
        "smith_form": lambda: questions.invariant_factors(rows),
        "infinite_multiplicity": lambda: questions.infinite_multiplicity(rows, matrix.grade),
        "mcmillan_degree": lambda: questions.mcmillan_degree(ring, rows),
    }
    branches = split(ring, rows, constants, ask[method]())
    written = {}
    for branch in branches:
        exceptions = [negated(_all_vanish(ring, system)) for system in branch.unless]
        condition = And(_all_vanish(ring, branch.equations), *exceptions)
        if condition is not false and (result := _result(matrix, ring, branch, method)) is not None:
            written[branch] = result, condition
    return Cases(*_merged(branches, written))


def _all_vanish(ring: Ring, system: System) -> Boolean:
    return And(*[vanishing(ring, ring(ring.reduce(p))) for p in system])


def _result(matrix: Any, ring: Ring, branch: Branch, method: str) -> Basic | None:
    """None if relations between the generators give it a pole throughout, so that other branches cover it."""
    if branch.answer is None:
        return Unresolved(matrix, method)
    if isinstance(branch.answer, int):
        return Integer(branch.answer)
    values: list[Frac] = [ring(ring.reduce(p)) for p in branch.answer]
    if any(len(value.coefficients()) <= p.degrees()[0] for value, p in zip(values, branch.answer)):
        return None
    diagonal = [written_factor(ring, (value * value.coefficients()[-1] ** -1).cancel()) for value in values]
    diagonal += [S.Zero] * (min(matrix.shape) - len(diagonal))
    return diagonal_matrix(tuple(diagonal), matrix.shape) if method == "smith_form" else Tuple(*diagonal)


def _merged(branches: list[Branch], written: dict[Branch, tuple[Basic, Boolean]]) -> list[tuple[Basic, Boolean]]:
    """The most special branches first, and those with one result joined where their order allows it."""
    heights: dict[Branch, int] = {}
    for branch in branches:
        heights[branch] = max((heights[lower] + 1 for lower in branch.after), default=0)
    *special, generic = branches
    pairs: list[tuple[Basic, Boolean]] = []
    ends: dict[Branch, int] = {}  # how many pairs it takes to hold a branch and all below it
    for branch in [*sorted(special, key=lambda b: (heights[b], b.answer is None, -len(b.equations))), generic]:
        ends[branch] = max((ends[lower] for lower in branch.after), default=0)
        if branch in written:
            result, condition = written[branch]
            start = len(pairs) - 1 if branch is generic else ends[branch] - 1
            at = next((i for i in range(max(start, 0), len(pairs)) if pairs[i][0] == result), len(pairs))
            pairs[at : at + 1] = [(result, Or(condition, *(other for _, other in pairs[at : at + 1])))]
            ends[branch] = max(ends[branch], at + 1)
    return pairs
