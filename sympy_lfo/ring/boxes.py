"""Rectangles that surely hold a complex number, over mpmath's interval functions, which keep no global state."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from threading import RLock, get_ident
from typing import Any

import mpmath
from mpmath.libmp import from_rational, fzero, libmpi, mpf_abs, mpf_add, mpf_neg, mpf_shift, mpf_sign, to_int

from .elements import Number, Raw

Span = tuple[Raw, Raw]

SHARED_PRECISION = RLock()
"""Held around calls that set FLINT's one precision, or in which SymPy sets mpmath's."""

ZERO: Span = (fzero, fzero)

# Reducing a larger argument of exp or sin takes as many bits of log(2) or pi.
_MAX_ARGUMENT_BITS = 10_000


class NoEnclosure(ArithmeticError):
    """The value has no bounds at this precision, and perhaps at none."""


@lru_cache(maxsize=64)
def _context(thread: int, bits: int) -> Any:
    return mpmath.mp.clone()


def context(bits: int) -> Any:
    """An mpmath context of this precision that no other thread uses."""
    found = _context(get_ident(), bits)
    found.prec = bits
    return found


def span_sign(span: Span) -> int:
    """The sign of all its points, or 0 if it holds zero."""
    return 1 if mpf_sign(span[0]) > 0 else -1 if mpf_sign(span[1]) < 0 else 0


def log_size(*values: Raw) -> float:
    """An integer e such that the largest modulus is in ``[2**(e - 1), 2**e)``."""
    return max((value[2] + value[3] for value in values if value[1]), default=float("-inf"))


def log_width(span: Span) -> float:
    return log_size(libmpi.mpi_delta(span, 10))


@dataclass(frozen=True)
class Box:
    """Arithmetic rounds outwards at `bits`. A part that is exactly zero stays so, which settles branch cuts."""

    real: Span
    imag: Span
    bits: int

    @classmethod
    def rational(cls, top: int, bottom: int, bits: int) -> Box:
        return cls((from_rational(top, bottom, bits, "f"), from_rational(top, bottom, bits, "c")), ZERO, bits)

    @classmethod
    def around(cls, value: Number, radius: Number, bits: int, real: bool = False) -> Box:
        spread = (mpf_neg(radius._mpf_), radius._mpf_)
        x, y = (libmpi.mpi_add((part._mpf_, part._mpf_), spread, bits) for part in (value.real, value.imag))
        return cls(x, ZERO if real else y, bits)

    @property
    def is_real(self) -> bool:
        return self.imag == ZERO

    @property
    def holds_zero(self) -> bool:
        return not (span_sign(self.real) or span_sign(self.imag))

    @property
    def size(self) -> float:
        """Both parts are below ``2**size``."""
        return log_size(*self.real, *self.imag)

    @property
    def width(self) -> float:
        """Both sides are below ``2**width``."""
        return max(log_width(self.real), log_width(self.imag))

    def integer(self) -> int | None:
        """The integer that the box has shrunk to, if any."""
        low, high = self.real
        exact = self.is_real and low == high and low[2] >= 0 and self.size < _MAX_ARGUMENT_BITS
        return int(to_int(low)) if exact else None

    def centre(self) -> Box:
        x, y = (mpf_shift(mpf_add(*span, self.bits + 2, "n"), -1) for span in (self.real, self.imag))
        return Box((x, x), (y, y), self.bits)

    def number(self, ctx: Any) -> Number:
        """The centre, with a part that may be zero as zero."""
        x, y = (libmpi.mpi_mid(span, ctx.prec) if span_sign(span) else fzero for span in (self.real, self.imag))
        return ctx.make_mpc((x, y))

    def _with(self, other: Box | int, operation: Callable[..., tuple[Span, Span]]) -> Box:
        if isinstance(other, int):
            other = Box.rational(other, 1, self.bits)
        return Box(*operation((self.real, self.imag), (other.real, other.imag), self.bits), self.bits)

    def __add__(self, other: Box | int) -> Box:
        return self._with(other, libmpi.mpci_add)

    def __sub__(self, other: Box | int) -> Box:
        return self._with(other, libmpi.mpci_sub)

    def __mul__(self, other: Box | int) -> Box:
        if isinstance(other, Box) and self.is_real and other.is_real:
            return self.of_real(libmpi.mpi_mul(self.real, other.real, self.bits))
        return self._with(other, libmpi.mpci_mul)

    def __truediv__(self, other: Box) -> Box:
        if other.holds_zero:
            raise NoEnclosure
        return self._with(other, libmpi.mpci_div)

    def __pow__(self, exponent: int) -> Box:
        if exponent < 0:
            return Box.rational(1, 1, self.bits) / self**-exponent
        if self.is_real:
            return self.of_real(libmpi.mpi_pow_int(self.real, exponent, self.bits))
        real, imag = libmpi.mpci_pow_int((self.real, self.imag), exponent, self.bits)
        return Box(real, imag, self.bits)

    def __abs__(self) -> Box:
        return self.of_real(libmpi.mpci_abs((self.real, self.imag), self.bits))

    def of_real(self, span: Span) -> Box:
        return Box(span, ZERO, self.bits)

    def times_i(self) -> Box:
        return Box(libmpi.mpi_neg(self.imag), self.real, self.bits)

    def conjugate(self) -> Box:
        return Box(self.real, libmpi.mpi_neg(self.imag), self.bits)

    def sign(self) -> int:
        """Of a real number."""
        if not self.is_real or (self.holds_zero and self.real != ZERO):
            raise NoEnclosure
        return span_sign(self.real)

    def _entire(self, function: Callable[..., tuple[Span, Span]]) -> Box:
        if self.size > _MAX_ARGUMENT_BITS:
            raise NoEnclosure
        return Box(*function((self.real, self.imag), self.bits), self.bits)

    def exp(self) -> Box:
        return self._entire(libmpi.mpci_exp)

    def cos(self) -> Box:
        return self._entire(libmpi.mpci_cos)

    def sin(self) -> Box:
        return self._entire(libmpi.mpci_sin)

    @property
    def straddles_cut(self) -> bool:
        return not (self.is_real or span_sign(self.imag) or span_sign(self.real) > 0)

    def arg(self) -> Box:
        if self.holds_zero or self.straddles_cut:
            raise NoEnclosure
        return self.of_real(libmpi.mpi_atan2(self.imag, self.real, self.bits))

    def log(self) -> Box:
        angle = self.arg()
        return Box(libmpi.mpi_log(abs(self).real, self.bits), angle.real, self.bits)

    def power(self, exponent: Box) -> Box:
        """The principal value."""
        if (whole := exponent.integer()) is not None:
            return self**whole
        if self.holds_zero and exponent.sign() > 0:
            top = abs(self).real[1]
            radius = mpf_abs(self.of_real((top, top)).power(exponent).real[1]) if top != fzero else top
            return Box((mpf_neg(radius), radius), (mpf_neg(radius), radius), self.bits)
        if self.is_real and (halves := (exponent * 2).integer()) is not None:
            root = self.of_real(libmpi.mpi_sqrt(abs(self).real, self.bits))
            return (root if self.sign() > 0 else root.times_i()) ** halves
        return (self.log() * exponent).exp()


def horner(coeffs: Sequence[Box | int], point: Box) -> Box:
    """The polynomial with these coefficients, lowest first."""
    total = point.of_real(ZERO)
    for c in reversed(coeffs):
        total = total * point + c
    return total
