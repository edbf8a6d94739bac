"""How a triple is shown: its four matrices with their blocks marked, or one line if they are large."""

from __future__ import annotations

from typing import Any

from sympy.printing.pretty.stringpict import prettyForm

from ..inputs import flat_entries, shape_text
from ..limits import MAX_TYPESET_SIZE, check_limit, count_text
from ..printing import tex
from ..printing.sheet import Sheet, on_one_page
from ..printing.sums import constant_terms, pretty_equations, too_long

_MAX_SHOWN_SIZE = 24
_NAMES = ("X", "C1", "C0", "Y")


def _shown(triple: Any) -> list[Any] | None:
    if triple.size > _MAX_SHOWN_SIZE:
        return None
    blocks = [getattr(triple, name) for name in _NAMES]
    return None if too_long(e for block in blocks for e in flat_entries(block)) else blocks


def _summary(triple: Any) -> str:
    size, shape = count_text(triple.size), shape_text(triple.shape)
    return f"<StandardTriple of size {size} for a {shape} polynomial in {triple.var}>"


def text(printer: Any, triple: Any) -> str:
    blocks = _shown(triple)
    if blocks is None:
        return _summary(triple)
    parts = [*(block.tolist() for block in blocks), triple.var]
    return f"StandardTriple({', '.join(map(printer._print, parts))})"


def pretty(printer: Any, triple: Any) -> prettyForm:
    blocks = _shown(triple)
    if blocks is None:
        return prettyForm(_summary(triple))
    return pretty_equations([(name, printer._print(block)) for name, block in zip(_NAMES, blocks)])


def sheet(printer: Any, triple: Any) -> Sheet:
    check_limit(triple.size, MAX_TYPESET_SIZE, "the size of a triple to typeset")
    sizes, result = triple._node.blocks(), Sheet(printer, triple.free_symbols, margin=7)
    rows = [("X", triple.X, ()), ("C_{1}", triple.C1, sizes), ("C_{0}", triple.C0, sizes), ("Y^{T}", triple.Y.T, ())]
    bold = tex.taken_names(triple) & set(_NAMES)  # a circuit may well have capacitors C0 and C1
    for name, matrix, by_row in rows:
        result.add(rf"\mathbf{{{name[0]}}}{name[1:]}" if bold else name, constant_terms(matrix), (by_row, sizes))
    return result


def latex(printer: Any, triple: Any) -> str:
    return on_one_page(triple._sheet, printer) if _shown(triple) else tex.summary(_summary(triple))
