"""The value of a constant to any accuracy, whatever cancels in it."""

from __future__ import annotations

from mpmath.libmp import dps_to_prec, mpf_pos
from sympy import Expr, Float, I, Rational, S

from ..errors import ConvergenceError, InputError
from ..inputs import brief
from ..limits import MAX_CANCELLED_BITS
from .boxes import ZERO, Box, Span, context, log_size, log_width, span_sign
from .elements import Number
from .enclosures import Enclosures
from .proofs import proves_zero

# A proof of zero is dearer than a value to this many more bits.
_BITS_BEFORE_PROOF = 500


def approximate(expr: Expr, bits: int) -> Expr:
    """The constant `expr` as a `Float`, or ``Float + I*Float``, with `bits` correct bits in each part.

    Floats in `expr` count as the decimals that they stand for. The result is ``S.Zero`` only if that
    is proved. A part is left out if it cannot be told from zero at 500 bits below the last of the other.
    `ConvergenceError` if the value can neither be bounded away from zero nor proved to be zero.
    """
    return as_float(enclosure(expr, bits + 4).number(context(bits + 8)), bits)


def as_float(value: Number, bits: int) -> Expr:
    """An mpmath number of any context, rounded to a SymPy one."""
    real, imag = (Float._new(mpf_pos(p._mpf_, bits, "n"), bits) if p else S.Zero for p in (value.real, value.imag))
    return real + I * imag if imag else real


def root_as_float(root: Number, digits: int) -> Expr:
    """A root that is known to ten more digits, rounded to `digits`. A part that is noise beside the other is zero."""
    tiny = abs(root) / 10 ** (digits + 4)
    parts = (part if abs(part) > tiny else 0 for part in (root.real, root.imag))
    return as_float(context(dps_to_prec(digits + 10)).mpc(*parts), dps_to_prec(digits))


def enclosure(expr: Expr, bits: int) -> Box:
    """A box as tight as `approximate` describes."""
    if expr.free_symbols:
        raise InputError(f"a number is needed, got {brief(expr)}")
    longest = max((max(abs(r.p), r.q).bit_length() for r in expr.atoms(Rational)), default=0)
    extra, tried = 32, False
    while extra <= MAX_CANCELLED_BITS + 8 * longest:
        box = Enclosures(bits + extra, wanted=bits).get(expr)
        if box and all(is_settled(span, box, bits) for span in (box.real, box.imag)):
            return box
        if box and box.holds_zero and extra >= _BITS_BEFORE_PROOF and not tried:
            if proves_zero(expr):
                return Box(ZERO, ZERO, bits)
            tried = True
        extra *= 2
    raise ConvergenceError(f"{brief(expr)} could not be evaluated: it may be zero or infinite in a way that is hidden")


def is_settled(span: Span, box: Box, bits: int) -> bool:
    if span_sign(span):
        return log_width(span) < log_size(*span) - bits - 1
    return span == ZERO or (not box.holds_zero and log_size(*span) < box.size - bits - _BITS_BEFORE_PROOF)
