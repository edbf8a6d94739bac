"""`BandedToeplitz`: construction, operators, and a thin face over the determinant kernels."""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from typing import Any

from sympy import (
    Add,
    Basic,
    Dict,
    Eq,
    Expr,
    Function,
    Identity,
    ImmutableMatrix,
    Integer,
    MatrixBase,
    MatrixExpr,
    Piecewise,
    S,
    Symbol,
    Tuple,
    conjugate,
    factor,
)
from sympy.core.function import UndefinedFunction

from ..banded import display, slices
from ..banded.band import Band
from ..banded.closed_forms import closed_form
from ..banded.determinant import band_determinant, determinant_expression
from ..banded.recurrence import generating_function
from ..banded.rewriting import EntriesOnly
from ..banded.tridiagonal import Tridiagonal
from ..bases.base import Basis
from ..bases.scheme import Scheme, Workspace
from ..compat.callers import apparent_class
from ..errors import DimensionError, InputError, InputTypeError
from ..formulas import ROOT, from_exact, written
from ..inputs import as_index, as_list, as_matrix, as_scalar, as_variable, brief, is_matrix_like, shape_text
from ..kinds import IndexLike, ScalarLike, ScalarsLike, Variable
from ..limits import MAX_BASIS_DEGREE, MAX_DIAGONALS, MAX_ENTRIES, MAX_TOEPLITZ_SIZE, check_limit
from ..native import Multiplies, Native, Transform
from ..polynomials.value import basis_or_default, from_series
from ..printing.code import compilable, sum_code
from ..printing.tex import unused_symbol
from ..ring import Ring
from ..symbolic_sizes import MissingMemberError
from .basis_polynomial import BasisPolynomial
from .expansion import from_value


