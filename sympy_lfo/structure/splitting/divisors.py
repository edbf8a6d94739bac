"""The minors of a matrix, and their gcd on a set of parameter values together with where it may change."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

from ...algebra.matrices import Rows
from ...ring.elements import Polynomial
from .algebra import Algebra
from .eliminants import eliminants, lowered
from .loci import Locus
from .towers import Tower

System = list[Polynomial]
"""Equations in the parameters."""

# A Macaulay matrix is tried first for this many polynomials; on a surface only from this degree of a resultant.
_MIN_MACAULAY_DEGREE = 12
_MIN_MACAULAY_COUNT = 5

_LONG = 4


class Minors:
    """All minors of `rows` with their denominators cleared, by Laplace's expansion along the last row."""

    def __init__(self, algebra: Algebra, rows: Rows) -> None:
        table = [[algebra.lifted(p) for p in algebra.field.common(row)[0]] for row in rows]
        if table and len(table) > len(table[0]):
            table = [list(column) for column in zip(*table)]
        self.algebra = algebra
        self.rows = [[(j, p) for j, p in enumerate(row) if p] for row in table if any(row)]
        self._known: dict[tuple[int, ...], dict[int, Polynomial]] = {(): {0: algebra.one}}

    def of_order(self, order: int) -> list[Polynomial]:
        """Those that are not zero, each once."""
        choices = combinations(range(len(self.rows)), order)
        return self.algebra.distinct(minor for chosen in choices for minor in self._of_rows(chosen).values())

    def _of_rows(self, chosen: tuple[int, ...]) -> dict[int, Polynomial]:
        """By the set of columns, as bits."""
        self.algebra.charge(0)
        if chosen not in self._known:
            found: dict[int, Polynomial] = {}
            for used, minor in self._of_rows(chosen[:-1]).items():
                for j, entry in self.rows[chosen[-1]]:
                    if not used >> j & 1:
                        term = self.algebra.times(minor, -entry if (used >> j).bit_count() % 2 else entry)
                        found[used | 1 << j] = found.get(used | 1 << j, 0) + term
            self._known[chosen] = {used: minor for used, minor in found.items() if minor}
        return self._known[chosen]


@dataclass
class Divisor:
    """A gcd in x. It holds at each point outside the boundary that solves none of the `systems`."""

    factors: list[Polynomial]
    """Of positive degree, with repeats."""
    systems: list[System]


def common_divisor(locus: Locus, polynomials: list[Polynomial]) -> Divisor:
    """The gcd of `polynomials`, none of which vanishes on `locus`."""
    tower, algebra = locus.tower, locus.space.algebra
    found = Divisor([], [])

    def take(factor: Polynomial, times: int = 1) -> None:
        factor = tower.stripped(factor, 0)
        found.systems.append([algebra.lead(factor, 0)])
        found.factors += [factor] * times if algebra.degree(factor, 0) else []

    # What the polynomials share as they stand has the simplest form, so that goes first.
    for shorten in (False, True):
        polynomials = algebra.distinct(tower.short(p, 0) for p in polynomials) if shorten else polynomials
        common = algebra.gcd(polynomials)
        polynomials = [algebra.over(p, common) for p in polynomials]
        for factor, times in algebra.factors(common):
            take(factor, times)
    if locus.dimension > 1:
        polynomials = [q for p in lowered(algebra, polynomials) if (q := tower.short(p, 0))]
    polynomials.sort(key=lambda p: algebra.degree(p, 0))
    macaulay = _by_macaulay(locus, polynomials)
    rest = _gcd(tower, polynomials) if tower.algebraic and not macaulay else algebra.one
    if degree := algebra.degree(rest, 0):
        take(rest)
    if macaulay and not algebra.is_integer(macaulay[0]):
        with algebra.attempt():
            macaulay += _by_subresultants(locus, polynomials, 0) if len(macaulay) <= locus.dimension else []
    if locus.dimension:
        found.systems.append([tower.short(p, 0) for p in macaulay or _by_subresultants(locus, polynomials, degree)])
    return found


def _gcd(tower: Tower, polynomials: list[Polynomial]) -> Polynomial:
    algebra, common = tower.algebra, polynomials[0]
    for p in polynomials[1:]:
        if not algebra.degree(common, 0):
            break
        # Each step of a division by a long gcd multiplies by its lead; two given polynomials have short ones.
        if algebra.size(common) > _LONG * algebra.size(p):
            p = tower.gcd(polynomials[0], p, 0)
        if not tower.divides(common, p, 0):
            common = tower.gcd(common, p, 0)
    return common


def _by_macaulay(locus: Locus, polynomials: list[Polynomial]) -> System:
    """Equations for a common root that do not hold on all of `locus`, or none."""
    algebra = locus.space.algebra
    if locus.dimension < 2 or len(polynomials) < _MIN_MACAULAY_COUNT:
        return []
    in_rest = max(sum(m[1:]) for p in polynomials[:2] for m, _ in algebra.backend.terms(p))
    bound = 2 * algebra.degree(polynomials[0], 0) * in_rest
    if not bound or (locus.dimension == 2 and bound < _MIN_MACAULAY_DEGREE):
        return []
    found = []
    with algebra.attempt(0.5):
        found = eliminants(locus.space.base, polynomials + locus.levels, locus.dimension + 1)
    return [p for p in found if not locus.tower.vanishes(p)]


def _by_subresultants(locus: Locus, polynomials: list[Polynomial], degree: int) -> System:
    """Equations that hold wherever the gcd of `polynomials` exceeds `degree`, and not on all of `locus`.

    Any two combinations of them give one. More equations only spare a visit to sets where nothing happens.
    """
    algebra, tower = locus.space.algebra, locus.tower
    system = [algebra.lead(p, 0) for p in polynomials if algebra.degree(p, 0) == degree]
    higher = polynomials[len(system) :]
    if len(higher) < 2 or any(map(algebra.is_integer, system)):
        return system

    def add(p: Polynomial, q: Polynomial) -> None:
        chain = algebra.subresultants(p, q, 0) if q else []
        system.extend(c[-1] for c in chain if len(c) == degree + 1 and not tower.vanishes(c[-1]))

    def combination(without: int, seed: int) -> Polynomial:
        # Past the first few seeds the weights run along a moment curve, which no hyperplane holds.
        weights = (pow(seed + 2, i, 11) if seed < 4 else seed**i for i in range(len(higher)))
        terms = (p * weight for i, (p, weight) in enumerate(zip(higher, weights)) if i != without)
        return sum(terms, higher[0] * 0)

    for p in higher[1 : locus.dimension + 1]:
        add(higher[0], p)
    seed = 0
    while not system or (seed < 2 < len(higher) and not any(map(algebra.is_integer, system))):
        add(higher[seed % 2], combination(seed % 2, seed))
        seed += 1
    return system
