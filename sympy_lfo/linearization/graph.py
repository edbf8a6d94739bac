"""The graph that a triple is: its nodes share equal parts, and its matrices exist only on request.

A node holds constants only. It knows its sizes at once, and gives its polynomial, its pencil and
the ratio of their determinants from those of its parts.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import ClassVar, TypeVar

from sympy import Basic, Expr, ImmutableMatrix, Tuple

from ..algebra.matrices import Rows
from ..bases.base import Basis
from ..bases.scheme import Workspace
from ..errors import DimensionError
from ..inputs import flat_entries, shape_text
from ..kinds import Variable
from ..limits import MAX_DEGREE, MAX_NESTING, MAX_PENCIL_SIZE, check_limit
from ..ring import Frac, least, least_precision, roundoff
from .pencils.algebraic import Pencil

Part = TypeVar("Part")


class Node:
    kind: ClassVar[str]

    def __init__(self, parts: Sequence[Node], data: Sequence[Basic], order: int | None = None) -> None:
        self.parts, self.data = tuple(parts), tuple(data)
        if len({part.order for part in parts}) > 1:
            sizes = " and ".join(shape_text([part.order] * 2) for part in parts)
            raise DimensionError(f"the polynomials must have one size, got {sizes}")
        self.order: int = parts[0].order if order is None else order
        """Rows of the polynomial."""
        self.size: int = sum(part.size for part in parts)
        """Rows of the pencil."""
        self.grade: int = sum(part.grade for part in parts)
        """The pencil has ``order * grade`` eigenvalues that are the polynomial's own; any more are infinite."""
        self.monic: bool = all(part.monic for part in parts)
        """True only if C1 = I and ``size = order * grade``."""
        self.depth: int = 1 + max((part.depth for part in parts), default=0)
        self.precision: int | None = least(*(part.precision for part in parts), least_precision(self.data))
        """The bits to round results to, if floats went into the triple."""
        self.noted: int | None = None
        """The same, where the constants are exact values that stand for floats and so do not show it."""
        check_limit(self.depth, MAX_NESTING, "the nesting of the triple")

    def blocks(self) -> list[int]:
        """Sizes of the diagonal blocks that a display marks."""
        return self.parts[0].blocks() if self.depth < 20 and self.size == self.parts[0].size else [self.size]

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        return parts[0]

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        raise NotImplementedError

    def scale(self, space: Workspace) -> Frac:
        """This node's own factor in det(pencil) / det P."""
        return space.one

    def constants(self) -> Iterable[ImmutableMatrix]:
        for item in self.data:
            if not isinstance(item, Basis):
                yield from item if isinstance(item, Tuple) else [item]  # type: ignore[misc]


def with_precision(node: Node, precision: int | None) -> Node:
    """`node`, with results rounded to at most `precision` bits."""
    if least(precision, node.precision) == node.precision:
        return node
    node = copy(node)
    node.precision = node.noted = precision
    return node


def postorder(root: Node) -> list[Node]:
    """Every node under `root` once, parts first. Nothing here recurses, so any depth will do."""
    order, seen, stack = [], set(), [root]
    while stack:
        waiting = [part for part in stack[-1].parts if part not in seen]
        if waiting:
            stack.append(waiting[0])
        else:
            seen.add(stack[-1])
            order.append(stack.pop())
    return order


def fold(root: Node, step: Callable[..., Part]) -> Part:
    """``step(node, *values of its parts)`` from the leaves up; a value is dropped after its last use."""
    nodes = postorder(root)
    uses = Counter(part for node in nodes for part in node.parts)
    values: dict[Node, Part] = {}
    for node in nodes:
        values[node] = step(node, *(values[part] for part in node.parts))
        for part in node.parts:
            uses[part] -= 1
            if not uses[part]:
                del values[part]
    return values[root]


def workspace(
    root: Node, var: Variable | None = None, exprs: Iterable[Expr] = (), bases: Sequence[Basis] = (), degree: int = 0
) -> Workspace:
    """A ring for everything under `root`, and for `exprs` and `bases` up to `degree`."""
    nodes = postorder(root)
    leaves = [(item, node.grade) for node in nodes for item in node.data if isinstance(item, Basis)]
    own = [e for node in nodes for matrix in node.constants() for e in flat_entries(matrix)]
    all_bases = list(dict.fromkeys([*(basis for basis, _ in leaves), *bases]))
    own += [roundoff(root.precision)] if root.precision else []
    return Workspace(var, [*own, *exprs], all_bases, max([degree, *(grade for _, grade in leaves)]))


def polynomial_of(root: Node, space: Workspace) -> Rows:
    check_limit(root.grade, MAX_DEGREE, "the degree of the polynomial to expand")
    return fold(root, lambda node, *parts: node.polynomial(space, *parts))


def pencil_of(root: Node, space: Workspace) -> Pencil:
    check_limit(root.size, MAX_PENCIL_SIZE, "the size of the pencil to write out")
    return fold(root, lambda node, *parts: node.pencil(space, *parts))


def scale_of(root: Node, space: Workspace) -> Frac:
    def step(node: Node, *parts: Frac) -> Frac:
        value = math.prod(parts, start=node.scale(space)).cancel()
        if value != 1 and value != -1:
            check_limit(node.size, MAX_PENCIL_SIZE, "the size of a pencil whose scale is not 1")
        return value

    return fold(root, step)
