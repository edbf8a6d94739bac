"""LaTeX that stays on the page: long sums, products and matrices are broken into lines.

Widths are estimates, in digits of a 10 pt font. Only amsmath is used, so MathJax reads it too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any

from sympy import ImmutableMatrix, Mul, S, Symbol

from .labels import latex_name
from .sums import Term, signed_terms

PAGE_WIDTH = 66
"""The article class has room for 69."""

_NARROW_ENTRY = 12
"""A matrix whose entries are all narrower than this is never listed entry by entry."""

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_SILENT = {
    r"\left",
    r"\right",
    r"\bigl",
    r"\bigr",
    r"\hat",
    r"\widehat",
    r"\mathrm",
    r"\mathbf",
    r"\text",
    r"\operatorname",
}
_WIDTHS = {
    "+": 2.5,
    "-": 2.5,
    "=": 2.7,
    r"\times": 2.5,
    r"\cdot": 1.5,
    r"\sqrt": 1.8,
    r"\,": 0.4,
    r"\quad": 2,
    "m": 1.8,
}
_WORDS = {rf"\{word}" for word in ("sin", "cos", "tan", "log", "exp", "sinh", "cosh", "tanh", "det", "max")}

Row = tuple[str, list[str]]
"""The left side of an equation, which may be empty, and the lines of its right side."""


def width(tex: str) -> float:
    tokens = iter(_TOKEN.findall(tex))
    return _group_width(tokens)


def _group_width(tokens: Iterator[str]) -> float:
    total = script = 0.0
    for token in tokens:
        if token == "}":
            break
        if token in "^_":
            size = 0.75 * _token_width(next(tokens), tokens)
            total, script = total + max(size - script, 0), size  # a subscript sits under a superscript
        else:
            total, script = total + _token_width(token, tokens), 0.0
    return total


def _token_width(token: str, tokens: Iterator[str]) -> float:
    if token == "{":
        return _group_width(tokens)
    if token == r"\frac":
        return max(_token_width(next(tokens), tokens), _token_width(next(tokens), tokens)) + 0.5
    if token in _SILENT:
        return 0.35 if token in (r"\left", r"\right") else 0
    if token in _WORDS:
        return len(token) - 0.7
    return _WIDTHS.get(
        token, 1.5 if token.isupper() else 1.25 if token[-1].isalpha() else 1 if token.isdigit() else 0.8
    )


class Chunk:
    """A piece that is never broken. A line that starts with a `factor` starts with a times sign."""

    def __init__(self, tex: str, factor: bool = False, size: float | None = None) -> None:
        self.tex, self.factor = tex, factor
        self.size = width(tex) if size is None else size

    def between(self, before: str, after: str = "") -> Chunk:
        return Chunk(before + self.tex + after, self.factor, self.size + width(before + after))


def _lines(chunks: Sequence[Chunk], room: float) -> list[str]:
    lines, used = [""], 0.0
    for chunk in chunks:
        if lines[-1] and used + chunk.size > room:
            lines.append(r"\quad {}" + r"\times" * chunk.factor)
            used = width(lines[-1])
        lines[-1] += " " * bool(lines[-1]) + chunk.tex
        used += chunk.size
    return lines


def _product(printer: Any, expr: Any, room: float, bracket: bool) -> list[Chunk]:
    """A scalar without a sign of its own; `bracket` if a sum needs brackets."""
    tex = printer._print(expr)
    whole = Chunk(rf"\left({tex}\right)" if bracket and expr.is_Add else tex)
    if whole.size <= room:
        return [whole]
    if expr.is_Add:
        chunks = _sum(printer, [(expr, S.One)], room - 2)
        if bracket:
            chunks[0] = chunks[0].between(r"\bigl(")
            chunks[-1] = chunks[-1].between("", r"\bigr)")
        return chunks
    if expr.is_Pow and expr.base.is_Add and width(printer._print(expr.base)) + 4 > room:
        chunks = _product(printer, expr.base, room - 4, True)
        return [*chunks[:-1], chunks[-1].between("", f"^{{{printer._print(expr.exp)}}}")]
    if not expr.is_Mul:
        return [whole]
    # Short factors are packed into fractions, and each long one follows on lines of its own.
    groups: list[list[Any]] = [[]]
    long = []
    for factor in sorted(expr.args, key=lambda f: (not f.is_Number, f.sort_key())):
        if width(printer._print(factor)) + 4 > room:
            long.append(factor)
        elif width(printer._print(Mul._from_args([*groups[-1], factor]))) + 2 <= room:
            groups[-1].append(factor)
        else:
            groups.append([factor])
    pieces = [_product(printer, part, room, True) for part in [*(Mul._from_args(g) for g in groups if g), *long]]
    for piece in pieces[1:]:
        piece[0].factor = True
    return [chunk for piece in pieces for chunk in piece]


def matrix_chunk(printer: Any, matrix: Any, row_blocks: Sequence[int] = (), col_blocks: Sequence[int] = ()) -> Chunk:
    """A matrix, with rules between blocks of the given sizes."""
    cells = [[printer._print(entry) for entry in row] for row in matrix.tolist()]
    size = sum(max(map(width, column)) + 2 for column in zip(*cells)) + 1
    if len(row_blocks) < 2 and len(col_blocks) < 2:
        return Chunk(printer._print(matrix), size=size)
    rules = set(accumulate(row_blocks[:-1]))
    body = r" \\ ".join(r"\hline " * (i in rules) + " & ".join(row) for i, row in enumerate(cells))
    columns = "|".join("c" * count for count in col_blocks or [matrix.cols])
    return Chunk(rf"\left[\begin{{array}}{{{columns}}} {body} \end{{array}}\right]", size=size + 2)


def _common_factor(matrix: ImmutableMatrix) -> tuple[Any, ImmutableMatrix]:
    """The entries' common denominator and common factors, read from their factored form."""
    tables = [entry.as_coeff_Mul()[1].as_powers_dict() for entry in matrix if entry]
    bases = {base for table in tables for base in table if not base.is_Number}
    shared = [
        base ** min(table.get(base, 0) for table in tables)
        for base in bases
        if all(S(table.get(base, 0)).is_Integer for table in tables)
    ]
    inverses = [1 / part for part in shared]
    return Mul(*shared), matrix.applyfunc(lambda entry: _unexpanded_product(entry, inverses))


