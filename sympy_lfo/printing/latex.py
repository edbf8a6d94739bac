"""Nodes as LaTeX. Only amsmath is used, and none of it that MathJax or KaTeX lacks."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..compat.printers import amended
from . import metrics, nodes
from .leaves import Amendments
from .medium import Medium
from .metrics import MEDIUM, THIN, Extent, beside, measure, script_style
from .nodes import Fenced, Grid, Leaf, Node

_PLAIN_BRACKETS = Extent(0, 10.6, 4.2)
"""Up to this height and depth, as of a square or a subscript, brackets keep their size."""

_MOST_COLUMNS = 10
"""Of amsmath's matrix environments."""

_ENVIRONMENTS = {"[": "bmatrix", "(": "pmatrix", "": "matrix"}
_CLOSING = {"[": "]", "(": ")"}
_NUMERAL = re.compile(r"\d|\\[td]?frac\{\d+\}\{\d+\}")


class Box(NamedTuple):
    latex: str
    extent: Extent


class Latex(Medium):
    """With `compact`, matrices and numerical fractions are small, to save height."""

    character = 5.0
    tallest = 470.0
    most_rows = 30

    def __init__(self, printer: Any, compact: bool = False) -> None:
        super().__init__(amended(printer, Amendments))
        self.compact = compact
        self.styles = ("small",) if compact else ("normal", "tight", "small")
        self._settings = printer._settings
        self._boxes: list[dict[Node, Box]] = [{}, {}, {}, {}]
        self._drawers: dict[type, Callable[[Any, int], Box]] = {
            nodes.Leaf: self._leaf,
            nodes.Digits: self._digits,
            nodes.Multiple: self._multiple,
            nodes.Text: lambda node, style: _measured(node.data.latex, style),
            nodes.Sum: self._sum,
            nodes.Product: self._product,
            nodes.Fraction: self._fraction,
            nodes.Power: self._script,
            nodes.Subscript: self._script,
            nodes.Root: self._root,
            nodes.Fenced: self._fenced,
            nodes.Operator: self._operator,
            nodes.Grid: self._grid,
        }

    def box(self, node: Node, style: int = 0) -> Box:
        if style == 1 and not node.tall:
            style = 0  # the same as in a display
        known = self._boxes[style]
        if (box := known.get(node)) is None:
            box = known[node] = self._drawers.get(type(node), self._line)(node, style)
        return box

    def _parts(self, node: Node, style: int) -> list[Box]:
        known = self._boxes[style]
        return [known.get(kid) or self.box(kid, style) for kid in node.kids]

    def width(self, node: Node) -> float:
        return (self._boxes[0].get(node) or self.box(node)).extent.width

    def height(self, node: Node) -> float:
        _, height, depth = self.box(node).extent
        return height + depth

    def _digits(self, node: nodes.Digits, style: int) -> Box:
        return Box(digits := node.text, metrics.digits(len(digits), style))

    def _multiple(self, node: nodes.Multiple, style: int) -> Box:
        latex, (width, height, depth) = self.box(node.kids[0], style)
        if self._settings["mul_symbol_latex"] != " " or latex[0].isdigit():
            return self.box(node.as_product, style)
        digits = str(node.data)
        number = metrics.digits(len(digits), style)
        return Box(f"{digits} {latex}", Extent(width + number.width, max(height, number.height), depth))

    def _leaf(self, node: Leaf, style: int) -> Box:
        return _measured(self.by_sympy(node, lambda kid: self.box(kid, 1).latex), style)

    def _line(self, node: Node, style: int) -> Box:
        boxes = self._parts(node, style)
        latex = ""
        for box in boxes:
            part = box.latex
            if part[:1] == "-" and latex.endswith(" }"):  # after a word, TeX would take it for binary
                part = "{-}" + part[1:]
            latex += " " + part if latex[-1:].isalpha() and part[:1].isalnum() else part
        return Box(latex, beside([box.extent for box in boxes]))

    def _sum(self, node: Node, style: int) -> Box:
        boxes = self._parts(node, style)
        latex = "".join([(" - " if minus else " + ") + box.latex for minus, box in zip(node.data, boxes)])
        sign = (7.8, 7.8, 6.3, 5.5)[style]
        glue = (len(boxes) - 1) * (sign + 2 * MEDIUM * (style < 2)) + sign * node.data[0]
        return Box("-" * node.data[0] + latex[3:], beside([box.extent for box in boxes], glue))

    def _product(self, node: Node, style: int) -> Box:
        boxes = self._parts(node, style)
        latex, glue = boxes[0].latex, 0.0
        usual = self._settings["mul_symbol_latex"]
        for before, box in zip(node.kids, boxes[1:]):
            sign = usual
            if usual == " " and _NUMERAL.match(box.latex):
                sign = r" \cdot "
            elif usual == " " and type(before) is nodes.Root:
                sign = r" \, "  # or the bar seems to run on
            if sign != " ":
                glue += measure(sign, style).width
            latex += (sign if sign != " " or latex[-1] + box.latex[0] != ")(" else "") + box.latex
        return Box(latex, beside([box.extent for box in boxes], glue))

    def _fraction(self, node: Node, style: int) -> Box:
        small = style == 0 and self.compact and nodes.is_ratio(node)
        own = 1 if small else style
        top, bottom = (self.box(kid, min(own + 1, 3)) for kid in node.kids)
        if self._settings["fold_short_frac"] and all(map(nodes.is_atom, node.kids)):
            return _measured(rf"\left({top.latex} / {bottom.latex}\right)", style)
        latex = rf"\{'t' * small}frac{{{top.latex}}}{{{bottom.latex}}}"
        return Box(latex, metrics.fraction(top.extent, bottom.extent, own))

    def _script(self, node: Node, style: int) -> Box:
        base, script = self.box(node.kids[0], style), self.box(node.kids[1], script_style(style))
        if type(node) is nodes.Subscript:
            return Box(f"{base.latex}_{{{script.latex}}}", metrics.scripted(base.extent, None, script.extent))
        if "^" in base.latex and not base.latex.endswith((")", "bmatrix}")):  # a symbol with a superscript of its own
            base = self.box(nodes.bracketed(node.kids[0]), style)
        return Box(f"{base.latex}^{{{script.latex}}}", metrics.scripted(base.extent, script.extent, None))

    def _root(self, node: Node, style: int) -> Box:
        if not self._settings["root_notation"]:
            exponent = nodes.text(f"1/{node.data}")
            return self.box(nodes.bracketed(nodes.Power([nodes.bracketed(node.kids[0]), exponent])), style)
        inside, index = self.box(node.kids[0], style), f"[{node.data}]" * (node.data != 2)
        return Box(rf"\sqrt{index}{{{inside.latex}}}", beside([metrics.radical(inside.extent)], 1.5 * len(index)))

    def _fenced(self, node: Fenced, style: int) -> Box:
        latex, extent = self.box(node.kids[0], style)
        left, right = ("\\" * (sign in "{}") + sign for sign in node.data)
        if extent.height > _PLAIN_BRACKETS.height or extent.depth > _PLAIN_BRACKETS.depth or left == "[":
            return Box(rf"\left{left}{latex}\right{right}", metrics.fenced(extent))
        return Box(left + latex + right, beside([extent, measure(left + right, style)]))

    def _operator(self, node: Node, style: int) -> Box:
        lower, upper = (self.box(kid, script_style(style)).latex for kid in node.kids)
        limits = f"_{{{lower}}}" * bool(lower) + f"^{{{upper}}}" * bool(upper)
        return _measured(rf"\{node.data}{limits} ", style)

    def _grid(self, node: Grid, style: int) -> Box:
        frame = node.data
        if frame.kind == "matrix":
            return self._matrix(node)
        cells = [[self._full_size(cell) for cell in row] for row in node.rows]
        tall = [any(cell.tall for cell in row) for row in node.rows]
        spaced = [i for i in range(1, len(cells)) if i in frame.above or tall[i] or tall[i - 1]]
        if frame.kind == "cases":
            gaps = _gaps(cells, spaced, 4.3, 3)
            extent = metrics.grid(_extents(cells), 10, 14.4, 4 * len(gaps))
            return Box(_environment("cases", _body(cells, gaps, ())), beside([extent], 13.5))
        extent = metrics.grid(_extents(cells), 10, 12, 3 * len(cells))
        body = _body(cells, _gaps(cells, range(1, len(cells)), 3.6, 2), frame.above)
        return Box(_environment("array", body, "l" * frame.columns), beside([extent], 10))

    def _full_size(self, cell: Node) -> Box:
        box = self.box(cell)
        return Box(r"\displaystyle " + box.latex, box.extent) if re.search(r"\\(frac|sum|prod|int)", box.latex) else box

    def _matrix(self, node: Grid) -> Box:
        frame, delimiter = node.data, self._settings["mat_delim"]
        ruled, small = bool(frame.above or frame.before), frame.style == "small"
        cells = [[self.box(cell, 1 + small) for cell in row] for row in node.rows]
        # Fractions in neighbouring rows would touch.
        spaced = range(1, len(cells) * any(cell.tall for cell in node.kids))
        gaps = dict.fromkeys(spaced, "[2pt]") if small and not ruled else _gaps(cells, spaced, 3.6, 2)
        extra = 3 * len(gaps)
        if small and not ruled:
            wide = any(type(cell) is nodes.Sum and len(cell.kids) > 1 for cell in node.kids)
            pad = r"\;\," if wide else r"\,"
            extent = metrics.grid(_extents(cells), 2.8 + measure(pad).width, 7.5, extra + 1.5 * len(cells))
            latex = _environment("smallmatrix", _body(cells, gaps, (), f" {pad}& "))
            return self._delimited(Box(latex, beside([extent], 2 * THIN)))
        extents, joint, gap = _extents(cells), " & ", 10.0
        if frame.style != "normal":
            joint, gap = (r" \!\!&\!\! ", 3.4) if ruled else (r" \!\!\!& ", 5.1)
        if small:
            cells = [
                [Box(r"\scriptstyle " * bool(cell.latex) + cell.latex, cell.extent) for cell in row] for row in cells
            ]
        extent, body = metrics.grid(extents, gap, 12, extra), _body(cells, gaps, frame.above, joint)
        if ruled or frame.columns > _MOST_COLUMNS:
            columns = "".join("|" * (j in frame.before) + "c" for j in range(frame.columns))
            latex = r"\!\!" + _environment("array", body, columns) + r"\!\!"
            return self._delimited(Box(latex, beside([extent], 3.4)))
        if (own := self._settings["mat_str"]) not in (None, "array") or delimiter not in _ENVIRONMENTS:
            return self._delimited(Box(_environment(own or "matrix", body), extent))
        return Box(_environment(_ENVIRONMENTS[delimiter], body), self._delimited(Box("", extent)).extent)

    def _delimited(self, box: Box) -> Box:
        if not (left := self._settings["mat_delim"]):
            return box
        extent = metrics.fenced(box.extent)
        narrower = 0.48 * metrics.delimiter(box.extent) * (left == "[")
        latex = rf"\left{left}{box.latex}\right{_CLOSING[left]}"
        return Box(latex, extent._replace(width=extent.width - narrower))


def _measured(latex: str, style: int) -> Box:
    return Box(latex, measure(latex, style))


def _extents(cells: Sequence[Sequence[Box]]) -> list[list[Extent]]:
    return [[cell.extent for cell in row] for row in cells]


def _gaps(cells: Sequence[Sequence[Box]], rows: Sequence[int], strut: float, gap: float) -> dict[int, str]:
    """Space before `rows`. TeX counts it from the depth of a `strut`, however deep the row before is."""
    return {i: f"[{gap + max(0, *(cell.extent.depth - strut for cell in cells[i - 1])):.0f}pt]" for i in rows}


def _body(cells: Sequence[Sequence[Box]], gaps: dict[int, str], rules: Sequence[int], joint: str = " & ") -> str:
    rows = [r"\hline " * (i in rules) + joint.join(cell.latex for cell in row) for i, row in enumerate(cells)]
    return "".join((rf" \\{gaps.get(i, '')} " if i else "") + row for i, row in enumerate(rows))


def _environment(name: str, body: str, columns: str = "") -> str:
    return rf"\begin{{{name}}}{f'{{{columns}}}' if columns else ''} {body} \end{{{name}}}"
