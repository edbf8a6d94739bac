"""All roots of a square-free polynomial to any accuracy, with a proof that none is missed.

The precision of mpmath and that of FLINT are each shared by all threads, so neither is set here, and no
result depends on them.

FLINT finds the roots if it is there. Otherwise, and for clusters, the Ehrlich-Aberth iteration does, started from the
Newton polygon as in Bini, Numer. Algorithms 13 (1996). It moves one mpmath number at a time, so it shares no code with
``numeric.arrays.aberth``, which moves a NumPy array of doubles at once.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from mpmath.libmp import from_man_exp

from ..errors import ConvergenceError
from ..ring.backend import flint
from ..ring.boxes import ZERO, Box, Span, context, log_width
from ..ring.elements import Number

_MAX_DOUBLINGS = 14

CoefficientBoxes = Callable[[int], Sequence[Box]]
"""Takes a number of bits to boxes with that many correct, lowest degree first; the first and the last exclude zero."""


def integer_roots(coeffs: Sequence[int], bits: int) -> list[Number]:
    """The roots, with relative error below ``2**-bits``; coefficients lowest first, the lowest not zero."""
    return complex_roots(lambda precision: [Box.rational(c, 1, precision) for c in coeffs], bits, coeffs)


def complex_roots(coefficients: CoefficientBoxes, bits: int, integers: Sequence[int] = ()) -> list[Number]:
    """The same for any coefficients. A part of a root that is smaller than the error is zero.

    The precision doubles until the regions that hold the roots are small enough and disjoint, so
    that each holds exactly one. mpmath's `polyroots` offers no such proof and stalls on clusters.
    `integers` are the coefficients themselves, if they are integers.
    """
    ctx, first = context(bits + 20), coefficients(64)
    if len(first) == 1:
        return []
    if all(c.integer() == 0 for c in first[1::2]):  # as for a symmetric weight's orthogonal polynomials
        squares = complex_roots(lambda precision: coefficients(precision)[::2], bits + 2, integers[::2])
        return [sign * ctx.sqrt(ctx.mpc(square)) for square in squares for sign in (-1, 1)]
    precision = 2 * bits + 64 + 4 * len(first) if flint else 64
    guesses: list[Number] = []
    for _ in range(_MAX_DOUBLINGS + bits.bit_length()):
        coeffs = coefficients(precision)
        quick = flint and not guesses
        if found := _by_flint(coeffs, bits, precision) if quick else _by_aberth(coeffs, bits, precision, guesses):
            return [ctx.mpc(*(part if abs(part) > error else 0 for part in (z.real, z.imag))) for z, error in found]
        if quick and integers:  # a tight cluster, which FLINT separates far sooner for integers
            guesses = [_midpoint(z, 8 * precision) for z, _ in flint.fmpz_poly(list(integers)).complex_roots()]
        precision *= 2
    raise ConvergenceError(f"the roots were not separated at {precision // 2} bits of precision")


def _by_flint(coeffs: Sequence[Box], bits: int, precision: int) -> list[tuple[Number, Number]]:
    """The roots with their errors, or nothing if the precision is too low."""
    # FLINT's tolerance is absolute; this is below the least modulus of a root, by Fujiwara's bound.
    least = min((coeffs[0].size - c.size - 3) / k for k, c in enumerate(coeffs) if k) - 1
    polynomial = flint.acb_poly([flint.acb(_ball(c.real), _ball(c.imag)) for c in coeffs])
    try:
        roots = polynomial.roots(tol=flint.arb((1, math.floor(least) - bits - 2)), maxprec=precision)
    except ValueError:
        return []
    return [
        (_midpoint(z, precision), _midpoint(z.real.rad(), 64).real + _midpoint(z.imag.rad(), 64).real) for z in roots
    ]


def _midpoint(ball: Any, precision: int) -> Number:
    ctx = context(precision)
    return ctx.mpc(*(ctx.make_mpf(from_man_exp(*map(int, part.mid().man_exp()))) for part in (ball.real, ball.imag)))


def _ball(span: Span) -> Any:
    sign, mantissa, exponent, _ = span[0]
    radius = 0 if span[0] == span[1] else (1, int(log_width(span)))
    return flint.arb(0) if span == ZERO else flint.arb((-int(mantissa) if sign else int(mantissa), exponent), radius)


def _by_aberth(boxes: Sequence[Box], bits: int, precision: int, roots: list[Number]) -> list[tuple[Number, Number]]:
    """The same by the Ehrlich-Aberth iteration, which improves the guesses in `roots`."""
    ctx = context(precision)
    coeffs = [box.number(ctx) for box in boxes]
    roots[:] = map(ctx.mpc, roots or _starting_points(ctx, coeffs))
    discs = list(zip(roots, _iterate(ctx, coeffs, roots)))
    small = all(r <= ctx.ldexp(abs(z), -bits) for z, r in discs)
    apart = small and all(abs(z - w) > 3 * (r + q) for i, (z, r) in enumerate(discs) for w, q in discs[:i])
    return discs if apart else []


def upper_hull(heights: Sequence[float]) -> list[int]:
    """The corners of the least concave function above the finite `heights`: the Newton polygon."""
    corners: list[int] = []
    for k in (k for k, height in enumerate(heights) if math.isfinite(height)):
        while len(corners) > 1:
            i, j = corners[-2:]
            if (heights[j] - heights[i]) * (k - j) > (heights[k] - heights[j]) * (j - i):
                break
            corners.pop()
        corners.append(k)
    return corners


def _starting_points(ctx: Any, coeffs: Sequence[Number]) -> list[Number]:
    """Points on the circles that the Newton polygon gives for the moduli of the roots."""
    heights = [float(ctx.log(abs(c))) if c else -math.inf for c in coeffs]
    return [
        ctx.exp((heights[j] - heights[i]) / (i - j)) * cmath.exp(2j * math.pi * (k + 0.37 + 0.29 * i) / (j - i))
        for i, j in pairwise(upper_hull(heights))
        for k in range(j - i)
    ]


def value_and_slope(coeffs: Sequence[Number], point: Number) -> tuple[Number, Number]:
    """Of the polynomial with these coefficients, lowest first; mpmath's `polyval` is changing its order."""
    value = slope = 0 * point
    for c in reversed(coeffs):
        value, slope = value * point + c, slope * point + value
    return value, slope


def _iterate(ctx: Any, coeffs: Sequence[Number], roots: list[Number]) -> list[Number]:
    """Improve `roots` in place as far as the precision allows; a disc of each radius holds a root."""
    sizes, degree, rounding = [abs(c) for c in coeffs], len(roots), ctx.ldexp(8 * len(coeffs), -ctx.prec)
    radii, active = [ctx.inf] * degree, list(range(degree))
    for _ in range(100 + ctx.prec + 2 * degree):
        waiting = []
        for i in active:
            z = roots[i]
            value, slope = value_and_slope(coeffs, z)
            noise, slope_noise = (rounding * size for size in value_and_slope(sizes, abs(z)))
            if abs(value) <= noise:
                least_slope = abs(slope) - slope_noise
                radii[i] = 2 * degree * noise / least_slope if least_slope > 0 else ctx.inf
            else:
                pull = slope / value - ctx.fsum(1 / (z - w) for w in roots if w != z)
                roots[i] = z - 1 / pull if pull else z * ctx.mpc(1, rounding)
                waiting.append(i)
        if not (active := waiting):
            break
    return radii
