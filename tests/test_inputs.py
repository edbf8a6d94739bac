"""Input as people have it gives the same result as clean input."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.sparse
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.sparse.linalg import aslinearoperator
from sympy import (
    GF,
    QQ,
    ZZ,
    Add,
    Array,
    Dummy,
    Function,
    I,
    ImmutableMatrix,
    ImmutableSparseMatrix,
    IndexedBase,
    Integer,
    Interval,
    Lambda,
    Matrix,
    MatrixSymbol,
    Mul,
    Poly,
    Rational,
    SparseMatrix,
    Symbol,
    Tuple,
    cos,
    lambdify,
    latex,
    sin,
    sqrt,
)
from sympy.polys.matrices import DomainMatrix

import sympy_lfo
from sympy_lfo import (
    BasisPolynomial,
    BernsteinBasis,
    HermiteInterpolationBasis,
    InputError,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    StandardTriple,
    gallery,
    leverrier_charpoly,
    linearize,
    polyeig,
)
from tests.support import O, a, b, k, plain, s, same, t

ROWS = [[2, -1], [0, 3]]
CONTAINERS = {
    "list": lambda rows: rows,
    "tuple": lambda rows: tuple(map(tuple, rows)),
    "Tuple": lambda rows: Tuple(*(Tuple(*row) for row in rows)),
    "ImmutableMatrix": ImmutableMatrix,
    "SparseMatrix": SparseMatrix,
    "ImmutableSparseMatrix": ImmutableSparseMatrix,
    "DomainMatrix": lambda rows: Matrix(rows).to_DM(),
    "Array": Array,
    "object array": lambda rows: np.array(rows, dtype=object),
}
NUMERIC_CONTAINERS = {
    "array": np.array,
    "rows of arrays": lambda rows: list(map(np.array, rows)),
    "csr_matrix": scipy.sparse.csr_matrix,
    "coo_array": lambda rows: scipy.sparse.coo_array(np.array(rows)),
}


@pytest.mark.parametrize("wrap", (CONTAINERS | NUMERIC_CONTAINERS).values(), ids=list(CONTAINERS | NUMERIC_CONTAINERS))
def test_constant_matrices(wrap):
    clean, given = Matrix(ROWS), wrap(ROWS)
    assert MatrixPolynomial.from_coeffs([given, given], s) == MatrixPolynomial.from_coeffs([clean, clean], s)
    assert MatrixPolynomial.pencil(given, given, s) == MatrixPolynomial.pencil(clean, clean, s)
    assert leverrier_charpoly(given, s, O.legendre()) == leverrier_charpoly(clean, s, O.legendre())
    assert StandardTriple(given, given, given, given, s) == StandardTriple(clean, clean, clean, clean, s)
    assert gallery.matrix_mandelbrot([given, given], s) == gallery.matrix_mandelbrot([clean, clean], s)


@pytest.mark.parametrize("wrap", CONTAINERS.values(), ids=list(CONTAINERS))
def test_matrices_of_polynomials(wrap):
    rows = [[s**2 + a, Rational(1, 2)], [0, a * s]]
    assert MatrixPolynomial(wrap(rows), s) == MatrixPolynomial(Matrix(rows), s)


@pytest.mark.parametrize("wrap", NUMERIC_CONTAINERS.values(), ids=list(NUMERIC_CONTAINERS))
@pytest.mark.parametrize("rows", [[[0.1, 1 / 3], [0.0, 1.0]], [[0.5 + 2j, 1j], [0, -0.25]]], ids=["float", "complex"])
def test_floating_point_arrays(wrap, rows):
    P = MatrixPolynomial.from_coeffs([wrap(rows)] * 2, s)
    assert P == MatrixPolynomial.from_coeffs([Matrix(rows)] * 2, s) == pickle.loads(pickle.dumps(P))
    assert MatrixPolynomial(Matrix(rows) + s * Matrix(rows), s) == P


def test_arrays_are_copied_and_checked():
    stack = np.arange(8.0).reshape(2, 2, 2)
    P = MatrixPolynomial.from_coeffs(stack, s)
    stack[0, 1, 1] = np.nan
    assert P.coeffs[0][1, 1] == 3.0
    with pytest.raises(InputError, match="finite"):
        MatrixPolynomial.from_coeffs(stack, s)
    single = MatrixPolynomial.from_coeffs([np.array([[0.1, 0.2], [0.3, 0.6]], dtype=np.float32)], s)
    assert single.det() == 0


@pytest.mark.parametrize(
    ("given", "clean"),
    [
        (Fraction(1, 3), Rational(1, 3)),
        (QQ(1, 3), Rational(1, 3)),
        (ZZ(3), 3),
        (np.int8(3), 3),
        (np.array(3), 3),
        (np.float64(0.1), 0.1),
        (mpmath.mpf(0.1), 0.1),
        (mpmath.mpc(0.5, 0.25), 0.5 + 0.25j),
        (Poly(a**2 + 1, a), a**2 + 1),
        ((a + 1) ** 2 - a**2, 2 * a + 1),
        ((a**2 - 1) / (a - 1), a + 1),
        (1 / (1 + sqrt(2)), sqrt(2) - 1),
        (Add(1, 2, evaluate=False), 3),
    ],
    ids=repr,
)
def test_scalars(given, clean):
    assert MatrixPolynomial([[s, given]], s) == MatrixPolynomial([[s, clean]], s)
    assert BasisPolynomial.from_coeffs([given, 1], s) == BasisPolynomial(s + clean, s)
    assert O.laguerre(given) == O.laguerre(clean)
    assert LagrangeBasis([given, 7]) == LagrangeBasis([clean, 7])
    assert MatrixPolynomial(s, s)(given) == MatrixPolynomial(s, s)(clean)


def test_polynomials_however_written():
    clean = MatrixPolynomial(s**2 + 2 * s + 1, s)
    for typed in (
        (s + 1) ** 2,
        Poly((s + 1) ** 2),
        (s + 1) ** 3 / (s + 1),
        (s**3 + 1 + 3 * s * (s + 1)) / (s + 1),
        BasisPolynomial((s + 1) ** 2, s, O.hermite()),
    ):
        assert MatrixPolynomial(typed, s) == MatrixPolynomial([[typed]], s) == clean


@pytest.mark.parametrize("two", [Integer(2), np.int64(2)], ids=repr)
def test_any_integer_serves(two):
    assert BernsteinBasis(two, Interval(0, 2)) == BernsteinBasis(2, (0, 2))
    assert HermiteInterpolationBasis(np.array([0, 1]), [two, two]) == HermiteInterpolationBasis(range(2), (2, 2))
    assert O.hermite()(two, s) == O.hermite()(2, s)
    assert O.hermite().jacobi_matrix(two) == O.hermite().jacobi_matrix(2)
    assert gallery.euclid(two, s) ** two == gallery.euclid(2, s) ** 2
    assert (MatrixPolynomial(s - 1, s) ** two).neigenvals(two) == MatrixPolynomial((s - 1) ** 2, s).neigenvals(2)


ODD_SYMBOLS = [
    *map(Symbol, ["k", "n", "x", "lambda", "g0", "g1", "s_1", "X"]),
    Dummy("k"),
    Dummy("x"),
    Dummy("s"),
    IndexedBase("c")[1],
    Symbol("s", real=True),
]


@pytest.mark.parametrize("odd", ODD_SYMBOLS, ids=repr)
def test_any_symbol_serves_as_parameter_or_variable(odd):
    def work(parameter, var):
        j = Symbol("j")
        P = MatrixPolynomial(
            [[var**2, parameter], [1, var + 1 / parameter]], var, O.from_recurrence(j, j + parameter, j)
        )
        result = P.leverrier(O.laguerre(parameter))
        T = linearize(var * (var + parameter) ** 2 + 1, var)
        assert latex(result) and T.verify(T.det()) and len(MatrixPolynomial(var**2 - parameter, var).eigenvals()) == 2
        assert lambdify([parameter, var], result.det, dummify=True)(2.0, 3.0) == pytest.approx(29.5)
        return Matrix([*result.det.coeffs, *plain(result.steps[0][1]), *P.inv(), *T.pencil()])

    clean = work(a, s)
    assert same(work(odd, s).subs(odd, a), clean)
    assert same(work(a, odd).subs(odd, s), clean)


def test_undefined_functions_and_derivatives():
    f = Function("f")(t)
    assert MatrixPolynomial([[f * s, f.diff(t)], [1, f]], s).det() == f**2 * s - f.diff(t)


ATOMS = st.sampled_from(
    [
        a,
        b,
        Dummy("a"),
        k,
        s,
        Integer(2),
        Integer(-1),
        Rational(1, 3),
        Integer(10**20),
        I,
        sqrt(2),
        sin(t),
        1 / a,
        1 / (b + 1),
    ]
)
EXPRESSIONS = st.recursive(
    ATOMS,
    lambda e: st.tuples(st.sampled_from([Add, Mul]), st.lists(e, min_size=2, max_size=3)).map(lambda p: p[0](*p[1])),
    max_leaves=10,
)


def evaluated(expr):
    """Built again by SymPy's own constructors, except that a number stays in front of a lone sum."""
    if not expr.args:
        return expr
    args = [evaluated(arg) for arg in expr.args]
    return expr.func(*args, evaluate=not (expr.is_Mul and len(args) == 2 and args[0].is_Rational and args[1].is_Add))


