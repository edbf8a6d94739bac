"""`polyeig` of singular and rectangular polynomials, against planted and published structure."""

import json
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg
from sympy import I, Matrix, Symbol, pi, sqrt, sympify, zeros

from sympy_lfo import (
    BernsteinBasis,
    LagrangeBasis,
    MatrixPolynomial,
    OrthogonalBasis,
    SingularError,
    gallery,
    polyeig,
)
from tests.numeric.models import kronecker, mixed, normal
from tests.numeric.references import array, from_arrays, measured, mismatch, roots, shared
from tests.support import nlevp, z

pytestmark = pytest.mark.filterwarnings("error")


def product(*factors):
    result = factors[0]
    for factor in factors[1:]:
        terms = np.zeros((len(result) + len(factor) - 1, result.shape[1], factor.shape[2]))
        for k, coefficient in enumerate(factor):
            terms[k : k + len(result)] += result @ coefficient
        result = terms
    return result


def cubic():
    """A 5 x 4 polynomial of rank 3, and its three eigenvalues."""
    middle = normal(1, 2, 3, 3)
    return product(normal(0, 2, 5, 3), middle, normal(2, 2, 3, 4)), linalg.eigvals(-middle[0], middle[1])


indices = st.lists(st.integers(0, 8), max_size=2)


@settings(max_examples=25)
@given(st.integers(0, 10**6), st.integers(1, 5), indices, indices, st.lists(st.integers(1, 3), max_size=2))
def test_planted_kronecker_blocks(seed, size, right, left, infinite):
    finite = normal(seed, size, size)
    result = polyeig(from_arrays(mixed(kronecker(finite, right, left, infinite), seed)), singular=True)
    assert mismatch(result.values, linalg.eigvals(finite)) < 1e-9
    assert (result.rank, result.infinite) == (size + sum(right + left + infinite), sum(infinite))


def integer_product(seed):
    """Small integer coefficients of any shape and rank, with repeated, zero and infinite eigenvalues."""
    rng = np.random.default_rng(seed)
    rank = rng.integers(1, 4)
    rows, columns = rank + rng.integers(0, 3, 2)
    middle = np.triu(rng.integers(-2, 3, (2, rank, rank)))
    left, right = (rng.integers(-2, 3, (rng.integers(1, 3), *shape)) for shape in ((rows, rank), (rank, columns)))
    return product(left, middle, right).astype(int)


@pytest.mark.parametrize("seed", range(30))
def test_the_exact_eigenstructure_after_orthogonal_transforms(seed):
    warnings.filterwarnings("ignore", ".* ill-conditioned or multiple")
    coeffs = integer_product(seed)
    exact = from_arrays(map(Matrix, coeffs)).eigenstructure()
    expected = np.array([r for factor, counts in exact.finite.items() for r in roots(factor ** sum(counts))])
    result = polyeig(from_arrays(mixed(coeffs, seed)), singular=True)
    assert (result.rank, result.infinite) == (exact.rank, sum(exact.infinite))
    assert np.count_nonzero(result.values == 0) == np.count_nonzero(expected == 0)
    longest = max((max(counts) for counts in exact.finite.values()), default=1)
    assert mismatch(result.values, expected) < 1e-11 ** (1 / longest)


def test_long_blocks_in_badly_scaled_rows_and_columns():
    finite = normal(0, 4, 4) + 1j * normal(1, 4, 4)
    coeffs = mixed(kronecker(finite, [20], [12, 1], [6]))
    rows, columns = (10 ** (3 * normal(n, n)) for n in coeffs.shape[1:])
    result = polyeig(from_arrays(coeffs * rows[:, None] * columns * [[[1]], [[1e6]]]), singular=True)
    assert (mismatch(1e6 * result.values, linalg.eigvals(finite)) < 1e-10, result.rank) == (True, 43)


def test_multiple_and_zero_values():
    finite = linalg.block_diag([[2, 1], [0, 2]], np.eye(2, k=1), -np.eye(2))
    values = polyeig(from_arrays(mixed(kronecker(finite, [2], [3], [2]))), singular=True).values
    assert (mismatch(values, [2, 2, 0, 0, -1, -1]) < 1e-6, np.count_nonzero(values == 0)) == (True, 2)


def test_the_zeros_of_a_system_with_more_outputs_than_inputs():
    A, B, C = normal(0, 30, 30), normal(1, 30, 2), normal(2, 3, 30)
    A[3:, :3] = C[:, :3] = 0  # three modes that no output sees
    coeffs = mixed([np.block([[A, B], [C, np.zeros((3, 2))]]), -linalg.block_diag(np.eye(30), np.zeros((3, 2)))])
    result = polyeig(P := from_arrays(coeffs), vectors=True, singular=True)
    assert mismatch(result.values, linalg.eigvals(A[:3, :3])) < 1e-11
    assert (result.right.shape, result.left.shape, result.method) == ((32, 3), (33, 3), "projection")
    assert max(measured(P, result)[0].max(), result.backward_errors.max()) < 1e-13
    assert repr(result).endswith(f"4 infinite, rank 32, backward errors up to {result.backward_errors.max():.0e}>")
    assert polyeig(P, count=1, near=result.values[2], singular=True).values.tolist() == [result.values[2]]


