"""The first steps of the recurrence, for a matrix symbol and for entries, against the whole run."""

import inspect
import random

import pytest
from sympy import (
    Identity,
    ImmutableMatrix,
    Matrix,
    MatrixSymbol,
    Piecewise,
    Rational,
    Symbol,
    Trace,
    expand,
    eye,
    latex,
    zeros,
)

from sympy_lfo import (
    BernsteinBasis,
    InputError,
    LeverrierResult,
    LimitError,
    NoClosedFormError,
    leverrier_charpoly,
    to_latex,
)
from tests.support import THREE_TERM, O, alpha, assert_fits_the_page, b, beta, every, k, random_matrix, s

n = Symbol("n")
A = MatrixSymbol("A", n, n)
POINT = {alpha: Rational(1, 7), beta: Rational(5, 3), b: Rational(2, 5)}
WITHOUT_FORMULA = ("own_not_monic", "newton", "hahn")
GENERAL = {name: basis for name, basis in THREE_TERM.items() if not name.startswith(WITHOUT_FORMULA)}


def matrix_of(size):
    return ImmutableMatrix(random_matrix(random.Random(size), size))


def at(steps, matrix, point):
    """The formulas with the parameters first, then the size and the entries, by SymPy alone."""
    parts = [part.xreplace(point) for step in steps for part in step]
    values = [part.xreplace({A: matrix, n: matrix.rows}).doit() for part in parts]
    return [value.as_explicit() if value.is_Matrix else value for value in values]


def whole(matrix, basis, count):
    return [part for step in leverrier_charpoly(matrix, s, basis).steps[:count] for part in step]


@every(GENERAL | {"bernstein": BernsteinBasis(8), "gamma_0_unused": O.from_recurrence(k, k**2, k + 3)})
def test_every_size(basis):
    steps = leverrier_charpoly(A, s, basis, steps=3).steps
    for size in (2, 3, 4):
        assert at(steps[:size], matrix_of(size), POINT) == whole(matrix_of(size), basis.subs(POINT), 3)


@pytest.mark.parametrize("values", [(2, -2), (Rational(-1, 4), Rational(-3, 4))])
def test_special_parameters_substituted_afterwards(values):
    steps, point = leverrier_charpoly(A, s, O.jacobi(alpha, beta), steps=3).steps, dict(zip((alpha, beta), values))
    for size in (1, 2, 3, 8):
        assert at(steps[:size], matrix_of(size), point) == whole(matrix_of(size), O.jacobi(*values), 3)


def test_known_formulas():
    t1, t2 = Trace(A), Trace(A**2)
    (a1, B1), (a2, _) = leverrier_charpoly(A, s, O.hermite(), steps=2).steps
    assert a1 == -t1 and B1.doit() == A - t1 * Identity(n) and expand(a2) == (n**2 - n + 2 * t1**2 - 2 * t2) / 4
    assert leverrier_charpoly(A, s, O.laguerre(alpha), steps=1).steps[0][0] == n * (n + alpha) - t1
    for basis in (O.hermite(), O.laguerre(alpha), O.legendre(), O.chebyshev_u(), None):
        assert not any(B.has(Piecewise) for _, B in leverrier_charpoly(A, s, basis, steps=3).steps)


@every({name: THREE_TERM[name] for name in ("jacobi_sum_zero", "chebyshev_t", "own_not_monic", "taylor", "newton")})
def test_integer_sizes(basis):
    matrix, symbol = matrix_of(4), A.subs(n, 4)
    result, expected = leverrier_charpoly(matrix, s, basis, steps=3), leverrier_charpoly(matrix, s, basis)
    assert isinstance(result, LeverrierResult) and result.steps == expected.steps[:3]
    assert (result.det, result.family) == (expected.det, expected.family)
    assert leverrier_charpoly(matrix, s, basis, steps=4) == expected
    a, B = leverrier_charpoly(symbol, s, basis, steps=4).steps[-1]
    assert a.xreplace(POINT | {symbol: matrix}).doit() == expected.steps[-1][0].xreplace(POINT)
    assert B.xreplace(POINT | {symbol: matrix}).doit().as_explicit() == zeros(4)


def test_substitution_gives_the_run_on_entries():
    result, matrix = leverrier_charpoly(A, s, O.laguerre(alpha), steps=2), matrix_of(3)
    expected = leverrier_charpoly(matrix, s, O.laguerre(1), steps=2)
    for rule in ({A: matrix, n: 3, alpha: 1}, [(n, 3), (alpha, 1), (A, matrix)]):
        assert result.subs(rule) == expected
    assert result.xreplace({A: matrix, n: 3, alpha: 1}) == expected


def test_floats():
    matrix = Matrix([[0.1, 2, 0], [1, 0.3, 1], [1, 1, 0.7]])
    assert (
        leverrier_charpoly(matrix, s, O.laguerre(0.5), steps=2).steps
        == (leverrier_charpoly(matrix, s, O.laguerre(0.5)).steps[:2])
    )


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: leverrier_charpoly(A, s), InputError, "steps=3"),
        (lambda: leverrier_charpoly(A, s, steps=0), InputError, "at least 1"),
        (lambda: leverrier_charpoly(A, s, steps=11), LimitError, "steps"),
        (lambda: leverrier_charpoly(eye(2), s, steps=3), InputError, "size 2"),
        (lambda: leverrier_charpoly(A, s, steps=3).subs(n, 2), InputError, "size 2"),
        (lambda: leverrier_charpoly(A, s, steps=1).det, InputError, "every step"),
        (lambda: leverrier_charpoly(s * A, s, steps=1), InputError, "constant"),
        (lambda: leverrier_charpoly(MatrixSymbol("A", n, 2), s, steps=1), InputError, "square"),
        (lambda: leverrier_charpoly(A, s, THREE_TERM["own_not_monic"], steps=1), NoClosedFormError, "integer size"),
        (lambda: leverrier_charpoly(A, s, THREE_TERM["newton"], steps=1), NoClosedFormError, "integer size"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_on_the_page(tmp_path):
    results = [leverrier_charpoly(A, s, basis, steps=3) for basis in (O.hermite(), O.jacobi(alpha, beta))]
    assert r"n \geq 3" in latex(results[0]) and "n > 3" in latex(results[1])
    assert r"B_{1} &= A - \operatorname{tr}(A) I" in latex(results[0])
    assert_fits_the_page(tmp_path, [], "\n\n".join(map(to_latex, [*results, results[1].subs(A, matrix_of(4))])))


@pytest.mark.parametrize("steps", [1, 2])
def test_a_matrix_tells_its_size_everywhere(steps):
    B, M = MatrixSymbol("B", n, n), matrix_of(2)
    result, expected = (leverrier_charpoly(X / size, s, O.laguerre(size), steps=steps) for X, size in ((A, n), (M, 2)))
    assert result.subs(A, M) == result.subs({A: M, n: 2}) == result.xreplace({A: M}) == expected
    product = leverrier_charpoly(A * B / n, s, steps=1)
    assert product.subs({A: M, B: M.T}).steps[0][0] == -(M * M.T).trace() / 2


@pytest.mark.filterwarnings(r"ignore:\s*The expr_free_symbols property")
def test_what_needs_every_step_is_missing():
    result = leverrier_charpoly(A, s, steps=1)
    assert not hasattr(result, "det") and dict(inspect.getmembers(result))["var"] == s
    with pytest.raises(InputError, match="entry"):
        leverrier_charpoly([[A, A], [A, A]], s, steps=1)
