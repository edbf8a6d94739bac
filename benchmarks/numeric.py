"""`polyeig` and `pseudospectrum` against LAPACK, MPSolve and the figures of Chan (2019)."""

import multiprocessing
import resource
import shutil
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from scipy import linalg
from scipy.spatial import KDTree
from sympy import Poly, Symbol

from benchmarks.exact import seconds
from sympy_lfo import MatrixPolynomial, gallery, polyeig, pseudospectrum

z = Symbol("z")


def timed(function, *args, repeats=3, clock=time.perf_counter):
    """The result and the fastest of several runs; a run of more than a few seconds is not repeated."""
    times = []
    while len(times) < repeats and sum(times[:1]) < 4:
        start = clock()
        result = function(*args)
        times.append(clock() - start)
    return result, min(times)


def require(condition, title):
    if not condition:
        raise SystemExit(f"the answers differ on: {title}")


def distance(ours, theirs):
    """The largest relative distance between nearest values, or infinity if they do not pair off."""
    gaps, nearest = KDTree(np.column_stack([ours.real, ours.imag])).query(np.column_stack([theirs.real, theirs.imag]))
    return (gaps / np.abs(theirs)).max() if len(ours) == len(theirs) == len(set(nearest)) else np.inf


def dense(matrix):
    array = np.zeros(matrix.shape)
    for place, value in matrix.todok().items():
        array[place] = value
    return array


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def header(title, *columns):
    print(f"### {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def compare(title, ours, peer, theirs, difference, target):
    require(difference < 1e-4, title)
    row(title, seconds(ours), peer, seconds(theirs), f"{theirs / ours:,.3g} x", target, f"{difference:.0e}")


def euclid_roots(k):
    """From the index to the roots: building the triple is part of the time."""
    return polyeig(gallery.euclid(k, z)).values


def against_lapack(k):
    values, ours = timed(euclid_roots, k)
    expected, theirs = timed(linalg.eigvals, dense(gallery.euclid(k, z).C0))
    title = f"Euclid E_{k}, {len(values):,} roots"
    compare(title, ours, "`scipy.linalg.eigvals`", theirs, distance(values, expected), "50 x")


def against_mpsolve(k):
    coeffs = Poly(gallery.euclid(k, z).det(), z).all_coeffs()[::-1]
    title = f"Euclid E_{k}, {len(coeffs) - 1:,} roots"
    if not shutil.which("mpsolve"):
        row(title, "", "MPSolve is not installed", "", "", "50 x", "")
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "euclid.pol")
        path.write_text(f"Degree={len(coeffs) - 1};\nMonomial;\nInteger;\nReal;\n" + "".join(f"{c}\n" for c in coeffs))
        output, theirs = timed(subprocess.check_output, ["mpsolve", "-Ga", "-o15", "-Ob", str(path)])
    expected = np.array(output.split(), dtype=float).view(complex)
    values, ours = timed(euclid_roots, k)
    compare(title, ours, "MPSolve, 15 digits", theirs, distance(values, expected), "50 x")


def arrays(n, monic):
    """The peer is LAPACK alone, on a companion pencil that is built outside its time."""
    A0, A1, A2 = np.random.default_rng(0).normal(size=(3, n, n))
    A2 = np.eye(n) if monic else A2
    c0, c1 = np.block([[-A1, -A0], [np.eye(n), np.zeros((n, n))]]), linalg.block_diag(A2, np.eye(n))
    values, ours = timed(lambda: polyeig(MatrixPolynomial.from_coeffs([A0, A1, A2], z)).values, repeats=7)
    expected, theirs = timed(linalg.eigvals, c0, None if monic else c1, repeats=7)
    title = f"{'monic ' * monic}quadratic from NumPy arrays, n = {n}"
    compare(title, ours, "`scipy.linalg.eigvals`", theirs, distance(values, expected), "near 1 x")


def against_svd(levels, points):
    """A matrix Mandelbrot pencil whose constants are Hessenberg, with entries -1, 0 and 1."""
    rng = np.random.default_rng(0)
    constants = [np.triu(rng.integers(-1, 2, (4, 4)), 1) - np.eye(4, k=-1, dtype=int) for _ in range(levels)]
    T = gallery.matrix_mandelbrot(constants, z)
    result, ours = timed(lambda: pseudospectrum(T, points=points))
    matrix, identity = dense(T.C0), np.eye(T.size)
    expected, theirs = timed(
        lambda: np.array([[linalg.svdvals((x + 1j * y) * identity - matrix)[-1] for x in result.x] for y in result.y])
    )
    title = f"pseudospectrum, size {T.size}, {points} x {points} points"
    compare(title, ours, "an SVD at each point", theirs, np.abs(result.values / expected - 1).max(), "10 x")


def narayana_power_sums(n):
    """The degree, and the sums of the roots and of their squares, from the three leading coefficients."""
    members = [(0, [1, 0, 0])] * 3
    for _ in range(3, n + 1):
        (d, a), (e, b) = members[-1], members[-3]
        degree = d + e + 1
        members.append((degree, [sum(a[i] * b[k - i] for i in range(k + 1)) + (k == degree) for k in range(3)]))
    degree, (_, first, second) = members[n]
    return degree, -first, first**2 - 2 * second


def large_run(family, index):
    result, spent = timed(lambda: polyeig(getattr(gallery, family)(index, z)), repeats=1)
    # The peak that getrusage reports on Linux includes the parent's.
    status = Path("/proc/self/status")
    if status.exists():
        megabytes = int(status.read_text().split("VmHWM:")[1].split()[0]) / 1024
    else:
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    return result.values, result.error_bounds.max(), spent, megabytes


def large(title, family, index):
    """The roots, the time and the first cells of a row, from a process of its own so that the memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        values, bound, spent, megabytes = pool.submit(large_run, family, index).result()
    return values, spent, [title, f"{len(values):,}", seconds(spent), f"{megabytes:.0f} MB", f"{bound:.0e}"]


def main(quick=False):
    header("Against peers", "work", "time", "peer", "its time", "ratio", "target", "difference")
    against_lapack(7 if quick else 13)
    against_mpsolve(6 if quick else 11)
    for monic in (False, True):
        arrays(10 if quick else 200, monic)
    against_svd(*((4, 8) if quick else (6, 100)))
    print()

    header("Large degrees", "work", "roots", "time", "memory", "error bound", "figure", "target")
    k = 8 if quick else 15
    values, _, cells = large(f"Euclid E_{k}", "euclid", k)
    radius = np.abs(values + 0.5).max()
    require(quick or f"{radius:.5f}" == "1.11802", cells[0])
    row(*cells, f"max abs(root + 1/2) = {radius:.6f}", "1.11802 for E_15")
    small, big = (10, 16) if quick else (30, 36)
    before = None
    for n in (small, big):
        values, spent, cells = large(f"Narayana r_{n}", "narayana_mandelbrot", n)
        degree, *sums = narayana_power_sums(n)
        require(len(values) == degree and np.allclose([values.sum(), (values**2).sum()], sums, 0, 1e-6), cells[0])
        row(
            *cells,
            *([f"{spent / before:.1f} x the time of r_{small}", "25 x and 4 GB at most"] if before else ["", ""]),
        )
        before = spent
    print()
