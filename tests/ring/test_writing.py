"""What is built without SymPy's constructors is what they would have built."""

import gc

from hypothesis import given
from hypothesis import strategies as st
from sympy import Add, Dummy, ImmutableMatrix, Mul, Rational, S, factor, sqrt, symbols

from sympy_lfo import MatrixPolynomial
from sympy_lfo.ring import canonical, dense_matrix

b, a, c = symbols("b a c")
TERMS = st.dictionaries(st.tuples(*[st.integers(0, 3)] * 3), st.sampled_from([1, -1, 2, -3, 10**20]), max_size=12)
DENSE = st.lists(st.integers(-4, 4), min_size=6, max_size=6)


@given(TERMS, st.sampled_from([c, Dummy("c"), symbols("a", real=True)]))
def test_sums(terms, third):
    expr = Add(*[k * a**i * b**j * third**m for (i, j, m), k in terms.items()])
    assert canonical([expr], expanded=True) == [expr]


@given(DENSE, DENSE, st.integers(0, 1))
def test_dense_polynomials_are_factored_completely(first, second, shift):
    p, q = (Add(*map(lambda k, m: k * m, row, [1, a, b, a * b, b**2, a**2])) for row in (first, second))
    expr = (p * q + shift).expand()
    assert canonical([expr]) == [factor(expr)]


@given(st.lists(st.sampled_from([S.Zero, S.One, S(1000), Rational(2, 3), a, sqrt(2), S(0.5)]), min_size=4, max_size=4))
def test_matrices(entries):
    ours, theirs = dense_matrix((2, 2), entries), ImmutableMatrix(2, 2, entries)
    assert ours == theirs and hash(ours) == hash(theirs) and ours * ours + ours.T == theirs * theirs + theirs.T


def test_the_garbage_collector_is_left_as_it_was():
    for running in (False, True):
        gc.enable() if running else gc.disable()
        assert MatrixPolynomial(ImmutableMatrix.eye(20) * a, c).adjugate().coeffs[0][0, 0] == a**19
        assert gc.isenabled() == running


@given(st.dictionaries(st.sampled_from([a, b, a + 1, a - b, b**2 + c, 2 * a + 3]), st.integers(-3, 3), max_size=5))
def test_products(powers):
    expr = Mul(*[base**exponent for base, exponent in powers.items()])
    assert canonical([expr]) == [expr]
