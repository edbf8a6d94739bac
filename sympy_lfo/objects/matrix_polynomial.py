"""`MatrixPolynomial`, and `BlockPolynomial`, its subclass for blocks of symbolic size.

A method checks its arguments, and passes the polynomial's `Value` to the folder of its subject: `polynomials`,
`leverrier`, `structure` or `systems`. The hooks that it shares with `BasisPolynomial` are in `expansion`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NoReturn, cast, overload

from sympy import (
    Basic,
    Derivative,
    Dummy,
    Expr,
    ImmutableMatrix,
    Integer,
    Inverse,
    MatrixBase,
    MatrixExpr,
    Poly,
    S,
    Tuple,
    conjugate,
    false,
)
from sympy.logic.boolalg import Boolean
from sympy.printing.printer import Printer

from ..algebra import matrices
from ..bases.base import Basis
from ..bases.conditioning import DIGITS_LOST_BY_A_DETERMINANT, is_fragile
from ..compat.lazy import deferred
from ..compat.settings import lazy_property
from ..errors import DimensionError, InputError, InputTypeError, NotPolynomialError
from ..expressions import from_exact
from ..inputs import (
    as_double_arrays,
    as_flag,
    as_index,
    as_list,
    as_matrix,
    as_scalar,
    as_variable,
    brief,
    flat_entries,
    is_matrix_like,
    is_variable,
    require_constant,
    require_shape,
    require_square,
    require_stored,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, Shape, Variable
from ..leverrier import run as leverrier
from ..limits import MAX_DEGREE, MAX_DIGITS, MAX_ENTRIES, MAX_SERIES_ORDER, check_limit
from ..native import EagerMatrix, InVariable
from ..polynomials import arithmetic, determinants, display, matrix_operations, reading
from ..polynomials.named_blocks import operations as block_operations
from ..polynomials.named_blocks.block_value import BlockValue
from ..polynomials.named_blocks.code import with_sizes_from_blocks
from ..polynomials.named_blocks.data import is_concrete
from ..polynomials.named_blocks.operands import as_constant, as_series
from ..polynomials.named_blocks.operations import refuse
from ..polynomials.named_blocks.words import Block, Sizes, as_expression, read
from ..polynomials.powers import Powers
from ..polynomials.value import MONOMIALS, Table, Value, basis_or_default, workspace
from ..printing.sums import Term, too_long
from ..printing.typeset import TEXT_WIDTH, document
from ..ring import dense_matrix, least, least_precision, precision_of, roundoff, with_decimals
from ..structure import decompositions, invariants
from ..structure.case_split import case_split, diagonal_matrix
from ..structure.cases import Cases
from ..structure.division import divided, value_at_matrix
from ..structure.eigenstructure import Eigenstructure, chains_at, eigenstructure
from ..structure.last_digits import check_structure
from ..symbolic_sizes import MissingMemberError, has_symbolic_size, readable, resized, shape_of, sizes_in
from ..systems import arguments, ode, perturbation, stability
from ..systems.stability_digits import check_stability
from .basis_polynomial import BasisPolynomial, shares_variable, stable_entry
from .expansion import NO_VARIABLE, Expansion, as_polynomial, from_value, has_no_variable, require_variable, value_of
from .leverrier_result import LeverrierResult, result_of
from .of_blocks import OfBlocks
from .standard_triple import BlockTriple, StandardTriple, companion_triple

_Operand = Any
"""A polynomial, a matrix or a scalar, which SymPy tells apart by `is_Matrix`."""


class MatrixPolynomial(Expansion, EagerMatrix):
    """A matrix of polynomials in `s`, converted to `basis` and kept there.

    Parameters
    ----------
    M : matrix or scalar
        Polynomials in `s`. They may hold other symbols, rational functions of them, ``I``, radicals,
        functions such as ``sin(t)``, floats, and members of any basis. The matrix may be any of SymPy's,
        a nested list, a NumPy array or a SciPy sparse matrix.
    s : Symbol, optional
        The variable. Without one, `M` is a constant matrix and each symbol in it is a parameter.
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
        If an entry is not a polynomial in `s`.
    BasisError
        If `basis` cannot hold the degree.
    InputError
        For a string, since reading one would evaluate it; for a ``LinearOperator``, which has no entries; and for
        a `Poly` or ``DomainMatrix`` with a modulus.

    See Also
    --------
    from_coeffs : takes coefficients that are already in the basis.

    Notes
    -----
    Arithmetic is done at once, as with `Poly`. The result is in the left polynomial's basis where that can hold it.
    A result that is no polynomial, such as ``P / s``, is an ordinary matrix. A polynomial in another variable
    counts as a constant. ``==`` compares basis, grade and coefficients, and `equals` compares values.

    With parameters a result is *generic*: it holds for all their values outside a set of lower dimension.
    The methods with the argument `cases` also give the result on that set. A parameter that has the variable's
    name but other assumptions is another symbol, and gets a `SameNameWarning`.

    A matrix A without a variable refuses the methods about eigenvalues and responses, which belong to ``pencil(eye(n),
    A, s)``. It takes the variable of any polynomial that it is combined with. Its `var` is a placeholder, ``_s``, which
    shows only in a result that needs one, such as its form in another basis. In arithmetic with an ordinary operand
    that holds symbols, as in ``s*eye(n) - A``, it gives an ordinary matrix, since none of them is known to be the
    variable. If `M` is a `Poly` or an object of this package, it keeps its variable.

    Examples
    --------
    >>> P = MatrixPolynomial([[s**2, a], [-1, s]], s, OrthogonalBasis.chebyshev_t())
    >>> P.coeffs[2].tolist()
    [[1/2, 0], [0, 0]]
    >>> P.det()
    a + s**3
    >>> P.det_adjugate()[0]
    1/4*T_3(s) + 3/4*T_1(s) + a*T_0(s)
    >>> MatrixPolynomial([[1, a], [b, 1]]).rank(cases=True)
    Cases((1, Eq(a*b, 1)), (2, True))

    References
    ----------
    I. Gohberg, P. Lancaster and L. Rodman, *Matrix Polynomials*, Academic Press, 1982.
    """

    _op_priority = 12.0  # above every matrix class of SymPy

    # Construction.

    def __new__(
        cls, M: MatrixLike, s: Variable | None = None, basis: Basis | None = None, expanded: bool = False, *stored: Expr
    ) -> MatrixPolynomial:
        if s is None:
            s = (
                M.gen
                if isinstance(M, Poly) and M.is_univariate
                else M.var
                if isinstance(M, InVariable)
                else NO_VARIABLE
            )
        require_stored(stored, "MatrixPolynomial")
        if has_symbolic_size(M):
            return BlockPolynomial(M, s, basis, expanded, *stored)
        basis = basis_or_default(basis)
        if isinstance(M, Tuple) and M and all(isinstance(c, MatrixExpr) for c in M):  # the object's own args
            coeffs = [as_matrix(c, f"coefficient {k}") for k, c in enumerate(M)]
            return cls._from_args(_table(coeffs), coeffs[0].shape, s, basis, expanded, *stored)
        if isinstance(M, MatrixPolynomial) and M.var == s:
            value = arithmetic.to_basis(M._value, basis).trimmed()
        else:
            matrix = as_exact_matrix(M, "the matrix")
            value = reading.from_entries(flat_entries(matrix), matrix.shape, as_variable(s), basis)
        result = from_value(cls, value if s == NO_VARIABLE else reading.warn_of_namesakes(value))
        return result.expand() if expanded else result

    @classmethod
    def from_coeffs(cls, coeffs: Iterable[MatrixLike], s: Variable, basis: Basis | None = None) -> MatrixPolynomial:
        """The polynomial with these coefficients in `basis`.

        Parameters
        ----------
        coeffs : list of matrices
            Lowest first; zero ones count towards the `grade`. Each is a matrix, a nested list, a NumPy array,
            a SciPy sparse matrix or a scalar. Matrix expressions of symbolic size stay whole, as blocks that do
            not commute.
        s : Symbol
            The variable.
        basis : Basis, optional
            The monomials by default.

        Returns
        -------
        MatrixPolynomial

        Raises
        ------
        InputError
            If there is no coefficient, or one holds `s`.
        DimensionError
            If their shapes differ.

        Examples
        --------
        >>> MatrixPolynomial.from_coeffs([eye(2), zeros(2), diag(1, a)], s).tolist()
        [[s**2 + 1, 0], [0, a*s**2 + 1]]
        """
        given, s, basis = as_list(coeffs, "the coefficients"), as_variable(s), basis_or_default(basis)
        if not given:
            raise InputError("a polynomial needs at least one coefficient")
        check_limit(len(given) - 1, MAX_DEGREE, "the grade")
        if any(map(has_symbolic_size, given)):
            return BlockPolynomial._from_blocks(given, s, basis)
        cls = MatrixPolynomial if cls is BlockPolynomial else cls
        if arrays := as_double_arrays(given):
            return from_value(cls, reading.from_arrays(arrays, s, basis))
        read_in = []
        for k, c in enumerate(given):
            read_in.append(as_matrix(c, f"coefficient {k}"))
            check_limit(len(given) * len(read_in[0]), MAX_ENTRIES, "the number of entries in all coefficients")
            require_constant(read_in[k], s, f"coefficient {k}")
        value = reading.from_table(_table(read_in), read_in[0].shape, s, basis)
        return from_value(cls, reading.warn_of_namesakes(value))

    @classmethod
    def pencil(cls, E: MatrixLike, A: MatrixLike, s: Variable) -> MatrixPolynomial:
        """The pencil ``s*E - A``.

        Parameters
        ----------
        E, A : matrix
            Constant matrices of one shape. E may be singular.
        s : Symbol
            The variable.

        Returns
        -------
        MatrixPolynomial
            Of grade 1, in the monomials.

        Raises
        ------
        InputError
            If the shapes differ, or a matrix holds `s`.

        Examples
        --------
        >>> MatrixPolynomial.pencil(diag(1, 0), [[-a, 1], [1, 0]], s).tolist()
        [[a + s, -1], [-1, 0]]
        """
        if getattr(E, "shape", None) == getattr(A, "shape", ()) and (arrays := as_double_arrays([A, E])):
            return cls.from_coeffs([-arrays[0], arrays[1]], s)
        if has_symbolic_size(E) or has_symbolic_size(A):
            return cls.from_coeffs([-as_expression(A, "A"), E], s)
        E, A, s = as_matrix(E, "E"), as_matrix(A, "A"), as_variable(s)
        require_shape(A, E.shape, "A, like E,")
        require_constant(E, s, "E")
        require_constant(A, s, "A")
        return cls.from_coeffs([-A, E], s)

    def _value_for(self, method: str) -> Value:
        """The `Value`, for a `method` that needs entries. `BlockPolynomial` refuses here."""
        return self._value

    def _spectrum_for(self, method: str) -> Value:
        """The same for a `method` that is about eigenvalues."""
        require_variable(self, method)
        return self._value_for(method)

    # Coefficients and bases.

    @property
    def shape(self) -> Shape:  # type: ignore[override]
        """The numbers of rows and columns."""
        return self._value.shape

    @property
    def coeffs(self) -> tuple[ImmutableMatrix, ...]:
        """The coefficients in the basis, lowest first, factored and in lowest terms."""
        return self._coeffs

    @property
    def grade(self) -> int:
        """The number of stored coefficients less one; at least the degree.

        A zero leading coefficient given to `from_coeffs` stays, and counts in `reversal` and `infinite_multiplicity`.
        """
        return self._value.grade

    def degree(self) -> Expr:
        """The highest degree of an entry.

        Returns
        -------
        Integer
            Or ``-oo`` for the zero polynomial. With parameters or named blocks it is the generic degree.

        Examples
        --------
        >>> P = MatrixPolynomial.from_coeffs([eye(2), eye(2), zeros(2)], s)
        >>> P.degree(), P.grade
        (1, 2)
        """
        return Integer(self._degree) if self._degree >= 0 else S.NegativeInfinity

    def coeff(self, x: Expr, *args: Any, **options: Any) -> ImmutableMatrix:
        """The coefficient of a power, of a parameter, or of a member of any basis.

        Parameters
        ----------
        x : Expr
            A member such as ``basis(2, s)``, or what `Expr.coeff` is to look for in each entry, written in powers.
        *args, **options
            As for `Expr.coeff`: first the exponent of `x`.

        Returns
        -------
        ImmutableMatrix

        Raises
        ------
        InputError
            If a member is given an exponent.

        Examples
        --------
        >>> P = MatrixPolynomial([[s**2, a*s**2 + 1]], s)
        >>> P.coeff(s, 2), P.coeff(OrthogonalBasis.chebyshev_t()(2, s))
        (Matrix([[1, a]]), Matrix([[1/2, a/2]]))
        """
        self._value_for("coeff")
        return self._coefficient(x, *args, **options)

    def to_basis(self, basis: Basis | None) -> MatrixPolynomial:
        """The same polynomial in another basis.

        Parameters
        ----------
        basis : Basis or None
            None stands for the monomials.

        Returns
        -------
        MatrixPolynomial

        Raises
        ------
        BasisError
            If `basis` cannot hold the degree.

        Examples
        --------
        >>> MatrixPolynomial([[s**2, s]], s).to_basis(OrthogonalBasis.legendre()).coeffs
        (Matrix([[1/3, 0]]), Matrix([[0, 1]]), Matrix([[2/3, 0]]))
        """
        return self._with_value(arithmetic.to_basis(self._value, basis_or_default(basis)))

    def reversal(self, grade: IndexLike | None = None) -> MatrixPolynomial:
        """The polynomial ``s**grade * P(1/s)``, whose eigenvalues are the reciprocals.

        Parameters
        ----------
        grade : int, optional
            The polynomial's own by default.

        Returns
        -------
        MatrixPolynomial
            In the same basis.

        Raises
        ------
        InputError
            If `grade` is less than the degree.

        Examples
        --------
        >>> MatrixPolynomial([[s**2 + a, s]], s).reversal().tolist()
        [[a*s**2 + 1, s]]
        """
        return self._with_value(_reversal(self._value, grade))

    # Ordinary matrices and values.

    def as_explicit(self) -> ImmutableMatrix:
        """An ordinary matrix of polynomials in powers of the variable; ``Matrix(P)`` is the same.

        Returns
        -------
        ImmutableMatrix
            With floats each entry keeps its exact value, as in `BasisPolynomial.as_expr`.

        Examples
        --------
        >>> MatrixPolynomial.from_coeffs([[[0, 1]], [[0, 0]], [[1, 0]]], s, OrthogonalBasis.chebyshev_t()).as_explicit()
        Matrix([[2*s**2 - 1, 1]])
        """
        self._value_for("as_explicit")
        return self._in_powers

    def tolist(self) -> list[list[Expr]]:
        """The entries, row by row.

        Returns
        -------
        list of lists of Expr
            An entry whose floats would lose digits in powers is a `BasisPolynomial`.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1], [0, a]], s).tolist()
        [[s, 1], [0, a]]
        """
        return self._in_stable_form(self._value_for("tolist")).tolist()

    def applyfunc(self, func: Callable[[Expr], ScalarLike]) -> ImmutableMatrix:
        """Apply a function to each entry.

        Parameters
        ----------
        func : callable
            It takes an entry, and returns a scalar.

        Returns
        -------
        ImmutableMatrix

        Examples
        --------
        >>> MatrixPolynomial([[s, 0]], s).applyfunc(exp)
        Matrix([[exp(s), 1]])
        """
        return self._in_stable_form(self._value_for("applyfunc")).applyfunc(func)

    def __getitem__(self, key: Any) -> Any:
        """An entry, or an ordinary matrix for a slice. Only the entries that are asked for are written out."""
        parts = key if isinstance(key, tuple) else (key,)
        if any(isinstance(part, Expr) and not part.is_Integer for part in parts):
            return self._in_stable_form(self._value)[key]
        if len(parts) == 2 and all(
            isinstance(part, int | Integer) and 0 <= part < size for part, size in zip(parts, self.shape)
        ):
            return stable_entry(self._powers, int(parts[0] * self.cols + parts[1]))
        places = dense_matrix(self.shape, list(map(Integer, self._places)))[key]
        if isinstance(places, list):
            return [stable_entry(self._powers, int(place)) for place in places]
        if isinstance(places, MatrixBase):
            return dense_matrix(places.shape, [stable_entry(self._powers, int(place)) for place in places.flat()])
        return stable_entry(self._powers, int(places))

    def __call__(self, point: ScalarLike | MatrixLike) -> ImmutableMatrix:
        """The value at a number, an expression or a square matrix.

        Parameters
        ----------
        point : scalar or matrix
            A matrix X gives the right value, the sum of ``P_k phi_k(X)``. That is the remainder of the division
            by ``s*I - X`` on the right.

        Returns
        -------
        ImmutableMatrix

        Raises
        ------
        DimensionError
            If X is not square, with a row for each column of P.

        Examples
        --------
        >>> P = MatrixPolynomial([[s**2, 1]], s)
        >>> P(3), P(diag(a, b))
        (Matrix([[9, 1]]), Matrix([[a**2, 1]]))
        """
        require_variable(self, "the value at a point")
        if is_matrix_like(point):
            return value_at_matrix(self._value, as_exact_matrix(point, "the point"))
        return self._value_at(cast(ScalarLike, point))

    def equals(self, other: MatrixLike, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever basis or form.

        Parameters
        ----------
        other : matrix
        failing_expression : bool, optional
            Ignored; it is there to match `Matrix.equals`.

        Returns
        -------
        bool

        Examples
        --------
        >>> P = MatrixPolynomial([[s**2, 1]], s)
        >>> Q = P.to_basis(OrthogonalBasis.legendre())
        >>> P == Q, P.equals(Q)
        (False, True)
        """
        try:
            own = (
                self._with_value(reading.renamed(self._value, Dummy()))
                if has_no_variable(self) and not isinstance(other, InVariable)
                else self
            )
            difference = own - other
        except (DimensionError, InputTypeError):
            return False
        if isinstance(difference, MatrixPolynomial):
            return difference._value.is_zero
        return isinstance(difference, InVariable) and difference.equals(ImmutableMatrix.zeros(*self.shape))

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
        >>> MatrixPolynomial([[s, 1]], s).to_latex().splitlines()[0]
        '\\begin{align*}'
        """
        return document(self, None, width, settings)

    # Substitution, rounding and calculus.

    def subs(self, *args: Any, **options: Any) -> MatrixPolynomial | ImmutableMatrix:
        """Substitute for parameters, in the coefficients and in the basis, or for the variable.

        Parameters
        ----------
        *args, **options
            As for `Basic.subs`: ``old, new``, a dict or a list of pairs, and ``simultaneous``.

        Returns
        -------
        MatrixPolynomial or ImmutableMatrix
            A symbol for the variable renames it. Anything else for the variable, or for a term such as ``s**2``,
            gives an ordinary matrix.

        Notes
        -----
        A number goes in for the variable last, so that nothing is rounded before the end.

        Substitute for symbols rather than for sums of them: ``subs(beta, -alpha)`` reaches the basis too,
        while ``subs(alpha + beta, 0)`` rewrites only the places where SymPy sees that sum.

        Examples
        --------
        >>> P = MatrixPolynomial([[s**2, a*s]], s)
        >>> P.subs(a, 3).coeffs[1], P.subs(s, t).var, P.subs({s: 2, a: 3})
        (Matrix([[0, 3]]), t, Matrix([[4, 6]]))
        """
        # Each pair comes back to `_eval_subs`. For a parameter that leads through `Expansion._map` to
        # `polynomials.mapping.transformed`, which carries the coefficients into a new ring.
        return super().subs(*args, **options)  # type: ignore[return-value]

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> MatrixPolynomial | ImmutableMatrix:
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
        MatrixPolynomial or ImmutableMatrix
            The second if `subs` gives the variable a value.

        Examples
        --------
        >>> MatrixPolynomial([[s/3, pi]], s).evalf(3).tolist()
        [[0.333*s, 3.14]]
        """
        return super().evalf(n, subs, *args, **options)  # type: ignore[return-value]

    n = evalf

    def expand(self, *args: Any, **hints: Any) -> MatrixPolynomial:
        """The same polynomial with its coefficients expanded; `factor` undoes it.

        Parameters
        ----------
        *args, **hints
            As for `Expr.expand`.

        Returns
        -------
        MatrixPolynomial
            In the same basis.

        Examples
        --------
        >>> MatrixPolynomial((a + 1)**2*s, s).expand().coeffs[1]
        Matrix([[a**2 + 2*a + 1]])
        """
        return self._expanded(*args, **hints)

    def doit(self, **hints: Any) -> MatrixPolynomial:
        """The polynomial with the sums, integrals and derivatives in its coefficients worked out."""
        # SymPy calls this before det, trace and transpose; rebuilding a large polynomial would cost more.
        generators = () if self._value.is_deferred else self._value.generators.values()
        if all(g.is_Atom or g.doit(**hints) in (g, g.func(*g.args)) for g in generators):
            return self
        return super().doit(**hints)  # type: ignore[return-value]

    def diff(self, *symbols: Any, **options: Any) -> MatrixPolynomial:
        """The derivative by the variable or by parameters, those of the basis included.

        Parameters
        ----------
        *symbols, **options
            As for `Expr.diff`: symbols, each perhaps followed by an order.

        Returns
        -------
        MatrixPolynomial
            In the same basis. A derivative by a matrix is SymPy's array instead.

        Examples
        --------
        >>> P = MatrixPolynomial([[s**3, a*s]], s)
        >>> P.diff(s, 2).tolist(), P.diff(a).tolist()
        ([[6*s, 0]], [[0, s]])
        """
        return self._differentiated(*symbols, **options)

    def limit(self, x: Expr, xlim: ScalarLike, dir: str = "+") -> ImmutableMatrix:
        """The limit of each entry.

        Parameters
        ----------
        x : Symbol
            The variable or a parameter.
        xlim : scalar
            The point that it tends to.
        dir : str, optional
            The side, as for `sympy.limit`.

        Returns
        -------
        ImmutableMatrix

        Examples
        --------
        >>> MatrixPolynomial([[s*sin(a)/a, 1]], s).limit(a, 0)
        Matrix([[s, 1]])
        """
        self._value_for("limit")
        return self._through_exact_form(ImmutableMatrix.limit, x, xlim, dir)

    # Transpose, trace, determinant, adjugate and inverse.

    def transpose(self) -> MatrixPolynomial:
        """The transpose in the same basis; ``P.T`` is the same."""
        return self._eval_transpose()

    @property
    def H(self) -> MatrixPolynomial:
        """The conjugate transpose for real values of the variable."""
        return self._map(conjugate).T

    def trace(self) -> Expr:
        """The sum of the diagonal entries.

        Returns
        -------
        Expr

        Raises
        ------
        NotSquareError

        Examples
        --------
        >>> MatrixPolynomial([[s, 1], [0, s + 2]], s).trace()
        2*s + 2
        """
        return stable_entry(Powers(matrix_operations.trace(self._square_value_for("trace", "the trace"))), 0)

    def det(self, method: str | None = None) -> Expr:
        """The determinant, as an ordinary expression.

        Parameters
        ----------
        method : str, optional
            Ignored; it is there to match `Matrix.det`. The algorithm is chosen from the entries.

        Returns
        -------
        Expr
            With floats it keeps its exact value. In a basis other than powers, it is the `BasisPolynomial` of
            `det_in_basis` if rounded coefficients in powers would lose accuracy.

        Raises
        ------
        NotSquareError

        Examples
        --------
        >>> MatrixPolynomial([[s, a], [-1, s]], s).det()
        a + s**2
        """
        det = determinants.determinant(self._square_value_for("det"), MONOMIALS, move=False)
        if self.basis == MONOMIALS:
            return Powers(det).kept(0)
        if det.precision and is_fragile(det.content.columns[0], DIGITS_LOST_BY_A_DETERMINANT):
            return from_value(BasisPolynomial, arithmetic.to_basis(det, self.basis, move=True))
        return Powers(det).kept(0) if det.precision else from_exact(Powers(det).entry(0))

    def det_in_basis(self, basis: Basis | None = None) -> BasisPolynomial:
        """The determinant alone in a basis, at a fraction of the cost of `det_adjugate`.

        Parameters
        ----------
        basis : Basis, optional
            By default the polynomial's own, or a larger one if that cannot hold the result.

        Returns
        -------
        BasisPolynomial

        Raises
        ------
        NotSquareError
        BasisError
            If a `basis` is given that cannot hold the result.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1], [1, s]], s).det_in_basis(OrthogonalBasis.legendre())
        2/3*P_2(s) - 2/3*P_0(s)
        """
        value = self._square_value_for("det_in_basis", "det")
        return from_value(BasisPolynomial, determinants.determinant(value, *self._result_basis(basis)))

    def det_adjugate(self, basis: Basis | None = None) -> tuple[BasisPolynomial, MatrixPolynomial]:
        """The determinant and the adjugate, with ``P adj P = det P I``, by the fastest exact method.

        Singular polynomials are allowed. `leverrier` gives the same pair together with its steps.

        Parameters
        ----------
        basis : Basis, optional
            By default the polynomial's own, or a larger one if that cannot hold the result.

        Returns
        -------
        det : BasisPolynomial
        adjugate : MatrixPolynomial

        Raises
        ------
        NotSquareError
        BasisError
            If a `basis` is given that cannot hold the result.

        Examples
        --------
        >>> det, adjugate = MatrixPolynomial([[s, a], [-1, s]], s).det_adjugate()
        >>> det.coeffs, adjugate.tolist()
        ((a, 0, 1), [[s, -a], [1, s]])
        """
        value = self._square_value_for("det_adjugate", "the adjugate")
        det, adjugate = determinants.det_adjugate(value, *self._result_basis(basis))
        return from_value(BasisPolynomial, det), self._with_value(adjugate)

    def adjugate(self, basis: Basis | None = None) -> MatrixPolynomial:
        """The adjugate, the transpose of the matrix of cofactors.

        Parameters
        ----------
        basis : Basis, optional
            By default the polynomial's own, or a larger one if that cannot hold the result.

        Returns
        -------
        MatrixPolynomial

        Raises
        ------
        NotSquareError
        BasisError
            If a `basis` is given that cannot hold the result.

        Examples
        --------
        >>> MatrixPolynomial([[s, a], [-1, s]], s).adjugate().tolist()
        [[s, -a], [1, s]]
        """
        value = self._square_value_for("adjugate", "the adjugate")
        return self._with_value(determinants.det_adjugate(value, *self._result_basis(basis), det_too=False)[1])

    def leverrier(self, basis: Basis | None = None) -> LeverrierResult:
        """Run the Leverrier-Faddeev recurrence in a basis, and keep its steps.

        The steps expand ``det(λI + P(s))`` and its adjugate in the monic members of the family at λ;
        det P and adj P are their values at λ = 0. The cost is n products of matrix polynomials.

        Parameters
        ----------
        basis : Basis, optional
            The polynomial's own by default. If it has no three-term recurrence, the steps are taken in the
            monomials, and their results are converted to it.

        Returns
        -------
        LeverrierResult

        Raises
        ------
        NotSquareError

        Examples
        --------
        >>> L = OrthogonalBasis.laguerre(alpha, monic=True)
        >>> result = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s).leverrier(L)
        >>> result.det.coeffs
        (-(alpha + 1)*(alpha + 2), -2*(alpha + 2), -1)
        >>> result.steps[0][0]
        2*Lhat_1^(alpha)(s) + (5*alpha + 8)*Lhat_0^(alpha)(s)
        """
        value = self._square_value_for("leverrier")
        return result_of(leverrier.of_polynomial(value, *self._result_basis(basis)), type(self))

    def inv(self, method: str | None = None) -> ImmutableMatrix:
        """The inverse, as an ordinary matrix of rational functions.

        Parameters
        ----------
        method : str, optional
            Ignored; it is there to match `Matrix.inv`.

        Returns
        -------
        ImmutableMatrix
            Each entry is in lowest terms, and with floats keeps its exact value.

        Raises
        ------
        NotSquareError
        SingularError
            If the determinant is identically zero.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1], [0, s]], s).inv().tolist()
        [[1/s, -1/s**2], [0, 1/s]]
        """
        return matrix_operations.inverse(self._square_value_for("inv", "the inverse"))

    def _square_value_for(self, method: str, what: str | None = None) -> Value:
        value = self._value_for(method)
        require_square(value.shape, what or method)
        return value

    def _result_basis(self, basis: Basis | None) -> tuple[Basis, bool]:
        """The basis for a result, and whether the result may move to a larger one."""
        return basis_or_default(basis, self.basis), basis is None

    # Linearization.

    def standard_triple(self) -> StandardTriple:
        """The companion linearization in the polynomial's own basis.

        Returns
        -------
        StandardTriple
            Its size is n times the grade, n for grade 0, and 2n more in a Lagrange or Hermite basis.
            It is laid out as in chapter 5 of Chan (2019).

        Raises
        ------
        NotSquareError

        Examples
        --------
        >>> MatrixPolynomial([[s**2, 1], [0, s]], s).standard_triple().size
        4
        """
        return companion_triple(self._spectrum_for("standard_triple"))

    # Rank, invariant factors and eigenvalues.

    @overload
    def rank(self, cases: Literal[False] = False) -> int: ...
    @overload
    def rank(self, cases: Literal[True]) -> Cases: ...
    def rank(self, cases: bool = False) -> int | Cases:
        """The normal rank: the rank for all but finitely many values of the variable.

        Parameters
        ----------
        cases : bool, optional
            Give the rank for all values of the parameters, and not only the generic one.

        Returns
        -------
        int or Cases

        Examples
        --------
        >>> P = MatrixPolynomial([[s, a*s], [b, 1]], s)
        >>> P.rank(), P.rank(cases=True)
        (2, Cases((1, Eq(a*b, 1)), (2, True)))
        """
        return self._cases("rank") if as_flag(cases, "cases") else invariants.rank(self._value_for("rank"))

    @property
    def is_regular(self) -> bool:
        """Whether the polynomial is square and its determinant not identically zero, for generic parameters."""
        return self.rows == self.cols == self.rank()

    @property
    def is_unimodular(self) -> bool:
        """Whether the determinant is a nonzero constant, for generic parameters."""
        return invariants.is_unimodular(self._value)

    @overload
    def invariant_factors(self, cases: Literal[False] = False) -> tuple[Expr, ...]: ...
    @overload
    def invariant_factors(self, cases: Literal[True]) -> Cases: ...
    def invariant_factors(self, cases: bool = False) -> tuple[Expr, ...] | Cases:
        """The diagonal of the Smith form: monic polynomials, each dividing the next, then zeros.

        Parameters
        ----------
        cases : bool, optional
            Give them for all values of the parameters, and not only the generic ones.

        Returns
        -------
        tuple of Expr, or Cases

        Examples
        --------
        >>> MatrixPolynomial(diag(s + a**2, s + b), s).invariant_factors(cases=True)
        Cases(((a**2 + s, a**2 + s), Eq(a**2, b)), ((1, (a**2 + s)*(b + s)), True))
        """
        if as_flag(cases, "cases"):
            return self._cases("invariant_factors")
        return invariants.invariant_factors(self._value_for("invariant_factors"))

    @overload
    def smith_form(self, cases: Literal[False] = False) -> ImmutableMatrix: ...
    @overload
    def smith_form(self, cases: Literal[True]) -> Cases: ...
    def smith_form(self, cases: bool = False) -> ImmutableMatrix | Cases:
        """The Smith normal form, with the `invariant_factors` on its diagonal.

        Parameters
        ----------
        cases : bool, optional
            Give it for all values of the parameters, and not only the generic one.

        Returns
        -------
        ImmutableMatrix or Cases

        See Also
        --------
        smith_decomposition : also gives the transforms.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1, 0], [0, s, 0], [0, 0, s*(s + a)]], s).smith_form().diagonal().tolist()
        [[1, s, s**2*(a + s)]]
        """
        if as_flag(cases, "cases"):
            return self._cases("smith_form")
        return diagonal_matrix(invariants.invariant_factors(self._value_for("smith_form")), self.shape)

    @overload
    def infinite_multiplicity(self, cases: Literal[False] = False) -> int: ...
    @overload
    def infinite_multiplicity(self, cases: Literal[True]) -> Cases: ...
    def infinite_multiplicity(self, cases: bool = False) -> int | Cases:
        """The number of infinite eigenvalues; if P is regular, n times the grade less the degree of the determinant.

        Parameters
        ----------
        cases : bool, optional
            Give it for all values of the parameters, and not only the generic one.

        Returns
        -------
        int or Cases

        Examples
        --------
        >>> MatrixPolynomial([[s**2, 0], [0, a*s + 1]], s).infinite_multiplicity(cases=True)
        Cases((2, Eq(a, 0)), (1, True))
        """
        if as_flag(cases, "cases"):
            return self._cases("infinite_multiplicity")
        return invariants.infinite_multiplicity(self._value_for("infinite_multiplicity"))

    def _cases(self, method: str) -> Cases:
        return case_split(self, *invariants.in_ring(self._value_for(method)), method)

    def eigenstructure(self) -> Eigenstructure:
        """The rank, the partial multiplicities of all eigenvalues, and the minimal indices.

        Returns
        -------
        Eigenstructure
            With parameters it is generic.

        Examples
        --------
        >>> MatrixPolynomial([[s**2, s, 0], [0, 0, s - 1]], s).eigenstructure()
        Eigenstructure(rank=2, finite={s: (1,), s - 1: (1,)}, infinite=(1,), right_indices=(1,), left_indices=())
        """
        result = eigenstructure(self._spectrum_for("eigenstructure"))
        check_structure(self._value)
        return result

    def eigenvals(self) -> dict[Expr, int]:
        """The finite eigenvalues, which are the points where the rank drops.

        Returns
        -------
        dict
            ``{value: algebraic multiplicity}``. The values are radicals or `CRootOf`, or floats if P has floats.

        Raises
        ------
        NoClosedFormError
            If some eigenvalue has no exact form. A shorter list is never returned.

        See Also
        --------
        neigenvals : numerical values.

        Notes
        -----
        With parameters the result is generic: at special values eigenvalues may meet or become infinite.
        Where the addition theorems split the determinant, as they may with ``cos(u + v)`` beside ``cos(u - v)``,
        the values are in functions of u and v.

        Examples
        --------
        >>> MatrixPolynomial([[s**2 - a, 1], [0, (s - 1)**2]], s).eigenvals()
        {1: 2, -sqrt(a): 1, sqrt(a): 1}
        >>> MatrixPolynomial([[s**2 - 1, s - 1]], s).eigenvals()
        {1: 1}
        """
        return invariants.eigenvalues(self._spectrum_for("eigenvals"))

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """All finite eigenvalues as floats whose digits are correct.

        They are the roots of an exact polynomial, so clustered and repeated ones are as accurate as any.

        Parameters
        ----------
        n : int, optional
            The number of digits, relative to each value's modulus.

        Returns
        -------
        list of Expr
            Repeated by multiplicity, and sorted by real part.

        Raises
        ------
        InputError
            If the eigenvalues depend on a parameter.

        Examples
        --------
        >>> MatrixPolynomial((s - Rational(3, 2))**3*(s**2 - 2), s).neigenvals(8)
        [-1.4142136, 1.4142136, 1.5000000, 1.5000000, 1.5000000]
        """
        value, digits = self._spectrum_for("neigenvals"), as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        return invariants.numerical_eigenvalues(value, digits)

    def eigenvects(self) -> list[tuple[Expr, int, list[ImmutableMatrix]]]:
        """The finite eigenvalues with their right eigenvectors.

        Returns
        -------
        list of tuples
            ``(value, algebraic multiplicity, basis of the null space of P(value))``. That space includes the values
            of `nullspace`, which `jordan_chains` leaves out. With parameters the result is generic.

        Raises
        ------
        NoClosedFormError
            If some eigenvalue has no exact form.

        Examples
        --------
        >>> [(value, list(v)) for value, _, (v,) in MatrixPolynomial([[s, 2], [1, s]], s).eigenvects()]
        [(-sqrt(2), [sqrt(2), 1]), (sqrt(2), [-sqrt(2), 1])]
        """
        return invariants.eigenvectors(self._spectrum_for("eigenvects"))

    def jordan_chains(self, value: ScalarLike) -> list[list[ImmutableMatrix]]:
        """A canonical system of Jordan chains at an eigenvalue.

        A chain starts with an eigenvector, and P(s) times the sum of ``chain[k] * (s - value)**k`` vanishes at
        `value` to the order of its length.

        Parameters
        ----------
        value : scalar
            The eigenvalue. At ``oo`` the chains are those of the `reversal` at 0.

        Returns
        -------
        list of lists of ImmutableMatrix
            One chain for each partial multiplicity, shortest first.

        Raises
        ------
        InputError
            If `value` holds the variable, or is a float that is not an eigenvalue to all its digits.

        Examples
        --------
        >>> [[list(v) for v in chain] for chain in MatrixPolynomial([[s - a, 1], [0, s - a]], s).jordan_chains(a)]
        [[[1, 0], [0, -1]]]

        References
        ----------
        I. Gohberg, P. Lancaster and L. Rodman, *Matrix Polynomials*, Academic Press, 1982, chapter 1.
        """
        polynomial = self._spectrum_for("jordan_chains")
        if isinstance(value, Expr | float) and value in (S.Infinity, S.NegativeInfinity, S.ComplexInfinity):
            check_structure(polynomial, finite=False)
            return chains_at(polynomial, S.Infinity)
        point = as_scalar(value, "the eigenvalue")
        if self.var in point.free_symbols:
            raise InputError(f"an eigenvalue cannot depend on the variable {self.var}, got {brief(point)}")
        check_structure(polynomial)
        return chains_at(polynomial, point)

    # Normal forms, null spaces and divisors. Results are in the polynomial's own basis, and generic.

    def smith_decomposition(self) -> tuple[ImmutableMatrix, MatrixPolynomial, MatrixPolynomial]:
        """The Smith form with its transforms: ``U P V = S``.

        Returns
        -------
        S : ImmutableMatrix
            The `smith_form`.
        U, V : MatrixPolynomial
            Unimodular, in the polynomial's own basis. With parameters they are generic.

        Examples
        --------
        >>> S, U, V = MatrixPolynomial([[s, 1], [0, s]], s).smith_decomposition()
        >>> S.tolist(), U.tolist(), V.tolist()
        ([[1, 0], [0, s**2]], [[1, 0], [s, -1]], [[0, 1], [1, -s]])
        """
        form, left, right = decompositions.smith_decomposition(self._value_for("smith_decomposition"))
        return form, self._with_value(left), self._with_value(right)

    def hermite_form(self) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """The row Hermite form with its transform: ``U P = H``.

        Returns
        -------
        H : MatrixPolynomial
            In row echelon form. Each pivot is monic, and of higher degree than the entries above it.
        U : MatrixPolynomial
            Unimodular. With parameters both are generic.

        Examples
        --------
        >>> [M.tolist() for M in MatrixPolynomial([[s, 1], [1, s]], s).hermite_form()]
        [[[1, s], [0, s**2 - 1]], [[0, 1], [-1, s]]]

        References
        ----------
        T. Kailath, *Linear Systems*, Prentice-Hall, 1980, section 6.3.
        """
        form, transform = decompositions.hermite_form(self._value_for("hermite_form"))
        return self._with_value(form), self._with_value(transform)

    def popov_form(self) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """The row Popov form, whose rows have the least possible degrees, with its transform: ``U P = H``.

        Returns
        -------
        H : MatrixPolynomial
            The pivot of a row is its last entry of highest degree. It is monic, of higher degree than the rest of
            its column, and to the right of the pivot above it. Zero rows come last.
        U : MatrixPolynomial
            Unimodular. With parameters both are generic.

        Examples
        --------
        >>> MatrixPolynomial([[1, s], [0, s**2 - 1]], s).popov_form()[0].tolist()
        [[s, 1], [1, s]]

        References
        ----------
        T. Mulders and A. Storjohann, On lattice reduction for polynomial matrices, *J. Symbolic Comput.* 35 (2003).
        """
        form, transform = decompositions.popov_form(self._value_for("popov_form"))
        return self._with_value(form), self._with_value(transform)

    def weierstrass_form(self) -> tuple[MatrixPolynomial, ImmutableMatrix, ImmutableMatrix]:
        """The Weierstrass form of a regular pencil with its transforms: ``U P V = W = diag(s I - J, s N - I)``.

        Returns
        -------
        W : MatrixPolynomial
            N is nilpotent and J is in Jordan form. No root is taken: an irreducible factor of higher degree has
            its companion matrix in place of the eigenvalue, and I in place of 1.
        U, V : ImmutableMatrix
            Constant and invertible. With parameters all three are generic.

        Raises
        ------
        InputError
            If P is not square, or its degree is above 1.
        SingularError
            If the determinant is identically zero.

        Examples
        --------
        >>> W, U, V = MatrixPolynomial([[s, 1, 0], [1, 0, 0], [1, s, s + a]], s).weierstrass_form()
        >>> W.tolist()
        [[a + s, 0, 0], [0, -1, s], [0, 0, -1]]

        References
        ----------
        F. R. Gantmacher, *The Theory of Matrices*, volume 2, Chelsea, 1959, chapter XII.
        """
        value = self._square_value_for("weierstrass_form", "the Weierstrass form")
        if value.degree > 1:
            raise InputError(
                f"the Weierstrass form needs a pencil, got degree {value.degree}; "
                "standard_triple().pencil() has the same finite eigenvalues"
            )
        form, left, right = decompositions.weierstrass_form(value)
        return self._with_value(form), left, right

    def nullspace(self) -> list[MatrixPolynomial]:
        """A minimal polynomial basis of the right null space; ``P.T.nullspace()`` gives the left one.

        Returns
        -------
        list of MatrixPolynomial
            Columns in Popov form, by ascending degree. With parameters they are generic.

        Examples
        --------
        >>> [list(v.as_explicit()) for v in MatrixPolynomial([[s, -1, 0], [0, s, -a]], s).nullspace()]
        [[a, a*s, s**2]]

        References
        ----------
        G. D. Forney, Minimal bases of rational vector spaces, with applications to multivariable linear systems,
        *SIAM J. Control* 13 (1975).
        """
        return list(map(self._with_value, decompositions.nullspace(self._value_for("nullspace"))))

    def div(
        self, other: MatrixLike, side: Literal["right", "left"] = "right"
    ) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """Divide with a remainder; ``divmod(A, B)`` divides on the right.

        Parameters
        ----------
        other : matrix or scalar
            The divisor B, a regular polynomial. A scalar divides each entry.
        side : {"right", "left"}, optional
            On the right, ``A = Q B + R`` and ``R B**-1`` is strictly proper.
            On the left, ``A = B Q + R`` and ``B**-1 R`` is strictly proper.

        Returns
        -------
        Q, R : MatrixPolynomial

        Raises
        ------
        DimensionError
            If B is not square, or does not fit A.
        SingularError
            If B is a singular matrix. The scalar 0 raises `ZeroDivisionError`.

        Examples
        --------
        >>> A = MatrixPolynomial([[s**2, 1], [0, s]], s)
        >>> [M.tolist() for M in divmod(A, Matrix([[s, a], [0, s]]))]
        [[[s, -a], [0, 1]], [[0, 1], [0, 0]]]
        """
        quotient, remainder = divided(*self._values_with("div", other, "the divisor"), side)
        return self._with_value(quotient), self._with_value(remainder)

    def gcrd(self, other: MatrixLike) -> tuple[MatrixPolynomial, MatrixPolynomial, MatrixPolynomial]:
        """The greatest common right divisor of A and B, with a Bezout identity: ``X A + Y B = G``.

        Parameters
        ----------
        other : matrix
            The polynomial B.

        Returns
        -------
        G : MatrixPolynomial
            Square, and in Popov form. It is the identity exactly if A and B are right coprime.
            If it is regular, ``A.div(G)`` gives A's other factor.
        X, Y : MatrixPolynomial

        Raises
        ------
        DimensionError
            If A and B have different numbers of columns.

        Examples
        --------
        >>> [M[0, 0] for M in MatrixPolynomial(s**2 - 1, s).gcrd(s**2 - s)]
        [s - 1, 1, -1]

        References
        ----------
        T. Kailath, *Linear Systems*, Prentice-Hall, 1980, section 6.3.
        """
        first, second = self._values_with("gcrd", other, "the other matrix")
        if first.shape[1] != second.shape[1]:
            shapes = f"{shape_text(first.shape)} and {shape_text(second.shape)}"
            raise DimensionError(f"a common right divisor needs equally many columns, got {shapes}")
        divisor, x, y = map(self._with_value, decompositions.gcrd(first, second))
        return divisor, x, y

    def gcld(self, other: MatrixLike) -> tuple[MatrixPolynomial, MatrixPolynomial, MatrixPolynomial]:
        """A greatest common left divisor of A and B, with a Bezout identity: ``A X + B Y = G``.

        Parameters
        ----------
        other : matrix
            The polynomial B.

        Returns
        -------
        G, X, Y : MatrixPolynomial
            The transposes of what `gcrd` gives for the transposes.

        Raises
        ------
        DimensionError
            If A and B have different numbers of rows.

        Examples
        --------
        >>> MatrixPolynomial([[s**2, s**3]], s).gcld([[s**2 + s]])[0].tolist()
        [[s]]
        """
        first, second = self._values_with("gcld", other, "the other matrix")
        if first.shape[0] != second.shape[0]:
            shapes = f"{shape_text(first.shape)} and {shape_text(second.shape)}"
            raise DimensionError(f"a common left divisor needs equally many rows, got {shapes}")
        parts = decompositions.gcrd(first.transposed(), second.transposed())
        divisor, x, y = (self._with_value(part.transposed()) for part in parts)
        return divisor, x, y

    def _values_with(self, method: str, other: MatrixLike, what: str) -> tuple[Value, Value]:
        """The polynomial and `other`, in one variable."""
        self._value_for(method)
        var = cast(Expansion, other).var if self._takes_variable_of(other) else self.var
        return as_polynomial(self, var, "the matrix"), as_polynomial(other, var, what)

    # Differential equations, stability and perturbation.

    def impulse_response(self, t: Variable) -> ImmutableMatrix:
        """The inverse Laplace transform of ``P**-1`` for t >= 0; for ``s*I - A`` it is ``exp(A*t)``.

        Parameters
        ----------
        t : Symbol
            The time.

        Returns
        -------
        ImmutableMatrix
            Linear and quadratic factors of the determinant give exponentials, sines and cosines, and higher ones
            a `RootSum`. With floats, all numerical roots give the first kind.

        Raises
        ------
        InputError
            If P is not square and regular, or depends on `t`.

        Notes
        -----
        A polynomial part of the inverse gives `DiracDelta` and its derivatives, which SymPy drops if `t` is
        declared positive.

        With parameters, the formula holds wherever it does not divide by zero, that is while distinct eigenvalues
        stay apart and finite. At a value such as critical damping, substitute into P first. Past it, a frequency
        such as ``sqrt(4*k - c**2)`` is imaginary and the formula still holds, but a lambdified one then needs
        complex arguments. A quadratic factor whose roots look real for all positive parameters gives two
        exponentials.

        A response to floats keeps its exact value, also as the forcing of another system. It prints exact
        fractions where poles are so close that rounded terms would be of no use.

        Examples
        --------
        >>> MatrixPolynomial([[s + a, -1], [0, s + a]], s).impulse_response(t).tolist()
        [[exp(-a*t), t*exp(-a*t)], [0, exp(-a*t)]]
        >>> MatrixPolynomial(s**2 + 2*s + 5, s).impulse_response(t)
        Matrix([[exp(-t)*sin(2*t)/2]])
        """
        value = self._system_for("impulse_response")
        return dense_matrix(self.shape, ode.impulse_response(value, arguments.as_time(value, t)))

    def solve_ode(
        self, t: Variable, forcing: MatrixLike | None = None, initial: Iterable[MatrixLike | None] | None = None
    ) -> ImmutableMatrix:
        """Solve ``P(d/dt) x = forcing``, for any regular P.

        Parameters
        ----------
        t : Symbol
            The time.
        forcing : column, optional
            Zero by default.
        initial : list of columns, optional
            ``[x(0), x'(0), ...]``, for a solution from t = 0 on. A value that the equations determine may be None,
            or left off the end. Without `initial` there is a constant ``C1, C2, ...`` for each finite eigenvalue.

        Returns
        -------
        ImmutableMatrix
            The column x, written as in `impulse_response`.

        Raises
        ------
        InputError
            If P is not square and regular, or if the initial values are too few or break a hidden constraint,
            which the message shows.

        Notes
        -----
        These are solved in closed form, resonance included: sums and products of polynomials, exponentials, sines,
        `Heaviside` and `DiracDelta`; a `Piecewise` of those in ranges of t; and `Abs`, `sign`, `Max` and `Min` of
        lines in t. Any other term gives a convolution `Integral`.

        With parameters the solution holds wherever it does not divide by zero: while distinct eigenvalues and
        frequencies of the forcing stay apart, and finite. A symbolic frequency counts as apart from the
        eigenvalues, unless it equals one identically. With floats, one within a relative 1e-14 is in resonance;
        at a factor of degree three or more, that gives a convolution.

        At the time of the initial values a step at 0 has been taken, and an impulse at 0 has not. A symbolic delay
        is taken to be positive; ``Heaviside(t + a)`` gives a convolution, which holds for either sign.

        Examples
        --------
        >>> MatrixPolynomial(s**2 + 4, s).solve_ode(t, cos(2*t), initial=[1, 0])
        Matrix([[t*sin(2*t)/4 + cos(2*t)]])
        >>> MatrixPolynomial([[-1, s], [0, -1]], s).solve_ode(t, [0, sin(t)]).T
        Matrix([[-cos(t), -sin(t)]])
        >>> MatrixPolynomial(s + a, s).solve_ode(t, Function("f")(t))
        Matrix([[C1*exp(-a*t) + Integral(f(tau)*exp(-a*(t - tau)), (tau, 0, t))]])
        """
        value = self._system_for("solve_ode")
        time = arguments.as_time(value, t)
        solution = ode.solve(value, time, *arguments.as_forcing_and_initial(value, time, forcing, initial))
        return dense_matrix((self.rows, 1), solution)

    def stability_conditions(self, discrete: bool = False) -> Boolean:
        """The conditions on the parameters for every finite eigenvalue to lie in the open left half plane.

        Parameters
        ----------
        discrete : bool, optional
            Ask for the open unit disc instead.

        Returns
        -------
        Boolean
            Factored inequalities in the parameters, which are taken to be real. Coefficients may be complex.

        Raises
        ------
        InputError
            If P is not square, or holds a term such as ``sqrt(a)`` that may or may not be real: declare `a` positive.

        Notes
        -----
        These are the conditions of Liénard and Chipart for each factor of the determinant, and for each degree that
        it can drop to. They are exact wherever P is defined, also where the leading coefficient of the determinant
        changes sign or vanishes, and they are false where the whole determinant does.

        A factor is dropped if its sign follows from the signs of its terms, from SymPy's assumptions or from a root
        count in one symbol, so a long condition may remain that always holds. ``M s**2 + C s + K`` with symmetric
        M and K, whose M and ``C + C.T`` are seen to be positive definite, gives only the conditions for K to be so too.

        Examples
        --------
        >>> MatrixPolynomial(s**3 + a*s**2 + b*s + c, s).stability_conditions()
        (a > 0) & (c > 0) & (a*b > c)
        >>> MatrixPolynomial(a*s**2 + s + 1, s).stability_conditions()
        a >= 0
        >>> MatrixPolynomial([[z, -1], [b, z + a]], z).stability_conditions(discrete=True)
        (b < 1) & (a < b + 1) & (a + b + 1 > 0)

        References
        ----------
        F. R. Gantmacher, *The Theory of Matrices*, volume 2, Chelsea, 1959, chapter XV.
        """
        value = self._system_for("stability_conditions")
        conditions = stability.stability_conditions(value, bool(discrete))
        if conditions is not S.false:  # which it would be on the border too
            check_stability(value, bool(discrete))
        return conditions

    def eigenvalue_series(self, parameter: Variable, n: IndexLike = 3, at: ScalarLike = 0) -> list[Expr]:
        """The finite eigenvalues as series in a parameter, by Newton's polygon.

        Parameters
        ----------
        parameter : Symbol
        n : int, optional
            The series end with ``O((parameter - at)**n)``.
        at : scalar, optional
            The point of expansion, which may be ``oo`` or ``-oo``.

        Returns
        -------
        list of Expr
            Repeated by multiplicity. A defective eigenvalue may split in fractional powers, and one that comes in
            from infinity has negative ones.

        Raises
        ------
        InputError
            If P is not square, `parameter` is the variable, or `at` is not constant.
        NoClosedFormError
            If a first term, which is written as by `eigenvals`, has no exact form.

        Notes
        -----
        Other parameters stay symbolic, and the series hold wherever no coefficient divides by zero. A function such
        as ``Abs(parameter)`` is expanded to the right of `at`, unless the assumptions on the parameter put it to the
        left. Where a first term is a `CRootOf` of high degree, which SymPy is slow to print, ``P.evalf()`` gives the
        series in floats.

        Examples
        --------
        >>> MatrixPolynomial([[s - 1, -x], [-x, s - 2]], s).eigenvalue_series(x, 5)
        [1 - x**2 + x**4 + O(x**5), 2 + x**2 - x**4 + O(x**5)]
        >>> MatrixPolynomial([[s, -1], [-x, s]], s).eigenvalue_series(x)
        [-sqrt(x) + O(x**3), sqrt(x) + O(x**3)]
        >>> MatrixPolynomial(x*s**2 + s + a, s).eigenvalue_series(x, 2)
        [-1/x + a + a**2*x + O(x**2), -a - a**2*x + O(x**2)]
        """
        value = self._system_for("eigenvalue_series")
        small, point = arguments.as_perturbation(value, parameter, at)
        order = as_index(n, "the order", minimum=1)
        check_limit(order, MAX_SERIES_ORDER, "the order of a series")
        return perturbation.eigenvalue_series(value, small, order, point)

    def _system_for(self, method: str) -> Value:
        value = self._spectrum_for(method)
        arguments.require_system(value, method)
        return value

    # Operators.

    def __neg__(self) -> MatrixPolynomial:
        return self._with_value(arithmetic.negated(self._value))

    def __add__(self, other: MatrixLike) -> MatrixPolynomial | ImmutableMatrix:
        return self._sum(other, 1)

    def __radd__(self, other: MatrixLike) -> MatrixPolynomial | ImmutableMatrix:
        return self._sum(other, 1, reflected=True)

    def __sub__(self, other: MatrixLike) -> MatrixPolynomial | ImmutableMatrix:
        return self._sum(other, -1)

    def __rsub__(self, other: MatrixLike) -> MatrixPolynomial | ImmutableMatrix:
        return (-self)._sum(other, 1, reflected=True)

    def __mul__(self, other: MatrixLike) -> MatrixPolynomial | ImmutableMatrix:
        return self._product(other, reflected=False)

    def __rmul__(self, other: MatrixLike) -> MatrixPolynomial | ImmutableMatrix:
        return self._product(other, reflected=True)

    __matmul__ = __mul__
    __rmatmul__ = __rmul__

    def __truediv__(self, given: ScalarLike) -> MatrixPolynomial | ImmutableMatrix:
        other = self._operand(given)
        if other is None or other.is_Matrix:
            return NotImplemented
        if (own := self._in_variable_of(other)) is not self:
            return own / other
        if self._may_meet_its_variable(other):
            return self.as_explicit() / other
        try:
            if self.var not in other.free_symbols:
                return self._with_value(arithmetic.divided(self._value, other))
            return self._with_quotients(
                other,
                lambda ring, a, b: matrices.scale(a, b[0][0].inverse()),
                lambda a, b: a.applyfunc(lambda e: e / b),
            )
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a matrix polynomial by {other}, which is zero") from None

    def __pow__(self, exponent: IndexLike, mod: None = None) -> MatrixPolynomial | ImmutableMatrix:
        require_square(self.shape, "a power")
        power = as_index(exponent, "the exponent", minimum=None)
        result = self._with_value(arithmetic.power(self._value, abs(power)))
        return result.inv() if power < 0 else result

    def __divmod__(self, other: MatrixLike) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        return NotImplemented if self._operand(other) is None else self.div(other)

    def __rdivmod__(self, other: MatrixLike) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        if self._operand(other) is None:
            return NotImplemented
        divisor, dividend = self._values_with("div", other, "the dividend")
        quotient, remainder = divided(dividend, divisor, "right", self.basis)
        return self._with_value(quotient), self._with_value(remainder)

    def _sum(self, given: object, sign: int, reflected: bool = False) -> Any:
        if self._takes_variable_of(given) and isinstance(given, MatrixPolynomial):
            return (given if sign > 0 else -given)._sum(self, 1)
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other is S.Zero:  # where sum() starts
            return self
        if (own := self._in_variable_of(other)) is not self:
            return own._sum(other, sign, reflected)
        shape = other.shape if other.is_Matrix else (1, 1)
        if shape != self.shape:
            kind = f"a {shape_text(shape)} matrix" if other.is_Matrix else "a scalar; multiply it by eye(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} matrix polynomial and {kind}")
        if self._may_meet_its_variable(other):
            return self.as_explicit() + sign * as_matrix(other, "the operand")
        if (term := self._operand_value(other)) is None:
            return self._with_quotients(
                other,
                lambda ring, a, b: matrices.add(a, matrices.scale(b, ring(sign))),
                lambda a, b: a + sign * as_matrix(b, "the operand"),
            )
        term = term if sign > 0 else arithmetic.negated(term)
        return self._with_value(arithmetic.add(self._value, term, self._left_basis(other, reflected)))

    def _product(self, given: object, reflected: bool) -> Any:
        if self._takes_variable_of(given) and isinstance(given, MatrixPolynomial):
            return given._product(self, not reflected)
        if (other := self._operand(given)) is None:
            return NotImplemented
        if (own := self._in_variable_of(other)) is not self:
            return own._product(other, reflected)

        def ordered(own: Any, theirs: Any) -> tuple[Any, Any]:
            return (theirs, own) if reflected else (own, theirs)

        if self._may_meet_its_variable(other):
            return operator.mul(*ordered(self.as_explicit(), other))

        left, right = ordered(self, other)
        if other.is_Matrix and left.cols != right.rows:
            raise DimensionError(
                f"cannot multiply a {shape_text(left.shape)} matrix by a {shape_text(right.shape)} matrix"
            )
        if (factor := self._operand_value(other)) is None:
            return self._with_quotients(
                other,
                lambda ring, a, b: (
                    matrices.multiply(ring, *ordered(a, b)) if other.is_Matrix else matrices.scale(a, b[0][0])
                ),
                lambda a, b: operator.mul(*ordered(a, b)),
            )
        basis, grade = self._left_basis(other, reflected), 0 if self.var in other.free_symbols else self._value.grade
        if other.is_Matrix:
            return self._with_value(arithmetic.multiply(*ordered(self._value, factor), basis, grade))
        return self._with_value(arithmetic.scale(factor, self._value, basis, grade))

    def _operand(self, other: object) -> _Operand | None:
        """`other` as a polynomial in the same variable, a matrix or a scalar; None if another class is to handle it."""
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        if isinstance(other, Expansion):
            if shares_variable(self, other) or not other.is_Matrix:
                return other
            return as_exact_matrix(other, "the operand")
        if is_matrix_like(other):
            return as_matrix(other, "the operand")
        try:
            return as_scalar(other, "the operand")
        except InputTypeError:
            return None

    def _operand_value(self, other: _Operand) -> Value | None:
        """An operand as a polynomial in the variable; None if it is not one."""
        if isinstance(other, Expansion) and other.var == self.var:
            return value_of(other)
        matrix = as_matrix(other, "the operand")
        try:
            value = reading.from_entries(flat_entries(matrix), matrix.shape, self.var, MONOMIALS)
        except NotPolynomialError:
            return None
        return value.with_content(as_typed=None)

    def _left_basis(self, other: _Operand, reflected: bool) -> Basis:
        """The basis of the left operand, or of the only one that is a polynomial."""
        return other.basis if reflected and isinstance(other, Expansion) and other.var == self.var else self.basis

    def _with_quotients(
        self, other: _Operand, on_rows: matrix_operations.RowOperation, on_matrices: Callable[[Any, Any], Any]
    ) -> MatrixPolynomial | ImmutableMatrix:
        """An operation whose result need not be a polynomial.

        It is done in the ring by `on_rows`, unless powers would lose digits. Then SymPy does it, by `on_matrices`.
        """
        space, rows = matrix_operations.combined(self._value, as_exact_matrix(other, "the operand"), on_rows)
        if value := matrix_operations.as_value(space, rows, self._value):
            return self._with_value(value)
        if self.basis != MONOMIALS and any(map(self._powers.is_fragile, self._places)):
            entries = [stable_entry(self._powers, place, exact_too=True) for place in self._places]
            return on_matrices(dense_matrix(self.shape, entries), other)
        return matrix_operations.as_quotients(space, rows)

    def _takes_variable_of(self, other: object) -> bool:
        """Whether this is a matrix without a variable, and `other` a polynomial with one."""
        return has_no_variable(self) and isinstance(other, Expansion) and other.var != self.var

    def _may_meet_its_variable(self, other: _Operand) -> bool:
        """Whether this matrix has no variable, and `other` has symbols of which one may be meant for that."""
        return has_no_variable(self) and not isinstance(other, Expansion) and bool(other.free_symbols)

    def _in_variable_of(self, other: _Operand) -> MatrixPolynomial:
        """A matrix without a variable in the variable and basis of a scalar polynomial; any other as it is."""
        if not self._takes_variable_of(other):
            return self
        try:
            return self._with_value(arithmetic.to_basis(reading.renamed(self._value, other.var), other.basis, True))
        except NotPolynomialError:  # the symbol is in a denominator, say, and so stays a parameter
            return self

    # SymPy's hooks for a matrix.

    def _in_stable_form(self, value: Value) -> ImmutableMatrix:
        powers = self._powers if value is self._value else Powers(value)
        return dense_matrix(value.shape, [stable_entry(powers, place) for place in self._places])

    @property
    def _rep(self) -> Any:
        return self._in_stable_form(self._value)._rep  # Matrix.hstack and Matrix.solve read this from their operand

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        return self[i, j]

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(resized(old, new, self), new)

    def _eval_transpose(self) -> MatrixPolynomial:
        return self._with_value(self._value.transposed())

    def _eval_conjugate(self) -> Any:
        if self.var.is_real or has_no_variable(self):
            return self._map(conjugate)
        return self._in_stable_form(self._value).conjugate()


