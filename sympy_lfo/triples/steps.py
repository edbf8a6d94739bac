"""A triple's graph as a flat list of steps, which is what `args`, pickles and `srepr` hold.

A step is ``(kind, positions of earlier steps, *constants)``. SymPy walks `args` as a tree, which
for shared parts would take exponential time and for deep ones overflow the stack.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sympy import Basic, Dummy, Tuple

from ..errors import InputError
from ..inputs import brief
from ..native import Name, Transform
from .graph import Node, in_order
from .nodes import KINDS, Companion


def to_steps(root: Node) -> Tuple:
    """The steps, with equal parts listed once, so that equal triples have equal steps."""
    positions: dict[Node, int] = {}
    steps: dict[Tuple, int] = {}
    for node in in_order(root):
        step = Tuple(Name(node.kind), Tuple(*[positions[part] for part in node.parts]), *node.data)
        positions[node] = steps.setdefault(step, len(steps))
    return Tuple(*steps)


def from_steps(steps: Iterable[Any]) -> Node:
    nodes: list[Node] = []
    for kind, parts, *data in steps:
        if Name(kind).text not in KINDS:
            raise InputError(f"unknown construction {brief(kind)}; the triple may come from a later release")
        nodes.append(KINDS[Name(kind).text](*[nodes[i] for i in parts], *data))
    return nodes[-1]


def mapped_steps(steps: Tuple, transform: Transform, bases_too: bool) -> list[Any]:
    def mapped(item: Any) -> Any:
        return [mapped(part) for part in item] if isinstance(item, Tuple) else item.applyfunc(transform)

    def mapped_data(kind: Name, data: list[Any]) -> Iterable[Any]:
        if kind.text != Companion.kind:
            return map(mapped, data)
        polynomial = Companion(*data, trusted=True).expansion(Dummy("z"))  # type: ignore[misc]
        return Companion.of(polynomial._map(transform) if bases_too else polynomial._map_values(transform)).data

    return [(kind, parts, *mapped_data(kind, data)) for kind, parts, *data in steps]


def steps_repr(printer: Any, steps: Iterable[Basic]) -> str:
    # Plain lists, because SymPy's Tuple would evaluate the kind's name as a string.
    return "[" + ", ".join(printer._print(list(step.args)) for step in steps) + "]"
