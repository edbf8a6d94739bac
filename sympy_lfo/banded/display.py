"""How a banded Toeplitz matrix is shown: in full, as a pattern with dots, by its diagonals, or in one line."""

from __future__ import annotations

from typing import Any

from sympy import S, Symbol

from ..printing import nodes, tex
from ..printing.compose import words
from ..printing.nodes import Frame, Grid, Node, Subscript
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset

_MAX_FULL_SIZE = 8
_MAX_PATTERN_OFFSET = 5
_MAX_LISTED_DIAGONALS = 25
_DOTS = nodes.text(r"\ddots", "\N{DOWN RIGHT DIAGONAL ELLIPSIS}", "...")
_BY = nodes.text(r" \times ", "\N{MULTIPLICATION SIGN}", " x ")


class Displayed(Typeset):
    """The printing hooks of `BandedToeplitz`."""

    def _summary(self: Any) -> str | None:
        count = len(self.diagonals)
        if count <= _MAX_LISTED_DIAGONALS and not too_long(self.diagonals.values()):
            return None
        return f"<BandedToeplitz of size {self.rows} with {count:,} diagonal{'s' * (count != 1)}; see .diagonals>"

    def _sympystr(self: Any, printer: Any) -> str:
        if summary := self._summary():
            return summary
        pairs = ", ".join(f"{offset}: {printer._print(value)}" for offset, value in self.diagonals.items())
        return f"BandedToeplitz({{{pairs}}}, {printer._print(self.rows)})"

    def _layout(self: Any, sheet: Sheet) -> None:
        size = nodes.factor_of(sheet.node(self.rows))
        corner = nodes.Line([size, _BY, size])
        if self.rows.is_Integer and 0 < self.rows <= _MAX_FULL_SIZE:
            sheet.formula(sheet.matrix(self.as_explicit(), literal=True))
        elif self.rows != 0 and max(map(abs, self.diagonals), default=0) <= _MAX_PATTERN_OFFSET:
            sheet.formula(Subscript([_pattern(sheet, self.diagonals), corner]))
        else:
            initials = {Symbol(str(symbol).lstrip("_")[:1]) for symbol in self.free_symbols}
            t, i, j = (nodes.leaf(tex.unused_symbol(initials, *names)) for names in ("tcdf", "ipr", "jqm"))
            entry = nodes.Fenced([Subscript([t, nodes.total([(False, j), (True, i)])])], "[]")
            sheet.formula(nodes.Chain([Subscript([entry, corner]), words(" with zeros except")]))
            for position, (offset, value) in enumerate(self.diagonals.items()):
                sheet.equation(Subscript([t, sheet.node(offset)]), value, shares_line=bool(position))


def _pattern(sheet: Sheet, diagonals: Any) -> Node:
    """Each diagonal with dots before its last entry, and blanks outside the band."""
    low, high = min([0, *diagonals]), max([0, *diagonals])
    size = max(-low, high) + 3

    def cell(i: int, j: int) -> Node:
        if not low <= j - i <= high:
            return nodes.NOTHING
        return _DOTS if max(i, j) == size - 2 else sheet.node(diagonals.get(j - i, S.Zero))

    return Grid([cell(i, j) for i in range(size) for j in range(size)], Frame("matrix", size, divisible=False))
