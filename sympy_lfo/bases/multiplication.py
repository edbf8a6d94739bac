"""Products of series that stay in a basis with a three-term recurrence."""

from __future__ import annotations

from collections.abc import Sequence

from ..algebra import matrices
from ..ring import Field, Frac
from .frames import Frame, RecurrenceFrame, Series

SeriesRows = Sequence[Sequence[Series]]


def _multiples(family: Frame, frame: Frame, coeffs: Series, count: int) -> list[Series]:
    """The coordinates in `frame` of the series times each of the first `count` members of `family`."""
    found, zero = [coeffs], frame.field.zero
    for k in range(count - 1):
        assert isinstance(family, RecurrenceFrame) and isinstance(frame, RecurrenceFrame)
        alpha, beta, gamma = family.recurrence(k)
        parts = zip(
            frame.times_x(found[k]),
            [*found[k], zero],
            [*found[k - 1], zero, zero] if k else [zero] * (len(coeffs) + 1),
        )
        unit = alpha.inverse()
        found.append([((raised - beta * now - gamma * before) * unit).cancel() for raised, now, before in parts])
    return found


def multiply(family: Frame, a: SeriesRows, frame: Frame, b: SeriesRows, cols: int) -> list[list[Series]]:
    """The matrix product in `frame`, where `a` has its coordinates in `family` and `b` in `frame`.

    The recurrence of `family` runs with multiplication by x in place of x. A constant `a` needs none.
    """
    field = frame.field
    count, longest = (max((len(series) for row in m for series in row), default=0) for m in (a, b))
    if not count or not longest:
        return [[[] for _ in range(cols)] for _ in a]
    length = count + longest - 1
    if family is frame and frame.cosines and count > 1:
        return _through_cosines(field, a, count - 1, b, longest - 1, cols)

    def padded(series: Series, size: int) -> list[Frac]:
        return [*series, *[field.zero] * (size - len(series))]

    left = [[c for series in row for c in padded(series, count)] for row in a]
    right = []
    for row in b:
        tables = [_multiples(family, frame, series, count) for series in row]
        right += [[c for table in tables for c in padded(table[k], length)] for k in range(count)]
    return [[row[j * length : (j + 1) * length] for j in range(cols)] for row in matrices.multiply(field, left, right)]


def _through_cosines(field: Field, a: SeriesRows, m: int, b: SeriesRows, n: int, cols: int) -> list[list[Series]]:
    """T_k is the mean of z**k and z**-k, so a product of series is one product of polynomials in z."""

    def unfolded(series: Series, degree: int) -> Frac:
        wing = [*series[1:], *[field.zero] * (degree + 1 - len(series))]
        return field.polynomial([*reversed(wing), series[0] * 2, *wing]) if series else field.zero

    def folded(value: Frac) -> Series:
        coeffs = (value / 2).coefficients()[m + n :]
        return [(coeffs[0] / 2).cancel(), *coeffs[1:]] if coeffs else []

    left, right = ([[unfolded(series, d) for series in row] for row in rows] for rows, d in ((a, m), (b, n)))
    return [[folded(value) for value in row] for row in matrices.multiply(field, left, right, cols)]
