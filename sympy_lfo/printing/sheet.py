"""Several equations as one aligned LaTeX formula that stays within the width of a page."""

from __future__ import annotations

import copy
import math
import re
from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate
from typing import Any

from sympy import Add, ImmutableMatrix, S, Symbol
from sympy.printing.latex import LatexPrinter

from .sums import Term, split_sign
from .tex import Chunk, broken_sum, width

_PAGE_WIDTH = 68
"""In digits; the article class has room for 69."""

_PAGE_HEIGHT = 540
"""In points; the article class has room for 550."""

_DISPLAY_HEIGHT = 150
"""In points; a page can lose about this much at its foot."""

_NARROW_ENTRY = 6
"""An entry up to this width is never worth a name."""

Blocks = tuple[Sequence[int], Sequence[int]]
"""The sizes of a matrix's blocks, by row and by column."""


def _small_fractions(tex: str) -> str:
    return tex.replace(r"\frac", r"\tfrac")


class _Small:
    """A LaTeX printer for small fractions and matrices."""

    def __init__(self, printer: Any) -> None:
        self.printer = printer

    def _print(self, expr: Any) -> str:
        return _small_fractions(self.printer._print(expr))


def _remembering(printer: Any) -> Any:
    """A copy that prints each sum once. Layout measures a sum many times, and ordering its terms is slow."""
    clone = copy.copy(printer)
    plain = clone._print
    known = cache(plain)
    clone._print = lambda expr, **options: known(expr) if type(expr) is Add and not options else plain(expr, **options)
    return clone


def on_one_page(fill: Callable[[Any], Sheet], printer: Any) -> str:
    """The sheet that `fill` makes with `printer`, set small if it would overrun a page."""
    printer = _remembering(printer)
    sheet = fill(printer)
    return (sheet if sheet.height() <= _PAGE_HEIGHT else fill(_Small(printer))).latex()


class Typeset:
    """An object whose LaTeX is a `Sheet`."""

    def _sheet(self, printer: Any) -> Sheet:
        raise NotImplementedError

    def to_latex(self, **settings: Any) -> str:
        """The whole object, however long, as ``align*`` environments between which a page may break.

        `sympy.latex` gives one formula instead, and a summary for a large object. `settings` are
        those of `sympy.latex`. The result needs only amsmath.
        """
        return self._sheet(_remembering(LatexPrinter(settings))).displays()


