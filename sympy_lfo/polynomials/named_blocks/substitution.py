"""Reading the arguments of `subs` for named blocks.

A size and the matrices of that size are substituted together, in any order. SymPy would change one, and then no longer
recognize the other.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sympy import Dict, Expr, Symbol, default_sort_key, preorder_traversal, sympify

from ...errors import DimensionError, InputError
from ...inputs import brief, check_substitution, is_function, shape_text
from ...symbolic_sizes import Pair, shape_of
from .words import as_block, as_expression


def as_pairs(args: Sequence[Any]) -> list[Pair]:
    """The arguments of `subs`. Unordered ones are sorted as SymPy does it, the larger expressions first."""
    if len(args) not in (1, 2) or (len(args) == 1 and not isinstance(args[0], Iterable)):
        raise InputError(f"subs takes two arguments, a dict or a list of pairs, got {brief(args)}")
    keyed = len(args) == 1 and isinstance(args[0], Mapping | Dict)
    pairs = []
    for old, new in [args] if len(args) == 2 else args[0].items() if keyed else args[0]:
        check_substitution(old, new)
        old = Symbol(old) if isinstance(old, str) else old if is_function(old) else sympify(old, strict=True)
        pairs.append((old, new if is_function(new) else as_expression(new, f"the value of {brief(old)}")))
    if keyed or isinstance(args[0], set):
        pairs.sort(key=lambda pair: (-sum(1 for _ in preorder_traversal(pair[0])), default_sort_key(pair[0])))
    return pairs


def fitted(old: Any, new: Any, sizes: Mapping[Any, Expr]) -> Any:
    """`new` as a matrix of the shape that `old` has at those `sizes`."""
    shape = shape_of(old.xreplace(sizes))
    if not new.is_Matrix:
        return as_block(new, shape, f"the value of {old}").expr
    new = new if shape_of(new) == shape else new.xreplace(sizes)
    if shape_of(new) != shape:
        raise DimensionError(f"the value of {old} must be {shape_text(shape)}, got {shape_text(shape_of(new))}")
    return new
