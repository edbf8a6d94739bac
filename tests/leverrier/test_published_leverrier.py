"""The worked examples of the three papers by Hernández and Marcellán, all in monic bases."""

import pytest
from sympy import Matrix, Rational, diag, eye, ones, zeros

from sympy_lfo import MatrixPolynomial, leverrier_charpoly
from tests.support import O, alpha, s, same

R = Rational
M = Matrix

A = M([[1, -4, -1, -4], [2, 0, 5, -4], [-1, 1, -2, 3], [-1, 4, -1, 6]])
B2 = M([[2, -1, -10, 5], [-9, -10, -33, 3], [5, 9, 26, -3], [7, 7, 22, 0]]) - 9 * eye(4)
"""The off-diagonal entries that B_2 has in all three symmetric families."""


def with_diagonal(matrix, values):
    return matrix - diag(*matrix.diagonal()) + diag(*values)


CONSTANT = {
    "hermite": (
        O.hermite(monic=True),
        [-5, 12, R(-29, 2), R(29, 4)],
        A - 5 * eye(4),
        with_diagonal(B2, [R(7, 2), R(-17, 2), R(55, 2), R(3, 2)]),
        M([[-8, 0, 15, -12], [4, 11, 49, -14], [-1, -11, -39, 11], [-3, -8, -33, 7]]) / 2,
    ),
    "laguerre": (
        O.laguerre(monic=True),
        [11, 36, 35, 7],
        M([[5, -4, -1, -4], [2, 4, 5, -4], [-1, 1, 2, 3], [-1, 4, -1, 10]]),
        M([[4, -17, -14, -11], [-1, -12, -13, -13], [1, 13, 16, 9], [3, 23, 18, 22]]),
        M([[-2, -7, -4, -7], [-4, -6, -1, -10], [3, 5, 2, 7], [4, 9, 4, 11]]),
    ),
    "legendre": (
        O.legendre(monic=True),
        [-5, R(69, 7), -10, R(26, 5)],
        A - 5 * eye(4),
        with_diagonal(B2, [R(13, 5), R(-47, 5), R(133, 5), R(3, 5)]),
        M([[-10, 2, 23, -16], [5, 19, 71, -19], [-1, -17, -55, 15], [-4, -14, -49, 10]]) / 3,
    ),
    "chebyshev_u": (
        O.chebyshev_u(monic=True),
        [-5, R(39, 4), R(-19, 2), R(35, 8)],
        A - 5 * eye(4),
        with_diagonal(B2, [R(5, 2), R(-19, 2), R(53, 2), R(1, 2)]),
        M([[-12, 4, 31, -20], [6, 27, 93, -24], [-1, -23, -71, 19], [-5, -20, -65, 13]]) / 4,
    ),
    "bessel": (
        O.bessel(monic=True),
        [-6, R(102, 7), R(-289, 15), R(84, 5)],
        M([[-5, -4, -1, -4], [2, -6, 5, -4], [-1, 1, -8, 3], [-1, 4, -1, 0]]),
        M([[R(33, 5), 3, -9, 9], [-11, R(-22, 5), -38, 7], [6, 8, R(168, 5), -6], [8, 3, 23, R(-2, 5)]]),
        M([[-21, 1, 52, -35], [34, 43, 175, -32], [-17, -43, -141, 27], [-26, -31, -116, 10]]) / 3,
    ),
}


@pytest.mark.parametrize("name", CONSTANT)
def test_constant_matrix(name):
    basis, scalars, *matrices = CONSTANT[name]
    result = leverrier_charpoly(A, s, basis)
    assert result.steps == tuple(zip(scalars, [*matrices, zeros(4)]))
    assert result.det.coeffs == (*scalars[::-1], 1)
    assert result.adjugate.coeffs == (*matrices[::-1], eye(4))
    assert result.det.as_expr() == s**4 - 5 * s**3 + 9 * s**2 - 7 * s + 2
    assert same(result.adjugate, (s * eye(4) - A).adjugate())


def check(result, scalars, matrices):
    assert len(result.steps) == len(scalars)
    for (a_k, B_k), a_expected, B_expected in zip(result.steps, scalars, [*matrices, [zeros(len(scalars))]]):
        assert same(M(a_k.coeffs), M(a_expected))
        assert same(M.hstack(*B_k.coeffs), M.hstack(*B_expected))


PENCIL = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s)
B21 = M([[-1, 0, 1], [0, -1, 1], [1, 1, -2]])


@pytest.mark.parametrize(("basis", "a20"), [(O.hermite(monic=True), 2), (O.chebyshev_t(monic=True), R(5, 4))])
def test_pencil_in_symmetric_families(basis, a20):
    result = PENCIL.leverrier(basis)
    B20 = diag(R(1, 2), R(1, 2), 1)
    check(
        result, [[-3, 2], [a20, -4, 1], [-2, 1, -1]], [[ones(3) - 3 * eye(3), diag(1, 1, 2)], [B20, B21, diag(0, 0, 1)]]
    )
    assert result.det.coeffs == (R(-1, 2), 0, -1)
    assert result.adjugate.coeffs == (B20 - eye(3) / 2, B21, diag(0, 0, 1))
    assert result.det.as_expr() == -(s**2)
    assert same(result.adjugate, M([[-s, 0, s], [0, -s, s], [s, s, s**2 - 2 * s]]))