def _unexpanded_product(entry: Any, factors: Sequence[Any]) -> Any:
    number, rest = entry.as_coeff_Mul()
    rest = Mul(rest, *factors)
    return Mul._from_args((number, rest)) if rest.is_Add and abs(number) != 1 and number else number * rest


def _matrix_term(printer: Any, matrix: ImmutableMatrix, room: float) -> list[Chunk]:
    whole = matrix_chunk(printer, matrix)
    if whole.size <= room:
        return [whole]
    factor, rest = _common_factor(matrix)
    if factor is S.One:
        return [whole]
    chunk = matrix_chunk(printer, rest)
    chunk.factor = True
    return [*_product(printer, factor, room, True), chunk]


def _sum(printer: Any, terms: Sequence[Term], room: float) -> list[Chunk]:
    chunks: list[Chunk] = []
    for negative, coefficient, member in signed_terms(terms):
        if isinstance(coefficient, ImmutableMatrix):
            parts = _matrix_term(printer, coefficient, room - 7)
        else:
            shown = coefficient is not S.One or member is S.One
            parts = _product(printer, coefficient, room - 7, True) if shown else []
        if member is not S.One:
            first, *rest = _product(printer, member, room - 7, True)
            first.factor = bool(parts)
            if parts and first.tex.startswith(r"\frac"):
                first = first.between(r"\, ")
            if parts and parts[-1].size + first.size <= room - 5:
                parts[-1] = Chunk(f"{parts[-1].tex} {first.tex}", parts[-1].factor, parts[-1].size + first.size)
                parts += rest
            else:
                parts += [first, *rest]
        if chunks or negative:
            parts[0] = parts[0].between("- " if negative else "+ ")
        chunks += parts
    return chunks


