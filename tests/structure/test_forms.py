"""Normal forms, division and values at matrices, as a user calls them. The kernels' own tests go deeper."""

import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Integer, Matrix, Poly, Rational, Symbol, chebyshevt, div, eye, sqrt, symbols, zeros

from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    DimensionError,
    InputError,
    LagrangeBasis,
    LimitError,
    MatrixPolynomial,
    NotPolynomialError,
    SingularError,
)
from sympy_lfo.errors import NotSquareError
from sympy_lfo.structure.normal_forms import vectors
from tests.planted import degrees, reference_invariants
from tests.support import O, a, alpha, b, every, plain, random_matrix, reference_det, s, same, t

BASES = {
    "monomial": None,
    "laguerre": O.laguerre(alpha),
    "bernstein": BernsteinBasis(3),
    "lagrange": LagrangeBasis([0, 1, 2, b]),
}
WIDE = Matrix([[s * (s - a), I * s, s], [s - a, s**2 + sqrt(2), 0]])


def is_unimodular(matrix):
    det = reference_det(plain(matrix).expand()).cancel()
    return det != 0 and not det.has(s)


@every(BASES)
def test_transforms_in_any_basis(basis):
    P = MatrixPolynomial(WIDE, s, basis)
    S, U, V = P.smith_decomposition()
    assert P.smith_form() == S and (U * P * V).equals(S) and U.is_unimodular and V.is_unimodular
    for method in ("hermite_form", "popov_form"):
        H, U = getattr(P, method)()
        assert (U * P).equals(H) and U.is_unimodular and H.equals(getattr(MatrixPolynomial(WIDE, s), method)()[0])
        assert type(H.basis) is type(P.basis) or basis is BASES["lagrange"]
    (vector,) = P.nullspace()
    assert (P * vector).equals(zeros(2, 1)) and vector.degree() == 3


@given(st.integers(0, 10**6), st.integers(1, 3), st.integers(1, 3))
def test_forms_depend_only_on_the_row_space(seed, rows, cols):
    rng = random.Random(seed)
    matrix = random_matrix(rng, rows, cols, [0, 0, 1, s, s - 1, s**2])
    mixing = eye(rows) + random_matrix(rng, rows, pool=[0, 1, s]).lower_triangular(-1)
    P, Q = MatrixPolynomial(matrix, s), MatrixPolynomial(mixing[::-1, :] * matrix, s)
    assert P.hermite_form()[0] == Q.hermite_form()[0] and P.popov_form()[0] == Q.popov_form()[0]
    assert P.nullspace() == Q.nullspace() and len(P.nullspace()) == cols - P.rank()


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (2, 3)])
def test_zero_and_empty_matrices(shape):
    P = MatrixPolynomial(zeros(*shape), s)
    S, U, V = P.smith_decomposition()
    assert (S, plain(U), plain(V)) == (zeros(*shape), eye(shape[0]), eye(shape[1]))
    assert plain(P.hermite_form()[0]) == plain(P.popov_form()[0]) == zeros(*shape)
    assert Matrix.hstack(*map(plain, P.nullspace())) == eye(shape[1])
    found = P.eigenstructure()
    assert (found.rank, found.right_indices, found.left_indices) == (0, (0,) * shape[1], (0,) * shape[0])
    assert (P.eigenvals(), P.eigenvects(), P.neigenvals(), P.jordan_chains(0)) == ({}, [], [], [])


def test_transforms_of_floats_stay_exact():
    P = MatrixPolynomial([[0.3 * s + 0.1, 0.7], [0.9 * s + 0.3, 2.1]], s, O.legendre())
    H, U = P.hermite_form()
    assert (U * P - H).degree() < 0 and H.rank() == 1 and (P * P.nullspace()[0]).degree() < 0


@every(BASES)
@pytest.mark.parametrize("side", ["right", "left"])
def test_division(basis, side):
    A, B = Matrix([[s**3, a], [s, s**2 + 1], [1, 0]]), Matrix([[s**2, s], [s + 1, a]])
    A = A if side == "right" else A.T
    Q, R = map(plain, MatrixPolynomial(A, s, basis).div(MatrixPolynomial(B, s, O.hermite()), side))
    assert same((Q * B if side == "right" else B * Q) + R, A)
    above = (R * B.adjugate() if side == "right" else B.adjugate() * R).applyfunc(lambda e: e.cancel())
    assert max(degrees(above.tolist())) < Poly(B.det(), s).degree()


def test_division_by_and_of_scalars():
    T = O.chebyshev_t()
    p, q = s**5 + a * s + 1, b * s**2 - 1
    for found in (divmod(BasisPolynomial(p, s, T), q), divmod(p, BasisPolynomial(q, s, T))):
        assert all(part.basis == T and same(part, expected) for part, expected in zip(found, div(p, q, s)))
    Q, R = divmod(MatrixPolynomial([[p, q]], s), BasisPolynomial(q, s, T))
    assert same(plain(Q) * q + plain(R), Matrix([[p, q]])) and R.degree() == 1
    assert [plain(part) for part in divmod(s * eye(2), MatrixPolynomial([[s, 1], [0, s]], s))] == [
        eye(2),
        Matrix([[0, -1], [0, 0]]),
    ]


