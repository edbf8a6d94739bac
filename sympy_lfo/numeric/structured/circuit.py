"""A scalar polynomial in doubles as an arithmetic circuit: constants, linear factors, and their sums and products."""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.doubles import Complexes
from . import scaled
from .errors import StructuredRootsError, ZeroPolynomialError
from .scaled import Scaled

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


class Term(NamedTuple):
    """``z**zeros`` times a node. Where a term is expected, None is the zero polynomial.

    Roots at the origin are counted and divided out: nothing is rounded there, so an iteration would
    creep towards a multiple one for ever.
    """

    node: int
    zeros: int


class Circuit:
    """The nodes of a polynomial in topological order, with equal ones shared.

    Build the polynomial with `factored`, `times` and `plus`, and pass the result to `set_output`.

    Attributes
    ----------
    nodes, degrees, leads : list
        Each node, its degree and its leading coefficient.
    top, zeros : int
        The polynomial is ``z**zeros`` times the node ``top``.
    """

    def __init__(self) -> None:
        self.nodes: list[Node] = []
        self.degrees: list[int] = []
        self.leads: list[Scaled] = []
        self._positions: dict[Node, int] = {}
        self._one = self._constant(1)
        self.top, self.zeros = self._one, 0

    def factored(self, lead: complex, roots: ArrayLike = ()) -> Term | None:
        """``lead * prod(z - root for root in roots)``.

        Error bounds allow for the rounding of each root to a double, and for no larger error in it.
        """
        if lead == 0:
            return None
        given = np.asarray(roots, dtype=complex).ravel()
        node = self._constant(complex(lead))
        for root in given[given != 0].tolist():
            node = self.product(node, self._linear(root))
        return Term(node, int(np.count_nonzero(given == 0)))

    def times(self, a: Term | None, b: Term | None) -> Term | None:
        """The product of two terms."""
        return None if a is None or b is None else Term(self.product(a.node, b.node), a.zeros + b.zeros)

    def plus(self, a: Term | None, b: Term | None) -> Term | None:
        """The sum of two terms; `StructuredRootsError` if their leading coefficients cancel."""
        if a is None or b is None:
            return a or b
        common = min(a.zeros, b.zeros)
        return Term(self._sum(self.shifted(a.node, a.zeros - common), self.shifted(b.node, b.zeros - common)), common)

    def set_output(self, term: Term | None) -> None:
        """Make `term` the circuit's polynomial."""
        if term is None:
            raise ZeroPolynomialError("the polynomial is zero, so every number is a root")
        self.top, self.zeros = term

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
