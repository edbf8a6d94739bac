"""An answer that rests on the last digits of computed floats comes with a warning, and no other does."""

import numpy as np
import pytest
from sympy import Matrix, MatrixSymbol, Rational, diag, exp, false, oo, prime, sqrt, true

from sympy_lfo import BernsteinBasis, MatrixPolynomial, OrthogonalBasis, UndecidedZeroWarning
from tests.support import a, s

pytestmark = pytest.mark.filterwarnings("error::sympy_lfo.UndecidedZeroWarning")

SINGULAR = np.array([[1, 2], [2, 4]]) / 3
FREE = np.array([[1, -1, 0], [-1, 2, -1], [0, -1, 1]])
FIXED = FREE + np.diag([1, 0, 0])
I2, I3 = np.eye(2), np.eye(3)

RANKS = ["rank", "nullspace", "hermite_form", "popov_form"]
FINITE = ["invariant_factors", "smith_form", "smith_decomposition", "eigenstructure", "eigenvals", "eigenvects"]
INFINITE = ["infinite_multiplicity", "neigenvals"]


def polynomial(*coeffs, basis=None):
    return MatrixPolynomial.from_coeffs(coeffs, s, basis)


def warns():
    return pytest.warns(UndecidedZeroWarning, match="last digits")


@pytest.mark.parametrize("method", RANKS + FINITE + INFINITE)
def test_a_rank_that_the_decimals_have_raised(method):
    with warns():
        getattr(polynomial(SINGULAR, 2 * SINGULAR), method)()


@pytest.mark.parametrize(
    "P",
    [
        polynomial(SINGULAR),
        polynomial(np.outer([1, np.pi, 0.7], [np.e, 3, 1 / 7, 5])),
        polynomial(np.float32(np.pi) * FREE.astype("float32")),
        polynomial(SINGULAR * (1 + 1j) * [1e-20, 1]),
        polynomial(SINGULAR, SINGULAR / 2, basis=OrthogonalBasis.laguerre(a)),
        MatrixPolynomial(Matrix(SINGULAR) * diag(s + a, exp(a) / (a + 1)), s),
    ],
)
def test_ranks_of_any_shape_and_kind(P):
    with warns() as caught:
        P.rank()
    assert [warning.filename for warning in caught] == [__file__]


def test_only_the_questions_that_rest_on_them():
    at_infinity, at_zero = polynomial(I2, SINGULAR), polynomial(SINGULAR, I2)
    assert at_infinity.rank() == at_zero.rank() == 2 and at_zero.infinite_multiplicity() == 0
    for call in (at_infinity.infinite_multiplicity, at_infinity.weierstrass_form, at_zero.eigenvals):
        with warns():
            call()
    with warns():
        at_infinity.jordan_chains(oo)


def test_multiple_eigenvalues_and_common_factors():
    double = np.eye(3) + np.outer([1, 2, 4], [1, 2, 4]) / 7
    for call in (
        polynomial(1 / 9, -2 / 3, 1).eigenvals,
        polynomial(-double, I3).invariant_factors,
        polynomial(np.block([[-double, np.zeros((3, 2))], [np.zeros((2, 3)), 5 * I2]]), np.eye(5)).eigenstructure,
        polynomial([[1 / 3, 2 / 3]], [[1, 7 / 3]], [[0, 1]]).nullspace,
        lambda: polynomial(2 / 3, 7 / 3, 1).gcrd(3 * s + 1),
    ):
        with warns():
            call()


@pytest.mark.parametrize(
    ("P", "discrete"),
    [
        (polynomial(FREE * 2 / 3, I3, I3), False),
        (polynomial(FREE * 2 / 3 * (1 + 1j), I3), False),
        (polynomial(Matrix(FREE * 2 / 3), a * Matrix(I3), I3), False),
        (polynomial(1 / 3, 1 / 3 + 2e-16, 1, 1), False),
        (polynomial(-np.array([[2, 1], [1, 2]]) / 3, I2), True),
    ],
)
def test_stability_on_the_border(P, discrete):
    with warns():
        assert P.stability_conditions(discrete) is not false


def test_evalf_of_a_singular_matrix_with_many_irrationals():
    B = Matrix(4, 3, lambda i, j: sqrt(prime(3 * i + j + 1)))
    P = MatrixPolynomial(B.row_join(B[:, 0] * sqrt(2) + B[:, 1]), s)
    assert P.rank() == 3
    with warns():
        P.evalf().rank()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("dtype", ["float64", "float32"])
def test_random_matrices_in_any_units_are_not_doubted(seed, dtype):
    rng = np.random.default_rng(seed)
    rows, cols = 10.0 ** rng.integers(-6, 6, size=(2, 3))
    coeffs = [(rng.normal(size=(3, 3)) * rows[:, None] * cols * 1e-6**k).astype(dtype) for k in range(3)]
    P = polynomial(*coeffs)
    assert P.rank() == 3 and P.infinite_multiplicity() == 0 and P.invariant_factors()[:2] == (1, 1)
    assert len(P[:2, :].nullspace()) == 1


def test_physical_matrices_are_not_doubted():
    K = FIXED * np.pi * 1e9
    assert polynomial(K, K * 1e-9, I3 / 7).stability_conditions() is true
    assert polynomial(K, 0 * K, I3 / 7).stability_conditions() is false
    assert polynomial(SINGULAR, I2 * 1e-18).rank() == 2
    assert polynomial(FIXED / 3, np.diag([1 / 3, 0, 0])).infinite_multiplicity() == 2
    assert polynomial(I3 / 3, I3).eigenstructure().finite.popitem()[1] == (1, 1, 1)
    assert polynomial(-np.exp(-1e-4) * I3 + FIXED * 1e-5 / 3, I3).stability_conditions(discrete=True) is true
    assert polynomial(Matrix(K) * MatrixSymbol("A", 1, 1)[0, 0], I3).rank() == 3


def test_typed_decimals_and_fractions_are_exact():
    tiny = Rational(1, 10**30)
    assert MatrixPolynomial([[1, 1], [1, 1 + tiny]], s).rank() == 2
    assert MatrixPolynomial([[s + 0.5, 0.5], [s + 0.5, 0.5 + 1e-30 * s]], s, BernsteinBasis(3)).rank() == 2
    assert polynomial(FREE * 0.7).rank() == 2


@pytest.mark.parametrize("method", [*RANKS, *FINITE, *INFINITE, "is_regular"])
def test_the_warning_points_at_the_callers_line(method):
    with warns() as caught:
        found = getattr(polynomial(SINGULAR, 2 * SINGULAR), method)
        if callable(found):
            found()
    assert {warning.filename for warning in caught} == {__file__}
