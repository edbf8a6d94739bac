"""`MatrixPolynomial`: construction, and a thin face over the kernels."""

from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, MatrixExpr, Tuple, conjugate, eye

from ..bases.base import require_free_of
from ..bases.expansion import MONOMIALS, Table, basis_or_default
from ..bases.polynomial import BasisPolynomial
from ..bases.rounding import precision_of
from ..errors import DimensionError, InputError, InputTypeError, SingularError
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
from ..kernels.determinants.blocks import det_adjugate, determinant, inverse
from ..kernels.univariate import lowest_terms
from ..limits import MAX_DEGREE, MAX_ENTRIES, check_limit
from ..ring import canonical
from ..triples import StandardTriple
from ..triples.nodes import Companion
from . import leverrier
from .leverrier_result import LeverrierResult
from .structure import Structure


class MatrixPolynomial(Structure):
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
    >>> P = MatrixPolynomial([[s**2, a], [1, s]], s, OrthogonalBasis.chebyshev_t())
    >>> P.coeffs[2].tolist()
    [[1/2, 0], [0, 0]]
    >>> P.det()
    -a + s**3
    >>> P.det_adjugate()[0]
    1/4*T_3(s) + 3/4*T_1(s) - a*T_0(s)
    """

    _arrays: list[Any] | None = None
    """The coefficients as NumPy arrays, if they came so; numerical work then never builds `args`."""

    def __new__(cls, M: Any, s: Any, basis: Any = None, expanded: Any = False, _roundoff: Any = None) -> Any:
        basis = basis_or_default(basis)
        if isinstance(M, Tuple) and M and all(isinstance(c, MatrixExpr) for c in M):  # the object's own args
            return cls._from_matrices(M.args, s, basis, bool(expanded), precision_of(_roundoff))
        matrix = as_matrix(M, "the matrix")
        result = cls._from_entries(flat_entries(matrix), matrix.shape, as_variable(s), basis)
        return result.expand() if expanded else result

    @classmethod
    def _from_matrices(
        cls, coeffs: Any, s: Any, basis: Any, expanded: bool = False, precision: int | None = None
    ) -> Any:
        coeffs = [as_matrix(c, f"coefficient {k}") for k, c in enumerate(coeffs)]
        for k, c in enumerate(coeffs):
            if c.shape != coeffs[0].shape:
                shapes = f"{shape_text(coeffs[0].shape)}, but coefficient {k} is {shape_text(c.shape)}"
                raise DimensionError(f"the coefficients must have one shape: coefficient 0 is {shapes}")
        return cls._from_table([flat_entries(c) for c in coeffs], coeffs[0].shape, s, basis, expanded, precision)

    @classmethod
    def from_coeffs(cls, coeffs: Any, s: Any, basis: Any = None) -> MatrixPolynomial:
        """The polynomial with these coefficients in `basis`, lowest first. Zero ones count towards the grade.

        A coefficient is a matrix, a nested list, a NumPy array, a SciPy sparse matrix or a scalar.

        Examples
        --------
        >>> MatrixPolynomial.from_coeffs([eye(2), zeros(2), diag(1, a)], s).as_explicit().tolist()
        [[s**2 + 1, 0], [0, a*s**2 + 1]]
        """
        given, s, basis = as_list(coeffs, "the coefficients"), as_variable(s), basis_or_default(basis)
        if not given:
            raise InputError("a polynomial needs at least one coefficient")
        check_limit(len(given) - 1, MAX_DEGREE, "the grade")
        if arrays := as_double_arrays(given):
            return cls._from_arrays(arrays, s, basis)
        matrices = []
        for k, c in enumerate(given):
            matrices.append(as_matrix(c, f"coefficient {k}"))
            check_limit(len(given) * len(matrices[0]), MAX_ENTRIES, "the number of entries in all coefficients")
            require_constant(matrices[k], s, f"coefficient {k}")
        return cls._from_matrices(matrices, s, basis)

    @classmethod
    def _from_arrays(cls, arrays: list[Any], s: Any, basis: Any) -> MatrixPolynomial:
        def table() -> Table:
            return [canonical(flat_entries(as_matrix(array, "a coefficient"))) for array in arrays]

        require_free_of(basis, s)
        basis._require_count(len(arrays))
        obj = cls._assemble(table, len(arrays) - 1, arrays[0].shape, s, basis)
        obj._arrays = arrays
        return obj

    @classmethod
    def pencil(cls, E: Any, A: Any, s: Any) -> MatrixPolynomial:
        """The pencil ``s*E - A``; E may be singular."""
        E, A, s = as_matrix(E, "E"), as_matrix(A, "A"), as_variable(s)
        require_shape(A, E.shape, "A, like E,")
        require_constant(E, s, "E")
        require_constant(A, s, "A")
        return cls._from_matrices([-A, E], s, MONOMIALS)

    @property
    def grade(self) -> int:
        """The number of stored coefficients less one; at least the degree."""
        return self._grade

    def as_explicit(self) -> ImmutableMatrix:
        """An ordinary matrix of polynomials in powers of the variable."""
        return self._explicit

    def reversal(self, grade: Any = None) -> MatrixPolynomial:
        """``s**grade * P(1/s)`` in the same basis; `grade` is the polynomial's own by default."""
        grade = self._grade if grade is None else as_index(grade, "the grade", minimum=max(self.degree(), 0))
        check_limit(grade, MAX_DEGREE, "the grade")
        space = self._workspace(degree=grade)
        series = [p.coefficients() for p in self._polynomials(space)]
        values = [space.polynomial([space.zero] * (grade + 1 - len(c)) + c[::-1]) for c in series]
        return self._from_polynomials(space, values, self.shape, self.basis, grade)

    def det(self, method: Any = None) -> Expr:
        """The determinant as an ordinary expression. `method` is there to match `Matrix.det`, and is ignored."""
        require_square(self.shape, "det")
        space = self._workspace()
        return space.write_polynomial(determinant(space, self._rows(space)).coefficients())

    def det_in_basis(self, basis: Any = None) -> BasisPolynomial:
        """The determinant alone in `basis`, at a fraction of the cost of `det_adjugate`.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1], [1, s]], s).det_in_basis(OrthogonalBasis.legendre())
        2/3*P_2(s) - 2/3*P_0(s)
        """
        space, target = self._square_workspace("det", basis)
        det = determinant(space, self._rows(space)).coefficients()
        return BasisPolynomial._from_series(space, [det], (1, 1), target, move=basis is None)

    def det_adjugate(self, basis: Any = None) -> tuple[BasisPolynomial, MatrixPolynomial]:
        """``(det P, adj P)`` in `basis`, with ``P adj P = det P I``, by the fastest exact method.

        Singular polynomials are allowed. `leverrier` gives the same pair together with its steps.
        """
        space, target = self._square_workspace("the adjugate", basis)
        det, adjugate = det_adjugate(space, self._rows(space))
        entries = [entry for row in adjugate for entry in row]
        return (
            BasisPolynomial._from_series(space, [det], (1, 1), target, move=basis is None),
            self._from_series(space, entries, self.shape, target, move=basis is None),
        )

    def adjugate(self, basis: Any = None) -> MatrixPolynomial:
        """The adjugate in `basis`; see `det_adjugate`."""
        space, target = self._square_workspace("the adjugate", basis)
        entries = [entry for row in det_adjugate(space, self._rows(space))[1] for entry in row]
        return self._from_series(space, entries, self.shape, target, move=basis is None)

    def leverrier(self, basis: Any = None) -> LeverrierResult:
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
        space, target = self._square_workspace("leverrier", basis)
        return leverrier.of_polynomial(self, space, target, move=basis is None)

    def _square_workspace(self, what: str, basis: Any) -> tuple[Any, Any]:
        require_square(self.shape, what)
        target = basis_or_default(basis, self.basis)
        return self._workspace(basis=target, degree=self.rows * max(self._grade, 1)), target

    def inv(self, method: Any = None) -> ImmutableMatrix:
        """The inverse as an ordinary matrix, each entry in lowest terms. `method` is ignored, as in `det`."""
        require_square(self.shape, "the inverse")
        space = self._workspace()
        try:
            rows = inverse(space, self._rows(space))
        except ZeroDivisionError:
            raise SingularError("the matrix polynomial is singular: its determinant is identically zero") from None
        return ImmutableMatrix(*self.shape, [space.write_quotient(lowest_terms(e)) for row in rows for e in row])

    def standard_triple(self) -> StandardTriple:
        """The companion triple in the polynomial's own basis, laid out as in chapter 5 of Chan (2019).

        Its size is n times the grade, n for grade 0, and 2n more in a Lagrange or Hermite basis.
        """
        return StandardTriple._of(Companion.of(self), self.var)

    @property
    def H(self) -> MatrixPolynomial:
        """The conjugate transpose for real values of the variable."""
        return self._map(conjugate).T

    def equals(self, other: Any, failing_expression: bool = False) -> bool:
        """Whether `other` has the same value, in whatever basis or form."""
        try:
            difference = self - other
        except (DimensionError, InputTypeError):
            return False
        return isinstance(difference, MatrixPolynomial) and difference.degree() < 0

    def trace(self) -> Expr:
        """The trace as an ordinary expression."""
        require_square(self.shape, "the trace")
        return self._explicit.trace()

    # SymPy's hooks.

    def applyfunc(self, func: Any) -> ImmutableMatrix:
        """An ordinary matrix with `func` applied to each entry."""
        return self._explicit.applyfunc(func)

    def coeff(self, *args: Any, **options: Any) -> ImmutableMatrix:
        """`Expr.coeff` of each entry in powers of the variable; `coeffs` has the coefficients in the basis."""
        return self.applyfunc(lambda entry: entry.coeff(*args, **options))

    def _entry(self, i: Any, j: Any, **options: Any) -> Expr:
        return self._explicit[i, j]

    def __getitem__(self, key: Any) -> Any:
        return self._explicit[key]

    def doit(self, **hints: Any) -> Any:
        # SymPy calls this before det, trace and transpose; rebuilding a large polynomial would cost more.
        values = {e for entries in self._table for e in entries if not e.is_Atom}
        return self if all(e.doit(**hints) in (e, e.func(*e.args)) for e in values) else super().doit(**hints)

    def _eval_transpose(self) -> MatrixPolynomial:
        rows, cols = self.shape

        def table() -> Table:
            return [[entries[i * cols + j] for j in range(cols) for i in range(rows)] for entries in self._stored]

        return self._assemble(table, self._grade, (cols, rows), self.var, self.basis, self._expanded, self._precision)

    def transpose(self) -> MatrixPolynomial:
        return self._eval_transpose()

    def _eval_conjugate(self) -> Any:
        return self._map(conjugate) if self.var.is_real else self._explicit.conjugate()

    def _eval_adjoint(self) -> Any:
        return self._eval_conjugate().T

    def _eval_power(self, exponent: Any) -> Any:
        return self**exponent if exponent.is_Integer else super()._eval_power(exponent)

    def _eval_determinant(self) -> Expr:
        return self.det()

    def _eval_inverse(self) -> ImmutableMatrix:
        return self.inv()

    def _eval_trace(self) -> Expr:
        return self.trace()


def leverrier_charpoly(A: Any, s: Any, basis: Any = None) -> LeverrierResult:
    """det and adjugate of ``s*I - A`` in `basis`, by the Leverrier-Faddeev recurrence with constant steps.

    The steps are the coefficients in the monic family: ``det = sum(a_k P_{n-k}(s))`` and
    ``adj = sum(B_k P_{n-1-k}(s))``, with ``a_0 = 1`` and ``B_0 = I``.

    Examples
    --------
    >>> A = Matrix([[1, -4, -1, -4], [2, 0, 5, -4], [-1, 1, -2, 3], [-1, 4, -1, 6]])
    >>> result = leverrier_charpoly(A, s, OrthogonalBasis.hermite(monic=True))
    >>> [a_k for a_k, B_k in result.steps]
    [-5, 12, -29/2, 29/4]
    """
    A = as_matrix(A, "A")
    require_square(A.shape, "leverrier_charpoly")
    pencil = MatrixPolynomial.pencil(eye(A.rows), A, s)
    return leverrier.of_constant(pencil, *pencil._square_workspace("leverrier_charpoly", basis))
