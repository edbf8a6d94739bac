"""Source code that evaluates a formula through `numerics`, for `lambdify` and for `evalf`."""

from __future__ import annotations

from typing import Any

from sympy import Add, Basic, Expr, Mul, Pow, Symbol
from sympy.core.function import AppliedUndef
from sympy.printing.pycode import MpmathPrinter, SymPyPrinter

from ..ring.constants import as_float
from . import numerics


class PrecisePrinter(MpmathPrinter):
    """Prints for a `numerics.Context` named ``mp``. What that cannot compute becomes an argument."""

    printmethod = "_precise_code"

    def __init__(self) -> None:
        super().__init__({"strict": True})
        self.arguments: dict[Basic, str] = {}
        self.bound: dict[Basic, str] = {}

    def function(self, expr: Expr) -> str:
        body = self.code(expr)
        return f"lambda {', '.join(['mp', *self.arguments.values()])}: {body}"

    def code(self, expr: Basic) -> str:
        return self._print(expr)

    def function_of(self, variable: Symbol, expr: Expr) -> str:
        outside, self.bound = self.bound, self.bound | {variable: (name := f"r{len(self.bound)}")}
        body, self.bound = self.code(expr), outside
        return f"lambda {name}: {body}"

    def _module_format(self, fqn: str, register: bool = True) -> str:
        return "mp." + fqn.split(".", 1)[1] if "." in fqn else fqn

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, Expr) and not expr.is_Number:
            if expr in self.bound:
                return self.bound[expr]
            if not (self._can_compute(expr) or expr.free_symbols & self.bound.keys()):
                return self.arguments.setdefault(expr, f"x{len(self.arguments)}")
        return super()._print(expr, **options)

    def _can_compute(self, expr: Expr) -> bool:
        if isinstance(expr, Add | Mul | Pow) or hasattr(expr, self.printmethod):
            return True
        name = "" if isinstance(expr, AppliedUndef) else type(expr).__name__
        return bool((expr.is_Function or expr.is_number) and name and hasattr(self, f"_print_{name}"))


def precise_code(printer: Any, expr: Expr) -> str:
    """What one of `lambdify`'s printers is to write for `expr`."""
    inner = PrecisePrinter()
    body = inner.function(expr)
    parts = [body, f"[{', '.join(map(printer._print, inner.arguments))}]"]
    name = "formula_in_mpmath" if isinstance(printer, MpmathPrinter) else "formula_in_doubles"
    if printer.printmethod == "_numpycode":
        name = "formula_in_arrays"
        parts += [printer._module_format(f"numpy.{function}") for function in ("broadcast", "array")]
    return f"{printer._module_format(f'{numerics.__name__}.{name}')}({', '.join(parts)})"


def precise_value(expr: Expr, bits: int) -> Expr | None:
    """The constant `expr` as a float, or None if mpmath lacks one of its functions."""
    printer = PrecisePrinter()
    try:
        text = printer.function(expr)
    except NotImplementedError:
        return None
    others = list(printer.arguments)
    body = eval(text, {})  # the printer's own text, in which no name of the user's appears
    return as_float(numerics.settled(lambda mp: body(mp, *[constant_in(mp, c) for c in others]), [], bits), bits)


def constant_in(mp: numerics.Context, constant: Any) -> numerics.Number:
    return mp.mpc(*[mp.convert(part) for part in constant.evalf(mp.dps + 2).as_real_imag()])


class Precise:
    """Sends `lambdify` to `_precise_code`, or for the module "sympy" to `_symbolic_code`."""

    __slots__ = ()

    def _symbolic_code(self, printer: Any) -> str:
        raise NotImplementedError

    def _pythoncode(self: Any, printer: Any, **options: Any) -> str:
        return self._symbolic_code(printer) if isinstance(printer, SymPyPrinter) else precise_code(printer, self)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode
