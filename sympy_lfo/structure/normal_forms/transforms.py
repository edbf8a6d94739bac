"""The Smith form with its two unimodular transforms."""

from __future__ import annotations

from ...algebra import univariate
from ...algebra.matrices import Rows, diagonal, multiply
from ...kinds import Shape
from ...ring import Field, Frac
from .division import Divisor
from .hermite import hermite_form


def smith_decomposition(field: Field, rows: Rows, shape: Shape) -> tuple[list[Frac], Rows, Rows]:
    """The diagonal of the Smith form S, and U and V with ``U P V = S``.

    An entry that divides its row and column clears them, as one would by hand. Where there is none, Hermite
    forms of the rows and of the columns take turns. The diagonal is then put in order, two entries at a time.
    """
    work = _Equivalence(field, rows, shape)
    done = 0
    while any(not entry.is_zero() for row in work.rows[done:] for entry in row[done:]):
        if work.isolate(done):
            done += 1
        else:
            work.triangularize(done)
            work.transpose()
    if work.transposed:
        work.transpose()
    for i in range(done):
        work.scale(i, work.rows[i][i].coefficients()[-1].inverse())
    for i in range(done):
        for j in range(i + 1, done):
            work.order(i, j)
    found = [work.rows[i][i] if i < done else field.zero for i in range(min(shape))]
    return found, work.left, [list(column) for column in zip(*work.right)]


class _Equivalence:
    """``left P right.T = rows``. Operations on columns are those on the rows of the transpose."""

    def __init__(self, field: Field, rows: Rows, shape: Shape) -> None:
        self.field, self.rows, self.transposed = field, [list(row) for row in rows], False
        self.left, self.right = (diagonal(size, field.one) for size in shape)

    def transpose(self) -> None:
        self.rows = [[row[j] for row in self.rows] for j in range(len(self.right))]
        self.left, self.right, self.transposed = self.right, self.left, not self.transposed

    def scale(self, i: int, factor: Frac) -> None:
        for matrix in (self.rows, self.left):
            matrix[i] = [(entry * factor).cancel() for entry in matrix[i]]

    def isolate(self, corner: int) -> bool:
        """Move an entry that divides its row and column to the `corner` and clear them, if there is one."""
        rest = range(corner, len(self.left)), range(corner, len(self.right))
        entries = {(i, j): self.rows[i][j] for i in rest[0] for j in rest[1] if not self.rows[i][j].is_zero()}
        in_row = {i: [p for j in rest[1] if (p := entries.get((i, j)))] for i in rest[0]}
        in_column = {j: [p for i in rest[0] if (p := entries.get((i, j)))] for j in rest[1]}

        def cost(at: tuple[int, int]) -> tuple[int, ...]:
            entry, fill = entries[at], (len(in_row[at[0]]) - 1) * (len(in_column[at[1]]) - 1)
            return entry.degree(), len(self.field.generators_of(entry.num)), entry.length, fill

        for i, j in sorted(entries, key=cost):
            others = in_row[i] + in_column[j]
            if entries[i, j].degree() > min(p.degree() for p in others):
                continue
            pivot = Divisor(entries[i, j])
            if all(pivot.quotient(p) is not None for p in others):
                for source, column in ((i, j), (j, corner)):
                    self._clear(source, column, corner, pivot)
                    self.transpose()
                return True
        return False

    def _clear(self, source: int, column: int, corner: int, pivot: Divisor) -> None:
        for matrix in (self.rows, self.left):
            matrix[corner], matrix[source] = matrix[source], matrix[corner]
        for i in range(corner + 1, len(self.left)):
            if factor := pivot.exactly(self.rows[i][column]):
                for matrix in (self.rows, self.left):
                    matrix[i] = [(a - factor * b).cancel() if b else a for a, b in zip(matrix[i], matrix[corner])]

    def triangularize(self, corner: int) -> None:
        block = [row[corner:] for row in self.rows[corner:]]
        form, step = hermite_form(self.field, block, (len(block), len(block[0])))
        self.rows[corner:] = [[self.field.zero] * corner + row for row in form]
        self.left[corner:] = multiply(self.field, step, self.left[corner:])

    def order(self, i: int, j: int) -> None:
        """Replace two monic entries of the diagonal by their gcd and their lcm."""
        field, first, second = self.field, self.rows[i][i], self.rows[j][j]
        if Divisor(first).quotient(second) is not None:
            return
        if Divisor(second).quotient(first) is not None:
            left = right = [[field.zero, field.one], [field.one, field.zero]]
            self.rows[i][i], self.rows[j][j] = second, first
        else:
            u, v, common = univariate.extended_gcd(first, second)
            p, q = (Divisor(common).exactly(entry) for entry in (first, second))
            left, right = [[u, v], [-q, p]], [[field.one, field.one], [-v * q, u * p]]
            self.rows[i][i], self.rows[j][j] = common, (p * second).cancel()
        for matrix, step in ((self.left, left), (self.right, right)):
            matrix[i], matrix[j] = multiply(field, step, [matrix[i], matrix[j]])