class Sheet:
    """While a matrix is too wide, its widest entries get names, which rows of their own define.

    The names avoid the symbols in `taken`, and `margin` is the width of the widest left side.
    """

    def __init__(self, printer: Any, taken: set[Any], margin: float = 0) -> None:
        self.printer, self.margin = printer, margin
        self.rows: list[tuple[str, list[str]]] = []
        initials = {str(symbol).lstrip("_")[:1] for symbol in taken}
        self._letter = next((letter for letter in "uvwqrefgh" if letter not in initials), "Upsilon")
        self._names: dict[Any, Symbol] = {}

    def add(self, left: str, terms: Sequence[Term], blocks: Blocks = ((), ())) -> Sheet:
        """The equation ``left = sum of terms``, or the sum alone if `left` is empty."""
        known = len(self._names)
        room = _PAGE_WIDTH - max(self.margin, 6 * any(c.is_Matrix for c, _ in terms))
        fitted = [
            (self._fitted(c, blocks, room - width(self.printer._print(member)) - 4) if c.is_Matrix else c, member)
            for c, member in terms
        ]
        self.rows.append((left, broken_sum(self.printer, fitted, room)))
        for entry, name in list(self._names.items())[known:]:
            self.rows.append((self.printer._print(name), broken_sum(self.printer, [(entry, S.One)], room)))
        return self

    def _fitted(self, matrix: ImmutableMatrix, blocks: Blocks, room: float) -> Chunk:
        signed = {entry: split_sign(entry) for entry in matrix.flat()}
        widths = {size: width(self.printer._print(size)) for _, size in signed.values()}
        wide = sorted((size for size in widths if widths[size] > _NARROW_ENTRY), key=widths.__getitem__)
        chosen = set(self._names)
        while True:
            names = dict(self._names)
            for size in (size for size in widths if size in chosen):
                names.setdefault(size, Symbol(f"{self._letter}_{len(names) + 1}"))
            shown = {e: (-1) ** negative * names[size] for e, (negative, size) in signed.items() if size in chosen}
            chunk = self._matrix(
                matrix.applyfunc(lambda e, shown=shown: shown.get(e, e)), blocks, math.inf if wide else room
            )
            if chunk.size <= room or not wide:
                self._names = names
                return chunk
            widest = widths[wide[-1]]
            while wide and widths[wide[-1]] > 0.8 * widest:
                chosen.add(wide.pop())

    def _matrix(self, matrix: ImmutableMatrix, blocks: Blocks, room: float) -> Chunk:
        """The matrix, with its columns pushed together if it is wider than `room`."""
        cells = [[self.printer._print(entry) for entry in row] for row in matrix.tolist()]
        size = sum(max(width(_small_fractions(c)) for c in column) + 2 for column in zip(*cells)) + 1
        # Fractions in neighbouring rows would touch.
        end = r"\\[0.5ex] " if any("frac{" in cell for row in cells for cell in row) else r"\\"
        if max(map(len, blocks)) < 2 and (size <= room or matrix.cols <= 10):
            tex = self.printer._print(matrix)
            if isinstance(self.printer, _Small) and "{matrix}" in tex:
                return Chunk(tex.replace("{matrix}", "{smallmatrix}"), size=size - 1.4 * matrix.cols)
            return Chunk(tex.replace(r"\\", end), size=size)
        pad = r"\!\!" * (size + 2 > room)
        rules = set(accumulate(blocks[0][:-1]))
        body = f" {end} ".join(
            r"\hline " * (i in rules) + " & ".join(pad + c + pad for c in row) for i, row in enumerate(cells)
        )
        columns = "|".join("c" * count for count in blocks[1] or [matrix.cols])
        return Chunk(
            rf"\left[\begin{{array}}{{{columns}}} {body} \end{{array}}\right]",
            size=size + 2.5 - 1.3 * matrix.cols * bool(pad),
        )

    def _lines(self) -> list[str]:
        return [
            (f"{left} &= " if left and not position else "& ") + line
            for left, right in self.rows
            for position, line in enumerate(right)
        ]

    def height(self) -> float:
        """An estimate, in points."""
        return sum(map(_height, self._lines()))

    def latex(self) -> str:
        """The rows as one formula."""
        if len(self.rows) == 1 and len(self.rows[0][1]) == 1 and not self.rows[0][0]:
            return self.rows[0][1][0]
        return _environment("aligned", self._lines())

    def displays(self) -> str:
        """The rows as several displays, between which a page may break; MathJax has no ``\\displaybreak``."""
        groups: list[list[str]] = [[]]
        for line in self._lines():
            room = _DISPLAY_HEIGHT * (2 if line.startswith("&") else 1)  # sooner between equations than inside one
            if groups[-1] and sum(map(_height, [*groups[-1], line])) > room:
                groups.append([])
            groups[-1].append(line)
        return "\n".join(_environment("align*", group) for group in groups)


def _height(line: str) -> float:
    bodies = re.findall(r"\\begin.*?\\end", line)
    matrix = max((12 * body.count("\\\\") + 2.2 * body.count("ex]") + 16 for body in bodies), default=0)
    return max(matrix, 28 if r"\frac" in line else 18)


def _environment(name: str, lines: list[str]) -> str:
    return f"\\begin{{{name}}}\n" + " \\\\\n".join(lines) + f"\n\\end{{{name}}}"
