"""How much room TeX gives a formula, in points of 10 pt Computer Modern.

The rules are those of TeX's mathematics, rounded so as to err on the wide side. Style 0 is display, 1 is
text, 2 is script and 3 a script's script.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from string import ascii_letters
from typing import NamedTuple


class Extent(NamedTuple):
    width: float
    height: float = 0.0
    depth: float = 0.0


def _table(names: Sequence[str], widths: str) -> dict[str, float]:
    return dict(zip(names, map(float, widths.split()), strict=True))


_GREEK = r"""\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega \alpha \beta \gamma \delta \epsilon
\zeta \eta \theta \iota \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau \upsilon \phi \chi \psi \omega \varepsilon
\ell""".split()  # noqa: SIM905
# Each width includes the italic correction.
_ITALIC = _table(
    [*ascii_letters, *_GREEK],
    """5.3 4.3 4.4 5.2 4.7 6.0 5.2 5.8 3.5 4.7 5.6 3.2 8.8 6.0 4.9 5.1 4.9 4.8 4.7 3.6 5.8 5.2 7.5 5.7 5.3 5.1
    7.5 8.1 7.9 8.6 8.0 7.8 7.9 9.2 5.2 6.5 9.2 6.8 10.8 9.2 7.9 7.8 7.9 7.7 6.7 7.3 7.9 8.1 10.9 9.1 8.1 7.6
    6.3 8.4 7.8 7.0 6.7 7.5 7.3 7.8 7.3 7.8 7.3
    6.5 6.2 5.8 4.9 4.1 5.1 5.4 5.0 3.6 5.8 5.9 6.1 5.6 4.9 6.1 5.2 6.1 5.5 5.8 6.0 6.3 6.9 6.6 4.7 4.2""",
)
_UPRIGHT = _table(
    ascii_letters,
    """5.0 5.6 4.5 5.6 4.5 3.9 5.2 5.6 2.8 3.1 5.3 2.8 8.4 5.6 5.0 5.6 5.3 3.9 4.0 3.9 5.6 5.4 7.4 5.3 5.4 4.5
    7.5 7.1 7.3 7.7 6.8 6.6 7.9 7.5 3.6 5.2 7.8 6.3 9.2 7.5 7.8 6.8 7.8 7.4 5.6 7.3 7.5 7.7 10.4 7.5 7.8 6.1""",
)
_SIGNS = {
    **dict.fromkeys([*"0123456789/*", r"\{", r"\}", r"\backslash", r"\$"], 5.0),
    **dict.fromkeys([*".,;:!|[]'", r"\cdot", r"\prime", r"\vert"], 2.8),
    **dict.fromkeys(["(", ")", r"\langle", r"\rangle", r"\_"], 3.9),
    **dict.fromkeys([*"+-=<>", r"\times", r"\pm", r"\mp", r"\neq", r"\leq", r"\geq", r"\sim"], 7.8),
    **dict.fromkeys([r"\ddots", r"\cdots", r"\ldots", r"\dots"], 13.4),
}
_UNKNOWN = 10.0
_SPACES = {r"\,": 1.67, r"\:": 2.23, r"\;": 2.78, r"\!": -1.66, "\\ ": 3.34, "~": 3.34, r"\quad": 10, r"\qquad": 20}
_BINARY = {*"+-*", r"\times", r"\cdot", r"\pm", r"\mp", r"\wedge", r"\vee", r"\cup", r"\cap", r"\otimes", r"\circ"}
_RELATIONS = {*"=<>:", r"\neq", r"\leq", r"\geq", r"\sim", r"\in", r"\notin", r"\to", r"\mapsto", r"\mid", r"\equiv"}
_WORD = re.compile(r"\\(arc)?(sin|cos|tan|cot|sec|csc)h?|\\(log|ln|exp|det|max|min|lim|arg|deg|gcd|bmod)")
_ACCENTS = {r"\hat", r"\widehat", r"\bar", r"\overline", r"\tilde", r"\dot", r"\ddot", r"\vec", r"\check", r"\breve"}
_FONTS = {r"\mathbf": 1.2, r"\mathcal": 1.15, r"\mathbb": 1.1, r"\boldsymbol": 1.2, r"\mathit": 1.1, r"\mathsf": 1.0}
_LARGE = {r"\sum": 14.5, r"\prod": 12.8, r"\int": 10.1, r"\iint": 16.1, r"\iiint": 22.1}
_SIZED = {r"\bigl": 5.9, r"\bigr": 5.9, r"\Biggl": 8.1, r"\Biggr": 8.1}
_SCALES = (1.0, 1.0, 0.83, 0.74)
_AXIS = 2.5
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)

THIN, MEDIUM, THICK = 1.67, 2.23, 2.78


def beside(parts: Sequence[Extent], glue: float = 0.0) -> Extent:
    total, highest, deepest = glue, 0.0, 0.0
    for width, height, depth in parts:
        total += width
        if height > highest:
            highest = height
        if depth > deepest:
            deepest = depth
    return Extent(total, highest, deepest)


@lru_cache(maxsize=256)
def digits(count: int, style: int) -> Extent:
    return Extent(5 * count * (1, 1, 0.8, 0.69)[style], 6.5 * _SCALES[style])


def script_style(style: int) -> int:
    return 2 if style < 2 else 3


def fraction(top: Extent, bottom: Extent, style: int) -> Extent:
    up, down, gap = (6.8, 6.9, 1.4) if style == 0 else (4.0, 3.5, 0.6)
    height = max(up, top.depth + gap + _AXIS) + top.height
    return Extent(max(top.width, bottom.width) + 2.4, height, max(down, bottom.height + gap - _AXIS) + bottom.depth)


def scripted(base: Extent, upper: Extent | None, lower: Extent | None) -> Extent:
    height = max(4.2, base.height - 2.4, upper.depth + 1.1) + upper.height if upper else 0
    depth = max(2.5, base.depth + 0.5, lower.height - 3.4) + lower.depth if lower else 0
    width = max(part.width for part in (upper, lower) if part) + 0.5
    return Extent(base.width + width, max(base.height, height), max(base.depth, depth))


def radical(inside: Extent) -> Extent:
    sign = 8.4 if inside.height + inside.depth < 8.4 else 10.6
    return Extent(inside.width + sign, inside.height + 2.5, inside.depth + 1.5)


def delimiter(inside: Extent) -> float:
    """The width of a parenthesis that grows to cover `inside`."""
    size = 1.802 * max(inside.height - _AXIS, inside.depth + _AXIS)
    return 3.9 if size <= 10 else 4.6 if size <= 12 else 6.0 if size <= 18 else 7.4 if size <= 24 else 8.8


def fenced(inside: Extent) -> Extent:
    """Between ``\\left`` and ``\\right``, with the thin spaces that these bring."""
    reach = max(inside.height - _AXIS, inside.depth + _AXIS, 5) + 1
    return Extent(inside.width + 2 * (delimiter(inside) + THIN), reach + _AXIS, reach - _AXIS)


def grid(rows: Sequence[Sequence[Extent]], gap: float, strut: float, extra: float = 0.0) -> Extent:
    """Cells in columns `gap` apart and rows of at least `strut`, centred on the axis."""
    widths = [max(row[j].width for row in rows if j < len(row)) for j in range(max(map(len, rows)))]
    tall = extra + sum(max(0.7 * strut, *(c.height for c in r)) + max(0.3 * strut, *(c.depth for c in r)) for r in rows)
    return Extent(sum(widths) + gap * (len(widths) - 1), tall / 2 + _AXIS, tall / 2 - _AXIS)


@lru_cache(maxsize=4096)
def measure(latex: str, style: int = 0) -> Extent:
    """The extent of LaTeX such as SymPy writes."""
    return _Reader(latex).row(style)[0]


class _Reader:
    def __init__(self, latex: str) -> None:
        self.tokens = _TOKEN.findall(latex)[::-1]

    def _next(self) -> str:
        while self.tokens and self.tokens[-1].isspace():
            self.tokens.pop()
        return self.tokens.pop() if self.tokens else "}"

    def _peek(self) -> str:
        self.tokens.append(self._next())
        return self.tokens[-1]

    def _word(self) -> list[str]:
        """The tokens between the next braces."""
        if (first := self._next()) != "{":
            return [first]
        found, depth = [], 1
        while self.tokens and (depth := depth + (self.tokens[-1] == "{") - (self.tokens[-1] == "}")):
            found.append(self.tokens.pop())
        self._next()
        return found

    def row(self, style: int) -> tuple[Extent, str]:
        """Up to the end of a group, a cell or a bracket, and the token that ended it."""
        parts: list[Extent] = []
        glue = 0.0
        while (token := self._next()) not in ("}", "&", "\\\\", r"\right", r"\end"):
            if token in (r"\displaystyle", r"\textstyle", r"\scriptstyle"):
                style = "dts".index(token[1])
                continue
            if token in "^_":
                self.tokens.append(token)
            atom = Extent(0) if token in "^_" else self._atom(token, style)
            if style < 2:
                spaced = (
                    2 * THICK if token in _RELATIONS else 2 * MEDIUM if token in _BINARY else THIN * (token in ",;")
                )
                glue += spaced
            parts.append(self._scripts(atom, style, stacked=style == 0 and token in (r"\sum", r"\prod", r"\lim")))
        return beside(parts, glue), token

    def _scripts(self, base: Extent, style: int, stacked: bool) -> Extent:
        found: dict[str, Extent] = {}
        while self._peek() in ("^", "_", r"\limits"):
            if (mark := self._next()) != r"\limits":
                found[mark] = self._atom(self._next(), script_style(style))
        if not found:
            return base
        if not stacked:
            return scripted(base, found.get("^"), found.get("_"))
        upper, lower = (found.get(mark, Extent(0)) for mark in "^_")
        width = max(base.width, upper.width + 2 * THIN, lower.width + 2 * THIN)
        return Extent(width, base.height + sum(upper[1:]) + 3, base.depth + sum(lower[1:]) + 3)

    def _atom(self, token: str, style: int) -> Extent:
        scale = _SCALES[style]
        if token == "{":
            return self.row(style)[0]
        if token in _ITALIC or token in _SIGNS:
            tall = not token.isalnum() and token not in ".,"
            deep = 2.5 if token in "()[]|/" else 2.0 if token in "fgjpqyQ,;" or len(token) > 1 else 0.9 * tall
            return Extent(
                (_ITALIC.get(token) or _SIGNS[token]) * scale, (7.5 if deep == 2.5 else 7.0) * scale, deep * scale
            )
        if token in _SPACES:
            return Extent(_SPACES[token])
        if token in (r"\frac", r"\tfrac", r"\dfrac", r"\binom"):
            own = {r"\tfrac": 1, r"\dfrac": 0}.get(token, style)
            whole = fraction(self._atom(self._next(), min(own + 1, 3)), self._atom(self._next(), min(own + 1, 3)), own)
            return fenced(whole) if token == r"\binom" else whole
        if token == r"\sqrt":
            index = 0.0
            if self._peek() == "[":
                while self._next() not in "]}":
                    index += 2.5
            return beside([radical(self._atom(self._next(), style))], index)
        if token == r"\left":
            self._next()
            inside = self.row(style)[0]
            self._next()
            return fenced(inside)
        if token == r"\begin":
            return self._environment(style)
        return self._lettering(token, style)

    def _lettering(self, token: str, style: int) -> Extent:
        scale = _SCALES[style]
        if token in (r"\text", r"\mathrm", r"\operatorname") or _WORD.fullmatch(token):
            word = token[1:] if _WORD.fullmatch(token) else self._word()
            widths = [3.4 if c == " " else _UPRIGHT.get(c) or _SIGNS.get(c, 7.8) for c in word if c not in "{}"]
            spaced = 0 if token in (r"\text", r"\mathrm") else 2 * THICK if token == r"\bmod" else 2 * THIN
            return Extent(sum(widths) * scale + spaced, 7 * scale, 2 * scale)
        if token in _ACCENTS or token in _FONTS:
            inside = self._atom(self._next(), style)
            return Extent(inside.width * _FONTS.get(token, 1), inside.height + 2.7 * (token in _ACCENTS), inside.depth)
        if token == r"\underline":
            inside = self._atom(self._next(), style)
            return inside._replace(depth=inside.depth + 2)
        if token in _LARGE:
            return Extent(_LARGE[token] + 2 * THIN, *((13.7, 8.7) if style == 0 else (8.1, 3.1)))
        if token in _SIZED:
            self._next()
            return Extent(_SIZED[token], *((8.5, 3.5) if token[1] == "b" else (17.5, 12.5)))
        return Extent(0 if token == r"\hline" else _UNKNOWN * scale, 7.5 * scale, 2.5 * scale)

    def _environment(self, style: int) -> Extent:
        name = "".join(self._word())
        if name == "array":
            self._word()
        rows: list[list[Extent]] = [[]]
        while True:
            cell, end = self.row(2 if name == "smallmatrix" else 0 if name == "aligned" else 1)
            rows[-1].append(cell)
            if end == "\\\\":
                rows.append([])
            elif end != "&":
                break
        self._word()
        body = grid(rows, 0 if name == "aligned" else 10, 15)
        return beside([body], 10) if name in ("array", "matrix", "smallmatrix", "aligned") else fenced(body)
