"""Submatrices of a banded Toeplitz matrix. SymPy's `MatrixSlice` has the wrong shape unless the step is 1."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix, S, ceiling, sympify
from sympy.matrices.expressions import MatrixSlice

from ..errors import InputError
from ..inputs import as_index, brief
from ..limits import MAX_ENTRIES, check_limit
from .results import Diagonals


def explicit(diagonals: Diagonals, rows: Sequence[int], cols: Sequence[int]) -> ImmutableMatrix:
    """Those rows and columns, as an ordinary matrix."""
    return ImmutableMatrix(len(rows), len(cols), [diagonals.get(j - i, S.Zero) for i in rows for j in cols])


def part(matrix: Any, key: Any) -> Any:
    """``matrix[key]`` for a `key` with a slice or a list, which selects what it would from an ordinary matrix."""
    diagonals, size = matrix.diagonals, matrix.rows
    if not isinstance(key, tuple):
        if not size.is_Integer:
            raise InputError(f"a slice of all entries needs an integer size, got {brief(size)}")
        positions = _selected(key, int(size) ** 2)
        check_limit(len(positions), MAX_ENTRIES, "the number of entries")
        return [diagonals.get(k % int(size) - k // int(size), S.Zero) for k in positions]
    if len(key) != 2:
        raise IndexError(f"a matrix takes two indices, got {len(key)}")
    if size.is_Integer and all(bound.is_number for index in key for bound in _bounds(index)):
        rows, cols = (_selected(index, int(size)) for index in key)
        if len(rows) * len(cols) <= MAX_ENTRIES:
            return explicit(diagonals, rows, cols)
        if isinstance(rows, range) and rows == cols:
            return _principal(matrix, rows.step, len(rows))
    elif key[0] == key[1] and isinstance(key[0], slice) and key[0].start in (None, 0) and key[0].stop is None:
        step = as_index(1 if key[0].step is None else key[0].step, "the step of a slice", None)
        if step > 0 or (step and key[0].start is None):
            return _principal(matrix, step, size if abs(step) == 1 else ceiling(size / abs(step)))
    if any(isinstance(index, list | range) or getattr(index, "step", None) not in (None, 1) for index in key):
        raise InputError(f"the slice {brief(key)} needs an integer size, and at most {MAX_ENTRIES:,} entries")
    return MatrixSlice(matrix, *key)


def _bounds(index: Any) -> list[Expr]:
    parts = (index.start, index.stop, index.step) if isinstance(index, slice) else [index]
    return [sympify(part, strict=True) for part in parts if not (part is None or isinstance(part, list | range))]


def _selected(index: Any, count: int) -> Sequence[int]:
    if isinstance(index, slice):
        return range(count)[index]
    items = index if isinstance(index, list | range) else [index]
    if items and all(isinstance(item, bool) for item in items):
        return [range(count)[k] for k, wanted in enumerate(items) if wanted]
    return [range(count)[as_index(item, "an index", None)] for item in items]


def _principal(matrix: Any, step: int, size: Any) -> Any:
    """The same rows and columns, evenly spaced, are banded Toeplitz again."""
    return matrix.func({k // step: value for k, value in matrix.diagonals.items() if not k % step}, size)
