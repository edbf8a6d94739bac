"""Values that are easy to get wrong without a sign of it. The right ones come from plain SymPy on exact numbers."""

import math
import warnings

import pytest
import sympy
from sympy import (
    Add,
    Float,
    IndexedBase,
    Matrix,
    MatrixSymbol,
    N,
    Order,
    Poly,
    Rational,
    S,
    Symbol,
    chebyshevt,
    collect,
    cos,
    diag,
    exp,
    expand,
    eye,
    gcd,
    integrate,
    lcm,
    legendre,
    limit,
    linsolve,
    nfloat,
    pi,
    poly,
    series,
    sin,
    sqrt,
)
from sympy.parsing.mathematica import parse_mathematica

from sympy_lfo import BasisPolynomial, LFOError, MatrixPolynomial, MonomialBasis, OrthogonalBasis
from tests.differential.surroundings import Subclass, printing_four_digits
from tests.support import a, b, k, s, same, x

LEGENDRE, CHEBYSHEV = OrthogonalBasis.legendre(), OrthogonalBasis.chebyshev_t()
TINY = (sqrt(2) - 1) ** 30  # 3.3e-12, and a difference of two numbers near 1.5e11 once it is expanded


def assert_digits(got, right, digits=14):
    """`got` is a number as it stands: no `evalf` here may mend or spoil it."""
    got, right = S(got), N(right, digits + 20, maxn=500)
    assert got.is_Number, got
    assert abs(Rational(got) - right) <= abs(right) / 10**digits, f"{got} is not {N(right, digits + 2)}"


def chebyshev_series(coeffs, t):
    """The exact value, with each double read as the decimal that Python prints."""
    return Add(*[Rational(str(c)) * chebyshevt(j, t) for j, c in enumerate(coeffs)])


class TestMembersInLimitsAndSeries:
    @pytest.mark.parametrize(
        ("member", "point", "slope"),
        [(LEGENDRE(2, x), 1, 3), (CHEBYSHEV(5, x), -1, 25), (OrthogonalBasis.laguerre(a)(2, x), 0, -a - 2)],
    )
    def test_a_difference_quotient_tends_to_the_derivative(self, member, point, slope):
        assert expand(limit((member - member.subs(x, point)) / (x - point), x, point).doit() - slope) == 0

    def test_a_quotient_of_members_that_both_vanish(self):
        assert limit(LEGENDRE(3, x) / CHEBYSHEV(3, x), x, 0).doit() == Rational(1, 2)

    def test_a_quotient_of_members_at_infinity(self):
        assert limit(LEGENDRE(2, x) / CHEBYSHEV(2, x), x, S.Infinity).doit() == Rational(3, 4)

    def test_a_series_finds_the_pole_at_a_zero_of_a_member(self):
        got = series(1 / LEGENDRE(3, x), x, 0, 2).removeO().doit()
        assert same(got, series(1 / legendre(3, x), x, 0, 2).removeO())


class TestEvalfRaisesItsPrecision:
    @pytest.mark.parametrize(
        ("basis", "function", "degree", "point"),
        [
            (CHEBYSHEV, chebyshevt, 30, sqrt(2) - 1),
            (LEGENDRE, legendre, 40, sqrt(3) - 1),
            (CHEBYSHEV, chebyshevt, 60, pi - 3),
        ],
    )
    @pytest.mark.parametrize("digits", [15, 40])
    def test_a_member_at_an_irrational_point(self, basis, function, degree, point, digits):
        right = function(degree, x).subs(x, point.evalf(200))
        assert_digits(N(basis(degree, point), digits), right, digits - 1)

    @pytest.mark.parametrize("small", [TINY, (pi - 3) ** 25])
    def test_a_coefficient_that_cancels(self, small):
        assert_digits(BasisPolynomial.from_coeffs([small, 1], s, CHEBYSHEV).evalf().coeffs[0], small)
        assert_digits(MatrixPolynomial([[s + small]], s).evalf().coeffs[0][0, 0], small)


