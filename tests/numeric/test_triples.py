"""`polyeig` of triples: through the recursion, factor by factor, and through the pencil."""

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import linalg
from sympy import I, Matrix, Poly, Rational, chebyshevt, diag, eye, sqrt

from sympy_lfo import (
    BernsteinBasis,
    ConvergenceError,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MatrixPolynomial,
    OrthogonalBasis,
    SingularError,
    StandardTriple,
    gallery,
    linearize,
    polyeig,
)
from sympy_lfo.numeric import reading
from tests.numeric.references import array, exact_eigenvalues, measured, mismatch, roots
from tests.support import random_polynomial, z

pytestmark = pytest.mark.filterwarnings("error")

LAGRANGE, HERMITE = LagrangeBasis([-1, 0, 2]), HermiteInterpolationBasis([0, 1], [2, 1])


def triple(seed, size=2, basis=None):
    return random_polynomial(seed, size, 2, basis, z).standard_triple()


def explicit(T):
    return StandardTriple(T.X, T.C1, T.C0, T.Y, z)


def thesis_constants(count):
    """The first c_k of section 4.5 of Chan (2019), by the three entries in which they differ."""
    entries = [(0, 1, 1), (1, 1, 0), (0, 0, 1), (1, 0, 0), (0, -1, 1), (1, -1, 0)]
    return [Matrix([[0, -1, -1, -1], [-1, 0, a, b], [0, -1, 0, c], [0, 0, -1, 0]]) for a, b, c in entries[:count]]


SCALARS = {
    "mandelbrot": lambda: gallery.mandelbrot(8, z),
    "fibonacci": lambda: gallery.fibonacci_mandelbrot(11, z),
    "narayana": lambda: gallery.narayana_mandelbrot(13, z),
    "euclid": lambda: gallery.euclid(7, z),
    "mixed bases": lambda: StandardTriple.algebraic(triple(1, 1, LAGRANGE), triple(2, 1, BernsteinBasis(2)), 3, -2),
    "sum with a polynomial": lambda: gallery.mandelbrot(5, z) * 3 + (z**3 - 2 * z + 7),
    "long sum": lambda: gallery.mandelbrot(8, z) + (z**70 - 5 * z**3),
    "long leaf": lambda: linearize(z * (z**70 + z + 3) ** 2 + 1, z),
    "own matrices": lambda: z * explicit(triple(3, 1)).transpose().flip() ** 3 - Rational(1, 3),
    "complex": lambda: linearize(I * z * (z - sqrt(2)) ** 2 * (z**2 + I) + 1, z),
}


@pytest.mark.parametrize("name", SCALARS)
def test_scalar_triples_go_through_the_recursion_with_true_bounds(name, monkeypatch):
    T = SCALARS[name]()
    expected = roots(T.det())
    monkeypatch.setattr(reading, "pencil_of", None)
    result = polyeig(T)
    assert (result.method, result.infinite) == ("recursion", 0)
    assert mismatch(result.values, expected) < 1e-13
    distances = np.abs(result.values[:, None] - expected).min(axis=1)
    assert (distances <= result.error_bounds + 2e-16 * np.abs(result.values)).all()
    assert result.error_bounds.max() < 1e-11


def test_real_roots_are_real_and_pairs_are_exact():
    T = gallery.mandelbrot(7, z)
    values = polyeig(T).values
    assert np.array_equal(np.sort(values.conj()), values)
    assert np.count_nonzero(values.imag == 0) == Poly(T.det(), z).count_roots()


def test_the_published_radius_of_euclid_15():
    values = polyeig(gallery.euclid(15, z)).values
    assert (len(values), round(np.abs(values + 0.5).max(), 5)) == (16384, 1.11802)


def test_a_constant_added_to_a_high_power():
    values = polyeig(linearize((z**2 - 1) ** 3000 + 1, z)).values
    squares = 1 + np.exp(1j * np.pi * np.arange(1, 6000, 2) / 3000)
    assert np.sort(values.imag) == pytest.approx(np.sort([*np.sqrt(squares).imag, *-np.sqrt(squares).imag]), abs=1e-11)


