"""How `OrthogonalMatrixPolynomials` is shown: its recurrence, then the blocks."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import ImmutableMatrix, Symbol
from sympy.printing.pretty.stringpict import prettyForm

from ..inputs import as_matrix, shape_text
from ..printing import tex
from ..printing.sheet import Sheet, on_one_page
from ..printing.sums import constant_terms, pretty_equations, too_long

_MAX_SHOWN_SIZE = 12


def _shown(family: Any) -> tuple[Symbol, Symbol, Sequence[ImmutableMatrix]] | None:
    """Names for the index and the variable, and the blocks in that index; None if they are too large."""
    index, *blocks = family.args
    if family.size > _MAX_SHOWN_SIZE or too_long(blocks):
        return None
    taken = family.free_symbols
    k, s = tex.unused_symbol(taken, "k", "j", "m"), tex.unused_symbol(taken, "s", "x", "t")
    return k, s, [as_matrix(rows.xreplace({index: k}), "a block") for rows in blocks]


def _summary(family: Any) -> str:
    return f"<OrthogonalMatrixPolynomials with {shape_text((family.size, family.size))} blocks>"


def text(printer: Any, family: Any) -> str:
    if not (shown := _shown(family)):
        return _summary(family)
    k, _, blocks = shown
    return f"OrthogonalMatrixPolynomials({k}, {', '.join(printer._print(block.tolist()) for block in blocks)})"


def pretty(printer: Any, family: Any) -> prettyForm:
    if not (shown := _shown(family)):
        return prettyForm(_summary(family))
    k, s, (A, B) = shown
    times, star = ("\N{DOT OPERATOR}", "*") if printer._use_unicode else ("*", "^H")
    rule = f"A({k}+1){times}P({k}+1) + B({k}){times}P({k}) + A({k}){star}{times}P({k}-1)"
    rows = [(f"{s}{times}P({k})", prettyForm(rule)), (f"A({k})", printer._print(A)), (f"B({k})", printer._print(B))]
    return pretty_equations(rows)


def latex(printer: Any, family: Any) -> str:
    if not (shown := _shown(family)):
        return tex.summary(_summary(family))
    index, var, (A, B) = shown
    k, s = printer._print(index), printer._print(var)

    def fill(printer: Any) -> Sheet:
        sheet = Sheet(printer, family.free_symbols | {index, var}, margin=8)
        rule = f"A_{{{k}+1}} P_{{{k}+1}} + B_{{{k}}} P_{{{k}}} + A_{{{k}}}^{{*}} P_{{{k}-1}}"
        sheet.rows.append((f"{s} P_{{{k}}}", [rule]))
        return sheet.add(f"A_{{{k}}}", constant_terms(A)).add(f"B_{{{k}}}", constant_terms(B))

    return on_one_page(fill, printer)
