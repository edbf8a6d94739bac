"""`Value`, and its way into a ring and out to expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any, cast

from sympy import Basic, Expr, Float, S

from ..algebra.matrices import Rows
from ..bases.base import Basis, as_basis
from ..bases.frames import Series
from ..bases.scheme import Scheme, Workspace
from ..bases.three_term import MonomialBasis
from ..compat.settings import kept_property
from ..compat.shortcuts import integer
from ..formulas import kept
from ..kinds import ArrayLike, Shape, Variable
from ..limits import MAX_DEGREE, check_limit
from ..ring import Frac, IntegerSeries, Ring, Transport, reads_back, roundoff
from ..ring.transport import generators_in

Table = Sequence[Sequence[Expr]]
"""For each member of the basis, the entries of its coefficient, row by row."""

AsTyped = Sequence[Sequence[Expr] | None]
"""For each entry, what was typed for its coefficients, so that ``1/3`` beside a float stays a fraction."""

MONOMIALS = MonomialBasis()


@dataclass(frozen=True)
class Content:
    ring: Ring
    columns: Sequence[Series]
    """For each entry its coordinates, in lowest terms and without zeros at the end."""
    precision: int | None = None
    """The bits to round to when it is shown, if floats went into it."""
    as_typed: AsTyped | None = None


@dataclass(frozen=True, eq=False)
class Value:
    """A matrix of polynomials in `var`, as exact coordinates in `basis`. It never changes.

    Its own ring is only written from. Each operation makes a `workspace` and carries the coordinates there.
    """

    var: Variable
    basis: Basis
    shape: Shape
    grade: int
    load: Callable[[], Content]
    """Called on first use, so that numerical work on `arrays` never pays for exact numbers."""
    expanded: bool = False
    """Whether coefficients are written expanded rather than factored."""
    arrays: Sequence[ArrayLike] | None = None
    """The coefficients as NumPy arrays or SciPy CSC matrices, if they came so."""
    source: Value | None = None
    """The same polynomial with `arrays` in another basis, if this was converted from one."""

    @kept_property
    def content(self) -> Content:
        return self.load()

    @property
    def precision(self) -> int | None:
        return self.content.precision

    @property
    def is_deferred(self) -> bool:
        return self.arrays is not None or self.source is not None

    def with_content(self, **changes: object) -> Value:
        """The same value with other fields of `Content`."""
        content = replace(self.content, **changes)  # type: ignore[arg-type]
        return replace(self, load=lambda: content, arrays=None, source=None)

    def entries(self, places: Sequence[int | None], shape: Shape) -> Value:
        """The matrix of the entries at those places, counted row by row; None stands for zero."""
        columns, as_typed = self.content.columns, self.content.as_typed
        picked = self.with_content(
            columns=[() if i is None else columns[i] for i in places],
            as_typed=as_typed and [None if i is None else as_typed[i] for i in places],
        )
        return replace(picked, shape=shape)

    def transposed(self) -> Value:
        rows, cols = self.shape
        if self.is_deferred:
            return replace(
                self,
                shape=(cols, rows),
                load=lambda: self.with_content().transposed().content,
                arrays=self.arrays and [a.T.tocsc() if hasattr(a, "tocsc") else a.T for a in cast(Any, self.arrays)],
                source=self.source and self.source.transposed(),
            )
        return self.entries([i * cols + j for j in range(cols) for i in range(rows)], (cols, rows))

    def trimmed(self) -> Value:
        """The same polynomial with the least grade that its basis allows."""
        grade = self.grade if Scheme(self.basis).fixed_grade else max(self.degree, 0)
        return self if grade == self.grade else replace(self.with_content(), grade=grade)

    @kept_property
    def degree(self) -> int:
        """The true degree, and -1 for zero."""
        columns = self.content.columns
        if Scheme(self.basis).fixed_grade:
            columns = self.series(workspace(self))
        return max(map(len, columns), default=0) - 1

    @property
    def is_zero(self) -> bool:
        return not any(self.content.columns)

    @property
    def entry_count(self) -> int:
        return self.shape[0] * self.shape[1] * (self.grade + 1)

    # The way into a ring.

    @kept_property
    def generators(self) -> dict[int, Expr]:
        """Those of its own ring that the coordinates need, by position."""
        return self.content.ring.needed_for(generators_in(self.content.ring, self.content.columns))

    @kept_property
    def parameters(self) -> frozenset[Basic]:
        """The symbols in the coefficients and in the basis."""
        parts = [self.basis, *(() if self.is_deferred else self.generators.values())]
        inherited = self.source.parameters if self.source else frozenset()
        return inherited.union(*(part.free_symbols for part in parts))

    def ingredients(self) -> list[Expr]:
        """What a ring must hold for the coordinates and their precision."""
        return [*self.generators.values(), *([roundoff(self.precision)] if self.precision else [])]

    def coordinates(self, space: Ring) -> list[Series]:
        carry = Transport(self.content.ring, space, {i: space.read(g) for i, g in self.generators.items()})
        return [carry.column(column) for column in self.content.columns]

    def polynomials(self, space: Workspace) -> list[Frac]:
        return [space.frame(self.basis).combine(column) for column in self.coordinates(space)]

    def series(self, space: Workspace) -> list[Series]:
        """Each entry's coefficients in powers of x."""
        return (
            self.coordinates(space) if self.basis == MONOMIALS else [p.coefficients() for p in self.polynomials(space)]
        )

    def rows(self, space: Workspace) -> Rows:
        values, (rows, cols) = self.polynomials(space), self.shape
        return [values[i * cols : (i + 1) * cols] for i in range(rows)]

    # The way out. Expressions cost more to make than to compute, so only those that are read are made.

    def coefficients_of(self, place: int, exactly: bool = False) -> Sequence[Expr]:
        """One entry's coefficients, rounded unless they are wanted `exactly`."""
        content, precision = self.content, None if exactly else self.precision
        column = content.columns[place]
        if isinstance(column, IntegerSeries) and column.scale == 1 and not precision:
            return list(map(integer, column.nums))
        if (place, precision) not in self._written:
            as_typed = (content.as_typed[place] if content.as_typed and precision else None) or ()
            self._written[place, precision] = [
                content.ring.write_to(precision, c, self.expanded, like)
                for c, like in zip_longest(column, as_typed[: len(column)])
            ]
        return self._written[place, precision]

    @kept_property
    def _written(self) -> dict[tuple[int, int | None], Sequence[Expr]]:
        return {}

    def _table(self, exactly: bool) -> Table:
        places = range(len(self.content.columns))
        columns = [self.coefficients_of(place, exactly) for place in places]
        rows = list(zip_longest(*columns, fillvalue=S.Zero))
        return rows + [(S.Zero,) * len(columns)] * (self.grade + 1 - len(rows))

    @kept_property
    def shown(self) -> Table:
        """The coefficients that the user sees."""
        return self._table(exactly=False)

    @kept_property
    def kept(self) -> Table:
        """The same for the user to compute with: those that hold symbols keep their exact values."""
        if not self.precision:
            return self.shown
        ring, columns = self.content.ring, self.content.columns
        return [
            [e if e.is_number else kept(ring, column[k], e, self.precision) for e, column in zip(entries, columns)]
            for k, entries in enumerate(self.shown)
        ]

    @kept_property
    def exact(self) -> Table:
        return self._table(exactly=True) if self.precision else self.shown

    @kept_property
    def stored(self) -> tuple[Table, int | None]:
        """Expressions that tell the whole value: `shown` if it does, and otherwise `exact` with the precision."""
        if not self.precision or reads_back(list(chain(*self.shown)), list(chain(*self.exact)), self.precision):
            return self.shown, None
        return self.exact, self.precision

    def settled(self) -> Value:
        """Without its precision if it shows no float, as 0 and ``x + 1`` do not."""
        if self.is_deferred:
            return replace(self, load=lambda: self.with_content().settled().content)
        places = range(len(self.content.columns))
        if not self.precision or any(c.has(Float) for place in places for c in self.coefficients_of(place)):
            return self
        return self.with_content(precision=None, as_typed=None)


