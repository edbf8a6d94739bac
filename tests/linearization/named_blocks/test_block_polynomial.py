"""Polynomials with named blocks, against the same operations on matrices that do not commute."""

import inspect

import numpy as np
import pytest
from sympy import (
    Float,
    Function,
    Identity,
    Inverse,
    Lambda,
    Matrix,
    MatrixSymbol,
    Rational,
    Symbol,
    Tuple,
    ZeroMatrix,
    diff,
    eye,
    lambdify,
    latex,
    oo,
    sin,
)

from sympy_lfo import (
    BasisError,
    BasisPolynomial,
    BernsteinBasis,
    DimensionError,
    InputError,
    LimitError,
    MatrixPolynomial,
    NotPolynomialError,
    polyeig,
)
from tests.linearization.named_blocks.named import POINT, A, B, N, n, values, written_out
from tests.support import O, a, alpha, b, bases_of_grade, beta, every, plain, t, z

RULE = values(1)[0]
P = MatrixPolynomial.from_coeffs(A[:3], z)
KINDS = ("laguerre", "own_not_monic", "bernstein", "lagrange")


def both(coeffs, basis=None):
    return (MatrixPolynomial.from_coeffs(c, z, basis) for c in (coeffs, [written_out(e, RULE) for e in coeffs]))


@every({name: basis for name, basis in bases_of_grade(2).items() if name in KINDS})
def test_operations_commute_with_substitution(basis):
    p, concrete_p = both([A[0], a * A[1] * A[0].T, A[2] + Identity(n)], basis)
    q, concrete_q = both(B[:2], O.legendre())
    assert isinstance(p, MatrixPolynomial) and p.shape == (n, n) and p.basis == basis
    for operation in (
        lambda p, q, c: p * q - q * c,
        lambda p, q, c: q + (c * p).T / 3,
        lambda p, q, c: p.diff(z) - z * p.diff(a),
        lambda p, q, c: p.to_basis(O.hermite()),
    ):
        found, expected = operation(p, q, B[2]), operation(concrete_p, concrete_q, RULE[B[2]])
        assert found.subs(RULE) == expected
        assert [written_out(c, RULE | POINT) for c in found.coeffs] == [c.xreplace(POINT) for c in expected.coeffs]
    assert written_out(p(Rational(2, 3)), RULE | POINT) == concrete_p(Rational(2, 3)).xreplace(POINT)


def test_products_do_not_commute():
    Q = MatrixPolynomial.pencil(B[1], B[0], z)
    assert (P * Q).coeffs[:2] == (-A[0] * B[0], A[0] * B[1] - A[1] * B[0])
    assert not (P * Q).equals(Q * P) and (P * Q).T == Q.T * P.T
    assert (Q**2).coeffs == (B[0] ** 2, -B[0] * B[1] - B[1] * B[0], B[1] ** 2)
    assert (A[0].I * P).coeffs[0] == Identity(n) and (Q**0).coeffs == (Identity(n),)
    assert (P - P).degree() == -oo and (P - z**2 * A[2]).coeffs == (A[0], A[1])


def test_values_and_derivatives():
    assert P(2) == P.subs(z, 2) == A[0] + 2 * A[1] + 4 * A[2]
    assert P.to_basis(O.chebyshev_t())(B[0]) == A[0] + A[1] * B[0] + A[2] * B[0] ** 2
    assert diff(P, z, 2).coeffs == (2 * A[2],) and diff(P, a).coeffs == (ZeroMatrix(n, n),) * 3
    assert P.reversal().coeffs == (A[2], A[1], A[0]) and P[0, 1] == P(z)[0, 1]
    matrices = [np.array(RULE[c], dtype=float) for c in A[:3]]
    assert np.allclose(lambdify([*A[:3], z], P)(*matrices, 2), np.array(P.subs(RULE)(2), dtype=float))


