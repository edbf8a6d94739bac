"""From any SymPy object, or a container of them, to nodes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

import sympy
from sympy import (
    Add,
    And,
    Basic,
    BlockMatrix,
    CRootOf,
    Function,
    Identity,
    ImmutableMatrix,
    Inverse,
    MatAdd,
    MatMul,
    MatPow,
    MatrixBase,
    Mul,
    Not,
    Or,
    Piecewise,
    Poly,
    Pow,
    RootSum,
    S,
    Symbol,
    Transpose,
    Xor,
    ZeroMatrix,
    sympify,
)
from sympy.core.relational import Relational
from sympy.integrals.transforms import IntegralTransform
from sympy.logic.boolalg import BooleanFunction

from . import nodes
from .algebra import common_factors, factors_of, is_regular, with_like_signs
from .labels import Leading, latex_words
from .nodes import COMMA, EQUALS, NOTHING, ZERO, Chain, Fenced, Frame, Grid, Line, Named, Node, Operator, Phrase
from .scalars import Scalars
from .tex import Letters, unused_symbol

Blocks = tuple[Sequence[int], Sequence[int]]
"""The sizes of a matrix's blocks, by row and by column."""

_RELATIONS = {
    "==": EQUALS,
    "!=": nodes.text(r" \neq ", " ≠ ", " != "),
    "<": nodes.text(" < "),
    ">": nodes.text(" > "),
    "<=": nodes.text(r" \leq ", " ≤ ", " <= "),
    ">=": nodes.text(r" \geq ", " ≥ ", " >= "),
}
_OPERATORS = {sympy.Sum: "sum", sympy.Product: "prod", sympy.Integral: "int"}
_LEAST_SPARSE_SIZE = 6


def words(text: str) -> Node:
    """Plain text, in which no character acts as a command; a line may break at its spaces."""
    parts = text.split(" ")
    spaced = [part + " " * (position < len(parts) - 1) for position, part in enumerate(parts)]
    return Chain([nodes.text(latex_words(part), part) for part in spaced if part])


def identity(taken: set[Any]) -> Node:
    """I, unless that is one of the user's symbols, such as a moment of inertia."""
    return nodes.text(r"\mathrm{Id}", "Id") if "I" in map(str, taken) else nodes.leaf("I")


def _conjunction(word: str) -> Node:
    return nodes.text(rf"\text{{ {word} }}", f" {word} ")


