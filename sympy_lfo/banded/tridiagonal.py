"""Eigenvalues and entries of the inverse, which a tridiagonal Toeplitz matrix has in closed form.

For the eigenvalues see S. Noschese, L. Pasquini and L. Reichel, Tridiagonal Toeplitz matrices: properties and novel
applications, Numer. Linear Algebra Appl. 20 (2013). For the inverse see R. A. Usmani, Inversion of a tridiagonal
Jacobi matrix, Linear Algebra Appl. 212/213 (1994).
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, Integer, Mul, Piecewise, S, cos, pi, powsimp, sqrt

from ..compat.stand_ins import backing_of, plain
from ..errors import InputError, SingularError
from ..expressions import SeriesTerm, backed, written
from ..expressions.writing import rounded_once
from ..inputs import as_index, brief
from ..kinds import IndexLike, Variable
from ..limits import MAX_LISTED_EIGENVALUES, check_limit
from ..printing.sums import split_sign
from ..ring import Ring, with_decimals
from .band import Band
from .determinant import band_determinant
from .results import Diagonals, as_size, determinant


def eigenvalues(band: Band, size: Expr, index: Variable) -> Expr | dict[Expr, int]:
    """One formula in `index` for a symbolic size, and otherwise ``{eigenvalue: multiplicity}``."""
    ring = band.ring
    # Either root of b*c will do, since the cosines come in opposite pairs.
    outside, inside = (band[1], ring.one) if band[1] == band[-1] else ring.split_square(band[-1] * band[1])
    a, factor, radicand = (ring.write_to(None, value) for value in (band[0], outside, inside))
    formula = a + 2 * split_sign(factor)[1] * sqrt(radicand) * cos(index * pi / (size + 1))
    if not size.is_Integer:
        return formula
    if not band.width:
        return {ring.write(band[0]): int(size)} if size else {}
    check_limit(int(size), MAX_LISTED_EIGENVALUES, "the number of eigenvalues to list")
    found: dict[Expr, int] = {}
    for value in (formula.xreplace({index: Integer(j)}) for j in range(1, size + 1)):
        value = rounded_once(value, ring.precision) if ring.precision else value
        found[value] = found.get(value, 0) + 1  # rounding may make two floats one
    return found


def inverse_entry(values: Diagonals, size: Expr, row: Expr, column: Expr, generic: bool) -> Expr | None:
    """An entry of the inverse, for offsets among -1, 0 and 1; None if a formula shows the matrix to be singular."""
    if all(place.is_Integer for place in (row, column, size)):
        return _numbered_entry(values, int(row), int(column), int(size))
    exact = {offset: with_decimals(value) for offset, value in values.items()}

    def det(rows: Expr) -> Expr:
        return determinant(exact, as_size(rows), generic)

    if (whole := det(size)) == 0 or not (0 in values or len(values) == 2):
        return None

    margins = [e for place in {row, column} - {0, size - 1} for e in (place, size - 1 - place)]
    guard = Mul(*[Margin([1], [1, -1], 1, e) for e in margins if not e.is_nonnegative])

    def branch(low: Expr, high: Expr, offset: int) -> Expr:
        power = (-exact.get(offset, S.Zero)) ** (high - low)
        return _quotient(power, guard, det(low), det(size - 1 - high), whole)

    # No index is below 0 or above n - 1, whatever SymPy knows of the symbols.
    if (column - row).is_nonnegative or row == 0 or column == size - 1:
        return branch(row, column, 1)
    if (row - column).is_nonnegative or column == 0 or row == size - 1:
        return branch(column, row, -1)
    return Piecewise((branch(row, column, 1), row <= column), (branch(column, row, -1), True))


class Margin(SeriesTerm):
    """A factor that equals 1, and raises `InputError` once its index becomes a negative integer.

    The index is the distance of an entry from an edge of its matrix. The formula for the entry computes from a product
    with these, so that it refuses a size or an index for which there is no such entry.
    """

    def __new__(cls, above: Sequence[Any], below: Sequence[Any], power: Any, index: Any) -> Any:
        if index.is_Integer and index < 0:
            raise InputError(f"with these values the entry lies outside the matrix, {-index} beyond its edge")
        return super().__new__(cls, above, below, power, index)


def _quotient(power: Expr, guard: Expr, *dets: Expr) -> Expr:
    """`power` times two determinants over the third, with one branch for each special case that they share."""

    def combined(first: Expr, second: Expr, whole: Expr) -> Expr:
        return power * first * second / whole

    shown: list[Any] = [plain(det) for det in dets]
    conditions = next(([pair.cond for pair in e.args] for e in shown if e.is_Piecewise), [S.true])
    branches = [
        (powsimp(combined(*[e.args[k].expr if e.is_Piecewise else e for e in shown]), combine="exp"), condition)
        for k, condition in enumerate(conditions)
    ]
    sources = [backing.source if (backing := backing_of(det)) else det for det in dets]
    if guard == 1 and not any(map(backing_of, dets)):
        return Piecewise(*branches)
    return backed(Piecewise(*branches), guard * combined(*sources))


def as_place(index: IndexLike | Expr, size: Expr, what: str) -> Expr:
    """A row or a column, counted from 0. A negative index counts from the end."""
    symbolic = isinstance(index, Expr) and not index.is_Matrix and not index.is_number
    place: Any = index if symbolic else Integer(as_index(index, what, minimum=None))
    place = place + size if place.is_negative else place
    if place.is_integer is False or place.is_negative or (place - size).is_nonnegative:
        raise InputError(f"{what} must be an integer from 0 to {size - 1}, got {brief(index)}")
    return place


def _numbered_entry(values: Diagonals, row: int, column: int, size: int) -> Expr:
    ring = Ring(values.values())
    read = {offset: ring.read(value) for offset, value in values.items()}
    band, (low, high) = Band(ring, read), sorted((row, column))
    if (whole := band_determinant(band, size)).is_zero():
        raise SingularError(f"the matrix of size {size} is singular")
    power = band_determinant(Band(ring, {0: -read.get(1 if row < column else -1, ring.zero)}), high - low)
    return written(
        ring, (power * band_determinant(band, low) * band_determinant(band, size - 1 - high) / whole).cancel()
    )
