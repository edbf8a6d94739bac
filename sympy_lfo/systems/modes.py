"""From functions of the Laplace variable to functions of time, in real form where the input is real."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from itertools import combinations
from random import Random
from typing import cast

from sympy import Add, DiracDelta, Expr, Float, Heaviside, I, Mul, Rational, S, cos, exp, sin, sqrt

from ..algebra import isolation
from ..algebra.univariate import derivative, exact_quotient, gcd, monic
from ..expressions import ROOT, RootSum, from_exact
from ..expressions.residues import principal_part, remainder
from ..expressions.root_sum import signed_sum
from ..ring import Frac, Ring, approximate, sum_of_powers
from ..ring.boxes import context
from ..ring.constants import as_float
from ..ring.elements import Number
from ..structure import roots
from .fractions import as_fraction, pole_factors, polynomial_and_proper

# Floats give way to exact fractions in print where the terms of nearby poles would cancel by more than this factor.
_MAX_CANCELLATION = 10**5
_NEARBY = 0.1

_MAX_FLOAT = 1e50
_SAMPLES = 12


class Modes:
    """Writes inverse Laplace transforms as sums of modes.

    A mode is given by a polynomial w and an irreducible factor f, and is the sum of the residues of ``w exp(x t) / f``.
    """

    def __init__(self, ring: Ring, denominators: Iterable[Frac]) -> None:
        """`denominators` hold all the poles that will occur. The precision moves from the ring to this object."""
        self.ring, self.precision, ring.precision = ring, ring.precision, None
        self._input_precision = self.precision
        self._poles: dict[object, list[tuple[Frac, int]]] = {}
        self._units: dict[object, list[Frac]] = {}
        self._roots: dict[object, list[Number]] = {}
        self._frequencies: dict[object, tuple[bool, Frac, Frac]] = {}
        if self.precision and self._poles_are_close(denominators):
            self.precision = None

    def kept(self, write: Callable[[Modes], Expr]) -> Expr:
        """``write(self)`` for the user. With floats it keeps its exact value, since its terms may cancel."""
        shown = write(self)
        if not self._input_precision or shown.is_number:
            return from_exact(shown) if shown.has(Heaviside) else shown
        exact = write(self.unrounded()) if self.precision else shown
        return from_exact(exact, self._input_precision, shown, mirrors=shown != exact and not exact.has(RootSum))

    def unrounded(self) -> Modes:
        """A copy that writes exact values."""
        exact = copy(self)
        exact.precision = None
        return exact

    def _key(self, p: Frac) -> object:
        return self.ring.backend.key(self.ring.lifted(p.num))

    def _poles_are_close(self, denominators: Iterable[Frac]) -> bool:
        factors = monic_factors(self.ring, [p for p in denominators if p.degree()])
        values = [(z, count) for f, count in factors if not self.ring.symbols_of(f) for z in self._numerical_roots(f)]
        gaps = [1.0] * len(values)
        for (i, (p, first)), (j, (q, second)) in combinations(enumerate(values), 2):
            if (gap := float(abs(p - q) / (max(abs(p), abs(q)) or 1))) < _NEARBY:
                for k in (i, j):
                    gaps[k] *= gap ** (first + second - 1)
        return min(gaps, default=1) * _MAX_CANCELLATION < 1

    def _numerical_roots(self, factor: Frac) -> list[Number]:
        """The roots of `factor`, with digits to spare for the weights, whose terms cancel."""
        if (key := self._key(factor)) not in self._roots:
            digits = 40 + (self.precision or 0) + 4 * factor.degree()
            ctx = context(4 * digits)
            found = roots.numerical_roots(self.ring, factor, digits)
            self._roots[key] = [ctx.mpc(*(ctx.mpf(Float(p, digits)._mpf_) for p in z.as_real_imag())) for z in found]
        return self._roots[key]

    def write(self, value: Frac) -> Expr:
        """A constant, rounded if there are floats."""
        written = self.ring.write_to(self.precision, value)
        if self.precision and written.is_number and not written.is_Number:
            return approximate(self.ring.write(value), self.precision)
        return written

    def _with_root(self, rest: Frac, multiple: Frac, square: Frac) -> Expr:
        """``rest + multiple*sqrt(square)``."""
        exact = self.ring.write(rest) + self.ring.write(multiple) * sqrt(self.ring.write(square))
        if not self.precision:
            return exact
        if exact.is_number:
            return approximate(exact, self.precision)
        return self.write(rest) + self.write(multiple) * sqrt(self.write(square))

    def poles(self, value: Frac) -> list[tuple[Frac, int]]:
        """The irreducible factors of the denominator, with their multiplicities."""
        if (key := frozenset(value.poles.items())) not in self._poles:
            self._poles[key] = monic_factors(self.ring, pole_factors(value))
        return self._poles[key]

    def inverse(self, value: Frac, time: Expr, among: Frac | None = None) -> Expr:
        """The inverse transform without impulses; with `among`, only the modes at the roots of that polynomial."""
        above, below = as_fraction(value)
        terms = []
        for factor, count in self.poles(value):
            if among is not None and not gcd(among, factor).degree():
                continue
            if count == 1 and factor.degree() > 2 and not self._is_numerical(factor, [above, below]):
                terms.append(self._root_sum(factor, [above], time, exact_quotient(below, factor)))
            else:
                terms.append(self.residues(factor, self._principal_part(above, below, factor, count), time))
        return Add(*terms)

    def delayed(self, value: Frac, t: Expr, delay: Frac) -> Expr:
        """The whole inverse transform, starting at `delay`."""
        since = t - self.write(delay)
        result = self.inverse(value, since) * Heaviside(since) + self.impulses(value, since)
        # SymPy takes a float out of an exponent, and after a long delay no double can hold that factor.
        if any(not 1 / _MAX_FLOAT < abs(number) < _MAX_FLOAT for number in result.atoms(Float)):
            return self.unrounded().delayed(value, t, delay)
        return result

    def impulses(self, value: Frac, time: Expr) -> Expr:
        """The inverse transform of the polynomial part."""
        coeffs = polynomial_and_proper(value)[0].coefficients()
        return Add(*[self.write(c) * (DiracDelta(time, k) if k else DiracDelta(time)) for k, c in enumerate(coeffs)])

    def _principal_part(self, above: Frac, below: Frac, factor: Frac, count: int) -> list[Frac]:
        """The principal part of ``above/below`` at `factor`. That of ``1/below`` is costly, so entries share it."""
        if (key := (self._key(below), self._key(factor))) not in self._units:
            self._units[key] = principal_part(self.ring.one, below, factor, count)
        units, taylor = self._units[key], []
        for k in range(1, count + 1):
            taylor.append(remainder(above, factor))
            above = derivative(above) / k if k < count else above
        return [remainder(self.ring.sum(c * u for c, u in zip(taylor, units[k:])), factor) for k in range(count)]

    def residues(self, factor: Frac, weights: Sequence[Frac], time: Expr) -> Expr:
        """The sum over the roots r of the monic `factor` f of ``weights[k](r) / f'(r) * t**k / k! * exp(r t)``."""
        weights = [(w / math.factorial(k)).cancel() for k, w in enumerate(weights)]
        if not any(weights):
            return S.Zero
        if factor.degree() == 1:
            return _in_time(map(self.write, weights), time) * exp(self.write(-factor.coefficients()[0]) * time)
        if factor.degree() == 2:
            return self._pair(factor, weights, time)
        if self._is_numerical(factor, weights):
            is_real, found = self._at_roots(factor, weights)
            return Add(*[self._numerical(z, values, time, is_real and bool(z.imag)) for z, values in found])
        return self._root_sum(factor, weights, time, self.ring.one)

    def quadratic(self, factor: Frac) -> tuple[Frac, bool, Frac, Frac]:
        """``(c, oscillates, u, v)``: the roots are ``c +- I*u*sqrt(v)`` if it oscillates, else ``c +- u*sqrt(v)``."""
        constant, slope, _ = factor.coefficients()
        centre = (-slope / 2).cancel()
        if (key := self._key(factor)) not in self._frequencies:
            square = (constant - centre * centre).cancel()
            oscillates = not _is_negative_throughout(self.ring.write(square))
            square = square if oscillates else -square
            outside, inside = (self.ring.one, square) if self.precision else self.ring.split_square(square)
            self._frequencies[key] = oscillates, outside, inside
        return centre, *self._frequencies[key]

    def _pair(self, factor: Frac, weights: Sequence[Frac], time: Expr) -> Expr:
        ring, (centre, oscillates, outside, inside) = self.ring, self.quadratic(factor)
        pairs = [[*w.coefficients(), ring.zero, ring.zero][:2] for w in weights]
        even = [slope for _, slope in pairs]
        odd = [((constant + slope * centre) / outside).cancel() for constant, slope in pairs]
        if oscillates:
            angle = self._with_root(ring.zero, outside, inside) * time
            sines = _in_time((self._over_root(ring.zero, c, inside) for c in odd), time)
            waves = _in_time(map(self.write, even), time) * cos(angle) + sines * sin(angle)
            return waves * exp(self.write(centre) * time)
        return Add(
            *[
                _in_time((self._over_root(p / 2, q * sign / 2, inside) for p, q in zip(even, odd)), time)
                * exp(self._with_root(centre, outside * sign, inside) * time)
                for sign in (1, -1)
            ]
        )

    def _over_root(self, rest: Frac, multiple: Frac, square: Frac) -> Expr:
        """``rest + multiple/sqrt(square)``."""
        if not self.ring.symbols_of(square):
            return self._with_root(rest, multiple / square, square)
        return self.write(rest) + self.write(multiple) / sqrt(self.write(square))

    def _is_numerical(self, factor: Frac, weights: Sequence[Frac]) -> bool:
        return bool(self.precision) and not any(map(self.ring.symbols_of, [factor, *weights]))

    def _at_roots(self, factor: Frac, weights: Sequence[Frac]) -> tuple[bool, list[tuple[Number, list[Number]]]]:
        """Whether all is real, and each numerical root with the weights there; of a conjugate pair only one."""
        values = self._numerical_roots(factor)
        ctx = values[0].context
        *series, own = (
            [self.ring.enclosure(c, ctx.prec).number(ctx) for c in p.coefficients() or [self.ring.zero]]
            for p in (*weights, factor)
        )
        is_real = not any(c.imag for coeffs in (*series, own) for c in coeffs)
        slopes = {root: isolation.value_and_slope(own, root)[1] for root in values if not is_real or root.imag >= 0}
        return is_real, [
            (z, [isolation.value_and_slope(c, z)[0] / slope for c in series]) for z, slope in slopes.items()
        ]

    def _numerical(self, root: Number, weights: Sequence[Number], time: Expr, with_conjugate: bool) -> Expr:
        """The mode at a numerical `root`; `with_conjugate` adds that at its conjugate, as a sine and a cosine."""
        bits = cast(int, self.precision)
        if not with_conjugate:
            return _in_time((_as_float(c, bits) for c in weights), time) * exp(_as_float(root, bits) * time)
        even, odd = (
            _in_time((_as_float(_unless_noise(2 * (c * turn).real, c, bits), bits) for c in weights), time)
            for turn in (1, 1j)
        )
        angle = _as_float(root.imag, bits) * time
        return (even * cos(angle) + odd * sin(angle)) * exp(_as_float(root.real, bits) * time)

    def _numerical_solutions(self, factor: Frac, entries: Sequence[Sequence[Frac]], time: Expr) -> list[list[Expr]]:
        """One for each root, scaled so that the largest entry of the eigenvector is 1."""
        length, solutions = len(entries[0]), []
        is_real, found = self._at_roots(factor, [w / math.factorial(k) for e in entries for k, w in enumerate(e)])
        for root, flat in found:
            paired, unit = is_real and bool(root.imag), max(flat[length - 1 :: length], key=abs)
            for turn in (0.5, -0.5j) if paired else (1,):
                scaled = [c * turn / unit for c in flat]
                parts = (scaled[i : i + length] for i in range(0, len(flat), length))
                solutions.append([self._numerical(root, part, time, paired) for part in parts])
        return solutions

    def _root_sum(self, factor: Frac, weights: Sequence[Frac], time: Expr, cofactor: Frac) -> Expr:
        """The modes as a `RootSum` over `factor`, cleared of denominators. Floats stay exact inside it."""
        ring = self.ring
        whole = ring(factor.cancel().num)
        lead = whole.coefficients()[-1]
        cofactor = (cofactor / lead).cancel()
        above = _in_time((self._at_root(w) for w in weights), time)
        below = ring.write_quotient(cofactor).xreplace({ring.var: ROOT}) * self._at_root(derivative(whole))
        return signed_sum(self._at_root(whole), above * exp(ROOT * time) / below)

    def _at_root(self, p: Frac) -> Expr:
        return sum_of_powers([self.ring.write(c) for c in p.coefficients()], ROOT)

    def independent(self, factor: Frac, chain: Sequence[Sequence[Frac]], time: Expr) -> list[list[Expr]]:
        """As many independent solutions as `factor` has roots, from the start of a Jordan chain at its root."""
        ring = self.ring

        def columns(multiplier: Frac, scale: Expr = S.One) -> list[Expr]:
            entries = ([remainder(v * multiplier, factor) for v in reversed(entry)] for entry in zip(*chain))
            return [_scaled(self.residues(factor, weights, time), scale) for weights in entries]

        if factor.degree() > 2 and self._is_numerical(factor, [entry for vector in chain for entry in vector]):
            return self._numerical_solutions(factor, [entry[::-1] for entry in zip(*chain)], time)
        if factor.degree() != 2:
            return [columns(ring.x**k) for k in range(factor.degree())]
        centre, oscillates, outside, inside = self.quadratic(factor)
        if oscillates:
            return [columns(ring.x - centre), columns(outside, self._with_root(ring.zero, ring.one, inside))]
        solutions = []
        for step in (-outside, outside):
            growth = exp(self._with_root(centre, step, inside) * time)
            entries = []
            for entry in zip(*chain):
                pairs = (
                    [*(v / math.factorial(k)).coefficients(), ring.zero, ring.zero] for k, v in enumerate(entry[::-1])
                )
                entries.append(
                    _in_time((self._with_root(p + q * centre, q * step, inside) for p, q, *_ in pairs), time)
                )
            solutions.append([entry * growth for entry in entries])
        return solutions