def test_parts_that_are_slow_to_factor_go_through_the_pencil():
    series = np.random.default_rng(0).normal(size=41)
    p = MatrixPolynomial.from_coeffs(series, z, OrthogonalBasis.chebyshev_t())
    result = polyeig(StandardTriple.algebraic(p, p, 1))
    assert result.method == "eig"
    exact = Poly(sum(Rational(c) * chebyshevt(k, z) for k, c in enumerate(series)), z)
    assert mismatch(result.values, roots(z * exact**2 + 1)) < 1e-12


def test_a_scalar_part_of_lower_degree_than_its_grade():
    line = MatrixPolynomial.from_coeffs([-1, 1, 5], z, LAGRANGE)  # 2z + 1
    result = polyeig(StandardTriple.algebraic(line, line, 1))
    assert mismatch(result.values, np.roots([4, 4, 1, 1])) < 1e-14
    assert result.infinite == 2


def test_small_recursions_that_cannot_be_confirmed_are_solved_exactly():
    assert polyeig(linearize(z**2 * (z + 3) + 3 * z + 1, z)).values.tolist() == [-1, -1, -1]
    cancelling = polyeig(linearize(z * (z + 1) - z * (z + 3) + 1, z))
    assert (cancelling.values.tolist(), cancelling.infinite) == ([0.5], 1)


def cancelling(level):
    """A triple of 2 p + 1, whose leading terms cancel."""
    p = gallery.mandelbrot(level, z)
    return p * (linearize(z * (z + 1) + 2, z) + (-(z**2) - z)) + 1


def test_a_larger_one_falls_back_on_its_pencil():
    result = polyeig(cancelling(8))
    assert (result.method, result.infinite, result.error_bounds) == ("eig", 2, None)
    assert mismatch(result.values, roots(2 * gallery.mandelbrot(8, z).det() + 1)) < 1e-11


def test_one_too_large_for_that_is_an_error_with_both_reasons():
    with pytest.raises(ConvergenceError, match=r"cancel.*above the limit"):
        polyeig(cancelling(15))


@pytest.mark.parametrize(
    "build",
    [
        lambda: gallery.mandelbrot(0, z),
        lambda: 0 * gallery.mandelbrot(12, z),
        lambda: gallery.mandelbrot(3, z) - gallery.mandelbrot(3, z),
        lambda: diag(1, 0) * triple(1),
        lambda: z * diag(1, 0) * triple(1) + diag(1, 0),
    ],
)
def test_singular_triples_say_so(build):
    with pytest.raises(SingularError, match="singular"):
        polyeig(build())


@pytest.mark.parametrize("k", range(1, 7))
def test_matrix_mandelbrot_against_its_exact_determinant(k):
    T = gallery.matrix_mandelbrot(thesis_constants(k), z)
    result = polyeig(T)
    assert (len(result.values), result.infinite) == (4 * (2**k - 1), 0)
    assert mismatch(result.values, roots(T.det())) < 1e-12


def test_matrix_mandelbrot_vectors_against_high_precision():
    constants = thesis_constants(5)
    result = polyeig(gallery.matrix_mandelbrot(constants, z), vectors=True)
    with mpmath.workdps(80):

        def h(point):
            value = point * mpmath.eye(4) + mpmath.matrix(constants[0].tolist())
            for c in constants[1:]:
                value = point * value**2 + mpmath.matrix(c.tolist())
            return value

        for j in (0, 40, 123):
            root = mpmath.findroot(lambda t: mpmath.det(h(t)), [result.values[j], result.values[j] + 1e-12])
            u, _, vh = (np.array(m.tolist(), dtype=complex) for m in mpmath.svd_c(h(root)))
            assert abs(vh[-1] @ result.right[:, j]) == pytest.approx(1, abs=1e-12)
            assert abs(u[:, -1].conj() @ result.left[:, j]) == pytest.approx(1, abs=1e-12)


