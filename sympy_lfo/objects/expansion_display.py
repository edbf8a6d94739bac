"""How a sum of coefficients times basis members is shown."""

from __future__ import annotations

from typing import Any

from sympy import Integer, S
from sympy.printing.precedence import PRECEDENCE

from ..bases.scheme import Scheme
from ..compat.brackets import lacks_brackets
from ..inputs import shape_text
from ..limits import MAX_ENTRIES
from ..printing.labels import Label, Leading
from ..printing.sheet import Sheet
from ..printing.sums import MAX_SHOWN_ENTRIES, Term, text_sum, too_long
from ..printing.typeset import Typeset


class Displayed(Typeset):
    """The printing hooks of `Expansion`."""

    precedence = PRECEDENCE["Add"]
    _is_sum = True

    def _terms(self: Any) -> list[Term]:
        terms = []
        for k in range(self._value.grade, -1, -1):
            if any(self._value.shown[k]):
                label = Scheme(self.basis).label(Integer(k), Leading(self.var))
                terms.append((self.coeffs[k], self.basis(k, self.var) if isinstance(label, Label) else label))
        return terms or ([] if self._scalar else [(self.coeffs[0], S.One)])

    def _is_large(self: Any) -> bool:
        # A sparse scalar such as x**5000 + 1 is short, whatever its grade.
        if self._value.shape != (1, 1) and self._value.entry_count > MAX_SHOWN_ENTRIES:
            return True
        return too_long(e for entries in self._value.shown for e in entries if e)

    def _summary(self: Any) -> str | None:
        if not self._is_large():
            return None
        value = self._value
        shape = "" if self._scalar else f" {shape_text(value.shape)}"
        hint = "" if value.entry_count > MAX_ENTRIES else "; see .coeffs or .to_latex()"
        return f"<{type(self).__name__}{shape} of grade {value.grade:,} in {self.var}{hint}>"

    def _sympystr(self: Any, printer: Any) -> str:
        text = self._summary() or text_sum(printer, self._terms())
        return f"({text})" if lacks_brackets(printer, self) else text

    def _layout(self: Any, sheet: Sheet) -> None:
        if sheet.var == self.var:
            sheet.var = None  # or the member x - a would be rearranged
        sheet.formula(sheet.combination(self._terms()))
