"""Expressions that show one formula and compute from another.

A closed form is made to be read. It divides by zero at special values, its branches for those have the
wrong derivatives, and its terms cancel in floating point. So it is *backed* by a source of the same
value that has none of these faults: the term of a recurrence, or an exact polynomial.

`hooks` joins a `Backing` to SymPy. Whatever rebuilds a backed expression gets the plain one, except
that a `Branch` keeps the source among its `args`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count, islice
from typing import Any

from sympy import (
    Add,
    Basic,
    Eq,
    Expr,
    Float,
    Indexed,
    Mul,
    Order,
    Piecewise,
    PoleError,
    Pow,
    Rational,
    S,
    Symbol,
    ceiling,
    cos,
    count_ops,
    exp,
    factorial,
    log,
    preorder_traversal,
    sin,
    sympify,
    tan,
)
from sympy import RootSum as SymPyRootSum
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.printing.precedence import precedence

from ..errors import ConvergenceError, InputError, NoClosedFormError, SingularError
from ..inputs import check_substitution
from ..ring import with_decimals
from .code import Precise, PrecisePrinter, precise_value
from .hooks import PRINT_METHODS, FromSource, backing_of, plain, with_backing
from .sequences import UNDEFINED, Term, is_smooth, smoothed, vanishes
from .writing import rounded_once

MAX_VANISHING_ORDER = 12

_MAX_MILD_DEGREE = 8  # so low a polynomial loses few digits, and stays a plain one
_MAX_MILD_BITS = 30
_MAX_EXACT_INDEX = 2_000  # beyond it, a result that is to be rounded is computed in floating point
_MAX_DIFFERENTIATED_OPS = 400
_ELEMENTARY = (sin, cos, tan, exp, log)


def float_precision(*exprs: Basic) -> int | None:
    """The bits of the least precise float."""
    return min((number._prec for expr in exprs for number in expr.atoms(Float)), default=None)


def is_unknown(expr: object) -> bool:
    """Whether `expr` is the same indivisible thing in every formula that has it."""
    return isinstance(expr, Indexed | MatrixElement | AppliedUndef | UndefinedFunction) or (
        isinstance(expr, Expr) and expr.is_Symbol
    )


def from_exact(exact: Expr, precision: int | None = None, shown: Expr | None = None) -> Expr:
    """`exact`, rounded if there is a `precision`, in a form that loses no digit to what is done with it later."""
    exact = plain(exact)
    if shown is None:
        shown = rounded_once(exact, precision) if precision else exact
    if precision and exact.is_number:
        return shown
    delicate = any(power.exp.is_Integer and power.exp > _MAX_MILD_DEGREE for power in exact.atoms(Pow))
    if exact.is_number:
        delicate = exact.is_Add and (delicate or any(r.p.bit_length() > _MAX_MILD_BITS for r in exact.atoms(Rational)))
    return _dressed(Backing(shown, exact, precision)) if delicate or (precision and exact.has(SymPyRootSum)) else shown


def backed(shown: Expr, source: Expr, precision: int | None = None) -> Expr:
    """`shown`, computing from `source`. With a `precision`, its value is rounded once it has one."""
    return _resolved(lambda: shown, source, precision)


def _resolved(show: Callable[[], Expr], source: Any, precision: int | None) -> Expr:
    terms = source.atoms(Term)
    if source.has(*UNDEFINED) or any(t.index.is_number and not (t.index.is_Integer and t.index >= 0) for t in terms):
        return show()  # only the formula can continue the sequence
    if all(term.index.is_Integer for term in terms):
        long = precision and not source.free_symbols and any(term.index > _MAX_EXACT_INDEX for term in terms)
        if precision and long and not source.has(AppliedUndef) and (value := _quick_value(source, precision)):
            return value
        return from_exact(source.xreplace({term: term.exact() for term in terms}), precision)
    try:
        shown = plain(show())
    except InputError:
        shown = S.NaN
    if shown.has(*UNDEFINED):
        shown = source
    shown = shown.xreplace({term: term.closed() for term in shown.atoms(Term)})
    return _dressed(Backing(shown, source, precision))


def _quick_value(source: Expr, precision: int) -> Expr | None:
    try:
        return precise_value(source, precision)
    except (ConvergenceError, SingularError):
        return None


def _slopes(value: Expr, condition: Any, slope: Expr, x: Any) -> list[tuple[Expr, Any]]:
    """The derivative on a branch. One that holds at isolated values of x says nothing about the slope there."""
    if not condition.has(x):
        return [(value.diff(x), condition)]
    if isinstance(condition, Eq) and (f := (condition.lhs - condition.rhs).as_poly(x)) and f.LC().is_number:
        factors = [factor for factor, _ in f.factor_list()[1]]
        if all(factor.degree() == 1 for factor in factors):
            points = [-factor.TC() / factor.LC() for factor in factors]
            return [(slope._subs(x, point), Eq(x, point)) for point in points]
    return [(slope, condition)]


@dataclass(frozen=True)
class Backing:
    """The operations on a formula `shown` that has the value of `source`."""

    shown: Any
    source: Any
    precision: int | None = None

    def showing(self, shown: Expr) -> Expr:
        return _dressed(Backing(plain(shown), self.source, self.precision))

    def dressed(self) -> Expr:
        return _dressed(self)

    def unrounded(self) -> Expr:
        return backed(self.shown, self.source)

    def doit(self, **hints: Any) -> Expr:
        return Backing(self.shown, self.source.doit(**hints), self.precision).showing(self.shown.doit(**hints))

    def combined(self, shown: Expr, operation: str, others: Sequence[Any]) -> Expr:
        """`shown`, the result of an operator. With rational functions and closed forms, the source takes part."""
        operands = [self]
        allowed = (Add, Mul, Pow, Symbol) if self.indices() else (Add, Mul, Pow, Symbol, *_ELEMENTARY)
        for other in map(sympify, others):
            if theirs := backing_of(other):
                operands.append(theirs)
            elif all(isinstance(e, allowed) or e.is_number for e in preorder_traversal(other)):
                operands.append(Backing(other, with_decimals(other), float_precision(other)))
            else:
                return shown
        source = getattr(self.source, operation)(*[operand.source for operand in operands[1:]])
        if source.has(*UNDEFINED) or not shown.is_commutative:
            return shown
        precision = min(filter(None, [operand.precision for operand in operands]), default=None)
        return from_exact(source, precision) if source.is_number else _dressed(Backing(shown, source, precision))

    def indices(self) -> list[Expr]:
        return [term.index for term in self.source.atoms(Term)]

    def is_index(self, x: Expr) -> bool:
        return any(index.has(x) for index in self.indices())

    def substituted(self, values: list[Basic], change: Callable[[Any], Expr]) -> Expr:
        """After `change`, which brings in `values` with their floats made exact."""
        precision = min(filter(None, [self.precision, float_precision(*values)]), default=None)
        return _resolved(lambda: change(self.shown), change(self.source), precision)

    def subs(self, old: Any, new: Any) -> Expr | None:
        """None if `old` may be written in different ways in the two formulas."""
        check_substitution(old, new)
        if not (self.source.has(old) or self.shown.has(old)):
            return self.dressed() if is_unknown(old) else None
        exact = with_decimals(new) if isinstance(new, Basic) else new
        if not is_unknown(old):
            symbols = old.free_symbols if isinstance(old, Expr) else ()
            if not symbols or any(e._subs(old, exact).has(*symbols) for e in (self.source, self.shown)):
                return None
        return self.substituted([new] if isinstance(new, Basic) else [], lambda e: e._subs(old, exact))

    def xreplace(self, rule: Any) -> Expr | None:
        if not isinstance(rule, Mapping) or not all(map(is_unknown, rule)):
            return None
        used = {old: sympify(new, strict=True) for old, new in rule.items() if self.source.has(old)}
        exact = {old: with_decimals(new) for old, new in used.items()}
        return self.substituted(list(used.values()), lambda e: e.xreplace(exact)) if used else None

    def derivative(self, x: Any) -> Expr:
        if self.is_index(x):
            return self.shown.diff(x)
        slope = self.source.diff(x)

        def show() -> Expr:
            if not self.shown.is_Piecewise:
                return self.shown.diff(x)
            return Piecewise(*[pair for e, c in self.shown.args for pair in _slopes(e, c, slope, x)])

        return _resolved(show, slope, self.precision)

    def _taylor(self, x: Any) -> Iterator[Expr]:
        """The coefficients at x = 0. One that is zero is written so, or SymPy would take it for the leading one."""
        current: Any = self
        for k in count():
            if (value := current.source._subs(x, S.Zero)).has(*UNDEFINED):
                raise PoleError(f"{self.shown} has no Taylor series at this point; give its index a value first")
            yield S.Zero if vanishes(value) else current.substituted([], lambda e: e._subs(x, S.Zero)) / factorial(k)
            short = count_ops(current.shown) <= _MAX_DIFFERENTIATED_OPS
            slope = (current if short else Backing(current.source, current.source)).derivative(x)
            current = Backing(plain(slope), current.source.diff(x), self.precision)

    def _smooth(self, x: Any, order: int, cdir: Any) -> Backing:
        """What has the same series up to `order`, and can be differentiated at x = 0."""
        if is_smooth(self.source, x):
            return self
        source = smoothed(self.source, x, order, cdir)
        return Backing(source, source, self.precision)

    def _expanded(self, x: Any, own: Callable[[], Expr], sympys: Callable[[Any], Expr]) -> Expr:
        """From the Taylor series if there is one, and otherwise by SymPy's rules for sums and products."""
        if not self.indices():
            return self._rounded(sympys(self.source))
        if self.is_index(x):
            return sympys(self.shown)
        try:
            return own()
        except PoleError:
            if not (self.shown.is_Add or self.shown.is_Mul or self.shown.is_Pow):
                raise
        try:
            return sympys(self.shown)
        except PoleError:
            return sympys(self.source)

    def series(self, x: Any, n: Any, logx: Any, cdir: Any) -> Expr:
        def own() -> Expr:
            order = max(int(ceiling(n)), 0)
            coeffs = islice(self._smooth(x, order, cdir)._taylor(x), order)
            return Add(*[Mul(c, x**k) for k, c in enumerate(coeffs)], Order(x**n, x))

        return self._expanded(x, own, lambda e: e._eval_nseries(x, n, logx, cdir))

    def leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        def own() -> Expr:
            for order in (0, MAX_VANISHING_ORDER):
                for k, c in enumerate(islice(self._smooth(x, order, cdir)._taylor(x), order or 1)):
                    if c != 0:
                        return Mul(c, x**k) if k else c
            if vanishes(self.source):
                return S.Zero
            raise NoClosedFormError(f"{self.shown} vanishes to a high order here; give its index a value first")

        return self._expanded(x, own, lambda e: e.as_leading_term(x, logx=logx, cdir=cdir))

    def _rounded(self, series: Expr) -> Expr:
        return rounded_once(series.removeO(), self.precision) + (series.getO() or 0) if self.precision else series

    def evalf(self, bits: int) -> Expr:
        if not self.indices():
            return from_exact(self.source, bits)
        return backed(self.shown._evalf(bits), self.source, bits)

    def code(self, printer: PrecisePrinter) -> str:
        source = printer.code(self.source)
        if not self.indices() or self.shown.has(Term):
            return f"({source})"
        counts = " and ".join(f"mp.is_count({printer.code(index)})" for index in self.indices())
        return f"({source} if {counts} else {printer.code(self.shown)})"


