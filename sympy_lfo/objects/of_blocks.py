"""What polynomials and triples with named blocks share: substitution, and refusing all that needs entries."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from sympy import Basic, Dummy, Expr, Tuple

from ..bases.base import Basis
from ..inputs import is_function
from ..native import InVariable, Rounding, Substitution, Transform
from ..polynomials.named_blocks.substitution import as_pairs, fitted
from ..polynomials.named_blocks.words import read
from ..ring import least, least_precision, with_decimals
from ..symbolic_sizes import Pair, resized, size_rule, sizes_in


def mapped_data(item: Any, on_matrix: Callable[[Any], Any], on_basis: Callable[[Any], Any]) -> Any:
    """Nested tuples with each matrix changed and back in its normal form, and each basis changed."""
    if isinstance(item, Tuple):
        return Tuple(*[mapped_data(part, on_matrix, on_basis) for part in item], sympify=False)
    if isinstance(item, Basis):
        return on_basis(item)
    return read(on_matrix(item)).expr if getattr(item, "is_Matrix", False) else item


def _in_basis(basis: Basis, pair: Pair) -> Basic:
    """A basis keeps a float as it was typed."""
    return basis if getattr(pair[0], "is_Matrix", False) else basis.subs(*pair)


def is_concrete(data: Basic) -> bool:
    return all(size.is_Integer for size in sizes_in(data))


class OfBlocks(InVariable):
    """An object that is told by its variable, a precision, and `_data`: nested tuples of exact matrices and bases."""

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
        sizes = size_rule(self._data, pairs, in_turn)
        exact = [(old, with_decimals(new) if isinstance(new, Expr) else new) for old, new in pairs]
        # The variable is out of reach until the end, where it is renamed or given its value.
        data, var, point = self._data, Dummy("x"), self.var
        if in_turn:
            data = mapped_data(data, lambda m: m.xreplace(sizes), lambda basis: basis)
            for position, ((old, new), typed) in enumerate(zip(exact, pairs)):
                point = point if getattr(old, "is_Matrix", False) else point.subs(*typed)
                if getattr(old, "is_Matrix", False):
                    if not data.has(old.xreplace(sizes)) and old.is_symbol:
                        continue
                    old, new = old.xreplace(sizes), fitted(old, new, sizes)
                elif old in sizes:
                    data = mapped_data(data, lambda m: m, partial(_in_basis, pair=typed))
                    continue
                elif not is_function(new):
                    new = new.subs([pair for pair in exact[position:] if pair[0] in sizes])
                data = mapped_data(data, Substitution(old, new), partial(_in_basis, pair=typed))
            inferred = {old: new for old, new in sizes.items() if old not in dict(pairs)}
            data = mapped_data(data, lambda m: m, lambda basis: basis.xreplace(inferred))
        else:
            held = [(old, new) for old, new in exact if data.has(old)]
            rule = sizes | {old: fitted(old, new, sizes) if old.is_Matrix else new for old, new in held}
            scalars = sizes | {old: new for old, new in pairs if not old.is_Matrix}
            data = mapped_data(data, lambda m: m.xreplace(rule), lambda basis: basis.xreplace(scalars))
            point = point.xreplace(dict(pairs))
        precision = least(self._precision, floats)
        if point == self.var:
            return self._from_data(data, point, precision)
        return self._from_data(data, var, precision)._at(point)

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
        # The precision comes first, since SymPy cannot evaluate the matrix expression that is a value.
        result = InVariable.evalf(self, n, None, *args, **options)
        return result.subs(subs) if subs else result

    n = evalf

    def expand(self, *args: Any, **hints: Any) -> Any:
        """The same object: its blocks are always multiplied out, with factored scalars."""
        return InVariable.expand(self, *args, **hints)

    def doit(self, **hints: Any) -> Any:
        return InVariable.doit(self, **hints)
