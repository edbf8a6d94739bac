"""Change of basis, sums and products. The operands share a variable, and their shapes fit."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from sympy import Expr

from ..algebra import matrices
from ..bases import multiplication
from ..bases.base import Basis
from ..bases.connection_ratios import connect
from ..bases.frames import PowerFrame, RecurrenceFrame, Series
from ..bases.scheme import Scheme, Workspace
from ..errors import BasisError
from ..limits import MAX_BASIS_DEGREE, MAX_DEGREE, check_limit
from .exact_matrix import Same, as_rows
from .value import MONOMIALS, Value, basis_holding, from_coordinates, from_polynomials, from_series, workspace


def coordinates_in(space: Workspace, value: Value, basis: Basis) -> Sequence[Series]:
    """The coordinates of `value` in a `basis` that can hold it."""
    if basis == value.basis:
        return value.coordinates(space)
    source, target = space.frame(value.basis), space.frame(basis)
    if link := Scheme(value.basis).connection(space, basis):
        assert isinstance(source, RecurrenceFrame) and isinstance(target, RecurrenceFrame)
        check_limit(value.degree, MAX_BASIS_DEGREE, "the degree in a change of basis")
        return connect(source, target, link, value.coordinates(space))
    return [target.decompose(series) for series in value.series(space)]


def to_basis(value: Value, basis: Basis, move: bool = False) -> Value:
    """The same polynomial in `basis`. If that cannot hold it: in one that can if `move`, and otherwise an error."""
    if basis == value.basis:
        return value
    scheme, grade = Scheme(basis), 0 if Scheme(value.basis).fixed_grade else value.grade
    if value.is_deferred and not Scheme(value.basis).fixed_grade and scheme.holds(grade):
        scheme.require_free_of(value.var)
        count = (scheme.max_degree or 0) + 1 if scheme.fixed_grade else grade + 1
        scheme.require_count(count)
        return replace(
            value,
            basis=basis,
            grade=count - 1,
            load=lambda: to_basis(value.with_content(), basis).content,
            arrays=None,
            source=value.source or value,
        )
    if not scheme.holds(value.grade):
        basis = basis_holding(basis, value.degree) if move else basis
        Scheme(basis).require_degree(value.degree)
    space = workspace(value, bases=[basis])
    return from_coordinates(space, coordinates_in(space, value, basis), value.shape, basis, grade)


def negated(value: Same) -> Same:
    return value.with_content(columns=[[-c for c in column] for column in value.content.columns])


def add(a: Value, b: Value, basis: Basis, grade: int = 0) -> Value:
    """The sum in `basis`, or in `basis_holding` its degree."""
    space, scheme = workspace(a, b, bases=[basis], degree=grade), Scheme(basis)
    if not all(scheme.holds(part.grade) or scheme.holds(part.degree) for part in (a, b)):
        return from_polynomials(
            space, [p + q for p, q in zip(a.polynomials(space), b.polynomials(space))], a.shape, basis, grade
        )
    pairs = zip(coordinates_in(space, a, basis), coordinates_in(space, b, basis))
    columns = [[(p + q).cancel() for p, q in zip_longest(*pair, fillvalue=space.zero)] for pair in pairs]
    return from_coordinates(space, columns, a.shape, basis, grade)


def multiply(a: Value, b: Value, basis: Basis, grade: int = 0) -> Value:
    """The matrix product in `basis`, which is that of `a` or of `b`, or in `basis_holding` its degree."""
    shape = a.shape[0], b.shape[1]
    if a.grade + b.grade > MAX_DEGREE:
        check_limit(a.degree + b.degree, MAX_DEGREE, "the degree of the product")
    space = workspace(a, b, degree=grade)
    # One factor acts on the other's coordinates by its own recurrence; the shorter one is the cheaper.
    try:
        if b.basis == basis and (a.basis != basis or a.grade <= b.grade):
            if (rows := _acting(space, a, b)) is not None:
                return from_coordinates(space, [c for row in rows for c in row], shape, basis, grade)
        elif (rows := _acting(space, b.transposed(), a.transposed())) is not None:
            return from_coordinates(space, [row[i] for i in range(shape[0]) for row in rows], shape, basis, grade)
    except BasisError:
        pass  # a finite family has ended, but leading terms may yet cancel
    product = matrices.multiply(space, a.rows(space), b.rows(space), shape[1])
    return from_polynomials(space, [entry for row in product for entry in row], shape, basis, grade)


def _acting(space: Workspace, a: Value, b: Value) -> list[list[Series]] | None:
    """The coordinates of ``a b`` in the basis of `b`; None where powers of x serve better."""
    frame, scheme = space.frame(b.basis), Scheme(b.basis)
    if Scheme(a.basis).fixed_grade:
        a = from_series(space, a.series(space), a.shape, MONOMIALS)
    if a.degree > 0:
        if scheme.fixed_grade or isinstance(frame, PowerFrame) or not scheme.holds(a.degree + b.degree):
            return None
        check_limit(a.degree + b.degree, MAX_BASIS_DEGREE, "the degree of a product in a basis")
    left, right = (as_rows(part.coordinates(space), part.shape) for part in (a, b))
    return multiplication.multiply(space.frame(a.basis), left, frame, right, b.shape[1])


def scale(factor: Value, value: Value, basis: Basis, grade: int = 0) -> Value:
    """A 1 x 1 `factor` times a matrix."""
    row = replace(value.with_content(), shape=(1, value.shape[0] * value.shape[1]))
    return replace(multiply(factor, row, basis, grade), shape=value.shape)


def divided(value: Value, divisor: Expr) -> Value:
    """`value` over a constant; `ZeroDivisionError` if that is zero."""
    space = workspace(value, exprs=[divisor])
    unit = space.read(divisor).inverse()
    columns = [[(c * unit).cancel() for c in column] for column in value.coordinates(space)]
    return from_coordinates(space, columns, value.shape, value.basis, value.grade)


def power(value: Value, exponent: int) -> Value:
    """A nonnegative power of a square matrix, in its own basis."""
    check_limit(max(value.grade, 1) * exponent, MAX_DEGREE, "the degree of the power")
    space = workspace(value, degree=value.grade * exponent)
    if space.frame(value.basis).cosines and exponent and value.degree > 0:
        check_limit(value.degree * exponent, MAX_BASIS_DEGREE, "the degree of a product in a basis")
        result = value.trimmed()
        for bit in bin(exponent)[3:]:
            result = multiply(result, result, value.basis)
            result = multiply(result, value, value.basis) if bit == "1" else result
        return result
    rows = value.rows(space)
    rows = [[rows[0][0] ** exponent]] if value.shape == (1, 1) else matrices.power(space, rows, exponent)
    return from_polynomials(space, [entry for row in rows for entry in row], value.shape, value.basis)
