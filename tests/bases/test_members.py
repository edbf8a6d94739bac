"""Members of symbolic degree, and the discrete families."""

import pytest
from sympy import Derivative, Matrix, Rational, S, Sum, factorial, hyper, hyperexpand, jacobi, prod, rf

from sympy_lfo import BasisError, BasisFunction, BasisPolynomial, InputError, MatrixPolynomial, NoClosedFormError
from sympy_lfo.bases.families import FAMILIES
from tests.bases.general import (
    MONIC,
    MOVED,
    POINTS,
    STANDARD,
    THIRD,
    VARIANTS,
    N,
    discrete,
    either_order,
    lam,
    m,
    n,
    p,
    polynomial,
)
from tests.support import O, a, alpha, beta, c, every, same, x

CONTINUOUS = {name: basis for name, basis in VARIANTS.items() if basis.family not in discrete() and "moved" not in name}
CONTINUOUS |= {name: MOVED[name] for name in ("gegenbauer_moved", "chebyshev_t_moved")}


def terminating(upper, lower, z):
    last = min(-e for e in map(S, upper) if e.is_Integer and e <= 0)
    return sum(
        prod(rf(e, i) for e in upper) / prod(rf(e, i) for e in lower) * z**i / factorial(i) for i in range(last + 1)
    )


@pytest.mark.parametrize(
    ("name", "series"),
    [
        ("charlier", lambda i: ([-i, -x], [], -1 / a)),
        ("meixner", lambda i: ([-i, -x], [beta], 1 - 1 / c)),
        ("krawtchouk", lambda i: ([-i, -x], [-N], 1 / p)),
        ("hahn", lambda i: ([-i, i + alpha + beta + 1, -x], [alpha + 1, -N], S.One)),
    ],
)
def test_discrete_members_are_those_of_the_dlmf(name, series):
    """DLMF 18.20.5 to 18.20.8."""
    for degree, point in zip(range(9), POINTS * 3):
        expected = polynomial(S(terminating(*series(degree))).subs(point))
        assert polynomial(STANDARD[name].subs(point).polynomial(degree, x)) == expected
        assert polynomial(MONIC[f"{name}_monic"].subs(point).polynomial(degree, x)) == expected.monic()


@pytest.mark.parametrize("basis", [O.krawtchouk(p, 3), O.hahn(1, 2, 3), O.hahn(-4, -4, 3), O.hahn(0, 0, 3, monic=True)])
def test_a_finite_family_ends_at_its_size(basis):
    cubic = BasisPolynomial(x**3, x, basis)
    assert same(cubic.as_expr(), x**3) and same(cubic * x, x**4) and same(cubic.diff(x), 3 * x**2)
    assert same((x * Matrix.eye(4) - basis.jacobi_matrix(4)).det(), x * (x - 1) * (x - 2) * (x - 3))
    assert same(MatrixPolynomial([[x**3 + 2]], x, basis).standard_triple().as_matrix().charpoly(x).as_expr(), x**3 + 2)
    for past in (lambda: BasisPolynomial(x**4, x, basis), lambda: basis(4, x), lambda: basis.jacobi_matrix(5)):
        with pytest.raises(BasisError, match="to 3, got 4"):
            past()


@pytest.mark.parametrize(
    ("make", "named"),
    [
        (lambda: O.charlier(0), "a must not be 0$"),
        (lambda: O.meixner(beta, 1, monic=True), "c = 1"),
        (lambda: O.meixner(-2, c), "beta = -2"),
        (lambda: O.krawtchouk(0, N), "p = 0"),
        (lambda: O.krawtchouk(p, S.Half), "N .* nonnegative integer"),
        (lambda: O.krawtchouk(p, N).subs(N, -1), "N .* nonnegative integer"),
        (lambda: O.hahn(-2, beta, 5), "alpha = -2"),
        (lambda: O.hahn(-THIRD, THIRD - 4, 5), "alpha \\+ beta = -4"),
        (lambda: BasisPolynomial(x**3, x, O.krawtchouk(p, N)).subs(N, 2), "up to 2, got 3"),
        (lambda: O.charlier(a).structure(2), "discrete"),
    ],
)
def test_no_discrete_basis(make, named):
    with pytest.raises(BasisError, match=named):
        make()


