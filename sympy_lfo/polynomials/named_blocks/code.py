"""Generated code for named blocks, whose sizes are known only once the arrays are given."""

from __future__ import annotations

from typing import Any

from sympy import Identity, MatrixExpr, MatrixSymbol, ZeroMatrix, default_sort_key
from sympy.printing.numpy import NumPyPrinter

from ...symbolic_sizes import has_symbolic_size, shape_of


def with_sizes_from_blocks(matrix: MatrixExpr, printer: Any) -> MatrixExpr:
    """`matrix` with each identity and zero of symbolic size replaced by a symbol whose name is the code for it."""
    if not isinstance(printer, NumPyPrinter):
        return matrix
    blocks = sorted(matrix.atoms(MatrixSymbol), key=default_sort_key)
    sizes = {size: f"{printer._print(b)}.shape[{axis}]" for b in blocks for axis, size in enumerate(shape_of(b))}

    def stand_in(constant: MatrixExpr) -> MatrixSymbol:
        rows, cols = (sizes.get(size) or printer._print(size) for size in shape_of(constant))
        name, arguments = ("eye", rows) if isinstance(constant, Identity) else ("zeros", f"({rows}, {cols})")
        return MatrixSymbol(f"{printer._module_format(f'{printer._module}.{name}')}({arguments})", *constant.shape)

    return matrix.xreplace({e: stand_in(e) for e in matrix.atoms(Identity, ZeroMatrix) if has_symbolic_size(e)})
