"""A matrix that is given no variable, against SymPy's own matrices."""

import pickle
import subprocess
import sys

import pytest
import sympy
from sympy import Dummy, I, Matrix, MatrixSymbol, Symbol, eye, lambdify, latex, pretty, srepr, zeros

import sympy_lfo
from sympy_lfo import BasisPolynomial, InputError, MatrixPolynomial, RationalMatrix, polyeig
from tests.support import O, a, b, s, t

A = Matrix([[1, a], [b, 2]])
C = MatrixPolynomial(A)


def same(result, expected):
    return (Matrix(result) - expected).applyfunc(sympy.cancel).is_zero_matrix


def test_it_has_the_methods_of_a_matrix():
    assert (C.det(), C.trace(), C.rank(), C.degree(), C.free_symbols) == (A.det(), 3, 2, 0, {a, b})
    assert same(C.inv(), A.inv()) and same(C.adjugate(), A.adjugate()) and same(C**3, A**3)
    assert same(C.diff(a), A.diff(a)) and same(C.subs(a, s), A.subs(a, s)) and same(C.H, A.H)
    assert C.smith_form() == eye(2)
    (vector,) = MatrixPolynomial([[1, a], [b, a * b]]).nullspace()
    assert list(vector) == [-a, 1] and vector.free_symbols == {a}
    assert MatrixPolynomial([[I, 2]]).conjugate() == MatrixPolynomial([[-I, 2]])


@pytest.mark.parametrize("point", [(1, 2), (2, 1), (1, 1), (0, 5)])
def test_the_rank_in_each_case(point):
    values = dict(zip((a, b), point))
    assert C.rank(cases=True).subs(values) == C.rank(True).subs(values) == A.subs(values).rank()


def test_every_symbol_is_a_parameter():
    assert MatrixPolynomial([[1 / s, sympy.exp(s)]]).degree() == 0
    assert MatrixPolynomial([[s]]).rank(cases=True).subs(s, 0) == 0
    assert MatrixPolynomial(P := MatrixPolynomial([[s]], s)) == P


def test_copies_are_equal():
    assert MatrixPolynomial(A.tolist()) == C == C.func(*C.args) == eval(srepr(C), vars(sympy) | vars(sympy_lfo))
    assert len({C, MatrixPolynomial(A), MatrixPolynomial(2 * A)}) == 2
    program = (
        "import pickle, sys; from sympy.abc import a, b; from sympy_lfo import MatrixPolynomial\n"
        "assert pickle.load(sys.stdin.buffer) == MatrixPolynomial([[1, a], [b, 2]])"
    )
    subprocess.run([sys.executable, "-c", program], input=pickle.dumps(C), check=True)


def test_it_prints_as_its_matrix():
    assert str(C) == str(A)
    assert "_s" not in pretty(C) + pretty(C.rank(cases=True)) + str(MatrixPolynomial(sympy.ones(60)))
    assert latex(C) == latex(MatrixPolynomial(A, s))
    assert Matrix(lambdify((a, b), C, "mpmath")(3, 4).tolist()).equals(Matrix([[1.0, 3.0], [4.0, 2.0]]))


@pytest.mark.parametrize("x", [s, t, a, Dummy("s")])
def test_arithmetic_takes_the_other_variable(x):
    M, f = Matrix([[x**2, 1], [0, x]]), x**2 + 1
    P, p = MatrixPolynomial(M, x, O.legendre()), BasisPolynomial(f, x, O.legendre())
    pairs = [(C + P, A + M), (P + C, A + M), (C - P, A - M), (P - C, M - A), (C * P, A * M), (P * C, M * A)]
    for result, expected in [*pairs, (C * p, A * f), (p * C, A * f)]:
        assert (result.var, result.basis) == (x, O.legendre()) and same(result, expected)
    assert same(C / p, A / f)
    assert C.equals(MatrixPolynomial(A, x)) and MatrixPolynomial(A, x).equals(C)


