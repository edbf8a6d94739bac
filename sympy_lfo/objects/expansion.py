"""The SymPy face that scalar and matrix polynomials share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    Float,
    Indexed,
    Integer,
    Integral,
    MatrixSymbol,
    Mul,
    S,
    Tuple,
    false,
    sympify,
    true,
)
from sympy.core.function import AppliedUndef

from ..bases.base import Basis, BasisFunction
from ..bases.scheme import Scheme
from ..compat.lazy import deferred
from ..compat.settings import kept_property
from ..errors import InputError
from ..formulas import rounded_result
from ..formulas.code import is_lambdifying, series_code
from ..formulas.integral import PolynomialIntegral
from ..inputs import as_matrix, as_scalar, as_variable, flat_entries, is_variable, require_same_variable
from ..kinds import MatrixLike, ScalarLike, Shape, Variable
from ..native import InVariable, Substitution, Transform
from ..polynomials import arithmetic, calculus, mapping, reading
from ..polynomials.powers import Powers
from ..polynomials.reading import value_of
from ..polynomials.value import MONOMIALS, Table, Value, basis_or_default
from ..printing.code import compilable, sum_code
from ..ring import dense_matrix, least, least_precision, precision_of, roundoff, with_decimals
from .expansion_display import Displayed

__all__ = ["Expansion", "from_value", "value_of"]

Public = TypeVar("Public", bound="Expansion")


def from_value(cls: type[Public], value: Value) -> Public:
    """The object of that class over `value`."""
    # A matrix keeps its grade, which counts its infinite eigenvalues; a scalar has no use for one.
    value = (value.trimmed() if cls._scalar else value).settled()

    def build() -> tuple[Basic, ...]:
        table, precision = value.stored
        tail = [false, roundoff(precision)] if precision else [true] if value.expanded else []
        return cls._pack_all(table, value.shape), value.var, value.basis, *tail

    obj = deferred(cls, build)
    obj._value, obj.var, obj.basis = value, value.var, value.basis
    return obj


def as_polynomial(given: MatrixLike, like: Value, what: str) -> Value:
    """Read an argument as a polynomial in the variable of `like`. A scalar is 1 x 1."""
    if isinstance(given, Expansion):
        require_same_variable(like.var, given.var)
        return value_of(given)
    matrix = as_matrix(given, what)
    return reading.from_entries(flat_entries(matrix), matrix.shape, like.var, MONOMIALS)


@compilable
class Expansion(Displayed, InVariable):
    """A sum of coefficients times the members of a basis.

    `args` are (coefficients, variable, basis), with a fourth, `true`, if the coefficients are
    expanded rather than factored. Either form is canonical, so equal values compare equal.

    Rounded coefficients would lose the degree and the rank: s + 0.5 in a cubic Bernstein basis would
    gain a tiny s**3. So where rounding changes them, `args` hold the exact ones, then `false` and a
    roundoff, and only `coeffs` is rounded.
    """

    var: Variable
    basis: Basis
    _value: Value
    _scalar = False

    @classmethod
    def _pack(cls, entries: Sequence[Expr], shape: Shape) -> Any:
        """A coefficient or a value from its entries."""
        return entries[0] if cls._scalar else dense_matrix(shape, entries)

    @classmethod
    def _pack_all(cls, table: Table, shape: Shape) -> Tuple:
        return Tuple(*[cls._pack(entries, shape) for entries in table], sympify=False)

    @classmethod
    def _from_args(cls, table: Table, shape: Shape, var: Any, basis: Basis, expanded: object, rounding: object) -> Any:
        """The object with these `args`, where a replacement may have put anything for the variable."""
        own = var if is_variable(var) else Dummy("x")
        value = reading.from_table(table, shape, own, basis, precision_of(rounding))
        result = from_value(cls, replace(value, expanded=bool(expanded) and not value.precision))
        return result if own is var else result(var)

    def _of(self: Public, value: Value) -> Public:
        return self if value is self._value else from_value(type(self), value)

    def _hashable_content(self) -> tuple[Any, ...]:
        # With floats the value counts, and not whether a number was typed as 0.5 or as 1/2.
        return self._float_content if self._value.precision else self._args

    @kept_property
    def _float_content(self) -> tuple[Any, ...]:
        value = self._value
        return self._pack_all(value.exact, value.shape), value.var, value.basis, false, Integer(value.precision)

    @property
    def free_symbols(self) -> set[Basic]:
        return {*self.var.free_symbols, *self._value.parameters}

    @kept_property
    def coeffs(self) -> tuple[Any, ...]:
        """The coefficients in the basis, lowest first, factored and in lowest terms."""
        value = self._value
        return (self._pack_all(value.kept, value.shape) if value.precision else self.args[0]).args

    def degree(self) -> Expr:
        """The true degree; ``-oo`` for the zero polynomial."""
        return Integer(self._value.degree) if self._value.degree >= 0 else S.NegativeInfinity

    def to_basis(self: Public, basis: Basis | None) -> Public:
        """The same polynomial in another basis; `BasisError` if that cannot hold its degree."""
        return self._of(arithmetic.to_basis(self._value, basis_or_default(basis)))

    # Leaving the basis.

    @kept_property
    def _powers(self) -> Powers:
        return Powers(self._value)

    @property
    def _places(self) -> range:
        return range(self._value.shape[0] * self._value.shape[1])

    @kept_property
    def _explicit(self) -> Any:
        """In powers of the variable, whatever the basis."""
        return self._pack([self._powers.kept(place) for place in self._places], self._value.shape)

    @kept_property
    def _ordinary(self) -> Any:
        """In powers of the variable, with exact fractions where floats would lose digits."""
        return self._pack([self._powers.ordinary(place) for place in self._places], self._value.shape)

    def _kept(self, value: Value) -> Any:
        """An ordinary scalar or matrix for `value`, whose entries stay in the basis where powers would lose digits."""
        raise NotImplementedError

    def _through_exact_form(self, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        """``function(form in powers, *args, **options)``, with floats rounded only in its result."""
        given = [sympify(e) if isinstance(e, float | complex) else e for e in (*args, *options.values())]
        own = least_precision(e for e in given if isinstance(e, Basic))
        if not (precision := least(own, *map(self._powers.precision, self._places))):
            return function(self._ordinary, *args, **options)
        exact = [with_decimals(e) if isinstance(e, Basic) else e for e in given]
        plain = self._pack([self._powers.entry(place, True) for place in self._places], self._value.shape)
        return rounded_result(function(plain, *exact[: len(args)], **dict(zip(options, exact[len(args) :]))), precision)

    def _coefficient(self, x: Any, *args: Any, **options: Any) -> Any:
        """`Expr.coeff` entry by entry, which for a member looks in the member's basis."""
        value = self._value
        if isinstance(x, BasisFunction) and x.args[1].is_Integer and x.args[2] == self.var:
            if (args or [options.get("n", 1)])[0] != 1:
                raise InputError(f"a polynomial has a coefficient for the member {x}, but none for its powers")
            table = arithmetic.to_basis(value, x.args[0]).kept
            return self._pack(table[x.args[1]] if x.args[1] < len(table) else [S.Zero] * len(self._places), value.shape)
        entries = [self._powers.kept(i) if x == self.var else self._powers.entry(i).expand() for i in self._places]
        return self._pack([entry.coeff(x, *args, **options) for entry in entries], value.shape)

    def __call__(self, point: ScalarLike) -> Any:
        """The value at `point`."""
        at, value = as_scalar(point, "the point"), self._value
        if is_variable(at) and at not in value.parameters:
            return self._kept(reading.renamed(value, as_variable(at)))
        if (
            at.free_symbols
            and value.basis != MONOMIALS
            and any(map(self._powers.is_fragile if at.has(Float) else self._powers.is_lossy, self._places))
        ):
            return self._stably_at(at)
        return self._pack(calculus.values_at(value, at), value.shape)

    def _stably_at(self, point: Expr) -> Any:
        value = self._value
        if len(symbols := point.free_symbols - value.parameters) == 1:
            try:
                return self._kept(
                    calculus.composed(
                        value, reading.from_entries([point], (1, 1), as_variable(symbols.pop()), MONOMIALS)
                    )
                )
            except InputError:  # no polynomial in that symbol
                pass
        sums = [Add(*[c * value.basis(k, point) for k, c in enumerate(column)]) for column in zip(*value.shown)]
        return self._pack(sums, value.shape)

    # SymPy's protocol.

    def _at(self, point: Any) -> Any:
        if point.is_infinite and point.is_number:  # limit() asks for this
            return self._ordinary.subs(self.var, point)
        if not is_variable(point) or point in self.basis.free_symbols:
            return self(point)
        return self if point == self.var else self._of(reading.renamed(self._value, point))

    def _with_term_replaced(self, old: Expr, new: Any) -> Any:
        if isinstance(old, BasisFunction):
            members = [self.basis(k, self.var) for k in range(self._value.grade + 1)]
            sums = [Add(*map(Mul, column, members)) for column in zip(*self._value.kept)]
            written = self._pack(sums, self._value.shape)
        else:
            written = self._explicit
        result = written.subs(old, new)
        return self if result == written else result

    def _map(self, transform: Transform) -> Any:
        var = transform(self.var) if isinstance(transform, Substitution) and isinstance(self.var, Indexed) else self.var
        if var == self.var:
            return self._of(mapping.transformed(self._value, transform))
        return self._at(stand_in := Dummy("x"))._map(transform)._subs(stand_in, var)

    def _map_values(self, transform: Transform) -> Any:
        return self._of(mapping.transformed(self._value, transform, basis_too=False))

    def __neg__(self: Public) -> Public:
        return self._of(arithmetic.negated(self._value))

    def expand(self, *args: Any, **hints: Any) -> Any:
        """The same polynomial in the same basis, with its coefficients expanded instead of factored."""
        return self._of(mapping.expanded(self._value, lambda e: e.expand(*args, **hints)))

    def _eval_factor(self, **options: Any) -> Any:
        return self._of(replace(self._value, expanded=False)) if self._value.expanded else self

    def _eval_derivative(self, symbol: Any) -> Any:
        return self._of(calculus.derivative(self._value, symbol))

    def diff(self, *symbols: Any, **options: Any) -> Any:
        """The derivative, in the same basis."""
        if any(getattr(symbol, "is_Matrix", False) for symbol in symbols):
            symbols = tuple(x.as_explicit() if isinstance(x, MatrixSymbol) else x for x in symbols)
            return self._ordinary.diff(*symbols, **options)
        plain = all(getattr(symbol, "is_Symbol", False) or isinstance(symbol, int | Integer) for symbol in symbols)
        if plain or not self.basis.has(AppliedUndef, Indexed):
            return super().diff(*symbols, **options)  # type: ignore[misc]
        # A recurrence in f(k) depends on f(0) without containing it.
        result = self.to_basis(MONOMIALS).diff(*symbols, **options)
        return result.to_basis(self.basis) if isinstance(result, Expansion) else result

    def _eval_Integral(self, *limits: Any, **options: Any) -> Any:
        if any(self._powers.precision(place) or self._powers.is_fragile(place) for place in self._places):
            return PolynomialIntegral(self, *limits, **options)
        return Integral(self._ordinary, *limits, **options)

    def _integrated(self, symbol: Expr, *ends: Expr) -> Any:
        """One integral, computed in the basis; None if it is not in the variable, or has an end at infinity."""
        if symbol != self.var or any(end.has(S.Infinity, S.NegativeInfinity, S.ComplexInfinity) for end in ends):
            return None
        if len(ends) == 2 and symbol in ends[0].free_symbols:
            return None
        total = calculus.antiderivative(self._value, ends[0] if len(ends) == 2 else S.Zero)
        return self._of(total)(ends[-1]) if ends else self._kept(total)

    def as_numer_denom(self) -> Any:
        return self._ordinary.as_numer_denom() if self._scalar else (self, S.One)

    def _code(self, printer: Any) -> str:
        value = self._value
        if not is_lambdifying(printer) or 0 in value.shape:
            return sum_code(printer, self.var, Scheme(self.basis).member_code(value.grade), self.coeffs)
        members = Scheme(with_decimals(self.basis)).member_code(value.grade)
        return series_code(printer, self.var, members, value.exact, () if self._scalar else value.shape)

    def _for_other_languages(self, digits: int | None) -> Any:
        if digits and any(self._powers.is_fragile(place, digits) for place in self._places):
            return None
        return self._ordinary
