"""Source code: for `lambdify`, which evaluates in the basis, and for other languages, which get powers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

from sympy import Expr, ImmutableMatrix, Symbol
from sympy.printing.pycode import PythonCodePrinter

from ..errors import InputError

# A formula in powers is refused as code in doubles if it would lose more digits than this.
_MAX_LOST_DIGITS = 4

Class = TypeVar("Class", bound=type)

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


def compilable(cls: Class) -> Class:
    """Gives each of SymPy's code printers the code of a class with these two methods.

    ``_code(printer)`` is for Python. ``_for_other_languages(digits)`` is the plain form, or None if doubles would lose
    more than `digits` digits in it.
    """
    hooks = {
        _python_code: ("_pythoncode", "_numpycode", "_mpmathcode", "_lambdacode"),
        _exact_code: ("_mcode", "_maple"),
        _code_in_doubles: ("_ccode", "_cxxcode", "_fcode", "_octave", "_julia", "_javascript", "_rcode", "_rust_code"),
    }
    for hook, names in hooks.items():
        for name in names:
            if name not in vars(cls):
                setattr(cls, name, hook)
    return cls


def _python_code(obj: Any, printer: Any) -> str:
    return obj._code(printer)


def _exact_code(obj: Any, printer: Any) -> str:
    return _bracketed(printer, obj._for_other_languages(None))


def _code_in_doubles(obj: Any, printer: Any) -> str:
    if (plain := obj._for_other_languages(_MAX_LOST_DIGITS)) is None:
        raise InputError(
            f"in powers of the variable this polynomial would lose more than {_MAX_LOST_DIGITS} digits in doubles; "
            "use lambdify, which evaluates it in its basis, or write it out first to accept the loss"
        )
    return _bracketed(printer, plain)


def _bracketed(printer: Any, plain: Any) -> str:
    return printer._print(plain) if plain.is_Matrix or plain.is_Atom else f"({printer._print(plain)})"
