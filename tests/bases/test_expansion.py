import pytest
from sympy import (
    Abs,
    Derivative,
    Eq,
    Function,
    Mod,
    Piecewise,
    Rational,
    Sum,
    Symbol,
    chebyshevt,
    chebyshevu,
    exp,
    factorial,
    hermite,
    laguerre,
    legendre,
    sqrt,
)

from sympy_lfo import BasisFunction, BasisPolynomial, LimitError, MonomialBasis, NoClosedFormError, to_latex
from tests.bases.general import (
    MONIC,
    POINT,
    POINTS,
    POWERS,
    STANDARD,
    either_order,
    families,
    j,
    lam,
    m,
    mu,
    n,
    polynomial,
)
from tests.support import THREE_TERM, O, a, alpha, assert_fits_the_page, b, beta, c, every, k, x

H, He, L, J, _, C, P, T, U, Y, *_ = families().values()
LOW = [{n: degree} for degree in (0, 1, 3)]


def check(basis, expr, degrees=LOW, points=POINTS[:1]):
    result = basis.expansion(expr, x)
    assert {member.args[0] for member in result.atoms(BasisFunction) if member.has(x)} <= {basis}
    members = {member: 1 for member in result.atoms(BasisFunction) if member.has(x)}
    assert not result.xreplace(members).has(x)
    for point in points if result.free_symbols & POINT.keys() else points[:1]:
        for values in degrees:
            expected = polynomial(expr.subs(point).subs(values))
            assert list(map(polynomial, either_order(result, values, point))) == [expected] * 2, (values, point)
    return result


@every(THREE_TERM)
def test_a_polynomial_times_members(basis):
    basis = basis.subs(POINT)
    check(basis, x**2 * basis(n, x) + (x + 2) * basis(n - 1, x))


@pytest.mark.parametrize("basis", [J, C, Y], ids=str)
def test_where_the_general_recurrence_is_zero_over_zero(basis):
    points = [*POINTS[1:], POINT | {beta: 1 - POINT[alpha], lam: 1}]
    result = check(basis, x**2 * basis(n, x), LOW[:2], points)
    assert len(result.atoms(BasisFunction)) == (3 if basis == C else 5)


def test_no_needless_branch():
    assert H.expansion(x * H(n, x), x) == H(n + 1, x) / 2 + n * H(n - 1, x)
    assert U.expansion(2 * x * U(n, x), x) == U(n + 1, x) + U(n - 1, x)
    assert T.expansion(2 * x * T(n + 1, x), x) == T(n + 2, x) + T(n, x)
    assert not L.expansion(x**3 * L(n, x), x).has(Piecewise)
    positive = Symbol("n", integer=True, positive=True)
    assert not J.expansion(x * J(positive, x), x).has(Piecewise)
    assert O.laguerre(alpha + 1).expansion(L(n, x), x) == O.laguerre(alpha + 1)(n, x) - O.laguerre(alpha + 1)(n - 1, x)


def test_the_branches_hold_for_a_reader_who_extends_chebyshev_to_negative_degrees():
    for basis, function in ((T, chebyshevt), (P, legendre)):
        result = basis.expansion(x**2 * basis(n, x), x).replace(BasisFunction, lambda _, i, y, f=function: f(i, y))
        assert all((result.subs(n, i) - x**2 * function(i, x)).expand() == 0 for i in range(3))


def test_own_recurrences_with_branches_and_radicals():
    for basis in (
        O.from_recurrence(k, Piecewise((a, Eq(k, 0)), (b, Eq(k, 3)), (0, True)), 1),
        O.from_recurrence(k, 0, Piecewise((2, Eq(Mod(k, 2), 0)), (1, True))),
        O.from_recurrence(k, 0, sqrt(k), alpha=sqrt(k + 1)),
    ):
        check(basis, x * basis(n, x), [{n: degree} for degree in range(4)])


@pytest.mark.parametrize(
    ("basis", "expr"),
    [
        (H, x**n),
        (T, x ** (2 * n + 1) + x**2),
        (J, (1 - x) ** n * x),
        (MONIC["laguerre_monic"], (2 * x) ** n),
        (STANDARD["charlier"], x**n),
        (MonomialBasis(), U(n, x)),
        (O.jacobi(a, b), J(n, x)),
        (O.jacobi(alpha + 1, beta), J(n, x)),
        (O.jacobi(alpha + 2, beta, monic=True), J(n - 1, x)),
        (O.gegenbauer(lam + 2), C(n, x)),
        (O.gegenbauer(mu), x * C(n, x)),
        (U, T(n, x)),
        (O.legendre(monic=True), P(n, x)),
        (L, P(n - 2, x)),
        (H, H(n, c * x) + H(n, x + b)),
        (L, L(n, c * x)),
        (P, T(n, 2 * x + 1)),
        (L, hermite(n, x) + laguerre(n, x) + legendre(n, x)),
        (P, Sum(x**j / factorial(j), (j, 0, n))),
        (P, BasisPolynomial(x**2 + a, x, H) * P(n, x) + H(2, x)),
    ],
    ids=str,
)
def test_powers_and_other_families(basis, expr):
    check(basis, expr, LOW, POINTS[2:])


