import pytest
from sympy import (
    Float,
    I,
    ImmutableMatrix,
    Inverse,
    Matrix,
    MatrixSymbol,
    PolynomialError,
    Rational,
    S,
    ShapeError,
    Symbol,
    cancel,
    cos,
    denom,
    det,
    diag,
    diff,
    exp,
    eye,
    fraction,
    gcd,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
    trace,
    zeros,
)
from sympy.matrices.exceptions import NonInvertibleMatrixError, NonSquareMatrixError

from sympy_lfo import (
    BernsteinBasis,
    InputError,
    LagrangeBasis,
    LFOError,
    MatrixPolynomial,
    MonomialBasis,
    leverrier_charpoly,
)
from tests.support import (
    O,
    a,
    alpha,
    b,
    bases_of_grade,
    beta,
    every,
    plain,
    random_polynomial,
    reference_det,
    s,
    same,
    t,
)


@every(bases_of_grade(2))
def test_operations_match_those_of_matrices(basis):
    basis = basis.subs({alpha: Rational(2, 7), beta: 3, b: 5})
    P, Q = random_polynomial(1, 2, 2, basis), random_polynomial(2, 2, 1, O.hermite())
    p, q = plain(P), plain(Q)
    assert same(p, sum((c * basis.polynomial(n, s) for n, c in enumerate(P.coeffs)), zeros(2)))
    for result, expected in [
        (P + Q, p + q),
        (P - Q, p - q),
        (P * Q, p * q),
        (Q @ P, q * p),
        (P**2, p * p),
        (-P, -p),
        (P.T, p.T),
        (P.diff(s), p.diff(s)),
        (P / 3, p / 3),
        (s * P, s * p),
        (P.reversal(), s**2 * p.subs(s, 1 / s)),
    ]:
        assert isinstance(result, MatrixPolynomial)
        assert same(result, expected)
    assert (P + Q).basis == P.diff(s).basis == basis
    assert P(a).expand() == p.subs(s, a).expand()
    assert P.to_basis(O.hermite()).to_basis(basis) == P


def test_grade_and_degree():
    P = MatrixPolynomial.from_coeffs([eye(2), diag(1, a), zeros(2)], s)
    assert (P.grade, P.degree(), P.to_basis(O.legendre()).grade, (2 * P).grade) == (2, 1, 2, 2)
    assert same(P.reversal(), s**2 * eye(2) + s * diag(1, a))
    assert MatrixPolynomial(zeros(2), s).degree() == -oo
    assert (MatrixPolynomial(s, s, BernsteinBasis(4)).grade, MatrixPolynomial(s, s, BernsteinBasis(4)).degree()) == (
        4,
        1,
    )


def test_rectangular_and_empty_products():
    P = MatrixPolynomial([[s, 1, a]], s)
    assert same(P * P.T, s**2 + 1 + a**2)
    assert (P.T * P).shape == (3, 3)
    assert plain(MatrixPolynomial(zeros(2, 0), s) * MatrixPolynomial(zeros(0, 3), s)) == zeros(2, 3)


def test_conjugate_transpose_conjugates_the_basis_too():
    P = MatrixPolynomial.from_coeffs([[[I, 2]], [[1, 1 + I]]], s, LagrangeBasis([I, 1]))
    assert same(P.H(3), P(3).H)


def test_sympy_functions():
    P = MatrixPolynomial([[s, a], [1, s**2]], s, O.legendre())
    p = Matrix([[s, a], [1, s**2]])
    assert (det(P), trace(P), Matrix(P), P[1, 1], P[:, 0]) == (s**3 - a, s**2 + s, p, s**2, p[:, 0])
    assert same(Inverse(P).doit() * p, eye(2))
    assert same(P**-2 * p**2, eye(2))
    assert same(diff(P, a), p.diff(a))
    assert same(P / s, p / s)
    assert same(P.adjugate() / P.det_adjugate()[0], p.inv())
    X = MatrixSymbol("X", 2, 2)
    assert same(X * P + X, Matrix(X) * p + Matrix(X))
    assert P.equals(p) and not P.equals(p.T) and not P.equals(eye(3))


def test_substitution():
    P = MatrixPolynomial([[a * s, b]], s, O.chebyshev_t())
    assert P.subs(a, s) == MatrixPolynomial([[s**2, b]], s, O.chebyshev_t())
    assert P.subs({a: b, b: a, s: t}, simultaneous=True) == MatrixPolynomial([[b * t, a]], t, O.chebyshev_t())
    assert P.subs(s, 2) == P.xreplace({s: 2}) == P.subs({s: 2}, simultaneous=True) == Matrix([[2 * a, b]])
    assert same(P.subs(s, a), Matrix([[a**2, b]]))
    assert same(P.subs(s, s + 1), Matrix([[a * s + a, b]]))
    with pytest.raises(InputError, match="finite"):
        MatrixPolynomial(s / a, s).subs(a, 0)


