"""Sums, products and powers of graphs.

``z*a*d0*b + c0`` reaches this module one operation at a time, and however it is bracketed it should get the single
construction of Chan (2019), Theorem 4.3.5. `Arithmetic` has the rules that merge the operations. They are the same for
matrices with entries and for named blocks, so that substituting matrices for the names gives the same pencil.
"""

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, Generic, Protocol, TypeVar

from sympy import ImmutableMatrix, eye, zeros

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..inputs import flat_entries
from ..kinds import Variable
from ..polynomials import arithmetic
from ..polynomials.value import MONOMIALS, Value, from_polynomials
from ..ring import dense_matrix, faithful, least_precision, with_decimals
from .graph import AnyNode, Node, polynomial_of, postorder, workspace
from .nodes import (
    KINDS,
    Companion,
    Flipped,
    Glued,
    Product,
    Scaled,
    Transformed,
    Transposed,
)


class _InBasis(Protocol):
    @property
    def basis(self) -> Basis: ...


Constant = TypeVar("Constant")
Polynomial = TypeVar("Polynomial", bound=_InBasis)

GLUED = {"shift_left": 0, "shift_right": 1, "algebraic": 1}
"""The kinds of node that are z times a product, plus c0. Each has the position of d0 among the factors."""


def _sided(name: str, on_left: bool) -> str:
    return f"{name}_left" if on_left else f"{name}_right"


class Arithmetic(ABC, Generic[AnyNode, Constant, Polynomial]):
    """The rules that choose a construction. A subclass supplies the nodes, and the arithmetic of their constants."""

    max_shifts: float
    """A higher power of z as a factor is one companion pencil, and not a nesting that deep."""

    @abstractmethod
    def node(self, kind: str, parts: Sequence[AnyNode], *data: Constant | Sequence[Constant] | Basis) -> AnyNode:
        """A new node."""

    @abstractmethod
    def read(self, stored: Any) -> Constant:
        """A matrix from the `data` of a node."""

    @abstractmethod
    def identity(self, order: Any) -> Constant: ...

    @abstractmethod
    def zero(self, order: Any) -> Constant: ...

    @abstractmethod
    def is_zero(self, a: Constant) -> bool: ...

    @abstractmethod
    def is_scalar(self, a: Constant) -> bool:
        """Whether it is a multiple of the identity."""

    @abstractmethod
    def add(self, a: Constant, b: Constant) -> Constant: ...

    @abstractmethod
    def multiply(self, a: Constant, b: Constant) -> Constant: ...

    @abstractmethod
    def coefficients(self, p: Polynomial) -> Sequence[Constant]:
        """In the polynomial's own basis, lowest first."""

    @abstractmethod
    def companion(self, p: Polynomial) -> AnyNode:
        """The node of the polynomial's companion pencil."""

    @abstractmethod
    def in_powers(self, p: Polynomial) -> Polynomial:
        """The polynomial in the monomial basis, without leading zeros."""

    @abstractmethod
    def companion_sum(self, node: AnyNode, term: Polynomial) -> Polynomial | None:
        """The polynomial of a companion plus `term`, or None if its basis cannot hold the sum."""

    def product(self, a: AnyNode, b: AnyNode) -> AnyNode:
        """``a b``."""
        if a.order == b.order and (d0 := self._shift_factor(a, on_left=False)) is not None:
            return self._glued_product(a.parts[0], d0, b)
        return self.node("product", (a, b))

    def power(self, node: AnyNode, exponent: int) -> AnyNode:
        """``node**exponent``, by repeated squaring."""
        if not exponent:
            return self.node("companion", (), MONOMIALS, [self.identity(node.order)])
        result = node
        for bit in bin(exponent)[3:]:
            result = self.node("product", (result, result))
            if bit == "1":
                result = self.node("product", (result, node))
        return result

    def times_polynomial(self, node: AnyNode, factor: Polynomial, on_left: bool) -> AnyNode:
        """``factor node`` or ``node factor``. A single term in powers of z needs no pencil of its own."""
        *lower, top = self.coefficients(factor)
        if factor.basis != MONOMIALS or not all(map(self.is_zero, lower)) or len(lower) > self.max_shifts:
            other = self.companion(factor)
            return self.product(other, node) if on_left else self.product(node, other)
        if not lower:
            return self.times_constant(node, top, on_left)
        for _ in lower[1:]:
            node = self.times_variable(node, self.identity(node.order), on_left)
        return self.times_variable(node, top, on_left)

    def times_constant(self, node: AnyNode, factor: Constant, on_left: bool) -> AnyNode:
        """``factor node`` or ``node factor``."""
        if factor == self.identity(node.order):
            return node
        if (d0 := self._shift_factor(node, on_left)) is not None:
            return self._glued(_sided("shift", on_left), node.parts, self._applied(factor, d0, on_left))
        return self.node(_sided("scaled", on_left), [node], factor)

    def times_variable(self, node: AnyNode, d0: Constant, on_left: bool) -> AnyNode:
        """``z d0 node`` or ``z node d0``."""
        if node.kind == "product" and self.is_scalar(d0):
            return self._glued_product(node.parts[0], d0, node.parts[1])
        if node.kind == _sided("scaled", on_left) or (node.kind.startswith("scaled") and self.is_scalar(d0)):
            on_left = node.kind == "scaled_left"
            d0, node = self._applied(d0, self.read(node.data[0]), on_left), node.parts[0]
        return self._glued(_sided("shift", on_left), [node], d0)

    def plus(self, node: AnyNode, term: Polynomial) -> AnyNode:
        """``node + term``."""
        # The first block row of a companion pencil holds the coefficients, so that sum needs no solving.
        if node.kind == "companion" and (total := self.companion_sum(node, term)) is not None:
            return self.companion(total)
        return self.plus_powers(node, self.coefficients(self.in_powers(term)))

    def plus_powers(self, node: AnyNode, coeffs: Sequence[Constant]) -> AnyNode:
        """The same for a term with these coefficients in powers of z. A constant joins one that the node adds."""
        if len(coeffs) == 1 and node.kind in GLUED:
            d0, c0 = map(self.read, node.data)
            return self.node(node.kind, node.parts, d0, self.add(c0, coeffs[0]))
        if len(coeffs) == 1 and node.kind == "sum" and len(node.data[0]) == 1:
            coeffs, node = [self.add(self.read(node.data[0][0]), coeffs[0])], node.parts[0]
        return node if all(map(self.is_zero, coeffs)) else self.node("sum", [node], coeffs)

    def _applied(self, factor: Constant, to: Constant, on_left: bool) -> Constant:
        return self.multiply(factor, to) if on_left else self.multiply(to, factor)

    def _shift_factor(self, node: AnyNode, on_left: bool) -> Constant | None:
        """d0 if `node` is ``z d0 a`` (`on_left`) or ``z a d0``, with nothing added yet."""
        if not node.kind.startswith("shift"):
            return None
        d0, c0 = map(self.read, node.data)
        return d0 if self.is_zero(c0) and (node.kind == _sided("shift", on_left) or self.is_scalar(d0)) else None

    def _glued(self, kind: str, parts: Sequence[AnyNode], d0: Constant) -> AnyNode:
        return self.node(kind, parts, d0, self.zero(parts[0].order))

    def _glued_product(self, a: AnyNode, d0: Constant, b: AnyNode) -> AnyNode:
        """``z a d0 b``. Constant factors of a and b that stand next to d0 become part of it."""
        if a.kind == "scaled_right":
            d0, a = self.multiply(self.read(a.data[0]), d0), a.parts[0]
        if b.kind == "scaled_left":
            d0, b = self.multiply(d0, self.read(b.data[0])), b.parts[0]
        return self._glued("algebraic", (a, b), d0)


