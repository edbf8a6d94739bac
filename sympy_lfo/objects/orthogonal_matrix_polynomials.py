"""`OrthogonalMatrixPolynomials`: the matrix polynomials of a block three-term recurrence."""

from __future__ import annotations

from typing import Any

from mpmath.libmp import prec_to_dps
from sympy import Basic, Dummy, Expr, Float, ImmutableMatrix, Integer, S, Tuple, conjugate

from ..algebra import matrices
from ..algebra.determinants import determinant, inverse
from ..algebra.growth import Growth
from ..algebra.matrices import Rows
from ..bases.base import Basis
from ..bases.general.sums import fixed_dummy
from ..bases.scheme import Workspace
from ..bases.singular_indices import mapped_formula
from ..errors import DimensionError, InputError, SingularError
from ..inputs import as_index, as_matrix, as_variable, brief, flat_entries, require_shape, require_square
from ..kinds import IndexLike, MatrixLike, Variable
from ..limits import MAX_BLOCK_DEGREE, MAX_BLOCK_SIZE, MAX_DIGITS, MAX_JACOBI_SIZE, MAX_MATRIX_NODES, check_limit
from ..matrix_families import display as orthogonal_display
from ..matrix_families.quadrature import Rule, quadrature
from ..native import Native, Substitution, Transform, Unrounded
from ..polynomials.value import basis_or_default, from_series, workspace
from ..ring import Ring, least_precision, with_decimals
from .expansion import from_value, value_of
from .matrix_polynomial import MatrixPolynomial

# The blocks are stored in this one symbol, so that families compare equal however k was named and no
# substitution can reach it. Index 0 belongs to the scalar families, whose members may be entries here.
_K = fixed_dummy("k", 1)


