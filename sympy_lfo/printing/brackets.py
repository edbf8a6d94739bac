"""Brackets that SymPy would leave out."""

from __future__ import annotations

import sys
from typing import Any

from sympy import Add, Derivative, HadamardProduct, KroneckerProduct, Limit, Mod, Mul, Product, S, Sum
from sympy.concrete.expr_with_limits import ExprWithLimits

# Where each printer brackets only SymPy's own sums.
_CARELESS = {
    "_latex": (Add, Sum, Product, Limit),
    "_pretty": (HadamardProduct, KroneckerProduct, Sum, Product),
}


def lacks_brackets(printer: Any, term: Any) -> bool:
    """Whether `printer` is putting the sum `term` where it needs brackets and gets none.

    ``a - (b + c)`` would come out as ``a - b + c``. SymPy tells a term nothing about its place, so
    that is read from the enclosing call.
    """
    frame: Any = sys._getframe()
    while frame := frame.f_back:
        if frame.f_code.co_name == "_print" and frame.f_locals.get("self") is printer:
            parent = frame.f_locals["expr"]
            if parent is not term:
                negated = isinstance(parent, Mul) and parent.args == (S.NegativeOne, term) and not parent.is_Matrix
                careless = _CARELESS.get(printer.printmethod, ())
                return isinstance(parent, careless) or (negated and Add in careless)
    return False


def reaches_right(factor: Any) -> bool:
    """Whether a factor has an operator, such as d/dt, that would seem to cover what follows it."""
    parts = Mul.make_args(factor) if not factor.is_Matrix else ()
    return any(isinstance(part, Derivative | ExprWithLimits | Limit | Mod) for part in parts)
