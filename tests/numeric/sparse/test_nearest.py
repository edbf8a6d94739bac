"""`polyeig` with a count, against closed forms and the dense route."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import linalg, sparse
from sympy import I, Integer, Rational, Symbol, latex, pretty

from sympy_lfo import (
    ConvergenceError,
    DimensionError,
    InputError,
    LimitError,
    MatrixPolynomial,
    OrthogonalBasis,
    SingularError,
    gallery,
    polyeig,
)
from sympy_lfo.numeric import eigenvalues
from sympy_lfo.numeric.sparse import arnoldi, polynomial
from tests.numeric.models import beam, beam_frequency, chain, proportional_modes
from tests.numeric.references import from_arrays, mismatch, numeric_bases
from tests.support import every, z

pytestmark = pytest.mark.filterwarnings("error")
N = 400
IDENTITY = sparse.identity(N)


@pytest.fixture(autouse=True)
def _no_dense_fallback(monkeypatch):
    monkeypatch.setattr(eigenvalues, "_MAX_FALLBACK_SIZE", 0)


def nearest(values, count, near):
    return values[np.lexsort((-values.imag, abs(values - near)))[:count]]


def damped(K, a, b):
    identity = sparse.identity(K.shape[0])
    return from_arrays([K, a * identity + b * K, identity])


def banded(seed, grade, n):
    rng = np.random.default_rng(seed)
    return [sparse.spdiags(rng.normal(size=(4, n)), [-5, -1, 0, 1], n, n) for _ in range(grade + 1)]


def drifting(speed):
    """Convection and diffusion. The vectors grow by ``exp(speed)`` from one entry to the next."""
    matrix = sparse.diags([-1 - speed, 2.0, -1 + speed], [-1, 0, 1], (N, N))
    return matrix, 2 - 2 * np.sqrt(1 - speed**2) * np.cos(np.pi * np.arange(1, N + 1) / (N + 1))


@pytest.mark.parametrize("near", [0, 0.1j, 0.02, Rational(1, 10) * I, np.complex64(0.5j)])
def test_one_factorization_gives_the_nearest_values(near, monkeypatch):
    factored, splu = [], polynomial.splu
    monkeypatch.setattr(polynomial, "splu", lambda matrix: factored.append(matrix.shape) or splu(matrix))
    K, stiffnesses = chain(N)
    result = polyeig(damped(K, 0.001, 0.01), count=Integer(5), near=near)
    assert mismatch(result.values, nearest(proportional_modes(stiffnesses, 0.001, 0.01), 5, complex(near))) < 1e-10
    assert (result.method, result.infinite, factored) == ("arnoldi", None, [(N, N)])


@every(dict(list(numeric_bases(3).items())[-11:]))
def test_vectors_and_conditioning_in_every_kind_of_basis(basis, monkeypatch):
    monkeypatch.setattr(eigenvalues, "_MIN_ITERATED_SIZE", 0)
    P = from_arrays(banded(0, 3, 32), basis)
    result, dense = polyeig(P, vectors=True, count=4, near=0.3 + 0.2j), polyeig(P, vectors=True)
    assert mismatch(result.values, nearest(dense.values, 4, 0.3 + 0.2j)) < 1e-11
    places = abs(dense.values[:, None] - result.values).argmin(axis=0)
    for ours, theirs in ((result.right, dense.right), (result.left, dense.left)):
        assert abs(np.einsum("ij,ij->j", ours.conj(), theirs[:, places])) == pytest.approx(1)
    assert result.condition_numbers == pytest.approx(dense.condition_numbers[places], rel=0.05)
    assert (result.method, result.backward_errors.max() < 1e-12) == ("arnoldi", True)


def test_full_complex_arrays():
    A = np.random.default_rng(0).normal(size=(300, 300, 2)) @ [1, 1j]
    result = polyeig(from_arrays([A, np.eye(300)]), vectors=True, count=3, near=1)
    assert mismatch(result.values, nearest(-linalg.eigvals(A), 3, 1)) < 1e-11
    assert abs(result.left.conj().T @ A + result.values[:, None] * result.left.conj().T).max() < 1e-11


def test_the_low_modes_of_a_stiff_beam():
    assert abs(polyeig(from_arrays(beam(200)), count=4).values / beam_frequency(2) - 1j).min() < 3e-8


def test_a_mesh_too_fine_for_doubles_is_warned_of():
    K = chain(N)[0]
    with pytest.warns(linalg.LinAlgWarning, match="ill-conditioned"):
        values = polyeig(damped(K @ K @ K * np.pi, 0, 0), count=2).values
    assert values.all()


def test_a_shift_that_is_an_eigenvalue():
    K, stiffnesses = chain(N)
    modes = proportional_modes(stiffnesses, 0.001, 0)
    assert mismatch(polyeig(damped(K, 0.001, 0), count=5, near=modes[7]).values, nearest(modes, 5, modes[7])) < 1e-11


@pytest.mark.parametrize(("a", "b"), [(0, 0), (0, 1), (0.001, 0)])
@pytest.mark.parametrize(("count", "near"), [(1, 0), (6, 0), (3, 0.001j)])
def test_rigid_body_modes_are_zero(a, b, count, near):
    K, stiffnesses = chain(N, free=True)
    expected = nearest(proportional_modes(np.pi * stiffnesses, a, b), count, near)
    result = polyeig(damped(np.pi * K, a, b), vectors=True, count=count, near=near)
    assert np.count_nonzero(result.values == 0) == np.count_nonzero(expected == 0)
    assert mismatch(result.values, expected) < 1e-9
    assert result.right[:, result.values == 0] == pytest.approx(N**-0.5)


def test_a_zero_constant_coefficient():
    assert polyeig(from_arrays([0 * IDENTITY, chain(N)[0]]), count=3).values.tolist() == [0, 0, 0]


@pytest.mark.parametrize("near", [0, 0.02j])
def test_every_copy_of_a_multiple_value(near, monkeypatch):
    # With a loose tolerance rounding has no time to bring in the copies.
    monkeypatch.setattr(arnoldi, "_TIGHT", 1e-9)
    K, stiffnesses = chain(100)
    result = polyeig(damped(sparse.block_diag([K] * 4), 0, 0.01), vectors=True, count=10, near=near)
    expected = nearest(proportional_modes(np.tile(stiffnesses, 4), 0, 0.01), 10, near)
    assert np.sort(abs(result.values - near)) == pytest.approx(abs(expected - near), rel=1e-8)
    assert np.linalg.matrix_rank(result.right[:, abs(result.values - expected[0]) < 1e-8], 1e-4) == 4


@pytest.mark.parametrize("vectors", [False, True])
def test_far_from_symmetric_values_are_right_or_flagged(vectors):
    def solved(speed):
        K, stiffnesses = drifting(speed)
        near = 1j * np.sqrt(stiffnesses[1])
        values = polyeig(damped(K, 0.001, 0), vectors, 4, near).values
        return mismatch(values, nearest(proportional_modes(stiffnesses, 0.001, 0), 4, near))

    assert max(solved(0.01), solved(0.1)) < 1e-8
    with pytest.warns(linalg.LinAlgWarning, match="ill-conditioned"):
        solved(0.13)
    with pytest.raises(ConvergenceError, match="singular to working precision all round"):
        solved(0.6)


def test_fewer_finite_values_than_were_asked_for():
    masses = sparse.diags((np.arange(N) < 2) * 1.0)
    with pytest.warns(linalg.LinAlgWarning, match="count is 5, but only 2"):
        values = polyeig(from_arrays([chain(N)[0], masses]), count=5).values
    assert mismatch(values, -1 / linalg.eigvals(linalg.inv(chain(N)[0].toarray())[:2, :2])) < 1e-11
    with pytest.warns(linalg.LinAlgWarning, match="only 0"):
        assert polyeig(from_arrays([IDENTITY, 0 * IDENTITY]), vectors=True, count=1).right.shape == (N, 0)


@pytest.mark.parametrize("ratio", [0, 1, np.pi])
def test_a_singular_problem_is_refused(ratio):
    S = sparse.diags([ratio, ratio**2], [0, 1], (N - 1, N), dtype=float)
    with pytest.raises(SingularError, match="singular=True"):
        polyeig(from_arrays([S.T @ chain(N - 1)[0] @ S, S.T @ S]), count=3)


def test_a_crowd_far_from_the_shift(monkeypatch):
    monkeypatch.setattr(arnoldi, "_WIDE_RESTARTS", 1)
    K, stiffnesses = chain(200)
    with pytest.raises(ConvergenceError, match=r"move `near` closer to them, such as to -0\.0\d+\+1\.9"):
        polyeig(damped(K, 0.1, 0), count=4, near=10j)
    monkeypatch.setattr(eigenvalues, "_MAX_FALLBACK_SIZE", 400)
    values = polyeig(damped(K, 0.1, 0), count=4, near=10j).values
    assert mismatch(values, nearest(proportional_modes(stiffnesses, 0.1, 0), 4, 10j)) < 1e-12


def test_small_problems_and_triples_take_a_count_too():
    P = MatrixPolynomial((z**2 + 1) * (z - 3) * (z + 2), z)
    assert repr(polyeig(P, count=2, near=2.9)) == "<Eigensystem: 2 nearest [1j, 3]>"
    T = gallery.mandelbrot(6, z)
    expected = nearest(polyeig(T).values, 3, 1j)
    assert mismatch(polyeig(T, count=3, near=I).values, expected) == 0
    assert polyeig(T, count=3, near=I).error_bounds.shape == (3,)
    assert mismatch(polyeig(T, vectors=True, count=3, near=I).values, expected) < 1e-12


@settings(max_examples=5)
@given(st.integers(0, 10**6), st.integers(1, 8))
def test_badly_scaled_problems_agree_with_the_dense_route(seed, count):
    rng = np.random.default_rng(seed)
    rows, columns = (sparse.diags(10 ** rng.uniform(-4, 4, 150)) for _ in range(2))
    P = from_arrays([rows @ c @ columns * 1e3**k for k, c in enumerate(banded(seed, 2, 150))])
    values = polyeig(P).values
    near = 1.01 * rng.choice(values) + 1e-6j
    assert mismatch(polyeig(P, count=count, near=near).values, nearest(values, count, near)) < 1e-8


def test_a_large_problem_stays_sparse_in_any_basis():
    K, stiffnesses = chain(n := 10_000)
    P = damped(K * n**2, 0.01, 0.001)
    tracemalloc.start()
    try:
        result = polyeig(P.to_basis(OrthogonalBasis.chebyshev_t()), vectors=True, count=6, near=10j)
        with pytest.raises(LimitError, match=r"is 20,000, above the limit.*count=6"):
            polyeig(P)
        assert tracemalloc.get_traced_memory()[1] < 2500 * n
    finally:
        tracemalloc.stop()
    assert mismatch(result.values, nearest(proportional_modes(stiffnesses * n**2, 0.01, 0.001), 6, 10j)) < 1e-8
    assert result.backward_errors.max() < 1e-13
    with pytest.raises(LimitError, match="Krylov basis"):
        polyeig(damped(chain(10**5)[0], 0, 0), count=1000)


@pytest.mark.parametrize("form", ["coo", "csr", "lil", "dia"])
@pytest.mark.parametrize("dtype", ["float32", "complex64", "int8"])
def test_sparse_coefficients_of_any_kind(form, dtype):
    entries = [[3, 0], [1, 2]] if dtype == "int8" else [[0.3, 0], [1, 0.2]]
    given = sparse.csr_array(np.array(entries, dtype=dtype)).asformat(form)
    P = from_arrays([given, np.eye(2, dtype=int)])
    given *= 0
    assert polyeig(P).values.tolist() == [-entries[0][0], -entries[1][1]]
    assert P.coeffs[0][0, 0] == entries[0][0]


def test_bad_sparse_coefficients_are_named_at_any_size():
    identity = sparse.identity(10**4)
    with pytest.raises(InputError, match=r"entry \(7, 5\) of coefficient 1 must be finite, got nan"):
        from_arrays([identity, sparse.coo_matrix(([np.nan], ([7], [5])), identity.shape)])
    with pytest.raises(DimensionError, match="but coefficient 1 is 3 x 3"):
        from_arrays([identity, sparse.identity(3)])


def test_a_sparse_pencil():
    K, stiffnesses = chain(5001)
    P = MatrixPolynomial.pencil(sparse.identity(5001, dtype="uint8"), K.astype("int8"), z)
    assert mismatch(polyeig(P, count=3).values, stiffnesses[:3]) < 1e-9


@pytest.mark.parametrize(("copies", "a", "b", "near", "count"), [(3, 0.3, 1, 0.88j, 7), (4, 0, 0, 0.1 + 0.7j, 3)])
def test_every_copy_of_a_multiple_value_in_a_crowd(copies, a, b, near, count):
    K, stiffnesses = chain(60)
    values = polyeig(damped(sparse.block_diag([K] * copies), a, b), count=count, near=near).values
    assert mismatch(values, nearest(np.tile(proportional_modes(stiffnesses, a, b), copies), count, near)) < 1e-9


def test_a_polynomial_too_large_to_hash_is_printed_renamed_and_solved():
    K, stiffnesses = chain(n := 5_000)
    P, w = damped(K * n**2, 0.1, 0), Symbol("w")
    with pytest.raises(LimitError):
        hash(P)
    assert all("5000" in show([P]) for show in (str, latex, pretty))
    renamed = [P.subs(z, w), P.subs({z: w}, simultaneous=True), P.xreplace({z: w})]
    assert [Q.var for Q in renamed] == [w] * 3
    values = polyeig(renamed[0], count=Integer(2), near=10 * I).values
    assert mismatch(values, nearest(proportional_modes(stiffnesses * n**2, 0.1, 0), 2, 10j)) < 1e-8


@pytest.mark.parametrize("seed", range(4))
def test_a_shift_at_zero_does_not_make_more_zeros_than_there_are(seed):
    rng = np.random.default_rng(seed)
    blocks = rng.normal(size=(80, 3, 2, 2))
    blocks[0, 0], blocks[1, 0] = 0, 1e-7 * blocks[1, 0]
    companions = [np.vstack([np.eye(2, 4, 2), -linalg.solve(M, np.hstack([K, D]))]) for K, D, M in blocks]
    mixer = sparse.diags([np.ones(160), 0.3 * rng.normal(size=158)], [0, 2])
    P = from_arrays([mixer @ sparse.block_diag(list(blocks[:, k])) @ mixer.T for k in range(3)])
    values = polyeig(P, count=6).values
    assert np.count_nonzero(values == 0) == 2
    assert np.sort(abs(values)) == pytest.approx(np.sort(abs(np.linalg.eigvals(companions)).ravel())[:6], rel=1e-5)
