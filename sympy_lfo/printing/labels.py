"""How one member of a basis is written."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from sympy import AtomicExpr, Expr, Symbol
from sympy.printing.latex import greek_letters_set, tex_greek_dictionary
from sympy.printing.pretty.stringpict import prettyForm

# Math-mode spellings, which pdflatex and MathJax read alike; they disagree on escapes inside \text.
_ESCAPES = {
    **{c: "\\" + c for c in "_%&#${} "},
    "\\": r"{\backslash}",
    "^": r"{\wedge}",
    "~": r"{\sim}",
    "-": r"\text{-}",
    "'": "{'}",
}


def latex_name(name: str) -> str:
    """A user's name as LaTeX in which no character acts as a command."""
    text = "".join(map(latex_character, name))
    return text if len(name) == 1 and name.isalpha() else rf"\mathrm{{{text}}}"


def latex_words(text: str) -> str:
    """Text in the font of the page, in which no character acts as a command."""
    runs = re.findall(r"([A-Za-z0-9 .,:;()-]+)|(.)", text, re.DOTALL)
    return "".join(rf"\text{{{plain}}}" if plain else latex_character(other) for plain, other in runs)


def latex_character(character: str) -> str:
    if character.isascii():
        return _ESCAPES.get(character, character)
    *script, letter = unicodedata.name(character, "?").lower().replace("lamda", "lambda").split()
    if script[:1] == ["greek"] and letter in greek_letters_set:
        letter = letter.capitalize() if character.isupper() else letter
        return "{" + tex_greek_dictionary.get(letter, "\\" + letter) + "}"
    return rf"\text{{{character}}}"


class Leading(AtomicExpr):
    """A stand-in that prints as `expr` but sorts first, so that one reads ``x - a`` and not ``-a + x``."""

    is_commutative = True
    expr: Expr

    def __new__(cls, expr: Expr) -> Any:
        if not expr.is_Symbol:
            return expr
        obj = AtomicExpr.__new__(cls)
        obj.expr = expr
        return obj

    @property
    def free_symbols(self) -> Any:
        return {self}

    def _hashable_content(self) -> tuple[Expr]:
        return (self.expr,)

    def sort_key(self, order: Any = None) -> Any:
        return Symbol("").sort_key(order)

    def _shown(self, printer: Any) -> Any:
        return printer._print(self.expr)

    _sympystr = _latex = _pretty = _shown


@dataclass(frozen=True)
class Label:
    """A letter with a subscript, an optional hat and superscript, and an argument."""

    name: str
    lower: tuple[Expr, ...]
    argument: Expr
    upper: tuple[Expr, ...] = ()
    hat: bool = False
    interval: tuple[Expr, ...] = ()
    bracketed: bool = True
    """Whether the superscript is in parentheses, as parameters are."""

    def _scripts(self, show: Any) -> tuple[str, str]:
        upper, lower = (",".join(show(e) for e in part) for part in (self.upper, self.lower))
        return f"({upper})" if upper and self.bracketed else upper, lower

    def _ascii_name(self) -> str:
        return self.name.replace("ℓ", "l") + "hat" * self.hat

    def text(self, printer: Any) -> str:
        upper, lower = self._scripts(printer._print)
        inside = printer._print(self.argument) + (f"; {printer._print(list(self.interval))}" if self.interval else "")
        return f"{self._ascii_name()}_{lower if lower.isalnum() else f'({lower})'}{'^' * bool(upper)}{upper}({inside})"

    def latex(self, printer: Any) -> str:
        name = r"\ell" if self.name == "ℓ" else latex_name(self.name)
        if self.hat:
            name = rf"\hat{{{name}}}" if len(self.name) == 1 else rf"\widehat{{{name}}}"
        upper, lower = self._scripts(printer._print)
        inside = printer._print(self.argument)
        if self.interval:
            inside += "; [" + ", ".join(printer._print(e) for e in self.interval) + "]"
        inside = rf"\left({inside}\right)" if "frac" in inside else f"({inside})"
        return name + (f"^{{{upper}}}" if upper else "") + f"_{{{lower}}}{inside}"

    def pretty(self, printer: Any) -> prettyForm:
        name = self.name + "\N{COMBINING CIRCUMFLEX ACCENT}" * self.hat if printer._use_unicode else self._ascii_name()
        form = prettyForm(name)
        upper = printer._print_seq(self.upper, *(("(", ")") if self.bracketed else ())) if self.upper else None
        lower = printer._print_seq(self.lower)
        above = str(upper).split("\n") if upper else []
        lines = [*above, " ", *str(lower).split("\n")]
        scripts = prettyForm("\n".join(line.ljust(max(map(len, lines))) for line in lines), baseline=len(above))
        inside = printer._print(self.argument)
        if self.interval:
            inside = prettyForm(*inside.right("; ", printer._print_seq(self.interval, "[", "]")))
        picture, baseline = form.right(scripts, prettyForm(*inside.parens()))
        return prettyForm(picture, baseline, prettyForm.ATOM)