def test_decimals():
    matrix = [[s + 0.7, 0.3, 0.1, 0.2], [0.3, s - 0.1, 0.9, 0.4], [0.1, 0.9, s + 0.3, 0.6], [0.2, 0.4, 0.6, s - 1.1]]
    P, expected = MatrixPolynomial(matrix, s), s**4 - 0.2 * s**3 - 2.35 * s**2 + 0.44 * s + 0.896
    assert P.det() == P.leverrier().det.as_expr() == expected
    assert MatrixPolynomial([[0.1 * 3 * s, 0.3 * s], [1, 1]], s).det() == 0
    assert MatrixPolynomial(s + 1 / 3, s).coeffs[0][0] == Float(1 / 3)
    assert MatrixPolynomial(s + Float("0.1", 40), s).det() == s + Float("0.1", 40)


def test_reciprocal_parameters():
    c1, c2, r1, r2, p = symbols("c1 c2 r1 r2 p")
    P = MatrixPolynomial([[c1 * s + 1 / r1 + 1 / r2, -1 / r2, 1], [-1 / r2, c2 * s + 1 / r2, 0], [1, 0, -p * s]], s)
    assert same(
        P.det(), -c1 * c2 * p * s**3 - (c1 / r2 + c2 / r2 + c2 / r1) * p * s**2 - (c2 + p / (r1 * r2)) * s - 1 / r2
    )


def test_ladder_in_ten_symbols():
    r, c = symbols("r:6"), symbols("c:4")
    ladder = diag(*[c[i % 4] * s for i in range(7)])
    for i, resistance in enumerate(r):
        ladder[i : i + 2, i : i + 2] += Matrix([[1, -1], [-1, 1]]) / resistance
    point = dict(zip(r + c, range(2, 12)))
    assert same(MatrixPolynomial(ladder, s).det().subs(point), reference_det(ladder.subs(point)))


def test_blocks_keep_their_own_denominators():
    entries = [s + a / (b + n) for n in range(1, 11)]
    inverse = MatrixPolynomial(diag(*entries), s).inv()
    for n, entry in enumerate(entries):
        assert cancel(inverse[n, n] * entry) == 1
        assert denom(inverse[n, n]).expand() == a + (s * (b + n + 1)).expand()


def test_singular():
    P = MatrixPolynomial([[s, 1, 0], [0, s, 1], [s, s + 1, 1]], s)
    assert P.det() == 0
    assert plain(P.adjugate()) == Matrix([[-1, -1, 1], [s, s, -s], [-(s**2), -(s**2), s**2]])
    with pytest.raises(NonInvertibleMatrixError, match="singular"):
        P.inv()


@pytest.mark.parametrize(
    "matrix",
    [
        [[(1 + I) * s, 2 * s], [I, 1 + I]],
        [[1, cos(t)], [cos(t), 1 - sin(t) ** 2]],
        [[sqrt(2) * s, sqrt(6) * s], [1, sqrt(3)]],
        [[sqrt(a + 1), a + 1], [s, s * sqrt(a + 1)]],
        [[sqrt(a / b), a], [1 / b, sqrt(a / b)]],
        [[sin(2 * t) * s, 2 * sin(t) * s], [cos(t), 1]],
        [[tan(t), sin(t)], [s, s * cos(t)]],
        [[exp(t), exp(2 * t + a)], [exp(-a), exp(t)]],
        [[sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)], [s, s]],
        [[log(6), log(2) + log(3)], [s, s]],
        [[2 * cos(pi / 7), 1 + cos(2 * pi / 7)], [s, s * cos(pi / 7)]],
        [[2 ** Rational(1, 3), 2], [s, 4 ** Rational(1, 3) * s]],
    ],
    ids=str,
)
def test_hidden_zeros(matrix):
    P = MatrixPolynomial(matrix, s)
    assert (P.det(), P.is_regular, P.rank(), P.leverrier().det.coeffs) == (0, False, 1, (0,))
    with pytest.raises(NonInvertibleMatrixError):
        P.inv()


def test_what_only_looks_like_zero_is_kept():
    assert MatrixPolynomial((sqrt(a**2) - a) * s, s).degree() == 1
    assert MatrixPolynomial((cos(Rational(1, 10**40)) - 1) * s, s).degree() == 1


