"""How `OrthogonalMatrixPolynomials` is shown: its recurrence, then the blocks."""

from __future__ import annotations

from sympy import Basic, ImmutableMatrix, Symbol
from sympy.printing.printer import Printer

from ..inputs import as_matrix, shape_text
from ..printing import nodes, tex
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from .recurrence import BlockRecurrence, K

_MAX_SHOWN_SIZE = 12


def _with_named_index(recurrence: BlockRecurrence, taken: set[Basic]) -> tuple[Symbol, list[ImmutableMatrix]]:
    """A name for the index that is not `taken`, and the blocks in it."""
    k = tex.unused_symbol(taken, "k", "j", "m")
    return k, [as_matrix(rows.xreplace({K: k}), "a block") for rows in (recurrence.A, recurrence.B)]


def summary(recurrence: BlockRecurrence) -> str | None:
    """One line in place of a family that is too large to show."""
    if recurrence.size <= _MAX_SHOWN_SIZE and not too_long((recurrence.A, recurrence.B)):
        return None
    return f"<OrthogonalMatrixPolynomials with {shape_text((recurrence.size, recurrence.size))} blocks>"


def as_call(printer: Printer, recurrence: BlockRecurrence, taken: set[Basic]) -> str:
    """The call that makes the family."""
    k, blocks = _with_named_index(recurrence, taken)
    return f"OrthogonalMatrixPolynomials({k}, {', '.join(printer._print(block.tolist()) for block in blocks)})"


def lay_out(sheet: Sheet, recurrence: BlockRecurrence, taken: set[Basic]) -> None:
    """Put the recurrence and its blocks on `sheet`, in symbols that are not `taken`."""
    k, blocks = _with_named_index(recurrence, taken)
    sheet.bound.append(k)

    def at(letter: str, shift: int = 0) -> nodes.Node:
        return nodes.Subscript([nodes.leaf(letter), sheet.node(k + shift)])

    adjoint = nodes.Power([at("A"), nodes.text("*", "*", "H")])
    rule = sheet.combination([(at("A", 1), at("P", 1)), (at("B"), at("P")), (adjoint, at("P", -1))])
    sheet.equation(sheet.combination([(tex.unused_symbol(taken, "s", "x", "t"), at("P"))]), rule)
    sheet.equation(at("A"), blocks[0])
    sheet.equation(at("B"), blocks[1], shares_line=True)
