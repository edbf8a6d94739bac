"""`BasisPolynomial`: a scalar polynomial that stays in its basis."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from sympy import Expr, ImmutableMatrix, Poly, Tuple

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
from .expansion import Expansion, basis_or_default

_SCALAR = (1, 1)


class BasisPolynomial(Expansion, Expr):
    """A scalar polynomial in `x`, converted to `basis` and kept there.

    Arithmetic stays in the left operand's basis while the result is a polynomial, and otherwise
    gives an ordinary expression. `as_expr` leaves the basis, for `solve`, `roots` or `plot`.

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
    _scalar = True
    _op_priority = 11.5  # above SymPy's matrices, below MatrixPolynomial

    def __new__(cls, expr: Any, x: Any, basis: Any = None, expanded: Any = False) -> Any:
        basis = basis_or_default(basis)
        if isinstance(expr, Tuple):  # the object's own args
            return cls._from_table([[as_scalar(c, "a coefficient")] for c in expr], _SCALAR, x, basis, bool(expanded))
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

    def _eval_is_polynomial(self, symbols: Any) -> Any:
        return self.as_expr()._eval_is_polynomial(symbols)

    def _eval_Integral(self, *limits: Any, **options: Any) -> Expr:
        return self.as_expr().integrate(*limits, **options)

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