def equation(printer: Any, name: str, terms: Sequence[Term], margin: float = 0) -> list[Row]:
    """The rows of ``name = sum of terms``; matrices too wide for the page are listed by entry.

    `margin` is the width that left sides take up.
    """
    room = PAGE_WIDTH - margin
    chunks = _sum(printer, terms, room)
    matrices = [c for c, _ in terms if isinstance(c, ImmutableMatrix)]
    if all(chunk.size <= room - 2 for chunk in chunks) or all(
        width(printer._print(entry)) < _NARROW_ENTRY for matrix in matrices for entry in matrix
    ):
        return [(name, _lines(chunks, room))]
    rows: list[Row] = []
    for i in range(matrices[0].rows):
        for j in range(matrices[0].cols):
            label = rf"\left[{name or r'M'}\right]_{{{i + 1},{j + 1}}}"
            entry = [(c[i, j], member) for c, member in terms if c[i, j]]
            rows += equation(printer, label, entry, max(margin, width(label) + 3))
    return rows


def expression_terms(expr: Any) -> list[Term]:
    """A constant as a sum of terms."""
    return [(expr, S.One)] if isinstance(expr, ImmutableMatrix) or expr else []


def aligned(rows: Sequence[Row], environment: str = "aligned") -> str:
    """Rows as one formula. In ``align*`` a page may break between any two lines."""
    if len(rows) == 1 and len(rows[0][1]) == 1 and not rows[0][0] and environment == "aligned":
        return rows[0][1][0]
    lines = [
        (f"{name} &= " if name and not position else "& ") + line
        for name, right in rows
        for position, line in enumerate(right)
    ]
    end = r" \\" if environment == "aligned" else r" \displaybreak[0] \\"
    return rf"\begin{{{environment}}}" + "\n" + (end + "\n").join(lines) + "\n" + rf"\end{{{environment}}}"


def summary(text: str) -> str:
    """A short description, as LaTeX."""
    return latex_name(text.strip("<>"))


def unused_symbol(taken: set[Any], *names: str) -> Symbol:
    """The first of `names`, or failing that a primed one, that prints unlike all of `taken`."""
    used = {str(symbol).replace("lamda", "lambda").lstrip("_") for symbol in taken}
    candidates = (name + "prime" * count for count in range(len(used) + 1) for name in names)
    return Symbol(next(name for name in candidates if name not in used))


def block_matrix(
    printer: Any, name: str, matrix: Any, row_blocks: Sequence[int], col_blocks: Sequence[int]
) -> list[Row]:
    """The rows of ``name = matrix``. While it is too wide, its widest entry gets a name and a row of its own."""
    room = PAGE_WIDTH - 5
    named: dict[Any, Symbol] = {}
    letter = name[0].lower() + name[1:].strip("_{}")
    wide = sorted({e for e in matrix if width(printer._print(e)) > 5}, key=lambda e: (width(printer._print(e)), str(e)))
    while (chunk := matrix_chunk(printer, _renamed(matrix, named), row_blocks, col_blocks)).size > room and wide:
        named[wide.pop()] = Symbol("")
        in_order = dict.fromkeys(entry for entry in matrix if entry in named)
        named = {entry: Symbol(f"{letter[0]}^({i + 1})_{letter[1:]}".rstrip("_")) for i, entry in enumerate(in_order)}
    rows = [(name, [chunk.tex])]
    for entry, symbol in named.items():
        rows += equation(printer, printer._print(symbol), expression_terms(entry), 8)
    return rows


def _renamed(matrix: Any, names: dict[Any, Symbol]) -> Any:
    return matrix.applyfunc(lambda entry: names.get(entry, entry))
