"""Two upper Hessenberg matrices joined into one, by Theorem 2.2.1 of Chan (2019)."""

from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, Mul, diag

from ..errors import InputError
from ..inputs import brief, require_square
from .nodes import constant


def joined(A: ImmutableMatrix, B: ImmutableMatrix, c0: Expr) -> ImmutableMatrix:
    """The upper Hessenberg C with ``det(zI - C) = z det(zI - A) det(zI - B) + c0``."""
    result = diag(A, 0, B)
    result[A.rows, A.rows - 1] = result[A.rows + 1, A.rows] = -1
    result[0, -1] = -c0 / Mul(*[m[i + 1, i] for m in (A, B) for i in range(m.rows - 1)])
    return constant(result, "the companion matrix")


def as_hessenberg(value: Any, name: str) -> ImmutableMatrix:
    """A user's matrix, which must be upper Hessenberg with no zero on its subdiagonal."""
    matrix = constant(value, name)
    require_square(matrix.shape, f"{name} in hessenberg_companion")
    if not matrix.rows:
        raise InputError(f"{name} must have at least one row")
    for i in range(1, matrix.rows):
        if not matrix[i, i - 1]:
            raise InputError(f"{name} has a zero on its subdiagonal, at entry {(i, i - 1)}")
        for j in (j for j in range(i - 1) if matrix[i, j]):
            raise InputError(f"{name} is not upper Hessenberg: its entry {(i, j)} is {brief(matrix[i, j])}")
    return matrix
