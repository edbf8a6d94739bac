"""Values at a point, derivatives and integrals, each in the polynomial's own basis."""

from __future__ import annotations

from sympy import Expr

from ..bases.scheme import Scheme
from ..expressions import kept
from . import arithmetic, mapping
from .value import MONOMIALS, Value, basis_holding, from_coordinates, from_polynomials, workspace


def values_at(value: Value, point: Expr) -> list[Expr]:
    """The entries at `point`, rounded once if there are floats."""
    space = workspace(value, exprs=[point])
    return [kept(space, v) for v in space.frame(value.basis).evaluate(value.coordinates(space), space.read(point))]


def composed(value: Value, inner: Value) -> Value:
    """`value` with the 1 x 1 polynomial `inner` for its variable. The result is in the variable of `inner`."""
    space = workspace(inner, value, degree=value.grade * inner.grade)
    values = space.frame(value.basis).evaluate(value.coordinates(space), inner.polynomials(space)[0])
    return from_polynomials(space, values, value.shape, value.basis)


def derivative(value: Value, symbol: Expr) -> Value:
    """The derivative by the variable or by a parameter, which may be one of the basis."""
    if symbol == value.var:
        space = workspace(value)
        return from_coordinates(
            space, map(space.frame(value.basis).derivative, value.coordinates(space)), value.shape, value.basis
        )
    if symbol not in value.basis.free_symbols:
        return mapping.rewritten(value, lambda e: e.diff(symbol))
    return arithmetic.to_basis(derivative(arithmetic.to_basis(value, MONOMIALS), symbol), value.basis)


def antiderivative(value: Value, start: Expr) -> Value:
    """The integral from `start`, which is free of the variable."""
    scheme = Scheme(value.basis)
    if not scheme.holds(value.degree + 1):
        value = arithmetic.to_basis(value, basis_holding(value.basis, value.degree + 1))
    space = workspace(value, exprs=[start], degree=value.grade + 1)
    frame = space.frame(value.basis)
    columns = [list(frame.antiderivative(column)) for column in value.coordinates(space)]
    one = frame.decompose([space.one])
    for column, constant in zip(columns, frame.evaluate(columns, space.read(start))):
        column[: len(one)] = [(c - constant * unit).cancel() for c, unit in zip(column, one)]
    return from_coordinates(space, columns, value.shape, value.basis)
