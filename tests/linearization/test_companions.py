"""Companion triples, with the examples of Chan (2019), sections 5.4 and 5.6."""

import pytest
from sympy import Matrix, Rational, diag, eye, symbols, zeros

from sympy_lfo import (
    BernsteinBasis,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MatrixPolynomial,
    NewtonBasis,
    SingularError,
    StandardTriple,
    strict_equivalence,
)
from tests.support import O, alpha, b, bases_of_grade, beta, every, plain, random_polynomial, reference_det, same, z

R, M = Rational, Matrix
POINT = {alpha: R(2, 7), beta: R(3, 5), b: R(7, 3)}


def holds(T, matrix):
    """The definition, by SymPy alone: the resolvent at two points, and the determinants as polynomials."""
    for point in (R(17, 13), R(-23, 19)):
        assert same(T.X * (point * T.C1 - T.C0).inv() * T.Y * matrix.subs(z, point), eye(matrix.rows))
    assert same(reference_det(z * T.C1 - T.C0), T.scale * reference_det(matrix))
    assert T.verify(matrix)


@pytest.mark.parametrize("grade", range(4))
@pytest.mark.parametrize("name", bases_of_grade(1))
def test_every_basis_and_grade(name, grade):
    P = random_polynomial(grade + 11, 2, grade, bases_of_grade(grade)[name], z)
    T = P.standard_triple()
    assert T.size == T.C0.rows
    if grade < 3:
        assert T.verify(P)
    explicit = StandardTriple(T.X, T.C1, T.C0, T.Y, z).subs(POINT)
    holds(explicit, plain(P.subs(POINT)))
    assert same(explicit.scale, T.scale.subs(POINT))
    assert same(explicit.as_explicit(), P.subs(POINT))


def test_three_term_layout():
    p = symbols("p:6")
    T = MatrixPolynomial.from_coeffs(p, z, O.chebyshev_t()).standard_triple()
    h = R(1, 2)
    assert diag(2 * p[5], 1, 1, 1, 1) == T.C1
    assert (
        M(
            [
                [-p[4], p[5] - p[3], -p[2], -p[1], -p[0]],
                [h, 0, h, 0, 0],
                [0, h, 0, h, 0],
                [0, 0, h, 0, h],
                [0, 0, 0, 1, 0],
            ]
        )
        == T.C0
    )
    assert (T.X, T.Y, T.scale) == (M([[0, 0, 0, 0, 1]]), M([1, 0, 0, 0, 0]), R(1, 8))
    assert same(T.C1 * T.as_matrix(), T.C0)


def test_chebyshev_example():
    coeffs = [
        M([[R(1, 5), R(7, 100)], [R(-93, 200), R(-29, 200)]]),
        M([[R(53, 300), R(7, 60)], [R(2, 25), R(3, 50)]]),
        M([[R(-9, 80), R(-13, 80)], [R(57, 400), R(-47, 400)]]),
        M([[R(-3, 250), R(-31, 500)], [R(-77, 500), R(27, 250)]]),
    ]
    P = MatrixPolynomial.from_coeffs(coeffs, z, O.chebyshev_t())
    T = P.standard_triple()
    assert T.C0[:2, :] == M.hstack(-coeffs[2], coeffs[3] - coeffs[1], -coeffs[0])
    holds(T, plain(P))


def test_newton_example():
    coeffs = [
        M([[6, 25], [-1, 5]]),
        M([[-80, 25], [43, 94]]) / 3,
        M([[77, 31], [9, -50]]) / 4,
        M([[86, -61], [20, -48]]) / 5,
    ]
    P = MatrixPolynomial.from_coeffs(coeffs, z, NewtonBasis([1, R(1, 2), R(-1, 2), -1]))
    T = P.standard_triple()
    assert (
        M(
            [
                [R(-557, 20), R(-33, 20), R(80, 3), R(-25, 3), -6, -25],
                [R(-17, 4), R(173, 10), R(-43, 3), R(-94, 3), 1, -5],
                [1, 0, R(1, 2), 0, 0, 0],
                [0, 1, 0, R(1, 2), 0, 0],
                [0, 0, 1, 0, 1, 0],
                [0, 0, 0, 1, 0, 1],
            ]
        )
        == T.C0
    )
    assert diag(coeffs[3], eye(4)) == T.C1
    holds(T, plain(P))


