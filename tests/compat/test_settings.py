"""What is made on first use does not depend on the settings of whoever first used it."""

import pytest
from sympy import evaluate, latex, srepr

from sympy_lfo import BasisPolynomial, MatrixPolynomial, RationalMatrix, leverrier_charpoly
from tests.support import O, a, s


@pytest.mark.parametrize(
    "make",
    [
        lambda: BasisPolynomial((s + a) ** 2, s, O.laguerre(a)),
        lambda: MatrixPolynomial([[s + a, 0.5 * a**2], [1, s]], s, O.laguerre(a)).adjugate(),
        lambda: MatrixPolynomial([[s + a, a], [1, s]], s).standard_triple(),
        lambda: RationalMatrix([[a / (s + a) ** 2]], s),
        lambda: leverrier_charpoly([[a, 1], [1, a]], s, O.laguerre(a, monic=True)),
    ],
)
def test_printing_without_evaluation_leaves_no_trace(make):
    printed, fresh = make(), make()
    with evaluate(False):
        str(printed), latex(printed), hash(printed)
    assert srepr(printed) == srepr(fresh) and str(printed) == str(fresh) and latex(printed) == latex(fresh)
