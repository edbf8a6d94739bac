"""Zero and infinite eigenvalues are judged in the precision that the entries came in."""

import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import LinAlgWarning

from sympy_lfo import MatrixPolynomial, polyeig
from tests.support import s

pytestmark = pytest.mark.filterwarnings("error::scipy.linalg.LinAlgWarning")

PI = np.float32(np.pi)


def chain(n, free=True):
    K = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    K[0, 0] = K[-1, -1] = 1 if free else 2
    return K.astype("float32")


def polynomial(*coeffs):
    return MatrixPolynomial.from_coeffs(coeffs, s)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, lambda K: K.astype("complex64"), lambda K: list(K)])
@pytest.mark.parametrize("vectors", [False, True])
def test_a_free_chain_has_a_rigid_mode(form, vectors):
    P = polynomial(form(PI * chain(3)), np.zeros((3, 3)), np.eye(3))
    for source in (P, P.standard_triple()):
        moduli = np.sort(np.abs(polyeig(source, vectors=vectors).values))
        assert moduli[:2].tolist() == [0, 0]
        assert moduli[2:] == pytest.approx(np.sqrt(np.pi * np.array([1, 1, 3, 3])), rel=1e-6)


@pytest.mark.parametrize("form", [np.array, sparse.csr_array])
@pytest.mark.parametrize("vectors", [False, True])
def test_a_singular_mass_gives_an_infinite_eigenvalue(form, vectors):
    result = polyeig(polynomial(np.eye(2), form(PI * np.float32([[1, 2], [2, 4]]))), vectors=vectors)
    assert result.values == pytest.approx([-1 / (5 * np.pi)], rel=1e-6) and result.infinite == 1


def test_a_large_sparse_free_chain():
    n = 400
    P = MatrixPolynomial.pencil(sparse.identity(n), sparse.csr_array(PI * chain(n)), s)
    result = polyeig(P, count=3, vectors=True)
    assert result.method == "arnoldi" and result.values[0] == 0
    assert result.values[1:] == pytest.approx(4 * np.pi * np.sin(np.arange(1, 3) * np.pi / (2 * n)) ** 2, rel=1e-2)


def test_small_eigenvalues_that_the_entries_determine_stay():
    lowest = 4 * np.pi * np.sin(np.pi / 202) ** 2
    assert polyeig(polynomial(-PI * chain(100, free=False), np.eye(100))).values[0] == pytest.approx(lowest, rel=1e-3)
    graded = polyeig(polynomial(-PI * np.diag(np.float32([1e-12, 1, 1e12])), np.eye(3)))
    assert graded.values == pytest.approx(np.pi * np.array([1e-12, 1, 1e12]), rel=1e-6)
    # Here only the mass is short, and the stiffness is known to 16 digits.
    soft = polyeig(polynomial(-(chain(3) + 1e-9 * np.eye(3)), PI * np.eye(3, dtype="float32")))
    assert soft.values[0] == pytest.approx(1e-9 / np.pi, rel=1e-4)


def test_low_modes_that_are_lost_in_the_rounding_are_warned_of():
    n = 20_000
    K = PI * sparse.diags([-1.0, 2, -1], [-1, 0, 1], (n, n), dtype="float32")
    with pytest.warns(LinAlgWarning, match="cannot be told from zero in the precision of the entries"):
        assert polyeig(MatrixPolynomial.pencil(sparse.identity(n), K, s), count=4).values.all()


@pytest.mark.parametrize("seed", range(5))
def test_random_problems_are_as_in_doubles(seed):
    coeffs = np.random.default_rng(seed).normal(size=(3, 20, 20)).astype("float32")
    found, expected = (polyeig(polynomial(*c)).values for c in (coeffs, coeffs.astype(str).astype(float)))
    assert found.tolist() == expected.tolist()
