"""How `OrthogonalMatrixPolynomials` is shown: its recurrence, then the blocks."""

from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, Symbol

from ..inputs import as_matrix, shape_text
from ..printing import nodes, tex
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset

_MAX_SHOWN_SIZE = 12


class Displayed(Typeset):
    """The printing hooks of `OrthogonalMatrixPolynomials`."""

    def _shown(self: Any) -> tuple[Symbol, list[ImmutableMatrix]]:
        """A name for the index, and the blocks in it."""
        index, *blocks = self.args
        k = tex.unused_symbol(self.free_symbols, "k", "j", "m")
        return k, [as_matrix(rows.xreplace({index: k}), "a block") for rows in blocks]

    def _summary(self: Any) -> str | None:
        if self.size <= _MAX_SHOWN_SIZE and not too_long(self.args[1:]):
            return None
        return f"<OrthogonalMatrixPolynomials with {shape_text((self.size, self.size))} blocks>"

    def _sympystr(self, printer: Any) -> str:
        if summary := self._summary():
            return summary
        k, blocks = self._shown()
        return f"OrthogonalMatrixPolynomials({k}, {', '.join(printer._print(block.tolist()) for block in blocks)})"

    def _layout(self: Any, sheet: Sheet) -> None:
        k, blocks = self._shown()
        sheet.bound.append(k)

        def at(letter: str, shift: int = 0) -> nodes.Node:
            return nodes.Subscript([nodes.leaf(letter), sheet.node(k + shift)])

        adjoint = nodes.Power([at("A"), nodes.text("*", "*", "H")])
        rule = sheet.combination([(at("A", 1), at("P", 1)), (at("B"), at("P")), (adjoint, at("P", -1))])
        sheet.equation(sheet.combination([(tex.unused_symbol(self.free_symbols, "s", "x", "t"), at("P"))]), rule)
        sheet.equation(at("A"), blocks[0])
        sheet.equation(at("B"), blocks[1], shares_line=True)
