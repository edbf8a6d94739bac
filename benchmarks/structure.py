"""Normal forms against PARI/GP and Singular, and case splits. Each run has a process of its own."""

import json
import random
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

from sympy import QQ, ZZ, Matrix, Poly, diag, eye, sympify
from sympy.polys.matrices import DomainMatrix

from benchmarks.exact import seconds
from benchmarks.inputs import a, b, dense, s
from sympy_lfo import MatrixPolynomial, Unresolved

POINT = 7
PATIENCE = 120
"""Seconds of CPU time after which Singular is stopped."""


def unimodular(rng, size):
    lower, upper = (Matrix(size, size, lambda i, j: rng.randint(-1, 1)).lower_triangular(-1) + eye(size) for _ in "LU")
    return lower.to_DM() * upper.T.to_DM()


def mixed(matrix, seed):
    """`matrix` between constant unimodular matrices."""
    rng = random.Random(seed)
    return (unimodular(rng, matrix.rows) * matrix.to_DM() * unimodular(rng, matrix.rows)).to_Matrix()


def repeated(size):
    """Of degree 2, with two quadratics that each divide about half of the invariant factors."""
    factors = [s**2 + s + 1, s**2 - 3]
    couplings = Matrix(size, size, lambda i, j: int(j == i + 1 and i % 4 == 0))
    return mixed(diag(*[factors[2 * i // size] for i in range(size)]) + couplings, size)


def characteristic(size):
    """sI - A, where A is similar to three copies of one random block."""
    block, change = dense(size // 3, 0), unimodular(random.Random(size), size).to_field()
    return s * eye(size) - (change * diag(block, block, block).to_DM(QQ) * change.inv()).to_Matrix()


def square(size):
    return dense(size, 2)


def wide(size):
    return dense(size, 2)[: size - max(size // 10, 1), :]


def one_parameter(size):
    """Dense in the parameter, so that the degree drops at algebraic values, and with a planted special value."""
    matrix = dense(size, 2, (1, a))
    matrix[:2, :] = (matrix[:2, :] * (a**2 - 2) + (s - a) * eye(size)[:2, :]).expand()
    return matrix


def two_parameters(size):
    return dense(size, 2, (1, a, b))


def wide_in_two_parameters(size):
    return two_parameters(size)[:-1, :]


class Case(NamedTuple):
    title: str
    task: str
    family: str
    size: int
    peer: str = ""
    target: str = ""


CASES = [
    Case("Smith form, repeated factors, n = 13", "smith", "repeated", 13, "matsnf", "5 x"),
    Case("the same, n = 20", "smith", "repeated", 20, "Singular", "5 x"),
    Case("Hermite form and its transform, repeated factors, n = 20", "hermite", "repeated", 20, "Singular", "1 x"),
    Case("the same, dense", "hermite", "square", 20, "Singular", "1 x"),
    Case("null basis, dense 18 x 20", "null", "wide", 20, "Singular", "5 x"),
    Case("Smith form of sI - A, repeated factors, n = 30", "smith", "characteristic", 30, "matfrobenius", "0.33 x"),
    Case("Smith form, dense 3 x 4 in two parameters", "generic", "wide_in_two_parameters", 4),
    Case("cases, dense 6 x 6 in one parameter", "cases", "one_parameter", 6, target="seconds"),
    Case("cases, dense 4 x 4 in two parameters", "cases", "two_parameters", 4, target="seconds"),
]


def values(polynomials):
    """Of the monic multiples of those that are not constant."""
    polys = [Poly(p, s) for p in polynomials]
    return sorted(str(p.monic().eval(POINT)) for p in polys if p.degree() > 0)


def row_space(rows):
    """The reduced echelon form at the point, which any basis of a null space gives."""
    return str(DomainMatrix.from_Matrix(Matrix(rows).xreplace({s: ZZ(POINT)})).to_field().rref()[0].to_Matrix())


def ours(task, matrix):
    """The time until every coefficient is written as an expression, and the answer."""
    P = MatrixPolynomial(matrix, s)
    start = time.process_time()
    if task == "hermite":
        found = [part for part in P.hermite_form() if part.coeffs]
    elif task == "null":
        found = [vector for vector in P.nullspace() if vector.coeffs]
    else:
        found = P.invariant_factors(cases=task == "cases")
    elapsed = time.process_time() - start
    if task in ("hermite", "null"):
        found = found[0].as_explicit().diagonal() if task == "hermite" else [list(v.as_explicit()) for v in found]
    if task == "cases" and (found.has(Unresolved) or found.args[-1][0] != P.invariant_factors()):
        raise SystemExit("the case split is not complete")
    return elapsed, None if task in ("cases", "generic") else (row_space if task == "null" else values)(found)


def pari(function, matrix):
    from cypari import pari as gp

    gp.allocatemem(2**31, silent=True)
    given = matrix if function == "matsnf" else s * eye(matrix.rows) - matrix
    gp("M = [" + ";".join(",".join(map(str, row)) for row in given.tolist()).replace("**", "^") + "]; 0")
    start = time.process_time()
    found = gp("matsnf(M, 2)" if function == "matsnf" else "matfrobenius(M, 1, 's)")
    return time.process_time() - start, values(sympify(str(p)) for p in found)


_SINGULAR = {
    "smith": ("ring r = 0, s, dp;", "matrix R = smith(M);"),
    "hermite": ("ring r = 0, s, (c, dp); option(redSB);", "matrix T; matrix R = liftstd(module(transpose(M)), T);"),
    "null": ("ring r = 0, s, dp;", "matrix R = syz(module(M));"),
}


def singular(task, matrix):
    ring, work = _SINGULAR[task]
    entries = ", ".join(map(str, matrix)).replace("**", "^")
    program = f"""
        LIB "jacobson.lib"; system("--ticks-per-sec", 1000); {ring} short = 0;
        matrix M[{matrix.rows}][{matrix.cols}] = {entries};
        int start = timer; {work} timer - start; memory(2); nrows(R); string(transpose(R)); quit;"""
    with tempfile.NamedTemporaryFile("w", suffix=".sing") as file:
        print(program, file=file, flush=True)
        resource.setrlimit(resource.RLIMIT_CPU, (PATIENCE, PATIENCE))
        done = subprocess.run(["Singular", "-q", file.name], capture_output=True, text=True)
    if done.returncode == -signal.SIGKILL:
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        if used.ru_utime + used.ru_stime > PATIENCE - 1:
            return None, 0, None
    done.check_returncode()
    ticks, memory, height, text = done.stdout.split()[-4:]
    flat, height = text.split(","), int(height)
    rows = [flat[i : i + height] for i in range(0, len(flat), height)]
    if task == "null":
        answer = row_space([[sympify(e) for e in row] for row in rows])
    else:
        answer = values(sympify(next(e for e in row if e != "0")) for row in rows)
    return int(ticks) / 1000, int(memory) / 2**20, answer


def run(contender, case, repeats):
    """The fastest of several cold runs; a long one is not repeated."""
    command = [sys.executable, "-m", "benchmarks.structure", contender, case.task, case.family, str(case.size)]
    runs = []
    while not runs or (len(runs) < repeats and runs[0][0] is not None and runs[0][0] < 1):
        runs.append(json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout))
    return min(runs, key=lambda result: result[0] or 0)


def main(quick=False):
    columns = ["work", "time", "memory", "peer", "its time", "its memory", "ratio", "target"]
    print(f"### Structure\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}")
    for case in CASES:
        if case.peer == "Singular" and not shutil.which("Singular"):
            continue
        case, repeats = (case._replace(size=3), 1) if quick else (case, 3)
        elapsed, megabytes, answer = run("ours", case, repeats)
        cells = ["", "", "", ""]
        if case.peer:
            other, memory, expected = run(case.peer, case, repeats)
            if other is not None and answer != expected:
                raise SystemExit(f"the answers differ on: {case.title}")
            name, bound = "Singular" if case.peer == "Singular" else f"PARI `{case.peer}`", "over " * (other is None)
            other = PATIENCE if other is None else other
            cells = [name, bound + seconds(other), f"{memory:.0f} MB", f"{bound}{other / elapsed:,.2f} x"]
        print(
            f"| {' | '.join([case.title, seconds(elapsed), f'{megabytes:.0f} MB', *cells, case.target])} |", flush=True
        )
    print()


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    contender, task, family, size = sys.argv[1:]
    given = globals()[family](int(size))
    if contender == "Singular":
        print(json.dumps(singular(task, given)))
    else:
        elapsed, answer = ours(task, given) if contender == "ours" else pari(contender, given)
        print(json.dumps([elapsed, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, answer]))
