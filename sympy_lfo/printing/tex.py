"""Long sums and products broken into lines of LaTeX.

Widths are estimates, in digits of a 10 pt font. Only amsmath is used, so MathJax reads it too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase
from typing import Any

from sympy import Mul, S, Symbol
from sympy.core.function import AppliedUndef

from .brackets import reaches_right
from .labels import latex_name
from .sums import Term, signed_terms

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
    "+": 2.45,
    "-": 2.45,
    "=": 2.7,
    r"\times": 2.5,
    r"\cdot": 1.5,
    r"\sqrt": 1.8,
    r"\,": 0.4,
    r"\quad": 2,
    "m": 1.8,
}
_WORDS = {rf"\{word}" for word in ("sin", "cos", "tan", "log", "exp", "sinh", "cosh", "tanh", "det", "max")}


def width(tex: str) -> float:
    return _group_width(iter(_TOKEN.findall(tex)), small=False)


def _group_width(tokens: Iterator[str], small: bool) -> float:
    total = script = 0.0
    for token in tokens:
        if token == "}":
            break
        if token in "^_":
            size = _token_width(next(tokens), tokens, small=True)
            total, script = total + max(size - script, 0), size  # a subscript sits under a superscript
        else:
            total, script = total + _token_width(token, tokens, small), 0.0
    return total


def _token_width(token: str, tokens: Iterator[str], small: bool) -> float:
    if token == "{":
        return _group_width(tokens, small)
    if token in (r"\frac", r"\tfrac"):
        return max(_token_width(next(tokens), tokens, small or token == r"\tfrac") for _ in range(2)) + 0.5
    if token in _SILENT:
        return 0.35 if token in (r"\left", r"\right") and not small else 0
    if small and token in "+-":
        return 1.25  # no space is put around it
    if token in _WORDS:
        size = len(token) - 0.7
    else:
        size = 1.5 if token.isupper() else 1.2 if token[-1].isalpha() else 1 if token.isdigit() else 0.8
    return _WIDTHS.get(token, size) * (0.83 if small else 1)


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
    # Inline, SymPy writes a half as 1 / 2, and "1 / 2 x" is its way to write 1/(2x).
    loose = expr.is_Add or reaches_right(expr) or " / " in tex
    whole = Chunk(rf"\left({tex}\right)" if bracket and loose else tex)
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


def _sum(printer: Any, terms: Sequence[Term], room: float) -> list[Chunk]:
    """A coefficient may be a ready `Chunk`."""
    chunks: list[Chunk] = []
    for negative, coefficient, member in signed_terms(terms):
        if isinstance(coefficient, Chunk):
            parts = [coefficient]
        else:
            bracket = member is not S.One or coefficient.is_Add
            parts = [] if coefficient is S.One and bracket else _product(printer, coefficient, room - 5, bracket)
        if member is not S.One:
            first, *rest = _product(printer, member, room - 5, member.is_Add)
            first.factor = bool(parts)
            if parts and parts[-1].size + first.size <= room - 6:
                first = first.between(r"\cdot " * first.tex.startswith((r"\frac", r"\tfrac")))
                parts[-1] = Chunk(f"{parts[-1].tex} {first.tex}", parts[-1].factor, parts[-1].size + first.size)
                parts += rest
            else:
                parts += [first, *rest]
        if chunks or negative:
            parts[0] = parts[0].between("- " if negative else "+ ")
        chunks += parts
    return chunks


def broken_sum(printer: Any, terms: Sequence[Term], room: float) -> list[str]:
    """The lines of a sum, each at most `room` wide where that can be done."""
    return _lines(_sum(printer, terms, room), room)


def summary(text: str) -> str:
    """A short description, as LaTeX."""
    return latex_name(text.strip("<>"))


def unused_symbol(taken: set[Any], *names: str) -> Symbol:
    """The first of `names`, or failing that a primed one, that prints unlike all of `taken`."""
    used = {str(symbol).replace("lamda", "lambda").lstrip("_") for symbol in taken}
    candidates = (name + "prime" * count for count in range(len(used) + 1) for name in names)
    return Symbol(next(name for name in candidates if name not in used))


def taken_names(obj: Any) -> set[str]:
    """How the symbols and functions in `obj` print, without underscores: ``a_1`` and ``a[1]`` give ``a1``."""
    names = [*map(str, obj.free_symbols), *(f.func.__name__ for f in obj.atoms(AppliedUndef))]
    return {re.sub(r"\[.*", "0", name).replace("_", "").replace("{", "").replace("}", "") for name in names}


def unused_letter(taken: set[str], letters: str, subscripted: bool) -> str:
    """The first of `letters`, or of the rest of the alphabet, that alone or `subscripted` is not in `taken`."""
    alphabet = ascii_uppercase.replace("I", "") if letters.isupper() else ascii_lowercase
    used = {name[0] for name in taken if (name[1:].isdigit() if subscripted else len(name) == 1)}
    return next((letter for letter in letters + alphabet if letter not in used), letters[0])
