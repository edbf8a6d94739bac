"""How a triple is shown: its four matrices with their blocks marked, or one line if they are large."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import BlockMatrix

from ..inputs import flat_entries, shape_text
from ..kinds import Variable
from ..limits import count_text
from ..printing import nodes
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from .graph import Node
from .matrices import PencilMatrix
from .named_blocks.constructions import BlockNode

# A pencil with more rows, or block rows, is shown as one line.
_MAX_SHOWN_ROWS = 24


def summary(root: Node, var: Variable, matrices: Iterable[Any]) -> str | None:
    """The line that stands for a large triple, or None. The `matrices` are not read if the pencil is large."""
    if root.size <= _MAX_SHOWN_ROWS and not too_long(e for matrix in matrices for e in flat_entries(matrix)):
        return None
    return f"<StandardTriple of size {count_text(root.size)} for a {shape_text([root.order] * 2)} polynomial in {var}>"


def block_summary(root: BlockNode, var: Variable) -> str | None:
    """The same for named blocks."""
    if root.count <= _MAX_SHOWN_ROWS:
        return None
    count, shape = count_text(root.count), shape_text([root.order] * 2)
    return f"<StandardTriple of {count} block rows for a {shape} polynomial in {var}>"


def as_text(printer: Any, matrices: Iterable[Any], var: Variable) -> str:
    """The call of the constructor, with each matrix as a list of rows."""
    return f"StandardTriple({', '.join(map(printer._print, [*(matrix.tolist() for matrix in matrices), var]))})"


def _name(plain: str, bold: bool) -> nodes.Node:
    """The name of a matrix. It is `bold` if the user has such a symbol, as a circuit has capacitors C0 and C1."""
    return _indexed(plain, bold) if bold else nodes.leaf(plain)


def _indexed(plain: str, bold: bool) -> nodes.Node:
    letter, _, index = plain.partition("_")
    shown = nodes.text(rf"\mathbf{{{letter}}}", letter) if bold else nodes.leaf(letter)
    return nodes.Subscript([shown, nodes.leaf(int(index))]) if index else shown


def lay_out(sheet: Sheet, matrices: Iterable[PencilMatrix], sizes: Sequence[int], bold: bool) -> None:
    """Add X, C1, C0 and Y to `sheet`, with rules between diagonal blocks of these `sizes`."""
    X, C1, C0, Y = matrices
    sheet.equation(_name("C_1", bold), sheet.matrix(C1, (sizes, sizes), literal=True))
    sheet.equation(_name("C_0", bold), sheet.matrix(C0, (sizes, sizes), literal=True), shares_line=True)
    sheet.equation(_name("X", bold), sheet.matrix(X, ((), sizes), literal=True))
    transposed = nodes.Power([_name("Y", bold), nodes.text("T")])
    sheet.equation(transposed, sheet.matrix(Y.T, ((), sizes), literal=True), shares_line=True)


def lay_out_blocks(sheet: Sheet, matrices: Iterable[BlockMatrix], bold: bool) -> None:
    """The same for named blocks. A matrix of one block is shown as that block."""
    X, C1, C0, Y = (matrix.blocks[0, 0] if matrix.blockshape == (1, 1) else matrix for matrix in matrices)
    sheet.equation(_indexed("C_1", bold), C1)
    sheet.equation(_indexed("C_0", bold), C0, shares_line=True)
    sheet.equation(_name("X", bold), X)
    sheet.equation(_name("Y", bold), Y, shares_line=True)
