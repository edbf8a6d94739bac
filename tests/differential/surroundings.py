"""What a user may have around a call, as names that the lines of a case use."""

import re

from sympy import Symbol, chebyshevt
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations
from sympy.printing.printer import Printer

from sympy_lfo import BasisPolynomial

__all__ = ["Subclass", "from_latex", "printing_four_digits"]


class Subclass(BasisPolynomial):
    """It puts a frame of its own between SymPy and the package."""

    def expand(self, *args, **hints):
        return super().expand(*args, **hints)


def printing_four_digits(compute):
    saved = dict(Printer._global_settings)
    Printer.set_global_settings(dps=4)
    try:
        return compute()
    finally:
        Printer._global_settings.clear()
        Printer._global_settings.update(saved)


def from_latex(text):
    """The right-hand side of a display of Chebyshev polynomials T_j(x) with rational coefficients, read back."""
    text = re.sub(r"\\(end\{.*?\}|left|right|nonumber|[\\,!])|[&\n]", " ", text.partition("=")[2])
    text = re.sub(r"T_\{(\d+)\}\s*\(x\s*\)", r"T(\1, x)", text)
    text = text.replace(r"\frac", "").replace("}{", ")/(").replace("{", "(").replace("}", ")").replace(r"\cdot", "*")
    names = {"T": chebyshevt, "x": Symbol("x"), "a": Symbol("a")}
    return parse_expr(text.strip(), names, (*standard_transformations, implicit_multiplication))
