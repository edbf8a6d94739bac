"""Values that came from floats, kept exact so that they are rounded only when they are shown.

A *roundoff* is a float that says how: its own precision is the one to round to.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sympy import Expr, Float, Rational

from .convert import Ring


def roundoff(precision: int) -> Float:
    """The unit roundoff of floats with that many bits."""
    return Float(Rational(1, 2**precision), precision=precision)


def unrounded(exprs: Sequence[Expr], expanded: bool = False) -> tuple[list[Expr], int | None]:
    """The canonical forms with each float as the decimal that it prints as, and the least precision."""
    ring = Ring(exprs)
    with ring.exactly():
        values = [ring.write(ring.read(e), expanded) for e in exprs]
    return values, ring.precision


def rounded(exprs: Sequence[Expr], precision: int) -> list[Expr]:
    """The canonical forms with their numbers rounded."""
    ring = Ring([*exprs, roundoff(precision)])
    return [ring.write(ring.read(e)) for e in exprs]


def leaves_mapped(exprs: Sequence[Expr], transform: Callable[[Expr], Expr]) -> tuple[list[Expr], int | None]:
    """`exprs`, which have no floats, with `transform` applied to each symbol, radical and function.

    The floats that this brings in are read as decimals first, so that no arithmetic rounds. The
    least precision among them is returned too.
    """
    leaves = list(Ring(exprs)._leaves)
    values, precision = unrounded([transform(leaf) for leaf in leaves])
    replacements = dict(zip(leaves, values))
    return [e.xreplace(replacements) for e in exprs], precision