class BlockPolynomial(OfBlocks, MatrixPolynomial):
    """What `MatrixPolynomial` and its class methods give for blocks of symbolic size.

    It holds a sum of products of blocks, which do not commute, in place of a `Value`. Every method that needs
    entries raises `InputError`. `args` are as for any matrix polynomial.
    """

    _op_priority = 12.5  # above a polynomial with entries, and below a triple
    _series: BlockValue

    # Construction.

    def __new__(cls, M: Any, s: Any, basis: Basis | None = None, expanded: bool = False, *stored: Expr) -> Any:
        basis = basis_or_default(basis)
        if isinstance(M, Tuple):  # the object's own args
            var = s if is_variable(s) else Dummy("x")
            precision = least(*map(precision_of, stored), least_precision(M))
            result = cls._from_data(Tuple(with_decimals(M), basis), var, precision)
            return result if var is s else result(s)
        if isinstance(M, BlockPolynomial) and M.var == s:
            return _from_series(M._series.through(lambda row: arithmetic.to_basis(row, basis).trimmed()))
        M = as_expression(M, "the matrix")
        return _from_series(BlockValue.of_block(read(with_decimals(M)), as_variable(s), basis, least_precision([M])))

    @classmethod
    def _from_blocks(cls, coeffs: Sequence[MatrixLike], var: Variable, basis: Basis) -> MatrixPolynomial:
        exprs = [as_expression(c, f"coefficient {k}") for k, c in enumerate(coeffs)]
        shape = next(shape_of(c) for c in exprs if c.is_Matrix)
        blocks = [as_constant(c, shape, var, f"coefficient {k}").expr for k, c in enumerate(exprs)]
        return cls._from_data(Tuple(Tuple(*blocks), basis), var, least_precision(exprs))

    @classmethod
    def _from_data(cls, data: Tuple, var: Any, precision: int | None) -> Any:
        series = BlockValue(tuple(map(read, data[0])), var, data[1], precision)
        if var in Tuple(*series.shape, *(e for c in series.coeffs for e in c.letters)).free_symbols:
            raise InputError(f"the variable {var} must not appear in a block or its size")
        if is_concrete(data):
            return from_value(MatrixPolynomial, series.explicit())
        return _from_series(series.through(lambda row: row))  # which checks the basis, and takes var out of scalars

    @lazy_property
    def _data(self) -> Tuple:
        return Tuple(Tuple(*[c.expr for c in self._series.coeffs]), self.basis)

    # What needs entries.

    def _value_for(self, method: str) -> NoReturn:
        refuse(method)

    @property
    def _value(self) -> Value:  # type: ignore[override]
        refuse("this operation", MissingMemberError)

    @property
    def H(self) -> MatrixPolynomial:
        """Refused, since it needs entries."""
        refuse("H", MissingMemberError)

    @property
    def is_regular(self) -> bool:
        """Refused, since it needs entries."""
        refuse("is_regular", MissingMemberError)

    @property
    def is_unimodular(self) -> bool:
        """Refused, since it needs entries."""
        refuse("is_unimodular", MissingMemberError)

    # What blocks can do. Methods without a docstring have that of `MatrixPolynomial`.

    @property
    def shape(self) -> Sizes:
        return self._series.shape

    @property
    def grade(self) -> int:
        return self._series.grade

    @property
    def free_symbols(self) -> set[Basic]:
        return self._data.free_symbols | (set() if has_no_variable(self) else self.var.free_symbols)

    @lazy_property
    def _coeffs(self) -> tuple[MatrixExpr, ...]:
        return tuple(c.written(self._precision) for c in self._series.coeffs)

    @lazy_property
    def _degree(self) -> int:
        return self._series.row().degree

    def to_basis(self, basis: Basis | None) -> BlockPolynomial:
        return _from_series(self._series.through(lambda row: arithmetic.to_basis(row, basis_or_default(basis))))

    def reversal(self, grade: IndexLike | None = None) -> BlockPolynomial:
        return _from_series(self._series.through(lambda row: _reversal(row.settled(), grade).settled()))

    def standard_triple(self) -> StandardTriple:
        return BlockTriple.companion(self)

    def equals(self, other: MatrixLike, failing_expression: bool = False) -> bool:
        try:
            difference = self - other
        except (DimensionError, TypeError):
            return False
        return isinstance(difference, BlockPolynomial) and not any(difference._series.coeffs)

    def __call__(self, point: ScalarLike | MatrixLike) -> MatrixExpr:  # type: ignore[override]
        """The value at a scalar, or the right value at a square matrix, as a matrix expression."""
        return block_operations.value_at(self._series, as_expression(point, "the point"))

    def as_expr(self, *gens: Any) -> MatrixExpr:
        """An ordinary matrix expression in powers of the variable."""
        return self(self.var)

    def __getitem__(self, key: Any) -> Any:
        return self(self.var)[key]

    def diff(self, *symbols: Any, **options: Any) -> BlockPolynomial:
        """The derivative by scalars, in the same basis."""
        result = self
        for symbol, count in Derivative(self, *symbols).variable_count:
            for _ in range(as_index(count, "the order of a derivative")):
                result = result._eval_derivative(symbol)
        return result

    # Operators.

    def __neg__(self) -> BlockPolynomial:
        return _from_series(self._series.mapped(Block.__neg__))

    def __truediv__(self, given: ScalarLike) -> MatrixExpr:  # type: ignore[override]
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
            return _from_series(self._series.through(lambda row: arithmetic.divided(row, other)))
        except ZeroDivisionError:
            raise ZeroDivisionError(f"cannot divide a matrix polynomial by {other}, which is zero") from None

    def __pow__(self, exponent: IndexLike, mod: None = None) -> BlockPolynomial:
        require_square(self.shape, "a power")
        if (power := as_index(exponent, "the exponent", minimum=None)) < 0:
            refuse("the inverse")
        return _from_series(block_operations.power(self._series, power))

    def _sum(self, given: object, sign: int, reflected: bool = False) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if other is S.Zero:
            return self
        if self._takes_variable_of(other):
            return self._at(other.var)._sum(other, sign, reflected)
        if not other.is_Matrix or shape_of(other) != self.shape:
            kind = f"a {shape_text(other.shape)} matrix" if other.is_Matrix else "a scalar; multiply it by Identity(n)"
            raise DimensionError(f"cannot add a {shape_text(self.shape)} matrix polynomial and {kind}")
        try:
            term = as_series(other, self.var, self.shape[0])
        except NotPolynomialError:
            return self(self.var) + sign * other
        term = term if sign > 0 else term.mapped(Block.__neg__)
        return _from_series(self._series.plus(term, self._left_basis(other, reflected)))

    def _product(self, given: object, reflected: bool) -> Any:
        if (other := self._operand(given)) is None:
            return NotImplemented
        if self._takes_variable_of(other):
            return self._at(other.var)._product(other, reflected)
        try:
            factor = as_series(other, self.var, self.shape[0 if reflected else 1])
        except NotPolynomialError:
            return other * self(self.var) if reflected else self(self.var) * other
        left, right = (factor, self._series) if reflected else (self._series, factor)
        grade = 0 if self.var in other.free_symbols else self.grade
        return _from_series(left.times(right, self._left_basis(other, reflected), grade))

    def _operand(self, other: object) -> _Operand | None:
        if getattr(other, "_op_priority", 0) > self._op_priority:
            return None
        if isinstance(other, MatrixPolynomial) and has_no_variable(other):
            return other.coeffs[0]
        try:
            return as_expression(other, "the operand")
        except InputTypeError:
            return None

    # SymPy's hooks.

    def _at(self, point: Any) -> Any:
        if not is_variable(point) or point in Tuple(self.basis, *sizes_in(self._data)).free_symbols:
            return self(point)
        return self._from_data(self._data, point, self._precision)

    def _eval_derivative(self, symbol: Any) -> BlockPolynomial:
        return _from_series(block_operations.derivative(self._series, symbol))

    def _eval_factor(self, **options: Any) -> BlockPolynomial:
        return self

    def _eval_inverse(self) -> MatrixExpr:
        return Inverse(self)  # SymPy asks for this in every product that it simplifies

    def _eval_transpose(self) -> BlockPolynomial:
        return _from_series(self._series.mapped(Block.transposed))

    def _code(self, printer: Any) -> str:
        return f"({printer._print(with_sizes_from_blocks(self(self.var), printer))})"

    def _terms(self) -> list[Term]:
        return display.terms(self.coeffs, self._series.coeffs, self.basis, self.var) or [(self.coeffs[0], S.One)]

    def _summary(self) -> str | None:
        if not too_long(self.coeffs):
            return None
        shape = shape_text(self.shape)
        return f"<MatrixPolynomial {shape} of grade {self.grade:,} in {self.var}; see .coeffs or .to_latex()>"

    def _sympystr(self, printer: Printer) -> str:
        return super()._sympystr(printer).replace(" + -", " - ")

    def _sympyrepr(self, printer: Printer) -> str:
        return readable(f"MatrixPolynomial({', '.join(map(printer._print, self.args))})")


