"""What `to_latex` chooses to write, and what it takes."""

import re

import numpy as np
import pytest
from sympy import (
    Add,
    BlockMatrix,
    Derivative,
    Eq,
    Function,
    Identity,
    Integer,
    Integral,
    Limit,
    Matrix,
    MatrixSymbol,
    Mod,
    Mul,
    Piecewise,
    Pow,
    Product,
    Rational,
    Sum,
    Symbol,
    ZeroMatrix,
    diag,
    exp,
    latex,
    oo,
    pretty,
    rf,
    symbols,
)
from sympy.physics.control import TransferFunction, TransferFunctionMatrix

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    InputError,
    MatrixPolynomial,
    MonomialBasis,
    falling_powers,
    leverrier_charpoly,
    to_latex,
)
from sympy_lfo.printing.typeset import Typeset
from tests.printing import samples
from tests.printing.samples import LONG, n
from tests.support import a, assert_fits_the_page, b, k, s, x

A, B = MatrixSymbol("A", n, n), MatrixSymbol("B", n, n)


def body(*arguments, **options):
    return "\n".join(line for line in to_latex(*arguments, **options).split("\n") if "align*" not in line)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (a * s + b * s + a**2 * s**2 - s**2 + a * b, "(a - 1)(a + 1) s^{2} + (a + b) s + a b"),
        ((s + 1) * (s + a) + 1, "s^{2} + (a + 1) s + a + 1"),
        ((s + 1) * (a + s**2), "(s + 1)(s^{2} + a)"),
        (b**2 - 4 * a * k, "b^{2} - 4 a k"),
        (rf(a - b, n) ** 2 / rf(a, k), "\\frac{((a - b)_{n})^{2}}{(a)_{k}}"),
        (a - Mod(b, 3), r"a - (b \bmod 3)"),
        (Matrix([[oo, oo, 0]]), r"\begin{bmatrix} \infty & \infty & 0 \end{bmatrix}"),
        (TransferFunction(a + s, a * s + s + b * s**2, s), r"\frac{s + a}{b s^{2} + (a + 1) s}"),
        (2 * 3**n, r"2 \cdot 3^{n}"),
        (Symbol("x^a") ** 2, "(x^{a})^{2}"),
        (Matrix([[1 / s, 1 / (s * (s + 1))]]), r"\frac{1}{s (s + 1)} \begin{bmatrix} s + 1 & 1 \end{bmatrix}"),
        (Matrix([[1, 3, 5]]) / 2, r"\frac{1}{2} \begin{bmatrix} 1 & 3 & 5 \end{bmatrix}"),
        (diag(1 / s, s), r"\begin{bmatrix} \frac{1}{s} & 0 \\[2pt] 0 & s \end{bmatrix}"),
        (B * A - s * (A + B).inv() * B.T, "B A - s (A + B)^{-1} B^{T}"),
        (BlockMatrix([[A, ZeroMatrix(n, n), -Identity(n)]]), r"\begin{bmatrix} A & 0 & -I \end{bmatrix}"),
        ([Eq(a, s + 1), Eq(b, 2)], "a &= s + 1 \\\\\nb &= 2"),
        ((1, [a, 0.5], {s: 2}), r"(1, \left[a, 0.5\right], \{s : 2\})"),
        (np.array([[1, 2]]), r"\begin{bmatrix} 1 & 2 \end{bmatrix}"),
        (Sum(k, (k, 0, n)) ** 2, r"\left(\sum_{k=0}^{n} k\right)^{2}"),
        (
            Piecewise((1, Eq(a, 0)), (2, Eq(a, 1))),
            r"\begin{cases} 1 & \text{if }a = 0 \\ 2 & \text{if }a = 1 \end{cases}",
        ),
        (
            Piecewise((1, Eq(a, 0)), (2, Eq(b, 1))),
            r"\begin{cases} 1 & \text{if }a = 0 \\ 2 & \text{else if }b = 1 \end{cases}",
        ),
    ],
)
def test_short_results(value, expected):
    assert body(value, s) == expected


def test_a_matrix_of_connected_transfer_functions():
    t, u = TransferFunction(1, s + a, s), TransferFunction(s, s + 1, s)
    expected = r"\frac{1}{(s + a)(s + 1)} \begin{bmatrix} s + 1 & s \end{bmatrix}"
    assert body(TransferFunctionMatrix([[t, t * u]]), s) == expected


def test_a_polynomial_inside_a_formula():
    p = BasisPolynomial(x + 1, x)
    formula = Add(Mul(-1, a, Pow(p, 2)), Mul(-1, p), Mul(s, p), Integral(p, x))
    assert body(formula, s) == r"(x + 1) s - a (x + 1)^{2} - (x + 1) + \int (x + 1) \, d x"


