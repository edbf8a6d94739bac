"""The formulas without floats that need a source all the same, because a float that is put in would not survive."""

from __future__ import annotations

from sympy import Add, Expr, Heaviside, Mul, Pow, Rational, exp

_MAX_MILD_DEGREE = 8  # so low a polynomial loses few digits, and stays a plain one
_MAX_MILD_BITS = 30


def is_delicate(exact: Expr) -> bool:
    """Whether a formula without floats is in a form of ours that floats would not survive. Others are left to SymPy."""
    if exact.is_number:
        long = any(r.p.bit_length() > _MAX_MILD_BITS for r in exact.atoms(Rational))
        return exact.is_Add and (long or has_high_powers(exact))
    # Before a step, the decaying terms after it overflow.
    return has_high_powers(exact) or has_cleared_radicals(exact) or (exact.has(Heaviside) and exact.has(exp))


def has_high_powers(exact: Expr) -> bool:
    return any(power.exp.is_Integer and power.exp > _MAX_MILD_DEGREE for power in exact.atoms(Pow))


def has_cleared_radicals(exact: Expr) -> bool:
    """Whether it has the root of a sum in a sum, as a ring makes of ``1/(a + sqrt(a**2 + 1))``."""
    powers = (factor for total in exact.atoms(Add) for term in total.args for factor in Mul.make_args(term))
    return any(isinstance(p, Pow) and not p.exp.is_Integer and p.base.is_Add and p.base.free_symbols for p in powers)