def test_pencil_in_laguerre():
    result, a = PENCIL.leverrier(O.laguerre(alpha, monic=True)), alpha
    B1 = [M([[3 + 3 * a, 1, 1], [1, 3 + 3 * a, 1], [1, 1, 4 + 4 * a]]), diag(1, 1, 2)]
    B2 = [
        (1 + a) * M([[2 * a, 1, 2], [1, 2 * a, 2], [2, 2, 2 + 4 * a]]),
        M([[a, 0, 1], [0, a, 1], [1, 1, 4 + 4 * a]]),
        diag(0, 0, 1),
    ]
    scalars = [
        [8 + 5 * a, 2],
        [4 * (1 + a) * (3 + 2 * a), 8 + 6 * a, 1],
        [2 * a * (1 + a) * (3 + 2 * a), 2 * a * (3 + 2 * a), a],
    ]
    check(result, scalars, [B1, B2])
    assert str(result.det.coeffs) == "(-(alpha + 1)*(alpha + 2), -2*(alpha + 2), -1)"
    adjugate = [(1 + a) * (2 + a) * eye(3) - (1 + a) * B1[0] + B2[0], B2[1] - (1 + a) * B1[1], B2[2]]
    assert same(M.hstack(*result.adjugate.coeffs), M.hstack(*adjugate))


def test_example_5_1():
    P = MatrixPolynomial([[s**2 - s, -(s**2) + s - 1, 0], [0, 3, s**2 + 2 * s], [s**2 - 1, -(s**2), s**2 + s]], s)
    result = P.leverrier(O.chebyshev_t(monic=True))
    B1 = [
        M([[7, 3, 0], [0, 2, -1], [1, 1, 7]]) / 2,
        M([[1, -1, 0], [0, 0, -2], [0, 0, -1]]),
        M([[1, 1, 0], [0, 2, -1], [-1, 1, 1]]),
    ]
    B2 = [
        M([[19, 3, 1], [-1, 3, 5], [12, 8, 16]]) / 8,
        M([[18, 4, -11], [-2, 0, -3], [0, -4, -12]]) / 4,
        M([[4, 1, 0], [0, 0, 1], [-3, 0, 3]]),
        M([[2, 0, -1], [2, 0, -1], [0, 0, 0]]),
        M([[1, 1, -1], [1, 1, -1], [0, 0, 0]]),
    ]
    check(result, [[4, 0, 2], [4, R(3, 2), 7, 2, 2], [R(9, 8), R(5, 4), 0, -1, 3]], [B1, B2])
    assert result.det.coeffs == (R(-7, 8), R(5, 4), -1, -1, 3)
    assert result.adjugate.coeffs == (M([[15, 3, 1], [-1, -1, 5], [12, 8, 12]]) / 8, *B2[1:])
    assert result.det.as_expr() == 3 * s**4 - s**3 - 4 * s**2 + 2 * s
    # The paper misprints the last row.
    assert result.adjugate.as_explicit() == M(
        [
            [s**4 + 2 * s**3 + 3 * s**2 + 3 * s, s**4 + s, -(s**4) - s**3 + s**2 - 2 * s],
            [s**4 + 2 * s**3 - s**2 - 2 * s, s**4 - s**2, -(s**4) - s**3 + 2 * s**2],
            [3 - 3 * s**2, 1 - s, 3 * s**2 - 3 * s],
        ]
    )


def test_example_5_2():
    coeffs = [
        zeros(2),
        -M([[6, 8], [8, 14]]),
        M([[24, 39], [39, 63]]),
        -M([[32, 52], [52, 84]]),
        M([[13, 21], [21, 34]]),
    ]
    result = MatrixPolynomial.from_coeffs(coeffs, s).leverrier(O.chebyshev_u(monic=True))
    B1 = [
        M([[160, -99], [-99, 61]]) / 8,
        M([[-56, 34], [34, -22]]),
        M([[354, -219], [-219, 135]]) / 4,
        M([[-84, 52], [52, -32]]),
        M([[34, -21], [-21, 13]]),
    ]
    a2 = [R(2265, 128), R(-209, 4), 93, R(-225, 2), R(177, 2), -20, R(-69, 4), 4, 1]
    check(result, [[R(221, 8), -78, R(489, 4), -116, 47], a2], [B1])
    det = s**8 + 4 * s**7 - 19 * s**6 - 26 * s**5 + 111 * s**4 - 90 * s**3 + 20 * s**2
    assert result.steps[1][0].as_expr() == det + R(1, 4)
    assert result.det.as_expr() == det
