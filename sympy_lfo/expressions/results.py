"""The way out of a ring for results: an ordinary expression that shows floats and keeps its exact value."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Float

from ..ring import Frac, Ring, sum_of_powers
from .backing import from_exact
from .delicate import has_cleared_radicals


def kept(ring: Ring, value: Frac, shown: Expr | None = None, precision: int | None = None) -> Expr:
    """`value` as the ring writes it, or as `shown`. The `precision` is the ring's unless one is given."""
    precision = precision or ring.precision
    shown = ring.write_to(precision, value) if shown is None else shown
    if not precision or shown.is_number or not shown.has(Float):
        return _without_floats(ring, shown)
    return from_exact(ring.write_unrounded(value), precision, shown)


def kept_quotient(ring: Ring, value: Frac) -> Expr:
    """The same for `Ring.write_quotient`."""
    return kept(ring, value, ring.write_quotient(value))


def kept_polynomial(
    ring: Ring, coeffs: Sequence[Frac], shown: Expr | None = None, precision: int | None = None, var: Expr | None = None
) -> Expr:
    """The same for `Ring.write_polynomial`, in the ring's variable unless `var` is given."""
    precision = precision or ring.precision
    shown = ring.write_polynomial(coeffs) if shown is None else shown
    if not precision or shown.is_number or not shown.has(Float):
        return _without_floats(ring, shown)
    return from_exact(sum_of_powers([*map(ring.write_unrounded, coeffs)], var or ring.var), precision, shown)


def _without_floats(ring: Ring, shown: Expr) -> Expr:
    return from_exact(shown) if ring.radicals and has_cleared_radicals(shown) and not shown.has(Float) else shown
