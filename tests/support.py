"""Seeded inputs, and references that share no code with the package."""

import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from sympy import Matrix, Rational, cancel, expand, latex, symbols, sympify
from sympy.polys.matrices import DomainMatrix

from sympy_lfo import (
    BernsteinBasis,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    NewtonBasis,
    OrthogonalBasis,
    TaylorBasis,
)

a, b, c, k, s, t, x, z, alpha, beta = symbols("a b c k s t x z alpha beta")
O = OrthogonalBasis

CLASSICAL = {
    "hermite": O.hermite(),
    "hermite_monic": O.hermite(monic=True),
    "hermite_prob": O.hermite_prob(),
    "laguerre": O.laguerre(alpha),
    "laguerre_monic": O.laguerre(alpha, monic=True),
    "jacobi": O.jacobi(alpha, beta),
    "jacobi_monic": O.jacobi(alpha, beta, monic=True),
    "jacobi_sum_zero": O.jacobi(alpha, -alpha),
    "jacobi_sum_minus_one": O.jacobi(Rational(-1, 4), Rational(-3, 4), monic=True),
    "jacobi_interval": O.jacobi(2, Rational(1, 2), interval=(1, 4)),
    "jacobi_interval_monic": O.jacobi(alpha, 1, monic=True, interval=(0, 3)),
    "gegenbauer": O.gegenbauer(alpha),
    "gegenbauer_monic_zero": O.gegenbauer(0, monic=True),
    "gegenbauer_minus_half": O.gegenbauer(Rational(-1, 2)),
    "legendre": O.legendre(),
    "legendre_interval": O.legendre(monic=True, interval=(0, b)),
    "chebyshev_t": O.chebyshev_t(),
    "chebyshev_t_monic": O.chebyshev_t(monic=True),
    "chebyshev_u": O.chebyshev_u(interval=(0, 1)),
    "bessel": O.bessel(alpha),
    "bessel_monic": O.bessel(monic=True),
    "bessel_minus_one": O.bessel(-1),
}
DISCRETE = {
    "charlier": O.charlier(b),
    "meixner": O.meixner(beta, Rational(1, 3)),
    "meixner_monic": O.meixner(2, b, monic=True),
    "krawtchouk": O.krawtchouk(b, 9),
    "hahn": O.hahn(alpha, 1, 10),
    "hahn_sum_minus_one": O.hahn(Rational(-1, 4), Rational(-3, 4), 9, monic=True),
}
THREE_TERM = (CLASSICAL | DISCRETE) | {
    "own": O.from_recurrence(k, k + b, b * k, name="C"),
    "own_not_monic": O.from_recurrence(k, 1 / (k + 1), k**2, alpha=k + 2),
    "monomial": MonomialBasis(),
    "shifted": MonomialBasis(b),
    "taylor": TaylorBasis(2),
    "newton": NewtonBasis([1, 1, b, -1, 0, 2, 3, 5, 7]),
}


def bases_of_grade(grade):
    """Every kind of basis, able to hold exactly `grade` where the grade is fixed."""
    nodes = [Rational(n, 2) for n in (-2, 1, 4, -1, 3, 0, 6, 5)]
    return THREE_TERM | {
        "bernstein": BernsteinBasis(grade),
        "bernstein_interval": BernsteinBasis(grade, (-1, b)),
        "lagrange": LagrangeBasis(nodes[: grade + 1]),
        "lagrange_symbolic": LagrangeBasis([b, *nodes[:grade]]),
        "hermite_interpolation": HermiteInterpolationBasis([1, b], [grade, 1])
        if grade
        else HermiteInterpolationBasis([1], [1]),
    }


def every(bases):
    return pytest.mark.parametrize("basis", bases.values(), ids=bases.keys())


def random_matrix(rng, rows, cols=None, pool=range(-4, 5)):
    return Matrix(rows, rows if cols is None else cols, lambda i, j: rng.choice(pool))


def random_polynomial(seed, size, grade, basis=None, var=s, pool=range(-4, 5)):
    rng = random.Random(seed)
    return MatrixPolynomial.from_coeffs([random_matrix(rng, size, pool=pool) for _ in range(grade + 1)], var, basis)


def plain(value):
    """An ordinary matrix for a polynomial, a matrix or a scalar."""
    if hasattr(value, "as_explicit"):
        return Matrix(value.as_explicit())
    return value if value.is_Matrix else Matrix([[value.as_expr()]])


def same(first, second):
    """Equality as rational functions, by SymPy alone."""
    first, second = plain(sympify(first)), plain(sympify(second))
    return first.shape == second.shape and all(expand(e) == 0 or cancel(e) == 0 for e in first - second)


def reference_det(matrix):
    converted = DomainMatrix.from_Matrix(Matrix(matrix))
    return converted.domain.to_sympy(converted.to_dense().charpoly()[-1]) * (-1) ** matrix.rows


def nlevp(name, var=z):
    """A problem of the NLEVP collection, where a copy lies beside the checkout."""
    path = Path(__file__).parents[2] / "shared" / "cases" / "nlevp.json"
    if not path.exists():
        pytest.skip("the NLEVP data is not here")
    coeffs = json.loads(path.read_text())[name]["coeffs"]
    return MatrixPolynomial.from_coeffs([[[sympify(e, rational=True) for e in row] for row in m] for m in coeffs], var)


def assert_fits_the_page(folder, formulas, text=""):
    """`formulas` as displays, and then `text`, compile with amsmath alone and overrun nothing."""
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    body = "".join(f"\\[ {latex(formula)} \\]\n\n" for formula in formulas) + text
    source = f"\\documentclass{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n{body}\n\\end{{document}}"
    (folder / "all.tex").write_text(source, encoding="utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]
    assert re.findall("Overfull.*", run.stdout) == [], "something overruns the page"
