"""The algebraic constructions of Chan (2019), chapter 4, on sparse triples of field elements."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...algebra.elimination import row_reduce, transfer
from ...algebra.matrices import Rows, Sparse, accumulate, multiply, sparse_product
from ...ring import Field, Frac


@dataclass(frozen=True)
class Pencil:
    """``X (z C1 - C0)**-1 Y``, where the pencil has `size` rows and the result `order` rows."""

    size: int
    order: int
    x: Sparse
    c1: Sparse
    c0: Sparse
    y: Sparse

    def matrix(self, field: Field) -> Sparse:
        """``z C1 - C0``."""
        return accumulate({key: c * field.x for key, c in self.c1.items()}, self.c0, sign=-1)

    def resolvent(self, field: Field) -> tuple[Frac, Rows]:
        """The pencil's determinant and the resolvent; `ZeroDivisionError` for a singular pencil."""
        return transfer(field, self.x, self.matrix(field), self.y, self.size, (self.order, self.order))


def _moved(block: Sparse, row: int, col: int) -> Sparse:
    return {(i + row, j + col): c for (i, j), c in block.items()}


def _negated(block: Sparse) -> Sparse:
    return {key: -c for key, c in block.items()}


def _transposed(block: Sparse) -> Sparse:
    return {(j, i): c for (i, j), c in block.items()}


def constant(field: Field, matrix: Sparse, order: int) -> Pencil:
    """The triple of a constant matrix, which may be singular."""
    identity = {(i, i): field.one for i in range(order)}
    return Pencil(order, order, identity, {}, _negated(matrix), identity)


def product(a: Pencil, b: Pencil) -> Pencil:
    """a b, by Theorem 4.3.2."""
    n = a.size
    c0 = a.c0 | _moved(b.c0, n, n) | _moved(sparse_product(b.y, a.x), n, 0)
    return Pencil(n + b.size, a.order, _moved(b.x, 0, n), a.c1 | _moved(b.c1, n, n), c0, a.y)


def algebraic(a: Pencil, b: Pencil, d0: Sparse) -> Pencil:
    """z a d0 b, by Theorem 4.3.5."""
    n, m = a.size, a.size + a.order
    c1 = a.c1 | _moved(d0, n, n) | _moved(b.c1, m, m)
    c0 = a.c0 | _moved(_negated(a.x), n, 0) | _moved(_negated(b.y), m, n) | _moved(b.c0, m, m)
    return Pencil(m + b.size, a.order, _moved(b.x, 0, m), c1, c0, a.y)


def shift_left(field: Field, a: Pencil, d0: Sparse) -> Pencil:
    """z d0 a, by Theorem 4.3.1."""
    r = a.order
    c0 = _moved(_negated(a.y), r, 0) | _moved(a.c0, r, r)
    y = {(i, i): field.one for i in range(r)}
    return Pencil(r + a.size, r, _moved(_negated(a.x), 0, r), d0 | _moved(a.c1, r, r), c0, y)


def shift_right(field: Field, a: Pencil, d0: Sparse) -> Pencil:
    """z a d0, by Theorem 4.3.1."""
    n, r = a.size, a.order
    x = {(i, n + i): field.one for i in range(r)}
    return Pencil(n + r, r, x, a.c1 | _moved(d0, n, n), a.c0 | _moved(_negated(a.x), n, 0), _negated(a.y))


def transpose(a: Pencil) -> Pencil:
    """The triple of the transposed polynomial."""
    return Pencil(a.size, a.order, *map(_transposed, (a.y, a.c1, a.c0, a.x)))


def flip(a: Pencil) -> Pencil:
    """The same triple with the rows and columns of the pencil in reverse order."""
    last = a.size - 1
    c1, c0 = ({(last - i, last - j): c for (i, j), c in block.items()} for block in (a.c1, a.c0))
    x = {(i, last - j): c for (i, j), c in a.x.items()}
    return Pencil(a.size, a.order, x, c1, c0, {(last - i, j): c for (i, j), c in a.y.items()})


def transform(a: Pencil, e: Sparse, f: Sparse) -> Pencil:
    """``(X F, E C1 F, E C0 F, E Y)``."""
    c1, c0 = (sparse_product(sparse_product(e, block), f) for block in (a.c1, a.c0))
    return Pencil(a.size, a.order, sparse_product(a.x, f), c1, c0, sparse_product(e, a.y))


def add_through_input(a: Pencil, w: Sparse) -> Pencil:
    """a + c, given a constant W with ``X (z C1 - C0)**-1 W = a**-1 c``."""
    return replace(a, c0=accumulate(dict(a.c0), sparse_product(w, a.x), sign=-1))


def monic_input(a: Pencil, c: Sequence[Sparse]) -> Sparse:
    """That W when C1 = I and c has a lower degree than a: the sum of ``C0**k Y c_k`` (Theorem 4.3.3)."""
    w: Sparse = {}
    for coefficient in reversed(c):
        w = accumulate(sparse_product(a.c0, w), sparse_product(a.y, coefficient))
    return w


def solve_input(field: Field, a: Pencil, polynomial: Rows, c: Rows) -> Sparse | None:
    """That W for any triple `a` of `polynomial`, or None if there is none."""
    identity = {(i, i): field.one for i in range(a.size)}
    try:
        rows = transfer(field, a.x, a.matrix(field), identity, a.size, (a.order, a.size))[1]
    except ZeroDivisionError:
        return None
    equations = []
    for left, right in zip(multiply(field, polynomial, rows), c):
        series = [field.split(p) for p in field.common([entry.refactored() for entry in left] + right)[0]]
        for k in range(max(map(len, series))):
            equations.append([field(s[k]).cancel() if k < len(s) else field.zero for s in series])
    pivots = row_reduce(equations, a.size)
    if not all(entry.is_zero() for row in equations[len(pivots) :] for entry in row):
        return None
    return {(i, j): entry for i, row in zip(pivots, equations) for j, entry in enumerate(row[a.size :]) if entry}


def add_with_chain(field: Field, a: Pencil, c: Sequence[Sparse]) -> Pencil:
    """a + c for any c of degree d >= 1, with d - 1 more blocks of unknowns ``z**k X v``."""
    n, r, degree = a.size, a.order, len(c) - 1
    chain = [a.x] + [{(i, n + k * r + i): field.one for i in range(r)} for k in range(degree - 1)]
    c1, c0 = dict(a.c1), dict(a.c0)
    for k, unknown in enumerate(chain):
        accumulate(c0, sparse_product(sparse_product(a.y, c[k]), unknown), sign=-1)
        if k:
            accumulate(c1, chain[k - 1], n + (k - 1) * r, sign=-1)
            accumulate(c0, unknown, n + (k - 1) * r, sign=-1)
    accumulate(c1, sparse_product(sparse_product(a.y, c[degree]), chain[-1]))
    return replace(a, size=n + (degree - 1) * r, c1=c1, c0=c0)
