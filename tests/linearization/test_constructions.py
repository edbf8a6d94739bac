import random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import BlockMatrix, I, MatAdd, MatMul, Matrix, Rational, diag, eye, sqrt, zeros

from sympy_lfo import (
    BernsteinBasis,
    DimensionError,
    InputError,
    LagrangeBasis,
    MatrixPolynomial,
    SingularError,
    StandardTriple,
    hessenberg_companion,
    linearize,
)
from tests.linearization.test_companions import POINT, holds
from tests.support import (
    O,
    a,
    alpha,
    b,
    bases_of_grade,
    beta,
    c,
    plain,
    random_matrix,
    random_polynomial,
    reference_det,
    s,
    same,
    z,
)

R, M = Rational, Matrix
P = random_polynomial(1, 2, 2, O.chebyshev_t(), z)
Q = random_polynomial(2, 2, 1, LagrangeBasis([0, 2]), z)
Ta, Tb = P.standard_triple(), Q.standard_triple()
C, D = M([[1, 2], [3, 5]]), M([[1, 2], [2, 4]])


def blocks(rows):
    return M(BlockMatrix(rows))


def test_algebraic_layout():
    T = StandardTriple.algebraic(P, Tb, C, D)
    assert diag(Ta.C1, D, Tb.C1) == T.C1
    assert (
        blocks([[Ta.C0, zeros(4, 2), -Ta.Y * C * Tb.X], [-Ta.X, zeros(2), zeros(2, 6)], [zeros(6, 4), -Tb.Y, Tb.C0]])
        == T.C0
    )
    assert (M.hstack(zeros(2, 6), Tb.X), M.vstack(Ta.Y, zeros(8, 2))) == (T.X, T.Y)
    holds(T, z * plain(P) * D * plain(Q) + C)


def test_every_bracketing_gives_the_published_layout():
    for T in (
        z * Ta * D * Tb + C,
        C + z * (Ta * D * Tb),
        Ta * (z * D) * Tb + C,
        z * Ta * (D * Tb) + C,
        (Ta * D) * z * Tb + C,
    ):
        assert StandardTriple.algebraic(Ta, Tb, C, D) == T
    assert z * Ta * Q + C == z * (P * Tb) + C == StandardTriple.algebraic(P, Q, C)


def test_one_sided_layouts():
    left, right = z * D * Ta + C, z * Ta * D + C
    assert z * (D * Ta) + C == D * (z * Ta) + C == left
    assert (diag(D, Ta.C1), blocks([[zeros(2), C * Ta.X], [-Ta.Y, Ta.C0]])) == (left.C1, left.C0)
    assert (diag(Ta.C1, D), blocks([[Ta.C0, Ta.Y * C], [-Ta.X, zeros(2)]])) == (right.C1, right.C0)
    holds(left, z * D * plain(P) + C)
    holds(right, z * plain(P) * D + C)


def test_product_layout():
    T = Ta * Tb
    assert (diag(Ta.C1, Tb.C1), blocks([[Ta.C0, zeros(4, 6)], [Tb.Y * Ta.X, Tb.C0]])) == (T.C1, T.C0)
    holds(T, plain(P) * plain(Q))


def test_symbolic_everything():
    p = MatrixPolynomial.from_coeffs([C, D, diag(c, 1)], z, LagrangeBasis([-1, a, 1]))
    q = MatrixPolynomial.from_coeffs([D, C, diag(1, 0)], z, O.jacobi(alpha, beta))
    T = StandardTriple.algebraic(p, q, C)
    assert T.verify(z * p * q + C) is True
    assert T.verify(z * q * p + C) is False
    point = {a: 3, c: 2, alpha: 0, beta: 1}
    holds(T.subs(point), plain(z * p * q + C).subs(point))


def test_mixed_lagrange_and_chebyshev_example():
    """Chan (2019), section 4.5, with the values as the decimals they are printed as."""
    values = [
        [[-2, -1, -1], [-1, -1, 1], [0, -1, -1]],
        [[-0.875, -0.5, -1.25], [-0.75, -0.125, 0.5], [0, -0.75, -0.875]],
        [[-1.625, 0.5, -0.25], [-1.75, 0.125, -0.5], [0, -1.75, -0.625]],
        [[-2, 1, 1], [-3, 1, -1], [0, -3, 1]],
    ]
    coeffs = [
        [[0, -1, 0], [1, -1, -1], [-1, 1, 0]],
        [[0, 1, 0], [-1, -1, 1], [0, -1, -1]],
        [[1, -1, 0], [-1, -1, -1], [0, -1, 0]],
        eye(3),
    ]
    basis = LagrangeBasis([-1, R(-1, 2), R(1, 2), 1])
    assert basis.weights == (R(-2, 3), R(4, 3), R(-4, 3), R(2, 3))
    q = MatrixPolynomial.from_coeffs(coeffs, z, O.chebyshev_t())
    rounded = MatrixPolynomial.from_coeffs(values, z, basis)
    exact = MatrixPolynomial.from_coeffs([M(v).applyfunc(R) for v in values], z, basis)
    holds(StandardTriple.algebraic(exact, q, eye(3)), z * plain(exact) * plain(q) + eye(3))
    assert StandardTriple.algebraic(rounded, q, eye(3)).verify(z * rounded * q + eye(3))


