"""From SymPy's numbers to doubles, and small helpers on arrays of them."""

from __future__ import annotations

import cmath
import sys
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from sympy import Integer, log

from ...errors import InputError
from ...inputs import brief
from ...ring import Frac, Ring, with_decimals

Array = NDArray[Any]
Complexes = NDArray[np.complex128]
Reals = NDArray[np.float64]
Integers = NDArray[np.intp]
Operand: TypeAlias = Any
"""An array or a sparse matrix; SciPy has no types for the latter."""

EPS = sys.float_info.epsilon


class RangeError(InputError):
    """A number is too large or too small for a double."""


def require_no_symbols(symbols: Iterable[Any]) -> None:
    if names := ", ".join(sorted(map(str, set(symbols)))):
        raise InputError(f"numerical work needs numbers, but the input depends on {names}; substitute first, with subs")


def to_double(number: Any) -> complex:
    """The nearest double. As everywhere, a float stands for its decimal."""
    exact = number if number.is_Rational else with_decimals(number)
    try:
        if exact.is_Rational:
            value, vanishes = complex(int(exact.p) / int(exact.q)), not exact.p
        else:
            rounded = exact.evalf(20, maxn=2000)
            value, vanishes = complex(rounded), rounded.is_zero
    except OverflowError:
        value, vanishes = complex("inf"), False
    except TypeError:
        raise InputError(f"numerical work needs numbers, but {brief(number)} has no numerical value") from None
    if not cmath.isfinite(value) or (abs(value) < sys.float_info.min and not vanishes):
        raise RangeError(
            f"the number {brief(number.evalf(3))} is outside the range of doubles; rescale, or use neigenvals()"
        )
    return value


def to_array(numbers: Sequence[Any]) -> Array:
    """The nearest doubles, real if all are."""
    known = {number: to_double(number) for number in set(numbers)}
    return narrowed(np.array([known[number] for number in numbers], dtype=complex))


def to_scaled_array(numbers: Sequence[Any]) -> tuple[Array, int]:
    """The same for the numbers over ``2**e``, and e, which brings the largest to about 1."""
    exponent = max((int(log(abs(number.evalf(5)), 2).evalf()) for number in set(numbers) if number != 0), default=0)
    return to_array([with_decimals(number) / Integer(2) ** exponent for number in numbers]), exponent


def ring_array(ring: Ring, values: Iterable[Frac]) -> Array:
    """The same for constants of a ring."""
    with ring.exactly():
        return to_array([ring.write(value) for value in values])


def widened(matrix: Operand) -> Operand:
    """Short floats as the doubles of their decimals; a cast would show digits that were never typed."""
    if matrix.dtype.name not in ("float32", "complex64"):
        return matrix
    if sparse.issparse(matrix):
        return sparse.csc_matrix((widened(matrix.data), matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)
    if np.iscomplexobj(matrix):
        return widened(matrix.real) + 1j * widened(matrix.imag)
    distinct, places = np.unique(matrix, return_inverse=True)
    return distinct.astype(str).astype(float)[places].reshape(matrix.shape)


def as_dense(matrix: Operand) -> Array:
    return matrix.toarray() if sparse.issparse(matrix) else matrix


def combination(matrices: Sequence[Operand], factors: Array) -> Operand:
    """Their sum with those factors; sparse if all that count are."""
    terms = [matrix * factor for matrix, factor in zip(matrices, factors) if factor] or [matrices[0] * 0.0]
    if not all(map(sparse.issparse, terms)):
        terms = list(map(as_dense, terms))
    return sum(terms[1:], terms[0])


def narrowed(array: Array) -> Array:
    """A real array if nothing is lost, since LAPACK is then faster and keeps conjugate pairs exact."""
    return array if np.iscomplexobj(array) and array.imag.any() else np.array(array.real, dtype=float)


def exponent_of(values: Any) -> Array:
    """The binary exponent of each modulus; 0 for zero."""
    return np.frexp(np.abs(values))[1].astype(np.int64)


def times_power_of_two(values: Any, exponents: Any) -> Array:
    """``values * 2**exponents``, also for complex values and for powers that are no doubles themselves."""
    exponents = np.clip(exponents, -2040, 2040)
    half = (exponents // 2).astype(np.intc)
    return values * np.ldexp(1.0, half) * np.ldexp(1.0, exponents.astype(np.intc) - half)


def column_norms(matrix: Array) -> Array:
    """The 2-norms along the first axis, without overflow or underflow in the squares."""
    sizes = np.abs(matrix)
    top = sizes.max(axis=0, initial=sys.float_info.min)
    return top * np.linalg.norm(sizes / top, axis=0)


def unit_columns(matrix: Array) -> Array:
    """Columns of norm 1 whose largest entry is positive, so that a real direction is a real vector."""
    if not matrix.size:
        return matrix.astype(complex)
    scaled = matrix / matrix[np.abs(matrix).argmax(axis=0), np.arange(matrix.shape[1])]
    return (scaled / np.linalg.norm(scaled, axis=0)).astype(complex)


def product(matrix: Operand, columns: Array) -> Array:
    """``matrix @ columns``, in half the time if only the columns are complex."""
    if np.isrealobj(matrix) and np.iscomplexobj(columns):
        return np.ascontiguousarray(matrix @ np.ascontiguousarray(columns).view(float)).view(complex)
    return matrix @ columns


def is_diagonal(matrix: Array) -> bool:
    return bool(np.count_nonzero(matrix) == np.count_nonzero(matrix.diagonal()))
