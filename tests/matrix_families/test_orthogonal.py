"""Orthogonal matrix polynomials against published values, scalar families and the block Jacobi matrix."""

import copy
import pickle
import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    Dummy,
    Eq,
    Float,
    I,
    IndexedBase,
    Integer,
    Matrix,
    N,
    Piecewise,
    Rational,
    Symbol,
    Tuple,
    chebyshevt,
    conjugate,
    cos,
    diag,
    expand,
    eye,
    factor,
    integrate,
    latex,
    legendre,
    ones,
    pretty,
    prod,
    simplify,
    sin,
    sqrt,
    srepr,
    zeros,
)

from sympy_lfo import DimensionError, InputError, LimitError, MatrixPolynomial, SingularError
from sympy_lfo.objects.orthogonal_matrix_polynomials import OrthogonalMatrixPolynomials as Family
from tests.support import O, a, assert_fits_the_page, b, k, plain, random_matrix, s, same, t

A, B = Matrix([[k + 1, a], [0, Rational(1, 3)]]), Matrix([[b**2 - 1, k], [k, 0]])
FAMILY = Family(k, A, B)


def test_the_published_chebyshev_polynomial():
    """Example 5.2 of Hernández and Marcellán's paper on polynomial matrices."""
    U = Family.chebyshev([[2, -1], [-1, 1]], [[-1, 1], [1, 0]]).polynomial(4, t)
    off = 21 * t**4 - 52 * t**3 + 39 * t**2 - 8 * t
    first, last = 13 * t**4 - 32 * t**3 + 24 * t**2 - 6 * t, 34 * t**4 - 84 * t**3 + 63 * t**2 - 14 * t
    assert MatrixPolynomial([[first, off], [off, last]], t) == U
    assert U.det() == t**8 + 4 * t**7 - 19 * t**6 - 26 * t**5 + 111 * t**4 - 90 * t**3 + 20 * t**2


def test_the_chebyshev_convention():
    A, B = Matrix([[1, I], [0, 2]]), Matrix([[0, 1], [1, 3]])
    U = [plain(Family.chebyshev(A, B).polynomial(n, s)) for n in range(3)]
    assert same(s * U[1], A.H * U[2] + B * U[1] + A * U[0])


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.integers(1, 3), st.integers(1, 3))
def test_the_block_jacobi_matrix(seed, size, n):
    rng = random.Random(seed)
    A = random_matrix(rng, size, pool=[0, 1, -1, I]) + (k + 3) * eye(size)
    half = random_matrix(rng, size, pool=[0, 1, 2, I, k])
    family = Family(k, A, half + half.H.subs(conjugate(k), k))
    J, P, Q = family.jacobi_matrix(n), family.polynomial(n, s), family.second_kind(n, s)
    assert J == J.H and P.degree() == n and Q.degree() == n - 1
    assert expand(P.det() * prod(A.subs(k, j).det() for j in range(1, n + 1))) == J.charpoly(s).as_expr()
    resolvent = (100 * eye(n * size) - J).to_DM().to_field().inv().to_Matrix()
    assert same(P(100) * resolvent[:size, :size], Q(100))


@pytest.mark.parametrize("kind", ["polynomial", "second_kind"])
def test_the_recurrence_with_symbols(kind):
    P = [plain(getattr(FAMILY, kind)(n, s)) for n in range(4)]
    assert P[0] == (eye(2) if kind == "polynomial" else zeros(2))
    assert same(A.subs(k, 1) * P[1], s * eye(2) - B.subs(k, 0) if kind == "polynomial" else eye(2))
    for n in (1, 2):
        assert same(s * P[n], A.subs(k, n + 1) * P[n + 1] + B.subs(k, n) * P[n] + A.subs(k, n).H * P[n - 1])


def test_scalar_families():
    family = Family(k, k / sqrt(4 * k**2 - 1), 0)
    for n in range(6):
        p = sqrt(2 * n + 1) * legendre(n, s)
        assert same(family.polynomial(n, s), p)
        assert same(family.second_kind(n, s), integrate(((p - p.subs(s, t)) / (s - t)).cancel(), (t, -1, 1)) / 2)
    first_kind = Family(k, Piecewise((1 / sqrt(2), Eq(k, 1)), (Rational(1, 2), True)), 0)
    assert same(first_kind.polynomial(5, s), sqrt(2) * chebyshevt(5, s))
    assert first_kind.polynomial(2, s, O.chebyshev_t()).coeffs == tuple(Matrix([c]) for c in (0, 0, sqrt(2)))
    assert family.jacobi_matrix(0).shape == (0, 0)


def test_decimals_are_rounded_once():
    rounded, exact = Family(k, 0.1 / (k + 2), 0.7), Family(k, Rational(1, 10) / (k + 2), Rational(7, 10))
    assert [c[0] for c in rounded.polynomial(6, s).coeffs] == [Float(c[0], 15) for c in exact.polynomial(6, s).coeffs]
    assert rounded.jacobi_matrix(2)[0, 1] == Float(Rational(1, 30), 15)
    with pytest.raises(SingularError, match="k = 3"):
        Family(k, 0.1 * k - 0.3, 0).polynomial(3, s)


