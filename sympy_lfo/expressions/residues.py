"""The algebra of sums over roots: a term as rational functions of the root times other factors, and its residues."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Add, Dummy, Expr, Mul, Pow, S, exp

from ..algebra.univariate import derivative, divide, extended_gcd, monic, square_free_parts
from ..ring import Frac, Ring

ROOT = Dummy("r", dummy_index=2)
"""The bound variable. It is always this one, so that equal sums compare equal.

Stored text has the index 0. `sympify` makes an `Integer` of that, and SymPy would confuse the two variables.
"""

Parts = dict[Expr, Expr]
"""A term as the sum of ``kernel * weight``: rational weights by kernels such as 1, ``r**n`` and ``exp(r*t)``."""


def split(term: Expr) -> Parts:
    if term.is_rational_function(ROOT):
        return {S.One: term}
    if term.is_Add:
        return _collected((kernel, w) for part in term.args for kernel, w in split(part).items())  # type: ignore[arg-type]
    if term.is_Mul:
        parts: Parts = {S.One: S.One}
        for factor in map(split, Mul.make_args(term)):
            parts = _collected((k * l, v * w) for k, v in parts.items() for l, w in factor.items())
        return parts
    if isinstance(term, Pow) and term.base == ROOT:
        shift, rest = term.exp.as_coeff_Add()
        if shift.is_Integer:
            return {ROOT**rest: ROOT**shift}
    if isinstance(term, exp):
        constant, rest = term.args[0].expand().as_independent(ROOT, as_Add=True)
        return {exp(rest): exp(constant)}
    return {term: S.One}


def _collected(pairs: Iterator[tuple[Expr, Expr]]) -> Parts:
    weights: dict[Expr, list[Expr]] = {}
    for kernel, weight in pairs:
        weights.setdefault(kernel, []).append(weight)
    return {kernel: Add(*terms) for kernel, terms in weights.items()}


def remainder(value: Frac, modulus: Frac) -> Frac:
    return divide(value, modulus)[1].cancel()


def inverse(value: Frac, modulus: Frac) -> Frac:
    """`ZeroDivisionError` if the two have a root in common."""
    _, found, common = extended_gcd(modulus, remainder(value, modulus))
    if common.degree():
        raise ZeroDivisionError
    return found


def reduced(value: Frac, modulus: Frac) -> Frac:
    """The polynomial of lower degree that equals the rational function `value` at the roots of `modulus`."""
    value, below = value.cancel(), value.field.one
    for index, exponent in value.poles.items():
        if (factor := value.field(value.field.factors[index])).degree():
            below *= factor**exponent
    above = remainder((value * below).cancel(), modulus)
    return remainder(above * inverse(below, modulus), modulus) if below.degree() else above


def poles(ring: Ring, below: Frac) -> Iterator[tuple[Frac, int]]:
    """The monic factors, irreducible as far as can be seen, with their multiplicities."""
    for part, multiplicity in square_free_parts(below):
        for factor in ring.irreducible_factors(part):
            yield monic(factor), multiplicity


def principal_part(above: Frac, below: Frac, factor: Frac, multiplicity: int) -> list[Frac]:
    """Polynomials w such that at a root r of `factor`, above/below is ``sum(w[i](r) / (x - r)**(i + 1))``.

    Each is multiplied by the derivative of `factor`, which makes the weights of simple roots short.
    """

    def taylor(value: Frac, count: int) -> list[Frac]:
        series = []
        for k in range(1, count + 1):
            series.append(remainder(value, factor))
            value = derivative(value) / k
        return series

    if multiplicity == 1:
        return [remainder(above * inverse(divide(below, factor)[0], factor), factor)]
    bottom = taylor(below, 2 * multiplicity)[multiplicity:]
    unit, laurent = inverse(bottom[0], factor), list[Frac]()
    for top in taylor(above, multiplicity):
        earlier = factor.field.sum(b * c for b, c in zip(bottom[1:], reversed(laurent)))
        laurent.append(remainder((top - earlier) * unit, factor))
    return [remainder(c * derivative(factor), factor) for c in reversed(laurent)]
