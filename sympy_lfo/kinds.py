"""The kinds of argument that the public functions take, named once. `inputs` reads each of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Protocol, SupportsComplex, SupportsFloat, SupportsIndex, TypeAlias

from sympy import Expr, Indexed, Interval, MatrixBase, MatrixExpr, Poly, Symbol
from sympy.polys.matrices import DomainMatrix


class ArrayLike(Protocol):
    """A NumPy array or a SciPy sparse matrix, described so that neither package is imported."""

    @property
    def shape(self) -> tuple[int, ...]: ...

    @property
    def ndim(self) -> int: ...


IndexLike: TypeAlias = SupportsIndex
"""A Python, SymPy or NumPy integer."""

ScalarLike: TypeAlias = Expr | Poly | SupportsFloat | SupportsComplex | complex
"""An expression, or a number of Python, NumPy or mpmath."""

ScalarsLike: TypeAlias = Iterable[ScalarLike] | MatrixBase
"""Scalars in order: a list, a range, an array, or a matrix with one row or column."""

MatrixLike: TypeAlias = (
    MatrixBase | MatrixExpr | DomainMatrix | ArrayLike | Sequence[ScalarsLike | ScalarLike] | ScalarLike
)
"""A matrix, or its rows. A flat list is a column, and a scalar is 1 x 1."""

IntervalLike: TypeAlias = Interval | ScalarsLike
"""The two ends."""

Variable: TypeAlias = Symbol | Indexed

Shape: TypeAlias = tuple[int, int]
