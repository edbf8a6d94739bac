"""Impulse responses and solutions, against SciPy and against their own equations."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.linalg import expm
from sympy import (
    DiracDelta,
    Float,
    Function,
    Heaviside,
    I,
    Integral,
    Matrix,
    Piecewise,
    Rational,
    RootSum,
    Symbol,
    cos,
    cosh,
    diag,
    exp,
    eye,
    lambdify,
    log,
    oo,
    pi,
    sin,
    sqrt,
    symbols,
    zeros,
)

from sympy_lfo import (
    BasisPolynomial,
    DimensionError,
    InputError,
    LimitError,
    MatrixPolynomial,
    OrthogonalBasis,
    SingularError,
)
from tests.support import a, b, bases_of_grade, c, random_polynomial, s, same, t

POINT = {a: Rational(7, 3), b: Rational(2, 5), c: Rational(3, 4)}
ROTATION = Matrix([[-1, 2], [-2, -1]])


def numbers(matrix, at):
    return np.array([[complex(e.subs(t, at).evalf(17)) for e in row] for row in Matrix(matrix).tolist()])


def residual(P, x, forcing, at):
    coeffs = MatrixPolynomial(P, s).subs(POINT).coeffs
    x = x.subs(POINT)
    left = sum(np.array(C, dtype=complex) @ numbers(x.diff(t, k), at) for k, C in enumerate(coeffs))
    return abs(left - numbers(Matrix(forcing).subs(POINT), at)).max()


def constants_of(x):
    return sorted((symbol for symbol in x.free_symbols if symbol.name[0] == "C"), key=str)


def assert_general(P, forcing):
    """It solves the equation, and has as many independent constants as there are eigenvalues."""
    x = P.solve_ode(t, forcing).subs(POINT)
    constants = constants_of(x)
    assert len(constants) == len(P.subs(POINT).neigenvals(3))
    chosen = x.subs({C: Rational(k * k + 1, 3) for k, C in enumerate(constants)})
    assert residual(P, chosen, forcing, Rational(7, 10)) < 1e-9
    if constants:
        basis = x.jacobian(constants)
        samples = np.vstack([numbers(basis, Rational(k, 3)) for k in range(-(-len(constants) // 2) * 2)])
        assert np.linalg.matrix_rank(samples) == len(constants)
    return chosen


STATE_MATRICES = {
    "jordan": Matrix([[-a, 1, 0], [0, -a, 1], [0, 0, -a]]),
    "repeated pair": Matrix([[ROTATION, eye(2)], [zeros(2), ROTATION]]),
    "real pair": Matrix([[-a, b], [a, -b - c]]),
    "either pair": Matrix([[0, 1], [-b, -a]]),
    "golden": Matrix([[1, 1], [1, 0]]),
    "cubic": Matrix([[0, 1, 0], [0, 0, 1], [-a, -1, -2]]) / 3,
    "cubic and zero": Matrix([[-a, 1, 0, 2], [a, -2, b, 0], [0, 1, -1 - b, 0], [0, 0, 1, -2]]),
    "surds": Matrix([[sqrt(2), 1], [-3, 0]]),
    "complex": Matrix([[I, 1], [2, -1]]),
    "function": Matrix([[cos(a), sin(a)], [-sin(a), cos(a)]]),
    "floats": Matrix([[-0.3, 1.1, 0], [-2.0, 0.1, 0.7], [0.5, 0, -1.0]]),
    "floats, defective": Matrix([[0.3, 0.1], [-0.1, 0.1]]),
    "floats, close": Matrix([[-1.0, 1.0], [1e-23, -1.0]]),
    "floats and symbols": Matrix([[-0.5, a], [-1.5, -0.1]]),
    "floats in a sum over roots": Matrix([[0, 1, 0], [0, 0, 1], [-a, -0.1, -2.5]]),
}


@pytest.mark.parametrize("A", STATE_MATRICES.values(), ids=STATE_MATRICES.keys())
def test_the_response_is_the_matrix_exponential(A):
    P = MatrixPolynomial.pencil(eye(A.rows), A, s)
    response = P.impulse_response(t)
    assert A.has(I) or not response.has(I)
    expected = expm(0.7 * np.array(A.subs(POINT), dtype=complex))
    np.testing.assert_allclose(numbers(response.subs(POINT), Rational(7, 10)), expected, rtol=1e-11, atol=1e-13)


def test_a_repeated_cubic_and_what_can_be_done_with_it():
    response = MatrixPolynomial((2 * s**3 + a * s + 1) ** 2, s).impulse_response(t)[0]
    assert response.has(RootSum)
    A = np.eye(6, k=1)
    A[-1] = -np.polymul([2, 0, 3, 1], [2, 0, 3, 1])[:0:-1] / 4
    times = np.array([0.5, 2.0])
    expected = np.array([expm(A * at)[:, -1] / 4 for at in times])
    np.testing.assert_allclose(lambdify((t, a), response)(times, 3), expected[:, 0])
    assert abs(response.diff(t).subs({a: 3, t: 2}).evalf() - expected[1, 1]) < 1e-12
    assert response.diff(t, 5).subs(t, 0) == Rational(1, 4)


def test_forms():
    w, m, k = symbols("w m k", positive=True)
    for p, expected in [
        (s**2 + a**2, sin(a * t) / a),
        (m * s**2 + k, sin(sqrt(k) * t / sqrt(m)) / (sqrt(k) * sqrt(m))),
        (s**2 - w, exp(sqrt(w) * t) / (2 * sqrt(w)) - exp(-sqrt(w) * t) / (2 * sqrt(w))),
        (2 * s + 0.5, 0.5 * exp(-0.25 * t)),
        (s**3, t**2 / 2),
    ]:
        assert MatrixPolynomial(p, s).impulse_response(t)[0] == expected
    descriptor = MatrixPolynomial([[-1, s, 0], [0, -1, 0], [0, 0, s + a]], s).impulse_response(t)
    assert descriptor == diag(Matrix([[-DiracDelta(t), -DiracDelta(t, 1)], [0, -DiracDelta(t)]]), exp(-a * t))
    C1, C2, C3 = symbols("C1:4")
    assert MatrixPolynomial(s**2 + 2 * s + 3, s).solve_ode(t)[0] == (
        C1 * exp(-t) * cos(sqrt(2) * t) + C2 * exp(-t) * sin(sqrt(2) * t)
    )
    assert MatrixPolynomial(s**2, s).solve_ode(t, C1)[0] == C1 * t**2 / 2 + C2 + C3 * t
    assert MatrixPolynomial(zeros(0), s).solve_ode(t, initial=[]).shape == (0, 1)


def test_every_basis_gives_the_same():
    M = Matrix([[s**2 + 4, s], [0, 2 * s + a]])
    P = MatrixPolynomial(M, s)
    expected = P.solve_ode(t, [1, t], [[1, 0], [0, None]])
    for basis in bases_of_grade(2).values():
        assert P.to_basis(basis).solve_ode(t, [1, t], [[1, 0], [0, None]]) == expected


@pytest.mark.parametrize(
    ("rows", "forcing"),
    [
        ([[a * s**2 + b]], [cos(sqrt(b / a) * t)]),
        ([[s**3 + s + 1]], [t]),
        ([[(s**2 + 1) ** 2]], [t * sin(t + 1) + cos(t) ** 2]),
        ([[(s**2 - 2) ** 2]], [cosh(sqrt(2) * t) + 2**t]),
        ([[s + a, 1], [0, s + a]], [exp(-a * t) * t, (t + 1) ** 2]),
        ([[s**2 + 1, 0], [0, s**2 + 1]], [exp(I * t), 0]),
        ([[s**2 + a, -b], [b * s, 1]], [0, 1]),
        ([[s, -1, 0], [0, s, -1], [1, 1, 0]], [sin(t) * exp(t), 0, t**3]),
        ([[s**2 - 1, s], [s**3, s**2 + 2]], [1, sin(2 * t) * sin(t)]),
        ([[0.5 * s**2 + 0.1 * s + 2, 1], [0.3, s + 1]], [sin(1.5 * t + 0.2), 0]),
        ([[s**3 + 0.2 * s + 1, 1], [0, s**3 + 0.2 * s + 1]], [0, 1]),
        ([[s**2 - 0.3, 0.1 * s], [0, s + 0.7]], [exp(-0.7 * t), exp(-0.7 * t)]),
    ],
)
def test_general_solutions_and_their_initial_values(rows, forcing):
    P = MatrixPolynomial(rows, s)
    chosen = assert_general(P, forcing)
    if chosen.has(Float):
        return
    initial = [chosen.diff(t, k).subs(t, 0) for k in range(P.degree())]
    found = P.subs(POINT).solve_ode(t, Matrix(forcing).subs(POINT), initial)
    np.testing.assert_allclose(numbers(found, 2), numbers(chosen, 2), rtol=1e-10)


@settings(max_examples=4)
@given(st.integers(0, 10**6))
def test_random_systems_with_singular_leading_coefficients(seed):
    P = random_polynomial(seed, 2, 2, pool=[0, 0, 0, 1, -1, 2])
    if P.is_regular:
        assert_general(P, [t * exp(-t), cos(t)])


def test_a_nilpotent_system_has_no_constant():
    P = MatrixPolynomial([[-1, s], [0, -1]], s)
    assert P.solve_ode(t, [0, sin(t)]) == P.solve_ode(t, [0, sin(t)], [[-1, 0]]) == Matrix([-cos(t), -sin(t)])
    f = Function("f")(t)
    assert P.solve_ode(t, [0, f]) == P.solve_ode(t, [0, f], []) == Matrix([-f.diff(t), -f])
    with pytest.raises(InputError, match=r"need x\[0\]\(0\) = -1, but the values give 0"):
        P.solve_ode(t, [0, sin(t)], [[0, 0]])
    with pytest.raises(InputError, match=r"need x\[0\]\(0\) = -1, but"):
        P.solve_ode(t, [0, log(1 + t)], [[0, 0]])


def test_constraints_between_initial_values():
    P = MatrixPolynomial([[s + 1, -1], [1, a]], s)
    x = P.solve_ode(t, [0, 2], [[b, None]])
    assert same(x.subs(t, 0), Matrix([b, (2 - b) / a])) and residual(P, x, [0, 2], 1) < 1e-12
    with pytest.raises(InputError, match=r"need a\*x\[1\]\(0\) \+ x\[0\]\(0\) = 2"):
        P.solve_ode(t, [0, 2], [[b, c]])
    with pytest.raises(InputError, match=r"do not determine x\[0\]\(0\), x\[1\]\(0\)"):
        P.solve_ode(t, [0, 2], [None])
    rounded = P.subs(a, 7).solve_ode(t, [0, 2], [[0.0, 2 / 7]])
    assert residual(P.subs(a, 7), rounded, [0, 2], 1) < 1e-14
    oscillator = MatrixPolynomial(s**2 + 1, s)
    assert oscillator.solve_ode(t, initial=np.array([1, 0, -1]))[0] == cos(t)
    with pytest.raises(InputError, match="hidden constraint"):
        oscillator.solve_ode(t, initial=[1, 0, 1])
    with pytest.raises(InputError, match=r"do not determine x'\(0\)"):
        oscillator.solve_ode(t, initial=[1])


@pytest.mark.parametrize(
    ("forcing", "is_closed"),
    [
        (Heaviside(t), True),
        (t * (Heaviside(t - 1) - Heaviside(2 * t - 3)) + Heaviside(t + 1), True),
        (sin(t) * Heaviside(pi / 2 - t) * Heaviside(t - 0.5) ** 2, True),
        (exp(-t) * Heaviside(t - c), True),
        (Piecewise((t, t < 1), (cos(t), (t > 1.1) & (t <= 2)), (0, True)), True),
        (1 / (1 + t) + t, False),
        (exp(-(t**2)) * Heaviside(t - 1), False),
    ],
)
def test_steps_and_convolutions_against_an_integrator(forcing, is_closed):
    x = MatrixPolynomial(s**2 + s + 2, s).solve_ode(t, forcing, [1, -1])[0]
    assert x.has(Integral) != is_closed
    f = lambdify(t, forcing.subs(POINT))
    times = [0.3, 1.2, 2.5]
    run = solve_ivp(
        lambda u, y: [y[1], f(u) - y[1] - 2 * y[0]], (0, 2.5), [1, -1], t_eval=times, rtol=1e-10, atol=1e-12
    )
    np.testing.assert_allclose(list(map(lambdify(t, x.subs(POINT)), times)), run.y[0], atol=1e-7)


def test_a_convolution_with_a_sum_over_roots():
    P = MatrixPolynomial(s**3 + s + 1, s)
    x = P.solve_ode(t, Function("f")(t), [0, 0, 0])[0].replace(Function("f"), exp)
    assert abs(lambdify(t, x)(1) - P.solve_ode(t, exp(t), [0, 0, 0])[0].subs(t, 1).evalf()) < 1e-10


def test_a_general_solution_avoids_a_pole_of_the_forcing():
    assert MatrixPolynomial(s, s).solve_ode(t, 1 / t)[0].doit() == Symbol("C1") + log(t)


def test_a_long_delay_in_floats_can_be_lambdified():
    x = MatrixPolynomial(s + 0.5, s).solve_ode(t, Heaviside(t - 2000.0), [0])[0]
    assert lambdify(t, x)(2002.0) == pytest.approx(2 - 2 / np.e)


def test_other_ways_to_type_the_input():
    P, f = MatrixPolynomial([[-1, s], [0, -1]], s), Function("f")
    assert P.solve_ode(t, 0) == zeros(2, 1)
    assert P.solve_ode(t, [0, f(t)], [[-f(t).diff(t).subs(t, 0), -f(0)]]) == P.solve_ode(t, [0, f(t)])
    P, legendre = MatrixPolynomial(s + 1, s), OrthogonalBasis.legendre()
    for forcing in (legendre(2, t), BasisPolynomial(legendre(2, t), t, legendre), MatrixPolynomial(legendre(2, t), t)):
        assert P.solve_ode(t, forcing, np.array([1])) == P.solve_ode(t, (3 * t**2 - 1) / 2, [1])


def test_impulses():
    P = MatrixPolynomial(s + 1, s)
    assert P.solve_ode(t, t * DiracDelta(2 * t - 6), [0])[0] == 3 * exp(3 - t) * Heaviside(t - 3) / 2
    assert P.solve_ode(t, t * DiracDelta(t - 3, 1), [0])[0] == 3 * DiracDelta(t - 3) - 4 * exp(3 - t) * Heaviside(t - 3)
    assert P.solve_ode(t, DiracDelta(t + 1), [1])[0] == exp(-t)
    x = MatrixPolynomial([[-1, s], [0, -1]], s).solve_ode(t, [0, Heaviside(t - 1)])
    assert x == Matrix([-DiracDelta(t - 1), -Heaviside(t - 1)])


def test_refusals():
    P = MatrixPolynomial([[s, a], [1, s]], s)
    singular = MatrixPolynomial([[s, s], [1, 1]], s)
    for error, words, call in [
        (SingularError, "singular", lambda: singular.impulse_response(t)),
        (SingularError, "singular", lambda: singular.solve_ode(t)),
        (SingularError, "singular", lambda: singular.solve_ode(t, initial=[[0, 0]])),
        (DimensionError, "square", lambda: MatrixPolynomial([[s, 1]], s).impulse_response(t)),
        (InputError, "depend on the time a", lambda: P.impulse_response(a)),
        (InputError, "the time must be", lambda: P.impulse_response(1)),
        (DimensionError, "length 2", lambda: P.solve_ode(t, [1, 2, 3])),
        (DimensionError, r"x'\(0\) must be", lambda: P.solve_ode(t, initial=[[1, 2], [1]])),
        (InputError, "got str", lambda: P.solve_ode(t, ["t", 0])),
        (InputError, "finite", lambda: P.solve_ode(t, [oo, 0])),
        (InputError, "hold the variable s", lambda: P.solve_ode(t, [1 / s, 0])),
        (InputError, "must not depend on the time", lambda: P.solve_ode(t, initial=[[t, 0]])),
        (InputError, "no value at 0", lambda: MatrixPolynomial(1, s).solve_ode(t, 1 / t, [0])),
        (LimitError, "power in the forcing", lambda: P.solve_ode(t, [t**10**6, 0])),
        (LimitError, "size times the grade", lambda: MatrixPolynomial(s**999 + 1, s).impulse_response(t)),
    ]:
        with pytest.raises(error, match=words):
            call()
    positive = Symbol("t", positive=True)
    assert P.subs(a, 0).impulse_response(positive).free_symbols == {positive}
