"""The change between two classical families whose connection coefficients are single products (DLMF 18.18(iv)).

This works in the ring, at integer degrees. Each formula is the ratio of neighbouring coefficients between
the monic members. No factor of a denominator vanishes where both families are bases.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import accumulate
from operator import mul

from ..ring import Field, Frac, Ring
from ..ring.factored import product, split
from .frames import RecurrenceFrame, Series

Ratio = tuple[list[Frac], list[Frac]]

_TWICE_LAMBDA = {"chebyshev_t": 0, "legendre": 1, "chebyshev_u": 2}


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


def connection(
    field: Ring, source: tuple[str, Sequence[Frac]], target: tuple[str, Sequence[Frac]], radius: Frac
) -> Connection | None:
    """The connection between two (family, parameters) on one interval, if it is of that kind."""
    (name, old), (other, new) = (_in_general_family(field, *side) for side in (source, target))
    if {name, other} == {"gegenbauer", "jacobi"}:
        name = other = "jacobi"
        old, new = ([p[0] - field(1, 2)] * 2 if len(p) == 1 else p for p in (old, new))
        # Gegenbauer at -1/2, -3/2, ... is a basis, but the Jacobi family that it would be is none.
        if any((total := field.as_integer(field.sum(p))) is not None and total <= -2 for p in (old, new)):
            return None
    if name != other:
        return None
    if name == "gegenbauer":
        return Connection(2, lambda n, k: _gegenbauer(n, k, old[0], new[0], radius))

    def one_step(ratio: Callable[[int, int], Ratio], unit: Frac) -> Connection:
        def scaled(n: int, k: int) -> Ratio:
            above, below = ratio(n, k)
            return [field(k, n - k + 1), unit, *above], below

        return Connection(1, scaled)

    if name == "laguerre":
        return one_step(lambda n, k: ([old[0] - new[0] + (n - k)], []), -radius)
    if name == "bessel":
        return one_step(lambda n, k: _shifted(n, k, old[0], new[0]), radius * -2)
    if name == "jacobi" and not (old[0] - new[0] and old[1] - new[1]):
        kept, sign = (old[0], -2) if old[1] - new[1] else (old[1], 2)
        return one_step(lambda n, k: _shifted(n, k, field.sum(old), field.sum(new), kept + k), radius * sign)
    return None


def _in_general_family(field: Field, name: str, values: Sequence[Frac]) -> tuple[str, Sequence[Frac]]:
    return ("gegenbauer", [field(_TWICE_LAMBDA[name], 2)]) if name in _TWICE_LAMBDA else (name, values)


def _shifted(n: int, k: int, a: Frac, b: Frac, *more: Frac) -> Ratio:
    """For Bessel's parameter, or the sum of Jacobi's, going from a to b."""
    return [a - b + (n - k), b + (n + k + 1), *more], [a + (n + k), b + (2 * k + 1), b + 2 * k]


def _gegenbauer(n: int, k: int, lam: Frac, mu: Frac, radius: Frac) -> Ratio:
    j = (n - k) // 2
    above = [lam.field(k * (k - 1), 4 * (j + 1)), radius, radius, lam - mu + j, mu + (k + j)]
    return above, [lam + (n - j - 1), mu + k, mu + (k - 1)]
