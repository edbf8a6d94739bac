"""`BandedToeplitz`. It holds its diagonals and its size as expressions, and `banded` does the work."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from typing import Any

from sympy import (
    Add,
    Basic,
    Dict,
    Dummy,
    Eq,
    Expr,
    Function,
    Identity,
    ImmutableMatrix,
    MatrixBase,
    MatrixExpr,
    Number,
    Piecewise,
    S,
    Symbol,
    Tuple,
    conjugate,
    factor,
    preorder_traversal,
    sympify,
)
from sympy.core.function import UndefinedFunction

from ..banded import display, results, slices, tridiagonal
from ..banded.band import Band
from ..bases.base import Basis, as_basis
from ..compat.callers import apparent_class
from ..errors import DimensionError, InputError, InputTypeError, NoClosedFormError, SingularError
from ..inputs import (
    as_index,
    as_list,
    as_matrix,
    as_scalar,
    as_variable,
    brief,
    check_substitution,
    is_matrix_like,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, ScalarsLike, Variable
from ..limits import MAX_DIAGONALS, MAX_ENTRIES, MAX_TOEPLITZ_SIZE, check_limit
from ..native import Native, Rounding, Transform, Unrounded
from ..printing.code import compilable, sum_code
from ..printing.sheet import Sheet
from ..printing.tex import unused_symbol
from ..printing.typeset import Typeset
from ..ring import Ring, least_precision, reads_back, with_decimals
from ..symbolic_sizes import MissingMemberError
from .basis_polynomial import BasisPolynomial
from .expansion import from_value
from .matrix_polynomial import MatrixPolynomial


@compilable
class BandedToeplitz(Typeset, Native, MatrixExpr):  # type: ignore[misc]
    """The n x n matrix whose entry (i, j) is ``diagonals[j - i]``, and zero where none is given.

    The size may be a symbol, and then the determinant is a formula in it. Sums, scalar multiples and transposes are
    again banded Toeplitz.

    Parameters
    ----------
    diagonals : dict
        Values by offset; positive offsets lie above the main diagonal.
    n : integer or expression
        The number of rows.

    Raises
    ------
    InputError
        If `n` cannot be a nonnegative integer.

    Notes
    -----
    `subs`, `xreplace` and `replace` change entries and a symbolic size, never an offset. A slice is an ordinary
    matrix; for a symbolic size, ``T[::k, ::k]`` is banded Toeplitz again.

    `args` are the pairs (offset, value) of the nonzero diagonals by increasing offset, and n.

    References
    ----------
    A. Böttcher and S. M. Grudsky, *Spectral Properties of Banded Toeplitz Matrices*, SIAM, 2005.

    Examples
    --------
    >>> T = BandedToeplitz({-1: 1, 0: 6, 1: 9}, n)
    >>> T.det()
    3**n*(n + 1)
    >>> T.subs(n, 3).as_explicit().tolist()
    [[6, 9, 0], [1, 6, 9], [0, 1, 6]]
    """

    args: Any
    _op_priority = 11.1  # above MatrixExpr, so that s*Identity(n) - T stays banded

    def __new__(cls, diagonals: Mapping[Any, ScalarLike] | Dict | Tuple, n: IndexLike | Expr) -> BandedToeplitz:
        if isinstance(diagonals, Mapping | Dict):
            pairs = list(diagonals.items())
        elif isinstance(diagonals, Tuple) and all(isinstance(p, Tuple) and len(p) == 2 for p in diagonals):
            pairs = list(diagonals)  # the object's own args
        else:
            raise InputTypeError(
                f"the diagonals must be a dict {{offset: value}}, got {type(diagonals).__name__} {brief(diagonals)}; "
                "BandedToeplitz.symmetric takes a list"
            )
        check_limit(len(pairs), MAX_DIAGONALS, "the number of diagonals")
        values = {as_index(k, "an offset", None): as_scalar(v, f"diagonal {brief(k)}") for k, v in pairs}
        if len(values) < len(pairs):
            raise InputError(f"each offset may be given once, got {brief([k for k, _ in pairs])}")
        check_limit(max(map(abs, values), default=0), MAX_TOEPLITZ_SIZE, "the offset of a diagonal")
        kept = [Tuple(k, value) for k, value in sorted(values.items()) if not Ring([value]).read(value).is_zero()]
        return Basic.__new__(cls, Tuple(*kept), results.as_size(n))

    @classmethod
    def symmetric(cls, values: ScalarsLike, n: IndexLike | Expr) -> BandedToeplitz:
        """The matrix with ``values[k]`` at offsets k and -k.

        Parameters
        ----------
        values : list of scalars
            The main diagonal, then those beside it.
        n : integer or expression
            The number of rows.

        Returns
        -------
        BandedToeplitz

        Examples
        --------
        >>> BandedToeplitz.symmetric([6, -4, 1], n).det()
        (n + 1)*(n + 2)**2*(n + 3)/12
        """
        given = as_list(values, "the values of the diagonals")
        check_limit(2 * len(given) - 1, MAX_DIAGONALS, "the number of diagonals")
        return cls({sign * k: value for k, value in enumerate(given) for sign in (1, -1)}, n)

    @property
    def diagonals(self) -> dict[int, Expr]:
        """The nonzero values by offset."""
        return {int(offset): value for offset, value in self.args[0]}

    @property
    def shape(self) -> tuple[Expr, Expr]:
        """``(n, n)``."""
        return self.args[1], self.args[1]

    def as_explicit(self) -> ImmutableMatrix:
        """The entries as an ordinary matrix.

        Returns
        -------
        ImmutableMatrix

        Raises
        ------
        InputError
            If the size is not an integer.

        Examples
        --------
        >>> BandedToeplitz({0: a, 1: b}, 2).as_explicit()
        Matrix([
        [a, b],
        [0, a]])
        """
        size = self._integer_size("an explicit matrix")
        check_limit(size * size, MAX_ENTRIES, "the number of entries")
        return slices.explicit(self.diagonals, range(size), range(size))

    def tolist(self) -> list[list[Expr]]:
        """The entries as nested lists.

        Returns
        -------
        list of list of Expr
            The rows of `as_explicit`.

        Raises
        ------
        InputError
            If the size is not an integer.

        Examples
        --------
        >>> BandedToeplitz({0: a, 1: b}, 2).tolist()
        [[a, b], [0, a]]
        """
        return self.as_explicit().tolist()

    def __getitem__(self, key: Any) -> Any:
        """An entry or a slice, as of an ordinary matrix."""
        keys = key if isinstance(key, tuple) else (key,)
        if not any(isinstance(part, slice | list | range) for part in keys):
            return super().__getitem__(key)
        return slices.part(self, key)

    # Determinants.

    def det(self, method: str | None = None, *, generic: bool = False) -> Expr:
        """The determinant: its value for an integer n, and a closed form for a symbolic one.

        Tridiagonal and symmetric pentadiagonal closed forms use Chebyshev polynomials or powers, in a
        `Piecewise` that is right for all values of the symbols. Other bands give sums over the roots
        of `recurrence`.

        Parameters
        ----------
        method : str, optional
            There to match `Matrix.det`, and ignored.
        generic : bool, optional
            Give the main branch alone, which as written may be 0/0 at special values of the symbols.

        Returns
        -------
        Expr
            A closed form also knows its recurrence. `subs`, `evalf`, `diff`, `series`, `limit` and `lambdify` compute
            from that, so they are right at its special values too.

        Raises
        ------
        NoClosedFormError
            For a wider band with symbols unless `generic`, and for a very wide one.

        Notes
        -----
        An integer n takes O(log n) ring operations; with several symbols, n short products are cheaper.

        These rules hold for a closed form:

        - A decimal, in an entry or substituted, enters the formula as a fraction. A substituted one makes the final
          value a float, rounded once.
        - A lambdified formula works at a precision that rises until the digits of the result settle. It is slower
          than plain NumPy code, and needs this package when it runs.
        - Where a derivative on a special branch has no one formula, it shows as ``[x**n] p(x)/q(x)**k``, the
          coefficient in a generating function (`SeriesTerm` in plain text). It becomes a formula when its symbols
          get values.
        - Sums, products and quotients with rational functions and other closed forms keep all this, as do
          `simplify`, `expand` and pickles. So does the polynomial for an integer size, from degree 9 on.
        - A limit as n tends to infinity is found for Chebyshev polynomials and powers with numbers in them. For a sum
          over roots, or while cases are open, it raises `NoClosedFormError`.
        - Other rewriting, such as `factor` or `cse`, and text read back from `str` or `srepr`, gives an ordinary
          expression. SymPy evaluates that term by term, so give it exact values.

        Examples
        --------
        >>> BandedToeplitz.symmetric([a, b], n).det(generic=True)
        b**n*chebyshevu(n, a/(2*b))
        >>> BandedToeplitz.symmetric([2, -1], 10**12).det()
        1000000000001
        """
        return results.determinant(self.diagonals, self.rows, generic)

    def charpoly(self, s: Variable, basis: Basis | None = None, *, generic: bool = False) -> Expr:
        """The characteristic polynomial ``det(s*I - T)``.

        Parameters
        ----------
        s : Symbol
            Its variable, which must not appear in the matrix.
        basis : Basis, optional
            The basis to expand it in. This needs an integer size.
        generic : bool, optional
            As in `det`.

        Returns
        -------
        Expr
            A `BasisPolynomial` if a `basis` is given, and otherwise an ordinary expression. For a symbolic n that is a
            closed form, as in `det`.

        Raises
        ------
        NoClosedFormError
            As in `det`.
        BasisError
            If `basis` cannot hold the degree n.

        Examples
        --------
        >>> BandedToeplitz.symmetric([0, 1], 4).charpoly(s)
        s**4 - 3*s**2 + 1
        >>> BandedToeplitz.symmetric([0, S.Half], 4).charpoly(s, OrthogonalBasis.chebyshev_u())
        1/16*U_4(s)
        """
        s = self._fresh_variable(s)
        if basis is None:
            return results.charpoly(self.diagonals, self.rows, s, generic)
        size = self._integer_size("a polynomial in a basis")
        return from_value(BasisPolynomial, results.charpoly_in_basis(self.diagonals, size, s, as_basis(basis)))

    def recurrence(self) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        """The shortest linear recurrence of D(m), the determinant of the m x m matrix with these diagonals.

        Returns
        -------
        c : tuple of Expr
            The r coefficients in ``D(m) = c[0] D(m-1) + ... + c[r-1] D(m-r)``, which holds for all values of the
            symbols.
        initial : tuple of Expr
            D(0) to D(r-1).

        Raises
        ------
        LimitError
            If the band is too wide.

        Notes
        -----
        With l diagonals below and u above, r is at most ``binomial(l + u, u)``, and the cost is about r**2 ring
        operations.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).recurrence()
        ((a, -b*c), (1, a))
        """
        return results.shortest_recurrence(self.diagonals)

    def recurrence_equations(self, f: UndefinedFunction | None = None) -> tuple[Eq, ...]:
        """`recurrence` as equations to display.

        Parameters
        ----------
        f : undefined function, optional
            The name of the determinant, which is D unless given.

        Returns
        -------
        tuple of Eq
            The rule, then the initial values.

        Examples
        --------
        >>> BandedToeplitz.symmetric([a, 1], n).recurrence_equations()
        (Eq(D(n + 2), a*D(n + 1) - D(n)), Eq(D(0), 1), Eq(D(1), a))
        """
        taken = self.args[0].free_symbols
        f = Function(unused_symbol(taken, "D", "Delta").name) if f is None else f
        if not isinstance(f, UndefinedFunction):
            raise InputTypeError(f"f must be an undefined function such as Function('D'), got {brief(f)}")
        # If n is in the entries, the recurrence runs over another index while they stay fixed.
        index = self.rows if self.rows.is_Symbol and self.rows not in taken else unused_symbol(taken, "n", "m", "k")
        return display.equations(*self.recurrence(), f, index)

    def generating_function(self, x: Variable) -> Expr:
        """The sum of ``D(m) * x**m`` over all sizes m, for the determinants D(m) of `recurrence`.

        Parameters
        ----------
        x : Symbol
            It must not appear in the matrix.

        Returns
        -------
        Expr
            A rational function of `x`, in lowest terms.

        Raises
        ------
        LimitError
            If the band is too wide.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).generating_function(x)
        1/(-a*x + b*c*x**2 + 1)
        """
        return results.generating_function(self.diagonals, self._fresh_variable(x))

    def transfer_matrix(self) -> ImmutableMatrix:
        """The matrix M with ``D(m) = (M**m)[0, 0]`` for all sizes m, from expanding the determinant row by row.

        Returns
        -------
        ImmutableMatrix
            Its entries are the diagonals up to sign, so it holds for all values of the symbols. With l diagonals below
            and u above, its size is ``binomial(l + u, u)``.

        Raises
        ------
        LimitError
            If the band is too wide.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).transfer_matrix().tolist()
        [[a, -b], [c, 0]]
        """
        return results.transfer_matrix(self.diagonals)

    # Eigenvalues and the inverse.

    def eigenvals(self, k: Variable | None = None) -> dict[Expr, int] | Expr:
        """The eigenvalues: listed for an integer size, and one formula for a symbolic size n.

        Parameters
        ----------
        k : Symbol, optional
            The index of the formula. By default it is the symbol k, or another if the matrix has that one.

        Returns
        -------
        dict or Expr
            ``{eigenvalue: multiplicity}``, or a formula that for k = 1, ..., n gives each eigenvalue as often as it
            occurs.

        Raises
        ------
        NoClosedFormError
            For a symbolic size, unless the matrix is tridiagonal or triangular.

        References
        ----------
        S. Noschese, L. Pasquini and L. Reichel, Tridiagonal Toeplitz matrices: properties and novel applications,
        *Numer. Linear Algebra Appl.* 20 (2013), 302-326.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).eigenvals()
        a + 2*sqrt(b*c)*cos(pi*k/(n + 1))
        >>> BandedToeplitz.symmetric([2, -1], 3).eigenvals()
        {sqrt(2) + 2: 1, 2: 1, 2 - sqrt(2): 1}
        """
        index = unused_symbol(self.free_symbols, "k", "j", "m") if k is None else as_variable(k, "the index k")
        if index in self.free_symbols:
            raise InputError(f"the index {index} already appears in the matrix; choose another")
        size, band = self.rows, Band.of(self.diagonals)
        band = band.within(int(size)) if size.is_Integer else band
        if band.width <= 2:
            return tridiagonal.eigenvalues(band, size, index)
        if not size.is_Integer:
            raise NoClosedFormError(f"the eigenvalues for the size {size} have a formula only for three diagonals")
        x = Dummy("x")
        return MatrixPolynomial(self.charpoly(x), x).eigenvals()

    def inverse_entry(self, i: IndexLike | Expr, j: IndexLike | Expr, *, generic: bool = False) -> Expr:
        """One entry of the inverse of a tridiagonal matrix. The size and the indices may be symbols.

        Parameters
        ----------
        i, j : integer or expression
            The row and the column, counted from 0. A negative one counts from the end.
        generic : bool, optional
            As in `det`.

        Returns
        -------
        Expr

        Raises
        ------
        NoClosedFormError
            If the matrix is not tridiagonal.
        SingularError
            If it is singular.
        InputError
            If the entry lies outside the matrix. A later substitution that puts it there raises this too.

        Notes
        -----
        With D(m) the determinant of size m and c the upper diagonal, the entry is
        ``(-c)**(j - i) * D(i) * D(n - 1 - j) / D(n)`` for i <= j. For i > j the lower diagonal takes the
        place of c, and the indices change places. So it has no value for a size at which D(n) is zero.

        References
        ----------
        R. A. Usmani, Inversion of a tridiagonal Jacobi matrix, *Linear Algebra Appl.* 212/213 (1994), 413-414.

        Examples
        --------
        >>> BandedToeplitz.symmetric([2, -1], n).inverse_entry(0, k).subs(k, 2)
        (n - 2)/(n + 1)
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, 3).inverse_entry(2, 0)
        b**2/(a*(a**2 - 2*b*c))
        """
        size, values = self.rows, {k: v for k, v in self.diagonals.items() if not (self.rows - abs(k)).is_nonpositive}
        if not values.keys() <= {-1, 0, 1}:
            raise NoClosedFormError(f"inverse_entry needs a tridiagonal matrix, got the offsets {sorted(values)}")
        row, column = tridiagonal.as_place(i, size, "the row"), tridiagonal.as_place(j, size, "the column")
        if (entry := tridiagonal.inverse_entry(values, size, row, column, generic)) is None:
            raise SingularError(f"the matrix is singular: {brief(self)}")
        return entry

    def _integer_size(self, what: str) -> int:
        if not self.rows.is_Integer:
            raise InputError(f"{what} needs an integer size, got {brief(self.rows)}; substitute one first")
        return int(self.rows)

    def _fresh_variable(self, var: Variable) -> Symbol:
        if (symbol := as_variable(var)) in self.free_symbols:
            raise InputError(f"the variable {var} already appears in the matrix; choose another")
        return symbol

    # Operators. A result that is not banded Toeplitz is explicit if the operand is, and otherwise stays unevaluated.

    def _sum(self, other: Any, operation: Callable[[Any, Any], Any], lazy: Callable[[Any], Any]) -> Any:
        if isinstance(other, MatrixExpr) and other.shape == self.shape and not isinstance(other, MatrixBase):
            scalar, rest = other.as_coeff_mmul()
            other = self.func({0: scalar}, self.rows) if rest.args == (Identity(self.rows),) else other
        if isinstance(other, BandedToeplitz):
            if other.shape != self.shape:
                raise DimensionError(f"cannot add matrices of sizes {brief(self.rows)} and {brief(other.rows)}")
            a, b = self.diagonals, other.diagonals
            return self.func({k: operation(a.get(k, S.Zero), b.get(k, S.Zero)) for k in a | b}, self.rows)
        if _is_explicit(other):
            matrix = as_matrix(other, "the operand")
            if matrix.shape != self.shape:
                raise DimensionError(f"cannot add a {shape_text(self.shape)} and a {shape_text(matrix.shape)} matrix")
            return operation(self.as_explicit(), matrix)
        return lazy(other) if isinstance(other, MatrixExpr) else NotImplemented

    def _product(self, other: Any, reflected: bool) -> Any:
        if _is_explicit(other):
            matrix = as_matrix(other, "the operand")
            left, right = (matrix, self) if reflected else (self, matrix)
            if left.cols != right.rows:
                raise DimensionError(
                    f"cannot multiply a {shape_text(left.shape)} by a {shape_text(right.shape)} matrix"
                )
            return left.as_explicit() * right.as_explicit()
        if isinstance(other, MatrixExpr):
            return (MatrixExpr.__rmul__ if reflected else MatrixExpr.__mul__)(self, other)
        try:
            scalar = as_scalar(other, "the operand")
        except InputTypeError:
            return NotImplemented
        return self._map_values(lambda value: scalar * value)

    def __add__(self, other: MatrixLike) -> MatrixExpr:
        """The sum with a matrix of the same size."""
        return self._sum(other, operator.add, super().__add__)

    def __radd__(self, other: MatrixLike) -> MatrixExpr:
        """``other + self``."""
        return self if other == 0 else self._sum(other, operator.add, super().__radd__)  # sum() starts from 0

    def __sub__(self, other: MatrixLike) -> MatrixExpr:
        """The difference from a matrix of the same size."""
        return self._sum(other, operator.sub, super().__sub__)

    def __rsub__(self, other: MatrixLike) -> MatrixExpr:
        """``other - self``."""
        return self._sum(other, lambda a, b: b - a, super().__rsub__)

    def __neg__(self) -> BandedToeplitz:
        """``-self``."""
        return self._map_values(operator.neg)

    def __mul__(self, other: MatrixLike) -> MatrixExpr:
        """The product with a scalar or a matrix."""
        return self._product(other, reflected=False)

    def __rmul__(self, other: MatrixLike) -> MatrixExpr:
        """``other*self``."""
        return self._product(other, reflected=True)

    __matmul__ = __mul__
    __rmatmul__ = __rmul__

    def __abs__(self) -> BandedToeplitz:
        """The absolute value of each entry."""
        return self._map_values(abs)

    _eval_Abs = __abs__

    # Substitution and calculus. They act as on the plain matrix, among whose numbers are no offsets and no size.

    def subs(self, *args: Any, **options: Any) -> BandedToeplitz | ImmutableMatrix:
        """Substitute in the entries and in a symbolic size.

        Parameters
        ----------
        *args, **options
            As for `Basic.subs`: old and new, a dict, or a list of pairs.

        Returns
        -------
        BandedToeplitz or ImmutableMatrix
            An ordinary matrix only if the zeros outside the band are replaced.

        Examples
        --------
        >>> BandedToeplitz({0: a, 1: 1}, n).subs({a: 2, n: 3, 1: b})
        BandedToeplitz({0: 2, 1: b}, 3)
        """
        return super().subs(*args, **options)

    def replace(  # type: ignore[override]
        self, query: Any, value: Any, map: bool = False, *args: Any, **options: Any
    ) -> Basic | tuple[Basic, dict[Basic, Basic]]:
        """`Basic.replace` in the entries and in a symbolic size."""
        if query == self or (isinstance(query, type) and issubclass(query, MatrixExpr)):
            return super().replace(query, value, map, *args, **options)
        found: dict[Basic, Basic] = {}

        def transform(expr: Any) -> Any:
            result, pairs = expr.replace(query, value, True, *args, **options)
            found.update(pairs)
            return result

        result = self._rewritten(transform, self.rows if self.rows.is_Integer else transform(self.rows))
        return (result, found) if map else result

    def diff(self, *symbols: Any, **options: Any) -> BandedToeplitz:
        """The derivative of each entry.

        Parameters
        ----------
        *symbols, **options
            As for `Expr.diff`.

        Returns
        -------
        BandedToeplitz

        Raises
        ------
        InputError
            If the size depends on one of the symbols.

        Examples
        --------
        >>> BandedToeplitz({0: a**2, 1: b}, n).diff(a)
        BandedToeplitz({0: 2*a}, n)
        """
        return super().diff(*symbols, **options)

    def limit(self, *args: Any, **options: Any) -> BandedToeplitz:
        """The limit of each entry.

        Parameters
        ----------
        *args, **options
            As for `Expr.limit`: a symbol, the point that it tends to, and optionally a side.

        Returns
        -------
        BandedToeplitz

        Raises
        ------
        InputError
            If the size depends on the symbol.

        Examples
        --------
        >>> BandedToeplitz({0: sin(a)/a, 1: a}, n).limit(a, 0)
        BandedToeplitz({0: 1}, n)
        """
        if args and args[0] in self.rows.free_symbols:
            raise InputError(f"cannot take the limit of a matrix in {args[0]}, on which its size depends")
        return self._map_values(lambda value: value.limit(*args, **options))

    # The hooks of `Native` and of SymPy.

    def _rewritten(self, transform: Callable[[Any], Any], size: Expr) -> Any:
        if transform(S.Zero) != 0:
            return self.as_explicit().applyfunc(transform)
        return self.func({k: transform(value) for k, value in self.diagonals.items()}, size)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        check_substitution(old, new)
        size = self.rows if isinstance(old, Number) else self.rows._subs(old, new)
        return self._rewritten(Unrounded(old, new), size)

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        if self in rule:
            return rule[self], True
        if isinstance(rule, dict) and all(isinstance(old, Symbol) for old in rule):
            return super()._xreplace(rule)  # which keeps floats exact
        outside_numbers = {
            part: rule[part] for part in preorder_traversal(self.rows) if part in rule and part.free_symbols
        }
        result = self._rewritten(lambda e: sympify(e.xreplace(rule)), self.rows.xreplace(outside_numbers))
        return (self, False) if result == self else (result, True)

    def _map(self, transform: Transform) -> Any:
        return self.func({k: transform(value) for k, value in self.diagonals.items()}, transform(self.rows))

    def _map_values(self, transform: Transform) -> Any:
        def changed(value: Expr) -> Expr:
            result, precision = transform(value), least_precision([value])
            if isinstance(transform, Rounding) or not precision or result == value:
                return result
            # The entries are all that the matrix holds, so terms that cancel must not be rounded apart.
            exact = transform(with_decimals(value))
            return result if reads_back([result], [exact], precision) else exact

        return self.func({k: changed(value) for k, value in self.diagonals.items()}, self.rows)

    __class__ = apparent_class

    @property
    def _rep(self) -> Any:
        if not self.rows.is_Integer:
            raise MissingMemberError(f"this needs an integer size, got {self.rows}")
        return self.as_explicit()._rep  # what SymPy's matrices read from the other operand of hstack and solve

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        row, column = (index + self.rows if index.is_negative else index for index in map(S, (i, j)))
        return Piecewise(*[(value, Eq(column - row, offset)) for offset, value in self.args[0]], (0, True))

    def _eval_factor(self, **options: Any) -> Any:
        return self._map_values(lambda value: factor(value, **options))

    def _eval_derivative(self, x: Any) -> Any:
        if x in self.rows.free_symbols:
            raise InputError(f"cannot differentiate a matrix by {x}, on which its size depends")
        return self._map_values(lambda value: value.diff(x))

    def _eval_transpose(self) -> Any:
        return self.func({-offset: value for offset, value in self.diagonals.items()}, self.rows)

    def _eval_conjugate(self) -> Any:
        return self._map_values(conjugate)

    def _eval_adjoint(self) -> Any:
        return self._eval_conjugate()._eval_transpose()

    def _eval_trace(self) -> Expr:
        return self.rows * self.diagonals.get(0, S.Zero)

    def _eval_determinant(self) -> Expr:
        return self.det()

    # Printing and code.

    def _summary(self) -> str | None:
        return display.summary(self.diagonals, self.rows)

    def _sympystr(self, printer: Any) -> str:
        if summary := self._summary():
            return summary
        pairs = ", ".join(f"{offset}: {printer._print(value)}" for offset, value in self.diagonals.items())
        return f"BandedToeplitz({{{pairs}}}, {printer._print(self.rows)})"

    def _layout(self, sheet: Sheet) -> None:
        display.lay_out(sheet, self.diagonals, self.rows)

    def _code(self, printer: Any) -> str:
        self._integer_size("lambdify")
        # Every entry gets the shape of the values' sum, so that array arguments work.
        return sum_code(printer, Add(*self.diagonals.values(), evaluate=False), [S.One], [self.as_explicit()])


def _is_explicit(value: object) -> bool:
    return isinstance(value, MatrixBase) or (is_matrix_like(value) and not isinstance(value, MatrixExpr))