def test_verify_with_rounded_floats():
    p = MatrixPolynomial.from_coeffs([0.1, 0.7, 0.3], z, LagrangeBasis([0, 3, 7]))
    T = z * p.standard_triple() * p + 0.2
    assert T.verify(z * p * p + 0.2) and StandardTriple(T.X, T.C1, T.C0, T.Y, z).verify(z * p * p + 0.2)
    assert not T.verify(z * p * p + 0.2000001)


@pytest.mark.parametrize(
    ("triple", "term", "growth"),
    [
        (Ta, z * C + D, 0),
        (Ta, z**2 * C, 0),
        (Tb, z * D, 0),
        (Tb, z**2 * C, 0),
        (Ta * Ta, z**3 * C + z * D, 0),
        (z * Ta * Ta + C, z**2 * C, 0),
        (linearize(z * (z + 1) ** 2 + 1, z), 3 * z**2 + z, 0),
        (random_polynomial(3, 2, 2, BernsteinBasis(2), z).standard_triple().flip(), z * C, 0),
        (MatrixPolynomial(z**3 * D + eye(2), z).standard_triple().flip(), z**2 * C, 0),
        (MatrixPolynomial(z**3 * D + eye(2), z).standard_triple().transpose(), z**2 * C, 0),
        (z * Ta * D * Tb + C, z * C, 0),
        (Ta * Ta, z**5 * D + C, 8),
    ],
)
def test_sum(triple, term, growth):
    T = triple + term
    assert T.size == triple.size + growth
    holds(T, plain(triple) + plain(term))


def random_tree(rng, depth, size):
    """A triple and, by ordinary matrix arithmetic, its polynomial."""
    constant = random_matrix(rng, size, pool=[-1, 0, 1, 2])
    if not depth:
        grade = rng.choice([0, 1, 1, 2])
        basis = rng.choice(list(bases_of_grade(grade).values())).subs(POINT)
        leaf = random_polynomial(rng.random(), size, grade, basis, z, pool=[-2, -1, 0, 1, 1, 3])
        return leaf.standard_triple(), plain(leaf)
    (T, p), (U, q) = random_tree(rng, depth - 1, size), random_tree(rng, rng.randrange(depth), size)
    c0, c1 = random_matrix(rng, size), random_matrix(rng, size) * z ** rng.randrange(4)
    choices = [
        lambda T, U: z * T * constant * U + c0,
        lambda T, U: z * constant * T + c0,
        lambda T, U: z * T * constant + c0,
        lambda T, U: T * U,
        lambda T, U: T**2 - c0,
        lambda T, U: T + c1,
        lambda T, U: constant * T + c0,
        lambda T, U: T * constant - U,
        lambda T, U: T.transpose(),
    ]
    build = rng.choice(choices)
    result = build(T, U)
    if rng.random() < 0.3:
        result = result.flip()
    if rng.random() < 0.2:
        result = result.transform(
            3, eye(result.size) + random_matrix(rng, result.size, pool=[0, 0, 0, 1]).upper_triangular(1)
        )
    return result, build(p, q).expand()


@settings(max_examples=60)
@given(st.integers(0, 10**6), st.integers(1, 2), st.integers(1, 2))
def test_random_trees(seed, depth, size):
    T, matrix = random_tree(random.Random(seed), depth, size)
    assume(T.size <= 24)
    assert same(T.as_explicit(), matrix)
    assert T.func(*T.args) == T
    if reference_det(matrix) == 0:
        assert not T.verify(matrix)
        return
    holds(T, matrix)
    assert same(T.det(), reference_det(matrix))
    if T.size <= 12:
        padded = MatrixPolynomial(diag(matrix, eye(T.size - size)), z)
        assert MatrixPolynomial(T.pencil(), z).smith_form() == padded.smith_form()


def test_verify_sees_any_changed_entry():
    T = StandardTriple.algebraic(MatrixPolynomial(z**2 + 2, z, O.legendre()), z - 3, 5)
    matrices = [M(m) for m in (T.X, T.C1, T.C0, T.Y)]
    assert StandardTriple(*matrices, z).verify(T.as_explicit())
    for matrix in matrices:
        for position in range(len(matrix)):
            matrix[position] += 1
            assert StandardTriple(*matrices, z).verify(T.as_explicit()) is False
            matrix[position] -= 1


