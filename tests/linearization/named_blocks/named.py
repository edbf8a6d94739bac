"""Named blocks, and integer matrices for them that do not commute."""

import random

from sympy import ImmutableMatrix, MatrixSymbol, Rational, symbols

from sympy_lfo import MatrixPolynomial, StandardTriple
from tests.support import a, alpha, b, beta, random_matrix, z

POINT = {a: Rational(7, 3), b: Rational(2, 5), alpha: Rational(1, 7), beta: Rational(5, 3), z: Rational(9, 4)}
n, N, M = symbols("n N M")
A = [MatrixSymbol(f"A_{i}", n, n) for i in range(5)]
B = [MatrixSymbol(f"B_{i}", n, n) for i in range(3)]
c0, d0 = MatrixSymbol("c_0", n, n), MatrixSymbol("d_0", n, n)


def abstract_blocks(letter, size):
    shapes = {f"X_{letter}": (n, size), f"D_{letter}": (size, size), letter: (size, size), f"Y_{letter}": (size, n)}
    return [MatrixSymbol(name, *shape) for name, shape in shapes.items()]


OF_A, OF_B = abstract_blocks("A", N), abstract_blocks("B", M)
TA, TB = StandardTriple(*OF_A, z), StandardTriple(*OF_B, z)


def values(seed, size=2):
    """Invertible matrices for all the symbols, and the polynomials that the two abstract triples then belong to."""
    rng = random.Random(seed)

    def drawn(rows):
        while (matrix := ImmutableMatrix(random_matrix(rng, rows))).det() == 0:
            pass
        return matrix

    rule, polynomials = {name: drawn(size) for name in (*A, *B, c0, d0)}, []
    for names, grade in ((OF_A, 2), (OF_B, 1)):
        polynomials.append(MatrixPolynomial.from_coeffs([drawn(size) for _ in range(grade + 1)], z))
        T = polynomials[-1].standard_triple().transform(drawn(grade * size), drawn(grade * size))
        rule |= dict(zip(names, (T.X, T.C1, T.C0, T.Y)))
    return rule | {n: size, N: 2 * size, M: size}, polynomials


def written_out(expr, rule):
    """By SymPy alone."""
    if hasattr(expr, "blocks"):
        rows = [[written_out(block, rule) for block in row] for row in expr.blocks.tolist()]
        return ImmutableMatrix.vstack(*[ImmutableMatrix.hstack(*row) for row in rows])
    return expr.xreplace(rule).doit().as_explicit()
