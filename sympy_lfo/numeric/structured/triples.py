"""The roots of a composed scalar triple, from its recursion and without its matrices."""

from __future__ import annotations

import numpy as np
from sympy import ImmutableMatrix

from ...linearization.graph import Node, polynomial_of, postorder, workspace
from ...linearization.nodes import Companion, Explicit, Glued, Product, Scaled, Sum
from ...polynomials.value import MONOMIALS
from ..arrays.doubles import EPS, Array, ring_array, to_array, to_double
from ..dense.aberth import symmetrized
from ..determinant import MAX_ROOTS, of_triple, roots_of
from ..solution import Solution
from .program import Leaf, Step, StructuredRootsError
from .solve import find_roots

# A part that is neither small nor in powers of z is slow to factor exactly. That is done up to this
# degree, and only if the whole is too large for its pencil to be quicker.
_MAX_LEAF_DEGREE, _QUICK_PENCIL = 256, 1500


def _is_small(node: Node) -> bool:
    return node.grade <= MAX_ROOTS and (node.grade < 2 or of_triple(node).affordable)


class _Writer:
    """Writes a graph as a program."""

    def __init__(self, root: Node) -> None:
        self.program: list[Leaf | Step] = []
        self._max_leaf_degree = _MAX_LEAF_DEGREE if root.size > _QUICK_PENCIL else 0
        self.real = True
        """Whether every constant is real, so that the roots come in conjugate pairs."""
        places: dict[Node, int] = {}
        for node in postorder(root):
            self._write(node, [places[part] for part in node.parts])
            places[node] = len(self.program) - 1

    def _number(self, matrix: ImmutableMatrix) -> complex:
        value = to_double(matrix[0])
        self.real &= not value.imag
        return value

    def _write(self, node: Node, parts: list[int]) -> None:
        if isinstance(node, Glued):
            self.program.append(Step(parts, self._number(node.d0), 1, self._number(node.c0)))
        elif isinstance(node, Scaled):
            self.program.append(Step(parts, self._number(node.matrix)))
        elif isinstance(node, Sum) and len(node.coeffs) == 1:
            self.program.append(Step(parts, addend=self._number(node.coeffs[0])))
        elif isinstance(node, Sum) and _is_small(term := Companion(MONOMIALS, node.coeffs, trusted=True)):
            self.program.append(Step(parts, addend=self._factored(term)))
        elif isinstance(node, Sum) or (isinstance(node, Companion) and node.basis == MONOMIALS and not _is_small(node)):
            self._add_terms(parts, to_array([c[0] for c in node.coeffs]))
        elif isinstance(node, Companion | Explicit):
            self.program.append(self._factored(node))
        else:  # a product, or another pencil of the same polynomial
            assert isinstance(node, Product) or len(parts) == 1
            self.program.append(Step(parts))

    def _add_terms(self, parts: list[int], coeffs: Array) -> None:
        """The part, if any, plus a polynomial in powers of z, one term at a time."""
        self.real &= np.isrealobj(coeffs)
        self.program.append(Step(parts) if parts else Leaf(0))
        for k in np.flatnonzero(coeffs)[::-1]:
            self.program.append(Step([len(self.program) - 1], addend=Leaf(coeffs[k], np.zeros(k))))

    def _factored(self, node: Node) -> Leaf:
        """The proof of the roots allows a leaf's roots only a rounding error, so they are found exactly."""
        if node.grade > self._max_leaf_degree and not _is_small(node):
            raise StructuredRootsError(f"a part of degree {node.grade} is too large to factor exactly")
        space = workspace(node)
        ((polynomial,),) = polynomial_of(node, space)
        if polynomial.is_zero():
            return Leaf(0)
        (lead,), roots = ring_array(space, polynomial.coefficients()[-1:]), roots_of(space, polynomial)
        self.real &= not lead.imag and np.array_equal(np.sort(roots), np.sort(roots.conj()))
        return Leaf(lead, roots)


def solve(root: Node) -> Solution:
    """All roots with proven bounds on their errors, or `StructuredRootsError`."""
    writer = _Writer(root)
    values, radii = find_roots(writer.program)
    if writer.real:
        paired = symmetrized(values, radii)
        values, radii = paired, radii + np.abs(paired - values) * (1 + 4 * EPS)
    return Solution("recursion", values, bounds=radii)
