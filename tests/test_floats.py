"""Floats are computed with exactly and rounded once, in whatever basis the work passes through."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Float, Function, Matrix, N, Rational, nsimplify, pi, sqrt, srepr

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    SingularError,
    StandardTriple,
    TaylorBasis,
    gallery,
    linearize,
    polyeig,
    transfer_function,
)
from tests.support import O, a, alpha, bases_of_grade, every, k, s, z

SINGULAR = Matrix([[s, 0.1], [s**2, 0.1 * s]])


@every(bases_of_grade(3))
def test_a_basis_changes_no_degree_or_rank(basis):
    p = MatrixPolynomial(s + 0.3, s, basis)
    for same in (p, pickle.loads(pickle.dumps(p)), -(-1 * p), p.T, p.subs(s, z).subs(z, s), N(p)):
        assert same.degree() == 1 and same.det() == s + 0.3
    assert p.standard_triple().det() == s + 0.3 and (2 * p).eigenvals() == {Float(-0.3): 1}
    P = MatrixPolynomial(SINGULAR, s, basis)
    assert P.rank() == 1 and P.to_basis(MonomialBasis()) == MatrixPolynomial(SINGULAR, s)
    with pytest.raises(SingularError):
        P.inv()


def test_coefficients_are_shown_rounded():
    p = BasisPolynomial(s + 0.5, s, BernsteinBasis(3))
    assert p.coeffs == (0.5, Float(Rational(5, 6)), Float(Rational(7, 6)), 1.5)
    assert "0.833333333333333" in str(p) and "5/6" not in str(p) and "Float" in srepr(p)


def test_floats_that_come_later():
    assert MatrixPolynomial(s + a, s, BernsteinBasis(3)).subs(a, 0.5).det() == s + 0.5
    assert N(MatrixPolynomial(s + sqrt(2), s, BernsteinBasis(3))).degree() == 1
    exact = MatrixPolynomial([[s, 1], [s**2, s]], s, O.jacobi(alpha, 2))
    assert exact.subs(alpha, 0.3).rank() == exact.to_basis(O.legendre(interval=(0, 0.7))).rank() == 1
    assert exact.standard_triple().subs(alpha, 0.3).det() == 0
    assert len(MatrixPolynomial([[s, 1], [1, s]], s, BernsteinBasis(3, (0, 0.7))).eigenvals()) == 2


@given(st.lists(st.integers(-9999, 9999), min_size=1, max_size=6), st.sampled_from([O.legendre(), O.bessel(a)]))
def test_round_trips_return_the_decimals(digits, basis):
    p = BasisPolynomial.from_coeffs([d / 1000 for d in digits], s)
    assert p.to_basis(basis).to_basis(MonomialBasis()).coeffs == p.coeffs


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        (z**2 + 1e7 * z + 1e13, 2 * z**2 + 1e7 * z + 1e13),
        (1e-13 * z**2 + 1e-6 * z + 1, 5e-13 * z**2 + 1e-6 * z + 1),
        ((z + 1e4) ** 4, (z + 1e4) ** 4 + 5 * z**4),
        (0.1 * z + a, 0.1000000001 * z + a),
    ],
)
def test_verify_weighs_each_coefficient_by_itself(right, wrong):
    assert linearize(right, z).verify(right)
    assert not linearize(right, z).verify(wrong)


@pytest.mark.parametrize("basis", [O.legendre(), O.jacobi(alpha, 1), BernsteinBasis(3), LagrangeBasis([0, 1, 3, 7])])
def test_verify_allows_for_rounded_matrices(basis):
    M = Matrix([[z**2 + sqrt(2), 0.3 * z], [z / 7, 1e5 * z + 0.1]])
    T = MatrixPolynomial(M, z, basis).standard_triple()
    copied = StandardTriple(*(N(block) for block in (T.X, T.C1, T.C0, T.Y)), z)
    assert copied.verify(M) and N(T).verify(M)
    assert not copied.verify(M + Matrix([[0, 1e-6], [0, 0]]))


@pytest.mark.parametrize("basis", [TaylorBasis(1000), O.laguerre(), LagrangeBasis(range(1, 16))], ids=str)
def test_verify_makes_no_allowance_for_exact_numbers(basis):
    for constant in (1, 1 / 3):
        T = MatrixPolynomial(z**14 + constant, z, basis).standard_triple()
        assert T.verify(z**14 + 1.0 * constant) and not T.verify(z**14 + 1.5)


def test_every_way_of_substituting_a_float():
    P, f = MatrixPolynomial([[s, a], [s**2, a * s]], s, BernsteinBasis(3)), Function("f")(a)
    for same in (P.subs({a: 0.1}, simultaneous=True), P.xreplace({a: 0.1}), P.subs(a, f).subs(f, 0.1)):
        assert same == P.subs(a, 0.1) and same.rank() == 1
    assert P.standard_triple().subs({a: 0.1}, simultaneous=True).det() == 0


@pytest.mark.parametrize(
    "basis",
    [LagrangeBasis([0, 1, sqrt(2)]), O.legendre(interval=(0, pi)), O.from_recurrence(k, sqrt(k + 2), 1)],
    ids=str,
)
def test_evalf_in_a_basis_with_irrationals(basis):
    assert N(MatrixPolynomial(s + 0.25, s, basis)).det() == s + 0.25


def test_the_exact_values_neither_leak_nor_hide():
    p = BasisPolynomial(s + 0.5, s, BernsteinBasis(3))
    assert BasisPolynomial(p, s).as_expr() == (Matrix([[p]]) * MatrixPolynomial(1, s)).det() == s + 0.5
    for basis in (BernsteinBasis(3), O.legendre()):
        assert nsimplify(p.to_basis(basis), rational=True) == BasisPolynomial(s + Rational(1, 2), s, basis)
    assert N(BasisPolynomial(s + 1e-20, s, O.legendre()), chop=True).as_expr() == s
    assert transfer_function(MatrixPolynomial(s, s), [p], 1)[0] == (s + 0.5) / s


def test_polyeig_sees_the_exact_coefficients():
    basis = BernsteinBasis(3)
    with pytest.raises(SingularError):
        polyeig(N(MatrixPolynomial([[s, Rational(1, 7)], [s**2, s / 7]], s, basis), 10))
    assert len(polyeig(MatrixPolynomial(s + Rational(1, 7), s, basis).evalf(3)).values) == 1
    assert len(polyeig(MatrixPolynomial(1e-15 * s**2 + s + 1, s, basis)).values) == 2


def test_springs_are_added_exactly():
    assert gallery.mass_spring([1, 1, 1], [0, 2 / 3, 2 / 3], s).det().subs(s, 0) == 0
    assert gallery.mass_spring([1, 1], [1e-7, 1e9], s).det().subs(s, 0) == 100.0
