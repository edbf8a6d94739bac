"""Values that came from floats, kept exact so that they are rounded only when they are shown.

A *roundoff* is a float that says how: its own precision is the one to round to.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from decimal import MAX_PREC, Context, Decimal
from typing import Any

from mpmath.libmp import prec_to_dps
from sympy import Basic, Expr, Float, Rational

from .convert import Ring
from .floats import decimal_value


def roundoff(precision: int) -> Float:
    """The unit roundoff of floats with that many bits."""
    return Float(Rational(1, 2**precision), precision=precision)


def with_decimals(expr: Any) -> Any:
    """`expr` as it stands, with each float replaced by the decimal that it prints as."""
    return expr.xreplace({number: decimal_value(number) for number in expr.atoms(Float)})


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


def look_rounded(exprs: Iterable[Basic]) -> bool:
    """Whether some float needs its last three digits, as the result of a computation does and a typed one does not."""
    floats = {number for expr in exprs for number in expr.atoms(Float)}
    return any(
        len(Decimal(str(f)).normalize(Context(MAX_PREC)).as_tuple().digits) > prec_to_dps(f._prec) - 3 for f in floats
    )
