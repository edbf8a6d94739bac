"""The graph of a triple with named blocks. Its kinds and constants are those of `linearization.nodes`.

Its pencils come from the same functions too. There a block row counts as one row, and each entry is a `Block`.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import reduce
from types import SimpleNamespace
from typing import Any, NamedTuple

from sympy import Add, Determinant, Dummy, Expr, ImmutableMatrix, S, Tuple

from ...algebra.matrices import accumulate, sparse_product
from ...bases.scheme import Scheme, Workspace
from ...bases.three_term import ThreeTermBasis
from ...errors import InputError
from ...inputs import brief, flat_entries, require_square
from ...kinds import Variable
from ...limits import MAX_BLOCK_ROWS, check_limit
from ...native import Name
from ...polynomials.named_blocks.block_value import BlockValue
from ...polynomials.named_blocks.words import Block, read
from ...ring import faithful
from ..algebra import GLUED
from ..graph import Construction, Node, fold, postorder, with_precision
from ..nodes import KINDS, Companion
from ..pencils import algebraic, companions
from ..pencils.algebraic import Pencil

_KINDS = {*GLUED, "explicit", "companion", "product", "scaled_left", "scaled_right", "sum", "transpose"}

Blocks = dict[tuple[int, int], Block]


class Partitioned(NamedTuple):
    """A pencil, and the sizes of its block rows, which are also those of its block columns."""

    sizes: tuple[Expr, ...]
    pencil: Any


class BlockNode(Construction["BlockNode"]):
    """One construction. The `data` of an explicit one are X, C1, C0 and Y, each as its blocks row by row."""

    def __init__(self, kind: str, parts: Sequence[BlockNode], *data: Any) -> None:
        if kind not in _KINDS:
            raise InputError(f"unknown construction {brief(kind)}; the triple may come from a later release")
        super().__init__(parts, data)
        self.kind = kind
        self.order: Expr = parts[0].order if parts else read(data[kind == "companion"][0]).shape[0]
        self.grade: int = sum(part.grade for part in parts) + (kind in GLUED)
        self.monic: bool = bool(parts) and all(part.monic for part in parts)
        """True only if C1 = I and the polynomial is known to have the degree `grade`."""
        own = self._own_sizes()
        self.count: int = len(own) + sum(part.count for part in parts)
        """Block rows of the pencil."""
        self.size: Expr = Add(*own, *(part.size for part in parts))

    def _own_sizes(self) -> list[Expr]:
        """The block rows that this construction adds; it also settles `grade` and `monic`."""
        if self.kind == "explicit":
            return [read(block).shape[1] for block in self.data[0]]
        if self.kind == "companion":
            basis, coeffs = self.data
            require_square(read(coeffs[0]).shape, "a standard triple")
            self.grade = len(coeffs) - 1
            if isinstance(basis, ThreeTermBasis) and self.grade:
                self.monic = read(coeffs[-1]).terms == {(): basis.recurrence(self.grade - 1)[0]}
            return [self.order] * max(self.grade + Scheme(basis).extra_blocks, 1)
        if self.kind in GLUED:
            self.monic = self.monic and read(self.data[0]) == Block.scalar(self.order)
            return [self.order]
        if self.kind.startswith("scaled") and not _has_inverse(read(self.data[0])):
            self.monic = False
            return [self.order]
        if self.kind == "sum" and (degree := len(self.data[0]) - 1) and not (self.monic and degree < self.grade):
            self.grade, self.monic = max(self.grade, degree), False
            return [self.order] * (degree - 1)
        return []

    @classmethod
    def companion(cls, series: BlockValue) -> BlockNode:
        return cls("companion", (), series.basis, Tuple(*[c.expr for c in series.coeffs]))

    def series(self, var: Variable) -> BlockValue:
        """The polynomial of a companion."""
        return BlockValue(tuple(map(read, self.data[1])), var, self.data[0])


def _has_inverse(block: Block) -> bool:
    """Whether a constant factor may go into X or Y; zero and a product of oblong blocks get a row of their own."""
    return bool(block) and all(letter.shape[0] == letter.shape[1] for letter in block.letters)


def from_steps(steps: Iterable[Any]) -> BlockNode:
    """The graph of stored steps, whose matrices are exact."""
    parts: list[BlockNode] = []
    for kind, positions, *data in steps:
        parts.append(BlockNode(Name(kind).text, [parts[i] for i in positions], *data))
    return parts[-1]


# Pencils.


def pencil_of(root: BlockNode) -> Partitioned:
    check_limit(root.count, MAX_BLOCK_ROWS, "the number of block rows of the pencil to write out")
    return fold(root, _pencil)


def _corner(block: Block) -> Any:
    return {(0, 0): block} if block else {}


def _pencil(part: BlockNode, *parts: Partitioned) -> Partitioned:
    if not parts:
        return explicit_pencil(part) if part.kind == "explicit" else _companion(part)
    field: Any = SimpleNamespace(one=Block.scalar(part.order))
    (sizes, a), (more, b), own = parts[0], parts[-1], (part.order,)
    if part.kind == "product":
        return Partitioned(sizes + more, algebraic.product(a, b))
    if part.kind == "transpose":
        t = algebraic.transpose(a)
        x, c1, c0, y = ({key: e.transposed() for key, e in m.items()} for m in (t.x, t.c1, t.c0, t.y))  # type: ignore[attr-defined]
        return Partitioned(sizes, replace(t, x=x, c1=c1, c0=c0, y=y))
    if part.kind == "sum":
        coeffs = [_corner(read(c)) for c in part.data[0]]
        if part.monic or len(coeffs) == 1:
            return Partitioned(sizes, algebraic.add_through_input(a, algebraic.monic_input(a, coeffs)))
        return Partitioned(sizes + own * (len(coeffs) - 2), algebraic.add_with_chain(field, a, coeffs))
    matrix = read(part.data[0])
    if part.kind == "algebraic":
        sizes, glued = sizes + own + more, algebraic.algebraic(a, b, _corner(matrix))
    elif part.kind == "shift_left":
        sizes, glued = own + sizes, algebraic.shift_left(field, a, _corner(matrix))
    elif part.kind == "shift_right":
        sizes, glued = sizes + own, algebraic.shift_right(field, a, _corner(matrix))
    elif not _has_inverse(matrix):
        factor = algebraic.constant(field, _corner(matrix), 1)
        if part.kind == "scaled_left":
            return Partitioned(own + sizes, algebraic.product(factor, a))
        return Partitioned(sizes + own, algebraic.product(a, factor))
    elif part.kind == "scaled_left":
        return Partitioned(sizes, replace(a, y=sparse_product(a.y, _corner(matrix.inverse()))))
    else:
        return Partitioned(sizes, replace(a, x=sparse_product(_corner(matrix.inverse()), a.x)))
    return Partitioned(sizes, algebraic.add_through_input(glued, sparse_product(glued.y, _corner(read(part.data[1])))))


def explicit_pencil(part: BlockNode) -> Partitioned:
    count = part.count
    matrices: list[Any] = [
        {divmod(place, cols): block for place, block in enumerate(map(read, blocks)) if block}
        for blocks, cols in zip(part.data, (count, count, count, 1))
    ]
    return Partitioned(tuple(read(block).shape[1] for block in part.data[0]), Pencil(count, 1, *matrices))


def companion_layout(part: BlockNode) -> tuple[Workspace, companions.Layout]:
    space = Workspace(None, [], [part.data[0]], part.grade)
    return space, companions.layout(space.frame(part.data[0]), part.grade)


def _companion(part: BlockNode) -> Partitioned:
    space, plan = companion_layout(part)
    blocks = [*map(read, part.data[1]), Block.scalar(part.order)]

    def assemble(terms: Sequence[companions.Term]) -> Any:
        result: Any = {}
        for i, j, k, c in terms:
            accumulate(result, _corner(blocks[k].times(space.write_to(None, c))), i, j)
        return result

    x = assemble([(0, j, companions.IDENTITY, c) for j, c in plan.x.items()])
    pencil = Pencil(plan.blocks, 1, x, assemble(plan.c1), assemble(plan.c0), _corner(blocks[companions.IDENTITY]))
    return Partitioned((part.order,) * plan.blocks, pencil)


def pencil_matrix(pencil: Any, var: Variable) -> Blocks:
    """``var C1 - C0``"""
    scaled: Any = {key: block.times(var) for key, block in pencil.c1.items()}
    return accumulate(scaled, pencil.c0, sign=-1)  # type: ignore[return-value]


def polynomial_of(root: BlockNode, var: Variable, of_explicit: Callable[[BlockNode], Block]) -> Block:
    """The polynomial, multiplied out from the parts. `of_explicit` gives that of a user's own matrices."""

    def step(part: BlockNode, *parts: Block) -> Block:
        if not parts:
            return of_explicit(part) if part.kind == "explicit" else part.series(var).at(var)
        if part.kind == "transpose":
            return parts[0].transposed()
        if part.kind == "sum":
            return sum((read(c).times(var**k) for k, c in enumerate(part.data[0])), parts[0])
        factors = list(parts)
        if part.data:
            position = GLUED.get(part.kind, int(part.kind == "scaled_right"))
            factors.insert(position, read(part.data[0]).times(var if part.kind in GLUED else S.One))
        product = reduce(operator.mul, factors)
        return product + read(part.data[1]) if part.kind in GLUED else product

    return fold(root, step)


