"""The determinant and the adjugate of a `Value`."""

from __future__ import annotations

from ..algebra import determinants
from ..bases.base import Basis
from ..bases.scheme import Workspace
from .value import Value, from_series, workspace


def square_workspace(value: Value, basis: Basis) -> Workspace:
    """A ring in which `basis` reaches the degree of the determinant."""
    return workspace(value, bases=[basis], degree=value.shape[0] * max(value.grade, 1))


def determinant(value: Value, basis: Basis, move: bool) -> Value:
    """The determinant in `basis`, or if that cannot hold it and `move`, in one that can.

    `algebra.determinants` chooses the method.
    """
    space = square_workspace(value, basis)
    return from_series(space, [determinants.series_determinant(space, value.series(space))], (1, 1), basis, move)


def det_adjugate(value: Value, basis: Basis, move: bool, det_too: bool = True) -> tuple[Value, Value]:
    """The determinant and the adjugate. Without `det_too` the first is zero, so `basis` need hold only the second."""
    space = square_workspace(value, basis)
    det, adjugate = determinants.det_adjugate(space, value.rows(space))
    return (
        from_series(space, [det if det_too else []], (1, 1), basis, move),
        from_series(space, [entry for row in adjugate for entry in row], value.shape, basis, move),
    )
