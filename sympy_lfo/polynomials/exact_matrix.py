"""`ExactMatrix`: what the representations of polynomial and of rational matrices have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any, TypeVar

from sympy import Basic, Expr, Float, S

from ..algebra.matrices import Rows
from ..bases.frames import Series
from ..bases.scheme import Workspace
from ..compat.settings import lazy_property
from ..compat.shortcuts import integer
from ..expressions import kept
from ..kinds import Shape, Variable
from ..ring import Frac, IntegerSeries, Ring, Transport, reads_back, roundoff
from ..ring.transport import generators_in

Table = Sequence[Sequence[Expr]]
"""For each member of the basis, the entries of its coefficient, row by row."""

AsTyped = Sequence[Sequence[Expr] | None]
"""For each entry, what was typed for its coefficients, so that ``1/3`` beside a float stays a fraction."""

Item = TypeVar("Item")
Same = TypeVar("Same", bound="ExactMatrix")


@dataclass(frozen=True)
class Content:
    """The exact numbers of a matrix, and how to round them for display."""

    ring: Ring
    """It is never changed after construction, so threads can share it."""
    columns: Sequence[Series]
    """For each entry, row by row, its coefficients in lowest terms. Those of a polynomial do not end in a zero."""
    precision: int | None = None
    """The bits to round to when it is shown, if floats went into it."""
    as_typed: AsTyped | None = None


class ExactMatrix(ABC):
    """An immutable matrix in the variable `var`, each entry a list of at most ``grade + 1`` exact ring elements.

    In a `Value` the list holds the coefficients of a polynomial. In a `Quotients` it holds one rational function.
    An operation makes a new ring from the `ingredients` of its operands, and computes with their `coordinates` there.

    Four tables give the coefficients as SymPy expressions. Each is made on first use, since expressions cost more to
    make than to compute. They are all the same unless floats went into the matrix. For ``0.5*a/1.5``:

    ==========  ==========================  ==================================================================
    table       holds                       is for
    ==========  ==========================  ==================================================================
    `exact`     ``a/3``                     computing and comparing
    `shown`     ``0.333333333333333*a``     printing
    `kept`      the same, backed by a/3     returning to the user, who may substitute in it or differentiate it
    `stored`    ``a/3``, and 53 bits        `args`, and so for pickles and `srepr`
    ==========  ==========================  ==================================================================
    """

    var: Variable
    shape: Shape
    grade: int
    content: Content

    @abstractmethod
    def _holding(self: Same, content: Content) -> Same:
        """A matrix like this one with another content."""

    @abstractmethod
    def _write(self, place: int, precision: int | None) -> Sequence[Expr]:
        """One entry's coefficients as expressions, rounded to `precision` bits."""

    @abstractmethod
    def rows(self, space: Workspace) -> Rows:
        """The matrix in `space`, with one element for each entry."""

    @property
    def precision(self) -> int | None:
        return self.content.precision

    def with_content(self: Same, **changes: Any) -> Same:
        """The same matrix with other fields of `Content`."""
        return self._holding(replace(self.content, **changes))

    def entries(self: Same, places: Sequence[int | None], shape: Shape) -> Same:
        """The matrix of the entries at those places, counted row by row; None stands for a zero polynomial."""
        columns, as_typed = self.content.columns, self.content.as_typed
        picked = self.with_content(
            columns=[() if i is None else columns[i] for i in places],
            as_typed=as_typed and [None if i is None else as_typed[i] for i in places],
        )
        return replace(picked, shape=shape)  # type: ignore[type-var]

    def transposed(self: Same) -> Same:
        rows, cols = self.shape
        return self.entries([i * cols + j for j in range(cols) for i in range(rows)], (cols, rows))

    # From its own ring to the ring of an operation.

    @lazy_property
    def generators(self) -> dict[int, Expr]:
        """The generators of its own ring that the coefficients need, by position."""
        return self.content.ring.needed_for(generators_in(self.content.ring, self.content.columns))

    @lazy_property
    def parameters(self) -> frozenset[Basic]:
        """The symbols in the coefficients, other than the variable."""
        return frozenset().union(*(g.free_symbols for g in self.generators.values()))

    def ingredients(self) -> list[Expr]:
        """The expressions that a new ring must be made from, to hold the coefficients and their precision."""
        return [*self.generators.values(), *roundoffs(self.precision)]

    def coordinates(self, space: Ring, point: Frac | None = None) -> list[Series]:
        """Each entry's coefficients in `space`. Where they hold the variable, `point` takes its place if given."""
        images = {i: space.read(g) for i, g in self.generators.items()}
        carry = Transport(self.content.ring, space, images if point is None else {0: point, **images})
        return [carry.column(column) for column in self.content.columns]

    # From its own ring to expressions.

    def coefficients_of(self, place: int, exactly: bool = False) -> Sequence[Expr]:
        """One entry's part of `shown`, or `exactly` of `exact`, without writing the other entries."""
        column, precision = self.content.columns[place], None if exactly else self.precision
        if isinstance(column, IntegerSeries) and column.scale == 1 and not precision:
            return list(map(integer, column.nums))
        if (place, precision) not in self._written:
            self._written[place, precision] = self._write(place, precision)
        return self._written[place, precision]

    @lazy_property
    def _written(self) -> dict[tuple[int, int | None], Sequence[Expr]]:
        return {}

    def _table(self, exactly: bool) -> Table:
        columns = [self.coefficients_of(place, exactly) for place in range(len(self.content.columns))]
        rows = list(zip_longest(*columns, fillvalue=S.Zero))
        return rows + [(S.Zero,) * len(columns)] * (self.grade + 1 - len(rows))

    @lazy_property
    def exact(self) -> Table:
        """The coefficients with nothing rounded: a float that went in is the decimal fraction that it was read as."""
        return self._table(exactly=True) if self.precision else self.shown

    @lazy_property
    def shown(self) -> Table:
        """The coefficients as they print, rounded to `precision`. Nothing may be computed from these."""
        return self._table(exactly=False)

    @lazy_property
    def kept(self) -> Table:
        """The coefficients to return to the user. They equal `shown`, but those with symbols keep their exact value."""
        if not self.precision:
            return self.shown
        ring, columns = self.content.ring, self.content.columns
        return [
            [e if e.is_number else kept(ring, column[k], e, self.precision) for e, column in zip(entries, columns)]
            for k, entries in enumerate(self.shown)
        ]

    @lazy_property
    def stored(self) -> tuple[Table, int | None]:
        """What the matrix can be rebuilt from: ``(shown, None)`` if that loses nothing, else ``(exact, precision)``."""
        if not self.precision or reads_back(list(chain(*self.shown)), list(chain(*self.exact)), self.precision):
            return self.shown, None
        return self.exact, self.precision

    # Dropping the precision.

    def unrounded(self: Same) -> Same:
        """The same exact numbers, no longer shown as floats."""
        return self.with_content(precision=None, as_typed=None)

    def settled(self: Same) -> Same:
        """The matrix without its precision if it shows no float, as 0 and ``x + 1`` do not."""
        places = range(len(self.content.columns))
        if not self.precision or any(c.has(Float) for place in places for c in self.coefficients_of(place)):
            return self
        return self.unrounded()

    def has_roundoff(self, number: Float) -> bool:
        """Whether `number` is the float that records the precision in `args`.

        `nsimplify` replaces every float that it finds, and replacing this one asks for the `unrounded` matrix.
        """
        return number in roundoffs(self.stored[1])


def roundoffs(precision: int | None) -> list[Expr]:
    """The float that gives a ring this `precision`, in a list; an empty list for None."""
    return [roundoff(precision)] if precision else []


def as_rows(entries: list[Item], shape: Shape) -> list[list[Item]]:
    """The rows of a matrix whose `entries` are listed row by row."""
    rows, cols = shape
    return [entries[i * cols : (i + 1) * cols] for i in range(rows)]
