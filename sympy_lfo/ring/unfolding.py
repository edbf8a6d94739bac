"""Generators that the addition theorems tie together, such as ``cos(u + v)``, ``cos(u - v)`` and ``cos(u)``."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from sympy import Expr, Matrix, cos, cosh, exp, expand, expand_trig, sin, sinh, tan, tanh

# Beyond this a multiple of an angle gives a polynomial that is slower than the hidden relation.
_MAX_MULTIPLE = 12

_FAMILIES = ((sin, cos, tan), (sinh, cosh, tanh), (exp,))


def unfolded_forms(gens: Mapping[int, Expr]) -> dict[int, Expr] | None:
    """Each generator in functions of the terms of its argument, where the arguments depend on one another."""
    forms = dict(gens)
    for family in _FAMILIES:
        members = {i: g for i, g in gens.items() if isinstance(g, family) and g.free_symbols}
        if _are_dependent({g.args[0] for g in members.values()}):
            forms |= {i: _unfolded(g.func(expand(g.args[0]))) for i, g in members.items()}
    return forms if forms != gens else None


def _are_dependent(arguments: Collection[Expr]) -> bool:
    rows = [expand(argument).as_coefficients_dict() for argument in arguments]
    if len(rows) < 2 or any(not c.is_Rational or abs(c) > _MAX_MULTIPLE for row in rows for c in row.values()):
        return False
    terms = list({term for row in rows for term in row})
    return bool(Matrix([[row.get(term, 0) for term in terms] for row in rows]).rank() < len(rows))


def _unfolded(call: Expr) -> Expr:
    if isinstance(call, exp):
        return expand(call)
    return expand_trig(call.replace(tan, lambda u: sin(u) / cos(u)).replace(tanh, lambda u: sinh(u) / cosh(u)))