class TestFloatsAreRoundedOnce:
    @pytest.mark.parametrize("value", [Rational(9, 10), Float(0.9)])
    @pytest.mark.parametrize("method", ["subs", "replace", "xreplace"])
    def test_terms_that_cancel_after_a_substitution(self, method, value):
        q = BasisPolynomial(0.3 * s * (1 - a) ** 20, s)
        result = q.xreplace({a: value}) if method == "xreplace" else getattr(q, method)(a, value)
        assert_digits(result.coeffs[1], Rational(3, 10**21))

    def test_terms_that_cancel_in_a_matrix(self):
        P = MatrixPolynomial([[0.3 * s * (1 - a) ** 20, 1], [0, s]], s)
        assert_digits(P.subs(a, Rational(9, 10)).coeffs[1][0, 0], Rational(3, 10**21))

    def test_a_product_keeps_the_rank_of_a_singular_factor(self):
        product = MatrixPolynomial([[1, 0.1], [3, 0.3]], x) * MatrixPolynomial([[x, 0], [Rational(1, 3), x]], x)
        assert product.rank() == 1
        assert product.det().is_zero

    def test_a_point_keeps_all_its_digits(self):
        assert_digits(BasisPolynomial(x - 100, x)(100.07693695066132), Rational("0.07693695066132"))

    def test_a_series_at_an_irrational_point(self):
        q = BasisPolynomial.from_coeffs([0] * 30 + [0.5], x, CHEBYSHEV)
        assert_digits(N(q.subs(x, sqrt(2) - 1)), chebyshevt(30, x).subs(x, (sqrt(2) - 1).evalf(200)) / 2)

    def test_a_float_beside_a_constant_that_cancels(self):
        assert_digits(MatrixPolynomial([[0.3, s], [0, TINY]], s).det().n(), 3 * TINY / 10)

    @pytest.mark.parametrize(("degree", "low"), [(50, -1), (40, 0), (59, Rational(1, 2))])
    def test_an_integral_of_high_degree(self, degree, low):
        q = BasisPolynomial.from_coeffs([0] * degree + [0.3], x, CHEBYSHEV)
        primitive = sympy.chebyshevt_poly(degree, x, polys=True).integrate()
        assert_digits(integrate(q, (x, low, 1)), 3 * (primitive(1) - primitive(low)) / 10)

    @pytest.mark.parametrize("factor", [sin(x), exp(x), 1 / (x + 2)])
    def test_a_product_with_a_function_at_a_float(self, factor):
        product = BasisPolynomial(CHEBYSHEV(60, x), x, CHEBYSHEV) * factor
        assert_digits(product.subs(x, 0.9), (chebyshevt(60, x) * factor).subs(x, Rational(9, 10)))

    def test_a_sum_with_a_function_at_a_float(self):
        total = BasisPolynomial(CHEBYSHEV(60, x), x, CHEBYSHEV) + cos(x)
        assert_digits(total.subs(x, 0.9), (chebyshevt(60, x) + cos(x)).subs(x, Rational(9, 10)))


