"""The methods of `MatrixPolynomial` for time responses, stability and perturbed eigenvalues."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Expr, ImmutableMatrix, S, Symbol
from sympy.logic.boolalg import Boolean

from ..errors import DimensionError, InputError
from ..formulas.sequences import UNDEFINED
from ..inputs import as_index, as_list, as_matrix, as_scalar, as_variable, brief, is_matrix_like, require_square
from ..kinds import IndexLike, MatrixLike, ScalarLike, Variable
from ..limits import MAX_RESPONSE_ORDER, MAX_SERIES_ORDER, check_limit
from ..ring import dense_matrix
from ..systems import ode, perturbation, stability
from ..systems.stability_digits import check_stability
from .structure import Structure


class Dynamics(Structure):
    def _require_system(self, what: str) -> None:
        require_square(self.shape, what)
        check_limit(self.rows * max(self._value.grade, 1), MAX_RESPONSE_ORDER, f"the size times the grade in {what}")

    def _time(self, t: Variable) -> Symbol:
        if (t := as_variable(t, "the time")) in self._value.parameters:
            raise InputError(f"the coefficients must be constant, but they depend on the time {t}")
        return t

    def _column(self, given: object, what: str) -> list[Expr | None]:
        if getattr(given, "is_Matrix", False):
            given = as_matrix(given, what)
        rows = as_list(given, what) if is_matrix_like(given) else [given]
        items = [part for row in rows for part in (as_list(row, what) if is_matrix_like(row) else [row])]
        if len(items) != self.rows or 1 < len(rows) < self.rows:
            raise DimensionError(f"{what} must be a column of length {self.rows}, got {brief(given)}")
        column = [None if item is None else as_scalar(item, f"an entry of {what}") for item in items]
        if any(e is not None and e.has(*UNDEFINED) and not e.free_symbols for e in column):
            raise InputError(f"{what} must be finite, got {brief(given)}")
        return column

    def impulse_response(self, t: Variable) -> ImmutableMatrix:
        """The inverse Laplace transform of ``P**-1`` for t >= 0; for ``s*I - A`` it is ``exp(A*t)``.

        Linear and quadratic factors of the determinant give exponentials, sines and cosines, and higher
        ones a `RootSum`. With floats, all numerical roots give the first kind. A polynomial part of the
        inverse gives `DiracDelta` and its derivatives, which SymPy drops if `t` is declared positive.

        With parameters, the formula holds wherever it does not divide by zero, that is while distinct
        eigenvalues stay apart and finite; elsewhere, substitute into P first. A frequency such as
        ``sqrt(4*k - c**2)`` may be imaginary.

        Examples
        --------
        >>> MatrixPolynomial([[s + a, -1], [0, s + a]], s).impulse_response(t).tolist()
        [[exp(-a*t), t*exp(-a*t)], [0, exp(-a*t)]]
        >>> MatrixPolynomial(s**2 + 2*s + 5, s).impulse_response(t)
        Matrix([[exp(-t)*sin(2*t)/2]])
        """
        self._require_system("impulse_response")
        return dense_matrix(self.shape, ode.impulse_response(self._value, self._time(t)))

    def solve_ode(
        self, t: Variable, forcing: MatrixLike | None = None, initial: Iterable[MatrixLike | None] | None = None
    ) -> ImmutableMatrix:
        """The column x with ``P(d/dt) x = forcing``, for any regular P.

        It is written as in `impulse_response`. With parameters it holds wherever it does not divide by
        zero: while distinct eigenvalues and frequencies of the forcing stay apart, and finite.

        Parameters
        ----------
        t : Symbol
        forcing : column, optional
            Sums and products of polynomials, exponentials, sines, `Heaviside` and `DiracDelta` are
            solved in closed form, resonance included. Any other term gives a convolution `Integral`.
        initial : list of columns, optional
            ``[x(0), x'(0), ...]``, for a solution from t = 0 on; a symbolic delay is taken to be positive.
            A value that the equations determine may be None, or left off the end. Without `initial`
            there is a constant ``C1, C2, ...`` for each finite eigenvalue.

        Raises
        ------
        InputError
            If the initial values break a hidden constraint, which the message shows, or are too few.

        Examples
        --------
        >>> MatrixPolynomial(s**2 + 4, s).solve_ode(t, cos(2*t), initial=[1, 0])
        Matrix([[t*sin(2*t)/4 + cos(2*t)]])
        >>> MatrixPolynomial([[-1, s], [0, -1]], s).solve_ode(t, [0, sin(t)]).T
        Matrix([[-cos(t), -sin(t)]])
        >>> MatrixPolynomial(s + a, s).solve_ode(t, Function("f")(t))
        Matrix([[C1*exp(-a*t) + Integral(f(tau)*exp(-a*(t - tau)), (tau, 0, t))]])
        """
        self._require_system("solve_ode")
        time = self._time(t)
        is_absent = forcing is None or (not is_matrix_like(forcing) and forcing == 0)
        column = [S.Zero] * self.rows if is_absent else self._column(forcing, "the forcing")
        given = [as_scalar(e, "an entry of the forcing") for e in column]
        values = None if initial is None else self._initial(as_list(initial, "the initial values"))
        known = [e for column in values or () for e in column if e is not None]
        if any(time in e.free_symbols for e in known):
            raise InputError(f"the initial values must not depend on the time {time}")
        if any(x != time and str(x) == str(time) for e in given for x in e.free_symbols):
            raise InputError(f"the forcing holds another symbol named {time}, whose assumptions differ from the time's")
        if time != self.var and any(self.var in e.free_symbols for e in (*given, *known)):
            raise InputError(f"the forcing and the initial values must not hold the variable {self.var}; use {time}")
        return dense_matrix((self.rows, 1), ode.solve(self._value, time, given, values))

    def _initial(self, items: Sequence[object]) -> ode.Initial:
        if self.rows > 1 and items and not any(map(is_matrix_like, items)) and any(e is not None for e in items):
            items = [items]  # x(0) alone
        return [
            [None] * self.rows if item is None else self._column(item, "x" + "'" * k + "(0)")
            for k, item in enumerate(items)
        ]

    def stability_conditions(self, discrete: bool = False) -> Boolean:
        """When every finite eigenvalue lies in the open left half plane, or if `discrete` in the open unit disc.

        The result is a Boolean of factored inequalities in the parameters, which are taken to be real.
        It is exact wherever P is defined, also where the leading coefficient of the determinant changes
        sign or vanishes, and it is false where the whole determinant does. What the assumptions on the
        symbols visibly imply is left out.

        Examples
        --------
        >>> MatrixPolynomial(s**3 + a*s**2 + b*s + c, s).stability_conditions()
        (a > 0) & (c > 0) & (a*b > c)
        >>> MatrixPolynomial(a*s**2 + s + 1, s).stability_conditions()
        a >= 0
        >>> MatrixPolynomial([[z, -1], [b, z + a]], z).stability_conditions(discrete=True)
        (b < 1) & (a < b + 1) & (a + b + 1 > 0)
        """
        self._require_system("stability_conditions")
        conditions = stability.stability_conditions(self._value, bool(discrete))
        if conditions is not S.false:  # which it would be on the border too
            check_stability(self._value, bool(discrete))
        return conditions

    def eigenvalue_series(self, parameter: Variable, n: IndexLike = 3, at: ScalarLike = 0) -> list[Expr]:
        """One series for each finite eigenvalue, repeated by multiplicity, to ``O((parameter - at)**n)``.

        A defective eigenvalue may split in fractional powers, and one that comes in from infinity has
        negative ones. `at` may be ``oo``. Other parameters stay symbolic, and the series hold for their
        generic values: wherever no coefficient divides by zero. A function such as ``Abs(parameter)``
        is expanded to the right of `at`, unless the assumptions on the parameter put it to the left.

        Examples
        --------
        >>> MatrixPolynomial([[s - 1, -x], [-x, s - 2]], s).eigenvalue_series(x, 5)
        [1 - x**2 + x**4 + O(x**5), 2 + x**2 - x**4 + O(x**5)]
        >>> MatrixPolynomial([[s, -1], [-x, s]], s).eigenvalue_series(x)
        [-sqrt(x) + O(x**3), sqrt(x) + O(x**3)]
        >>> MatrixPolynomial(x*s**2 + s + a, s).eigenvalue_series(x, 2)
        [-1/x + a + a**2*x + O(x**2), -a - a**2*x + O(x**2)]
        """
        self._require_system("eigenvalue_series")
        small, point = as_variable(parameter, "the parameter"), as_scalar(at, "the point of expansion")
        order = as_index(n, "the order", minimum=1)
        check_limit(order, MAX_SERIES_ORDER, "the order of a series")
        if small == self.var:
            raise InputError(f"the parameter must not be the variable {self.var}")
        if point.has(small, self.var) or (point.has(*UNDEFINED) and point not in (S.Infinity, S.NegativeInfinity)):
            raise InputError(f"the point of expansion must be a constant, oo or -oo, got {brief(point)}")
        return perturbation.eigenvalue_series(self._value, small, order, point)
