"""Triples with named blocks, against the thesis and against the same constructions on matrices that do not commute."""

import random
import warnings

import pytest
from sympy import BlockMatrix, Identity, Matrix, MatrixSymbol, Rational, ZeroMatrix, eye, latex, pretty

from sympy_lfo import (
    BernsteinBasis,
    DimensionError,
    InputError,
    LagrangeBasis,
    LimitError,
    MatrixPolynomial,
    SingularError,
    StandardTriple,
    UndecidedZeroWarning,
    polyeig,
    to_latex,
)
from tests.linearization.named_blocks.named import OF_A, OF_B, POINT, TA, TB, A, B, M, N, c0, d0, n, values, written_out
from tests.support import O, alpha, assert_fits_the_page, bases_of_grade, beta, plain, t, z

RULE, (a_of_z, b_of_z) = values(2)
(XA, DA, AA, YA), (XB, DB, BB, YB), ONE = OF_A, OF_B, Identity(n)
NAMES = ("X", "C1", "C0", "Y")


def blocks(matrix):
    return [[0 if isinstance(block, ZeroMatrix) else block for block in row] for row in matrix.blocks.tolist()]


THEOREMS = {
    "4.3.1, first": (
        lambda a, b, c, d: z * d * a + c,
        [[[0, -XA]], [[d0, 0], [0, DA]], [[0, c0 * XA], [-YA, AA]], [[ONE], [0]]],
    ),
    "4.3.1, second": (
        lambda a, b, c, d: z * a * d + c,
        [[[0, ONE]], [[DA, 0], [0, d0]], [[AA, YA * c0], [-XA, 0]], [[-YA], [0]]],
    ),
    "4.3.2, first": (
        lambda a, b, c, d: a * b,
        [[[0, XB]], [[DA, 0], [0, DB]], [[AA, 0], [YB * XA, BB]], [[YA], [0]]],
    ),
    "4.3.2, second": (
        lambda a, b, c, d: (b.transpose() * a.transpose()).transpose(),
        [[[XB, 0]], [[DB, 0], [0, DA]], [[BB, YB * XA], [0, AA]], [[0], [YA]]],
    ),
    "4.3.5": (
        lambda a, b, c, d: z * a * d * b + c,
        [
            [[0, 0, XB]],
            [[DA, 0, 0], [0, d0, 0], [0, 0, DB]],
            [[AA, 0, -YA * c0 * XB], [-XA, 0, 0], [0, -YB, BB]],
            [[YA], [0], [0]],
        ],
    ),
}


def retyped(T, name=None, place=None, change=None):
    """The same four matrices as a user's own, with one block changed."""
    matrices = {key: getattr(T, key).blocks.tolist() for key in NAMES}
    if name:
        matrices[name][place[0]][place[1]] = change(matrices[name][place[0]][place[1]])
    return StandardTriple(*map(BlockMatrix, matrices.values()), z)


@pytest.mark.parametrize(("build", "published"), THEOREMS.values(), ids=THEOREMS.keys())
def test_theorems_of_the_thesis(build, published):
    H = build(TA, TB, c0, d0)
    assert isinstance(H, StandardTriple) and [blocks(getattr(H, name)) for name in NAMES] == published
    h = build(TA(z), TB(z), c0, d0)
    assert H.verify(H) and H.verify(h) and retyped(H).verify(H) and H.verify(retyped(H))
    expected = build(plain(a_of_z), plain(b_of_z), RULE[c0], RULE[d0])
    X, pencil, Y = (written_out(matrix, RULE).subs(z, 5) for matrix in (H.X, H.pencil(), H.Y))
    assert X * pencil.inv() * Y * expected.subs(z, 5) == eye(2)
    assert H.subs(RULE) == build(TA.subs(RULE), TB.subs(RULE), RULE[c0], RULE[d0]) and H.subs(RULE).verify(expected)


def test_algebraic_is_the_theorem():
    H = StandardTriple.algebraic(TA, TB, c0, d0)
    assert H == z * TA * d0 * TB + c0 == z * (TA * d0) * TB + c0 and H.size == N + n + M and H.shape == (n, n)
    assert StandardTriple.algebraic(TA, TB, c0) == z * TA * TB + c0
    assert not H.verify(z * TB * d0 * TA + c0) and not H.verify(z * d0 * TA * TB + c0)
    assert (TA * TB).resolvent() == XB * (z * DB - BB).I * YB * XA * (z * DA - AA).I * YA


@pytest.mark.parametrize(
    "T", [z * TA * d0 + c0, MatrixPolynomial.from_coeffs(A[:3], z, O.chebyshev_t()).standard_triple()]
)
def test_any_changed_block_is_found(T):
    for name in NAMES:
        rows, cols = getattr(T, name).blockshape
        for place in [(i, j) for i in range(rows) for j in range(cols)]:
            assert not retyped(T, name, place, lambda block: block + MatrixSymbol("E", *block.shape)).verify(T)


