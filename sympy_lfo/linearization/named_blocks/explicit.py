"""A user's own X, C1, C0 and Y, cut into blocks of matching sizes."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Add, BlockMatrix, Expr, S, Tuple, block_collapse

from ...errors import DimensionError
from ...inputs import as_list, brief, shape_text
from ...kinds import Variable
from ...polynomials.named_blocks.operands import as_constant
from ...polynomials.named_blocks.words import as_expression, shape_of
from ...ring import least_precision
from ...symbolic_sizes import has_symbolic_size
from ..matrices import NAMES
from .constructions import BlockNode

Grid = list[list[Expr]]


def explicit(matrices: Sequence[Any], var: Variable) -> tuple[BlockNode, int | None]:
    """The construction and the precision of its floats. A scalar stands for a multiple of the identity."""
    grids = [_grid(matrix, name) for matrix, name in zip(matrices, NAMES)]
    count = max(len(grids[0][0]), *map(len, grids[1:]))
    # The places of a matrix's rows and columns among the pencil's blocks; the polynomial's own size comes last.
    inner, outer = range(count), [count]
    layouts = [(outer, inner), (inner, inner), (inner, inner), (inner, outer)]
    sizes: dict[int, Expr] = {}
    for k in (2, 1, 0, 3):
        grid, (rows, cols) = grids[k], layouts[k]
        if (len(grid), len(grid[0])) == (len(rows), len(cols)):
            for i, row in zip(rows, grid):
                for j, block in zip(cols, row):
                    for place, size in zip((i, j), shape_of(block) if block.is_Matrix else ()):
                        sizes.setdefault(place, size)
    if len(sizes) <= count:
        raise DimensionError("X, C1, C0 and Y do not tell the size of every block; write Identity(n) for a 1")
    data = [
        _blocks(grid, [sizes[i] for i in rows], [sizes[j] for j in cols], var, name)
        for grid, (rows, cols), name in zip(grids, layouts, NAMES)
    ]
    return BlockNode("explicit", (), *data), least_precision([block for grid in grids for row in grid for block in row])


def _grid(matrix: Any, name: str) -> Grid:
    if isinstance(matrix, list | tuple) and has_symbolic_size(matrix):
        rows = [as_list(row, f"a row of {name}") if isinstance(row, list | tuple) else [row] for row in matrix]
        if len(set(map(len, rows))) > 1:
            raise DimensionError(f"the rows of {name} differ in length: {brief(list(map(len, rows)))}")
        return [[as_expression(block, f"a block of {name}") for block in row] for row in rows]
    expr: Any = as_expression(matrix, name)
    expr = block_collapse(expr) if expr.has(BlockMatrix) and not isinstance(expr, BlockMatrix) else expr
    return expr.blocks.tolist() if isinstance(expr, BlockMatrix) else [[expr]]


def _blocks(grid: Grid, rows: list[Expr], cols: list[Expr], var: Variable, name: str) -> Tuple:
    if (len(grid), len(grid[0])) != (len(rows), len(cols)):
        whole = as_constant(grid[0][0], (Add(*rows), Add(*cols)), var, name) if len(grid) == len(grid[0]) == 1 else None
        if whole is None or not whole.is_scalar:
            raise DimensionError(f"{name} must be a BlockMatrix of {shape_text((len(rows), len(cols)))} blocks")
        grid = [[whole.terms.get((), S.Zero) * int(i == j) for j in range(len(cols))] for i in range(len(rows))]
    what = name if len(rows) == len(cols) == 1 else f"a block of {name}"
    return Tuple(*[as_constant(e, (m, n), var, what).expr for m, row in zip(rows, grid) for n, e in zip(cols, row)])
