"""How a constructor that meets matrices of symbolic size reaches the class for them, which lies in a higher layer."""

from __future__ import annotations

import re
from typing import Any

from sympy import Basic, MatrixExpr, MatrixSymbol, Tuple

from .errors import DimensionError
from .inputs import shape_text
from .limits import MAX_BLOCK_ROWS

_HEIRS: dict[type, type] = {}


def register(base: type, heir: type) -> None:
    _HEIRS[base] = heir


def has_symbolic_size(value: object) -> bool:
    """Whether `value` is a matrix expression of symbolic size, or is one of the package's objects made of them."""
    if isinstance(value, Tuple) or (isinstance(value, list | tuple) and len(value) <= MAX_BLOCK_ROWS):
        return any(map(has_symbolic_size, value))
    if isinstance(value, MatrixExpr):
        return any(getattr(size, "free_symbols", None) for size in value.shape)
    return type(value) in _HEIRS.values()


def heir_for(base: type, *given: object) -> Any:
    """The subclass of `base` for named blocks, if one of the `given` needs it."""
    return _HEIRS[base] if any(map(has_symbolic_size, given)) else None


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


def readable(text: str) -> str:
    """`srepr` text without SymPy's ``Str``, which is not among its top-level names."""
    return re.sub(r"MatrixSymbol\(Str\(('[^'\\]*')\)", r"MatrixSymbol(\1", text)
