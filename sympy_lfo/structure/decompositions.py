"""Normal forms of a matrix polynomial with their transforms, null spaces and common divisors.

Each function takes values into a ring, calls an algorithm of `normal_forms`, and returns values in the same basis.
"""

from __future__ import annotations

from collections.abc import Callable

from sympy import ImmutableMatrix

from ..algebra.matrices import Rows
from ..bases.base import Basis
from ..bases.scheme import Workspace
from ..errors import SingularError
from ..kinds import Shape
from ..polynomials.value import MONOMIALS, Value, from_polynomials
from ..ring import Field, dense_matrix
from . import roots
from .case_split import diagonal_matrix
from .cases import written_factor
from .invariants import determinant_factors
from .last_digits import check_rank, check_structure
from .normal_forms import hermite, popov, transforms, weierstrass
from .reduction import reducible


def _from_rows(space: Workspace, rows: Rows, shape: Shape, basis: Basis) -> Value:
    return from_polynomials(space, [entry for row in rows for entry in row], shape, basis)


def smith_decomposition(value: Value) -> tuple[ImmutableMatrix, Value, Value]:
    """``(S, U, V)`` with ``U P V = S``."""
    space, (rows, cols) = reducible(value), value.shape
    check_structure(value)
    diagonal, left, right = transforms.smith_decomposition(space, value.rows(space), value.shape)
    form = diagonal_matrix(tuple(written_factor(space, p) for p in diagonal), value.shape)
    return form, _from_rows(space, left, (rows, rows), value.basis), _from_rows(space, right, (cols, cols), value.basis)


def _row_form(value: Value, reduce: Callable[[Field, Rows, Shape], tuple[Rows, Rows]]) -> tuple[Value, Value]:
    space, square = reducible(value), (value.shape[0], value.shape[0])
    form, transform = reduce(space, value.rows(space), value.shape)
    check_rank(value, sum(map(any, form)))
    return _from_rows(space, form, value.shape, value.basis), _from_rows(space, transform, square, value.basis)


def hermite_form(value: Value) -> tuple[Value, Value]:
    """``(H, U)`` with ``U P = H`` in Hermite form."""
    return _row_form(value, hermite.hermite_form)


def popov_form(value: Value) -> tuple[Value, Value]:
    """``(H, U)`` with ``U P = H`` in Popov form."""
    return _row_form(value, popov.popov_form)


def nullspace(value: Value) -> list[Value]:
    """The columns of a minimal basis of the right null space."""
    transposed, cols = value.transposed(), value.shape[1]
    space = reducible(transposed)
    vectors = popov.left_null_basis(space, transposed.rows(space), transposed.shape)
    if vectors:  # their degrees fall where an eigenvalue appears
        check_structure(value)
    else:
        check_rank(value, cols)
    return [_from_rows(space, [vector], (cols, 1), value.basis) for vector in vectors]


def gcrd(first: Value, second: Value) -> list[Value]:
    """``[G, X, Y]`` with ``X A + Y B = G``, for A and B with equally many columns."""
    space, size = reducible(first, second), first.shape[1]
    check_structure(first, second)
    parts = popov.gcrd(space, first.rows(space), second.rows(space), size)
    widths = size, first.shape[0], second.shape[0]
    return [_from_rows(space, rows, (size, width), first.basis) for rows, width in zip(parts, widths)]


def weierstrass_form(pencil: Value) -> tuple[Value, ImmutableMatrix, ImmutableMatrix]:
    """``(W, U, V)`` with ``U P V = W``, for a square P of degree at most 1."""
    space = reducible(pencil)
    rows = pencil.rows(space)
    if (dets := determinant_factors(space, rows, pencil.shape)) is None:
        raise SingularError(
            "the Weierstrass form needs a regular pencil, but this one is singular: its determinant is "
            "identically zero. eigenstructure() gives its Kronecker structure"
        )
    check_structure(pencil)
    parts = weierstrass.weierstrass_form(space, rows, roots.factors_of(space, dets, coprime=True))
    form, left, right = ([entry for row in part for entry in row] for part in parts)
    U, V = (dense_matrix(pencil.shape, list(map(space.write, entries))) for entries in (left, right))
    return from_polynomials(space, form, pencil.shape, MONOMIALS, grade=1), U, V
