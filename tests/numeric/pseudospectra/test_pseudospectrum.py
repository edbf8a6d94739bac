"""`pseudospectrum` against a singular value decomposition at each point, and its pictures."""

import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.contour import ContourSet
from scipy import linalg
from sympy import Integer, Interval, Rational, diag, eye, pi

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    InputError,
    LagrangeBasis,
    MatrixPolynomial,
    OrthogonalBasis,
    StandardTriple,
    gallery,
    polyeig,
    pseudospectrum,
)
from sympy_lfo.numeric.pseudospectra import grid, lanczos
from tests.numeric.references import array, evaluator, from_arrays, numeric_bases
from tests.support import every, random_polynomial, z

matplotlib.use("Agg")
pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.fixture
def decomposed(monkeypatch):
    """Counts the points that took a decomposition of their own."""
    counts, original = [], grid._singular_values
    monkeypatch.setattr(grid, "_singular_values", lambda p, m: counts.append(m.shape[1]) or original(p, m))
    return counts


def on_grid(result, function):
    return np.array([[function(x + 1j * y) for x in result.x] for y in result.y])


def smallest(matrix):
    return np.linalg.svd(matrix, compute_uv=False)[-1]


def by_definition(P, result, weights=None):
    at, norms = evaluator(P)

    def level(point):
        matrix, _, sizes = at(point)
        return smallest(matrix) / ((norms if weights is None else weights) @ sizes)

    return on_grid(result, level)


@every(numeric_bases(3))
def test_every_basis(basis):
    P = random_polynomial(4, 2, 3, basis, z)
    result = pseudospectrum(P, (-1, 2), (0, 1), points=(4, 2))  # some points are nodes
    assert result.values == pytest.approx(by_definition(P, result), rel=1e-9)


def test_weights():
    P = random_polynomial(0, 2, 2, BernsteinBasis(2), z)
    result = pseudospectrum(P, points=5, weights=[Rational(1, 2), 0, np.float32(3)])
    assert result.values == pytest.approx(by_definition(P, result, [0.5, 0, 3]), rel=1e-9)


def test_pseudozeros():
    result = pseudospectrum(BasisPolynomial(z**3 - 2 * z + 5, z), points=7)
    assert result.values == pytest.approx(
        on_grid(result, lambda t: abs(t**3 - 2 * t + 5) / (abs(t) ** 3 + 2 * abs(t) + 5))
    )


def test_pseudozeros_where_the_powers_overflow():
    result = pseudospectrum(BasisPolynomial(z**200 - z**199, z), (1000, 2000), (0, 1000), points=3)
    assert result.values == pytest.approx(on_grid(result, lambda t: abs(t - 1) / (abs(t) + 1)))


def test_points_that_no_perturbation_moves():
    result = pseudospectrum(MatrixPolynomial(z**2 - z, z), (-1, 1), (-1, 1), points=3)
    assert result.values[1].tolist() == [1, 0, 0]
    assert pseudospectrum(MatrixPolynomial(z - 1, z), (-1, 1), (-1, 1), 3, [0, 1]).values[1, 1] == np.inf


def lagrange_triple():
    a, b = (random_polynomial(seed, 4, 2, LagrangeBasis([0, 1, -1]), z) for seed in (1, 2))
    return StandardTriple.algebraic(a, b, eye(4))


@pytest.mark.parametrize("build", [lambda: gallery.euclid(7, z), lagrange_triple])
def test_a_triple_is_its_pencil_through_one_schur_form(build, decomposed):
    T = build()
    result = pseudospectrum(T, (-2, 1), (-1.5, 1.4), points=(10, 9))
    c1, c0 = array(T.C1), array(T.C0)
    assert result.values == pytest.approx(on_grid(result, lambda t: smallest(t * c1 - c0)), rel=1e-6)
    assert sum(decomposed) == 0


def test_weights_of_a_triple():
    T = gallery.mandelbrot(4, z)
    plain, weighted = pseudospectrum(T, points=4), pseudospectrum(T, points=4, weights=[2, 3])
    assert weighted.values == pytest.approx(plain.values / on_grid(plain, lambda t: 2 + 3 * abs(t)))


@pytest.mark.parametrize("basis", [None, OrthogonalBasis.hermite(), BernsteinBasis(2), LagrangeBasis([0, 3, 9])])
def test_a_large_polynomial_through_its_linearization(basis, decomposed, monkeypatch):
    monkeypatch.setattr(grid, "_MIN_LANCZOS_POINTS", 1)
    monkeypatch.setattr(grid, "_MIN_LANCZOS_ORDER", 1)
    P = from_arrays(np.random.default_rng(0).normal(size=(3, 12, 12)) * [[[900]], [[30]], [[1]]], basis)
    result = pseudospectrum(P, points=6)
    assert result.values == pytest.approx(by_definition(P, result), rel=1e-6)
    assert sum(decomposed) < 12


def test_a_normal_matrix_with_eigenvalues_on_the_grid():
    T = MatrixPolynomial.pencil(eye(40), diag(*range(40)), z).standard_triple()
    result = pseudospectrum(T, (0, 10), (-1, 1), points=(21, 5))
    distances = on_grid(result, lambda t: np.abs(t - np.arange(40)).min())
    assert result.values == pytest.approx(distances, rel=1e-6, abs=2e-13)
    assert np.array_equal(result.at_floor, distances == 0)