class TestASeriesNeverPassesThroughRoundedPowers:
    basis = OrthogonalBasis.chebyshev_t(interval=(2, 5))

    @pytest.fixture
    def coeffs(self):
        numpy = pytest.importorskip("numpy")
        return numpy.polynomial.Chebyshev.interpolate(lambda t: numpy.sin(9 * t) / (1 + t * t), 25, domain=[2, 5]).coef

    @pytest.mark.parametrize(
        "route",
        [
            lambda p: MatrixPolynomial([[p]], x, p.basis)(4.875)[0, 0],
            lambda p: MatrixPolynomial([[1, p], [x, 0]], x)(4.875)[0, 1],
            lambda p: BasisPolynomial(p, x, OrthogonalBasis.legendre(interval=(2, 5)))(4.875),
            lambda p: BasisPolynomial(p, x, OrthogonalBasis.hermite())(4.875),
            lambda p: p.to_basis(MonomialBasis()).to_basis(p.basis)(4.875),
            lambda p: p.to_basis(MonomialBasis()).subs(x, 4.875),
        ],
        ids=["matrix", "matrix in powers", "Legendre", "Hermite", "to powers and back", "to powers"],
    )
    def test_its_value(self, coeffs, route):
        right = chebyshev_series(coeffs, Rational(11, 12))
        assert_digits(right, Rational("-0.00432424568117824"), 11)
        assert_digits(route(BasisPolynomial.from_coeffs(coeffs, x, self.basis)), right, 13)


class TestDoublesKeepAllTheirDigits:
    @pytest.mark.parametrize("double", [math.pi, math.e, 1 / 3])
    def test_from_an_array(self, double):
        numpy = pytest.importorskip("numpy")
        (value,) = MatrixPolynomial.from_coeffs([numpy.array([[-double]]), numpy.eye(1)], s).neigenvals(20)
        assert_digits(value, Rational(repr(double)), 19)

    def test_from_an_expression(self):
        assert_digits(MatrixPolynomial([[s - math.pi]], s).neigenvals(20)[0], Rational(repr(math.pi)), 19)

    def test_a_float_of_five_thousand_digits(self):
        long = sqrt(2).evalf(5000)
        assert abs(MatrixPolynomial([[s + long, 0], [0, 2]], s).det().subs(s, 0) - 2 * long) < Rational(1, 10**4990)
        assert abs(BasisPolynomial(long * s, s, CHEBYSHEV).coeffs[1] - long) < Rational(1, 10**4990)

    @pytest.mark.parametrize(
        "compute",
        [
            lambda: MatrixPolynomial([[s + 1.23456789]], s).det().subs(s, 0),
            lambda: BasisPolynomial(s + 1.23456789, s, LEGENDRE).coeffs[0],
            lambda: BasisPolynomial(s, s, LEGENDRE)(1.23456789),
        ],
        ids=["det", "coefficient", "point"],
    )
    def test_whatever_the_printer_shows(self, compute):
        assert_digits(printing_four_digits(compute), Rational("1.23456789"))


class TestOwnRecurrences:
    @pytest.mark.parametrize("halves", [(1, -1), (-1, 1), (-1, -1)])
    def test_zero_over_zero_at_the_start_is_resolved_or_refused(self, halves):
        """Hahn, DLMF 18.22.2."""
        (p, q), size = (Rational(half, 2) for half in halves), 9
        A = (k + p + q + 1) * (k + p + 1) * (size - k) / ((2 * k + p + q + 1) * (2 * k + p + q + 2))
        C = k * (k + p + q + size + 1) * (k + q) / ((2 * k + p + q) * (2 * k + p + q + 1))
        try:
            member = OrthogonalBasis.from_recurrence(k, A + C, -C, -A)(1, x).doit()
        except LFOError as error:
            assert "k = 0" in str(error)
        else:
            assert same(member, 1 - (p + q + 2) * x / ((p + 1) * size))

    @pytest.mark.parametrize(("size", "p"), [(5, Rational(1, 3)), (2, a)])
    def test_a_finite_family_has_its_whole_jacobi_matrix(self, size, p):
        """Krawtchouk, whose full Jacobi matrix has the points of the support for eigenvalues."""
        A, C = p * (size - k), k * (1 - p)
        J = OrthogonalBasis.from_recurrence(k, A + C, -C, -A).jacobi_matrix(size + 1)
        assert same(J.charpoly(x).as_expr(), math.prod(x - j for j in range(size + 1)))


