"""The unimodular matrices that take the pencil L of a standard triple to ``diag(P, I)``.

Let the columns of K span the kernel of X, and the rows of M the left kernel of Y. In those coordinates P is the
Schur complement of ``B = M L K``, so L is a linearization exactly if B is unimodular, and block elimination
gives E and F. Only B is inverted, so P may be singular.
"""

from __future__ import annotations

from ...algebra.elimination import row_reduce, transfer
from ...algebra.matrices import Sparse, accumulate, sparse_product, to_sparse
from ...algebra.univariate import lowest_terms
from ...ring import Field
from .algebraic import Pencil, transpose


def _inverse_and_kernel(field: Field, x: Sparse, order: int, size: int) -> tuple[Sparse, Sparse]:
    """A right inverse of X, and a basis of its kernel; `ZeroDivisionError` if its rows are dependent."""
    rows = [
        [x.get((i, j), field.zero) for j in range(size)] + [field(int(i == j)) for j in range(order)]
        for i in range(order)
    ]
    pivots = row_reduce(rows, size)
    if len(pivots) < order:
        raise ZeroDivisionError
    free = [j for j in range(size) if j not in pivots]
    inverse = {(p, j): entry for p, row in zip(pivots, rows) for j, entry in enumerate(row[size:]) if entry}
    kernel = {(p, k): -row[j] for p, row in zip(pivots, rows) for k, j in enumerate(free) if row[j]}
    return inverse, kernel | {(j, k): field.one for k, j in enumerate(free)}


def unimodular_equivalence(field: Field, pencil: Pencil) -> tuple[Sparse, Sparse] | None:
    """E and F, or None if there are none of this kind."""
    n, rest, matrix = pencil.order, pencil.size - pencil.order, pencil.matrix(field)
    try:
        x_inverse, k = _inverse_and_kernel(field, pencil.x, n, pencil.size)
        y_inverse, m = (
            {(j, i): entry for (i, j), entry in block.items()}
            for block in _inverse_and_kernel(field, transpose(pencil).x, n, pencil.size)
        )
        identity, right = {(i, i): field.one for i in range(rest)}, sparse_product(matrix, k)
        det, rows = transfer(field, identity, sparse_product(m, right), m, rest, (rest, pencil.size))
    except ZeroDivisionError:
        return None
    if len(lowest_terms(det.refactored()).coefficients()) > 1:
        return None
    lower = to_sparse([[lowest_terms(entry.refactored()) for entry in row] for row in rows])
    e = accumulate(dict(y_inverse), sparse_product(sparse_product(y_inverse, right), lower), sign=-1)
    f = accumulate(
        dict(x_inverse), sparse_product(k, sparse_product(lower, sparse_product(matrix, x_inverse))), sign=-1
    )
    return accumulate(e, lower, row=n), accumulate(f, k, col=n)
