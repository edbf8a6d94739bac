"""Problems that one scaling, or doubles alone, get wrong."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg
from sympy import Matrix, Rational, factorial

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    ConvergenceError,
    LagrangeBasis,
    MatrixPolynomial,
    OrthogonalBasis,
    polyeig,
)
from tests.numeric.models import beam, beam_frequency, chain, mixed, proportional_modes
from tests.numeric.references import collected, exact_eigenvalues, from_arrays, measured, mismatch, roots
from tests.support import z

pytestmark = pytest.mark.filterwarnings("error")
EPS = np.finfo(float).eps


def backward_errors(coeffs, result):
    powers = result.values ** np.arange(len(coeffs))[:, None]
    residuals = sum(c @ result.right * power for c, power in zip(coeffs, powers))
    return np.linalg.norm(residuals, axis=0) / (np.linalg.norm(coeffs, 2, axis=(1, 2)) @ abs(powers))


@pytest.mark.parametrize(
    ("name", "finite", "zeros"),
    [
        ("bilby", 7, 1),
        ("mirror", 27, 9),
        ("damped_beam", 400, 0),
        ("orr_sommerfeld", 256, 0),
        ("planar_waveguide", 516, 0),
        ("shaft", 398, 0),
    ],
)
def test_the_collection(name, finite, zeros):
    coeffs = collected(name)["coeffs"]
    result = polyeig(from_arrays(coeffs), vectors=True)
    assert (len(result.values), np.count_nonzero(result.values == 0)) == (finite, zeros)
    assert backward_errors(coeffs, result).max() < 4 * coeffs.shape[1] * EPS
    if name == "damped_beam":
        assert abs(result.values.imag[abs(result.values).argmin()]) == pytest.approx(72.23065, abs=5e-6)


def test_a_palindromic_problem_has_reciprocal_pairs_over_thirty_decades():
    with pytest.warns(linalg.LinAlgWarning, match="of 335 eigenvalues"):
        result = polyeig(from_arrays(collected("railtrack_condensed")["coeffs"]))
    moduli = np.sort(abs(result.values[result.values != 0]))
    assert (len(moduli), result.infinite) == (134, 201)
    assert abs(moduli * moduli[::-1] - 1)[1:-1].max() < 1e-5
    assert moduli[0] * moduli[-1] == pytest.approx(1, abs=0.05)


def test_nodes_far_from_the_eigenvalues_are_named():
    data = collected("shaft_lagrange")
    with pytest.raises(ConvergenceError, match="move the nodes"):
        polyeig(from_arrays(data["coeffs"], LagrangeBasis(data["nodes"])))


def test_a_dashpot_does_not_move_the_modes_that_it_cannot_feel():
    values = polyeig(from_arrays([matrix.toarray() for matrix in beam(200)])).values
    assert abs(values / beam_frequency(2) - 1j).min() < 3e-8


@pytest.mark.parametrize("n", [33, 80])
@pytest.mark.parametrize("damping", [0, 1])
@pytest.mark.parametrize("hide", [list, mixed])
def test_a_rigid_body_mode_is_zero(n, damping, hide):
    K, stiffnesses = chain(n, free=True)
    values = polyeig(from_arrays(hide([K.toarray(), damping * K.toarray(), np.eye(n)]))).values
    assert np.count_nonzero(values == 0) == 2
    assert mismatch(values, proportional_modes(stiffnesses, 0, damping)) < 1e-11


@pytest.mark.parametrize("kind", [np.array, Matrix])
def test_a_product_of_decimals_counts_as_in_the_determinant(kind):
    P = from_arrays([np.eye(2), kind([[0.1, 0.1 * 3], [1, 3]])])
    assert polyeig(P).values == pytest.approx([-1 / 3.1])


def test_a_bessel_polynomial_goes_to_higher_precision():
    n = 65
    y = sum(factorial(n + k) / factorial(n - k) / factorial(k) * (z / 2) ** k for k in range(n + 1))
    result = polyeig(BasisPolynomial(y, z), vectors=True)
    # The zeros add up to -1, and their higher odd powers to 0.
    assert (len(result.values), result.values.sum()) == (n, pytest.approx(-1, abs=1e-13))
    assert (result.values**3).sum() == pytest.approx(0, abs=1e-17)
    assert result.backward_errors.max() < 1e-13


def test_coefficients_beyond_the_range_of_doubles():
    P = MatrixPolynomial([[z**2 - 2, z], [1, z - 3]], z)
    result = polyeig(P * Rational(1, 10**500), vectors=True)
    assert (mismatch(result.values, roots(P.det())) < 1e-15, result.infinite) == (True, 1)
    assert measured(P, result)[0].max() < 1e-15


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_any_scaling_of_rows_columns_and_coefficients(seed):
    rng = np.random.default_rng(seed)
    coeffs = rng.normal(size=(3, 3, 3))
    for shape in [(3, 1, 1), (3, 1), (3,)]:
        coeffs *= 2.0 ** rng.integers(-30, 30, shape)
    expected = exact_eigenvalues(from_arrays([Matrix(c).applyfunc(Rational) for c in coeffs]))
    assert mismatch(polyeig(from_arrays(coeffs)).values, expected) < 1e-10


@pytest.mark.parametrize("n", [3, 21])
@pytest.mark.parametrize("basis", [OrthogonalBasis.chebyshev_t(), BernsteinBasis(3)])
def test_a_change_of_basis_changes_the_measures_and_not_the_values(n, basis):
    P = from_arrays(np.random.default_rng(0).normal(size=(3, n, n)))
    result = polyeig(converted := P.to_basis(basis), vectors=True)
    assert (result.values.tolist(), result.infinite) == (polyeig(P).values.tolist(), n * (converted.grade - 2))
    assert result.condition_numbers == pytest.approx(measured(converted, result)[1])


def beside_chains(seed, degree, small):
    """Mixed coefficients with Jordan chains at zero and one `small` value, and all their eigenvalues."""
    rng = np.random.default_rng(seed)
    if degree == 1:
        values = np.array([0] * 6 + [small, *rng.normal(size=4)])
        return mixed([-np.diag(values) - np.diag([1, 1, 0, 1, 1, 0, 0, 0, 0, 0], 1), np.eye(11)], seed), values
    values = rng.normal(size=(6, degree))
    values[0], values[1, :2], values[2, 0] = 0, 0, small
    return mixed([np.diag(c) for c in np.transpose([np.poly(row)[::-1] for row in values])], seed), values.ravel()


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("small", [1e-5, 3e-7, 1e-9])
def test_a_small_value_beside_chains_at_zero_and_a_large_one_beside_chains_at_infinity(degree, small):
    warnings.filterwarnings("ignore", "1 of .* ill-conditioned")
    for seed in range(2):
        coeffs, expected = beside_chains(seed, degree, small)
        values = polyeig(from_arrays(coeffs)).values
        assert np.count_nonzero(values == 0) == np.count_nonzero(expected == 0)
        assert mismatch(values, expected) < 1e-3
        assert mismatch(polyeig(from_arrays(coeffs[::-1])).values, 1 / expected[expected != 0]) < 1e-3


def test_a_value_within_the_scatter_of_a_chain_comes_with_a_warning():
    with pytest.warns(linalg.LinAlgWarning, match="1 of 11 eigenvalues are ill-conditioned"):
        polyeig(from_arrays(beside_chains(0, 1, 1e-9)[0]))


def test_vectors_of_a_large_matrix_come_from_one_factorization():
    K = chain(150, free=True)[0].toarray() * np.arange(1, 151) ** 0.5
    result = polyeig(from_arrays([K, np.eye(150)]), vectors=True)
    (place,) = np.flatnonzero(result.values == 0)
    assert max(abs(K @ result.right[:, place]).max(), abs(result.left[:, place].conj() @ K).max()) < 1e-13


def test_small_values_that_cancel_in_the_sum_are_not_taken_for_zero_in_silence():
    A = np.diag([0, 0, 1e-8, -1e-8, 1, -2, 3]) + np.diag([1, 0, 0, 0, 0, 0], 1)
    A[:2, 2:] = np.random.default_rng(0).normal(size=(2, 5))
    with pytest.warns(linalg.LinAlgWarning, match="cannot be told from zero"):
        polyeig(from_arrays(mixed([-A, np.eye(7)])))