class _WithEntries(Arithmetic[Node, ImmutableMatrix, Value]):
    max_shifts = 64

    def node(self, kind: str, parts: Sequence[Node], *data: Any) -> Node:
        return KINDS[kind](*parts, *data)

    def read(self, stored: Any) -> ImmutableMatrix:
        return stored

    def identity(self, order: int) -> ImmutableMatrix:
        return ImmutableMatrix.eye(order)

    def zero(self, order: int) -> ImmutableMatrix:
        return ImmutableMatrix.zeros(order)

    def is_zero(self, a: ImmutableMatrix) -> bool:
        return not any(flat_entries(a))

    def is_scalar(self, a: ImmutableMatrix) -> bool:
        return not a.rows or a == a[0] * eye(a.rows)

    def add(self, a: ImmutableMatrix, b: ImmutableMatrix) -> ImmutableMatrix:
        return _exactly(operator.add, a, b)

    def multiply(self, a: ImmutableMatrix, b: ImmutableMatrix) -> ImmutableMatrix:
        return _exactly(operator.mul, a, b)

    def coefficients(self, p: Value) -> list[ImmutableMatrix]:
        return [dense_matrix(p.shape, entries) for entries in p.stored[0]]

    def companion(self, p: Value) -> Node:
        return Companion.of(p)

    def in_powers(self, p: Value) -> Value:
        return arithmetic.to_basis(p, MONOMIALS).trimmed()

    def companion_sum(self, node: Node, term: Value) -> Value | None:
        assert isinstance(node, Companion)
        if not Scheme(node.basis).holds(term.degree):
            return None
        return arithmetic.add(node.value(term.var), term, node.basis, node.grade)


WITH_ENTRIES = _WithEntries()
"""The arithmetic of graphs whose constants are matrices with entries."""


def _exactly(operation: Callable[..., ImmutableMatrix], *constants: ImmutableMatrix) -> ImmutableMatrix:
    """`operation` with nothing rounded. The caller records the precision, since the result may not show it."""
    if not (precision := least_precision(constants)):
        return operation(*constants)
    result = operation(*map(with_decimals, constants))
    return ImmutableMatrix(*result.shape, faithful(flat_entries(result), precision))


def factors_of(root: Node) -> Counter[Node]:
    """The parts whose product is the polynomial, with multiplicities.

    Solved together in doubles, equal factors would be Jordan chains, and lose half of their digits or more.
    """
    counts = Counter({root: 1})
    for node in reversed(postorder(root)):
        own: list[Node]
        if isinstance(node, Glued) and WITH_ENTRIES.is_zero(node.c0):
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