def monic_factors(ring: Ring, polynomials: Sequence[Frac]) -> list[tuple[Frac, int]]:
    """The irreducible factors of a product, with their multiplicities."""
    return [(monic(factor), count) for factor, count in roots.factors_of(ring, polynomials, coprime=True)]


def _in_time(coeffs: Iterable[Expr], time: Expr) -> Expr:
    return Add(*[c * time**k for k, c in enumerate(coeffs)])


def _scaled(total: Expr, scale: Expr) -> Expr:
    """The product, with `scale` taken into the sum of waves, where it cancels."""
    if scale is S.One:
        return total
    if total.is_Add:
        return Add(*[_scaled(term, scale) for term in Add.make_args(total)])
    waves = next((f for f in Mul.make_args(total) if f.is_Add and f.has(sin, cos)), None)
    return total * scale if waves is None else total / waves * _scaled(waves, scale)


def _as_float(value: Number, bits: int) -> Expr:
    """`value` as a float, or exactly 1 if it differs from that only by noise."""
    return S.One if abs(value - 1) * 2 ** (bits + 20) < 1 else as_float(value, bits)


def _unless_noise(part: Number, whole: Number, bits: int) -> Number:
    return part if abs(part) * 2 ** (bits + 20) > abs(whole) else part * 0


def _is_negative_throughout(square: Expr) -> bool:
    """Whether `square` seems negative for all positive parameters.

    Samples may judge this, since it only chooses between two forms that are both right.
    """
    rng, symbols = Random(0), sorted(square.free_symbols, key=str)
    for _ in range(_SAMPLES if symbols else 1):
        point = {x: Rational(2) ** rng.randint(-7, 7) * (-1 if x.is_nonpositive else 1) for x in symbols}
        if square.has(I) or not square.xreplace(point).is_negative:
            return False
    return True
