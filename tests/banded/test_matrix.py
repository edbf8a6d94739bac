"""`BandedToeplitz` as a SymPy object: input, substitution, operators and printing."""

import copy
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy import (
    Determinant,
    Dict,
    Dummy,
    Float,
    I,
    Identity,
    IndexedBase,
    Integer,
    Matrix,
    MatrixSymbol,
    N,
    Rational,
    Symbol,
    Tuple,
    cos,
    diff,
    expand,
    eye,
    factor,
    lambdify,
    latex,
    nan,
    pretty,
    simplify,
    sin,
    srepr,
    symbols,
    sympify,
    trace,
)

from sympy_lfo import DimensionError, InputError, LimitError, MatrixPolynomial
from sympy_lfo.objects.banded_toeplitz import BandedToeplitz
from tests.banded.reference import dense, direct, n
from tests.support import a, assert_fits_the_page, b, c, s, same, t

DIAGONALS = {-1: b, 0: a**2 - 1, 2: Rational(1, 3)}
T = BandedToeplitz(DIAGONALS, n)
T4, M4 = T.subs(n, 4), dense(DIAGONALS, 4)


@pytest.mark.parametrize("obj", [T, T4, BandedToeplitz({}, 0)], ids=str)
def test_copies_are_equal(obj):
    names = vars(sympy) | {"BandedToeplitz": BandedToeplitz}
    copies = [obj.func(*obj.args), copy.deepcopy(obj), pickle.loads(pickle.dumps(obj))]
    for other in (*copies, eval(srepr(obj), names), sympy.sympify(str(obj), locals={"BandedToeplitz": BandedToeplitz})):
        assert other == obj and hash(other) == hash(obj)


def test_the_stored_format():
    assert T.args == (Tuple((-1, b), (0, a**2 - 1), (2, Rational(1, 3))), n)


def test_input_as_people_have_it():
    expected = BandedToeplitz({-1: Rational(1, 2), 0: 2, 1: Rational(1, 2)}, 5)
    half = Fraction(1, 2)
    assert expected == BandedToeplitz({np.int64(1): half, Integer(0): np.int32(2), -1: half, 3: 0.0}, np.int64(5))
    assert expected == BandedToeplitz(Dict(expected.diagonals), Integer(5))
    for values in ((2, half), np.array([2, half]), Matrix([2, half, 0])):
        assert expected == BandedToeplitz.symmetric(values, 5)
    assert BandedToeplitz.symmetric(np.array([0.7, 0.1]), 2).det() == Float("0.48")


@pytest.mark.parametrize("name", [*symbols("k x r lambda D"), Dummy("r"), Dummy("x"), IndexedBase("w")[1]], ids=str)
def test_any_symbol_serves_as_entry(name):
    diagonals = {-2: 1, -1: 2, 0: name, 1: 3}
    matrix = BandedToeplitz(diagonals, n)
    for value in (matrix.subs(n, 6).det(), matrix.det(generic=True).subs(n, 6)):
        assert same(value, direct(diagonals, 6))
    assert BandedToeplitz.symmetric([name, 1], n).det().subs(name, 2) == n + 1


@pytest.mark.parametrize(
    ("diagonals", "size", "message"),
    [
        ([1, 2], 3, "must be a dict"),
        ({0.5: 1}, 3, "offset must be an integer, got 0.5"),
        ({a: 1}, 3, "offset must be an integer, got a"),
        ({0: "a"}, 3, "diagonal 0 must be a number"),
        ({0: eye(2)}, 3, "diagonal 0 must be a number"),
        ({0: nan}, 3, "finite"),
        ({0: Symbol("A", commutative=False)}, 3, "commutative"),
        ({0: 1}, -1, "at least 0, got -1"),
        ({0: 1}, 2.5, "size must be an integer"),
        ({0: 1}, "n", "size must be an integer"),
        ({0: 1}, Symbol("m", negative=True), "nonnegative integer"),
    ],
)
def test_bad_input(diagonals, size, message):
    with pytest.raises(InputError, match=message):
        BandedToeplitz(diagonals, size)


def test_limits():
    for make in (
        lambda: BandedToeplitz({0: 1}, 10**19),
        lambda: BandedToeplitz({10**19: 1}, n),
        lambda: BandedToeplitz.symmetric(range(10**5), n),
        lambda: BandedToeplitz({0: (a + 1) ** 10**8}, n),
        lambda: BandedToeplitz({0: 1}, 10**5).charpoly(s),
    ):
        with pytest.raises(LimitError):
            make()


