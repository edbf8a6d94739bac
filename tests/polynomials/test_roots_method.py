"""`BasisPolynomial.roots`, against known roots and `sympy.roots`."""

from collections import Counter

import pytest
from sympy import I, Poly, Rational, cos, pi, roots, sqrt

from sympy_lfo import BasisPolynomial, BernsteinBasis, NoClosedFormError, SingularError
from tests.support import O, a, b, s


@pytest.mark.parametrize("basis", [None, O.chebyshev_t(), O.laguerre(b), BernsteinBasis(6)])
def test_roots_with_their_multiplicities(basis):
    f = (s - a) ** 2 * (s**2 + 4) * (2 * s - 1)
    p = BasisPolynomial(f, s, basis)
    assert p.roots() == {a: 2, 2 * I: 1, -2 * I: 1, Rational(1, 2): 1} == roots(f, s)
    assert Counter(p.roots(multiple=True)) == Counter(roots(f, s, multiple=True))


def test_the_roots_of_a_chebyshev_polynomial():
    found = BasisPolynomial.from_coeffs([0, 0, 0, 1], s, O.chebyshev_t()).roots()
    assert set(found) == {cos((2 * k + 1) * pi / 6) for k in range(3)} == {0, sqrt(3) / 2, -sqrt(3) / 2}


def test_no_root_is_left_out():
    assert set(BasisPolynomial(s**5 - s - 1, s).roots()) == set(Poly(s**5 - s - 1).all_roots())
    with pytest.raises(NoClosedFormError):
        BasisPolynomial(s**5 - s - a, s).roots()


def test_constants():
    assert BasisPolynomial(a, s).roots() == {} and BasisPolynomial(3, s).roots(multiple=True) == []
    with pytest.raises(SingularError, match="roots needs"):
        BasisPolynomial(0, s).roots()
