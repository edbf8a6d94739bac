"""`neigenvals` of a polynomial with radicals in its coefficients, against FLINT and mpmath on rounded ones."""

import random
import time

import flint
import mpmath
from sympy import Symbol, sqrt
from sympy.core.cache import clear_cache

from benchmarks.exact import seconds
from sympy_lfo import MatrixPolynomial

DIGITS = 30


def ours(coeffs):
    s = Symbol("s")
    return MatrixPolynomial.from_coeffs([p + q * sqrt(2) + r * sqrt(3) for p, q, r in coeffs], s).neigenvals(DIGITS)


def by_flint(coeffs):
    with flint.ctx.workdps(2 * DIGITS):
        two, three = flint.acb(2).sqrt(), flint.acb(3).sqrt()
        roots = flint.acb_poly([p + q * two + r * three for p, q, r in coeffs]).roots(tol=10.0 ** -(DIGITS + 2))
    return [mpmath.mpc(*(mpmath.ldexp(*map(int, part.mid().man_exp())) for part in (z.real, z.imag))) for z in roots]


def by_mpmath(coeffs):
    numbers = [p + q * mpmath.sqrt(2) + r * mpmath.sqrt(3) for p, q, r in coeffs]
    return mpmath.polyroots(numbers[::-1], maxsteps=500, extraprec=50)


def timed(function, coeffs, repeats):
    times = []
    for _ in range(repeats):
        clear_cache()
        start = time.perf_counter()
        roots = function(coeffs)
        times.append(time.perf_counter() - start)
    return min(times), roots


def main(quick=False):
    degree, rng = 6 if quick else 60, random.Random(0)
    coeffs = [[rng.randint(1, 9) * rng.choice((-1, 1)) for _ in range(3)] for _ in range(degree + 1)]
    print(f"### Roots to many digits\n\n| work | time | peer | its time | ratio |\n|{' --- |' * 5}")
    with mpmath.workdps(DIGITS + 5):
        mine, roots = timed(ours, coeffs, 3)
        roots = [mpmath.mpc(*root.as_real_imag()) for root in roots]
        for name, peer, repeats in (("`acb_poly.roots`", by_flint, 3), ("`mpmath.polyroots`", by_mpmath, 1)):
            theirs, expected = timed(peer, coeffs, repeats)
            if len(roots) != degree or any(min(abs(z / w - 1) for z in roots) > 10.0**-DIGITS for w in expected):
                raise SystemExit(f"the roots differ from those of {name}")
            work = f"`neigenvals({DIGITS})`, degree {degree}, √2 and √3"
            print(f"| {work} | {seconds(mine)} | {name} | {seconds(theirs)} | {theirs / mine:.3g} x |", flush=True)
    print()
