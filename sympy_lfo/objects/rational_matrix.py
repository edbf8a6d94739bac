"""`RationalMatrix`. It holds a `Quotients`, and `systems` does the work."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, overload

from sympy import Basic, Dummy, Expr, ImmutableMatrix, Indexed, Integer, Integral, S, Symbol, conjugate, eye, limit

from ..algebra import elimination
from ..compat.lazy import deferred
from ..compat.settings import lazy_property
from ..errors import DimensionError, InputTypeError, NotRationalError
from ..inputs import (
    as_flag,
    as_index,
    as_matrix,
    as_scalar,
    as_variable,
    flat_entries,
    is_matrix_like,
    is_variable,
    require_square,
    require_stored,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, Shape, Variable
from ..native import EagerMatrix, InVariable, Substitution, Transform
from ..polynomials import arithmetic, reading
from ..polynomials.exact_matrix import roundoffs
from ..printing.code import compilable, matrix_code
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset
from ..ring import dense_matrix, least, precision_of
from ..structure.case_split import case_split
from ..structure.cases import Cases
from ..systems import control, quotients, rational_arithmetic, rational_structure, transfer
from ..systems.quotients import Operand, Quotients
from .expansion import from_value, has_no_variable, value_of
from .matrix_polynomial import MatrixPolynomial, as_exact_matrix

if TYPE_CHECKING:
    from sympy.physics.control import StateSpace, TransferFunctionMatrix


@compilable
class RationalMatrix(Typeset, InVariable, EagerMatrix):  # type: ignore[misc]
    """A matrix of rational functions of `s`, each kept in lowest terms: a transfer matrix, for one.

    Arithmetic is exact and immediate, and gives a `RationalMatrix`. With parameters, results hold for
    generic values; ``cases=True`` finds the special ones.

    Parameters
    ----------
    M : matrix, scalar, or a system of `sympy.physics.control`
        The coefficients may be whatever those of a `MatrixPolynomial` may. A connection of systems, such as
        `Feedback`, is evaluated.
    s : Symbol, optional
        The variable. It may be left out if `M` has one of its own, as a `TransferFunctionMatrix` does.
    *stored
        What `pickle` and `srepr` pass back for a matrix with floats. Leave it out.

    Attributes
    ----------
    var : Symbol
        The variable.

    Raises
    ------
    NotRationalError
        If an entry is not a rational function of `s`.

    Notes
    -----
    A result that is not rational in the variable, such as ``G*exp(-s)``, is an ordinary matrix.

    `args` are the entries and the variable. Where rounding would change the entries, `args` hold the exact ones, and
    end in a float that records the precision.

    Examples
    --------
    >>> G = RationalMatrix(diag(1/(s + 1), (s + 1)/(s + 2)), s)
    >>> G.smith_mcmillan_form()
    Matrix([
    [1/((s + 1)*(s + 2)),     0],
    [                  0, s + 1]])
    >>> G.poles(), G.zeros()
    ({-2: 1, -1: 1}, {-1: 1, oo: 1})
    >>> (eye(2) + G).inv()*G
    RationalMatrix([[1/(s + 2), 0], [0, (s + 1)/(2*s + 3)]], s)
    """

    var: Variable
    _quotients: Quotients
    _op_priority = 13.0  # above a matrix polynomial
    _has_poles = True

    def __new__(cls, M: MatrixLike | Basic, s: Variable | None = None, *stored: Expr) -> RationalMatrix:
        require_stored(stored, "RationalMatrix")
        if control.is_system(M):
            return cls._from_quotients(_read_system(M, None if s is None else as_variable(s)))
        if s is None and (has_no_variable(M) or (s := getattr(M, "var", None)) is None):
            raise InputTypeError("the variable is missing; call RationalMatrix(M, s)")
        if isinstance(M, RationalMatrix) and M.var == s:
            return cls._from_quotients(M._quotients)
        matrix, var = as_exact_matrix(M, "the matrix"), as_variable(s)  # type: ignore[arg-type]
        value = quotients.from_expressions(flat_entries(matrix), matrix.shape, var, least(*map(precision_of, stored)))
        return cls._from_quotients(reading.warn_of_namesakes(value))

    @classmethod
    def _from_quotients(cls, value: Quotients) -> RationalMatrix:
        """Wrap an existing representation, without checking it again."""
        value = value.settled()

        def build() -> tuple[Basic, ...]:
            (entries,), precision = value.stored
            return dense_matrix(value.shape, entries), value.var, *roundoffs(precision)

        obj = deferred(cls, build)
        obj._quotients, obj.var = value, value.var
        return obj

    def _wrapped(self, result: Quotients | ImmutableMatrix) -> RationalMatrix | ImmutableMatrix:
        """The public object for the result of an operation."""
        if not isinstance(result, Quotients):
            return result
        return self if result is self._quotients else self._from_quotients(result)

    # Entries.

    @property
    def shape(self) -> Shape:  # type: ignore[override]
        """The numbers of rows and columns."""
        return self._quotients.shape

    @property
    def free_symbols(self) -> set[Basic]:
        """The variable and the parameters."""
        return {*self.var.free_symbols, *self._quotients.parameters}

    @property
    def numerator(self) -> MatrixPolynomial:
        """The matrix times its `denominator`, a `MatrixPolynomial`.

        Examples
        --------
        >>> RationalMatrix([[1/s, 1/(s + 1)]], s).numerator.tolist()
        [[s + 1, s]]
        """
        return from_value(MatrixPolynomial, rational_structure.numerator(self._quotients))

    @property
    def denominator(self) -> Expr:
        """The least common denominator of the entries, a polynomial in the variable.

        Examples
        --------
        >>> RationalMatrix([[1/s, 1/(s + 1)]], s).denominator
        s*(s + 1)
        """
        return rational_structure.denominator(self._quotients)

    @lazy_property
    def _ordinary(self) -> ImmutableMatrix:
        return dense_matrix(self.shape, self._quotients.kept[0])

    def as_explicit(self) -> ImmutableMatrix:
        """The entries as an ordinary matrix.

        Returns
        -------
        ImmutableMatrix
            Each entry is in lowest terms. One that shows floats keeps its exact value.

        Examples
        --------
        >>> RationalMatrix([[(s**2 - 1)/(s + 1), 1/s]], s).as_explicit()
        Matrix([[s - 1, 1/s]])
        """
        return self._ordinary

    def tolist(self) -> list[list[Expr]]:
        """The entries as nested lists.

        Returns
        -------
        list of list of Expr
            The rows of `as_explicit`.

        Examples
        --------
        >>> RationalMatrix([1/s, s], s).tolist()
        [[1/s], [s]]
        """
        return self._ordinary.tolist()

    def applyfunc(self, func: Callable[[Expr], ScalarLike]) -> ImmutableMatrix:
        """Apply a function to each entry.

        Parameters
        ----------
        func : callable
            It takes an expression, and returns one.

        Returns
        -------
        ImmutableMatrix

        Examples
        --------
        >>> RationalMatrix([[(s + 2)/(s + 1)]], s).applyfunc(apart)
        Matrix([[1 + 1/(s + 1)]])
        """
        return self._ordinary.applyfunc(func)

    def __getitem__(self, key: Any) -> Any:
        """An entry or a slice, as of an ordinary matrix."""
        return self._ordinary[key]

    def equals(self, other: MatrixLike, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever form.

        Parameters
        ----------
        other : matrix
        failing_expression : bool, optional
            There to match `Matrix.equals`, and ignored.

        Returns
        -------
        bool
            False also if the shapes differ.

        Examples
        --------
        >>> RationalMatrix([[1 + 1/s]], s).equals(Matrix([[(s + 1)/s]]))
        True
        """
        try:
            difference = self - other
        except (DimensionError, InputTypeError):
            return False
        return isinstance(difference, RationalMatrix) and not any(difference._quotients.elements)

    # Substitution and calculus.

    def __call__(self, point: ScalarLike) -> ImmutableMatrix:
        """The value at a point; ``G(I*w)`` is the frequency response.

        Parameters
        ----------
        point : scalar
            At an infinite one the result is the limit.

        Returns
        -------
        ImmutableMatrix

        Raises
        ------
        SingularError
            At a pole.

        Examples
        --------
        >>> G = RationalMatrix([[1/(s + 1), s/(s + 2)]], s)
        >>> G(1), G(oo)
        (Matrix([[1/2, 1/3]]), Matrix([[0, 1]]))
        """
        at = as_scalar(point, "the point")
        if at.is_infinite and at.is_number:
            return self.limit(self.var, S.Infinity if at is S.ComplexInfinity else at)
        return rational_arithmetic.value_at(self._quotients, at)

    def subs(self, *args: Any, **options: Any) -> RationalMatrix | ImmutableMatrix:
        """Substitute for parameters or for the variable.

        Parameters
        ----------
        *args, **options
            As for `Basic.subs`: old and new, a dict, or a list of pairs.

        Returns
        -------
        RationalMatrix or ImmutableMatrix
            An ordinary matrix if the variable gets a value, or if the result is not rational in it. A symbol for the
            variable renames it.

        Raises
        ------
        SingularError
            If the value of the variable is a pole.
        InputError
            If the value of a parameter makes a denominator zero.

        Examples
        --------
        >>> G = RationalMatrix([[(s + a)/(s*(s + 1))]], s)
        >>> G.subs(a, 1), G.subs({a: 3, s: 1})
        (RationalMatrix([[1/s]], s), Matrix([[2]]))
        """
        return super().subs(*args, **options)  # type: ignore[return-value]

    def diff(self, *symbols: Any, **options: Any) -> RationalMatrix:
        """The derivative of each entry.

        Parameters
        ----------
        *symbols, **options
            As for `Expr.diff`: the variable or parameters, each with an optional order.

        Returns
        -------
        RationalMatrix

        Examples
        --------
        >>> RationalMatrix([[1/(s + a)]], s).diff(s)
        RationalMatrix([[-1/(a + s)**2]], s)
        """
        return super().diff(*symbols, **options)

    def limit(self, x: Expr, xlim: ScalarLike, dir: str = "+") -> ImmutableMatrix:
        """The limit of each entry.

        Parameters
        ----------
        x : Symbol
            The variable or a parameter.
        xlim : scalar
            The point that `x` tends to.
        dir : {"+", "-", "+-"}, optional
            The side that it comes from.

        Returns
        -------
        ImmutableMatrix

        Examples
        --------
        >>> RationalMatrix([[a*s/(s + 1), 1/s]], s).limit(s, oo)
        Matrix([[a, 0]])
        """
        return rational_arithmetic.entrywise(self._quotients, lambda entry: limit(entry, x, xlim, dir))

    # Arithmetic.

    def __add__(self, other: MatrixLike) -> RationalMatrix | ImmutableMatrix:
        """The sum with a matrix of the same shape."""
        return self._sum(other, 1)

    __radd__ = __add__

    def __sub__(self, other: MatrixLike) -> RationalMatrix | ImmutableMatrix:
        """The difference from a matrix of the same shape."""
        return self._sum(other, -1)

    def __rsub__(self, other: MatrixLike) -> RationalMatrix | ImmutableMatrix:
        """``other - self``."""
        return (-self)._sum(other, 1)

    def __neg__(self) -> RationalMatrix:
        """``-self``."""
        return self._from_quotients(arithmetic.negated(self._quotients))

    def __mul__(self, other: MatrixLike) -> RationalMatrix | ImmutableMatrix:
        """The product with a matrix or a scalar."""
        return self._product(other, reflected=False)

    def __rmul__(self, other: MatrixLike) -> RationalMatrix | ImmutableMatrix:
        """``other*self``."""
        return self._product(other, reflected=True)

    __matmul__ = __mul__
    __rmatmul__ = __rmul__

    def __truediv__(self, other: ScalarLike) -> RationalMatrix | ImmutableMatrix:
        """The quotient by a scalar; `ZeroDivisionError` if that is zero."""
        divisor = self._operand(other)
        if divisor is None or divisor.is_Matrix:
            return NotImplemented
        try:
            return self._wrapped(rational_arithmetic.divide(self._quotients, _representation(divisor)))
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a rational matrix by {divisor}, which is zero") from None

    def __pow__(self, exponent: IndexLike, mod: None = None) -> RationalMatrix:
        """An integer power; a negative one is that of the inverse."""
        require_square(self.shape, "a power")
        power = as_index(exponent, "the exponent", minimum=None)
        return self._from_quotients(rational_arithmetic.power(self._quotients, power))

    def _operand(self, other: object) -> Any:
        """`other` as a matrix or a scalar; None if another class is to handle it."""
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        if isinstance(other, RationalMatrix) and other.var == self.var:
            return other
        if is_matrix_like(other):
            return as_exact_matrix(other, "the operand")  # type: ignore[arg-type]
        try:
            return as_scalar(other, "the operand")
        except InputTypeError:
            return None

    def _sum(self, given: object, sign: int) -> RationalMatrix | ImmutableMatrix:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other is S.Zero:  # where sum() starts
            return self
        if (shape := other.shape if other.is_Matrix else (1, 1)) != self.shape:
            kind = f"a {shape_text(shape)} matrix" if other.is_Matrix else "a scalar; multiply it by eye(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} rational matrix and {kind}")
        return self._wrapped(rational_arithmetic.add(self._quotients, _representation(other), sign))

    def _product(self, given: object, reflected: bool) -> RationalMatrix | ImmutableMatrix:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if not other.is_Matrix:
            return self._wrapped(rational_arithmetic.scale(self._quotients, _representation(other)))
        left, right = (other.shape, self.shape) if reflected else (self.shape, other.shape)
        if left[1] != right[0]:
            raise DimensionError(f"cannot multiply a {shape_text(left)} matrix by a {shape_text(right)} matrix")
        return self._wrapped(rational_arithmetic.multiply(self._quotients, _representation(other), reflected))

    def det(self, method: str | None = None) -> Expr:
        """The determinant.

        Parameters
        ----------
        method : str, optional
            There to match `Matrix.det`, and ignored.

        Returns
        -------
        Expr
            A rational function in lowest terms.

        Raises
        ------
        DimensionError
            If the matrix is not square.

        Examples
        --------
        >>> RationalMatrix(diag(1/(s + 1), (s + 1)/(s + 2)), s).det()
        1/(s + 2)
        """
        require_square(self.shape, "det")
        return rational_arithmetic.determinant(self._quotients)

    def inv(self, method: str | None = None) -> RationalMatrix:
        """The inverse.

        Parameters
        ----------
        method : str, optional
            There to match `Matrix.inv`, and ignored.

        Returns
        -------
        RationalMatrix

        Raises
        ------
        DimensionError
            If the matrix is not square.
        SingularError
            If the determinant is identically zero.

        Examples
        --------
        >>> RationalMatrix([[1/s, 1], [0, s]], s).inv()
        RationalMatrix([[s, -1], [0, 1/s]], s)
        """
        require_square(self.shape, "the inverse")
        return self._from_quotients(rational_arithmetic.inverse(self._quotients))

    def trace(self) -> Expr:
        """The sum of the diagonal.

        Returns
        -------
        Expr
            A rational function in lowest terms.

        Raises
        ------
        DimensionError
            If the matrix is not square.

        Examples
        --------
        >>> RationalMatrix(diag(1/(s + 1), s/(s + 1)), s).trace()
        1
        """
        require_square(self.shape, "the trace")
        return rational_arithmetic.trace(self._quotients)

    def transpose(self) -> RationalMatrix:
        """The transpose, which is also `T`.

        Returns
        -------
        RationalMatrix

        Examples
        --------
        >>> RationalMatrix([[1/s, s]], s).transpose()
        RationalMatrix([[1/s], [s]], s)
        """
        return self._from_quotients(self._quotients.transposed())

    @property
    def H(self) -> RationalMatrix:
        """The conjugate transpose for real values of the variable."""
        return self._map(conjugate).T

    # Poles and zeros.

    @overload
    def rank(self, cases: Literal[False] = False) -> int: ...
    @overload
    def rank(self, cases: Literal[True]) -> Cases: ...
    def rank(self, cases: bool = False) -> int | Cases:
        """The normal rank: the rank for all but finitely many values of the variable.

        Parameters
        ----------
        cases : bool, optional
            Give the rank for all values of the parameters, and not only for generic ones.

        Returns
        -------
        int or Cases

        Examples
        --------
        >>> G = RationalMatrix([[1/s, 1], [1/s, a]], s)
        >>> G.rank(), G.rank(cases=True)
        (2, Cases((1, Eq(a, 1)), (2, True)))
        """
        space, rows = self._quotients.in_workspace()
        return (
            case_split(self, space, rows, "rank")
            if as_flag(cases, "cases")
            else elimination.rank(space, rows, self.shape)
        )

    def smith_mcmillan_form(self) -> ImmutableMatrix:
        """The diagonal form under unimodular row and column operations, which shows the finite poles and zeros.

        Returns
        -------
        ImmutableMatrix
            Quotients of monic polynomials on the diagonal, then zeros. Each numerator divides the next, and each
            denominator the one before.

        References
        ----------
        T. Kailath, *Linear Systems*, Prentice-Hall, 1980, section 6.5.

        Examples
        --------
        >>> RationalMatrix([[1/s, 1], [0, 1/s]], s).smith_mcmillan_form().tolist()
        [[1/s, 0], [0, 1/s]]
        """
        return rational_structure.smith_mcmillan_form(self._quotients)

    def poles(self) -> dict[Expr, int]:
        """The poles, which are the roots of the denominators of `smith_mcmillan_form`.

        Returns
        -------
        dict
            ``{value: multiplicity}``, with ``oo`` if the matrix is improper. Values are written as by
            `MatrixPolynomial.eigenvals`.

        Raises
        ------
        NoClosedFormError
            If a pole has no exact form.

        Examples
        --------
        >>> RationalMatrix([[1/(s + a), s], [0, 1/(s + a)]], s).poles()
        {-a: 2, oo: 1}
        """
        return rational_structure.multiplicities(self._quotients, "poles")

    def zeros(self) -> dict[Expr, int]:
        """The transmission zeros, for any shape and rank: the roots of the numerators of `smith_mcmillan_form`.

        Returns
        -------
        dict
            ``{value: multiplicity}``, those at ``oo`` included.

        Raises
        ------
        NoClosedFormError
            If a zero has no exact form.

        Examples
        --------
        >>> RationalMatrix([[(s - a)/(s + 1)**2, (s - a)/(s + 2)**3]], s).zeros()
        {a: 1, oo: 1}
        """
        return rational_structure.multiplicities(self._quotients, "zeros")

    @overload
    def mcmillan_degree(self, cases: Literal[False] = False) -> int: ...
    @overload
    def mcmillan_degree(self, cases: Literal[True]) -> Cases: ...
    def mcmillan_degree(self, cases: bool = False) -> int | Cases:
        """The number of poles, with their multiplicities and those at infinity included.

        Parameters
        ----------
        cases : bool, optional
            Give the degree for all values of the parameters, which shows where a pole and a zero cancel.

        Returns
        -------
        int or Cases

        References
        ----------
        T. Kailath, *Linear Systems*, Prentice-Hall, 1980, section 6.5.

        Examples
        --------
        >>> RationalMatrix((s + a)/((s + 1)*(s + 2)), s).mcmillan_degree(cases=True)
        Cases((1, Eq(a, 1) | Eq(a, 2)), (2, True))
        """
        if as_flag(cases, "cases"):
            return case_split(self, *self._quotients.in_workspace(), "mcmillan_degree")
        return rational_structure.mcmillan_degree(self._quotients)

    # Fractions and realizations.

    def right_fraction(self) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """The matrix as a right coprime fraction ``N D**-1``.

        Returns
        -------
        N, D : MatrixPolynomial
            D is in column Popov form, which makes them unique.

        Raises
        ------
        LimitError
            If the shorter side times the highest degree of an entry is too large.

        References
        ----------
        T. Kailath, *Linear Systems*, Prentice-Hall, 1980, chapter 6.

        Examples
        --------
        >>> N, D = RationalMatrix([[1/s, 1/(s*(s + a))]], s).right_fraction()
        >>> N.tolist(), D.tolist()
        ([[1, 0]], [[s, -1], [0, a + s]])
        """
        above, below = rational_structure.right_fraction(self._quotients)
        return from_value(MatrixPolynomial, above), from_value(MatrixPolynomial, below)

    def left_fraction(self) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """The matrix as a left coprime fraction ``D**-1 N``.

        Returns
        -------
        D, N : MatrixPolynomial
            D is in row Popov form, which makes them unique.

        Raises
        ------
        LimitError
            As in `right_fraction`.

        Examples
        --------
        >>> D, N = RationalMatrix([[1/s, 1/s**2]], s).left_fraction()
        >>> D.tolist(), N.tolist()
        ([[s**2]], [[s, 1]])
        """
        above, below = self.transpose().right_fraction()
        return below.transpose(), above.transpose()

    def realization(self) -> tuple[ImmutableMatrix, ...]:
        """A descriptor system of the least size with ``G = C (s E - A)**-1 B + D``.

        Returns
        -------
        E, A, B, C, D : ImmutableMatrix
            The rank of E is the McMillan degree, and E is the identity if G is proper.

        Raises
        ------
        LimitError
            As in `right_fraction`.

        Notes
        -----
        This is the controller form of the right fraction. It suits exact work; in floats, one of high order is as
        sensitive to rounding as any companion matrix. A pole of order m at infinity takes m + 1 rows.

        With parameters it gives G wherever its entries are finite, and is minimal wherever the degree is the generic
        one.

        References
        ----------
        T. Kailath, *Linear Systems*, Prentice-Hall, 1980, section 6.4.

        Examples
        --------
        >>> [m.tolist() for m in RationalMatrix((s + c)/(s**2 + a*s + b), s).realization()]
        [[[1, 0], [0, 1]], [[0, 1], [-b, -a]], [[0], [1]], [[c, 1]], [[0]]]
        """
        return rational_structure.minimal_realization(self._quotients)

    def to_state_space(self) -> StateSpace:
        """A minimal realization for SymPy's control module, which is also ``rewrite(StateSpace)``.

        Returns
        -------
        sympy.physics.control.StateSpace

        Raises
        ------
        InputError
            If the matrix is improper; `realization` takes that too.

        Examples
        --------
        >>> RationalMatrix(b/(s + a), s).to_state_space().args
        (Matrix([[-a]]), Matrix([[1]]), Matrix([[b]]), Matrix([[0]]))
        """
        return control.to_state_space(self._quotients)

    def to_transfer_function_matrix(self) -> TransferFunctionMatrix:
        """The same entries for SymPy's control module, which is also ``rewrite(TransferFunctionMatrix)``.

        Returns
        -------
        sympy.physics.control.TransferFunctionMatrix

        Raises
        ------
        InputError
            If the matrix has no rows or no columns.

        Examples
        --------
        >>> RationalMatrix(b/(s + a), s).to_transfer_function_matrix()[0, 0]
        TransferFunction(b, a + s, s)
        """
        return control.to_transfer_function_matrix(self._ordinary, self.var)

    # The hooks of `InVariable` and of SymPy.

    def _hashable_content(self) -> tuple[Any, ...]:
        value = self._quotients
        return dense_matrix(value.shape, value.exact[0]), value.var, Integer(value.precision or 0)

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        return self._ordinary[i, j]

    @property
    def _rep(self) -> Any:
        return self._ordinary._rep  # Matrix.hstack and Matrix.solve read this from their other operand

    def _at(self, point: Any) -> Any:
        if not is_variable(point):
            return self(point)
        try:
            return self._from_quotients(quotients.renamed(self._quotients, point))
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
            return self._wrapped(quotients.transformed(self._quotients, transform))
        except NotRationalError:
            return rational_arithmetic.entrywise(self._quotients, transform)

    def _eval_factor(self, **options: Any) -> RationalMatrix:
        return self

    def _eval_derivative(self, symbol: Any) -> RationalMatrix:
        return self._from_quotients(rational_arithmetic.derivative(self._quotients, symbol))

    def _eval_Integral(self, *limits: Any, **options: Any) -> Any:
        return Integral(self._ordinary, *limits, **options)

    def _eval_transpose(self) -> RationalMatrix:
        return self.transpose()

    def _eval_conjugate(self) -> Any:
        return self._map(conjugate) if self.var.is_real else self._ordinary.conjugate()

    def _eval_rewrite_as_StateSpace(self, *args: Any, **hints: Any) -> StateSpace:
        return self.to_state_space()

    def _eval_rewrite_as_TransferFunctionMatrix(self, *args: Any, **hints: Any) -> TransferFunctionMatrix:
        return self.to_transfer_function_matrix()

    # Printing and code.

    def _summary(self) -> str | None:
        if not too_long(self._quotients.shown[0]):
            return None
        return f"<{type(self).__name__} {shape_text(self.shape)} in {self.var}; see .as_explicit() or .to_latex()>"

    def _sympystr(self, printer: Any) -> str:
        rows = dense_matrix(self.shape, self._quotients.shown[0]).tolist()
        return self._summary() or f"{type(self).__name__}({printer._print(rows)}, {printer._print(self.var)})"

    def _layout(self, sheet: Sheet) -> None:
        sheet.var = self.var  # type: ignore[assignment]
        sheet.formula(dense_matrix(self.shape, self._quotients.shown[0]))

    def _code(self, printer: Any) -> str:
        # Every entry gets the variable, so that an array of points gives arrays throughout.
        zero = f"0*({printer._print(self.var)})"
        return matrix_code(printer, self._ordinary.applyfunc(lambda e: Symbol(f"({printer._print(e)} + {zero})")))

    def _for_other_languages(self, digits: int | None) -> ImmutableMatrix:
        return self._ordinary


def quotients_of(matrix: RationalMatrix) -> Quotients:
    """The representation of a `RationalMatrix`."""
    return matrix._quotients


def _representation(operand: Any) -> Operand:
    """What `systems` takes for a matrix, or for a scalar as a 1 x 1 matrix."""
    return operand._quotients if isinstance(operand, RationalMatrix) else as_matrix(operand, "the operand")


def _read_system(system: Any, var: Variable | None) -> Quotients:
    """The transfer matrix of a system of `sympy.physics.control`, in `var` or else in its own variable."""
    system = control.evaluated(system)
    if not control.is_state_space(system):
        return control.from_transfer_functions(system, var)
    if var is None:
        raise InputTypeError("a StateSpace has no variable of its own; call RationalMatrix(system, s)")
    A, *others = system.args
    pencil = value_of(MatrixPolynomial.pencil(eye(A.rows), A, var))
    transfer.check_order(pencil)
    return transfer.transfer_matrix(pencil, *map(as_matrix, others, "BCD"))
