"""Substitution in the data of a polynomial or triple with named blocks: nested tuples of exact matrices and bases."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from sympy import Basic, Expr, Tuple

from ...bases.base import Basis
from ...inputs import is_function
from ...native import Substitution
from ...ring import with_decimals
from ...symbolic_sizes import Pair, size_rule, sizes_in
from .substitution import fitted
from .words import read


def mapped_data(item: Any, on_matrix: Callable[[Any], Any], on_basis: Callable[[Any], Any]) -> Any:
    """Nested tuples with each matrix changed and back in its normal form, and each basis changed."""
    if isinstance(item, Tuple):
        return Tuple(*[mapped_data(part, on_matrix, on_basis) for part in item], sympify=False)
    if isinstance(item, Basis):
        return on_basis(item)
    return read(on_matrix(item)).expr if getattr(item, "is_Matrix", False) else item


def _in_basis(basis: Basis, pair: Pair) -> Basic:
    """The basis after one substitution. It keeps a float as it was typed."""
    return basis if getattr(pair[0], "is_Matrix", False) else basis.subs(*pair)


def is_concrete(data: Basic) -> bool:
    """Whether every size is an integer."""
    return all(size.is_Integer for size in sizes_in(data))


def _exact(pairs: Sequence[Pair]) -> list[Pair]:
    return [(old, with_decimals(new) if isinstance(new, Expr) else new) for old, new in pairs]


def substituted_in_turn(data: Tuple, pairs: Sequence[Pair]) -> Tuple:
    """`data` after each pair in order, except that all sizes go in first."""
    sizes, exact = size_rule(data, pairs, in_turn=True), _exact(pairs)
    data = mapped_data(data, lambda m: m.xreplace(sizes), lambda basis: basis)
    for position, ((old, new), typed) in enumerate(zip(exact, pairs)):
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
    return mapped_data(data, lambda m: m, lambda basis: basis.xreplace(inferred))


def substituted_at_once(data: Tuple, pairs: Sequence[Pair]) -> Tuple:
    """`data` after a simultaneous substitution."""
    sizes = size_rule(data, pairs, in_turn=False)
    held = [(old, new) for old, new in _exact(pairs) if data.has(old)]
    rule = sizes | {old: fitted(old, new, sizes) if old.is_Matrix else new for old, new in held}
    scalars = sizes | {old: new for old, new in pairs if not old.is_Matrix}
    return mapped_data(data, lambda m: m.xreplace(rule), lambda basis: basis.xreplace(scalars))
