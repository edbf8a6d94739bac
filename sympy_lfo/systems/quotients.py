"""`Quotients`, the value under a `RationalMatrix`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sympy import Basic, Expr, Float, Symbol

from ..algebra.matrices import Rows
from ..algebra.univariate import lowest_terms
from ..bases.scheme import Workspace
from ..compat.settings import kept_property
from ..errors import InputError, NotRationalError
from ..formulas import kept
from ..inputs import brief
from ..kinds import Shape, Variable
from ..native import Rounding, Substitution, Transform
from ..polynomials import mapping
from ..polynomials.value import MONOMIALS, from_coordinates, workspace
from ..ring import Frac, Ring, Transport, least, reads_back, roundoff
from ..ring.transport import generators_in
from .fractions import as_fraction


@dataclass(frozen=True, eq=False)
class Quotients:
    """A matrix of rational functions of the variable of `ring`, in lowest terms. The ring is only written from."""

    ring: Ring
    entries: Sequence[Frac]
    shape: Shape
    precision: int | None

    @property
    def var(self) -> Variable:
        return self.ring.var

    @kept_property
    def generators(self) -> dict[int, Expr]:
        return self.ring.needed_for(generators_in(self.ring, [self.entries]))

    @kept_property
    def parameters(self) -> frozenset[Basic]:
        return frozenset().union(*(g.free_symbols for g in self.generators.values()))

    @property
    def height(self) -> int:
        """The highest degree of a numerator or a denominator."""
        return max((part.degree() for entry in self.entries for part in as_fraction(entry)), default=0)

    def ingredients(self) -> list[Expr]:
        """What a ring must hold for the entries and their precision."""
        return [*self.generators.values(), *([roundoff(self.precision)] if self.precision else [])]

    def carried(self, space: Ring, point: Frac | None = None) -> list[Frac]:
        """The entries in another ring, at its x or at `point`; `ZeroDivisionError` at a pole."""
        images = {i: space.read(g) for i, g in self.generators.items()}
        carry = Transport(self.ring, space, images if point is None else {0: point, **images})
        return [carry(entry) for entry in self.entries]

    def rows(self, space: Ring) -> Rows:
        values, (rows, cols) = self.carried(space), self.shape
        return [values[i * cols : (i + 1) * cols] for i in range(rows)]

    def opened(self) -> tuple[Workspace, Rows]:
        """A new ring to compute in, and the rows there."""
        space = Workspace(self.var, self.ingredients())
        return space, self.rows(space)

    def transposed(self) -> Quotients:
        rows, cols = self.shape
        entries = [self.entries[i * cols + j] for j in range(cols) for i in range(rows)]
        return replace(self, entries=entries, shape=(cols, rows))

    @kept_property
    def exact(self) -> list[Expr]:
        space, rows = replace(self, precision=None).opened()
        return [space.write_quotient(entry) for row in rows for entry in row]

    @kept_property
    def shown(self) -> list[Expr]:
        """The entries that the user sees."""
        return [self.ring.write_to(self.precision, e) for e in self.entries] if self.precision else self.exact

    @kept_property
    def ordinary(self) -> list[Expr]:
        """`shown`, for the user to compute with: each entry keeps its exact value."""
        if not self.precision:
            return self.exact
        return [kept(self.ring, e, shown, self.precision) for e, shown in zip(self.entries, self.shown)]

    @kept_property
    def stored(self) -> tuple[list[Expr], int | None]:
        """Expressions that tell the whole value: `shown` if it does, and otherwise `exact` with the precision."""
        if not self.precision or reads_back(self.shown, self.exact, self.precision):
            return self.shown, None
        return self.exact, self.precision

    def settled(self) -> Quotients:
        """Without its precision if it shows no float."""
        return replace(self, precision=None) if self.precision and not any(e.has(Float) for e in self.shown) else self


def normalized(value: Frac) -> Frac:
    """In lowest terms, over factors that do not depend on how it was computed."""
    field, value = value.field, value.field.zero if value.is_proved_zero() else lowest_terms(value)
    if not (field.relations and len(value.poles) > 1):
        return value
    return (field(value.num, value.scale) * field(field.expand(value.poles)) ** -1).cancel()


def from_elements(space: Ring, values: Iterable[Frac], shape: Shape) -> Quotients:
    entries = [normalized(value) for value in values]
    for place, entry in enumerate(entries if any(space.var in g.free_symbols for g in space.gens[1:]) else ()):
        if not all(map(space.is_polynomial, as_fraction(entry))):
            where = f"entry {divmod(place, shape[1])}, {brief(space.write(entry))},"
            raise NotRationalError(f"{where} is not a rational function of {space.var}")
    return Quotients(space, entries, shape, space.precision)


def from_expressions(exprs: Sequence[Expr], shape: Shape, var: Variable, precision: int | None = None) -> Quotients:
    """With a `precision`, `exprs` are exact values that stand for floats."""
    space = Workspace(var, [*exprs, *([roundoff(precision)] if precision else [])])
    return from_elements(space, map(space.read, exprs), shape)


def transformed(value: Quotients, transform: Transform) -> Quotients:
    """`value` with `transform` applied to its parameters; nothing is computed from a rounded number."""
    if isinstance(transform, Substitution):
        old, new = transform.old, transform.new
        if isinstance(old, Symbol) and old not in value.parameters:
            return value
        if isinstance(old, Float):
            if value.stored[1] and old == roundoff(value.stored[1]):  # nsimplify is replacing every float
                return replace(value, precision=None)
            changed = list(map(transform, value.shown))
            return value if changed == value.shown else from_expressions(changed, value.shape, value.var)
        if not isinstance(old, Symbol) or value.var in new.free_symbols:
            pairs = list(map(transform.exactly, value.exact))
            precision = least(value.precision, *(bits for _, bits in pairs))
            return from_expressions([e for e, _ in pairs], value.shape, value.var, precision)
    return _through_polynomials(value, transform)


def _through_polynomials(value: Quotients, transform: Transform) -> Quotients:
    """Each entry as a numerator and a denominator, which are polynomials in the parameters too."""
    space, rows = value.opened()
    parts = [p for row in rows for e in row for p in (space(e.num), space(space.expand(e.poles) * e.scale))]
    pairs = from_coordinates(space, [p.coefficients() for p in parts], (len(value.entries), 2), MONOMIALS)
    chop = isinstance(transform, Rounding) and transform.chop
    changed = mapping.transformed(pairs, replace(transform, chop=False) if chop else transform)  # type: ignore[type-var]
    if changed is pairs:
        return value
    space = workspace(changed)
    try:
        result = from_elements(space, [above * below**-1 for above, below in changed.rows(space)], value.shape)
    except ZeroDivisionError:
        raise InputError("a rational matrix must be finite, but this makes the denominator of an entry zero") from None
    return from_expressions(list(map(transform, result.shown)), value.shape, value.var) if chop else result
