"""Nodes as pictures made of characters, in the manner of `sympy.pprint`."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from sympy import AtomicExpr, Pow, Rational
from sympy.printing.pretty.pretty_symbology import line_width, xobj
from sympy.printing.pretty.stringpict import prettyForm

from . import nodes
from .medium import Medium
from .nodes import Grid, Leaf, Node

_LONGEST_RADICAND = 10
"""SymPy writes the root of a short atom without a bar."""

_OPERATORS = {"sum": ("∑", "Sum"), "prod": ("∏", "Product"), "int": ("∫", "Integral")}


class Picture(NamedTuple):
    """Lines of equal width; `baseline` is the one that its neighbours line up with."""

    lines: Sequence[str]
    baseline: int
    width: int

    def form(self, binding: int = prettyForm.ATOM) -> prettyForm:
        return prettyForm("\n".join(self.lines), self.baseline, binding)


def word(text: str) -> Picture:
    return Picture([text], 0, line_width(text))


def beside(parts: Sequence[Picture]) -> Picture:
    above = max(part.baseline for part in parts)
    height = above + max(len(part.lines) - part.baseline for part in parts)
    columns = []
    for lines, baseline, width in parts:
        top, blank = above - baseline, [" " * width]
        columns.append([*blank * top, *lines, *blank * (height - top - len(lines))])
    return Picture(["".join(row) for row in zip(*columns)], above, sum(part.width for part in parts))


def padded(part: Picture, width: int, centred: bool) -> Picture:
    left = (width - part.width) // 2 if centred else 0
    return Picture([" " * left + line + " " * (width - part.width - left) for line in part.lines], part.baseline, width)


def stacked(parts: Sequence[Picture], baseline: int | None = None, centred: bool = False) -> Picture:
    """One part under another; without a `baseline`, that is the middle line."""
    width = max(part.width for part in parts)
    lines = [line for part in parts for line in padded(part, width, centred).lines]
    return Picture(lines, len(lines) // 2 if baseline is None else baseline, width)


def _delimiter(sign: str, inside: Picture) -> Picture:
    return Picture(xobj(sign, len(inside.lines)), inside.baseline, 1)


def _picture(form: prettyForm) -> Picture:
    width = form.width()
    return Picture([line + " " * (width - line_width(line)) for line in form.picture], form.baseline, width)


class _Drawn(AtomicExpr):
    """A finished picture, for SymPy to draw a radical over."""

    is_commutative = True
    picture: Picture

    def _hashable_content(self) -> tuple[int]:
        return (id(self),)

    def _pretty(self, printer: Any) -> prettyForm:
        return self.picture.form()


class Terminal(Medium):
    character = 1.0
    styles = ("normal",)
    tallest = most_rows = math.inf

    def __init__(self, printer: Any) -> None:
        super().__init__(printer)
        self.unicode = bool(printer._use_unicode)
        self._pictures: dict[Node, Picture] = {}
        self._drawers: dict[type, Callable[[Any], Picture]] = {
            nodes.Leaf: self._leaf,
            nodes.Digits: lambda node: word(node.text),
            nodes.Multiple: lambda node: self.picture(node.as_product),
            nodes.Text: lambda node: word(node.data.unicode if self.unicode else node.data.ascii),
            nodes.Sum: self._sum,
            nodes.Product: self._product,
            nodes.Fraction: self._fraction,
            nodes.Power: self._power,
            nodes.Subscript: self._subscript,
            nodes.Root: self._root,
            nodes.Fenced: lambda node: self._between(node.data, self.picture(node.kids[0])),
            nodes.Operator: self._operator,
            nodes.Grid: self._grid,
        }

    def picture(self, node: Node) -> Picture:
        if (found := self._pictures.get(node)) is None:
            found = self._pictures[node] = self._drawers.get(type(node), self._line)(node)
        return found

    def width(self, node: Node) -> float:
        return self.picture(node).width

    def height(self, node: Node) -> float:
        return len(self.picture(node).lines)

    def _line(self, node: Node) -> Picture:
        return beside([word(""), *map(self.picture, node.kids)])

    def _leaf(self, node: Leaf) -> Picture:
        def form(kid: Node) -> prettyForm:
            return self.picture(kid).form(prettyForm.ADD if type(kid) is nodes.Sum else prettyForm.MUL)

        return _picture(self.by_sympy(node, form))

    def _sum(self, node: Node) -> Picture:
        parts = [part for minus, kid in zip(node.data, node.kids) for part in (word(" - " if minus else " + "), kid)]
        pictures = [part if isinstance(part, Picture) else self.picture(part) for part in parts[1:]]
        # A sign that touched a fraction's bar would be lost in it.
        return beside([word(("-" if len(pictures[0].lines) == 1 else "- ") * node.data[0]), *pictures])

    def _product(self, node: Node) -> Picture:
        dot = word("\N{DOT OPERATOR}" if self.unicode else "*")
        return beside([part for kid in node.kids for part in (dot, self.picture(kid))][1:])

    def _fraction(self, node: Node) -> Picture:
        top, bottom = map(self.picture, node.kids)
        bar = word(("─" if self.unicode else "-") * max(top.width, bottom.width))
        return stacked([top, bar, bottom], len(top.lines), centred=True)

    def _power(self, node: Node) -> Picture:
        base, exponent = map(self.picture, node.kids)
        raised = beside([word(" " * base.width), exponent])
        return stacked([raised, base], len(raised.lines) + base.baseline)

    def _subscript(self, node: Node) -> Picture:
        base, index = map(self.picture, node.kids)
        return stacked([base, beside([word(" " * base.width), index])], base.baseline)

    def _root(self, node: Node) -> Picture:
        if nodes.is_atom(inside := node.kids[0]) and inside.size < _LONGEST_RADICAND:
            radicand = inside.data if type(inside) is nodes.Digits else inside.data[0]
        else:
            radicand = _Drawn()
            radicand.picture = self.picture(inside)
        if not self.printer._settings["root_notation"]:
            return self.picture(nodes.bracketed(nodes.Power([nodes.bracketed(inside), nodes.text(f"1/{node.data}")])))
        return _picture(self.printer._print(Pow(radicand, Rational(1, node.data), evaluate=False)))

    def _between(self, signs: str, inside: Picture) -> Picture:
        return beside([_delimiter(signs[0], inside), inside, *(_delimiter(sign, inside) for sign in signs[1:])])

    def _operator(self, node: Node) -> Picture:
        lower, upper = map(self.picture, node.kids)
        above = [upper] if upper.width else []
        parts = [*above, word(_OPERATORS[node.data][not self.unicode]), *([lower] if lower.width else [])]
        return beside([stacked(parts, len(upper.lines) * len(above), centred=True), word(" ")])

    def _cell(self, node: Node) -> Picture:
        """A mere fraction of integers stays on one line."""
        negative, rest = nodes.signed(node)
        if nodes.is_ratio(rest):
            top, bottom = map(self.picture, rest.kids)
            return beside([word("-" * negative), top, word("/"), bottom])
        return self.picture(node)

    def _grid(self, node: Grid) -> Picture:
        frame, cells = node.data, [[self._cell(cell) for cell in row] for row in node.rows]
        widths = [max(cell.width for cell in column) for column in zip(*cells)]
        bar, rule, cross = "│─┼" if self.unicode else "|-+"
        airy = frame.kind != "table" and any(len(cell.lines) > 1 for row in cells for cell in row)

        def across(fill: str, crossing: str) -> Picture:
            joints = [fill + crossing + fill if j in frame.before else 2 * fill for j in range(len(widths))]
            return word("".join(joint + fill * width for joint, width in zip(joints, widths))[2:])

        parts = []
        for i, row in enumerate(cells):
            if i in frame.above and frame.kind != "cases":
                parts.append(across(rule, cross))
            elif i and (airy or i in frame.above):
                parts.append(across(" ", bar))
            above, below = max(c.baseline for c in row), max(len(c.lines) - c.baseline for c in row)
            ruled = Picture([f" {bar} "] * (above + below), above, 3)
            joints = [ruled if j in frame.before else word("  ") for j in range(len(row))]
            set_out = [padded(cell, width, frame.kind == "matrix") for cell, width in zip(row, widths)]
            parts.append(beside([part for pair in zip(joints, set_out) for part in pair][1:]))
        body = stacked(parts, parts[0].baseline if len(parts) == 1 else None)
        return body if frame.kind == "table" else self._between("[]" if frame.kind == "matrix" else "{", body)
