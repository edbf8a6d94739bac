"""How a run of the algorithm is printed: the input, the recurrence, the steps, and then det and adj."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

from sympy import Basic, Expr, Identity, MatrixBase, Piecewise, Rational, S, Symbol, Tuple

from ..bases.base import Basis
from ..bases.leverrier_step import StepRule, general_rule, written_rules
from ..bases.scheme import Scheme
from ..bases.three_term import NewtonBasis, ThreeTermBasis
from ..compat.settings import evaluating
from ..inputs import shape_text
from ..kinds import Variable
from ..printing import nodes, tex
from ..printing.compose import identity
from ..printing.labels import Label, Leading
from ..printing.nodes import Line, Node
from ..printing.sheet import Sheet
from ..printing.sums import MAX_SHOWN_ENTRIES, constant_terms, text_sum, too_long
from ..ring import canonical, least_precision, rounded
from .first_steps import PartialRun, TraceSum
from .run import Run

_TRACE = nodes.text(r"\operatorname{tr} ", "tr ")
_TRACE_OF = nodes.text(r"\operatorname{tr}", "tr")
_SHORT = 30
"""A step of up to this size is written out again in the determinant."""


class Parts(NamedTuple):
    """The parts of a whole run as SymPy objects, which print themselves."""

    run: Run
    given: Any
    steps: Sequence[tuple[Any, Any]]
    det: Any
    adjugate: Any

    def sources(self) -> Tuple:
        """A short expression that holds every symbol and basis of the derivation."""
        return Tuple(self.given, self.run.det.var, self.run.family, self.run.det.basis)

    def letters(self) -> tuple[str, str, str]:
        sources = self.sources()
        labels = [Scheme(basis).label(S.Zero, self.run.det.var) for basis in sources.atoms(Basis)]
        taken = tex.taken_names(sources) | {f"{label.name}0" for label in labels if isinstance(label, Label)}
        return _letters(taken, "AM" if self.run.constant else "PMQ")


def _letters(taken: set[str], for_input: str) -> tuple[str, str, str]:
    """For the input and the two kinds of step: A or P, a and B, unless the formulas use those already."""
    given = tex.unused_letter(taken, for_input, subscripted=False)
    return given, tex.unused_letter(taken, "acd", subscripted=True), tex.unused_letter(taken, "BGN", subscripted=True)


def _named_steps(steps: Sequence[tuple[Any, Any]], letters: Sequence[str]) -> list[tuple[str, Any]]:
    return [(f"{name}_{k}", part) for k, step in enumerate(steps, 1) for name, part in zip(letters, step)]


def _member(basis: Any, index: Any, point: Variable) -> Any:
    label = Scheme(basis).label(S(index), Leading(point))
    return basis(index, point) if isinstance(label, Label) else label


def _sum_sign(k: Symbol, last: Node) -> Node:
    return nodes.Operator([Line([nodes.leaf(k), nodes.text("="), nodes.ZERO]), last], "sum")


# A whole run.


@evaluating
def summary(run: Run) -> str | None:
    """One line to show in place of a derivation that is too long."""
    values = [run.given(), *[value for step in run.steps() for value in step][:-1], run.det, run.adjugate()]
    entries = (entry for value in values for coefficient in value.shown for entry in coefficient)
    if sum(value.entry_count for value in values) <= MAX_SHOWN_ENTRIES and not too_long(entries):
        return None
    size = shape_text(run.given().shape)
    return f"<LeverrierResult {size} in {run.det.var}; see .det, .adjugate, .steps or .to_latex()>"


def as_text(parts: Parts, printer: Any) -> str:
    """The derivation for `str`, a line for each part."""
    given, *letters = parts.letters()
    named = [(given, parts.given), *_named_steps(parts.steps, letters)[:-1]]
    lines = [
        (name, text_sum(printer, constant_terms(part)) if parts.run.constant else printer._print(part))
        for name, part in named
    ]
    lines += [("det", printer._print(parts.det)), ("adj", printer._print(parts.adjugate))]
    return "\n".join(f"{name} = {text}" for name, text in lines)


def lay_out(parts: Parts, sheet: Sheet) -> None:
    """The derivation for LaTeX and the terminal."""
    _Writer(parts, sheet).write()


def rule_for_every_step(family: Any, n: int, k: Symbol) -> StepRule[Expr] | None:
    """The rule as a formula in k, if one holds for all steps at every value of the parameters."""
    if Scheme(family).has_structure:
        # Jacobi's first two indices are always special.
        if family.family == "jacobi":
            return None
        (_, beta, gamma), (r, s) = family.recurrence(k), family.structure(k)
        gamma, s = (e.args[1].expr if _is_special_only_at_zero(e, k) else e for e in (gamma, s))  # which is never used
        if any(e.has(Piecewise) for e in (beta, gamma, r, s)):
            return None
    if (rule := general_rule(family, k)) is None:
        return None
    rule = rule.map(lambda number: number.xreplace({k: n - k}))
    if precision := least_precision([family]):
        rule = rule.map(lambda number: rounded([number], precision)[0])
    # At k = 1 some of the numbers multiply zero, but they must still have a value.
    return None if any(e.subs(k, 1).has(S.NaN, S.ComplexInfinity) for e in rule.numbers()) else rule


def _is_special_only_at_zero(value: Any, k: Symbol) -> bool:
    return value.is_Piecewise and len(value.args) == 2 and value.args[0].cond.args == (k, 0)


class _Writer:
    """Writes one derivation on a sheet. For a polynomial P the algorithm runs on -P."""

    def __init__(self, parts: Parts, sheet: Sheet) -> None:
        self.parts, self.sheet, self.letters = parts, sheet, parts.letters()
        self.n, self.var = len(parts.steps), parts.run.det.var
        self.family: Any = parts.run.family
        self.varying = not parts.run.constant
        self.taken = parts.sources().free_symbols
        self.identity = identity(self.taken)
        self.k = tex.unused_symbol(self.taken, "k", "j", "m")
        letter = self.letters[0]
        self.matrix = nodes.text(rf"\mathbf{{{letter}}}", letter) if self.varying else nodes.leaf(letter)
        if sheet.var == self.var:
            sheet.var = None

    def _of_var(self, name: Node) -> Node:
        return nodes.call(name, [nodes.leaf(self.var)] * self.varying)

    def _step(self, letter: str, index: Any) -> Node:
        if isinstance(index, int):
            return nodes.leaf(f"{letter}_{index}")
        return nodes.Subscript([nodes.leaf(letter), self.sheet.node(index)])

    def a(self, index: Any) -> Node:
        return self._step(self.letters[1], index)

    def b(self, index: Any) -> Node:
        return self._step(self.letters[2], index)

    def _applied(self, name: str, point: Variable | None) -> Node:
        """det or adj of the characteristic matrix in `point`, or of the polynomial itself."""
        if point is None:
            return Line([nodes.text(name + " ", name[-4:].strip("\\}") + " "), self._of_var(self.matrix)])
        shift = nodes.product([nodes.leaf(point), self.identity])
        inside = nodes.total([(False, shift), (not self.varying, self._of_var(self.matrix))])
        return Line([nodes.text(name, name[-4:].strip("\\}")), nodes.bracketed(inside)])

    def write(self) -> None:
        sheet, n, k = self.sheet, self.n, self.k
        sheet.lead("Let")
        sheet.equation(self._of_var(self.matrix), self.parts.given)
        point = tex.unused_symbol(self.taken, "lambda", "mu", "tau") if self.varying else self.var
        sign = _sum_sign(k, nodes.leaf(n))
        term = sheet.combination([(self._of_var(self.a(k)), _member(self.family, n - k, point))])
        total: Node = Line([sign, term])
        if isinstance(self.family, NewtonBasis):  # its members have no customary letter
            total = sheet.combination(
                (self._of_var(self.a(j)), _member(self.family, n - j, point)) for j in range(n + 1)
            )
        sheet.equation(self._applied(r"\det", point), total, shares_line=True)
        self._steps()
        sheet.lead("Hence")
        self._results()

    def _steps(self) -> None:
        sheet, n, k = self.sheet, self.n, self.k
        general = rule_for_every_step(self.family, n, k) if n > 2 else None
        sheet.lead("The Leverrier-Faddeev recurrence is" if general else "The Leverrier-Faddeev recurrence gives")
        sheet.equation(self._of_var(self.a(0)), 1)
        sheet.equation(self._of_var(self.b(0)), self.identity, shares_line=True)
        if general:
            if general.gamma or general.eta:
                sheet.equation(self._of_var(self.b(-1)), 0, shares_line=True)
            sheet.equation(nodes.product([nodes.leaf(k), self.a(k)]), self._scalar_rule(general, k))
            sheet.equation(self.b(k), self._matrix_rule(general, k))
            sheet.lead("and gives")
        rules = [] if general else written_rules(self.family, n, n)
        for index, (scalar, matrix) in enumerate(self.parts.steps, 1):
            how = [self._scalar_rule(rule, index) for rule in rules[index - 1 : index]]
            how = [sheet.combination([(Rational(1, index), node)]) for node in how]
            sheet.equation(self._of_var(self.a(index)), *how, scalar)
            if index < n:
                how = [self._matrix_rule(rule, index) for rule in rules[index - 1 : index]]
                sheet.equation(self._of_var(self.b(index)), *how, matrix, shares_line=not how)

    def _product(self, k: Any) -> Node:
        return nodes.product([self.matrix, self.b(k - 1)])

    def _sum(self, terms: Sequence[tuple[Any, Node]], product: Node) -> Node:
        """The sum of `terms`, in which the one with `product` changes its sign if A is -P."""
        return self.sheet.combination((S(-c if self.varying and node is product else c), node) for c, node in terms)

    def _scalar_rule(self, rule: StepRule[Expr], k: Any) -> Node:
        """k times a_k."""
        product = Line([_TRACE_OF, nodes.bracketed(self._product(k))])
        last, before = (Line([_TRACE, self.b(k - back)]) for back in (1, 2))
        scalars = [self.a(j) for j in range(len(rule.earlier))]
        return self._sum(rule.scalar_terms(last, before, scalars, product), product)

    def _matrix_rule(self, rule: StepRule[Expr], k: Any) -> Node:
        scalar, product = nodes.product([self.a(k), self.identity]), self._product(k)
        terms = rule.matrix_terms(scalar, product, self.b(k - 1), self.b(k - 2))
        # Written as minus the opposite sum, so that beta and gamma show with their own signs, behind a minus.
        opposite = self._sum([(-c, node) for c, node in terms], product)
        return nodes.total([(not minus, term) for minus, term in nodes.terms_of(opposite)])

    def _results(self) -> None:
        sheet, result, point = self.sheet, self.parts, None if self.varying else self.var
        det, adj = self._applied(r"\det", point), self._applied(r"\operatorname{adj}", point)
        if self.varying:
            sheet.equation(det, *self._at_zero(result.det, [step[0] for step in result.steps], self.a, S.One))
            sheet.equation(
                adj, *self._at_zero(result.adjugate, [step[1] for step in result.steps[:-1]], self.b, self.identity)
            )
        elif scales := self._scales():
            values = [S.One, *(step[0] for step in result.steps)]
            long = any(sheet.node(value).size > _SHORT for value in values)
            names = [self.a(j) if j and value else value for j, value in enumerate(values)]
            sheet.equation(det, self._in_members(names, scales) if long else result.det)
            sheet.equation(adj, self._in_members([self.b(j) for j in range(self.n)], scales))
        else:
            sheet.equation(det, result.det)
            sheet.equation(adj, result.adjugate)

    def _scales(self) -> list[Expr] | None:
        """The members of the monic family over those of the results' basis, if these are multiples of them."""
        basis = self.parts.det.basis
        if basis == self.family:
            return [S.One] * (self.n + 1)
        if not isinstance(basis, ThreeTermBasis) or Scheme(basis).monic() != self.family:
            return None
        return canonical(list(accumulate([basis.recurrence(m)[0] for m in range(self.n)], mul, initial=S.One)))

    def _in_members(self, steps: Sequence[Any], scales: Sequence[Expr]) -> Node:
        sheet, basis, top = self.sheet, self.parts.det.basis, len(steps) - 1
        return sheet.combination(
            (sheet.combination([(scales[top - j], step)]), _member(basis, top - j, self.var))
            for j, step in enumerate(steps)
            if step is not S.Zero
        )

    def _at_zero(self, value: Any, steps: Sequence[Any], name: Any, unit: Any) -> list[Any]:
        """The sides for det or adj of a polynomial: in the steps, and written out unless it is one of them."""
        top = len(steps)
        weights = [self.family.polynomial(top - j, 0) for j in range(top + 1)]
        terms = [(c, self._of_var(name(j)) if j else unit) for j, c in enumerate(weights)]
        named = self.sheet.combination(terms[::-1])
        return [named] if steps and not any(weights[:-1]) and steps[-1] == value else [named, value]


