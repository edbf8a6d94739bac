"""Whether four matrices are a standard triple of a polynomial."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from random import Random

from ..algebra.determinants import determinant
from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..polynomials.value import Value
from ..ring import Frac, look_rounded
from .graph import Node, pencil_of, postorder, workspace
from .nodes import Companion
from .pencils.algebraic import Pencil


def is_triple_of(root: Node, target: Value) -> bool:
    """Exactly, or with floats up to what rounding could have done.

    The allowance is found for each coefficient of each residual, by changing the last three digits
    of the target's coefficients in powers, and of any data that hold rounded floats. One tolerance
    for all would let a large coefficient hide any error in a small one.
    """
    space = workspace(root, target.var, target.ingredients(), [target.basis], target.grade)
    pencil = pencil_of(root, space)
    try:
        residuals, point = _residuals(space, pencil, target.rows(space))
        if all(residual.is_zero() for residual in residuals):
            return True
        if not space.precision:
            return False
        trials = [
            _residuals(space, *_jittered(space, root, pencil, target, Random(seed)), point)[0] for seed in range(2)
        ]
    except ZeroDivisionError:
        return False
    return all(space.is_within(own, [other - own for other in others]) for own, *others in zip(residuals, *trials))


def _jittered(space: Workspace, root: Node, pencil: Pencil, target: Value, rng: Random) -> tuple[Pencil, Rows]:
    # The third datum of a companion is its roundoff, which says that the others are exact.
    if look_rounded(
        item for node in postorder(root) for item in node.data[: 2 if isinstance(node, Companion) else None]
    ):
        x, c1, c0, y = (
            {key: space.jittered(value, rng) for key, value in block.items()}
            for block in (pencil.x, pencil.c1, pencil.c0, pencil.y)
        )
        pencil = replace(pencil, x=x, c1=c1, c0=c0, y=y)
    columns = target.coordinates(space)
    if look_rounded([target.basis, *(e for entries in target.stored[0] for e in entries)]):
        columns = [[space.jittered(c, rng) for c in column] for column in columns]
    frame, n = space.frame(target.basis), pencil.order
    values = [space.jittered(frame.combine(column), rng) for column in columns]
    return pencil, [values[i * n : (i + 1) * n] for i in range(n)]


def _residuals(space: Workspace, pencil: Pencil, rows: Rows, point: Frac | None = None) -> tuple[list[Frac], Frac]:
    """What is zero for a standard triple, and the point at which the two determinants were matched.

    `ZeroDivisionError` if the pencil or the polynomial is singular.
    """
    pencil_det, resolvent = pencil.resolvent(space)
    det = determinant(space, rows)
    if det.is_zero():
        raise ZeroDivisionError
    residuals = []
    for i, left in enumerate(resolvent):
        if space.precision:  # over the whole determinant, so that a residual is continuous in the data
            above, below = [(entry * pencil_det).cancel() for entry in left], pencil_det
        else:
            nums, unit = space.common(left)
            above, below = list(map(space, nums)), space(space.expand(unit.poles) * unit.scale)
        for j, right in enumerate(zip(*rows)):
            residuals.append(space.sum([*(p * q for p, q in zip(above, right)), -below * int(i == j)]))

    def values(at: Frac) -> list[Frac]:
        return [space.polynomial(p.coefficients(), at) for p in (det, pencil_det)]

    if point is None:
        point = next(at for at in (space(1, k) for k in count(7)) if not any(v.is_zero() for v in values(at)))
    here, there = values(point)
    return [*residuals, pencil_det * here - det * there], point
