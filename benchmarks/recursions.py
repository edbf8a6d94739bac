"""`polyeig` of the matrix Mandelbrot family of Chan (2019), Table 4.1, against LAPACK on its matrix."""

import resource
import subprocess
import sys
import time

import numpy as np
from scipy import linalg
from scipy.spatial import KDTree
from sympy import Symbol

from benchmarks.exact import seconds
from sympy_lfo import gallery, polyeig

AGREEMENT = 1e-11


def family(levels):
    """Past the twelfth level the constants repeat."""
    return gallery.matrix_mandelbrot((2 * gallery.matrix_mandelbrot_constants())[:levels], Symbol("z"))


def alone(levels):
    """CPU time, peak memory in MB and the error in the power sums, printed for the process that started this one."""
    start = time.process_time()
    values = polyeig(family(levels)).values
    spent = time.process_time() - start
    # The sums of the eigenvalues and of their squares are traces, which the sparse matrix gives exactly.
    entries = {place: int(entry) for place, entry in family(levels).C0.todok().items()}
    traces = [
        sum(entry for (i, j), entry in entries.items() if i == j),
        sum(entry * entries.get((j, i), 0) for (i, j), entry in entries.items()),
    ]
    error = max(abs((values**power).sum() - trace) for power, trace in enumerate(traces, 1))
    print(spent, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, error)


def measured(levels):
    command = [sys.executable, "-m", "benchmarks.recursions", str(levels)]
    spent, memory, error = map(
        float, subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    )
    if not error < AGREEMENT * family(levels).size:
        raise SystemExit(f"the power sums at {levels} levels are off by {error:.1e}")
    return spent, memory


def distance(values, expected):
    """The largest distance from a value of either set to the nearest of the other."""
    a, b = (np.column_stack([v.real, v.imag]) for v in (values, expected))
    return max(KDTree(a).query(b)[0].max(), KDTree(b).query(a)[0].max())


def main(quick=False):
    levels = 8 if quick else 10  # a smaller triple is solved through its pencil
    # First, because a new process reports at least the memory that this one has used.
    (first, memory), *larger = map(measured, [levels] if quick else [levels, levels + 2])
    triple = family(levels)
    matrix = np.zeros((triple.size, triple.size))
    for place, entry in triple.C0.todok().items():
        matrix[place] = entry
    start = time.process_time()
    expected = linalg.eigvals(matrix, overwrite_a=True, check_finite=False)
    theirs = time.process_time() - start
    result = polyeig(triple)
    apart = distance(result.values, expected)
    if result.method != "recursion" or len(result.values) != triple.size or apart > AGREEMENT:
        raise SystemExit(f"the values of the method {result.method} differ from LAPACK's by {apart:.1e}")
    print(f"### Matrix recursions\n\n| size | CPU time | memory | compared with | ratio |\n|{' --- |' * 5}")
    peer = f"`scipy.linalg.eigvals`, {seconds(theirs)}; values within {apart:.0e}"
    print(
        f"| {triple.size:,} | {seconds(first)} | {memory:.0f} MB | {peer} | {theirs / first:.3g} x faster |", flush=True
    )
    for spent, memory in larger:
        row = f"| {family(levels + 2).size:,} | {seconds(spent)} | {memory:.0f} MB | size {triple.size:,} |"
        print(f"{row} {spent / first:.3g} x as long |")
    print()


if __name__ == "__main__":
    alone(int(sys.argv[1]))
