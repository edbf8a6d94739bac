"""What can be asked of a matrix on an irreducible set of parameter values, and where on it the answer may fail."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from ...algebra.matrices import Rows
from ...ring import Field
from ...ring.elements import Polynomial
from ..normal_forms import smith
from ..normal_forms.vectors import pack, unpack
from .divisors import Minors, System, common_divisor
from .loci import Locus

Answer = int | list[Polynomial]
"""A count, or the nonzero invariant factors, each times a lead that does not vanish on the set."""


@dataclass
class Finding:
    """The `answer` holds at each point outside the boundary that solves none of the `systems`."""

    answer: Answer
    systems: list[System]
    coprime: tuple[int, list[System]] | None = None
    """An order whose minors have no common root, and where they may have one."""


Question = Callable[[Locus, Finding | None], Finding]
"""It is also given what was found on a larger set, if this one is not in its boundary."""


def _restricted(locus: Locus, rows: Rows) -> Rows:
    """`rows` on the set, each times some initials; unchanged where that would be longer."""
    field, width = locus.space.algebra.field, len(rows[0])
    if not locus.levels:
        return rows
    packed = (locus.space.algebra.lifted(pack(field, row, width).num) for row in rows)
    return [unpack(field(field.reduce(locus.tower.short(row, 0))), width, width) for row in packed]


def _largest(locus: Locus, minors: Minors) -> tuple[int, list[Polynomial]]:
    """The rank, and the minors of that order that do not vanish."""
    order = len(minors.rows)
    while not (found := _remaining(locus, minors, order)):
        order -= 1
    return order, found


def _remaining(locus: Locus, minors: Minors, order: int) -> list[Polynomial]:
    return [p for p in minors.of_order(order) if not locus.tower.vanishes(p)]


def _highest(locus: Locus, polynomials: list[Polynomial]) -> tuple[int, System]:
    """The highest degree in x, and where it drops."""
    series = [locus.space.algebra.split(locus.tower.stripped(p, 0), 0) for p in polynomials]
    length = max(map(len, series))
    return length - 1, [coeffs[-1] for coeffs in series if len(coeffs) == length]


def _core(locus: Locus, rows: Rows) -> tuple[int, Rows]:
    return smith.without_units(locus.space.algebra.field, _restricted(locus, rows), (len(rows), len(rows[0])))


def rank(rows: Rows) -> Question:
    def ask(locus: Locus, _: Finding | None) -> Finding:
        algebra = locus.space.algebra
        units, core = _core(locus, rows)
        order, minors = _largest(locus, Minors(algebra, core))
        return Finding(units + order, [[c for p in minors for c in algebra.split(p, 0)]])

    return ask


def infinite_multiplicity(rows: Rows, grade: int) -> Question:
    """The rank times the grade, less the highest degree of a largest minor."""

    def ask(locus: Locus, _: Finding | None) -> Finding:
        order, minors = _largest(locus, Minors(locus.space.algebra, _restricted(locus, rows)))
        degree, system = _highest(locus, minors)
        # Where the rank drops, the largest minors vanish with all their coefficients.
        return Finding(order * grade - degree, [system])

    return ask


def mcmillan_degree(field: Field, rows: Rows) -> Question:
    """For a rational matrix D**-1 N: the highest degree of a largest minor of [D, N], less that of their gcd."""
    wide = []
    for i, row in enumerate(rows if len(rows) <= len(rows[0]) else zip(*rows)):
        unit_row = [field(int(i == j)) for j in range(min(len(rows), len(rows[0])))]
        wide.append([field(num) for num in field.common([*unit_row, *row])[0]])

    def ask(locus: Locus, _: Finding | None) -> Finding:
        algebra = locus.space.algebra
        minors = _largest(locus, Minors(algebra, _restricted(locus, wide)))[1]
        (degree, system), divisor = _highest(locus, minors), common_divisor(locus, minors)
        return Finding(degree - sum(algebra.degree(p, 0) for p in divisor.factors), [system, *divisor.systems])

    return ask


def invariant_factors(rows: Rows) -> Question:
    """Quotients of the gcds of the minors, from the rank down to the first order that has none."""

    def ask(locus: Locus, above: Finding | None) -> Finding:
        algebra, tower = locus.space.algebra, locus.tower
        units, core = _core(locus, rows)
        if not _has_parameters(locus, core):
            known = smith.invariant_factors(algebra.field, core, (len(core), len(rows[0]) - units))
            return Finding([algebra.one] * units + [algebra.lifted(p.num) for p in known if p], [])
        coprime = above.coprime if above else None
        if coprime and any(all(map(tower.vanishes, system)) for system in coprime[1]):
            coprime = None
        minors = Minors(algebra, core)
        rank, largest = _largest(locus, minors)
        divisors: list[list[Polynomial]] = []
        systems: list[System] = []
        for order in range(rank, 0, -1):
            if not coprime or coprime[0] < units + order:
                divisor = common_divisor(locus, largest if order == rank else _remaining(locus, minors, order))
                if divisor.factors:
                    divisors.insert(0, [_readable(locus, p) for p in divisor.factors])
                    systems += divisor.systems
                    continue
                coprime = units + order, divisor.systems
            systems += coprime[1]
            break
        found = [_quotient(locus, upper, lower) for lower, upper in pairwise([[], *divisors])]
        systems += [[algebra.lead(p, 0)] for p in found]
        return Finding([algebra.one] * (units + rank - len(found)) + found, systems, coprime)

    return ask


def _has_parameters(locus: Locus, rows: Rows) -> bool:
    field = locus.space.algebra.field
    return any(field.generators_of(p.num) - locus.space.constants - {0} for row in rows for p in row) or any(
        p.poles for row in rows for p in row
    )


def _readable(locus: Locus, p: Polynomial) -> Polynomial:
    """`p` reduced, unless that makes it much longer or gives it a denominator."""
    algebra, tower = locus.space.algebra, locus.tower
    limit = 2 * algebra.size(p)
    if algebra.size(tower.reduce(p)) > 2 * limit:
        return p
    reduced = tower.tidy(p, 0)
    before, after = (len(algebra.generators([algebra.lead(q, 0)]) - locus.space.constants) for q in (p, reduced))
    return reduced if after <= before and algebra.size(reduced) <= limit else p


def _quotient(locus: Locus, upper: list[Polynomial], lower: list[Polynomial]) -> Polynomial:
    """The quotient of two products, which keeps as many of the given factors as it can."""
    algebra, tower = locus.space.algebra, locus.tower
    left, unmatched = list(upper), []
    for p in lower:
        degree = algebra.degree(p, 0)
        twins = (i for i, q in enumerate(left) if algebra.degree(q, 0) == degree and tower.divides(p, q, 0))
        if (twin := next(twins, None)) is None:
            unmatched.append(p)
        else:
            del left[twin]
    if not unmatched:
        return algebra.product(left)
    return tower.quotient(algebra.product(left), algebra.product(unmatched), 0)


def agree(locus: Locus, general: Answer, own: Answer) -> bool:
    """Whether the `general` answer is defined on `locus` and is its `own`."""
    if isinstance(general, int) or isinstance(own, int):
        return general == own
    algebra, tower = locus.space.algebra, locus.tower
    if [algebra.degree(p, 0) for p in general] != [algebra.degree(p, 0) for p in own]:
        return False
    return all(not tower.vanishes(algebra.lead(p, 0)) and tower.divides(q, p, 0) for p, q in zip(general, own))
