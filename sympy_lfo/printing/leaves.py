"""What SymPy's LaTeX printer must write differently to stand beside our layout."""

from __future__ import annotations

import re
from typing import Any

from ..compat.printers import LatexAmendments
from .labels import latex_character

# A backslash takes the next character with it, so a name that is LaTeX already stays as it is.
_UNSAFE = re.compile(r"\\.|([%&#$]|[^\x00-\x7f])")


class Amendments(LatexAmendments):
    def amended_name(self, latex: str) -> str:
        """pdflatex has no Greek characters, and % would hide the rest of a line."""
        return _UNSAFE.sub(lambda found: latex_character(found[1]) if found[1] else found[0], latex)

    def _print_RisingFactorial(self: Any, expr: Any, exp: str | None = None) -> str:
        base, count = map(self._print, expr.args)
        return _raised(rf"\left({base}\right)_{{{count}}}", exp)

    def _print_FallingFactorial(self: Any, expr: Any, exp: str | None = None) -> str:
        """SymPy's (a)_n for it is our rising factorial."""
        base, count = map(self._print, expr.args)
        if not expr.args[0].is_Symbol or "^" in base:
            base = rf"\left({base}\right)"
        return _raised(rf"{base}^{{\underline{{{count}}}}}", exp)


def _raised(latex: str, exp: str | None) -> str:
    return latex if exp is None else rf"\left({latex}\right)^{{{exp}}}"
