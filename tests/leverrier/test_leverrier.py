import random

import pytest
from sympy import I, Matrix, Rational, cos, diag, eye, ones, sin, sqrt, zeros

from sympy_lfo import (
    BasisError,
    BernsteinBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    NewtonBasis,
    leverrier_charpoly,
)
from tests.support import (
    THREE_TERM,
    O,
    a,
    alpha,
    b,
    bases_of_grade,
    beta,
    every,
    plain,
    random_matrix,
    random_polynomial,
    reference_det,
    s,
    same,
    t,
)

POINT = {alpha: Rational(2, 7), beta: Rational(3, 5), b: Rational(7, 3)}


@every(bases_of_grade(2))
def test_defining_identities(basis):
    P = random_polynomial(len(str(basis)), 2 if basis.free_symbols else 3, 2, basis)
    result = P.leverrier()
    assert (result.det, result.adjugate) == P.det_adjugate()
    matrix, adjugate, det = (plain(p.subs(POINT)) for p in (P, result.adjugate, result.det))
    assert same(matrix * adjugate, det[0] * eye(P.rows))
    assert same(det[0].diff(s), (matrix.diff(s) * adjugate).trace())
    assert same(det, reference_det(matrix))


@every(THREE_TERM)
def test_steps_expand_the_characteristic_polynomial(basis):
    P = random_polynomial(1, 3, 1)
    result = P.leverrier(basis).subs(POINT)
    members = [result.family.polynomial(n, t) for n in (3, 2, 1, 0)]
    assert all(p.as_poly(t).LC() == 1 for p in members)
    det = members[0] + sum(a_k.as_expr() * p for (a_k, _), p in zip(result.steps, members[1:]))
    adjugate = sum((plain(B) * p for (_, B), p in zip(result.steps, members[2:])), members[1] * eye(3))
    assert same(det, reference_det(t * eye(3) + plain(P)))
    assert same((t * eye(3) + plain(P)) * adjugate, det * eye(3))
    assert plain(result.steps[-1][1]) == zeros(3)


@every(bases_of_grade(3))
def test_constant_matrix(basis):
    A = random_matrix(random.Random(2), 3, pool=[0, 1, -2, 3, a])
    result = leverrier_charpoly(A, s, basis)
    assert result.det.basis == result.adjugate.basis == basis
    assert same(result.det, A.charpoly(s).as_expr())
    assert same(result.adjugate, (s * eye(3) - A).adjugate())
    steps = sum(a_k * result.family.polynomial(2 - n, s) for n, (a_k, _) in enumerate(result.steps))
    assert same((steps + result.family.polynomial(3, s)).subs(POINT), result.det)


@pytest.mark.parametrize("values", [(0, 0), (Rational(-1, 2), Rational(-1, 2)), (Rational(1, 3), Rational(-1, 3))])
@pytest.mark.parametrize("monic", [True, False])
def test_substituting_into_jacobi_equals_computing_there(values, monic):
    P = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s)
    general = P.leverrier(O.jacobi(alpha, beta, monic=monic))
    assert general.subs({alpha: values[0], beta: values[1]}) == P.leverrier(O.jacobi(*values, monic=monic))


@pytest.mark.parametrize(
    "pool", [[1, 1 / a, a / (b + 1), 0], [I, sqrt(2), 1, sqrt(3)], [sin(t), cos(t), 2, sqrt(t)]], ids=str
)
def test_kinds_of_entries(pool):
    P = random_polynomial(3, 3, 1, pool=pool)
    result = P.leverrier(O.laguerre(alpha))
    point = {a: 3, b: 5, t: Rational(7, 10), s: Rational(2, 3)}
    value = plain(P).subs(point).evalf(30)
    assert abs((result.det.as_expr().subs(point) - value.det()).evalf(30)) < 1e-20
    assert max(map(abs, (plain(result.adjugate).subs(point) - value.adjugate()).evalf(30))) < 1e-20


def test_bases_that_cannot_hold_the_result():
    P = random_polynomial(4, 3, 1, BernsteinBasis(1, (0, 2)))
    assert P.leverrier().det.basis == BernsteinBasis(3, (0, 2))
    for basis in (LagrangeBasis([0, 1]), NewtonBasis([1])):
        assert P.to_basis(basis).leverrier().det.basis == MonomialBasis()
        with pytest.raises(BasisError, match="holds degrees up to 1"):
            P.leverrier(basis)


@pytest.mark.parametrize("matrix", [Matrix([[s + a]]), Matrix([[1, 2], [3, 4]]), zeros(2), zeros(1), zeros(0)], ids=str)
def test_smallest_sizes(matrix):
    P = MatrixPolynomial(matrix, s)
    result = P.leverrier(O.legendre())
    assert same(result.det, matrix.det())
    assert same(result.adjugate, eye(1) if matrix.rows == 1 else matrix.adjugate())
    assert (result.det, result.adjugate) == P.det_adjugate(O.legendre())
    assert P.det() == matrix.det()
