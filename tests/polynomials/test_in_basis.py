"""Operations that stay in a basis, against the same on plain polynomials."""

import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import Integral, Matrix, Rational, S, Symbol, cos, expand, factorial, integrate, rf, sin, sqrt, srepr

from sympy_lfo import BasisPolynomial, MatrixPolynomial
from sympy_lfo.objects.expansion import value_of
from sympy_lfo.ring.backend import flint
from tests.support import O, a, alpha, b, bases_of_grade, beta, every, same, t, x

BASES = bases_of_grade(4)
POINT = {alpha: Rational(2, 7), beta: 3, b: Rational(7, 3)}
HALF = S.Half


def value(p):
    """The sum of coefficients times members, with numbers for the parameters of the basis."""
    terms = [c * p.basis.polynomial(n, x) for n, c in enumerate(p.coeffs)]
    return expand(sum(terms[1:], terms[0]).subs(POINT))


@every(BASES)
def test_products_sums_and_calculus(basis):
    A, B = Matrix([[x**2 - a, 3], [x, 2 * x + 1]]), Matrix([[x, 1, 0], [5 - x**2, x / 3, a]])
    P, Q = MatrixPolynomial(A, x, basis), MatrixPolynomial(B, x, basis)
    assert value(P * Q) == expand(A * B) and value(Q.T * P) == expand(B.T * A)
    assert value(P * Q.to_basis(O.hermite())) == value(P * B) == expand(A * B)
    assert value(B.T * P + Q.T) == expand(B.T * A + B.T) and value(P.diff(x)) == A.diff(x)
    assert same(P(sqrt(2) + t).subs(POINT), A.subs(x, sqrt(2) + t))
    found = integrate(BasisPolynomial(x**3 / 2.0 - a * x, x, basis), (x, 1, 3))
    assert same(found.subs(POINT), 10.0 - 4.0 * a)


@given(*[st.lists(st.fractions(-9, 9, max_denominator=9), min_size=1, max_size=12)] * 2)
def test_chebyshev_products_agree_with_numpy(first, second):
    p, q = (BasisPolynomial.from_coeffs(c, x, O.chebyshev_t(interval=(2, 5))) for c in (first, second))
    expected = np.polynomial.chebyshev.chebmul(*(np.array(c, dtype=object) for c in (first, second)))
    assert list((p * q).coeffs) == list(np.polynomial.polyutils.trimseq(expected))


PAIRS = {
    "first parameter": (O.jacobi, (alpha, beta), O.jacobi, (a, beta)),
    "second parameter": (O.jacobi, (alpha, beta), O.jacobi, (alpha, a)),
    "to a sum of -1": (O.jacobi, (2, -HALF), O.jacobi, (-HALF, -HALF)),
    "from a sum of 0": (O.jacobi, (HALF, -HALF), O.jacobi, (HALF, 3)),
    "terminating": (O.jacobi, (1, b), O.jacobi, (3, b)),
    "laguerre": (O.laguerre, (alpha,), O.laguerre, (beta,)),
    "bessel": (O.bessel, (alpha,), O.bessel, (-1,)),
    "gegenbauer": (O.gegenbauer, (alpha,), O.gegenbauer, (sqrt(2),)),
    "to chebyshev": (O.legendre, (), O.chebyshev_t, ()),
    "from chebyshev": (O.chebyshev_t, (), O.chebyshev_u, ()),
    "into jacobi": (O.legendre, (), O.jacobi, (0, beta)),
}


@pytest.mark.parametrize(("first", "old", "second", "new"), PAIRS.values(), ids=PAIRS.keys())
@pytest.mark.parametrize("monic", [False, True])
def test_connections_agree_with_the_route_through_powers(first, old, second, new, monic):
    moved = {} if first in (O.laguerre, O.bessel) else {"interval": (1, 4)}
    source, target = first(*old, monic=monic, **moved), second(*new, **moved)
    for coeffs in ([7], [0, 0, 0, 0, 1], [1, 0, t, -2]):
        p = BasisPolynomial.from_coeffs(coeffs, x, source)
        assert p.to_basis(target) == BasisPolynomial(p.as_expr(), x, target)


def test_a_long_connection_stays_in_factors():
    n, c = 24, Symbol("c")
    p = BasisPolynomial(O.jacobi(alpha, beta)(n, x), x, O.jacobi(c, beta))
    assert p.coeffs[0] == rf(beta + 1, n) * rf(alpha - c, n) / rf(c + beta + 2, n) / factorial(n)  # DLMF 18.18.14
    assert pickle.loads(pickle.dumps(p)) == p
    if flint:  # multiplying the factors out and finding them again is far too slow without it
        assert (p + x**20) - x**20 == p
    assert p.subs(c, alpha).coeffs == (0,) * n + (1,)


ENTRY = (a**2 - b) * x / (a + 2 * b) + sqrt(a) * sin(b) ** 2 + cos(b) / 3


@pytest.mark.parametrize("new", [4, Rational(9, 4), b, 1 / t, (t + 1) / 2, t / (b + 1), x**2 * 0 + sqrt(3), sin(t)])
@pytest.mark.parametrize("old", [a, b])
def test_substitution_agrees_with_the_plain_expression(old, new):
    found = BasisPolynomial(ENTRY, x, O.legendre()).subs(old, new).as_expr()
    point = {a: Rational(5, 7), b: Rational(2, 3), t: Rational(4, 9), x: 3}
    assert abs((found - ENTRY.subs(old, new)).evalf(30, subs=point)) < 1e-25


def test_only_what_is_read_is_written():
    adjugate = MatrixPolynomial([[x + a, 1, b], [2, x, a], [b, 0, x]], x).adjugate()
    entry, substituted = adjugate[0, 1], adjugate.T.subs(a, 2)
    assert len(value_of(adjugate)._written) == 1 and not value_of(substituted)._written
    assert entry == -x and substituted[0, 1] == 2 * b - 2 * x


def test_an_integral_is_stored_as_sympy_stores_it():
    integral = Integral(BasisPolynomial.from_coeffs([0, 0, 0.3], x, O.chebyshev_t()), (x, 0, 1))
    assert pickle.loads(pickle.dumps(integral)) == integral and srepr(integral).startswith("Integral(")
    assert integral.doit() == integral.evalf() == -0.1


def test_arrays_stay_arrays_until_exact_numbers_are_needed():
    arrays = [np.array([[1.0, 2.5, 0], [0, 3, 4]]), np.eye(2, 3)]
    Q = MatrixPolynomial.from_coeffs(arrays, x).to_basis(O.legendre(interval=(0, 2))).T.subs(x, t)
    assert np.array_equal(value_of(Q).source.arrays[0], arrays[0].T) and "content" not in vars(value_of(Q))
    assert Q(2) == Matrix([[3.0, 0], [2.5, 5.0], [0, 4.0]])
