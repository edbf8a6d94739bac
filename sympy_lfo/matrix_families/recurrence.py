"""The block three-term recurrence ``s P_k = A_{k+1} P_{k+1} + B_k P_k + A_k* P_{k-1}``, and what is built from it.

See D. Damanik, A. Pushnitski and B. Simon, The analytic theory of matrix orthogonal polynomials, Surveys in
Approximation Theory 4 (2008).
"""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Float, ImmutableMatrix, Integer, S, Tuple, conjugate

from ..algebra import matrices
from ..algebra.determinants import inverse
from ..algebra.growth import Growth
from ..algebra.matrices import Rows
from ..bases.base import Basis
from ..bases.general.sums import fixed_dummy
from ..bases.scheme import Workspace
from ..errors import InputError, SingularError
from ..inputs import as_matrix, brief, flat_entries
from ..kinds import Variable
from ..limits import MAX_BLOCK_DEGREE, MAX_JACOBI_SIZE, check_limit
from ..polynomials.value import Value, from_series
from ..ring import Ring, with_decimals

# The blocks are stored in this one symbol, so that families compare equal however k was named and no
# substitution can reach it. Index 0 belongs to the scalar families, whose members may be entries here.
K = fixed_dummy("k", 1)


@dataclass(frozen=True)
class BlockRecurrence:
    """The rows of A_k and of B_k, as expressions in `K`."""

    A: Tuple
    B: Tuple

    @property
    def size(self) -> int:
        return len(self.A)

    @property
    def floats(self) -> set[Float]:
        """Those in either block. They set the precision of a result, also where no block of it has one."""
        return self.A.atoms(Float) | self.B.atoms(Float)

    def block(self, name: str, k: int) -> ImmutableMatrix:
        """A_k or B_k, with its decimals made exact before k is put in."""
        block = as_matrix(with_decimals(self.A if name == "A" else self.B).subs(K, Integer(k)), name)
        try:
            Ring(flat_entries(block)).read_rows(block)
        except InputError as error:
            raise type(error)(f"{name}_k cannot be used at k = {k}: {error}") from None
        return block

    def member(self, count: int, s: Variable, basis: Basis, second_kind: bool) -> Value:
        """The polynomial with the index `count`, of the first or the second kind."""
        check_limit(count, MAX_BLOCK_DEGREE, "the degree")
        check_limit(count * self.size, MAX_JACOBI_SIZE, "the degree times the size of the blocks")
        above = [self.block("A", k + 1) for k in range(count)]
        middle = [self.block("B", k) for k in range(count)]
        below = [_adjoint(block) for block in above[:-1]]
        entries = [e for block in (*above, *middle, *below) for e in flat_entries(block)]
        space = Workspace(s, [*self.floats, *entries], [basis], count)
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
        return from_series(space, series, (self.size, self.size), basis, move=False)

    def jacobi_matrix(self, count: int) -> ImmutableMatrix:
        """The block tridiagonal matrix with `count` block rows."""
        size = self.size
        check_limit(count * size, MAX_JACOBI_SIZE, "the size of the block Jacobi matrix")
        total = count * size
        flat: list[Expr] = [S.Zero] * total**2
        for k in range(count):
            blocks = {(k, k): self.block("B", k)}
            if k:
                above = self.block("A", k)
                blocks |= {(k - 1, k): above, (k, k - 1): _adjoint(above)}
            ring = Ring([*self.floats, *(e for block in blocks.values() for e in flat_entries(block))])
            if k:
                _inverse(ring, above, k)
            for (row, column), block in blocks.items():
                for position, entry in enumerate(flat_entries(block)):
                    i, j = divmod(position, size)
                    flat[(row * size + i) * total + column * size + j] = ring.write(ring.read(entry))
        return ImmutableMatrix(total, total, flat)


def _adjoint(block: ImmutableMatrix) -> ImmutableMatrix:
    return block.T.applyfunc(conjugate)


def _inverse(ring: Ring, block: ImmutableMatrix, k: int) -> Rows:
    try:
        return inverse(ring, ring.read_rows(block))
    except ZeroDivisionError:
        raise SingularError(f"A_k must be invertible, but is singular at k = {k}: {brief(block.tolist())}") from None
