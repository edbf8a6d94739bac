"""`OrthogonalMatrixPolynomials`: the matrix polynomials of a block three-term recurrence."""

from __future__ import annotations

from typing import Any, cast

from mpmath.libmp import prec_to_dps
from sympy import Basic, Expr, ImmutableMatrix, Tuple

from ..algebra.determinants import determinant
from ..bases.base import Basis
from ..bases.singular_indices import mapped_formula
from ..errors import DimensionError, InputError, SingularError
from ..inputs import as_index, as_matrix, as_variable, brief, flat_entries, require_shape, require_square
from ..kinds import IndexLike, MatrixLike, Variable
from ..limits import MAX_BLOCK_SIZE, MAX_DIGITS, MAX_MATRIX_NODES, check_limit
from ..matrix_families import display
from ..matrix_families.quadrature import quadrature
from ..matrix_families.recurrence import BlockRecurrence, K
from ..native import Native, Substitution, Transform, Unrounded
from ..polynomials.value import basis_or_default
from ..printing.sheet import Sheet
from ..printing.typeset import Typeset
from ..ring import Ring, least_precision
from .expansion import from_value
from .matrix_polynomial import MatrixPolynomial


class OrthogonalMatrixPolynomials(Typeset, Native):
    """The family with ``s P_k = A_{k+1} P_{k+1} + B_k P_k + A_k* P_{k-1}``, ``P_0 = I`` and ``P_{-1} = 0``.

    The star is the conjugate transpose, so declare symbols real to keep `conjugate` out of results.
    If each B_k is Hermitian, the family is orthonormal for a positive definite matrix measure. The
    methods do not need that.

    Parameters
    ----------
    k : Symbol
        The index.
    A, B : matrix
        Square and of one size; their entries may depend on `k`. A is used from k = 1 on, and must
        be invertible there; B is used from k = 0 on. `Piecewise` gives an index a value of its own.

    Raises
    ------
    DimensionError
        If A and B are not square and of one size.
    SingularError
        If A is free of `k`, and singular.

    Notes
    -----
    `args` are the bound index, and the rows of A and of B.

    References
    ----------
    D. Damanik, A. Pushnitski and B. Simon, The analytic theory of matrix orthogonal polynomials, *Surveys in
    Approximation Theory* 4 (2008), 1-85.

    Examples
    --------
    >>> F = OrthogonalMatrixPolynomials(k, diag(k, 1), [[0, 1], [1, 0]])
    >>> F.polynomial(2, s).as_explicit().tolist()
    [[s**2/2, -s], [-2*s, s**2]]
    """

    args: Any

    def __new__(cls, k: Variable, A: MatrixLike, B: MatrixLike) -> OrthogonalMatrixPolynomials:
        index, a, b = as_variable(k, "the index k"), as_matrix(A, "A"), as_matrix(B, "B")
        require_square(a.shape, "the recurrence")
        if b.shape == (1, 1) and b[0] == 0:
            b = ImmutableMatrix.zeros(a.rows)
        require_shape(b, a.shape, "B, like A,")
        if not a.rows:
            raise DimensionError("A and B must have at least one row, got 0 x 0")
        check_limit(a.rows, MAX_BLOCK_SIZE, "the size of the blocks")
        ring = Ring([*flat_entries(a), *flat_entries(b)])
        ring.read_rows(b)  # refuses what is not finite
        if index in a.free_symbols:
            ring.read_rows(a)
        elif determinant(ring, ring.read_rows(a)).is_zero():
            raise SingularError(f"A_k must be invertible, but is singular at k = 1 and at every k: {brief(a.tolist())}")
        rows = (Tuple(*[Tuple(*[e.subs(index, K) for e in row]) for row in m.tolist()]) for m in (a, b))
        return Basic.__new__(cls, K, *rows)

    @classmethod
    def chebyshev(cls, A: MatrixLike, B: MatrixLike) -> OrthogonalMatrixPolynomials:
        """The Chebyshev matrix polynomials U_k, with ``s U_k = A* U_{k+1} + B U_k + A U_{k-1}``.

        That is the literature's convention, so each A_k of the family is the conjugate transpose of `A`.

        Parameters
        ----------
        A, B : matrix
            Constant, square and of one size.

        Returns
        -------
        OrthogonalMatrixPolynomials

        Raises
        ------
        SingularError
            If A is singular.

        Examples
        --------
        >>> OrthogonalMatrixPolynomials.chebyshev(S.Half, 0).polynomial(3, s)[0, 0]
        8*s**3 - 4*s
        """
        return cls(K, as_matrix(A, "A").H, B)

    @property
    def size(self) -> int:
        """The number of rows of each block and each polynomial."""
        return len(self.args[1])

    @property
    def free_symbols(self) -> set[Basic]:
        """The parameters of the blocks; the index is bound."""
        return {symbol for symbol in super().free_symbols if not symbol.has(K)}

    def polynomial(self, n: IndexLike, s: Variable, basis: Basis | None = None) -> MatrixPolynomial:
        """The member P_n, of degree n.

        Parameters
        ----------
        n : int
            The index of the member.
        s : Symbol
            Its variable, which must not appear in A or B.
        basis : Basis, optional
            The basis of the result; by default the monomials.

        Returns
        -------
        MatrixPolynomial

        Raises
        ------
        SingularError
            If an A_k that is needed is singular; the message names k.

        Notes
        -----
        The cost is n inverses and 3n products of blocks.

        Examples
        --------
        >>> hermite = OrthogonalMatrixPolynomials(k, sqrt(k), 0)
        >>> hermite.polynomial(3, s, OrthogonalBasis.hermite_prob())
        Matrix([[sqrt(6)/6]])*He_3(s)
        """
        return self._member(n, s, basis, second_kind=False)

    def second_kind(self, n: IndexLike, s: Variable, basis: Basis | None = None) -> MatrixPolynomial:
        """Q_n, of degree n - 1, which obeys the same recurrence from ``Q_0 = 0`` and ``Q_1 = A_1**-1``.

        ``P_n**-1 Q_n`` is the leading block of ``(s*I - J)**-1`` for ``J = jacobi_matrix(n)``.

        Parameters
        ----------
        n : int
            The index of the member.
        s : Symbol
            Its variable, which must not appear in A or B.
        basis : Basis, optional
            The basis of the result; by default the monomials.

        Returns
        -------
        MatrixPolynomial

        Raises
        ------
        SingularError
            If an A_k that is needed is singular; the message names k.

        Examples
        --------
        >>> OrthogonalMatrixPolynomials(k, diag(k, 1), [[0, 1], [1, 0]]).second_kind(2, s).as_explicit().tolist()
        [[s/2, -1/2], [-1, s]]
        """
        return self._member(n, s, basis, second_kind=True)

    def jacobi_matrix(self, n: IndexLike) -> ImmutableMatrix:
        """The block tridiagonal J with B_0, ..., B_{n-1} on its diagonal, the A_k above and the A_k* below.

        ``det(s*I - J) = det(A_1 ... A_n) det P_n(s)``, so its eigenvalues are the zeros of P_n.

        Parameters
        ----------
        n : int
            The number of block rows.

        Returns
        -------
        ImmutableMatrix

        Raises
        ------
        SingularError
            If an A_k that is needed is singular; the message names k.

        Examples
        --------
        >>> OrthogonalMatrixPolynomials(k, k*I, k + a).jacobi_matrix(3).tolist()
        [[a, I, 0], [-I, a + 1, 2*I], [0, -2*I, a + 2]]
        """
        return self._recurrence.jacobi_matrix(as_index(n, "the number of block rows"))

    def quadrature(
        self, n: IndexLike, digits: IndexLike | None = None
    ) -> tuple[tuple[Expr, ...], tuple[ImmutableMatrix, ...]]:
        """The Gauss rule on the zeros of P_n.

        The sum of ``P(node) * weight * Q(node).H`` is the inner product of P and Q if their degrees add
        up to less than 2n.

        Parameters
        ----------
        n : int
            The degree, at least 1.
        digits : int, optional
            Give floats. Each node has that many digits, and each weight has them relative to its own largest entry.
            By default the rule is exact, or has the digits of the floats in A and B.

        Returns
        -------
        nodes : tuple of Expr
            The n times `size` zeros of det P_n, ascending. A zero of multiplicity p is p nodes.
        weights : tuple of ImmutableMatrix
            One of rank one for each node.

        Raises
        ------
        InputError
            If `digits` are asked of a family with parameters. Also if the block Jacobi matrix is defective, which
            needs some B_k that is not Hermitian: then there is no rule.
        NoClosedFormError
            If exact nodes are asked for, and some have no exact form.

        Notes
        -----
        Exact nodes are radicals or `CRootOf`. With parameters they are in no order, and the rule is generic.
        At a repeated node only the sum of the weights is determined.

        References
        ----------
        A. J. Durán and B. Polo, Gaussian quadrature formulae for matrix weights, *Linear Algebra Appl.* 355 (2002),
        119-146.

        Examples
        --------
        >>> nodes, weights = OrthogonalMatrixPolynomials(k, eye(2), [[0, 1], [1, 0]]).quadrature(2)
        >>> nodes, weights[0].tolist()
        ((-2, 0, 0, 2), [[1/4, -1/4], [-1/4, 1/4]])
        """
        count = as_index(n, "the degree", minimum=1)
        check_limit(count * self.size, MAX_MATRIX_NODES, "the number of nodes")
        wanted = None if digits is None else as_index(digits, "the number of digits", minimum=1)
        check_limit(wanted or 0, MAX_DIGITS, "the number of digits")
        if wanted and self.free_symbols:
            names = ", ".join(sorted(map(str, self.free_symbols)))
            raise InputError(
                f"nodes to {wanted} digits need numbers, but the family depends on {names}; substitute first"
            )
        if (precision := least_precision([self])) and not (wanted or self.free_symbols):
            wanted = prec_to_dps(precision)
        return quadrature(self._recurrence, count, wanted)

    def subs(self, *args: Any, **options: Any) -> OrthogonalMatrixPolynomials:
        """Substitute for the parameters of the blocks.

        Parameters
        ----------
        *args, **options
            As for `Basic.subs`: old and new, a dict, or a list of pairs. The index is bound, so it is never replaced.

        Returns
        -------
        OrthogonalMatrixPolynomials

        Examples
        --------
        >>> OrthogonalMatrixPolynomials(k, a*k, 0).subs(a, 2)
        OrthogonalMatrixPolynomials(k, [[2*k]], [[0]])
        """
        return cast(OrthogonalMatrixPolynomials, super().subs(*args, **options))

    @property
    def _recurrence(self) -> BlockRecurrence:
        return BlockRecurrence(*self.args[1:])

    def _member(self, n: IndexLike, s: Variable, basis: Basis | None, second_kind: bool) -> MatrixPolynomial:
        count, s, target = as_index(n, "the degree"), as_variable(s), basis_or_default(basis)
        if s in self.free_symbols:
            raise InputError(f"the variable {s} already appears in A or B; choose another")
        return from_value(MatrixPolynomial, self._recurrence.member(count, s, target, second_kind))

    # The hooks of `Native` and of the printers.

    def _map(self, transform: Transform) -> Any:
        transform = Unrounded(transform.old, transform.new) if isinstance(transform, Substitution) else transform
        return self.func(
            K, *([[mapped_formula(e, K, transform) for e in row] for row in rows] for rows in self.args[1:])
        )

    def _summary(self) -> str | None:
        return display.summary(self._recurrence)

    def _sympystr(self, printer: Any) -> str:
        return self._summary() or display.as_call(printer, self._recurrence, self.free_symbols)

    def _layout(self, sheet: Sheet) -> None:
        display.lay_out(sheet, self._recurrence, self.free_symbols)
