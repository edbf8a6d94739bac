"""`Value`, the representation of a matrix polynomial, and how to make one from ring elements."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Any, cast

from sympy import Basic, Expr

from ..algebra.matrices import Rows
from ..bases.base import Basis, as_basis
from ..bases.frames import Series
from ..bases.scheme import Scheme, Workspace
from ..bases.three_term import MonomialBasis
from ..compat.settings import lazy_property
from ..kinds import ArrayLike, Shape, Variable
from ..limits import MAX_DEGREE, check_limit
from ..ring import Frac, IntegerSeries, Ring
from .exact_matrix import AsTyped, Content, ExactMatrix, as_rows
from .exact_matrix import Table as Table

MONOMIALS = MonomialBasis()


@dataclass(frozen=True, eq=False)
class Value(ExactMatrix):
    """The representation of a matrix polynomial: exact coefficients in `basis`, with no SymPy base class.

    Every `MatrixPolynomial` and `BasisPolynomial` holds one, as a `Poly` holds a `DMP`. `ExactMatrix` says how its
    coefficients become expressions.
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

    @lazy_property
    def content(self) -> Content:
        return self.load()

    @property
    def is_deferred(self) -> bool:
        """Whether it came from arrays, which are made exact only when `content` is read."""
        return self.arrays is not None or self.source is not None

    def _holding(self, content: Content) -> Value:
        return replace(self, load=lambda: content, arrays=None, source=None)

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
        return super().transposed()

    def trimmed(self) -> Value:
        """The same polynomial with the least grade that its basis allows."""
        grade = self.grade if Scheme(self.basis).fixed_grade else max(self.degree, 0)
        return self if grade == self.grade else replace(self.with_content(), grade=grade)

    @lazy_property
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

    @lazy_property
    def parameters(self) -> frozenset[Basic]:
        """The symbols in the coefficients and in the basis."""
        parts = [self.basis, *(() if self.is_deferred else self.generators.values())]
        inherited = self.source.parameters if self.source else frozenset()
        return inherited.union(*(part.free_symbols for part in parts))

    def polynomials(self, space: Workspace) -> list[Frac]:
        """Each entry as one element of `space`."""
        return [space.frame(self.basis).combine(column) for column in self.coordinates(space)]

    def series(self, space: Workspace) -> list[Series]:
        """Each entry's coefficients in powers of x."""
        return (
            self.coordinates(space) if self.basis == MONOMIALS else [p.coefficients() for p in self.polynomials(space)]
        )

    def rows(self, space: Workspace) -> Rows:
        return as_rows(self.polynomials(space), self.shape)

    def _write(self, place: int, precision: int | None) -> Sequence[Expr]:
        content = self.content
        column = content.columns[place]
        as_typed = (content.as_typed[place] if content.as_typed and precision else None) or ()
        return [
            content.ring.write_to(precision, c, self.expanded, like)
            for c, like in zip_longest(column, as_typed[: len(column)])
        ]

    def settled(self) -> Value:
        if self.is_deferred:
            return replace(self, load=lambda: self.with_content().settled().content)
        return super().settled()


def basis_or_default(basis: Basis | None, default: Basis = MONOMIALS) -> Basis:
    return default if basis is None else as_basis(basis)


def basis_holding(basis: Basis, degree: int) -> Basis:
    """`basis` if it can hold `degree`; otherwise a larger one of its kind, or else the monomials."""
    scheme = Scheme(basis)
    return basis if scheme.holds(degree) else scheme.enlarged(degree) or MONOMIALS


def workspace(*values: Value, exprs: Iterable[Expr] = (), bases: Sequence[Basis] = (), degree: int = 0) -> Workspace:
    """A ring for `values`, their product and `exprs`, in the first one's variable. Bases reach at least `degree`."""
    held = [*chain(*(value.ingredients() for value in values)), *exprs]
    all_bases = [*(value.basis for value in values), *bases]
    return Workspace(values[0].var, held, all_bases, max(degree, sum(value.grade for value in values)))


def _tidy(ring: Ring, column: Series) -> Series:
    """`column` with 0 for whatever is proved to be zero, and without zeros at the end."""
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
    content = Content(space, [_tidy(space, column) for column in columns], space.precision, as_typed)
    scheme = Scheme(basis)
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
    """A value from one element of `space` for each entry, in another basis if `basis` cannot hold it."""
    return from_series(space, [value.coefficients() for value in values], shape, basis, grade=grade)
