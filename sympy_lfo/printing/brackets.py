"""Brackets that SymPy would leave out.

Our polynomials print as sums but are not `Add`s, and in some places SymPy brackets only an `Add`:
``a - (b + c)`` would come out as ``a - b + c``. SymPy tells a term nothing about its place, so that is read
from the enclosing calls. Brackets are left off only where the place was found and is known to be safe.
"""

from __future__ import annotations

import inspect
from types import FrameType

from sympy import (
    Add,
    Basic,
    Derivative,
    Expr,
    HadamardProduct,
    Integral,
    KroneckerProduct,
    Limit,
    Mod,
    Mul,
    Product,
    S,
    Sum,
    multiline_latex,
)
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef
from sympy.printing.printer import Printer

# Where each printer brackets only SymPy's own sums.
_CARELESS = {
    "_latex": (Add, Sum, Product, Limit),
    "_pretty": (HadamardProduct, KroneckerProduct, Sum, Product, Integral),
}


def lacks_brackets(printer: Printer, term: object) -> bool:
    """Whether `printer` may be putting the sum `term` where it needs brackets and gets none."""
    try:
        frame = inspect.currentframe()
    except (AttributeError, ValueError, RuntimeError):  # what an interpreter without frames or an audit hook raises
        return True
    seen = False
    while frame := frame and frame.f_back:
        if frame.f_code is multiline_latex.__code__:  # it prints each term alone, after a sign of its own
            return True
        subject = _being_printed(frame, printer)
        if subject is term:
            seen = True
        elif isinstance(subject, Basic):
            return _is_careless(printer, subject, term)
    return not seen


def _being_printed(frame: FrameType, printer: Printer) -> object:
    """The argument of a call to one of the printer's `_print` methods, whatever a subclass names it."""
    code = frame.f_code
    if code.co_argcount < 2 or not code.co_name.startswith("_print"):
        return None
    owner, subject = map(frame.f_locals.get, code.co_varnames[:2])
    return subject if owner is printer else None


def _is_careless(printer: Printer, parent: Basic, term: object) -> bool:
    careless = _CARELESS.get(printer.printmethod or "", ())
    if isinstance(parent, Mul) and not parent.is_Matrix and parent.args == (S.NegativeOne, term):
        return Add in careless
    known = isinstance(parent, AppliedUndef) or type(parent).__module__.split(".")[0] in ("sympy", "sympy_lfo")
    return not known or isinstance(parent, careless)


def reaches_right(factor: Expr) -> bool:
    """Whether a factor has an operator, such as d/dt, that would seem to cover what follows it."""
    parts = Mul.make_args(factor) if not factor.is_Matrix else ()
    return any(isinstance(part, Derivative | ExprWithLimits | Limit | Mod) for part in parts)


def share_of(columns: int, printer: Printer, term: object) -> int:
    """The `columns` that are left for `term` by the tuples, lists and formulas that `printer` is in the middle of."""
    try:
        frame = inspect.currentframe()
    except (AttributeError, ValueError, RuntimeError):
        return columns
    parents = {}
    while frame := frame and frame.f_back:
        subject = _being_printed(frame, printer)
        if isinstance(subject, tuple | list | dict | Basic) and subject is not term:
            parents[id(subject)] = subject
    for parent in reversed(parents.values()):
        parts = parent.args if isinstance(parent, Basic) else parent
        parts = [*parts, *parts.values()] if isinstance(parts, dict) else parts
        fixed = [part for part in parts if not _is_laid_out(part)]
        columns -= 2 + sum(3 + len(str(part)) for part in fixed)
        columns = columns // max(len(parts) - len(fixed), 1) - 2
    return columns


def _is_laid_out(part: object) -> bool:
    """Whether it is, or holds, an object that breaks its own lines."""
    if hasattr(part, "_layout"):
        return True
    return any(map(_is_laid_out, part if isinstance(part, tuple | list) else getattr(part, "args", ())))
