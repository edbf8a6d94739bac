"""Values of formulas in floating point, at a precision that rises until the wanted digits stop changing."""

from __future__ import annotations

import inspect
import math
import threading
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import mpmath
from mpmath.libmp import NoConvergence

from ..errors import ConvergenceError, InputError, SingularError
from ..limits import MAX_CANCELLED_BITS

Number: TypeAlias = Any
"""One of mpmath's, whose classes belong to their context."""

Body: TypeAlias = Callable[..., Number]
"""A formula, called with a `Context` and its arguments."""

_GUARD_BITS = 40
_DOUBLE_BITS = 53
_BELOW_DOUBLES = -1100
_MAX_FAILURES = 5
_MAX_STEPWISE = 40
_FALLING = {"asc": False} if "asc" in inspect.signature(mpmath.polyroots).parameters else {}
_threads = threading.local()


def series_term(above: Sequence[Any], below: Sequence[Any], n: int, watch: Callable[..., None] | None = None) -> Any:
    """The coefficient of ``x**n`` in above/below, for coefficients in any ring with ``below[0] = 1``.

    Multiplying both by ``below(-x)`` leaves only even powers below, which halves n (Bostan and Mori).
    `watch` sees the number of terms passed, and the values that are held.
    """
    zero, passed = below[0] * 0, 1
    while n > _MAX_STEPWISE:
        mirrored = [-c if k % 2 else c for k, c in enumerate(below)]
        above, below = (product(p, mirrored, zero, slice(odd, None, 2)) for p, odd in ((above, n % 2), (below, 0)))
        n, passed = n // 2, passed * 2
        if watch:
            watch(passed, below)
    return stepwise_term(above, below, n)


def stepwise_term(above: Sequence[Any], below: Sequence[Any], n: int, watch: Callable[..., None] | None = None) -> Any:
    """The same by running the recurrence."""
    zero, recent = below[0] * 0, list[Any]()
    for k in range(n + 1):
        term = (above[k] if k < len(above) else zero) - sum((c * t for c, t in zip(below[1:], recent)), zero)
        recent = [term, *recent[: len(below) - 1]]
        if watch:
            watch(k + 1, recent)
    return recent[0]


def product(p: Sequence[Any], q: Sequence[Any], zero: Any, wanted: slice = slice(None)) -> list[Any]:
    """Some coefficients of the product of two polynomials."""
    return [
        sum((p[i] * q[k - i] for i in range(max(k - len(q) + 1, 0), min(k + 1, len(p)))), zero)
        for k in range(len(p) + len(q) - 1)[wanted]
    ]


class Context(mpmath.MPContext):  # type: ignore[misc]
    """mpmath's functions with a precision of their own, and those that generated code needs besides."""

    nudged = False

    def is_count(self, n: Number) -> bool:
        if self.nudged:
            raise ZeroDivisionError  # a term of a recurrence is infinite only where its coefficients are
        return bool(self.isint(n) and self.re(n) >= 0)

    def series_term(self, above: Sequence[Number], below: Sequence[Number], n: Number) -> Number:
        if not self.is_count(n):
            raise InputError(f"the index must be a nonnegative integer, got {n}")
        return series_term([*map(self.convert, above)], [*map(self.convert, below)], int(self.re(n)))

    def root_sum(self, coeffs: Sequence[Number], term: Callable[[Number], Number]) -> Number:
        return self.fsum(map(term, self.simple_roots(coeffs)))

    def simple_roots(self, coeffs: Sequence[Number]) -> list[Number]:
        """For falling coefficients. `ZeroDivisionError` if two roots cannot be told apart at this precision."""
        steps = self.prec + 10 * len(coeffs)
        roots = self.polyroots(coeffs, maxsteps=steps, cleanup=False, extraprec=self.prec, **_FALLING)
        for root in roots:
            slope = [c * k * root ** (k - 1) for k, c in enumerate(reversed(coeffs)) if k]
            if abs(self.fsum(slope)) <= self.ldexp(self.fsum(slope, absolute=True), -self.prec // 3):
                raise ZeroDivisionError
        return list(roots)


def _value_at(precision: int, body: Body, args: Sequence[Any], nudged: bool = False) -> Number | None:
    """None if it divides by zero. Where roots meet, the sum over them is the limit of its `nudged` values."""
    if not hasattr(_threads, "context"):
        _threads.context = Context()
    mp = _threads.context
    with mp.workprec(precision):
        mp.nudged, step = nudged, mp.ldexp(nudged, -precision // 4)
        try:
            return mp.convert(body(mp, *[_read(mp, x) + (step and step * mp.sqrt(k + 2)) for k, x in enumerate(args)]))
        except (ZeroDivisionError, NoConvergence):
            return None


def _read(mp: Context, value: Any) -> Number:
    """A double stands for its shortest decimal."""
    if isinstance(value, complex):
        return mp.mpc(_read(mp, value.real), _read(mp, value.imag))
    return mp.mpf(repr(float(value))) if isinstance(value, float) else mp.convert(value)


def settled(body: Body, args: Sequence[Any], bits: int, floor: float = -math.inf) -> Number:
    """The value to `bits` bits. A part that is only noise beside the other is zero, as is all below ``2**floor``."""
    precision, before, failures = bits + _GUARD_BITS, None, 0
    while precision <= MAX_CANCELLED_BITS + 8 * bits:
        if (value := _value_at(precision, body, args)) is None:
            if (failures := failures + 1) > _MAX_FAILURES:
                raise SingularError("the formula is infinite at this point")
            value = _value_at(precision, body, args, nudged=True) if args else None
        if value is not None and before is not None:
            mp = value.context
            if not mp.isfinite(value):
                return value
            size = mp.mag(value)
            if value and mp.mag(value - before) < size - bits - 4:
                with mp.workprec(precision):
                    pairs = (value.real, before.real), (value.imag, before.imag)
                    real, imag = (now if abs(now - then) < abs(now) / 2 else mp.zero for now, then in pairs)
                    return mp.mpc(real, imag) if imag else real
            if size < floor and precision > -2 * floor:
                return mp.zero
        precision, before = 2 * precision, value
    raise ConvergenceError("the formula has no value that can be vouched for: it may be a hidden zero")


# What generated code calls.


def formula_in_doubles(body: Body, args: Sequence[Any]) -> float | complex:
    if not all(arg == arg and abs(arg) != math.inf for arg in args):
        return math.nan
    value = settled(body, args, _DOUBLE_BITS, _BELOW_DOUBLES)
    return complex(value) if value.imag else float(value.real)


def formula_in_arrays(body: Body, args: Sequence[Any], broadcast: Any, array: Any) -> Any:
    """NumPy's two functions are handed in, so that it need not be imported here."""

    def value(point: Sequence[Any]) -> float | complex:
        try:
            return formula_in_doubles(body, point)
        except SingularError:
            return math.nan  # one pole must not spoil a plot

    points = broadcast(0, *args)
    return array([value(point[1:]) for point in points]).reshape(points.shape)[()]


def formula_in_mpmath(body: Body, args: Sequence[Any]) -> Number:
    bits = mpmath.mp.prec
    return +mpmath.mp.convert(settled(body, args, bits, _BELOW_DOUBLES - bits))
