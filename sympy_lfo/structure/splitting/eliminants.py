"""Polynomials in the parameters that vanish wherever many polynomials in x have a common root.

They are the rows free of x in the echelon form of a Macaulay matrix. With more equations than unknowns their
degree is far below that of a resultant, and most often 1 is among them.
"""

from __future__ import annotations

from itertools import combinations_with_replacement, count

from sympy import ZZ
from sympy.polys.matrices import DomainMatrix

from ...algebra.modular import Table, pivots_modulo
from ...ring.backend import flint
from ...ring.elements import Monomial, Polynomial
from ..normal_forms.popov import RowModule
from ..normal_forms.vectors import Vector
from .algebra import Algebra
from .towers import Tower

_MAX_ROW_OPERATIONS = 4_000
_MAX_ENTRIES = 1_500_000


def lowered(algebra: Algebra, polynomials: list[Polynomial]) -> list[Polynomial]:
    """Shorter generators of the same ideal, if row reduction of their coefficients, polynomials in x, finds any.

    That undoes what unimodular transforms without parameters do to the minors.
    """
    field, backend = algebra.field, algebra.backend
    terms = [list(backend.terms(p)) for p in polynomials]
    columns = sorted({m[1:] for row in terms for m, _ in row}, key=lambda m: (sum(m), m))
    width, zeros = len(columns), (0,) * len(columns[0])
    steps = len(terms) * min(len(terms), width) * (1 + max(algebra.degree(p, 0) for p in polynomials))
    if len(terms) < 2 or steps > _MAX_ROW_OPERATIONS:
        return polynomials
    algebra.charge(steps * 200 * max(map(len, terms)))
    places = {m: j for j, m in enumerate(columns)}
    packed = ({(m[0] * width + places[m[1:]], *zeros): c for m, c in row} for row in terms)
    module = RowModule([Vector(field(backend.from_terms(row)), field.zero) for row in packed], width)
    rows = (backend.terms(algebra.lifted(row.value.num)) for row in module.normalized())
    found = algebra.distinct(
        backend.from_terms({(m[0] // width, *columns[m[0] % width]): c for m, c in r}) for r in rows
    )
    return min(polynomials, found, key=lambda generators: sum(map(algebra.size, generators)))


def eliminants(base: Tower, polynomials: list[Polynomial], wanted: int) -> list[Polynomial]:
    """Members of the ideal over `base` that are free of x: 1, or `wanted` many, or all that a small matrix shows."""
    algebra, backend = base.algebra, base.algebra.backend
    for index, level in base.levels:
        powers = [backend.gens[index] ** k for k in range(algebra.degree(level, index))]
        polynomials, wanted = [p * power for p in polynomials for power in powers], wanted * len(powers)
    polynomials = algebra.distinct(map(base.reduce, polynomials))
    parameters = sorted(algebra.generators(polynomials) - {0, *(index for index, _ in base.levels)})
    terms = [list(backend.terms(p)) for p in polynomials]
    in_x = max(m[0] for row in terms for m, _ in row)
    in_rest = max(1, *(sum(m[i] for i in parameters) for row in terms for m, _ in row))
    best: tuple[Table, list[Monomial]] | None = None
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
        table = [[row.get(m, 0) for m in columns] for row in rows]
        # Modulo a prime the rank is a lower bound, and the pivots tell whether the exact work will pay.
        pivots = [columns[j] for j in pivots_modulo(table)]
        if len(pivots) == len(columns) and not any(columns[-1]):
            return [algebra.one]
        enough = sum(not m[0] for m in pivots) >= wanted or not any(pivots[-1]) or not parameters
        if not pivots[-1][0] and (enough or not best):
            best = table, columns
        if enough:
            break
    return _free_of_x(algebra, *best, wanted) if best else []


def _free_of_x(algebra: Algebra, table: Table, columns: list[Monomial], wanted: int) -> list[Polynomial]:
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
