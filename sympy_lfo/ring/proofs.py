"""Proofs that an expression is zero wherever it is defined. A failure proves nothing."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import sympy
from sympy import Add, Dummy, Expr, Float, I, Mul, Piecewise, Pow, Rational, S, default_sort_key, exp, log
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.relational import Relational
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction
from sympy.matrices.expressions.matexpr import MatrixElement

from .algebraic import separation
from .boxes import SHARED_PRECISION, context
from .enclosures import Enclosures, can_be_written_out, written_out
from .floats import decimal_value

_MAX_ALGEBRAIC_BITS = 70_000
_MAX_CASE_DEPTH = 4
_MAX_PERIOD = 6
_MAX_WRITTEN_TERMS = 100
_MAX_RELATION_COEFFICIENT = 1000

_FAILURES = (ArithmeticError, ValueError, TypeError, NotImplementedError, sympy.PolynomialError)

_ANGLES = (sympy.atan, sympy.acot, sympy.asin, sympy.acos, sympy.asec, sympy.acsc)
_LOGARITHMS = (log, sympy.asinh, sympy.acosh, sympy.atanh, sympy.acoth)

_ORDERING = (sympy.Max, sympy.Min, sympy.Heaviside, sympy.Lt, sympy.Le, sympy.Gt, sympy.Ge)
_EVALUATED_IN_FULL = (Add, Mul, Pow, sympy.Function, *_ORDERING)

# On these `simplify` calls `equals`, which takes cancelling digits for a zero.
_COMPARED_NUMERICALLY = (Piecewise, sympy.floor, sympy.ceiling, sympy.frac, sympy.Mod)


def algebraic_zero(expr: Expr) -> bool | None:
    """Whether an algebraic constant is zero; None for other expressions, and where the degree is out of reach."""
    if expr.is_Rational:
        return expr == 0
    if (gap := separation(expr)) is None:
        return None
    bits = 128
    while bits < _MAX_ALGEBRAIC_BITS:
        box = Enclosures(bits).get(expr)
        if box and (not box.holds_zero or box.size < -gap):
            return box.holds_zero
        bits = max(bits * 3 // 2, min(4 * bits, gap + 128))
    return None


def proves_zero(expr: Any, depth: int = 0) -> bool:
    expr = expr.xreplace({number: decimal_value(number) for number in expr.atoms(Float)})
    expr = expr.xreplace({symbol: S.Zero for symbol in expr.free_symbols if symbol.is_zero})
    if (found := algebraic_zero(expr)) is not None:
        return found
    with SHARED_PRECISION, suppress(*_FAILURES):
        expr = expr.replace(lambda e: _plainer(e) is not None, _plainer)
        # With an integral or a sum in it, SymPy may never finish.
        masks = {part: part.as_dummy() for part in expr.atoms(ExprWithLimits)}
        unknowns = {form: _arbitrary(form) for form in masks.values()}
        expr = expr.xreplace({part: unknowns[form] for part, form in masks.items()})
        if any(map(_cancels, _forms(expr))):
            return True
        expr = expr.xreplace({symbol: Dummy(real=True) for symbol in _compared(expr) if symbol.is_real is None})
        if depth < _MAX_CASE_DEPTH and (cases := _cases(expr)):
            return all(proves_zero(case, depth + 1) for case in cases)
        if not expr.has(*_COMPARED_NUMERICALLY):
            return any(sympy.simplify(form) == 0 for form in {expr, sympy.expand_trig(expr)})
    return False


def _plainer(part: Any) -> Expr | None:
    """`part` in more usual terms, where that is quickly done."""
    if isinstance(part, sympy.Derivative) or (isinstance(part, ExprWithLimits) and _is_quickly_done(part)):
        return part.doit(deep=False)
    if isinstance(part, sympy.frac | sympy.ceiling):
        return part.rewrite(sympy.floor, deep=False)
    if isinstance(part, sympy.Abs):
        return Mul(*map(sympy.Abs, Mul.make_args(sympy.factor(part.args[0]))))
    if part.is_Pow and not part.exp.is_Integer and part.base.free_symbols and part.base.is_polynomial():
        return sympy.factor(part.base) ** part.exp
    return written_out(part) if can_be_written_out(part) else None


def _is_quickly_done(part: Any) -> bool:
    if not isinstance(part, sympy.Product) and part.function.is_polynomial(*part.variables):
        return True
    lengths = [] if isinstance(part, sympy.Integral) else [last - first for _, first, last in part.limits]
    return bool(lengths) and all(length.is_Integer and abs(length) < _MAX_WRITTEN_TERMS for length in lengths)


def _arbitrary(expr: Expr) -> Expr:
    """An unknown function of the same symbols, so that its derivatives stay unknown too."""
    return sympy.Function("_arbitrary")(Dummy(), *sorted(expr.free_symbols, key=default_sort_key))


def _forms(expr: Any) -> Iterator[Expr]:
    """Equal expressions, in which ever more relations show."""
    expr = expr.replace(_has_expanded_form, lambda e: sympy.expand_func(e) if e.is_Function else e)
    expr = expr.replace(_has_indices, lambda e: e.func(e.args[0], *map(sympy.expand, e.args[1:])))
    yield expr
    expr = _with_independent_logarithms(sympy.expand_log(expr))
    yield expr
    waves = (TrigonometricFunction, HyperbolicFunction)
    yield expr.replace(lambda e: isinstance(e, waves) and separation(e) is None, lambda e: e.rewrite(exp, deep=False))
    complements = (sympy.erfc, sympy.binomial, sympy.factorial, sympy.RisingFactorial, sympy.re, sympy.im, sympy.Abs)
    if expr.has(*complements) or expr.has(*_ANGLES, *_LOGARITHMS[1:]):
        yield sympy.expand_complex(expr) if expr.has(sympy.re, sympy.im, sympy.Abs) else expr.rewrite(sympy.erf)
        yield expr.rewrite(*[_ANGLES + _LOGARITHMS[1:], log])


def _has_indices(expr: Any) -> bool:
    return isinstance(expr, sympy.Indexed | MatrixElement)


def _has_expanded_form(expr: Any) -> bool:
    return isinstance(expr, sympy.gamma | sympy.polygamma | sympy.beta | sympy.harmonic)


def _cancels(expr: Expr) -> bool:
    """Whether, multiplied out, the algebraic coefficient of each product of the other factors is zero."""
    if expr.has(S.NaN, S.ComplexInfinity):
        return False
    collected: dict[Expr, list[Expr]] = {}
    for term in Add.make_args(expr.expand().as_numer_denom()[0].expand()):
        others, algebraic = sympy.sift(Mul.make_args(term), lambda f: separation(f) is None, binary=True)
        collected.setdefault(sympy.powsimp(Mul(*others), combine="exp"), []).append(Mul(*algebraic))
    return all(algebraic_zero(Add(*coefficients)) for coefficients in collected.values())


def _with_independent_logarithms(expr: Expr) -> Expr:
    """`expr` without those logarithms and angles of algebraic numbers that are rational sums of the others.

    PSLQ guesses a relation. It is proved by the product of the exponentials being 1 and the sum below ``2*pi``.
    """
    calls = [e for e in expr.atoms(*_ANGLES, *_LOGARITHMS) if separation(e.args[0]) is not None]
    boxes = Enclosures(128 + 32 * len(calls))
    ctx = context(boxes.bits - 16)
    basis: list[tuple[Expr, Expr, Any]] = [(I * S.Pi, S.NegativeOne, ctx.pi * ctx.euler)]
    found = {}
    for call in sorted(calls, key=default_sort_key):
        unit = I if isinstance(call, _ANGLES) else S.One
        if (box := boxes.get(unit * call)) is None or box.size < -64:
            continue
        number = box.number(ctx)
        new = (unit * call, exp(sympy.expand_mul(unit * call.rewrite(log))), number.real + ctx.euler * number.imag)
        logarithms, exponentials, values = zip(*basis, new)
        relation = ctx.pslq(values, maxcoeff=_MAX_RELATION_COEFFICIENT, maxsteps=10_000)
        if relation and relation[-1]:
            total = boxes.get(Add(*map(Mul, relation, logarithms)))
            if total and total.size < 0 and algebraic_zero(Mul(*map(Pow, exponentials, relation)) - 1):
                found[call] = Add(*[Rational(-c, relation[-1]) * e / unit for c, e in zip(relation, logarithms[:-1])])
                continue
        basis.append(new)
    return expr.xreplace(found)


def _compared(expr: Any) -> set[Expr]:
    """Symbols that must be real for `expr` to have a value, as in ``Max(a, 0)``."""
    if isinstance(expr, Piecewise):
        return _compared(expr.args[0].args[1])
    found = set().union(*map(_compared, expr.args)) if isinstance(expr, _EVALUATED_IN_FULL) else set()
    ordered: Any = expr.args if isinstance(expr, _ORDERING) else ()
    lines = [arg.as_coeff_Add()[1].as_coeff_Mul()[1] for arg in ordered]
    return found | {line for line in lines if line.is_Symbol}


def _cases(expr: Any) -> list[Expr]:
    """`expr` on sets that together cover its domain, and on each of which some function of it is simpler."""
    for part in sympy.postorder_traversal(expr):
        if (phase := _phase(part)) is not None:
            for n in sorted(phase.free_symbols, key=default_sort_key):
                if n.is_integer and (slope := phase.diff(n)).is_Rational and 1 < slope.q <= _MAX_PERIOD:
                    residues = [i for i in range(slope.q) if slope.q % 2 or n.is_even in (None, i % 2 == 0)]
                    return [expr.subs(n, slope.q * Dummy(integer=True) + i).expand() for i in residues]
        if isinstance(part, sympy.KroneckerDelta) and (index := next((i for i in part.args[:2] if i.is_Symbol), None)):
            other = part.args[0] + part.args[1] - index
            if not other.has(index):
                return [expr.xreplace({part: S.Zero}), expr.subs(index, other)]
        if (kink := _kink(part)) is None or not kink.is_extended_real:
            continue
        for symbol in sorted(kink.free_symbols, key=lambda e: (bool(e.is_Dummy), default_sort_key(e))):
            if symbol.is_real and (slope := kink.diff(symbol)).is_Rational and slope:
                rest, distance = kink - slope * symbol, Dummy(positive=True)
                if not rest.has(symbol):
                    return [expr.subs(symbol, (value - rest) / slope) for value in (distance, -distance, 0)]
    return []


def _phase(part: Any) -> Expr | None:
    """The expression that may change by a whole number and leave `part` as it is, or change it by as much."""
    if part.is_Pow and part.base == -1:
        return part.exp / 2
    if isinstance(part, TrigonometricFunction | exp):
        return part.args[0] / (2 * S.Pi * (I if isinstance(part, exp) else 1))
    if isinstance(part, sympy.Mod):
        return part.args[0] / part.args[1]
    return part.args[0] if isinstance(part, sympy.floor | sympy.ceiling | sympy.frac) else None


def _kink(part: Any) -> Expr | None:
    """The expression at whose zeros `part` passes from one formula to another."""
    args = part.args
    if isinstance(part, sympy.Abs | sympy.sign | sympy.Heaviside):
        return args[0]
    if isinstance(part, sympy.Max | sympy.Min | Relational):
        return args[0] - args[1]
    return None
