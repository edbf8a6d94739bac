"""Every result of float input keeps its exact value. Expected values are from mpmath, on the same decimals."""

import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import signal
from sympy import (
    Abs,
    Add,
    Float,
    Function,
    Heaviside,
    I,
    Matrix,
    Rational,
    Symbol,
    eye,
    fraction,
    integrate,
    lambdify,
    limit,
    pi,
    pycode,
    re,
    simplify,
    sqrt,
    zoo,
)

from sympy_lfo import (
    BasisPolynomial,
    InputTypeError,
    LagrangeBasis,
    MatrixPolynomial,
    RationalMatrix,
    transfer_function,
)
from sympy_lfo.expressions.quotient import as_text, from_text
from tests.support import O, a, b, s, t, x, z

w = Symbol("w", positive=True)


def springs(n):
    return 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)


def close(found, right, tolerance=1e-14):
    return abs(complex(found) - complex(right)) <= tolerance * abs(complex(right))


@pytest.fixture(autouse=True)
def _many_digits():
    with mpmath.workdps(80):
        yield


def pencil_det(point, n=25):
    """From the known eigenvalues of the second difference."""
    return mpmath.fprod(
        point - mpmath.mpf("2.2") * (1 - mpmath.cospi(mpmath.mpf(k) / (n + 1))) for k in range(1, n + 1)
    )


Q = MatrixPolynomial.pencil(np.eye(25), 1.1 * springs(25), s)
AT = mpmath.mpf("3.25")

DETERMINANTS = {
    "det": lambda: Q.det(),
    "as_expr": lambda: Q.det_in_basis().as_expr(),
    "entry": lambda: MatrixPolynomial(Q.det(), s)[0, 0],
    "as_explicit": lambda: Matrix(MatrixPolynomial(Q.det(), s))[0],
    "triple": lambda: Q.standard_triple().det(),
    "rational": lambda: RationalMatrix(Q.det(), s).det(),
    "coefficient": lambda: BasisPolynomial(x * Q.det(), x).coeffs[1],
    "value at a symbol": lambda: Q.det_in_basis()(2 * t).subs(t, s / 2),
    "pickle": lambda: pickle.loads(pickle.dumps(Q.det())),
    "arithmetic": lambda: (2 * Q.det() + s - s) / 2,
    "powers": lambda: (1 / Q.det()) ** -2 / Q.det(),
    "conjugate": lambda: Q.det().subs(s, w).conjugate().subs(w, s),
    "any other term": lambda: (Q.det() + Function("f")(a) + Abs(a)).subs(Function("f")(a), 0).subs(a, 0),
    "expand": lambda: (Q.det() * s).expand() / s,
}


@pytest.mark.parametrize("make", DETERMINANTS.values(), ids=DETERMINANTS.keys())
def test_a_determinant_among_its_roots(make):
    d, right, off = make(), pencil_det(AT), pencil_det(mpmath.mpc("3.25", "0.01"))
    assert close(d.subs(s, 3.25), right) and close(d.xreplace({s: 3.25 + 0.01j}), off)
    assert abs(d.evalf(40, subs={s: 3.25}) - right) < 1e-38
    assert close(d.diff(s).subs(s, Rational(13, 4)), mpmath.diff(pencil_det, AT))
    for module in ("numpy", "math", "mpmath"):
        assert close(lambdify(s, d, module)(3.25), right)


def test_calculus_on_a_determinant():
    d = Q.det()
    assert close(limit(d, s, 3.25), pencil_det(AT)) and close(d.limit(s, 3.25), pencil_det(AT))
    assert close(integrate(d, (s, 3, 3.25)), mpmath.quad(pencil_det, [3, AT]))


def test_it_is_the_printed_formula_to_sympy():
    d = Q.det()
    printed = Add(*d.args)
    assert d == printed == d and d - printed == 0 and d / printed == 1 and str(d) == str(printed)
    assert not close(printed.subs(s, 3.25), pencil_det(AT), 1e-3)
    small = MatrixPolynomial([[s + 0.7, 0.3], [0.3, s - 0.1]], s).det()
    assert small.subs(s, I * w) == -(w**2) + 0.6 * I * w - 0.16 and simplify(small) == small
    assert eval(pycode(small), {"s": 2}) == pytest.approx(5.04) and lambdify(s, small)(x).expand() == small.subs(s, x)


def test_an_inverse_and_its_parts():
    entry, right = Q.inv()[0, 0], pencil_det(AT, 24) / pencil_det(AT)
    for above, below in (fraction(entry), entry.as_numer_denom()):
        assert close(above.subs(s, 3.25) / below.subs(s, 3.25), right)
    f = Function("f")
    assert close((entry * f(s)).subs(s, 3.25) / f(3.25), right)


