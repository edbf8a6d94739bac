"""`LeverrierResult`, and the derivation that it prints as."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from sympy import Basic, ImmutableMatrix, S, Symbol, Tuple
from sympy.printing.pretty.stringpict import prettyForm

from ..bases.base import Basis
from ..bases.expansion import Expansion
from ..errors import InputError
from ..inputs import as_matrix, brief, flat_entries, is_variable, shape_text
from ..kernels.ring import canonical
from ..native import InVariable, Transform
from ..printing import tex
from ..printing.labels import Label
from ..printing.sheet import Sheet, Typeset, on_one_page
from ..printing.sums import MAX_SHOWN_ENTRIES, Term, constant_terms, pretty_equations, pretty_sum, text_sum, too_long
from ..triples.nodes import constant


class LeverrierResult(Typeset, InVariable):
    """What `MatrixPolynomial.leverrier` and `leverrier_charpoly` return.

    It prints as the step-by-step derivation, and ``latex(result)`` is that as one formula.
    `to_latex` gives it in a form that runs over several pages.

    Examples
    --------
    >>> leverrier_charpoly([[0, 1], [a, 0]], s, OrthogonalBasis.hermite(monic=True))
    A = Matrix([[0, 1], [a, 0]])
    a_1 = 0
    B_1 = Matrix([[0, 1], [a, 0]])
    a_2 = -(2*a - 1)/2
    det = Hhat_2(s) - (2*a - 1)/2*Hhat_0(s)
    adj = Matrix([[1, 0], [0, 1]])*Hhat_1(s) + Matrix([[0, 1], [a, 0]])*Hhat_0(s)
    """

    args: Any

    def __new__(cls, matrix: Any, family: Any, det: Any, adjugate: Any, steps: Iterable[Any]) -> LeverrierResult:
        if not isinstance(det, Expansion):
            raise InputError("a derivation has no value at a point; evaluate its .det or .adjugate instead")
        if not isinstance(matrix, Expansion):
            matrix, steps = constant(matrix, "A"), [(canonical([a])[0], constant(b, "B")) for a, b in steps]
        return cls._trusted(matrix, family, det, adjugate, steps)

    @classmethod
    def _trusted(cls, matrix: Any, family: Any, det: Any, adjugate: Any, steps: Iterable[Any]) -> LeverrierResult:
        pairs = Tuple(*[Tuple(*step, sympify=False) for step in steps], sympify=False)
        return Basic.__new__(cls, matrix, family, det, adjugate, pairs)

    @property
    def family(self) -> Any:
        """The monic basis that the recurrence ran in."""
        return self.args[1]

    @property
    def det(self) -> Any:
        """The determinant, a `BasisPolynomial`."""
        return self.args[2]

    @property
    def adjugate(self) -> Any:
        """The adjugate, a `MatrixPolynomial`."""
        return self.args[3]

    @property
    def steps(self) -> tuple[tuple[Any, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``, for k = 1..n; B_n is zero."""
        return tuple(step.args for step in self.args[4])

    @property
    def var(self) -> Symbol:
        """The variable."""
        return self.det.var

    def _rebuilt(self, family: Any, polynomial: Callable[[Any], Any], transform: Transform) -> LeverrierResult:
        def mapped(part: Any) -> Any:
            if isinstance(part, Expansion):
                return polynomial(part)
            return part.applyfunc(transform) if part.is_Matrix else transform(part)

        steps = [tuple(map(mapped, step)) for step in self.steps]
        return self.func(mapped(self.args[0]), family, mapped(self.det), mapped(self.adjugate), steps)

    def _map(self, transform: Transform) -> LeverrierResult:
        family = self.family._map(transform)
        parameters: Any = self.free_symbols - {self.var}
        if any(self.var in transform(symbol).free_symbols for symbol in parameters):
            raise InputError(f"the variable {self.var} cannot stand for a parameter of a derivation")
        # Computed results have no zero leading coefficient, so neither has a substituted one.
        return self._rebuilt(
            family,
            lambda p: p._map(transform) if p is self.args[0] else _trimmed(p._map(transform)),
            transform,
        )

    def _map_values(self, transform: Transform) -> LeverrierResult:
        return self._rebuilt(self.family, lambda p: p._map_values(transform), transform)

    def expand(self, *args: Any, **hints: Any) -> LeverrierResult:
        """The derivation with the coefficients of its polynomials expanded instead of factored."""
        return self._rebuilt(self.family, lambda p: p.expand(*args, **hints), lambda e: e)

    def _at(self, point: Any) -> LeverrierResult:
        if not is_variable(point) or point in self.free_symbols - {self.var}:
            raise InputError(f"a derivation has no value at {brief(point)}; evaluate its .det or .adjugate instead")
        return self._rebuilt(self.family, lambda p: p._at(point), lambda e: e)

    # Display.

    def _letters(self) -> tuple[str, str, str]:
        """For the input and the two kinds of step: A or P, a and B, unless the formulas use those already."""
        taken = tex.taken_names(self)
        labels = [basis._label(S.Zero, self.var) for basis in self.atoms(Basis)]
        taken |= {f"{label.name}0" for label in labels if isinstance(label, Label)}
        given = tex.unused_letter(taken, "PMQ" if isinstance(self.args[0], Expansion) else "AM", subscripted=False)
        return given, tex.unused_letter(taken, "acd", True), tex.unused_letter(taken, "BGN", True)

    def _parts(self) -> list[tuple[str, Any]]:
        given, *letters = self._letters()
        steps = [(f"{name}_{k}", part) for k, step in enumerate(self.steps, 1) for name, part in zip(letters, step)]
        return [(given, self.args[0]), *steps[:-1], ("det", self.det), ("adj", self.adjugate)]

    def _summary(self) -> str | None:
        """One line in place of a derivation that is too long to show."""
        parts = [self.args[0], *[part for step in self.steps for part in step][:-1], self.det, self.adjugate]
        count = sum(p._entry_count() if isinstance(p, Expansion) else len(as_matrix(p, "a step")) for p in parts)
        if count <= MAX_SHOWN_ENTRIES and not too_long(e for p in parts for e in _entries(p)):
            return None
        size = shape_text(self.adjugate.shape)
        return f"<LeverrierResult {size} in {self.var}; see .det, .adjugate, .steps or .to_latex()>"

    def _sympystr(self, printer: Any) -> str:
        return self._summary() or "\n".join(f"{name} = {text_sum(printer, _terms(p))}" for name, p in self._parts())

    def _pretty(self, printer: Any) -> prettyForm:
        if summary := self._summary():
            return prettyForm(summary)
        return pretty_equations([(name, pretty_sum(printer, _terms(part))) for name, part in self._parts()])

    def _latex(self, printer: Any) -> str:
        summary = self._summary()
        return tex.summary(summary) if summary else on_one_page(self._sheet, printer)

    def _sheet(self, printer: Any) -> Sheet:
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


def _trimmed(polynomial: Any) -> Any:
    if polynomial.basis._fixed_grade or polynomial._scalar:
        return polynomial
    return polynomial.func(polynomial.args[0][: max(polynomial.degree(), 0) + 1], *polynomial.args[1:])
