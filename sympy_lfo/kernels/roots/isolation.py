"""All roots of a square-free polynomial to any accuracy, with a proof that none is missed."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import mpmath

from ...errors import ConvergenceError
from ...ring.backend import flint

_MAX_DOUBLINGS = 14


def integer_polynomial_roots(coeffs: Sequence[int], bits: int) -> list[tuple[Any, Any]] | None:
    """Certified roots as pairs of ``(mantissa, exponent)`` for each part, or None without FLINT."""
    if not flint:
        return None
    with flint.ctx.workprec(bits):
        roots = flint.fmpz_poly(list(coeffs)).complex_roots()
    return [
        (tuple(map(int, root.real.mid().man_exp())), tuple(map(int, root.imag.mid().man_exp())))
        for root, multiplicity in roots
        for _ in range(multiplicity)
    ]


def integer_roots(coeffs: Sequence[int], bits: int) -> list[Any]:
    """The roots, with relative error below ``2**-bits``; coefficients lowest first, the lowest not zero."""
    certified = integer_polynomial_roots(coeffs, bits + 10)
    if certified is None:
        return complex_roots(lambda: [mpmath.mpf(c) for c in coeffs], bits)
    with mpmath.workprec(bits + 20):
        return [mpmath.mpc(*map(mpmath.mpf, parts)) for parts in certified]


def complex_roots(coefficients: Callable[[], list[Any]], bits: int) -> list[Any]:
    """The same by the Ehrlich-Aberth iteration; `coefficients` gives them to the working precision.

    The precision doubles until the inclusion discs of the roots are small enough and disjoint, so
    that each holds exactly one. mpmath's `polyroots` offers no such proof and stalls on clusters.
    """
    precision = 64
    roots: list[Any] = []
    for _ in range(_MAX_DOUBLINGS + bits.bit_length()):
        with mpmath.workprec(precision):
            coeffs = coefficients()[::-1]
            roots = roots or _starting_points(coeffs[::-1])
            radii = _iterate(coeffs, roots, mpmath.ldexp(8 * len(coeffs), -precision))
            if all(r <= mpmath.ldexp(abs(z), -bits) for z, r in zip(roots, radii)) and all(
                abs(z - w) > 3 * (r + q) for i, (z, r) in enumerate(zip(roots, radii)) for w, q in zip(roots[:i], radii)
            ):
                return [_on_axis(z, r) for z, r in zip(roots, radii)]
        precision *= 2
    raise ConvergenceError(f"the roots were not separated at {precision // 2} bits of precision")


def _on_axis(root: Any, radius: Any) -> Any:
    """A part that is smaller than the error is dropped."""
    return mpmath.mpc(*(part if abs(part) > radius else 0 for part in (root.real, root.imag)))


def _starting_points(coeffs: Sequence[Any]) -> list[Any]:
    """Points on the circles that the Newton polygon gives for the moduli of the roots."""
    hull: list[tuple[int, float]] = []
    for point in ((k, float(mpmath.log(abs(c)))) for k, c in enumerate(coeffs) if c):
        while len(hull) > 1 and (hull[-1][1] - hull[-2][1]) * (point[0] - hull[-1][0]) <= (point[1] - hull[-1][1]) * (
            hull[-1][0] - hull[-2][0]
        ):
            hull.pop()
        hull.append(point)
    return [
        mpmath.exp((high - low) / (i - j)) * cmath.exp(2j * math.pi * (k + 0.37 + 0.29 * i) / (j - i))
        for (i, low), (j, high) in pairwise(hull)
        for k in range(j - i)
    ]


def _iterate(coeffs: Sequence[Any], roots: list[Any], rounding: Any) -> list[Any]:
    """Improve `roots` in place as far as the precision allows; a disc of each radius holds a root."""
    sizes, degree = [abs(c) for c in coeffs], len(roots)
    slopes = [size * k for size, k in zip(sizes, range(degree, 0, -1))]
    radii, active = [mpmath.inf] * degree, list(range(degree))
    for _ in range(100 + mpmath.mp.prec + 2 * degree):
        waiting = []
        for i in active:
            z = roots[i]
            value, slope = mpmath.polyval(coeffs, z, derivative=True)
            noise = rounding * mpmath.polyval(sizes, abs(z))
            if abs(value) <= noise:
                least_slope = abs(slope) - rounding * mpmath.polyval(slopes, abs(z))
                radii[i] = 2 * degree * noise / least_slope if least_slope > 0 else mpmath.inf
            else:
                pull = slope / value - mpmath.fsum(1 / (z - w) for w in roots if w != z)
                roots[i] = z - 1 / pull if pull else z * mpmath.mpc(1, rounding)
                waiting.append(i)
        if not (active := waiting):
            break
    return radii
