"""The pencil of a graph as SymPy matrices, and what is computed from the pencil itself."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from sympy import Abs, Expr, ImmutableMatrix, ImmutableSparseMatrix, Max, S

from ..algebra.elimination import transfer
from ..algebra.matrices import Sparse, to_sparse
from ..algebra.univariate import lowest_terms
from ..errors import SingularError
from ..expressions import kept, kept_polynomial, kept_quotient
from ..kinds import Shape, Variable
from ..ring import Frac, dense_matrix
from .graph import Node, pencil_of, workspace

NAMES = ("X", "C1", "C0", "Y")

# Above this size the matrices are returned as sparse ones.
_MAX_DENSE_SIZE = 200

PencilMatrix = ImmutableMatrix | ImmutableSparseMatrix


def pencil_matrix(entries: Sparse, shape: Shape, write: Callable[[Frac], Expr], size: int) -> PencilMatrix:
    """A SymPy matrix that belongs to a pencil with `size` rows. `write` makes an expression of each entry."""
    matrix = ImmutableSparseMatrix(*shape, {key: write(value) for key, value in entries.items()})
    return matrix if size > _MAX_DENSE_SIZE else ImmutableMatrix(matrix)


class PencilMatrices:
    """The four matrices of a graph. They are assembled once, in the ring, and become expressions on request."""

    def __init__(self, root: Node, var: Variable) -> None:
        self._space = workspace(root, var)
        self._pencil = pencil_of(root, self._space)

    def _square(self, entries: Sparse, write: Callable[[Frac], Expr]) -> PencilMatrix:
        size = self._pencil.size
        return pencil_matrix(entries, (size, size), write, size)

    def named(self, name: str) -> PencilMatrix:
        """The matrix with one of the `NAMES`."""
        size, order = self._pencil.size, self._pencil.order
        shape = order if name == "X" else size, order if name == "Y" else size
        return pencil_matrix(getattr(self._pencil, name.lower()), shape, partial(kept, self._space), size)

    def pencil(self) -> PencilMatrix:
        """``z C1 - C0``."""
        space = self._space
        return self._square(self._pencil.matrix(space), lambda p: kept_polynomial(space, p.coefficients()))

    def resolvent(self) -> ImmutableMatrix:
        """``X (z C1 - C0)**-1 Y`` in lowest terms."""
        try:
            rows = self._pencil.resolvent(self._space)[1]
        except ZeroDivisionError:
            raise SingularError("the pencil is singular: det(z C1 - C0) is identically zero") from None
        values = [lowest_terms(e.refactored()) for row in rows for e in row]
        return dense_matrix((self._pencil.order,) * 2, [kept_quotient(self._space, e) for e in values])

    def comrade(self) -> PencilMatrix:
        """``C1**-1 C0``."""
        space, pencil, size = self._space, self._pencil, self._pencil.size
        identity = {(i, i): space.one for i in range(size)}
        try:
            _, rows = transfer(space, identity, pencil.c1, pencil.c0, size, (size, size))
        except ZeroDivisionError:
            raise SingularError("C1 is singular, so there is no comrade matrix; use pencil()") from None
        return self._square(to_sparse(rows), lambda value: kept(space, value.refactored()))

    def entries(self) -> set[Expr]:
        """The distinct nonzero entries of C1 and C0."""
        return {self._space.write(value) for matrix in (self._pencil.c1, self._pencil.c0) for value in matrix.values()}

    def height(self) -> Expr:
        """The largest of their absolute values."""
        return Max(S.Zero, *map(Abs, self.entries()))