def test_its_determinant_takes_the_other_variable():
    det, p = C.det_in_basis(), BasisPolynomial(s + 1, s)
    assert (det * p).roots() == {-1: 1} and (det - p).roots() == {1 - a * b: 1}
    assert sympy.cancel(det / p - A.det() / (s + 1)) == 0


def test_division_takes_the_other_variable():
    P = MatrixPolynomial([[s**2, 1], [0, s]], s)
    quotient, remainder = divmod(P, C)
    assert same(quotient, Matrix(P) * A.inv()) and same(remainder, zeros(2))
    assert [Matrix(M) for M in divmod(C, P)] == [zeros(2), A] == [Matrix(M) for M in divmod(A, P)]
    G, X, Y = C.gcrd(P)
    assert same(G, eye(2)) and same(X * C + Y * P, eye(2))


def test_with_rational_matrices():
    M = Matrix([[s, 1], [0, s]])
    R = RationalMatrix(M / (s + 1), s)
    assert same(C * R, A * M / (s + 1)) and same(R - C, M / (s + 1) - A)


def test_with_named_blocks():
    n = Symbol("n", integer=True, positive=True)
    U, V = (MatrixSymbol(name, n, n) for name in "UV")
    W = MatrixSymbol("W", n, 2)
    constant, P = MatrixPolynomial(U), MatrixPolynomial(s * V, s)
    assert constant.free_symbols == {U}
    assert constant * P == MatrixPolynomial(s * U * V, s) and P - constant == MatrixPolynomial(s * V - U, s)
    assert MatrixPolynomial(s * W, s) * C == MatrixPolynomial(s * W, s) * A
    assert constant.subs(U, A) == C


def test_its_eigenvalues_are_not_taken_to_be_none():
    C = MatrixPolynomial([[1, 2], [3, 4]])
    for call in (
        C.eigenvals,
        C.neigenvals,
        C.eigenvects,
        C.stability_conditions,
        C.standard_triple,
        lambda: polyeig(C),
        lambda: C(1),
    ):
        with pytest.raises(InputError, match="pencil"):
            call()


def test_it_joins_a_triple():
    M, A = sympy.Matrix([[s, 1], [0, s]]), sympy.Matrix([[1, a], [a, 1]])
    assert (MatrixPolynomial(M, s).standard_triple() + MatrixPolynomial(A)).verify(M + A)
    T = MatrixPolynomial(M, s).standard_triple()
    assert sympy_lfo.StandardTriple.algebraic(MatrixPolynomial(A), T, eye(2)).verify(s * A * M + eye(2))


def test_a_symbol_that_may_be_meant_for_the_variable_gives_an_ordinary_matrix():
    for result, expected in [(s * eye(2) - C, s * eye(2) - A), (s * C, s * A), (C / s, A / s), (C * A.T, A * A.T)]:
        assert isinstance(result, sympy.MatrixBase) and result == expected
    assert isinstance(2 * C + eye(2), MatrixPolynomial) and C.equals(A) and not C.equals(A + s * eye(2))


def test_what_has_a_variable_keeps_it():
    for given in (sympy.Poly(s**2, s), RationalMatrix([[s**2]], s)):
        assert MatrixPolynomial(given) == MatrixPolynomial(s**2, s)
    assert C.equals(RationalMatrix(A, s)) and not C.equals(RationalMatrix(A / s, s))


def test_it_goes_in_for_a_named_matrix():
    X = MatrixSymbol("X", 2, 2)
    assert MatrixPolynomial.from_coeffs([X, eye(2)], s).subs(X, C).det() == MatrixPolynomial(A + s * eye(2), s).det()


def test_an_argument_in_the_wrong_place_is_refused():
    for call in (lambda: C.rank(1e-9), lambda: RationalMatrix([[1 / s]], s, O.legendre())):
        with pytest.raises(sympy_lfo.InputTypeError):
            call()
