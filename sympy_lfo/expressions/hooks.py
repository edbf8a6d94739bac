"""SymPy's hooks, handed to a `backing.Backing`."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial, partialmethod
from typing import Any

from mpmath.libmp import dps_to_prec
from sympy import Abs, Add, Basic, Expr, Function, Integral, RootSum, Symbol, im, re, simplify, sympify
from sympy.concrete.expr_with_limits import AddWithLimits
from sympy.utilities.iterables import is_sequence

from ..compat.stand_ins import StandIn
from ..ring import with_decimals
from . import taylor
from .code import Precise, PrecisePrinter, is_lambdifying, precise_code
from .integral import PolynomialIntegral

_OPERATORS = ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "neg")


class FromSource(Precise):
    """Series, limits and code, for whatever has a `_backing`."""

    __slots__ = ()
    _backing: Any

    def _eval_nseries(self, x: Symbol, n: int, logx: Expr | None, cdir: int = 0) -> Expr:
        return taylor.series(self._backing, x, n, logx, cdir)

    def _eval_as_leading_term(self, x: Symbol, logx: Expr | None, cdir: int) -> Expr:
        return taylor.leading_term(self._backing, x, logx, cdir)

    def _eval_is_meromorphic(self, x: Symbol, a: Expr) -> bool | None:
        taylor.require_one_limit(self._backing, x, a)  # `limit` asks this first, and would pass over a later refusal
        return None

    def _precise_code(self, printer: PrecisePrinter, **options: Any) -> str:
        return self._backing.code(printer)

    def _symbolic_code(self, printer: Any) -> str:
        return f"({printer._print(self._backing.shown)})"


class Substitutable(StandIn):
    """Substitution, which is all that a stand-in for an inequality needs."""

    __slots__ = ()

    def _eval_subs(self: Any, old: Any, new: Any) -> Any:
        if (result := self._backing.subs(old, new)) is not None:
            return result
        rebuilt = self.func(*self.args)._subs(old, new)
        return self if rebuilt.compare(self) == 0 else rebuilt

    def _xreplace(self: Any, rule: Any) -> tuple[Any, bool]:
        result = self._backing.xreplace(rule)
        return Basic._xreplace(self, rule) if result is None else (result, True)

    def subs(self: Any, *args: Any, **options: Any) -> Any:
        own = self._backing
        if len(args) == 1 and isinstance(args[0], dict) and args[0]:
            if (exact := own.rationalized(args[0])) is not None:
                return exact
            # With the size first, a term of a recurrence would be written out in the other symbols.
            sizes: dict[Any, Any] = {
                old: new for old, new in args[0].items() if isinstance(old, Symbol) and own.is_index(old)
            }
            if sizes and not any(getattr(new, "free_symbols", isinstance(new, str)) for new in args[0].values()):
                others = {old: new for old, new in args[0].items() if old not in sizes}
                return Basic.subs(Basic.subs(self, others, **options), sizes, **options)
        return Basic.subs(self, *args, **options)

    def replace(self: Any, query: Any, value: Any, *args: Any, **options: Any) -> Any:
        if type(query) is Symbol and isinstance(value, Expr | float) and not (args or options):
            return self.subs(query, value)
        return Basic.replace(self, query, value, *args, **options)

    def doit(self, **hints: Any) -> Expr:
        return self._backing.doit(**hints)


class BackedInequality(Substitutable):
    __slots__ = ()

    def _pythoncode(self: Any, printer: Any, **options: Any) -> str:
        if not is_lambdifying(printer):
            return printer._print(self._backing.shown)
        source = self._backing.source
        return f"({precise_code(printer, source.lhs - source.rhs)} {self.rel_op} 0)"

    _numpycode = _mpmathcode = _lambdacode = _pythoncode


class Backed(Substitutable, FromSource):
    """The stand-in for an expression."""

    __slots__ = ()
    _op_priority = 10.0001  # above any other expression, below matrices and Poly

    def _operate(self, name: str, *others: Any) -> Any:
        by_sympy = getattr(super(), name)
        if not all(map(_is_scalar, others)):
            return by_sympy(*others)
        operands = [self._alike(sympify(other)) for other in others]
        return self._backing.combined(name, operands, partial(by_sympy, *operands))

    def _alike(self: Any, other: Expr) -> Expr:
        """`other` with our objects for SymPy's equal ones, which hash apart from them and so would not cancel."""
        if not (calls := other.atoms(Function, RootSum)) or isinstance(other, StandIn):
            return other
        own = [*self._backing.shown.atoms(Precise), self]
        parts = [part for part in (*calls, *Add.make_args(other)) if not isinstance(part, Precise)]
        return other.xreplace({part: ours for part in parts for ours in own if part == ours})

    def _pythoncode(self, printer: Any, **options: Any) -> str:
        if not is_lambdifying(printer) and self._backing.is_its_own_code:
            return self._symbolic_code(printer)
        return super()._pythoncode(printer, **options)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode

    def _eval_power(self, exponent: Any) -> Any:
        return self._backing.power(exponent)

    def _eval_conjugate(self) -> Expr | None:
        return self._backing.conjugate()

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
        if own.precision:
            variables = [limit[0] if is_sequence(limit) else limit for limit in symbols]
            is_polynomial = own.source.is_polynomial(*variables)
            return AddWithLimits.__new__(
                PolynomialIntegral if is_polynomial else Integral, self, *symbols, **assumptions
            )
        # A float at an end would be put into the antiderivative's powers.
        return Integral(own.source, *[with_decimals(sympify(limit)) for limit in symbols], **assumptions)

    def _integrated(self, symbol: Expr, *ends: Expr) -> None:
        """`PolynomialIntegral` tries this first; None sends it on to `_through_exact_form`."""
        return None

    def _through_exact_form(self, function: Callable[..., Any], *args: Any) -> Expr:
        return self._backing.through(function, *args)

    def limit(self: Any, x: Symbol, xlim: Any, dir: str = "+") -> Expr:
        if self._backing.exact_form()[0] is None:
            return Expr.limit(self, x, xlim, dir)
        return self._backing.through(lambda e, point: e.limit(x, point, dir), sympify(xlim))

    def _eval_evalf(self, prec: int) -> Expr:
        return self._backing.evalf(prec)

    def evalf(self, n: Any = 15, subs: Any = None, *args: Any, **options: Any) -> Expr:
        if subs:
            # As decimals, or the value would be rounded to their precision on the way.
            exact = {old: with_decimals(sympify(new, strict=True)) for old, new in subs.items()}
            return self._backing.with_precision(dps_to_prec(n or 15)).subs(exact).evalf(n, None, *args, **options)
        result = self._backing.evalf(dps_to_prec(n or 15))
        if options.get("chop") and (chopped := self._backing.shown.evalf(n, None, *args, **options)) != result:
            return chopped
        return result.evalf(n, None, *args, **options) if result.is_number else result

    n = evalf

    def _eval_simplify(self, **options: Any) -> Expr:
        return self._backing.showing(simplify(self._backing.shown, **options))

    def expand(self, *args: Any, **hints: Any) -> Expr:
        return self._backing.showing(self._backing.shown.expand(*args, **hints))

    def coeff(self, *args: Any, **options: Any) -> Expr:
        return self._backing.coefficient(*args, **options)

    def as_numer_denom(self: Any) -> tuple[Expr, Expr]:
        return self._backing.fraction(*super().as_numer_denom())  # type: ignore[misc]

    # For these SymPy multiplies by the conjugate and expands, which squares what cancels.

    def _eval_Abs(self) -> Expr:
        return self._backing.part(Abs, Abs(self._backing.shown))

    def as_real_imag(self, *args: Any, **hints: Any) -> Any:
        parts = self._backing.shown.as_real_imag(*args, **hints)
        return parts and tuple(map(self._backing.part, (re, im), parts))


def _is_scalar(value: object) -> bool:
    """Whether it is a number, or an expression whose class has no operators of its own."""
    if isinstance(value, Expr):
        return bool(value.is_commutative) and value._op_priority <= Backed._op_priority
    return isinstance(value, int | float | complex | Fraction) and not isinstance(value, bool)


for _method in _OPERATORS:
    setattr(Backed, f"__{_method}__", partialmethod(Backed._operate, f"__{_method}__"))