# The first steps alone.


def first_steps_summary(run: PartialRun, var: Variable) -> str | None:
    """One line to show in place of steps that are too long."""
    if not too_long(part for step in run.steps for part in step):
        return None
    return f"<LeverrierResult of {run.count} steps in {var}; see .steps or .to_latex()>"


def first_steps_as_text(run: PartialRun, sources: Basic, printer: Any) -> str:
    """The steps for `str`. `sources` holds the symbols whose names are taken."""

    def shown(part: Any) -> str:
        return text_sum(printer, constant_terms(part)) if isinstance(part, MatrixBase) else printer._print(part)

    named = _named_steps(run.steps, _letters(tex.taken_names(sources), "AM")[1:])
    return "\n".join(f"{name} = {shown(part)}" for name, part in named)


def lay_out_first_steps(run: PartialRun, var: Variable, sources: Basic, sheet: Sheet) -> None:
    """The steps for LaTeX and the terminal, with the sizes for which they hold."""
    given, scalar, matrix = _letters(tex.taken_names(sources), "AM")
    k, size = tex.unused_symbol(sources.free_symbols, "k", "j", "m"), run.size
    explicit = isinstance(run.matrix, MatrixBase)
    sheet.var = None
    name = nodes.leaf(given) if explicit else sheet.node(run.matrix)
    sheet.lead("Let")
    if explicit:
        sheet.equation(name, run.matrix)
    sign = _sum_sign(k, sheet.node(size))
    shifted = sheet.combination([(var, Identity(size)), (-1, name)])
    coefficient = nodes.Subscript([nodes.leaf(scalar), nodes.leaf(k)])
    total = [sign, sheet.combination([(coefficient, _member(run.family, size - k, var))])]
    if (condition := size > run.count if run.special_powers(run.count) else size >= run.count) is not S.true:
        total += [nodes.text(r", \qquad ", ",   "), sheet.node(condition)]
    sheet.equation(Line([nodes.text(r"\det", "det"), nodes.bracketed(shifted)]), Line(total), shares_line=explicit)
    sheet.lead("The Leverrier-Faddeev recurrence gives")
    for index, step in enumerate(run.steps if explicit else _steps_in_traces(run, sheet), 1):
        sheet.equation(f"{scalar}_{index}", step[0])
        sheet.equation(f"{matrix}_{index}", step[1], shares_line=explicit)


def _steps_in_traces(run: PartialRun, sheet: Sheet) -> list[tuple[Node, Node]]:
    def trace(j: int, count: int) -> Node:
        node = nodes.Phrase([_TRACE_OF, nodes.bracketed(sheet.node(run.power(j)))], 1)
        return node if count == 1 else nodes.Power([node, nodes.leaf(count)])

    def scalar(terms: TraceSum) -> Node:
        return sheet.combination(
            (c, nodes.product([trace(j, traces.count(j)) for j in sorted(set(traces))])) for c, traces in terms
        )

    return [
        (scalar(a), sheet.combination((scalar(b[j]), run.power(j)) for j in reversed(range(len(b))) if b[j]))
        for a, b in run.in_traces
    ]