def test_common_divisors():
    common = Matrix([[s, 1], [a, s + 1]])
    A, B = Matrix([[s, 1], [0, s]]) * common, Matrix([[1, s**2]]) * common
    G, X, Y = map(plain, MatrixPolynomial(A, s, O.legendre()).gcrd(B))
    assert same(X * A + Y * B, G) and same(G, common)
    G, X, Y = map(plain, MatrixPolynomial(A.T, s).gcld(B.T))
    assert same(A.T * X + B.T * Y, G) and same(G, common.T)
    G, X, Y = map(plain, MatrixPolynomial([[s, s**2]], s).gcrd([[s - 1, s**2 - s]]))
    assert Matrix([[1, s], [0, 0]]) == G and same(X * Matrix([[s, s**2]]) + Y * Matrix([[s - 1, s**2 - s]]), G)


def test_controllability_is_left_coprimeness():
    A = Matrix([[1, 1], [0, 2]])
    P = MatrixPolynomial.pencil(eye(2), A, s)
    assert plain(P.gcld(Matrix([0, 1]))[0]) == eye(2)
    G, X, _ = P.gcld(Matrix([1, 0]))
    assert reference_invariants(plain(G)) == [1, s - 2] and X.shape == (2, 2) and not is_unimodular(G)


@every(BASES)
def test_value_at_a_matrix(basis):
    X = Matrix([[1, a], [2, Rational(1, 2)]])
    coeffs = [Matrix([[1, 2], [0, b], [3, 1]]), Matrix([[0, 1], [1, 0], [a, 0]]), Matrix([[1, 1], [0, 0], [0, 5]])]
    P = MatrixPolynomial(sum((c * s**k for k, c in enumerate(coeffs)), zeros(3, 2)), s, basis)
    assert same(P(X), sum((c * X**k for k, c in enumerate(coeffs)), zeros(3, 2)))
    assert same(P(X), divmod(P, s * eye(2) - X)[1])
    assert BasisPolynomial(X.charpoly(s).as_expr(), s, basis)(X) == zeros(2)


def test_value_at_a_matrix_however_it_is_typed():
    p = BasisPolynomial(chebyshevt(2, s), s, O.chebyshev_t())
    rows = [[1, 2], [3, 4]]
    assert p(rows) == p(np.array(rows)) == MatrixPolynomial(p, s)(Matrix(rows)) == 2 * Matrix(rows) ** 2 - eye(2)


P = MatrixPolynomial([[s, 1], [0, s]], s)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: P.div(P, side="up"), InputError, "'up'"),
        (lambda: P.div([[s, 1]]), NotSquareError, "1 x 2"),
        (lambda: P.div(s * eye(3)), DimensionError, "3 x 3"),
        (lambda: P.div([[s, s], [1, 1]]), SingularError, "singular"),
        (lambda: divmod(P, 0), ZeroDivisionError, "zero polynomial"),
        (lambda: divmod(P, "s"), TypeError, "unsupported"),
        (lambda: divmod(P, 1 / s), NotPolynomialError, "1/s"),
        (lambda: P.gcrd(MatrixPolynomial(t * eye(2), t)), InputError, "variable"),
        (lambda: P.gcrd([[s, 1, 0]]), DimensionError, "columns"),
        (lambda: P.gcld([[s, 1]]), DimensionError, "rows"),
        (lambda: P([[1, 2]]), NotSquareError, "1 x 2"),
        (lambda: P(eye(3)), DimensionError, "3 x 3"),
        (lambda: MatrixPolynomial([[s**600, 1]], s).nullspace(), LimitError, "1,200"),
        (lambda: MatrixPolynomial([symbols("c:101")], s).hermite_form(), LimitError, "parameters"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()


def general_pencil(rows, cols):
    return Matrix(rows, cols, lambda i, j: Symbol(f"p{i}{j}") * s + Symbol(f"q{i}{j}"))


def test_the_null_vector_of_a_general_pencil():
    matrix = general_pencil(3, 4)
    (vector,) = MatrixPolynomial(matrix, s).nullspace()
    rng = random.Random(0)
    point = {p: Integer(rng.randint(1, 99)) for p in sorted(matrix.free_symbols - {s}, key=str)}
    found = vector.as_explicit().xreplace(point).expand()
    assert (matrix.xreplace(point) * found).expand().is_zero_matrix and found[3].coeff(s, 3) == 1


def test_a_row_reduction_is_refused_before_it_fills_the_memory(monkeypatch):
    monkeypatch.setattr(vectors, "MAX_FORM_BYTES", 100_000)
    P = MatrixPolynomial(general_pencil(4, 4), s)
    for form in (P.hermite_form, P.smith_decomposition):
        with pytest.raises(LimitError, match="give some parameters values"):
            form()