class OrthogonalMatrixPolynomials(orthogonal_display.Displayed, Native):
    """The family with ``s P_k = A_{k+1} P_{k+1} + B_k P_k + A_k* P_{k-1}``, ``P_0 = I`` and ``P_{-1} = 0``.

    The star is the conjugate transpose, so declare symbols real to keep `conjugate` out of results.
    If each B_k is Hermitian, the family is orthonormal for a positive definite matrix measure. The
    methods do not need that. `args` are the bound index, and the rows of A and of B.

    Parameters
    ----------
    k : Symbol
        The index.
    A, B : matrix
        Square and of one size; their entries may depend on `k`. A is used from k = 1 on, and must
        be invertible there; B is used from k = 0 on. `Piecewise` gives an index a value of its own.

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
        rows = (Tuple(*[Tuple(*[e.subs(index, _K) for e in row]) for row in m.tolist()]) for m in (a, b))
        return Basic.__new__(cls, _K, *rows)

    @classmethod
    def chebyshev(cls, A: MatrixLike, B: MatrixLike) -> OrthogonalMatrixPolynomials:
        """The Chebyshev matrix polynomials U_k, with ``s U_k = A* U_{k+1} + B U_k + A U_{k-1}``.

        That is the literature's convention, so each A_k of the family is the conjugate transpose of `A`.

        Examples
        --------
        >>> OrthogonalMatrixPolynomials.chebyshev(S.Half, 0).polynomial(3, s)[0, 0]
        8*s**3 - 4*s
        """
        return cls(_K, as_matrix(A, "A").H, B)

    @property
    def size(self) -> int:
        """The number of rows of each block and each polynomial."""
        return len(self.args[1])

    @property
    def free_symbols(self) -> set[Basic]:
        return {symbol for symbol in super().free_symbols if not symbol.has(_K)}

    def polynomial(self, n: IndexLike, s: Variable, basis: Basis | None = None) -> MatrixPolynomial:
        """P_n in the variable `s`, and in `basis` if one is given. The cost is n inverses and 3n products of blocks.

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
        The cost is that of `polynomial`.

        Examples
        --------
        >>> OrthogonalMatrixPolynomials(k, diag(k, 1), [[0, 1], [1, 0]]).second_kind(2, s).as_explicit().tolist()
        [[s/2, -1/2], [-1, s]]
        """
        return self._member(n, s, basis, second_kind=True)

    def jacobi_matrix(self, n: IndexLike) -> ImmutableMatrix:
        """The block tridiagonal J with B_0, ..., B_{n-1} on its diagonal, the A_k above and the A_k* below.

        ``det(s*I - J) = det(A_1 ... A_n) det P_n(s)``, so its eigenvalues are the zeros of P_n.

        Examples
        --------
        >>> OrthogonalMatrixPolynomials(k, k*I, k + a).jacobi_matrix(3).tolist()
        [[a, I, 0], [-I, a + 1, 2*I], [0, -2*I, a + 2]]
        """
        count, size = as_index(n, "the number of block rows"), self.size
        check_limit(count * size, MAX_JACOBI_SIZE, "the size of the block Jacobi matrix")
        total = count * size
        flat: list[Expr] = [S.Zero] * total**2
        for k in range(count):
            blocks = {(k, k): self._block("B", k)}
            if k:
                above = self._block("A", k)
                blocks |= {(k - 1, k): above, (k, k - 1): _adjoint(above)}
            ring = Ring([*self.atoms(Float), *(e for block in blocks.values() for e in flat_entries(block))])
            if k:
                _inverse(ring, above, k)
            for (row, column), block in blocks.items():
                for position, entry in enumerate(flat_entries(block)):
                    i, j = divmod(position, size)
                    flat[(row * size + i) * total + column * size + j] = ring.write(ring.read(entry))
        return ImmutableMatrix(total, total, flat)

    def quadrature(self, n: IndexLike, digits: IndexLike | None = None) -> Rule:
        """The Gauss rule on the zeros of P_n: n times `size` nodes, ascending, and a weight of rank one for each.

        The sum of ``P(node) * weight * Q(node).H`` is the inner product of P and Q if their degrees add
        up to less than 2n. A zero of multiplicity p is p nodes. The rule is exact, or has `digits`
        digits, which in a weight are relative to its largest entry.

        Examples
        --------
        >>> nodes, weights = OrthogonalMatrixPolynomials(k, eye(2), [[0, 1], [1, 0]]).quadrature(2)
        >>> nodes, weights[0].tolist()
        ((-2, 0, 0, 2), [[1/4, -1/4], [-1/4, 1/4]])
        """
        count, x = as_index(n, "the degree", minimum=1), Dummy("x")
        check_limit(count * self.size, MAX_MATRIX_NODES, "the number of nodes")
        wanted = None if digits is None else as_index(digits, "the number of digits", minimum=1)
        check_limit(wanted or 0, MAX_DIGITS, "the number of digits")
        if wanted and self.free_symbols:
            names = ", ".join(sorted(map(str, self.free_symbols)))
            raise InputError(
                f"nodes to {wanted} digits need numbers, but the family depends on {names}; substitute first"
            )
        members = [value_of(self._member(count, x, None, second_kind)) for second_kind in (False, True)]
        space = workspace(*members)
        if (precision := least_precision([self])) and not (wanted or self.free_symbols):
            wanted = prec_to_dps(precision)
        return quadrature(space, members[0].rows(space), members[1].rows(space), wanted)

    def _block(self, name: str, k: int) -> ImmutableMatrix:
        """A_k or B_k, with its decimals made exact before k is put in."""
        rows = self.args[1 if name == "A" else 2]
        block = as_matrix(with_decimals(rows).subs(_K, Integer(k)), name)
        try:
            Ring(flat_entries(block)).read_rows(block)
        except InputError as error:
            raise type(error)(f"{name}_k cannot be used at k = {k}: {error}") from None
        return block

    def _member(self, n: Any, s: Any, basis: Any, second_kind: bool) -> MatrixPolynomial:
        count, s, target = as_index(n, "the degree"), as_variable(s), basis_or_default(basis)
        check_limit(count, MAX_BLOCK_DEGREE, "the degree")
        check_limit(count * self.size, MAX_JACOBI_SIZE, "the degree times the size of the blocks")
        if s in self.free_symbols:
            raise InputError(f"the variable {s} already appears in A or B; choose another")
        above = [self._block("A", k + 1) for k in range(count)]
        middle = [self._block("B", k) for k in range(count)]
        below = [_adjoint(block) for block in above[:-1]]
        entries = [e for block in (*above, *middle, *below) for e in flat_entries(block)]
        space = Workspace(s, [*self.atoms(Float), *entries], [target], count)
        inverses = [_inverse(space, block, k) for k, block in enumerate(above, 1)]
        growth = Growth(space, count, f"the polynomial of degree {count}")
        zero, one = (matrices.diagonal(self.size, value) for value in (space.zero, space.one))
        # Both kinds take the same steps if A_0* Q_{-1} counts as -I.
        now, carried = (zero, one) if second_kind else (one, zero)
        for k in range(count):
            shifted = matrices.add(
                matrices.diagonal(self.size, space.x), matrices.scale(space.read_rows(middle[k]), -space.one)
            )
            after = matrices.multiply(space, inverses[k], matrices.add(matrices.multiply(space, shifted, now), carried))
            if k < len(below):
                carried = matrices.multiply(space, matrices.scale(space.read_rows(below[k]), -space.one), now)
                growth.check(k + 1, [entry.num for row in after for entry in row])
            now = after
        series = [entry.coefficients() for row in now for entry in row]
        return from_value(MatrixPolynomial, from_series(space, series, (self.size, self.size), target, move=False))

    def _map(self, transform: Transform) -> Any:
        transform = Unrounded(transform.old, transform.new) if isinstance(transform, Substitution) else transform
        return self.func(
            _K, *([[mapped_formula(e, _K, transform) for e in row] for row in rows] for rows in self.args[1:])
        )


def _adjoint(block: ImmutableMatrix) -> ImmutableMatrix:
    return block.T.applyfunc(conjugate)


def _inverse(ring: Ring, block: ImmutableMatrix, k: int) -> Rows:
    try:
        return inverse(ring, ring.read_rows(block))
    except ZeroDivisionError:
        raise SingularError(f"A_k must be invertible, but is singular at k = {k}: {brief(block.tolist())}") from None
