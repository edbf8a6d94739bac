"""What a user may have around a call, as names that the lines of a case use."""

import re

import numpy as np
from sympy import Matrix, Symbol, chebyshevt, cse
from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations
from sympy.printing.printer import Printer

import sympy_lfo
from sympy_lfo import BasisPolynomial
from tests.differential.plants import coefficients

__all__ = [
    "Subclass",
    "coefficients",
    "from_latex",
    "on_an_array",
    "package_names",
    "printing_four_digits",
    "through_cse",
]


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


def package_names():
    return vars(sympy_lfo).copy()


def on_an_array(function, points):
    """A column of values. The code for a constant gives one number, whatever it is called with."""
    return Matrix(np.broadcast_to(function(np.array(points)), len(points)).tolist())


def through_cse(expr):
    """Taken apart by `cse`, and put together again."""
    parts, (reduced,) = cse([expr])
    for symbol, part in reversed(parts):
        reduced = reduced.xreplace({symbol: part})
    return reduced


def from_latex(text):
    """The right-hand side of a display of Chebyshev polynomials T_j(x) with rational coefficients, read back."""
    text = re.sub(r"\\(end\{.*?\}|left|right|nonumber|[\\,!])|[&\n]", " ", text.partition("=")[2])
    text = re.sub(r"T_\{(\d+)\}\s*\(x\s*\)", r"T(\1, x)", text)
    text = text.replace(r"\frac", "").replace("}{", ")/(").replace("{", "(").replace("}", ")").replace(r"\cdot", "*")
    names = {"T": chebyshevt, "x": Symbol("x"), "a": Symbol("a")}
    return parse_expr(text.strip(), names, (*standard_transformations, implicit_multiplication))