@given(EXPRESSIONS)
def test_results_are_canonical_sympy_expressions(expr):
    p = BasisPolynomial(expr, s)
    assert p == BasisPolynomial(expr.expand(), s) == p.func(*p.args)
    assert all(evaluated(e) == e for e in (*p.coeffs, p.as_expr()))
    assert same(p.as_expr(), expr)


def test_entries_of_a_matrix_symbol():
    A = MatrixSymbol("A", 3, 3)
    assert same(leverrier_charpoly(A, s, O.legendre()).det, (s * Matrix.eye(3) - Matrix(A)).det())
    assert MatrixPolynomial([[sin(2 * A[0, 0]), 2 * sin(A[0, 0])], [cos(A[0, 0]), 1]], s).det() == 0


@pytest.mark.parametrize(
    "given",
    [
        [[Poly(s + 8, s, modulus=7)]],
        Poly(a * s, s, domain=GF(7)[a]),
        GF(7)(3),
        DomainMatrix([[GF(7)[s](s + 8)]], (1, 1), GF(7)[s]),
        DomainMatrix([[GF(7)(3)]], (1, 1), GF(7)),
    ],
    ids=range(5),
)
def test_a_modulus_is_refused(given):
    with pytest.raises(InputError, match="modulo"):
        MatrixPolynomial(given, s)