def basis_or_default(basis: Basis | None, default: Basis = MONOMIALS) -> Basis:
    return default if basis is None else as_basis(basis)


def basis_holding(basis: Basis, degree: int) -> Basis:
    """`basis`, or where it cannot hold `degree`, the one that results move to."""
    scheme = Scheme(basis)
    return basis if scheme.holds(degree) else scheme.enlarged(degree) or MONOMIALS


def workspace(*values: Value, exprs: Iterable[Expr] = (), bases: Sequence[Basis] = (), degree: int = 0) -> Workspace:
    """A ring for `values`, their product and `exprs`, in the first one's variable. Bases reach at least `degree`."""
    held = [*chain(*(value.ingredients() for value in values)), *exprs]
    all_bases = [*(value.basis for value in values), *bases]
    return Workspace(values[0].var, held, all_bases, max(degree, sum(value.grade for value in values)))


def _tidy(ring: Ring, column: Series) -> Series:
    """`column` with hidden zeros shown, and without zeros at the end."""
    if isinstance(column, IntegerSeries):
        return column
    values = [ring.zero if c.is_proved_zero() else c for c in column] if ring.opaque else list(column)
    while values and values[-1].is_zero():
        values.pop()
    return values


def from_coordinates(
    space: Ring, columns: Iterable[Series], shape: Shape, basis: Basis, grade: int = 0, as_typed: AsTyped | None = None
) -> Value:
    """A value of at least `grade`, in the ring's variable and at its precision. The coordinates are in lowest terms."""
    content, scheme = (
        Content(space, [_tidy(space, column) for column in columns], space.precision, as_typed),
        Scheme(basis),
    )
    least = cast(int, scheme.max_degree) if scheme.fixed_grade else grade if scheme.holds(grade) else 0
    grade = max(least, max(map(len, content.columns), default=0) - 1)
    return Value(space.var, basis, shape, grade, lambda: content)


def from_series(
    space: Workspace, series: Sequence[Series], shape: Shape, basis: Basis, move: bool = True, grade: int = 0
) -> Value:
    """A value from each entry's coefficients in powers of x, which have no zero at the end.

    If `basis` cannot hold it, it moves to another if `move`, and otherwise that is an error.
    """
    degree = max(map(len, series), default=0) - 1
    check_limit(degree, MAX_DEGREE, "the degree")
    basis = basis_holding(basis, degree) if move else basis
    Scheme(basis).require_degree(degree)
    return from_coordinates(space, map(space.frame(basis).decompose, series), shape, basis, grade)


def from_polynomials(space: Workspace, values: Iterable[Frac], shape: Shape, basis: Basis, grade: int = 0) -> Value:
    return from_series(space, [value.coefficients() for value in values], shape, basis, grade=grade)