@pytest.mark.parametrize(("unit", "square"), [(sqrt(2), 2), (I, -1), (sin(t), 1 - cos(t) ** 2), (sqrt(a), a)], ids=str)
def test_inverse_is_in_lowest_terms_under_relations(unit, square):
    inverse = MatrixPolynomial([[s - unit, 1], [0, s + unit]], s).inv()
    assert MatrixPolynomial((s - unit) * (s + unit), s).equals(Matrix([s**2 - square]))
    assert [denom(inverse[n, n]).as_poly(s).degree() for n in (0, 1)] == [1, 1]


def test_lowest_terms_in_a_parameter_over_surds():
    (coefficient,) = MatrixPolynomial((a - sqrt(2)) / (a**2 - 2), s).coeffs
    assert same(coefficient.subs(a, sqrt(2)), sqrt(2) / 4)


def test_inverse_is_in_lowest_terms():
    matrix = Matrix([[s, 1, 0], [0, s - a, 0], [1, 0, s * (s - a)]])
    inverse = MatrixPolynomial(matrix, s).inv()
    assert same(inverse * matrix, eye(3))
    assert all(gcd(*fraction(entry)) == 1 for entry in inverse)


def test_the_callers_symbol_comes_back():
    positive = Symbol("s", positive=True)
    assert MatrixPolynomial([[positive, s], [1, positive]], positive).det() == positive**2 - s


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        *[
            (lambda e=e: MatrixPolynomial([[1, s], [e, 0]], s), PolynomialError, r"entry \(1, 0\)")
            for e in (1 / s, exp(s), sqrt(s), 2**s)
        ],
        (lambda: MatrixPolynomial.pencil(eye(1), Matrix([[-s]]), s), ValueError, "A must be constant.*variable s"),
        (lambda: MatrixPolynomial.from_coeffs([1, s], s), ValueError, "coefficient 1 must be constant"),
        (lambda: leverrier_charpoly([[s]], s, MonomialBasis()), ValueError, "must be constant"),
        (lambda: MatrixPolynomial.pencil(eye(2), eye(3), s), ShapeError, "2 x 2, got 3 x 3"),
        (lambda: MatrixPolynomial.from_coeffs([eye(2), eye(3)], s), ShapeError, "coefficient 1 is 3 x 3"),
        (lambda: MatrixPolynomial.from_coeffs([], s), ValueError, "at least one"),
        (lambda: MatrixPolynomial([[1, 2], [3]], s), ShapeError, "differ in length"),
        (lambda: MatrixPolynomial([[s, 1]], s).det(), NonSquareMatrixError, "1 x 2"),
        (lambda: MatrixPolynomial([[s, 1]], s).leverrier(), NonSquareMatrixError, "1 x 2"),
        (lambda: MatrixPolynomial(eye(2), s) * eye(3), ShapeError, "2 x 2 matrix by a 3 x 3"),
        (lambda: MatrixPolynomial(eye(2), s) + 1, ShapeError, "scalar"),
        (lambda: MatrixPolynomial(s, s) + MatrixPolynomial(1, Symbol("s", real=True)), ValueError, "one name"),
        (lambda: MatrixPolynomial(s, s) * MatrixPolynomial(1, Symbol("s", real=True)), ValueError, "assumptions"),
        *[
            (lambda e=e: MatrixPolynomial([[s, e]], s), ValueError, "finite")
            for e in (S.NaN, oo, float("inf"), S.ComplexInfinity)
        ],
        (lambda: MatrixPolynomial(1 / (sin(t) ** 2 + cos(t) ** 2 - 1), s), ValueError, "divides by zero"),
        (lambda: MatrixPolynomial([["s + 1"]], s), TypeError, "got str"),
        (lambda: MatrixPolynomial(s, "s"), TypeError, "Symbol"),
        (lambda: MatrixPolynomial(s, 2), TypeError, "Symbol"),
        (lambda: MatrixPolynomial(Symbol("q", commutative=False), s), TypeError, "commutative"),
    ],
)
def test_bad_input(make, error, message):
    with pytest.raises(error, match=message) as caught:
        make()
    assert isinstance(caught.value, LFOError)


def test_input_is_left_alone():
    matrix = Matrix([[(s + 1) ** 2, 0.5]])
    P = MatrixPolynomial(matrix, s)
    assert matrix == Matrix([[(s + 1) ** 2, 0.5]])
    matrix[0] = 0
    assert P.degree() == 2
    assert all(type(c) is ImmutableMatrix for c in P.coeffs)
