"""Substitution and rounding for the polynomials and triples whose blocks have a symbolic size."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import Basic, Dummy, Expr, Tuple

from ..native import InVariable, Rounding, Substitution, Transform
from ..polynomials.named_blocks.data import mapped_data, substituted_at_once, substituted_in_turn
from ..polynomials.named_blocks.substitution import as_pairs
from ..polynomials.named_blocks.words import read
from ..ring import least, least_precision
from ..symbolic_sizes import Pair, resized


class OfBlocks(InVariable):
    """An object that consists of a variable, a precision, and `_data`: nested tuples of exact matrices and bases."""

    _data: Tuple
    _precision: int | None
    _has_named_blocks = True

    @classmethod
    def _from_data(cls, data: Tuple, var: Any, precision: int | None) -> Any:
        """The object, which has entries once every size is an integer."""
        raise NotImplementedError

    @property
    def free_symbols(self) -> set[Basic]:
        return self._data.free_symbols | self.var.free_symbols

    def _hashable_content(self) -> tuple[Any, ...]:
        return self._args

    def subs(self, *args: Any, simultaneous: bool = False, **options: Any) -> Any:
        """`Basic.subs`. Sizes and matrices may come in any order, and a matrix tells its own size."""
        return self._substituted(as_pairs(args), in_turn=not simultaneous)

    def _substituted(self, pairs: list[Pair], in_turn: bool) -> Any:
        pairs = [(resized(old, new, self), new) for old, new in pairs]
        floats = least_precision([new for old, new in pairs if isinstance(new, Expr) and self.has(old)])
        precision, point = least(self._precision, floats), self.var
        if in_turn:
            data = substituted_in_turn(self._data, pairs)
            for old, new in pairs:
                point = point if getattr(old, "is_Matrix", False) else point.subs(old, new)
        else:
            data, point = substituted_at_once(self._data, pairs), point.xreplace(dict(pairs))
        if point == self.var:
            return self._from_data(data, point, precision)
        # The new data may hold the old variable, so the object is built in another, which then takes its value.
        return self._from_data(data, Dummy("x"), precision)._at(point)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(old, new) if old == self.var else self.subs(old, new)

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        if self in rule:
            return rule[self], True
        if not isinstance(rule, Mapping) or not all(isinstance(old, Expr) for old in rule):
            return Basic._xreplace(self, rule)
        pairs = as_pairs([[(old, new) for old, new in rule.items() if self.has(old)]])
        return (self._substituted(pairs, in_turn=False), True) if pairs else (self, False)

    def _map(self, transform: Transform) -> Any:
        if isinstance(transform, Substitution):
            return self.subs(transform.old, transform.new)
        return self._map_values(transform)

    def _map_values(self, transform: Transform) -> Any:
        if isinstance(transform, Rounding):
            return self._from_data(self._data, self.var, transform.precision)
        data = mapped_data(self._data, lambda m: read(m).with_scalars(transform).expr, lambda basis: basis)
        return self._from_data(data, self.var, self._precision)

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> Any:
        """The object with its numbers rounded to `n` digits, and then the substitutions `subs` made."""
        # The precision comes first, since SymPy cannot evaluate the matrix expression that is a value.
        result = InVariable.evalf(self, n, None, *args, **options)
        return result.subs(subs) if subs else result

    n = evalf

    def expand(self, *args: Any, **hints: Any) -> Any:
        """The same object: its blocks are always multiplied out, with factored scalars."""
        return InVariable.expand(self, *args, **hints)

    def doit(self, **hints: Any) -> Any:
        """The object with `doit` applied to its scalars."""
        return InVariable.doit(self, **hints)
