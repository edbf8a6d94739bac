"""The objects as arguments of SymPy's own functions."""

import mpmath
import pytest
from sympy import (
    Eq,
    Function,
    IndexedBase,
    Matrix,
    MatrixSymbol,
    Poly,
    S,
    Symbol,
    cancel,
    cse,
    degree,
    discriminant,
    div,
    exp,
    expand,
    factor_list,
    gcd,
    integrate,
    lambdify,
    laplace_transform,
    limit,
    oo,
    roots,
    series,
    solve,
    solveset,
)

from sympy_lfo import (
    BandedToeplitz,
    BasisPolynomial,
    InputError,
    MatrixPolynomial,
    NoClosedFormError,
    OrthogonalMatrixPolynomials,
    RationalMatrix,
    transfer_function,
)
from tests.objects import OBJECTS
from tests.support import O, a, b, k, s, same, t

T = O.chebyshev_t()
EXPR = a * s**2 - a
CALLS = {
    "solve": lambda p: solve(p, s),
    "solve an equation": lambda p: solve(Eq(p, 3 * a), s),
    "solve for a parameter": lambda p: solve(p - 1, a),
    "solveset": lambda p: solveset(p.subs(a, 2), s),
    "roots": lambda p: roots(p, s),
    "Poly": lambda p: Poly(p, s),
    "degree": lambda p: degree(p, s),
    "discriminant": lambda p: discriminant(p, s),
    "gcd": lambda p: gcd(p, s - 1),
    "div": lambda p: div(p, s + 2, s),
    "factor_list": lambda p: dict(factor_list(p)[1]),
    "cancel": lambda p: expand(cancel(p).doit()),
    "coeff": lambda p: p.coeff(s, 2),
    "series": lambda p: series(p, s, 0, 2),
    "series of a function": lambda p: series(exp(p), s, 0, 3),
    "limit": lambda p: limit(p.subs(s, 3), a, oo),
    "limit in the variable": lambda p: limit(exp(-p.subs(a, 1)), s, oo),
    "integrate": lambda p: integrate(p, (s, 0, b)).expand(),
    "laplace": lambda p: laplace_transform(p, s, t, noconds=True).together().factor(),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS.keys())
def test_a_basis_polynomial_acts_as_its_value(call):
    assert call(BasisPolynomial(EXPR, s, T)) == call(EXPR)


def test_the_usual_test_for_equality():
    p = BasisPolynomial(EXPR, s, T)
    assert expand(p - EXPR) == 0 and (p - p.to_basis(O.hermite())).simplify() == 0 and p != 0


def test_members_in_series_and_limits():
    assert series(T(3, s), s, 0, 3).removeO() == -3 * s
    assert limit(T(3, s) / s, s, 0) == -3 and limit(T(3, s) / s**3, s, oo) == 4


def test_matrix_polynomials_in_calculus():
    M = Matrix([[s**2, a], [1, s]])
    P = MatrixPolynomial(M, s, T)
    assert P.coeff(s, 2) == Matrix([[1, 0], [0, 0]])
    assert same(integrate(P, (s, 0, b)), integrate(M, (s, 0, b)))


def test_composition():
    p, q = BasisPolynomial(s**2, s, T), BasisPolynomial(t + 1, t, O.legendre())
    assert same(p(q), (t + 1) ** 2) and same(p.subs(s, q), (t + 1) ** 2)
    assert same(MatrixPolynomial([[s, 1]], s)(q), Matrix([[t + 1, 1]]))


def test_cse():
    p = BasisPolynomial(EXPR, s, T)
    assert lambdify((s, a), [p, p.diff(s), T(2, s) + T(3, s)], cse=True)(2, 5) == [15, 20, 33]
    objects = list(OBJECTS.values())
    names, reduced = cse(objects)
    assert len(reduced) == len(objects) and names


@pytest.mark.parametrize("beta", [Function("f"), IndexedBase("f").__getitem__])
def test_filling_in_a_general_recurrence(beta):
    p = BasisPolynomial(s**2, s, O.from_recurrence(k, beta(k), k))
    filled = p.subs({beta(0): 1, beta(1): a})
    assert filled.as_expr() == s**2 and filled.basis.polynomial(1, s) == s - 1
    assert p.diff(beta(0)) == 0


def test_a_recurrence_that_becomes_zero_over_zero():
    beta = (a**2 - b**2) / ((2 * k + a + b) * (2 * k + a + b + 2))
    assert BasisPolynomial(s**2, s, O.from_recurrence(k, beta, 1)).subs(a, -b).as_expr() == s**2
    family = OrthogonalMatrixPolynomials(k, 1, beta)
    assert family.subs(a, -b).polynomial(1, s)[0, 0] == family.polynomial(1, s).subs(a, -b)[0, 0] == s + b
    assert family.jacobi_matrix(1).subs(a, -b) == Matrix([[-b]])


def test_a_power_of_the_variable_is_replaced():
    assert MatrixPolynomial([[a * s**2 + k]], s, T).subs(s**2, -(t**2)) == Matrix([[k - a * t**2]])
    p = BasisPolynomial.from_coeffs([1, 0, a], s, T)
    assert p.subs(T(2, s), t) == a * t + T(0, s) and p.subs(s**5, t) is p
    with pytest.raises(InputError, match=r"no term s\*\*2"):
        p.standard_triple().subs(s**2, t)


def test_substitutions_keep_their_order():
    G = RationalMatrix([[s / (s + a)]], s)
    assert G.subs([(s, 0), (a, 0)])[0] == 0 and G.subs([(a, 0), (s, 0)])[0] == 1
    assert G.subs([(s, 0.1), (a, 0.3)])[0] == 0.25


def test_a_size_and_a_float_go_in_whatever_their_names():
    n = Symbol("n")
    with mpmath.workdps(40):
        angle = mpmath.acos(0.75)
        right = float(mpmath.sin((10**5 + 1) * angle) / mpmath.sin(angle))
    for entry in (a, t):
        assert float(BandedToeplitz.symmetric([entry, 1], n).det().subs({n: 10**5, entry: 1.5})) == pytest.approx(right)


@pytest.mark.parametrize("generic", [False, True])
def test_a_limit_that_depends_on_the_size_is_refused(generic):
    n = Symbol("n")
    D = BandedToeplitz.symmetric([a, 1], n).det(generic=generic)
    with pytest.raises(NoClosedFormError):
        limit(a / D, a, 0)
    assert limit((a / D).subs(n, 3), a, 0) == -S.Half and limit(D, a, 0).subs(n, 2) == -1


def test_errors_say_what_to_do():
    P, n = MatrixPolynomial([[s, a], [1, s]], s), Symbol("n")
    named = MatrixPolynomial.pencil(MatrixSymbol("E", n, n), MatrixSymbol("A", n, n), s)
    for call, advice in [
        (lambda: BasisPolynomial(series(exp(s), s, 0, 3), s), "removeO"),
        (lambda: limit(P, a, 0), r"\.limit\(a, 0\)"),
        (lambda: transfer_function(P, [1, 0], [1, 0], s), r"\[\[s\]\]"),
        (lambda: transfer_function(named, MatrixSymbol("B", n, 1), MatrixSymbol("C", 1, n)), "named blocks"),
    ]:
        with pytest.raises(InputError, match=advice):
            call()
    assert not hasattr(BandedToeplitz.symmetric([a, 1], n), "_rep")
