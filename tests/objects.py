"""One instance, or a few, of every public class. Each has the parameter `a`; polynomials are in `s`."""

from sympy import Matrix, Rational, diag, eye, sqrt

from sympy_lfo import (
    BandedToeplitz,
    BasisPolynomial,
    BernsteinBasis,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    NewtonBasis,
    OrthogonalMatrixPolynomials,
    RationalMatrix,
    StandardTriple,
    TaylorBasis,
    Unresolved,
    leverrier_charpoly,
    linearize,
)
from tests.support import O, a, b, k, s

BASES = {
    "laguerre": O.laguerre(a, monic=True),
    "jacobi": O.jacobi(a, b),
    "interval": O.chebyshev_t(interval=(0, a)),
    "hahn": O.hahn(a, 1, 4),
    "own": O.from_recurrence(k, (k + a) ** 2, 2 * k + 2, alpha=k + 1, name="my_P%"),
    "monomial": MonomialBasis(a),
    "taylor": TaylorBasis(2 * a + 2),
    "newton": NewtonBasis([a, 1]),
    "bernstein": BernsteinBasis(2, (1, a)),
    "lagrange": LagrangeBasis([0, a, 1]),
    "hermite": HermiteInterpolationBasis([0, a], [2, 1]),
}

MATRIX = Matrix([[s**2 + 2 * a + 2, Rational(1, 3)], [s * (a**2 - 1), sqrt(2) + s / b]])
P = MatrixPolynomial(MATRIX, s)
T = MatrixPolynomial([[s + a, 1], [2, s]], s, BernsteinBasis(1)).standard_triple()
C = Matrix([[1, a], [0, 2]])

SCALARS = {
    f"scalar_{name}": BasisPolynomial(s**2 / 3 - 2 * a * s - 2 * s + b, s, basis) for name, basis in BASES.items()
}
MATRICES = {f"matrix_{name}": MatrixPolynomial(MATRIX, s, basis) for name, basis in BASES.items()} | {
    "matrix_default": P,
    "matrix_computed": P.adjugate(O.hermite()),
    "matrix_expanded": P.expand(),
    "matrix_floats": MatrixPolynomial([[0.1 * s + a / 3, 2.5], [1 / (a + 0.5), s / 7]], s).adjugate(O.legendre()),
}
MEMBERS = {f"member_{name}": basis(2, s) for name, basis in BASES.items()}
TRIPLES = {
    "triple_companion": MATRICES["matrix_lagrange"].standard_triple(),
    "triple_floats": MatrixPolynomial(0.1 * s**2 + a, s, O.legendre()).standard_triple(),
    "triple_explicit": StandardTriple(eye(2), diag(1, 2), C, eye(2), s),
    "triple_algebraic": StandardTriple.algebraic(T, P, C, diag(1, 0)),
    "triple_shifts": (s * T * C + C) * (s * C * T + C),
    "triple_scaled": (C * T * C + s * C).transpose().flip().transform(2, Matrix([[1, 1], [0, 1]])),
    "triple_nested": linearize(s * (s + a) ** 3 + s**2 + Rational(1, 3), s),
}
RESULTS = {
    "result_pencil": MatrixPolynomial.pencil(diag(1, 0), C, s).leverrier(O.laguerre(a, monic=True)),
    "result_constant": leverrier_charpoly([[2 * a + 2, 1], [Rational(1, 3), 0]], s, O.gegenbauer(b)),
    "result_cases": MatrixPolynomial([[s - a / 3, b**2 - 2], [0, s - a / 3]], s).invariant_factors(cases=True),
    "result_unresolved": Unresolved(P, "rank"),
}
APPLICATIONS = {
    "toeplitz": BandedToeplitz({-1: 2 * a + 2, 0: b, 2: Rational(1, 3)}, 12),
    "block_family": OrthogonalMatrixPolynomials(k, [[k, 1], [0, 2]], [[a, k], [k, b / 3]]),
}
RATIONAL = {
    "rational": RationalMatrix([[1 / (s + a), Rational(1, 3)], [s / b, (s + sqrt(2)) / (s**2 + 2 * a + 2)]], s),
    "rational_floats": RationalMatrix([[0.1 / (s + a / 3), 2.5], [1 / (a + 0.5), s / 7]], s),
}
OBJECTS = BASES | SCALARS | MATRICES | RATIONAL | MEMBERS | TRIPLES | RESULTS | APPLICATIONS
