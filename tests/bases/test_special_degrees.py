"""Degrees that turn negative or pass a family's last, and indices at which a recurrence is 0/0."""

import pickle

import pytest
import sympy
from sympy import (
    Dummy,
    Eq,
    Piecewise,
    Rational,
    S,
    Sum,
    chebyshevt,
    chebyshevu,
    diff,
    hermite,
    hyper,
    hyperexpand,
    laguerre,
    legendre,
    sin,
    srepr,
    symbols,
    sympify,
)

import sympy_lfo
from sympy_lfo import (
    Basis,
    BasisError,
    BasisFunction,
    BasisPolynomial,
    InputTypeError,
    MonomialBasis,
    OrthogonalMatrixPolynomials,
)
from sympy_lfo.bases.general.sums import FiniteSum
from tests.bases.general import MONIC, POINTS, POWERS, STANDARD, THIRD, N, either_order, families, j, lam, m, n, p
from tests.support import O, a, alpha, b, beta, every, k, same, x

H, He, L, J, _, C, P, T, U, Y, *_ = families().values()
q = symbols("q")
AROUND_ZERO = [{m: i, n: degree} for i, degree in ((0, 4), (1, 3), (1, 2), (0, 0), (2, 1), (3, 0))]
AT = Rational(5, 7)


def check(formula, expr, degrees=AROUND_ZERO, point=POINTS[2]):
    """`expr` gets its integers first, and so never meets a general formula."""
    for values in degrees:
        expected = expr.subs(values).subs(point).doit().subs(x, AT)
        found = [hyperexpand(value).subs(x, AT) for value in either_order(formula, values, point)]
        assert found == [expected] * 2, values


@every(STANDARD | POWERS | {name: MONIC[name] for name in ("jacobi_monic", "chebyshev_t_monic")})
def test_a_polynomial_times_a_member_of_degree_m_minus_n(basis):
    expr = x * basis(m - n, x) + basis(m - n - 1, x)
    check(basis.expansion(expr, x), expr)


@every(families())
def test_one_member_of_degree_m_minus_n(basis):
    member = basis(m - n, x)
    for formula in (member.rewrite(Sum), member.rewrite(hyper)):
        check(formula, member)
    for end in (-1, 0, 1):
        check(basis(m - n, end).doit(), basis(m - n, end))
    slope = basis(n - 1, x).diff((x, m))
    for values in AROUND_ZERO:
        expected = basis(n - 1, x).subs(n, values[n]).subs(POINTS[2]).doit().diff(x, values[m]).subs(x, 0)
        assert either_order(slope.subs(x, 0).doit(), values, POINTS[2]) == [expected] * 2


@pytest.mark.parametrize(
    ("basis", "expr"),
    [
        (H, P(m - n, x)),
        (U, T(m - n, x)),
        (O.laguerre(THIRD), x * T(n - 1, x)),
        (STANDARD["charlier"], x * P(m - n, x)),
        (O.jacobi(alpha + 1, beta), J(m - n, x)),
        (P, O.jacobi(0, 1, monic=True)(n - 1, x)),
        (P, P(m - n, x) * P(n, x)),
        (T, T(m - n, x) * T(n - 1, x)),
        (P, (1 - x**2) * P(m - n, x).diff(x)),
        (MonomialBasis(), H(2 - n, x)),
        (T, x * chebyshevt(m - n, x)),
        (T, legendre(m - n, x)),
        (P, legendre(m - n, x) * legendre(n, x)),
        (U, chebyshevu(m - n, x)),
        (U, chebyshevu(m + n - 2, x)),
        (L, laguerre(m - n, x)),
        (H, x ** (m - n)),
        (H, x * MonomialBasis()(m - n, x)),
        (H, x**2 * MonomialBasis(1)(n - 1, x)),
        (H, x ** (m + n - 1) * H(n, x)),
        (H, x ** (n**2 - 1)),
        (H, Sum(x * H(2 - j, x), (j, 0, n))),
        (H, Sum(x * H(j, x), (j, -2, n))),
        (H, Sum(x * H(j, x), (j, 0, n - 2))),
        (P, Sum(x ** (j - 1), (j, 0, n))),
    ],
    ids=str,
)
def test_expansions_at_negative_degrees(basis, expr):
    formula = basis.expansion(expr, x)
    for values in AROUND_ZERO:
        terms = expr.subs(values).replace(Sum, lambda *args: FiniteSum(*args).doit())
        check(formula.subs(values), terms, [{}])


def test_a_family_whose_equation_has_no_first_derivative():
    basis, y = O.gegenbauer(-S.Half), sympy.Function("y")(x)
    expr = (1 - x**2) * basis(n, x).diff(x)
    check(basis.expansion(expr, x), expr)
    assert same(basis.differential_equation(3, y).lhs.subs(y, basis.polynomial(3, x)).doit(), 0)


