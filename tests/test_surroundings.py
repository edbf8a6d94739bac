"""Threads, shared precisions and the versions of mpmath and python-flint do not change results."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import mpmath
import pytest
from sympy import Rational, sqrt

from sympy_lfo import MatrixPolynomial
from sympy_lfo.ring import Ring
from sympy_lfo.ring.backend import flint
from tests.support import a, s


@pytest.fixture
def threads():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    with ThreadPoolExecutor(4) as pool:
        yield pool
    sys.setswitchinterval(interval)


def example(k):
    return MatrixPolynomial([[s**3 + sqrt(2) * s + k, 1], [s, s**2 - k]], s)


def test_every_thread_gets_its_digits(threads):
    jobs = [(k, (15, 100)[k % 2]) for k in range(1, 13)]
    before = mpmath.mp.prec
    results = list(threads.map(lambda job: example(job[0]).neigenvals(job[1]), jobs))
    assert mpmath.mp.prec == before
    with mpmath.workdps(150):
        for (k, digits), roots in zip(jobs, results):
            assert len(roots) == 5
            for z in (mpmath.mpc(*root.as_real_imag()) for root in roots):
                exact = mpmath.findroot(lambda x, k=k: (x**3 + mpmath.sqrt(2) * x + k) * (x**2 - k) - x, z)
                assert abs(z - exact) < abs(z) / 10**digits


def test_the_shared_precisions_are_not_read(monkeypatch):
    def results():
        P = example(Rational(1, 3))
        return P.neigenvals(40), MatrixPolynomial(s**5 - s - 1, s).neigenvals(40), example(0.5).eigenvects()

    expected = results()
    if flint:
        monkeypatch.setattr(flint.ctx, "prec", 5)
    with mpmath.workprec(5):
        found = results()
    assert found == expected


def test_one_ring_serves_several_threads(threads):
    ring = Ring([a], s)
    values = [ring.read(a + k) for k in range(400)]
    inverses = list(threads.map(lambda value: value.inverse(), values + values))
    assert all(inverse * value == 1 for inverse, value in zip(inverses, values + values))
    assert len(ring.factors) == len(values)


PROGRAM = """
import warnings
from sympy import sqrt
from sympy.abc import a, s
{}
from sympy_lfo import MatrixPolynomial
from sympy_lfo.ring.backend import flint
warnings.filterwarnings("error", "Descending")  # the order of coefficients that mpmath 1.4 deprecates
P = MatrixPolynomial([[s**3 + sqrt(2)*s + a, 1], [s, (s**2 - a)**2]], s)
print(bool(flint), P.det(), P.subs(a, 3).neigenvals(30), P.subs(a, 0).neigenvals(30), P.subs(a, 0.5).eigenvects())
"""


def printed(setup, ground_types):
    environment = os.environ | {"SYMPY_GROUND_TYPES": ground_types}
    command = [sys.executable, "-c", PROGRAM.format(setup)]
    done = subprocess.run(command, env=environment, cwd=Path(__file__).parents[1], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-1500:]
    return done.stdout.split(" ", 1)


@pytest.mark.skipif(not flint, reason="needs python-flint")
def test_an_old_python_flint_means_the_plain_path():
    old = "import flint; flint.__version__ = '0.6.0'; del flint.fmpz_mpoly_ctx, flint.fmpq_mpoly_ctx, flint.acb_poly"
    used, expected = printed("", "flint")
    assert used == "True"
    assert printed(old, "flint") == ["False", expected]
