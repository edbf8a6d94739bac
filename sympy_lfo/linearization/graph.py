"""A standard triple as a directed acyclic graph of constructions.

A node is one construction, such as a product, applied to the nodes that are its parts. It stores only its own
constant matrices and its sizes. Its polynomial, its pencil and the ratio of their determinants are computed on
request from those of the parts. Equal parts are shared, so a graph of depth n can stand for a pencil of size 2**n.
"""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from typing import Any, Generic, TypeVar

from sympy import Basic, Expr, ImmutableMatrix, Tuple

from ..algebra.matrices import Rows
from ..bases.base import Basis
from ..bases.scheme import Workspace
from ..errors import DimensionError
from ..inputs import flat_entries, shape_text
from ..kinds import Variable
from ..limits import MAX_DEGREE, MAX_NESTING, MAX_PENCIL_SIZE, MAX_SOLVED_PENCIL_SIZE, check_limit
from ..ring import Frac, least, least_precision, roundoff
from .pencils.algebraic import Pencil

Key = TypeVar("Key")
Result = TypeVar("Result")
AnyNode = TypeVar("AnyNode", bound="Construction[Any]")


class Construction(Generic[AnyNode]):
    """What a node with entries and a node with named blocks have in common: a kind, parts and constants."""

    kind: str
    order: Any
    grade: int
    recorded_precision: int | None = None
    """The precision in bits, if the constants are the exact values of floats and so do not show it."""

    def __init__(self, parts: Sequence[AnyNode], data: Sequence[Any]) -> None:
        if len({part.order for part in parts}) > 1:
            sizes = " and ".join(shape_text([part.order] * 2) for part in parts)
            raise DimensionError(f"the polynomials must have one size, got {sizes}")
        self.parts, self.data = tuple(parts), tuple(data)
        self.depth: int = 1 + max((part.depth for part in parts), default=0)
        check_limit(self.depth, MAX_NESTING, "the nesting of the triple")


class Node(Construction["Node"]):
    """A construction whose constants are matrices with entries. `nodes` has a subclass for each kind."""

    def __init__(self, parts: Sequence[Node], data: Sequence[Basic], order: int | None = None) -> None:
        super().__init__(parts, data)
        self.order: int = parts[0].order if order is None else order
        """Rows of the polynomial."""
        self.size: int = sum(part.size for part in parts)
        """Rows of the pencil."""
        self.grade: int = sum(part.grade for part in parts)
        """The pencil has ``order * grade`` eigenvalues that are the polynomial's own; any more are infinite."""
        self.monic: bool = all(part.monic for part in parts)
        """True only if C1 = I and ``size = order * grade``."""
        self.precision: int | None = least(*(part.precision for part in parts), least_precision(self.data))
        """The bits to round results to, if floats went into the triple."""

    def blocks(self) -> list[int]:
        """Sizes of the diagonal blocks that a display marks."""
        return self.parts[0].blocks() if self.depth < 20 and self.size == self.parts[0].size else [self.size]

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        """The node's polynomial, given those of its parts."""
        return parts[0]

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        """The node's four matrices, given those of its parts."""
        raise NotImplementedError

    def scale(self, space: Workspace) -> Frac:
        """This node's own factor in det(pencil) / det P."""
        return space.one

    def constants(self) -> Iterable[ImmutableMatrix]:
        """The matrices among the node's own `data`."""
        for item in self.data:
            if not isinstance(item, Basis):
                yield from item if isinstance(item, Tuple) else [item]


def with_precision(node: Node, precision: int | None) -> Node:
    """`node`, with results rounded to at most `precision` bits."""
    if least(precision, node.precision) == node.precision:
        return node
    node = copy(node)
    node.precision = node.recorded_precision = precision
    return node


def postorder(root: AnyNode) -> list[AnyNode]:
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


def walk(operands: Mapping[Key, Sequence[Key]], step: Callable[..., Result]) -> Iterator[tuple[Key, Result]]:
    """Yield each key with ``step(key, *values of its operands)``. An operand must come before the keys that use it.

    A value is released after its last use, since it may be a large matrix or array.
    """
    last_use = {operand: key for key, own in operands.items() for operand in own}
    values: dict[Key, Result] = {}
    for key, own in operands.items():
        values[key] = value = step(key, *[values[operand] for operand in own])
        yield key, value
        for operand in own:
            if last_use[operand] == key:
                values.pop(operand, None)


def last_value(operands: Mapping[Key, Sequence[Key]], step: Callable[..., Result]) -> Result:
    """The value that `walk` gives to the last key."""
    return deque(walk(operands, step), maxlen=1)[0][1]


def fold(root: Construction[Any], step: Callable[..., Result]) -> Result:
    """The value of `root`, where each node has the value ``step(node, *values of its parts)``."""
    return last_value({node: node.parts for node in postorder(root)}, step)


def require_solvable(root: Node) -> None:
    """Refuse a pencil that is too large for exact elimination."""
    check_limit(root.size, MAX_SOLVED_PENCIL_SIZE, "the size of the pencil to solve exactly")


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
    """The entries of the polynomial, expanded from the parts."""
    check_limit(root.grade, MAX_DEGREE, "the degree of the polynomial to expand")
    return fold(root, lambda node, *parts: node.polynomial(space, *parts))


def pencil_of(root: Node, space: Workspace) -> Pencil:
    """The four matrices, assembled from the parts."""
    check_limit(root.size, MAX_PENCIL_SIZE, "the size of the pencil to write out")
    return fold(root, lambda node, *parts: node.pencil(space, *parts))


def scale_of(root: Node, space: Workspace) -> Frac:
    """The constant ``det(pencil) / det P``."""

    def step(node: Node, *parts: Frac) -> Frac:
        value = math.prod(parts, start=node.scale(space)).cancel()
        if value != 1 and value != -1:
            check_limit(node.size, MAX_PENCIL_SIZE, "the size of a pencil whose scale is not 1")
        return value

    return fold(root, step)
