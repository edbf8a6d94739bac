"""Source code for `lambdify`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix, Symbol
from sympy.printing.pycode import PythonCodePrinter

POINT = Symbol("_lfo_x")
_ZERO = Symbol("_lfo_zero")


def member_symbol(k: int) -> Symbol:
    return Symbol(f"_lfo_p{k}")


def matrix_code(printer: Any, matrix: Any) -> str:
    # The math module has no matrices.
    return printer._print(matrix.tolist() if type(printer) is PythonCodePrinter else matrix)


def sum_code(printer: Any, point: Expr, members: Sequence[Expr], coeffs: Sequence[Any]) -> str:
    """One expression that evaluates the members in turn, each from `POINT` and earlier ones, and sums.

    Expanding in powers instead would lose every digit by degree 50. Each entry involves the point,
    so that an array of points gives arrays throughout.
    """
    steps = [f"({_ZERO} := 0*{POINT})"]
    steps += [f"({member_symbol(k)} := {printer._print(member)})" for k, member in enumerate(members)]
    total = sum((c * member_symbol(k) for k, c in enumerate(coeffs) if k), coeffs[0] * member_symbol(0))
    if isinstance(total, ImmutableMatrix):
        result = matrix_code(printer, total.applyfunc(lambda entry: entry + _ZERO))
    else:
        result = printer._print(total + _ZERO)
    return f"(lambda {POINT}: [{', '.join(steps)}, {result}][-1])({printer._print(point)})"


class Compilable:
    """Gives each of SymPy's Python code printers the object's `_code`."""

    def _code(self, printer: Any) -> str:
        raise NotImplementedError

    def _pythoncode(self, printer: Any) -> str:
        return self._code(printer)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode
