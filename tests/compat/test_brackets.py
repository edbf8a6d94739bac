"""A polynomial inside another formula is bracketed wherever SymPy brackets the plain sum."""

import functools
import sys

import pytest
from sympy import (
    Add,
    Eq,
    Expr,
    Function,
    Limit,
    Mod,
    Mul,
    Pow,
    Product,
    Subs,
    Sum,
    factorial,
    latex,
    multiline_latex,
    pretty,
    sstr,
)
from sympy.printing.latex import LatexPrinter

from sympy_lfo import BasisPolynomial, TaylorBasis
from tests.support import O, a, b, k, s, t, x

P = BasisPolynomial(x + 1, x)
DIFFERENCE = Add(a, Mul(-1, P))
PLACES = [
    lambda p: Add(a, Mul(-1, p, evaluate=False), evaluate=False),
    lambda p: Mul(-1, p, evaluate=False),
    lambda p: Mul(a, p),
    lambda p: Mul(-1, a, p),
    lambda p: Pow(p, a),
    lambda p: Mod(p, b, evaluate=False),
    lambda p: Mod(b, p, evaluate=False),
    lambda p: factorial(p, evaluate=False),
    lambda p: Sum(p, (x, 0, k)),
    lambda p: Product(p, (x, 0, k)),
    lambda p: Limit(p, x, 0),
    lambda p: Subs(p, x, 0),
    Function("f"),
]


@pytest.mark.parametrize("show", [latex, sstr, functools.partial(pretty, use_unicode=False)])
@pytest.mark.parametrize("place", PLACES)
def test_no_fewer_brackets_than_the_plain_sum(place, show):
    assert show(place(P)).count("(") >= show(place(x + 1)).count("(")


def test_the_sign_in_sympys_line_breaker():
    p = BasisPolynomial(s**2 - 1, s, O.chebyshev_t())
    assert rf"- \left({latex(p)}\right)" in multiline_latex(b, (t - b).subs(b, p))


class Renamed(LatexPrinter):
    def _print(self, e, **k):
        return super()._print(e, **k)


class Wrapped(LatexPrinter):
    def _print(*args, **options):
        return LatexPrinter._print(*args, **options)


class Rewritten(LatexPrinter):
    def _print(self, e, **k):
        if isinstance(e, Add):
            return self._print_Add(e)
        return e._latex(self) if hasattr(e, "_latex") else super()._print(e, **k)


@pytest.mark.parametrize("printer", [Renamed, Wrapped, Rewritten])
def test_subclasses_of_the_printer(printer):
    assert printer().doprint(DIFFERENCE) == r"a - \left(x + 1\right)"
    assert printer().doprint(P) == "x + 1"


def test_an_unknown_parent_gets_brackets():
    class Negated(Expr):
        def _latex(self, printer):
            return "-" + printer._print(self.args[0])

    assert latex(Negated(P)) == r"-\left(x + 1\right)"


def test_an_interpreter_without_frames(monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(sys, "_getframe")
        shown = latex(DIFFERENCE)
    assert shown == r"a - \left(x + 1\right)"


@pytest.mark.parametrize("digits", range(50, 70, 3))
def test_one_sign_between_factors(digits):
    assert r"\times \cdot" not in latex(BasisPolynomial.from_coeffs([0, 0, 10**digits], x, TaylorBasis(0)))


@pytest.mark.parametrize("show", [latex, sstr, pretty])
@pytest.mark.parametrize("place", [lambda p: p, Function("f"), lambda p: [p, a], lambda p: Eq(a, p, evaluate=False)])
def test_no_brackets_where_none_are_needed(place, show):
    assert show(place(P)) == show(place(x + 1))
