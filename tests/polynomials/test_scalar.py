import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Matrix, N, Rational, Symbol, chebyshevt, diff, expand_func, lambdify, oo, simplify, sin

from sympy_lfo import BasisPolynomial, InputError, NotPolynomialError
from tests.support import O, a, alpha, b, bases_of_grade, beta, every, k, same, t, x

BASES = bases_of_grade(3)


@pytest.mark.parametrize(
    ("basis", "expected"),
    [
        (O.chebyshev_t(), (2, a + Rational(3, 4), 0, Rational(1, 4))),
        (O.hermite(), (2, a / 2 + Rational(3, 4), 0, Rational(1, 8))),
        (O.hermite_prob(), (2, a + 3, 0, 1)),
        (O.laguerre(), (a + 8, -a - 18, 18, -6)),
    ],
)
def test_conversion_is_not_relabelling(basis, expected):
    assert tuple(c.expand() for c in BasisPolynomial(x**3 + a * x + 2, x, basis).coeffs) == expected


@every(BASES)
def test_coefficients_times_members_give_the_polynomial(basis):
    expr = 2 * x**3 - a * x + 5
    p = BasisPolynomial(expr, x, basis)
    point = {alpha: Rational(2, 7), beta: 3, b: Rational(7, 3)}
    assert same(sum(c * basis.polynomial(n, x) for n, c in enumerate(p.coeffs)).subs(point), expr)
    assert p.as_expr() == expr
    assert p.degree() == 3
    assert same(p(2), expr.subs(x, 2))


@given(st.lists(st.integers(-9, 9), min_size=1, max_size=4), st.sampled_from(list(BASES)), st.sampled_from(list(BASES)))
def test_any_basis_converts_to_any_other(coeffs, first, second):
    expr = sum(c * x**n for n, c in enumerate(coeffs))
    p = BasisPolynomial(expr, x, BASES[first])
    assert p.to_basis(BASES[second]) == BasisPolynomial(expr, x, BASES[second])
    assert p.to_basis(BASES[second]).to_basis(BASES[first]) == p


def test_input_may_hold_basis_functions():
    T, L = O.chebyshev_t(), O.laguerre(alpha)
    assert BasisPolynomial(chebyshevt(3, x) + 2 * T(1, x) * T(2, x), x, T).coeffs == (0, 1, 0, 2)
    assert BasisPolynomial(chebyshevt(3, x, evaluate=False), x, T).coeffs == (0, 0, 0, 1)
    assert same(BasisPolynomial(L(1, 2 * x) + T(2, a), x), alpha - 2 * x + 2 * a**2)
    with pytest.raises(NotPolynomialError):
        BasisPolynomial(T(k, x), x)


def test_arithmetic():
    T = O.chebyshev_t()
    p, q = BasisPolynomial(x**2 - 1, x, T), BasisPolynomial(x - 1, x, O.hermite())
    for result, expected in [(p * q, (x**2 - 1) * (x - 1)), (p / q, x + 1), (1 - p, 2 - x**2), (p**2, (x**2 - 1) ** 2)]:
        assert result == BasisPolynomial(expected, x, T)
    assert (q + p).basis == O.hermite()
    assert (p - p).degree() == -oo
    assert same(q / p, 1 / (x + 1))
    assert p + sin(x) == x**2 - 1 + sin(x)
    assert Matrix([1, 2]) * q == q * Matrix([1, 2]) == Matrix([x - 1, 2 * x - 2])
    assert p + BasisPolynomial(t, t) == BasisPolynomial(x**2 - 1 + t, x, T)
    with pytest.raises(InputError, match="different variables"):
        p + BasisPolynomial(1, Symbol("x", real=True))


def test_derivative_with_respect_to_a_parameter_of_the_basis():
    p = BasisPolynomial.from_coeffs([alpha, 1, 2], x, O.laguerre(alpha))
    assert same(diff(p, alpha), p.as_expr().diff(alpha))
    assert same(diff(p, x, 2), p.as_expr().diff(x, 2))


@every(BASES)
def test_members_evaluate_and_differentiate(basis):
    member, expanded = basis(2, x), basis.polynomial(2, x)
    point = {alpha: Rational(2, 7), beta: 3, b: Rational(7, 3)}
    assert member.doit() == expand_func(member) == expanded
    assert same(member.diff(x).doit().subs(point), expanded.diff(x).subs(point))
    assert same(basis(2, x**2).diff(x).doit().subs(point), expanded.subs(x, x**2).diff(x).subs(point))
    assert same(member.diff(alpha).doit().subs(point), expanded.diff(alpha).subs(point))
    exact = expanded.subs(point).subs(x, Rational(3, 10))
    assert abs(N(member.subs(point).subs(x, Rational(3, 10)), 30) - exact) < 1e-25
    assert lambdify([x, *point], 3 * member**2, "math")(0.3, *map(float, point.values())) == pytest.approx(
        3 * float(exact) ** 2
    )


def test_symbolic_index():
    member = O.legendre()(k, x)
    assert member.doit() == member
    assert member.diff(x).subs(k, 3).doit().expand() == (15 * x**2 - 3) / 2
    assert O.legendre()(k, 2 * x).diff(x).subs(k, 2).doit().expand() == 12 * x
    assert simplify(member.subs(k, 2) - O.legendre().polynomial(2, x)) == 0
    with pytest.raises(InputError, match="integer index"):
        lambdify(x, member)


def test_lambdify_is_stable_at_high_degree():
    assert lambdify(x, O.chebyshev_t()(200, x), "math")(0.9) == pytest.approx(math.cos(200 * math.acos(0.9)), abs=1e-12)
