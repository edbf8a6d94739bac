"""Generators that the addition theorems tie together, such as ``cos(u + v)``, ``cos(u - v)`` and ``cos(u)``."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from typing import Any

from sympy import Add, Dummy, Expr, I, Matrix, Rational, S, cos, cosh, exp, expand, expand_trig, sin, sinh, tan, tanh

from .field import Field, Frac

# Beyond this a multiple of an angle gives a polynomial that is slower than the hidden relation.
_MAX_MULTIPLE = 12
_MAX_TURN_DENOMINATOR = 64

_CIRCULAR = (sin, cos, tan)
_HYPERBOLIC = (sinh, cosh, tanh)

Terms = Iterable[tuple[tuple[int, ...], int]]


def substituted(field: Field, terms: Terms, values: Mapping[int, Frac]) -> Frac:
    """The polynomial with these terms at these values of its generators."""
    return field.sum(math.prod((values[i] ** e for i, e in enumerate(m) if e), start=field(c)) for m, c in terms)


def _in_units(arguments: Mapping[int, Expr]) -> tuple[list[Expr], dict[int, list[int]]]:
    """The largest parts of which all the arguments are whole sums, and how often each argument has each."""
    rows: dict[int, dict[Expr, Any]] = {i: {} for i in arguments}
    for i, argument in arguments.items():
        for c, term in (part.as_coeff_Mul(rational=True) for part in Add.make_args(expand(argument))):
            rows[i][term] = c
    terms = list(dict.fromkeys(term for row in rows.values() for term in row))
    units = [reduce(Rational.gcd, (abs(row[term]) for row in rows.values() if term in row)) or S.One for term in terms]
    counts = {i: [int(row.get(term, 0) / unit) for term, unit in zip(terms, units)] for i, row in rows.items()}
    return [unit * term for unit, term in zip(units, terms)], counts


def unfolded_forms(gens: Mapping[int, Expr]) -> dict[int, Expr] | None:
    """Each generator in functions of independent arguments, or None if they already are."""
    turns = {i: g for i, g in gens.items() if isinstance(g, _CIRCULAR) and (g.args[0] / S.Pi).is_Rational}
    forms = dict(gens)
    if len(turns) > 1 and math.lcm(*((g.args[0] / S.Pi).q for g in turns.values())) <= _MAX_TURN_DENOMINATOR:
        forms |= {i: g.rewrite(exp) for i, g in turns.items()}
    for family in (_CIRCULAR, _HYPERBOLIC, exp):
        members = {i: g for i, g in gens.items() if isinstance(g, family) and not (g.args[0] / S.Pi).is_algebraic}
        units, counts = _in_units({i: g.args[0] for i, g in members.items()})
        rows = list(set(map(tuple, counts.values())))
        if rows and max(abs(c) for row in rows for c in row) <= _MAX_MULTIPLE and Matrix(rows).rank() < len(rows):
            names = {Dummy(): unit for unit in units}
            for i, g in members.items():
                forms[i] = _unfolded(g.func, Add(*[c * name for c, name in zip(counts[i], names)])).xreplace(names)
    return forms if forms != gens else None


def _unfolded(function: Any, argument: Expr) -> Expr:
    if function in (tan, tanh):
        top, bottom = (sin, cos) if function is tan else (sinh, cosh)
        return _unfolded(top, argument) / _unfolded(bottom, argument)
    return expand(exp(argument)) if function is exp else expand_trig(function(argument))


_FROM_EXPONENTIAL: Mapping[Any, Callable[[Frac, Frac], Frac]] = {
    exp: lambda z, i: z,
    cos: lambda z, i: (z + 1 / z) / 2,
    sin: lambda z, i: (1 / z - z) * i / 2,
    tan: lambda z, i: (1 - z * z) * i / (z * z + 1),
    cosh: lambda z, i: (z + 1 / z) / 2,
    sinh: lambda z, i: (z - 1 / z) / 2,
    tanh: lambda z, i: (z * z - 1) / (z * z + 1),
}


def cancels_in_exponentials(terms: Terms, gens: Mapping[int, Expr]) -> bool:
    """Whether a polynomial is zero once its waves are written in exponentials; far faster than SymPy's `expand`."""
    waves: dict[int, Any] = {i: g for i, g in gens.items() if type(g) in _FROM_EXPONENTIAL}
    units, counts = _in_units({i: g.args[0] * (I if isinstance(g, _CIRCULAR) else 1) for i, g in waves.items()})
    if len(waves) < 2 or any(abs(c) > 500 for row in counts.values() for c in row):
        return False
    field = Field(len(units) + len(gens) + 1)
    *symbols, unit = map(field, field.backend.gens)
    field.relations[len(symbols)] = field.lifted(unit.num) ** 2 + 1
    values = {i: unit if g is I else symbol for (i, g), symbol in zip(gens.items(), symbols[len(units) :])}
    for i, g in waves.items():
        power = math.prod((z**c for z, c in zip(symbols, counts[i])), start=field.one)
        values[i] = _FROM_EXPONENTIAL[type(g)](power, unit)
    return not substituted(field, terms, values)