@pytest.mark.parametrize(
    ("hundredths", "corner", "infinite"),
    [
        (
            [[[16, 99], [9, 60]], [[-68, 22], [-67, 14]], [[-59, -62], [12, -33]], [[82, 42], [72, 18]]],
            [[R(259, 300), R(19, 25)], [R(3, 25), R(39, 100)]],
            0,
        ),
        (
            [[[29, -32], [70, -1]], [[-82, 41], [-70, 91]], [[90, 19], [80, 88]], [[100, 100], [R(49255, 99), 0]]],
            [[R(-17, 30), R(43, 300)], [R(5099, 5940), R(-22, 25)]],
            1,
        ),
    ],
)
def test_bernstein_examples(hundredths, corner, infinite):
    coeffs = [M(c) / 100 for c in hundredths]
    P = MatrixPolynomial.from_coeffs(coeffs, z, BernsteinBasis(3))
    T = P.standard_triple()
    assert M.vstack(-M.hstack(*coeffs[2::-1]), eye(4, 6)) == T.C0
    assert diag(M(corner) + coeffs[2], eye(2), 3 * eye(2)) + T.C0 == T.C1
    assert M.hstack(eye(2) / 3, 2 * eye(2) / 3, eye(2)) == T.X
    assert P.infinite_multiplicity() == infinite
    holds(T, plain(P))


def test_lagrange_example():
    T = MatrixPolynomial.from_coeffs([eye(2)] * 3, z, LagrangeBasis([1, 0, -1])).standard_triple()
    assert T.C0[::2, ::2] == M([[0, -1, -1, -1], [R(1, 2), 1, 0, 0], [-1, 0, 0, 0], [R(1, 2), 0, 0, -1]])
    assert T.resolvent() == eye(2)
    with pytest.raises(SingularError, match="C1 is singular"):
        T.as_matrix()


def test_hermite_examples():
    basis = HermiteInterpolationBasis([-1, R(-1, 2), R(1, 2), 1], [3, 1, 1, 2])
    T = MatrixPolynomial.from_coeffs([1, 0, 0, 1, 1, 1, 0], z, basis).standard_triple()
    assert (T.X, T.resolvent()) == (M([[0, 0, 0, 1, 1, 1, 0, 1]]), eye(1))
    assert list(T.C0[:, 0]) == [0, R(1, 3), R(11, 9), R(331, 108), R(-32, 9), R(32, 27), R(1, 6), R(-25, 36)]
    assert T.C0[1:4, 1:4] == M([[-1, 0, 0], [1, -1, 0], [0, 1, -1]])
    matrix = M([[z - 1, -2 * z**2 + 3 * z], [-3 * z**2 + 5 * z - 1, 2 * z**2 - 4 * z + 1]])
    T = MatrixPolynomial(matrix, z, HermiteInterpolationBasis([0, 1], [1, 2])).standard_triple()
    above = M([[-2 * z**2 + 4 * z - 1, -2 * z**2 + 3 * z], [-3 * z**2 + 5 * z - 1, 1 - z]])
    assert same(T.resolvent(), above / (6 * z**4 - 21 * z**3 + 23 * z**2 - 8 * z + 1))


def test_published_bernstein_equivalence():
    p = symbols("p:5")
    E, F = strict_equivalence(MatrixPolynomial.from_coeffs(p, z, BernsteinBasis(4)))
    assert M([[4, 0, 0, 0], [-6, 6, 0, 0], [4, -8, 4, 0], [-1, 3, -3, 1]]) == F
    first = [1, p[0] / 4 - p[1] + 3 * p[2] / 2, -p[0] / 6 + 2 * p[1] / 3, p[0] / 4]
    assert same(E, M([first, [0, R(1, 4), 0, 0], [0, R(1, 4), R(1, 6), 0], [0, R(1, 4), R(1, 3), R(1, 4)]]))


def test_published_lagrange_equivalence():
    nodes = [1, R(1, 2), R(-1, 2), -1]
    E, F = strict_equivalence(MatrixPolynomial.from_coeffs(symbols("p:4"), z, LagrangeBasis(nodes)))
    assert diag(1, M(4, 4, lambda i, j: nodes[j] ** (3 - i))) == E
    sixths = [[6, 0, R(-15, 2), 0, R(3, 2)], [0, 4, 4, -1, -1], [0, -8, -4, 8, 4], [0, 8, -4, -8, 4], [0, -4, 4, 1, -1]]
    assert M(sixths) / 6 == F


@pytest.mark.parametrize("grade", [0, 1, 3])
@every({name: name for name in bases_of_grade(1)})
def test_strict_equivalence_with_a_singular_constant_term(basis, grade):
    matrix = M([[1, 2], [2, 4]]) + sum((M([[n, 1], [0, 1]]) * z**n for n in range(1, grade + 1)), zeros(2))
    P = MatrixPolynomial(matrix, z, bases_of_grade(grade)[basis])
    T = P.standard_triple().transform(*strict_equivalence(P))
    padding = [zeros(2)] * (T.size // 2 - grade) if grade or T.size > 2 else []
    expected = MatrixPolynomial.from_coeffs([*MatrixPolynomial(matrix, z).coeffs, *padding], z).standard_triple()
    assert (T.X, T.C1, T.C0, T.Y) == (expected.X, expected.C1, expected.C0, expected.Y)
