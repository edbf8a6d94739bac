"""No formula can be read as another one: letters have one meaning, and brackets show where a part ends."""

import pytest
from sympy import (
    BlockMatrix,
    Derivative,
    Eq,
    Function,
    Identity,
    Lambda,
    LaplaceTransform,
    Matrix,
    MatrixSymbol,
    Not,
    Piecewise,
    RootSum,
    Sum,
    Symbol,
    Xor,
    exp,
    factorial,
    ff,
    pretty,
    rf,
    sin,
    sqrt,
    symbols,
)
from sympy.abc import lamda

from sympy_lfo import MatrixPolynomial, falling_powers, leverrier_charpoly, to_latex
from tests.printing.reader import agree
from tests.printing.samples import LONG, n
from tests.printing.test_latex import body
from tests.printing.test_values import POINT, page
from tests.support import O, a, assert_fits_the_page, b, k, s, x

STEP = Piecewise((1, a > 0), (s, True))
CASES = r"\left(\begin{cases} 1 & \text{if }a > 0 \\ s & \text{otherwise} \end{cases}\right)"


def over_roots(polynomial):
    return RootSum(polynomial, Lambda(x, exp(x)), x)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (rf(a, n) / ff(a, n), r"\frac{(a)_{n}}{a^{\underline{n}}}"),
        (ff(a + 1, n) ** 2, r"\left(\left(a + 1\right)^{\underline{n}}\right)^{2}"),
        (Derivative(rf(a, n), a), r"\frac{\partial}{\partial a} \left(a\right)_{n}"),
        (s * STEP - 1, f"s {CASES} - 1"),
        (STEP * Matrix([[2, 3]]), CASES + r" \begin{bmatrix} 2 & 3 \end{bmatrix}"),
        (Eq(Eq(a, b), Eq(k, s), evaluate=False), "(a = b) = (k = s)"),
        (Not((a > 0) & (b > 0)), r"\text{not }(a > 0\text{ and }b > 0)"),
        (Symbol("1-p") ** 2 * s - Symbol("1-p"), "(1-p)^{2} s - (1-p)"),
        (Symbol("x_{n+1}") * s, "x_{n+1} s"),
        (Matrix([[0.0, 1 / s, 2 / s]]), r"\frac{1}{s} \begin{bmatrix} 0 & 1 & 2 \end{bmatrix}"),
        (
            s + a * rf(b, n) + rf(a, n) + rf(k, n) + 1 / factorial(n),
            r"s + a (b)_{n} + (a)_{n} + (k)_{n} + \frac{1}{n!}",
        ),
    ],
)
def test_short_results(value, expected):
    assert body(value, s) == expected


def test_a_symbol_named_like_a_sum_keeps_its_brackets_in_a_long_sum():
    assert "7 (1-p)" in to_latex(LONG + 7 * Symbol("1-p"))


@pytest.mark.parametrize("mine", [lamda, Symbol("lambda"), Symbol(r"\lambda"), Symbol("λ")])
def test_roots_are_not_named_like_a_symbol_elsewhere_on_the_page(mine):
    total = over_roots(x**5 + x + 3)
    for value in (mine * total, [Eq(a, total), Eq(b, mine)], {mine: total}, Matrix([total, mine])):
        assert r"\sum_{q(\mu)=0}" in to_latex(value)


def test_a_polynomial_gets_one_name():
    text = to_latex([Eq(a, over_roots(x**5 + x + 3)), Eq(b, 1)])
    assert text.count(r"q(\lambda)") == 2 and "q_{1}" not in text


def test_a_sum_over_roots_says_which_letter_runs():
    assert r"\sum_{\lambda : q(s, \lambda)=0}" in to_latex(over_roots(x**5 + x + s), s)
    assert r"\sum_{\lambda : q(k, \lambda)=0}" in to_latex(Sum(over_roots(x**5 + x + k), (k, 1, n)))


def test_a_name_shows_the_variable_of_a_transform():
    root = sqrt(x**2 + a * b + k)
    assert "r_{1}(x) =" in to_latex(LaplaceTransform(root * exp(root) * sin(root), x, s))


def test_the_identity_is_not_named_like_a_moment_of_inertia():
    result = leverrier_charpoly([[0, 1], [-k / Symbol("I"), 0]], s, O.legendre())
    assert r"\det(s \mathrm{Id} - A)" in result.to_latex() and r"B_{0} = \mathrm{Id}" in result.to_latex()
    assert "B_0 = Id" in pretty(result, use_unicode=False)
    assert r"I & \mathrm{Id}" in to_latex(BlockMatrix([[MatrixSymbol("I", 2, 2), Identity(2)]]))


@pytest.mark.parametrize("root", [1, a, -a, a - b])
def test_a_pole_typed_with_either_sign_is_shown_once(root):
    matrix = Matrix([[1 / (s - root), 2 / (root - s)], [(root - s) / (s - root) ** 2, s / (root - s) ** 3]])
    text = to_latex(matrix, s)
    assert text.startswith("\\begin{align*}\n\\frac{1}{(s ") and "-s +" not in text and "-s -" not in text
    assert agree(page(text).first(), matrix.subs(POINT))


def test_a_sum_sign_in_a_numerator_ends_there():
    assert str(falling_powers(Sum(k, (k, 0, n)) / (s + 1) + a, s)) == "a + (Sum[k=0, n] k)/(s + 1)"


def test_any_name_of_a_symbol_compiles(tmp_path):
    names = [Symbol(name) for name in ("rate%", "R&D", "n#", "cost$", "ω_0", "Δx", "x_α", "é", r"p\%", r"\hat{x}")]
    P = MatrixPolynomial([[sum(names) * s, Function("φ")(a)]], s, O.laguerre(symbols("α")))
    text = to_latex(P)
    assert r"rate\%" in text and r"p\%" in text and r"{\omega}_{0}" in text and r"\hat{x}" in text
    others = Piecewise((ff(a, n), Xor(a > 0, b > 0)), (Derivative(sin(names[0] * a), a), True))
    assert_fits_the_page(tmp_path, [P], text + to_latex(others))
