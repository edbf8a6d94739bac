"""Invariant factors of a matrix of polynomials in x."""

from __future__ import annotations

from collections.abc import Iterable

from ...algebra import univariate
from ...algebra.determinants import determinant
from ...algebra.elimination import Elimination
from ...algebra.matrices import Rows, to_sparse
from ...kinds import Shape
from ...ring import Field, Frac
from .division import Divisor
from .minors import largest_minors, local_multiplicities
from .rational import regular_invariant_factors


def invariant_factors(field: Field, rows: Rows, shape: Shape) -> list[Frac]:
    """The monic diagonal of the Smith form, zeros included.

    Some largest minors show which factors can occur, and local elimination how often each does.
    """
    if shape[0] == shape[1] and (found := regular_invariant_factors(field, rows)):
        return found
    units, core = without_units(field, rows, shape)
    found = [field.one] * units + _nonzero_invariants(field, core)
    return found + [field.zero] * (min(shape) - len(found))


def without_units(field: Field, rows: Rows, shape: Shape) -> tuple[int, Rows]:
    """``(k, C)`` such that the matrix is equivalent to ``diag(I_k, C)`` at all values of the parameters."""
    work = Elimination(field, to_sparse(rows), shape)
    work.run(allowed=lambda entry: not entry.poles and field.generators_of(entry.num) <= field.surds)
    return len(work.pivots), work.core()


def common_divisor(field: Field, polynomials: Iterable[Frac]) -> Frac:
    """The monic gcd; it reads no further once that is 1."""
    common = field.zero
    for p in polynomials:
        common = univariate.gcd(common, p)
        if common and not common.degree():
            break
    return common


def _nonzero_invariants(field: Field, rows: Rows) -> list[Frac]:
    if rows and len(rows) == len(rows[0]) and not (det := determinant(field, rows)).is_zero():
        return _of_regular(field, rows, univariate.monic(det))
    pivots, minors = largest_minors(field, rows)
    invariants = [field.one] * len(pivots)
    if (multiple := common_divisor(field, minors)).degree():
        for factor, exponents in local_multiplicities(field, rows, _radical(multiple)):
            invariants = [(p * factor**e).cancel() for p, e in zip(invariants, exponents)]
    return invariants


def _of_regular(field: Field, rows: Rows, det: Frac) -> list[Frac]:
    """Only a repeated factor of the determinant can be in another invariant factor than the last."""
    invariants = [field.one] * (len(rows) - 1)
    if invariants and (repeated := univariate.gcd(det, univariate.derivative(det))).degree():
        for factor, exponents in local_multiplicities(field, rows, _radical(repeated)):
            invariants = [(p * factor**e).cancel() for p, e in zip(invariants, exponents)]
    for p in invariants:
        det = Divisor(p).exactly(det) if p.degree() else det
    return [*invariants, det]


def _radical(p: Frac) -> Frac:
    return Divisor(univariate.gcd(p, univariate.derivative(p))).exactly(p)


def partial_multiplicities_at_zero(field: Field, rows: Rows) -> list[int]:
    """The exponent of x in each nonzero invariant factor."""
    return local_multiplicities(field, rows, field.x)[0][1]
