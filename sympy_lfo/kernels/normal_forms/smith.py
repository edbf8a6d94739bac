"""Invariant factors and null vectors of a matrix of polynomials in x."""

from __future__ import annotations

from typing import Any

from sympy.polys.domains.domain import Domain
from sympy.polys.matrices import DomainMatrix
from sympy.polys.matrices.normalforms import invariant_factors as sympy_invariant_factors

from ...ring import Field, Frac
from .. import univariate
from ..determinants.blocks import det_adjugate, determinant
from ..linear.elimination import Elimination, row_reduce
from ..linear.matrices import Rows, to_sparse


class _PolynomialDomain(Domain):
    """Polynomials in x over a `Field`, as much of a SymPy domain as its normal forms ask for."""

    is_PID = True

    def __init__(self, field: Field) -> None:
        self.field, self.dtype, self.zero, self.one = field, Frac, field.zero, field.one

    def div(self, a: Frac, b: Frac) -> tuple[Frac, Frac]:
        return univariate.divide(a, b)

    def exquo(self, a: Frac, b: Frac) -> Frac:
        return univariate.divide(a, b)[0]

    def gcd(self, a: Frac, b: Frac) -> Frac:
        return univariate.gcd(a, b)

    def gcdex(self, a: Frac, b: Frac) -> tuple[Frac, Frac, Frac]:
        return univariate.extended_gcd(a, b)

    def canonical_unit(self, a: Frac) -> Frac:
        return a.coefficients()[-1].inverse()


def invariant_factors(field: Field, rows: Rows, shape: tuple[int, int]) -> list[Frac]:
    """The monic diagonal of the Smith form, zeros included."""
    work = Elimination(field, to_sparse(rows), shape)
    work.run(allowed=lambda entry: not entry.degree())  # constants are units
    core, units = work.core(), [field.one] * len(work.pivots)
    size = (len(work.open_rows), len(work.open_cols))
    if not min(size):
        return units
    if size[0] == size[1] and (det := _only_invariant(field, core)):
        return units + [field.one] * (size[0] - 1) + [det]
    found: Any = sympy_invariant_factors(DomainMatrix(core, size, _PolynomialDomain(field)))
    return units + [univariate.monic(p) for p in found]


def _only_invariant(field: Field, rows: Rows) -> Frac | None:
    """The monic det if all other invariant factors are 1: the usual case, and the worst for elimination."""
    det = determinant(field, rows)
    if det.is_zero():
        return None
    common = univariate.gcd(det, univariate.derivative(det))
    if common.degree():
        for row in det_adjugate(field, rows)[1]:
            for entry in row:
                common = univariate.gcd(common, field.polynomial(entry))
    return None if common.degree() else univariate.monic(det)


class _ReducibleError(Exception):
    """Carries a proper factor of the modulus."""


def null_spaces(field: Field, rows: Rows, cols: int, modulus: Frac) -> list[tuple[Frac, Rows]]:
    """Factors of the square-free `modulus`, each with a basis of the null space as polynomials in its root.

    A pivot that vanishes at only some of the roots shows a factor, and the work restarts on both parts.
    """
    try:
        return [(modulus, _null_vectors(field, rows, cols, modulus))]
    except _ReducibleError as error:
        parts = error.args[0], univariate.divide(modulus, error.args[0])[0]
    return [pair for part in parts for pair in null_spaces(field, rows, cols, part)]


def _null_vectors(field: Field, rows: Rows, cols: int, modulus: Frac) -> Rows:
    def reduced(p: Frac) -> Frac:
        return univariate.divide(p, modulus)[1].cancel()

    def inverted(p: Frac) -> Frac:
        inverse, _, common = univariate.extended_gcd(p, modulus)
        if len(common.coefficients()) > 1:
            raise _ReducibleError(common)
        return inverse

    echelon = [[reduced(entry) for entry in row] for row in rows]
    pivots = row_reduce(echelon, cols, inverted, reduced)
    vectors = []
    for free in (j for j in range(cols) if j not in pivots):
        known = {j: -row[free] for j, row in zip(pivots, echelon)} | {free: field.one}
        vectors.append([known.get(j, field.zero) for j in range(cols)])
    return vectors
