"""What `lambdify` calls for NumPy: doubles with an error bound first, and more digits at the points that need them."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..errors import InputTypeError, SingularError
from ..expressions import numerics
from ..expressions.numerics import Body
from ..expressions.quotient import from_text
from ..inputs import brief
from .traced import Doubles, Trace, from_parts

Values = NDArray[np.complex128]
"""A row for each entry of a result, and a column for each point."""

ACCURATE = 1e-10
"""The relative error bound at which a value in doubles is kept. Bounds are a few digits above the errors."""

FEW = 4
"""So few points are computed as quickly to the last bit."""

_NEGLIGIBLE = 1e-300  # a bound below this has only underflow in it
_POINTS_AT_ONCE = 4096
_VALUES_AT_ONCE = 2**18
_ENTRIES_AT_ONCE = 1024


def at_points(
    args: Sequence[Any],
    count: int,
    quickly: Callable[[Sequence[Doubles]], Values],
    precisely: Callable[[Sequence[Any], Iterable[int]], Iterable[float | complex]],
    few: int = FEW,
) -> Doubles:
    """The `count` entries at all points; the axes are the entry and those of the arguments.

    `quickly` takes arrays, and gives not a number where doubles will not do. `precisely` gives those entries at one
    point.
    """
    given = np.broadcast_arrays(*map(_as_numbers, args)) if args else [np.zeros(())]
    flat, size = [array.ravel() for array in given][: len(args)], given[0].size
    result = np.full((count, size), np.nan, dtype=complex)
    step = min(_POINTS_AT_ONCE, 1 + _VALUES_AT_ONCE // max(count, 1))
    with np.errstate(all="ignore"), suppress(NotImplementedError, OverflowError, TypeError):
        for start in range(0, size if size > few else 0, step):
            part = slice(start, start + step)
            arrays = [array[part].astype(complex if array.dtype.kind == "c" else float) for array in flat]
            result[:, part] = quickly([array[0] for array in arrays] if size == 1 else arrays)
    doubtful = np.isnan(result)
    for k in np.flatnonzero(doubtful.any(axis=0)):
        entries = np.flatnonzero(doubtful[:, k])
        with suppress(SingularError):  # one pole must not spoil a plot
            result[entries, k] = list(precisely([array.item(k) for array in flat], entries))
    real = not result.imag.any() and not any(map(np.iscomplexobj, given))
    values = (result.real if real else result).reshape(count, *given[0].shape)
    if masks := [np.ma.getmaskarray(arg) for arg in args if np.ma.isMaskedArray(arg)]:
        return np.ma.array(values, mask=reduce(np.logical_or, masks, np.zeros(values.shape, bool)))
    return values


def _as_numbers(arg: Any) -> Doubles:
    array = np.asarray(arg)
    if array.dtype.kind in "iu" or array.dtype in (float, complex):
        return array
    try:
        return array.astype(complex if array.dtype.kind == "c" else float)
    except TypeError:  # complex numbers among Python's objects
        return array.astype(complex)


def _are_numbers(args: Sequence[Any]) -> bool:
    for arg in args:
        if isinstance(arg, np.matrix | str | bytes | None):
            hint = "; for the value at a matrix, call the polynomial itself" * isinstance(arg, np.matrix)
            raise InputTypeError(
                f"this code takes numbers or arrays of them, got {type(arg).__name__} {brief(arg)}{hint}"
            )
    try:
        return all(not isinstance(arg, np.poly1d) and _as_numbers(arg) is not None for arg in args)
    except (TypeError, ValueError):
        return False


def _if_accurate(value: Doubles, bound: Doubles) -> Doubles:
    return np.where(np.isfinite(value) & (bound <= ACCURATE * abs(value) + _NEGLIGIBLE), value, np.nan)


class _Plainly:
    """The context for arguments that are no numbers, such as symbols or transfer functions: floats and no checks."""

    mpf, fdiv, one, j = float, operator.truediv, 1, 1j

    def __getattr__(self, name: str) -> Any:
        if not hasattr(np, name):
            raise InputTypeError("this code takes only numbers or arrays of them; for anything else use subs")
        return getattr(np, name)

    def quotient(self, text: str, *args: Any) -> Any:
        return from_text(text).by_horner(lambda *parts: 1 if parts == (1, 0) else from_parts(*parts))(*args)


def formula_in_arrays(body: Body | str, args: Sequence[Any]) -> Doubles:
    """`numerics.formula_in_doubles` at each point."""
    function = numerics.as_body(body)
    if all(type(arg) in (float, complex, int) for arg in args) and isinstance(body, str):
        with suppress(ZeroDivisionError):
            return numerics.formula_in_doubles(body, args)
    if not _are_numbers(args):
        return function(_Plainly(), *args)

    def quickly(arrays: Sequence[Doubles]) -> Values:
        trace = Trace()
        result = trace.convert(function(trace, *map(trace.convert, arrays)))
        return _if_accurate(result.value, trace.error_bound([(result, 1)]))

    def precisely(point: Sequence[Any], entries: Iterable[int]) -> list[float | complex]:
        try:
            return [numerics.formula_in_doubles(body, point)]
        except ZeroDivisionError:
            return [math.inf]

    return at_points(args, 1, quickly, precisely)[0]


@lru_cache(maxsize=64)
def _weights(table: str) -> list[tuple[list[int], NDArray[np.float64]]]:
    """The table in groups of rows, each with the terms that it uses and a matrix for those."""
    rows, groups = numerics.table_from_text(table), []
    for start in range(0, len(rows), _ENTRIES_AT_ONCE):
        group = rows[start : start + _ENTRIES_AT_ONCE]
        used = sorted(set().union(*group))
        matrix = np.array([[float(row.get(k, 0)) for k in used] for row in group])
        if np.count_nonzero(abs(matrix) > _NEGLIGIBLE) < sum(map(len, group)):
            raise OverflowError
        groups.append((used, matrix))
    return groups


def series_in_arrays(body: Body, table: str, shape: tuple[int, ...], args: Sequence[Any]) -> Doubles:
    """`numerics.series_in_doubles` at each point; the axes of the arguments come after those of `shape`."""
    if not _are_numbers(args):
        terms = body(_Plainly(), *args)
        sums = [sum(float(c) * terms[k] for k, c in row.items()) for row in numerics.table_from_text(table)]
        return np.array(sums).reshape(shape) if shape else sums[0]

    def quickly(arrays: Sequence[Doubles]) -> Values:
        trace = Trace()
        terms = list(map(trace.convert, body(trace, *map(trace.convert, arrays))))
        values = np.array(np.broadcast_arrays([0], *(term.value for term in terms))[1:])
        return np.concatenate(
            [
                _if_accurate(
                    matrix @ values[used], trace.error_bound(zip((terms[k] for k in used), matrix.T[..., None]))
                )
                for used, matrix in _weights(table)
            ]
        )

    def precisely(point: Sequence[Any], entries: Iterable[int]) -> Iterator[float | complex]:
        rows = numerics.table_from_text(table)
        return numerics.sums_in_doubles(body, [rows[entry] for entry in entries], point)

    # A large matrix at one point is many values, so doubles come first here too.
    result = at_points(args, math.prod(shape), quickly, precisely, few=0)
    return result.reshape(shape + result.shape[1:])[()]
