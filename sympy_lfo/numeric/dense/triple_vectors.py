"""Eigenvectors of the polynomial of a composed triple, from those of its pencil."""

from __future__ import annotations

import operator
from functools import reduce

import numpy as np
from sympy import ImmutableMatrix

from ...errors import ConvergenceError
from ...inputs import flat_entries
from ...linearization.graph import Node, fold, postorder
from ...linearization.nodes import Companion, Explicit, Glued, Product, Scaled, Sum, Transposed
from ...polynomials.value import MONOMIALS, Value
from ..arrays.bases import ZERO_EXPONENT
from ..arrays.doubles import Array, exponent_of, times_power_of_two, to_array, unit_columns
from ..reading import Problem, in_doubles, leaf_polynomial
from ..sources import expanded

# A vector is replaced if its residual is above _RESIDUAL times the norm of P, and _FAR times the least possible one.
_RESIDUAL, _FAR = 1e-11, 1e3
_BLOCK = 2**22


def vectors(root: Node, problem: Problem, values: Array, right: Array, left: Array) -> tuple[Array, Array]:
    """``X v`` and ``Y.H w``, except where those parts of the pencil's vectors are lost in the rest."""
    assert problem.ends
    if root.order == 1 or not len(values):
        return np.ones((root.order, len(values)), dtype=complex), np.ones((root.order, len(values)), dtype=complex)
    x, y = problem.ends
    right, left = unit_columns(x @ right), unit_columns(y.conj().T @ left)
    explicit = any(isinstance(node, Explicit) for node in postorder(root))
    if explicit and (not problem.determinant.affordable or problem.determinant.rounded):
        # Its polynomial is out of reach, or lost to rounding, so only a vector that is lost altogether can be told.
        if not (np.isfinite(right).all() and np.isfinite(left).all()):
            raise ConvergenceError("X or Y annuls an eigenvector of the pencil; check the triple, and its scaling")
        return right, left
    step = max(1, _BLOCK // root.order**2)
    for block in (slice(i, i + step) for i in range(0, len(values), step)):
        matrices = _evaluated(root, values[block])
        _correct(matrices, right[:, block])
        _correct(matrices.conj().transpose(0, 2, 1), left[:, block])
    return right, left


def _correct(matrices: Array, columns: Array) -> None:
    # Deep in a recursion P has huge singular values and nearly any vector passes. So a residual can
    # expose a wrong vector, but is no way to compute them all.
    residuals = np.linalg.norm(np.einsum("mij,jm->mi", matrices, columns), axis=1)
    suspects = np.flatnonzero(~(residuals <= _RESIDUAL))
    _, singular_values, vh = np.linalg.svd(matrices[suspects])
    wrong = ~(residuals[suspects] <= _FAR * singular_values[:, -1])
    columns[:, suspects[wrong]] = unit_columns(vh[wrong, -1].conj().T)


class _Values:
    """A matrix at each point, times ``2**exponents``."""

    def __init__(self, matrices: Array, exponents: Array | int = 0) -> None:
        tops = np.abs(matrices).max(axis=(1, 2))
        self.matrices = times_power_of_two(matrices, -exponent_of(tops)[:, None, None])
        self.exponents = np.where(tops == 0, ZERO_EXPONENT, exponents + exponent_of(tops))

    def __matmul__(self, other: _Values) -> _Values:
        return _Values(self.matrices @ other.matrices, self.exponents + other.exponents)

    def __add__(self, other: _Values) -> _Values:
        top = np.maximum(self.exponents, other.exponents)
        a, b = (times_power_of_two(v.matrices, (v.exponents - top)[:, None, None]) for v in (self, other))
        return _Values(a + b, top)


def _evaluated(root: Node, z: Array) -> Array:
    """P at each point through the recursion, scaled so that its largest entry is about 1."""

    def leaf(source: Value) -> _Values:
        polynomial = in_doubles(source)
        multipliers, _, exponents = polynomial.multipliers(z)
        return _Values(np.tensordot(multipliers.T, polynomial.coeffs, 1), exponents)

    def constant(matrix: ImmutableMatrix, factors: Array | float = 1.0) -> _Values:
        return _Values(factors * to_array(flat_entries(matrix)).reshape(1, *matrix.shape))

    def step(node: Node, *parts: _Values) -> _Values:
        if isinstance(node, Companion):
            return leaf(leaf_polynomial(node))
        if isinstance(node, Explicit):
            return leaf(expanded(node))
        if isinstance(node, Product):
            return parts[0] @ parts[1]
        if isinstance(node, Glued):
            factors = [*parts[: node.d0_at], constant(node.d0, z[:, None, None]), *parts[node.d0_at :]]
            return reduce(operator.matmul, factors) + constant(node.c0)
        if isinstance(node, Scaled):
            return constant(node.matrix) @ parts[0] if node.on_left else parts[0] @ constant(node.matrix)
        if isinstance(node, Sum):
            return parts[0] + leaf(leaf_polynomial(Companion(MONOMIALS, node.coeffs, trusted=True)))
        if isinstance(node, Transposed):
            return _Values(parts[0].matrices.transpose(0, 2, 1), parts[0].exponents)
        return parts[0]

    return fold(root, step).matrices
