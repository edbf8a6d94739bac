"""A program reduced to constants, linear factors, and sums and products of two earlier nodes."""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from . import scaled
from .program import Leaf, Program, Step, StructuredRootsError, ZeroPolynomialError
from .scaled import Complexes, Scaled

# Points evaluated together: few enough that the intermediate arrays stay in the cache.
_BLOCK = 4096
# A leading coefficient known to less than this relative accuracy may really be zero.
_LEAD_ACCURACY = 1e-4


class Node(NamedTuple):
    """One operation. ``number`` is the constant, or the root of the linear factor.

    The first operand of a sum has the higher degree.
    """

    kind: Literal["constant", "linear", "product", "sum"]
    operands: tuple[int, ...] = ()
    number: complex = 0


class _Term(NamedTuple):
    """``z**zeros`` times a node.

    Roots at the origin are counted and divided out: nothing is rounded there, so an iteration would
    creep towards a multiple one for ever.
    """

    node: int
    zeros: int


class Circuit:
    """The nodes of a program in topological order, with equal ones shared.

    Attributes
    ----------
    nodes, degrees, leads : list
        Each node, its degree and its leading coefficient.
    top, zeros : int
        The program's polynomial is ``z**zeros`` times the node ``top``.
    """

    def __init__(self, program: Program) -> None:
        self.nodes: list[Node] = []
        self.degrees: list[int] = []
        self.leads: list[Scaled] = []
        self._positions: dict[Node, int] = {}
        self._one = self._constant(1)
        terms: list[_Term | None] = []  # None is the zero polynomial
        for entry in program:
            terms.append(self._leaf(entry) if isinstance(entry, Leaf) else self._step(entry, terms))
        if not terms:
            raise ValueError("the program is empty")
        if terms[-1] is None:
            raise ZeroPolynomialError("the polynomial is zero, so every number is a root")
        self.top, self.zeros = terms[-1]

    def _intern(self, node: Node, degree: int, lead: Scaled) -> int:
        if node not in self._positions:
            self._positions[node] = len(self.nodes)
            self.nodes.append(node)
            self.degrees.append(degree)
            self.leads.append(lead)
        return self._positions[node]

    def _constant(self, value: complex) -> int:
        return self._intern(Node("constant", number=value), 0, scaled.constant(_finite(value)))

    def _linear(self, root: complex) -> int:
        return self._intern(Node("linear", number=_finite(root)), 1, self.leads[self._one])

    def product(self, a: int, b: int) -> int:
        """The node for the product of two nodes, made if need be."""
        if self._one in (a, b):
            return a if b == self._one else b
        lead = scaled.multiply(self.leads[a], self.leads[b])
        return self._intern(Node("product", (a, b)), self.degrees[a] + self.degrees[b], lead)

    def _sum(self, a: int, b: int) -> int:
        if self.degrees[a] < self.degrees[b]:
            a, b = b, a
        lead = self.leads[a]
        if self.degrees[a] == self.degrees[b]:
            lead = scaled.add(lead, self.leads[b])
            if lead.error > _LEAD_ACCURACY * lead.size:
                raise StructuredRootsError(
                    f"the leading terms of a sum of degree {self.degrees[a]} cancel, or nearly so"
                )
        return self._intern(Node("sum", (a, b)), self.degrees[a], lead)

    def shifted(self, node: int, power: int) -> int:
        """The node for ``z**power`` times a node, made if need be."""
        monomial = self._one
        for bit in f"{power:b}":
            monomial = self.product(monomial, monomial)
            if bit == "1":
                monomial = self.product(monomial, self._linear(0))
        return self.product(monomial, node)

    def _leaf(self, leaf: Leaf) -> _Term | None:
        if leaf.lead == 0:
            return None
        roots = np.asarray(leaf.roots, dtype=complex).ravel()
        node = self._constant(complex(leaf.lead))
        for root in roots[roots != 0].tolist():
            node = self.product(node, self._linear(root))
        return _Term(node, int(np.count_nonzero(roots == 0)))

    def _step(self, step: Step, terms: Sequence[_Term | None]) -> _Term | None:
        if step.power < 0:
            raise ValueError(f"step {len(terms)} has the negative power {step.power}")
        if not all(0 <= i < len(terms) for i in step.factors):
            raise ValueError(f"the factors {step.factors} of step {len(terms)} are not all earlier entries")
        addend = self._leaf(step.addend if isinstance(step.addend, Leaf) else Leaf(step.addend))
        factors = [term for i in step.factors if (term := terms[i]) is not None]
        if step.scale == 0 or len(factors) < len(step.factors):
            return addend
        node, zeros = self._constant(complex(step.scale)), step.power
        for factor in factors:
            node, zeros = self.product(node, factor.node), zeros + factor.zeros
        if addend is None:
            return _Term(node, zeros)
        common = min(zeros, addend.zeros)
        operands = self.shifted(node, zeros - common), self.shifted(addend.node, addend.zeros - common)
        return _Term(self._sum(*operands), common)

    def below(self, outputs: Sequence[int], through: tuple[str, ...] = ("product", "sum")) -> list[int]:
        """The nodes that ``outputs`` depend on through the given kinds of node, in order."""
        seen, stack = set(outputs), list(outputs)
        while stack:
            node = self.nodes[stack.pop()]
            if node.kind in through:
                new = set(node.operands) - seen
                seen |= new
                stack.extend(new)
        return sorted(seen)

    def factors(self, node: int) -> dict[int, int]:
        """The sums and linear factors whose product is a node, with their multiplicities."""
        counts = Counter({node: 1})
        for i in reversed(self.below([node], through=("product",))):
            if self.nodes[i].kind == "product":
                count = counts.pop(i)
                for operand in self.nodes[i].operands:
                    counts[operand] += count
        return {i: count for i, count in counts.items() if self.degrees[i]}


