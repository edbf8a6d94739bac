"""Polynomials in the parameters that vanish wherever many polynomials in x have a common root.

They are the rows free of x in the echelon form of a Macaulay matrix. With more equations than unknowns their
degree is far below that of a resultant, and most often 1 is among them.
"""

from __future__ import annotations

from itertools import combinations_with_replacement, count

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from ...ring.backend import Monomial, Polynomial, flint
from ..linear.modular import Table, pivots_modulo
from .algebra import Algebra

_MAX_ENTRIES = 1_500_000


def eliminants(algebra: Algebra, polynomials: list[Polynomial], wanted: int) -> list[Polynomial]:
    """1, or at least `wanted` members of the ideal that are free of x, or none if that takes too large a matrix."""
    backend = algebra.backend
    parameters = sorted(algebra.generators(polynomials) - {0})
    terms = [list(backend.terms(p)) for p in polynomials]
    in_x = max(m[0] for row in terms for m, _ in row)
    in_rest = max(sum(m[1:]) for row in terms for m, _ in row)
    for reach in count(1):
        shifts = [
            (k, *(chosen.count(i) for i in range(1, len(backend.gens))))
            for k in range(reach * in_x // in_rest + 1)
            for chosen in combinations_with_replacement([0, *parameters], reach)
        ]
        if len(shifts) * sum(map(len, terms)) > _MAX_ENTRIES // 4:
            break
        rows = [{tuple(map(sum, zip(m, shift))): c for m, c in row} for shift in shifts for row in terms]
        columns = sorted({m for row in rows for m in row}, key=lambda m: (m[0], sum(m), m), reverse=True)
        if len(rows) * len(columns) > _MAX_ENTRIES:
            break
        algebra.charge(20 * len(rows) * len(columns))
        if found := _free_of_x(algebra, [[row.get(m, 0) for m in columns] for row in rows], columns, wanted):
            return found
    return []


def _free_of_x(algebra: Algebra, table: Table, columns: list[Monomial], wanted: int) -> list[Polynomial]:
    # Modulo a prime the rank is a lower bound, and the pivots tell whether the exact work will pay.
    pivots = [columns[j] for j in pivots_modulo(table)]
    if len(pivots) == len(columns) and not any(columns[-1]):
        return [algebra.one]
    if sum(not m[0] for m in pivots) < wanted and any(pivots[-1]):
        return []
    independent = [table[i] for i in pivots_modulo([list(column) for column in zip(*table)])]
    algebra.charge(len(independent) ** 2 * len(columns) // 2)
    found = [{m: int(c) for m, c in zip(columns, row) if c} for row in _last_rows(independent, 2 * wanted)]
    return [algebra.primitive(algebra.backend.from_terms(row)) for row in found if not any(m[0] for m in row)]


def _last_rows(table: Table, number: int) -> Table:
    """Of the reduced echelon form of independent rows, up to integer multiples."""
    if not flint:
        return DomainMatrix.from_list(table, ZZ).rref_den()[0].to_list()[-number:]
    echelon = flint.fmpz_mat(table).rref()[0]
    return [[echelon[i, j] for j in range(len(table[0]))] for i in range(len(table))[-number:]]
