"""Whole waits, with every coefficient written out, against the strongest peer or a yardstick of our own.

Each side runs in a process of its own, and returns every coefficient of its answer to be compared.
"""

import hashlib
import json
import random
import sys
from fractions import Fraction

from sympy import Matrix, Poly, Rational, Symbol, binomial, rf

from benchmarks import inputs
from benchmarks.contenders import TIMES, timed
from benchmarks.exact import best, seconds
from benchmarks.inputs import a, alpha, b, beta, s
from sympy_lfo import BasisPolynomial, MatrixPolynomial, OrthogonalBasis, leverrier_charpoly

# Title, the function for both sides, its size, its size in a quick run, the other side, and the ratio aimed at.
ROWS = [
    ("`det`, integers, n = 30, degree 3", "det", 30, 5, "FLINT `fmpz_poly_mat_det`", 1),
    ("`det_adjugate`, the same matrix", "adjugate", 30, 5, "FLINT `fmpz_poly_mat_inv`", 1),
    ("`det_adjugate`, two symbols, n = 10, degree 2", "two_symbols", 10, 2, "PARI", 2),
    ("one entry of that adjugate", "entry", 10, 2, "computing it", 5),
    ("`subs` of both symbols in it", "substituted", 10, 2, "computing it", 1),
    ("`leverrier_charpoly(A, s).det`, dense, n = 80", "dense_charpoly", 80, 5, "`Matrix.charpoly`", 1),
    ("the same, tridiagonal, n = 300", "banded_charpoly", 300, 5, "`Matrix.charpoly`", 1),
    ("the same, three random entries a row, n = 300", "sparse_charpoly", 300, 5, "`Matrix.charpoly`", 1),
    ("product of Chebyshev series of degree 400", "chebyshev", 400, 5, "NumPy `chebmul` on fractions", 20),
    ("Jacobi(α, β) member 40 in Jacobi(γ, β)", "jacobi", 40, 4, "member 20", 0.1),
]


def _trimmed(coeffs):
    coeffs = [str(c) for c in coeffs]
    while coeffs and coeffs[-1] == "0":
        coeffs.pop()
    return coeffs


def _in_flint(matrix):
    from benchmarks.flint_matrices import PolynomialMatrix

    return PolynomialMatrix(matrix.rows, [Poly(entry, s).all_coeffs()[::-1] for entry in matrix])


def _written(P):
    """The coefficients of det and of each entry of the adjugate."""
    det, adjugate = timed("compute", lambda: [part.coeffs for part in P.det_adjugate()])
    return [det, *zip(*(c.flat() for c in adjugate))]


def det(ours, size):
    from benchmarks.flint_matrices import coefficients

    matrix = inputs.dense(size, 3)
    if ours:
        return _trimmed(Poly(timed("compute", MatrixPolynomial(matrix, s).det), s).all_coeffs()[::-1])
    return _trimmed(coefficients(timed("compute", _in_flint(matrix).det)))


def adjugate(ours, size):
    from benchmarks.flint_matrices import coefficients

    matrix = inputs.dense(size, 3)
    if ours:
        return list(map(_trimmed, _written(MatrixPolynomial(matrix, s))))
    peer = _in_flint(matrix)
    below, above = timed("compute", peer.inverse)
    sign = 1 if coefficients(below) == coefficients(peer.det()) else -1
    return [_trimmed(sign * c for c in coefficients(p)) for p in [below, *above]]


def _in_two_symbols(expr):
    """An expression, or PARI's text, as a FLINT polynomial, whose text is canonical."""
    import flint

    ring = flint.fmpz_mpoly_ctx.get(("a", "b"), "lex")
    gens = dict(zip((a, b), ring.gens()))
    if isinstance(expr, str):
        return ring.constant(0) + eval(expr.replace("^", "**"), {str(symbol): gen for symbol, gen in gens.items()})
    if expr.is_Pow:
        return _in_two_symbols(expr.base) ** int(expr.exp)
    total = gens[expr] if expr.is_Symbol else ring.constant(int(expr) if expr.is_Integer else int(expr.is_Mul))
    for part in map(_in_two_symbols, expr.args):
        total = total * part if expr.is_Mul else total + part
    return total


def two_symbols(ours, size):
    matrix = inputs.two_symbols(size, 2)
    if ours:
        entries = _written(MatrixPolynomial(matrix, s))
    else:
        from cypari import pari as gp

        gp.allocatemem(2**31, silent=True)
        gp("s")  # the variable that is named first becomes the main one
        gp("M = [" + ";".join(",".join(map(str, row)) for row in matrix.tolist()).replace("**", "^") + "]; 0")
        timed("compute", gp, "d = matdet(M); A = matadjoint(M); 0")
        entries = [map(str, gp.Vecrev(p)) for p in gp("concat([d], concat(vector(#A, i, A[i, ])))")]
    return [_trimmed(map(_in_two_symbols, coeffs)) for coeffs in entries]


