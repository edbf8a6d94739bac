"""Nodes on one line, in the manner of `str`."""

from __future__ import annotations

from typing import Any

from . import nodes
from .medium import Medium
from .nodes import Fraction, Grid, Leaf, Node, Power, Product, Root, Sum

_OPERATORS = {"sum": "Sum", "prod": "Product", "int": "Integral"}


class Plain(Medium):
    def text(self, node: Any) -> str:
        kind, kids = type(node), node.kids
        if kind is Leaf:
            return self.by_sympy(node, self.text)
        if kind is nodes.Digits:
            return node.text
        if kind is nodes.Multiple:
            return self.text(node.as_product)
        if kind is nodes.Text:
            return node.data.ascii
        if kind is Sum:
            signed = "".join((" - " if minus else " + ") + self.text(kid) for minus, kid in nodes.terms_of(node))
            return "-" * node.data[0] + signed[3:]
        if kind is Product:
            return "*".join(map(self.text, kids))
        if kind is Fraction:
            top = self._closed(kids[0]) if type(kids[0]) in (Sum, nodes.Chain) else self.text(kids[0])
            return f"{top}/{self.text(kids[1]) if type(kids[1]) is Power else self._closed(kids[1])}"
        if kind is Power or kind is nodes.Subscript:
            return self.text(kids[0]) + ("**" if kind is Power else "_") + self._closed(kids[1])
        if kind is Root:
            return f"sqrt({self.text(kids[0])})" if node.data == 2 else f"root({self.text(kids[0])}, {node.data})"
        if kind is nodes.Fenced:
            if node.data == "()" and type(kids[0]) is Grid and kids[0].data.kind == "cases":
                return self._grid(kids[0])
            return node.data[0] + self.text(kids[0]) + node.data[1]
        if kind is nodes.Operator:
            return f"{_OPERATORS[node.data]}[{', '.join(filter(None, map(self.text, kids)))}] "
        return self._grid(node) if kind is Grid else "".join(map(self.text, kids))

    def _closed(self, node: Node) -> str:
        whole = type(node) in (Root, nodes.Fenced, nodes.Digits) or (type(node) is Leaf and not node.data[0].is_Pow)
        return self.text(node) if whole else f"({self.text(node)})"

    def _grid(self, node: Grid) -> str:
        rows = [[self.text(cell) for cell in row] for row in node.rows]
        if node.data.kind == "matrix":
            return f"Matrix([{', '.join('[' + ', '.join(row) + ']' for row in rows)}])"
        return "(" + "; ".join(" ".join(row) for row in rows) + ")"
