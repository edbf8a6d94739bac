"""Substitution in a banded Toeplitz matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sympy import Basic, Expr, MatrixExpr, Number, S, Symbol, preorder_traversal, sympify

from ..inputs import check_substitution
from ..native import Unrounded


class EntriesOnly(Basic):
    """`subs`, `xreplace` and `replace` as on the plain matrix, among whose numbers are no offsets and no size."""

    diagonals: Any
    rows: Any
    as_explicit: Any

    def _rewritten(self, transform: Callable[[Any], Any], size: Expr) -> Any:
        if transform(S.Zero) != 0:
            return self.as_explicit().applyfunc(transform)
        return self.func({k: transform(value) for k, value in self.diagonals.items()}, size)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        check_substitution(old, new)
        size = self.rows if isinstance(old, Number) else self.rows._subs(old, new)
        return self._rewritten(Unrounded(old, new), size)

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        if self in rule:
            return rule[self], True
        if isinstance(rule, dict) and all(isinstance(old, Symbol) for old in rule):
            return super()._xreplace(rule)  # which keeps floats exact
        outside_numbers = {
            part: rule[part] for part in preorder_traversal(self.rows) if part in rule and part.free_symbols
        }
        result = self._rewritten(lambda e: sympify(e.xreplace(rule)), self.rows.xreplace(outside_numbers))
        return (self, False) if result == self else (result, True)

    def replace(self, query: Any, value: Any, map: bool = False, *args: Any, **options: Any) -> Any:
        if query == self or (isinstance(query, type) and issubclass(query, MatrixExpr)):
            return super().replace(query, value, map, *args, **options)
        found: dict[Basic, Basic] = {}

        def transform(expr: Any) -> Any:
            result, pairs = expr.replace(query, value, True, *args, **options)
            found.update(pairs)
            return result

        result = self._rewritten(transform, self.rows if self.rows.is_Integer else transform(self.rows))
        return (result, found) if map else result