def test_verify_sees_an_eigenvalue_that_the_resolvent_hides():
    T = StandardTriple([[1, 0]], eye(2), diag(1, 2), [1, 0], z)
    assert T.resolvent() == M([1 / (z - 1)])
    assert not T.verify(z - 1)
    with pytest.raises(InputError, match="not a constant"):
        _ = T.scale


def test_newtons_cubic():
    expected = M([[sqrt(2), 0, 5], [-1, 0, 0], [0, -1, -sqrt(2)]])
    T = linearize(z * (z - sqrt(2)) * (z + sqrt(2)) - 5, z)
    assert T.as_matrix() == hessenberg_companion([[sqrt(2)]], [[-sqrt(2)]], -5) == expected
    assert (T.det(), T.height()) == (z**3 - 2 * z - 5, 5)


@pytest.mark.parametrize(
    "expr",
    [
        z**3 * (z + 1) ** 4 + 1,
        a * z * (z + b) ** 2 * (z**2 + I) + z**2 - 1,
        ((z + 1) ** 2 + z) ** 2 + (z - 1) ** 3,
        (z + 1) ** 2 - (z + 2) ** 2,
        z * (z * (z * (2 * z + 1) + 3) + 4) / 7 + 5,
        (z**2 - 1) / (z - 1),
        z**70 * (z + 1) + 1,
        O.chebyshev_t()(3, z) * (z + 1) + 2,
        3 * O.chebyshev_t()(3, z) + O.chebyshev_t()(1, z),
        (a + b) * z**2,
        z,
        a,
    ],
    ids=str,
)
def test_linearize(expr):
    T = linearize(expr, z)
    assert T.verify(expr)
    assert same(T.det(), expr.doit())


def test_linearize_follows_the_nesting():
    assert linearize(z**3 * (z + 1) ** 4 + 1, z).height() == 1
    assert linearize((z**3 * (z + 1) ** 4 + 1).expand(), z).height() == 6
    assert linearize((z + 1) ** 10**8, z).size == 10**8
    assert linearize(MatAdd(MatMul(z, P, Q), C.as_immutable()), z) == StandardTriple.algebraic(P, Q, C)
    assert linearize(P, z) == Ta


def test_hessenberg_companion():
    A, B = M([[1, a, 2], [b, 0, 1], [0, 3, 4]]), M([[c, 1], [2, 5]])
    result = hessenberg_companion(A, B, 7)
    assert result.is_upper_hessenberg
    assert same(result.charpoly(z).as_expr(), z * A.charpoly(z).as_expr() * B.charpoly(z).as_expr() + 7)


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: StandardTriple(eye(2), eye(2), eye(3), eye(2), z), DimensionError, "C0 must be 2 x 2"),
        (lambda: StandardTriple([[1, 0]], eye(2), eye(2), eye(2), z), DimensionError, "Y must be 2 x 1"),
        (lambda: StandardTriple(1, 1, z, 1, z), InputError, "contains the variable z"),
        (lambda: StandardTriple(1, 0, 0, 1, z).resolvent(), SingularError, "singular"),
        (lambda: StandardTriple([[1, 1]], eye(2), diag(1, 2), [1, 1], z).as_explicit(), InputError, "not a polynomial"),
        (lambda: StandardTriple.algebraic(P, Q, eye(3)), DimensionError, "c0 must be 2 x 2"),
        (lambda: StandardTriple.algebraic(P, Q, C, z * D), InputError, "d0 must be constant"),
        (lambda: StandardTriple.algebraic(P, MatrixPolynomial(z, z), C), DimensionError, "2 x 2 and 1 x 1"),
        (lambda: Ta * Tb.subs(z, s), InputError, "different variables"),
        (lambda: Ta + 1, DimensionError, "1 x 1"),
        (lambda: Ta * (1 / z), InputError, "not a polynomial"),
        (lambda: Ta**-1, InputError, "at least 0"),
        (lambda: Ta.transform(diag(1, 1, 1, 0), eye(4)), SingularError, "E must be invertible"),
        (lambda: Ta.transform(eye(4), eye(3)), DimensionError, "F must be 4 x 4"),
        (lambda: Ta.transform(a, 1).subs(a, 0), SingularError, "E must be invertible"),
        (lambda: MatrixPolynomial([[z, 1]], z).standard_triple(), DimensionError, "square"),
        (lambda: linearize(1 / z + (z + 1) ** 2, z), InputError, "not a polynomial"),
        (lambda: hessenberg_companion(M(3, 3, range(1, 10)), [[1]], 1), InputError, r"not upper Hessenberg.*\(2, 0\)"),
        (lambda: hessenberg_companion([[1]], eye(2), 1), InputError, r"B has a zero on its subdiagonal"),
    ],
)
def test_bad_input(make, error, message):
    with pytest.raises(error, match=message):
        make()
