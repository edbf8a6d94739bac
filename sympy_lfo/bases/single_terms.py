"""The change between two bases whose connection coefficients are single products."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from operator import mul

from ..ring import Frac
from ..ring.factored import product, split
from .frames import RecurrenceFrame, Series


@dataclass(frozen=True)
class Connection:
    """The monic member n of one family is a sum over the monic members n, n - step, ... of another.

    ``ratio(n, k)`` has the factors above and below by which the coefficient of member ``k - step``
    differs from that of member k.
    """

    step: int
    ratio: Callable[[int, int], tuple[Sequence[Frac], Sequence[Frac]]]


def connect(
    source: RecurrenceFrame, target: RecurrenceFrame, link: Connection, columns: Sequence[Series]
) -> list[Series]:
    """The coordinates in `target` of series in `source`."""
    field, degree = source.field, max(map(len, columns), default=1) - 1
    # The reciprocals of the leading coefficients.
    own, other = (
        list(accumulate((split(frame.recurrence(k)[0]) for k in range(degree)), mul, initial=split(field.one)))
        for frame in (source, target)
    )

    @cache
    def member(n: int) -> list[tuple[int, Frac]]:
        terms = [(n, product(field, [], [own[n]]))]
        for k in range(n, link.step - 1, -link.step):
            above, below = link.ratio(n, k)
            if not (following := product(field, [terms[-1][1], *above], below)):
                break
            terms.append((k - link.step, following))
        return [(k, product(field, [c, other[k]])) for k, c in terms]

    def connected(series: Series) -> Series:
        terms: list[list[Frac]] = [[] for _ in series]
        for n, c in enumerate(series):
            for k, factor in member(n) if c else ():
                terms[k].append(c * factor)
        return [(parts[0] if len(parts) == 1 else field.sum(parts)).cancel() for parts in terms]

    return [connected(series) for series in columns]
