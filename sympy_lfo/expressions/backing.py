"""Expressions that show one formula and compute from another.

A closed form is made to be read. It divides by zero at special values, its branches for those have the
wrong derivatives, and its terms cancel in floating point. So it is *backed* by a source of the same
value that has none of these faults: the term of a recurrence, or the exact value of a result in floats.

`hooks` joins a `Backing` to SymPy. Whatever rebuilds a backed expression gets the plain one, except that the
factors of a product stay backed, and that a `Branch` keeps the source among its `args`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, TypeAlias

from sympy import (
    Add,
    Basic,
    Derivative,
    DiracDelta,
    Eq,
    Expr,
    Float,
    Heaviside,
    Indexed,
    Integral,
    Limit,
    MatrixBase,
    MatrixExpr,
    Mul,
    Order,
    Piecewise,
    Pow,
    Rational,
    S,
    Subs,
    Symbol,
    cos,
    exp,
    log,
    preorder_traversal,
    sin,
    sympify,
    tan,
)
from sympy import RootSum as SymPyRootSum
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.matrices.expressions.matexpr import MatrixElement
from sympy.printing.precedence import precedence

from ..compat.stand_ins import PRINT_METHODS, backing_of, plain, stand_in, without_stand_ins
from ..errors import ConvergenceError, InputError, NoClosedFormError, SingularError
from ..inputs import check_substitution
from ..ring import least, least_precision, look_rounded, with_decimals
from .code import Precise, PrecisePrinter, precise_value
from .delicate import has_high_powers, is_delicate
from .hooks import Backed, BackedInequality, FromSource
from .sequences import UNDEFINED, Term
from .writing import in_floats

Formula: TypeAlias = Any
"""An expression or an inequality, for which SymPy has no common class."""

_MAX_EXACT_INDEX = 2_000  # beyond it, a result that is to be rounded is computed in floating point
_EVALF_GUARD_BITS = 4  # that SymPy adds when it evaluates the parts of an expression
_MAX_GUESSED_HEIGHT = 10**8  # of a fraction that `nsimplify` has found in a float, and not just read off it
_UNEVALUATED = (Order, Piecewise, ExprWithLimits, Limit, Derivative, Subs, SymPyRootSum, MatrixExpr)
_ELEMENTARY = (sin, cos, tan, exp, log, Heaviside, DiracDelta)


def is_unknown(expr: object) -> bool:
    """Whether `expr` is the same indivisible thing in every formula that has it."""
    return isinstance(expr, Indexed | MatrixElement | AppliedUndef | UndefinedFunction) or (
        isinstance(expr, Expr) and expr.is_Symbol
    )


def from_exact(exact: Formula, precision: int | None = None, shown: Formula | None = None, mirrors: bool = True) -> Any:
    """`exact`, rounded if there is a `precision`, in a form that loses no digit to what is done with it later.

    `shown` is the form to print, if the caller has one. For `mirrors` see `Backing`.
    """
    exact = plain(exact)
    if exact.is_Boolean and exact.is_Atom:
        return exact
    if precision:
        shown = in_floats(exact, precision) if shown is None else plain(shown)
        return shown if exact.is_number else _as_stand_in(Backing(shown, exact, precision, mirrors))
    shown = exact if shown is None else shown
    return _as_stand_in(Backing(shown, exact)) if is_delicate(exact) else shown


def rounded_result(result: Any, precision: int | None) -> Any:
    """What SymPy made of an exact form, in floats: a scalar, a series or a matrix. Anything else stays exact."""
    if isinstance(result, MatrixBase):
        return result.applyfunc(lambda entry: rounded_result(entry, precision))
    if not isinstance(result, Expr) or result.has(Integral, Limit, Piecewise):
        return result
    if isinstance(order := result.getO(), Order):  # term by term, since a series may be in powers of x - a
        terms = (term.as_independent(*order.variables, as_Add=False) for term in Add.make_args(result.removeO()))
        return Add(*[Mul(rounded_result(c, precision), power, evaluate=not power.is_Add) for c, power in terms], order)
    return result if result in (0, 1, -1) else from_exact(result, precision)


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
    return _as_stand_in(Backing(shown, source, precision))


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


@lru_cache(maxsize=256)  # nearly every operation asks
def _indices(source: Formula) -> list[Expr]:
    return [term.index for term in source.atoms(Term)]


def _by_subs(formula: Any, rule: Mapping[Any, Any]) -> Expr:
    ((old, new),) = rule.items()
    return formula._subs(old, new)


@dataclass(frozen=True)
class Backing:
    """The operations on a formula `shown` that has the value of `source`. Its fields are part of the stored format.

    There are three kinds. In a closed form, `source` has terms of recurrences, and so `indices`. In a result of
    floats it is the exact value, and there is a `precision`. Otherwise the two are one `is_delicate` formula.
    """

    shown: Any
    source: Any
    precision: int | None = None
    mirrors: bool = True
    """Whether `shown` is `source` term by term, so that it can be rounded anew from a changed source."""

    def showing(self, given: Expr) -> Expr:
        shown = plain(given) if self.indices() else without_stand_ins(given)
        return _with_same_symbols(replace(self, shown=shown, mirrors=self.mirrors and shown == self.shown))

    def arguments(self) -> tuple[Basic, ...]:
        """The `args` of the stand-in."""
        shown = self.shown
        if shown.is_Piecewise and self.indices():
            *thin, last = shown.args
            return Piecewise(*[(Branch(e, c, self.source), c) for e, c in thin], last, evaluate=False).args
        if self.indices() or not (self.precision and (shown.is_Mul or shown.is_Pow)):
            return shown.args
        # The sums in a product are backed too, so that `fraction` and any larger product keep their values.
        bases = (factor.base if isinstance(factor, Pow) else factor for factor in Mul.make_args(self.source))
        sums = {plain(e): e for e in (from_exact(base, self.precision) for base in bases if base.is_Add)}
        return tuple(
            Pow(sums[arg.base], arg.exp, evaluate=False) if arg.is_Pow and arg.base in sums else sums.get(arg, arg)
            for arg in shown.args
        )

    def exact_form(self) -> tuple[Expr | None, int | None]:
        """The source, unless it is in terms that only this folder can work with."""
        return (None if self.source.has(Term, SymPyRootSum) else self.source), self.precision

    def as_expr(self) -> Expr:
        return _as_stand_in(self)

    dressed = as_expr  # the name in pickles of 0.2.0

    def with_precision(self, precision: int) -> Expr:
        return _as_stand_in(replace(self, precision=precision))

    def doit(self, **hints: Any) -> Expr:
        if self.precision and not self.indices():  # all is done but for sums over roots, which are better left
            return self.showing(self.shown.doit(**hints))
        return replace(self, source=self.source.doit(**hints)).showing(self.shown.doit(**hints))

    def combined(self, operation: str, others: Sequence[Expr], by_sympy: Callable[[], Expr]) -> Expr:
        """The result of an operator. It is left `by_sympy` unless the source can take part with the other operand."""
        operands = [self]
        for other in others:
            if theirs := backing_of(other):
                operands.append(theirs)
            elif all(map(self._can_hold, preorder_traversal(other))):
                printed = other if self.indices() else without_stand_ins(other)
                operands.append(Backing(printed, with_decimals(other), least_precision([other])))
            else:
                return by_sympy()
        if any(operand.shown.is_Piecewise for operand in operands):  # a plain one would be folded
            shown = plain(by_sympy())
        else:  # a stand-in would not cancel against its plain form
            shown = plain(getattr(self.shown, operation)(*[operand.shown for operand in operands[1:]]))
        if not shown.args:
            return shown
        # A closed form that is left whole keeps its hooks, for whatever takes the result apart.
        shown = plain(shown.xreplace({part.shown: part.as_expr() for part in operands if part.indices()}))
        source = getattr(self.source, operation)(*[operand.source for operand in operands[1:]])
        if source.has(*UNDEFINED):
            return shown
        precision = least(*[operand.precision for operand in operands])
        if source.is_number:
            return from_exact(source, precision)
        return _with_same_symbols(Backing(shown, source, precision, all(operand.mirrors for operand in operands)))

    def _can_hold(self, part: Any) -> bool:
        """Whether that may be a part of the source: it has a value as soon as its symbols do."""
        if isinstance(part, Add | Mul | Pow | Symbol) or part.is_number:
            return True
        if is_unknown(part):
            return not self.indices() and not part.has(Float)  # f(0.5) would become f(1/2), which is another unknown
        return not self.indices() and not isinstance(part, _UNEVALUATED)

    def power(self, exponent: Expr) -> Expr | None:
        """None if SymPy leaves the power whole."""
        shown = None if self.shown.is_Piecewise else self.shown._eval_power(exponent)
        if shown is None or self.indices() or not exponent.is_Rational:
            return shown
        return _with_same_symbols(replace(self, shown=plain(shown), source=self.source**exponent))

    def conjugate(self) -> Expr | None:
        shown = self.shown._eval_conjugate()
        if shown is None or self.indices():
            return shown
        return _with_same_symbols(replace(self, shown=without_stand_ins(shown), source=self.source.conjugate()))

    def part(self, function: Callable[..., Expr], shown: Expr) -> Expr:
        """`shown`, which is the modulus, the real or the imaginary part of the formula."""
        if not self.precision or self.indices():
            return shown
        if shown == self.shown:
            return self.as_expr()
        if isinstance(shown, function) and shown.args[0] in (self.shown, -self.shown):  # type: ignore[arg-type]
            return function(self.as_expr() if shown.args[0] == self.shown else -self.as_expr(), evaluate=False)
        return _with_same_symbols(Backing(shown, function(self.source, evaluate=False), self.precision, mirrors=False))

    def fraction(self, above: Expr, below: Expr) -> tuple[Expr, Expr]:
        """The numerator and the denominator that SymPy has found, backed so that their quotient is the source."""
        if below is S.One and above == self.shown:
            return self.as_expr(), below
        if self.indices() or not (self.precision and self.mirrors) or self.shown.is_Add or below.is_number:
            return above, below
        if above.is_number:  # a float cannot keep an exact value, so the denominator makes up for its rounding
            return above, from_exact(with_decimals(above) / self.source, self.precision, without_stand_ins(below))
        exact = self.source * with_decimals(below)
        return _with_same_symbols(Backing(without_stand_ins(above), exact, self.precision)), below

    def coefficient(self, x: Any, *args: Any, **options: Any) -> Expr:
        shown = self.shown.coeff(x, *args, **options)
        if self.indices() or not (self.precision and self.mirrors) or sympify(x).has(Float) or shown.is_number:
            return shown
        exact = self.source.coeff(x, *args, **options)
        return from_exact(exact, self.precision, shown) if exact.free_symbols == shown.free_symbols else shown

    def through(self, function: Callable[..., Any], *args: Basic) -> Any:
        """``function(exact value, *args)``, with floats rounded only in its result."""
        result = function(self.source, *map(with_decimals, args))
        return rounded_result(result, least(self.precision, least_precision(args)))

    def rationalized(self, rule: Mapping[Any, Any]) -> Expr | None:
        """The exact value, if `rule` only writes the rounded digits as fractions, as `limit` has `nsimplify` do."""
        if not all(isinstance(old, Float) and isinstance(new, Rational) for old, new in rule.items()):
            return None
        unguessed = [old for old, new in rule.items() if max(abs(new.p), new.q) > _MAX_GUESSED_HEIGHT]
        is_whole = self.precision and look_rounded(unguessed) and rule.keys() == self.shown.atoms(Float)
        exact = self.exact_form()[0] if is_whole else None
        return None if exact is None else _as_stand_in(Backing(exact, exact))

    def indices(self) -> list[Expr]:
        """Those of the terms of recurrences in the source; only a closed form has any."""
        return _indices(self.source)

    def is_index(self, x: Expr) -> bool:
        return any(index.has(x) for index in self.indices())

    def substituted(self, rule: Mapping[Any, Any], change: Callable[[Any, Mapping[Any, Any]], Expr] = _by_subs) -> Expr:
        """After ``change(formula, rule)``. The source takes the floats in `rule` as decimals."""
        values = [new for new in rule.values() if isinstance(new, Basic)]
        exact = {old: with_decimals(new) if isinstance(new, Basic) else new for old, new in rule.items()}
        precision, source = least(self.precision, least_precision(values)), change(self.source, exact)
        if not self.indices():  # f(0.5) and f(1/2) are different unknowns
            calls = self.source.atoms(AppliedUndef)
            source = source.xreplace(
                {change(f, exact): change(f, rule) for f in calls if change(f, exact).func == f.func}
            )
        if not self.indices() and source.has(S.NaN, S.ComplexInfinity):  # a pole, which the rounded terms would miss
            return source
        if self.indices() or not precision or source.is_number or not source.args:
            return _resolved(lambda: change(self.shown, exact), source, precision)
        if self.mirrors and all(new.is_number for new in values):  # terms combine, and may cancel
            return from_exact(source, precision)
        shown = without_stand_ins(change(self.shown, exact if self.shown.has(SymPyRootSum) else rule))
        return _with_same_symbols(Backing(shown, source, precision, self.mirrors))

    def subs(self, old: Any, new: Any) -> Expr | None:
        """None if `old` may be written in different ways in the two formulas."""
        check_substitution(old, new)
        if not (self.source.has(old) or self.shown.has(old)):
            return self.as_expr() if is_unknown(old) else None
        if getattr(new, "is_Matrix", False) and not getattr(old, "is_Matrix", False):
            return None
        if not is_unknown(old):
            symbols = old.free_symbols if isinstance(old, Expr) else ()
            exact = with_decimals(new) if isinstance(new, Basic) else new
            if not symbols or any(e._subs(old, exact).has(*symbols) for e in (self.source, self.shown)):
                return None
        return self.substituted({old: new})

    def xreplace(self, rule: Any) -> Expr | None:
        if not isinstance(rule, Mapping) or not all(map(is_unknown, rule)):
            return None
        used = {old: sympify(new, strict=True) for old, new in rule.items() if self.source.has(old)}
        if not used or any(new.is_Matrix for new in used.values()):
            return None
        return self.substituted(used, lambda e, rule: e.xreplace(rule))

    def derivative(self, x: Any) -> Expr:
        if self.is_index(x):
            return self.shown.diff(x)
        slope = self.source.diff(x)
        if not (self.mirrors or self.indices() or slope.is_number):
            return _with_same_symbols(replace(self, shown=plain(self.shown.diff(x)), source=slope))

        def show() -> Expr:
            if not self.shown.is_Piecewise:
                return self.shown.diff(x)
            return Piecewise(*[pair for e, c in self.shown.args for pair in _slopes(e, c, slope, x)])

        return _resolved(show, slope, self.precision)

    def evalf(self, bits: int) -> Expr:
        if self.indices():
            return backed(self.shown._evalf(bits), self.source, bits)
        if self.source.is_number or (self.mirrors and not self.source.has(SymPyRootSum)):
            return from_exact(self.source, bits)
        has_the_digits = bits <= (self.precision or 0) + _EVALF_GUARD_BITS
        shown = without_stand_ins((self.shown if has_the_digits else self.source)._evalf(bits))
        return from_exact(self.source, bits, shown, mirrors=False)

    @property
    def is_its_own_code(self) -> bool:
        """Whether code for use elsewhere is the formula as it prints."""
        if self.indices() or self.shown.has(SymPyRootSum):
            return False
        return bool(self.precision) or not has_high_powers(self.source)

    def code(self, printer: PrecisePrinter) -> str:
        if not self.indices():
            return printer.exact_code(self.source)
        source = printer.code(self.source)
        if self.shown.has(Term):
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
            return backed(shown, with_decimals(source), least_precision([source]))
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


def _as_stand_in(backing: Backing) -> Expr:
    shown, source = backing.shown, backing.source
    if shown.is_Relational:
        return stand_in(BackedInequality, backing)
    if shown.is_Add or shown.is_Mul or shown.is_Pow or shown.is_Piecewise or isinstance(shown, Precise):
        return stand_in(Backed, backing)
    if isinstance(shown, _ELEMENTARY) and shown.func is source.func and backing.precision:
        argument = _as_stand_in(replace(backing, shown=shown.args[0], source=source.args[0]))
        return shown.func(argument, *shown.args[1:], evaluate=False)
    return shown


def _with_same_symbols(backing: Backing) -> Expr:
    """The plain formula if a symbol has cancelled in it but not in the source, whose value would then be no number."""
    is_sound = backing.indices() or backing.source.free_symbols <= backing.shown.free_symbols
    return _as_stand_in(backing) if is_sound else backing.shown
