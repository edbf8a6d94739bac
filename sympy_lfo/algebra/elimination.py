"""Sparse Gaussian elimination over the rational functions of x.

A pencil is mostly identity blocks, so a few cheap pivots leave a core no larger than the polynomial
that it linearizes. Pivots are chosen by the rule of Markowitz, Management Science 3 (1957).
"""

from __future__ import annotations

from collections.abc import Callable

from sympy.combinatorics import Permutation

from ..ring import Field, Frac
from .determinants import determinant, inverse_parts
from .matrices import Rows, Sparse, multiply, to_sparse

# Pivots up to this length are factored at once; longer ones only if they reach the result.
_MAX_FACTORED_PIVOT = 8


class Elimination:
    """Eliminates within the leading `shape` block of `matrix`; further rows and columns are carried along."""

    def __init__(self, field: Field, matrix: Sparse, shape: tuple[int, int]) -> None:
        self.field = field
        self.open_rows, self.open_cols = set(range(shape[0])), set(range(shape[1]))
        self.rows: dict[int, dict[int, Frac]] = {i: {} for i in self.open_rows}
        self.cols: dict[int, set[int]] = {j: set() for j in self.open_cols}
        for (i, j), value in matrix.items():
            if value:
                self.rows.setdefault(i, {})[j] = value
                self.cols.setdefault(j, set()).add(i)
        self.pivots: list[tuple[int, int, Frac]] = []

    def run(self, allowed: Callable[[Frac], bool] = bool, leave_dense: bool = False) -> None:
        """Pivot on `allowed` entries while there are any, or until what is left is dense.

        A zero divisor is no pivot, and stays in the core.
        """
        while choice := self._cheapest(allowed):
            fill, i, j = choice
            pivot = self.rows[i][j]
            if pivot.is_zero():
                del self.rows[i][j]
                self.cols[j].remove(i)
            elif leave_dense and 2 * fill >= (len(self.open_rows) - 1) ** 2 and pivot.length > 1:
                return
            else:
                self._pivot(i, j)

    def _cheapest(self, allowed: Callable[[Frac], bool]) -> tuple[int, int, int] | None:
        """Markowitz's choice, weighted by the length of the pivot, as (fill, row, column)."""
        best = None
        for i in self.open_rows:
            row = self.rows[i]
            for j, value in row.items():
                if j in self.open_cols:
                    fill = (len(row) - 1) * (len(self.cols[j]) - 1)
                    cost = (fill + 1) * (value.length + value.degree())
                    if (best is None or cost < best[0]) and allowed(value) and not value.divides_zero():
                        best = (cost, fill, i, j)
            if best and best[0] <= 2:
                break
        return best and best[1:]

    def _pivot(self, i: int, j: int) -> None:
        row = self.rows.pop(i)
        for k in row:
            self.cols[k].remove(i)
        pivot = row.pop(j)
        self.pivots.append((i, j, pivot))
        self.open_rows.remove(i)
        self.open_cols.remove(j)
        below = self.cols.pop(j)
        inverse = pivot.inverse(factored=pivot.length <= _MAX_FACTORED_PIVOT) if below and row else pivot
        for target in below:
            entries = self.rows[target]
            multiplier = -(entries.pop(j) * inverse).cancel()
            for k, value in row.items():
                if total := (multiplier * value + entries.get(k, 0)).cancel():
                    entries[k] = total
                    self.cols[k].add(target)
                elif entries.pop(k, None) is not None:
                    self.cols[k].remove(target)

    def block(self, rows: list[int], cols: list[int]) -> Rows:
        return [[self.rows.get(i, {}).get(j, self.field.zero) for j in cols] for i in rows]

    def core(self) -> Rows:
        return self.block(sorted(self.open_rows), sorted(self.open_cols))

    def pivot_product(self) -> Frac:
        """What the core's determinant must be multiplied by to give that of the square leading block."""
        pairs = [(i, j) for i, j, _ in self.pivots] + list(zip(sorted(self.open_rows), sorted(self.open_cols)))
        product = self.field(Permutation([j for _, j in sorted(pairs)]).signature())
        for _, _, pivot in self.pivots:
            product = (product * pivot).cancel()
        return product


