"""SymPy's protocol for a polynomial that is kept in a basis, shared by `MatrixPolynomial` and `BasisPolynomial`.

A polynomial holds a `Value`. Its public methods are in the files of the two classes.

It has three forms as an ordinary expression or matrix. They differ only where floats would lose digits in powers:

``_in_powers``
    For the user. It prints rounded terms, and keeps the exact value behind them.
``_in_lossless_powers``
    For SymPy's algorithms, which see only the terms. It has exact fractions instead.
``_in_stable_form(value)``
    For entries and results. Such an entry stays in its basis, as a `BasisPolynomial`.
"""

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
from sympy.printing.precedence import PRECEDENCE

from ..bases.base import Basis, BasisFunction
from ..bases.general.sums import fixed_dummy
from ..bases.scheme import Scheme
from ..compat.brackets import lacks_brackets
from ..compat.lazy import deferred
from ..compat.settings import lazy_property
from ..errors import InputError
from ..expressions import rounded_result
from ..expressions.code import is_lambdifying, series_code
from ..expressions.integral import PolynomialIntegral
from ..inputs import as_matrix, as_scalar, as_variable, flat_entries, is_variable, require_same_variable
from ..kinds import MatrixLike, ScalarLike, Shape, Variable
from ..native import InVariable, Substitution, Transform
from ..polynomials import arithmetic, calculus, display, mapping, reading
from ..polynomials.powers import Powers
from ..polynomials.reading import value_of
from ..polynomials.value import MONOMIALS, Table, Value
from ..printing.code import compilable, sum_code
from ..printing.sheet import Sheet
from ..printing.sums import Term, text_sum
from ..printing.typeset import Typeset
from ..ring import dense_matrix, least, least_precision, precision_of, roundoff, with_decimals

__all__ = ["NO_VARIABLE", "Expansion", "as_polynomial", "from_value", "has_no_variable", "require_variable", "value_of"]

Public = TypeVar("Public", bound="Expansion")

NO_VARIABLE = fixed_dummy("s", 0)
"""The `var` of a matrix that was given none. Its index is fixed, so that it is the same symbol in every process."""


def from_value(cls: type[Public], value: Value) -> Public:
    """Wrap an existing `Value` as a `cls`, without checking it again."""
    # A matrix keeps its grade, which counts its infinite eigenvalues; a scalar has no use for one.
    value = (value.trimmed() if cls._is_scalar else value).settled()

    def build() -> tuple[Basic, ...]:
        table, precision = value.stored
        tail = [false, roundoff(precision)] if precision else [true] if value.expanded else []
        return cls._shaped_table(table, value.shape), value.var, value.basis, *tail

    obj = deferred(cls, build)
    obj._value, obj.var, obj.basis = value, value.var, value.basis
    return obj


def has_no_variable(given: object) -> bool:
    """Whether `given` is a ``MatrixPolynomial(A)`` or a constant computed from one, and so goes with any variable."""
    return isinstance(given, Expansion) and given.var == NO_VARIABLE and given._degree <= 0


def require_variable(given: object, what: str) -> None:
    """As a polynomial a constant matrix has no eigenvalues, but nobody who asks for its own would expect that."""
    if has_no_variable(given):
        raise InputError(f"{what} needs a variable; for a constant matrix A use MatrixPolynomial.pencil(eye(n), A, s)")


def as_polynomial(given: MatrixLike, var: Variable, what: str) -> Value:
    """An argument as a polynomial in `var`; a scalar is 1 x 1."""
    if isinstance(given, Expansion):
        if has_no_variable(given):
            return reading.renamed(value_of(given), var)
        require_same_variable(var, given.var)
        return value_of(given)
    matrix = as_matrix(given, what)
    return reading.from_entries(flat_entries(matrix), matrix.shape, var, MONOMIALS)