def test_the_published_recurrence():
    # Section 4.2 of the 2004 paper has 7, 5 and 9 in B_1 and B_2, at alpha = 0.
    text = samples.derivations()["laguerre"].to_latex()
    assert r"A B_{k - 1} - (\alpha - 2 k + 9) B_{k - 1} - (5 - k)(\alpha - k + 5) B_{k - 2}" in text
    assert r"B_{2} \hat{L}^{(\alpha)}_{1}(s) + B_{3} \hat{L}^{(\alpha)}_{0}(s)" in text


def test_steps_that_are_the_result_are_not_printed_again():
    text = samples.derivations()["powers"].to_latex()
    assert r"\det \mathbf{P}(s) &= a_{3}(s) \\" in text and r"\mathbf{P}(s) &= B_{2}(s)." in text


def test_what_recurs_is_named_once():
    jacobi = samples.derivations()["quadratic"].to_latex()
    assert jacobi.count(r"\sigma &= \alpha + \beta") == 1 and r"(\alpha + \beta + " not in jacobi
    assert to_latex(samples.ordinary()["pentadiagonal_generic"]).count(r"\sqrt{a ") == 2
    assert r"\sum_{q(\lambda)=0}" in to_latex(samples.ordinary()["root_sum"])


def test_a_matrix_is_rearranged_before_anything_is_named():
    matrix = samples.ordinary()["by_powers"]
    assert "smallmatrix" not in to_latex(matrix, width=600) and "smallmatrix" in to_latex(matrix, width=400)
    assert r"\end{bmatrix} \alpha^{2}" in to_latex(matrix, width=229)
    assert "M_{2} &=" in to_latex(samples.ordinary()["many_columns"])
    assert "u_{1} &=" in to_latex(samples.ordinary()["long_entries"])


def test_blocks_are_marked():
    assert latex(samples.triples()["blocks"]).count(r"\begin{array}{cccccccc|cc|cccc}") == 4


def test_the_settings_of_latex_apply():
    P = MatrixPolynomial([[2 * a * s, 1]], s)
    text = P.to_latex(mat_delim="(", mul_symbol="times", symbol_names={a: r"\eta"})
    assert r"\begin{pmatrix} 2 \times \eta & 0 \end{pmatrix} \times s" in text
    assert P.to_latex(width=Integer(200)) == P.to_latex(np.float32(200)) == to_latex(P, s, 200)


def test_a_table_wraps_and_its_words_stay_text(tmp_path):
    class Report(Typeset):
        def _layout(self, sheet):
            rows = [["50% of $x_1", (LONG, s)], *([f"row {j}", list(range(j))] for j in range(40))]
            sheet.formula(sheet.table([["what", "value"], *rows], header=True))

    text = Report().to_latex(229)
    assert r"\text{50}\%" in text and text.count(r"\hline") == 1
    assert_fits_the_page(tmp_path, [], r"\hsize=229pt \linewidth=\hsize" + "\n" + text)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: to_latex("s + 1"), "strings are not evaluated"),
        (lambda: to_latex([s, None]), "None"),
        (lambda: to_latex(s, 230), "230"),
        (lambda: falling_powers(s, s + 1), r"s \+ 1"),
        (lambda: to_latex(s, width="8cm"), "number of points"),
        (lambda: to_latex(s, width=8), "at least 150 points, got 8"),
        (lambda: to_latex(s, width=float("nan")), "at least 150"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((InputError, TypeError), match=message):
        call()


def test_falling_powers_in_a_notebook():
    assert falling_powers(s / 2 + Rational(1, 3) + a * s**2, s)._repr_latex_() == (
        r"$\displaystyle a s^{2} + \frac{1}{2} s + \frac{1}{3}$"
    )


def test_steps_are_not_named_like_the_users_symbols():
    a0, a1, A = symbols("a0 a_1 A")
    result = leverrier_charpoly([[0, A], [-a0, -a1]], s, BernsteinBasis(2))
    assert re.findall(r"^(\S+) &=", latex(result), re.MULTILINE) == ["M", "c_{0}", "c_{1}", "G_{1}", "c_{2}"]
    assert str(result).splitlines()[1] == "c_1 = a_1"
    assert r"\mathbf{C}_{1} &=" in latex(MatrixPolynomial(Symbol("C1") * s + 1, s).standard_triple())


def test_brackets_where_the_value_needs_them():
    p, f = BasisPolynomial(x + 1, x), Function("f")(a)
    assert latex(BasisPolynomial(x / 2, x), mode="inline") == r"$\left(1 / 2\right) x$"
    assert latex(BasisPolynomial(f.diff(a) * x, x)) == rf"\left({latex(f.diff(a))}\right) x"
    assert latex(BasisPolynomial(Mod(a, 3) * x, x)) == r"(a \bmod 3) x"
    assert latex(MonomialBasis()(1, exp(x)) ** 2) == r"\left(e^{x}\right)^{2}"
    for outer in (Sum(p, (x, 0, k)), Product(p, (x, 0, k)), Limit(p, x, 0), Integral(p, x), Derivative(p, x)):
        assert r"\left(x + 1\right)" in latex(outer), outer
        assert "(x + 1)" in pretty(outer, use_unicode=False), outer
