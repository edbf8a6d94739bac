"""A row of polynomials packed into one element, so that a row operation is one polynomial operation.

In a row of `width` entries, ``x**k`` in column j goes to the power ``k*width + j``, its *place*. The
highest place is then the rightmost entry of highest degree, which is the pivot of the Popov form.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...errors import LimitError
from ...limits import MAX_FORM_BYTES, count_text
from ...ring import Field, Frac, Numerator
from ...ring.backend import flint
from ...ring.elements import Monomial
from ...ring.field import Poles

# Beside one byte for the exponent of each generator.
_TERM_BYTES = 8


def terms(field: Field, p: Numerator) -> list[tuple[Monomial, int]]:
    return list(field.backend.terms(field.lifted(p)))


def power_of_x(field: Field, exponent: int) -> Frac:
    return field(field.backend.gens[0] ** exponent)


def coefficient(p: Frac, k: int) -> Frac:
    """The coefficient of ``x**k``, without the cost of the others."""
    field, x = p.field, p.field.backend.gens[0]
    if isinstance(p.num, int):
        return field.zero if k else p
    whole: Any = p.num  # each backend's own operations are the quickest
    if flint:
        num = whole // x**k % x
    else:
        num = field.backend.from_terms({(0, *m[1:]): c for m, c in whole.items() if m[0] == k})
    return Frac(field, num, p.scale, p.poles).cancel()


def pack(field: Field, row: Sequence[Frac], width: int) -> Frac:
    nums, unit = field.common(row)
    placed = {(m[0] * width + j, *m[1:]): c for j, p in enumerate(nums) if p for m, c in terms(field, p)}
    return Frac(field, field.backend.from_terms(placed), unit.scale, unit.poles)


def unpack(packed: Frac, width: int, count: int) -> list[Frac]:
    """The first `count` entries."""
    field = packed.field
    entries: list[dict[Monomial, int]] = [{} for _ in range(width)]
    for (place, *rest), c in terms(field, packed.num):
        entries[place % width][(place // width, *rest)] = c
    return [Frac(field, field.backend.from_terms(e), packed.scale, packed.poles).cancel() for e in entries[:count]]


def _check_product(field: Field, p: Numerator, q: Numerator) -> None:
    """Refuse a product that may not fit: one that fills the memory ends the process, and Ctrl-C cannot stop it."""
    room = MAX_FORM_BYTES // (_TERM_BYTES + len(field.backend.gens))
    if isinstance(p, int) or isinstance(q, int) or (count := len(p) * len(q)) <= room:
        return
    place, *degrees = (int(m + n) for m, n in zip(p.degrees(), q.degrees()))
    total = sum(max(sum(m[1:]) for m, _ in field.backend.terms(r)) for r in (p, q))
    monomials = min(math.prod(d + 1 for d in degrees), math.comb(total + sum(map(bool, degrees)), total))
    if (count := min(count, (place + 1) * monomials)) > room:
        raise LimitError(
            f"a row of this normal form would have up to {count_text(count)} terms, above the limit of "
            f"{room:,}; give some parameters values, or use invariant_factors(), which needs no transform"
        )


def _times(p: Frac, q: Frac) -> Frac:
    _check_product(p.field, p.num, q.num)
    return p * q


def _plus(p: Frac, q: Frac) -> Frac:
    field = p.field
    for own, other in ((p, q), (q, p)) if p and q and p.poles != q.poles else ():
        missing: Poles = {}
        for i, exponent in other.poles.items():
            if (lacking := exponent - own.poles.get(i, 0)) > 0:
                _check_product(field, field.expand(missing), field.expand({i: lacking}))
                missing[i] = lacking
        _check_product(field, own.num, field.expand(missing))
    return (p + q).cancel()


@dataclass
class Vector:
    """A packed row, and a packed `trace` that undergoes the same operations."""

    value: Frac
    trace: Frac

    @cached_property
    def top(self) -> int:
        """The highest place with a coefficient that is not zero; -1 if there is none."""
        value = self.value
        while value.field.opaque and value and (lead := coefficient(value, value.degree())).is_zero():
            value = self.value = (value - lead * power_of_x(value.field, value.degree())).cancel()
        return value.degree() if value else -1

    def monic(self) -> Vector:
        factor = coefficient(self.value, self.top).inverse()
        return Vector(_times(self.value, factor).cancel(), _times(self.trace, factor).cancel())

    def cleared(self, place: int, pivot: Vector) -> Vector:
        """The row less the multiple of the monic `pivot` that clears `place`."""
        factor = coefficient(self.value, place)
        if not factor:
            return self
        factor *= -power_of_x(factor.field, place - pivot.top)
        return Vector(_plus(self.value, _times(factor, pivot.value)), _plus(self.trace, _times(factor, pivot.trace)))
