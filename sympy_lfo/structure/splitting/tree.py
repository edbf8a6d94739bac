"""A complete case split: answer on a set, and then on each irreducible set within it where that may fail.

Every subtree is right on all of its own set, so branches may overlap as long as each comes after those below it.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field

from ...algebra.matrices import Rows
from ...ring import Field
from .algebra import Algebra, UnresolvedError
from .divisors import System
from .loci import Locus, Space
from .questions import Answer, Finding, Question, agree

# An unresolved region may be given by only some of its equations. That makes it larger, and claims nothing false.
_MAX_UNRESOLVED_EQUATIONS = 2


@dataclass(eq=False)
class Branch:
    """The `answer` where all `equations` hold, but none of the systems in `unless`; None if it is not resolved."""

    answer: Answer | None
    equations: System
    unless: list[System] = field(default_factory=list)
    after: list[Branch] = field(default_factory=list)
    """The branches that must come before it."""


@dataclass(eq=False)
class _Node:
    equations: System
    locus: Locus | None = None
    answer: Answer | None = None
    children: list[_Node] = field(default_factory=list)


def split(ring: Field, rows: Rows, constants: set[int], question: Question) -> list[Branch]:
    """Branches of which the first that applies is right, wherever `rows` are defined. The last is the generic one."""
    algebra = Algebra(ring)
    poles = [ring.factors[i] for i in sorted({i for row in rows for p in row for i in p.cancel().poles})]
    used = algebra.generators([*poles, *(algebra.lifted(p.num) for row in rows for p in row)]) - {0}
    try:
        search = _Search(Space(algebra, used, constants), poles, question)
    except UnresolvedError:
        return [Branch(None, [])]
    return _Pruning(algebra, search.visit(search.space.whole, None, None)).branches()


class _Search:
    def __init__(self, space: Space, poles: System, question: Question) -> None:
        self.space, self.poles, self.question = space, poles, question
        self.finished: list[_Node] = []
        self.unsolved: list[tuple[System, _Node]] = []
        self.open: list[Locus] = []

    def visit(self, locus: Locus, parent: Locus | None, above: Finding | None) -> _Node:
        algebra = self.space.algebra
        try:
            with algebra.step():
                for node in self.finished:
                    if node.locus and locus.equals(node.locus):
                        return node
                if any(map(locus.equals, self.open)):
                    raise UnresolvedError
                finding = self.question(locus, above if parent and locus.tower.lies_in(parent.tower) else None)
                node = _Node(locus.equations, locus, finding.answer)
                systems, cells = self._distinct(finding.systems), self._wanted(locus.boundary)
        except UnresolvedError:
            return _Node(locus.levels)
        with suppress(UnresolvedError), algebra.step():
            node.equations = locus.shortest_equations()
        for system in systems:
            # What could not be solved on the whole space is marked already, and is no easier here.
            known = [region for failed, region in self.unsolved if failed == system]
            node.children += known
            try:
                with algebra.step():
                    cells += [] if known else self._wanted(locus.meet(system))
            except UnresolvedError:
                node.children.append(_Node(node.equations + system[:_MAX_UNRESOLVED_EQUATIONS]))
                self.unsolved += [] if node.equations else [(system, node.children[-1])]
        self.open.append(locus)
        for cell in sorted(cells, key=lambda cell: -cell.dimension):
            if not self._covered(cell, node.children):
                node.children.append(self.visit(cell, locus, finding))
        self.finished.append(node)
        self.open.pop()
        return node

    def _distinct(self, systems: list[System]) -> list[System]:
        """The factors that the equations of a system share, each once, and then the systems without them."""
        algebra = self.space.algebra
        shared, rest = [], []
        for system in systems:
            common = algebra.gcd(system)
            shared += [factor for factor, _ in algebra.factors(common)]
            rest.append(algebra.distinct(algebra.over(p, common) for p in system))
        return [[p] for p in algebra.distinct(shared)] + [left for left in rest if not algebra.is_integer(left[0])]

    def _wanted(self, cells: list[Locus]) -> list[Locus]:
        """Those on which the input is defined."""
        return [c for c in cells if not any(map(c.tower.vanishes, self.poles)) and self.space.is_possible(c)]

    def _covered(self, cell: Locus, nodes: list[_Node]) -> bool:
        with suppress(UnresolvedError), self.space.algebra.step():
            return _lies_in_any(cell, nodes)
        return False


def _lies_in_any(locus: Locus, nodes: list[_Node]) -> bool:
    return any(node.locus and all(map(locus.tower.vanishes, node.equations)) for node in nodes)


class _Pruning:
    """Drops each node whose answer the one above gives too, and turns a return to the generic one into an exception."""

    def __init__(self, algebra: Algebra, root: _Node) -> None:
        self.algebra, self.root = algebra, root
        self.made: dict[_Node, tuple[Branch, list[_Node]]] = {}
        self.agreed: dict[tuple[_Node, _Node], bool] = {}
        algebra.lift_limit()

    def branches(self) -> list[Branch]:
        self._branch(self.root)
        return [branch for branch, _ in self.made.values()]

    def _agrees(self, node: _Node, general: _Node) -> bool:
        if node.locus is None or node.answer is None or general.answer is None:
            return False
        if (node, general) not in self.agreed:
            self.agreed[node, general] = agree(node.locus, general.answer, node.answer)
        return self.agreed[node, general]

    def _differing(self, node: _Node, general: _Node) -> list[_Node]:
        """The highest nodes below `node` at which the answer of `general` is wrong."""
        found, waiting, seen = [], list(node.children), set()
        while waiting:
            if (child := waiting.pop(0)) not in seen:
                seen.add(child)
                if self._agrees(child, general):
                    waiting += child.children
                else:
                    found.append(child)
        kept: list[_Node] = []
        for child in sorted(found, key=lambda child: -child.locus.dimension if child.locus else 0):
            if not (child.locus and _lies_in_any(child.locus, kept)):
                kept.append(child)
        return kept

    def _branch(self, node: _Node) -> tuple[Branch, list[_Node]]:
        """The branch, and the nodes below it that it leaves to the generic one."""
        if node not in self.made:
            branch, generic = Branch(node.answer, node.equations), []
            for child in self._differing(node, node):
                if self._agrees(child, self.root):
                    generic.append(child)
                    for other in self._differing(child, self.root):
                        self._branch(other)
                else:
                    lower, left = self._branch(child)
                    branch.after.append(lower)
                    generic += left
            generic = list(dict.fromkeys(generic))
            if node is not self.root and node.locus:
                implied = node.locus.tower.vanishes if node.locus.is_exact else node.equations.__contains__
                branch.unless = [[p for p in other.equations if not implied(p)] for other in generic]
            self.made[node] = branch, generic
        return self.made[node]
