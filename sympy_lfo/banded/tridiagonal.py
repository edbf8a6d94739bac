"""Eigenvalues and entries of the inverse, which a tridiagonal Toeplitz matrix has in closed form."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Dummy, Expr, Integer, Mul, Piecewise, S, cos, pi, powsimp, sqrt

from ..compat.stand_ins import backing_of, plain
from ..errors import InputError, NoClosedFormError, SingularError
from ..formulas import SeriesTerm, backed, written
from ..formulas.writing import rounded_once
from ..inputs import as_index, as_variable, brief
from ..kinds import IndexLike, Variable
from ..limits import MAX_LISTED_EIGENVALUES, check_limit
from ..objects.matrix_polynomial import MatrixPolynomial
from ..printing.sums import split_sign
from ..printing.tex import unused_symbol
from ..ring import Ring, with_decimals
from .band import Band
from .determinant import band_determinant


class Tridiagonal:
    """Methods of `BandedToeplitz`."""

    def eigenvals(self: Any, k: Variable | None = None) -> Any:
        """``{eigenvalue: multiplicity}``, or for a symbolic size n one formula in an index k = 1, ..., n.

        The formula needs a tridiagonal or triangular matrix, and lists each eigenvalue as often as it
        occurs. The index is the symbol k, or another if the matrix has that one, unless `k` is given.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).eigenvals()
        a + 2*sqrt(b*c)*cos(pi*k/(n + 1))
        >>> BandedToeplitz.symmetric([2, -1], 3).eigenvals()
        {sqrt(2) + 2: 1, 2: 1, 2 - sqrt(2): 1}
        """
        index = unused_symbol(self.free_symbols, "k", "j", "m") if k is None else as_variable(k, "the index k")
        if index in self.free_symbols:
            raise InputError(f"the index {index} already appears in the matrix; choose another")
        size, ring = self.rows, Ring(self.diagonals.values())
        band = Band(ring, {offset: ring.read(value) for offset, value in self.diagonals.items()})
        band = band.within(int(size)) if size.is_Integer else band
        if band.width > 2:
            if not size.is_Integer:
                raise NoClosedFormError(f"the eigenvalues for the size {size} have a formula only for three diagonals")
            x = Dummy("x")
            return MatrixPolynomial(self.charpoly(x), x).eigenvals()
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

    def inverse_entry(self: Any, i: IndexLike | Expr, j: IndexLike | Expr, *, generic: bool = False) -> Expr:
        """Entry (i, j) of the inverse of a tridiagonal matrix, counted from 0. The size and the indices may be symbols.

        With D(m) the determinant of size m and c the upper diagonal, it is
        ``(-c)**(j - i) * D(i) * D(n - 1 - j) / D(n)`` for i <= j. For i > j the lower diagonal takes the
        place of c, and the indices change places. `generic` is as in `det`.

        Examples
        --------
        >>> BandedToeplitz.symmetric([2, -1], n).inverse_entry(0, k).subs(k, 2)
        (n - 2)/(n + 1)
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, 3).inverse_entry(2, 0)
        b**2/(a*(a**2 - 2*b*c))
        """
        size, values = self.rows, {k: v for k, v in self.diagonals.items() if not (self.rows - abs(k)).is_nonpositive}
        if not values.keys() <= {-1, 0, 1}:
            raise NoClosedFormError(f"inverse_entry needs a tridiagonal matrix, got the offsets {sorted(values)}")
        row, column = _as_place(i, size, "the row"), _as_place(j, size, "the column")
        if all(place.is_Integer for place in (row, column, size)):
            return _numbered_entry(values, int(row), int(column), int(size))
        exact = {offset: with_decimals(value) for offset, value in values.items()}

        def det(rows: Expr) -> Expr:
            return self.func(exact, rows).det(generic=generic)

        if (whole := det(size)) == 0 or not (0 in values or len(values) == 2):
            raise SingularError(f"the matrix is singular: {brief(self)}")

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
    """The sequence 1, 1, 1, ... at a distance of an entry from the edge of its matrix, which cannot be negative.

    A factor in the source of a formula, so that no size or index can be put in for which there is no entry.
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


def _as_place(index: IndexLike | Expr, size: Expr, what: str) -> Expr:
    """A negative index counts from the end."""
    symbolic = isinstance(index, Expr) and not index.is_Matrix and not index.is_number
    place: Any = index if symbolic else Integer(as_index(index, what, minimum=None))
    place = place + size if place.is_negative else place
    if place.is_integer is False or place.is_negative or (place - size).is_nonnegative:
        raise InputError(f"{what} must be an integer from 0 to {size - 1}, got {brief(index)}")
    return place


def _numbered_entry(values: dict[int, Expr], row: int, column: int, size: int) -> Expr:
    ring = Ring(values.values())
    read = {offset: ring.read(value) for offset, value in values.items()}
    band, (low, high) = Band(ring, read), sorted((row, column))
    if (whole := band_determinant(band, size)).is_zero():
        raise SingularError(f"the matrix of size {size} is singular")
    power = band_determinant(Band(ring, {0: -read.get(1 if row < column else -1, ring.zero)}), high - low)
    return written(
        ring, (power * band_determinant(band, low) * band_determinant(band, size - 1 - high) / whole).cancel()
    )
