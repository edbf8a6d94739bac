"""How a sum of coefficients times basis members is shown."""

from __future__ import annotations

from typing import Any

from sympy import Integer, S
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pretty.stringpict import prettyForm

from ..inputs import shape_text
from ..printing import tex
from ..printing.brackets import lacks_brackets
from ..printing.labels import Label, Leading
from ..printing.sheet import Sheet, Typeset, on_one_page
from ..printing.sums import MAX_SHOWN_ENTRIES, Term, pretty_sum, text_sum, too_long


class Displayed(Typeset):
    """The printing hooks of `Expansion`."""

    precedence = PRECEDENCE["Add"]

    def _summary(self: Any) -> str:
        shape = "" if self._scalar else f" {shape_text(self._shape)}"
        return f"<{type(self).__name__}{shape} of grade {self._grade:,} in {self.var}; see .coeffs or .to_latex()>"

    def _terms(self: Any) -> list[Term]:
        terms = []
        for k in range(self._grade, -1, -1):
            if any(self._table[k]):
                label = self.basis._label(Integer(k), Leading(self.var))
                terms.append((self.coeffs[k], self.basis(k, self.var) if isinstance(label, Label) else label))
        return terms or ([] if self._scalar else [(self.coeffs[0], S.One)])

    def _entry_count(self: Any) -> int:
        return self._shape[0] * self._shape[1] * (self._grade + 1)

    def _is_large(self: Any) -> bool:
        # A sparse scalar such as x**5000 + 1 is short, whatever its grade.
        if self._shape != (1, 1) and self._entry_count() > MAX_SHOWN_ENTRIES:
            return True
        return too_long(e for entries in self._table for e in entries if e)

    def _sympystr(self, printer: Any) -> str:
        text = self._summary() if self._is_large() else text_sum(printer, self._terms())
        return f"({text})" if lacks_brackets(printer, self) else text

    def _pretty(self, printer: Any) -> prettyForm:
        form = prettyForm(self._summary()) if self._is_large() else pretty_sum(printer, self._terms())
        return prettyForm(*form.parens()) if lacks_brackets(printer, self) else form

    def _sheet(self: Any, printer: Any) -> Sheet:
        return Sheet(printer, self.free_symbols).add("", self._terms())

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        formula = tex.summary(self._summary()) if self._is_large() else on_one_page(self._sheet, printer)
        if exp is not None:
            return rf"\left({formula}\right)^{{{exp}}}"
        return rf"\left({formula}\right)" if lacks_brackets(printer, self) else formula