def test_values_at_negative_degrees():
    identity = 2 * chebyshevt(m, x) * chebyshevt(n, x) - chebyshevt(m + n, x) - chebyshevt(m - n, x)
    assert T.expansion(identity, x) == 0
    assert Sum(P(2 - k, x), (k, 0, 4)).subs(x, 1).doit() == 3
    assert H.expansion(hermite(m - n, x), x).subs({m: 3, n: 1}).doit() == 4 * x**2 - 2


def test_no_branch_for_a_degree_that_cannot_be_negative():
    assert H.expansion(H(m - n, x), x) == H(m - n, x)
    assert isinstance(P.expansion(P(n, x).diff(x), x), Sum)
    for expr in (
        Sum(x * H(j, x), (j, 0, S.Infinity)),
        x * H(m * n, x),
        Sum(x * H(n - j, x), (j, 0, n)),
        x * H(m, x) * H(n, x),
        x * hermite(n, x) ** 2,
    ):
        assert not H.expansion(expr, x).has(Piecewise), expr


@pytest.mark.parametrize("expr", [x**n, (1 - x) ** n, (2 * x) ** n, x**n * (x + 1), x ** (m + n)], ids=str)
def test_the_derivative_of_a_power(expr):
    for order in (1, 2):
        formula = P.expansion(diff(expr, x, order), x)
        for values in AROUND_ZERO:
            assert same(formula.subs(values).doit(), expr.subs(values).diff(x, order))
        assert formula.subs({m: 0, n: 3}).doit(deep=False).has(BasisFunction)


def test_a_series_past_the_last_degree():
    for basis in (O.krawtchouk(p, N, monic=True), O.hahn(1, THIRD, N, monic=True)):
        for formula in (basis(N + 1, x).rewrite(hyper), basis(n, x).rewrite(hyper).subs(n, 3)):
            assert same(hyperexpand(formula.subs(N, 2).doit()).expand(func=True), x * (x - 1) * (x - 2))


def q_ultraspherical(i):
    return (1 - q**i) * (1 - b**2 * q ** (i - 1)) / (4 * (1 - b * q ** (i - 1)) * (1 - b * q**i))


def gegenbauer(i):
    return i * (i + 2 * lam - 1) / (4 * (i + lam) * (i + lam - 1))


ZERO_OVER_ZERO = pytest.mark.parametrize(
    ("gamma", "steps"),
    [
        (q_ultraspherical(k), [(b, 1)]),
        (q_ultraspherical(k), [(q, S.Half), (b, 1)]),
        ((1 - b**2 * q ** (k - 4)) / (1 - b * q ** (k - 4)), [(b, 1)]),
        ((16 - b**2 * 2**k) / (16 - b * 2**k), [(b, 1)]),
        (gegenbauer(k), [(lam, 0)]),
        (gegenbauer(k) / k**2, [(lam, 0)]),
        ((k + 2 * a - 3) / (k + a - 3), [(a, 0)]),
        ((k + 2 * a - 3) * (k + 3 * b - 1) / ((k + a - 3) * (k + b - 1)), [(a, 0), (b, 0)]),
        ((k + 2 * a**2 - 1) / (k + a**2 - 1), [(a, 0)]),
        ((sin(k - 1) + 2 * a) / (sin(k - 1) + a), [(a, 0)]),
        (Piecewise((5, Eq(k, 2)), (gegenbauer(k), True)), [(lam, 0)]),
    ],
    ids=str,
)


@ZERO_OVER_ZERO
def test_an_index_at_which_a_recurrence_is_zero_over_zero(gamma, steps):
    own = O.from_recurrence(k, 0, gamma)
    expected = [gamma.subs(k, i).cancel().subs(steps) for i in range(1, 5)]
    general, norm, product = (
        own.recurrence(n)[2].subs(steps),
        own.norm_squared(n).subs(steps),
        own.expansion(x * own(n, x), x),
    )
    for i, value in enumerate(expected, 1):
        assert same(own.subs(steps).recurrence(i)[2], value) and same(general.subs(n, i), value)
        assert same(norm.subs(n, i).doit(), sympy.prod(expected[:i]))
        assert same(product.subs(steps).subs(n, i).coeff(own.subs(steps)(i - 1, x)), value)
    assert general.subs(n, 0) == 0
    assert same(BasisPolynomial(x**2, x, own).subs(steps).as_expr(), x**2)


def test_zero_over_zero_at_every_other_index_is_refused():
    with pytest.raises(BasisError, match="0/0 at k = 1, 13"):
        O.from_recurrence(k, 0, (1 + b**2 * (-1) ** k) / (1 + b * (-1) ** k)).subs(b, 1)


