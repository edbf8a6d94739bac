"""Sizes and integer matrices for named blocks. They can show that an identity fails, never that it holds."""

from __future__ import annotations

from collections.abc import Iterator
from random import Random
from typing import Any

from sympy import Dummy, ImmutableMatrix, Integer, MatrixSymbol, Tuple, default_sort_key, eye

from ...polynomials.value import MONOMIALS
from ...symbolic_sizes import sizes_in
from ..matrices import NAMES, PencilMatrices
from ..nodes import Companion


def samples(held: Tuple) -> Iterator[dict[Any, Any]]:
    """Rules for `xreplace`. Where `held` has the step of an abstract triple, they make that a standard triple."""
    symbols = Tuple(*sizes_in(held)).free_symbols
    abstract = [
        [blocks[0] for blocks in step[2:]]
        for step in sorted(held.atoms(Tuple), key=default_sort_key)
        if len(step) == 6 and str(step[0]) == "explicit" and len(step[2]) == 1
    ]
    for size in (2, 3):
        rng, sizes = Random(size), dict.fromkeys(symbols, Integer(size))

        def drawn(rows: int, cols: int, rng: Random = rng) -> ImmutableMatrix:
            return ImmutableMatrix(rows, cols, lambda i, j: rng.randint(-30, 30))

        matrices = sorted(held.atoms(MatrixSymbol), key=default_sort_key)
        rule = {matrix: drawn(*matrix.xreplace(sizes).shape) for matrix in matrices}
        for blocks in abstract:
            order, count = blocks[0].xreplace(sizes).shape
            if count > order > 0 and not count % order:
                top = drawn(order, order) if isinstance(blocks[1], MatrixSymbol) else eye(order)
                coeffs = [*(drawn(order, order) for _ in range(count // order)), top]
                companion = PencilMatrices(Companion(MONOMIALS, coeffs), Dummy("z"))
                found = zip(blocks, map(companion.named, NAMES))
                rule |= {name: ImmutableMatrix(matrix) for name, matrix in found if isinstance(name, MatrixSymbol)}
        yield sizes | rule