@compilable
class Expansion(InVariable):
    """A sum of coefficients times the members of a basis.

    `args` are (coefficients, variable, basis), with a fourth, `true`, if the coefficients are
    expanded rather than factored. Either form is canonical, so equal values compare equal.

    Rounded coefficients would lose the degree and the rank: s + 0.5 in a cubic Bernstein basis would
    gain a tiny s**3. So where rounding changes them, `args` hold the exact ones, then `false` and a
    float that records the precision, and only `coeffs` is rounded.
    """

    var: Variable
    basis: Basis
    _value: Value
    _is_scalar = False

    # Construction and equality.

    @classmethod
    def _shaped(cls, entries: Sequence[Expr], shape: Shape) -> Any:
        """The scalar or the matrix with these entries."""
        return entries[0] if cls._is_scalar else dense_matrix(shape, entries)

    @classmethod
    def _shaped_table(cls, table: Table, shape: Shape) -> Tuple:
        return Tuple(*[cls._shaped(entries, shape) for entries in table], sympify=False)

    @classmethod
    def _from_args(
        cls, table: Table, shape: Shape, var: Any, basis: Basis, expanded: object, rounding: object = None
    ) -> Any:
        """The object with these `args`, where a replacement may have put anything for the variable."""
        own = var if is_variable(var) else Dummy("x")
        value = reading.from_table(table, shape, own, basis, precision_of(rounding))
        result = from_value(cls, replace(value, expanded=bool(expanded) and not value.precision))
        return result if own is var else result._value_at(var)

    def _with_value(self: Public, value: Value) -> Public:
        """An object of the same class that holds `value`."""
        return self if value is self._value else from_value(type(self), value)

    def _hashable_content(self) -> tuple[Any, ...]:
        # With floats the value counts, and not whether a number was typed as 0.5 or as 1/2.
        return self._float_content if self._value.precision else self._args

    @lazy_property
    def _float_content(self) -> tuple[Any, ...]:
        value = self._value
        return self._shaped_table(value.exact, value.shape), value.var, value.basis, false, Integer(value.precision)

    @property
    def free_symbols(self) -> set[Basic]:
        """The variable, and the symbols in the coefficients and in the basis."""
        return {*(() if has_no_variable(self) else self.var.free_symbols), *self._value.parameters}

    @property
    def _degree(self) -> int:
        return self._value.degree

    @lazy_property
    def _coeffs(self) -> tuple[Any, ...]:
        value = self._value
        return (self._shaped_table(value.kept, value.shape) if value.precision else self.args[0]).args

    # The ordinary forms; see the top of this file.

    @lazy_property
    def _powers(self) -> Powers:
        return Powers(self._value)

    @property
    def _places(self) -> range:
        """The positions of the entries, row by row."""
        return range(self._value.shape[0] * self._value.shape[1])

    @lazy_property
    def _in_powers(self) -> Any:
        return self._shaped([self._powers.kept(place) for place in self._places], self._value.shape)

    @lazy_property
    def _in_lossless_powers(self) -> Any:
        return self._shaped([self._powers.ordinary(place) for place in self._places], self._value.shape)

    def _in_stable_form(self, value: Value) -> Any:
        raise NotImplementedError

    def _through_exact_form(self, function: Callable[..., Any], *args: Any, **options: Any) -> Any:
        """``function(form in powers, *args, **options)``, with floats rounded only in its result."""
        given = [sympify(e) if isinstance(e, float | complex) else e for e in (*args, *options.values())]
        own = least_precision(e for e in given if isinstance(e, Basic))
        if not (precision := least(own, *map(self._powers.precision, self._places))):
            return function(self._in_lossless_powers, *args, **options)
        exact = [with_decimals(e) if isinstance(e, Basic) else e for e in given]
        plain = self._shaped([self._powers.entry(place, True) for place in self._places], self._value.shape)
        return rounded_result(function(plain, *exact[: len(args)], **dict(zip(options, exact[len(args) :]))), precision)

    def _coefficient(self, x: Any, *args: Any, **options: Any) -> Any:
        """`Expr.coeff` entry by entry, which for a member looks in the member's basis."""
        value = self._value
        if isinstance(x, BasisFunction) and x.args[1].is_Integer and x.args[2] == self.var:
            if (args or [options.get("n", 1)])[0] != 1:
                raise InputError(f"a polynomial has a coefficient for the member {x}, but none for its powers")
            table, k = arithmetic.to_basis(value, x.args[0]).kept, x.args[1]
            return self._shaped(table[k] if k < len(table) else [S.Zero] * len(self._places), value.shape)
        entries = [self._powers.kept(i) if x == self.var else self._powers.entry(i).expand() for i in self._places]
        return self._shaped([entry.coeff(x, *args, **options) for entry in entries], value.shape)

    def as_numer_denom(self) -> tuple[Expr, Expr]:
        """A numerator and a denominator; a matrix is over 1."""
        return self._in_lossless_powers.as_numer_denom() if self._is_scalar else (self, S.One)  # type: ignore[return-value]

    # Substitution. `InVariable._eval_subs` chooses one of the next three methods.

    def _map(self, transform: Transform) -> Any:
        """Replace a parameter: `mapping.transformed` carries the coefficients into a new ring."""
        var = transform(self.var) if isinstance(transform, Substitution) and isinstance(self.var, Indexed) else self.var
        if var == self.var:
            return self._with_value(mapping.transformed(self._value, transform))
        return self._at(stand_in := Dummy("x"))._map(transform)._subs(stand_in, var)  # the i of a variable x[i]

    def _at(self, point: Any) -> Any:
        """Replace the variable: by a symbol to rename it, or by anything else to evaluate."""
        if point.is_infinite and point.is_number:  # limit() asks for this
            return self._in_lossless_powers.subs(self.var, point)
        if not is_variable(point) or point in self.basis.free_symbols:
            return self(point)  # type: ignore[operator]
        return self if point == self.var else self._with_value(reading.renamed(self._value, point))

    def _with_term_replaced(self, old: Expr, new: Any) -> Any:
        """Replace a term such as ``s**2``, or a member of the basis, in the ordinary form."""
        if isinstance(old, BasisFunction):
            members = [self.basis(k, self.var) for k in range(self._value.grade + 1)]
            sums = [Add(*map(Mul, column, members)) for column in zip(*self._value.kept)]
            written = self._shaped(sums, self._value.shape)
        else:
            written = self._in_powers
        result = written.subs(old, new)
        return self if result == written else result

    def _value_at(self, point: ScalarLike) -> Any:
        """The ordinary scalar or matrix that is the value at a scalar `point`."""
        at, value = as_scalar(point, "the point"), self._value
        if is_variable(at) and at not in value.parameters:
            return self._in_stable_form(reading.renamed(value, as_variable(at)))
        if (
            at.free_symbols
            and value.basis != MONOMIALS
            and any(map(self._powers.is_fragile if at.has(Float) else self._powers.is_lossy, self._places))
        ):
            return self._value_in_basis_at(at)
        return self._shaped(calculus.values_at(value, at), value.shape)

    def _value_in_basis_at(self, point: Expr) -> Any:
        """The value at an expression in symbols, where writing it in their powers would lose digits."""
        value = self._value
        if len(symbols := point.free_symbols - value.parameters) == 1:
            try:
                inner = reading.from_entries([point], (1, 1), as_variable(symbols.pop()), MONOMIALS)
                return self._in_stable_form(calculus.composed(value, inner))
            except InputError:  # no polynomial in that symbol
                pass
        sums = [Add(*[c * value.basis(k, point) for k, c in enumerate(column)]) for column in zip(*value.shown)]
        return self._shaped(sums, value.shape)

    # Simplification and calculus.

    def _map_values(self, transform: Transform) -> Any:
        return self._with_value(mapping.transformed(self._value, transform, basis_too=False))

    def _expanded(self: Public, *args: Any, **hints: Any) -> Public:
        return self._with_value(mapping.expanded(self._value, lambda e: e.expand(*args, **hints)))

    def _eval_factor(self, **options: Any) -> Any:
        return self._with_value(replace(self._value, expanded=False)) if self._value.expanded else self

    def _eval_derivative(self, symbol: Any) -> Any:
        return self._with_value(calculus.derivative(self._value, symbol))

    def _differentiated(self, *symbols: Any, **options: Any) -> Any:
        """`Expr.diff`, which calls `_eval_derivative`, and the two cases that it would get wrong."""
        if any(getattr(symbol, "is_Matrix", False) for symbol in symbols):
            symbols = tuple(x.as_explicit() if isinstance(x, MatrixSymbol) else x for x in symbols)
            return self._in_lossless_powers.diff(*symbols, **options)
        plain = all(getattr(symbol, "is_Symbol", False) or isinstance(symbol, int | Integer) for symbol in symbols)
        if plain or not self.basis.has(AppliedUndef, Indexed):
            return super().diff(*symbols, **options)  # type: ignore[misc]
        # A recurrence in f(k) depends on f(0) without containing it.
        result = self._with_value(arithmetic.to_basis(self._value, MONOMIALS))._differentiated(*symbols, **options)
        if not isinstance(result, Expansion):
            return result
        return result._with_value(arithmetic.to_basis(result._value, self.basis))

    def _eval_Integral(self, *limits: Any, **options: Any) -> Any:
        if any(self._powers.precision(place) or self._powers.is_fragile(place) for place in self._places):
            return PolynomialIntegral(self, *limits, **options)
        return Integral(self._in_lossless_powers, *limits, **options)

    def _integrated(self, symbol: Expr, *ends: Expr) -> Any:
        """One integral, computed in the basis; None if it is not in the variable, or has an end at infinity."""
        if symbol != self.var or any(end.has(S.Infinity, S.NegativeInfinity, S.ComplexInfinity) for end in ends):
            return None
        if len(ends) == 2 and symbol in ends[0].free_symbols:
            return None
        total = calculus.antiderivative(self._value, ends[0] if len(ends) == 2 else S.Zero)
        return self._with_value(total)._value_at(ends[-1]) if ends else self._in_stable_form(total)

    # Printing. LaTeX and pictures are drawn from `_layout`, by the hooks that every typeset object has.

    precedence = PRECEDENCE["Add"]
    _is_sum = True
    _latex: Any = Typeset._latex
    _pretty: Any = Typeset._pretty

    def _terms(self) -> list[Term]:
        found = display.terms(self._coeffs, map(any, self._value.shown), self.basis, self.var)
        return found or ([] if self._is_scalar else [(self._coeffs[0], S.One)])

    def _summary(self) -> str | None:
        return display.summary(self._value, type(self).__name__, self._is_scalar, not has_no_variable(self))

    def _sympystr(self, printer: Any) -> str:
        text = self._summary() or text_sum(printer, self._terms())
        return f"({text})" if lacks_brackets(printer, self) else text

    def _layout(self, sheet: Sheet) -> None:
        if sheet.var == self.var:
            sheet.var = None  # or the member x - a would be rearranged
        sheet.formula(sheet.combination(self._terms()))

    def _code(self, printer: Any) -> str:
        value = self._value
        point = S.Zero if has_no_variable(self) else self.var
        if not is_lambdifying(printer) or 0 in value.shape:
            return sum_code(printer, point, Scheme(self.basis).member_code(value.grade), self._coeffs)
        members = Scheme(with_decimals(self.basis)).member_code(value.grade)
        return series_code(printer, point, members, value.exact, () if self._is_scalar else value.shape)

    def _for_other_languages(self, digits: int | None) -> Any:
        if digits and any(self._powers.is_fragile(place, digits) for place in self._places):
            return None
        return self._in_lossless_powers