class Evaluator:
    """Evaluates some nodes of a circuit at many points, in time proportional to the nodes they use."""

    def __init__(self, circuit: Circuit, *outputs: int) -> None:
        self._circuit, self._outputs = circuit, outputs
        self._order = circuit.below(outputs)
        self._last_use = {operand: i for i in self._order for operand in circuit.nodes[i].operands}
        self._last_use.update(dict.fromkeys(outputs, -1))

    def __call__(self, z: Complexes) -> list[Scaled]:
        blocks = [self._block(z[i : i + _BLOCK]) for i in range(0, max(len(z), 1), _BLOCK)]
        return [_joined(parts) for parts in zip(*blocks)]

    def _block(self, z: Complexes) -> list[Scaled]:
        values: dict[int, Scaled] = {}
        for i in self._order:
            kind, operands, number = self._circuit.nodes[i]
            if not self._circuit.degrees[i]:
                values[i] = self._circuit.leads[i]
            elif kind == "linear":
                values[i] = scaled.linear(z, number)
            else:
                operation = scaled.multiply if kind == "product" else scaled.add
                values[i] = operation(values[operands[0]], values[operands[1]])
            for operand in operands:
                if self._last_use[operand] == i:
                    values.pop(operand, None)
        return [values[i] if self._circuit.degrees[i] else _repeated(values[i], len(z)) for i in self._outputs]


def _repeated(constant: Scaled, count: int) -> Scaled:
    value, slope, size, error, exponent = (np.full(count, field) for field in constant[:5])
    return Scaled(value, slope, size, error, exponent, constant.drift)


def _joined(parts: Sequence[Scaled]) -> Scaled:
    value, slope, size, error, exponent = (np.concatenate([part[k] for part in parts]) for k in range(5))
    return Scaled(value, slope, size, error, exponent, parts[0].drift)


def _finite(number: complex) -> complex:
    if not cmath.isfinite(number):
        raise StructuredRootsError(f"the program holds the number {number}, which is not a finite double")
    return number
