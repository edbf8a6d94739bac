"""Each check of a caller, by a call of SymPy's that goes wrong without it."""

import inspect

import pytest
from sympy import (
    Heaviside,
    Matrix,
    Poly,
    Product,
    S,
    Sum,
    Symbol,
    collect,
    degree,
    diag,
    discriminant,
    expand,
    expand_func,
    gcd,
    integrate,
    lambdify,
    lcm,
    legendre,
    limit,
    linear_eq_to_matrix,
    resultant,
    roots,
    solve,
    sqrt,
)

from sympy_lfo import BandedToeplitz, BasisPolynomial, MatrixPolynomial, NotPolynomialError, UndecidedZeroWarning
from sympy_lfo.ring.zeros import warn_undecided
from tests.support import O, a, s, x

T = O.chebyshev_t()
p = BasisPolynomial(a * x**2 - 1, x, T)


def test_expand_leaves_the_basis_only_for_an_algorithm():
    assert Poly(p, x) == Poly(a * x**2 - 1, x) and isinstance(expand(p), BasisPolynomial)


def test_sympify_gives_powers_to_those_that_look_inside():
    assert linear_eq_to_matrix([p], [a])[0][0] == x**2 and collect(p, x, evaluate=False) == {x**2: a, 1: -1}


def test_zero_is_zero_from_both_sides():
    assert S.Zero == p - p == S.Zero and hash(p - p) == hash(0) and p != S.Zero != p
    assert isinstance(a + (p - p), BasisPolynomial) and S.Zero != T(a, x)


def test_a_definite_integral_sees_a_change_of_sign():
    assert integrate(Heaviside(BasisPolynomial(x, x, T)), (x, -1, 1)) == 1


def test_a_limit_sees_through_members():
    assert limit((T(3, x) - T(3, 1)) / (x - 1), x, 1) == 9


@pytest.mark.parametrize("function", [gcd, lcm, resultant])
def test_a_member_is_not_taken_for_an_unknown(function):
    with pytest.raises(NotPolynomialError, match="doit"):
        function(T(3, x), x)


def test_a_lone_member_is_a_polynomial_in_its_variable():
    member, zeros = T(3, x), {0, sqrt(3) / 2, -sqrt(3) / 2}
    assert degree(member, x) == 3 and degree(member, member) == 1 and resultant(member, x - 1, x) == -1
    assert set(roots(member, x)) == set(roots(member)) == set(solve(member, x)) == zeros
    assert discriminant(member, x) == discriminant(member) == discriminant(4 * x**3 - 3 * x)
    assert expand(member) == member


@pytest.mark.parametrize("matrix", [MatrixPolynomial([[s, a], [1, s]], s), BandedToeplitz.symmetric([a, 1], 2)])
def test_a_matrix_is_a_block_of_diag(matrix):
    assert diag(matrix, 1) == diag(Matrix(matrix), 1) and matrix.__class__ is type(matrix)


def test_a_matrix_polynomial_is_a_right_hand_side():
    M, P = Matrix([[0, 1], [2, 1]]), MatrixPolynomial([[s, a], [1, s]], s)
    assert (M * M.LUsolve(P)).expand() == Matrix(P)


def test_cse_leaves_a_rounded_result_whole_for_lambdify():
    d = BasisPolynomial(0.5 * (x - 1) ** 30, x).as_expr()
    values = lambdify(x, [d, 1 / d, d.diff(x), x**2 + 1, x**2], "math", cse=True)(1.1)
    assert values == pytest.approx([5e-31, 2e30, 15e-29, 2.21, 1.21], rel=1e-14, abs=0)


def test_without_frames_the_form_is_the_plain_one(monkeypatch):
    monkeypatch.setattr(inspect, "currentframe", lambda: None)
    assert p.expand() == a * x**2 - 1 and T(2, x).as_numer_denom() == (2 * x**2 - 1, 1)
    assert collect(p, x, evaluate=False) == {x**2: a, 1: -1} and S.Zero == p - p and gcd(T(3, x), x) == x


@pytest.mark.parametrize("step", [lambda e: e, expand_func, lambda e: e.rewrite(legendre), lambda e: e.rewrite(Sum)])
def test_an_index_that_starts_below_zero_meets_members_that_are_zero(step):
    # P_k(1) = 1 from k = 0 on (DLMF 18.6.1), so each sum counts the degrees that are not negative.
    P, k, top = O.legendre(), Symbol("k"), Symbol("top")
    assert step(Sum(P(k, x), (k, -2, 2))).subs(x, 1).doit() == 3
    assert step(Sum(P(k, 1), (k, -2, top))).doit().subs(top, 4).doit() == 5
    assert step(Sum(P(k, 1), (k, 3, -4))).doit() == -3
    assert step(Product(1 + P(k, 1), (k, -2, 2))).doit() == 8


def test_a_sum_over_degrees_that_are_not_negative_has_its_closed_form():
    P, k, top = O.legendre(), Symbol("k"), Symbol("top")
    assert Sum(P(k, 1), (k, 0, top)).doit() == top + 1
    assert Sum(P(k + 1, 1), (k, -1, top)).doit() == top + 2


def test_a_warning_names_the_users_line():
    with pytest.warns(UndecidedZeroWarning) as caught:
        warn_undecided("undecided")
    assert caught[0].filename == __file__


def test_without_frames_a_sum_from_below_zero_is_still_right(monkeypatch):
    monkeypatch.setattr(inspect, "currentframe", lambda: None)
    k = Symbol("k")
    assert Sum(O.legendre()(k, 1), (k, -3, 3)).doit() == 4
