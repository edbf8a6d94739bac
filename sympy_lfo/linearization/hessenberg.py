"""The scalar gluing theorem."""

from __future__ import annotations

from typing import Any

from sympy import ImmutableMatrix, Mul, diag

from ..errors import InputError
from ..inputs import as_scalar, brief, require_square
from ..kinds import MatrixLike, ScalarLike
from .nodes import constant


def hessenberg_companion(A: MatrixLike, B: MatrixLike, c0: ScalarLike) -> ImmutableMatrix:
    """The upper Hessenberg C with ``det(zI - C) = z det(zI - A) det(zI - B) + c0``.

    `A` and `B` are upper Hessenberg with no zero on their subdiagonals. This is Theorem 2.2.1 of
    Chan (2019).

    Examples
    --------
    >>> hessenberg_companion([[sqrt(2)]], [[-sqrt(2)]], -5).tolist()
    [[sqrt(2), 0, 5], [-1, 0, 0], [0, -1, -sqrt(2)]]
    """
    first, second = _hessenberg(A, "A"), _hessenberg(B, "B")
    result = diag(first, 0, second)
    result[first.rows, first.rows - 1] = result[first.rows + 1, first.rows] = -1
    subdiagonal = Mul(*[m[i + 1, i] for m in (first, second) for i in range(m.rows - 1)])
    result[0, -1] = -as_scalar(c0, "c0") / subdiagonal
    return constant(result, "the companion matrix")


def _hessenberg(value: Any, name: str) -> ImmutableMatrix:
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
