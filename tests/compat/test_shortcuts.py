"""The shortcuts past SymPy's constructors are in use, and give what those give."""

from sympy import Add, ImmutableMatrix, Integer, Mul, Rational, S

from sympy_lfo import BasisPolynomial
from sympy_lfo.compat import shortcuts
from tests.support import a, b, s


def test_none_has_given_way_to_its_constructor():
    assert shortcuts.integer is not Integer and shortcuts.multiple is shortcuts._direct_multiple
    assert shortcuts._ORDER_AGREES and shortcuts._matrices_agree() and shortcuts._keys_agree()


def test_they_agree_with_the_constructors():
    factors = sorted([b**2, a], key=shortcuts.SYMPY_ORDER)
    assert shortcuts.integer(10**20) == 10**20 and shortcuts.multiple(-500, tuple(factors)) == -500 * a * b**2
    assert shortcuts.product_in_order(factors) == Mul(*factors) and shortcuts.sum_in_order(factors) == Add(*factors)
    assert shortcuts.with_coefficient(Rational(2, 3), a + b).args == (Rational(2, 3), a + b)
    for entries in ([S.Zero, Integer(300)], [S.Half, S.Zero], [a, S.One]):
        made, built = shortcuts.dense_matrix((1, 2), entries), ImmutableMatrix([entries])
        assert made == built and hash(made) == hash(built) and made.T * made == built.T * built


def test_args_are_made_when_they_are_first_read():
    p = BasisPolynomial((s + a) ** 2, s) ** 2
    assert p.degree() == 4 and "_args" not in vars(p)
    assert p.args[0][0] == a**4 and "_args" in vars(p)
