"""`polyeig` of polynomials, against roots of exact determinants and published values."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import hermite, laguerre, legendre
from scipy import linalg
from sympy import I, Matrix, Rational, diag, eye, prod, sqrt, zeros

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    ConvergenceError,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    NewtonBasis,
    OrthogonalBasis,
    SingularError,
    polyeig,
)
from sympy_lfo.numeric.dense import newton, repair
from sympy_lfo.numeric.dense import solve as dense
from sympy_lfo.objects.expansion import value_of
from tests.numeric.models import normal
from tests.numeric.references import array, exact_eigenvalues, from_arrays, measured, mismatch, numeric_bases
from tests.support import every, nlevp, random_polynomial, reference_det, z

pytestmark = pytest.mark.filterwarnings("error")


@every(numeric_bases(3))
def test_values_vectors_and_conditioning_in_every_basis(basis, doubles_only, monkeypatch):
    monkeypatch.setattr(dense, "repaired", lambda polynomial, scaling, linear, pairs, *_: pairs)
    monkeypatch.setattr(newton, "_MAX_STEPS", 0)
    P = random_polynomial(1, 3, 3, basis, z)
    result = polyeig(P, vectors=True)
    assert mismatch(result.values, exact_eigenvalues(P)) < 1e-11
    assert (result.method, result.infinite) == ("qz", 0)
    backward_errors, condition_numbers = measured(P, result)
    assert max(backward_errors.max(), result.backward_errors.max()) < 1e-12
    assert result.condition_numbers == pytest.approx(condition_numbers, rel=1e-8)
    assert np.linalg.norm([result.right, result.left], axis=1) == pytest.approx(1)


@every(numeric_bases(3))
def test_a_polynomial_keeps_its_eigenvalues_in_every_basis(basis, doubles_only):
    P = MatrixPolynomial([[z**3 - 2, z], [3 * z + 1, z - 5]], z)
    result = polyeig(P.to_basis(basis), vectors=True)
    assert mismatch(result.values, exact_eigenvalues(P)) < 1e-11
    assert result.infinite == 2
    assert result.backward_errors.max() < 1e-13


def test_backward_errors_measure_a_wrong_pair_by_the_basis(monkeypatch, doubles_only):
    solve = dense.solve
    monkeypatch.setattr(dense, "solve", lambda *a, **k: (s := solve(*a, **k))._replace(values=s.values + 1e-3))
    P = random_polynomial(2, 2, 3, HermiteInterpolationBasis([0, 3], [3, 1]), z)
    result = polyeig(P, vectors=True)
    assert result.backward_errors == pytest.approx(measured(P, result)[0], rel=1e-6)


PARAMETERS = {"e": -1 + Rational(1, 2**26), "v": 5, "mu": 1, "tau": 10, "kappa": 5, "alpha": 1}
COUNTS = {
    "qep1": (5, 1),
    "qep2": (6, 0),
    "qep3": (5, 1),
    "bicycle": (4, 0),
    "mobile_manipulator": (2, 8),
    "wing": (6, 0),
    "spring": (10, 0),
    "sleeper": (20, 0),
    "intersection": (4, 16),
    "closed_loop": (4, 0),
}


def problem(name):
    P = nlevp(name)
    return P.subs({p: PARAMETERS[p.name] for p in P.free_symbols - {z}})


@pytest.mark.parametrize("arrays", [False, True])
@pytest.mark.parametrize("name", COUNTS)
def test_nlevp(name, arrays):
    P = problem(name)
    result = polyeig(from_arrays(map(array, P.coeffs)) if arrays else P, vectors=True)
    assert (len(result.values), result.infinite) == COUNTS[name]
    assert max(result.backward_errors.max(), measured(P, result)[0].max()) < 1e-13
    assert mismatch(result.values, exact_eigenvalues(P)) < (1e-7 if arrays and name == "qep3" else 1e-11)


@pytest.mark.parametrize("name", ["qep1", "bicycle", "mobile_manipulator", "wing", "spring", "sleeper"])
def test_nlevp_in_doubles_alone(name, doubles_only):
    P = problem(name)
    result = polyeig(P, vectors=True)
    assert (len(result.values), result.infinite) == COUNTS[name]
    assert measured(P, result)[0].max() < 1e-13
    assert mismatch(result.values, exact_eigenvalues(P)) < 1e-11


def test_the_close_eigenvalues_of_intersection_are_separated():
    P = nlevp("intersection")
    close = [value for value in P.neigenvals(30) if abs(value) < 100]
    assert [round(float(value), 8) for value in close] == [24.76851750, 24.76851768]
    assert polyeig(P).values[2:] == pytest.approx([float(value) for value in close], rel=1e-14)


def test_a_singular_leading_coefficient():
    result = polyeig(MatrixPolynomial.from_coeffs([[[2, -1], [-1, 3]], eye(2), diag(1, 0)], z))
    assert mismatch(result.values, np.roots([1, 4, 5, 5])) < 1e-13
    assert result.infinite == 1


def test_repeated_roots_keep_every_digit():
    result = polyeig(MatrixPolynomial((z - Rational(3, 2)) ** 3 * (z + 2), z))
    assert result.values.tolist() == [-2, 1.5, 1.5, 1.5]


def test_equal_values_get_independent_vectors():
    S = Matrix([[1, 2, 0], [0, 1, 3], [1, 0, 1]])
    P = MatrixPolynomial(S * diag(z - 1, z - 1, (z - 2) ** 2) * S.T, z)
    result = polyeig(P, vectors=True)
    assert result.values.tolist() == [1, 1, 2, 2]
    assert linalg.svdvals(result.right[:, :2]).min() > 0.5
    assert measured(P, result)[0].max() < 1e-14


@pytest.mark.parametrize(
    "norms", [(1e10, 1, 1e-8), (1e-8, 1, 1e10), (1, 1e10, 1), (1, 1e40, 1), (1e-200, 1, 1e100), (1, 1e8, 1e-3, 1e9, 1)]
)
def test_bad_scaling(norms, doubles_only):
    coeffs = normal(0, len(norms), 4, 4) * np.reshape(norms, (-1, 1, 1))
    P = from_arrays([Matrix(c).applyfunc(Rational) for c in coeffs])
    result = polyeig(from_arrays(coeffs), vectors=True)
    assert result.backward_errors.max() < 5e-15
    assert mismatch(result.values, exact_eigenvalues(P)) < 1e-12
    assert np.array_equal(np.sort(result.values.conj()), result.values)


def test_badly_scaled_rows_and_columns(doubles_only):
    coeffs = normal(1, 3, 6, 6)
    rows, columns = 10.0 ** (8 * normal(2, 2, 6))
    result = polyeig(from_arrays(coeffs * rows[:, None] * columns), vectors=True)
    assert (
        mismatch(result.values, exact_eigenvalues(from_arrays([Matrix(c).applyfunc(Rational) for c in coeffs]))) < 1e-12
    )
    assert result.backward_errors.max() < 1e-14


def test_a_huge_eigenvalue_is_not_infinite(doubles_only):
    result = polyeig(MatrixPolynomial([[z - 1, 1, 0], [0, z / 10**30 - 1, 1], [0, 0, 1]], z))
    assert mismatch(result.values, [1, 1e30]) < 1e-14
    assert result.infinite == 1


@pytest.mark.parametrize("index", [1, 2, 3, 6])
def test_a_chain_at_infinity_that_rounding_has_blurred(index):
    finite = normal(index, 30, 30)
    E, A = linalg.block_diag(np.eye(30), np.eye(index, k=1)), linalg.block_diag(finite, np.eye(index))
    Q, Z = normal(7, 2, 30 + index, 30 + index)
    result = polyeig(from_arrays([-Q @ A @ Z, Q @ E @ Z]), vectors=True)
    assert result.infinite == index
    assert mismatch(result.values, linalg.eigvals(finite)) < 1e-9
    assert result.backward_errors.max() < 1e-13


def test_rounded_values_of_a_polynomial_of_lower_degree():
    nodes = np.cos(np.arange(9) * np.pi / 8)
    result = polyeig(BasisPolynomial.from_coeffs(nodes**2 - 0.25, z, LagrangeBasis(nodes)))
    assert (mismatch(result.values, [-0.5, 0.5]) < 1e-13, result.infinite) == (True, 6)


def test_an_interpolant_keeps_the_roots_among_its_nodes():
    nodes = np.cos(np.arange(61) * np.pi / 60)
    with pytest.warns(linalg.LinAlgWarning):  # the roots far from the nodes are made of rounding errors
        values = polyeig(BasisPolynomial.from_coeffs(np.sin(10 * nodes), z, LagrangeBasis(nodes))).values
    assert values[(values.imag == 0) & (abs(values) < 1)] == pytest.approx(np.arange(-3, 4) * np.pi / 10, abs=1e-13)


@pytest.mark.parametrize(
    ("basis", "rule"),
    [
        (OrthogonalBasis.legendre(), legendre.leggauss),
        (OrthogonalBasis.hermite(), hermite.hermgauss),
        (OrthogonalBasis.laguerre(), laguerre.laggauss),
    ],
)
def test_gauss_nodes(basis, rule):
    result = polyeig(BasisPolynomial.from_coeffs([0] * 100 + [1], z, basis))
    assert mismatch(result.values, rule(100)[0]) < 1e-11


def test_members_beyond_the_range_of_doubles():
    result = polyeig(BasisPolynomial((z**200 - 1) * (z - 1000), z), vectors=True)
    assert mismatch(result.values, [1000, *np.exp(np.arange(200) * 1j * np.pi / 100)]) < 1e-12
    assert result.backward_errors.max() < 1e-12


@pytest.mark.parametrize("monic", [True, False])
def test_large_arrays_never_become_sympy_matrices(monic):
    A0, A1, A2 = normal(3, 3, 130, 130)
    A2 = np.eye(130) if monic else A2
    P = from_arrays([A0, A1, A2])
    result = polyeig(P)
    companion = np.block([[np.zeros((130, 130)), np.eye(130)], [-linalg.solve(A2, A0), -linalg.solve(A2, A1)]])
    assert mismatch(result.values, linalg.eigvals(companion)) < 1e-9
    assert result.method == "eig"
    assert "_table" not in vars(P)


def test_one_coefficient_dwarfs_the_others(doubles_only):
    P = from_arrays([c * w for c, w in zip(random_polynomial(0, 3, 2).coeffs, (1, 10**12, 1))])
    assert mismatch(polyeig(P).values, exact_eigenvalues(P)) < 1e-12


@pytest.mark.parametrize(
    "basis", [None, BernsteinBasis(2, (I, 2)), LagrangeBasis([I, -1, sqrt(2)]), NewtonBasis([I, 3])]
)
def test_complex_and_irrational_numbers(basis, doubles_only):
    P = MatrixPolynomial([[z**2 + I, sqrt(2) * z], [3, I * z**2 - z + 1]], z, basis)
    result = polyeig(P, vectors=True)
    assert mismatch(result.values, np.roots([1j, -1, 0, -1j - 3 * 2**0.5, 1j])) < 1e-12
    assert measured(P, result)[0].max() < 1e-14


@pytest.mark.parametrize(
    ("P", "values", "infinite"),
    [
        (MatrixPolynomial(zeros(0), z), [], 0),
        (MatrixPolynomial([[1, 2], [3, 4]], z), [], 0),
        (MatrixPolynomial([[1, z], [0, 1]], z), [], 2),
        (MatrixPolynomial(z**2 * eye(2), z), [0] * 4, 0),
        (MatrixPolynomial.from_coeffs([0, -6, 2, 0, 0], z, MonomialBasis(1)), [1, 4], 2),
        (MatrixPolynomial.from_coeffs([5], z, LagrangeBasis([2])), [], 0),
        (MatrixPolynomial.from_coeffs([1, 5, 7], z, LagrangeBasis([0, 2, 3])), [-0.5], 1),
        (BasisPolynomial(z + 1, z, BernsteinBasis(3)), [-1], 2),
    ],
)
def test_smallest_cases(P, values, infinite):
    result = polyeig(P, vectors=True)
    assert (result.values.tolist(), result.infinite) == (pytest.approx(values), infinite)
    assert result.right.shape == result.left.shape == (value_of(P).shape[0], len(values))
    assert (result.backward_errors < 1e-14).all()


def test_an_ill_conditioned_problem_is_solved_exactly_or_warned_of():
    for degree in (20, 70):
        assert polyeig(BasisPolynomial(prod(z - k - 1 for k in range(degree)), z)).values.tolist() == [
            *range(1, degree + 1)
        ]
    with pytest.warns(linalg.LinAlgWarning, match=r"of 70 eigenvalues are ill-conditioned") as caught:
        polyeig(from_arrays(np.poly(np.arange(1.0, 71))[::-1, None, None]))
    assert caught[0].filename == __file__


def test_values_that_fail_their_check_are_not_returned(monkeypatch, doubles_only):
    monkeypatch.setattr(repair, "refined", lambda polynomial, values, *rest: values)
    with pytest.raises(ConvergenceError, match="backward errors above"):
        polyeig(from_arrays(normal(0, 3, 4, 4) * np.reshape([1, 1e40, 1], (3, 1, 1))))


SINGULAR = {
    "pencil": lambda: MatrixPolynomial([[z - 2, z - 2, 0], [1, 1, z], [z - 1, z - 1, z]], z),
    "zero": lambda: MatrixPolynomial(zeros(2), z),
    "constant": lambda: MatrixPolynomial([[1, 2], [2, 4]], z),
    "hidden": lambda: MatrixPolynomial([[(1 + I) * z, 2 * z], [I, 1 + I]], z),
    "rounded": lambda: from_arrays(normal(0, 5, 4) @ normal(1, 3, 4, 5)),
    "large": lambda: from_arrays(normal(0, 80, 79) @ normal(1, 2, 79, 80)),
    "qep5": lambda: nlevp("qep5"),
}


@pytest.mark.parametrize("name", SINGULAR)
def test_singular_polynomials_say_so(name):
    with pytest.raises(SingularError, match="this one is singular"):
        polyeig(SINGULAR[name]())


@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from(list(numeric_bases(2).values())[-12:]))
def test_sparse_polynomials_agree_with_their_determinants(seed, size, basis):
    P = random_polynomial(seed, size, 2, basis, z, pool=[0, 0, 1, -1, 1000])
    if reference_det(P.as_explicit()) == 0:
        with pytest.raises(SingularError):
            polyeig(P)
    else:
        result, expected = polyeig(P), exact_eigenvalues(P)
        assert mismatch(result.values, expected) < 1e-11
        assert result.infinite == 2 * size - len(expected)
