"""Values below what doubles resolve, against mpmath."""

import pickle

import mpmath
import numpy as np
import pytest
from sympy import I, Matrix, Poly, Rational, diag, eye, sqrt

from sympy_lfo import BasisPolynomial, MatrixPolynomial, MonomialBasis, OrthogonalBasis, gallery, pseudospectrum
from sympy_lfo.numeric.pseudospectra import precise
from tests.numeric.references import numeric_bases
from tests.support import z

E8 = gallery.euclid(8, z).det()


def in_mpmath(expr, point):
    coeffs = [mpmath.mpc(*c.evalf(150).as_real_imag()) for c in Poly(expr, z).all_coeffs()]
    return sum(c * mpmath.mpc(point) ** k for k, c in enumerate(coeffs[::-1]))


def expected(P, result, weights=None):
    matrix, grade = P.as_explicit(), len(P.coeffs) - 1
    weights = weights or [np.linalg.norm(np.array(c, dtype=complex), 2) for c in P.coeffs]
    members = [P.basis.polynomial(k, z) for k in range(grade + 1)]

    def value(point):
        at = mpmath.matrix([[in_mpmath(entry, point) for entry in row] for row in matrix.tolist()])
        return min(mpmath.svd_c(at, compute_uv=False)) / sum(
            w * abs(in_mpmath(p, point)) for w, p in zip(weights, members)
        )

    with mpmath.workdps(150):
        return np.array([[float(value(complex(x, y))) for x in result.x] for y in result.y])


def test_the_expanded_euclid_polynomial():
    result = pseudospectrum(BasisPolynomial(E8, z), re=(-1.5, 0.5), im=(0.3, 1), points=(3, 2))
    assert f"{result.values[0, 0]:.4e}" == "2.2257e-33" and not result.at_floor.any()
    with mpmath.workdps(150):
        points = result.x + 1j * result.y[:, None]
        right = [float(abs(in_mpmath(E8, p)) / in_mpmath(E8, abs(p)).real) for p in points.ravel()]
    np.testing.assert_allclose(result.values.ravel(), right, rtol=1e-6)


@pytest.mark.parametrize("name", ["monomial", "jacobi", "newton", "bernstein", "lagrange", "hermite_interpolation"])
def test_a_matrix_with_a_multiple_eigenvalue_in_any_basis(name):
    entries = Matrix([[1, 2], [3, I]]) * diag((z - 5) ** 4, z + Rational(1, 3)) * Matrix([[1, 1], [0, 2]])
    P = MatrixPolynomial(entries, z, numeric_bases(4)[name])
    result = pseudospectrum(P, re=(5 - 1e-6, 5 + 2e-6), im=(-1e-5, 1e-7), points=2)
    assert result.values.max() < 1e-18
    np.testing.assert_allclose(result.values, expected(P, result), rtol=1e-10)


def test_radicals_and_weights():
    P = MatrixPolynomial((z - sqrt(2)) ** 6 * 10**40, z, OrthogonalBasis.chebyshev_t())
    result = pseudospectrum(P, re=(1.414, 1.415), im=(0, 1e-5), points=2, weights=[1, 0, 0, 2, 0, 0, 0])
    np.testing.assert_allclose(result.values, expected(P, result, [1, 0, 0, 2, 0, 0, 0]), rtol=1e-10)


def test_the_pencil_of_a_jordan_block():
    P = MatrixPolynomial.pencil(eye(8), Matrix(8, 8, lambda i, j: int(j == i + 1) + int(i == j)), z)
    result = pseudospectrum(P.standard_triple(), re=(1, 1.001), im=(0, 0.002), points=2)
    assert result.values[0, 0] == 0
    np.testing.assert_allclose(result.values.ravel()[1:], expected(P, result, [1, 0]).ravel()[1:], rtol=1e-10)


def test_an_eigenvalue_where_the_adjugate_vanishes_too():
    P = MatrixPolynomial((z - 1) * eye(3), z, MonomialBasis(Rational(1, 3)))
    assert pseudospectrum(P, re=(1, 2), im=(0, 1), points=2).values[0, 0] == 0


@pytest.mark.parametrize("floats", [True, False])
def test_what_is_not_recomputed_is_marked_as_a_floor(floats, monkeypatch):
    P, window = BasisPolynomial((z - 1) ** 12, z), {"re": (0, 2), "im": (-1, 1), "points": 41}
    exact = pseudospectrum(P, **window)
    monkeypatch.setattr(precise, "MAX_PRECISE_WORK", 10**9 if floats else 10)
    result = pseudospectrum(P * 1.5 if floats else P, **window)
    marked = result.at_floor
    assert marked.any() and (exact.values[marked] < 1.1 * result.values[marked]).all()
    assert 1e-15 < result.values.min() < 1e-14 and "at the floor" in repr(result)
    np.testing.assert_allclose(result.values[~marked], exact.values[~marked], rtol=0.1)
    assert np.array_equal(pickle.loads(pickle.dumps(result)).at_floor, marked)
