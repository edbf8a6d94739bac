"""The quick run, and checks that the oracle is right and that the judge can fail."""

import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
import sympy
from sympy import Rational

from tests.differential.drawing import Draw
from tests.differential.oracle import NEGLIGIBLE, Spec, is_hurwitz, members, mp, scalar, x
from tests.differential.plain import number
from tests.differential.plants import Plant, coefficients
from tests.differential.runner import (
    COMPARED,
    FAILED,
    REFUSED,
    OutOfTime,
    cpu_limit,
    draw_case,
    judge,
    run_case,
    too_few_compared,
    topics_of,
)
from tests.differential.steps import TOPICS, Step, put


@pytest.mark.parametrize("seed", range(3))
def test_random_chains_agree_with_the_oracle(seed):
    outcomes = [run_case(seed, index, seconds=2) for index in range(55)]
    failures = [f"# --seed {seed} --case {i}\n{case}" for i, case in enumerate(outcomes) if case.verdict == FAILED]
    assert not failures, "\n\n".join(failures)
    counts = Counter(outcome.verdict for outcome in outcomes)
    assert not too_few_compared(counts), counts


def test_every_topic_has_a_share_of_the_cases():
    counts = Counter(topic for index in range(300) for topic in topics_of(draw_case(Draw((0, index)))))
    assert all(counts[topic] >= 6 for topic in TOPICS), counts


def bessel(degree, alpha, t):
    """DLMF 18.34.1, whose parameter is alpha + 2."""
    return sum(sympy.binomial(degree, j) * sympy.rf(degree + alpha + 1, j) * (t / 2) ** j for j in range(degree + 1))


@pytest.mark.parametrize(
    ("kind", "function", "parameters"),
    [
        ("jacobi", sympy.jacobi, (Rational(1, 2), Rational(5, 3))),
        ("gegenbauer", sympy.gegenbauer, (Rational(5, 3),)),
        ("legendre", sympy.legendre, ()),
        ("chebyshev_t", sympy.chebyshevt, ()),
        ("chebyshev_u", sympy.chebyshevu, ()),
        ("hermite", sympy.hermite, ()),
        ("hermite_prob", sympy.hermite_prob, ()),
        ("laguerre", sympy.assoc_laguerre, (Rational(1, 2),)),
        ("bessel", bessel, (Rational(1, 2),)),
    ],
)
def test_the_oracle_has_the_classical_polynomials(kind, function, parameters):
    values = members(Spec(kind, tuple(number(p, {}) for p in parameters)), 6, mp.mpf(3) / 7)
    for degree, value in enumerate(values):
        assert abs(value - number(function(degree, *parameters, Rational(3, 7)), {})) < NEGLIGIBLE


@pytest.mark.parametrize("degree", [1, 2])
def test_the_oracle_has_the_inverse_and_the_response_of_a_plant(degree):
    """Far out, the inverse is the sum of the derivatives of the impulse response at 0 over the powers of x."""
    plant, point = Plant("dense", 3, degree, 1.1, 3, 0), 100
    tables = coefficients("dense", 3, degree, 1.1, 3, 0)
    matrices = [sympy.Matrix(3, 3, [Rational(str(e)) for row in table for e in row]) for table in tables]
    right = number(sum((c * point**j for j, c in enumerate(matrices)), sympy.zeros(3)).inv()[2, 1], {})
    assert abs(plant.inverse([2], [1])({x: mp.mpf(point)})[0, 0] - right) < NEGLIGIBLE
    assert abs(mp.fsum(d / point**j for j, d in enumerate(plant.response(2, 1), 1)) - right) < NEGLIGIBLE


@pytest.mark.parametrize(("damping", "stable"), [(1, True), (0, False), (-1, False)])
def test_the_oracle_knows_a_stable_polynomial(damping, stable):
    polynomial = sympy.Poly((x + 5) ** 3 * (x**2 + damping * x + 7), x)
    assert is_hurwitz([number(c, {}) for c in reversed(polynomial.all_coeffs())]) == stable


def test_the_oracle_does_not_load_the_package():
    code = "import sys, tests.differential.operations; sys.exit('sympy_lfo' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=Path(__file__).parents[2]).returncode == 0


@pytest.mark.parametrize(
    ("code", "verdict"),
    [
        ("BasisPolynomial(x/3, x, OrthogonalBasis.legendre())", COMPARED),
        ("BasisPolynomial(x/3.0, x)", COMPARED),
        ("BasisPolynomial(x/3 + Rational(1, 10**80), x)", FAILED),
        ("BasisPolynomial(0.333333333333*x, x)", FAILED),
        ("N(x/3, 50)", FAILED),
        ("Matrix([x/3, x/3])", FAILED),
        ("nan", FAILED),
        ("[][0]", FAILED),
        ("BasisPolynomial(1/x, x)", REFUSED),
    ],
)
def test_the_judge_takes_the_right_value_and_no_other(code, verdict):
    assert judge(Draw(0), [Step(code, None, lambda at: scalar(at[x] / 3))]).verdict == verdict


@pytest.mark.parametrize(
    ("code", "verdict"),
    [
        ("v.subs(x, -3.25)", COMPARED),
        ("sympify(str(v)).subs(x, -3.25)", FAILED),
        ("Add(*[term.subs(x, -3.25) for term in v.args], evaluate=False)", FAILED),
    ],
)
def test_the_judge_refuses_a_value_from_the_printed_terms(code, verdict):
    plant = Plant("chain", 25, 1, 1.1, 3, 0)
    det = Step(f"MatrixPolynomial.from_coeffs({plant.text}, x).det()", "result", plant.det(), plant=plant)
    assert judge(Draw(0), [det, det.end(code, put(det.model, x, "-3.25"), sharp=True)]).verdict == verdict


@pytest.mark.parametrize(("entry", "verdict"), [("0", COMPARED), ("1", FAILED)])
def test_a_value_that_does_not_exist_must_be_refused(entry, verdict):
    step = Step(f"MatrixPolynomial([[{entry}]], x).inv()", None, lambda at: 1 / mp.zero)
    assert judge(Draw(0), [step]).verdict == verdict


def test_refusing_is_no_way_to_pass():
    assert too_few_compared(Counter({COMPARED: 80, REFUSED: 20}))
    assert not too_few_compared(Counter({COMPARED: 98, REFUSED: 2}))


@pytest.mark.skipif(sys.platform == "win32", reason="no CPU timer")
def test_a_hang_is_cut_short():
    with pytest.raises(OutOfTime), cpu_limit(0.01):
        while True:
            pass
