"""Run the Leverrier-Faddeev kernel in a basis, and wrap what it returns."""

from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix

from ..bases.base import Basis, Workspace
from ..bases.expansion import MONOMIALS
from ..bases.polynomial import BasisPolynomial
from ..bases.three_term import ThreeTermBasis
from ..kernels.determinants.leverrier import Step, leverrier_steps, sum_steps
from ..kernels.linear import matrices
from .leverrier_result import LeverrierResult


def _family(basis: Basis, size: int) -> ThreeTermBasis:
    """The monic family that the recurrence runs in."""
    return basis._as_monic() if isinstance(basis, ThreeTermBasis) and basis._holds(size) else MONOMIALS


def _in_basis(like: Any, space: Workspace, step: Step, basis: Basis, move: bool) -> tuple[Any, Any]:
    scalar, rows = step
    entries = [entry.coefficients() for row in rows for entry in row]
    return (
        BasisPolynomial._from_series(space, [scalar.coefficients()], (1, 1), basis, move),
        like._from_series(space, entries, like.shape, basis, move),
    )


def of_polynomial(polynomial: Any, space: Workspace, basis: Basis, move: bool) -> LeverrierResult:
    family = _family(basis, polynomial.rows)
    frame = family._frame(space)
    steps = leverrier_steps(matrices.scale(polynomial._rows(space), -space.one), frame)
    det, adjugate = _in_basis(
        polynomial, space, sum_steps(steps, frame.values(space.zero, polynomial.rows)), basis, move
    )
    shown = [_in_basis(polynomial, space, step, basis, move=True) for step in steps[1:]]
    return LeverrierResult._trusted(polynomial, family, det, adjugate, shown)


def of_constant(pencil: Any, space: Workspace, basis: Basis) -> LeverrierResult:
    """For the pencil ``sI - A``."""
    family = _family(basis, pencil.rows)
    frame = family._frame(space)
    steps = leverrier_steps(matrices.scale(space.read_rows(pencil.coeffs[0]), -space.one), frame)
    det, adjugate = _in_basis(pencil, space, sum_steps(steps, frame.members(pencil.rows)), basis, move=False)
    shown = [
        (space.write(a), ImmutableMatrix(*pencil.shape, [space.write(entry) for row in b for entry in row]))
        for a, b in steps[1:]
    ]
    return LeverrierResult._trusted(-pencil.coeffs[0], family, det, adjugate, shown)
