"""What makes a `RationalMatrix` one of SymPy's matrices: operators, substitution, entries and printing."""

from __future__ import annotations

import operator
from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from sympy import Basic, Dummy, Expr, ImmutableMatrix, Indexed, Integer, Integral, S, Symbol, conjugate, limit

from ..algebra import matrices
from ..algebra.determinants import determinant, inverse
from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..compat.lazy import deferred
from ..compat.settings import kept_property
from ..errors import DimensionError, InputTypeError, NotRationalError, SingularError
from ..formulas import kept, rounded_result
from ..inputs import (
    as_index,
    as_matrix,
    as_scalar,
    brief,
    flat_entries,
    is_matrix_like,
    is_variable,
    require_square,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, Shape, Variable
from ..limits import MAX_DEGREE, check_limit
from ..native import EagerMatrix, InVariable, Multiplies, Substitution, Transform
from ..printing.code import compilable, matrix_code
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset
from ..ring import Frac, Ring, dense_matrix, roundoff
from ..systems import quotients
from ..systems.quotients import Quotients
from .matrix_polynomial import as_exact_matrix

Public = TypeVar("Public", bound="RationalFace")


@compilable
class RationalFace(Typeset, Multiplies, InVariable, EagerMatrix):
    """`args` are the entries and the variable; where rounding would change them, the exact ones and a roundoff."""

    var: Variable
    _quotients: Quotients
    _op_priority = 13.0  # above a matrix polynomial
    _has_poles = True

    @classmethod
    def _over(cls: type[Public], value: Quotients) -> Public:
        value = value.settled()

        def build() -> tuple[Basic, ...]:
            entries, precision = value.stored
            return dense_matrix(value.shape, entries), value.var, *([roundoff(precision)] if precision else [])

        obj = deferred(cls, build)
        obj._quotients, obj.var = value, value.var
        return obj

    def _of(self: Public, value: Quotients) -> Public:
        return self if value is self._quotients else self._over(value)

    def _from_rows(self: Public, space: Ring, rows: Rows, shape: Shape) -> Public:
        return self._over(quotients.from_elements(space, [entry for row in rows for entry in row], shape))

    def _hashable_content(self) -> tuple[Any, ...]:
        value = self._quotients
        return dense_matrix(value.shape, value.exact), value.var, Integer(value.precision or 0)

    @property
    def shape(self) -> Shape:  # type: ignore[override]
        return self._quotients.shape

    @property
    def free_symbols(self) -> set[Basic]:
        return {*self.var.free_symbols, *self._quotients.parameters}

    # Entries.

    @kept_property
    def _ordinary(self) -> ImmutableMatrix:
        return dense_matrix(self.shape, self._quotients.ordinary)

    def as_explicit(self) -> ImmutableMatrix:
        """An ordinary matrix, each entry in lowest terms. With floats each keeps its exact value."""
        return self._ordinary

    def tolist(self) -> list[list[Expr]]:
        """The rows of entries."""
        return self._ordinary.tolist()

    def applyfunc(self, func: Callable[[Expr], ScalarLike]) -> ImmutableMatrix:
        """An ordinary matrix with `func` applied to each entry."""
        return self._ordinary.applyfunc(func)

    def __getitem__(self, key: Any) -> Any:
        return self._ordinary[key]

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        return self._ordinary[i, j]

    @property
    def _rep(self) -> Any:
        return self._ordinary._rep  # Matrix.hstack and Matrix.solve read this from their other operand

    def _entrywise(self, function: Callable[[Expr], Expr]) -> ImmutableMatrix:
        """`function` of the exact entries, with floats rounded only in its result."""
        value = self._quotients
        result = dense_matrix(self.shape, list(map(function, value.exact)))
        return rounded_result(result, value.precision) if value.precision else result

    # Substitution and calculus.

    def __call__(self, point: ScalarLike) -> ImmutableMatrix:
        """The value at `point`, as an ordinary matrix; ``G(I*w)`` is the frequency response."""
        at = as_scalar(point, "the point")
        if at.is_infinite and at.is_number:
            return self.limit(self.var, S.Infinity if at is S.ComplexInfinity else at)
        space = Ring([*self._quotients.ingredients(), at])
        try:
            values = self._quotients.carried(space, space.read(at))
        except ZeroDivisionError:
            raise SingularError(f"the rational matrix has a pole at {self.var} = {brief(at)}") from None
        return dense_matrix(self.shape, [kept(space, value) for value in values])

    def _at(self, point: Any) -> Any:
        if not is_variable(point):
            return self(point)
        space = Workspace(point, self._quotients.ingredients())
        try:
            return self._from_rows(space, self._quotients.rows(space), self.shape)
        except (NotRationalError, ZeroDivisionError):
            return self(point)

    def _with_term_replaced(self, old: Expr, new: Any) -> Any:
        return self._map(Substitution(old, new))

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        # The constructor takes only a symbol for the variable, so anything else goes in afterwards.
        if not isinstance(rule, dict) or is_variable(rule.get(self.var, self.var)):
            return super()._xreplace(rule)
        stand_in = Dummy("x")
        return super()._xreplace(rule | {self.var: stand_in})[0].subs(stand_in, rule[self.var]), True

    def _map(self, transform: Transform) -> Any:
        var = transform(self.var) if isinstance(transform, Substitution) and isinstance(self.var, Indexed) else self.var
        if var != self.var:
            return self._at(stand_in := Dummy("x"))._map(transform)._subs(stand_in, var)
        try:
            return self._of(quotients.transformed(self._quotients, transform))
        except NotRationalError:
            return self._entrywise(transform)

    def _eval_factor(self, **options: Any) -> Any:
        return self

    def _eval_derivative(self, symbol: Any) -> Any:
        value = self._quotients
        slopes = [entry.diff(symbol) for entry in value.exact]
        return self._over(quotients.from_expressions(slopes, self.shape, self.var, value.precision))

    def _eval_Integral(self, *limits: Any, **options: Any) -> Any:
        return Integral(self._ordinary, *limits, **options)

    def limit(self, x: Expr, xlim: ScalarLike, dir: str = "+") -> ImmutableMatrix:
        """The limit of each entry, as an ordinary matrix."""
        return self._entrywise(lambda entry: limit(entry, x, xlim, dir))

    # Arithmetic. A result that is not rational in the variable, such as ``G*exp(-s)``, is an ordinary matrix.

    def _operand(self, other: object) -> Any:
        """`other` as a matrix or a scalar; None if another class is to handle it."""
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        if isinstance(other, RationalFace) and other.var == self.var:
            return other
        if is_matrix_like(other):
            return as_exact_matrix(other, "the operand")  # type: ignore[arg-type]
        try:
            return as_scalar(other, "the operand")
        except InputTypeError:
            return None

    def _combined(self, other: Any, shape: Shape, combine: Callable[[Ring, Rows, Rows], Rows]) -> Any:
        theirs = other._quotients if isinstance(other, RationalFace) else as_matrix(other, "the operand")
        held = theirs.ingredients() if isinstance(theirs, Quotients) else flat_entries(theirs)
        space = Workspace(self.var, [*self._quotients.ingredients(), *held])
        right = theirs.rows(space) if isinstance(theirs, Quotients) else space.read_rows(theirs)
        rows = combine(space, self._quotients.rows(space), right)
        try:
            return self._from_rows(space, rows, shape)
        except NotRationalError:
            return dense_matrix(shape, [kept(space, entry) for row in rows for entry in row])

    def _sum(self, given: object, sign: int) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other is S.Zero:  # where sum() starts
            return self
        if (shape := other.shape if other.is_Matrix else (1, 1)) != self.shape:
            kind = f"a {shape_text(shape)} matrix" if other.is_Matrix else "a scalar; multiply it by eye(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} rational matrix and {kind}")
        return self._combined(other, shape, lambda ring, a, b: matrices.add(a, matrices.scale(b, ring(sign))))

    def _product(self, given: object, reflected: bool) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if not other.is_Matrix:
            return self._combined(other, self.shape, lambda ring, a, b: matrices.scale(a, b[0][0]))
        step = -1 if reflected else 1
        left, right = (self.shape, other.shape)[::step]
        if left[1] != right[0]:
            raise DimensionError(f"cannot multiply a {shape_text(left)} matrix by a {shape_text(right)} matrix")

        def product(ring: Ring, own: Rows, theirs: Rows) -> Rows:
            first, second = (own, theirs)[::step]
            return matrices.multiply(ring, first, second, right[1])

        return self._combined(other, (left[0], right[1]), product)

    def __add__(self, other: MatrixLike) -> Any:
        return self._sum(other, 1)

    __radd__ = __add__

    def __sub__(self, other: MatrixLike) -> Any:
        return self._sum(other, -1)

    def __rsub__(self, other: MatrixLike) -> Any:
        return (-self)._sum(other, 1)

    def __neg__(self: Public) -> Public:
        return self._over(replace(self._quotients, entries=list(map(operator.neg, self._quotients.entries))))

    def __truediv__(self, given: ScalarLike) -> Any:
        other = self._operand(given)
        if other is None or other.is_Matrix:
            return NotImplemented
        try:
            return self._combined(other, self.shape, lambda ring, a, b: matrices.scale(a, b[0][0].inverse()))
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a rational matrix by {other}, which is zero") from None

    def __pow__(self, exponent: IndexLike, mod: None = None) -> Any:
        require_square(self.shape, "a power")
        power = as_index(exponent, "the exponent", minimum=None)
        base = (self.inv() if power < 0 else self)._quotients
        check_limit(abs(power) * max(base.height, 1), MAX_DEGREE, "the degree of the power")
        space, rows = base.opened()
        return self._from_rows(space, matrices.power(space, rows, abs(power)), self.shape)

    def _scalar(self, space: Ring, value: Frac) -> Expr:
        return quotients.from_elements(space, [value], (1, 1)).ordinary[0]

    def det(self, method: str | None = None) -> Expr:
        """The determinant, in lowest terms. `method` is there to match `Matrix.det`, and is ignored."""
        require_square(self.shape, "det")
        space, rows = self._quotients.opened()
        return self._scalar(space, determinant(space, rows))

    def inv(self: Public, method: str | None = None) -> Public:
        """The inverse, a rational matrix; `SingularError` if the determinant is identically zero."""
        require_square(self.shape, "the inverse")
        space, rows = self._quotients.opened()
        try:
            return self._from_rows(space, inverse(space, rows), self.shape)
        except ZeroDivisionError:
            raise SingularError("the rational matrix is singular: its determinant is identically zero") from None

    def trace(self) -> Expr:
        """The trace, in lowest terms."""
        require_square(self.shape, "the trace")
        space, rows = self._quotients.opened()
        return self._scalar(space, matrices.trace(space, rows))

    def transpose(self: Public) -> Public:
        return self._over(self._quotients.transposed())

    @property
    def H(self: Public) -> Public:
        """The conjugate transpose for real values of the variable."""
        return self._map(conjugate).T

    def equals(self, other: MatrixLike, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever form."""
        try:
            difference = self - other
        except (DimensionError, InputTypeError):
            return False
        return isinstance(difference, RationalFace) and not any(difference._quotients.entries)

    def _eval_transpose(self) -> Any:
        return self.transpose()

    def _eval_conjugate(self) -> Any:
        return self._map(conjugate) if self.var.is_real else self._ordinary.conjugate()

    # Printing and code.

    def _summary(self) -> str | None:
        if not too_long(self._quotients.shown):
            return None
        return f"<{type(self).__name__} {shape_text(self.shape)} in {self.var}; see .as_explicit() or .to_latex()>"

    def _sympystr(self, printer: Any) -> str:
        rows = dense_matrix(self.shape, self._quotients.shown).tolist()
        return self._summary() or f"{type(self).__name__}({printer._print(rows)}, {printer._print(self.var)})"

    def _layout(self, sheet: Sheet) -> None:
        sheet.var = self.var  # type: ignore[assignment]
        sheet.formula(dense_matrix(self.shape, self._quotients.shown))

    def _code(self, printer: Any) -> str:
        # Every entry gets the variable, so that an array of points gives arrays throughout.
        zero = f"0*({printer._print(self.var)})"
        return matrix_code(printer, self._ordinary.applyfunc(lambda e: Symbol(f"({printer._print(e)} + {zero})")))

    def _for_other_languages(self, digits: int | None) -> Any:
        return self._ordinary


def quotients_of(matrix: RationalFace) -> Quotients:
    """The value under a `RationalMatrix`."""
    return matrix._quotients
