"""A triple's graph as a flat list of steps, which is what `args`, pickles and `srepr` hold.

A step is ``(kind, positions of earlier steps, *constants)``, and ends in a roundoff if exact
constants stand for floats. SymPy walks `args` as a tree, which
for shared parts would take exponential time and for deep ones overflow the stack.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sympy import Basic, Dummy, Float, Tuple

from ..errors import InputError
from ..inputs import brief
from ..native import Name, Transform
from ..polynomials import mapping
from ..ring import least, precision_of, roundoff
from .graph import Construction, Node, fold, with_precision
from .nodes import KINDS, Companion


def to_steps(root: Construction[Any]) -> Tuple:
    """The steps, with equal parts listed once, so that equal triples have equal steps."""
    steps: dict[Tuple, int] = {}

    def position(node: Construction[Any], *parts: int) -> int:
        recorded = [roundoff(node.recorded_precision)] if node.recorded_precision else []
        return steps.setdefault(Tuple(Name(node.kind), Tuple(*parts), *node.data, *recorded), len(steps))

    fold(root, position)
    return Tuple(*steps)


def from_steps(steps: Iterable[Any]) -> Node:
    """The graph of stored steps. Each constant is checked again."""
    nodes: list[Node] = []
    for kind, parts, *data in steps:
        if Name(kind).text not in KINDS:
            raise InputError(f"unknown construction {brief(kind)}; the triple may come from a later release")
        recorded = precision_of(data.pop()) if data and isinstance(data[-1], Float) else None
        nodes.append(with_precision(KINDS[Name(kind).text](*[nodes[i] for i in parts], *data), recorded))
    return nodes[-1]


def mapped_graph(root: Node, transform: Transform, bases_too: bool) -> Node:
    """The graph with `transform` applied to its constants, none of which is rounded on the way."""

    def step(node: Node, *parts: Node) -> Node:
        if isinstance(node, Companion):
            value = node.value(Dummy("z"))
            value = value.with_content(precision=node.recorded_precision) if node.recorded_precision else value
            return Companion.of(mapping.transformed(value, transform, bases_too))
        precisions = []

        def mapped(item: Any) -> Any:
            if isinstance(item, Tuple):
                return [mapped(part) for part in item]
            matrix, precision = mapping.transformed_constant(item, node.recorded_precision, transform)
            precisions.append(precision)
            return matrix

        return with_precision(
            KINDS[node.kind](*parts, *map(mapped, node.data)),
            least(*precisions, None if node.data else node.recorded_precision),
        )

    return fold(root, step)


def steps_repr(printer: Any, steps: Iterable[Basic]) -> str:
    # Plain lists, because SymPy's Tuple would evaluate the kind's name as a string.
    return "[" + ", ".join(printer._print(list(step.args)) for step in steps) + "]"
