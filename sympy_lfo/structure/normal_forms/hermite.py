"""The Hermite form, from the Popov form by linear algebra on remainders.

Euclid's algorithm on the columns would reach it through far larger numbers than it holds.
"""

from __future__ import annotations

from ...algebra.matrices import Rows, multiply
from ...kinds import Shape
from ...ring import Field
from .division import right_quotient
from .krylov import regular_hermite_form
from .minors import independent_columns
from .popov import popov_form, row_module
from .vectors import Vector, pack, power_of_x, unpack


def hermite_form(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows]:
    """``(H, U)`` with ``U P = H``: echelon, with monic pivots of higher degree than what is above them.

    The rows of U beside zero rows are a minimal basis of the left null space, and its others are reduced by them.
    """
    height, cols = shape
    if height == cols and (found := regular_hermite_form(field, rows)):
        return found
    rank = len(row_module(field, rows, cols or 1).basis)
    if rank == height:
        return _of_independent_rows(field, rows, cols)
    reduced, transform = popov_form(field, rows, shape)
    form, step = _of_independent_rows(field, reduced[:rank], cols)
    null = row_module(field, transform[rank:], height)
    first = [Vector(pack(field, row, height), field.zero) for row in multiply(field, step, transform[:rank])]
    return form + reduced[rank:], [unpack(null.remainder(r).value, height, height) for r in first] + transform[rank:]


def _of_independent_rows(field: Field, rows: Rows, cols: int) -> tuple[Rows, Rows]:
    if len(rows) == cols:
        form = _of_regular(field, rows)
        return form, right_quotient(field, form, rows)
    columns = independent_columns(field, rows)
    square = [[row[j] for j in columns] for row in rows]
    transform = right_quotient(field, _of_regular(field, square), square)
    return multiply(field, transform, rows), transform


def _of_regular(field: Field, rows: Rows) -> Rows:
    """Row j is the first relation, modulo `rows`, among the ``x**k e_j`` and the like for later columns."""
    size = len(rows)
    module, x = row_module(field, rows, size), power_of_x(field, size)
    module.normalized()
    echelon: dict[int, Vector] = {}
    form = []
    for j in reversed(range(size)):
        monomial = remainder = power_of_x(field, j)
        while True:
            remainder = module.remainder(Vector(remainder, field.zero)).value
            row = Vector(remainder, monomial)
            while row.top in echelon:
                row = row.cleared(row.top, echelon[row.top])
            if row.top < 0:
                break
            echelon[row.top] = row.monic()
            monomial, remainder = monomial * x, remainder * x
        form.append(unpack(row.trace, size, size))
    return form[::-1]
