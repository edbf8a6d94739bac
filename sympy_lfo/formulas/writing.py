"""Results that may be long: when they are factored, and how they are rounded."""

from __future__ import annotations

from sympy import Add, Expr, Mul, expand

from ..ring import Frac, Ring, approximate

# Without FLINT, factoring a longer or higher result takes far longer than computing it.
_MAX_FACTORED_TERMS = 60
_MAX_FACTORED_DEGREE = 12


def written(ring: Ring, value: Frac) -> Expr:
    """`value`, factored if it is short, and rounded if the ring has floats."""
    short = (
        not value
        or type(value.num) is int
        or (value.length <= _MAX_FACTORED_TERMS and ring.backend.total_degree(value.num) <= _MAX_FACTORED_DEGREE)
    )
    if ring.precision and any(ring.gens[i].is_number for i in ring.generators_of(value.num)):
        with ring.exactly():
            exact = ring.write(value, expanded=True)
        return rounded_once(exact, ring.precision)
    return ring.write(value, expanded=not short)


def rounded_once(exact: Expr, bits: int) -> Expr:
    """Each coefficient as one float: multiples of pi or of a radical, rounded apart, could cancel to noise."""
    if exact.is_number:
        return approximate(exact, bits)
    constants: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(expand(exact, deep=False, power_exp=False, power_base=False, log=False)):
        factors = Mul.make_args(term)
        rest = Mul(*[factor for factor in factors if not factor.is_number])
        constants.setdefault(rest, []).append(Mul(*[factor for factor in factors if factor.is_number]))
    sums = {rest: Add(*parts) for rest, parts in constants.items()}
    return Add(*[rest * (c if c in (1, -1) else approximate(c, bits)) for rest, c in sums.items()])
