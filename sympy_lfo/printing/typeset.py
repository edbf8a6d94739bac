"""A sheet as one LaTeX formula, as displays for a document, or as a picture; and the hooks that ask for them."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from numbers import Real
from typing import Any

from sympy import Symbol
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.stringpict import prettyForm

from ..compat.brackets import lacks_brackets
from ..compat.settings import evaluating
from ..errors import InputError, InputTypeError
from ..inputs import brief
from ..limits import MIN_TEXT_WIDTH
from . import terminal
from .labels import latex_name, latex_words
from .latex import Latex
from .macros import within_budget
from .nodes import EQUALS, NOTHING, Line, text
from .page import Printed, lay_out
from .plain import Plain
from .sheet import Sheet

TEXT_WIDTH = 345
"""In points, that of the article class."""

_PAGE_HEIGHT = 535
"""In points; the article class has room for 550."""

_DISPLAY_HEIGHT = 150
"""In points; a page can lose about this much at its foot."""

_MOST_ENVIRONMENTS = 1_000
"""MathJax refuses a formula with more."""

_BETWEEN_DISPLAYS = 32
_SPARE_WIDTH = 4
_LEAST_COLUMNS = 24


class Typeset:
    """An object whose `_layout` gives its LaTeX and its picture."""

    _is_sum = False
    """Whether it may need brackets inside another formula."""

    def _layout(self, sheet: Sheet) -> None:
        raise NotImplementedError

    def _summary(self) -> str | None:
        """One line to show in place of an object that is too large."""
        return None

    def to_latex(self, width: float = TEXT_WIDTH, **settings: Any) -> str:
        """The whole object, however long, as ``align*`` environments for a text `width` in points.

        `sympy.latex` gives one formula instead, and a summary for a large object.
        The result needs only amsmath.

        Parameters
        ----------
        width : float, optional
            The widest line, in points of 10 pt type: 345 for the article class, and about 230 for a column of a
            journal. For 12 pt type, pass 10/12 of the line width.
        **settings
            Those of `sympy.latex`, such as ``mat_delim="("``.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If `width` is too small for any layout.

        Examples
        --------
        >>> BasisPolynomial(x**2 + 1, x).to_latex().splitlines()[1]
        'x^{2} + 1'
        """
        return document(self, None, width, settings)

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        summary = self._summary()
        shown = latex_name(summary.strip("<>")) if summary else formula(self, printer)
        if shown.count(r"\begin") > _MOST_ENVIRONMENTS:
            shown = latex_words("a formula with too many matrices to show; see .to_latex()")
        if exp is not None:
            return rf"\left({shown}\right)^{{{exp}}}"
        return rf"\left({shown}\right)" if self._is_sum and lacks_brackets(printer, self) else shown

    def _pretty(self, printer: Any) -> prettyForm:
        summary = self._summary()
        form = prettyForm(summary) if summary else picture(self, printer)
        return prettyForm(*form.parens()) if self._is_sum and lacks_brackets(printer, self) else form


def _sheet(obj: Any, var: Symbol | None, printer: Any) -> Sheet:
    sheet = Sheet(var, printer._settings["order"])
    sheet.add(obj)
    return sheet


def _height(medium: Latex, line: Printed) -> float:
    return max(medium.height(line.left), medium.height(line.right), 11) + 4


def _on_one_page(sheet: Sheet, printer: Any, width: float, in_text: bool) -> tuple[Latex, list[Printed]]:
    """The lines, set small if that brings them onto one page."""

    def attempt(compact: bool) -> tuple[float, Latex, list[Printed]]:
        medium = Latex(printer, compact)
        lines = lay_out(sheet, medium, width - _SPARE_WIDTH, in_text)
        breaks = len(_displays(medium, lines, whole=True)) if in_text else 0
        return sum(_height(medium, line) for line in lines) + _BETWEEN_DISPLAYS * breaks, medium, lines

    normal = attempt(False)
    if _PAGE_HEIGHT < normal[0] < 1.7 * _PAGE_HEIGHT:
        small = attempt(True)
        if small[0] <= _PAGE_HEIGHT or not in_text:
            return small[1:]
    return normal[1:]


def _environment(name: str, medium: Latex, lines: Sequence[Printed]) -> str:
    rows = [(medium.box(line.left).latex, medium.box(line.right).latex.strip()) for line in lines]
    if len(rows) == 1:
        body = " ".join(rows[0]).strip()
        return body if name == "aligned" else f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"
    rows = [(left, re.sub("^-", "{-}", right)) for left, right in rows]  # after & it would be a binary minus
    body = " \\\\\n".join(f"{left} &{' ' * (not left)}{right}".strip() for left, right in rows)
    return f"\\begin{{{name}}}\n{body}\n\\end{{{name}}}"


@evaluating
def formula(obj: Any, printer: Any) -> str:
    """One formula, an ``aligned`` block if it has several lines."""
    medium, lines = _on_one_page(_sheet(obj, None, printer), printer, TEXT_WIDTH, False)
    return within_budget(_environment("aligned", medium, lines))


def _displays(medium: Latex, lines: Sequence[Printed], whole: bool) -> list[list[Printed]]:
    """Groups between which a page may break, since MathJax has no ``\\displaybreak``; `whole` ones if all is short."""
    groups: list[list[Printed]] = []
    height = 0.0
    for line in lines:
        height += _height(medium, line)
        room = math.inf if whole else _DISPLAY_HEIGHT * (1 + line.continues / 2)  # sooner between rows than inside one
        if not groups or line.lead is not None or height > room:
            groups.append([])
            height = _height(medium, line)
        groups[-1].append(line)
    return groups


@evaluating
def document(obj: Any, var: Symbol | None, width: Any, settings: dict[str, Any]) -> str:
    """Displays, with any words between them."""
    if isinstance(width, bool) or not (isinstance(width, Real) or getattr(width, "is_Number", False)):
        raise InputTypeError(f"the width must be a number of points, got {brief(width)}")
    if not float(width) >= MIN_TEXT_WIDTH:
        raise InputError(f"the width must be at least {MIN_TEXT_WIDTH} points, got {width}")
    printer = LatexPrinter(settings)
    medium, lines = _on_one_page(_sheet(obj, var, printer), printer, min(float(width), 1e6), True)
    short = sum(_height(medium, line) for line in lines) <= _PAGE_HEIGHT - _BETWEEN_DISPLAYS
    groups, parts = _displays(medium, lines, short), []
    # What follows a display says how its sentence goes on; the last one ends a sentence only if ours began it.
    following = [*(group[0].lead for group in groups[1:]), lines[0].lead]
    for group, lead in zip(groups, following):
        stop = text("" if not lead or lead.startswith("and") else "." if lead[0].isupper() else ",")
        group[-1] = group[-1]._replace(right=Line([group[-1].right, stop]))
        parts += [*filter(None, [group[0].lead]), _environment("align*", medium, group)]
    return "\n".join(parts)


@evaluating
def one_line(obj: Any, printer: Any) -> str:
    """Each row as a line of plain text."""
    rows = _sheet(obj, None, printer).rows
    return "\n".join(Plain(printer).text(r.right if r.left is None else Line([r.left, EQUALS, r.right])) for r in rows)


@evaluating
def picture(obj: Any, printer: Any) -> prettyForm:
    """The rows within the printer's columns."""
    settings, medium = printer._settings, terminal.Terminal(printer)
    columns = settings["num_columns"] if settings["num_columns"] is not None else prettyForm("").terminal_width()
    room = max(columns if columns > 0 else 80, _LEAST_COLUMNS) if settings["wrap_line"] else 10**9
    lines = lay_out(_sheet(obj, None, printer), medium, room)
    margin = max(int(medium.width(line.left)) for line in lines)
    parts = []
    for line in lines:
        left = medium.picture(line.left)
        indent = terminal.word(" " * (margin - left.width))
        parts += [terminal.word(""), terminal.beside([indent, left, medium.picture(line.right)])]
    if all(len(part.lines) == 1 for part in parts):
        parts = [terminal.word(""), *parts[1::2]]
    whole = terminal.stacked(parts[1:], parts[1].baseline if len(lines) == 1 else None)
    loose = len(lines) > 1 or lines[0].left != NOTHING or obj._is_sum
    return whole.form(prettyForm.ADD if loose else prettyForm.ATOM)