def test_what_would_hold_if_blocks_commuted_is_false():
    p, q = MatrixPolynomial.from_coeffs(A[:2], z), MatrixPolynomial.from_coeffs(B[:2], z)
    T = p.standard_triple() * q
    assert T.verify(p * q) and not T.verify(q * p) and not T.transpose().verify(p.T * q.T)


def test_the_right_resolvent_is_not_enough():
    zero, p = ZeroMatrix(n, n), MatrixPolynomial.pencil(A[1], A[0], z)

    def padded(slope):
        rows = [[[ONE, zero]], [[A[1], zero], [zero, slope]], [[A[0], zero], [zero, ONE]], [[ONE], [zero]]]
        return StandardTriple(*map(BlockMatrix, rows), z)

    assert padded(zero).verify(p) and not padded(ONE).verify(p)


def test_without_proof_or_counterexample_it_warns():
    # Conjugation is not undone by anything that the elimination knows.
    E = MatrixSymbol("E", n, n)
    with pytest.warns(UndecidedZeroWarning, match="neither a proof nor a counterexample"):
        assert not StandardTriple(E, E * A[1] * E, E * A[0] * E, E, z).verify(z * A[1] - A[0])


LOW = [(name, grade) for name in ("chebyshev_t", "bernstein", "lagrange", "hermite_interpolation") for grade in (0, 1)]


@pytest.mark.parametrize(("name", "grade"), [*((name, 3) for name in bases_of_grade(3)), *LOW])
def test_companion_in_every_basis(name, grade):
    basis = bases_of_grade(grade)[name]
    P = MatrixPolynomial.from_coeffs(A[: grade + 1], z, basis)
    T, concrete = P.standard_triple(), P.subs(RULE).standard_triple()
    assert T.subs(RULE) == concrete and T.size.subs(n, 2) == concrete.size
    for found, expected in [(T.X, concrete.X), (T.pencil(), concrete.pencil()), (T.Y, concrete.Y)]:
        assert written_out(found, RULE | POINT) == expected.xreplace(POINT)
    assert T.scale.xreplace(RULE | POINT) == concrete.scale.xreplace(POINT)
    assert T.verify(P)


def drawn_construction(rng, depth):
    """A function of (leaves, constants, polynomials), to be run on named blocks and on matrices."""
    i, j = rng.randrange(5), rng.randrange(3)
    if not depth:
        return lambda leaves, c, p: leaves[i]
    f, g = drawn_construction(rng, depth - 1), drawn_construction(rng, rng.randrange(depth))
    return rng.choice(
        [
            lambda *v: f(*v) * g(*v),
            lambda *v: z * f(*v) * v[1][j] * g(*v) + v[1][0],
            lambda *v: z * f(*v) * g(*v) - v[1][j],
            lambda *v: z * v[1][j] * f(*v) + v[1][1],
            lambda *v: f(*v) * v[1][j] * z + v[1][1],
            lambda *v: v[1][j] * f(*v),
            lambda *v: f(*v) * v[1][j] / 3,
            lambda *v: f(*v).transpose(),
            lambda *v: v[1][j] - f(*v),
            lambda *v: f(*v) + v[2][j],
            lambda *v: v[2][j] * f(*v),
        ]
    )


def check_construction(seed, depth):
    polynomials = [
        MatrixPolynomial.from_coeffs([A[0], A[1], 1], z),
        MatrixPolynomial.from_coeffs(B[:2], z, LagrangeBasis([0, 1])),
        MatrixPolynomial.from_coeffs(A[2:], z, BernsteinBasis(2)),
    ]
    constants = [c0, d0, c0 + 2 * d0 * A[0]]
    build = drawn_construction(random.Random(seed), depth)
    H = build([TA, TB, *(p.standard_triple() for p in polynomials)], constants, polynomials)
    concrete = [plain(p.subs(RULE)) for p in polynomials]
    expected = build([plain(a_of_z), plain(b_of_z), *concrete], [written_out(c, RULE) for c in constants], concrete)
    X, pencil, Y = (written_out(matrix, RULE).subs(z, Rational(7, 3)) for matrix in (H.X, H.pencil(), H.Y))
    assert X * pencil.to_DM().to_field().inv().to_Matrix() * Y * expected.subs(z, Rational(7, 3)) == eye(2)
    assert H.subs(RULE).verify(expected)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert H.verify(H)


@pytest.mark.parametrize("seed", range(6, 12))
def test_drawn_constructions(seed):
    check_construction(seed, 2)


def test_sums_and_powers():
    p, q = MatrixPolynomial.from_coeffs([*A[:3], 1], z), MatrixPolynomial.from_coeffs(B, z)
    T = p.standard_triple()
    assert T + q == (p + q).standard_triple() and T.as_matrix() == T.C0
    assert (T**2 + q).size == 6 * n and (T**2 + q).verify(p * p + q) and (T**0).verify(ONE)
    assert (TA + q.standard_triple()).size == N + n and (q.standard_triple() - TA).verify(q(z) - TA(z))
    assert (0 * T + c0).verify(c0) and T(2) == T.subs(z, 2) == p(2) and T.resolvent() == p(z).I