class TestCoefficients:
    @pytest.mark.parametrize(("degree", "right"), [(0, Rational(1, 2)), (1, 3), (2, Rational(1, 2)), (3, 0)])
    def test_of_a_member(self, degree, right):
        member = CHEBYSHEV(degree, x)
        assert BasisPolynomial(x**2 + 3 * x, x, CHEBYSHEV).coeff(member) == right
        assert MatrixPolynomial([[x**2 + 3 * x, 0]], x, CHEBYSHEV).coeff(member) == Matrix([[right, 0]])

    @pytest.mark.parametrize("basis", [None, CHEBYSHEV])
    def test_collected_by_sympy(self, basis):
        q = BasisPolynomial(a * s**2 + 3 * s - 1, s, basis)
        assert collect(q, s, evaluate=False) == {s**2: a, s: 3, 1: -1}
        assert dict(q.as_coefficients_dict(s)) == {s**2: a, s: 3, 1: -1}


class TestSubstitution:
    w = IndexedBase("w")

    def test_reaches_the_index_of_the_variable(self):
        w = self.w
        q = BasisPolynomial(w[k] ** 2 + k * w[k], w[k]).subs(k, 1)
        assert q.var == w[1]
        assert same(q, w[1] ** 2 + w[1])

    def test_reaches_the_index_of_a_matrix_polynomial(self):
        w = self.w
        P = MatrixPolynomial([[w[k], k], [1, w[k]]], w[k], CHEBYSHEV).subs(k, 2)
        assert P.var == w[2]
        assert same(P.det(), w[2] ** 2 - 2)

    @pytest.mark.parametrize("basis", [None, LEGENDRE])
    def test_starts_a_divided_difference(self, basis):
        q = BasisPolynomial(x**3 + b * x, x, basis)
        assert sympy.cancel((q - q.subs(x, a)) / (x - a)).doit().expand() == x**2 + a * x + a**2 + b

    def test_starts_a_divided_difference_of_matrices(self):
        P = MatrixPolynomial([[x**2, 1], [b * x, 0]], x, LEGENDRE)
        assert same(P - P.subs(x, a), Matrix([[x**2 - a**2, 0], [b * (x - a), 0]]))


class TestTwoSymbolsOfOneName:
    @pytest.mark.parametrize("build", [lambda e, v: MatrixPolynomial([[e, 1], [0, e]], v), BasisPolynomial])
    @pytest.mark.parametrize(("entry", "var"), [(Symbol("s", positive=True), s), (s, Symbol("s", real=True))])
    def test_get_a_warning(self, build, entry, var):
        with pytest.warns(UserWarning, match=r"\bs\b"):
            build(entry**2 + 1, var)

    def test_one_symbol_gets_none(self):
        positive = Symbol("s", positive=True)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            assert BasisPolynomial(positive**2 + a, positive).degree() == 2


