"""The roots of a composed scalar triple, from its recursion and without its matrices."""

from __future__ import annotations

import numpy as np

from ...linearization.graph import Node, polynomial_of, postorder, workspace
from ...linearization.nodes import Explicit
from ...linearization.recursion import Line, Recursion
from ...polynomials.value import MONOMIALS
from ..arrays.doubles import EPS, ring_array, to_array
from ..arrays.pairwise import symmetrized
from ..determinant import MAX_ROOTS, of_triple, roots_of
from ..solution import Solution
from .circuit import Circuit, Term
from .errors import StructuredRootsError
from .solve import find_roots

# A part that is neither small nor in powers of z is slow to factor exactly. That is done up to this
# degree, and only if the whole is too large for its pencil to be quicker.
_MAX_LEAF_DEGREE, _QUICK_PENCIL = 256, 1500


def _is_small(node: Node) -> bool:
    return node.grade <= MAX_ROOTS and (node.grade < 2 or of_triple(node).affordable)


class _Writer:
    """Writes the recursion of a graph as a circuit in doubles."""

    def __init__(self, root: Node) -> None:
        self.circuit = Circuit()
        self.real = True
        """Whether every constant is real, so that the roots come in conjugate pairs."""
        self._max_leaf_degree = _MAX_LEAF_DEGREE if root.size > _QUICK_PENCIL else 0
        for node in postorder(root):
            if isinstance(node, Explicit):  # before the recursion expands it
                self._require_factorable(node)
        recursion = Recursion(root)
        self._lines = recursion.lines
        self._terms: dict[int, Term | None] = {}
        for i, operands in recursion.operands().items():
            if operands:
                self._terms[i] = self._operation(self._lines[i].kind, *operands)
        self.circuit.set_output(self._term(recursion.top))

    def _operation(self, kind: str, a: int, b: int) -> Term | None:
        if kind == "product":
            return self.circuit.times(self._term(a), self._term(b))
        return self._plus_leaf(self._term(a), self._lines[b])

    def _term(self, i: int) -> Term | None:
        if i not in self._terms:
            self._terms[i] = self._plus_leaf(None, self._lines[i])
        return self._terms[i]

    def _plus_leaf(self, total: Term | None, line: Line) -> Term | None:
        """A constant, or a long polynomial in powers of z, is added one term at a time. Any other leaf is factored."""
        leaf, circuit = line.leaf, self.circuit
        assert leaf
        if leaf.basis != MONOMIALS or (leaf.grade and not line.fixed and _is_small(leaf)):
            return circuit.plus(total, self._factored(leaf))
        coeffs = to_array([c[0] for c in leaf.coeffs])
        self.real &= np.isrealobj(coeffs)
        for k in np.flatnonzero(coeffs)[::-1]:
            total = circuit.plus(total, circuit.factored(coeffs[k], np.zeros(k)))
        return total

    def _require_factorable(self, node: Node) -> None:
        if node.grade > self._max_leaf_degree and not _is_small(node):
            raise StructuredRootsError(f"a part of degree {node.grade} is too large to factor exactly")

    def _factored(self, node: Node) -> Term | None:
        """The proof of the roots allows a leaf's roots only a rounding error, so they are found exactly."""
        self._require_factorable(node)
        space = workspace(node)
        ((polynomial,),) = polynomial_of(node, space)
        if polynomial.is_zero():
            return None
        (lead,), roots = ring_array(space, polynomial.coefficients()[-1:]), roots_of(space, polynomial)
        self.real &= not lead.imag and np.array_equal(np.sort(roots), np.sort(roots.conj()))
        return self.circuit.factored(lead, roots)


def solve(root: Node) -> Solution:
    """All roots with proven bounds on their errors, or `StructuredRootsError`."""
    with np.errstate(all="ignore"):
        writer = _Writer(root)
    values, radii = find_roots(writer.circuit)
    if writer.real:
        paired = symmetrized(values, radii)
        values, radii = paired, radii + np.abs(paired - values) * (1 + 4 * EPS)
    return Solution("recursion", values, bounds=radii)