C = Matrix([[1, 2], [0, -3]])
MATRICES = {
    "lagrange and chebyshev": lambda: StandardTriple.algebraic(
        triple(1, 2, LAGRANGE), triple(2, 2, OrthogonalBasis.chebyshev_t()), C
    ),
    "hermite and singular d0": lambda: StandardTriple.algebraic(triple(3, 2, HERMITE), triple(4), C, diag(1, 0)),
    "product": lambda: C * triple(5, 2, LAGRANGE) * triple(6).transpose(),
    "singular factor": lambda: diag(1, 0) * triple(7) + C,
    "sum of higher degree": lambda: triple(5) * triple(6) + Matrix([[z**5, 1], [z, 2]]),
    "own matrices": lambda: explicit(triple(9)),
    "complex": lambda: (z * triple(1) + I * C).flip(),
}


@pytest.mark.parametrize("exactly", [True, False])
@pytest.mark.parametrize("name", MATRICES)
def test_composed_triples_give_the_pairs_of_their_polynomial(name, exactly, request):
    if not exactly:
        request.getfixturevalue("doubles_only")
    T = MATRICES[name]()
    P = MatrixPolynomial(T.as_explicit(), z)
    expected = exact_eigenvalues(P)
    for result in (polyeig(T), polyeig(T, vectors=True)):
        assert mismatch(result.values, expected) < 1e-10
        assert result.infinite == 2 * T._node.grade - len(expected)
    assert measured(P, result)[0].max() < 1e-11
    assert result.backward_errors.max() < 1e-13


def test_the_infinite_eigenvalues_of_an_interpolation_pencil_are_not_counted():
    T = MATRICES["lagrange and chebyshev"]()
    assert (T.size, len(polyeig(T).values), polyeig(T).infinite) == (14, 10, 0)


def test_a_vector_that_is_a_tiny_part_of_the_pencils():
    a = MatrixPolynomial(Matrix([[z / 10**7 - 1, 2], [z / 10**8, z / 10**7 + 3]]), z).standard_triple()
    T = z * (z * (z * triple(1) * a + C) + C) * a.flip() + C
    assert measured(MatrixPolynomial(T.as_explicit(), z), polyeig(T, vectors=True))[0].max() < 1e-10


def test_condition_numbers_are_those_of_the_pencil():
    T = gallery.euclid(5, z)
    result = polyeig(T, vectors=True)
    values, left, right = linalg.eig(array(T.C0), left=True)
    expected = (np.linalg.norm(array(T.C0), 2) + np.abs(values)) / np.abs((left.conj() * right).sum(axis=0))
    assert result.condition_numbers == pytest.approx(expected[np.argsort(values)], rel=1e-9)


def test_a_power_is_solved_once():
    T = StandardTriple.algebraic(triple(1), triple(2), eye(2))
    values, counts = np.unique(polyeig(z * T**3000).values, return_counts=True)
    assert mismatch(values, [0, *exact_eigenvalues(T)]) < 1e-11
    assert sorted(counts) == [2] + [3000] * 10


@given(st.lists(st.tuples(st.integers(-3, 3), st.integers(1, 2), st.integers(-2, 2)), min_size=1, max_size=4))
def test_any_nested_expression(levels):
    expr = z + 1
    for root, power, constant in levels:
        expr = (z - root) * expr**power + constant
    assert mismatch(polyeig(linearize(expr, z)).values, roots(expr)) < 1e-11


def test_vectors_of_a_triple_whose_matrices_were_rounded():
    P = MatrixPolynomial([[z**2 + 2, 1], [1, z**2 + z + 3]], z)
    T = P.to_basis(LagrangeBasis([0, 1, 3])).standard_triple()
    result = polyeig(StandardTriple(*(M.evalf() for M in (T.X, T.C1, T.C0, T.Y)), z), vectors=True)
    assert len(result.values) == 4
    for value, vector in zip(result.values, result.right.T):
        assert np.linalg.norm(np.array(P(complex(value)), dtype=complex) @ vector) < 1e-11


def test_an_undamped_system_is_sorted_by_frequency():
    frequencies = polyeig(gallery.mass_spring([1] * 4, [1] * 4, z)).values.imag
    assert (np.diff(frequencies) > 0).all()
