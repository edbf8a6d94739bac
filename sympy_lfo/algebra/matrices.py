"""Arithmetic on matrices of field elements, held as lists of rows."""

from __future__ import annotations

from collections.abc import Sequence

from ..ring import Field, Frac, Numerator

Rows = list[list[Frac]]
Sparse = dict[tuple[int, int], Frac]


def diagonal(size: int, value: Frac) -> Rows:
    return [[value if i == j else value.field.zero for j in range(size)] for i in range(size)]


def transpose(a: Rows) -> Rows:
    return [list(column) for column in zip(*a)]


def add(a: Rows, b: Rows) -> Rows:
    return [[(p + q).cancel() for p, q in zip(left, right)] for left, right in zip(a, b)]


def scale(a: Rows, factor: Frac) -> Rows:
    return [[(entry * factor).cancel() for entry in row] for row in a]


def trace(field: Field, a: Rows) -> Frac:
    return field.sum(row[i] for i, row in enumerate(a)).cancel()


def dot(field: Field, row: Sequence[tuple[int, Numerator]], column: Sequence[Numerator]) -> Numerator:
    """The product of a sparse row of numerators, as (position, value) pairs, and a dense column."""
    total: Numerator = 0
    for k, value in row:
        if other := column[k]:
            total = value * other + total if total else value * other
    return field.reduce(total)


def nonzeros(row: Sequence[Numerator]) -> list[tuple[int, Numerator]]:
    return [(k, value) for k, value in enumerate(row) if value]


def multiply(field: Field, a: Rows, b: Rows, cols: int | None = None) -> Rows:
    """The product. `cols` is needed only when `b` has no rows to tell it."""
    columns = [field.common(column) for column in (zip(*b) if b else [()] * (cols or 0))]
    product = []
    for nums, left in map(field.common, a):
        row = nonzeros(nums)
        product.append([(field(dot(field, row, column)) * (left * right)).cancel() for column, right in columns])
    return product


def power(field: Field, a: Rows, exponent: int) -> Rows:
    result = diagonal(len(a), field.one)
    for bit in bin(exponent)[2:]:
        result = multiply(field, result, result)
        if bit == "1":
            result = multiply(field, result, a)
    return result


def to_sparse(a: Rows) -> Sparse:
    return {(i, j): entry for i, row in enumerate(a) for j, entry in enumerate(row) if entry}


def sparse_product(a: Sparse, b: Sparse) -> Sparse:
    by_row: dict[int, list[tuple[int, Frac]]] = {}
    for (k, j), value in b.items():
        by_row.setdefault(k, []).append((j, value))
    product: Sparse = {}
    for (i, k), left in a.items():
        accumulate(product, {(i, j): left * right for j, right in by_row.get(k, ())})
    return product


def accumulate(target: Sparse, block: Sparse, row: int = 0, col: int = 0, sign: int = 1) -> Sparse:
    """Add ``sign * block`` to `target` in place, with its corner at (`row`, `col`)."""
    for (i, j), value in block.items():
        key = (i + row, j + col)
        value = value if sign == 1 else -value
        value = (target[key] + value if key in target else value).cancel()
        if value:
            target[key] = value
        else:
            target.pop(key, None)
    return target
