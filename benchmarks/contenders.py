"""The package and its peers on one exact task, each run in a process of its own so that caches are cold.

A contender returns its timings and the values of its whole answer at one point, to be compared.
"""

import json
import resource
import sys
import time

from sympy import QQ, I, Poly, Rational, sqrt
from sympy.polys.matrices import DomainMatrix

from benchmarks import inputs
from benchmarks.inputs import alpha, beta, s
from sympy_lfo import MatrixPolynomial, OrthogonalBasis

TIMES = {}


def timed(name, function, *args):
    start = time.perf_counter()
    result = function(*args)
    TIMES[name] = time.perf_counter() - start
    if name == "compute":
        TIMES["megabytes"] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return result


def point(matrix):
    names = sorted(matrix.free_symbols | {alpha, beta}, key=str)
    return {symbol: Rational(7 + 4 * i) for i, symbol in enumerate(names)}


def at(matrix, values):
    substitution = point(matrix)
    return [str(value.xreplace(substitution).expand()) for value in values]


def ours(task, matrix):
    P = timed("input", MatrixPolynomial, matrix, s)
    J = OrthogonalBasis.jacobi(alpha, beta, monic=True)
    if task == "det_adjugate":
        parts = timed("compute", P.det_adjugate)
    elif task == "det_in_basis":
        parts = [timed("compute", P.det_in_basis, J)]
    else:
        parts = [part for step in timed("compute", P.leverrier, J).steps for part in step]
    coeffs = timed("output", lambda: [part.coeffs for part in parts])
    if task != "det_adjugate":
        return at(matrix, [e for part in coeffs for c in part for e in (c if c.is_Matrix else [c]) if e])
    substitution = point(matrix)
    det, adjugate = ([c.xreplace(substitution) for c in part] for part in coeffs)
    entries = [det, *zip(*(c.flat() for c in adjugate))]
    return at(matrix, [sum(c * substitution[s] ** k for k, c in enumerate(entry)) for entry in entries])


def pari(task, matrix):
    from cypari import pari as gp

    gp.allocatemem(2**31, silent=True)
    gp("s")  # the variable that is named first becomes the main one
    rows = ";".join(",".join(map(str, row)) for row in matrix.tolist())
    gp("M = [" + rows.replace("**", "^") + "]; 0")
    if task == "det_adjugate":
        timed("compute", gp, "d = matdet(M); A = matadjoint(M); 0")
        answer = "concat([d], concat(vector(#A, i, A[i, ])))"
    else:
        timed("compute", gp, _PARI_JACOBI)
        answer = "select(e -> e != 0, c)"
    values = point(matrix)
    return [str(value) for value in gp(f"substvec({answer}, {list(values)}, {list(values.values())})")]


_PARI_JACOBI = """
d = matdet(M); m = poldegree(d, s); P = vector(m + 1); c = vector(m + 1);
P[1] = 1; P[2] = s - (beta - alpha)/(alpha + beta + 2);
for(k = 1, m - 1, t = 2*k + alpha + beta;
    P[k + 2] = (s - (beta^2 - alpha^2)/(t*(t + 2)))*P[k + 1]
        - 4*k*(k + alpha)*(k + beta)*(k + alpha + beta)/((t - 1)*t^2*(t + 1))*P[k]);
forstep(k = m, 0, -1, c[k + 1] = polcoef(d, k, s); d -= c[k + 1]*P[k + 1]); 0
""".replace("\n", " ")


def domain_matrix(task, matrix):
    if task == "leverrier":
        steps = timed("compute", _leverrier_over_a_field, matrix)
        field = QQ.frac_field(alpha, beta)
        values = [e for scalars, blocks in steps for e in [*scalars, *(e for B in blocks for e in B.to_list_flat())]]
        return at(matrix, [field.to_sympy(e) for e in values if e])
    converted = matrix.to_DM(QQ.algebraic_field(I, sqrt(2))[s]) if matrix.has(I) else matrix.to_DM()
    # Sparse input is what Matrix.to_DM() gives, and is no slower here than dense.
    adjugate, det = timed("compute", converted.adj_det)
    return at(matrix, [converted.domain.to_sympy(e) for e in [det, *adjugate.to_list_flat()]])


def _leverrier_over_a_field(matrix):
    """The published recurrence on coefficient matrices, with products by s through the three-term relation."""
    field, n = QQ.frac_field(alpha, beta), matrix.rows
    p, q = field.gens
    degree = max(Poly(e, s).degree() for e in matrix)
    powers = [matrix.applyfunc(lambda e, m=m: e.coeff(s, m)).to_DM(field).to_dense() for m in range(degree + 1)]
    zero, identity = DomainMatrix.zeros((n, n), field).to_dense(), DomainMatrix.eye(n, field).to_dense()
    betas, gammas, rs, ss = [], [], [], []
    for k in range(n * degree + 2):
        t = 2 * k + p + q
        shared = 4 * k * (k + p) * (k + q) / ((t - 1) * t**2 * (t + 1))
        betas.append((q**2 - p**2) / (t * (t + 2)))
        gammas.append(shared * (k + p + q))
        rs.append(2 * k * (p - q) / (t * (t + 2)))
        ss.append(-shared * (k - 1))

    def item(series, j):
        return series[j] if 0 <= j < len(series) else zero

    def trace(block):
        return sum(block.diagonal(), field.zero)

    steps, last, before = [], [identity], []
    for k in range(1, n + 1):
        product = [powers[-1] * B for B in last]
        for coefficient in powers[-2::-1]:
            product = [
                item(product, j - 1)
                + item(product, j) * betas[j]
                + item(product, j + 1) * gammas[j + 1]
                + coefficient * item(last, j)
                for j in range(len(product) + 1)
            ]
        i = n - k
        scalars = [
            (
                (betas[i] - rs[i]) * trace(item(last, j))
                + (gammas[i + 1] - ss[i + 1]) * trace(item(before, j))
                + trace(B)
            )
            / k
            for j, B in enumerate(product)
        ]
        blocks = [
            identity * c - B - item(last, j) * betas[i] - item(before, j) * gammas[i + 1]
            for j, (c, B) in enumerate(zip(scalars, product))
        ]
        steps.append((scalars, blocks))
        last, before = blocks, last
    return steps


def at_a_point(task, matrix):
    """No peer, only a check: det and adjugate of the constant matrix at the point."""
    value = matrix.xreplace(point(matrix)).to_DM().to_field().to_dense()
    det = value.det()
    adjugate = (value.inv() * det if det else value.adjugate()).to_Matrix()
    return [str(e) for e in [det, *adjugate]]


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    contender, task, family, size, degree = sys.argv[1:]
    given = getattr(inputs, family)(int(size), int(degree))
    answer = globals()[contender](task, given)
    print(json.dumps({**TIMES, "answer": answer}))
