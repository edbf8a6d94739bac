"""How a `LeverrierResult` is shown: as a derivation."""

from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, S
from sympy.printing.pretty.stringpict import prettyForm

from ..bases.base import Basis
from ..bases.expansion import Expansion
from ..inputs import as_matrix, flat_entries, shape_text
from ..printing import tex
from ..printing.labels import Label
from ..printing.sheet import Sheet, Typeset, on_one_page
from ..printing.sums import MAX_SHOWN_ENTRIES, Term, constant_terms, pretty_equations, pretty_sum, text_sum, too_long


class Derivation(Typeset):
    """The printing hooks of `LeverrierResult`."""

    def _letters(self: Any) -> tuple[str, str, str]:
        """For the input and the two kinds of step: A or P, a and B, unless the formulas use those already."""
        taken = tex.taken_names(self)
        labels = [basis._label(S.Zero, self.var) for basis in self.atoms(Basis)]
        taken |= {f"{label.name}0" for label in labels if isinstance(label, Label)}
        given = tex.unused_letter(taken, "PMQ" if isinstance(self.args[0], Expansion) else "AM", subscripted=False)
        return given, tex.unused_letter(taken, "acd", True), tex.unused_letter(taken, "BGN", True)

    def _parts(self: Any) -> list[tuple[str, Any]]:
        given, *letters = self._letters()
        steps = [(f"{name}_{k}", part) for k, step in enumerate(self.steps, 1) for name, part in zip(letters, step)]
        return [(given, self.args[0]), *steps[:-1], ("det", self.det), ("adj", self.adjugate)]

    def _summary(self: Any) -> str | None:
        """One line in place of a derivation that is too long to show."""
        parts = [self.args[0], *[part for step in self.steps for part in step][:-1], self.det, self.adjugate]
        count = sum(p._entry_count() if isinstance(p, Expansion) else len(as_matrix(p, "a step")) for p in parts)
        if count <= MAX_SHOWN_ENTRIES and not too_long(e for p in parts for e in _entries(p)):
            return None
        size = shape_text(self.adjugate.shape)
        return f"<LeverrierResult {size} in {self.var}; see .det, .adjugate, .steps or .to_latex()>"

    def _sympystr(self: Any, printer: Any) -> str:
        return self._summary() or "\n".join(f"{name} = {text_sum(printer, _terms(p))}" for name, p in self._parts())

    def _pretty(self: Any, printer: Any) -> prettyForm:
        if summary := self._summary():
            return prettyForm(summary)
        return pretty_equations([(name, pretty_sum(printer, _terms(part))) for name, part in self._parts()])

    def _latex(self: Any, printer: Any) -> str:
        summary = self._summary()
        return tex.summary(summary) if summary else on_one_page(self._sheet, printer)

    def _sheet(self: Any, printer: Any) -> Sheet:
        n, s, taken = len(self.steps), printer._print(self.var), self.free_symbols
        varying = isinstance(self.args[0], Expansion)
        of_s = f"({s})" if varying else ""
        given, a, _ = self._letters()
        matrix = rf" \mathbf{{{given}}}({s})" if varying else f"({s} I - {given})"
        names = {
            given: matrix.strip() if varying else given,
            "det": rf"\det{matrix}",
            "adj": rf"\operatorname{{adj}}{matrix}",
        }
        sheet = Sheet(printer, taken, margin=tex.width(names["adj"]) + 3)
        for name, part in self._parts():
            sheet.add(names.get(name) or f"{name[0]}_{{{name[2:]}}}{of_s}", _terms(part))
        # After the input, one line says what the steps are the coefficients of.
        point = tex.unused_symbol(taken, "lambda", "mu", "tau") if varying else self.var
        k = tex.unused_symbol(taken, "k", "j", "m")
        index, member = printer._print(k), printer._print(self.family(n - k, point))
        det = rf"\det({printer._print(point)} I +{matrix})" if varying else names["det"]
        total = rf"\textstyle\sum_{{{index}=0}}^{{{n}}} {a}_{{{index}}}{of_s} {member}"
        first_step = next((i for i, (left, _) in enumerate(sheet.rows) if left.startswith(f"{a}_")), 1)
        sheet.rows.insert(first_step, (f"{a}_{{0}}{of_s}", [rf"1, \qquad {det} = {total}"]))
        return sheet


def _terms(part: Any) -> list[Term]:
    return part._terms() if isinstance(part, Expansion) else constant_terms(part)


def _entries(part: Any) -> list[Any]:
    if isinstance(part, Expansion):
        return [entry for entries in part._table for entry in entries]
    return list(flat_entries(part)) if isinstance(part, ImmutableMatrix) else [part]
