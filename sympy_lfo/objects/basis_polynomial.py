"""`BasisPolynomial`: a scalar polynomial that stays in its basis.

The hooks that it shares with `MatrixPolynomial` are in `expansion`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any, Literal, cast, overload

from sympy import Add, Expr, ImmutableMatrix, Integer, MatrixBase, Mul, Order, Poly, Pow, S, Tuple

from ..bases.base import Basis
from ..compat.callers import expanding_for_sympy
from ..errors import InputTypeError, NotPolynomialError, SingularError
from ..expressions import from_exact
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
from ..printing.typeset import TEXT_WIDTH, document
from ..ring import Frac, Ring
from ..structure import roots
from ..structure.division import divided, value_at_matrix
from .expansion import NO_VARIABLE, Expansion, as_polynomial, from_value, has_no_variable, value_of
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
    """Whether two polynomials have one variable. Two different symbols of one name are refused as a likely slip."""
    if NO_VARIABLE not in (first.var, second.var) and str(first.var) == str(second.var):
        require_same_variable(first.var, second.var)
    return first.var == second.var


def stable_entry(powers: Powers, place: int, exact_too: bool = False) -> Expr:
    """An entry in powers, or in its basis if its floats would lose digits there.

    With `exact_too` that goes for floats that are put in later as well.
    """
    if powers.value.basis != MONOMIALS and (powers.is_fragile if exact_too else powers.is_lossy)(place):
        return from_value(BasisPolynomial, powers.value.entries([place], _SCALAR))
    return powers.kept(place)


class BasisPolynomial(Ordinary, Expansion, Expr):
    """A scalar polynomial in `x`, converted to `basis` and kept there.

    Parameters
    ----------
    expr : expression
        A polynomial in `x`. It may contain members of any basis, and SymPy's own such as `chebyshevt`.
        It may also be a ``numpy.poly1d`` or a series from ``numpy.polynomial``.
    x : Symbol
        The variable.
    basis : Basis, optional
        The monomials by default.
    expanded : bool, optional
        Keep the coefficients expanded instead of factored, as `expand` does.
    *stored
        What `pickle` and `srepr` pass back for a polynomial with floats. Leave it out.

    Attributes
    ----------
    var : Symbol
        The variable.
    basis : Basis
        The basis of `coeffs`.

    Raises
    ------
    NotPolynomialError
        If `expr` is not a polynomial in `x`.
    BasisError
        If `basis` cannot hold the degree.

    Notes
    -----
    Arithmetic stays in the left operand's basis while the result is a polynomial, and otherwise
    gives an ordinary expression, in which the polynomial stays whole if powers would lose digits.
    `as_expr` leaves the basis, as SymPy's `solve`, `roots` and `Poly` do.

    A NumPy series is converted with its domain and window. A Chebyshev or Legendre series keeps its coefficients,
    in that basis on its interval. Other series on a mapped domain get new ones: in powers about the point that maps
    to 0, or in the unscaled Laguerre or Hermite polynomials.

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
    _is_scalar = True
    _op_priority = 11.5  # above SymPy's matrices, below MatrixPolynomial

    # Construction.

    def __new__(
        cls, expr: ScalarLike, x: Variable, basis: Basis | None = None, expanded: bool = False, *stored: Expr
    ) -> BasisPolynomial:
        if given := as_numpy_polynomial(expr):
            return from_value(cls, value_from_numpy(given, as_variable(x), basis))
        basis = basis_or_default(basis)
        if isinstance(expr, Tuple):  # the object's own args
            table = [[as_scalar(c, "a coefficient")] for c in expr]
            return cls._from_args(table, _SCALAR, x, basis, expanded, *stored)
        value = reading.from_entries([as_scalar(expr, "the polynomial")], _SCALAR, as_variable(x), basis)
        result = from_value(cls, reading.warn_of_namesakes(value))
        return result._expanded() if expanded else result

    @classmethod
    def from_coeffs(cls, coeffs: ScalarsLike, x: Variable, basis: Basis | None = None) -> BasisPolynomial:
        """The polynomial with these coefficients in `basis`.

        Parameters
        ----------
        coeffs : list of scalars
            Lowest first. A ``numpy.poly1d`` or a series from ``numpy.polynomial`` is not read as a list: it gives
            the same polynomial as in the constructor, in its own basis unless another is named.
        x : Symbol
            The variable.
        basis : Basis, optional
            The monomials by default.

        Returns
        -------
        BasisPolynomial

        Raises
        ------
        InputError
            If there is no coefficient, or one holds `x`.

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

    # Coefficients and bases.

    @property
    def coeffs(self) -> tuple[Expr, ...]:
        """The coefficients in the basis, lowest first, factored and in lowest terms."""
        return self._coeffs

    def degree(self) -> Expr:
        """The degree, for generic parameters.

        Returns
        -------
        Integer
            Or ``-oo`` for the zero polynomial.

        Examples
        --------
        >>> BasisPolynomial(x + 1, x, BernsteinBasis(3)).degree()
        1
        """
        return Integer(self._degree) if self._degree >= 0 else S.NegativeInfinity

    def coeff(self, x: Expr, *args: Any, **options: Any) -> Expr:
        """The coefficient of a power, of a parameter, or of a member of any basis.

        Parameters
        ----------
        x : Expr
            A member such as ``basis(2, x)``, or what `Expr.coeff` is to look for in the form in powers.
        *args, **options
            As for `Expr.coeff`: first the exponent of `x`.

        Returns
        -------
        Expr

        Raises
        ------
        InputError
            If a member is given an exponent.

        Examples
        --------
        >>> p = BasisPolynomial(a*x**2, x)
        >>> p.coeff(x, 2), p.coeff(OrthogonalBasis.chebyshev_t()(2, x))
        (a, a/2)
        """
        return self._coefficient(x, *args, **options)

    def to_basis(self, basis: Basis | None) -> BasisPolynomial:
        """The same polynomial in another basis.

        Parameters
        ----------
        basis : Basis or None
            None stands for the monomials.

        Returns
        -------
        BasisPolynomial

        Raises
        ------
        BasisError
            If `basis` cannot hold the degree.

        Examples
        --------
        >>> BasisPolynomial(x**2, x).to_basis(OrthogonalBasis.legendre())
        2/3*P_2(x) + 1/3*P_0(x)
        """
        return self._with_value(arithmetic.to_basis(self._value, basis_or_default(basis)))

    # Ordinary expressions and values.

    def as_expr(self, *gens: Expr) -> Expr:
        """The polynomial as an ordinary expression in powers of the variable.

        Parameters
        ----------
        *gens
            Ignored; they are there to match `Expr.as_expr`.

        Returns
        -------
        Expr
            With floats it prints rounded terms, which may cancel by many digits, and keeps its exact value for
            `subs`, `evalf`, `diff` and `lambdify`.

        Examples
        --------
        >>> BasisPolynomial.from_coeffs([0, 0, 1], x, OrthogonalBasis.chebyshev_t()).as_expr()
        2*x**2 - 1
        """
        return self._in_powers

    def as_poly(self, *gens: Expr, **options: Any) -> Poly | None:
        """The polynomial as a SymPy `Poly`.

        Parameters
        ----------
        *gens
            The generators; by default the variable.
        **options
            Those of `Poly`.

        Returns
        -------
        Poly or None
            None if it is no polynomial in `gens`. It has exact fractions where floats would lose digits.

        Examples
        --------
        >>> BasisPolynomial.from_coeffs([0, 0, 1], x, OrthogonalBasis.chebyshev_t()).as_poly()
        Poly(2*x**2 - 1, x, domain='ZZ')
        """
        return self._in_lossless_powers.as_poly(*(gens or [self.var]), **options)

    def __call__(self, point: ScalarLike | MatrixLike) -> Expr:
        """The value at a number, an expression or a square matrix.

        Parameters
        ----------
        point : scalar or matrix

        Returns
        -------
        Expr
            An `ImmutableMatrix` for a matrix.

        Raises
        ------
        NotSquareError
            If `point` is a matrix that is not square.

        Examples
        --------
        >>> p = BasisPolynomial(x**2 + 1, x)
        >>> p(3), p(Matrix([[0, 1], [0, 0]])).tolist()
        (10, [[1, 0], [0, 1]])
        """
        if is_matrix_like(point):
            return value_at_matrix(self._value, as_matrix(point, "the point"))
        return self._value_at(cast(ScalarLike, point))

    def equals(self, other: ScalarLike, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever basis or form.

        Parameters
        ----------
        other : scalar
        failing_expression : bool, optional
            Ignored; it is there to match `Expr.equals`.

        Returns
        -------
        bool

        Examples
        --------
        >>> BasisPolynomial(x**2, x, OrthogonalBasis.legendre()).equals(x**2)
        True
        """
        given = as_scalar(other, "the other value")
        space = workspace(self._value, exprs=[given])
        return (self._value.polynomials(space)[0] - space.read(given)).is_zero()

    def to_latex(self, width: float = TEXT_WIDTH, **settings: Any) -> str:
        r"""The whole polynomial, however long, as LaTeX for a document.

        `sympy.latex` gives one formula instead, and a summary for a large polynomial.

        Parameters
        ----------
        width : float, optional
            The width of the text in points; by default that of the article class.
        **settings
            Those of `sympy.latex`.

        Returns
        -------
        str
            ``align*`` environments, which need only amsmath.

        Examples
        --------
        >>> BasisPolynomial(x + 1, x).to_latex().splitlines()
        ['\\begin{align*}', 'x + 1', '\\end{align*}']
        """
        return document(self, None, width, settings)

    # Substitution, rounding and calculus.

    def subs(self, *args: Any, **options: Any) -> Expr:
        """Substitute for parameters, in the coefficients and in the basis, or for the variable.

        Parameters
        ----------
        *args, **options
            As for `Basic.subs`: ``old, new``, a dict or a list of pairs, and ``simultaneous``.

        Returns
        -------
        Expr
            A `BasisPolynomial`, unless the variable gets a value or a term such as ``x**2`` is replaced.

        See Also
        --------
        MatrixPolynomial.subs : has notes that hold here too.

        Examples
        --------
        >>> p = BasisPolynomial(a*x, x, OrthogonalBasis.legendre())
        >>> p.subs(a, 3), p.subs(x, t), p.subs(x, 2)
        (3*P_1(x), a*P_1(t), 2*a)
        """
        return super().subs(*args, **options)  # type: ignore[return-value]

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> Expr:
        """The polynomial with its numbers rounded; `n` is another name for this method.

        Parameters
        ----------
        n : int, optional
            The number of digits.
        subs : dict, optional
            Values to put in first.
        *args, **options
            As for `Expr.evalf`, such as ``chop``.

        Returns
        -------
        Expr
            A `BasisPolynomial`, unless `subs` gives the variable a value.

        Examples
        --------
        >>> BasisPolynomial(x/3 + pi, x).evalf(3).coeffs
        (3.14, 0.333)
        """
        return super().evalf(n, subs, *args, **options)  # type: ignore[return-value]

    n = evalf

    def expand(self, *args: Any, **hints: Any) -> Expr:
        """The same polynomial with its coefficients expanded; `factor` undoes it.

        Parameters
        ----------
        *args, **hints
            As for `Expr.expand`.

        Returns
        -------
        BasisPolynomial
            In the same basis.

        Examples
        --------
        >>> BasisPolynomial((a + 1)**2*x, x).expand().coeffs
        (0, a**2 + 2*a + 1)
        """
        if expanding_for_sympy():  # Poly, gcd and roots begin with expand(), and would take what it left for a constant
            return self._in_lossless_powers.expand(*args, **hints)
        return self._expanded(*args, **hints)

    def doit(self, **hints: Any) -> Expr:
        """The polynomial in powers, as an ordinary expression. SymPy's algorithms begin with this."""
        lossy = self._powers.is_lossy(0)
        return (from_exact(self._in_lossless_powers) if lossy else self._in_powers).doit(**hints)

    def diff(self, *symbols: Any, **options: Any) -> BasisPolynomial:
        """The derivative by the variable or by parameters, those of the basis included.

        Parameters
        ----------
        *symbols, **options
            As for `Expr.diff`: symbols, each perhaps followed by an order.

        Returns
        -------
        BasisPolynomial
            In the same basis. A derivative by a matrix is a matrix instead.

        Examples
        --------
        >>> BasisPolynomial.from_coeffs([0, 0, 0, 1], x, OrthogonalBasis.legendre()).diff(x)
        5*P_2(x) + P_0(x)
        """
        return self._differentiated(*symbols, **options)

    def limit(self, x: Expr, xlim: ScalarLike, dir: str = "+") -> Expr:
        """`Expr.limit`, with floats rounded only in the result."""
        return self._through_exact_form(Expr.limit, x, xlim, dir)

    def series(self, *args: Any, **options: Any) -> Expr:
        """`Expr.series`, with floats rounded only in the result."""
        return self._through_exact_form(Expr.series, *args, **options)

    def as_coefficients_dict(self, *symbols: Expr) -> dict[Expr, Expr]:
        """`Expr.as_coefficients_dict` of the form in powers."""
        return self._in_powers.expand().as_coefficients_dict(*symbols)

    # Division, roots and linearization.

    def div(
        self, other: ScalarLike, side: Literal["right", "left"] = "right"
    ) -> tuple[BasisPolynomial, BasisPolynomial]:
        """Divide with a remainder, as `divmod` does.

        Parameters
        ----------
        other : scalar
            The divisor, a polynomial in the variable.
        side : {"right", "left"}, optional
            Both give the same; it is there to match `MatrixPolynomial.div`.

        Returns
        -------
        quotient, remainder : BasisPolynomial
            In the polynomial's own basis.

        Raises
        ------
        ZeroDivisionError
            If the divisor is zero.

        Examples
        --------
        >>> BasisPolynomial(x**2 + a, x).div(x + 1)
        (x - 1, a + 1)
        """
        divisor = as_polynomial(as_scalar(other, "the divisor"), self.var, "the divisor")
        quotient, remainder = divided(self._value, divisor, side)
        return self._with_value(quotient), self._with_value(remainder)

    @overload
    def roots(self, multiple: Literal[False] = False) -> dict[Expr, int]: ...
    @overload
    def roots(self, multiple: Literal[True]) -> list[Expr]: ...
    def roots(self, multiple: bool = False) -> dict[Expr, int] | list[Expr]:
        """All the roots, in radicals or as `CRootOf`, or as floats if the polynomial has floats.

        Parameters
        ----------
        multiple : bool, optional
            Give a list in which each root is repeated by its multiplicity, as `sympy.roots` does.

        Returns
        -------
        dict or list
            By default ``{root: multiplicity}``. With parameters the roots are generic: at special values
            they may meet or become infinite.

        Raises
        ------
        NoClosedFormError
            If some root has no exact form, where `sympy.roots` would return fewer.
        SingularError
            If the polynomial is zero.

        See Also
        --------
        neigenvals : numerical roots.

        Examples
        --------
        >>> p = BasisPolynomial((x - 1)**2*(x**2 - 2), x, OrthogonalBasis.chebyshev_t())
        >>> p.roots()
        {1: 2, -sqrt(2): 1, sqrt(2): 1}
        >>> p.roots(multiple=True)
        [1, 1, -sqrt(2), sqrt(2)]
        """
        found = self._roots("roots")
        return [root for root, count in found.items() for _ in range(count)] if multiple else found

    def eigenvals(self) -> dict[Expr, int]:
        """The `roots`, under the name that they have for a matrix.

        Returns
        -------
        dict
            ``{root: multiplicity}``.

        Raises
        ------
        NoClosedFormError
            If some root has no exact form.
        SingularError
            If the polynomial is zero.

        Examples
        --------
        >>> BasisPolynomial(x**2 - a, x).eigenvals()
        {-sqrt(a): 1, sqrt(a): 1}
        """
        return self._roots("eigenvals")

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """All the roots as floats whose digits are correct.

        Parameters
        ----------
        n : int, optional
            The number of digits, relative to each root's modulus.

        Returns
        -------
        list of Expr
            Repeated by multiplicity, and sorted by real part.

        Raises
        ------
        InputError
            If the polynomial is zero, or its roots depend on a parameter.

        Examples
        --------
        >>> BasisPolynomial(x**2 - 2, x).neigenvals(5)
        [-1.4142, 1.4142]
        """
        digits = as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        return roots.numerical_roots(*self._nonzero_in_ring("neigenvals"), digits)

    def standard_triple(self) -> StandardTriple:
        """The companion linearization in the polynomial's own basis.

        Returns
        -------
        StandardTriple
            Its `as_matrix` is the comrade matrix.

        Examples
        --------
        >>> BasisPolynomial(x**3 + a, x).standard_triple().size
        3
        """
        return companion_triple(self._value)

    def _roots(self, method: str) -> dict[Expr, int]:
        space, polynomial = self._nonzero_in_ring(method)
        return roots.eigenvalues(space, [polynomial])

    def _nonzero_in_ring(self, method: str) -> tuple[Ring, Frac]:
        if self._value.is_zero:
            raise SingularError(f"{method} needs a polynomial that is not identically zero")
        space = workspace(self._value)
        return space, self._value.polynomials(space)[0]

    # What SymPy's algorithms see.

    def __eq__(self, other: object) -> bool:
        # As for Poly, so that expand(p - q) == 0 means what it says.
        if isinstance(other, int | Integer) and other == 0:
            return self._value.is_zero
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(0) if self._value.is_zero else super().__hash__()

    def _exact_form(self) -> tuple[Expr, int | None]:
        return self._powers.entry(0, exactly=True), self._powers.precision(0)

    def _as_ordinary(self) -> Expr:
        return self._in_lossless_powers

    def _is_fragile(self) -> bool:
        return self._powers.is_fragile(0)

    def _in_stable_form(self, value: Value) -> Expr:
        return stable_entry(self._powers if value is self._value else Powers(value), 0)

    def _eval_expand_basic(self, **hints: Any) -> Expr:
        return self._in_lossless_powers.expand()  # reached only inside a larger expression

    def _eval_is_rational_function(self, symbols: Any) -> bool | None:
        return self._in_lossless_powers._eval_is_rational_function(symbols)

    def _eval_is_polynomial(self, symbols: Any) -> bool | None:
        return self._in_lossless_powers._eval_is_polynomial(symbols)

    # Arithmetic.

    def _apply(self, operation: Callable[[Any, Any], Any], given: object, reflected: bool = False) -> Any:
        """`operation` on the two, in the basis if the result is a polynomial."""

        def ordered(own: Any, theirs: Any) -> tuple[Any, Any]:
            return (theirs, own) if reflected else (own, theirs)

        if getattr(given, "_op_priority", 0) > self._op_priority:
            return NotImplemented
        if isinstance(given, BasisPolynomial) and has_no_variable(self) and given.var != self.var:
            return given._apply(operation, self, not reflected)
        if is_matrix_like(given):
            matrix: Any = given if hasattr(given, "is_Matrix") else as_matrix(given, "the matrix")
            scales = operation is operator.mul or (operation is operator.truediv and reflected)
            if scales and isinstance(matrix, MatrixBase) and self._powers.is_fragile(0):
                return matrix.applyfunc(lambda entry: operation(entry, self) if entry else S.Zero)
            return operation(*ordered(self._in_lossless_powers, matrix))
        try:
            other = as_scalar(given, "the operand")
        except InputTypeError:
            return NotImplemented
        try:
            if not other.has(Order) and (value := self._in_basis(operation, other, reflected)):
                return self._with_value(value)
        except ZeroDivisionError:
            raise ZeroDivisionError(f"division by zero in an operation on {brief(self)} and {brief(other)}") from None
        if other.has(Order):
            return operation(*ordered(self._in_powers, other))
        return _UNEVALUATED[operation](*(_as_ordinary_operand(part) for part in ordered(self, other)))

    def _in_basis(self, operation: Callable[[Any, Any], Any], other: Expr, reflected: bool) -> Value | None:
        """The result of `operation`, if it is a polynomial."""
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

    def __neg__(self) -> BasisPolynomial:
        return self._with_value(arithmetic.negated(self._value))

    def __add__(self, other: ScalarLike) -> Expr:
        return self._apply(operator.add, other)

    def __sub__(self, other: ScalarLike) -> Expr:
        return self._apply(operator.sub, other)

    def __rsub__(self, other: ScalarLike) -> Expr:
        return self._apply(operator.sub, other, reflected=True)

    def __mul__(self, other: ScalarLike) -> Expr:
        return self._apply(operator.mul, other)

    def __truediv__(self, other: ScalarLike) -> Expr:
        return self._apply(operator.truediv, other)

    def __rtruediv__(self, other: ScalarLike) -> Expr:
        return self._apply(operator.truediv, other, reflected=True)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: ScalarLike, mod: None = None) -> Expr:
        power = as_scalar(exponent, "the exponent")
        if power.is_Integer and power >= 0:
            return self._with_value(arithmetic.power(self._value, int(power)))
        return Pow(_as_ordinary_operand(self), power)

    def __divmod__(self, other: ScalarLike) -> tuple[BasisPolynomial, BasisPolynomial]:
        return NotImplemented if is_matrix_like(other) else self.div(other)

    def __rdivmod__(self, other: ScalarLike) -> tuple[BasisPolynomial, BasisPolynomial]:
        dividend = as_polynomial(as_scalar(other, "the dividend"), self.var, "the dividend")
        quotient, remainder = divided(dividend, self._value, "right", self.basis)
        return self._with_value(quotient), self._with_value(remainder)


def _as_ordinary_operand(operand: Expr) -> Expr:
    """What stands for `operand` in an expression that is no polynomial."""
    return stable_entry(operand._powers, 0, exact_too=True) if isinstance(operand, BasisPolynomial) else operand