def test_substitution():
    assert T.free_symbols == {a, b, n} and T.shape == (n, n)
    assert Matrix(T4) == M4 and T.xreplace({n: Integer(4)}) == T4
    assert T.subs(a, 1).diagonals == {-1: b, 2: Rational(1, 3)}
    assert T.subs({b: n, n: b}, simultaneous=True) == BandedToeplitz(DIAGONALS | {-1: n}, b)
    for bad in (-1, Rational(1, 2)):
        with pytest.raises(InputError, match="size"):
            T.subs(n, bad)
    with pytest.raises(InputError, match="finite"):
        BandedToeplitz({0: 1 / a}, n).subs(a, 0)
    with pytest.raises(InputError, match="integer size"):
        T.as_explicit()


@pytest.mark.parametrize("old", [-1, 0, 1, 2, 3, 4])
def test_substitution_leaves_the_structure_alone(old):
    matrix, old = BandedToeplitz({-1: b, 0: a**2, 1: 3, 2: 4}, 4), Integer(old)
    for change in (lambda M: M.subs(old, 7), lambda M: M.xreplace({old: Integer(7)}), lambda M: M.replace(old, 7)):
        assert Matrix(change(matrix)) == change(matrix.as_explicit())
    if old:
        assert matrix.func(matrix.diagonals, n + 3).subs(old, 7).rows == n + 3


def test_slices():
    every = [slice(None, None, 2), slice(None, None, -1), slice(1, 9), slice(-3, None, 2), 1, -1, [0, 3]]
    for key in [(i, j) for i in every for j in every] + [slice(1, 9, 3)]:
        assert T4[key] == M4[key]
    for step in (2, 3, -1, -2):
        for size in (4, 5):
            assert Matrix(T[::step, ::step].subs(n, size)) == dense(DIAGONALS, size)[::step, ::step]
    assert T.subs(n, 10**9 + 1)[::2, ::2].rows == 5 * 10**8 + 1
    assert [size.subs(n, 7) for size in map(sympify, T[1:, :2].shape)] == [6, 2]
    with pytest.raises(InputError, match="integer size"):
        T[::2, :]


def test_functions_of_matrices():
    for function in (
        abs,
        lambda M: M.limit(a, 2),
        lambda M: Matrix.diag(M, 1),
        lambda M: Matrix.hstack(eye(4), M),
        lambda M: (2 * eye(4)).solve(M),
    ):
        assert Matrix(function(T4)) == function(M4)


def test_rewriting():
    assert factor(T).diagonals[0] == (a - 1) * (a + 1) and expand(factor(T)) == T
    assert simplify(BandedToeplitz({1: sin(2 * t) / cos(t)}, n)) == BandedToeplitz({1: 2 * sin(t)}, n)
    assert N(T4, 20).diagonals[2] == Float(Rational(1, 3), 20) and N(T4).rows is Integer(4)
    assert T.evalf(subs={n: 4, b: 2}).diagonals[-1] == 2.0
    assert diff(T, a) == BandedToeplitz({0: 2 * a}, n) and diff(T, a, 2) == BandedToeplitz({0: 2}, n)
    assert Matrix(diff(T4, t)).is_zero_matrix
    with pytest.raises(InputError, match="size depends"):
        diff(T, n)


def test_entries():
    i, j = symbols("i j")
    assert Matrix(4, 4, lambda p, q: T[i, j].subs({i: p, j: q})) == M4
    assert (T[0, 2], T4[-1, 2], T4[0, -2], T[n - 1, n - 2]) == (M4[0, 2], b, M4[0, 2], b)
    with pytest.raises(IndexError):
        T4[4, 0]


def test_operators_that_keep_the_band():
    U = BandedToeplitz({1: I, 0: 1}, n)
    U4 = dense(U.diagonals, 4)
    for result, expected in [
        (T + U, M4 + U4),
        (T - U, M4 - U4),
        (sum([T, U]), M4 + U4),
        (-T, -M4),
        (c * T, c * M4),
        (T * 2, 2 * M4),
        (np.int64(2) * T, 2 * M4),
        (T / c, M4 / c),
        (s * Identity(n) - T, s * eye(4) - M4),
        (T + Identity(n), M4 + eye(4)),
        (T.T, M4.T),
        (U.adjoint(), U4.H),
        (U.conjugate(), U4.conjugate()),
    ]:
        assert isinstance(result, BandedToeplitz) and same(result.subs(n, 4), expected)
    assert trace(T) == n * (a**2 - 1)
    assert Determinant(T).subs(n, 4).doit().expand() == M4.det().expand()


