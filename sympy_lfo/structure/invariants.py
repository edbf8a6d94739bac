"""The rank, invariant factors and eigenvalues of a matrix polynomial of any shape, for generic parameters."""

from __future__ import annotations

import math

from sympy import Expr, ImmutableMatrix

from ..algebra import elimination
from ..algebra.determinants import block_determinants, determinant
from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..kinds import Shape
from ..polynomials.value import Value, workspace
from ..ring import Frac
from . import roots
from .cases import written_factor
from .last_digits import check_rank, check_structure
from .normal_forms import smith
from .normal_forms.division import reversal


def in_ring(value: Value) -> tuple[Workspace, Rows]:
    """A new ring, and the entries of `value` in it."""
    space = workspace(value)
    return space, value.rows(space)


def rank(value: Value) -> int:
    """The rank over the rational functions in the variable."""
    found = elimination.rank(*in_ring(value), value.shape)
    check_rank(value, found)
    return found


def is_unimodular(value: Value) -> bool:
    """Whether the matrix is square, with a nonzero constant for its determinant."""
    if value.shape[0] != value.shape[1]:
        return False
    check_structure(value, finite=False)
    return len(determinant(*in_ring(value)).coefficients()) == 1


def invariant_factors(value: Value) -> tuple[Expr, ...]:
    """The diagonal of the Smith form."""
    space, rows = in_ring(value)
    check_structure(value)
    return tuple(written_factor(space, p) for p in smith.invariant_factors(space, rows, value.shape))


def determinant_factors(space: Workspace, rows: Rows, shape: Shape) -> list[Frac] | None:
    """The determinants of the blocks in a block triangular form; None if the polynomial is not regular."""
    dets = block_determinants(space, rows) if shape[0] == shape[1] else [space.zero]
    if any(det.is_zero() for det in dets):
        return None
    for det in dets if len(dets) > 1 else ():
        det.coefficients()[-1].require_regular()  # or the degrees of the blocks need not add up
    return dets


def _characteristic_factors(space: Workspace, rows: Rows, shape: Shape) -> list[Frac]:
    """Polynomials whose roots together are the finite eigenvalues."""
    dets = determinant_factors(space, rows, shape)
    return [p for p in smith.invariant_factors(space, rows, shape) if p.degree()] if dets is None else dets


def eigenvalues(value: Value) -> dict[Expr, int]:
    """The finite eigenvalues, with their algebraic multiplicities."""
    space, rows = in_ring(value)
    check_structure(value)
    return roots.eigenvalues(space, _characteristic_factors(space, rows, value.shape))


def eigenvectors(value: Value) -> list[tuple[Expr, int, list[ImmutableMatrix]]]:
    """Each finite eigenvalue, with its multiplicity and a basis of the null space there."""
    space, rows = in_ring(value)
    check_structure(value)
    return roots.eigenvectors(space, rows, _characteristic_factors(space, rows, value.shape))


def numerical_eigenvalues(value: Value, digits: int) -> list[Expr]:
    """The finite eigenvalues to that many correct digits, repeated by multiplicity."""
    space, rows = in_ring(value)
    check_structure(value, finite=False)
    det = math.prod(_characteristic_factors(space, rows, value.shape), start=space.one)
    return roots.numerical_roots(space, det.cancel(), digits)


def infinite_multiplicity(value: Value) -> int:
    """The algebraic multiplicity of 0 as an eigenvalue of the reversal."""
    space, rows = in_ring(value)
    check_structure(value, finite=False)
    if (dets := determinant_factors(space, rows, value.shape)) is None:
        return sum(smith.partial_multiplicities_at_zero(space, reversal(space, rows, value.grade)))
    return value.shape[0] * value.grade - sum(len(det.coefficients()) - 1 for det in dets)
