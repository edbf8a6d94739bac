"""Brackets that SymPy would leave out.

Our polynomials print as sums but are not `Add`s, and in some places SymPy brackets only an `Add`:
``a - (b + c)`` would come out as ``a - b + c``. SymPy tells a term nothing about its place, so that is read
from the enclosing calls. That buys a polynomial without brackets wherever it needs none.

Brackets are left off only where the place was found and is known to be safe. If frames cannot be read, or
SymPy's printers come to call each other differently, there are extra brackets.
"""

from __future__ import annotations

import inspect
from types import FrameType

from sympy import (
    Add,
    Basic,
    HadamardProduct,
    Integral,
    KroneckerProduct,
    Limit,
    Mul,
    Product,
    S,
    Sum,
    multiline_latex,
)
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