def test_a_pole_is_no_number():
    entry = MatrixPolynomial(s**2 + 0.2 * s + 0.02, s).inv()[0]
    assert entry.subs(s, -0.1 + 0.1j) is zoo
    assert (1 / Q.det()).subs(s, 2.2) is zoo and lambdify(s, entry)(np.inf) == 0
    assert np.isinf(lambdify(s, entry)(np.array([-0.1 + 0.1j] * 5))).all()


def test_arguments_of_other_kinds():
    f = lambdify(s, MatrixPolynomial(s**2 + 0.5, s).det())
    assert f(np.ma.array([1.0, 2.0], mask=[0, 1])).tolist() == [1.5, None] and f(Fraction(1, 2)) == 0.75
    for wrong in ("2", None):
        with pytest.raises(InputTypeError, match="numbers"):
            f(wrong)


def receptance(frequency):
    """Of the first of 25 masses, as a continued fraction."""
    spring, point = mpmath.mpf("2.3"), mpmath.mpc(0, mpmath.mpf(repr(float(frequency))))
    diagonal = value = 2 * spring + point / 100 + point**2 * 3 / 2
    for _ in range(24):
        value = diagonal - spring**2 / value
    return 1 / value


def test_a_frequency_response():
    P = MatrixPolynomial.from_coeffs([2.3 * springs(25), 0.01 * np.eye(25), 1.5 * np.eye(25)], s)
    G, right = transfer_function(P, np.eye(25)[0], np.eye(25)[0]), receptance(2.3)
    assert close(G[0].subs(s, 2.3 * I), right) and close(RationalMatrix(G, s)(2.3 * I)[0], right)
    grid = np.append(np.linspace(0.1, 3, 60), [1e-9, 1e9])
    rights, on_axis = list(map(receptance, grid)), G[0].subs(s, I * w)
    for values in (
        lambdify(s, G[0])(1j * grid),
        lambdify(s, RationalMatrix(G, s))(1j * grid)[0, 0],
        lambdify(w, on_axis)(grid),
        lambdify(w, G[0].subs(s, 2 * pi * I * w))(grid / (2 * np.pi)),
    ):
        assert all(close(value, expected, 1e-10) for value, expected in zip(values, rights))


def test_the_modulus_and_the_real_part():
    d = MatrixPolynomial.pencil(np.eye(12), 1.1 * springs(12), s).det().subs(s, w + I / 100)
    right = pencil_det(mpmath.mpc("3.25", "0.01"), 12)
    assert close(Abs(d).subs(w, 3.25), abs(right)) and close(lambdify(w, Abs(d))([3.25] * 5)[0], abs(right), 1e-10)
    assert close(re(1 / d).subs(w, 3.25), (1 / right).real)


def test_a_plant_that_is_sampled_quickly():
    K = 100 * (springs(3) - np.diag([0, 0, 1]))
    A = np.block([[np.zeros((3, 3)), np.eye(3)], [-K, -0.01 * K]])
    A, B, C, D, _ = signal.cont2discrete((A, np.eye(6)[:, [5]], np.eye(6)[[2]], np.zeros((1, 1))), 1e-4)
    G = transfer_function(MatrixPolynomial.pencil(np.eye(6), A, z), B, C, D)
    assert close(G[0].subs(z, 1), 0.03, 1e-8) and close(limit(G[0], z, 1), 0.03, 1e-8)
    poles = RationalMatrix(G, z).poles()
    assert len(poles) == 6 and all(abs(pole) < 1 for pole in poles)


@pytest.mark.parametrize("A", [[[-1 / 3, 1], [2 / 7, 0.5]], [[-1 / 3, 1 / 7], [2 / 7, 0.5]]])
def test_a_result_comes_back_in_whole(A):
    P, B = MatrixPolynomial.pencil(eye(2), A, s), eye(2) * (1 / 9)
    G = RationalMatrix(transfer_function(P, B, eye(2)), s)
    for again in (G, RationalMatrix(P.inv(), s), RationalMatrix(G.tolist(), s)):
        assert again.mcmillan_degree() == 2 and not any(zero.is_finite for zero in again.zeros())
    assert RationalMatrix(G.to_transfer_function_matrix(), s).mcmillan_degree() == 2


def test_a_condition_on_its_boundary():
    condition = MatrixPolynomial(s**3 + a * s**2 + b * s + 0.3, s).stability_conditions()
    assert condition == (a > 0) & (a * b > 0.3)
    for same in (condition, pickle.loads(pickle.dumps(condition))):
        assert not same.subs({a: 0.1, b: 3}) and same.subs({a: 0.1, b: 3 + Rational(1, 10**30)})
    assert lambdify((a, b), condition)(np.linspace(0, 0.2, 5), 3).tolist() == [False] * 3 + [True] * 2


