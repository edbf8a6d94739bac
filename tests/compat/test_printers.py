"""SymPy's printers still call the private methods that our copies of them override."""

import pytest
from sympy import Function, Symbol, latex, pretty, sin, sstr
from sympy.printing.latex import LatexPrinter

from sympy_lfo import falling_powers
from tests.support import a, b, s


@pytest.mark.parametrize("show", [latex, sstr, pretty])
def test_arguments_have_our_layout(show):
    value = sin(a * s + b * s + 1)
    assert "a + b" in show(falling_powers(value, s)) and "a + b" not in show(value)


def test_names_are_made_safe():
    assert latex(falling_powers(Function("f&")(Symbol("λ#")), s)) == r"\operatorname{f\&}{\left({\lambda}\# \right)}"


def test_the_users_printer_is_used_and_not_changed():
    class Own(LatexPrinter):
        def _print_sin(self, expr):
            return f"S({self._print(expr.args[0])})"

    printer, value = Own(), sin(a * s + b * s) + Symbol("p%")
    before = printer.doprint(value)
    assert printer.doprint(falling_powers(value, s)) == r"S((a + b) s) + p\%"
    assert type(printer) is Own and printer.doprint(value) == before
