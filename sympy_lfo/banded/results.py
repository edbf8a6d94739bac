"""From the diagonals and the size of a matrix to expressions: determinants, their recurrence, and so on.

`determinant` chooses between a closed form for a symbolic size and the value for an integer one.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import Add, Expr, ImmutableMatrix, Integer, S, Symbol

from ..bases.base import Basis
from ..bases.scheme import Scheme, Workspace
from ..errors import InputError
from ..expressions import ROOT, from_exact, written
from ..inputs import as_index, brief
from ..kinds import IndexLike
from ..limits import MAX_BASIS_DEGREE, MAX_TOEPLITZ_SIZE, check_limit
from ..polynomials.value import MONOMIALS, Value, from_series
from ..ring import Frac, Ring
from . import recurrence
from .band import Band
from .closed_forms import closed_form
from .determinant import band_determinant, determinant_expression

Diagonals = Mapping[int, Expr]
"""The nonzero values by offset."""


def as_size(n: IndexLike | Expr) -> Expr:
    """A nonnegative `Integer`, or an expression that may stand for one."""
    if isinstance(n, Expr) and not n.is_Matrix and not n.is_number:
        if n.is_integer is False or n.is_negative or not n.is_commutative:
            raise InputError(f"the size must be a nonnegative integer, which {brief(n)} cannot be")
        return n
    size = as_index(n, "the size")
    check_limit(size, MAX_TOEPLITZ_SIZE, "the size")
    return Integer(size)


def determinant(diagonals: Diagonals, size: Expr, generic: bool) -> Expr:
    """The value for an integer size, and a closed form for a symbolic one."""
    if not size.is_Integer:
        return closed_form(Band.of(diagonals, ROOT), size, generic)
    # The kernels are fastest in the ring's variable, so a lone symbol takes that place.
    symbols: list[Any] = list({symbol for value in diagonals.values() for symbol in value.free_symbols})
    lone = len(symbols) == 1 and all(value.is_polynomial(*symbols) for value in diagonals.values())
    return determinant_expression(Band.of(diagonals, symbols[0] if lone else None), int(size))


def _shifted(ring: Ring, diagonals: Diagonals, s: Symbol) -> Band:
    """The band of ``s*I - T``."""
    negated = {offset: -ring.read(value) for offset, value in diagonals.items()}
    return Band(ring, negated | {0: ring.read(s) + negated.get(0, ring.zero)})


def _charpoly_coefficients(diagonals: Diagonals, size: int, s: Symbol, basis: Basis) -> tuple[Workspace, list[Frac]]:
    """The coefficients in powers of `s`, in a ring that holds `basis`."""
    check_limit(size, MAX_BASIS_DEGREE, "the degree of the characteristic polynomial")
    Scheme(basis).require_degree(size)
    space = Workspace(s, diagonals.values(), [basis], size)
    return space, band_determinant(_shifted(space, diagonals, s), size).coefficients()


def charpoly(diagonals: Diagonals, size: Expr, s: Symbol, generic: bool) -> Expr:
    """``det(s*I - T)``: a closed form for a symbolic size, and otherwise a sum of powers of `s`."""
    if not size.is_Integer:
        return closed_form(_shifted(Ring([s, *diagonals.values()], ROOT), diagonals, s), size, generic)
    space, coeffs = _charpoly_coefficients(diagonals, int(size), s, MONOMIALS)
    shown = Add(*[written(space, c) * s**k for k, c in enumerate(coeffs)])
    if not space.precision:
        return from_exact(shown)
    with space.exactly():
        exact = Add(*[written(space, c) * s**k for k, c in enumerate(coeffs)])
    return from_exact(exact, space.precision, shown)


def charpoly_in_basis(diagonals: Diagonals, size: int, s: Symbol, basis: Basis) -> Value:
    space, coeffs = _charpoly_coefficients(diagonals, size, s, basis)
    return from_series(space, [coeffs], (1, 1), basis, move=False)


def shortest_recurrence(diagonals: Diagonals) -> tuple[tuple[Expr, ...], tuple[Expr, ...]]:
    """The coefficients of the recurrence of the determinants, and its initial values."""
    band = Band.of(diagonals)
    ring, unit = band.ring, band.cleared[1]
    coeffs = recurrence.generating_function(band)[1].coefficients()[1:] or [ring.zero]
    initial = [ring(minor) * unit**size for size, minor in enumerate(band.leading_minors(len(coeffs) - 1))]
    return tuple(written(ring, -c) for c in coeffs), tuple(written(ring, value) for value in initial)


def generating_function(diagonals: Diagonals, x: Symbol) -> Expr:
    band = Band.of(diagonals, x)
    p, q = (band.ring.write_polynomial(part.coefficients()) for part in recurrence.generating_function(band))
    return p / q


def transfer_matrix(diagonals: Diagonals) -> ImmutableMatrix:
    band = Band.of(diagonals)
    size, entries = band.transfer_matrix()
    flat: list[Expr] = [S.Zero] * size**2
    for (i, j), value in entries.items():
        flat[i * size + j] = band.ring.write(value)
    return ImmutableMatrix(size, size, flat)
