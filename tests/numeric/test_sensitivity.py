"""`factor_sensitivity`, against the formula with eigenvectors and against actual changes."""

import numpy as np
import pytest
from sympy import Matrix, Rational, eye

from sympy_lfo import InputError, LimitError, MatrixPolynomial, StandardTriple, factor_sensitivity, gallery, polyeig
from tests.numeric.references import array, numeric_bases
from tests.support import a, z

algebraic = StandardTriple.algebraic


def part(seed, basis=None, n=3):
    rng = np.random.default_rng(seed)
    return MatrixPolynomial.from_coeffs([Matrix(c) for c in rng.integers(-9, 10, (3, n, n)).tolist()], z, basis)


def norm(matrix):
    return np.linalg.norm(matrix, 2)


def at(P, point):
    """The value, and the sum of the norms of the terms."""
    terms = [array(c) * complex(P.basis.polynomial(k, z).subs(z, point)) for k, c in enumerate(P.coeffs)]
    return sum(terms), sum(map(norm, terms))


def vectors(T, value):
    h = T.as_explicit()
    u, _, vh = np.linalg.svd(array(h.subs(z, value).expand()))
    x, y = vh[-1].conj(), u[:, -1].conj()
    return x, y, abs(y @ array(h.diff(z).subs(z, value).expand()) @ x)


@pytest.mark.parametrize("name", ["monomial", "laguerre", "bernstein", "lagrange"])
@pytest.mark.parametrize("d0", [eye(3), Matrix([[1, 2, 0], [2, 4, 0], [0, 1, 3]])], ids=["plain", "singular d0"])
def test_the_formula_for_one_level(name, d0):
    p, q, c = part(1, numeric_bases(2)[name]), part(2), Matrix([[1, 2, 0], [0, 1, 0], [5, 0, 1]])
    T, d = algebraic(p, q, c, d0), array(d0)
    result = factor_sensitivity(T)
    for value, found in list(zip(result.values, result.condition_numbers))[::5]:
        (A, wa), (B, wb), (x, y, slope) = at(p, value), at(q, value), vectors(T, value)
        moved = wa * norm(d @ B @ x) + wb * norm(y @ A @ d) + (d0 != eye(3)) * norm(d) * norm(y @ A) * norm(B @ x)
        assert found == pytest.approx((abs(value) * moved + norm(array(c))) / slope, rel=1e-6)


def test_a_part_that_is_used_twice_and_transposed():
    p = part(3)
    T = p.standard_triple().transpose() * p.standard_triple() + Matrix([[1, 2, 0], [0, 1, 0], [0, 0, 1]])
    result = factor_sensitivity(T)
    for value, found in list(zip(result.values, result.condition_numbers))[::3]:
        (A, weight), (x, y, slope) = at(p, value), vectors(T, value)
        gradient = np.outer(A @ x, y) + np.outer(A @ y, x)
        assert found == pytest.approx((weight * np.linalg.norm(gradient, "nuc") + 1 + 2**0.5) / slope, rel=1e-6)


def test_a_polynomial_has_its_usual_condition_numbers():
    P = part(4, numeric_bases(2)["chebyshev_t"])
    np.testing.assert_allclose(factor_sensitivity(P).condition_numbers, polyeig(P, True).condition_numbers, rtol=1e-8)


def test_a_deep_recursion_against_changes_of_each_constant():
    step, levels = Rational(1, 10**8), 8

    def family(changed=None):
        T = MatrixPolynomial.from_coeffs([1 + step * int(changed == k) for k in (0, 1)], z).standard_triple()
        for k in range(2, levels):
            T = algebraic(T, T, 1 + step * int(changed == k))
        return T

    result = factor_sensitivity(family())
    moves = [np.abs(result.values[:, None] - polyeig(family(k)).values).min(axis=1) for k in range(levels)]
    np.testing.assert_allclose(result.condition_numbers, sum(moves) / float(step), rtol=1e-3)


def test_multiple_eigenvalues_are_infinitely_sensitive():
    numbers = factor_sensitivity(gallery.euclid(2, z) ** 2 * MatrixPolynomial(z - 3, z)).condition_numbers
    assert numbers.tolist() == [np.inf] * 4 + [pytest.approx(6)]


def test_refusals():
    with pytest.raises(InputError, match="depends on a"):
        factor_sensitivity(gallery.mandelbrot(3, z) + a)
    with pytest.raises(LimitError, match="sixth power"):
        factor_sensitivity(gallery.matrix_mandelbrot([eye(50)] * 2, z))
