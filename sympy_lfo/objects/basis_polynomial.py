"""`BasisPolynomial`: a scalar polynomial that stays in its basis."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Literal, cast

from sympy import Add, Expr, ImmutableMatrix, Integer, MatrixBase, Mul, Order, Poly, Pow, S, Tuple

from ..bases.base import Basis
from ..compat.callers import expanding_for_sympy
from ..errors import InputTypeError, NotPolynomialError, SingularError
from ..formulas import from_exact
from ..inputs import (
    as_index,
    as_list,
    as_matrix,
    as_numpy_polynomial,
    as_scalar,
    as_variable,
    brief,
    is_matrix_like,
    require_constant,
    require_same_variable,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, ScalarsLike, Variable
from ..limits import MAX_DIGITS, check_limit
from ..native import Ordinary
from ..polynomials import arithmetic, reading
from ..polynomials.from_numpy import value_from_numpy
from ..polynomials.powers import Powers
from ..polynomials.value import MONOMIALS, Value, basis_or_default, from_polynomials, workspace
from ..ring import Frac, Ring
from ..structure import roots
from ..structure.division import divided, value_at_matrix
from .expansion import Expansion, as_polynomial, from_value, value_of
from .standard_triple import StandardTriple, companion_triple

_SCALAR = (1, 1)

# The operators as constructors, which do not come back to the polynomial's own.
_UNEVALUATED: dict[Callable[..., Any], Callable[[Expr, Expr], Expr]] = {
    operator.add: Add,
    operator.sub: lambda p, q: Add(p, -q),
    operator.mul: Mul,
    operator.truediv: lambda p, q: Mul(p, Pow(q, -1)),
}


def shares_variable(first: Expansion, second: Expansion) -> bool:
    """A polynomial in another variable is a constant, but two variables of one name are a slip."""
    if str(first.var) == str(second.var):
        require_same_variable(first.var, second.var)
    return first.var == second.var


def kept_entry(powers: Powers, place: int, exact_too: bool = False) -> Expr:
    """An entry in powers, or in its basis if its floats would lose digits there.

    With `exact_too` that goes for floats that are put in later as well.
    """
    if powers.value.basis != MONOMIALS and (powers.is_fragile if exact_too else powers.is_lossy)(place):
        return from_value(BasisPolynomial, powers.value.entries([place], _SCALAR))
    return powers.kept(place)


class BasisPolynomial(Ordinary, Expansion, Expr):
    """A scalar polynomial in `x`, converted to `basis` and kept there.

    Arithmetic stays in the left operand's basis while the result is a polynomial, and otherwise
    gives an ordinary expression, in which the polynomial stays whole if powers would lose digits.
    `as_expr` leaves the basis, as `solve`, `roots` and `Poly` do.

    Parameters
    ----------
    expr : expression
        A polynomial in `x`. It may contain members of any basis, and SymPy's own such as `chebyshevt`.
    x : Symbol
    basis : Basis, optional
        The monomials by default.
    expanded : bool, optional
        Keep the coefficients expanded instead of factored, as `expand` does.

    Examples
    --------
    >>> p = BasisPolynomial(x**3 + a*x + 2, x, OrthogonalBasis.chebyshev_t())
    >>> p
    1/4*T_3(x) + (4*a + 3)/4*T_1(x) + 2*T_0(x)
    >>> p.to_basis(OrthogonalBasis.hermite_prob()).coeffs
    (2, a + 3, 0, 1)
    >>> p(2)
    2*(a + 5)
    """

    is_commutative = True
    is_Function = True  # solve treats any other kind of expression as a constant, and finds no roots
    _scalar = True
    _op_priority = 11.5  # above SymPy's matrices, below MatrixPolynomial

    def __new__(
        cls,
        expr: ScalarLike,
        x: Variable,
        basis: Basis | None = None,
        expanded: bool = False,
        _roundoff: Expr | None = None,
    ) -> BasisPolynomial:
        if given := as_numpy_polynomial(expr):
            return from_value(cls, value_from_numpy(given, as_variable(x), basis))
        basis = basis_or_default(basis)
        if isinstance(expr, Tuple):  # the object's own args
            return cls._from_args(
                [[as_scalar(c, "a coefficient")] for c in expr], _SCALAR, x, basis, expanded, _roundoff
            )
        value = reading.from_entries([as_scalar(expr, "the polynomial")], _SCALAR, as_variable(x), basis)
        result = from_value(cls, reading.warn_of_namesakes(value))
        return Expansion.expand(result) if expanded else result

    @classmethod
    def from_coeffs(cls, coeffs: ScalarsLike, x: Variable, basis: Basis | None = None) -> BasisPolynomial:
        """The polynomial with these coefficients in `basis`, lowest first.

        A ``numpy.poly1d`` or a series from ``numpy.polynomial`` is no list: here and in the constructor it gives
        the same polynomial, in its own basis unless another is named.

        Examples
        --------
        >>> BasisPolynomial.from_coeffs([1, 0, -a], x, OrthogonalBasis.legendre())
        -a*P_2(x) + P_0(x)
        """
        if as_numpy_polynomial(coeffs):
            return cls(cast(Any, coeffs), x, basis)
        values = [as_scalar(c, f"coefficient {k}") for k, c in enumerate(as_list(coeffs, "the coefficients"))]
        require_constant(ImmutableMatrix([values]), as_variable(x), "the list of coefficients")
        value = reading.from_table([[c] for c in values], _SCALAR, x, basis_or_default(basis))
        return from_value(cls, reading.warn_of_namesakes(value))

    def as_expr(self, *gens: Expr) -> Expr:
        """The polynomial as an ordinary expression in powers of the variable.

        With floats it prints rounded terms, which may cancel by many digits, and keeps its exact value for
        `subs`, `evalf`, `diff` and `lambdify`.
        """
        return self._explicit

    def as_poly(self, *gens: Expr, **options: Any) -> Poly | None:
        """The polynomial as a SymPy `Poly`, in its variable unless `gens` are given.

        It has exact fractions where floats would lose digits.
        """
        return self._ordinary.as_poly(*(gens or [self.var]), **options)

    def __call__(self, point: ScalarLike | MatrixLike) -> Any:
        """The value at a number, an expression or a square matrix."""
        if is_matrix_like(point):
            return value_at_matrix(self._value, as_matrix(point, "the point"))
        return super().__call__(cast(ScalarLike, point))

    def div(
        self, other: ScalarLike, side: Literal["right", "left"] = "right"
    ) -> tuple[BasisPolynomial, BasisPolynomial]:
        """Quotient and remainder in the polynomial's own basis, as `divmod` gives them. Both sides are alike."""
        divisor = as_polynomial(as_scalar(other, "the divisor"), self._value, "the divisor")
        quotient, remainder = divided(self._value, divisor, side)
        return self._of(quotient), self._of(remainder)

    def __divmod__(self, other: ScalarLike) -> Any:
        return NotImplemented if is_matrix_like(other) else self.div(other)

    def __rdivmod__(self, other: ScalarLike) -> Any:
        dividend = as_polynomial(as_scalar(other, "the dividend"), self._value, "the dividend")
        return tuple(map(self._of, divided(dividend, self._value, "right", self.basis)))

    def standard_triple(self) -> StandardTriple:
        """The companion triple in the polynomial's own basis; its `as_matrix` is the comrade matrix."""
        return companion_triple(self._value)

    def eigenvals(self) -> dict[Expr, int]:
        """The roots as ``{value: multiplicity}``; see `MatrixPolynomial.eigenvals`."""
        space, polynomial = self._nonzero("eigenvals")
        return roots.eigenvalues(space, [polynomial])

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """The roots to `n` correct digits, repeated by multiplicity; see `MatrixPolynomial.neigenvals`."""
        digits = as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        return roots.numerical_roots(*self._nonzero("neigenvals"), digits)

    def _nonzero(self, what: str) -> tuple[Ring, Frac]:
        if self._value.is_zero:
            raise SingularError(f"{what} needs a polynomial that is not identically zero")
        space = workspace(self._value)
        return space, self._value.polynomials(space)[0]

    def equals(self, other: ScalarLike, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever basis or form."""
        given = as_scalar(other, "the other value")
        space = workspace(self._value, exprs=[given])
        return (self._value.polynomials(space)[0] - space.read(given)).is_zero()

    def __eq__(self, other: object) -> bool:
        # As for Poly, so that expand(p - q) == 0 means what it says.
        if isinstance(other, int | Integer) and other == 0:
            return self._value.is_zero
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(0) if self._value.is_zero else super().__hash__()

    # What SymPy's algorithms see.

    def _exact_form(self) -> tuple[Expr, int | None]:
        return self._powers.entry(0, exactly=True), self._powers.precision(0)

    def _as_ordinary(self) -> Expr:
        return self._ordinary

    def _is_fragile(self) -> bool:
        return self._powers.is_fragile(0)

    def _kept(self, value: Value) -> Expr:
        return kept_entry(self._powers if value is self._value else Powers(value), 0)

    def doit(self, **hints: Any) -> Expr:
        # SymPy's algorithms begin with this, and go on with the terms.
        lossy = self._powers.is_lossy(0)
        return (from_exact(self._ordinary) if lossy else self._explicit).doit(**hints)

    def expand(self, *args: Any, **hints: Any) -> Expr:
        """The same polynomial in the same basis, with its coefficients expanded instead of factored."""
        # Poly, gcd, roots and the like begin with expand(), and would take what it left for a constant.
        return self._ordinary.expand(*args, **hints) if expanding_for_sympy() else super().expand(*args, **hints)

    def _eval_expand_basic(self, **hints: Any) -> Expr:
        return self._ordinary.expand()  # reached only inside a larger expression

    def coeff(self, x: Expr, *args: Any, **options: Any) -> Expr:
        """`Expr.coeff` of the polynomial in powers of the variable, or the coefficient of a member of any basis."""
        return self._coefficient(x, *args, **options)

    def as_coefficients_dict(self, *symbols: Expr) -> dict[Expr, Expr]:
        return self._explicit.expand().as_coefficients_dict(*symbols)

    def limit(self, x: Expr, xlim: ScalarLike, dir: str = "+") -> Expr:
        return self._through_exact_form(Expr.limit, x, xlim, dir)

    def series(self, *args: Any, **options: Any) -> Any:
        return self._through_exact_form(Expr.series, *args, **options)

    def _eval_is_rational_function(self, symbols: Any) -> bool | None:
        return self._ordinary._eval_is_rational_function(symbols)

    def _eval_is_polynomial(self, symbols: Any) -> bool | None:
        return self._ordinary._eval_is_polynomial(symbols)

    # Arithmetic.

    def _apply(self, operation: Callable[[Any, Any], Any], given: object, reflected: bool = False) -> Any:
        """`operation` on the two, in the basis if the result is a polynomial."""

        def ordered(own: Any, theirs: Any) -> tuple[Any, Any]:
            return (theirs, own) if reflected else (own, theirs)

        if getattr(given, "_op_priority", 0) > self._op_priority:
            return NotImplemented
        if is_matrix_like(given):
            matrix: Any = given if hasattr(given, "is_Matrix") else as_matrix(given, "the matrix")
            scales = operation is operator.mul or (operation is operator.truediv and reflected)
            if scales and isinstance(matrix, MatrixBase) and self._powers.is_fragile(0):
                return matrix.applyfunc(lambda entry: operation(entry, self) if entry else S.Zero)
            return operation(*ordered(self._ordinary, matrix))
        try:
            other = as_scalar(given, "the operand")
        except InputTypeError:
            return NotImplemented
        try:
            if not other.has(Order) and (value := self._in_basis(operation, other, reflected)):
                return self._of(value)
        except ZeroDivisionError:
            raise ZeroDivisionError(f"division by zero in an operation on {brief(self)} and {brief(other)}") from None
        if other.has(Order):
            return operation(*ordered(self._explicit, other))
        return _UNEVALUATED[operation](*(_outside(part) for part in ordered(self, other)))

    def _in_basis(self, operation: Callable[[Any, Any], Any], other: Expr, reflected: bool) -> Value | None:
        own = self._value
        if operation is not operator.truediv:
            try:
                if isinstance(other, BasisPolynomial) and shares_variable(self, other):
                    value = value_of(other)
                else:
                    basis = self.basis if other.has(self.basis) else MONOMIALS
                    value = reading.from_entries([other], _SCALAR, self.var, basis, move=True)
            except NotPolynomialError:
                pass  # a product may cancel its denominator
            else:
                if operation is operator.sub:
                    own, value = (arithmetic.negated(own), value) if reflected else (own, arithmetic.negated(value))
                return (arithmetic.multiply if operation is operator.mul else arithmetic.add)(own, value, self.basis)
        elif not reflected and self.var not in other.free_symbols:
            return arithmetic.divided(own, other)
        space = workspace(own, exprs=[other])
        pair = own.polynomials(space)[0], space.read(other)
        result = operation(*(pair[::-1] if reflected else pair))
        return from_polynomials(space, [result], _SCALAR, self.basis) if space.is_polynomial(result) else None

    def __add__(self, other: ScalarLike) -> Any:
        return self._apply(operator.add, other)

    def __sub__(self, other: ScalarLike) -> Any:
        return self._apply(operator.sub, other)

    def __rsub__(self, other: ScalarLike) -> Any:
        return self._apply(operator.sub, other, reflected=True)

    def __mul__(self, other: ScalarLike) -> Any:
        return self._apply(operator.mul, other)

    def __truediv__(self, other: ScalarLike) -> Any:
        return self._apply(operator.truediv, other)

    def __rtruediv__(self, other: ScalarLike) -> Any:
        return self._apply(operator.truediv, other, reflected=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: ScalarLike, mod: None = None) -> Expr:
        power = as_scalar(exponent, "the exponent")
        if power.is_Integer and power >= 0:
            return self._of(arithmetic.power(self._value, int(power)))
        return Pow(_outside(self), power)


def _outside(operand: Expr) -> Expr:
    """What stands for `operand` in an expression that is no polynomial."""
    return kept_entry(operand._powers, 0, exact_too=True) if isinstance(operand, BasisPolynomial) else operand