@every(families() | POWERS | {name: MONIC[name] for name in ("jacobi_monic", "chebyshev_t_monic")})
def test_derivatives(basis):
    for order in (1, 2):
        result = basis.expansion(Derivative(basis(n, x), (x, order)), x)
        for point, degree in zip(POINTS[::-1], (order, order - 1, 4)):
            expected = polynomial(basis.subs(point).polynomial(degree, x).diff(x, order))
            assert list(map(polynomial, either_order(result, {n: degree}, point))) == [expected] * 2


@every(families() | {"moved": MONIC["legendre_monic"]})
def test_structure_relation_and_differential_equation(basis):
    result = check(basis, basis.pearson(x)[0] * basis(n, x).diff(x), LOW[:2], POINTS[1:])
    assert not result.has(Sum) and len(result.atoms(BasisFunction)) <= 3
    y = Function("y")(x)
    assert basis.expansion(basis.differential_equation(n, y).lhs.subs(y, basis(n, x)), x) == 0


@pytest.mark.parametrize(
    "name", ["hermite", "hermite_prob", "symmetric", "gegenbauer", "legendre", "chebyshev_t", "chebyshev_u"]
)
def test_products(name):
    pairs = [{m: i, n: degree} for i, degree in ((0, 0), (0, 2), (1, 1), (2, 2), (5, 3))]
    check(STANDARD[name], STANDARD[name](m, x) * STANDARD[name](n, x), pairs, POINTS[2:])
    basis = MONIC[f"{name}_monic"]
    check(basis, basis(m, x) * basis(n, x), pairs[1:4], [POINT, POINT | {lam: 0}] if name == "gegenbauer" else [POINT])


def test_longer_products():
    assert T.expansion(2 * T(m, x) * T(n, x), x) == T(m + n, x) + T(Abs(m - n), x)
    pairs = [{m: 0, n: 0}, {m: 1, n: 0}, {m: 2, n: 2}]
    check(H, x * H(n, x) ** 2, pairs)
    check(T, x * T(m, x) * T(n - 1, x), pairs)
    check(H, x**m * H(n, x), pairs)
    check(P, T(m, x) * T(n, x), pairs)
    check(U, U(m, x) * T(n, x), pairs)


@pytest.mark.parametrize(
    ("basis", "expr"),
    [
        (H, exp(x)),
        (H, H(n, x) / x),
        (H, H(n, x**2)),
        (H, x ** (n + Rational(1, 2))),
        (H, 2**x),
        (H, STANDARD["charlier"](n, x)),
        (L, L(m, x) * L(n, x)),
        (THREE_TERM["own"], x**n),
        (THREE_TERM["own"], THREE_TERM["own"](n, x).diff(x)),
    ],
    ids=str,
)
def test_no_formula(basis, expr):
    with pytest.raises(NoClosedFormError, match="no formula"):
        basis.expansion(expr, x)


def test_limit():
    with pytest.raises(LimitError):
        H.expansion(x**1000 * H(n, x), x)


def test_formulas_fit_the_page(tmp_path):
    formulas = [
        J.connection(O.jacobi(a, beta), n, k),
        J.connection(C, n, k),
        P.connection(T, n, k),
        J.expansion(x**2 * J(n, x), x),
        O.jacobi(a, b).expansion(J(n, x), x),
        C.expansion(C(m, x) * C(n, x), x),
        STANDARD["hahn"].norm_squared(n),
        STANDARD["hahn"].differential_equation(n, Function("y")(x)),
        list(J.leverrier_recurrence(n, k)),
    ]
    assert_fits_the_page(tmp_path, [], "\n".join(map(to_latex, formulas)))


@pytest.mark.parametrize(
    "expr", [x ** (n - 1), (x**2 + 1) * x ** (n - 2), x * legendre(n - 1, x), chebyshevu(n - 2, x)], ids=str
)
def test_only_a_member_vanishes_at_a_negative_degree(expr):
    formula = O.chebyshev_t().expansion(expr, x)
    for degree in range(4):
        assert (formula.subs(n, degree).doit() - expr.subs(n, degree)).cancel() == 0