def as_exact_matrix(given: MatrixLike | Expansion, what: str) -> ImmutableMatrix:
    """`as_matrix`, but a matrix polynomial with floats gives scalar polynomials, so that nothing is rounded."""
    if not isinstance(given, MatrixPolynomial) or not workspace(value := value_of(given)).precision:
        return as_matrix(given, what)
    entries = [from_value(BasisPolynomial, value.entries([place], (1, 1))) for place in given._places]
    return ImmutableMatrix(*value.shape, entries)


def _from_series(series: BlockValue) -> BlockPolynomial:
    """Wrap an existing polynomial in named blocks, without checking it again."""
    tail = [false, roundoff(series.precision)] if series.precision else []
    obj = deferred(BlockPolynomial, lambda: (obj._data[0], series.var, series.basis, *tail))
    obj._series, obj._precision, obj.var, obj.basis = series, series.precision, series.var, series.basis
    return obj


def _reversal(value: Value, grade: IndexLike | None) -> Value:
    top = value.grade if grade is None else as_index(grade, "the grade", minimum=max(value.degree, 0))
    check_limit(top, MAX_DEGREE, "the grade")
    return matrix_operations.reversal(value, top)


def _table(coeffs: Sequence[ImmutableMatrix]) -> Table:
    """The entries of each coefficient, once their shapes are seen to agree."""
    for k, c in enumerate(coeffs):
        if c.shape != coeffs[0].shape:
            shapes = f"{shape_text(coeffs[0].shape)}, but coefficient {k} is {shape_text(c.shape)}"
            raise DimensionError(f"the coefficients must have one shape: coefficient 0 is {shapes}")
    return [flat_entries(c) for c in coeffs]
