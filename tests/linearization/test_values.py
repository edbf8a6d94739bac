"""Values and eigenvalues of a triple, against its expansion and against the recursion in mpmath."""

import mpmath
import pytest
from sympy import Float, I, Matrix, Rational, Symbol, diag, exp, eye, lambdify, pi, sqrt

from sympy_lfo import InputError, LimitError, MatrixPolynomial, StandardTriple, gallery, linearize
from sympy_lfo.linearization import eigenvalues, evaluation
from tests.support import a, bases_of_grade, z

algebraic = StandardTriple.algebraic
CONSTANTS = gallery.matrix_mandelbrot_constants()


def with_numbers(name):
    basis = bases_of_grade(2)[name]
    return basis.subs({p: 3 + i for i, p in enumerate(sorted(basis.free_symbols, key=str))})


def composed(basis=None, c=a):
    p = MatrixPolynomial.from_coeffs([Matrix([[1, c], [0, 2]]), eye(2), Matrix([[0, 1], [3, 1]])], z, basis)
    q = MatrixPolynomial([[z, Rational(1, 3)], [2, z**2]], z).standard_triple()
    inner = algebraic(p, q, Matrix([[1, 2], [3, 4]]), Matrix([[1, 2], [2, 4]]))
    return (diag(1, 2) * inner.transpose() * q * Matrix([[0, 1], [1, 1]]) + Matrix([[z, 0], [1, z**2]])).transpose()


def mandelbrot_in_mpmath(n, point):
    with mpmath.workdps(400):
        x, p = mpmath.mpc(str(point.real), str(point.imag)), 0
        for _ in range(n):
            p = x * p * p + 1
        return p


@pytest.mark.parametrize("name", ["monomial", "jacobi", "bernstein", "lagrange", "hermite_interpolation"])
def test_values_are_those_of_the_expansion(name):
    T = composed(with_numbers(name))
    for point in (Rational(2, 3), 1 + I, z + 1):
        assert (T(point) - T.as_explicit().subs(z, point)).expand().is_zero_matrix
    assert T(Symbol("w")) == T.as_explicit().subs(z, Symbol("w")) and T(2) == T.subs(z, 2)


def test_exact_values_at_any_depth():
    assert [gallery.mandelbrot(n, z).subs(z, -1)[0] for n in (16, 17, 300)] == [0, 1, 0]
    assert complex(gallery.mandelbrot(100, z)(I)[0]) == mandelbrot_in_mpmath(100, 1j)
    assert gallery.euclid(7, z)(1)[0] == 10650056950807  # Sylvester's sequence
    assert (gallery.mandelbrot(40, z) * z + a)(-2)[0] == a + 2


@pytest.mark.parametrize("point", [Rational(1, 3), 2, 2 * a, sqrt(2)])
def test_an_exact_value_that_is_too_long_is_refused(point, monkeypatch):
    monkeypatch.setattr(evaluation, "MAX_TERMS", 10**4)
    with pytest.raises(LimitError, match="with floats"):
        gallery.mandelbrot(60, z)(point)


@pytest.mark.parametrize("point", [-1.9, -0.1 + 0.65j, 0.3, -1.0])
def test_floats_have_all_their_digits(point):
    value, expected = gallery.mandelbrot(301, z)(point)[0], mandelbrot_in_mpmath(301, point)
    assert abs(mpmath.mpc(*value.as_real_imag()) / expected - 1) < 3e-16


def test_a_float_keeps_its_precision():
    value = gallery.mandelbrot(200, z)(Float("-1.9", 50))[0]
    assert gallery.mandelbrot(200, z).evalf(50, subs={z: -1.9})[0] == value
    with mpmath.workdps(60):
        assert abs(mpmath.mpf(value) / mandelbrot_in_mpmath(200, -1.9) - 1) < 1e-49


def test_a_matrix_at_a_float_is_the_exact_value_rounded():
    T = gallery.matrix_mandelbrot(CONSTANTS[:11], z) * diag(1, 0, pi, 1)
    exact = T(Rational(-123, 100) + I / 1000)
    for found, expected in zip(T(-1.23 + 0.001j), exact):
        assert found == expected == 0 or abs(found / expected.evalf(30) - 1).evalf() < 3e-16


