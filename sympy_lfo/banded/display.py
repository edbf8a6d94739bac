"""How a banded Toeplitz matrix is shown: in full, as a pattern with dots, by its diagonals, or in one line."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Add, Eq, Expr, S, Symbol, Tuple
from sympy.core.function import UndefinedFunction

from ..printing import nodes, tex
from ..printing.compose import words
from ..printing.nodes import Frame, Grid, Node, Subscript
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from .results import Diagonals
from .slices import explicit

_MAX_FULL_SIZE = 8
_MAX_PATTERN_OFFSET = 5
_MAX_LISTED_DIAGONALS = 25
_DOTS = nodes.text(r"\ddots", "\N{DOWN RIGHT DIAGONAL ELLIPSIS}", "...")
_BY = nodes.text(r" \times ", "\N{MULTIPLICATION SIGN}", " x ")


def summary(diagonals: Diagonals, size: Expr) -> str | None:
    """One line in place of a matrix that is too large to show."""
    count = len(diagonals)
    if count <= _MAX_LISTED_DIAGONALS and not too_long(diagonals.values()):
        return None
    return f"<BandedToeplitz of size {size} with {count:,} diagonal{'s' * (count != 1)}; see .diagonals>"


def lay_out(sheet: Sheet, diagonals: Diagonals, size: Expr) -> None:
    """Put the matrix on `sheet`, in the first form that its size and its offsets allow."""
    side = nodes.factor_of(sheet.node(size))
    corner = nodes.Line([side, _BY, side])
    if size.is_Integer and 0 < size <= _MAX_FULL_SIZE:
        sheet.formula(sheet.matrix(explicit(diagonals, range(int(size)), range(int(size))), literal=True))
    elif size != 0 and max(map(abs, diagonals), default=0) <= _MAX_PATTERN_OFFSET:
        sheet.formula(Subscript([_pattern(sheet, diagonals), corner]))
    else:
        initials = {Symbol(str(symbol).lstrip("_")[:1]) for symbol in Tuple(size, *diagonals.values()).free_symbols}
        t, i, j = (nodes.leaf(tex.unused_symbol(initials, *names)) for names in ("tcdf", "ipr", "jqm"))
        entry = nodes.Fenced([Subscript([t, nodes.total([(False, j), (True, i)])])], "[]")
        sheet.formula(nodes.Chain([Subscript([entry, corner]), words(" with zeros except")]))
        for position, (offset, value) in enumerate(diagonals.items()):
            sheet.equation(Subscript([t, sheet.node(offset)]), value, shares_line=bool(position))


def equations(coeffs: Sequence[Expr], initial: Sequence[Expr], f: UndefinedFunction, index: Expr) -> tuple[Eq, ...]:
    """A recurrence for ``f(index)``, then its initial values."""
    rule = Eq(f(index + len(coeffs)), Add(*[c * f(index + k) for k, c in enumerate(reversed(coeffs))]))
    return (rule, *(Eq(f(k), value) for k, value in enumerate(initial)))


def _pattern(sheet: Sheet, diagonals: Diagonals) -> Node:
    """Each diagonal with dots before its last entry, and blanks outside the band."""
    low, high = min([0, *diagonals]), max([0, *diagonals])
    size = max(-low, high) + 3

    def cell(i: int, j: int) -> Node:
        if not low <= j - i <= high:
            return nodes.NOTHING
        return _DOTS if max(i, j) == size - 2 else sheet.node(diagonals.get(j - i, S.Zero))

    return Grid([cell(i, j) for i in range(size) for j in range(size)], Frame("matrix", size, divisible=False))
