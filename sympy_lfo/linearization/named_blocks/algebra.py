"""The nodes and constants with which `Arithmetic` works on graphs of named blocks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from sympy import Expr, Tuple

from ...bases.scheme import Scheme
from ...polynomials import arithmetic
from ...polynomials.named_blocks.block_value import BlockValue
from ...polynomials.named_blocks.words import Block, read
from ...polynomials.value import MONOMIALS
from ..algebra import Arithmetic
from .constructions import BlockNode


def _stored(item: Any) -> Any:
    if isinstance(item, list | tuple):
        return Tuple(*map(_stored, item))
    return item.expr if isinstance(item, Block) else item


class _WithBlocks(Arithmetic[BlockNode, Block, BlockValue]):
    max_shifts = math.inf

    def node(self, kind: str, parts: Sequence[BlockNode], *data: Any) -> BlockNode:
        return BlockNode(kind, parts, *map(_stored, data))

    def read(self, stored: Any) -> Block:
        return read(stored)

    def identity(self, order: Expr) -> Block:
        return Block.scalar(order)

    def zero(self, order: Expr) -> Block:
        return Block((order, order), {})

    def is_zero(self, a: Block) -> bool:
        return not a

    def is_scalar(self, a: Block) -> bool:
        return a.is_scalar

    def add(self, a: Block, b: Block) -> Block:
        return a + b

    def multiply(self, a: Block, b: Block) -> Block:
        return a * b

    def coefficients(self, p: BlockValue) -> Sequence[Block]:
        return p.coeffs

    def companion(self, p: BlockValue) -> BlockNode:
        return BlockNode.companion(p)

    def in_powers(self, p: BlockValue) -> BlockValue:
        return p.through(lambda row: arithmetic.to_basis(row, MONOMIALS).trimmed())

    def companion_sum(self, node: BlockNode, term: BlockValue) -> BlockValue | None:
        basis = node.data[0]
        return node.series(term.var).plus(term, basis, node.grade) if Scheme(basis).holds(term.row().degree) else None


WITH_BLOCKS = _WithBlocks()
"""The arithmetic of graphs whose constants are named blocks."""