def test_points_where_lanczos_does_not_settle_are_decomposed(monkeypatch, decomposed):
    T = gallery.euclid(6, z)
    expected = pseudospectrum(T, points=8).values
    monkeypatch.setattr(lanczos, "_MAX_STEPS", 4)
    assert pseudospectrum(T, points=8).values == pytest.approx(expected, rel=1e-6)
    assert sum(decomposed) > 0


@pytest.mark.parametrize(
    "expr", [z**2 + 1, (z - 1000) * (z - 1001), z, (z - 5) ** 3, z**2 - Rational(1, 10**40), Integer(3)]
)
def test_the_default_window_surrounds_the_eigenvalues(expr):
    result = pseudospectrum(MatrixPolynomial(expr, z), points=4)
    for axis, part in ((result.x, result.eigenvalues.real), (result.y, result.eigenvalues.imag)):
        assert axis[0] < axis[-1]
        assert ((axis[0] < part) & (part < axis[-1])).all()
    if len(set(result.eigenvalues)) > 1:
        assert np.ptp(result.x) < 2 * np.abs(result.eigenvalues[-1] - result.eigenvalues[0])


def test_one_range_picks_the_eigenvalues_for_the_other():
    result = pseudospectrum(MatrixPolynomial((z**2 + 1) * ((z - 50) ** 2 + 900), z), re=(-1, 1), points=2)
    assert -3 < result.y[0] < -1 and 1 < result.y[1] < 3


def test_numbers_of_every_kind():
    result = pseudospectrum(MatrixPolynomial(z, z), Interval(-pi, Rational(1, 2)), np.array([0.1 + 0.2, 2]), Integer(3))
    assert (result.x[[0, -1]].tolist(), result.y[[0, -1]].tolist()) == ([-np.pi, 0.5], [0.1 + 0.2, 2])
    assert repr(result).startswith("<Pseudospectrum: 3 x 3 points on [-3.142, 0.5] x [0.3, 2], values from")


def test_contours_lie_at_their_labels():
    T = MatrixPolynomial(z - 1, z).standard_triple()
    given = pyplot.subplots()[1]
    ax = pseudospectrum(T, (-2, 4), (-3, 3)).plot(given, levels=[2, Rational(1, 2)])
    (contours,) = (child for child in ax.get_children() if isinstance(child, ContourSet))
    for path, radius in zip(contours.get_paths(), [0.5, 2], strict=True):
        assert np.hypot(*(path.vertices - [1, 0]).T) == pytest.approx(radius, rel=0.01)
    assert ax is given
    assert sorted(text.get_text() for text in ax.texts) == ["0.5", "2"]
    assert ax.lines[0].get_xydata().tolist() == [[1, 0]]


@pytest.mark.parametrize(("expr", "labelled"), [(z**3 - 1, True), ((z - 1) ** 12, True), (Integer(2), False)])
def test_default_pictures(expr, labelled):
    ax = pseudospectrum(MatrixPolynomial(expr, z), points=30).plot()
    ax.figure.canvas.draw()
    assert (len({text.get_text() for text in ax.texts}) >= 3) == labelled


def test_the_picture_of_eigenvalues():
    ax = polyeig(MatrixPolynomial(z**2 + 4, z)).plot(c="red", ms=9)
    assert ax.lines[0].get_xydata() == pytest.approx(np.array([[0, -2], [0, 2]]))
    assert (ax.lines[0].get_color(), ax.lines[0].get_markersize()) == ("red", 9)


@pytest.mark.parametrize(("options", "message"), [({"levels": [0, 1]}, "positive"), ({"ax": "left"}, "axes, got str")])
def test_bad_plot_arguments(options, message):
    with pytest.raises(InputError, match=message):
        pseudospectrum(MatrixPolynomial(z, z), points=3).plot(**options)


def test_styles_that_people_use():
    P = MatrixPolynomial(z**2 + 1, z)
    assert polyeig(P).plot(marker="x").lines[0].get_markeredgewidth() > 0
    contours = pseudospectrum(P, points=30).plot(levels=0.1, color="r").collections[0]
    assert tuple(contours.get_edgecolor()[0]) == (1, 0, 0, 1)


def test_colours_as_arrays():
    P, blue = MatrixPolynomial(z**2 + 1, z), np.array([0.0, 0.0, 1.0])
    assert tuple(polyeig(P).plot(color=blue).lines[0].get_color()) == (0, 0, 1)
    contours = pseudospectrum(P, points=30).plot(color=blue).collections[0]
    assert {tuple(color) for color in contours.get_edgecolor()} == {(0, 0, 1, 1)}
    ax = polyeig(P).plot(color=np.array([5.0, 7.0]), marker="x")
    assert (len(ax.lines), ax.collections[0].get_array().tolist()) == (0, [5, 7])
    assert np.array(ax.collections[0].get_offsets()) == pytest.approx(np.array([[0, -1], [0, 1]]))


def test_a_qz_iteration_that_fails_is_not_used(monkeypatch, decomposed):
    zgges = linalg.lapack.zgges
    monkeypatch.setattr(linalg.lapack, "zgges", lambda select, a, b, **k: (a, b, *zgges(select, a, b, **k)[2:-1], 1))
    P = from_arrays(np.random.default_rng(0).normal(size=(2, 32, 32)))
    result = pseudospectrum(P, points=8)
    assert sum(decomposed) == 64
    assert result.values == pytest.approx(by_definition(P, result), rel=1e-9)
