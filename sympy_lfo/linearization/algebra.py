"""Arithmetic on nodes, which picks the published layout for ``z*a*d0*b + c0`` however it is bracketed."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Sequence

from sympy import ImmutableMatrix, eye, zeros

from ..bases.scheme import Scheme
from ..inputs import flat_entries
from ..kinds import Variable
from ..polynomials import arithmetic
from ..polynomials.value import MONOMIALS, Value, from_polynomials
from ..ring import dense_matrix, faithful, least_precision, with_decimals
from .graph import Node, polynomial_of, postorder, workspace
from .nodes import (
    Algebraic,
    Companion,
    Flipped,
    Glued,
    Product,
    Scaled,
    ScaledLeft,
    ScaledRight,
    ShiftLeft,
    ShiftRight,
    Sum,
    Transformed,
    Transposed,
)

# A higher power of z is one companion block, not a construction nested that deep.
_MAX_SHIFTS = 64


def _is_zero(matrix: ImmutableMatrix) -> bool:
    return not any(flat_entries(matrix))


def _is_scalar(matrix: ImmutableMatrix) -> bool:
    return not matrix.rows or matrix == matrix[0] * eye(matrix.rows)


def _exactly(operation: Callable[..., ImmutableMatrix], *constants: ImmutableMatrix) -> ImmutableMatrix:
    """`operation` with nothing rounded. The triple notes the precision if the result does not show it."""
    if not (precision := least_precision(constants)):
        return operation(*constants)
    result = operation(*map(with_decimals, constants))
    return ImmutableMatrix(*result.shape, faithful(flat_entries(result), precision))


def _times(a: ImmutableMatrix, b: ImmutableMatrix, in_order: bool = True) -> ImmutableMatrix:
    return _exactly(operator.mul, *((a, b) if in_order else (b, a)))


def _coefficients(value: Value) -> list[ImmutableMatrix]:
    return [dense_matrix(value.shape, entries) for entries in value.stored[0]]


def _open_shift(node: Node, on_left: bool) -> tuple[Node, ImmutableMatrix] | None:
    """(a, d0) if `node` is ``z d0 a`` (`on_left`) or ``z a d0``, with nothing added yet."""
    if not isinstance(node, ShiftLeft | ShiftRight) or not _is_zero(node.c0):
        return None
    return (node.parts[0], node.d0) if isinstance(node, ShiftLeft) == on_left or _is_scalar(node.d0) else None


def _glued_product(a: Node, d0: ImmutableMatrix, b: Node) -> Node:
    if isinstance(a, ScaledRight):
        d0, a = _times(a.matrix, d0), a.parts[0]
    if isinstance(b, ScaledLeft):
        d0, b = _times(d0, b.matrix), b.parts[0]
    return Algebraic(a, b, d0, zeros(a.order))


def times_variable(node: Node, d0: ImmutableMatrix, on_left: bool) -> Node:
    """``z d0 node`` or ``z node d0``."""
    if _is_scalar(d0) and isinstance(node, Product):
        return _glued_product(node.parts[0], d0, node.parts[1])
    if isinstance(node, ScaledLeft | ScaledRight) and (node.on_left == on_left or _is_scalar(d0)):
        on_left = node.on_left
        d0, node = _times(d0, node.matrix, on_left), node.parts[0]
    return (ShiftLeft if on_left else ShiftRight)(node, d0, zeros(node.order))


def times_constant(node: Node, matrix: ImmutableMatrix, on_left: bool) -> Node:
    if matrix == eye(node.order):
        return node
    if found := _open_shift(node, on_left):
        a, d0 = found
        return (ShiftLeft if on_left else ShiftRight)(a, _times(matrix, d0, on_left), zeros(a.order))
    return (ScaledLeft if on_left else ScaledRight)(node, matrix)


def times_polynomial(node: Node, factor: Value, on_left: bool) -> Node:
    *lower, top = _coefficients(factor)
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


def plus(node: Node, term: Value) -> Node:
    if isinstance(node, Companion) and Scheme(node.basis).holds(term.degree):
        # The first block row of a companion pencil holds the coefficients, so the sum needs no solving.
        return Companion.of(arithmetic.add(node.value(term.var), term, node.basis, node.grade))
    return plus_powers(node, _coefficients(arithmetic.to_basis(term, MONOMIALS).trimmed()))


def plus_powers(node: Node, coeffs: Sequence[ImmutableMatrix]) -> Node:
    if len(coeffs) == 1 and isinstance(node, Glued):
        return type(node)(*node.parts, node.d0, _exactly(operator.add, node.c0, coeffs[0]))
    if len(coeffs) == 1 and isinstance(node, Sum) and len(node.coeffs) == 1:
        coeffs, node = [_exactly(operator.add, node.coeffs[0], coeffs[0])], node.parts[0]
    return node if all(map(_is_zero, coeffs)) else Sum(node, coeffs)


def factors_of(root: Node) -> Counter[Node]:
    """The parts whose product is the polynomial, with multiplicities.

    Solved together in doubles, equal factors would be Jordan chains, and lose half of their digits or more.
    """
    counts = Counter({root: 1})
    for node in reversed(postorder(root)):
        own: list[Node]
        if isinstance(node, Glued) and _is_zero(node.c0):
            own = [Companion(MONOMIALS, [ImmutableMatrix(zeros(node.order)), node.d0], trusted=True)]
        elif isinstance(node, Scaled):
            own = [Companion(MONOMIALS, [node.matrix], trusted=True)]
        elif isinstance(node, Product | Transposed | Flipped | Transformed):
            own = []
        else:
            continue
        if count := counts.pop(node, 0):
            for part in (*own, *node.parts):
                counts[part] += count
    return counts


def expansion_of(node: Node, var: Variable) -> Value:
    """The node's polynomial, in powers of `var`."""
    space = workspace(node, var)
    values = [entry for row in polynomial_of(node, space) for entry in row]
    return from_polynomials(space, values, (node.order, node.order), MONOMIALS)
