"""The reversal, trace and inverse of a `Value`, and its arithmetic with matrices that are not polynomials."""

from __future__ import annotations

from collections.abc import Callable
from itertools import zip_longest

from sympy import ImmutableMatrix

from ..algebra import determinants
from ..algebra.matrices import Rows
from ..algebra.univariate import lowest_terms
from ..bases.scheme import Workspace
from ..errors import SingularError
from ..expressions import kept_quotient
from ..inputs import flat_entries
from ..ring import Ring, dense_matrix
from .value import Value, from_coordinates, from_polynomials, workspace

RowOperation = Callable[[Ring, Rows, Rows], Rows]


def reversal(value: Value, grade: int) -> Value:
    """``x**grade * P(1/x)`` in the same basis; `grade` is at least the degree."""
    space = workspace(value, degree=grade)
    entries = [space.polynomial([*[space.zero] * (grade + 1 - len(c)), *reversed(c)]) for c in value.series(space)]
    return from_polynomials(space, entries, value.shape, value.basis, grade)


def trace(value: Value) -> Value:
    """The sum of the diagonal of a square matrix, as a 1 x 1 value."""
    space, size = workspace(value), value.shape[0]
    diagonal = value.entries(range(0, size**2, size + 1), (1, size)).coordinates(space)
    total = [space.sum(terms).cancel() for terms in zip_longest(*diagonal, fillvalue=space.zero)]
    return from_coordinates(space, [total], (1, 1), value.basis)


def inverse(value: Value) -> ImmutableMatrix:
    """The inverse of a square matrix, each entry in lowest terms."""
    space = workspace(value)
    try:
        rows = determinants.inverse(space, value.rows(space))
    except ZeroDivisionError:
        raise SingularError("the matrix polynomial is singular: its determinant is identically zero") from None
    return dense_matrix(value.shape, [kept_quotient(space, lowest_terms(e)) for row in rows for e in row])


def combined(value: Value, matrix: ImmutableMatrix, operation: RowOperation) -> tuple[Workspace, Rows]:
    """A ring that holds both operands, and the result of `operation` on their rows there."""
    space = workspace(value, exprs=flat_entries(matrix))
    return space, operation(space, value.rows(space), space.read_rows(matrix))


def as_value(space: Workspace, rows: Rows, like: Value) -> Value | None:
    """`rows` in the basis of `like`; None if some entry is not a polynomial."""
    entries = [entry for row in rows for entry in row]
    if not all(map(space.is_polynomial, entries)):
        return None
    return from_polynomials(space, entries, (len(rows), len(rows[0])), like.basis)


def as_quotients(space: Workspace, rows: Rows) -> ImmutableMatrix:
    """`rows` as an ordinary matrix, each entry in lowest terms."""
    entries = [kept_quotient(space, lowest_terms(entry)) for row in rows for entry in row]
    return dense_matrix((len(rows), len(rows[0])), entries)