def entry(ours, size):
    P = MatrixPolynomial(inputs.two_symbols(size, 2), s)
    found = timed("compute", P.adjugate().__getitem__, (0, 0)) if ours else P.as_explicit()[1:, 1:]
    if not ours:
        timed("compute", P.det_adjugate)
        found = MatrixPolynomial(found, s).det()
    return str(Poly(found, s, a, b).terms())


def substituted(ours, size):
    matrix, point = inputs.two_symbols(size, 2), {a: 1, b: 2}
    result = timed("compute", MatrixPolynomial(matrix, s).det_adjugate)[1]
    if ours:
        return str(timed("compute", lambda: result.subs(point).coeffs))
    return str(MatrixPolynomial(matrix.subs(point), s).adjugate().coeffs)


def _charpoly(ours, size, columns):
    rng, A = random.Random(size), Matrix.zeros(size)
    for i in range(size):
        for j in columns(rng, i):
            A[i, j] = rng.randint(-9, 9)
    if ours:
        return _trimmed(timed("compute", lambda: leverrier_charpoly(A, s).det.coeffs))
    return _trimmed(timed("compute", lambda: A.charpoly(s).all_coeffs())[::-1])


def dense_charpoly(ours, size):
    return _charpoly(ours, size, lambda rng, i: range(size))


def banded_charpoly(ours, size):
    return _charpoly(ours, size, lambda rng, i: range(max(i - 1, 0), min(i + 2, size)))


def sparse_charpoly(ours, size):
    return _charpoly(ours, size, lambda rng, i: rng.sample(range(size), 3))


def chebyshev(ours, degree):
    rng = random.Random(degree)
    factors = [[Fraction(rng.randint(1, 99), rng.randint(1, 99)) for _ in range(degree + 1)] for _ in range(2)]
    if ours:
        p, q = (BasisPolynomial.from_coeffs(c, s, OrthogonalBasis.chebyshev_t()) for c in factors)
        return _trimmed(timed("compute", lambda: (p * q).coeffs))
    import numpy

    arrays = [numpy.array(c, dtype=object) for c in factors]
    return _trimmed(timed("compute", numpy.polynomial.chebyshev.chebmul, *arrays))


def jacobi(ours, n):
    """The other side times half the degree, and answers with DLMF 18.18.14; both are taken at one point."""
    c = Symbol("gamma")
    source, target = OrthogonalBasis.jacobi(alpha, beta), OrthogonalBasis.jacobi(c, beta)
    coeffs = timed("compute", lambda: BasisPolynomial(source(n if ours else n // 2, s), s, target).coeffs)
    p, q, r = Rational(2, 7), Rational(3, 11), Rational(5, 13)
    if ours:
        return _trimmed(value.xreplace({alpha: p, beta: q, c: r}) for value in coeffs)
    front = rf(q + 1, n) / rf(r + q + 2, n)
    return _trimmed(
        front
        * (r + q + 2 * k + 1)
        / (r + q + 1)
        * rf(r + q + 1, k)
        * rf(n + p + q + 1, k)
        / (rf(q + 1, k) * rf(n + r + q + 2, k))
        * binomial(p - r + n - k - 1, n - k)
        for k in range(n + 1)
    )


def main(quick=False):
    print("### Whole waits\n\n| work | time | memory | against | its time | its memory | ratio | target |")
    print(f"|{' --- |' * 8}")
    for title, function, size, small, against, target in ROWS:
        arguments = function, small if quick else size
        mine, other = (best(["benchmarks.waits", side, *arguments], 1 if quick else 3) for side in ("ours", "other"))
        if mine["answer"] != other["answer"]:
            raise SystemExit(f"the answers differ on: {title}")
        ours, theirs = ([seconds(run["compute"]), f"{run['megabytes']:.0f} MB"] for run in (mine, other))
        ratio = f"{other['compute'] / mine['compute']:,.2f} x"
        print(f"| {' | '.join([title, *ours, against, *theirs, ratio, f'{target} x'])} |", flush=True)
    print()


if __name__ == "__main__":
    side, function, size = sys.argv[1:]
    answer = json.dumps(globals()[function](side == "ours", int(size)))
    print(json.dumps({**TIMES, "answer": hashlib.sha256(answer.encode()).hexdigest()}))
