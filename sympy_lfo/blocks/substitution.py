"""Sizes and matrices go in together, in any order: SymPy would change one and then miss the other."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sympy import Basic, Dict, Expr, MatrixExpr, Symbol, Tuple, default_sort_key, preorder_traversal, solve, sympify

from ..errors import DimensionError, InputError
from ..inputs import as_scalar, brief, check_substitution, is_function, shape_text
from .words import as_block, as_expression, shape_of

Pair = tuple[Any, Any]


def as_pairs(args: Sequence[Any]) -> list[Pair]:
    """The arguments of `subs`. Unordered ones are sorted as SymPy does it, the larger expressions first."""
    if len(args) not in (1, 2) or (len(args) == 1 and not isinstance(args[0], Iterable)):
        raise InputError(f"subs takes two arguments, a dict or a list of pairs, got {brief(args)}")
    keyed = len(args) == 1 and isinstance(args[0], Mapping | Dict)
    pairs = []
    for old, new in [args] if len(args) == 2 else args[0].items() if keyed else args[0]:
        check_substitution(old, new)
        old = Symbol(old) if isinstance(old, str) else sympify(old, strict=True)
        pairs.append((old, new if is_function(new) else as_expression(new, f"the value of {brief(old)}")))
    if keyed or isinstance(args[0], set):
        pairs.sort(key=lambda pair: (-sum(1 for _ in preorder_traversal(pair[0])), default_sort_key(pair[0])))
    return pairs


def sizes_in(expr: Basic) -> set[Expr]:
    """The rows and columns of every matrix in `expr`."""
    return {size for matrix in expr.atoms(MatrixExpr) for size in shape_of(matrix)}


def size_rule(held: Basic, pairs: Sequence[Pair], in_turn: bool) -> dict[Any, Expr]:
    """The values that `pairs` give to the sizes in `held`, outright or through the shapes of their matrices."""
    symbols = Tuple(*sizes_in(held)).free_symbols
    scalars = [pair for pair in pairs if isinstance(pair[0], Symbol)]
    given = {old: as_scalar(new, f"the size {old}") for old, new in reversed(scalars) if old in symbols}
    rule = {old: old.subs(scalars) for old in given} if in_turn else given
    equations = [
        (before, after)
        for old, new in pairs
        if getattr(old, "is_Matrix", False) and new.is_Matrix and held.has(old)
        for before, after in zip(shape_of(old), shape_of(new))
        if before != after
    ]
    for before, after in sorted(equations, key=lambda equation: len(equation[0].free_symbols)):
        unknown = before.free_symbols - rule.keys()
        if len(unknown) == 1 and len(found := solve(before.xreplace(rule) - after, *unknown)) == 1:
            rule[unknown.pop()] = found[0]
    for old, size in [*rule.items(), *((size, size.xreplace(rule)) for size in sizes_in(held))]:
        if size.is_integer is False or size.is_negative or (size.is_number and not size.is_Integer):
            raise InputError(f"the size {old} must be a nonnegative integer, got {brief(size)}")
    return rule


def fitted(old: Any, new: Any, sizes: Mapping[Any, Expr]) -> Any:
    """`new` as a matrix of the shape that `old` has at those `sizes`."""
    shape = shape_of(old.xreplace(sizes))
    if not new.is_Matrix:
        return as_block(new, shape, f"the value of {old}").expr
    new = new if shape_of(new) == shape else new.xreplace(sizes)
    if shape_of(new) != shape:
        raise DimensionError(f"the value of {old} must be {shape_text(shape)}, got {shape_text(shape_of(new))}")
    return new