@pytest.mark.parametrize("basis", [OrthogonalBasis.chebyshev_t(), BernsteinBasis(3), LagrangeBasis([-1, 0, 1, 2])])
def test_other_bases(basis):
    coeffs, expected = cubic()
    members = np.array([[basis.polynomial(k, z).expand().coeff(z, j) for k in range(4)] for j in range(4)], dtype=float)
    result = polyeig(from_arrays(np.tensordot(linalg.inv(members), coeffs, 1), basis), singular=True)
    assert (mismatch(result.values, expected) < 1e-10, result.rank, result.infinite) == (True, 3, 0)


def test_data_with_errors_is_solved_or_warned_of():
    coeffs, expected = cubic()
    noise = normal(5, *coeffs.shape)
    assert mismatch(polyeig(from_arrays(coeffs + 1e-13 * noise), singular=True).values, expected) < 1e-9
    with pytest.warns(linalg.LinAlgWarning, match="the rank was taken for 3, which needs relative errors"):
        assert mismatch(polyeig(from_arrays(coeffs + 1e-11 * noise), singular=True).values, expected) < 1e-6
    with pytest.warns(linalg.LinAlgWarning, match="points at which the rank nearly drops were left out"):
        tall = product(normal(0, 2, 5, 3), normal(1, 2, 3, 3))
        assert not len(polyeig(from_arrays(tall + 1e-7 * normal(5, *tall.shape)), singular=True).values)
    result = polyeig(from_arrays(coeffs + 1e-3 * noise), singular=True)
    assert (len(result.values), result.rank) == (0, 4)


@pytest.mark.parametrize(
    "name",
    ["de_teran_dopico_mackey", "van_dooren_dewilde", "beelen_14x16", "ab08nd_system", "ab08nd_controllability"],
)
def test_published_structures(name):
    (case,) = (case for case in json.loads(shared("structure.json").read_text()) if case["id"] == name)
    P, published = MatrixPolynomial(Matrix(sympify(case["matrix"])), Symbol("s")), case["published"]
    exact, rounded = (polyeig(Q, singular=True) for Q in (P, from_arrays(mixed([array(c) for c in P.coeffs]))))
    for result in (exact, rounded):
        assert (len(result.values), result.rank) == (published["finite_count"], published["rank"])
        assert result.infinite == sum(published["infinite_elementary_divisors"])
    assert mismatch(rounded.values, exact.values) < 1e-6
    assert mismatch(exact.values, [float(zero) for zero in published.get("zeros", [2, 3, 3])][: len(exact.values)]) == 0


@pytest.mark.parametrize(("name", "value", "rank"), [("qep4", 0, 3), ("qep5", 1, 2)])
def test_the_singular_problems_of_the_collection(name, value, rank):
    result = polyeig(nlevp(name), singular=True)
    assert (result.values.tolist(), result.rank) == ([value], rank)


@pytest.mark.parametrize(
    ("matrix", "values", "rank"),
    [
        ([[(z - 1) ** 5, z * (z - 1) ** 6]], [1] * 5, 1),
        ([[z**2 - 2], [I * (z - sqrt(2))]], [2**0.5], 1),
        ([[z - pi, z**2 - pi**2]], [np.pi], 1),
        ([[0.1 * z - 0.3], [z - 3]], [3], 1),
        ([[z, sqrt(2)], [sqrt(2) * z, 2]], [], 1),
        ([[z - 1, 1], [0, z - 2]], [1, 2], 2),
        ([[1, 2, 3]], [], 1),
        (zeros(2, 3), [], 0),
        (zeros(0, 3), [], 0),
    ],
)
def test_small_exact_cases(matrix, values, rank):
    P = MatrixPolynomial(matrix, z)
    result = polyeig(P, vectors=True, singular=True)
    assert (result.values.tolist(), result.rank) == (values, rank)
    assert (result.left.shape, result.right.shape) == ((P.rows, len(values)), (P.cols, len(values)))
    assert (result.backward_errors < 1e-14).all()


def test_a_larger_exact_problem_turns_exact_when_doubles_leave_a_doubt():
    coeffs = kronecker(np.eye(8) + np.eye(8, k=1), [10], [5]).astype(int)
    result = polyeig(from_arrays(coeffs), singular=True)
    assert (result.values.tolist(), result.method) == ([1] * 8, "determinant")


def test_a_triple():
    T = gallery.mandelbrot(4, z)
    assert mismatch(polyeig(T, singular=True).values, roots(T.det())) < 1e-13


def test_without_the_flag_the_error_names_it():
    with pytest.raises(SingularError, match=r"polyeig\(P, singular=True\)"):
        polyeig(from_arrays(mixed(kronecker(np.eye(2), [1], [1]))))
    with pytest.raises(ValueError, match="got 5 x 4; singular=True"):
        polyeig(from_arrays(cubic()[0]))
