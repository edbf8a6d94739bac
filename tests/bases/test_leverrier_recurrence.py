import pickle
import random

import pytest
from sympy import Identity, Indexed, IndexedBase, Matrix, MatrixSymbol, Piecewise, S, Trace, eye, pretty, srepr, sympify

import sympy_lfo
from sympy_lfo import InputError, MonomialBasis, NoClosedFormError, leverrier_charpoly
from sympy_lfo.bases import IndexedMatrix
from tests.bases.general import MONIC, POINT, POINTS, POWERS, STANDARD, families, n
from tests.support import THREE_TERM, O, a, alpha, beta, every, k, random_matrix, same, x

A, LAST, BEFORE = MatrixSymbol("A", n, n), IndexedMatrix("B", n - k - 1, n), IndexedMatrix("B", n - k - 2, n)
t, u = 2 * k + alpha + beta, 2 * k + alpha


def run(equation_at, matrix):
    """The pairs (a_j, B_j) that the equations give."""
    size, scalars, blocks = matrix.rows, {}, {}

    def value(expr):
        known = {e: blocks[e.args[1]] for e in expr.atoms(IndexedMatrix)} | {
            e: scalars[e.indices[0]] for e in expr.atoms(Indexed)
        }
        known |= {e: matrix.as_immutable() for e in expr.atoms(MatrixSymbol)} | {
            Identity(size): eye(size).as_immutable()
        }
        return expr.xreplace(known).doit()

    for step in range(1, size + 1):
        scalars[step] = value(equation_at(0, size - step).rhs) / step
        blocks[step] = value(equation_at(1, size - step).rhs).as_explicit() if step < size else None
    return [(scalars[step], blocks[step]) for step in scalars]


def check(basis, equation_at, size):
    matrix = random_matrix(random.Random(size), size)
    for (scalar, block), expected in zip(
        run(equation_at, matrix), leverrier_charpoly(matrix, x, basis).steps, strict=True
    ):
        assert same(scalar, expected[0]) and (block is None or same(block, expected[1]))


@every(families() | POWERS | {name: MONIC[name] for name in ("jacobi_monic", "chebyshev_t_monic")})
def test_the_general_equations_give_the_steps(basis):
    equations = basis.leverrier_recurrence(n, k)
    assert not any(e.has(Piecewise) for e in equations)
    for point, size in zip(POINTS, (4, 2, 3)):
        check(basis.subs(point), lambda e, i, p=point, s=size: equations[e].subs(p).subs(n, s).subs(k, i), size)


@every(
    {"hahn": STANDARD["hahn"], "legendre": O.legendre()}
    | {name: THREE_TERM[name] for name in ("own_not_monic", "newton")}
)
def test_integer_indices_serve_any_family(basis):
    basis = basis.subs(POINT)
    check(basis, lambda e, i: basis.leverrier_recurrence(4, i)[e], 4)


@pytest.mark.parametrize(
    ("basis", "delta", "eta"),
    [
        (O.hermite(), 0, (k + 1) / 2),
        (O.laguerre(alpha), k + alpha + 1, (k + 1) * (k + alpha + 1)),
        (
            O.jacobi(alpha, beta),
            (beta - alpha) / (t + 2),
            4 * (k + 1) * (k + alpha + 1) * (k + beta + 1) / (t + 2) ** 2 / (t + 3),
        ),
        (O.jacobi(alpha, alpha), 0, (k + 1) / (2 * k + 2 * alpha + 3)),
        (O.bessel(alpha), -2 / (u + 2), -4 * (k + 1) / (u + 2) ** 2 / (u + 3)),
    ],
)
def test_sections_3_1_to_3_4_of_the_2004_paper(basis, delta, eta):
    first, second = basis.leverrier_recurrence(n, k)
    assert first.lhs == (n - k) * IndexedBase("a")[n - k] and second.lhs == IndexedMatrix("B", n - k, n)
    traces = [Trace(LAST), Trace(BEFORE), Trace(A * LAST)]
    found = [first.rhs.xreplace({other: S(int(other == one)) for other in traces}) for one in traces]
    assert same(Matrix(found), Matrix([delta, eta, -1]))


def test_names_copies_and_refusals():
    equations = O.laguerre(a).leverrier_recurrence(n, k)
    assert equations[0].lhs == (n - k) * IndexedBase("c")[n - k]
    assert pickle.loads(pickle.dumps(equations)) == equations
    assert pretty(equations[1], use_unicode=False).isascii()
    with pytest.raises(NoClosedFormError, match="give integers"):
        O.charlier(a).leverrier_recurrence(n, k)
    with pytest.raises(InputError, match="below the size"):
        O.hermite().leverrier_recurrence(3, 3)


def test_the_equations_read_back_and_print_their_indices_in_order():
    equations = O.laguerre(alpha).leverrier_recurrence(n, k)
    for equation in equations:
        assert sympify(srepr(equation), locals=vars(sympy_lfo).copy()) == equation
    assert "(n - k) a_{n - k} " in sympy_lfo.to_latex(equations[0])


def test_the_terminal_shows_every_sign():
    basis = O.laguerre(alpha)
    equation = basis.leverrier_recurrence(n, k)[1]
    assert " - (alpha + 2*k + 1)*B" in pretty(equation, use_unicode=False, num_columns=500)
    assert " - (2*alpha + 4)*B" in pretty(equation.subs(k, 1), use_unicode=False, num_columns=500)
    step = leverrier_charpoly(A, x, MonomialBasis(-alpha), steps=1).steps[0][1]
    assert pretty(step, use_unicode=False).startswith("A - (")