class TestSymPyFunctions:
    q = BasisPolynomial(a * s**2 + s - 1, s, CHEBYSHEV)
    plain_q = a * s**2 + s - 1
    plain_P = Matrix([[s + a, 1], [a * s, s**2]])
    P = MatrixPolynomial(plain_P, s, LEGENDRE)

    @pytest.mark.parametrize(("function", "right"), [(gcd, s - 1), (lcm, s**2 - 1), (sympy.quo, s + 1)])
    def test_a_subclass_changes_no_result(self, function, right):
        assert same(function(Subclass(s**2 - 1, s, CHEBYSHEV), s - 1), right)

    def test_an_order_term_truncates(self):
        total = self.q + Order(s**2)
        assert total.getO() == Order(s**2)
        assert same(total.removeO().doit(), s - 1)

    @pytest.mark.parametrize("member", [LEGENDRE(2, x), OrthogonalBasis.jacobi(1, Rational(1, 2))(2, x)])
    def test_nfloat_keeps_the_degree_of_a_member(self, member):
        assert_digits(nfloat(member / 3).subs(x, 2).doit().n(), member.subs(x, 2).doit() / 3)

    def test_a_limit_in_the_argument_of_an_undefined_function(self):
        f = sympy.Function("f")
        result = BasisPolynomial(f(a) * s**2 + 1, s, CHEBYSHEV).limit(a, 2)
        assert same(result.replace(f, lambda t: t**3).doit(), 8 * s**2 + 1)

    def test_poly(self):
        assert poly(self.q, s) == Poly(self.plain_q, s)

    @pytest.mark.parametrize("solver", [lambda e: linsolve([e], a).args[0][0], lambda e: sympy.solve(e, a)[0]])
    def test_solving_for_a_parameter(self, solver):
        assert same(solver(self.q).doit(), (1 - s) / s**2)

    @pytest.mark.parametrize(
        "function",
        [
            lambda M: M.limit(a, 0),
            lambda M: M.limit(s, 2),
            lambda M: diag(M, 1),
            lambda M: Matrix.hstack(eye(2), M),
            lambda M: Matrix.vstack(eye(2), M),
            lambda M: Matrix([[2, 1], [1, 1]]).solve(M),
        ],
        ids=["limit in a parameter", "limit in the variable", "diag", "hstack", "vstack", "solve"],
    )
    def test_on_a_matrix(self, function):
        assert same(function(self.P), function(self.plain_P))

    def test_the_derivative_by_a_matrix_that_does_not_occur(self):
        try:
            derivative = self.P.diff(MatrixSymbol("X", 2, 2))
        except LFOError as error:
            assert "X" in str(error)
        else:
            explicit = derivative.as_explicit() if hasattr(derivative, "as_explicit") else derivative
            assert set(sympy.flatten(explicit.tolist())) == {0}


class TestCode:
    q = BasisPolynomial(2 * s**2 + 3 * s - 5, s, CHEBYSHEV)

    @pytest.mark.parametrize("printer", [sympy.ccode, sympy.octave_code, sympy.julia_code, sympy.maple_code])
    def test_has_the_value_of_the_polynomial(self, printer):
        """Such arithmetic is Python too, but for the spelling of the operators."""
        for expr, right in [(self.q, 22), (a * self.q, 154), (a - self.q, -15), (self.q**2, 484)]:
            code = printer(expr).replace(".^", "**").replace("^", "**").replace(".*", "*").replace("./", "/")
            assert eval(code, {"s": 3, "a": 7, "chebyshevT": chebyshevt, "ChebyshevT": chebyshevt}) == pytest.approx(
                right, rel=1e-14
            )

    def test_for_mathematica(self):
        parsed = parse_mathematica(sympy.mathematica_code(a * self.q))
        assert same(parsed.replace(sympy.Function("ChebyshevT"), chebyshevt), a * (2 * s**2 + 3 * s - 5))


class TestAScalarPolynomialHasEigenvalues:
    @pytest.fixture(params=[CHEBYSHEV, LEGENDRE, None], ids=["Chebyshev", "Legendre", "powers"])
    def q(self, request):
        return BasisPolynomial((s - 1) ** 2 * (s**2 - 2), s, request.param)

    def test_exactly(self, q):
        assert q.eigenvals() == {1: 2, sqrt(2): 1, -sqrt(2): 1}

    def test_as_numbers(self, q):
        for got, right in zip(q.neigenvals(30), [-sqrt(2), 1, 1, sqrt(2)], strict=True):
            assert_digits(got, right, 29)

    def test_through_its_standard_triple(self, q):
        triple = q.standard_triple()
        assert same(Matrix(triple.X) * Matrix(triple.pencil()).inv() * Matrix(triple.Y), 1 / q.as_expr())

    def test_the_determinant_from_leverrier_has_those_of_the_matrix(self):
        result = MatrixPolynomial(s * eye(2) - Matrix([[1, 2], [2, 1]]), s).leverrier(CHEBYSHEV)
        assert result.det.eigenvals() == {-1: 1, 3: 1}
