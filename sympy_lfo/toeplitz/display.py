"""How a banded Toeplitz matrix is shown: in full, as a pattern with dots, by its diagonals, or in one line."""

from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, S, Symbol
from sympy.printing.pretty.stringpict import prettyForm

from ..printing import tex
from ..printing.sheet import Sheet, on_one_page
from ..printing.sums import constant_terms, too_long

_MAX_FULL_SIZE = 8
_MAX_PATTERN_OFFSET = 5
_MAX_LISTED_DIAGONALS = 25


def _summary(matrix: Any) -> str | None:
    count = len(matrix.diagonals)
    if count <= _MAX_LISTED_DIAGONALS and not too_long(matrix.diagonals.values()):
        return None
    return f"<BandedToeplitz of size {matrix.rows} with {count:,} diagonal{'s' * (count != 1)}; see .diagonals>"


def _is_small(matrix: Any) -> bool:
    return bool(matrix.rows.is_Integer and 0 < matrix.rows <= _MAX_FULL_SIZE)


def _pattern(matrix: Any, dots: str) -> ImmutableMatrix | None:
    """Each diagonal with dots before its last entry, and blanks outside the band."""
    diagonals = matrix.diagonals
    low, high = min([0, *diagonals]), max([0, *diagonals])
    size = max(-low, high) + 3
    if size - 3 > _MAX_PATTERN_OFFSET or matrix.rows == 0:
        return None

    def cell(i: Any, j: Any) -> Any:
        if not low <= j - i <= high:
            return Symbol(" ")
        return Symbol(dots) if max(i, j) == size - 2 else diagonals.get(j - i, S.Zero)

    return ImmutableMatrix(size, size, cell)


def text(printer: Any, matrix: Any) -> str:
    if summary := _summary(matrix):
        return summary
    pairs = ", ".join(f"{offset}: {printer._print(value)}" for offset, value in matrix.diagonals.items())
    return f"BandedToeplitz({{{pairs}}}, {printer._print(matrix.rows)})"


def pretty(printer: Any, matrix: Any) -> prettyForm:
    if summary := _summary(matrix):
        return prettyForm(summary)
    if _is_small(matrix):
        return printer._print(matrix.as_explicit())
    unicode = printer._use_unicode
    pattern = _pattern(matrix, "\N{DOWN RIGHT DIAGONAL ELLIPSIS}" if unicode else "...")
    if pattern is None:
        return prettyForm(str(matrix))
    form, size = printer._print(pattern), _size(str(matrix.rows), matrix, "({})")
    label = f"{size}\N{MULTIPLICATION SIGN}{size}" if unicode else f"{size} x {size}"
    corner = prettyForm("\n".join([" " * len(label)] * (form.height() - 1) + [label]), baseline=form.baseline)
    return prettyForm(*form.right(corner))


def _size(shown: str, matrix: Any, brackets: str) -> str:
    return brackets.format(shown) if matrix.rows.is_Add else shown


def latex(printer: Any, matrix: Any) -> str:
    if summary := _summary(matrix):
        return tex.summary(summary)
    size = _size(printer._print(matrix.rows), matrix, "({})")
    corner, taken = rf"_{{{size} \times {size}}}", matrix.free_symbols

    def fill(printer: Any) -> Sheet:
        if _is_small(matrix):
            return Sheet(printer, taken).add("", constant_terms(matrix.as_explicit()))
        if (pattern := _pattern(matrix, r"\ddots")) is not None:
            # A symbol with braces in its name is printed as it is, here as the matrix's subscript.
            return Sheet(printer, taken).add("", [(pattern, Symbol(corner))])
        initials = {Symbol(str(symbol).lstrip("_")[:1]) for symbol in taken}
        t, i, j = (printer._print(tex.unused_symbol(initials, *names)) for names in ("tcdf", "ipr", "jqm"))
        sheet = Sheet(printer, taken, margin=7)
        sheet.rows.append(("", [rf"\left[{{{t}}}_{{{j} - {i}}}\right]{corner} \quad \text{{with zeros except}}"]))
        for offset, value in matrix.diagonals.items():
            sheet.add(f"{{{t}}}_{{{offset}}}", constant_terms(value))
        return sheet

    return on_one_page(fill, printer)
