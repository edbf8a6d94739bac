"""Integer polynomials seen in one generator at a time, with every product counted against a budget.

The count depends on the polynomials alone, so what is resolved does not depend on the machine.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager, suppress

from ...limits import MAX_CASE_STEP_WORK, MAX_CASE_WORK
from ...ring import Field, Numerator
from ...ring.elements import Polynomial

Coefficients = list[Polynomial]
"""In one generator, lowest first, without trailing zeros."""

# What a call costs beside its arithmetic, in products of two small terms.
_CALL = 400


class UnresolvedError(Exception):
    """The step in hand cannot be finished."""


class Algebra:
    def __init__(self, field: Field) -> None:
        self.field, self.backend = field, field.backend
        self.one = self.backend.gens[0] ** 0
        self._spent = 0
        self._limit: float = MAX_CASE_STEP_WORK
        self._factors: dict[Hashable, list[tuple[Polynomial, int]]] = {}

    @contextmanager
    def step(self) -> Iterator[None]:
        """Limit the work inside, so that one hard region leaves some for the others."""
        self._limit = min(self._spent + MAX_CASE_STEP_WORK, MAX_CASE_WORK)
        yield

    @contextmanager
    def attempt(self, share: float = 0.02) -> Iterator[None]:
        """Abandon the work inside, which is not essential, once it takes that `share` of a step."""
        outer, self._limit = self._limit, min(self._limit, self._spent + MAX_CASE_STEP_WORK * share)
        with suppress(UnresolvedError):
            yield
        self._limit = outer

    def lift_limit(self) -> None:
        """For work that only compares what has been found, and must finish."""
        self._limit = math.inf

    def charge(self, work: int) -> None:
        if self._spent + work + _CALL > self._limit:
            raise UnresolvedError
        self._spent += work + _CALL

    def _charge_product(self, p: Polynomial, q: Polynomial) -> None:
        if p and q:
            first, second = (self.backend.leading(r).bit_length() // 64 + 1 for r in (p, q))
            self.charge(len(p) * len(q) * (1 + (first + second) // 2 + first * second // 16))

    def times(self, p: Polynomial, q: Polynomial) -> Polynomial:
        self._charge_product(p, q)
        return p * q

    def product(self, factors: Iterable[Polynomial]) -> Polynomial:
        total = self.one
        for p in factors:
            total = self.times(total, p)
        return total

    def over(self, p: Polynomial, q: Polynomial) -> Polynomial:
        """The quotient, which is known to be exact."""
        if not p or q == 1:
            return p
        quotient = self.backend.exact_quotient(p, q)
        self._charge_product(quotient, q)
        return quotient

    def lifted(self, num: Numerator) -> Polynomial:
        return self.one * num

    def generators(self, polynomials: Iterable[Polynomial]) -> set[int]:
        return {index for p in polynomials for index in self.field.generators_of(p)}

    def is_integer(self, p: Polynomial) -> bool:
        return self.backend.constant_value(p) is not None

    def size(self, p: Polynomial) -> int:
        """About the bits that it takes to write `p`."""
        self.charge(100 * len(p))
        return sum(c.bit_length() + 4 * (1 + sum(map(bool, m))) for m, c in self.backend.terms(p))

    def primitive(self, p: Polynomial) -> Polynomial:
        """`p` without its integer content and sign."""
        if not p:
            return p
        return self.backend.divide_ground(p, int(p.content()) * (1 if self.backend.leading(p) > 0 else -1))

    def distinct(self, polynomials: Iterable[Polynomial]) -> list[Polynomial]:
        """The nonzero ones up to integer multiples, shortest first."""
        found = {self.backend.key(p): p for p in map(self.primitive, polynomials) if p}
        return sorted(found.values(), key=lambda p: (self.backend.total_degree(p), self.size(p)))

    def gcd(self, polynomials: Iterable[Polynomial]) -> Polynomial:
        """The primitive gcd of polynomials that are not all zero."""
        common = self.one * 0
        for p in sorted(filter(None, polynomials), key=len):
            self.charge(100 * (len(p) + len(common)))
            if self.is_integer(common := self.primitive(common.gcd(p) if common else p)):
                break
        return common

    def factors(self, p: Polynomial) -> list[tuple[Polynomial, int]]:
        """The irreducible factors that are not numbers, in an order that is the same for every backend."""
        if (key := self.backend.key(p := self.primitive(p))) not in self._factors:
            self.charge(self.size(p) * self.backend.total_degree(p) // 2)
            found = self.field.factor(p)[1]
            self._factors[key] = sorted(found, key=lambda pair: (len(pair[0]), sorted(self.backend.terms(pair[0]))))
        return self._factors[key]

    # In one generator.

    def degree(self, p: Polynomial, index: int) -> int:
        return int(p.degrees()[index]) if p else -1

    def split(self, p: Polynomial, index: int) -> Coefficients:
        self.charge(10 * len(p) + _CALL * self.degree(p, index))
        return self.backend.split(p, index)

    def lead(self, p: Polynomial, index: int) -> Polynomial:
        return self.split(p, index)[-1]

    def join(self, coeffs: Coefficients, index: int) -> Polynomial:
        return sum((c * self.backend.gens[index] ** k for k, c in enumerate(coeffs) if c), self.one * 0)

    def at(self, p: Polynomial, index: int, point: Polynomial) -> Polynomial:
        value = self.one * 0
        for c in reversed(self.split(p, index)):
            value = self.times(value, point) + c
        return value

    def pseudo_divide(self, p: Coefficients, q: Coefficients) -> tuple[Coefficients, Coefficients]:
        """The tops that were cleared, highest first, and the remainder of p times a power of q's lead.

        That power is the number of tops.
        """
        rest, (*lower, lead), tops = list(p), q, []
        scale = self.one
        for position in reversed(range(len(p) - len(lower))):
            # A coefficient is scaled only once it comes into reach.
            rest[position] = self.times(rest[position], scale)
            tops.append(top := rest.pop())
            for k, c in enumerate(lower, position):
                rest[k] = (rest[k] if lead == 1 else self.times(rest[k], lead)) - self.times(top, c)
            scale = self.times(scale, lead) if position else scale
        while rest and not rest[-1]:
            rest.pop()
        return tops, rest

    def remainder(self, p: Polynomial, q: Polynomial, index: int) -> Polynomial:
        """The pseudo-remainder."""
        if self.degree(p, index) < self.degree(q, index):
            return p
        return self.join(self.pseudo_divide(self.split(p, index), self.split(q, index))[1], index)

    def quotient(self, p: Polynomial, q: Polynomial, index: int) -> tuple[Polynomial, Polynomial, Polynomial]:
        """``(c, a, r)`` with ``c p = a q + r``, where c is a power of q's lead and r has lower degree than q."""
        divisor = self.split(q, index)
        tops, rest = self.pseudo_divide(self.split(p, index), divisor)
        scale, coeffs = self.one, []
        for top in reversed(tops):
            coeffs.append(self.times(top, scale))
            scale = self.times(scale, divisor[-1])
        return scale, self.join(coeffs, index), self.join(rest, index)

    def subresultants(self, p: Polynomial, q: Polynomial, index: int) -> list[Coefficients]:
        """The one of `p` and `q` with the lower degree, and the regular subresultants below it, by Lazard's rule.

        Wherever the lead of one is not zero, the gcd of `p` and `q` has at most its degree.
        """
        b, a = sorted((self.split(p, index), self.split(q, index)), key=len)
        found = [b]
        self._require_room(p, q, len(a) - 1, len(b) - 1)
        principal = self.product([b[-1]] * (len(a) - len(b)))
        a, b = b, self.pseudo_divide(a, b)[1] if len(b) > 1 else []
        while b:
            gap, regular = len(a) - len(b), b
            for _ in range(gap - 1):
                regular = [self.over(self.times(c, b[-1]), principal) for c in regular]
            found.append(regular)
            if len(b) == 1:
                break
            divisor = self.product([a[-1], *[principal] * gap])
            a, b = regular, [self.over(c, divisor) for c in self.pseudo_divide(a, b)[1]]
            principal = a[-1]
        return found

    def _require_room(self, p: Polynomial, q: Polynomial, high: int, low: int) -> None:
        """Give up at once on a chain that would use up the step before it ends."""
        words = high * (self.backend.leading(p) * self.backend.leading(q)).bit_length() // 64 + 1
        if len(p) * len(q) * low**2 * words > MAX_CASE_STEP_WORK:
            raise UnresolvedError

    def resultant(self, p: Polynomial, q: Polynomial, index: int) -> Polynomial:
        """Up to sign; one of the two itself if it is free of the generator."""
        last = self.subresultants(p, q, index)[-1]
        return last[0] if len(last) == 1 else self.one * 0

    def cofactor(self, p: Polynomial, modulus: Polynomial, index: int) -> Polynomial:
        """u such that ``u p`` is free of the generator modulo `modulus`, which has no factor in common with `p`."""
        before, now = (modulus, self.one * 0), (p, self.one)
        while self.degree(now[0], index) > 0:
            scale, quotient, rest = self.quotient(before[0], now[0], index)
            u = self.times(scale, before[1]) - self.times(quotient, now[1])
            common = self.gcd([*self.split(rest, index), *self.split(u, index)])
            common *= math.gcd(int(u.content()), int(rest.content()))
            before, now = now, (self.over(rest, common), self.over(u, common))
        return now[1]
