"""`Quotients`, the representation of a rational matrix: making one, and changing its parameters."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import TypeAlias

from sympy import Expr, Float, ImmutableMatrix, Symbol

from ..algebra.matrices import Rows
from ..algebra.univariate import lowest_terms
from ..bases.scheme import Workspace
from ..compat.settings import lazy_property
from ..errors import InputError, NotRationalError
from ..expressions import kept
from ..inputs import brief, flat_entries
from ..kinds import Shape, Variable
from ..native import Rounding, Substitution, Transform
from ..polynomials import mapping
from ..polynomials.exact_matrix import Content, ExactMatrix, as_rows, roundoffs
from ..polynomials.value import MONOMIALS, Value, from_coordinates, workspace
from ..ring import Frac, Ring, dense_matrix, least
from .fractions import as_fraction


@dataclass(frozen=True, eq=False)
class Quotients(ExactMatrix):
    """The representation of a `RationalMatrix`: each entry is one rational function of `var`, in lowest terms.

    So each table of `ExactMatrix` has a single row, as that of a constant polynomial does.
    """

    var: Variable
    shape: Shape
    content: Content
    grade = 0

    @classmethod
    def in_lowest_terms(cls, ring: Ring, elements: Iterable[Frac], shape: Shape) -> Quotients:
        """Wrap `elements` without checking them, in the variable and at the precision of their ring."""
        return cls(ring.var, shape, Content(ring, [(element,) for element in elements], ring.precision))

    def _holding(self, content: Content) -> Quotients:
        return replace(self, content=content)

    @property
    def elements(self) -> list[Frac]:
        """The entries in its own ring, row by row."""
        return [element for (element,) in self.content.columns]

    @property
    def height(self) -> int:
        """The highest degree of a numerator or a denominator."""
        return max((part.degree() for element in self.elements for part in as_fraction(element)), default=0)

    def rows(self, space: Ring) -> Rows:
        return as_rows([element for (element,) in self.coordinates(space)], self.shape)

    def in_workspace(self) -> tuple[Workspace, Rows]:
        """A new ring to compute in, and the rows there."""
        space = Workspace(self.var, self.ingredients())
        return space, self.rows(space)

    def _write(self, place: int, precision: int | None) -> Sequence[Expr]:
        if precision:
            return [self.content.ring.write_to(precision, self.content.columns[place][0])]
        return [self._exact_entries[place]]

    @lazy_property
    def _exact_entries(self) -> list[Expr]:
        # A new ring, because `write_quotient` rounds if its ring has a precision.
        space, rows = self.unrounded().in_workspace()
        return [space.write_quotient(entry) for row in rows for entry in row]


Operand: TypeAlias = ExactMatrix | ImmutableMatrix
"""A polynomial or a rational matrix in its representation, or an ordinary matrix."""


def in_one_ring(var: Variable, operands: Sequence[Operand]) -> tuple[Workspace, list[Rows]]:
    """A ring in `var` that holds all the `operands`, and the rows of each there."""
    polynomials = [operand for operand in operands if isinstance(operand, Value)]
    held = [e for m in operands for e in (m.ingredients() if isinstance(m, ExactMatrix) else flat_entries(m))]
    space = Workspace(var, held, [value.basis for value in polynomials], sum(value.grade for value in polynomials))
    return space, [m.rows(space) if isinstance(m, ExactMatrix) else space.read_rows(m) for m in operands]


def normalized(value: Frac) -> Frac:
    """`value` in lowest terms, over factors that do not depend on how it was computed."""
    field, value = value.field, value.field.zero if value.is_proved_zero() else lowest_terms(value)
    if not (field.relations and len(value.poles) > 1):
        return value
    return (field(value.num, value.scale) * field(field.expand(value.poles)) ** -1).cancel()


def from_elements(space: Ring, values: Iterable[Frac], shape: Shape) -> Quotients:
    """The matrix with these entries; `NotRationalError` if one has the variable inside a function or a radical."""
    entries = [normalized(value) for value in values]
    for place, entry in enumerate(entries if any(space.var in g.free_symbols for g in space.gens[1:]) else ()):
        if not all(map(space.is_polynomial, as_fraction(entry))):
            where = f"entry {divmod(place, shape[1])}, {brief(space.write(entry))},"
            raise NotRationalError(f"{where} is not a rational function of {space.var}")
    return Quotients.in_lowest_terms(space, entries, shape)


def from_rows(space: Ring, rows: Rows, shape: Shape) -> Quotients:
    return from_elements(space, chain(*rows), shape)


def from_expressions(exprs: Sequence[Expr], shape: Shape, var: Variable, precision: int | None = None) -> Quotients:
    """The matrix with these entries. With a `precision` they are exact values that stand for floats."""
    space = Workspace(var, [*exprs, *roundoffs(precision)])
    return from_elements(space, map(space.read, exprs), shape)


def as_expression(space: Ring, element: Frac) -> Expr:
    """A scalar result for the user, written as an entry would be."""
    return from_elements(space, [element], (1, 1)).kept[0][0]


def as_ordinary(space: Ring, rows: Rows, shape: Shape) -> ImmutableMatrix:
    """An ordinary matrix for the user, whose entries need not be rational."""
    return dense_matrix(shape, [kept(space, entry) for row in rows for entry in row])


def renamed(value: Quotients, var: Variable) -> Quotients:
    """The same entries in another variable. If that is a parameter, this may raise as `from_elements` does."""
    space = Workspace(var, value.ingredients())
    return from_rows(space, value.rows(space), value.shape)


def transformed(value: Quotients, transform: Transform) -> Quotients:
    """`value` with `transform` applied to its parameters; nothing is computed from a rounded number."""
    if isinstance(transform, Substitution):
        old, new = transform.old, transform.new
        if isinstance(old, Symbol) and old not in value.parameters:
            return value
        if isinstance(old, Float):
            if value.has_roundoff(old):
                return value.unrounded()
            changed = tuple(map(transform, value.shown[0]))
            return value if changed == value.shown[0] else from_expressions(changed, value.shape, value.var)
        if not isinstance(old, Symbol) or value.var in new.free_symbols:
            pairs = list(map(transform.exactly, value.exact[0]))
            precision = least(value.precision, *(bits for _, bits in pairs))
            return from_expressions([e for e, _ in pairs], value.shape, value.var, precision)
    return _through_polynomials(value, transform)


def _through_polynomials(value: Quotients, transform: Transform) -> Quotients:
    """Transform the `Value` that has a row for each entry, with its numerator and its denominator, and divide again."""
    space, rows = value.in_workspace()
    parts = [p for row in rows for e in row for p in (space(e.num), space(space.expand(e.poles) * e.scale))]
    pairs = from_coordinates(space, [p.coefficients() for p in parts], (len(parts) // 2, 2), MONOMIALS)
    chop = isinstance(transform, Rounding) and transform.chop
    changed = mapping.transformed(pairs, replace(transform, chop=False) if chop else transform)  # type: ignore[type-var]
    if changed is pairs:
        return value
    space = workspace(changed)
    try:
        result = from_elements(space, [above * below**-1 for above, below in changed.rows(space)], value.shape)
    except ZeroDivisionError:
        raise InputError("a rational matrix must be finite, but this makes the denominator of an entry zero") from None
    return from_expressions(list(map(transform, result.shown[0])), value.shape, value.var) if chop else result
