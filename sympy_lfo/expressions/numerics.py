"""Values of formulas in floating point, at a precision that rises until the wanted digits stop changing."""

from __future__ import annotations

import inspect
import math
import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, TypeAlias

import mpmath
from mpmath.libmp import NoConvergence

from ..algebra.isolation import integer_roots
from ..errors import ConvergenceError, InputError, SingularError
from ..limits import MAX_CANCELLED_BITS
from .quotient import Point, from_text

Number: TypeAlias = Any
"""One of mpmath's, whose classes belong to their context."""

Body: TypeAlias = Callable[..., Number]
"""A formula, called with a context and its arguments.

The context has mpmath's functions and the public methods of `Context`. `numeric.traced.Trace` is one for doubles.
"""

Row: TypeAlias = Mapping[int, Fraction]
"""A sum of the terms that a `Body` lists: their coefficients, by position."""

DOUBLE_BITS = 53
BELOW_DOUBLES = -1100
"""No double is as small as 2 to this power."""

_GUARD_BITS = 40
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

    def quotient(self, text: str, *args: Number) -> Number:
        """The `Quotient` of that text. Its only errors are those of `args`."""
        if not all(map(self.isfinite, args)):
            return from_text(text).by_horner(
                lambda *parts: self.mpc(*map(self.convert, parts)) if parts[1] else self.convert(parts[0])
            )(*args)
        (real, imag, below), exponent = from_text(text).exactly([*map(self._as_point, args)], self.prec + 10)
        value = self.mpc(self.ldexp(real, exponent), self.ldexp(imag, exponent)) if imag else self.ldexp(real, exponent)
        return value / below

    def _as_point(self, arg: Number) -> Point:
        value = self.convert(arg)
        if not value:
            return 0, 0, 1
        if abs(self.mag(value)) > MAX_CANCELLED_BITS:
            raise InputError(f"a point of size 2**{self.mag(value)} is out of range")
        places = max(-(-(self.prec - self.mag(value)) // 32) * 32, 0)
        return int(self.ldexp(value.real, places)), int(self.ldexp(value.imag, places)), 1 << places

    def sum_of_modes(self, polynomial: str, weight: str, kernel: Callable[[Number], Number]) -> Number:
        # Only the powers of two, so that most calls find the roots known.
        found = modes_of(polynomial, weight, 1 << self.prec.bit_length())
        return self.fsum(self.convert(c) * kernel(+self.convert(root)) for root, c in found)

    def real_if(self, args: Sequence[Number], value: Number) -> Number:
        """A `value` that is known to be real if `args` are."""
        return value if any(arg.imag for arg in args) else value.real

    def unless_zero(self, x: Number, body: Body) -> Number:
        return body(self, x) if x else 0

    def switched(self, x: Number, at_zero: Number, rest: Callable[[], Number]) -> Number:
        """``Heaviside(x, at_zero) * rest()``. Before the step `rest` may be huge, and is not computed."""
        return 0 if x < 0 else rest() if x > 0 else at_zero * rest()

    def root_sum(self, coeffs: Sequence[Number], term: Callable[[Number], Number]) -> Number:
        return self.fsum(map(term, self.simple_roots(coeffs))) if all(map(self.isfinite, coeffs)) else self.nan

    def simple_roots(self, coeffs: Sequence[Number]) -> list[Number]:
        """For falling coefficients. `ZeroDivisionError` if two roots cannot be told apart at this precision."""
        steps = self.prec + 10 * len(coeffs)
        roots = self.polyroots(coeffs, maxsteps=steps, cleanup=False, extraprec=self.prec, **_FALLING)
        for root in roots:
            slope = [c * k * root ** (k - 1) for k, c in enumerate(reversed(coeffs)) if k]
            if abs(self.fsum(slope)) <= self.ldexp(self.fsum(slope, absolute=True), -self.prec // 3):
                raise ZeroDivisionError
        return list(roots)


@lru_cache(maxsize=64)
def _roots_of(polynomial: str, bits: int) -> list[Number]:
    ((terms, _),) = from_text(polynomial).factors
    coeffs = [terms.get((k,), (0, 0))[0] for k in range(max(terms)[0] + 1)]
    return integer_roots(coeffs, bits)


@lru_cache(maxsize=4096)
def modes_of(polynomial: str, weight: str, bits: int) -> list[tuple[Number, Number]]:
    """The roots of a square-free integer polynomial without a root 0, and the weight at each; both are `Quotient`s."""
    mp = _context()
    with mp.workprec(bits):
        return [(root, mp.quotient(weight, root)) for root in _roots_of(polynomial, bits)]


def _context() -> Context:
    if not hasattr(_threads, "context"):
        _threads.context = Context()
    return _threads.context


def _value_at(precision: int, body: Body, args: Sequence[Any], nudged: bool = False) -> Number | None:
    """None if it divides by zero. Where roots meet, the sum over them is the limit of its `nudged` values."""
    mp = _context()
    with mp.workprec(precision):
        mp.nudged, step = nudged, mp.ldexp(nudged, -precision // 4)
        try:
            value = body(mp, *[_read(mp, x) + (step and step * mp.sqrt(k + 2)) for k, x in enumerate(args)])
        except (ZeroDivisionError, NoConvergence):
            return None
        return value if type(value) is int else mp.convert(value)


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
        if type(value) is int:  # nothing was rounded
            return _context().convert(value)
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


def shared(body: Body) -> Body:
    """`body` for one point, run once at each precision however many of its values are `settled`."""
    runs: dict[tuple[int, bool], Any] = {}

    def run(mp: Context, *args: Number) -> Any:
        if (mp.prec, mp.nudged) not in runs:
            runs[mp.prec, mp.nudged] = body(mp, *args)
        return runs[mp.prec, mp.nudged]

    return run


def as_body(body: Body | str) -> Body:
    """Text is a `Quotient` of the arguments."""
    return (lambda mp, *args: mp.quotient(body, *args)) if isinstance(body, str) else body


def table_as_text(rows: Iterable[Row]) -> str:
    return ";".join(" ".join(f"{k:x},{c.numerator:x},{c.denominator:x}" for k, c in row.items()) for row in rows)


@lru_cache(maxsize=64)
def table_from_text(text: str) -> list[Row]:
    rows = ([[int(part, 16) for part in term.split(",")] for term in row.split()] for row in text.split(";"))
    return [{k: Fraction(above, below) for k, above, below in row} for row in rows]


def are_finite(args: Sequence[Any]) -> bool:
    return all(arg == arg and abs(arg) != math.inf for arg in args)


def as_double(value: Number) -> float | complex:
    return complex(value) if value.imag else float(value.real)


def _sums(body: Body, rows: Iterable[Row]) -> Iterator[Body]:
    run = shared(body)

    def total(row: Row, mp: Context, *args: Number) -> Number:
        terms = run(mp, *args)
        return sum(mp.mpf(c.numerator) * terms[k] / c.denominator for k, c in row.items())

    return (partial(total, row) for row in rows)


def sums_in_doubles(body: Body, rows: Iterable[Row], args: Sequence[Any]) -> Iterator[float | complex]:
    return (formula_in_doubles(total, args) for total in _sums(body, rows))


def _in_rows(values: list[Any], shape: tuple[int, ...]) -> Any:
    return [values[i * shape[1] : (i + 1) * shape[1]] for i in range(shape[0])] if shape else values[0]


# What generated code calls; `numeric.lambdified` has the same for arrays.


def formula_in_doubles(body: Body | str, args: Sequence[Any]) -> float | complex:
    if any(arg != arg for arg in args):
        return math.nan
    if isinstance(body, str) and are_finite(args) and all(type(arg) in (float, complex, int) for arg in args):
        return from_text(body).in_doubles(args)
    return as_double(settled(as_body(body), args, DOUBLE_BITS, BELOW_DOUBLES))


def formula_in_mpmath(body: Body | str, args: Sequence[Any]) -> Number:
    bits = mpmath.mp.prec
    return +mpmath.mp.convert(settled(as_body(body), args, bits, BELOW_DOUBLES - bits))


def series_in_doubles(body: Body, table: str, shape: tuple[int, ...], args: Sequence[Any]) -> Any:
    """For each row of the table, that sum of the terms that `body` lists. A scalar has the `shape` ()."""
    return _in_rows(list(sums_in_doubles(body, table_from_text(table), args)), shape)


def series_in_mpmath(body: Body, table: str, shape: tuple[int, ...], args: Sequence[Any]) -> Any:
    values = _in_rows([formula_in_mpmath(total, args) for total in _sums(body, table_from_text(table))], shape)
    return mpmath.matrix(values) if shape else values
