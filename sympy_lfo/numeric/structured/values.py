"""What `lambdify` of a triple calls for arrays: doubles with error bounds, and more digits where those fall short."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from ...linearization.compiled import Leaves, Lines, recursion_in_doubles, run
from ...ring.boxes import context
from ..arrays.doubles import Array
from ..lambdified import ACCURATE, at_points
from . import scaled
from .scaled import ROUNDOFF, Scaled


class _Bounded:
    """A number or an array with a bound on its error and an exponent of its own. None is an exact zero."""

    def __init__(self, number: Scaled | None) -> None:
        self.number = number

    @classmethod
    def of(cls, value: Any) -> _Bounded:
        if isinstance(value, _Bounded):
            return value
        if isinstance(value, np.ndarray):  # a double stands for a decimal within two units in its last place
            number = scaled.linear(value, 0)
            return cls(number._replace(slope=0.0, error=4 * number.error, exponent=number.exponent + 0.0))
        return cls(scaled.constant(complex(value) if isinstance(value, complex) else float(value)) if value else None)

    def __add__(self, other: Any) -> _Bounded:
        a, b = self.number, self.of(other).number
        return _Bounded(scaled.add(a, b) if a and b else a or b)

    def __mul__(self, other: Any) -> _Bounded:
        a, b = self.number, self.of(other).number
        return _Bounded(scaled.multiply(a, b) if a and b else None)

    def __neg__(self) -> _Bounded:
        return _Bounded(self.number and self.number._replace(value=-self.number.value))

    def __sub__(self, other: Any) -> _Bounded:
        return self + -self.of(other)

    def __rsub__(self, other: Any) -> _Bounded:
        return -self + other

    def __pow__(self, exponent: Any) -> _Bounded:
        if not isinstance(exponent, int) or not self.number:
            raise NotImplementedError
        if exponent < 0:
            value, _, size, error, power, _ = self.number
            error = np.where(error < size / 2, 2 * error / size + 4 * ROUNDOFF, np.inf) / size
            return _Bounded(scaled.normalized(1 / value, 0.0, 1 / size, error, -power)) ** -exponent
        return math.prod([self] * exponent, start=self.of(1))

    def __truediv__(self, other: Any) -> _Bounded:
        return self * self.of(other) ** -1

    def __rtruediv__(self, other: Any) -> _Bounded:
        return self**-1 * other

    def __rpow__(self, other: Any) -> _Bounded:
        raise NotImplementedError

    __radd__, __rmul__ = __add__, __mul__


class _Context:
    """Stands in for mpmath, for its constants and its functions of integers."""

    def __getattr__(self, name: str) -> _Bounded | Callable[..., _Bounded]:
        def rounded(value: Any) -> _Bounded:
            if value and not complex(value):
                raise OverflowError  # or it would pass for an exact zero
            return _Bounded.of(complex(value) if value.imag else float(value))

        def function(*args: Any) -> _Bounded:
            if not all(isinstance(arg, int) for arg in args):
                raise NotImplementedError
            return rounded(found(*args))

        if not hasattr(context(80), name):
            raise NotImplementedError
        found = getattr(context(80), name)
        return rounded(+found) if hasattr(found, "imag") and not isinstance(found, type) else function


def _in_doubles(lines: Lines, leaves: Leaves, args: Sequence[Array]) -> Array:
    """The matrices, with not a number where doubles will not do."""
    rows = run(lines, leaves(_Context(), *map(_Bounded.of, args)), _Bounded.of)
    result = np.zeros((len(rows), len(rows), len(args[0])), dtype=complex)
    for i, j in np.ndindex(result.shape[:2]):
        if number := rows[i][j].number:
            power = np.clip(number.exponent, -5000, 5000).astype(np.intc)
            value = np.where(number.error <= ACCURATE * number.size, number.value, np.nan)
            result[i, j].real, result[i, j].imag = np.ldexp(value.real, power), np.ldexp(value.imag, power)
    return result


def recursion_in_arrays(lines: Lines, leaves: Leaves, order: int, args: Sequence[Any]) -> Array:
    """The axes are the row, the column and those of the arguments."""

    def quickly(arrays: Sequence[Array]) -> Array:
        return _in_doubles(lines, leaves, [array.astype(complex) for array in arrays]).reshape(order**2, -1)

    def precisely(point: Sequence[Any], entries: Iterable[int]) -> list[complex]:
        rows = recursion_in_doubles(lines, leaves, order, point)
        return [rows[entry // order][entry % order] for entry in entries]

    result = at_points(args, order**2, quickly, precisely)
    return result.reshape(order, order, *result.shape[1:])
