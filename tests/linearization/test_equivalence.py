"""`unimodular_equivalence` by its defining identity, and `is_strong` by minors."""

from itertools import combinations

import pytest
from sympy import QQ, Matrix, Poly, Rational, diag, eye, sqrt, zeros
from sympy.polys.matrices import DomainMatrix

from sympy_lfo import InputError, LimitError, MatrixPolynomial, OrthogonalBasis, StandardTriple, gallery, linearize
from tests.support import a, b, bases_of_grade, z

algebraic = StandardTriple.algebraic
RANK_ONE = Matrix([[1, 2], [2, 4]])
p = MatrixPolynomial([[z**2 + 1, z], [2, z]], z).standard_triple()
q = MatrixPolynomial([[z, 1], [0, 2]], z).standard_triple()
r = MatrixPolynomial([[z + a, 1], [b, 2 * z]], z).standard_triple()


def over(domain, matrix):
    return DomainMatrix([list(map(domain.from_sympy, row)) for row in matrix.tolist()], matrix.shape, domain)


def check(T):
    (E, F), parameters = T.unimodular_equivalence(), sorted(T.free_symbols - {z}, key=str)
    domain = QQ.frac_field(*parameters, z)
    target = diag(T.as_explicit(), eye(T.size - T.shape[0]))
    e, pencil, f, target = (over(domain, m) for m in (E, T.pencil(), F, target))
    assert (e * pencil * f - target).is_zero_matrix
    point = {s: Rational(3 + i, 11) for i, s in enumerate(parameters)}
    for factor in (E.subs(point), F.subs(point)):
        assert over(QQ[z], factor).det().degree() == 0


@pytest.mark.parametrize("name", bases_of_grade(2))
def test_companions_in_every_basis(name):
    coeffs = [Matrix([[1, a], [0, 2]]), Matrix([[0, 1], [3, 1]]), RANK_ONE]
    T = MatrixPolynomial.from_coeffs(coeffs, z, bases_of_grade(2)[name]).standard_triple()
    check(T)
    assert T.is_strong == (T.size == 4)


COMPOSED = {
    "parameters": lambda: algebraic(r, q, diag(a, 1), diag(1, b)),
    "singular d0": lambda: algebraic(p, r, eye(2), RANK_ONE),
    "two levels": lambda: algebraic(algebraic(q, p, RANK_ONE), q.transpose(), eye(2)).flip(),
    "constant factors": lambda: Matrix([[a, 1], [1, 2]]) * r * RANK_ONE + eye(2),
    "a long sum": lambda: q * r + Matrix([[z**4, 1], [z, 0]]),
    "singular": lambda: MatrixPolynomial([[z, z**2], [1, z]], z).standard_triple() * q,
    "constant": lambda: MatrixPolynomial(RANK_ONE, z).standard_triple(),
    "scalar": lambda: gallery.euclid(4, z).transform(2, 3),
    "own matrices": lambda: StandardTriple(p.X, p.C1, p.C0, p.Y, z),
}


@pytest.mark.parametrize("name", COMPOSED)
def test_composed_triples(name):
    check(COMPOSED[name]())


def test_radicals():
    T = linearize(z * (z - sqrt(2)) * (z + sqrt(3)) - 5, z)
    E, F = T.unimodular_equivalence()
    assert (E * T.pencil() * F - diag(T.det(), 1, 1)).expand() == zeros(3)


def test_the_first_column_of_a_three_term_companion_holds_the_members():
    basis = OrthogonalBasis.chebyshev_t()
    F = MatrixPolynomial.from_coeffs([a, b, 1, 2], z, basis).standard_triple().unimodular_equivalence()[1]
    assert F.tolist() == [[2 * z**2 - 1, 1, 0], [z, 0, 1], [1, 0, 0]]


def at_infinity(matrix, grade):
    """The orders at 0 of the greatest common divisors of the largest and the next minors of the reversal."""
    reversal = over(QQ[z], (matrix.subs(z, 1 / z) * z**grade).expand())
    orders = []
    for k in (matrix.rows, matrix.rows - 1):
        picks = list(map(list, combinations(range(matrix.rows), k)))
        minors = [reversal.extract(i, j).det() for i in picks for j in picks]
        orders.append(min(Poly(QQ[z].to_sympy(m), z).monoms()[-1][0] for m in minors if m))
    return orders


@pytest.mark.parametrize(
    ("T", "grade"),
    [
        (algebraic(p, q, eye(2)), 4),
        (algebraic(q, q, eye(2)), 3),
        (z * q + eye(2), 2),
        (q * q, 2),
        (q * r.subs({a: 1, b: 1}), 2),
        (z * RANK_ONE * r.subs({a: 1, b: 1}) + eye(2), 2),
        (linearize(z * (2 * z + 1) ** 2 + 1, z), 3),
    ],
)
def test_strength_against_minors(T, grade):
    # For a 2 x 2 polynomial these two orders fix the multiplicities; a pencil with a third has a larger second order.
    expected = T.shape == (1, 1) or at_infinity(T.pencil(), 1) == at_infinity(T.as_explicit(), grade)
    assert T.is_strong == expected


def test_an_algebraic_pencil_need_not_be_strong():
    T = algebraic(p, q, eye(2))
    assert not T.is_strong and (at_infinity(T.pencil(), 1), at_infinity(T.as_explicit(), 4)) == ([2, 1], [2, 0])


def test_matrices_with_an_eigenvalue_too_many():
    T = StandardTriple([[1, 0]], eye(2), diag(1, 2), [1, 0], z)
    assert not T.is_strong
    with pytest.raises(InputError, match="no standard triple"):
        T.unimodular_equivalence()


def test_sizes():
    assert gallery.mandelbrot(200, z).is_strong
    with pytest.raises(LimitError, match="above the limit of 300"):
        gallery.mandelbrot(10, z).unimodular_equivalence()