def sparse_determinant(field: Field, matrix: Sparse, size: int) -> Frac:
    work = Elimination(field, matrix, (size, size))
    work.run(leave_dense=True)
    return (work.pivot_product() * determinant(field, work.core())).refactored()


def transfer(
    field: Field, x: Sparse, matrix: Sparse, y: Sparse, size: int, shape: tuple[int, int]
) -> tuple[Frac, Rows]:
    """``det(matrix)`` and ``x matrix**-1 y``, which has `shape`; `ZeroDivisionError` if `matrix` is singular.

    The entries may not be in lowest terms; `Frac.refactored` brings them there.
    """
    bordered = {
        **matrix,
        **{(size + i, j): -v for (i, j), v in x.items()},
        **{(i, size + j): v for (i, j), v in y.items()},
    }
    work = Elimination(field, bordered, (size, size))
    work.run(leave_dense=True)
    outputs, inputs = (list(range(size, size + count)) for count in shape)
    rows, cols, core = sorted(work.open_rows), sorted(work.open_cols), work.core()
    result, det = work.block(outputs, inputs), work.pivot_product()
    for part, below, above in inverse_parts(field, core):
        reciprocal = below.inverse(factored=False)
        det *= below
        for i in part:
            det *= field.common([core[i][j] for j in part])[1]
        left = multiply(field, work.block(outputs, [cols[j] for j in part]), above)
        through = multiply(field, left, work.block([rows[i] for i in part], inputs))
        result = [[(a - b * reciprocal).cancel() for a, b in zip(*pair)] for pair in zip(result, through)]
    return det.refactored(), result


def rank(field: Field, rows: Rows, shape: tuple[int, int]) -> int:
    """The rank over the rational functions."""

    def eliminated(matrix: Rows) -> Elimination:
        work = Elimination(field, to_sparse(matrix), shape)
        work.run()
        return work

    # The rank at a point is a lower bound, and nearly always full.
    work = eliminated([[field(field.at_sample_point(p)) for p in field.common(row)[0]] for row in rows])
    lower = len(work.pivots)
    if lower == min(shape) or (shape[0] == shape[1] == lower + 1 and determinant(field, rows).is_zero()):
        return lower
    work = eliminated(rows)
    # Only zero divisors can be left. The rank then differs from piece to piece, unless it is full on all.
    if left := [entry for row in work.core() for entry in row if entry]:
        if shape[0] == shape[1] and not (det := determinant(field, rows)).is_zero() and not det.divides_zero():
            return shape[0]
        left[0].require_regular()
    return len(work.pivots)


def row_reduce(
    rows: Rows,
    width: int,
    invert: Callable[[Frac], Frac] = Frac.inverse,
    normalize: Callable[[Frac], Frac] = Frac.cancel,
) -> list[int]:
    """Bring the first `width` columns to reduced echelon form in place, and return the pivot columns."""
    pivots: list[int] = []
    for j in range(width):
        top = len(pivots)
        candidates = [i for i in range(top, len(rows)) if not rows[i][j].is_zero()]
        if not candidates:
            continue
        best = min(candidates, key=lambda i: (rows[i][j].divides_zero(), rows[i][j].length, sum(map(bool, rows[i]))))
        inverse = invert(rows[best][j])
        rows[best], rows[top] = rows[top], rows[best]
        rows[top] = [normalize(entry * inverse) for entry in rows[top]]
        for i, row in enumerate(rows):
            if i != top and row[j]:
                rows[i] = [normalize(a - row[j] * b) if b else a for a, b in zip(row, rows[top])]
        pivots.append(j)
    return pivots
