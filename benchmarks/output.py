"""The LaTeX of a derivation, against SymPy's `latex` of the same coefficients, which lays nothing out.

With ``SYMPY_LFO_BASELINE`` set to the folder of another version of this package, that is a second peer.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from sympy import Rational, latex

from benchmarks.inputs import alpha, beta, dense, s
from sympy_lfo import MatrixPolynomial, OrthogonalBasis

POINT = {alpha: Rational(2, 7), beta: Rational(3, 5), s: Rational(5, 11)}
BASES = {"Jacobi(α, β)": OrthogonalBasis.jacobi(alpha, beta, monic=True), "Laguerre(α)": OrthogonalBasis.laguerre(alpha)}
CASES = [("Jacobi(α, β)", 4, 10), ("Laguerre(α)", 6, None)]


def derivation(family, size):
    return MatrixPolynomial(dense(size, 2), s).leverrier(BASES[family])


def by_sympy(result):
    parts = [*(part for step in result.steps for part in step), result.det, result.adjugate]
    return "\n".join(latex(coefficient) for part in parts for coefficient in part.coeffs)


def measure(contender, family, size):
    """From the finished derivation to its text, with the making of SymPy's expressions included."""
    result = derivation(family, size)
    start = time.process_time()
    text = by_sympy(result) if contender == "sympy" else result.to_latex()
    return {"seconds": time.process_time() - start, "text": text}


def best(contender, family, size, repeats, folder=None):
    """The fastest of several runs, each in a new process."""
    root = Path(__file__).parents[1]
    command = [sys.executable, "-m", "benchmarks.output", contender, family, str(size)]
    if folder:  # its sympy_lfo is imported first, and then this checkout's benchmarks
        setup = f"import runpy, sys, sympy_lfo; sys.path.insert(0, {str(root)!r})"
        command[1:3] = ["-c", f"{setup}; runpy.run_module('benchmarks.output', run_name='__main__')"]
    runs = [subprocess.run(command, cwd=folder or root, stdout=subprocess.PIPE, check=True) for _ in range(repeats)]
    return min((json.loads(run.stdout) for run in runs), key=lambda run: run["seconds"])


def check(text, family, size):
    """The determinant and the adjugate, read back from the text, against SymPy's at one point."""
    from tests.printing.reader import Page

    basis, matrix = BASES[family].subs(POINT), dense(size, 2).subs(POINT)
    point = {latex(symbol): value for symbol, value in POINT.items()}
    page = Page(text, point, {r"\hatP": basis.polynomial, "L": basis.polynomial}, size)
    det, adj = ([sides[-1] for sides in page.rows if word in sides[0][0]][-1] for word in ("det", "adj"))
    if page.value(det) != matrix.det() or page.value(adj) != matrix.adjugate():
        raise SystemExit(f"the LaTeX reads back to another value in {family}")


def main(quick=False):
    from benchmarks.exact import seconds

    baseline, repeats = os.environ.get("SYMPY_LFO_BASELINE"), 1 if quick else 5
    columns = ["derivation of a quadratic", "`to_latex`", "SymPy's `latex`", "ratio", "baseline", "ratio", "target"]
    print(f"### LaTeX\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")
    for family, size, target in CASES:
        size = 2 if quick else size
        ours = best("ours", family, size, repeats)
        check(ours["text"], family, size)
        cells = [f"{family}, n = {size}", seconds(ours["seconds"])]
        for peer in (best("sympy", family, size, repeats), baseline and best("ours", family, size, repeats, baseline)):
            cells += [seconds(peer["seconds"]), f"{peer['seconds'] / ours['seconds']:.1f} x"] if peer else ["", ""]
        print(f"| {' | '.join(cells)} | {f'{target} x' if target else ''} |", flush=True)
    print()


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], sys.argv[2], int(sys.argv[3]))))
