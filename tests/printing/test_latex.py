"""The LaTeX compiles with amsmath alone, stays on the page, and has the value that it should."""

import re

import pytest
from sympy import (
    Derivative,
    Function,
    Integral,
    Limit,
    Matrix,
    Mod,
    Product,
    Rational,
    Sum,
    Symbol,
    diag,
    exp,
    eye,
    latex,
    ones,
    pretty,
    symbols,
    sympify,
)

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    StandardTriple,
    gallery,
    leverrier_charpoly,
)
from tests.objects import OBJECTS
from tests.support import O, a, alpha, assert_fits_the_page, beta, k, random_polynomial, s, x

JACOBI = O.jacobi(alpha, beta, monic=True)
DERIVATION = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s).leverrier(JACOBI)
LONG = leverrier_charpoly(Matrix(4, 4, lambda i, j: (3 * i + j * j) % 7 - 3), s, O.jacobi(alpha, beta))
BLOCKS = StandardTriple.algebraic(
    random_polynomial(1, 2, 2, LagrangeBasis([-1, 0, 1])), random_polynomial(2, 2, 2, JACOBI), eye(2)
)
FORMULAS = [
    *OBJECTS.values(),
    *(O.from_recurrence(k, 0, 1, name=name, monic=True)(2, x) for name in ("my_P%", r"\{}$&#^~' -", "φΩ", "é")),
    DERIVATION,
    DERIVATION.adjugate,
    random_polynomial(3, 3, 2).det_in_basis(JACOBI),
    StandardTriple.algebraic(
        random_polynomial(1, 2, 1, LagrangeBasis([0, 1])), random_polynomial(2, 2, 2, JACOBI), eye(2)
    ),
    MatrixPolynomial(s * eye(12) + ones(12), s),
    gallery.mandelbrot(5, s),
    gallery.mandelbrot(200, Symbol("z_1")),
]

PAGES = "".join(
    obj.to_latex() for obj in (LONG, BLOCKS, OBJECTS["scalar_taylor"], random_polynomial(3, 4, 2).det_in_basis(JACOBI))
)

# Each of these is in amsmath and in MathJax's base and AMS packages.
COMMANDS = r"""\Omega \alpha \backslash \begin \beta \bigl \bigr \cdot \cdots \ddots \det \ell \end
\frac \hat \hline \lambda \left \mathbf \mathrm \operatorname \phi \qquad \quad \right \sim \sqrt \sum \tau \text
\textstyle \tfrac \times \vdots \wedge \widehat"""


def test_everything_compiles_and_stays_on_the_page(tmp_path):
    assert_fits_the_page(tmp_path, FORMULAS, PAGES)


def test_only_commands_that_mathjax_has():
    used = set(re.findall(r"\\[A-Za-z]+", re.sub(r"\\\\", " ", "".join(map(latex, FORMULAS)) + PAGES)))
    assert used - set(COMMANDS.split()) == set()


def test_blocks_are_marked():
    assert r"\begin{array}{cccccccc|cc|cccc}" in latex(BLOCKS)


def read_back(tex):
    """The value of scalar LaTeX, by a reader that knows nothing of how it was laid out."""
    tex = re.sub(r"\\hat\{P\}\^\{\(\\alpha,\\beta\)\}_\{(\d+)\}\\left\(s\\right\)", r" p\1 ", tex)
    tex = re.sub(r"\\(left|right|bigl|bigr|times|quad \{\}|begin\{aligned\}|end\{aligned\}|\\)|&", " ", tex)
    tex = re.sub(r"\^\{(\d+)\}", r"^\1 ", tex).replace("\\alpha", " a ").replace("\\beta", " b ").replace("\n", " ")
    tex = re.sub(r"\\t?frac\{([^{}]*)\}\{([^{}]*)\}", r"((\1)/(\2))", tex)
    return sympify(re.sub(r"(?<=[\w)])\s+(?=[\w(])|(?<=\))(?=\()", "*", tex))


@pytest.mark.parametrize("seed", range(3))
def test_broken_lines_keep_the_value(seed):
    p = random_polynomial(seed, 3, 2).det_in_basis(JACOBI)
    assert latex(p).count("\n") > 8
    point = {a: Rational(2, 7), Symbol("b"): Rational(3, 5)}
    expected = sum(c.subs({alpha: a, beta: Symbol("b")}) * Symbol(f"p{n}") for n, c in enumerate(p.coeffs))
    assert (read_back(latex(p)) - expected).subs(point).expand() == 0


def test_named_entries_keep_the_value():
    rows = dict(re.findall(r"^(\S+) &= (.*?)(?=^\S+ &=|^\\end\{align)", LONG.to_latex(), re.MULTILINE | re.DOTALL))
    cells = re.split(r"&|\\\\(?:\[0.5ex\])?", re.search(r"\\begin\{matrix\}(.*?)\\end", rows["B_{3}"])[1])
    assert len(cells) == 16 and "u_{" in rows["B_{3}"]
    for cell, entry in zip(cells, LONG.steps[2][1]):
        value = read_back(re.sub(r"u_\{\d+\}", lambda name: f"({rows[name[0]]})", cell))
        assert value.subs({a: 3, Symbol("b"): 5}) == entry.subs({alpha: 3, beta: 5})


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
    assert latex(BasisPolynomial(Mod(a, 3) * x, x)) == r"\left(a \bmod 3\right) x"
    assert latex(MonomialBasis()(1, exp(x)) ** 2) == r"\left(e^{x}\right)^{2}"
    for outer in (Sum(p, (x, 0, k)), Product(p, (x, 0, k)), Limit(p, x, 0), Integral(p, x), Derivative(p, x)):
        assert r"\left(x + 1\right)" in latex(outer), outer
        assert "(x + 1)" in pretty(outer, use_unicode=False), outer
