"""Forcing with jumps, corners and rounded frequencies, against quadrature and known solutions."""

import numpy as np
import pytest
from scipy.integrate import quad
from sympy import Abs, DiracDelta, Heaviside, Integral, Max, Min, Piecewise, Symbol, cos, exp, lambdify, sign, sin, sqrt

from sympy_lfo import InputError, MatrixPolynomial, NoClosedFormError
from tests.support import a, b, s, t

LAG = MatrixPolynomial(s + 1, s)


def differentiated(f, order=1, initial=None):
    """The first unknown of a system that makes it a derivative of f."""
    return MatrixPolynomial([[1, -(s**order)], [0, 1]], s).solve_ode(t, [0, f], initial)[0]


def lag_at_three(f):
    forcing = lambdify(t, f)
    return quad(lambda u: np.exp(u - 3) * forcing(u), 0, 3, points=[1, 2])[0]


@pytest.mark.parametrize(
    "f",
    [
        Abs(t - a),
        sign(b - t) * sin(t),
        Min(t, a),
        Max(2 * t, b),
        Heaviside(t - a) * Heaviside(b - t) * t,
        Piecewise((1, t < a), (2, t < b), (0, True)),
    ],
)
def test_corners_and_unordered_steps_have_closed_forms(f):
    x = LAG.solve_ode(t, f, [0])[0]
    assert not x.has(Integral)
    for point in ({a: 1, b: 2}, {a: 2, b: 1}):
        assert float(x.subs(point).subs(t, 3)) == pytest.approx(lag_at_three(f.subs(point)))


def test_a_step_that_may_be_past_keeps_the_initial_value():
    x = LAG.solve_ode(t, Heaviside(t + a), [0])[0]
    assert float(x.subs({a: 1, t: 3}).doit()) == pytest.approx(1 - np.exp(-3))


def test_a_step_passes_or_blocks_an_impulse():
    assert LAG.solve_ode(t, DiracDelta(t - 2) * Heaviside(t - 1), [0])[0] == exp(2 - t) * Heaviside(t - 2)
    assert LAG.solve_ode(t, DiracDelta(t - 1) * Heaviside(t - 2), [0])[0] == 0


def test_the_derivative_of_a_jump_is_an_impulse():
    f = Piecewise((0, t < 1), (1 / t, t < 2), (0, True))
    assert differentiated(f) == f.diff(t) + DiracDelta(t - 1) - DiracDelta(t - 2) / 2
    impulses = DiracDelta(t - 1, 1) - DiracDelta(t - 2, 1) / 2 - DiracDelta(t - 1) + DiracDelta(t - 2) / 4
    assert differentiated(f, 2) == f.diff(t, 2) + impulses


def test_a_jump_at_zero_is_past():
    f = Piecewise((0, t <= 0), (1 / (1 + t), True))
    assert differentiated(f, initial=[[-1, 1]]) == f.diff(t)


@pytest.mark.parametrize("f", [Piecewise((1, sin(t) > 0), (0, True)), Piecewise((0, t < 1), (1 / (t - 1), True))])
def test_jumps_that_cannot_be_written_are_refused(f):
    with pytest.raises(NoClosedFormError, match="derivative"):
        differentiated(f)


def test_time_is_real():
    assert differentiated(Abs(sin(t))) == sign(sin(t)) * cos(t)


def test_a_namesake_of_the_time_is_refused():
    with pytest.raises(InputError, match="another symbol named t"):
        LAG.solve_ode(t, sin(Symbol("t", positive=True)))


def test_resonance_at_a_rounded_frequency():
    x = MatrixPolynomial(s**2 + 2, s).solve_ode(t, cos(2**0.5 * t), [0, 0])[0]
    assert lambdify(t, x)(10.0) == pytest.approx(10 * np.sin(10 * 2**0.5) / 8**0.5)
    P, golden = MatrixPolynomial(s**4 + 3 * s**2 + 1, s), (1 + sqrt(5)) / 2
    rounded, exact = (P.solve_ode(t, cos(w * t), [0] * 4)[0] for w in (float(golden), golden))
    assert lambdify(t, rounded, "scipy")(10.0) == pytest.approx(float(exact.subs(t, 10)))


@pytest.mark.parametrize("delay", [1, a])
def test_a_later_step_leaves_the_initial_values_alone(delay):
    f = Heaviside(t - delay) / (t + 1)
    assert differentiated(f, initial=[[0, 0]]) == f.diff(t)
