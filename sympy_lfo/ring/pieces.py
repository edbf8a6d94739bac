"""Which generators are analytic, as ``sin(t)`` is and ``Abs(t)`` is not.

A polynomial in analytic generators that is zero on a range of its symbols is zero everywhere.
"""

from __future__ import annotations

from typing import Any

import sympy
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

_ARBITRARY = (AppliedUndef, sympy.Derivative, sympy.Subs, sympy.Tuple)
_PERIODIC = (sympy.exp, TrigonometricFunction, HyperbolicFunction)
_MEROMORPHIC = (sympy.gamma, sympy.factorial, sympy.erf, sympy.erfc)


def is_one_piece(expr: Any) -> bool:
    """False for ``Abs(r)``, ``sqrt(x**2)``, ``log(a*b)``, ``(-1)**n``, and for whatever is not known to be safe."""
    if expr.is_symbol or not expr.free_symbols:
        return True
    if expr.is_Pow and not expr.exp.is_Integer:
        return bool(expr.base.is_positive and expr.base.is_number) and _has_no_period(expr.exp)
    if isinstance(expr, _PERIODIC):
        return _has_no_period(expr.args[0])
    known = expr.is_Add or expr.is_Mul or expr.is_Pow or isinstance(expr, _ARBITRARY + _MEROMORPHIC)
    return known and all(map(is_one_piece, expr.args))


def _has_no_period(argument: Any) -> bool:
    """``cos(pi*n/2)`` is zero for every other integer."""
    return is_one_piece(argument) and not any(symbol.is_integer for symbol in argument.free_symbols)
