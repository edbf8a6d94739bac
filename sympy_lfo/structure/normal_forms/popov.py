"""The Popov form and what follows from it: minimal null bases and greatest common divisors.

See Mulders and Storjohann, On lattice reduction for polynomial matrices, J. Symbolic Comput. 35 (2003).
"""

from __future__ import annotations

from ...algebra import elimination
from ...algebra.determinants import determinant
from ...algebra.matrices import Rows
from ...kinds import Shape
from ...ring import Field, Frac
from . import krylov
from .division import Divisor
from .minors import independent_columns
from .smith import common_divisor
from .vectors import Vector, pack, power_of_x, unpack


class RowModule:
    """The polynomial combinations of some packed rows, by the reduction of Mulders and Storjohann."""

    def __init__(self, rows: list[Vector], width: int) -> None:
        self.width = width
        self.basis: dict[int, Vector] = {}
        """Monic rows by the column of their pivot."""
        self.vanished: list[Vector] = []
        waiting = list(rows)
        while waiting:
            # The highest row goes first: all then come down together, and the traces stay short.
            row = waiting.pop(max(range(len(waiting)), key=lambda i: waiting[i].top))
            pivot = self.basis.get(row.top % width)
            if row.top < 0:
                self.vanished.append(row)
            elif pivot is not None and pivot.top <= row.top:
                waiting.append(row.cleared(row.top, pivot))
            else:
                row = self.basis[row.top % width] = row.monic()
                if pivot is not None:
                    waiting.append(pivot.cleared(pivot.top, row))

    def remainder(self, row: Vector, below: int | None = None) -> Vector:
        """`row` with every place cleared that a pivot can clear, or every such place `below` a given one."""
        for place in reversed(range(row.top + 1 if below is None else below)):
            pivot = self.basis.get(place % self.width)
            if pivot is not None and pivot.top <= place:
                row = row.cleared(place, pivot)
        return row

    def normalized(self) -> list[Vector]:
        """The Popov basis, by the column of the pivot."""
        for row in sorted(self.basis.values(), key=lambda row: row.top):
            self.basis[row.top % self.width] = self.remainder(row, row.top)
        return [self.basis[column] for column in sorted(self.basis)]


def row_module(field: Field, rows: Rows, width: int, traced: bool = False) -> RowModule:
    """The module of `rows`. If `traced`, a trace tells which combination of them a row is."""
    traces = [power_of_x(field, i) if traced else field.zero for i in range(len(rows))]
    return RowModule([Vector(pack(field, row, width), trace) for row, trace in zip(rows, traces)], width)


def _null_module(field: Field, module: RowModule) -> RowModule:
    return RowModule([Vector(row.trace, field.zero) for row in module.vanished], module.width)


def popov_form(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows]:
    """``(H, U)`` with ``U P = H``; zero rows come last.

    The rows of U beside those are a minimal basis of the left null space, and its others are reduced by them.
    """
    (height, cols), width = shape, max(shape)
    module = row_module(field, rows, width, traced=True)
    basis, null = module.normalized(), _null_module(field, module)
    last = [row.value for row in null.normalized()]
    first = [null.remainder(Vector(row.trace, field.zero)).value for row in basis]
    form = [unpack(row.value, width, cols) for row in basis] + [[field.zero] * cols for _ in last]
    return form, [unpack(row, width, height) for row in first + last]


def left_null_basis(field: Field, rows: Rows, shape: Shape) -> Rows:
    """The rows of a minimal basis of the left null space, in Popov form, by ascending degree."""
    if found := krylov.left_null_basis(field, rows):
        return found
    if (rank := elimination.rank(field, rows, shape)) == shape[0]:
        return []
    if rank == shape[0] - 1 > 0 and any(field.generators_of(p.num) - field.surds - {0} for row in rows for p in row):
        return [_only_null_vector(field, rows)]
    width = max(shape)
    null = _null_module(field, row_module(field, rows, width, traced=True)).normalized()
    return [unpack(row.value, width, shape[0]) for row in sorted(null, key=lambda row: row.top)]


def _only_null_vector(field: Field, rows: Rows) -> list[Frac]:
    """By Cramer's rule. With parameters, row reduction would reach it through far longer rows."""
    height = len(rows)
    columns = range(height - 1) if len(rows[0]) == height - 1 else independent_columns(field, rows)
    tall = [[row[j] for j in columns] for row in rows]
    minors = [determinant(field, tall[:i] + tall[i + 1 :]) * (-1) ** i for i in range(height)]
    minors = [field.zero if p.is_zero() else p for p in minors]
    if (common := common_divisor(field, minors)).degree():
        minors = [Divisor(common).exactly(p) for p in minors]
    return unpack(Vector(pack(field, minors, height), field.zero).monic().value, height, height)


def gcrd(field: Field, first: Rows, second: Rows, cols: int) -> tuple[Rows, Rows, Rows]:
    """``(G, X, Y)`` with ``X first + Y second = G``, a square greatest common right divisor in Popov form."""
    height = len(first) + len(second)
    form, transform = popov_form(field, first + second, (height, cols))
    rank = sum(any(row) for row in form)
    form = form[:rank] + [[field.zero] * cols for _ in range(cols - rank)]
    transform = transform[:rank] + [[field.zero] * height for _ in range(cols - rank)]
    return form, [row[: len(first)] for row in transform], [row[len(first) :] for row in transform]
