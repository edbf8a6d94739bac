"""Arithmetic on values that carry a derivative, an error bound and an exponent of their own.

The 36th Narayana polynomial is about 10**174000 at z = 2, so doubles alone cannot hold it.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays.doubles import Complexes, Reals

#: The unit roundoff. A complex sum is off by at most one of these, and a product by sqrt(5).
ROUNDOFF = 2.0**-53
#: Covers whatever underflows, and keeps an exact zero from having no magnitude to scale by.
TINY = 2.0**-960
#: Points are kept below this modulus, so that their differences are finite.
HUGE = 1e300


class Scaled(NamedTuple):
    """``value * 2**exponent``, with the derivative ``slope`` and the bound ``error`` in the same unit.

    ``size`` is ``abs(value)``. The fields are arrays, or scalars for a constant. ``size + error``
    lies between ``2**-drift`` and about 1.
    """

    value: Any
    slope: Any
    size: Any
    error: Any
    exponent: Any
    drift: int

    def lost(self) -> NDArray[np.bool_]:
        """Where the value is of the order of its rounding error, as at the double nearest to a root."""
        return self.size <= 3 * self.error

    def log_bound(self) -> Reals:
        """The logarithm of an upper bound on the modulus."""
        return np.log(self.size + self.error) + np.log(2) * self.exponent


Function = Callable[[Complexes], Sequence[Scaled]]
"""Takes points to the values there of one polynomial, or of several."""


def normalized(value: Any, slope: Any, size: Any, error: Any, exponent: Any) -> Scaled:
    shift = np.frexp(size + error)[1]
    factor = np.ldexp(1.0, -shift)
    return Scaled(value * factor, slope * factor, size * factor, error * factor, exponent + shift, 1)


def constant(value: complex) -> Scaled:
    """A nonzero constant, taken to be the rounded form of an exact one."""
    size = abs(value)
    return normalized(value, 0.0, size, ROUNDOFF * size + 2.0**-1022 * (size < 2.0**-1022), np.int64(0))


def linear(z: Complexes, root: complex) -> Scaled:
    """``z - root``, where ``root`` is taken to be the rounded form of an exact one."""
    value = z - root
    size = np.abs(value)
    return normalized(value, 1.0, size, ROUNDOFF * size + (ROUNDOFF * abs(root) + TINY), np.int64(0))


def multiply(a: Scaled, b: Scaled) -> Scaled:
    """``a * b``."""
    size = a.size * b.size
    error = (a.size + a.error) * b.error + a.error * b.size + 2.25 * ROUNDOFF * size
    parts = a.value * b.value, a.slope * b.value + a.value * b.slope, size, error, a.exponent + b.exponent
    # Nothing cancels in a product, so it can go a long way before it needs rescaling.
    drift = a.drift + b.drift
    return Scaled(*parts, drift) if drift < 32 else normalized(*parts)


def add(a: Scaled, b: Scaled) -> Scaled:
    """``a + b``."""
    exponent = np.maximum(a.exponent, b.exponent)
    p, q = (np.ldexp(1.0, np.maximum(x.exponent - exponent, -962).astype(np.intc)) for x in (a, b))
    value = p * a.value + q * b.value
    size = np.abs(value)
    error = p * a.error + q * b.error + ROUNDOFF * size + TINY
    return normalized(value, p * a.slope + q * b.slope, size, error, exponent)


def subtract(a: Scaled, b: Scaled) -> Scaled:
    """``a - b``."""
    return add(a, b._replace(value=-b.value, slope=-b.slope))