@pytest.mark.parametrize("module", ["numpy", "math", "mpmath", "sympy"])
@pytest.mark.parametrize("name", ["legendre", "bernstein_interval", "hermite_interpolation"])
def test_lambdify(name, module):
    np = pytest.importorskip("numpy")
    T = composed(with_numbers(name), sqrt(2) / a + I / 7)
    function, expected = lambdify((z, a), T, module), np.array(T.subs({a: 3, z: Rational(7, 10)}), dtype=complex)
    found = function(0.7, 3)
    assert np.allclose(np.array(found if module == "math" else found.tolist(), dtype=complex), expected, 1e-13, 0)
    if module == "numpy":
        many = function(np.linspace(0, 0.7, 8), np.array([[1], [3]]))
        assert many.shape == (2, 2, 2, 8) and np.allclose(many[:, :, 1, 7], expected, 1e-12, 0)


@pytest.mark.parametrize("n", [12, 90])
def test_lambdify_is_right_where_doubles_are_not(n):
    np = pytest.importorskip("numpy")
    points = np.array([-1.9, -1.75, -1.0, -0.5, 0.0, 0.1, 0.26, 3.0])
    expected = [float(mandelbrot_in_mpmath(n, x).real) for x in points.tolist()]
    found = lambdify(z, gallery.mandelbrot(n, z))(points)
    assert found.dtype == float and np.allclose(found[0, 0], expected, 1e-10, 0)
    assert lambdify(z, gallery.mandelbrot(n, z), "math")(-1.9) == [[expected[0]]]


def test_lambdify_in_mpmath_has_its_precision():
    with mpmath.workdps(40):
        found = lambdify(z, linearize(z * (z / 3 + 10**30 * I + I) ** 2 + 1, z), "mpmath")(mpmath.mpf(1))[0]
        assert abs(found / ((mpmath.mpf(1) / 3 + mpmath.mpc(0, 10**30 + 1)) ** 2 + 1) - 1) < 1e-39


def test_eigenvalues_are_those_of_the_polynomial():
    T = linearize(z * (z - a) * (z + 1) ** 2, z)
    assert T.eigenvals() == {0: 1, -1: 2, a: 1}
    assert (T**1000 * linearize(z + 1, z)).eigenvals() == {0: 1000, -1: 2001, a: 1000}
    assert composed(c=1).neigenvals(20) == MatrixPolynomial(composed(c=1).as_explicit(), z).neigenvals(20)
    with pytest.raises(InputError, match="depends on a"):
        (gallery.mandelbrot(8, z) + a).neigenvals()


def test_a_singular_factor_is_not_taken_alone():
    T = diag(1, 0) * MatrixPolynomial(diag(z - 1, z - 2), z).standard_triple() ** 60
    assert T.eigenvals() == {1: 60}


@pytest.mark.parametrize("term", [0, z**3 - 2, I / 3])
def test_digits_through_the_recursion(term, monkeypatch):
    pytest.importorskip("scipy")
    T = gallery.fibonacci_mandelbrot(8, z) + term
    expected = MatrixPolynomial(T.as_explicit(), z).neigenvals(30)
    monkeypatch.setattr(eigenvalues, "_FEW", 10)
    monkeypatch.setattr(eigenvalues, "expansion_of", None)
    assert T.neigenvals(30) == expected


@pytest.mark.parametrize(
    ("first", "second", "counts"),
    [
        (z - 1 - sqrt(2), z - sqrt(3 + 2 * sqrt(2)), [121]),
        (z**2 - I, z**4 + 1, [1, 1, 121, 121]),
        (z**2 + z + 1, z - exp(2 * pi * I / 3), [120, 121]),
    ],
)
def test_a_root_that_factors_share_is_one_eigenvalue(first, second, counts):
    found = (linearize(first, z) ** 120 * linearize(second, z)).eigenvals()
    assert sorted(found.values()) == counts
    assert all(abs(complex((first * second).subs(z, value.evalf()))) < 1e-12 for value in found)


def test_a_parameter_as_the_point():
    T = linearize(z * (z + a) ** 2 + a, z)
    assert T.subs(z, a).expand() == T(a).expand() == Matrix([4 * a**3 + a])
