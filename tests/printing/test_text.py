import pytest
from sympy import (
    Add,
    Eq,
    HadamardProduct,
    I,
    Inverse,
    KroneckerProduct,
    MatMul,
    Matrix,
    MatrixSymbol,
    Mul,
    Pow,
    Rational,
    Transpose,
    diag,
    eye,
    latex,
    ones,
    pretty,
    symbols,
    sympify,
)

from sympy_lfo import BasisPolynomial, LagrangeBasis, MatrixPolynomial, MonomialBasis, NewtonBasis, gallery
from tests.support import O, a, alpha, b, k, random_polynomial, s, same, x

RESULT = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s).leverrier(O.laguerre(alpha, monic=True))


def test_the_published_determinant():
    assert str(RESULT.det) == (
        "-Lhat_2^(alpha)(s) - 2*(alpha + 2)*Lhat_1^(alpha)(s) - (alpha + 1)*(alpha + 2)*Lhat_0^(alpha)(s)"
    )
    assert latex(RESULT.det) == (
        r"-\hat{L}^{(\alpha)}_{2}(s) - 2 (\alpha + 2) \hat{L}^{(\alpha)}_{1}(s)"
        r" - (\alpha + 1)(\alpha + 2) \hat{L}^{(\alpha)}_{0}(s)"
    )


def test_pictures():
    p = BasisPolynomial.from_coeffs([-a, 0, 2], x, O.laguerre(alpha, monic=True))
    assert [line.rstrip() for line in pretty(p, use_unicode=True).split("\n")] == [
        "   (α)         (α)",
        "2⋅L̂   (x) - a⋅L̂   (x)",
        "   2           0",
    ]
    assert pretty(p, use_unicode=False).split("\n")[1] == "2*Lhat       (x) - a*Lhat       (x)"


@pytest.mark.parametrize(
    ("coeffs", "basis", "text"),
    [
        ([-a - 1, 0, 1 - a], O.legendre(), "(1 - a)*P_2(x) - (a + 1)*P_0(x)"),
        ([0, -1], O.chebyshev_t(interval=(0, 1)), "-T_1(2*x - 1)"),
        ([0, 1], O.chebyshev_t(interval=(0, 1), monic=True), "That_1(x; [0, 1])"),
        ([1 - a, -1, 1], MonomialBasis(a), "(x - a)**2 - (x - a) + 1 - a"),
        ([0, 0, 2], NewtonBasis([a, -1]), "2*(x + 1)*(x - a)"),
        ([3, 0, -1], LagrangeBasis([0, 1, 2]), "-l_2(x) + 3*l_0(x)"),
        ([0], O.hermite(), "0"),
    ],
)
def test_sums(coeffs, basis, text):
    assert str(BasisPolynomial.from_coeffs(coeffs, x, basis)) == text


@pytest.mark.parametrize("center", [0, a, -2])
def test_the_text_has_the_value(center):
    values = [-a - 1, 2 * a + 2, -Rational(1, 2), (1 - a) / (b + 1), 1 - I, -I, -1, 1, 1 / a, -2.5 * a - 0.5]
    for shift in range(len(values) - 2):
        p = BasisPolynomial.from_coeffs(values[shift : shift + 3], x, MonomialBasis(center))
        assert same(sympify(str(p)), p)


def test_a_sum_inside_an_expression_keeps_its_brackets():
    p = BasisPolynomial(x + 1, x)
    assert latex(Add(a, Mul(-1, p))) == r"a - \left(x + 1\right)"
    assert latex(Mul(-1, p)) == r"- \left(x + 1\right)"
    assert latex(Mul(a, p)) == r"a \left(x + 1\right)"
    assert latex(Pow(p, 2)) == r"\left(x + 1\right)^{2}"
    assert latex(Eq(a, p, evaluate=False)) == "a = x + 1"
    for form in (str, lambda e: pretty(e, use_unicode=False)):
        assert form(Add(a, Mul(-1, p))) == "a - (x + 1)"
        assert form(Mul(a, p)) == "a*(x + 1)"


def test_names_stay_text():
    assert latex(O.from_recurrence(k, 0, 1, name="my_P%")(1, x)) == r"\mathrm{my\_P\%}_{1}(x)"
    assert r"\input" not in latex(O.from_recurrence(k, 0, 1, name=r"\input{x}")(1, x))


def test_names_in_a_derivation_avoid_the_users_symbols():
    lam, u1 = symbols("lambda u_1")
    tex = latex(MatrixPolynomial([[k * s, u1], [1, s]], s).leverrier(O.gegenbauer(lam)))
    assert r"\det(\mu I" in tex and r"\sum_{j=0}" in tex


def test_large_objects_are_summarised():
    P = random_polynomial(0, 30, 3)
    large = [
        P,
        random_polynomial(0, 12, 2).leverrier(),
        gallery.mandelbrot(200, s),
        BasisPolynomial((x + 10**5) ** 1000, x),
    ]
    for obj in large:
        for form in (str, pretty, latex):
            assert len(form(obj)) < 200 and type(obj).__name__ in form(obj)
    assert str(BasisPolynomial(x**5000 + 1, x)) == "x**5000 + 1"


def test_a_summary_does_not_build_the_expressions():
    adjugate = random_polynomial(0, 15, 2).adjugate()
    assert "15 x 15" in str(adjugate) and "_args" not in vars(adjugate)
    assert MatrixPolynomial(eye(2), s).adjugate().coeffs == (Matrix(eye(2)),)


def test_pictures_of_powers_and_products():
    assert pretty(O.chebyshev_t()(2, x) ** 2, use_unicode=False).split() == ["2", "T", "(x)", "2"]
    X, P = MatrixSymbol("X", 1, 1), MatrixPolynomial(2 * x + 3, x)
    for product in (HadamardProduct(X, P), KroneckerProduct(X, P), MatMul(X, P), Transpose(P), Inverse(P)):
        assert "([2]*x + [3])" in pretty(product, use_unicode=False), product
        assert r"\left(" + latex(P) in latex(product), product