def test_other_ways_to_type_it():
    J = O.jacobi(alpha, beta)
    assert MatrixPolynomial(z**2 * A[2] + z * A[1] + A[0], z, J) == P.to_basis(J) == MatrixPolynomial(P, z, J)
    assert MatrixPolynomial((z * A[0] + A[1]) * (A[2] - z * A[0]), z).coeffs[1] == A[0] * A[2] - A[1] * A[0]
    assert MatrixPolynomial.from_coeffs((A[0], 0, 1), z).coeffs == (A[0], ZeroMatrix(n, n), Identity(n))
    scalar = BasisPolynomial(z**2, z, J)
    assert (scalar * P).equals(z**2 * P) and (P * scalar).equals(z**2 * P) and sum([P, P]) == 2 * P
    assert (P / z).doit() == (P(z) / z).doit() and (sin(z) * P).doit() == (sin(z) * P(z)).doit()


def test_oblong_blocks():
    U, V = MatrixSymbol("U", n, N), MatrixSymbol("V", N, n)
    left, right = MatrixPolynomial.from_coeffs([U, 2 * U], z), MatrixPolynomial.from_coeffs([V, U.T], z)
    assert (right * left).shape == (N, N) and (left * right).coeffs[1] == U * U.T + 2 * U * V
    assert (left * right).subs({U: Matrix([[1, 2]]), V: Matrix([3, 4])}).equals(Matrix([(1 + 2 * z) * (11 + 5 * z)]))


def test_sizes_and_matrices_in_any_order():
    expected = MatrixPolynomial.from_coeffs([RULE[c] for c in A[:3]], z)
    pairs = [(c, RULE[c]) for c in A[:3]]
    for rule in ([(n, 2), *pairs], [*pairs, (n, 2)], pairs, dict(pairs), {c: v.tolist() for c, v in pairs}):
        assert P.subs(rule) == P.subs(rule, simultaneous=True) == P.xreplace(dict(rule)) == expected
    assert P.subs([(z, 3), *pairs]) == P.subs(dict(pairs) | {z: 3}) == expected(3)
    assert P.subs({A[0]: A[1], A[1]: A[0]}, simultaneous=True).coeffs == (A[1], A[0], A[2])
    assert P.subs([(A[0], A[1]), (A[1], 0)]).coeffs[:2] == (ZeroMatrix(n, n),) * 2
    assert P.T.subs(A[0].T, A[0]).coeffs[0] == A[0] and P.subs(n, N + 1).shape == (N + 1, N + 1)
    assert (a * P).subs(a, z) == z * P and (a * P).subs([(n, N), (a, n)]) == n * P.subs(n, N)
    assert P.subs(n, 2).subs(*pairs[0]).subs(pairs[1:]) == expected and P.subs(z, n) == P(n)
    assert Tuple(P).subs(n, 2)[0] == P.subs(n, 2)


def test_matrix_symbols_of_integer_size_have_entries():
    symbols = [c.subs(n, 2) for c in A[:3]]
    found = MatrixPolynomial.from_coeffs(symbols, z)
    assert type(found) is MatrixPolynomial and found.coeffs[1] == symbols[1].as_explicit() and P.subs(n, 2) == found


def test_floats_are_rounded_once():
    Q = (0.1 * P).to_basis(O.legendre())
    assert Q.coeffs[2] == Float(1 / 15) * A[2] and Q.to_basis(None) == 0.1 * P
    assert P.evalf(subs={z: 2}) == P(2.0) and Q.subs(n, 2).subs(RULE) == Q.subs(RULE)
    assert (Q * 3 - 0.3 * P).degree() == -oo
    assert (P * P).subs(RULE | {A[0]: 0.1 * eye(2)}).coeffs[0] == 0.01 * eye(2)
    assert plain(Q.subs(RULE)) == plain(0.1 * P.subs(RULE))


