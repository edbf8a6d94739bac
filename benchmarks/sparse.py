"""A few eigenvalues of large quadratic problems, against `eigs` on a companion pencil that is built by hand."""

import time
import tracemalloc

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigs

from benchmarks.exact import seconds
from benchmarks.numeric import distance, header, require, row, timed, z
from sympy_lfo import MatrixPolynomial, polyeig

COUNT = 6


def second_differences(n):
    return (n + 1) ** 2 * sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (n, n), format="csc")


def damped(K):
    M = sparse.identity(K.shape[0], format="csc")
    return [K, M / 100 + K / 1000, M]


def string(n):
    return damped(second_differences(n))


def moving_string(n):
    K, D, M = string(n)
    return [K, D + n / 10 * sparse.diags([-1.0, 1.0], [-1, 1], (n, n), format="csc"), M]


def membrane(n):
    side = round(n**0.5)
    return damped(sparse.kronsum(second_differences(side), second_differences(side) / 2, format="csc"))


def ours(coeffs, near, vectors):
    return polyeig(MatrixPolynomial.from_coeffs(coeffs, z), vectors, COUNT, near).values


def theirs(coeffs, near, vectors):
    K, D, M = coeffs
    identity, dtype = sparse.identity(K.shape[0]), np.result_type(float, near)
    A = sparse.bmat([[None, identity], [-K, -D]], format="csc", dtype=dtype)
    B = sparse.block_diag([identity, M], format="csc", dtype=dtype)
    found = eigs(A, COUNT, B, sigma=near, v0=np.random.default_rng(0).random(A.shape[0]), return_eigenvectors=vectors)
    return found[0] if vectors else found


def megabytes(*args):
    tracemalloc.start()
    try:
        ours(*args)
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()


def main(quick=False):
    header("Sparse problems", "work", "time", "arrays", "`eigs`", "ratio", "target", "difference")
    size = 400 if quick else 100_000
    for model, n, near, vectors in [
        (string, size // 2, 10j, True),
        (string, size, 10j, True),
        (string, size, 0, True),
        (moving_string, size, 10j, False),
        (moving_string, size, 10j, True),
        (membrane, size, 10j, True),
    ]:
        args = (coeffs := model(n)), near, vectors
        title = f"{model.__name__.replace('_', ' ')}, n = {coeffs[0].shape[0]:,}, near {near}{', vectors' * vectors}"
        (values, own), (expected, peer) = (timed(f, *args, clock=time.process_time) for f in (ours, theirs))
        require((difference := distance(values, expected)) < 1e-4, title)
        cells = seconds(own), f"{megabytes(*args):.0f} MB", seconds(peer), f"{peer / own:.3g} x"
        row(title, *cells, "1 x", f"{difference:.0e}")
    print()
