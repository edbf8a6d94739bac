"""Companion pencils, in the block layouts of Theorems 5.5.1 to 5.5.4 of Chan (2019)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...algebra.determinants import inverse
from ...algebra.matrices import Rows, Sparse, accumulate, sparse_product, to_sparse
from ...bases.frames import BernsteinFrame, Frame, InterpolationFrame, RecurrenceFrame
from ...ring import Frac
from .algebraic import Pencil

IDENTITY = -1
"""Stands for the identity matrix where a `Term` names a coefficient."""

Term = tuple[int, int, int, Frac]
"""(block row, block column, index of a coefficient or `IDENTITY`, its multiplier)."""


@dataclass
class Layout:
    """A companion pencil with the coefficients left open. Y is always the first block column of I."""

    blocks: int
    x: dict[int, Frac]
    scale: Frac
    """det(pencil) / det P for a 1 x 1 polynomial."""
    c1: list[Term] = field(default_factory=list)
    c0: list[Term] = field(default_factory=list)


def layout(frame: Frame, grade: int) -> Layout:
    """The companion pencil for any polynomial of that `grade` in `frame`."""
    one = frame.field.one
    if isinstance(frame, InterpolationFrame):
        return _interpolation_layout(frame, grade)
    if grade == 0:
        return Layout(1, {0: one}, one, c0=[(0, 0, 0, -one)])
    if isinstance(frame, BernsteinFrame):
        return _bernstein_layout(frame)
    assert isinstance(frame, RecurrenceFrame)
    alphas = [frame.recurrence(k)[0] for k in range(grade - 1)]
    result = Layout(grade, {grade - 1: one}, math.prod(alphas, start=one).cancel())
    alpha, beta, gamma = frame.recurrence(grade - 1)
    result.c1 = [(0, 0, grade, one / alpha)] + [(i, i, IDENTITY, one) for i in range(1, grade)]
    result.c0 = [(0, j, grade - 1 - j, -one) for j in range(grade)]
    result.c0 += [(0, j, grade, c / alpha) for j, c in enumerate((beta, gamma)[:grade])]
    for i in range(1, grade):
        row = enumerate(frame.recurrence(grade - 1 - i), i - 1)
        result.c0 += [(i, j, IDENTITY, c) for j, c in row if j < grade]
    return result


def _bernstein_layout(frame: BernsteinFrame) -> Layout:
    ring, grade = frame.field, frame.grade
    c0 = [(0, j, grade - 1 - j, -ring.one) for j in range(grade)]
    c0 += [(i, i - 1, IDENTITY, ring.one) for i in range(1, grade)]
    c1 = [*c0, (0, 0, grade, ring(1, grade))] + [(i, i, IDENTITY, ring(i + 1, grade - i)) for i in range(1, grade)]
    # The published pencil is in t = (x - start) / width.
    c1 = [(i, j, k, c / frame.width) for i, j, k, c in c1]
    c0 += [(i, j, k, c * frame.center) for i, j, k, c in c1]
    return Layout(grade, {j: ring(j + 1, grade) for j in range(grade)}, ring.one, c1, c0)


def _interpolation_layout(frame: InterpolationFrame, grade: int) -> Layout:
    one = frame.field.one
    result = Layout(grade + 2, {}, one, c1=[(i, i, IDENTITY, one) for i in range(1, grade + 2)])
    first = 0
    for (node, count), weights in zip(frame.nodes, frame.weights()):
        for j in range(count):
            i = first + count - j  # the highest derivative comes first
            result.c0 += [(0, i, first + j, -one), (i, 0, IDENTITY, weights[j]), (i, i, IDENTITY, node)]
            if j < count - 1:
                result.c0.append((i, i - 1, IDENTITY, one))
        first += count
        result.x[first] = one
    return result


def companion(frame: Frame, coeffs: Sequence[Rows]) -> Pencil:
    """The triple of the polynomial with these square coefficients in `frame`."""
    plan, n = layout(frame, len(coeffs) - 1), len(coeffs[0])
    blocks = [*map(to_sparse, coeffs), {(i, i): frame.field.one for i in range(n)}]

    def assemble(terms: Sequence[Term]) -> Sparse:
        result: Sparse = {}
        for i, j, k, c in terms:
            if c:
                accumulate(result, {key: value * c for key, value in blocks[k].items()}, i * n, j * n)
        return result

    x = assemble([(0, j, IDENTITY, c) for j, c in plan.x.items()])
    return Pencil(plan.blocks * n, n, x, assemble(plan.c1), assemble(plan.c0), blocks[IDENTITY])


def _null_vector(frame: Frame, grade: int) -> list[Frac]:
    """The polynomials v with ``pencil v = Y p`` for a 1 x 1 polynomial p."""
    if isinstance(frame, InterpolationFrame):
        members, result = iter(frame.members(grade)), [frame.node_polynomial()]
        for _, count in frame.nodes:
            result += [next(members) for _ in range(count)][::-1]
        return result
    if grade == 0:
        return [frame.field.one]
    return (frame.products(grade - 1) if isinstance(frame, BernsteinFrame) else frame.members(grade - 1))[::-1]


def strict_equivalence(frame: Frame, coeffs: Sequence[Rows]) -> tuple[Sparse, Sparse]:
    """E and F such that ``E pencil F`` is the monomial companion pencil of the same size.

    F maps the monomial null vector to the pencil's own, so ``pencil F`` and the monomial pencil
    differ by combinations of the latter's lower block rows. The multipliers can be read off
    ``C1 F``; no coefficient is inverted, so singular ones do no harm.
    """
    ring, n = frame.field, len(coeffs[0])
    vector = _null_vector(frame, len(coeffs) - 1)
    top = len(vector) - 1
    change = {(i, top - m): c for i, p in enumerate(vector) for m, c in enumerate(p.coefficients()) if c}
    f = {(i * n + k, j * n + k): c for (i, j), c in change.items() for k in range(n)}
    mixed = sparse_product(companion(frame, coeffs).c1, f)
    lower = [[mixed.get((i * n, j * n), ring.zero) for j in range(1, top + 1)] for i in range(1, top + 1)]
    undo = to_sparse(inverse(ring, lower))
    e = {((i + 1) * n + k, (j + 1) * n + k): c for (i, j), c in undo.items() for k in range(n)}
    first_row = sparse_product({(i, j): c for (i, j), c in mixed.items() if i < n <= j}, e)
    return accumulate(e | {(k, k): ring.one for k in range(n)}, first_row, sign=-1), f
