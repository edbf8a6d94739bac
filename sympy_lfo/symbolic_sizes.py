"""Matrices of symbolic size: recognising them, and the values that a substitution gives to their sizes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from sympy import Basic, Expr, MatrixExpr, MatrixSymbol, S, Symbol, Tuple, solve

from .errors import DimensionError, InputError
from .inputs import as_scalar, brief, shape_text
from .limits import MAX_BLOCK_ROWS

Pair = tuple[Any, Any]


class MissingMemberError(InputError, AttributeError):
    """The refusal of a property, which `hasattr` and `inspect.getmembers` must be able to pass over."""


def has_symbolic_size(value: object) -> bool:
    """Whether `value` is a matrix expression of symbolic size, or is one of the package's objects made of them."""
    if isinstance(value, Tuple) or (isinstance(value, list | tuple) and len(value) <= MAX_BLOCK_ROWS):
        return any(map(has_symbolic_size, value))
    if isinstance(value, MatrixExpr):
        return any(getattr(size, "free_symbols", None) for size in value.shape)
    return getattr(type(value), "_has_named_blocks", False)


def resized(old: Any, new: Any, holder: Basic) -> Any:
    """What `old` has become in `holder`, if it is a matrix symbol whose size was substituted earlier."""
    if not (isinstance(old, MatrixSymbol) and has_symbolic_size(old)) or old in holder.free_symbols:
        return old
    namesakes = [e for e in holder.free_symbols if isinstance(e, MatrixSymbol) and e.name == old.name]
    if len(namesakes) != 1:
        return old
    if not has_symbolic_size(found := namesakes[0]) and getattr(new, "shape", found.shape) != found.shape:
        raise DimensionError(f"the value of {old} must be {shape_text(found.shape)}, got {shape_text(new.shape)}")
    return found


def shape_of(matrix: Any) -> tuple[Any, Any]:
    """The rows and columns, expanded so that equal sizes compare equal."""
    return S(matrix.shape[0]).expand(), S(matrix.shape[1]).expand()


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


def readable(text: str) -> str:
    """`srepr` text without SymPy's ``Str``, which is not among its top-level names."""
    return re.sub(r"MatrixSymbol\(Str\(('[^'\\]*')\)", r"MatrixSymbol(\1", text)
