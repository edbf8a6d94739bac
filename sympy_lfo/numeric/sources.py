"""The sizes and the numbers of a `Source`, the input of every numerical routine."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias, cast

import numpy as np
from sympy import Basic, Dummy, Expr, eye

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..inputs import as_scalar
from ..kinds import Shape
from ..linearization.algebra import expansion_of
from ..linearization.graph import Node, postorder
from ..polynomials import arithmetic, reading
from ..polynomials.value import MONOMIALS, Value
from ..ring import look_rounded
from ..ring.floats import Evaluated
from .arrays.doubles import EPS, Array, Operand, as_dense, combination, to_array, widened

Source: TypeAlias = Value | Node
"""A polynomial, or the graph of a triple."""

# Entries of a coefficient up to which a change of basis is done exactly.
_MAX_CONVERTED_EXACTLY = 400


def shape_of(source: Source) -> Shape:
    return (source.order, source.order) if isinstance(source, Node) else source.shape


def order_and_grade(source: Source) -> tuple[int, int]:
    return shape_of(source)[0], source.grade


def pencil_size(source: Source) -> int:
    if isinstance(source, Node):
        return source.size
    return max(source.shape) * max(source.grade + Scheme(source.basis).extra_blocks, 1)


def original_of(source: Source) -> Source:
    """The polynomial in the basis that its arrays came in, where no rounding has touched it."""
    if isinstance(source, Node) or not (original := source.source):
        return source
    return original.settled()


def arrays_of(value: Value) -> list[Operand] | None:
    """The coefficients, if they came as arrays, or are many and were converted from arrays in another basis."""
    if not (original := value.source):
        return None if value.arrays is None else list(map(widened, value.arrays))
    count, arrays = original.grade + 1, cast(list[Operand], original.arrays)
    if value.shape[0] * value.shape[1] <= max(count, _MAX_CONVERTED_EXACTLY):
        return None
    members = reading.from_table(eye(count).tolist(), (1, count), value.var, original.basis)
    table = to_array([c for row in arithmetic.to_basis(members, value.basis).exact for c in row]).reshape(-1, count)
    arrays = list(map(widened, arrays))
    return [combination(arrays, row) for row in table]


def roundoffs_of(value: Value) -> Array:
    """For each coefficient its relative error: that of a double, unless it has shorter floats that look rounded."""
    if value.arrays is not None:
        return np.array([_roundoff(array) for array in value.arrays])
    # Behind the floats of `evalf` there are more digits.
    if not value.precision or isinstance(value.precision, Evaluated) or 2.0 ** (1 - value.precision) <= EPS:
        return np.full(value.grade + 1, EPS)
    return np.array([2.0 ** (1 - value.precision) if look_rounded(row) else EPS for row in value.shown])


def _roundoff(array: Operand) -> float:
    if array.dtype.name not in ("float32", "complex64"):
        return EPS
    entries = array.data if hasattr(array, "tocsc") else array
    numbers = (as_scalar(entry, "an entry") for entry in np.unique(entries))
    return float(np.finfo(np.float32).eps) if any(look_rounded([number]) for number in numbers) else EPS


def expanded(root: Node) -> Value:
    """The polynomial of a triple."""
    return expansion_of(root, Dummy("z")).settled()


def entries_of(value: Value) -> list[Expr]:
    """The entries of the coefficients, lowest first and row by row."""
    return [entry for row in value.stored[0] for entry in row]


def symbols_of(source: Source) -> Iterable[Basic]:
    """The symbols other than the variable."""
    if isinstance(source, Node):
        return (symbol for node in postorder(source) for item in node.data for symbol in item.free_symbols)
    return set(source.parameters)


def basis_numbers(basis: Basis, grade: int) -> list[Expr]:
    return Scheme(basis).ingredients(grade)


def typed_numbers(value: Value) -> list[Expr | complex]:
    """The numbers in a polynomial, in the form that shows whether its floats were typed or computed."""
    if arrays := arrays_of(value):
        table = [as_dense(array).ravel().tolist() for array in arrays]
    else:  # exact coefficients that stand for floats show that in powers of z
        table = [list(row) for row in (arithmetic.to_basis(value, MONOMIALS) if value.stored[1] else value).shown]
    return [*(e for row in table for e in row), *basis_numbers(value.basis, value.grade)]
