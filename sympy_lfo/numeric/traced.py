"""Arithmetic in doubles that records its steps, so that the rounding error of a result can be bounded afterwards.

The error is, to first order, the sum over all steps of the step's own error times the derivative of the result by
that step, and one backward pass gives all the derivatives (Linnainmaa, BIT 16, 1976). A bound carried forwards
would grow exponentially along a three-term recurrence, whose true error does not.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from ..expressions import numerics
from ..expressions.quotient import from_text

Doubles: TypeAlias = Any
"""A NumPy array or scalar, real or complex."""

# Covers one step: a complex quotient, a library function, or the distance from an argument to its decimal.
_STEP_ERROR = 4 * 2.0**-53
_UNDERFLOW = 2.0**-1020

_FUNCTIONS: dict[str, tuple[Callable[[Doubles], Doubles], Callable[[Doubles, Doubles], Doubles]]] = {
    "exp": (np.exp, lambda x, value: value),
    "sin": (np.sin, lambda x, value: np.cos(x)),
    "cos": (np.cos, lambda x, value: -np.sin(x)),
    "sinh": (np.sinh, lambda x, value: np.cosh(x)),
    "cosh": (np.cosh, lambda x, value: np.sinh(x)),
    "sqrt": (np.sqrt, lambda x, value: 0.5 / value),
    "log": (np.log, lambda x, value: 1 / x),
}


class Step:
    """A value, and the earlier steps that it was computed from with its derivative by each."""

    __slots__ = ("slopes", "trace", "value")
    __array_ufunc__ = None  # so that a NumPy constant on the left leaves the operation to us

    def __init__(self, trace: Trace, value: Doubles, *slopes: tuple[Step, Doubles]) -> None:
        self.trace, self.value, self.slopes = trace, value, slopes
        trace.steps.append(self)

    def __add__(self, given: Any) -> Step:
        other = self.trace.convert(given)
        value = self.value + other.value
        if not value.all():  # a zero that came of cancelling would hide the errors of whatever it multiplies
            value = value + (value == 0) * (2.0**-80 * self.value)
        return Step(self.trace, value, (self, 1), (other, 1))

    def __mul__(self, given: Any) -> Step:
        other = self.trace.convert(given)
        return Step(self.trace, self.value * other.value, (self, other.value), (other, self.value))

    def __truediv__(self, given: Any) -> Step:
        other = self.trace.convert(given)
        value = self.value / other.value
        return Step(self.trace, value, (self, 1 / other.value), (other, -value / other.value))

    def __pow__(self, exponent: Any) -> Step:
        if not isinstance(exponent, int):
            return self.trace.exp(self.trace.log(self) * exponent)
        if exponent == 1:
            return self
        return Step(self.trace, self.value**exponent, (self, exponent * self.value ** (exponent - 1)))

    def __neg__(self) -> Step:
        return Step(self.trace, -self.value, (self, -1))

    def __abs__(self) -> Step:
        return Step(self.trace, size := abs(self.value), (self, self.value.conjugate() / size))

    def __sub__(self, other: Any) -> Step:
        return self + -other

    def __rsub__(self, other: Any) -> Step:
        return -self + other

    def __rtruediv__(self, other: Any) -> Step:
        return self.trace.convert(other) / self

    def __rpow__(self, other: Any) -> Step:
        return self.trace.convert(other) ** self

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        raise NotImplementedError  # the points of an array may belong to different branches

    __hash__ = object.__hash__


class Trace:
    """Stands in for `numerics.Context`. What it lacks raises `NotImplementedError`, and is then done in mpmath."""

    def __init__(self) -> None:
        self.steps: list[Step] = []

    def convert(self, value: Any) -> Step:
        if isinstance(value, Step):
            return value
        return Step(self, np.float64(value) if isinstance(value, int) else np.asarray(value)[()])

    mpf = convert

    def __getattr__(self, name: str) -> Any:
        if name in _CONSTANTS:
            return self.convert(_CONSTANTS[name])
        if name not in _FUNCTIONS:
            raise NotImplementedError
        function, slope = _FUNCTIONS[name]

        def call(given: Any) -> Step:
            x = self.convert(given)
            if name in ("sqrt", "log") and np.iscomplexobj(x.value):
                raise NotImplementedError  # no derivative tells on which side of the cut a value lies
            return Step(self, value := function(x.value), (x, slope(x.value, value)))

        return call

    def quotient(self, text: str, *args: Any) -> Step:
        return self.convert(from_text(text).by_horner(lambda *parts: self.convert(from_parts(*parts)))(*args))

    def sum_of_modes(self, polynomial: str, weight: str, kernel: Callable[[Step], Any]) -> Step:
        return self.convert(sum(self.convert(c) * kernel(self.convert(root)) for root, c in _modes(polynomial, weight)))

    def real_if(self, args: Sequence[Step], value: Step) -> Step:
        return value if any(np.iscomplexobj(arg.value) for arg in args) else self.re(value)

    def re(self, given: Any) -> Step:
        x = self.convert(given)
        return Step(self, x.value.real, (x, 1))

    def fdiv(self, above: int, below: int) -> Step:
        return self.convert(above / below)

    def unless_zero(self, x: Step, body: numerics.Body) -> Step:
        return body(self, x)

    def switched(self, given: Any, at_zero: Any, rest: Callable[[], Any]) -> Step:
        x, value = self.convert(given), self.convert(rest())
        if np.iscomplexobj(x.value):
            raise NotImplementedError
        on = np.where(abs(x.value) > self.error_bound([(x, 1)]), x.value > 0, np.nan)[()]
        return Step(self, on * value.value, (value, on))

    def error_bound(self, weights: Iterable[tuple[Step, Doubles]]) -> Doubles:
        """For the sum of those steps times their weights. A weight may be a column, for several sums at once."""
        derivatives, bound = dict[Step, Doubles](), 0.0
        for step, weight in weights:
            derivatives[step] = derivatives.get(step, 0) + weight
        for step in reversed(self.steps):
            if (derivative := derivatives.pop(step, None)) is not None:
                bound = bound + abs(derivative) * (abs(step.value) + _UNDERFLOW / _STEP_ERROR)
                for earlier, slope in step.slopes:
                    share = derivative * slope
                    derivatives[earlier] = derivatives[earlier] + share if earlier in derivatives else share
        return _STEP_ERROR * bound


_CONSTANTS = {"pi": np.pi, "e": np.e, "j": 1j, "one": 1.0}


def from_parts(real: Fraction, imag: Fraction) -> float | complex:
    return complex(real, imag) if imag else float(real)


@lru_cache(maxsize=4096)
def _modes(polynomial: str, weight: str) -> list[tuple[complex, complex]]:
    """The roots and the weight at each, where two precisions agree on the weights to the last bit."""
    rough, fine = (
        [(complex(root), complex(c)) for root, c in numerics.modes_of(polynomial, weight, bits)] for bits in (256, 512)
    )
    if any(min(abs(root - z) / abs(root) + abs(c - w) / abs(c or 1) for z, w in rough) > 2**-52 for root, c in fine):
        raise NotImplementedError
    return fine
