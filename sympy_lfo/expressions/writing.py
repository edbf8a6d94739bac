"""Results that may be long: when they are factored, and how they are rounded."""

from __future__ import annotations

from functools import lru_cache
from typing import Any

from mpmath.libmp import from_rational
from sympy import Add, DiracDelta, Expr, Float, Heaviside, I, Mul, Pow, cos, cosh, exp, expand, sin, sinh
from sympy.core.evalf import pure_complex

from ..errors import ConvergenceError
from ..ring import Frac, Ring, approximate
from .sequences import UNDEFINED

# Without FLINT, factoring a longer or higher result takes far longer than computing it.
_MAX_FACTORED_TERMS = 60
_MAX_FACTORED_DEGREE = 12


def written(ring: Ring, value: Frac) -> Expr:
    """`value`, factored if it is short, and rounded if the ring has floats."""
    short = (
        not value
        or isinstance(value.num, int)
        or (value.length <= _MAX_FACTORED_TERMS and ring.backend.total_degree(value.num) <= _MAX_FACTORED_DEGREE)
    )
    if ring.precision and any(ring.gens[i].is_number for i in ring.generators_of(value.num)):
        with ring.exactly():
            exact = ring.write(value, expanded=True)
        return rounded_once(exact, ring.precision)
    return ring.write(value, expanded=not short)


def rounded_once(exact: Expr, bits: int) -> Expr:
    """`in_floats` of the expanded expression."""
    return in_floats(expand(exact, deep=False, power_exp=False, power_base=False, log=False), bits)


def is_value(expr: Any) -> bool:
    """Whether it is a number that can be rounded."""
    return bool(expr.is_Rational or (expr.is_number and not expr.has(DiracDelta, *UNDEFINED)))


def in_floats(exact: Any, bits: int) -> Any:
    """The same formula with each coefficient as one float: multiples of pi, rounded apart, could cancel to noise."""
    return _rounded_number(exact, int(bits)) if is_value(exact) else _rounded_formula(exact, int(bits))


@lru_cache(maxsize=1024)  # the entries of a matrix share their denominators
def _rounded_formula(exact: Any, bits: int) -> Any:
    if exact.is_Add or exact.is_Mul:
        constants: dict[tuple[Expr, ...], list[Expr]] = {}
        for term in Add.make_args(exact):
            factors = Mul.make_args(term)
            rest = tuple(factor for factor in factors if not is_value(factor))
            constants.setdefault(rest, []).append(Mul(*[factor for factor in factors if factor not in rest]))
        terms = []
        for rest, parts in constants.items():
            number, others = _coefficient(Add(*parts), bits), [_rounded_formula(factor, bits) for factor in rest]
            terms += [Mul(part, *others) for part in (Add.make_args(number) if exact.is_Add else [number])]
        return Add(*terms)
    if isinstance(exact, Pow):
        return Pow(*(part if part.is_Rational else _rounded_formula(part, bits) for part in exact.args))
    if isinstance(exact, exp | sin | cos | sinh | cosh | Heaviside | DiracDelta):
        return exact.func(_rounded_formula(exact.args[0], bits), *exact.args[1:])
    if exact.is_Relational:
        sides = (in_floats(side, bits) if side.is_Rational else _rounded_formula(side, bits) for side in exact.args)
        return exact.func(*sides, evaluate=False)
    return exact


def _coefficient(number: Expr, bits: int) -> Expr:
    """As a ring writes it: a part that is exactly 1 or -1 stays so."""
    parts = pure_complex(number, or_real=True)
    if not parts or not all(part.is_Rational for part in parts):
        return _rounded_number(number, bits)
    real, imag = (part if abs(part) == 1 else _rounded_number(part, bits) for part in parts)
    return real + I * imag if imag else real


def _rounded_number(number: Any, bits: int) -> Expr:
    if number.is_Rational:
        return Float._new(from_rational(number.p, number.q, bits, "n"), bits) if number else number
    try:
        return approximate(number, bits)
    except ConvergenceError:
        if (expanded := number.expand()).has(*UNDEFINED):  # a pole at a complex point
            return expanded
        raise
