"""Every path to det and adj against the others, and against SymPy."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Matrix, Rational, diag, eye, sqrt

from sympy_lfo import MatrixPolynomial, leverrier_charpoly
from sympy_lfo.algebra import determinants as blocks
from sympy_lfo.algebra import elimination, matrices
from sympy_lfo.objects.expansion import value_of
from sympy_lfo.polynomials.value import workspace
from tests.support import a, b, plain, random_matrix, reference_det, s, same

POOLS = {
    "integers": [s**2 - 3, 2 * s, -1, 4, s + 1, 7 * s**3, 5],
    "sparse": [0, 0, 0, s, 1, s - 2],
    "no constant term": [s, -2 * s, s**2, s**2 - s, 3 * s],
    "rationals": [s / 3, Rational(1, 2), 1, s**2 / 5 - 1],
    "symbols": [a * s, b, 1, s, 0, 1 / a, s / (b + 1)],
    "surds": [I * s, sqrt(2), 1, s + I, 0],
}


def check(matrix):
    P = MatrixPolynomial(matrix, s)
    det, adjugate = P.det_adjugate()
    result = P.leverrier()
    assert (result.det, result.adjugate) == (det, adjugate)
    assert P.det_in_basis() == det
    space = workspace(value_of(P))
    rows = value_of(P).rows(space)
    assert elimination.sparse_determinant(space, matrices.to_sparse(rows), P.rows) == blocks.determinant(space, rows)
    point = {a: 3, b: 5, s: 7}
    value = matrix.subs(point)
    assert same(det.as_expr().subs(point), reference_det(value))
    assert same(plain(adjugate).subs(point), value.adjugate())
    return det, adjugate


@given(st.sampled_from(list(POOLS)), st.integers(1, 6), st.integers(0, 10**6))
def test_random(kind, size, seed):
    check(random_matrix(random.Random(seed), min(size, 4) if kind in ("symbols", "surds") else size, pool=POOLS[kind]))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("rank", [5, 4])
def test_singular(seed, rank):
    rng = random.Random(seed)
    pool = [s, 1, -2, 3, s - 1]
    det, adjugate = check((random_matrix(rng, 6, rank, pool) * random_matrix(rng, rank, 6, pool)).expand())
    assert det.coeffs == (0,)
    assert adjugate.rank() == (rank == 5)


@pytest.mark.parametrize("triangular", [False, True])
@pytest.mark.parametrize("singular", [False, True])
def test_permuted_blocks(triangular, singular):
    rng = random.Random(1)
    last = Matrix([[s, s], [a, a]]) if singular else Matrix([[s / b, 1], [a, s]])
    matrix = diag(random_matrix(rng, 5, pool=POOLS["integers"]), last)
    matrix[0, 6] = s * int(triangular)
    order = rng.sample(range(7), 7)
    check(matrix.extract(order, order))


def test_dense_symbolic_determinant_past_the_budget_for_minors(monkeypatch):
    monkeypatch.setattr(blocks, "_MINORS_PER_CUBE", 0)
    check(random_matrix(random.Random(0), 4, pool=[a * s, b, 1, s]))


def test_high_degree():
    matrix = Matrix([[(s + 1) ** 200, s**199 - 1], [3, (s - 2) ** 200]])
    assert MatrixPolynomial(matrix, s).det_in_basis()(5) == matrix.subs(s, 5).det()


def test_large_coefficients_factor():
    product = (10**30 * a + b) * (10**31 * a + b + 1)
    assert MatrixPolynomial(product.expand() * eye(1), s).coeffs[0][0] == product


@given(st.randoms(use_true_random=False), st.integers(1, 3), st.sampled_from([2, 10**30]))
def test_rational_determinants_at_a_point(rng, grade, size):
    """Small entries make the leading coefficient singular now and then, and large ones need many primes."""
    coeffs = [Matrix(5, 5, lambda i, j: Rational(rng.randint(-size, size), 1 + i % 2)) for _ in range(grade + 1)]
    at_three = sum((c * 3**k for k, c in enumerate(coeffs)), Matrix.zeros(5))
    assert MatrixPolynomial.from_coeffs(coeffs, s).det().subs(s, 3) == at_three.to_DM().to_field().det()


@given(st.randoms(use_true_random=False), st.integers(1, 7))
def test_characteristic_polynomials_of_sparse_matrices(rng, size):
    A = Matrix(size, size, lambda i, j: rng.choice([0, 0, 0, 1, -4, Rational(2, 3)]))
    assert list(leverrier_charpoly(A, s).det.coeffs) == A.charpoly(s).all_coeffs()[::-1]
