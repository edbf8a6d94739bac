"""The exact number that a float stands for."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import TypeVar

from mpmath.libmp import from_rational, prec_to_dps
from sympy import Basic, Float, Rational

from ..compat.stand_ins import without_stand_ins
from ..limits import MAX_DIGITS, check_limit

Tree = TypeVar("Tree", bound=Basic)

_DOUBLE_BITS = 53
# A decimal that leaves this many of a float's digits unused was typed, and arithmetic has only nudged it.
_SPARE_DIGITS = 3


class Evaluated(int):
    """A precision at which constants such as ``sqrt(2)`` are shown as floats too, as they are after `evalf`."""


def roundoff(precision: int) -> Float:
    """A float that stands for `precision`: its unit roundoff, negative if it is `Evaluated`."""
    return Float._new((int(isinstance(precision, Evaluated)), 1, -precision, 1), int(precision))


def precision_of(value: object) -> int | None:
    """The bits of a float, such as a roundoff; None for anything else."""
    if not isinstance(value, Float):
        return None
    return Evaluated(value._prec) if value._mpf_ == (1, 1, -value._prec, 1) else value._prec


def least(*precisions: int | None) -> int | None:
    """The lowest of the precisions, `Evaluated` if any is. None stands for exact."""
    lowest = min(filter(None, precisions), default=None)
    return Evaluated(lowest) if lowest and Evaluated in map(type, precisions) else lowest


def least_precision(exprs: Iterable[Basic]) -> int | None:
    """The bits of the least precise float anywhere in `exprs`."""
    return least(*[precision_of(number) for expr in exprs if not expr.is_Rational for number in expr.atoms(Float)])


def decimal_value(number: Float) -> Rational:
    """A short decimal within two units in the last place, or else the shortest one that rounds to `number`.

    Short means up to 12 digits for a double, so that ``0.1*3`` is 3/10.
    """
    return _decimal(number)[0]


def with_decimals(expr: Tree) -> Tree:
    """`expr` as it stands, with each rounded result replaced by its exact value and each float by its decimal."""
    expr = without_stand_ins(expr, exact=True)
    return expr.xreplace({number: decimal_value(number) for number in expr.atoms(Float)})


def look_rounded(exprs: Iterable[Basic]) -> bool:
    """Whether some float needs its last three digits, as the result of a computation does and a typed one does not."""
    return not all(_decimal(number)[1] for number in {number for expr in exprs for number in expr.atoms(Float)})


def _decimal(number: Float) -> tuple[Rational, bool]:
    """The decimal, and whether it is a short one."""
    sign, mantissa, exponent, bits = map(int, number._mpf_)
    check_limit(abs(exponent + bits) * 3 // 10, MAX_DIGITS, "the decimal exponent of a float")
    if not mantissa:
        return Rational(0), True
    precision = max(number._prec, bits)
    above, below = mantissa << max(exponent, 0), 1 << max(-exponent, 0)
    lead = _decimal_exponent(above, below)
    few = prec_to_dps(precision) - _SPARE_DIGITS
    p, q = _to_digits(above, below, lead, max(few, 1))
    ulp = exponent + bits - precision
    short = few > 0 and abs(p * below - above * q) << max(-ulp, 0) <= 2 * q * below << max(ulp, 0)
    if not short and precision == _DOUBLE_BITS and abs(exponent + bits) < 1000:
        p, q = Decimal(repr(above / below)).as_integer_ratio()
    elif not short:
        digits = max(few, 1)
        while from_rational(p, q, precision, "n")[1:] != number._mpf_[1:]:
            digits += 1
            p, q = _to_digits(above, below, lead, digits)
    return Rational(-p if sign else p, q), short


def _decimal_exponent(above: int, below: int) -> int:
    """The least e with ``above/below < 10**e``."""
    e = (above.bit_length() - below.bit_length() - 1) * 30103 // 100000 - 1
    while above * 10 ** max(-e, 0) >= below * 10 ** max(e, 0):
        e += 1
    return e


def _to_digits(above: int, below: int, lead: int, digits: int) -> tuple[int, int]:
    up, down = 10 ** max(digits - lead, 0), 10 ** max(lead - digits, 0)
    return (2 * above * up + below * down) // (2 * below * down) * down, up
