"""Transfer functions against SymPy's own inverse and `StateSpace`."""

import random
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    Dummy,
    Float,
    I,
    IndexedBase,
    Matrix,
    Poly,
    Rational,
    Symbol,
    cos,
    diag,
    eye,
    fraction,
    gcd,
    sin,
    sqrt,
    symbols,
    zeros,
)
from sympy.physics.control import StateSpace, TransferFunction, TransferFunctionMatrix

from sympy_lfo import DimensionError, InputError, LimitError, MatrixPolynomial, SingularError, gallery
from sympy_lfo.objects.transfer import transfer_function
from tests.support import O, a, b, random_matrix, random_polynomial, s, same, t

DESCRIPTOR = MatrixPolynomial.pencil([[0, 1, 0], [0, 0, 0], [0, 0, 1]], diag(1, 1, -a), s)


def test_a_descriptor_system_is_improper():
    assert same(transfer_function(DESCRIPTOR, [0, -1, 1], [[1, 0, 1]]), s + 1 / (s + a))


def test_state_space():
    rng = random.Random(1)
    A, B, C, D = (random_matrix(rng, *shape) for shape in [(3, 3), (3, 2), (2, 3), (2, 2)])
    expected = Matrix([[f.to_expr() for f in row] for row in StateSpace(A, B, C, D).rewrite(TransferFunction)])
    G = transfer_function(MatrixPolynomial.pencil(eye(3), A, s), B, C, D)
    assert same(G, expected)
    assert same(TransferFunctionMatrix.from_Matrix(G, s).eval_frequency(7), expected.subs(s, 7))


@settings(max_examples=30)
@given(st.integers(0, 10**6), st.integers(1, 5), st.integers(0, 2), st.sampled_from([None, O.legendre()]))
def test_any_polynomial(seed, size, grade, basis):
    rng, P = random.Random(seed), random_polynomial(seed, size, grade, basis, pool=[0, 0, 0, 1, -1, 2])
    B, C, D = random_matrix(rng, size, 2), random_matrix(rng, 3, size) * s, random_matrix(rng, 3, 2)
    point = Rational(101, 97)
    at = P.as_explicit().subs(s, point)
    if at.det() == 0:
        with pytest.raises(SingularError):
            transfer_function(P, B, C, D)
        return
    G = transfer_function(P, B, C, D)
    assert G.subs(s, point) == C.subs(s, point) * at.inv() * B + D
    assert not any(gcd(*fraction(entry)).has(s) for entry in G if entry)


def test_a_damped_chain():
    m1, m2, k1, k2, d = symbols("m1 m2 k1 k2 d")
    P = gallery.mass_spring([m1, m2], [k1, k2], s, dampers=[0, d])
    link = d * s + k2
    expected = link / ((m1 * s**2 + k1 + link) * (m2 * s**2 + link) - link**2)
    assert same(transfer_function(P, [0, 1], [1, 0]), expected)
    assert same(transfer_function(P, [0, 1], MatrixPolynomial([[s, 0]], s, O.hermite())), s * expected)


def test_hidden_modes_cancel():
    assert transfer_function(MatrixPolynomial(diag(s + a, s + b), s), [1, 0], [1, 1])[0] == 1 / (s + a)
    assert transfer_function(Matrix([[s, 2], [1, s]]), [sqrt(2), 1], [0, 1])[0] == 1 / (s + sqrt(2))
    assert transfer_function(Matrix([[s, -1], [1, s]]), [1, I], [1, 0])[0] == 1 / (s - I)
    assert transfer_function(s + 1, s, 1, -s / (s + 1))[0] == 0


def test_decimals_give_no_false_zero():
    A = [[-0.1, 0.3, 0], [0.2, -0.7, 0.1], [0, 0.3, -0.9]]
    G = transfer_function(MatrixPolynomial.pencil(eye(3), A, s), [0.1, 0, 0], [0, 0, 0.3])
    top, bottom = fraction(G[0])
    assert top == Float("0.0018") and Poly(bottom, s).degree() == 3
    assert TransferFunctionMatrix.from_Matrix(G, s)[0, 0].zeros() == []
    # (0.3, 0.1) is an eigenvector for -0.2, but only in exact arithmetic.
    P = MatrixPolynomial.pencil(eye(2), [[-0.3, 0.3], [0.1, -0.5]], s)
    assert transfer_function(P, [0.3, 0.1], [1, 0])[0] == 0.3 / (s + 0.2)


def test_singular():
    for M in ([[s, 1, 0], [0, s, 1], [s, s + 1, 1]], [[s, s * cos(t)], [cos(t), 1 - sin(t) ** 2]], zeros(2)):
        P = MatrixPolynomial(M, s)
        for B in (eye(P.rows), zeros(P.rows, 1)):
            with pytest.raises(SingularError, match="P is singular"):
                transfer_function(P, B, eye(P.rows))


def test_input_as_people_have_it():
    expected = transfer_function(DESCRIPTOR, Matrix([0, -1, 1]), Matrix([[1, 0, 1]]), Matrix([[Rational(1, 2)]]))
    for B, C in [(np.array([0, -1, 1]), np.array([1, 0, 1])), ((0, -1, 1), (1, 0, 1)), ([[0], [-1], [1]], [[1, 0, 1]])]:
        assert transfer_function(DESCRIPTOR, B, C, Fraction(1, 2)) == expected
    assert transfer_function(DESCRIPTOR, eye(3), eye(3), 0) == DESCRIPTOR.inv()
    assert transfer_function(MatrixPolynomial(zeros(0), s), zeros(0, 1), zeros(1, 0), 3) == Matrix([[3]])
    for var in (Symbol("s", positive=True), Dummy("x"), IndexedBase("w")[0]):
        assert transfer_function(MatrixPolynomial(var + a, var), 1, 1)[0] == 1 / (var + a)


def test_bad_input():
    B, C = [0, 1, 1], [1, 0, 1]
    for arguments, error, message in [
        ((DESCRIPTOR, [1, 2], C), DimensionError, "B must have 3 rows.*got 2 x 1"),
        ((DESCRIPTOR, B, Matrix(C)), DimensionError, "C must have 3 columns.*got 3 x 1"),
        ((DESCRIPTOR, eye(3), C, 1), DimensionError, "D must be 1 x 3"),
        ((MatrixPolynomial([[s, 1]], s), 1, 1), DimensionError, "square"),
        ((DESCRIPTOR.as_explicit(), B, C), InputError, "cannot tell the variable"),
        ((DESCRIPTOR, MatrixPolynomial([t, 0, 0], t), C), InputError, "different variables"),
        ((DESCRIPTOR.standard_triple(), B, C), InputError, "got a StandardTriple"),
        ((DESCRIPTOR, "B", C), InputError, "B must be"),
        ((s**5000 + 1, 1, 1), LimitError, "5,000"),
    ]:
        with pytest.raises(error, match=message):
            transfer_function(*arguments)


def test_a_dense_system_with_few_inputs():
    rng, point = random.Random(4), Rational(2, 7)
    A, B, C = random_matrix(rng, 9), random_matrix(rng, 9, 2), random_matrix(rng, 1, 9)
    G = transfer_function(MatrixPolynomial.pencil(eye(9), A, s), B, C, [1, 2])
    assert G.subs(s, point) == C * (point * eye(9) - A).inv() * B + Matrix([[1, 2]])
