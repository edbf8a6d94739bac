"""Floats that meet a polynomial whose powers cancel, and members inside SymPy's algorithms."""

import pickle

import pytest
from sympy import (
    Abs,
    Eq,
    Float,
    Heaviside,
    Matrix,
    N,
    Rational,
    Symbol,
    chebyshevt,
    collect,
    cos,
    degree,
    eye,
    gcd,
    integrate,
    jacobi,
    limit,
    linear_eq_to_matrix,
    nonlinsolve,
    oo,
    pi,
    prime,
    resultant,
    series,
    simplify,
    sin,
    solve_undetermined_coeffs,
    sqrt,
)

from sympy_lfo import (
    BandedToeplitz,
    BasisPolynomial,
    MatrixPolynomial,
    NotPolynomialError,
    linearize,
    transfer_function,
)
from tests.support import O, a, b, s, t, x

T, P = O.chebyshev_t(), O.legendre()
AT = Rational(9, 10)
RIGHT = chebyshevt(60, AT)


def close(found, right):
    return abs(N(found - right, 30)) <= 1e-14 * abs(N(right))


WAYS = {
    "limit": lambda p, M: limit(p, x, 0.9),
    "limit method": lambda p, M: M.limit(x, 0.9)[0],
    "series": lambda p, M: series(p, x, 0.9, 1).removeO(),
    "entry": lambda p, M: M[0, 0].subs(x, 0.9),
    "det": lambda p, M: M.det().subs(x, 0.9),
    "hstack": lambda p, M: Matrix.hstack(eye(1), M)[1].subs(x, 0.9),
    "doit": lambda p, M: p.doit().subs(x, 0.9),
    "simplify": lambda p, M: simplify(p * sin(x)).subs(x, 0.9) / sin(AT),
    "scaled variable": lambda p, M: p.subs(x, 0.9 * t).subs(t, 1),
}


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS.keys())
@pytest.mark.parametrize("factor", [1, Rational(3, 10)], ids=["exact", "float"])
def test_a_float_point(way, factor):
    p = BasisPolynomial.from_coeffs([0] * 60 + [1 if factor == 1 else 0.3], x, T)
    assert close(way(p, MatrixPolynomial([[p]], x, T)), factor * RIGHT)


def test_an_inverse_and_a_member_with_floats():
    assert close(MatrixPolynomial(0.3 * T(60, x), x, T).inv()[0].subs(x, 0.9), 10 / (3 * RIGHT))
    expected = jacobi(40, Rational(3, 10), Rational(7, 10), AT)
    assert close(O.jacobi(0.3, 0.7).polynomial(40, x).subs(x, AT), expected)


def test_a_long_determinant_with_floats():
    d, right = BandedToeplitz.symmetric([a, 1], 60).det(), Rational(19, 10)
    exact = Matrix(BandedToeplitz.symmetric([right, 1], 60)).to_DM().det()
    assert close(d.replace(a, 1.9), exact) and close((d + sin(b)).subs({a: 1.9, b: 0}), exact)
    assert close(integrate(d, (a, 0, 1.9)), d.as_poly(a).integrate()(right))


def test_functions_of_a_float_keep_their_relations():
    rotation = MatrixPolynomial([[s - cos(a), sin(a)], [-sin(a), s - cos(a)]], s).subs(a, 0.3)
    assert rotation.det().coeff(s, 0) == 1 and close(rotation.det().coeff(s, 1), -2 * cos(Rational(3, 10)))
    Q = MatrixPolynomial([[sqrt(a) * s + 1, a * s], [s, sqrt(a) * s + 1]], s).subs(a, 0.3)
    assert len(pickle.loads(pickle.dumps(Q)).neigenvals()) == 1 and isinstance(Q.coeffs[1][0], Float)
    assert N(MatrixPolynomial([[sqrt(2) * s, 2], [s, sqrt(2)]], s)).rank() == 1
    assert close(
        BasisPolynomial(s * a**b, s).subs({a: 0.3, b: 0.12345678901234567}).coeffs[1], 0.3**0.12345678901234567
    )