@pytest.mark.parametrize(
    ("polynomial", "forcing", "kernel"),
    [
        (s**2 + 1e-8 * s, 9.81, lambda u: mpmath.mpf("9.81") * -mpmath.expm1(-u / 10**8) * 10**8),
        (s + 0.001, t**4, lambda u: (1 - u) ** 4 * mpmath.exp(-u / 1000)),
    ],
)
def test_a_response_whose_terms_cancel(polynomial, forcing, kernel):
    P = MatrixPolynomial(polynomial, s)
    y, right = P.solve_ode(t, forcing, initial=[0] * P.degree())[0], mpmath.quad(kernel, [0, 1])
    assert close(y.subs(t, 1), right) and close(lambdify(t, y)(np.linspace(0, 1, 6))[-1], right, 1e-10)


def test_a_response_before_it_has_arrived_and_as_a_forcing():
    A = -1.1 * springs(6) + np.diag(np.arange(6) / 8)
    h = MatrixPolynomial.pencil(np.eye(6), A, s).impulse_response(t)[0, 5]
    cascade = mpmath.zeros(7)
    cascade[:6, :6] = mpmath.matrix([[mpmath.mpf(f"{e:.12g}") for e in row] for row in A])
    cascade[6, 0], cascade[6, 6] = 1, mpmath.mpf("-0.7")
    right = mpmath.expm(cascade / 1000)
    assert close(h.subs(t, 0.001), right[0, 5]) and h.subs(t, 0) == 0
    assert close(lambdify(t, h)(np.linspace(0.001, 2, 9))[0], right[0, 5], 1e-10)
    assert close(MatrixPolynomial(s + 0.7, s).solve_ode(t, h, initial=[0])[0].subs(t, 0.001), right[6, 5])


@pytest.mark.parametrize("rate", [1000, 1000.0])
def test_a_stiff_response_before_its_step(rate):
    f = lambdify(t, MatrixPolynomial(s + rate, s).solve_ode(t, Heaviside(t - 1), initial=[0])[0])
    assert f(0.2) == 0 and f(np.linspace(0, 2, 5)).tolist() == pytest.approx([0, 0, 0, 0.001, 0.001])


def test_code_for_a_series_loses_no_digits():
    nodes = 1.5e9 + 0.5e9 * np.cos(np.pi * (np.arange(41) + 0.5) / 41)
    assert close(lambdify(x, BasisPolynomial.from_coeffs(np.sqrt(nodes), x, LagrangeBasis(nodes)))(1.37e9), 1.37e9**0.5)
    for basis in (O.krawtchouk(1 / 10, 20), O.charlier(0.1), O.hahn(0.5, 0.25, 20)):
        for module in ("numpy", "math"):  # each is normalised to 1 at 0
            assert close(lambdify(x, basis(20, x), module)(0.0), 1, 1e-10)
    series = lambdify(x, BasisPolynomial.from_coeffs([0] * 60 + [0.5], x, O.chebyshev_t()))
    assert close(series(np.arange(4))[3], mpmath.chebyt(60, 3) / 2)


def test_a_denominator_that_was_cleared_of_its_radical():
    P = MatrixPolynomial([[b / (a + sqrt(a**2 + b))]], x)
    assert close(lambdify((a, b), P[0, 0])(1e8, 1), 5e-9) and close(P[0, 0].subs({a: 1e8, b: 1}), 5e-9)
    assert close(lambdify((a, b, x), P)(1e8, 1, 0)[0, 0], 5e-9, 1e-10)


def test_more_digits_are_those_of_the_exact_value():
    d = MatrixPolynomial(3.0 * s + 1, s).inv()[0]
    assert d.evalf(40) == Float(Rational(1, 3), 40) / (s + Float(Rational(1, 3), 40))


TERMS = st.dictionaries(st.tuples(st.integers(0, 6), st.integers(0, 3)), st.integers(1, 10**30), min_size=1)
POINTS = st.floats(1e-30, 1e30)


@given(TERMS, TERMS, POINTS, POINTS)
def test_a_quotient_is_correctly_rounded(above, below, u, v):
    def value(terms):
        return sum(c * Fraction(repr(u)) ** i * Fraction(repr(v)) ** j for (i, j), c in terms.items())

    text = as_text([({m: (c, 0) for m, c in terms.items()}, power) for terms, power in ((above, 1), (below, -1))])
    assert from_text(text).in_doubles([u, v]) == float(value(above) / value(below))


@given(st.lists(st.integers(-30, 30), min_size=2, max_size=14), st.integers(1, 12))
def test_arrays_are_right_beside_the_roots(tenths, closeness):
    product = BasisPolynomial(1.0 * (x - 0.5), x)
    for k in tenths:
        product *= x - k / 10
    points = np.array([k / 10 + side * 10.0**-closeness for k in tenths for side in (1, 0, -1)])
    rights = [mpmath.fprod(mpmath.mpf(repr(p)) - mpmath.mpf(k) / 10 for k in [5, *tenths]) for p in points.tolist()]
    for form in (product.as_expr(), product.to_basis(O.legendre())):
        assert all(close(value, right, 1e-10) for value, right in zip(lambdify(x, form)(points), rights))
