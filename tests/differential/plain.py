"""The value of a SymPy expression at a place, by walking its tree. SymPy does none of the arithmetic."""

from functools import lru_cache

import sympy
from sympy import And, Derivative, Eq, Ne, Or, Piecewise, Subs, sympify

from tests.differential.oracle import NEGLIGIBLE, Spec, derivative, f, members, mp, read_float, stand_in_for_f

CONSTANTS = {sympy.pi: +mp.pi, sympy.E: +mp.e, sympy.I: mp.j}
FUNCTIONS = {
    sympy.Pow: lambda base, exponent: base ** (int(exponent) if mp.isint(exponent) else exponent),
    sympy.Abs: abs,
    sympy.conjugate: mp.conj,
    sympy.chebyshevt: lambda j, t: members(Spec("chebyshev_t"), int(j) + 1, t)[-1],
    sympy.chebyshevu: lambda j, t: members(Spec("chebyshev_u"), int(j) + 1, t)[-1],
    f: stand_in_for_f,
} | {getattr(sympy, name): getattr(mp, name) for name in "sin cos tan sinh cosh exp log sign re im atan".split()}  # noqa: SIM905


class Walker:
    """Gives (value, radius): how far the value can move if each float moves by the relative amount `unit`."""

    def __init__(self, unit=0):
        self.unit = unit

    def __call__(self, e, at):
        if e.is_Rational:
            return mp.mpf(e.p) / e.q, 0
        if e.is_Float:
            value = read_float(e)
            return value, self.unit * abs(value)
        if e in at:
            return at[e], 0
        if e in CONSTANTS:
            return CONSTANTS[e], 0
        if e.is_Add:
            return total([self(term, at) for term in e.args])
        if e.is_Mul:
            return product([self(factor, at) for factor in e.args])
        if e.func in FUNCTIONS:
            return self.apply(FUNCTIONS[e.func], e.args, at)
        if isinstance(e, Piecewise):
            return next(self(value, at) for value, condition in e.args if self.holds(condition, at))
        if isinstance(e, Subs):
            value, radius = self(e.expr, at | {v: self(p, at)[0] for v, p in zip(e.variables, e.point)})
            return value, radius + self.unit * abs(value)
        if isinstance(e, Derivative) and e.expr.func == f:

            def model(at):
                return self(e.expr, at)[0]

            for symbol in e.variables:
                model = derivative(model, symbol)
            return model(at), 0
        return self.other(e, at)

    def apply(self, function, args, at):
        values, radii = zip(*[self(arg, at) for arg in args])
        value = function(*values)
        moved = [
            function(*values[:i], values[i] + radius, *values[i + 1 :]) for i, radius in enumerate(radii) if radius
        ]
        return value, sum(abs(other - value) for other in moved)

    def holds(self, condition, at):
        if isinstance(condition, And | Or):
            return (all if isinstance(condition, And) else any)(self.holds(part, at) for part in condition.args)
        if isinstance(condition, Eq | Ne):
            return (abs(self(condition.lhs - condition.rhs, at)[0]) < NEGLIGIBLE) == isinstance(condition, Eq)
        return bool(condition.subs(exact_place(condition, at)))

    def other(self, e, at):
        raise NotImplementedError(f"the test cannot evaluate {e}")


def total(terms):
    return mp.fsum(value for value, _ in terms), sum(radius for _, radius in terms)


def product(factors):
    value, radius = mp.one, 0
    for factor, spread in factors:
        value, radius = value * factor, radius * (abs(factor) + spread) + spread * abs(value)
    return value, radius


def exact_place(e, at):
    return {symbol: sympy.Rational(mp.nstr(at[symbol], 100)) for symbol in e.free_symbols}


@lru_cache(maxsize=1024)
def _number(e, place):
    return Walker()(e, dict(place))[0]


def number(e, at):
    """The value of an input, its floats read as decimals."""
    e = sympify(e)
    return _number(e, tuple((symbol, at[symbol]) for symbol in e.free_symbols))


def numbers(rows, at):
    return mp.matrix([[number(e, at) for e in row] for row in rows])


def spec_at(spec, at):
    values, interval = (tuple(number(e, at) for e in part) for part in (spec.values, spec.interval))
    return spec._replace(values=values, interval=interval)
