"""Ctrl-C, at whatever moment it comes, leaves the objects as good as new."""

import signal
import subprocess
import sys
from itertools import count

import pytest
from sympy import Matrix, latex

from sympy_lfo import MatrixPolynomial, gallery
from tests.support import O, a, alpha, s

MATRIX = Matrix([[s**2 + a, 1], [2 * s, s - 1 / a]])
WORK = {
    "adjugate": (lambda: MatrixPolynomial(MATRIX, s).adjugate(O.laguerre(alpha)), lambda P: (P.coeffs, P.det())),
    "leverrier": (lambda: MatrixPolynomial(MATRIX, s).leverrier(O.laguerre(alpha)), latex),
    "triple": (lambda: gallery.mandelbrot(4, s) + a, lambda T: (T.args, T.C0, T.resolvent(), T.det())),
}


def interrupted(work, obj, moment):
    """Whether `work` was still running at the package's call number `moment`, and so was stopped there."""
    calls = count()

    def hook(frame, event, _):
        if event == "call" and "sympy_lfo" in frame.f_globals.get("__name__", "") and next(calls) == moment:
            raise KeyboardInterrupt

    sys.setprofile(hook)
    try:
        work(obj)
    except KeyboardInterrupt:
        return True
    finally:
        sys.setprofile(None)
    return False


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
@pytest.mark.parametrize(("make", "work"), WORK.values(), ids=WORK.keys())
def test_objects_survive(make, work):
    expected, stops = work(make()), 0
    for moment in (n * n for n in range(0, 48, 2)):
        obj = make()
        stops += interrupted(work, obj, moment)
        assert work(obj) == expected
    assert stops > 8


LONG = """
import random
from sympy import Symbol
from sympy_lfo import MatrixPolynomial
s, rng = Symbol("s"), random.Random(1)
coeffs = [[[rng.randint(-9, 9) for _ in range(60)] for _ in range(60)] for _ in range(20)]
P = MatrixPolynomial.from_coeffs(coeffs, s)
try:
    print(flush=True)
    P.det_adjugate()
except KeyboardInterrupt:
    print(P(0).tolist() == coeffs[0])
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_real_signal_stops_a_long_computation():
    program = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)" + LONG
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(2)
        process.send_signal(signal.SIGINT)
        assert process.stdout.read() == "True\n"
