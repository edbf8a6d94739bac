"""How a `LeverrierResult` is shown: the input, the recurrence, the steps, and then det and adj."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

from sympy import Expr, ImmutableMatrix, Piecewise, Rational, S, Symbol, Tuple

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..bases.three_term import MonomialBasis, NewtonBasis, ThreeTermBasis
from ..inputs import as_matrix, flat_entries, shape_text
from ..objects.basis_polynomial import BasisPolynomial
from ..objects.expansion import Expansion, value_of
from ..printing import nodes, tex
from ..printing.compose import identity
from ..printing.labels import Label, Leading
from ..printing.nodes import Line, Node
from ..printing.sheet import Sheet
from ..printing.sums import MAX_SHOWN_ENTRIES, Term, constant_terms, text_sum, too_long
from ..printing.typeset import Typeset
from ..ring import canonical

_TRACE = nodes.text(r"\operatorname{tr} ", "tr ")
_TRACE_OF = nodes.text(r"\operatorname{tr}", "tr")
_SHORT = 30
"""A step of up to this size is written out again in the determinant."""


class Derivation(Typeset):
    """The printing hooks of `LeverrierResult`."""

    def _letters(self: Any) -> tuple[str, str, str]:
        """For the input and the two kinds of step: A or P, a and B, unless the formulas use those already."""
        sources = _sources(self, self.args[0])
        taken = tex.taken_names(sources)
        labels = [Scheme(basis).label(S.Zero, self.var) for basis in sources.atoms(Basis)]
        taken |= {f"{label.name}0" for label in labels if isinstance(label, Label)}
        given = tex.unused_letter(taken, "PMQ" if isinstance(self.args[0], Expansion) else "AM", subscripted=False)
        return given, tex.unused_letter(taken, "acd", True), tex.unused_letter(taken, "BGN", True)

    def _parts(self: Any) -> list[tuple[str, Any]]:
        given, *letters = self._letters()
        steps = [(f"{name}_{k}", part) for k, step in enumerate(self.steps, 1) for name, part in zip(letters, step)]
        return [(given, self.args[0]), *steps[:-1], ("det", self.det), ("adj", self.adjugate)]

    def _summary(self: Any) -> str | None:
        parts = [self.args[0], *[part for step in self.steps for part in step][:-1], self.det, self.adjugate]
        count = sum(value_of(p).entry_count if isinstance(p, Expansion) else len(as_matrix(p, "a step")) for p in parts)
        if count <= MAX_SHOWN_ENTRIES and not too_long(e for p in parts for e in _entries(p)):
            return None
        size = shape_text(self.adjugate.shape)
        return f"<LeverrierResult {size} in {self.var}; see .det, .adjugate, .steps or .to_latex()>"

    def _sympystr(self: Any, printer: Any) -> str:
        return self._summary() or "\n".join(f"{name} = {text_sum(printer, _terms(p))}" for name, p in self._parts())

    def _layout(self: Any, sheet: Sheet) -> None:
        _Account(self, self.args[0], self._letters(), sheet).write()


class _Rule(NamedTuple):
    """The numbers in one step of the recurrence."""

    beta: Expr
    gamma: Expr
    last: Expr
    before: Expr
    """With `last`, the factors of the traces of the two steps before."""
    earlier: Sequence[Expr] = ()
    """The factors of a_0, a_1, ..., for a family with no structure relation."""


def _general_rule(family: Any, n: int, k: Symbol) -> _Rule | None:
    """The rule for every step k, if one formula holds for all of them at every value of the parameters."""
    if isinstance(family, MonomialBasis):
        return _Rule(family.center, S.Zero, family.center, S.Zero)
    if not Scheme(family).has_structure or family.family == "jacobi":  # whose first two indices are always special
        return None
    # Index 0 of gamma and s is never used.
    (_, beta, gamma), (r, s) = family.recurrence(k), family.structure(k)
    gamma, s = (e.args[1].expr if _is_special_only_at_zero(e, k) else e for e in (gamma, s))
    if any(e.has(Piecewise) for e in (beta, gamma, r, s)):
        return None
    values = canonical([beta, gamma, beta - r, gamma - s])
    rule = _Rule(*(value.xreplace({k: n + shift - k}) for value, shift in zip(values, (0, 1, 0, 1))))
    # At k = 1 they multiply zero, but must still have a value.
    return None if any(e.subs(k, 1).has(S.NaN, S.ComplexInfinity) for e in rule[:4]) else rule


def _is_special_only_at_zero(value: Any, k: Symbol) -> bool:
    return value.is_Piecewise and len(value.args) == 2 and value.args[0].cond.args == (k, 0)


def _rules(family: Any, n: int, var: Symbol) -> list[_Rule]:
    """The rules of the steps 1 to n."""
    table = [family.recurrence(m) for m in range(n)]
    betas, gammas = [row[1] for row in reversed(table)], [S.Zero, *(row[2] for row in table[:0:-1])]
    if Scheme(family).has_structure:
        r, s = zip(*[family.structure(m) for m in range(n)])
        differences = canonical([x - y for x, y in zip([*betas, *gammas], [*r[::-1], S.Zero, *s[:0:-1]])])
        return [_Rule(*numbers) for numbers in zip(betas, gammas, differences[:n], differences[n:])]
    slopes = [BasisPolynomial(family.polynomial(m, var).diff(var), var, family).coeffs for m in range(n + 1)]
    return [
        _Rule(beta, gamma, beta, gamma, [slopes[n - j][n - 1 - k] for j in range(k if k < n else 0)])
        for k, (beta, gamma) in enumerate(zip(betas, gammas), 1)
    ]


class _Account:
    """Writes one derivation on a sheet. For a polynomial P the algorithm runs on -P."""

    def __init__(self, result: Any, given: Any, letters: tuple[str, str, str], sheet: Sheet) -> None:
        self.result, self.given, self.sheet, self.letters = result, given, sheet, letters
        self.n, self.var, self.family = len(result.steps), result.var, result.family
        self.varying = isinstance(given, Expansion)
        self.taken = _sources(result, given).free_symbols
        self.identity = identity(self.taken)
        self.k = tex.unused_symbol(self.taken, "k", "j", "m")
        self.matrix = nodes.text(rf"\mathbf{{{letters[0]}}}", letters[0]) if self.varying else nodes.leaf(letters[0])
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

    def _member(self, basis: Any, index: Any, point: Symbol) -> Any:
        label = Scheme(basis).label(S(index), Leading(point))
        return basis(index, point) if isinstance(label, Label) else label

    def _applied(self, name: str, point: Symbol | None) -> Node:
        """det or adj of the characteristic matrix in `point`, or of the polynomial itself."""
        if point is None:
            return Line([nodes.text(name + " ", name[-4:].strip("\\}") + " "), self._of_var(self.matrix)])
        shift = nodes.product([nodes.leaf(point), self.identity])
        inside = nodes.total([(False, shift), (not self.varying, self._of_var(self.matrix))])
        return Line([nodes.text(name, name[-4:].strip("\\}")), nodes.bracketed(inside)])

    def write(self) -> None:
        sheet, n, k = self.sheet, self.n, self.k
        sheet.lead("Let")
        sheet.equation(self._of_var(self.matrix), self.given)
        point = tex.unused_symbol(self.taken, "lambda", "mu", "tau") if self.varying else self.var
        sign = nodes.Operator([Line([nodes.leaf(k), nodes.text("="), nodes.ZERO]), nodes.leaf(n)], "sum")
        term = sheet.combination([(self._of_var(self.a(k)), self._member(self.family, n - k, point))])
        total: Node = Line([sign, term])
        if isinstance(self.family, NewtonBasis):  # its members have no customary letter
            total = sheet.combination(
                (self._of_var(self.a(j)), self._member(self.family, n - j, point)) for j in range(n + 1)
            )
        sheet.equation(self._applied(r"\det", point), total, shares_line=True)
        self._steps()
        sheet.lead("Hence")
        self._results()

    def _steps(self) -> None:
        sheet, n, k = self.sheet, self.n, self.k
        general = _general_rule(self.family, n, k) if n > 2 else None
        sheet.lead("The Leverrier-Faddeev recurrence is" if general else "The Leverrier-Faddeev recurrence gives")
        sheet.equation(self._of_var(self.a(0)), 1)
        sheet.equation(self._of_var(self.b(0)), self.identity, shares_line=True)
        if general:
            if general.gamma or general.before:
                sheet.equation(self._of_var(self.b(-1)), 0, shares_line=True)
            sheet.equation(nodes.product([nodes.leaf(k), self.a(k)]), self._scalar_rule(general, k))
            sheet.equation(self.b(k), self._matrix_rule(general, k))
            sheet.lead("and gives")
        rules = [] if general else _rules(self.family, n, self.var)
        for index, (scalar, matrix) in enumerate(self.result.steps, 1):
            how = [self._scalar_rule(rule, index) for rule in rules[index - 1 : index]]
            how = [sheet.combination([(Rational(1, index), node)]) for node in how]
            sheet.equation(self._of_var(self.a(index)), *how, scalar)
            if index < n:
                how = [self._matrix_rule(rule, index) for rule in rules[index - 1 : index]]
                sheet.equation(self._of_var(self.b(index)), *how, matrix, shares_line=not how)

    def _product(self, k: Any) -> Node:
        return nodes.product([self.matrix, self.b(k - 1)])

    def _scalar_rule(self, rule: _Rule, k: Any) -> Node:
        """k times a_k."""
        traces = [(rule.last, Line([_TRACE, self.b(k - 1)])), (rule.before, Line([_TRACE, self.b(k - 2)]))]
        product = Line([_TRACE_OF, nodes.bracketed(self._product(k))])
        earlier = [(c, self.a(j)) for j, c in enumerate(rule.earlier)]
        return self.sheet.combination([*traces, *earlier, (1 if self.varying else -1, product)])

    def _matrix_rule(self, rule: _Rule, k: Any) -> Node:
        first = [(self.a(k), self.identity), (-1 if self.varying else 1, self._product(k))]
        rest = self.sheet.combination([(rule.beta, self.b(k - 1)), (rule.gamma, self.b(k - 2))])
        opposite = [] if rest == nodes.ZERO else [(not minus, term) for minus, term in nodes.terms_of(rest)]
        return nodes.total([*nodes.terms_of(self.sheet.combination(first)), *opposite])

    def _results(self) -> None:
        sheet, result, point = self.sheet, self.result, None if self.varying else self.var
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
        basis = self.result.det.basis
        if basis == self.family:
            return [S.One] * (self.n + 1)
        if not isinstance(basis, ThreeTermBasis) or Scheme(basis).monic() != self.family:
            return None
        return canonical(list(accumulate([basis.recurrence(m)[0] for m in range(self.n)], mul, initial=S.One)))

    def _in_members(self, steps: Sequence[Any], scales: Sequence[Expr]) -> Node:
        sheet, basis, top = self.sheet, self.result.det.basis, len(steps) - 1
        return sheet.combination(
            (sheet.combination([(scales[top - j], step)]), self._member(basis, top - j, self.var))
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


def _sources(result: Any, given: Any) -> Tuple:
    """What holds every symbol and basis of a derivation, and is much shorter."""
    return Tuple(given, result.var, result.family, result.det.basis)


def _terms(part: Any) -> list[Term]:
    return part._terms() if isinstance(part, Expansion) else constant_terms(part)


def _entries(part: Any) -> list[Any]:
    if isinstance(part, Expansion):
        return [entry for entries in value_of(part).shown for entry in entries]
    return list(flat_entries(part)) if isinstance(part, ImmutableMatrix) else [part]
