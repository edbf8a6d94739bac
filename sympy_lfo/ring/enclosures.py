"""A box around the value of an expression.

Arithmetic, roots and the elementary functions are bounded rigorously. A special function is trusted
to mpmath's accuracy, and the effect of the error in its arguments is measured.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce
from typing import Any

import sympy
from mpmath.libmp import NoConvergence, libmpi, mpf_ceil, mpf_floor, prec_to_dps, to_rational
from sympy import CRootOf, Derivative, Expr, Float, Function, Indexed, Piecewise, Product, S, Subs, Sum
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import BooleanFunction
from sympy.matrices.expressions import Determinant, Trace
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.utilities.lambdify import MPMATH_TRANSLATIONS

from .algebraic import root_box, separation
from .boxes import SHARED_PRECISION, ZERO, Box, NoEnclosure, context
from .floats import decimal_value
from .samples import Sample

_GUARD_BITS = 30
_MAX_SUMMED_TERMS = 2_000
_MAX_WRITTEN_SIZE = 6

# Special functions take minutes beyond these, unless that many bits were asked for.
_MAX_SPECIAL_BITS = 10_000
_MAX_SPECIAL_ARGUMENT_BITS = 24

_FAILURES = (ArithmeticError, ValueError, TypeError, NotImplementedError, NoConvergence)


def _rounded(z: Box, direction: Callable[..., Any]) -> Box:
    real, imag = ((direction(low), direction(high)) for low, high in (z.real, z.imag))
    return Box(real, imag, z.bits)


def _real(z: Box) -> Box:
    if not z.is_real:
        raise NoEnclosure
    return z


def _extreme(sign: int, *boxes: Box) -> Box:
    return reduce(lambda a, b: (a + b + abs(a - b) * sign) * Box.rational(1, 2, a.bits), map(_real, boxes))


_RULES: Mapping[Any, Callable[..., Box]] = {
    sympy.Add: lambda *terms: reduce(operator.add, terms),
    sympy.Mul: lambda *factors: reduce(operator.mul, factors),
    sympy.UnevaluatedExpr: lambda z: z,
    sympy.exp: Box.exp,
    sympy.log: lambda z, base=None: z.log() / base.log() if base else z.log(),
    sympy.cos: Box.cos,
    sympy.sin: Box.sin,
    sympy.tan: lambda z: z.sin() / z.cos(),
    sympy.cot: lambda z: z.cos() / z.sin(),
    sympy.sec: lambda z: z.cos() ** -1,
    sympy.csc: lambda z: z.sin() ** -1,
    sympy.cosh: lambda z: z.times_i().cos(),
    sympy.sinh: lambda z: z.times_i().sin().times_i() * -1,
    sympy.Abs: abs,
    sympy.arg: Box.arg,
    sympy.conjugate: Box.conjugate,
    sympy.re: lambda z: z.of_real(z.real),
    sympy.im: lambda z: z.of_real(z.imag),
    sympy.sign: lambda z: Box.rational(z.sign(), 1, z.bits) if z.is_real else z / abs(z),
    sympy.Heaviside: lambda z, at_zero: Box.rational(z.sign() + 1, 2, z.bits) if z.sign() else at_zero,
    sympy.floor: lambda z: _rounded(z, mpf_floor),
    sympy.ceiling: lambda z: _rounded(z, mpf_ceil),
    sympy.frac: lambda z: z - _rounded(z, mpf_floor),
    sympy.Mod: lambda a, b: a - b * _rounded(_real(a) / _real(b), mpf_floor),
    sympy.Max: lambda *boxes: _extreme(1, *boxes),
    sympy.Min: lambda *boxes: _extreme(-1, *boxes),
}


class Enclosures:
    """Boxes at one precision, with symbols at the point `sample`. `wanted` is the accuracy that the caller needs."""

    def __init__(self, bits: int, sample: Sample | None = None, wanted: int = 24) -> None:
        self.bits = bits
        self.sample = sample
        self.wanted = wanted
        self._known: dict[Expr, Box | None] = {}

    def __call__(self, expr: Expr) -> Box:
        """`NoEnclosure` if there is none at this precision."""
        if expr not in self._known:
            try:
                self._known[expr] = self._enclose(expr)
            except _FAILURES:
                self._known[expr] = None
        if (box := self._known[expr]) is None:
            raise NoEnclosure
        return box

    def get(self, expr: Expr) -> Box | None:
        try:
            return self(expr)
        except NoEnclosure:
            return None

    def _enclose(self, expr: Any) -> Box:
        if expr.is_Rational:
            return Box.rational(int(expr.p), int(expr.q), self.bits)
        if expr.is_Float:
            return self(decimal_value(expr))
        if expr is S.ImaginaryUnit:
            return self(S.One).times_i()
        if expr is S.Pi:
            return Box(libmpi.mpi_pi(self.bits), ZERO, self.bits)
        if expr.is_Pow:
            return self(expr.base) ** int(expr.exp) if expr.exp.is_Integer else self._power(*expr.args)
        if type(expr) in _RULES:
            return _RULES[type(expr)](*map(self, expr.args))
        if isinstance(expr, CRootOf):
            return root_box(expr, self.bits)
        if isinstance(expr, Piecewise):
            pieces: Any = expr.args
            return self(next((value for value, condition in pieces if self._holds(condition)), S.NaN))
        if self.sample and self.sample.kind == "smooth" and expr.has(AppliedUndef):
            return self(expr.replace(lambda e: isinstance(e, AppliedUndef), self.sample.formula))
        if can_be_written_out(expr):
            return self(written_out(expr))
        if expr.is_Symbol or isinstance(expr, AppliedUndef | Indexed | MatrixElement | Derivative | Subs):
            return self(self._unknown(expr))
        if isinstance(expr, Sum | Product) and expr.limits[-1][1:] and not expr.has(S.Infinity, S.NegativeInfinity):
            return self._finite(expr)
        if isinstance(expr, Function) and expr.free_symbols and (call := self._at_integers(expr)) is not None:
            return self(call)
        if (name := _mpmath_name(expr)) and hasattr(context(self.bits + _GUARD_BITS), name):
            return self._special(name, [self(arg) for arg in expr.args])
        return self._by_sympy(expr)

    def _at_integers(self, call: Any) -> Expr | None:
        """SymPy's value where the arguments are integers: mpmath has other conventions, as for ``binomial(-3, -5)``."""
        boxes = [self.get(arg) if isinstance(arg, Expr) else None for arg in call.args]
        values = [box.integer() if box else None for box in boxes]
        if any(abs(value or 0) > _MAX_SUMMED_TERMS and arg.free_symbols for arg, value in zip(call.args, values)):
            raise NoEnclosure
        with SHARED_PRECISION:
            return None if None in values else call.func(*values)

    def _power(self, base: Expr, exponent: Expr) -> Box:
        box = self(base)
        if box.straddles_cut and (gap := separation(base, imaginary_part=True)) and box.width < -gap:
            box = box.of_real(box.real)
        return box.power(self(exponent))

    def _holds(self, condition: Any) -> bool:
        if isinstance(condition, BooleanFunction):
            return bool(condition.func(*map(self._holds, condition.args)))
        if not condition.is_Relational:
            return bool(self._at_sample(condition))
        difference = self(condition.lhs) - self(condition.rhs)
        return bool(condition.func((abs(difference) if condition.rel_op in ("==", "!=") else difference).sign(), 0))

    def _unknown(self, expr: Any) -> Expr:
        """The sample's value of a symbol or an arbitrary function. Equal arguments get equal values."""
        if self.sample is None:
            raise NoEnclosure
        if expr.is_Symbol and not isinstance(expr, Indexed | MatrixElement):
            return self.sample.value(expr, expr)
        moved = dict(zip(expr.variables, expr.point)) if isinstance(expr, Subs) else {}
        inner = expr.expr if moved else expr
        call, orders = (inner.expr, dict(inner.variable_count)) if isinstance(inner, Derivative) else (inner, {})
        if isinstance(call, AppliedUndef):
            name, args = call.func.__name__, call.args
        elif isinstance(call, Indexed) or (isinstance(call, MatrixElement) and call.parent.is_symbol):
            name, args = str(call.args[0]), call.args[1:]
        elif isinstance(inner, Derivative) and not moved and (done := inner.doit(deep=False)) != inner:
            return done
        else:
            raise NoEnclosure
        if any([arg for arg in args if arg.has(variable)] != [variable] for variable in orders):
            return expr.doit() if expr.doit() != expr else S.NaN
        places = [(self._place(arg.xreplace(moved)), self._place(orders.get(arg, S.Zero))) for arg in args]
        return self.sample.value((name, *places), inner)

    def _place(self, expr: Expr) -> tuple[int, ...]:
        """The cell of a fine grid that holds the value. Simple numbers are well inside theirs."""
        box = _rounded(self(expr) * 2**30 + self(S.ImaginaryUnit + 1) * Box.rational(377, 1009, self.bits), mpf_floor)
        if box.width > float("-inf") or box.size > self.bits:
            raise NoEnclosure
        return tuple(int(to_rational(span[0])[0]) for span in (box.real, box.imag))

    def _finite(self, expr: Any) -> Box:
        *inner, (index, first, last) = expr.limits
        low, high = self(first).integer(), self(last).integer()
        if low is None or high is None or not -1 <= high - low < _MAX_SUMMED_TERMS:
            return self._by_sympy(expr, constant_only=True)
        term = expr.func(expr.function, *inner) if inner else expr.function
        boxes = (self(term.subs(index, k)) for k in range(low, high + 1))
        if isinstance(expr, Sum):
            return reduce(operator.add, boxes, self(S.Zero))
        return reduce(operator.mul, boxes, self(S.One))

    def _special(self, name: str, args: list[Box]) -> Box:
        if self.bits > _MAX_SPECIAL_BITS + 4 * self.wanted or any(arg.width > -20 for arg in args):
            raise NoEnclosure
        if self.sample and any(arg.size > _MAX_SPECIAL_ARGUMENT_BITS for arg in args):
            raise NoEnclosure
        ctx = context(self.bits + _GUARD_BITS)

        def point(x: Any, y: Any) -> Any:
            return ctx.make_mpc((x, y)) if y[1] else ctx.make_mpf(x)

        centres = [point(c.real[0], c.imag[0]) for c in map(Box.centre, args)]
        value = ctx.convert(getattr(ctx, name)(*centres))
        nearby = [
            getattr(ctx, name)(*centres[:i], corner, *centres[i + 1 :])
            for i, arg in enumerate(args)
            for corner in {point(x, y) for x in arg.real for y in arg.imag} - {centres[i]}
        ]
        radius = 4 * ctx.fsum(abs(other - value) for other in nearby) + ctx.ldexp(abs(value), -self.bits)
        if not ctx.isfinite(radius) or not (value or self.sample):  # a computed zero proves nothing
            raise NoEnclosure
        return Box.around(value, radius, self.bits, real=not any(ctx.im(v) for v in [value, *nearby]))

    def _at_sample(self, expr: Any) -> Any:
        return expr.subs({symbol: self._unknown(symbol) for symbol in expr.free_symbols})

    def _by_sympy(self, expr: Any, constant_only: bool = False) -> Box:
        """What `evalf` gives at two precisions; their difference is taken for the error."""
        if expr.has(AppliedUndef) or (expr.free_symbols and constant_only):
            raise NoEnclosure
        # An integral or a series is slow, and only found to the accuracy that is needed.
        bits = min(self.bits, self.wanted + _GUARD_BITS) if expr.has(ExprWithLimits) else self.bits
        if bits > _MAX_SPECIAL_BITS + 4 * self.wanted or self.bits > 8 * bits:
            raise NoEnclosure
        with SHARED_PRECISION:
            if expr.free_symbols:
                return self(self._at_sample(expr))
            if hasattr(expr, "_as_ordinary"):
                return self(expr._as_ordinary())
            pairs = _evaluated_twice(expr, prec_to_dps(bits))
        if not all(isinstance(part, Float) or part is S.Zero for pair in pairs for part in pair):
            raise NoEnclosure
        ctx = context(bits + _GUARD_BITS)
        rough, value = (ctx.make_mpc(tuple(Float(part)._mpf_ for part in pair)) for pair in pairs)
        if not value:
            raise NoEnclosure
        vouched = min(bits, *(part._prec - 2 for part in pairs[1] if part is not S.Zero))
        radius = 4 * abs(value - rough) + ctx.ldexp(abs(value), -vouched)
        return Box.around(value, radius, self.bits, real=not (value.imag or rough.imag))


@lru_cache(maxsize=256)
def _evaluated_twice(expr: Expr, digits: int) -> list[tuple[Any, Any]]:
    return [expr.evalf(digits + more).as_real_imag() for more in (2, 8)]


def can_be_written_out(expr: Any) -> bool:
    size: Any = expr.arg.rows if isinstance(expr, Determinant | Trace) else S.NaN
    return bool(S(size).is_Integer and size <= _MAX_WRITTEN_SIZE)


def written_out(expr: Any) -> Expr:
    """The determinant or the trace of a small matrix expression, in its entries."""
    matrix = expr.arg.as_explicit()
    return matrix.trace() if isinstance(expr, Trace) else matrix.det(method="berkowitz")


def _mpmath_name(expr: Any) -> str | None:
    """The function of mpmath that SymPy's own `evalf` would call with these arguments."""
    kind = type(expr)
    own = isinstance(expr, Function) and str(kind.__module__).startswith("sympy.") and not hasattr(expr, "_eval_mpmath")
    if own and kind._eval_evalf is Function._eval_evalf and all(isinstance(arg, Expr) for arg in expr.args):
        return MPMATH_TRANSLATIONS.get(kind.__name__, kind.__name__)
    return None
