"""Gauss rules for families of matrix polynomials, against orthonormality and the scalar rules."""

import numpy as np
import pytest
from sympy import I, Matrix, Rational, Symbol, diag, expand, eye, factorial, pi, sqrt, zeros
from sympy.integrals.quadrature import gauss_hermite

from sympy_lfo import InputError, LimitError, NoClosedFormError, OrthogonalMatrixPolynomials
from tests.support import a, k, plain, s

FAMILIES = {
    "chebyshev": OrthogonalMatrixPolynomials.chebyshev([[2, -1], [-1, 1]], [[-1, 1], [1, 0]]),
    "complex": OrthogonalMatrixPolynomials(k, [[k, I], [0, 1]], [[0, 1 + I], [1 - I, k]]),
    "repeated": OrthogonalMatrixPolynomials(
        k, [[Rational(3, 5), Rational(4, 5)], [Rational(-4, 5), Rational(3, 5)]], 0
    ),
    "radicals": OrthogonalMatrixPolynomials(k, diag(sqrt(k), 1, 1), [[0, 1, 0], [1, 0, 0], [0, 0, 0]]),
    "floats": OrthogonalMatrixPolynomials(k, [[0.5, 0], [0.1, 1]], [[0, 1], [1, 0.3]]),
}


def numbers(matrix):
    return np.array(matrix.evalf(20), dtype=complex)


@pytest.mark.parametrize(("n", "digits"), [(2, None), (3, 20)])
@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES.keys())
def test_the_rule_makes_the_members_orthonormal(family, n, digits):
    nodes, weights = family.quadrature(n, digits)
    points, weights = [complex(node) for node in nodes], list(map(numbers, weights))
    assert np.allclose(points, np.linalg.eigvalsh(numbers(family.jacobi_matrix(n))), atol=1e-12)
    for weight in weights:
        *rest, top = np.linalg.eigvalsh(weight)
        assert np.allclose(weight, weight.conj().T) and top > 0 and np.allclose(np.divide(rest, top), 0)
    values = [[numbers(plain(P).subs(s, x)) for x in points] for P in (family.polynomial(m, s) for m in range(n + 1))]
    for i in range(n + 1):
        for j in range(n):
            total = sum(p @ w @ q.conj().T for p, w, q in zip(values[i], weights, values[j]))
            assert np.allclose(total, np.eye(family.size) * (i == j), atol=1e-9)


def test_exact_moments_with_a_parameter():
    r = Symbol("r", real=True)
    family = OrthogonalMatrixPolynomials(k, eye(2), [[0, r], [r, 0]])
    nodes, weights = family.quadrature(3)
    for m in range(6):
        moment = sum((node**m * weight for node, weight in zip(nodes, weights)), zeros(2))
        assert expand(moment) == expand((family.jacobi_matrix(4) ** m)[:2, :2])


def test_tiny_weights_have_all_their_digits():
    nodes, weights = OrthogonalMatrixPolynomials(k, sqrt(k / 2), 0).quadrature(14, digits=25)
    for node, weight, x, w in zip(nodes, weights, *gauss_hermite(14, 30), strict=True):
        assert abs(node / x - 1) < 1e-24 and abs(weight[0] * sqrt(pi).n(40) / w - 1) < 1e-24


@pytest.mark.parametrize(
    ("family", "arguments", "error", "message"),
    [
        (FAMILIES["complex"], (0,), InputError, "at least 1"),
        (FAMILIES["complex"], (2, 0), InputError, "digits"),
        (FAMILIES["complex"], (101, 5), LimitError, "nodes"),
        (OrthogonalMatrixPolynomials(k, 1, a), (2, 10), InputError, "depends on a"),
        (OrthogonalMatrixPolynomials(k, 1, a * factorial(k)), (5,), NoClosedFormError, "give digits"),
        (OrthogonalMatrixPolynomials(k, eye(2), Matrix([[0, 1], [0, 0]])), (1,), InputError, "Hermitian"),
    ],
)
def test_bad_input(family, arguments, error, message):
    with pytest.raises(error, match=message):
        family.quadrature(*arguments)
