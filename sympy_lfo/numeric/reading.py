"""Reading a polynomial or a triple into doubles, after the checks that need no arithmetic."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from sympy import Dummy, ImmutableMatrix

from ..algebra.matrices import Sparse
from ..inputs import flat_entries, require_square
from ..limits import MAX_DENSE_SIZE, check_limit
from ..linearization.graph import Node, fold, pencil_of, workspace
from ..linearization.nodes import Companion, Explicit, Glued, Scaled, Sum
from ..polynomials.value import Value
from .arrays.bases import MONOMIAL_PENCIL, numeric_basis
from .arrays.doubles import (
    Array,
    Operand,
    RangeError,
    as_dense,
    narrowed,
    require_no_symbols,
    ring_array,
    to_array,
    to_scaled_array,
)
from .arrays.inverses import is_nonsingular
from .arrays.polynomial import DensePolynomial
from .determinant import Determinant, of_polynomial, of_triple
from .sources import Source, arrays_of, entries_of, order_and_grade, pencil_size, shape_of, symbols_of
from .sparse.polynomial import LargePolynomial


class Problem(NamedTuple):
    polynomial: DensePolynomial
    """P itself, or the pencil of a triple."""
    total: int
    """The size of P times its grade: its eigenvalues, finite and infinite."""
    all_finite: bool
    """Whether it is already known that none of those is infinite."""
    determinant: Determinant
    ends: tuple[Array, Array] | None = None
    """X and Y of a triple."""
    in_range: bool = True
    """Whether the numbers in P are in the range of doubles. If not, its eigenvalues may not be either."""


def require_numbers(source: Source) -> None:
    """Refuse a symbol other than the variable."""
    require_no_symbols(symbols_of(source))


def require_square_numbers(source: Source, caller: str) -> None:
    """The same, and refuse a polynomial that is not square or is too large for dense work."""
    require_numbers(source)
    if not isinstance(source, Node):
        require_square(shape_of(source), caller)
        require_dense(source)


def require_dense(source: Source) -> None:
    """Refuse a pencil that is too large to be solved as a dense matrix."""
    check_limit(pencil_size(source), MAX_DENSE_SIZE, "the size of the pencil to solve as a dense matrix")


def leaf_polynomial(node: Companion) -> Value:
    return node.value(Dummy("z")).settled()


def in_doubles(polynomial: Value) -> DensePolynomial:
    coeffs = narrowed(np.array([as_dense(c) for c in _coefficients(polynomial)]))
    return DensePolynomial(coeffs, numeric_basis(polynomial.basis, len(coeffs) - 1))


def as_large(polynomial: Value) -> LargePolynomial:
    coeffs = _coefficients(polynomial)
    return LargePolynomial(coeffs, numeric_basis(polynomial.basis, len(coeffs) - 1))


def _coefficients(polynomial: Value) -> list[Operand]:
    return arrays_of(polynomial) or list(to_array(entries_of(polynomial)).reshape(-1, *shape_of(polynomial)))


def polynomial_problem(source: Value) -> Problem:
    determinant, (n, grade) = of_polynomial(source), order_and_grade(source)
    try:
        return Problem(in_doubles(source), n * grade, False, determinant)
    except RangeError:
        if not determinant.within_reach:
            raise
    entries, m = entries_of(source), shape_of(source)[1]
    coeffs, exponents = zip(*(to_scaled_array(entries[i : i + n * m]) for i in range(0, len(entries), n * m)))
    polynomial = DensePolynomial(
        np.reshape(coeffs, (-1, n, m)), numeric_basis(source.basis, grade), np.array(exponents)
    )
    return Problem(polynomial, n * grade, False, determinant, in_range=False)


def pencil_problem(root: Node) -> Problem:
    space = workspace(root)
    pencil, size, n = pencil_of(root, space), root.size, root.order

    def dense(block: Sparse, rows: int, cols: int) -> Array:
        values = ring_array(space, block.values())
        matrix = np.zeros((rows, cols), dtype=values.dtype)
        if block:
            matrix[tuple(np.array(list(block)).T)] = values
        return matrix

    polynomial = DensePolynomial(
        np.array([-dense(pencil.c0, size, size), dense(pencil.c1, size, size)]), MONOMIAL_PENCIL
    )
    ends = dense(pencil.x, n, size), dense(pencil.y, size, n)
    return Problem(polynomial, n * root.grade, has_full_degree(root), of_triple(root), ends)


def has_full_degree(root: Node) -> bool:
    """Whether it is clear that no eigenvalue of a triple's polynomial is infinite."""
    return root.monic or fold(root, _keeps_full_degree)


def _keeps_full_degree(node: Node, *parts: bool) -> bool:
    """Whether the leading coefficient is a product of matrices that are clearly nonsingular."""
    if not all(parts) or isinstance(node, Explicit):
        return False
    if isinstance(node, Companion):
        return is_nonsingular(*in_doubles(leaf_polynomial(node)).leading())
    if isinstance(node, Sum):
        return len(node.coeffs) <= node.parts[0].grade
    if isinstance(node, Glued):
        return _is_invertible(node.d0)
    return not isinstance(node, Scaled) or _is_invertible(node.matrix)


def _is_invertible(matrix: ImmutableMatrix) -> bool:
    array = to_array(flat_entries(matrix)).reshape(1, *matrix.shape)
    return is_nonsingular(array, np.abs(array))
