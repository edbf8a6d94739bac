"""The eigenvalues of a triple's polynomial, found one factor at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from contextlib import suppress

from sympy import Expr

from ..algebra.determinants import determinant
from ..algebra.univariate import coprime_factors
from ..errors import ZeroDivisorError
from ..kinds import Variable
from ..limits import MAX_EIGENVALUES, check_limit
from ..polynomials.value import Value
from ..structure import invariants, roots
from .algebra import expansion_of, factors_of
from .graph import Node, polynomial_of, with_precision, workspace

# Up to this many eigenvalues the whole is expanded in no time, and its roots take a fraction of a second.
_FEW = 100

Refiner = Callable[[Node, int], list[Expr] | None]
"""Finds the roots of a scalar recursion to a number of digits without expanding it, or gives None."""


def exact(root: Node, var: Variable) -> dict[Expr, int]:
    """The finite eigenvalues with their algebraic multiplicities."""
    factors = _factors(root, var)
    if len(factors) == 1:
        ((node, count),) = factors
        return {value: count * times for value, times in invariants.eigenvalues(expansion_of(node, var)).items()}
    # Solved apart, two factors could write a root that they share in two ways.
    space = workspace(root, var)
    dets = [(determinant(space, polynomial_of(node, space)), count) for node, count in factors]
    parts = [(part, count * times) for det, count in dets for part, times in roots.factors_of(space, [det])]
    with suppress(ZeroDivisorError):  # those that agree only on some pieces stay apart
        parts = coprime_factors(parts)
    found: Counter[Expr] = Counter()
    for part, count in parts:
        found.update({value: count * times for value, times in roots.eigenvalues(space, [part]).items()})
    return dict(roots.in_order(list(found.items())))


def numerical(root: Node, var: Variable, digits: int, refine: Refiner) -> list[Expr]:
    """The same to `digits` digits, repeated by multiplicity. A long scalar recursion is first offered to `refine`."""
    check_limit(root.order * root.grade, MAX_EIGENVALUES, "the number of eigenvalues")
    found: list[tuple[Expr, int]] = []
    for node, count in _factors(root, var):
        refined = refine(node, digits) if node.order == 1 and node.parts and node.grade > _FEW else None
        values = refined or invariants.numerical_eigenvalues(expansion_of(node, var), digits)
        found += [(value, count) for value in values]
    return [value for value, count in roots.in_order(found) for _ in range(count)]


def _factors(root: Node, var: Variable) -> list[tuple[Node, int]]:
    """Factors whose eigenvalues together are those of the whole. If one is singular, the whole is the only factor."""
    factors = factors_of(root) if root.order * root.grade > _FEW else Counter([root])
    if root not in factors and not all(node.monic or _is_regular(expansion_of(node, var)) for node in factors):
        factors = Counter([root])
    return [(with_precision(node, root.precision), count) for node, count in factors.items()]


def _is_regular(value: Value) -> bool:
    return invariants.rank(value) == value.shape[0]
