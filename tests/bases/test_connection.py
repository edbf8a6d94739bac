import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import Piecewise, Rational, S, Sum, Symbol, factorial, rf

from sympy_lfo import BasisError, BasisPolynomial, BernsteinBasis, InputError, MonomialBasis, NoClosedFormError
from tests.bases.general import (
    HALF,
    POINT,
    POINTS,
    POWERS,
    STANDARD,
    VARIANTS,
    N,
    discrete,
    either_order,
    families,
    j,
    lam,
    mu,
    n,
    p,
)
from tests.support import O, a, alpha, b, beta, c, k, same, x

H, He, L, J, _, C, P, T, U, Y, *_ = families().values()
M, Q = MonomialBasis(), STANDARD["hahn"]
ON = {"interval": (1, b + 1)}

PRODUCTS = [
    (H, He),
    (L, O.laguerre(beta, monic=True)),
    (J, O.jacobi(a, beta)),
    (O.jacobi(alpha, a, monic=True, **ON), O.jacobi(alpha, beta, **ON)),
    (O.jacobi(alpha + 1, beta + 1), J),
    (C, O.gegenbauer(mu)),
    (O.gegenbauer(lam, monic=True), O.jacobi(lam - HALF, b)),
    (O.jacobi(b, lam - HALF), C),
    (O.jacobi(alpha, alpha, **ON), O.chebyshev_t(monic=True, **ON)),
    (T, P),
    (T, U),
    (Y, O.bessel(a)),
    (M, H),
    (M, T),
    (U, M),
    (L, M),
    (M, Y),
    (C, POWERS["end"]),
    (POWERS["end"], J),
    (POWERS["taylor"], M),
    (O.charlier(a), O.charlier(b)),
    (O.meixner(beta, c), O.meixner(a, c)),
    (O.meixner(beta, c), O.meixner(beta, a, monic=True)),
    (O.krawtchouk(p, N), O.krawtchouk(a, N)),
    (O.krawtchouk(p, N), O.krawtchouk(p, N + 2)),
    (Q, O.hahn(a, beta, N)),
    (O.hahn(alpha, a, N), Q),
]


def check(source, target, point, degrees):
    formula = source.connection(target, n, k)
    old, new = source.subs(point), target.subs(point)
    for degree, index in degrees:
        expected = BasisPolynomial(old.polynomial(degree, x), x, new).coeffs[index]
        assert either_order(formula, {n: degree, k: index}, point) == [expected] * 2, (degree, index, point)
    assert old.connection(new, degree, index) == expected


@pytest.mark.parametrize(("source", "target"), PRODUCTS, ids=str)
def test_single_products(source, target):
    assert not source.connection(target, n, k).has(Sum)
    rng = random.Random(str(source) + str(target))
    check(source, target, POINT, [(degree, degree % 2) for degree in (0, 1, *rng.sample(range(2, 9), 2))])
    for point in POINTS[1:] if {beta, lam} & (source.free_symbols | target.free_symbols) else ():
        check(source, target, point, [(0, 0), (1, 0), (2, 0)])


@settings(max_examples=8)
@given(*[st.sampled_from(list(VARIANTS | POWERS))] * 2, st.sampled_from(POINTS), st.integers(2, 8), st.integers(0, 2))
def test_any_pair(first, second, point, degree, index):
    source, target = (VARIANTS | POWERS)[first], (VARIANTS | POWERS)[second]
    if first.split("_")[0] in discrete() and second.split("_")[0] not in discrete():
        with pytest.raises(NoClosedFormError, match="give integers"):
            source.connection(target, n, k)
    else:
        check(source, target, point, [(0, 0), (1, 0), (degree, degree - index)])


@pytest.mark.parametrize(("source", "target"), [(J, O.jacobi(a, b)), (H, L), (L, H), (H, C), (J, C), (J, L), (M, J)])
def test_otherwise_one_sum(source, target):
    (total,) = source.connection(target, n, k).atoms(Sum)
    assert len(total.limits) == 1
    check(source, target, POINTS[2], [(0, 0), (1, 0), (3, 1)])


def test_published_forms():
    """DLMF 18.18.18, 18.18.16 and 18.18.20."""
    assert L.connection(O.laguerre(beta), n, k) == rf(alpha - beta, n - k) / factorial(n - k)
    expected = (mu + n - 2 * j) / mu * rf(lam, n - j) / rf(mu + 1, n - j) * rf(lam - mu, j) / factorial(j)
    assert C.connection(O.gegenbauer(mu), n, n - 2 * j) == expected
    assert M.connection(H, n, n - 2 * j) == factorial(n) / (2**n * factorial(j) * factorial(n - 2 * j))


def test_parity_needs_a_branch_only_if_it_is_open():
    assert isinstance(P.connection(T, n, k), Piecewise)
    assert P.connection(T, n, n - 1) == P.connection(T, 2 * n + 1, 2 * k) == 0
    assert not P.connection(T, 2 * n, 2 * k).has(Piecewise)


def test_one_degree_may_be_an_integer():
    assert same(J.connection(O.jacobi(a, b), n, 1).subs(n, 2).doit(), J.connection(O.jacobi(a, b), 2, 1))
    assert same(L.connection(H, 3, k).subs(k, 1).doit(), L.connection(H, 3, 1))
    assert L.connection(H, 2, 3) == L.connection(H, n, n + 1) == 0
    assert P.connection(BernsteinBasis(2), 2, 1) == -HALF


def test_the_index_of_a_sum_is_never_captured():
    formula = J.connection(O.jacobi(a, b), n, k)
    for index in (j, Symbol("j", integer=True)):
        assert formula.subs(k, n - index).subs({n: 3, index: 2}).doit() == formula.subs({n: 3, k: 1}).doit()
    assert formula == J.connection(O.jacobi(a, b), n, k)


def test_floats_are_read_as_decimals():
    formula = O.laguerre(0.3).connection(O.laguerre(0.1), n, k)
    assert formula == rf(Rational(1, 5), n - k) / factorial(n - k)
    assert J.connection(O.jacobi(a, b), n, k).subs(POINT | {n: 3, k: 1}).evalf(20).is_Float


def test_refusals():
    for degree in (-1, S.Half, 1.5, n + HALF, -n, "n"):
        with pytest.raises(InputError, match="degree n"):
            L.connection(H, degree, k)
    with pytest.raises(NoClosedFormError):
        O.from_recurrence(k, 0, k**2).connection(H, n, k)
    with pytest.raises(BasisError, match="up to 3, got 4"):
        H.connection(O.krawtchouk(p, 3), 4, k)