@every(CONTINUOUS)
def test_derivatives_and_values_at_the_ends(basis):
    ends = basis.interval or [0]
    slope, general = basis(n, x).diff(x), Derivative(basis(n, x), (x, m)).doit()
    values = [(e, order, f.subs(x, e).doit()) for e in ends for order, f in enumerate([basis(n, x), slope])]
    assert not general.has(Derivative) and not any(value.has(BasisFunction) for *_, value in values)
    for degree, point in zip((0, 1, 4), POINTS[::-1]):
        member = basis.subs(point).polynomial(degree, x)
        assert list(map(polynomial, either_order(slope, {n: degree}, point))) == [polynomial(member.diff(x))] * 2
        higher = general.subs({m: degree // 2, n: degree}).subs(point)
        assert polynomial(higher) == polynomial(member.diff(x, degree // 2))
        for end, order, value in values:
            assert either_order(value, {n: degree}, point) == [member.diff(x, order).subs(x, S(end).subs(point))] * 2


def test_customary_forms():
    J, P, T, U = (STANDARD[name] for name in ("jacobi", "legendre", "chebyshev_t", "chebyshev_u"))
    assert [basis(n, 1).doit() for basis in (J, P, T, U)] == [rf(alpha + 1, n) / factorial(n), 1, 1, n + 1]
    assert T(n, 2 * x).diff(x) == 2 * n * U(n - 1, 2 * x)
    assert P(n, x).diff(x).subs(x, 1).doit() == n * (n + 1) / 2
    assert T(n, x).rewrite(hyper) == hyper([-n, n], [S.Half], (1 - x) / 2)
    assert J(n, x).rewrite(jacobi) == jacobi(n, alpha, beta, x)


def test_a_member_below_degree_zero_vanishes():
    T = STANDARD["chebyshev_t"]
    for formula in (T(n - 1, x), T(n - 1, 1).doit(), *(T(n - 2, x).rewrite(f) for f in (hyper, Sum))):
        assert formula.subs(n, 0).doit() == 0
    with pytest.raises(InputError, match="at least 0"):
        T(S(-1), x)


@every(STANDARD | MONIC | {"moved": MOVED["gegenbauer_moved"]})
def test_rewriting(basis):
    function = FAMILIES[basis.family].function
    for rule in filter(None, (function, hyper, Sum)):
        # SymPy's jacobi needs the parameters first where they are special.
        for degree, point in zip((3, 0, 2), POINTS):
            formula = basis.subs(point if degree < 3 else {})(n, x).rewrite(rule)
            assert not formula.has(BasisFunction)
            value = formula.subs(point if degree == 3 else {}).subs(n, degree)
            value = value.subs(point).replace(hyper, terminating).doit().subs(x, Rational(5, 7))
            assert value == basis.subs(point)(degree, Rational(5, 7)).doit(), (rule, degree)


def test_rewriting_at_awkward_parameters():
    monic = O.gegenbauer(lam, monic=True)
    assert same(monic(n, x).rewrite(FAMILIES["gegenbauer"].function).subs({lam: 0, n: 2}), x**2 - S.Half)
    last = O.krawtchouk(p, N)(n, x).rewrite(hyper).subs({n: 2, N: 2}).doit()
    assert same(last, O.krawtchouk(p, 2).polynomial(2, x))
    with pytest.raises(NoClosedFormError, match="rewrite\\(Sum\\)"):
        O.laguerre(-2)(n, x).rewrite(hyper)


@pytest.mark.parametrize(
    ("basis", "point"),
    [
        (O.jacobi(alpha, beta), {alpha: -1, beta: 2}),
        (O.laguerre(alpha), {alpha: -2}),
        (O.gegenbauer(lam), {lam: -S.Half}),
        (O.charlier(a, monic=True), {a: 0}),
        (O.meixner(beta, c, monic=True), {beta: -1, c: 2}),
        (O.hermite(), {x: 0}),
        (O.gegenbauer(-S.Half, interval=(0, 2)), {x: 1}),
    ],
    ids=str,
)
def test_a_pole_of_the_series_may_be_reached_after_rewriting(basis, point):
    formula = basis(n, x).rewrite(hyper)
    for degree in range(4):
        expected = basis.subs(point).polynomial(degree, x).subs(point)
        assert all(same(hyperexpand(value), expected) for value in either_order(formula, {n: degree}, point))


def test_an_entry_in_the_table_is_all_that_a_family_needs(monkeypatch):
    monkeypatch.setitem(FAMILIES, "sonine", FAMILIES["laguerre"])
    basis = O("sonine", [alpha], monic=True)
    assert str(basis) == "OrthogonalBasis('sonine', [alpha], monic=True)"
    assert basis.polynomial(3, x) == O.laguerre(alpha, monic=True).polynomial(3, x)
    assert basis.norm_squared(n) == O.laguerre(alpha, monic=True).norm_squared(n)
