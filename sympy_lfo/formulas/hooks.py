"""SymPy's hooks, handed to a `backing.Backing`."""

from __future__ import annotations

from functools import cache, partialmethod
from typing import Any

from mpmath.libmp import dps_to_prec
from sympy import Basic, Expr, Integral, Symbol, simplify, sympify

from ..ring import with_decimals
from .code import Precise, PrecisePrinter

PRINT_METHODS = (
    *("_sympystr", "_sympyrepr", "_latex", "_pretty", "_mathml_content", "_mathml_presentation", "_ccode", "_cxxcode"),
    *("_fcode", "_octave", "_julia", "_maple", "_mcode", "_javascript", "_rcode", "_rust_code", "_jaxcode"),
)
_OPERATORS = ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "neg")


class FromSource(Precise):
    """Series, limits and code, for whatever has a `_backing`."""

    __slots__ = ()
    _backing: Any

    def _eval_nseries(self, x: Symbol, n: int, logx: Expr | None, cdir: int = 0) -> Expr:
        return self._backing.series(x, n, logx, cdir)

    def _eval_as_leading_term(self, x: Symbol, logx: Expr | None, cdir: int) -> Expr:
        return self._backing.leading_term(x, logx, cdir)

    def _eval_is_meromorphic(self, x: Symbol, a: Expr) -> bool | None:
        return None

    def _precise_code(self, printer: PrecisePrinter, **options: Any) -> str:
        return self._backing.code(printer)

    def _symbolic_code(self, printer: Any) -> str:
        return f"({printer._print(self._backing.shown)})"


class Backed(FromSource):
    """Mixed into the class of the expression that is shown, under the same name, and equal to that expression."""

    __slots__ = ()
    _backing: Any = None  # hides a property of the class that is shown
    _base: Any
    _op_priority = 10.0001  # above any other expression, below matrices and Poly

    def __new__(cls, *args: Any, **options: Any) -> Any:
        return cls._base(*args, **options)

    @property
    def func(self) -> Any:
        return self._base

    def __eq__(self, other: object) -> bool:
        own = self._backing
        if not isinstance(other, Backed):
            return bool(own.shown == other)
        theirs = other._backing
        # SymPy's cache must not take one for the other if they round differently.
        same = own.precision == theirs.precision and (not own.precision or own.source == theirs.source)
        return bool(same and own.shown == theirs.shown)

    def __hash__(self) -> int:
        return hash(self._backing.shown)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self._backing).dressed, (self._backing,)

    def _eval_subs(self: Any, old: Any, new: Any) -> Any:
        result = self._backing.subs(old, new)
        if result is None and not (result := self.func(*self.args)._subs(old, new)).compare(self):
            return self
        return result

    def _xreplace(self: Any, rule: Any) -> tuple[Any, bool]:
        result = self._backing.xreplace(rule)
        return Basic._xreplace(self, rule) if result is None else (result, True)

    def _operate(self, name: str, *others: Any) -> Any:
        shown = getattr(super(), name)(*others)
        if isinstance(shown, Backed) or not isinstance(shown, Expr) or shown.is_Atom or shown.is_Matrix:
            return shown
        return self._backing.combined(shown, name, others)

    def _eval_power(self, exponent: Any) -> Any:
        shown = self._backing.shown
        return None if shown.is_Piecewise else shown._eval_power(exponent)

    def diff(self: Any, *symbols: Any, **options: Any) -> Expr:
        return Expr.diff(self, *symbols, **{"simplify": False} | options)  # tidying up would lose the source

    def _eval_derivative(self, x: Expr) -> Expr:
        return self._backing.derivative(x)

    def _eval_derivative_n_times(self: Any, x: Any, n: Any) -> Any:
        if not sympify(n).is_Integer:
            return self.func(*self.args)._eval_derivative_n_times(x, n)
        return Basic._eval_derivative_n_times(self, x, n)

    def _eval_Integral(self, *symbols: Any, **assumptions: Any) -> Expr:
        own = self._backing
        if own.indices():
            return Integral(own.shown, *symbols, **assumptions)
        # A float at an end would be put into the antiderivative's powers.
        return Integral(own.source, *[with_decimals(sympify(limit)) for limit in symbols], **assumptions)

    def replace(self: Any, query: Any, value: Any, *args: Any, **options: Any) -> Any:
        if type(query) is Symbol and isinstance(value, Expr | float) and not (args or options):
            return self.subs(query, value)
        return Basic.replace(self, query, value, *args, **options)

    def _eval_evalf(self, prec: int) -> Expr:
        return self._backing.evalf(prec)

    def evalf(self, n: Any = 15, subs: Any = None, *args: Any, **options: Any) -> Expr:
        if subs:
            # As decimals, or the value would be rounded to their precision on the way.
            exact = {old: with_decimals(sympify(new, strict=True)) for old, new in subs.items()}
            return self._backing.unrounded().subs(exact).evalf(n, None, *args, **options)
        result = self._backing.evalf(dps_to_prec(n or 15))
        return result.evalf(n, None, *args, **options) if result.is_number else result

    n = evalf

    def _eval_simplify(self, **options: Any) -> Expr:
        return self._backing.showing(simplify(self._backing.shown, **options))

    def expand(self, *args: Any, **hints: Any) -> Expr:
        return self._backing.showing(self._backing.shown.expand(*args, **hints))

    def doit(self, **hints: Any) -> Expr:
        return self._backing.doit(**hints)

    def _formula(self) -> Expr:
        return self._backing.shown

    def _printed(self, printer: Any, **options: Any) -> Any:
        return printer._print(self._backing.shown, **options)


for _method in PRINT_METHODS:
    setattr(Backed, _method, Backed._printed)
for _method in _OPERATORS:
    setattr(Backed, f"__{_method}__", partialmethod(Backed._operate, f"__{_method}__"))


def backing_of(expr: object) -> Any:
    """The `Backing`, or None."""
    return expr._backing if isinstance(expr, Backed) else None


def plain(expr: Expr) -> Expr:
    """The ordinary expression that `expr` shows."""
    return expr._backing.shown if isinstance(expr, Backed) else expr


@cache
def _backed_class(base: Any) -> Any:
    # A method of the class must act on the plain class: `make_args`, for one, asks whether something is an instance.
    shared = {name: getattr(base, name) for name in ("make_args", "_from_args", "flatten") if hasattr(base, name)}
    return type(base)(base.__name__, (Backed, base), {"_base": base, "__module__": __name__, **shared})


def with_backing(model: Any, backing: object) -> Expr:
    """A copy of `model` that is `Backed`."""
    base: Any = type(model)
    result: Any = Basic.__new__(_backed_class(base), *model._args)
    for name in ("is_commutative", "nargs", "poly", "fun", "auto"):  # what SymPy's constructors set
        if hasattr(model, name) and not isinstance(getattr(type(model), name, None), property):
            setattr(result, name, getattr(model, name))
    result._backing = backing
    return result
