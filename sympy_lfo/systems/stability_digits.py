"""Warn when stability rests on the last digits of computed floats, by the method of `structure.last_digits`."""

from __future__ import annotations

import math

from ..algebra.determinants import block_determinants
from ..algebra.matrices import Rows
from ..polynomials.value import MONOMIALS, Value
from ..ring import Frac
from ..structure.last_digits import Trials, padded, warn_of_last_digits
from .hurwitz import hurwitz_minors, to_half_plane


def check_stability(value: Value, discrete: bool) -> None:
    """Warn if an eigenvalue could lie on the border of the stable region, or be infinite."""
    if not (trials := Trials.of(value)):
        return
    space = trials.space

    def factors(rows: Rows) -> list[Frac]:
        dets = block_determinants(space, rows)
        # In another basis an entry may be zero by cancellation, and then the blocks are not those of the copies.
        return list(
            map(trials.times_conjugate, dets if value.basis == MONOMIALS else [math.prod(dets, start=space.one)])
        )

    def of_factor(p: Frac, degree: int) -> list[Frac]:
        """A root reaches the axis at 0, at infinity, or with its negative, where Hurwitz's last minor is zero."""
        coeffs = padded(p, degree)
        cleared, unit = space.common(coeffs)
        nums = list(map(space.lifted, cleared))
        nums = to_half_plane(space, nums) if discrete else nums
        minors = hurwitz_minors(space, nums) or [space.lifted(0)]
        ends = [space(space.reduce(num)) * unit for num in (nums[0], nums[-1])]
        return [coeffs[-1], *ends, space(space.reduce(minors[-1])) * unit ** max(degree - 1, 0)]

    own = factors(trials.rows)
    degrees = [len(p.coefficients()) - 1 for p in own]

    def witnesses(rows: Rows) -> list[Frac]:
        found = own if rows is trials.rows else factors(rows)
        return [w for p, degree in zip(found, degrees) for w in of_factor(p, degree)]

    if min(degrees, default=0) >= 0 and trials.is_noise(witnesses):
        warn_of_last_digits("stability")
