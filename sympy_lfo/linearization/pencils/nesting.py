"""The search for a way to write an integer polynomial with sums and products of small parts.

Take a constant off, factor what is left, and look in the same way at the factors, singly and in groups.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from typing import NamedTuple, cast

from ...limits import MAX_SEARCH_WORK
from ...ring import Field

Coefficients = tuple[int, ...]
"""Lowest first."""

Factors = tuple[tuple[Coefficients, int], ...]
"""Primitive polynomials with their multiplicities."""

# What factoring costs at the least, as a degree, and what trying one group of factors does.
_OVERHEAD, _GROUP_WORK = 30, 100
# The search recurses, and a nesting this deep is no more than Horner's scheme.
_MAX_DEPTH = 60


class Nesting(NamedTuple):
    """``content * product of the parts + constant``, where `height` bounds every number in it."""

    content: int
    parts: tuple[Nesting | Coefficients, ...]
    constant: int
    height: int


class _OutOfWork(Exception):
    pass


def low_nesting(field: Field, coeffs: Coefficients) -> Nesting | None:
    """The lowest nesting found that is lower than the coefficients, apart from a constant factor of the whole."""
    search, best = _Search(field), None
    failed, ceiling = 0, _height(coeffs) // math.gcd(*coeffs)
    with suppress(_OutOfWork):
        while failed + 1 < ceiling:
            # A low bound cuts the search short, so the bound grows quickly from 1 and then closes in.
            bound = (failed + ceiling) // 2 if best else min(max(2 * failed, failed**2, 1), ceiling - 1)
            if found := search.whole(coeffs, bound, wide=False) or search.whole(coeffs, bound, wide=True):
                best, ceiling = found, found.height
            else:
                failed = bound
    return best


def _height(part: Nesting | Coefficients) -> int:
    return part.height if isinstance(part, Nesting) else max(map(abs, part))


class _Search:
    def __init__(self, field: Field) -> None:
        self._field, self._work = field, 0
        self._factored: dict[Coefficients, tuple[int, Factors]] = {}
        self._bound, self._wide = 1, False
        self._found: dict[Coefficients, Nesting | None] = {}
        self._covers: dict[Factors, tuple[Nesting | Coefficients, ...] | None] = {}

    def whole(self, p: Coefficients, bound: int, wide: bool) -> Nesting | None:
        """A nesting within `bound`. Unless `wide`, only the constant term is ever taken off."""
        self._bound, self._wide, self._found, self._covers = bound, wide, {}, {}
        content = math.gcd(*p) * (1 if p[-1] > 0 else -1)
        primitive = tuple(c // content for c in p)
        part = self._part(primitive, 0)
        parts = (part,) if part else self._cover(self._factors(primitive)[1], 0, proper=True)
        return Nesting(content, parts, 0, max(map(_height, parts))) if parts else None

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_SEARCH_WORK:
            raise _OutOfWork

    def _factors(self, p: Coefficients) -> tuple[int, Factors]:
        if p not in self._factored:
            self._spend((len(p) - 1 + _OVERHEAD) ** 2)
            factors = [
                (tuple(cast("list[int]", self._field.split(f))), k)
                for f, k in self._field.factor(self._field.join(p))[1]
            ]
            factors = [(f if f[-1] > 0 else tuple(-c for c in f), int(k)) for f, k in factors]
            factors.sort(key=lambda pair: (-len(pair[0]), pair[0] == (0, 1), pair[0]))
            self._factored[p] = p[-1] // math.prod(f[-1] ** k for f, k in factors), tuple(factors)
        return self._factored[p]

    def _part(self, p: Coefficients, depth: int) -> Nesting | Coefficients | None:
        """`p` as it is, or as a product plus a constant."""
        if _height(p) <= self._bound:
            return p
        if p not in self._found and len(p) > 2 and depth < _MAX_DEPTH:
            self._found[p] = None
            for constant in dict.fromkeys(c for c in self._constants(p) if 0 < abs(c) <= self._bound):
                content, factors = self._factors((p[0] - constant, *p[1:]))
                if abs(content) <= self._bound and (parts := self._cover(factors, depth + 1, proper=True)):
                    height = max(abs(content), abs(constant), *map(_height, parts))
                    self._found[p] = Nesting(content, parts, constant, height)
                    break
        return self._found.get(p)

    def _constants(self, p: Coefficients) -> Iterator[int]:
        """Those most likely to leave something that factors."""
        yield p[0]
        if self._wide:
            yield from (c for k in (2, 3) if (c := _beside_a_power(p, k)) is not None)
            yield from (sum(c * x**k for k, c in enumerate(p)) for x in (-1, 1, -2, 2))
            yield from (1, -1, 2, -2, 3, -3)

    def _cover(self, factors: Factors, depth: int, proper: bool = False) -> tuple[Nesting | Coefficients, ...] | None:
        """Parts whose product is that of the `factors`; if `proper`, at least two."""
        if not proper and factors in self._covers:
            return self._covers[factors]
        counts, found = [k for _, k in factors], None
        # The factors that are repeated equally often are likely to be one part that was raised to a power.
        alike = [tuple(int(k == counts[0]) for k in counts)] if counts[0] > 1 else []
        by_size = (t for size in range(1, sum(counts) + 1 - proper) for t in _groups(counts, size, first=1))
        for taken in chain(alike, by_size):
            self._spend(_GROUP_WORK)
            group = math.prod(self._field.join(f) ** k for (f, _), k in zip(factors, taken))
            if not (part := self._part(tuple(cast("list[int]", self._field.split(group))), depth)):
                continue
            most = min(count // k for count, k in zip(counts, taken) if k)
            for times in dict.fromkeys((most, 1)):
                rest = tuple((f, count - k * times) for (f, count), k in zip(factors, taken) if count > k * times)
                if (others := self._cover(rest, depth + 1) if rest and depth < 3 * _MAX_DEPTH else None) or not rest:
                    found = (part,) * times + (others or ())
                    break
            if found:
                break
        if not proper:
            self._covers[factors] = found
        return found


def _groups(counts: list[int], size: int, first: int = 0) -> Iterator[tuple[int, ...]]:
    """The ways to take `size` things from heaps with these `counts`, at least `first` of them from the first."""
    if not size:
        yield (0,) * len(counts)
        return
    for k in range(min(size, counts[0]), max(first, size - sum(counts[1:])) - 1, -1):
        yield from ((k, *rest) for rest in _groups(counts[1:], size - k))


def _beside_a_power(p: Coefficients, k: int) -> int | None:
    """The only constant that could leave a multiple of a k-th power, if it is an integer."""
    degree, remainder = divmod(len(p) - 1, k)
    if remainder:
        return None
    # The series of the k-th root at infinity, by J. C. P. Miller's recurrence.
    root = [Fraction(1)]
    for n in range(1, degree + 1):
        root.append(
            sum((((k + 1) * j - k * n) * p[-1 - j] * root[n - j] for j in range(1, n + 1)), Fraction())
            / (k * n * p[-1])
        )
        if p[-1] % root[-1].denominator:
            return None
    constant = p[0] - p[-1] * root[-1] ** k
    return int(constant) if constant.denominator == 1 else None