def test_whatever_is_not_supported_says_that_it_needs_entries():
    with pytest.raises(InputError, match="det_adjugate needs entries"):
        P.det_adjugate()
    for name in ("det", "inv", "eigenvals", "smith_form", "leverrier", "rank", "as_explicit", "is_regular", "tolist"):
        with pytest.raises(InputError, match=f"{name} needs entries"):
            getattr(P, name)()
    for call in (lambda: P**-1, lambda: polyeig(P), lambda: P.diff(A[0]), lambda: P.diff(n)):
        with pytest.raises(InputError, match="needs entries"):
            call()
    assert inspect.getdoc(P.det) == inspect.getdoc(MatrixPolynomial.det)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: MatrixPolynomial.from_coeffs([A[0], eye(2)], z), DimensionError, "coefficient 1 must be n x n"),
        (lambda: MatrixPolynomial.from_coeffs([A[0], z * A[1]], z), InputError, "coefficient 1 must be constant"),
        (lambda: MatrixPolynomial.from_coeffs([A[0], "A"], z), InputError, "got str"),
        (lambda: MatrixPolynomial.from_coeffs([A[0], Symbol("x", commutative=False)], z), InputError, "commutative"),
        (lambda: MatrixPolynomial.from_coeffs(A[:2], z, BernsteinBasis(2)), BasisError, "takes 3 coefficients"),
        (lambda: MatrixPolynomial.from_coeffs(A[:2], n), InputError, "variable n"),
        (lambda: MatrixPolynomial((z * A[0] + A[1]).I, z), NotPolynomialError, "not a polynomial"),
        (lambda: MatrixPolynomial([[A[0], A[1]], [A[1], A[0]]], z), InputError, "use BlockMatrix"),
        (lambda: MatrixPolynomial(A[0] / z, z), NotPolynomialError, "not a polynomial"),
        (lambda: P + 1, DimensionError, "Identity"),
        (lambda: P * MatrixSymbol("U", N, N), DimensionError, "cannot multiply"),
        (lambda: P + P.subs(z, t), InputError, "different variables"),
        (lambda: P / (b - b), ZeroDivisionError, "zero"),
        (lambda: P**12, LimitError, "products of blocks"),
        (lambda: P.subs({n: 3, A[0]: eye(2)}), DimensionError, "A_0 must be 3 x 3"),
        (lambda: P.subs({A[0]: eye(2), A[1]: eye(3)}), DimensionError, "A_1 must be 2 x 2"),
        (lambda: P.subs(n, Rational(1, 2)), InputError, "size n"),
        (lambda: P.subs(n, 2).subs(A[0], eye(3)), DimensionError, "A_0 must be 2 x 2"),
        (lambda: P.subs(n, -1), InputError, "size n"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_printing():
    assert str(P - z * A[3]) == "A_2*z**2 + (A_1 - A_3)*z + A_0"
    assert latex(-P + z**3 * Identity(n)) == "I z^{3} - A_{2} z^{2} - A_{1} z - A_{0}"


@pytest.mark.filterwarnings(r"ignore:\s*The expr_free_symbols property")
def test_members_that_need_entries_can_be_listed_and_asked_for():
    assert not hasattr(P, "is_regular")
    assert dict(inspect.getmembers(P))["grade"] == 2
    assert dict(inspect.getmembers(P.standard_triple()))["size"] == 2 * n


def test_lambdify_takes_sizes_from_the_arrays():
    matrix = np.array([[1.0, 2], [3, 4]])
    pencil = MatrixPolynomial.pencil(Identity(n), A[0], z)
    assert (lambdify((z, A[0]), pencil)(5, matrix) == 5 * np.eye(2) - matrix).all()
    assert (lambdify((z, n), pencil + A[0], "numpy")(5, 3) == 5 * np.eye(3)).all()
    assert (lambdify(n, pencil - pencil)(3) == np.zeros((3, 3))).all()


def test_a_function_is_substituted():
    f = Function("f")
    assert (f(t) * P).subs(f, Lambda(t, 0.5 * t)) == 0.5 * t * P


def test_the_derivative_of_an_inverse_is_right_or_refused():
    try:
        slope = Inverse(P).diff(z)
    except InputError as error:  # SymPy 1.14 differentiates no inverse of a sum
        assert "-Inverse(Q)*Q.diff(s)*Inverse(Q)" in str(error)
    else:
        assert written_out(slope, RULE).subs(z, 2) == Matrix(P.subs(RULE)).inv().diff(z).subs(z, 2)
