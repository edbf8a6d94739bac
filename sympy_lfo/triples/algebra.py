"""Arithmetic on nodes, which picks the published layout for ``z*a*d0*b + c0`` however it is bracketed."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import ImmutableMatrix, eye, zeros

from ..bases.expansion import MONOMIALS, Expansion
from ..inputs import flat_entries
from .graph import Node, polynomial_of, workspace
from .nodes import Algebraic, Companion, Glued, Product, ScaledLeft, ScaledRight, ShiftLeft, ShiftRight, Sum

# A higher power of z is one companion block, not a construction nested that deep.
_MAX_SHIFTS = 64


def _is_zero(matrix: ImmutableMatrix) -> bool:
    return not any(flat_entries(matrix))


def _is_scalar(matrix: ImmutableMatrix) -> bool:
    return not matrix.rows or matrix == matrix[0] * eye(matrix.rows)


def _open_shift(node: Node, on_left: bool) -> tuple[Node, ImmutableMatrix] | None:
    """(a, d0) if `node` is ``z d0 a`` (`on_left`) or ``z a d0``, with nothing added yet."""
    if not isinstance(node, ShiftLeft | ShiftRight) or not _is_zero(node.c0):
        return None
    return (node.parts[0], node.d0) if isinstance(node, ShiftLeft) == on_left or _is_scalar(node.d0) else None


def _glued_product(a: Node, d0: ImmutableMatrix, b: Node) -> Node:
    if isinstance(a, ScaledRight):
        d0, a = a.matrix * d0, a.parts[0]
    if isinstance(b, ScaledLeft):
        d0, b = d0 * b.matrix, b.parts[0]
    return Algebraic(a, b, d0, zeros(a.order))


def times_variable(node: Node, d0: ImmutableMatrix, on_left: bool) -> Node:
    """``z d0 node`` or ``z node d0``."""
    if _is_scalar(d0) and isinstance(node, Product):
        return _glued_product(node.parts[0], d0, node.parts[1])
    if isinstance(node, ScaledLeft | ScaledRight) and (node.on_left == on_left or _is_scalar(d0)):
        on_left = node.on_left
        d0, node = d0 * node.matrix if on_left else node.matrix * d0, node.parts[0]
    return (ShiftLeft if on_left else ShiftRight)(node, d0, zeros(node.order))


def times_constant(node: Node, matrix: ImmutableMatrix, on_left: bool) -> Node:
    if matrix == eye(node.order):
        return node
    if found := _open_shift(node, on_left):
        a, d0 = found
        return (ShiftLeft if on_left else ShiftRight)(a, matrix * d0 if on_left else d0 * matrix, zeros(a.order))
    return (ScaledLeft if on_left else ScaledRight)(node, matrix)


def times_polynomial(node: Node, factor: Expansion, on_left: bool) -> Node:
    *lower, top = factor.coeffs
    if factor.basis != MONOMIALS or not all(map(_is_zero, lower)) or len(lower) > _MAX_SHIFTS:
        return product(Companion.of(factor), node) if on_left else product(node, Companion.of(factor))
    if not lower:
        return times_constant(node, top, on_left)
    for _ in lower[1:]:
        node = times_variable(node, ImmutableMatrix(eye(node.order)), on_left)
    return times_variable(node, top, on_left)


def product(a: Node, b: Node) -> Node:
    if a.order == b.order and (found := _open_shift(a, on_left=False)):
        return _glued_product(*found, b)
    return Product(a, b)


def power(node: Node, exponent: int) -> Node:
    if not exponent:
        return Companion(MONOMIALS, [eye(node.order)])
    result = node
    for bit in bin(exponent)[3:]:
        result = Product(result, result)
        if bit == "1":
            result = Product(result, node)
    return result


def plus(node: Node, term: Expansion) -> Node:
    degree = max(term.degree(), 0)
    if isinstance(node, Companion) and node.basis._holds(degree):
        # The first block row of a companion pencil holds the coefficients, so the sum needs no solving.
        own = node.expansion(term.var)
        space = own._workspace(term)
        total = [p + q for p, q in zip(own._polynomials(space), term._polynomials(space))]
        return Companion.of(Expansion._from_polynomials(space, total, term._shape, node.basis, node.grade))
    return _plus_powers(node, term.to_basis(MONOMIALS).coeffs[: degree + 1])


def _plus_powers(node: Node, coeffs: Sequence[ImmutableMatrix]) -> Node:
    if len(coeffs) == 1 and isinstance(node, Glued):
        return type(node)(*node.parts, node.d0, node.c0 + coeffs[0])
    if len(coeffs) == 1 and isinstance(node, Sum) and len(node.coeffs) == 1:
        coeffs, node = [node.coeffs[0] + coeffs[0]], node.parts[0]
    return node if all(map(_is_zero, coeffs)) else Sum(node, coeffs)


def expansion_of(node: Node, var: object) -> Expansion:
    """The node's polynomial, in powers of `var`."""
    space = workspace(node, var)
    values = [entry for row in polynomial_of(node, space) for entry in row]
    return Expansion._from_polynomials(space, values, (node.order, node.order), MONOMIALS)
