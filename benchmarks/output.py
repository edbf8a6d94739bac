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
BASES = {
    "Jacobi(α, β)": OrthogonalBasis.jacobi(alpha, beta, monic=True),
    "Laguerre(α)": OrthogonalBasis.laguerre(alpha),
}
CASES = [("Jacobi(α, β)", 4, 10), ("Laguerre(α)", 4, None)]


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


def run(contender, family, size, folder=None):
    """One measurement in a new process; with a `folder`, of the package in there."""
    root = Path(__file__).parents[1]
    setup = f"import runpy, sys, sympy_lfo; sys.path.insert(0, {str(root)!r})"
    program = f"{setup}; runpy.run_module('benchmarks.output', run_name='__main__')"
    command = [sys.executable, "-c", program, contender, family, str(size)]
    return json.loads(subprocess.run(command, cwd=folder or root, stdout=subprocess.PIPE, check=True).stdout)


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

    baseline, repeats = os.environ.get("SYMPY_LFO_BASELINE"), 1 if quick else 3
    columns = ["derivation of a quadratic", "`to_latex`", "SymPy's `latex`", "ratio", "baseline", "ratio", "target"]
    print(f"### LaTeX\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")
    for family, size, target in CASES:
        size = 2 if quick else size
        contenders = [("ours", None), ("sympy", None), *([("ours", baseline)] if baseline else [])]
        rounds = [[run(name, family, size, folder) for name, folder in contenders] for _ in range(repeats)]
        check(rounds[0][0]["text"], family, size)
        ours, *peers = (min(result["seconds"] for result in results) for results in zip(*rounds))
        cells = [f"{family}, n = {size}", seconds(ours)]
        cells += [cell for peer in peers for cell in (seconds(peer), f"{peer / ours:.1f} x")] + ["", ""] * (
            not baseline
        )
        print(f"| {' | '.join(cells)} | {f'{target} x' if target else ''} |", flush=True)
    print()


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], sys.argv[2], int(sys.argv[3]))))