def test_sizes_that_depend_on_one_another():
    shapes = [(n, t * n), (t * n, t * n), (t * n, n)]
    X, C, Y = (MatrixSymbol(name, *shape) for name, shape in zip("XCY", shapes))
    T = StandardTriple(X, Identity(t * n), C, Y, z)
    H, concrete = z * T * T + c0, MatrixPolynomial([[z**3, 1], [z, z**3 + 2]], z).standard_triple()
    assert H.size == 2 * t * n + n and H.verify(H) and not retyped(H, "C0", (1, 0), lambda block: -block).verify(H)
    found = H.subs({X: concrete.X, C: concrete.C0, Y: concrete.Y, c0: RULE[c0]})
    assert found.C0 == (z * concrete * concrete + RULE[c0]).C0


def test_a_scalar_polynomial_with_an_abstract_pencil():
    T = TA.subs(n, 1)
    H = z * T * MatrixPolynomial(z + 2, z).standard_triple() + 3
    assert (MatrixPolynomial(z + 2, z).standard_triple() * T).verify((z + 2) * T(z))
    assert H.size == N + 2 and H.verify(z * (z + 2) * T(z) + 3 * Identity(1))


def test_typed_as_in_a_paper():
    P = MatrixPolynomial.from_coeffs(A[:3], z)
    T = StandardTriple([[0, ONE]], [[A[2], 0], [0, 1]], [[-A[1], -A[0]], [1, 0]], [ONE, 0], z)
    assert T.verify(P) and retyped(P.standard_triple()) == T


def test_square_abstract_blocks():
    a, b = TA.subs(N, n), TB.subs(M, n)
    H = StandardTriple.algebraic(a, b, c0, d0)
    assert blocks(H.C0)[0][2] == (-YA * c0 * XB).subs({N: n, M: n}) and H.verify(H) and not H.verify(z * a * b + c0)


def test_one_substitution_after_another():
    H = found = z * TA * MatrixPolynomial.from_coeffs(A[:2], z) + c0
    for pair in [(n, 2), *((name, RULE[name]) for name in (*OF_A, c0, *A[:2]))]:
        found = found.subs(*pair)
    assert found == H.subs(RULE)


def test_floats():
    T = 0.5 * z * TA + 0.1 * c0
    assert T.C0.blocks[0, 1] == 0.1 * c0 * XA and T.verify(T) and T.subs(RULE).verify(z * a_of_z / 2 + RULE[c0] / 10)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: StandardTriple(XA, DA, BB, YA, z), DimensionError, "X must be n x M"),
        (lambda: StandardTriple(XA, DA, z * AA, YA, z), InputError, "must be constant"),
        (
            lambda: StandardTriple((TA * TB).X, MatrixSymbol("D", N + M, N + M), (TA * TB).C0, (TA * TB).Y, z),
            DimensionError,
            "C1 must be a BlockMatrix",
        ),
        (lambda: StandardTriple.algebraic(TA, TB, AA), DimensionError, "c0 must be n x n"),
        (lambda: TA * TB.subs(n, t), DimensionError, "one size"),
        (lambda: TA * TB.subs(z, t), InputError, "different variables"),
        (lambda: TA + TB, InputError, "abstract"),
        (lambda: TA + 1, DimensionError, "Identity"),
        (lambda: TA.verify(AA), DimensionError, "n x n polynomial"),
        (lambda: (TA**1000).C0, LimitError, "block rows"),
        (lambda: (t * TA).subs(t, z), InputError, "must be constant"),
        (lambda: TA.det(), InputError, "det needs entries"),
        (lambda: TA.flip(), InputError, "flip needs entries"),
        (lambda: polyeig(TA), InputError, "needs entries"),
        (lambda: (TA + c0.I).subs(RULE | {c0: Matrix.ones(2)}), SingularError, "singular"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_on_the_page(tmp_path):
    H = StandardTriple.algebraic(TA, TB, c0, d0)
    assert r"A & 0 & -Y_{A} c_{0} X_{B} \\ -X_{A} & 0 & 0 \\ 0 & -Y_{B} & B" in latex(H)
    assert r"\begin{bmatrix} I \\ 0 \end{bmatrix}" in latex(z * d0 * TA + c0)
    assert r"z D_{A} - A & 0 & Y_{A} c_{0} X_{B}" in to_latex(H.pencil())
    assert "block rows" in str(TA**1000) == pretty(TA**1000)
    companions = [MatrixPolynomial.from_coeffs(A, z, basis) for basis in (O.jacobi(alpha, beta), BernsteinBasis(4))]
    shown = [*(build(TA, TB, c0, d0) for build, _ in THEOREMS.values()), *(p.standard_triple() for p in companions)]
    assert_fits_the_page(tmp_path, [], "\n\n".join(map(to_latex, [*shown, companions[0].to_basis(None)])))
