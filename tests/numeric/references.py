"""References for numerical results that share no code with the package's numerical half."""

from pathlib import Path

import flint
import mpmath
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment
from sympy import Poly, Rational, lambdify

from sympy_lfo import MatrixPolynomial
from tests.support import bases_of_grade, reference_det, z


def numeric_bases(grade):
    """Every kind of basis, with numbers for its parameters."""
    return {
        name: basis.subs({p: Rational(3 + i, 7) for i, p in enumerate(sorted(basis.free_symbols, key=str))})
        for name, basis in bases_of_grade(grade).items()
    }


def shared(name):
    """A file of outside data, where a copy lies beside the checkout."""
    path = Path(__file__).parents[3] / "shared" / "cases" / name
    if not path.exists():
        pytest.skip(f"{name} is not here")
    return path


def collected(name):
    """The arrays of one of the larger problems of the NLEVP collection."""
    with np.load(shared(f"nlevp/{name}.npz")) as arrays:
        return dict(arrays)


def roots(expr):
    """The roots of a polynomial in z, by FLINT if it is rational and otherwise by mpmath."""
    poly = Poly(expr, z)
    if poly.domain.is_ZZ or poly.domain.is_QQ:
        coeffs = [flint.fmpq(int(c.p), int(c.q)) for c in poly.all_coeffs()[::-1]]
        with flint.ctx.workprec(80):
            return np.array([complex(r) for r, k in flint.fmpq_poly(coeffs).complex_roots() for _ in range(k)])
    with mpmath.workdps(40):
        coeffs = [mpmath.mpc(*c.evalf(40).as_real_imag()) for c in poly.all_coeffs()]
        return np.array(mpmath.polyroots(coeffs, 200, extraprec=200), dtype=complex)


def exact_eigenvalues(P):
    return roots(reference_det(P.as_explicit()))


def mismatch(values, expected):
    """The largest error in the best pairing: relative, and absolute at zero."""
    expected = np.asarray(expected, dtype=complex)
    assert len(values) == len(expected)
    errors = np.abs(values[:, None] - expected) / np.where(expected == 0, 1, np.abs(expected))
    return errors[linear_sum_assignment(errors)].max(initial=0)


def array(matrix):
    values = np.array(matrix.tolist(), dtype=complex)
    return values if values.imag.any() else values.real.copy()


def from_arrays(coeffs, basis=None):
    return MatrixPolynomial.from_coeffs(list(coeffs), z, basis)


def evaluator(P):
    """Takes a point to P, P' and the sizes of the members there, through the expanded members in 40 digits."""
    members = [P.basis.polynomial(k, z) for k in range(P.grade + 1)]
    function = lambdify(z, [members, [m.diff(z) for m in members]], "mpmath")
    coeffs = np.array([array(c) for c in P.coeffs])

    def at(point):
        with mpmath.workdps(40):
            values, slopes = np.array(function(mpmath.mpc(point)), dtype=complex)
        return np.tensordot(values, coeffs, 1), np.tensordot(slopes, coeffs, 1), np.abs(values)

    return at, np.linalg.norm(coeffs, 2, axis=(1, 2))


def measured(P, result):
    """The backward errors and condition numbers of a result's pairs, from their definitions."""
    at, norms = evaluator(P)
    rows = []
    for value, x, y in zip(result.values, result.right.T, result.left.T):
        matrix, slope, sizes = at(value)
        residual = max(np.linalg.norm(matrix @ x), np.linalg.norm(y.conj() @ matrix))
        with np.errstate(divide="ignore"):
            rows.append((residual and residual / (norms @ sizes), norms @ sizes / abs(y.conj() @ slope @ x)))
    return np.array(rows).reshape(-1, 2).T
