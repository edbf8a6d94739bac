"""How an object describes its layout: as rows of a `Sheet`.

An object that inherits from `typeset.Typeset` writes one method, and gets LaTeX and a picture from it::

    def _layout(self, sheet):
        sheet.equation("C_1", sheet.matrix(self.C1, literal=True))
        sheet.equation(self.symbol, self.value, shares_line=True)

A value is anything that SymPy prints, one of our own objects, a list, tuple or dict of such, or a node.
An expression that only stands for another defines ``_formula()``, which returns that one.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from sympy import Equality, Symbol

from . import nodes
from .compose import Blocks, Composer
from .nodes import Node
from .sums import Term
from .tex import Letters


class Row(NamedTuple):
    """``left = right``, or `right` alone."""

    left: Node | None
    right: Node
    shares_line: bool = False
    """Whether it may follow the row before on the same line."""
    lead: str | None = None
    """Words that stand before it in a document, where it starts a new display."""


class Sheet:
    """Rows of formulas. Sums that hold `var` are set in its falling powers; an object may set `var` itself."""

    def __init__(self, var: Symbol | None = None, order: str | None = None) -> None:
        self.var, self._order = var, order
        self.rows: list[Row] = []
        self._letters = Letters()
        self.bound = self._letters.bound
        self._composers: dict[Symbol | None, Composer] = {}
        self._lead: str | None = None

    @property
    def composer(self) -> Composer:
        if self.var not in self._composers:
            self._composers[self.var] = Composer(self.var, self._order, self._nested, self._letters)
        return self._composers[self.var]

    @property
    def variables(self) -> list[Symbol]:
        return [*(var for var in self._composers if var is not None), *self.bound]

    def _nested(self, obj: Any) -> Node:
        """One of our objects inside a formula; several rows become a list."""
        rows, var, lead, self.rows = self.rows, self.var, self._lead, []
        obj._layout(self)
        own, self.rows, self.var, self._lead = self.rows, rows, var, lead
        parts = [row.right if row.left is None else self.equal(row.left, row.right) for row in own]
        return parts[0] if len(parts) == 1 else nodes.bracketed(nodes.joined(parts, after=nodes.COMMA))

    def formula(self, value: Any) -> None:
        """A row that is `value` alone."""
        self._append(None, self.node(value), False)

    def equation(self, left: Any, *sides: Any, shares_line: bool = False) -> None:
        """The row ``left = side = side ...``. A string on the left is the name of a symbol, such as "C_1"."""
        self._append(nodes.leaf(left) if isinstance(left, str) else self.node(left), self.equal(*sides), shares_line)

    def lead(self, words: str) -> None:
        """Start a new display with the next row, after our own `words`, which only a document shows."""
        self._lead = words

    def add(self, value: Any) -> None:
        """The rows of one of our objects or of a list of equations, or else one row."""
        self._letters.unread.append(value)
        if hasattr(value, "_layout"):
            var = self.var
            value._layout(self)
            self.var = var
        elif isinstance(value, Equality):
            self.equation(*map(self.composer.operand, value.args))
        elif isinstance(value, list | tuple) and value and all(isinstance(item, Equality) for item in value):
            for item in value:
                self.add(item)
        else:
            self.formula(value)

    def _append(self, left: Node | None, right: Node, shares_line: bool) -> None:
        self.rows.append(Row(left, right, shares_line, self._lead))
        self._lead = None

    def node(self, value: Any) -> Node:
        """The layout of any value; a string is plain text."""
        return self.composer.node(value)

    def equal(self, *sides: Any) -> Node:
        """``side = side = ...``"""
        parts = [self.node(side) for side in sides]
        return parts[0] if len(parts) == 1 else nodes.joined(parts, before=nodes.EQUALS)

    def combination(self, terms: Iterable[Term]) -> Node:
        """The sum of (coefficient, member) in the given order."""
        return self.composer.combination(terms)

    def matrix(self, matrix: Any, blocks: Blocks = ((), ()), literal: bool = False) -> Node:
        """See `Composer.matrix`."""
        return self.composer.matrix(matrix, blocks, literal)

    def cases(self, pairs: Sequence[tuple[Any, Any]]) -> Node:
        """(value, condition) as in `Piecewise`."""
        return self.composer.cases(pairs)

    def table(self, rows: Sequence[Sequence[Any]], header: bool = False) -> Node:
        """Rows of words and values; a `header` is the first row, with a rule under it."""
        return self.composer.table(rows, header)
