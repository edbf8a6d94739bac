"""A triple's polynomial as a straight-line program: a list of given polynomials, sums and products.

The graph says how the pencil is built, and has a dozen kinds of node. Values, generated code and root finders need
only the polynomial, so they all read this simpler form.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cached_property, reduce
from typing import Literal, NamedTuple

from sympy import Dummy, ImmutableMatrix

from ..inputs import flat_entries
from ..polynomials.value import MONOMIALS
from .algebra import expansion_of
from .graph import Node, Result, last_value, postorder, walk
from .nodes import Companion, Explicit, Glued, Product, Scaled, Sum, Transposed


class Line(NamedTuple):
    """A polynomial that is given, or the sum or the product of two earlier lines. The second term of a sum is given."""

    kind: Literal["leaf", "sum", "product"]
    operands: tuple[int, ...]
    grade: int
    leaf: Companion | None = None
    transposed: bool = False
    """Whether the line is the transpose of `leaf`."""
    fixed: bool = False
    """Whether `leaf` is the factor z that a construction supplies, rather than one of the user's parts."""
    owner: Hashable = None
    """If parts are kept apart: which of them `leaf` is."""


class Recursion:
    """The lines of a graph, with the whole polynomial last. Equal lines are one, and only leaves are transposed.

    With `apart`, equal constants of different constructions stay different leaves.
    """

    def __init__(self, root: Node, apart: bool = False) -> None:
        self.order = root.order
        self.lines: list[Line] = []
        self._places: dict[Hashable, int] = {}
        nodes = postorder(root)
        sides: dict[Node, set[bool]] = {root: {False}}
        for node in reversed(nodes):
            for part in node.parts:
                sides.setdefault(part, set()).update(side != isinstance(node, Transposed) for side in sides[node])
        written: dict[tuple[Node, bool], int] = {}
        steps: dict[Hashable, int] = {}
        names: dict[Node, int] = {}
        self._owner: int | None = None
        for node in nodes:
            if apart:
                step = node.kind, *(names[part] for part in node.parts), *node.data
                self._owner = names[node] = steps.setdefault(step, len(steps))
            for side in sorted(sides[node]):
                parts = [written[part, side != isinstance(node, Transposed)] for part in node.parts]
                written[node, side] = self._write(node, parts, side)
        self.top = written[root, False]

    @cached_property
    def _variable(self) -> Companion:
        """z times the identity."""
        return Companion(MONOMIALS, [ImmutableMatrix.zeros(self.order), ImmutableMatrix.eye(self.order)], trusted=True)

    def _add(self, line: Line) -> int:
        key = line._replace(leaf=None), line.leaf and line.leaf.data
        if key not in self._places:
            self._places[key] = len(self.lines)
            self.lines.append(line)
        return self._places[key]

    def _leaf(self, leaf: Companion, transposed: bool, role: str = "part") -> int:
        owner = None if self._owner is None else (self._owner, role)
        return self._add(Line("leaf", (), leaf.grade, leaf, transposed and self.order > 1, owner=owner))

    def _powers(self, coeffs: Sequence[ImmutableMatrix], transposed: bool, role: str = "factor") -> int:
        return self._leaf(Companion(MONOMIALS, coeffs, trusted=True), transposed, role)

    def _product(self, factors: list[int], transposed: bool) -> int:
        def times(a: int, b: int) -> int:
            return self._add(Line("product", (a, b), self.lines[a].grade + self.lines[b].grade))

        return reduce(times, factors[::-1] if transposed else factors)

    def _plus(self, a: int, coeffs: Sequence[ImmutableMatrix], transposed: bool) -> int:
        if not any(entry for c in coeffs for entry in flat_entries(c)):
            return a
        return self._add(
            Line("sum", (a, self._powers(coeffs, transposed, "term")), max(self.lines[a].grade, len(coeffs) - 1))
        )

    def _write(self, node: Node, parts: list[int], transposed: bool) -> int:
        if isinstance(node, Companion):
            return self._leaf(node, transposed)
        if isinstance(node, Explicit):
            return self._leaf(Companion.of(expansion_of(node, Dummy("z"))), transposed)
        if isinstance(node, Product):
            return self._product(parts, transposed)
        if isinstance(node, Scaled):
            parts.insert(0 if node.on_left else 1, self._powers([node.matrix], transposed))
            return self._product(parts, transposed)
        if isinstance(node, Sum):
            return self._plus(parts[0], node.coeffs, transposed)
        if isinstance(node, Glued):
            if node.d0 != self._variable.coeffs[1]:
                parts.insert(node.d0_at, self._powers([node.d0], transposed))
            shifted = [self._product(parts, transposed), self._add(Line("leaf", (), 1, self._variable, fixed=True))]
            return self._plus(self._product(shifted, False), [node.c0], transposed)
        return parts[0]

    def below(self, top: int) -> list[int]:
        """The lines that `top` depends on, in order, and itself."""
        needed = {top}
        for i in range(top, -1, -1):
            if i in needed:
                needed.update(self.lines[i].operands)
        return sorted(needed)

    def operands(self, top: int | None = None) -> dict[int, tuple[int, ...]]:
        """The operands of each line that `top` depends on. By default `top` is the whole polynomial."""
        return {i: self.lines[i].operands for i in self.below(self.top if top is None else top)}

    def walk(self, step: Callable[..., Result], top: int | None = None) -> Iterator[tuple[int, Result]]:
        """Yield the position of each of those lines with ``step(position, *values of its operands)``."""
        return walk(self.operands(top), step)

    def fold(self, step: Callable[..., Result], top: int | None = None) -> Result:
        """The last value of `walk`."""
        return last_value(self.operands(top), step)
