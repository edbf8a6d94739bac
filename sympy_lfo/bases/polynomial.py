"""`BasisPolynomial`: a scalar polynomial that stays in its basis."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import Any

from sympy import Expr, ImmutableMatrix, Integer, Poly, Tuple

from ..errors import InputTypeError
from ..inputs import (
    as_list,
    as_matrix,
    as_scalar,
    as_variable,
    brief,
    is_matrix_like,
    require_constant,
    require_same_variable,
)
from ..limits import MAX_DEGREE, check_limit
from ..native import Ordinary
from .expansion import Expansion, basis_or_default
from .rounding import precision_of

_SCALAR = (1, 1)


class BasisPolynomial(Ordinary, Expansion, Expr):
    """A scalar polynomial in `x`, converted to `basis` and kept there.

    Arithmetic stays in the left operand's basis while the result is a polynomial, and otherwise
    gives an ordinary expression. `as_expr` leaves the basis, as `solve`, `roots` and `Poly` do.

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

    def __new__(cls, expr: Any, x: Any, basis: Any = None, expanded: Any = False, _roundoff: Any = None) -> Any:
        basis = basis_or_default(basis)
        if isinstance(expr, Tuple):  # the object's own args
            table = [[as_scalar(c, "a coefficient")] for c in expr]
            return cls._from_table(table, _SCALAR, x, basis, bool(expanded), precision_of(_roundoff))
        result = cls._from_entries([as_scalar(expr, "the polynomial")], _SCALAR, as_variable(x), basis)
        return result.expand() if expanded else result

    @classmethod
    def from_coeffs(cls, coeffs: Any, x: Any, basis: Any = None) -> BasisPolynomial:
        """The polynomial with these coefficients in `basis`, lowest first.

        Examples
        --------
        >>> BasisPolynomial.from_coeffs([1, 0, -a], x, OrthogonalBasis.legendre())
        -a*P_2(x) + P_0(x)
        """
        values = [as_scalar(c, f"coefficient {k}") for k, c in enumerate(as_list(coeffs, "the coefficients"))]
        require_constant(ImmutableMatrix([values]), as_variable(x), "the list of coefficients")
        return cls(Tuple(*values), x, basis)

    def as_expr(self, *gens: Any) -> Expr:
        """The polynomial as an ordinary expression in powers of the variable."""
        return self._explicit

    def as_poly(self, *gens: Any, **options: Any) -> Poly | None:
        """The polynomial as a SymPy `Poly`, in its variable unless `gens` are given."""
        return self.as_expr().as_poly(*(gens or [self.var]), **options)

    def _as_ordinary(self) -> Expr:
        return self.as_expr()

    def doit(self, **hints: Any) -> Expr:
        return self.as_expr().doit(**hints)

    def equals(self, other: Any, failing_expression: bool = False) -> Any:
        """Whether `other` has the same value, in whatever basis or form."""
        difference = self - other
        return not any(difference.coeffs) if isinstance(difference, BasisPolynomial) else difference.equals(0)

    def __eq__(self, other: Any) -> bool:
        # As for Poly, so that expand(p - q) == 0 means what it says.
        if isinstance(other, int | Integer) and other == 0:
            return not any(self.coeffs)
        return super().__eq__(other)

    __hash__ = Expr.__hash__

    def expand(self, *args: Any, **hints: Any) -> Any:
        """The same polynomial in the same basis, with its coefficients expanded instead of factored."""
        # Poly, gcd, roots and the like begin with a bare expand(), and would take what it left for a constant.
        if not (args or hints) and sys._getframe(1).f_globals.get("__name__", "").startswith("sympy."):
            return self.as_expr().expand()
        return super().expand(*args, **hints)

    def _eval_expand_basic(self, **hints: Any) -> Expr:
        return self.as_expr().expand()  # reached only inside a larger expression

    def coeff(self, *args: Any, **options: Any) -> Any:
        """`Expr.coeff` of the polynomial in powers of the variable; `coeffs` has the coefficients in the basis."""
        return self.as_expr().coeff(*args, **options)

    def _eval_is_rational_function(self, symbols: Any) -> Any:
        return self.as_expr()._eval_is_rational_function(symbols)

    def _eval_is_polynomial(self, symbols: Any) -> Any:
        return self.as_expr()._eval_is_polynomial(symbols)

    def _apply(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        """``operation(self, other)``, in the basis if it is a polynomial."""
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return NotImplemented
        if is_matrix_like(other):
            return operation(self.as_expr(), other if hasattr(other, "is_Matrix") else as_matrix(other, "the matrix"))
        try:
            other = as_scalar(other, "the operand")
        except InputTypeError:
            return NotImplemented
        if isinstance(other, BasisPolynomial):
            require_same_variable(self.var, other.var)
        space = self._workspace(other)
        value = other._polynomials(space)[0] if isinstance(other, BasisPolynomial) else space.read(other)
        try:
            result = operation(self._polynomials(space)[0], value)
        except ZeroDivisionError:
            raise ZeroDivisionError(f"division by zero in an operation on {brief(self)} and {brief(other)}") from None
        if space.is_polynomial(result):
            return self._from_polynomials(space, [result], _SCALAR, self.basis)
        return operation(self.as_expr(), other.as_expr())

    def __neg__(self) -> Any:
        return self._map_values(operator.neg)

    def __add__(self, other: Any) -> Any:
        return self._apply(operator.add, other)

    def __sub__(self, other: Any) -> Any:
        return self._apply(operator.sub, other)

    def __rsub__(self, other: Any) -> Any:
        return self._apply(lambda p, q: q - p, other)

    def __mul__(self, other: Any) -> Any:
        return self._apply(operator.mul, other)

    def __truediv__(self, other: Any) -> Any:
        return self._apply(operator.truediv, other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._apply(lambda p, q: q / p, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: Any, mod: Any = None) -> Any:
        power = as_scalar(exponent, "the exponent")
        if not (power.is_Integer and power >= 0):
            return self.as_expr() ** power
        check_limit(max(self._grade, 1) * int(power), MAX_DEGREE, "the degree of the power")
        space = self._workspace(degree=self._grade * int(power))
        return self._from_polynomials(space, [self._polynomials(space)[0] ** int(power)], _SCALAR, self.basis)