def scale_of(root: BlockNode) -> Expr | None:
    """The constant ``det(pencil) / det P``; None if the graph holds a user's own matrices."""
    if any(part.kind == "explicit" for part in postorder(root)):
        return None

    def step(part: BlockNode, *scales: Expr) -> Expr:
        if part.kind == "companion":
            space, plan = companion_layout(part)
            return space.write(plan.scale) ** part.order
        if part.kind.startswith("scaled") and part.count == part.parts[0].count:
            factor = read(part.data[0])
            return scales[0] / (factor.terms[()] ** part.order if factor.is_scalar else Determinant(factor.expr))
        return scales[0] * scales[1] if len(scales) == 2 else scales[0]

    return fold(root, step)


def with_entries(root: BlockNode, precision: int | None) -> Node:
    """The same graph with ordinary matrices. Every size must be an integer."""

    def entries(item: Any) -> Any:
        if isinstance(item, Tuple):
            return [entries(block) for block in item]
        matrix = read(item).explicit()
        return ImmutableMatrix(*matrix.shape, faithful(flat_entries(matrix), precision))

    def step(part: BlockNode, *parts: Node) -> Node:
        if part.kind == "companion":
            return Companion.of(part.series(Dummy("z")).rounded_to(precision).explicit())
        data = list(map(entries, part.data))
        if part.kind == "explicit":
            for position, (blocks, width) in enumerate(zip(data, (part.count, part.count, part.count, 1))):
                rows = [ImmutableMatrix.hstack(*blocks[i : i + width]) for i in range(0, len(blocks), width)]
                data[position] = ImmutableMatrix.vstack(*rows)
        return KINDS[part.kind](*parts, *data)

    return with_precision(fold(root, step), precision)