class Composer(Scalars):
    """`nested` gives the node of one of our own objects. `letters` is shared by all that is on one sheet."""

    def __init__(self, var: Symbol | None, order: str | None, nested: Callable[[Any], Node], letters: Letters) -> None:
        super().__init__(var, order)
        self._nested, self._letters = nested, letters
        self._nodes: dict[Basic, Node] = {}

    def node(self, value: Any) -> Node:
        if isinstance(value, Node):
            return value
        if isinstance(value, MatrixBase):
            return self.matrix(value)
        if hasattr(value, "_layout"):
            return self._nested(value)
        if hasattr(value, "_formula"):  # an expression that shows another
            return self.node(value._formula())
        if not isinstance(value, Basic):
            return self._container(value)
        if (found := self._nodes.get(value)) is None:
            found = self._nodes[value] = self._expression(value)
        return found

    def _container(self, value: Any) -> Node:
        if isinstance(value, str):
            return words(value)
        if isinstance(value, dict):
            pairs = [
                nodes.joined([self.node(k), self.node(v)], after=nodes.text(" : ", ": ")) for k, v in value.items()
            ]
            return Fenced([nodes.joined(pairs, after=COMMA)], "{}")
        if isinstance(value, set | frozenset):
            return self._listed(sorted(value, key=sympy.default_sort_key), "{}")
        if isinstance(value, list | tuple):
            return self._listed(value, "[]" if isinstance(value, list) else "()")
        return self.node(sympify(value, strict=True))

    def _listed(self, items: Sequence[Any], brackets: str) -> Node:
        return Fenced([nodes.joined([self.node(item) for item in items], after=COMMA)], brackets)

    def _expression(self, expr: Any) -> Node:
        kind = type(expr)
        if expr.is_Rational:
            return self._quotient(expr, (), ())
        if expr.is_Number and expr.is_extended_negative:
            return nodes.total([(True, self.node(-expr))])
        if kind in (Add, MatAdd):
            return self._add(expr)
        if kind in (Mul, MatMul):
            return self._mul(expr)
        if kind is Pow:
            return self._pow(expr)
        if kind is Leading:
            return self.node(expr.expr)
        if getattr(expr, "is_MatrixExpr", False):
            return self._matrix_expression(expr)
        if kind is Piecewise:
            return self.cases([pair.args for pair in expr.args])
        if expr.is_Relational:
            return nodes.joined([self.operand(side) for side in expr.args], before=_RELATIONS[expr.rel_op])
        if kind is Not:
            return Phrase([nodes.text(r"\text{not }", "not "), self.operand(expr.args[0])], 1)
        if kind in (And, Or, Xor):
            parts = [self.node(c) if c.is_Relational else self.operand(c) for c in expr.args]
            return nodes.joined(parts, before=_conjunction(kind.__name__.lower()))
        if kind in _OPERATORS:
            return self._operators(expr)
        if isinstance(expr, RootSum):
            return self._root_sum(expr)
        if kind is sympy.RisingFactorial:  # Pochhammer's symbol, as the DLMF writes it
            return nodes.Subscript([self._listed(expr.args[:1], "()"), self.node(expr.args[1])])
        if kind is sympy.Indexed and not any(mark in str(expr.base) for mark in "_^0123456789"):
            indices = nodes.joined([self.node(index) for index in expr.indices], after=COMMA)
            return nodes.Subscript([nodes.leaf(expr.base), indices])
        if isinstance(expr, CRootOf):
            self._letters.bound += expr.expr.free_symbols
            inside = self._listed(expr.args, "()")
            return Phrase([nodes.text(r"\operatorname{CRootOf}", "CRootOf"), inside], 1)
        if isinstance(expr, Poly | sympy.AlgebraicNumber):
            return self.node(expr.as_expr())
        if kind.__module__ == "sympy.physics.control.lti" and (value := _rational_function(expr)) is not None:
            return Composer(self.var or expr.var, self.order, self._nested, self._letters).node(value)
        if kind in (sympy.Tuple, sympy.FiniteSet):
            return self._listed(expr.args, "()" if kind is sympy.Tuple else "{}")
        if isinstance(expr, IntegralTransform):
            self._letters.bound += expr.function_variable.free_symbols
        return self._leaf(expr, expr.args if isinstance(expr, Function) else ())

    def operand(self, expr: Any) -> Node:
        """A part of a statement, in brackets if it is made of parts itself."""
        is_statement = isinstance(expr, Relational | BooleanFunction)
        return nodes.bracketed(self.node(expr)) if is_statement else self.node(expr)

    def _matrix_expression(self, expr: Any) -> Node:
        if isinstance(expr, BlockMatrix):
            return Grid(map(self.node, expr.blocks.flat()), Frame("matrix", expr.blockshape[1]))
        if isinstance(expr, Identity | ZeroMatrix):
            return identity(self._letters.taken()) if expr.is_Identity else ZERO
        if type(expr) in (Inverse, MatPow, Transpose):
            exponent = nodes.text("T") if type(expr) is Transpose else self._exponent(expr.exp)
            return self.power(self.node(expr.args[0]), exponent)
        if isinstance(expr, sympy.MatrixSymbol):
            return nodes.leaf(expr)
        return Chain([nodes.leaf(expr)])

    def _operators(self, expr: Any) -> Node:
        self._letters.bound += [symbol for index, *_ in expr.limits for symbol in index.free_symbols]
        name, body = _OPERATORS[type(expr)], self.node(expr.function)
        heads, tails = list[Node](), list[Node]()
        for index, *ends in expr.limits:
            lower, upper = [NOTHING] * (2 - len(ends)) + [self.node(end) for end in ends]
            if name == "int":
                tails += [nodes.text(r" \, d", " d"), self.node(index)]
            else:
                lower = Line([self.node(index), nodes.text("="), lower])
            heads.insert(0, Operator([lower, upper], name))
        return self._applied(heads, body, tails)

    def _applied(self, heads: Sequence[Node], body: Node, tails: Sequence[Node] = ()) -> Node:
        inner = body if nodes.is_operator(body) else nodes.factor_of(body)
        return Chain([Phrase([*heads, inner, *tails], len(heads))], "operator")

    def _root_sum(self, expr: Any) -> Node:
        root = unused_symbol(self._letters.taken() | expr.free_symbols | {self.var}, "lambda", "mu", "rho")
        self._letters.bound.append(root)
        inner = Composer(root, self.order, self._nested, self._letters)
        polynomial = expr.poly.as_expr(root)
        condition = [Named([inner.node(polynomial)], "qprw"), nodes.text("="), ZERO]
        if (polynomial.free_symbols - {root}) & {self.var, *self._letters.bound}:
            # Its name has several arguments, and must say which of them is summed over.
            condition[:0] = [nodes.leaf(root), nodes.text(r" : ", ": ")]
        head = Operator([Line(condition), NOTHING], "sum")
        return self._applied([head], inner.node(expr.fun.expr.xreplace({expr.fun.variables[0]: root})))

    def cases(self, pairs: Sequence[tuple[Any, Any]]) -> Node:
        """(value, condition) as in `Piecewise`: the first condition that holds applies."""
        conditions = [sympify(condition, strict=True) for _, condition in pairs]
        cells = []
        for position, ((value, _), condition) in enumerate(zip(pairs, conditions)):
            if condition is S.true:
                shown = words("otherwise" if position else "always")
            else:
                exclusive = all(_exclude(condition, earlier) for earlier in conditions[:position])
                opening = "if" if exclusive else "else if"
                shown = Phrase([nodes.text(rf"\text{{{opening} }}", f"{opening} "), self.node(condition)], 1)
            cells += [self.node(value), shown]
        return Grid(cells, Frame("cases", 2))

    def table(self, rows: Sequence[Sequence[Any]], header: bool = False) -> Node:
        """Rows of words and formulas, flush left; a `header` is the first row, with a rule under it."""
        columns = max(map(len, rows))
        cells = [cell for row in rows for cell in [*map(self.node, row), *[NOTHING] * (columns - len(row))]]
        return Grid(cells, Frame("table", columns, (1,) if header else ()))

    def matrix(self, matrix: Any, blocks: Blocks = ((), ()), literal: bool = False) -> Node:
        """A matrix with rules between its `blocks`.

        A common factor or denominator goes in front, unless the matrix is `literal`. Then its entries stay
        as they are, and if it is large and mostly zero, the zeros are dots.
        """
        if 0 in matrix.shape:
            return nodes.leaf(ImmutableMatrix(matrix))
        entries = matrix.flat()
        cells = [self.node(entry) for entry in entries]
        above, before = (tuple(accumulate(sizes[:-1])) for sizes in blocks)
        frame = Frame("matrix", matrix.cols, above, before)
        filled = [entry for entry in entries if entry is not S.Zero]
        if literal:
            sparse = min(matrix.shape) >= _LEAST_SPARSE_SIZE and 2 * len(filled) < len(entries)
            return Grid([nodes.DOT if sparse and cell == ZERO else cell for cell in cells], frame)
        plain = Grid(cells, frame._replace(source=ImmutableMatrix(matrix)))
        if len(filled) < 2 or not all(map(is_regular, filled)):
            return plain
        return self._with_common_factor(entries, plain)

    def _with_common_factor(self, entries: Sequence[Any], plain: Grid) -> Node:
        split = {e: factors_of(e, self.var) for e in entries if not (e.is_Number and e.is_zero)}
        split = with_like_signs(split, self.var)
        if not split or not all(factors.number for factors in split.values()):
            return plain
        shared, cleared = common_factors(list(split.values()))

        def pulled(common: Any) -> Node:
            if common.number == 1 and not common.powers:
                return plain
            rest = {entry: self.from_factors(factors.over(common)) for entry, factors in split.items()}
            grid = Grid([rest.get(entry, ZERO) for entry in entries], plain.data._replace(source=None))
            return nodes.product([self.from_factors(common), grid])

        poles = [base for base, e in cleared.powers.items() if e < 0 and self.var is not None and base.has(self.var)]
        if poles and not plain.data.source.is_diagonal():
            return pulled(cleared)
        best = min(map(pulled, [cleared] if shared == cleared else [cleared, shared]), key=lambda node: node.size)
        return best if best.size < 0.9 * plain.size else plain


def _rational_function(system: Any) -> Any:
    """The value of a transfer function or matrix of SymPy's control module, which is slow to import."""
    name = type(system).__name__
    if name == "TransferFunctionMatrix":
        return ImmutableMatrix([[entry.num / entry.den for entry in row] for row in system.doit().args[0]])
    return system.to_expr() if name == "TransferFunction" else None


def _exclude(first: Any, second: Any) -> bool:
    """Whether two conditions plainly cannot both hold, as a = 1 and a = 2, or a < 0 and a > 0."""
    if not (first.is_Relational and second.is_Relational and first.lhs == second.lhs):
        return False
    if first.rhs == second.rhs:
        return {first.rel_op, second.rel_op} in [{"<", ">"}, {"<", "=="}, {">", "=="}, {"<", ">="}, {">", "<="}]
    return first.rel_op == second.rel_op == "==" and first.rhs.is_Rational and second.rhs.is_Rational
