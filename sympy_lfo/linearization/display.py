"""How a triple is shown: its four matrices with their blocks marked, or one line if they are large."""

from __future__ import annotations

from typing import Any

from ..inputs import flat_entries, shape_text
from ..limits import MAX_TYPESET_SIZE, check_limit, count_text
from ..printing import nodes, tex
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset

_MAX_SHOWN_SIZE = 24
_NAMES = ("X", "C1", "C0", "Y")


class Displayed(Typeset):
    """The printing hooks of `StandardTriple`."""

    def _summary(self: Any) -> str | None:
        if self.size <= _MAX_SHOWN_SIZE and not too_long(e for n in _NAMES for e in flat_entries(getattr(self, n))):
            return None
        size, shape = count_text(self.size), shape_text(self.shape)
        return f"<StandardTriple of size {size} for a {shape} polynomial in {self.var}>"

    def _sympystr(self: Any, printer: Any) -> str:
        if summary := self._summary():
            return summary
        parts = [*(getattr(self, name).tolist() for name in _NAMES), self.var]
        return f"StandardTriple({', '.join(map(printer._print, parts))})"

    def _layout(self: Any, sheet: Sheet) -> None:
        check_limit(self.size, MAX_TYPESET_SIZE, "the size of a triple to typeset")
        sizes = self._node.blocks()
        bold = tex.taken_names(self) & set(_NAMES)  # a circuit may well have capacitors C0 and C1

        def name(plain: str) -> nodes.Node:
            letter, _, index = plain.partition("_")
            if not bold:
                return nodes.leaf(plain)
            shown = nodes.text(rf"\mathbf{{{letter}}}", letter)
            return nodes.Subscript([shown, nodes.leaf(int(index))]) if index else shown

        sheet.equation(name("C_1"), sheet.matrix(self.C1, (sizes, sizes), literal=True))
        sheet.equation(name("C_0"), sheet.matrix(self.C0, (sizes, sizes), literal=True), shares_line=True)
        sheet.equation(name("X"), sheet.matrix(self.X, ((), sizes), literal=True))
        transposed = nodes.Power([name("Y"), nodes.text("T")])
        sheet.equation(transposed, sheet.matrix(self.Y.T, ((), sizes), literal=True), shares_line=True)