def test_a_singular_block_is_named():
    family = Family(k, [[k, 1], [3, 1]], zeros(2))
    assert family.polynomial(2, s).degree() == 2 and family.jacobi_matrix(3).rows == 6
    for call in (lambda: family.polynomial(3, s), lambda: family.second_kind(5, s), lambda: family.jacobi_matrix(4)):
        with pytest.raises(SingularError, match="k = 3"):
            call()
    with pytest.raises(SingularError, match="k = 1"):
        Family.chebyshev([[1, cos(t)], [cos(t), 1 - sin(t) ** 2]], eye(2))
    with pytest.raises(SingularError, match="k = 1"):
        Family(k, diag(a, 1), eye(2)).subs(a, 0)
    with pytest.raises(InputError, match="B_k cannot be used at k = 0"):
        Family(k, 1, 1 / k).polynomial(1, s)


def test_bad_input():
    for call, error, message in [
        (lambda: Family(1, 1, 0), InputError, "index k"),
        (lambda: Family(k, [[1, 2]], 0), DimensionError, "square"),
        (lambda: Family(k, eye(2), eye(3)), DimensionError, "2 x 2, got 3 x 3"),
        (lambda: Family(k, zeros(0), zeros(0)), DimensionError, "0 x 0"),
        (lambda: Family(k, "k", 0), InputError, "A must be"),
        (lambda: Family(k, 1, sympy.oo), InputError, "finite"),
        (lambda: FAMILY.polynomial(-1, s), InputError, "at least 0"),
        (lambda: FAMILY.polynomial(t, s), InputError, "integer, got t"),
        (lambda: FAMILY.polynomial(2, a), InputError, "variable a already appears"),
        (lambda: Family(k, eye(101), eye(101)), LimitError, "101"),
        (lambda: FAMILY.polynomial(10**9, s), LimitError, "degree"),
        (lambda: FAMILY.polynomial(200, s), LimitError, "digits needed"),
        (lambda: FAMILY.jacobi_matrix(10**9), LimitError, "Jacobi matrix"),
    ]:
        with pytest.raises(error, match=message):
            call()


def test_input_as_people_have_it():
    expected = Family(k, Matrix([[1, 2], [0, 1]]), diag(Rational(1, 2), 1))
    assert Family(t, np.array([[1, 2], [0, 1]]), [[Fraction(1, 2), 0], [0, 1]]) == expected
    assert expected.polynomial(np.int64(2), s) == expected.polynomial(Integer(2), s)
    for index in (Dummy("k"), Symbol("n", integer=True), IndexedBase("w")[0]):
        assert Family(index, A.subs(k, index), B.subs(k, index)) == FAMILY


def test_the_index_is_bound():
    assert FAMILY.free_symbols == {a, b} and FAMILY.subs(k, 2) == FAMILY
    assert FAMILY.polynomial(2, k) == FAMILY.polynomial(2, s).subs(s, k)
    renamed = FAMILY.subs(b, k)
    assert renamed.polynomial(2, s) == FAMILY.polynomial(2, s).subs(b, k)
    assert str(renamed) == "OrthogonalMatrixPolynomials(j, [[j + 1, a], [0, 1/3]], [[k**2 - 1, j], [j, 0]])"


def test_copies_are_equal():
    names = vars(sympy) | {"OrthogonalMatrixPolynomials": Family}
    copies = [FAMILY.func(*FAMILY.args), copy.deepcopy(FAMILY), pickle.loads(pickle.dumps(FAMILY))]
    for other in (*copies, eval(srepr(FAMILY), names)):
        assert other == FAMILY and hash(other) == hash(FAMILY)
    index = Dummy("k", dummy_index=1)
    assert Family(k, k, a).args == (index, Tuple(Tuple(index)), Tuple(Tuple(a)))


def test_rewriting():
    assert FAMILY.subs(a, 2) == FAMILY.xreplace({a: Integer(2)}) == Family(k, A.subs(a, 2), B)
    assert FAMILY.subs({a: b, b: a}, simultaneous=True).subs({a: b, b: a}, simultaneous=True) == FAMILY
    assert factor(FAMILY) == Family(k, A, B.applyfunc(factor)) != FAMILY == expand(factor(FAMILY))
    assert simplify(Family(k, sin(2 * t) / cos(t), k)) == Family(k, 2 * sin(t), k)
    assert str(N(FAMILY, 20).jacobi_matrix(2)[1, 3]) == "0." + "3" * 20


def test_printing():
    assert r"s P_{k} &= A_{k + 1} P_{k + 1} + B_{k} P_{k} + A_{k}^{*} P_{k - 1}" in latex(FAMILY)
    assert latex(FAMILY.subs({a: k, b: s})).count("x P_{j} &=") == 1
    assert pretty(FAMILY, use_unicode=False).isascii() and "B  = ⎢" in pretty(FAMILY, use_unicode=True)
    for show in (str, pretty, latex):
        assert len(show(Family(k, eye(20), ones(20)))) < 80


def test_latex_compiles_and_stays_on_the_page(tmp_path):
    long = expand((a + k + 1) ** 4)
    families = [FAMILY, Family(k, diag(long, 1 / long), long * ones(2)), Family(k, eye(12), ones(12))]
    assert_fits_the_page(tmp_path, families)
