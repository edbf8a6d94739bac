"""`MatrixPolynomial`: construction, and a thin face over the kernels."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import Any

from sympy import Expr, ImmutableMatrix, Integer, MatrixBase, MatrixExpr, Tuple, conjugate

from ..algebra.determinants import inverse
from ..algebra.univariate import lowest_terms
from ..bases.base import Basis
from ..bases.conditioning import DIGITS_LOST_BY_A_DETERMINANT, is_fragile
from ..errors import DimensionError, InputError, InputTypeError, SingularError
from ..formulas import from_exact, kept_quotient
from ..inputs import (
    as_double_arrays,
    as_index,
    as_list,
    as_matrix,
    as_variable,
    flat_entries,
    require_constant,
    require_shape,
    require_square,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, Variable
from ..leverrier import run as leverrier
from ..limits import MAX_DEGREE, MAX_ENTRIES, check_limit
from ..polynomials import arithmetic, determinants, reading
from ..polynomials.powers import Powers
from ..polynomials.value import MONOMIALS, Table, basis_or_default, from_coordinates, from_polynomials, workspace
from ..ring import dense_matrix
from ..symbolic_sizes import heir_for, resized
from .basis_polynomial import BasisPolynomial, kept_entry
from .dynamics import Dynamics
from .expansion import from_value
from .leverrier_result import LeverrierResult, result_of
from .matrix_arithmetic import as_exact_matrix
from .standard_triple import StandardTriple, companion_triple


class MatrixPolynomial(Dynamics):
    """A matrix of polynomials in `s`, converted to `basis` and kept there.

    Parameters
    ----------
    M : matrix or scalar
        Polynomials in `s`. They may hold other symbols, rational functions of them, ``I``, radicals,
        functions such as ``sin(t)``, floats, and members of any basis.
    s : Symbol
    basis : Basis, optional
        The monomials by default.
    expanded : bool, optional
        Keep the coefficients expanded instead of factored, as `expand` does.

    See Also
    --------
    from_coeffs : takes coefficients that are already in the basis.

    Examples
    --------
    >>> P = MatrixPolynomial([[s**2, a], [-1, s]], s, OrthogonalBasis.chebyshev_t())
    >>> P.coeffs[2].tolist()
    [[1/2, 0], [0, 0]]
    >>> P.det()
    a + s**3
    >>> P.det_adjugate()[0]
    1/4*T_3(s) + 3/4*T_1(s) + a*T_0(s)
    """

    def __new__(
        cls,
        M: MatrixLike,
        s: Variable,
        basis: Basis | None = None,
        expanded: bool = False,
        _roundoff: Expr | None = None,
    ) -> MatrixPolynomial:
        if heir := heir_for(MatrixPolynomial, M):
            return heir(M, s, basis, expanded, _roundoff)
        basis = basis_or_default(basis)
        if isinstance(M, Tuple) and M and all(isinstance(c, MatrixExpr) for c in M):  # the object's own args
            matrices = [as_matrix(c, f"coefficient {k}") for k, c in enumerate(M)]
            return cls._from_args(_table(matrices), matrices[0].shape, s, basis, expanded, _roundoff)
        if isinstance(M, MatrixPolynomial) and M.var == s:
            value = arithmetic.to_basis(M._value, basis).trimmed()
        else:
            matrix = as_exact_matrix(M, "the matrix")
            value = reading.from_entries(flat_entries(matrix), matrix.shape, as_variable(s), basis)
        result = from_value(cls, reading.warn_of_namesakes(value))
        return result.expand() if expanded else result

    @classmethod
    def from_coeffs(cls, coeffs: Iterable[MatrixLike], s: Variable, basis: Basis | None = None) -> MatrixPolynomial:
        """The polynomial with these coefficients in `basis`, lowest first. Zero ones count towards the grade.

        A coefficient is a matrix, a nested list, a NumPy array, a SciPy sparse matrix or a scalar.
        Matrix expressions of symbolic size stay whole, as blocks that do not commute.

        Examples
        --------
        >>> MatrixPolynomial.from_coeffs([eye(2), zeros(2), diag(1, a)], s).as_explicit().tolist()
        [[s**2 + 1, 0], [0, a*s**2 + 1]]
        """
        given, s, basis = as_list(coeffs, "the coefficients"), as_variable(s), basis_or_default(basis)
        if not given:
            raise InputError("a polynomial needs at least one coefficient")
        check_limit(len(given) - 1, MAX_DEGREE, "the grade")
        if heir := heir_for(MatrixPolynomial, *given):
            return heir.from_coeffs(given, s, basis)
        if arrays := as_double_arrays(given):
            return from_value(cls, reading.from_arrays(arrays, s, basis))
        matrices = []
        for k, c in enumerate(given):
            matrices.append(as_matrix(c, f"coefficient {k}"))
            check_limit(len(given) * len(matrices[0]), MAX_ENTRIES, "the number of entries in all coefficients")
            require_constant(matrices[k], s, f"coefficient {k}")
        return from_value(
            cls, reading.warn_of_namesakes(reading.from_table(_table(matrices), matrices[0].shape, s, basis))
        )

    @classmethod
    def pencil(cls, E: MatrixLike, A: MatrixLike, s: Variable) -> MatrixPolynomial:
        """The pencil ``s*E - A``; E may be singular."""
        if getattr(E, "shape", None) == getattr(A, "shape", ()) and (arrays := as_double_arrays([A, E])):
            return cls.from_coeffs([-arrays[0], arrays[1]], s)
        if heir := heir_for(MatrixPolynomial, E, A):
            return heir.pencil(E, A, s)
        E, A, s = as_matrix(E, "E"), as_matrix(A, "A"), as_variable(s)
        require_shape(A, E.shape, "A, like E,")
        require_constant(E, s, "E")
        require_constant(A, s, "A")
        return cls.from_coeffs([-A, E], s)

    @property
    def grade(self) -> int:
        """The number of stored coefficients less one; at least the degree."""
        return self._value.grade

    def as_explicit(self) -> ImmutableMatrix:
        """An ordinary matrix of polynomials in powers of the variable; ``Matrix(P)`` is the same.

        With floats each entry keeps its exact value, as in `BasisPolynomial.as_expr`.
        """
        return self._explicit

    def reversal(self, grade: IndexLike | None = None) -> MatrixPolynomial:
        """``s**grade * P(1/s)`` in the same basis; `grade` is the polynomial's own by default."""
        value = self._value
        top = value.grade if grade is None else as_index(grade, "the grade", minimum=max(value.degree, 0))
        check_limit(top, MAX_DEGREE, "the grade")
        space = workspace(value, degree=top)
        values = [space.polynomial([*[space.zero] * (top + 1 - len(c)), *reversed(c)]) for c in value.series(space)]
        return self._of(from_polynomials(space, values, self.shape, self.basis, top))

    def det(self, method: str | None = None) -> Expr:
        """The determinant as an ordinary expression. `method` is there to match `Matrix.det`, and is ignored.

        With floats it keeps its exact value. If they are in a basis whose digits would not survive being printed
        in powers, it is `det_in_basis`.
        """
        require_square(self.shape, "det")
        det = determinants.determinant(self._value, MONOMIALS, move=False)
        if self.basis == MONOMIALS:
            return Powers(det).kept(0)
        if det.precision and is_fragile(det.content.columns[0], DIGITS_LOST_BY_A_DETERMINANT):
            return from_value(BasisPolynomial, arithmetic.to_basis(det, self.basis, move=True))
        return Powers(det).kept(0) if det.precision else from_exact(Powers(det).entry(0))

    def det_in_basis(self, basis: Basis | None = None) -> BasisPolynomial:
        """The determinant alone in `basis`, at a fraction of the cost of `det_adjugate`.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1], [1, s]], s).det_in_basis(OrthogonalBasis.legendre())
        2/3*P_2(s) - 2/3*P_0(s)
        """
        return from_value(BasisPolynomial, determinants.determinant(self._value, *self._target("det", basis)))

    def det_adjugate(self, basis: Basis | None = None) -> tuple[BasisPolynomial, MatrixPolynomial]:
        """``(det P, adj P)`` in `basis`, with ``P adj P = det P I``, by the fastest exact method.

        Singular polynomials are allowed. `leverrier` gives the same pair together with its steps.
        """
        det, adjugate = determinants.det_adjugate(self._value, *self._target("the adjugate", basis))
        return from_value(BasisPolynomial, det), self._of(adjugate)

    def adjugate(self, basis: Basis | None = None) -> MatrixPolynomial:
        """The adjugate in `basis`; see `det_adjugate`."""
        return self._of(determinants.det_adjugate(self._value, *self._target("the adjugate", basis), det_too=False)[1])

    def leverrier(self, basis: Basis | None = None) -> LeverrierResult:
        """Run the Leverrier-Faddeev recurrence in `basis`, the polynomial's own by default, and keep its steps.

        The steps expand ``det(tI + P(s))`` and its adjugate in the monic members of the family at t;
        det P and adj P are their values at t = 0. A basis without a three-term recurrence shows the
        results, and leaves the recurrence to the monomials. The cost is n products of matrix polynomials.

        Examples
        --------
        >>> L = OrthogonalBasis.laguerre(alpha, monic=True)
        >>> result = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s).leverrier(L)
        >>> result.det.coeffs
        (-(alpha + 1)*(alpha + 2), -2*(alpha + 2), -1)
        >>> result.steps[0][0]
        2*Lhat_1^(alpha)(s) + (5*alpha + 8)*Lhat_0^(alpha)(s)
        """
        return result_of(leverrier.of_polynomial(self._value, *self._target("leverrier", basis)), type(self))

    def _target(self, what: str, basis: Basis | None) -> tuple[Basis, bool]:
        """The basis for a result, and whether the result may move on if that cannot hold it."""
        require_square(self.shape, what)
        return basis_or_default(basis, self.basis), basis is None

    def inv(self, method: str | None = None) -> ImmutableMatrix:
        """The inverse as an ordinary matrix, each entry in lowest terms. `method` is ignored, as in `det`.

        With floats each entry keeps its exact value.
        """
        require_square(self.shape, "the inverse")
        space = workspace(self._value)
        try:
            rows = inverse(space, self._value.rows(space))
        except ZeroDivisionError:
            raise SingularError("the matrix polynomial is singular: its determinant is identically zero") from None
        return dense_matrix(self.shape, [kept_quotient(space, lowest_terms(e)) for row in rows for e in row])

    def standard_triple(self) -> StandardTriple:
        """The companion triple in the polynomial's own basis, laid out as in chapter 5 of Chan (2019).

        Its size is n times the grade, n for grade 0, and 2n more in a Lagrange or Hermite basis.
        """
        return companion_triple(self._value)

    @property
    def H(self) -> MatrixPolynomial:
        """The conjugate transpose for real values of the variable."""
        return self._map(conjugate).T

    def equals(self, other: MatrixLike, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever basis or form."""
        try:
            difference = self - other
        except (DimensionError, InputTypeError):
            return False
        return isinstance(difference, MatrixPolynomial) and difference._value.is_zero

    def trace(self) -> Expr:
        """The trace as an ordinary expression."""
        require_square(self.shape, "the trace")
        space = workspace(self._value)
        diagonal = self._value.entries(range(0, self.rows**2, self.rows + 1), (1, self.rows)).coordinates(space)
        total = [space.sum(terms).cancel() for terms in zip_longest(*diagonal, fillvalue=space.zero)]
        return kept_entry(Powers(from_coordinates(space, [total], (1, 1), self.basis)), 0)

    # SymPy's hooks.

    def applyfunc(self, func: Callable[[Expr], ScalarLike]) -> ImmutableMatrix:
        """An ordinary matrix with `func` applied to each entry."""
        return self._kept(self._value).applyfunc(func)

    def tolist(self) -> list[list[Expr]]:
        """The rows of entries."""
        return self._kept(self._value).tolist()

    @property
    def _rep(self) -> Any:
        return self._kept(self._value)._rep  # Matrix.hstack and Matrix.solve read this from their other operand

    def coeff(self, x: Expr, *args: Any, **options: Any) -> ImmutableMatrix:
        """`Expr.coeff` of each entry in powers of the variable, or the coefficient of a member of any basis."""
        return self._coefficient(x, *args, **options)

    def limit(self, x: Expr, xlim: ScalarLike, dir: str = "+") -> ImmutableMatrix:
        """The limit of each entry, as an ordinary matrix."""
        return self._through_exact_form(ImmutableMatrix.limit, x, xlim, dir)

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        return self[i, j]

    def __getitem__(self, key: Any) -> Any:
        parts = key if isinstance(key, tuple) else (key,)
        if any(isinstance(part, Expr) and not part.is_Integer for part in parts):
            return self._kept(self._value)[key]
        if len(parts) == 2 and all(
            isinstance(part, int | Integer) and 0 <= part < size for part, size in zip(parts, self.shape)
        ):
            return kept_entry(self._powers, int(parts[0] * self.cols + parts[1]))
        places = dense_matrix(self.shape, list(map(Integer, self._places)))[key]
        if isinstance(places, list):
            return [kept_entry(self._powers, int(place)) for place in places]
        if isinstance(places, MatrixBase):
            return dense_matrix(places.shape, [kept_entry(self._powers, int(place)) for place in places.flat()])
        return kept_entry(self._powers, int(places))

    def doit(self, **hints: Any) -> MatrixPolynomial:
        # SymPy calls this before det, trace and transpose; rebuilding a large polynomial would cost more.
        generators = () if self._value.is_deferred else self._value.generators.values()
        return (
            self
            if all(g.is_Atom or g.doit(**hints) in (g, g.func(*g.args)) for g in generators)
            else super().doit(**hints)
        )

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(resized(old, new, self), new)

    def _eval_transpose(self) -> MatrixPolynomial:
        return self._of(self._value.transposed())

    def transpose(self) -> MatrixPolynomial:
        return self._eval_transpose()

    def _eval_conjugate(self) -> Any:
        return self._map(conjugate) if self.var.is_real else self._kept(self._value).conjugate()


def _table(coeffs: Sequence[ImmutableMatrix]) -> Table:
    for k, c in enumerate(coeffs):
        if c.shape != coeffs[0].shape:
            shapes = f"{shape_text(coeffs[0].shape)}, but coefficient {k} is {shape_text(c.shape)}"
            raise DimensionError(f"the coefficients must have one shape: coefficient 0 is {shapes}")
    return [flat_entries(c) for c in coeffs]
