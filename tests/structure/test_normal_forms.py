"""Each kernel against the identity or the normalisation that defines its result."""

import random

import pytest
from sympy import I, Matrix, Poly, cos, diag, sin, sqrt, zeros

from sympy_lfo.ring import Ring
from sympy_lfo.structure.normal_forms import division, hermite, krylov, popov, smith, transforms
from tests.planted import degrees, hidden, minors_by_order, rectangular, reference_invariants
from tests.support import a, random_matrix, reference_det, s, same, t

SHAPES = [(3, 3), (2, 4), (4, 3)]


def read(*matrices):
    ring = Ring([entry for matrix in matrices for entry in matrix], s)
    return ring, *(ring.read_rows(matrix.as_immutable()) for matrix in matrices)


def written(ring, *parts):
    return [Matrix([[ring.write(entry, expanded=True) for entry in row] for row in rows]) for rows in parts]


def is_unimodular(matrix):
    det = reference_det(matrix).expand()
    return det != 0 and not det.has(s)


def sample(seed, shape):
    """Every third one has a rank defect, and the others a common factor now and then."""
    rng = random.Random(seed)
    pool = [0, 0, 1, -2, s, s + 1, s**2, 2 * s - 1, *([a, a * s] if seed % 2 else [])]
    inner = min(shape) - (seed % 3 == 0)
    return (random_matrix(rng, shape[0], inner, pool) * random_matrix(rng, inner, shape[1], pool[:6])).expand()


def samples(test):
    return pytest.mark.parametrize("matrix", [sample(seed, shape) for shape in SHAPES for seed in range(4)])(test)


@pytest.mark.parametrize("root", [2, a, sqrt(2), I, sin(t) + cos(t)], ids=str)
@pytest.mark.parametrize(("shape", "last"), [((3, 3), 1), ((3, 3), 0), ((3, 4), 1), ((4, 3), 0)])
def test_planted_invariant_factors(root, shape, last):
    diagonal = [s - root, s * (s - root), last * s * (s - root) ** 2]
    ring, rows = read(hidden(random.Random(sum(shape) + last), rectangular(diagonal, shape)))
    assert smith.invariant_factors(ring, rows, shape) == [ring.read(p) for p in diagonal]


@pytest.mark.parametrize("pool", [(0, 1, -1), (0, 1, -1, s)], ids=["constant", "polynomial"])
def test_repeated_factors_of_a_larger_matrix(pool):
    f, g = s**2 + s + 1, s - 1
    diagonal = [1, 1, g, f * g, f * g**2, f**2 * g**2 * s]
    ring, rows = read(hidden(random.Random(1), diag(*diagonal), pool))
    assert same(written(ring, [smith.invariant_factors(ring, rows, (6, 6))])[0], Matrix([diagonal]))


@samples
def test_smith_decomposition(matrix):
    ring, rows = read(matrix)
    diagonal, left, right = transforms.smith_decomposition(ring, rows, matrix.shape)
    assert diagonal == smith.invariant_factors(ring, rows, matrix.shape)
    diagonal, U, V = written(ring, [diagonal], left, right)
    assert same(diagonal, Matrix([reference_invariants(matrix)]))
    assert same(U * matrix * V, rectangular(diagonal, matrix.shape)) and is_unimodular(U) and is_unimodular(V)


@samples
@pytest.mark.parametrize("kernel", [hermite.hermite_form, popov.popov_form])
def test_row_forms(matrix, kernel):
    ring, rows = read(matrix)
    H, U = written(ring, *kernel(ring, rows, matrix.shape))
    assert same(U * matrix, H) and is_unimodular(U)
    rank = len(minors_by_order(matrix))
    assert H[rank:, :].is_zero_matrix
    table = [[Poly(entry, s) for entry in row] for row in H[:rank, :].tolist()]
    if kernel is hermite.hermite_form:
        pivots = [next(j for j, p in enumerate(row) if p) for row in table]
    else:
        pivots = [max(range(H.cols), key=lambda j, row=row: (row[j].degree(), j)) for row in table]
    assert pivots == sorted(set(pivots))
    for row, j in zip(table, pivots):
        assert row[j].LC() == 1 and all(other[j].degree() < row[j].degree() for other in table if other is not row)


@samples
def test_null_basis_is_minimal(matrix):
    ring, rows = read(matrix)
    (N,) = written(ring, popov.left_null_basis(ring, rows, matrix.shape))
    assert N.rows == matrix.rows - len(minors_by_order(matrix))
    if N.rows:
        # Forney's test: full rank everywhere, and row degrees that add up to the degree of the largest minors.
        assert same(N * matrix, zeros(N.rows, matrix.cols)) and reference_invariants(N) == [1] * N.rows
        assert sum(degrees(N.tolist())) == max(minor.degree() for minor in minors_by_order(N)[-1])


def test_greatest_common_right_divisor():
    common = Matrix([[s, 1], [a, s + 1]])
    A, B = Matrix([[s, 1], [0, s]]) * common, Matrix([[1, s**2]]) * common
    ring, first, second = read(A, B)
    G, X, Y = written(ring, *popov.gcrd(ring, first, second, 2))
    assert same(X * A + Y * B, G) and same(G, common)


def test_division_by_a_matrix_with_a_singular_leading_coefficient():
    A, B = Matrix([[s**3, a], [s, s**2 + 1], [1, 0]]), Matrix([[s**2, s], [s, a]])
    ring, dividend, divisor = read(A, B)
    Q, R = written(ring, *division.right_divide(ring, dividend, divisor))
    assert same(Q * B + R, A)
    assert max(degrees((R * B.adjugate()).expand().tolist())) < Poly(B.det(), s).degree()


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("prime", [krylov.PRIME, 2, 3])
def test_linear_systems_agree_with_row_reduction(monkeypatch, seed, prime):
    """A small prime often gives the wrong degrees, which must then be noticed."""
    rng = random.Random(seed)
    square = diag(s**2 + 1, s**2 + 1, s**2 - seed, s**2 / 3) + random_matrix(rng, 4, pool=[0, 0, 0, 1, 2 * s])
    tall = random_matrix(rng, 5, 3, [0, 1, 6, s / 2, s**2 - 1, 3 * s**2]) * diag(1, 1, 1 + seed % 2 * s)
    ring, first, second = read(hidden(rng, square, (0, 1, -1)), tall)

    def results():
        return hermite.hermite_form(ring, first, (4, 4)), popov.left_null_basis(ring, second, (5, 3))

    monkeypatch.setattr(krylov, "PRIME", prime)
    found = results()
    monkeypatch.setattr(krylov, "integer_coefficients", lambda field, rows: None)
    assert found == results()