@compilable
class BandedToeplitz(Multiplies, Tridiagonal, display.Displayed, EntriesOnly, Native, MatrixExpr):
    """The n x n matrix whose entry (i, j) is ``diagonals[j - i]``, and zero where none is given.

    Sums, scalar multiples and transposes are again banded Toeplitz. `args` are the pairs
    (offset, value) of the nonzero diagonals by increasing offset, and n.

    Parameters
    ----------
    diagonals : dict
        Values by offset; positive offsets lie above the main diagonal.
    n : integer or expression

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
        return Basic.__new__(cls, Tuple(*kept), _as_size(n))

    @classmethod
    def symmetric(cls, values: ScalarsLike, n: IndexLike | Expr) -> BandedToeplitz:
        """The matrix with ``values[k]`` at offsets k and -k.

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
        return self.args[1], self.args[1]

    def as_explicit(self) -> ImmutableMatrix:
        """An ordinary matrix; n must be an integer."""
        size, diagonals = self._integer_size("an explicit matrix"), self.diagonals
        check_limit(size * size, MAX_ENTRIES, "the number of entries")
        return ImmutableMatrix(size, size, [diagonals.get(j - i, S.Zero) for i in range(size) for j in range(size)])

    # Determinants.

    def det(self, method: str | None = None, *, generic: bool = False) -> Expr:
        """The determinant: its value for an integer n, and a closed form for a symbolic one.

        An integer n takes O(log n) ring operations; with several symbols, n short products are cheaper.

        Tridiagonal and symmetric pentadiagonal closed forms use Chebyshev polynomials or powers, in a
        `Piecewise` that is right for all values of the symbols. Other bands give sums over the roots
        of `recurrence`. Decimals enter a closed form as fractions. The formula can be differentiated,
        expanded in series, lambdified and given floats, also at its special values.

        Parameters
        ----------
        method
            There to match `Matrix.det`, and ignored.
        generic : bool, optional
            Give the main branch alone, which as written may be 0/0 at special values of the symbols.

        Raises
        ------
        NoClosedFormError
            For a wider band with symbols unless `generic`, and for a very wide one.

        Examples
        --------
        >>> BandedToeplitz.symmetric([a, b], n).det(generic=True)
        b**n*chebyshevu(n, a/(2*b))
        >>> BandedToeplitz.symmetric([2, -1], 10**12).det()
        1000000000001
        """
        if not self.rows.is_Integer:
            return closed_form(self._band(ROOT), self.rows, generic)
        # The kernels are fastest in the ring's variable, so a lone symbol takes that place.
        symbols: list[Any] = list(self.free_symbols)
        lone = len(symbols) == 1 and all(value.is_polynomial(*symbols) for value in self.diagonals.values())
        return determinant_expression(self._band(symbols[0] if lone else None), int(self.rows))

    def charpoly(self, s: Variable, basis: Basis | None = None, *, generic: bool = False) -> Expr:
        """``det(s*I - T)``, as an ordinary expression, or as a `BasisPolynomial` if a `basis` is given.

        For a symbolic n it is a closed form, with `generic` and the cost as in `det`.

        Examples
        --------
        >>> BandedToeplitz.symmetric([0, 1], 4).charpoly(s)
        s**4 - 3*s**2 + 1
        >>> BandedToeplitz.symmetric([0, S.Half], 4).charpoly(s, OrthogonalBasis.chebyshev_u())
        1/16*U_4(s)
        """
        s, values = self._fresh_variable(s), self.diagonals

        def shifted(ring: Ring) -> Band:
            negated = {offset: -ring.read(value) for offset, value in values.items()}
            return Band(ring, negated | {0: ring.read(s) + negated.get(0, ring.zero)})

        if basis is None and not self.rows.is_Integer:
            return closed_form(shifted(Ring([s, *values.values()], ROOT)), self.rows, generic)
        size, target = self._integer_size("a polynomial in a basis"), basis_or_default(basis)
        check_limit(size, MAX_BASIS_DEGREE, "the degree of the characteristic polynomial")
        Scheme(target).require_degree(size)
        space = Workspace(s, values.values(), [target], size)
        coeffs = band_determinant(shifted(space), size).coefficients()
        if basis is None:
            shown = Add(*[written(space, c) * s**k for k, c in enumerate(coeffs)])
            if not space.precision:
                return from_exact(shown)
            with space.exactly():
                exact = Add(*[written(space, c) * s**k for k, c in enumerate(coeffs)])
            return from_exact(exact, space.precision, shown)
        return from_value(BasisPolynomial, from_series(space, [coeffs], (1, 1), target, move=False))

    def recurrence(self) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
        """``(c, initial)``: the shortest recurrence ``D(m) = c[0] D(m-1) + ... + c[r-1] D(m-r)``, and D(0) to D(r-1).

        D(m) is the determinant of the m x m matrix with these diagonals. The recurrence holds for all
        values of the symbols. With l diagonals below and u above, r is at most ``binomial(l + u, u)``,
        and the cost is about r**2 ring operations.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).recurrence()
        ((a, -b*c), (1, a))
        """
        band = self._band()
        ring, unit = band.ring, band.cleared[1]
        coeffs = generating_function(band)[1].coefficients()[1:] or [ring.zero]
        initial = [ring(minor) * unit**size for size, minor in enumerate(band.leading_minors(len(coeffs) - 1))]
        return tuple(written(ring, -c) for c in coeffs), tuple(written(ring, value) for value in initial)

    def recurrence_equations(self, f: UndefinedFunction | None = None) -> tuple[Eq, ...]:
        """`recurrence` as equations to display: the rule, then the initial values. `f` is D unless given.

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
        coeffs, initial = self.recurrence()
        rule = Eq(f(index + len(coeffs)), Add(*[c * f(index + k) for k, c in enumerate(reversed(coeffs))]))
        return (rule, *(Eq(f(k), value) for k, value in enumerate(initial)))

    def generating_function(self, x: Variable) -> Expr:
        """The sum of ``D(m) * x**m`` over all sizes m, a rational function in lowest terms; see `recurrence`.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).generating_function(x)
        1/(-a*x + b*c*x**2 + 1)
        """
        band = self._band(self._fresh_variable(x))
        p, q = (band.ring.write_polynomial(part.coefficients()) for part in generating_function(band))
        return p / q

    def transfer_matrix(self) -> ImmutableMatrix:
        """The matrix M with ``D(m) = (M**m)[0, 0]`` for all sizes m, from expanding the determinant row by row.

        Its entries are the diagonals up to sign, so it holds for all values of the symbols. With l
        diagonals below and u above, its size is ``binomial(l + u, u)``.

        Examples
        --------
        >>> BandedToeplitz({-1: b, 0: a, 1: c}, n).transfer_matrix().tolist()
        [[a, -b], [c, 0]]
        """
        band = self._band()
        size, entries = band.transfer_matrix()
        flat: list[Expr] = [S.Zero] * size**2
        for (i, j), value in entries.items():
            flat[i * size + j] = band.ring.write(value)
        return ImmutableMatrix(size, size, flat)

    def _band(self, var: Symbol | None = None) -> Band:
        ring = Ring(self.diagonals.values(), var)
        return Band(ring, {offset: ring.read(value) for offset, value in self.diagonals.items()})

    def _integer_size(self, what: str) -> int:
        if not self.rows.is_Integer:
            raise InputError(f"{what} needs an integer size, got {brief(self.rows)}; substitute one first")
        return int(self.rows)

    def _fresh_variable(self, var: Variable) -> Symbol:
        if (symbol := as_variable(var)) in self.free_symbols:
            raise InputError(f"the variable {var} already appears in the matrix; choose another")
        return symbol

    # Operators. What is not banded Toeplitz is an ordinary matrix beside one, and otherwise SymPy's lazy node.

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

    def __add__(self, other: Any) -> Any:
        return self._sum(other, operator.add, super().__add__)

    def __radd__(self, other: Any) -> Any:
        return self if other == 0 else self._sum(other, operator.add, super().__radd__)  # sum() starts from 0

    def __sub__(self, other: Any) -> Any:
        return self._sum(other, operator.sub, super().__sub__)

    def __rsub__(self, other: Any) -> Any:
        return self._sum(other, lambda a, b: b - a, super().__rsub__)

    def __neg__(self) -> Any:
        return self._map_values(operator.neg)

    # SymPy's hooks.

    def _map(self, transform: Transform) -> Any:
        return self.func({k: transform(value) for k, value in self.diagonals.items()}, transform(self.rows))

    def _map_values(self, transform: Transform) -> Any:
        return self.func({k: transform(value) for k, value in self.diagonals.items()}, self.rows)

    def __getitem__(self, key: Any) -> Any:
        keys = key if isinstance(key, tuple) else (key,)
        if not any(isinstance(part, slice | list | range) for part in keys):
            return super().__getitem__(key)
        return slices.part(self, key)

    def limit(self, *args: Any, **options: Any) -> Any:
        """The limit of each entry."""
        if args and args[0] in self.rows.free_symbols:
            raise InputError(f"cannot take the limit of a matrix in {args[0]}, on which its size depends")
        return self._map_values(lambda value: value.limit(*args, **options))

    def tolist(self) -> list[list[Expr]]:
        """The rows; n must be an integer."""
        return self.as_explicit().tolist()

    __class__ = apparent_class

    @property
    def _rep(self) -> Any:
        if not self.rows.is_Integer:
            raise MissingMemberError(f"this needs an integer size, got {self.rows}")
        return self.as_explicit()._rep  # what SymPy's matrices read from the other operand of hstack and solve

    def _eval_Abs(self) -> Any:
        return self._map_values(abs)

    __abs__ = _eval_Abs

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

    def _code(self, printer: Any) -> str:
        self._integer_size("lambdify")
        # Every entry gets the shape of the values' sum, so that array arguments work.
        return sum_code(printer, Add(*self.diagonals.values(), evaluate=False), [S.One], [self.as_explicit()])


def _as_size(n: IndexLike | Expr) -> Expr:
    if isinstance(n, Expr) and not n.is_Matrix and not n.is_number:
        if n.is_integer is False or n.is_negative or not n.is_commutative:
            raise InputError(f"the size must be a nonnegative integer, which {brief(n)} cannot be")
        return n
    size = as_index(n, "the size")
    check_limit(size, MAX_TOEPLITZ_SIZE, "the size")
    return Integer(size)


def _is_explicit(value: object) -> bool:
    return isinstance(value, MatrixBase) or (is_matrix_like(value) and not isinstance(value, MatrixExpr))