@pytest.mark.parametrize(
    ("gamma", "point"),
    [
        ((1 + b**2 * (-1) ** k) / (1 + b * (-1) ** k), {b: 1}),
        ((k + 1) * (1 + (-1) ** k + 2 * a) / (1 + (-1) ** k + a), {a: 0}),
        ((sympy.Mod(k, 5) + 2 * a) / (sympy.Mod(k, 5) + a), {a: 0}),
        ((sin(sympy.pi * k / 2) + 2 * a**2) / (sin(sympy.pi * k / 2) + a**2), {a: 0}),
        ((k + 7 * (-1) ** k + 2 * a) / (k + 7 * (-1) ** k + a), {a: 0}),
        (Piecewise((5, k < 3), ((1 + b**2 * (-1) ** k) / (1 + b * (-1) ** k), True)), {b: 1}),
        ((k + 2 * a**2 - 9) / (k + a**2 - 9), {a: 0}),
        ((sin(k - 6) + 2 * a) / (sin(k - 6) + a), {a: 0}),
    ],
    ids=str,
)
def test_zero_over_zero_at_late_or_recurring_indices(gamma, point):
    own, indices = O.from_recurrence(k, 0, gamma), [*range(1, 12), 100, 101]
    expected = [gamma.subs(k, i).cancel().subs(point) for i in indices]
    general = own.recurrence(n)[2].subs(point)
    assert [general.subs(n, i) for i in indices] == expected
    assert own.norm_squared(n).subs(point).subs(n, 11).doit() == sympy.prod(expected[:11])
    member = own.expansion(x * own(n, x), x).subs(n, 9)
    assert same(member.coeff(own(8, x)).subs(point), expected[8])


def test_recurring_zero_over_zero_with_no_branch_for_it_is_refused():
    remainder = k - 5 * sympy.floor(k / 5)
    with pytest.raises(BasisError, match="perhaps at later"):
        O.from_recurrence(k, 0, (remainder + 2 * a) / (remainder + a)).recurrence(n)
    for part in (remainder, sympy.Mod(k, 5)):
        with pytest.raises(BasisError, match="and so on"):
            O.from_recurrence(k, 0, (part + 2 * a) / (part + a)).subs(a, 0)


@every(STANDARD | {"own": O.from_recurrence(k, 0, k + a)})
def test_the_norm_of_a_member_of_negative_degree_is_zero(basis):
    norm = basis.norm_squared(n - 2)
    assert norm.subs(n, 0) == norm.subs(n, 1) == 0
    assert norm.subs(n, 3).subs(POINTS[0]).doit().equals(basis.subs(POINTS[0]).norm_squared(1))


def test_the_norms_of_chebyshev_as_a_limit_of_gegenbauer():
    assert O.from_recurrence(k, 0, gegenbauer(k)).norm_squared(n).subs(lam, 0).subs(n, 2).doit() == Rational(1, 8)


@pytest.mark.parametrize(
    "make",
    [
        lambda: H.expansion(x**n, x),
        lambda: P.expansion(x ** (n - 1) + x**m + H(m - n, x), x),
        lambda: J.connection(C, n, k),
        lambda: H(n, x).rewrite(Sum),
        lambda: O.from_recurrence(k, k + a, a * k).norm_squared(n),
        lambda: O.from_recurrence(k, (k + a) ** 2, a * k)(n, x),
        lambda: OrthogonalMatrixPolynomials(k, k + 1, a * k),
    ],
)
def test_srepr_reads_back_in_the_same_process(make):
    obj, names = (
        make(),
        vars(sympy) | vars(sympy_lfo) | {"ExprCondPair": sympy.functions.elementary.piecewise.ExprCondPair},
    )
    copies = [sympify(srepr(obj), locals=dict(names)), eval(srepr(obj), dict(names)), pickle.loads(pickle.dumps(obj))]
    for copy in copies:
        assert copy == obj and obj == copy and copy.free_symbols == obj.free_symbols


def test_the_indices_equal_those_that_earlier_releases_stored():
    own, family = O.from_recurrence(k, (k + a) ** 2, a * k), OrthogonalMatrixPolynomials(k, k + 1, a * k)
    assert H.expansion(x**n, x).variables == [Dummy("j", dummy_index=1, integer=True)]
    for obj in (own, family):
        text = srepr(obj).replace("dummy_index=False", "dummy_index=0").replace("dummy_index=True", "dummy_index=1")
        copy = sympify(text, locals=dict(vars(sympy_lfo)))
        assert copy == obj and obj == copy and copy.free_symbols == {a}


def test_messages_say_what_to_type():
    with pytest.raises(InputTypeError, match="MonomialBasis"):
        Basis([1, x])
    with pytest.raises(BasisError, match=r"beta, gamma = symbols\('beta gamma', cls=Function\)"):
        O.from_recurrence(k, sympy.beta(k), sympy.gamma(k))


def test_branches_stay_inside_their_sum():
    degree = sympy.Symbol("m")
    general = O.chebyshev_t(interval=[sympy.Rational(1, 3), 2]).expansion(sympy.chebyshevt(degree, x), x)
    for value in range(5):
        assert general.subs(degree, value).doit().expand() == sympy.chebyshevt(value, x)


def test_a_sum_of_members_of_symbolic_degree_is_differentiated():
    degree = sympy.Symbol("m")
    slope = O.hermite().expansion(O.chebyshev_t()(degree - 1, x), x).diff(x)
    assert slope.subs(degree, 4).doit().expand() == sympy.chebyshevt(3, x).diff(x)
