"""Input past a limit is refused, in a process that has little memory and little time to do otherwise."""

import subprocess
import sys
from pathlib import Path

import pytest

resource = pytest.importorskip("resource")

PREAMBLE = """
from sympy import *
from sympy_lfo import *
a, b, c, d, n, s, z = symbols("a b c d n s z")
"""

REFUSED = [
    "MatrixPolynomial([[s**10**9]], s)",
    "MatrixPolynomial((s + 1)**10**8, s)",
    "MatrixPolynomial((a + 1)**10**8 * s, s)",
    "MatrixPolynomial((a + b + c + d + s)**5000, s)",
    "MatrixPolynomial(((s + 1)**1000 + 1)**1000, s)",
    "MatrixPolynomial(Float(10)**10**8 * s, s)",
    "MatrixPolynomial((10**1000*s + 1)**20000, s)",
    "MatrixPolynomial(Pow(3, 10**12, evaluate=False), s)",
    "MatrixPolynomial(SparseMatrix(10**6, 10**6, {}), s)",
    "MatrixPolynomial(s + 1, s)**10**9",
    "MatrixPolynomial(2, s)**10**12",
    "MatrixPolynomial(s, s).reversal(10**9)",
    "MatrixPolynomial(s**15000*ones(3) + eye(3), s).det()",
    "MatrixPolynomial(s**15000, s)*MatrixPolynomial(s**15000, s)",
    "MatrixPolynomial(s - 1, s).neigenvals(10**9)",
    "MatrixPolynomial.from_coeffs(range(10**10), s)",
    "BasisPolynomial(s**10000, s, OrthogonalBasis.legendre())",
    "BasisPolynomial(s**15000, s)*s**15000",
    "BasisPolynomial(s + 1, s)**10**9",
    "OrthogonalBasis.legendre().polynomial(10**9, s)",
    "OrthogonalBasis.legendre()(10**9, s).diff(s)",
    "lambdify(s, OrthogonalBasis.legendre()(10**9, s))",
    "OrthogonalBasis.legendre().jacobi_matrix(10**6)",
    "BernsteinBasis(10**9)",
    "LagrangeBasis(range(10**6))",
    "HermiteInterpolationBasis([0], [10**9])",
    "gallery.mandelbrot(200, z).C0",
    "gallery.mandelbrot(200, z).det()",
    "gallery.mandelbrot(200, z).height()",
    "gallery.mandelbrot(200, z).verify(z)",
    "gallery.mandelbrot(200, z).subs(z, 1)",
    "gallery.mandelbrot(10**9, z)",
    "gallery.euclid(16, z).resolvent()",
    "gallery.euclid(16, z).to_latex()",
    "polyeig(gallery.mandelbrot(200, z))",
    "pseudospectrum(MatrixPolynomial(z, z), points=10**6)",
    "BandedToeplitz.symmetric([3, 1], 10**15).det()",
    "OrthogonalMatrixPolynomials.chebyshev(eye(2), eye(2)).polynomial(10**9, s)",
    "linearize(z**10**9 + 1, z)",
    "linearize((2*z + 1)**10**12, z).transform(2, 2).scale",
]

DEEP = """
import pickle
T = linearize(z + 1, z)
for _ in range(5000):
    T = z*T + 1
assert pickle.loads(pickle.dumps(T)) == T and T.subs(z, s).size == 5001 and "5,001" in str(T)
assert T.det().coeff(z, 4000) == 1
expr = z
for _ in range(300):
    expr = Add(Mul(z, expr, evaluate=False), 1, evaluate=False)
    hash(expr)
assert linearize(expr, z).size == MatrixPolynomial(expr, z).degree() == 301
"""


def run(program):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))

    command = [sys.executable, "-c", PREAMBLE + program]
    done = subprocess.run(
        command, preexec_fn=cap, capture_output=True, text=True, timeout=300, cwd=Path(__file__).parents[1]
    )
    assert done.returncode == 0, done.stderr[-1500:]
    return done.stdout


def test_refusals():
    program = f"""
for line in {REFUSED!r}:
    try:
        eval(line)
    except LimitError as error:
        assert "limit" in str(error)
    else:
        print(line)
"""
    assert run(program) == ""


def test_deep_nesting_works():
    run(DEEP)
