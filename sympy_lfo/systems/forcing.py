"""A forcing term as the part with a rational Laplace transform, and the rest."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sympy import (
    Abs,
    Add,
    And,
    DiracDelta,
    Dummy,
    Expr,
    Ge,
    Gt,
    Heaviside,
    I,
    Le,
    Lt,
    Max,
    Min,
    Mul,
    Or,
    Piecewise,
    S,
    Symbol,
    binomial,
    cos,
    cosh,
    exp,
    log,
    sign,
    sin,
    sinh,
    true,
)

from ..algebra.univariate import derivative
from ..expressions import ROOT, RootSum
from ..expressions.residues import reduced, split
from ..expressions.sequences import UNDEFINED
from ..limits import MAX_FORCING_DEGREE, check_limit
from ..native import Ordinary
from ..ring import Frac, Ring
from .signs import real_symbols

_MAX_STEP_POWER = 4

JUMPS = (Heaviside, Piecewise, sign, Abs)
"""Functions that, or whose derivatives, have no one value at some point."""


@dataclass(frozen=True)
class Wave:
    """``t**power * exp(rate*t)`` times the cosine or the sine of ``frequency*t``; a negative power is an impulse."""

    power: int = 0
    """-1 stands for the impulse, -2 for its derivative, and so on."""
    rate: Expr = S.Zero
    frequency: Expr = S.Zero
    is_sine: bool = False

    @property
    def pole(self) -> Expr:
        return self.rate + I * self.frequency

    def at(self, time: Expr) -> Expr:
        """Its value, if it is no impulse."""
        return time**self.power * exp(self.rate * time) * (sin if self.is_sine else cos)(self.frequency * time)

    def ingredients(self) -> list[Expr]:
        return [self.rate, self.frequency]

    def transform(self, ring: Ring) -> Frac:
        if self.power < 0:
            return ring.x ** (-1 - self.power)
        shifted, frequency = ring.x - ring.read(self.rate), ring.read(self.frequency)
        real, imaginary = ring(math.factorial(self.power)), ring.zero
        for _ in range(self.power + 1):
            real, imaginary = real * shifted - imaginary * frequency, real * frequency + imaginary * shifted
        below = (shifted * shifted + frequency * frequency) ** (-1 - self.power)
        return ((imaginary if self.is_sine else real) * below).cancel()


@dataclass(frozen=True)
class RootWave(Wave):
    """A sum of exponentials over the roots of a polynomial, as the response of another system is."""

    above: tuple[Expr, ...] = ()
    below: tuple[Expr, ...] = ()
    """The rising coefficients of its transform."""

    @classmethod
    def of(cls, total: RootSum, t: Symbol) -> RootWave:
        parts = split(total.term)
        if list(parts) != [exp(ROOT * t)] or (weight := parts[exp(ROOT * t)]).has(t) or total.expr.has(t):
            raise _NoTransformError
        ring = Ring([total.expr, weight], ROOT)
        below = ring.read(total.expr)
        above = reduced(ring.read(weight) * derivative(below), below)
        return cls(0, S.Zero, S.Zero, False, *(tuple(map(ring.write, p.coefficients())) for p in (above, below)))

    def ingredients(self) -> list[Expr]:
        return [*self.above, *self.below]

    def transform(self, ring: Ring) -> Frac:
        above, below = (ring.polynomial([*map(ring.read, coeffs)]) for coeffs in (self.above, self.below))
        return (above / below).cancel()


Waves = dict[Wave, Expr]
"""A sum, by its coefficients."""


class _NoTransformError(Exception):
    pass


@dataclass
class Forcing:
    """One component: waves that start at each delay, in the time since then, and a `rest`.

    The delay None holds what is there all along.
    """

    waves: dict[Expr | None, Waves]
    rest: Expr

    def ingredients(self) -> list[Expr]:
        return [e for waves in self.waves.values() for w, c in waves.items() for e in (c, *w.ingredients())]

    def transform(self, ring: Ring, delay: Expr | None) -> Frac:
        return ring.sum(ring.read(c) * wave.transform(ring) for wave, c in self.waves.get(delay, {}).items()).cancel()


def read_forcing(expr: Expr, t: Symbol, from_zero: bool) -> Forcing:
    """Split `expr` into waves and a rest. If the time runs `from_zero`, a step that is taken by 0 counts as 1."""
    terms = []
    for term in Add.make_args(expr):
        stepped: Any = term.replace(lambda e: isinstance(e, Abs | sign | Max | Min), lambda e: _without_corner(e, t))
        terms.append(stepped if stepped != term and _read(stepped, t, from_zero).rest == 0 else term)
    return _read(Add(*terms), t, from_zero)


def _without_corner(expr: Any, t: Symbol) -> Expr:
    """An `Abs`, `sign`, `Max` or `Min` written with `Heaviside`, if it switches where a real line in t is zero."""
    first, *others = expr.args
    line = first - Add(*others)
    slope = line.diff(t)
    if len(others) > 1 or slope.has(t) or not slope.is_nonzero or not line.xreplace(real_symbols([line])).is_real:
        return expr
    if isinstance(expr, Max | Min):
        return others[0] + line * Heaviside(line if isinstance(expr, Max) else -line)
    return (2 * Heaviside(line) - 1) * (line if isinstance(expr, Abs) else 1)


def _read(expr: Expr, t: Symbol, from_zero: bool) -> Forcing:
    forcing = Forcing({}, S.Zero)
    expr = expr.xreplace({cases: _with_steps(cases, t) for cases in expr.atoms(Piecewise)})
    switched = expr.has(Heaviside, DiracDelta)
    for term in _terms(expr, t, from_zero) if switched else Add.make_args(expr):
        try:
            delay, waves = _delayed(term, t)
        except _NoTransformError:
            forcing.rest += term
            continue
        if from_zero and delay is not None and delay.is_negative:
            continue  # an impulse in the past
        if from_zero and delay is not None and looks_past(delay):
            forcing.rest += term  # the convolution holds for either sign
            continue
        forcing.waves[delay] = _total([forcing.waves.get(delay, {}), waves])
    return forcing


def looks_past(delay: Expr) -> bool:
    """Whether it is negative for positive symbols, as that of ``Heaviside(t + a)``."""
    return bool(
        delay.xreplace({x: Dummy(positive=True) for x in delay.free_symbols if x.is_positive is None}).is_negative
    )


def _with_steps(cases: Piecewise, t: Symbol) -> Expr:
    """`cases` written with `Heaviside`, if each condition bounds t. The two differ only at the jumps."""

    def indicator(condition: Any) -> Expr:
        if isinstance(condition, And):
            return Mul(*map(indicator, condition.args))
        if isinstance(condition, Or):
            return 1 - Mul(*[1 - indicator(part) for part in condition.args])
        if condition is true:
            return S.One
        if not isinstance(condition, Lt | Le | Gt | Ge) or not _linear(condition.gts - condition.lts, t)[0].is_nonzero:
            raise _NoTransformError
        return Heaviside(condition.gts - condition.lts)

    pairs: Any = cases.args
    total, left = Add(), Mul()
    try:
        for value, condition in pairs:
            _waves(value, t)  # any other value may be undefined outside its own range
            total, left = total + value * left * indicator(condition), left * (1 - indicator(condition))
    except _NoTransformError:
        return cases
    return total if left == 0 else cases


def _terms(expr: Expr, t: Symbol, from_zero: bool) -> list[Expr]:
    """Terms in which each step is a factor, and rises as ``Heaviside(t - delay)``."""
    steps: dict[Expr, Expr] = {}
    for step in expr.atoms(Heaviside):
        line: Any = step.args[0]
        slope = line.diff(t)
        if not slope.has(t) and (slope.is_positive or slope.is_negative):
            delay = -line.subs(t, 0) / slope
            rising = S.One if from_zero and delay.is_nonpositive else Heaviside(t - delay)
            steps[step] = rising if slope.is_positive else 1 - rising

    def distributed(part: Expr) -> list[Expr]:
        if part.is_Add:
            return [term for arg in Add.make_args(part) for term in distributed(arg)]
        terms: list[Expr] = [S.One]
        for factor in Mul.make_args(part):
            base, power = factor.as_base_exp()
            count = (
                int(power)
                if base.is_Add and base.has(Heaviside) and power.is_Integer and 1 < power <= _MAX_STEP_POWER
                else 0
            )
            for piece in [base] * count or [factor]:
                options = distributed(piece) if piece.is_Add and piece.has(Heaviside, DiracDelta) else [piece]
                terms = [term * option for term in terms for option in options]
        return terms

    return distributed(expr.xreplace(steps))


def _delayed(term: Expr, t: Symbol) -> tuple[Expr | None, Waves]:
    switches, others = list[Any](), list[Expr]()
    for factor in Mul.make_args(term):
        base, power = factor.as_base_exp()
        base = base if isinstance(base, Heaviside) and power.is_positive else factor
        if isinstance(base, Heaviside | DiracDelta) and base.has(t):
            switches.append(base)
        else:
            others.append(factor)
    smooth = Mul(*others)
    if not switches:
        return None, _waves(smooth, t)
    if len(impulses := [switch for switch in switches if isinstance(switch, DiracDelta)]) == 1:
        (impulse,) = impulses
        slope, start = _linear(impulse.args[0], t)
        order, delay = int(impulse.args[1]) if impulse.args[1:] else 0, -start / slope
        gates = [step.args[0].subs(t, delay) for step in switches if step is not impulse]
        if not all(gate.is_nonzero for gate in gates):
            raise _NoTransformError
        weights = [(-1) ** j * binomial(order, j) * smooth.diff(t, j).subs(t, delay) for j in range(order + 1)]
        if smooth.has(*JUMPS) or Add(*weights).has(*UNDEFINED):
            raise _NoTransformError
        scale = Mul(*map(Heaviside, gates)) / (abs(slope) * slope**order)
        return delay, {Wave(j - order - 1): c * scale for j, c in enumerate(weights)}
    lines = [_linear(step.args[0], t) for step in switches]
    if any(isinstance(step, DiracDelta) for step in switches) or any(slope != 1 for slope, _ in lines):
        raise _NoTransformError
    for _, start in lines:
        if all((other - start).is_nonnegative for _, other in lines):
            return -start, _waves(smooth.xreplace({t: t - start}), t)
    if any(start.has(*UNDEFINED) or looks_past(-start) for _, start in lines):
        raise _NoTransformError
    last = Max(*[-start for _, start in lines])
    return last, _waves(smooth.xreplace({t: t + last}), t)


def _linear(expr: Expr, t: Symbol) -> tuple[Expr, Expr]:
    slope = expr.diff(t)
    if slope.has(t) or not expr.is_polynomial(t):
        raise _NoTransformError
    return slope, expr.xreplace({t: S.Zero})


def _waves(expr: Expr, t: Symbol) -> Waves:
    if not expr.has(t):
        return {Wave(): expr}
    if expr == t:
        return {Wave(1): S.One}
    if isinstance(expr, RootSum):
        return {RootWave.of(expr, t): S.One}
    if isinstance(expr, Ordinary) and not (plain := expr.as_expr().doit()).has(Ordinary):
        return _waves(plain, t)
    if expr.is_Add:
        return _total([_waves(term, t) for term in Add.make_args(expr)])
    base, exponent = expr.as_base_exp()
    if expr.is_Mul or (exponent.is_Integer and exponent > 1):
        if not expr.is_Mul:
            check_limit(int(exponent), MAX_FORCING_DEGREE, "a power in the forcing")
        product: Waves = {Wave(): S.One}
        for factor in [_waves(f, t) for f in Mul.make_args(expr)] if expr.is_Mul else [_waves(base, t)] * int(exponent):
            product = _total(
                [{w: c * d * e} for p, c in product.items() for q, d in factor.items() for w, e in _times(p, q)]
            )
        return product
    if isinstance(expr, exp) or (expr.is_Pow and not base.has(t) and base.is_nonzero):
        slope, start = _linear(exponent, t)
        return {Wave(rate=slope * log(base)): base**start}
    if not isinstance(expr, sin | cos | sinh | cosh):
        raise _NoTransformError
    slope, start = _linear(expr.args[0], t)
    if isinstance(expr, sinh | cosh):
        return {Wave(rate=slope): exp(start) / 2, Wave(rate=-slope): exp(-start) / (2 if expr.func is cosh else -2)}
    even, odd = (sin(start), cos(start)) if isinstance(expr, sin) else (cos(start), -sin(start))
    return _total([{Wave(frequency=slope): even}, {Wave(frequency=slope, is_sine=True): odd}])


def _times(p: Wave, q: Wave) -> Iterator[tuple[Wave, Expr]]:
    """A product of waves as a sum."""
    if isinstance(p, RootWave) or isinstance(q, RootWave):
        if Wave() not in (p, q):
            raise _NoTransformError
        yield q if p == Wave() else p, S.One
        return
    wave = Wave(p.power + q.power, p.rate + q.rate, is_sine=p.is_sine != q.is_sine)
    yield replace(wave, frequency=p.frequency + q.frequency), -S.Half if p.is_sine and q.is_sine else S.Half
    yield replace(wave, frequency=p.frequency - q.frequency), -S.Half if q.is_sine and not p.is_sine else S.Half


def _total(sums: list[Waves]) -> Waves:
    total: Waves = {}
    for wave, c in (pair for waves in sums for pair in waves.items()):
        if wave.frequency.could_extract_minus_sign():
            wave, c = replace(wave, frequency=-wave.frequency), -c if wave.is_sine else c
        total[wave] = total.get(wave, S.Zero) + c
    return {wave: c for wave, c in total.items() if c != 0 and not (wave.is_sine and wave.frequency == 0)}
