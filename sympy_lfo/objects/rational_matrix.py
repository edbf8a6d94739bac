"""`RationalMatrix`: poles, zeros, fractions and realizations."""

from __future__ import annotations

from typing import Any, Literal, overload

from sympy import Basic, Expr, ImmutableMatrix, S

from ..algebra import elimination
from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..errors import InputError, InputTypeError, NoClosedFormError
from ..formulas import kept
from ..inputs import as_variable, flat_entries, shape_text
from ..kinds import MatrixLike, Shape, Variable
from ..limits import MAX_SYSTEM_ORDER, check_limit
from ..polynomials import reading
from ..polynomials.value import MONOMIALS, from_polynomials
from ..ring import Frac, dense_matrix, precision_of
from ..structure import roots
from ..structure.case_split import case_split, diagonal_matrix
from ..structure.cases import Cases
from ..structure.normal_forms.division import degree
from ..systems import fractions, quotients, realization
from .control import control, is_system, read_system
from .expansion import from_value
from .matrix_polynomial import MatrixPolynomial, as_exact_matrix
from .rational_base import RationalFace


class RationalMatrix(RationalFace):
    """A matrix of rational functions of `s`, each kept in lowest terms: a transfer matrix, for one.

    Arithmetic is exact and immediate, and gives a `RationalMatrix`. With parameters, results hold for
    generic values; ``cases=True`` finds the special ones.

    Parameters
    ----------
    M : matrix, scalar, or a system of `sympy.physics.control`
        The coefficients may be whatever those of a `MatrixPolynomial` may.
    s : Symbol
        It may be left out if `M` has a variable of its own, as a `TransferFunctionMatrix` does.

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

    def __new__(cls, M: MatrixLike | Basic, s: Variable | None = None, _roundoff: Expr | None = None) -> RationalMatrix:
        if is_system(M):
            return cls._over(read_system(M, None if s is None else as_variable(s)))
        if s is None and (s := getattr(M, "var", None)) is None:
            raise InputTypeError("the variable is missing; call RationalMatrix(M, s)")
        if isinstance(M, RationalMatrix) and M.var == s:
            return cls._over(M._quotients)
        matrix, var = as_exact_matrix(M, "the matrix"), as_variable(s)  # type: ignore[arg-type]
        value = quotients.from_expressions(flat_entries(matrix), matrix.shape, var, precision_of(_roundoff))
        reading.warn_of_namesakes(value)  # type: ignore[arg-type]
        return cls._over(value)

    def _polynomial(self, space: Workspace, rows: Rows, shape: Shape) -> MatrixPolynomial:
        return from_value(MatrixPolynomial, from_polynomials(space, [e for row in rows for e in row], shape, MONOMIALS))

    def _over_one_denominator(self) -> tuple[Workspace, list[Frac], Frac]:
        space, rows = self._quotients.opened()
        above, below = fractions.over_one_denominator(space, [entry for row in rows for entry in row])
        # Decimals have been cleared, so their denominator is scaled back to start with 1.
        lead = space.backend.leading(space.lifted(below.num)) if space.precision and below.degree() else 1
        return space, [(p / lead).cancel() for p in above], below / lead

    @property
    def numerator(self) -> MatrixPolynomial:
        """The matrix times its `denominator`."""
        space, above, _ = self._over_one_denominator()
        return self._polynomial(space, [above], self.shape)

    @property
    def denominator(self) -> Expr:
        """The least common denominator of the entries, a polynomial in the variable."""
        space, _, below = self._over_one_denominator()
        return self._scalar(space, below)

    @overload
    def rank(self, cases: Literal[False] = False) -> int: ...

    @overload
    def rank(self, cases: Literal[True]) -> Cases: ...

    def rank(self, cases: bool = False) -> int | Cases:
        """The normal rank; with `cases`, a `Cases` that gives it for all values of the parameters."""
        space, rows = self._quotients.opened()
        return case_split(self, space, rows, "rank") if cases else elimination.rank(space, rows, self.shape)

    def smith_mcmillan_form(self) -> ImmutableMatrix:
        """Monic fractions on a diagonal: each numerator divides the next, and each denominator the one before."""
        space, rows = self._quotients.opened()
        pairs = fractions.smith_mcmillan(space, rows, self.shape)
        diagonal = [self._scalar(space, above / below) for above, below in pairs]
        return diagonal_matrix((*diagonal, *[S.Zero] * (min(self.shape) - len(pairs))), self.shape)

    def poles(self) -> dict[Expr, int]:
        """``{value: multiplicity}``, with ``oo`` if the matrix is improper. Values are written as by `eigenvals`.

        Examples
        --------
        >>> RationalMatrix([[1/(s + a), s], [0, 1/(s + a)]], s).poles()
        {-a: 2, oo: 1}
        """
        return self._roots("poles", -1)

    def zeros(self) -> dict[Expr, int]:
        """The transmission zeros as ``{value: multiplicity}``, those at ``oo`` included, for any shape and rank.

        Examples
        --------
        >>> RationalMatrix([[(s - a)/(s + 1)**2, (s - a)/(s + 2)**3]], s).zeros()
        {a: 1, oo: 1}
        """
        return self._roots("zeros", 1)

    def _roots(self, what: str, sign: int) -> dict[Expr, int]:
        space, rows = self._quotients.opened()
        parts = [pair[sign < 0] for pair in fractions.smith_mcmillan(space, rows, self.shape)]
        try:
            found = roots.eigenvalues(space, [p for p in parts if p.degree()])
        except NoClosedFormError:
            raise NoClosedFormError(
                f"some {what} have no exact form. smith_mcmillan_form() shows the polynomials that have them as "
                f"roots; with numbers for the parameters, evalf().{what}() finds them"
            ) from None
        infinite = sum(max(sign * order, 0) for order in fractions.orders_at_infinity(space, rows, self.shape))
        return found | {S.Infinity: infinite} if infinite else found

    @overload
    def mcmillan_degree(self, cases: Literal[False] = False) -> int: ...

    @overload
    def mcmillan_degree(self, cases: Literal[True]) -> Cases: ...

    def mcmillan_degree(self, cases: bool = False) -> int | Cases:
        """The number of poles, those at infinity included; with `cases`, for all values of the parameters.

        Examples
        --------
        >>> RationalMatrix((s + a)/((s + 1)*(s + 2)), s).mcmillan_degree(cases=True)
        Cases((1, Eq(a, 1) | Eq(a, 2)), (2, True))
        """
        space, rows = self._quotients.opened()
        if cases:
            return case_split(self, space, rows, "mcmillan_degree")
        finite = sum(degree([below]) for _, below in fractions.smith_mcmillan(space, rows, self.shape))
        return finite - sum(min(order, 0) for order in fractions.orders_at_infinity(space, rows, self.shape))

    def _for_realization(self) -> tuple[Workspace, Rows]:
        order = min(self.shape) * self._quotients.height
        check_limit(order, MAX_SYSTEM_ORDER, "the shorter side times the highest degree of an entry")
        return self._quotients.opened()

    def right_fraction(self) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """Right coprime ``(N, D)`` with ``G = N D**-1``. D is in column Popov form, which makes them unique.

        Examples
        --------
        >>> N, D = RationalMatrix([[1/s, 1/(s*(s + a))]], s).right_fraction()
        >>> N.tolist(), D.tolist()
        ([[1, 0]], [[s, -1], [0, a + s]])
        """
        space, rows = self._for_realization()
        above, below = realization.right_fraction(space, rows, self.shape)
        return self._polynomial(space, above, self.shape), self._polynomial(space, below, (self.cols, self.cols))

    def left_fraction(self) -> tuple[MatrixPolynomial, MatrixPolynomial]:
        """Left coprime ``(D, N)`` with ``G = D**-1 N``, and D in row Popov form."""
        above, below = self.transpose().right_fraction()
        return below.transpose(), above.transpose()

    def realization(self) -> tuple[ImmutableMatrix, ...]:
        """``(E, A, B, C, D)`` of the least size with ``G = C (s E - A)**-1 B + D``, in controller form.

        The rank of E is the McMillan degree, and E is the identity if G is proper. With parameters it
        gives G wherever its entries are finite, and is minimal wherever the degree is the generic one.

        Examples
        --------
        >>> [m.tolist() for m in RationalMatrix((s + c)/(s**2 + a*s + b), s).realization()]
        [[[1, 0], [0, 1]], [[0, 1], [-b, -a]], [[0], [1]], [[c, 1]], [[0]]]
        """
        space, rows = self._for_realization()
        parts = realization.realization(space, rows, self.shape)
        size = len(parts[0])
        shapes = (size, size), (size, size), (size, self.cols), (self.rows, size), self.shape
        return tuple(
            dense_matrix(shape, [kept(space, entry) for row in part for entry in row])
            for part, shape in zip(parts, shapes)
        )

    def to_state_space(self) -> Any:
        """A minimal `StateSpace` of `sympy.physics.control`, for a proper matrix; so is ``rewrite(StateSpace)``."""
        E, *parts = self.realization()
        if ImmutableMatrix.eye(E.rows) != E:
            raise InputError("an improper matrix has no StateSpace; realization() gives a descriptor system")
        return control().StateSpace(*parts)

    def to_transfer_function_matrix(self) -> Any:
        """SymPy's `TransferFunctionMatrix`; so is ``rewrite(TransferFunctionMatrix)``."""
        if not min(self.shape):
            raise InputError(f"a TransferFunctionMatrix cannot be {shape_text(self.shape)}")
        rows = [[control().TransferFunction(*e.as_numer_denom(), self.var) for e in row] for row in self.tolist()]
        return control().TransferFunctionMatrix(rows)

    def _eval_rewrite_as_StateSpace(self, *args: Any, **hints: Any) -> Any:
        return self.to_state_space()

    def _eval_rewrite_as_TransferFunctionMatrix(self, *args: Any, **hints: Any) -> Any:
        return self.to_transfer_function_matrix()