def test_operators_with_other_matrices():
    X = Matrix(4, 4, lambda i, j: i * j + i)
    for other in (X, X.as_immutable(), np.array(X), MatrixPolynomial(X, s)):
        for result, expected in [
            (other @ T4, X * M4),
            (T4 * other, M4 * X),
            (other - T4, X - M4),
            (T4 + other, X + M4),
        ]:
            assert same(result, expected)
    Y = MatrixSymbol("Y", n, n)
    for result, expected in [(T * T, M4**2), (T * Y, M4 * X), (Y * T, X * M4), (Y - T, X - M4), (T - Y, M4 - X)]:
        assert same(result.subs(n, 4).subs(Y.subs(n, 4), X).as_explicit().doit(), expected)
    assert same(T4.inv().as_explicit().doit() * M4, eye(4))
    for operation in (lambda: T + T4, lambda: T4 + eye(3), lambda: T4 * eye(3)):
        with pytest.raises(DimensionError):
            operation()
    for operation in (lambda: T + 1, lambda: T * "text", lambda: None - T):
        with pytest.raises(TypeError):
            operation()


@pytest.mark.parametrize("module", ["numpy", "math", "mpmath", "sympy"])
def test_lambdify(module):
    function = lambdify([a, b], T4, module)
    value, expected = function(2.0, 5.0), np.array(M4.subs({a: 2, b: 5}), dtype=float)
    np.testing.assert_allclose(np.array(value.tolist() if hasattr(value, "tolist") else value, dtype=float), expected)
    if module == "numpy":
        np.testing.assert_allclose(function(np.full(3, 2.0), 5.0)[:, :, 2], expected)


def test_printing():
    tridiagonal = BandedToeplitz({-1: b, 0: a, 1: c}, n)
    assert str(tridiagonal) == "BandedToeplitz({-1: b, 0: a, 1: c}, n)"
    cells = [[cell.strip() for cell in row.split("&")] for row in latex(tridiagonal).split("bmatrix}")[1].split(r"\\")]
    assert cells[:3] == [["a", "c", "", ""], ["b", "a", r"\ddots", ""], ["", r"\ddots", r"\ddots", "c"]]
    assert latex(tridiagonal).endswith(r"_{n \times n}") and latex(T4.subs(b, 2) * 3).count("6") == 3
    assert pretty(tridiagonal, use_unicode=True).endswith("n×n") and pretty(T4) == pretty(M4)
    huge = BandedToeplitz.symmetric(range(1, 1000), 10**9)
    for show in (str, latex, pretty):
        assert "1,997" in show(huge) and len(show(huge)) < 120
    for matrix in (T, T4, huge, BandedToeplitz({-9: a, 1: b}, n)):
        assert pretty(matrix, use_unicode=False).isascii()


def test_latex_compiles_and_stays_on_the_page(tmp_path):
    long = expand((a + b + 1) ** 3)
    formulas = [
        T,
        T4,
        T.subs(n, 10**6),
        T**2,
        T.inv(),
        BandedToeplitz({}, 0),
        BandedToeplitz.symmetric([long, 1 / long, -long], n + 1),
        BandedToeplitz.symmetric(symbols("t:6"), n),
        BandedToeplitz({-9: t, 1: long}, n),
        BandedToeplitz.symmetric(range(1000), n),
        BandedToeplitz({-1: b, 0: a, 1: c}, n).det(),
        BandedToeplitz({-1: 1, 0: 2, 1: 3, 2: 1}, n).det() ** 2,
    ]
    assert_fits_the_page(tmp_path, formulas)


def test_expanding_an_entry_with_a_float_keeps_its_value():
    long, short = (BandedToeplitz({0: c * (1 - a) ** 15}, 1).expand() for c in (0.20453046284880116, 0.5))
    assert long.subs(a, Rational(9, 10))[0, 0] == Rational("0.20453046284880116") / 10**15
    assert short[0, 0].coeff(a) == -7.5
