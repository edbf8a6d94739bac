"""What scalar and matrix polynomials share: coefficients in a basis, and their way to and from a ring.

A scalar counts as 1 x 1 here, and a matrix is the flat list of its entries, row by row.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from functools import cached_property
from itertools import chain
from typing import Any, TypeVar

from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    ImmutableMatrix,
    Indexed,
    Integer,
    Integral,
    S,
    Symbol,
    Tuple,
    false,
    true,
)
from sympy.core.function import AppliedUndef

from ..errors import InputError, NotPolynomialError
from ..inputs import as_scalar, brief, flat_entries, is_variable
from ..kernels.linear.matrices import Rows
from ..kernels.univariate import derivative
from ..limits import MAX_DEGREE, MAX_ENTRIES, check_limit
from ..native import InVariable, Lazy, Rounding, Transform
from ..printing.code import Compilable, sum_code
from ..ring import Frac, canonical, rounded, roundoff, sum_of_powers, unrounded
from .base import Basis, Workspace, as_basis, require_free_of
from .display import Displayed
from .rounding import has_irrationals, mapped_exactly, precision_of
from .three_term import MonomialBasis

Shape = tuple[int, int]
Table = Sequence[Sequence[Expr]]
"""For each member of the basis, the entries of its coefficient."""

Self = TypeVar("Self", bound="Expansion")

MONOMIALS = MonomialBasis()


def basis_or_default(basis: Any, default: Basis = MONOMIALS) -> Basis:
    return default if basis is None else as_basis(basis)


def basis_holding(basis: Basis, degree: int) -> Basis:
    """`basis`, or where it cannot hold `degree`, the one that results move to."""
    return basis if basis._holds(degree) else basis._enlarged(degree) or MONOMIALS


def read_polynomials(space: Workspace, exprs: Sequence[Expr], cols: int | None) -> list[Frac]:
    """Entries that must be polynomials; `cols` places them in a matrix for the error message."""
    values = [space.read(expr) for expr in exprs]
    for position, (expr, value) in enumerate(zip(exprs, values)):
        if not space.is_polynomial(value):
            where = f"entry {divmod(position, cols)}, {brief(expr)}," if cols else brief(expr)
            raise NotPolynomialError(f"{where} is not a polynomial in {space.var}")
    return values


def _cut(flat: Sequence[Expr], count: int) -> list[Sequence[Expr]]:
    size = len(flat) // count
    return [flat[k * size : (k + 1) * size] for k in range(count)]


class Expansion(Compilable, Displayed, InVariable, Lazy):
    """A sum of coefficients times the members of a basis.

    `args` are (coefficients, variable, basis), with a fourth, `true`, if the coefficients are
    expanded rather than factored. Either form is canonical, so equal values compare equal.

    Rounded coefficients in a basis other than the monomials would lose the degree and the rank:
    s + 0.5 in a cubic Bernstein basis would gain a tiny s**3. So where rounding changes them, `args`
    hold the exact ones, then `false` and a roundoff, and only `coeffs` is rounded.
    """

    var: Symbol
    basis: Basis
    _shape: Shape
    _grade: int
    _expanded = False
    _scalar = False

    @classmethod
    def _pack(cls, values: Sequence[Expr], shape: Shape) -> Any:
        """A coefficient or a value from its entries."""
        return values[0] if cls._scalar else ImmutableMatrix(*shape, list(values))

    # Construction.

    @classmethod
    def _assemble(
        cls: type[Self],
        table: Callable[[], Table],
        grade: int,
        shape: Shape,
        var: Symbol,
        basis: Basis,
        expanded: bool = False,
        precision: int | None = None,
    ) -> Self:
        """An object from canonical coefficients, which are asked for on first use.

        With a `precision` they are exact values that are to be shown rounded.
        """

        def build() -> tuple[Basic, ...]:
            rows = table()
            tail: list[Basic] = [true] if expanded else []
            if precision:
                flat = list(chain(*rows))
                shown = rounded(flat, precision)
                if unrounded(shown)[0] == flat:
                    rows = _cut(shown, len(rows))
                else:
                    tail = [false, roundoff(precision)]
            return Tuple(*[cls._pack(entries, shape) for entries in rows], sympify=False), var, basis, *tail

        obj = cls._deferred(build)
        obj.var, obj.basis, obj._shape, obj._grade, obj._expanded = var, basis, shape, grade, expanded
        return obj

    @classmethod
    def _from_table(
        cls: type[Self],
        table: Table,
        shape: Shape,
        var: Any,
        basis: Basis,
        expanded: bool = False,
        precision: int | None = None,
    ) -> Any:
        """An object from any coefficients in `basis`. Substitution can put anything for `var`, or `var` in them."""
        if not is_variable(var):
            return cls._from_table(table, shape, Dummy("x"), basis, precision=precision)(var)
        if not table:
            raise InputError("a polynomial needs at least one coefficient")
        check_limit(len(table) - 1, MAX_DEGREE, "the grade")
        require_free_of(basis, var)
        basis._require_count(len(table))
        flat, size = list(chain(*table)), shape[0] * shape[1]
        if any(var in entry.free_symbols for entry in flat if not entry.is_Number):
            sums = [Add(*[entries[i] * basis(k, var) for k, entries in enumerate(table)]) for i in range(size)]
            return cls._from_entries(sums, shape, var, basis, move=True, precision=precision)
        if precision:
            flat, own = unrounded(flat)
            expanded, precision = False, min(precision, own or precision)
        rows = _cut(flat if precision else canonical(flat, expanded), len(table))
        # A matrix keeps its grade, which counts its infinite eigenvalues; a scalar has no use for one.
        while cls._scalar and len(rows) > 1 and not basis._fixed_grade and not rows[-1][0]:
            rows.pop()
        return cls._assemble(lambda: rows, len(rows) - 1, shape, var, basis, expanded, precision)

    @classmethod
    def _from_entries(
        cls: type[Self],
        exprs: Sequence[Expr],
        shape: Shape,
        var: Symbol,
        basis: Basis,
        move: bool = False,
        precision: int | None = None,
    ) -> Self:
        """Convert polynomials in `var`."""
        space = Workspace(var, [*exprs, roundoff(precision)] if precision else exprs, [basis])
        values = read_polynomials(space, exprs, None if cls._scalar else shape[1])
        check_limit(
            len(values) * (max((v.degree() for v in values), default=0) + 1),
            MAX_ENTRIES,
            "the number of coefficients",
        )
        series = [value.coefficients() for value in values]
        result = cls._from_series(space, series, shape, basis, move, like=exprs if basis == MONOMIALS else None)
        _ = result.args  # input is converted now, so that later work does not pay for it
        return result

    @classmethod
    def _from_series(
        cls: type[Self],
        space: Workspace,
        series: Sequence[Sequence[Frac]],
        shape: Shape,
        basis: Basis,
        move: bool = True,
        grade: int = 0,
        like: Sequence[Any] | None = None,
    ) -> Self:
        """An object of at least `grade` from each entry's coefficients in powers of x.

        If `basis` cannot hold it, it moves to another if `move`, and otherwise that is an error.
        """
        degree = max(map(len, series), default=0) - 1
        check_limit(degree, MAX_DEGREE, "the degree")
        if move:
            basis = basis_holding(basis, degree)
        basis._require_degree(degree)
        grade = max(degree, grade if basis._holds(grade) else 0, basis._max_degree or 0 if basis._fixed_grade else 0)
        frame = space.frame(basis)
        columns = [frame.decompose(coeffs) for coeffs in series]

        precision = None if basis == MONOMIALS else space.precision

        def table() -> Table:
            with space.exactly() if precision else nullcontext():
                written = [
                    [space.write(c, like=typed) for c in column] + [S.Zero] * (grade + 1 - len(column))
                    for column, typed in zip(columns, like or [None] * len(columns))
                ]
            return list(zip(*written)) or [()] * (grade + 1)

        return cls._assemble(table, grade, shape, space.var, basis, precision=precision)

    @classmethod
    def _from_polynomials(
        cls: type[Self], space: Workspace, values: Iterable[Frac], shape: Shape, basis: Basis, grade: int = 0
    ) -> Self:
        return cls._from_series(space, [value.coefficients() for value in values], shape, basis, grade=grade)

    # The way into a ring.

    @property
    def coeffs(self) -> tuple[Any, ...]:
        """The coefficients in the basis, lowest first, factored and in lowest terms."""
        return self._rounded_coeffs if self._precision else self.args[0].args

    @cached_property
    def _rounded_coeffs(self) -> tuple[Any, ...]:
        return tuple(self._pack(entries, self._shape) for entries in self._table)

    @property
    def _precision(self) -> int | None:
        """Set if `_stored` is exact and `_table` rounded."""
        return precision_of(self.args[-1])

    @cached_property
    def _stored(self) -> Table:
        """The entries to compute with."""
        coeffs: Any = self.args[0].args
        return [(c,) if self._scalar else flat_entries(c) for c in coeffs]

    @cached_property
    def _table(self) -> Table:
        """The entries to show."""
        stored = self._stored
        return _cut(rounded(list(chain(*stored)), self._precision), len(stored)) if self._precision else stored

    def _ingredients(self) -> list[Expr]:
        """What a ring must hold for the coefficients."""
        return [*chain(*self._stored), *([roundoff(self._precision)] if self._precision else [])]

    def _workspace(
        self, *others: Any, entries: Iterable[Expr] = (), basis: Basis | None = None, degree: int = 0
    ) -> Workspace:
        """A ring for this polynomial and `others`, polynomials or scalars, and for their product.

        The bases, with `basis`, reach at least `degree`. `entries` are read as ordinary expressions.
        """
        parts = [self, *(other for other in others if isinstance(other, Expansion))]
        exprs = [e for part in parts for e in part._ingredients()]
        exprs += [*entries, *(other for other in others if not isinstance(other, Expansion))]
        bases = [part.basis for part in parts] + ([basis] if basis else [])
        return Workspace(self.var, exprs, bases, max(degree, sum(part._grade for part in parts)))

    def _polynomials(self, space: Workspace) -> list[Frac]:
        frame = space.frame(self.basis)
        return [frame.combine([space.read(c) for c in column]) for column in zip(*self._stored)]

    def _rows(self, space: Workspace) -> Rows:
        values, (rows, cols) = self._polynomials(space), self._shape
        return [values[i * cols : (i + 1) * cols] for i in range(rows)]

    @cached_property
    def _explicit(self) -> Any:
        if self.basis == MONOMIALS:
            entries = [sum_of_powers(column, self.var) for column in zip(*self._table)]
        else:
            space = self._workspace()
            entries = [space.write_polynomial(p.coefficients()) for p in self._polynomials(space)]
        return self._pack(entries, self._shape)

    # Operations.

    def degree(self) -> Any:
        """The true degree; ``-oo`` for the zero polynomial."""
        if self.basis._fixed_grade:
            degrees = [len(p.coefficients()) - 1 for p in self._polynomials(self._workspace())]
        else:
            degrees = [k for k, entries in enumerate(self._table) if any(entries)]
        top = max(degrees, default=-1)
        return Integer(top) if top >= 0 else S.NegativeInfinity

    def to_basis(self: Self, basis: Any) -> Self:
        """The same polynomial in another basis; `BasisError` if that cannot hold its degree."""
        basis = basis_or_default(basis)
        if basis == self.basis:
            return self
        space = self._workspace(basis=basis)
        series = [p.coefficients() for p in self._polynomials(space)]
        grade = 0 if self.basis._fixed_grade else self._grade
        return self._from_series(space, series, self._shape, basis, move=False, grade=grade)

    def __call__(self, point: Any) -> Any:
        """The value at `point`."""
        point = as_scalar(point, "the point")
        if isinstance(point, Expansion):
            point = point._explicit
        if is_variable(point) and point not in self.free_symbols - {self.var}:
            return self._at(point)._explicit
        space = self._workspace(point)
        at = space.read(point)
        values = [space.polynomial(p.coefficients(), at) for p in self._polynomials(space)]
        return self._pack([space.write(value) for value in values], self._shape)

    def _at(self, point: Any) -> Any:
        if point.is_infinite and point.is_number:  # limit() asks for this
            return self._explicit.subs(self.var, point)
        if not is_variable(point) or point in self.basis.free_symbols:
            return self(point)
        if point == self.var:
            return self
        return self._from_table(self._stored, self._shape, point, self.basis, self._expanded, self._precision)

    def _mapped(self, transform: Transform, basis: Basis, expanded: bool) -> Any:
        flat, precision = list(chain(*self._stored)), self._precision
        if self.basis == MONOMIALS and not precision:
            values = [transform(e) if e else e for e in flat]
        else:
            values, precision = mapped_exactly(flat, precision, transform, basis._ingredients(self._grade))
        if (values, precision, basis, expanded) == (flat, self._precision, self.basis, self._expanded):
            return self
        return self._from_table(_cut(values, self._grade + 1), self._shape, self.var, basis, expanded, precision)

    def _map(self, transform: Transform) -> Any:
        return self._mapped(transform, self.basis._map(transform), self._expanded)

    def _map_values(self, transform: Transform) -> Any:
        if isinstance(transform, Rounding) and has_irrationals(self.basis._ingredients(self._grade)):
            moved = self.to_basis(self.basis._map(transform))
            return moved._mapped(transform, moved.basis, False)
        return self._mapped(transform, self.basis, self._expanded)

    def expand(self, *args: Any, **hints: Any) -> Any:
        """The same polynomial in the same basis, with its coefficients expanded instead of factored."""
        expanded = self._mapped(lambda e: e.expand(*args, **hints), self.basis, True)
        factored = expanded._eval_factor()
        return factored if factored.coeffs == expanded.coeffs else expanded

    def _eval_factor(self, **options: Any) -> Any:
        return self._mapped(lambda e: e, self.basis, False) if self._expanded else self

    def _eval_derivative(self, symbol: Any) -> Any:
        if symbol == self.var:
            space = self._workspace()
            return self._from_polynomials(space, map(derivative, self._polynomials(space)), self._shape, self.basis)
        if symbol not in self.basis.free_symbols:
            return self._map_values(lambda e: e.diff(symbol))
        return self.to_basis(MONOMIALS)._eval_derivative(symbol).to_basis(self.basis)

    def diff(self, *symbols: Any, **options: Any) -> Any:
        """The derivative, in the same basis."""
        plain = all(getattr(symbol, "is_Symbol", False) or isinstance(symbol, int | Integer) for symbol in symbols)
        if plain or not self.basis.has(AppliedUndef, Indexed):
            return super().diff(*symbols, **options)  # type: ignore[misc]
        # A recurrence in f(k) depends on f(0) without containing it.
        result = self.to_basis(MONOMIALS).diff(*symbols, **options)
        return result.to_basis(self.basis) if isinstance(result, Expansion) else result

    def _eval_Integral(self, *limits: Any, **options: Any) -> Any:
        return Integral(self._explicit, *limits, **options)

    def as_numer_denom(self) -> Any:
        return self._explicit.as_numer_denom() if self._scalar else (self, S.One)

    def _code(self, printer: Any) -> str:
        return sum_code(printer, self.var, self.basis._member_code(self._grade), self.coeffs)