class Branch(FromSource, Expr):
    """A branch of a `Piecewise` that holds on a thin set: ``Branch(shown, condition, source)``.

    It prints as `shown`, but has the derivatives of the whole function, which `shown` does not.
    """

    args: Any
    is_commutative = True

    def __new__(cls, shown: Expr, condition: Any, source: Any) -> Any:
        if condition is S.true or all(term.index.is_number for term in source.atoms(Term)):
            return backed(shown, with_decimals(source), float_precision(source))
        return Expr.__new__(cls, shown, condition, source)

    @property
    def _backing(self) -> Backing:
        return Backing(self.args[2], self.args[2])

    @property
    def precedence(self) -> int:
        return precedence(self.args[0])

    def _eval_derivative(self, x: Any) -> Expr:
        shown, condition, source = self.args
        if self._backing.is_index(x):
            return shown.diff(x)
        return Branch(source.diff(x) if condition.has(x) else shown.diff(x), condition, source.diff(x))

    def _eval_rewrite_as_tractable(self, shown: Expr, *args: Any, limitvar: Any = None, **hints: Any) -> Expr | None:
        if limitvar is not None:
            raise NoClosedFormError("this limit is not known for all cases at once; give values, or use generic=True")
        return shown

    def _symbolic_code(self, printer: Any) -> str:
        return f"({printer._print(self.args[0])})"

    def _formula(self) -> Expr:
        return self.args[0]

    def _printed(self, printer: Any, **options: Any) -> Any:
        shown: Any = self.args[0]
        form = printer._print(shown)
        if printer.printmethod == "_latex" and (shown.is_Add or shown.could_extract_minus_sign()):
            return rf"\left({form}\right)"  # that printer goes by the class, not by the precedence
        return form


for _method in PRINT_METHODS:
    setattr(Branch, _method, Branch._printed)


def _dressed(backing: Backing) -> Expr:
    shown = backing.shown
    if not (shown.is_Add or shown.is_Mul or shown.is_Pow or shown.is_Piecewise or isinstance(shown, Precise)):
        return shown
    model = shown
    if shown.is_Piecewise and backing.indices():
        *thin, last = shown.args
        model = Piecewise(*[(Branch(e, c, backing.source), c) for e, c in thin], last, evaluate=False)
    return with_backing(model, backing)
