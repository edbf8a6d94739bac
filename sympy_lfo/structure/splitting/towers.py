"""The field of functions on an irreducible set of parameter values, as a tower of extensions.

Each level is a polynomial in its own generator, irreducible over the levels below; the other generators are
free. Its leading coefficient is its *initial*. Nothing is ever divided: results hold up to a product of
initials, and so at each point of the set where no initial vanishes.

Such a tower is an irreducible ascending chain in the sense of Ritt, Differential Algebra (1950).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from ...ring.elements import Polynomial
from .algebra import Algebra


@dataclass(frozen=True, eq=False)
class Tower:
    algebra: Algebra
    levels: tuple[tuple[int, Polynomial], ...] = ()
    """Generators with their polynomials, lowest first."""

    @cached_property
    def algebraic(self) -> set[int]:
        """The generators of the levels that are not linear."""
        return {index for index, p in self.levels if self.algebra.degree(p, index) > 1}

    @cached_property
    def initials(self) -> list[Polynomial]:
        """Those that are not numbers."""
        leads = (self.algebra.lead(p, index) for index, p in self.levels)
        return [lead for lead in leads if not self.algebra.is_integer(lead)]

    def extended(self, index: int, p: Polynomial) -> Tower:
        return Tower(self.algebra, (*self.levels, (index, p)))

    def reduce(self, p: Polynomial) -> Polynomial:
        for index, level in reversed(self.levels):
            p = self.algebra.primitive(self.algebra.remainder(p, level, index))
        return p

    def vanishes(self, p: Polynomial) -> bool:
        return not self.reduce(p)

    def lies_in(self, other: Tower) -> bool:
        """Whether this set lies in `other`, and not in the part of it where an initial vanishes."""
        return all(self.vanishes(p) for _, p in other.levels) and not any(map(self.vanishes, other.initials))

    def stripped(self, p: Polynomial, index: int) -> Polynomial:
        """`p` without the coefficients that vanish. Unlike `reduce`, this never makes it longer."""
        if not self.levels:
            return p
        return self.algebra.join([c * int(not self.vanishes(c)) for c in self.algebra.split(p, index)], index)

    def short(self, p: Polynomial, index: int) -> Polynomial:
        """`p` reduced or stripped, whichever is cheaper to compute with."""
        reduced = self.reduce(p)
        if not self.algebraic or reduced == p or self.algebra.size(reduced) <= 2 * self.algebra.size(p):
            return reduced
        return self.stripped(p, index)

    def norm(self, p: Polynomial, bottom: int = 0) -> Polynomial:
        """A multiple of `p` without the generators of the levels from `bottom` up; zero only if `p` vanishes."""
        for height in reversed(range(bottom, len(self.levels))):
            index, level = self.levels[height]
            p = Tower(self.algebra, self.levels[: height + 1]).short(p, index)
            p = self.algebra.primitive(self.algebra.resultant(level, p, index)) if p else p
        return p

    # Polynomials in one more generator, up to a factor that does not vanish.

    def _without_content(self, p: Polynomial, index: int) -> Polynomial:
        algebra, p = self.algebra, self.reduce(p)
        return algebra.primitive(algebra.over(p, algebra.gcd(algebra.split(p, index))))

    def normalized(self, p: Polynomial, index: int) -> Polynomial:
        """The multiple of `p` whose lead has only free generators."""
        algebra, p = self.algebra, self._without_content(p, index)
        for own, level in reversed(self.levels):
            if algebra.degree(lead := algebra.lead(p, index), own) > 0:
                p = self._without_content(algebra.times(p, algebra.cofactor(lead, level, own)), index)
        return p

    def tidy(self, p: Polynomial, index: int) -> Polynomial:
        """`p` reduced, and normalized too if that is shorter."""
        p = self._without_content(p, index)
        if self.algebraic:
            with self.algebra.attempt():
                p = min(self.normalized(p, index), p, key=self.algebra.size)
        return p

    def divides(self, p: Polynomial, q: Polynomial, index: int) -> bool:
        """Whether `p`, whose lead does not vanish, divides `q`."""
        return self.vanishes(self.algebra.remainder(q, p, index))

    def quotient(self, p: Polynomial, q: Polynomial, index: int) -> Polynomial:
        return self.tidy(self.algebra.quotient(p, q, index)[1], index)

    def gcd(self, p: Polynomial, q: Polynomial, index: int) -> Polynomial:
        """The gcd of two polynomials, the first of which does not vanish."""
        p, q = self.short(p, index), self.short(q, index)
        if not q:
            return p
        surds = self.algebraic & self.algebra.field.surds
        if surds and len(surds) == len(self.levels) and self.algebra.generators([p, q]) - {index} <= surds:
            return self._gcd_over_numbers(p, q, index)
        chain = self.algebra.subresultants(p, q, index)
        last = next(coeffs for coeffs in reversed(chain) if not self.vanishes(coeffs[-1]))
        if len(last) == 1:
            return self.algebra.one
        common = self.algebra.join(last, index)
        return common if last is chain[0] else min(self.tidy(common, index), common, key=self.algebra.size)

    def _gcd_over_numbers(self, p: Polynomial, q: Polynomial, index: int) -> Polynomial:
        """Euclid's algorithm. Subresultants would carry ever higher powers of the surds."""
        while self.algebra.degree(q, index) > 0:
            q = self.normalized(q, index)
            p, q = q, self.reduce(self.algebra.remainder(p, q, index))
        return self.algebra.one if q else p

    def factors(self, p: Polynomial, index: int) -> list[Polynomial]:
        """The irreducible factors of positive degree. One may be listed twice."""
        algebra = self.algebra
        pieces = [f for f, _ in algebra.factors(self.reduce(p)) if algebra.degree(f, index) > 0]
        return [f for piece in pieces for f in self._factors(piece, index)]

    def _factors(self, p: Polynomial, index: int) -> list[Polynomial]:
        """Trager's method: a shifted polynomial whose norm is square-free splits as that norm does."""
        algebra = self.algebra
        if algebra.degree(p, index) == 1 or not self.algebraic or self._irreducible_at_a_point(p, index):
            return [p]
        slope = algebra.join([c * k for k, c in enumerate(algebra.split(p, index))][1:], index)
        if algebra.degree(repeated := self.gcd(p, slope, index), index) > 0:
            return self.factors(self.quotient(p, repeated, index), index)
        # `norm` passes over a generator that is absent, which would hide the repeated factors of the true norm.
        full = algebra.degree(p, index) * math.prod(algebra.degree(level, i) for i, level in self.levels)
        for attempt in count():
            shift = sum(algebra.backend.gens[i] * attempt**k for k, i in enumerate(sorted(self.algebraic), 1))
            norm = self.norm(algebra.at(p, index, algebra.backend.gens[index] + shift))
            if algebra.degree(norm, index) == full:
                parts = [(f, times) for f, times in algebra.factors(norm) if algebra.degree(f, index) > 0]
                if all(times == 1 for _, times in parts):
                    break
        if len(parts) == 1:
            return [p]
        back = algebra.backend.gens[index] - shift
        return [self.tidy(self.gcd(p, algebra.at(f, index, back), index), index) for f, _ in parts]

    def _irreducible_at_a_point(self, p: Polynomial, index: int) -> bool:
        """A sufficient test, with numbers for the generators that no level has."""
        algebra, image = self.algebra, p
        spare = algebra.generators([p]) - algebra.generators(level for _, level in self.levels) - {index}
        for other in spare:
            image = algebra.at(image, other, algebra.lifted(3 + 2 * other))
        degree = algebra.degree(p, index)
        return bool(spare) and [algebra.degree(f, index) for f in self.factors(image, index)] == [degree]