def test_evalf_of_many_irrationals():
    M = Matrix(4, 4, lambda i, j: sqrt(prime(4 * i + j + 1)))
    assert close(N(MatrixPolynomial(M, s)).det(), N(M, 40).det())


def test_the_constants_of_a_triple_are_not_rounded():
    triple = linearize(s * (s + 1) ** 2 + a / 3, s).subs(a, 0.1) - Rational(1, 30)
    assert pickle.loads(pickle.dumps(triple)).det() == s**3 + 2.0 * s**2 + s


def test_integrals_see_inside_members():
    assert integrate(1 / P(1, x) ** 2, (x, -1, 1)) == oo
    assert integrate(T(2, x) ** 2 / sqrt(1 - x**2), (x, -1, 1)) == pi / 2
    assert integrate(Heaviside(BasisPolynomial(x, x, P)), (x, -1, 1)) == 1


def test_solvers_see_inside_members():
    assert nonlinsolve([P(2, s), a - 2], [s, a]) == {(-1 / sqrt(3), 2), (1 / sqrt(3), 2)}
    found = solve_undetermined_coeffs(Eq(s**2, a * P(2, s) + b * P(0, s)), [a, b], s)
    assert found == {a: Rational(2, 3), b: Rational(1, 3)}
    q = BasisPolynomial((s - 1) * (s + a), s, T)
    assert linear_eq_to_matrix([q], [a])[0][0] == q.coeff(a) == s - 1
    assert gcd(a * T(2, x), a * b * T(2, x)) == a * T(2, x) and degree(a * T(2, x) + T(1, x), a) == 1
    assert resultant(a * T(2, x) + T(1, x), a, a) == -T(1, x)
    with pytest.raises(NotPolynomialError, match="doit"):
        gcd(T(3, x), x)


def test_collect_keeps_members_and_bases():
    q, member = BasisPolynomial((a + 1) * s**2, s, P), P(2, s)
    assert collect(q, s) == q and collect(q, s, evaluate=False) == {s**2: a + 1}
    assert collect(a * member + b * member, member) == (a + b) * member
    assert collect(a * member + b * member, member, evaluate=False) == {member: a + b}
    assert linear_eq_to_matrix([a * member - 1], [member])[0][0] == a


def test_a_zero_divisor_beside_a_surd_is_written():
    r = Symbol("r", real=True)
    M = MatrixPolynomial([[(Abs(r) + r) * x, sqrt(2)]], x, O.jacobi(b, b))
    assert M.coeffs[1][0] == (Abs(r) + r) / (b + 1)


def test_a_low_degree_far_from_zero():
    p, point = BasisPolynomial.from_coeffs([2, 0, 1], x, O.legendre(interval=(-1000, -990))), Rational(-999905, 1000)
    assert close((p * (1 / x)).subs(x, -999.905), p(point) / point)


def test_a_toeplitz_matrix_rounds_once():
    matrix = BandedToeplitz({0: 1.7871104375730162 * (pi - 3) ** 13, 1: (0.7 * (1 - a) ** 13).expand()}, 2)
    assert close(matrix.evalf()[0, 0], Rational("1.7871104375730162") * (pi - 3) ** 13)
    assert close(matrix.subs(a, AT)[0, 1], Rational(7, 10**14)) and matrix.xreplace({a: AT}) == matrix.subs(a, AT)


def test_results_of_a_triple_and_a_system_in_powers():
    M = MatrixPolynomial.from_coeffs([0] * 30 + [Rational(1, 7) * 1.0], x, T)
    right, triple = Rational(repr(1 / 7)) * chebyshevt(30, AT), M.standard_triple()
    assert close(triple.det().subs(x, 0.9), right) and close(triple.resolvent()[0].subs(x, 0.9), 1 / right)
    assert close(transfer_function(M, 1, 1)[0].subs(x, 0.9), 1 / right)
