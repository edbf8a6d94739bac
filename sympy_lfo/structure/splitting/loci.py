"""The irreducible pieces of a set that polynomial equations define in the space of the parameters.

A tower describes its set only where no initial vanishes. The rest, its *boundary*, is solved for apart.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ...ring.elements import Polynomial
from .algebra import Algebra, UnresolvedError
from .towers import Tower

# A boundary is found through other sets and their boundaries. Past this depth they are taken to go in a circle.
_MAX_DEPTH = 12

# Equations shorter than this, in bits, are not worth a search for shorter ones.
_SHORT = 400

_LOW_DEGREE = 4


class Space:
    """All values of the `generators`. Those among them that are `constants` have one value each."""

    def __init__(self, algebra: Algebra, generators: set[int], constants: set[int]) -> None:
        self.algebra, self.constants, self.depth = algebra, constants, 0
        field = algebra.field
        self.generators, self.relations = set(generators), []
        for index, relation in field.relations.items():
            if index in self.generators:
                self.generators |= field.generators_of(relation)
                self.relations.append((index, relation))
        base = Tower(algebra)
        for index, relation in reversed(self.relations):
            if field.generators_of(relation) <= constants:
                known = index in field.surds and base.algebraic <= field.surds
                factors = [relation] if known else base.factors(relation, index)
                if true := [f for f in factors if field(field.reduce(f)).is_zero()]:
                    base = base.extended(index, true[0])
        self.base = base
        self.whole = Locus(self, base)

    def hypersurfaces(self, p: Polynomial) -> list[Tower]:
        """The irreducible sets on which `p` vanishes."""
        algebra, base = self.algebra, self.base
        found = []
        for factor, _ in algebra.factors(base.reduce(p)):
            if algebra.generators([factor]) <= self.constants:
                if algebra.field(algebra.field.reduce(factor)).is_zero():
                    raise UnresolvedError  # constants that are related in a way that no tower shows
                continue
            # The factors of a conjugate all have the same generators; those of `factor` need not.
            parts = algebra.factors(base.norm(factor))
            for conjugates, _ in parts:
                if parameters := algebra.generators([conjugates]) - self.constants:
                    index = min(parameters, key=lambda i, f=conjugates: self._difficulty(f, i))  # type: ignore[misc]
                    common = base.gcd(conjugates, factor, index) if len(parts) > 1 else factor
                    found += [base.extended(index, base.tidy(f, index)) for f in base.factors(common, index)]
        return found

    def _difficulty(self, p: Polynomial, index: int) -> tuple[int, ...]:
        lead = self.algebra.lead(p, index)
        return self.algebra.degree(p, index), self.algebra.backend.total_degree(lead), len(lead), -index

    def is_possible(self, locus: Locus) -> bool:
        """Whether the relations, such as that of a sine and a cosine, hold anywhere on `locus`."""
        return bool(locus.meet([relation for _, relation in self.relations]))


@dataclass(eq=False)
class Locus:
    """An irreducible set."""

    space: Space
    tower: Tower
    origin: tuple[Polynomial, ...] = ()
    """The equations that it was found from."""
    spare: tuple[Polynomial, ...] = ()
    """Others that it is known to satisfy."""

    @property
    def dimension(self) -> int:
        return len(self.space.generators) - len(self.tower.levels)

    @property
    def levels(self) -> list[Polynomial]:
        """Those above the constants."""
        return [p for _, p in self.tower.levels[len(self.space.base.levels) :]]

    def equals(self, other: Locus) -> bool:
        return self.dimension == other.dimension and self.tower.lies_in(other.tower)

    @property
    def boundary(self) -> list[Locus]:
        """Sets that cover the solutions of `equations` at which an initial vanishes."""
        return self._outline[1]

    @property
    def equations(self) -> list[Polynomial]:
        """They hold on the set, and otherwise only within its `boundary`."""
        return self._outline[0]

    @property
    def is_exact(self) -> bool:
        """True if `equations` are known to hold nowhere else."""
        unmixed = len(self.equations) == len(self.levels)
        return not self.boundary or (unmixed and all(cell.dimension < self.dimension for cell in self.boundary))

    @cached_property
    def _outline(self) -> tuple[list[Polynomial], list[Locus]]:
        space, equations = self.space, self.levels
        if not self.dimension or not equations:
            return equations, []
        if space.depth > _MAX_DEPTH:
            raise UnresolvedError
        space.depth += 1
        try:
            cells = [cell for p in self.tower.initials for cell in space.whole.meet([p])]
            cells = _meet_all(cells, equations)
            for p in space.algebra.distinct(self.origin + self.spare):
                if not all(cell.tower.vanishes(p) for cell in cells):
                    equations, cells = [*equations, p], _meet_all(cells, [p])
        finally:
            space.depth -= 1
        return equations, cells

    def shortest_equations(self) -> list[Polynomial]:
        """`equations`, or those of `origin` if they are much shorter and have no other solutions."""
        algebra = self.space.algebra
        size = sum(map(algebra.size, self.equations))
        if size > _SHORT and size > 2 * sum(map(algebra.size, self.origin)):
            cells = self.space.whole.meet(self.origin)
            if all(cell.equals(self) for cell in cells):
                return algebra.distinct(self.origin)
        return self.equations

    def meet(self, polynomials: Sequence[Polynomial]) -> list[Locus]:
        """Sets that cover the points of this one at which all `polynomials` vanish."""
        left = [p for p in self.space.algebra.distinct(polynomials) if not self.tower.vanishes(p)]
        if not left:
            return [self]
        if not self.dimension or self.space.algebra.is_integer(left[0]):
            return []
        return _meet_all(self._cut(left) + self.boundary, left)

    def _cut(self, polynomials: list[Polynomial]) -> list[Locus]:
        """Sets of one dimension less that hold all common zeros outside the boundary."""
        space, algebra, bottom = self.space, self.space.algebra, len(self.space.base.levels)
        first = polynomials[0]
        norm = own = self.tower.norm(first, bottom)
        # Points that only the first equation has are of high degree, and dear to find.
        for p in polynomials[1:3] if self.dimension == 1 else ():
            if algebra.backend.total_degree(norm) > _LOW_DEGREE:
                norm = algebra.gcd([space.base.norm(norm), self.tower.norm(p)])
        if space.base.algebraic and norm is not own and len(free := algebra.generators([norm]) - space.constants) == 1:
            norm = space.base.gcd(own, norm, *free)  # or all the conjugates would be factored out again
        towers, upper = space.hypersurfaces(norm), self.tower.levels[bottom:]
        reduced = self.tower.short(first, 0)
        for height, (index, level) in enumerate(upper):
            # At the highest level that the equation has, a gcd picks the right roots without factoring.
            decides = not algebra.generators([reduced]) & {i for i, _ in upper[height + 1 :]}
            towers = [
                higher
                for tower in towers
                if not tower.vanishes(algebra.lead(level, index))
                for higher in self._extensions(tower, index, tower.gcd(level, reduced, index) if decides else level)
            ]
        found = []
        for tower in towers:
            if factor := next((f for f, _ in algebra.factors(first) if tower.vanishes(f)), None):
                spare = filter(tower.vanishes, polynomials[1:])
                found.append(Locus(space, tower, (*self.origin, factor), (*self.spare, *spare)))
        return found

    def _extensions(self, tower: Tower, index: int, p: Polynomial) -> list[Tower]:
        short = tower.normalized if self.dimension == 1 else tower.tidy
        return [tower.extended(index, short(f, index)) for f in tower.factors(p, index)]


def _meet_all(loci: Sequence[Locus], polynomials: Sequence[Polynomial]) -> list[Locus]:
    """What each of `loci` has in common with the `polynomials`, less the sets that plainly lie in another."""
    found = [part for locus in loci for part in locus.meet(polynomials)]
    kept: list[Locus] = []
    for locus in sorted(found, key=lambda locus: -locus.dimension):
        if not any(locus.tower.lies_in(other.tower) for other in kept):
            kept.append(locus)
    return kept
