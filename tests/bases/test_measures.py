"""Weights, norms, moments, equations and quadrature."""

import mpmath
import numpy as np
import pytest
from scipy import special
from sympy import Function, Interval, Piecewise, Range, Rational, S, lambdify, oo, pi, sqrt

from sympy_lfo import BasisError, InputError, LimitError, NoClosedFormError
from tests.bases.general import HALF, MONIC, POINT, POINTS, STANDARD, VARIANTS, either_order, lam, m, n, polynomial
from tests.support import THREE_TERM, O, alpha, beta, every, k, same, x

OWN = {name: THREE_TERM[name] for name in ("own", "own_not_monic")}
INTEGRABLE = [*POINTS[:2], POINTS[2] | {lam: Rational(1, 4)}]


def close(first, second, digits=12):
    return abs(complex(S(first - second).evalf(40))) <= 10.0**-digits * max(abs(complex(S(second).evalf())), 1e-200)


@every(
    {
        name: basis
        for name, basis in VARIANTS.items()
        if basis.support is not None and ("moved" not in name or "jacobi" in name)
    }
)
def test_the_weight_has_the_moments(basis):
    basis = basis.subs(POINT)
    integrand, support = lambdify(x, x**2 * basis.weight(x), "mpmath"), basis.support
    if isinstance(support, Interval):
        found = mpmath.quad(integrand, [float(support.start), float(support.end)])
    else:
        found = mpmath.fsum(map(integrand, range(10 if support.is_finite_set else 60)))
    assert close(found, basis.moment(2), 6)


@every(STANDARD | MONIC | OWN)
def test_norms_and_moments(basis):
    norm = basis.norm_squared(n)
    general = None if basis in OWN.values() else basis.moment(m)
    for point, degree in zip(INTEGRABLE[::-1], (0, 1, 2)):
        concrete = basis.subs(point)
        mass = concrete.moment(0)
        moments = [(concrete.moment(i) / mass).gammasimp() for i in range(2 * degree + 1)]
        member = polynomial(concrete.polynomial(degree, x))

        def functional(poly, moments=moments):
            return sum(c * moments[i] for (i,), c in poly.terms())

        assert degree == 0 or functional(member) == 0
        for value in [*either_order(norm, {n: degree}, point), concrete.norm_squared(degree)]:
            assert close(value, mass * functional(member**2))
        for value in either_order(general, {m: degree}, point) if general is not None else ():
            assert close(value, mass * moments[degree])


def test_customary_forms():
    P, T = STANDARD["legendre"], STANDARD["chebyshev_t"]
    assert (P.norm_squared(n), P.moment(2 * m), P.weight(x), P.support) == (
        2 / (2 * n + 1),
        2 / (2 * m + 1),
        1,
        Interval(-1, 1),
    )
    assert [T.norm_squared(n).subs(n, i) for i in range(2)] == [pi, pi / 2]
    assert O.gegenbauer(lam, monic=True).norm_squared(n).subs(lam, 0).subs(n, 0) == pi
    assert [O.laguerre().support, O.charlier(1).support, O.hahn(0, 0, 4).support] == [
        Interval(0, oo),
        S.Naturals0,
        Range(5),
    ]
    assert O.legendre(interval=(3, 1)).moment(1) == 4
    assert O.bessel().moment(0) == 1 and O.bessel().support is None
    assert O.krawtchouk(HALF, 2).moment(7) == Rational(2 + 2**7, 4)
    assert O.laguerre(0.5).norm_squared(1).is_Float
    assert not STANDARD["jacobi"].norm_squared(n).has(Piecewise)


@every(STANDARD | MONIC)
def test_members_solve_their_equation(basis):
    y = Function("y")
    equation = basis.differential_equation(n, y(x)).lhs
    for point, degree in zip(POINTS, (4, 0, 1)):
        member = basis.subs(point).polynomial(degree, x)
        left = equation.subs(point).subs(n, degree).replace(y, lambda at, member=member: member.subs(x, at))
        assert left.doit().expand() == 0


@every(
    STANDARD | OWN | {"moved": MONIC["jacobi_monic"], "third": O.jacobi(-HALF, HALF), "fourth": O.jacobi(HALF, -HALF)}
)
def test_quadrature_is_exact_up_to_its_degree(basis):
    basis = basis.subs(POINT)
    for count, digits in ((1, None), (2 if basis.family == "bessel" else 3, None), (8, 30)):
        nodes, weights = ([e.evalf(40) for e in part] for part in basis.quadrature(count, digits))
        assert len(nodes) == count and (basis.family == "bessel" or nodes == sorted(nodes))
        for order in (0, 2 * count - 2, 2 * count - 1):
            terms = [(w * node**order).expand() for node, w in zip(nodes, weights)]
            assert abs(sum(terms) - basis.moment(order)).evalf() <= 1e-27 * sum(map(abs, terms))


def test_exact_rules():
    nodes, weights = O.legendre().quadrature(4)
    assert same(nodes[3] ** 2, Rational(3, 7) + 2 * sqrt(30) / 35) and same(weights[3], (18 - sqrt(30)) / 36)
    assert O.chebyshev_t().quadrature(100)[1] == (pi / 100,) * 100
    assert O.krawtchouk(alpha, 2).quadrature(3) == ((0, 1, 2), ((alpha - 1) ** 2, -2 * alpha * (alpha - 1), alpha**2))
    for basis, count in ((STANDARD["jacobi"], 2), (STANDARD["gegenbauer"], 3)):
        total = sum(w * node**2 for node, w in zip(*basis.quadrature(count)))
        assert close(total.subs(POINT), basis.moment(2).subs(POINT))


def test_tiny_weights_have_all_their_digits():
    nodes, weights = (np.array(part, dtype=float) for part in O.hermite().quadrature(60, 20))
    expected = special.roots_hermite(60)
    assert weights[0] < 1e-44
    np.testing.assert_allclose([nodes, weights], expected, rtol=1e-11)
    assert O.laguerre(0.5).quadrature(5)[0][0].is_Float


@pytest.mark.parametrize(
    ("call", "error", "named"),
    [
        (lambda: O.bessel().weight(x), BasisError, "functional"),
        (lambda: O.laguerre(-2).moment(1), BasisError, "alpha > -1"),
        (lambda: O.meixner(1, 2).norm_squared(n), BasisError, "< 1"),
        (lambda: O.hahn(0, 0, 3).norm_squared(4), BasisError, "up to 3"),
        (lambda: O.hahn(0, 0, 3).quadrature(5), BasisError, "up to 4 nodes"),
        (lambda: O.from_recurrence(k, 0, k - 1).quadrature(3), BasisError, "gamma_1 = 0"),
        (lambda: O.from_recurrence(k, 2 * k, -1).quadrature(2), BasisError, "repeated"),
        (lambda: OWN["own"].moment(m), NoClosedFormError, "integer"),
        (lambda: OWN["own"].differential_equation(n, Function("y")(x)), BasisError, "classical"),
        (lambda: O.hermite().differential_equation(n, x), InputError, "y\\(x\\)"),
        (lambda: O.hermite().quadrature(0), InputError, "at least 1"),
        (lambda: O.hermite().quadrature(10**6), LimitError, "nodes"),
        (lambda: O.laguerre(alpha).quadrature(2, 10), InputError, "depends on alpha"),
        (lambda: O.jacobi(alpha, beta).quadrature(3), NoClosedFormError, "digits"),
    ],
)
def test_refusals(call, error, named):
    with pytest.raises(error, match=named):
        call()