SERIES = {
    "Polynomial": MonomialBasis(),
    "Chebyshev": O.chebyshev_t(),
    "Legendre": O.legendre(),
    "Laguerre": O.laguerre(),
    "Hermite": O.hermite(),
    "HermiteE": O.hermite_prob(),
}


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("build", [BasisPolynomial, BasisPolynomial.from_coeffs])
def test_numpys_series_keep_their_values_and_their_basis(name, build):
    kind, coeffs = getattr(np.polynomial, name), [1.5, -2, 0.25, 3]
    assert build(kind(coeffs), s) == BasisPolynomial.from_coeffs(kind(coeffs).coef, s, SERIES[name])
    for series in (kind(coeffs, [0.1, 7]), kind(coeffs, [2, 5], [0, 7]), kind(coeffs, [3, -1]), kind([1j, 2], [0, 3])):
        for basis in (None, O.chebyshev_u()):
            p = build(series, s, basis)
            assert complex(p(0.7)) == pytest.approx(series(0.7), rel=1e-13) and basis in (None, p.basis)


def test_numpys_polynomials_are_never_lists():
    assert BasisPolynomial.from_coeffs(np.poly1d([1, 2, 3]), s).as_expr() == s**2 + 2 * s + 3
    assert BasisPolynomial(np.polynomial.Chebyshev([1, 2], [0, 4]), s).basis == O.chebyshev_t(interval=(0, 4))
    for p in (np.poly1d([1, 2, 3]), np.polynomial.Chebyshev([1, 2])):
        for call in (MatrixPolynomial, MatrixPolynomial.from_coeffs, lambda p, s: MatrixPolynomial([[p, 1]], s)):
            with pytest.raises(InputError, match=r"BasisPolynomial\(p, x\) converts"):
                call(p, s)
    with pytest.raises(InputError, match="two different ends"):
        BasisPolynomial(np.polynomial.Legendre([1, 2], [1, 1]), s)


@pytest.mark.parametrize("name", ["N", "S", "Q", "O", "Lambda", "beta"])
def test_sympys_own_names_are_told_apart_from_symbols(name):
    own, P = getattr(sympy, name), MatrixPolynomial(s, s)
    for call in (lambda: O.krawtchouk(a, own), lambda: MatrixPolynomial(s, own), lambda: P.reversal(own)):
        with pytest.raises(InputError, match=rf"{name} = Symbol\('{name}'\)"):
            call()


def test_floats_in_a_matrix_or_a_function_are_substituted():
    X, f = MatrixSymbol("X", 2, 2), Function("f")
    P = MatrixPolynomial(X.as_explicit() * s, s).subs(X, Matrix([[0.1, 0.2], [0.3, 0.6]]))
    assert P.rank() == 1 and P(1)[0, 0] == 0.1
    assert BasisPolynomial(s + f(t), s).subs(f, Lambda(t, 0.5 * t)).as_expr() == s + 0.5 * t


def test_a_linear_operator_is_refused():
    with pytest.raises(InputError, match="coefficient 1 must have entries"):
        MatrixPolynomial.from_coeffs([np.eye(2), aslinearoperator(np.eye(2))], s)


@pytest.mark.parametrize("dtype", [">f8", ">f4", ">c16", ">c8", ">i4"])
@pytest.mark.parametrize("is_sparse", [False, True])
def test_big_endian_data(dtype, is_sparse):
    given = np.array(ROWS, dtype=dtype)
    if is_sparse:
        given = scipy.sparse.csc_matrix(ROWS)
        given.data = given.data.astype(dtype)  # as loadmat leaves it
    P = MatrixPolynomial.pencil(np.eye(2), given, s)
    assert polyeig(P).values.tolist() == [2, 3] and float(P.det().subs(s, 0)) == 6
    assert float(MatrixPolynomial(given, s).det()) == 6 and given.dtype == dtype


def test_an_undefined_function_alone_is_a_constant():
    value = sympy.Function("f")(0)  # its class has no module
    for kind in (sympy_lfo.BasisPolynomial, sympy_lfo.MatrixPolynomial, sympy_lfo.RationalMatrix):
        assert sympy.Matrix([kind(value, s)(1)])[0] == value
