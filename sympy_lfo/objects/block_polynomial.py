"""A `MatrixPolynomial` whose coefficients are matrix expressions of symbolic size."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sympy import Derivative, Dummy, Expr, Integer, Inverse, MatrixExpr, S, Tuple, false

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..compat.lazy import deferred
from ..compat.settings import kept_property
from ..errors import DimensionError, InputError, InputTypeError, NotPolynomialError
from ..inputs import (
    as_index,
    as_list,
    as_variable,
    brief,
    is_variable,
    require_square,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, Variable
from ..limits import MAX_DEGREE, MAX_WORDS, check_limit
from ..polynomials import arithmetic, calculus
from ..polynomials.named_blocks.block_value import BlockValue
from ..polynomials.named_blocks.code import with_sizes_from_blocks
from ..polynomials.named_blocks.operands import as_constant, as_series
from ..polynomials.named_blocks.words import Block, Sizes, Word, as_block, as_expression, joined, read, shape_of
from ..polynomials.value import MONOMIALS, Value, basis_or_default
from ..printing.labels import Label, Leading
from ..printing.sums import Term, too_long
from ..ring import least, least_precision, precision_of, roundoff, with_decimals
from ..symbolic_sizes import MissingMemberError, heir_for, readable, register, sizes_in
from .expansion import from_value, value_of
from .matrix_polynomial import MatrixPolynomial
from .of_blocks import OfBlocks, is_concrete, needing_entries, refuse
from .standard_triple import BlockTriple, StandardTriple


@needing_entries("transpose", "as_numer_denom")
class BlockPolynomial(OfBlocks, MatrixPolynomial):
    """What `MatrixPolynomial` and its class methods give for blocks of symbolic size.

    `args` are as for any matrix polynomial. Products do not commute.
    """

    _op_priority = 12.5  # above a polynomial with entries, and below a triple
    _series: BlockValue

    def __new__(
        cls, M: Any, s: Any, basis: Basis | None = None, expanded: bool = False, _roundoff: Expr | None = None
    ) -> Any:
        basis = basis_or_default(basis)
        if isinstance(M, Tuple):  # the object's own args
            var = s if is_variable(s) else Dummy("x")
            precision = least(precision_of(_roundoff), least_precision(M))
            result = cls._from_data(Tuple(with_decimals(M), basis), var, precision)
            return result if var is s else result(s)
        if isinstance(M, BlockPolynomial) and M.var == s:
            return polynomial_of(M._series.through(lambda row: arithmetic.to_basis(row, basis).trimmed()))
        M = as_expression(M, "the matrix")
        return polynomial_of(BlockValue.of_block(read(with_decimals(M)), as_variable(s), basis, least_precision([M])))

    @classmethod
    def from_coeffs(cls, coeffs: Iterable[MatrixLike], s: Variable, basis: Basis | None = None) -> MatrixPolynomial:
        given = as_list(coeffs, "the coefficients")
        if not heir_for(MatrixPolynomial, *given):
            return MatrixPolynomial.from_coeffs(given, s, basis)
        exprs, s = [as_expression(c, f"coefficient {k}") for k, c in enumerate(given)], as_variable(s)
        shape = next(shape_of(c) for c in exprs if c.is_Matrix)
        blocks = [as_constant(c, shape, s, f"coefficient {k}").expr for k, c in enumerate(exprs)]
        return cls._from_data(Tuple(Tuple(*blocks), basis_or_default(basis)), s, least_precision(exprs))

    @classmethod
    def pencil(cls, E: MatrixLike, A: MatrixLike, s: Variable) -> MatrixPolynomial:
        if not heir_for(MatrixPolynomial, E, A):
            return MatrixPolynomial.pencil(E, A, s)
        return cls.from_coeffs([-as_expression(A, "A"), E], s)

    @classmethod
    def _from_data(cls, data: Tuple, var: Any, precision: int | None) -> Any:
        series = BlockValue(tuple(map(read, data[0])), var, data[1], precision)
        if var in Tuple(*series.shape, *(e for c in series.coeffs for e in c.letters)).free_symbols:
            raise InputError(f"the variable {var} must not appear in a block or its size")
        if is_concrete(data):
            return from_value(MatrixPolynomial, series.explicit())
        return polynomial_of(series.through(lambda row: row))  # which checks the basis, and takes var out of scalars

    @property
    def _value(self) -> Value:  # type: ignore[override]
        refuse("this operation", MissingMemberError)

    @kept_property
    def _data(self) -> Tuple:
        return Tuple(Tuple(*[c.expr for c in self._series.coeffs]), self.basis)

    @property
    def shape(self) -> Sizes:
        return self._series.shape

    @property
    def grade(self) -> int:
        return self._series.grade

    @kept_property
    def coeffs(self) -> tuple[MatrixExpr, ...]:
        """The matrix expressions that multiply the members of the basis, lowest first."""
        return tuple(c.written(self._precision) for c in self._series.coeffs)

    def degree(self) -> Expr:
        """The degree for generic blocks; ``-oo`` for the zero polynomial."""
        degree = self._series.row().degree
        return Integer(degree) if degree >= 0 else S.NegativeInfinity

    def to_basis(self, basis: Basis | None) -> BlockPolynomial:
        return polynomial_of(self._series.through(lambda row: arithmetic.to_basis(row, basis_or_default(basis))))

    def reversal(self, grade: IndexLike | None = None) -> MatrixPolynomial:
        return polynomial_of(
            self._series.through(lambda row: value_of(from_value(MatrixPolynomial, row).reversal(grade)))
        )

    def standard_triple(self) -> StandardTriple:
        return BlockTriple.companion(self)

    def equals(self, other: MatrixLike, failing_expression: bool = False) -> bool:
        try:
            difference = self - other
        except (DimensionError, TypeError):
            return False
        return isinstance(difference, BlockPolynomial) and not any(difference._series.coeffs)

    def __call__(self, point: Any) -> Any:
        """The value at a scalar, or the right value at a square matrix, as a matrix expression."""
        at = as_expression(point, "the point")
        precision = least(self._precision, least_precision([at]))
        if not at.is_Matrix:
            return self._series.at(with_decimals(at)).written(precision)
        matrix, total = as_block(at, (self.shape[1], self.shape[1]), "the point"), Block(self.shape, {})
        for c in reversed(self.to_basis(MONOMIALS)._series.coeffs):
            total = total * matrix + c
        return total.written(precision)

    def as_expr(self, *gens: Any) -> MatrixExpr:
        """An ordinary matrix expression in powers of the variable."""
        return self(self.var)

    # Operators.

    def _operand(self, other: object) -> Any:
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        try:
            return as_expression(other, "the operand")
        except InputTypeError:
            return None

    def _sum(self, given: object, sign: int, reflected: bool = False) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other is S.Zero:
            return self
        if not other.is_Matrix or shape_of(other) != self.shape:
            kind = f"a {shape_text(other.shape)} matrix" if other.is_Matrix else "a scalar; multiply it by Identity(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} matrix polynomial and {kind}")
        try:
            term = as_series(other, self.var, self.shape[0])
        except NotPolynomialError:
            return self(self.var) + sign * other
        term = term if sign > 0 else term.mapped(Block.__neg__)
        return polynomial_of(self._series.plus(term, self._basis_with(other, reflected)))

    def _product(self, given: object, reflected: bool) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        try:
            factor = as_series(other, self.var, self.shape[0 if reflected else 1])
        except NotPolynomialError:
            return other * self(self.var) if reflected else self(self.var) * other
        left, right = (factor, self._series) if reflected else (self._series, factor)
        grade = 0 if self.var in other.free_symbols else self.grade
        return polynomial_of(left.times(right, self._basis_with(other, reflected), grade))

    def __neg__(self) -> BlockPolynomial:
        return polynomial_of(self._series.mapped(Block.__neg__))

    def __truediv__(self, given: Any) -> Any:
        other = self._operand(given)
        if isinstance(other, BlockPolynomial):
            raise InputTypeError(
                "named blocks do not commute, so multiply by Inverse(Q) on one side. SymPy 1.14 also divides to "
                "differentiate an inverse: that derivative is -Inverse(Q)*Q.diff(s)*Inverse(Q)"
            )
        if other is None or other.is_Matrix:
            return NotImplemented
        if self.var in other.free_symbols:
            return self(self.var) / other
        try:
            return polynomial_of(self._series.through(lambda row: arithmetic.divided(row, other)))
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a matrix polynomial by {other}, which is zero") from None

    def __pow__(self, exponent: IndexLike, mod: None = None) -> Any:
        require_square(self.shape, "a power")
        if (power := as_index(exponent, "the exponent", minimum=None)) < 0:
            refuse("the inverse")
        check_limit(max(self.grade, 1) * power, MAX_DEGREE, "the degree of the power")
        words: set[Word] = {()}
        for _ in range(power):  # counting takes a moment, and multiplying up to the limit does not
            check_limit(len(words) * len(self._series.words), MAX_WORDS, "the number of products of blocks")
            words = {joined(u, v) for u in words for v in self._series.words}
        result = BlockValue.of_block(Block.scalar(self.shape[0]), self.var, self.basis)
        for _ in range(power):
            result = result.times(self._series, self.basis)
        return polynomial_of(result)

    # SymPy's protocol.

    def _at(self, point: Any) -> Any:
        if not is_variable(point) or point in Tuple(self.basis, *sizes_in(self._data)).free_symbols:
            return self(point)
        return self._from_data(self._data, point, self._precision)

    def diff(self, *symbols: Any, **options: Any) -> Any:
        """The derivative by scalars, in the same basis."""
        result = self
        for symbol, count in Derivative(self, *symbols).variable_count:
            for _ in range(as_index(count, "the order of a derivative")):
                result = result._eval_derivative(symbol)
        return result

    def _eval_derivative(self, symbol: Any) -> Any:
        series = self._series
        if symbol.is_Matrix or Tuple(*series.shape, *(e for word in series.words for e in word)).has(symbol):
            refuse(f"a derivative by {brief(symbol)}")
        return polynomial_of(series.through(lambda row: calculus.derivative(row, symbol)))

    def _eval_factor(self, **options: Any) -> Any:
        return self

    def _eval_inverse(self) -> Any:
        return Inverse(self)  # SymPy asks for this in every product that it simplifies

    def _eval_transpose(self) -> MatrixPolynomial:
        return polynomial_of(self._series.mapped(Block.transposed))

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        return self(self.var)[i, j]

    def __getitem__(self, key: Any) -> Any:
        return self(self.var)[key]

    def _code(self, printer: Any) -> str:
        return f"({printer._print(with_sizes_from_blocks(self(self.var), printer))})"

    def _terms(self) -> list[Term]:
        terms = []
        for k in range(self.grade, -1, -1):
            if self._series.coeffs[k]:
                label = Scheme(self.basis).label(Integer(k), Leading(self.var))
                terms.append((self.coeffs[k], self.basis(k, self.var) if isinstance(label, Label) else label))
        return terms or [(self.coeffs[0], S.One)]

    def _summary(self) -> str | None:
        if not too_long(self.coeffs):
            return None
        shape = shape_text(self.shape)
        return f"<MatrixPolynomial {shape} of grade {self.grade:,} in {self.var}; see .coeffs or .to_latex()>"

    def _sympystr(self, printer: Any) -> str:
        return super()._sympystr(printer).replace(" + -", " - ")

    def _sympyrepr(self, printer: Any) -> str:
        return readable(f"MatrixPolynomial({', '.join(map(printer._print, self.args))})")


def polynomial_of(series: BlockValue) -> BlockPolynomial:
    tail = [false, roundoff(series.precision)] if series.precision else []
    obj = deferred(BlockPolynomial, lambda: (obj._data[0], series.var, series.basis, *tail))
    obj._series, obj._precision, obj.var, obj.basis = series, series.precision, series.var, series.basis
    return obj


register(MatrixPolynomial, BlockPolynomial)
