"""What `polyeig` and `pseudospectrum` refuse, and how their results show."""

import pickle
import tracemalloc

import numpy as np
import pytest
from sympy import Function, I, Integer, Matrix, Rational, eye, oo, true

from sympy_lfo import (
    BasisPolynomial,
    DimensionError,
    InputError,
    LagrangeBasis,
    LimitError,
    MatrixPolynomial,
    OrthogonalBasis,
    gallery,
    polyeig,
    pseudospectrum,
)
from sympy_lfo.numeric.sources import arrays_of
from sympy_lfo.objects.expansion import value_of
from tests.support import a, alpha, b, z

P = MatrixPolynomial(z**2 - 4, z)


@pytest.mark.parametrize("function", [polyeig, pseudospectrum])
@pytest.mark.parametrize(
    ("value", "error", "message"),
    [
        (MatrixPolynomial([[z, a], [b, 1]], z), InputError, "depends on a, b"),
        (MatrixPolynomial.from_coeffs([np.eye(2)] * 2, z, OrthogonalBasis.laguerre(alpha)), InputError, "on alpha"),
        (z * gallery.mandelbrot(4, z) + a, InputError, "depends on a;"),
        (MatrixPolynomial(z - Function("f")(1), z), InputError, r"f\(1\) has no numerical value"),
        (MatrixPolynomial(z - 10**400, z), InputError, r"1\.00e\+400 is outside the range"),
        (MatrixPolynomial(z - Rational(1, 10**400), z), InputError, "outside the range"),
        (BasisPolynomial(z, z, LagrangeBasis([1, 1 + Rational(1, 10**20)])), InputError, "not distinct as doubles"),
        (MatrixPolynomial([[z, 1]], z), DimensionError, "square matrix, got 1 x 2"),
        (Matrix([[z]]), TypeError, r"MatrixPolynomial\(M, s\)"),
        ([np.eye(2), np.eye(2)], TypeError, "from_coeffs"),
        ("z", TypeError, "got str 'z'"),
    ],
)
def test_bad_problems(function, value, error, message):
    with pytest.raises(error, match=message):
        function(value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"re": (1, 1)}, r"re must run from a lower to a higher number, got \(1, 1\)"),
        ({"im": 3}, "im must be a pair"),
        ({"im": (0, 1, 2)}, "im must be a pair"),
        ({"re": (0, oo)}, "finite real number, got oo"),
        ({"re": (0, float("nan"))}, "finite real number, got nan"),
        ({"re": (0, I)}, "finite real number, got I"),
        ({"re": (0, a)}, "finite real number, got a"),
        ({"re": ("0", "1")}, "got str"),
        ({"points": 1}, "at least 2, got 1"),
        ({"points": 2.5}, "integer, got 2.5"),
        ({"points": [3]}, "a pair of them"),
        ({"weights": [1, 1]}, "need 3 weights, got 2"),
        ({"weights": [1, -1, 1]}, "not be negative"),
        ({"weights": [0, 0, 0]}, "all zero"),
        ({"weights": 1}, "must be a list"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        pseudospectrum(P, **options)


def test_a_second_coefficient_is_not_taken_for_the_flag():
    with pytest.raises(InputError, match="vectors must be True or False"):
        polyeig(P, np.eye(2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pseudospectrum(P, points=10**6), "points along an axis is 1,000,000"),
        (lambda: pseudospectrum(gallery.euclid(12, z), points=1000), "grid points times"),
        (lambda: pseudospectrum(gallery.mandelbrot(200, z)), "size of the pencil"),
        (lambda: polyeig(gallery.mandelbrot(200, z)), "number of eigenvalues is about 8.0e59"),
        (lambda: polyeig(gallery.mandelbrot(15, z), vectors=True), "dense matrix is 16,383"),
        (lambda: polyeig(gallery.matrix_mandelbrot([eye(2)] * 40, z)), "number of eigenvalues"),
        (lambda: polyeig(gallery.matrix_mandelbrot([eye(2)], z) ** 10**12), "number of eigenvalues"),
        (lambda: polyeig(BasisPolynomial(z**6000 + 1, z)), "dense matrix is 6,000"),
    ],
)
def test_limits_are_met_before_anything_large_is_allocated(call, message):
    pseudospectrum(P, points=2)  # loads the modules
    tracemalloc.start()
    try:
        with pytest.raises(LimitError, match=message):
            call()
        assert tracemalloc.get_traced_memory()[1] < 10**7
    finally:
        tracemalloc.stop()


def test_vectors_that_were_not_asked_for():
    with pytest.raises(AttributeError, match=r"no right: call polyeig\(P, vectors=True\)"):
        _ = polyeig(P).right


@pytest.mark.parametrize("flag", [True, np.True_, Integer(1), true])
def test_results_show_briefly_and_pickle(flag):
    result = pickle.loads(pickle.dumps(polyeig(MatrixPolynomial([[z**2 + 4, 0], [1, z - 3]], z), flag)))
    assert repr(result).startswith("<Eigensystem: 3 finite [-2j, 2j, 3], 1 infinite, backward errors up to")


def test_a_long_result_shows_its_first_values():
    assert repr(polyeig(gallery.mandelbrot(3, z) ** 1000)) == (
        f"<Eigensystem: 3,000 finite [{'-1.75488, ' * 6}...], 0 infinite>"
    )


def test_arrays_are_left_as_they_were():
    coeffs = [np.array([[1e9, 2.0], [3.0, 1e-9]]), np.eye(2)]
    polynomial = MatrixPolynomial.from_coeffs(coeffs, z)
    first, second = polyeig(polynomial, vectors=True), polyeig(polynomial, vectors=True)
    assert np.array_equal(arrays_of(value_of(polynomial)), coeffs)
    assert np.array_equal(first.values, second.values) and np.array_equal(first.right, second.right)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": 0}, "at least 1, got 0"),
        ({"count": 1.5}, "integer, got 1.5"),
        ({"count": 3}, "count is 3, but there are at most 2 eigenvalues"),
        ({"near": 1}, "near = 1 needs a count"),
        ({"count": 1, "near": a}, "near must be a finite number, got a"),
        ({"count": 1, "near": oo}, "finite.*got oo"),
        ({"count": 1, "near": float("nan")}, "finite.*got nan"),
        ({"count": 1, "near": "1"}, "got str"),
        ({"singular": "yes"}, "singular must be True or False"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(InputError, match=message):
        polyeig(P, **options)
