"""The sums in general formulas: their indices, and their evaluation once the degree is known."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Literal

from sympy import Add, Dummy, Expr, Piecewise, Sum, Symbol, sympify

from ...compat.stand_ins import hash_apart
from ...limits import MAX_DEGREE, check_limit
from ...printing.tex import unused_symbol


def fixed_dummy(name: str, number: Literal[0, 1], **assumptions: bool) -> Dummy:
    """A `Dummy` that is the same in every process, and equal to what `sympify` makes of its `srepr`.

    `sympify` would turn the number into an `Integer`, and SymPy finds such a `Dummy` unequal to one with an
    `int`, but only from one side, so that its cache mixes the two. A `bool` stays, and equals the stored `int`.
    """
    return Dummy(name, dummy_index=bool(number), **assumptions)


def summation_index(around: Iterable[Expr], *names: str) -> Dummy:
    """An index that prints unlike the symbols `around` it, that no substitution captures, and is the same each time."""
    name = unused_symbol({symbol for e in around for symbol in e.atoms(Symbol)}, *names).name
    return fixed_dummy(name, 1, integer=True)


class FiniteSum(Sum):
    """A `Sum` that `doit` adds up term by term from the outermost index, and leaves alone if that has symbolic limits.

    SymPy starts with the innermost sum, and its search for a closed form is slow on these and can divide by zero.
    """

    __slots__ = ()

    def __new__(cls, function: Expr, *limits: Any, **options: Any) -> Any:
        # SymPy would fold a `Piecewise` out of an inner sum, and so set the index of that free.
        inner = {part: Dummy() for part in sympify(function).atoms(Sum) if part.has(Piecewise)}
        if not inner or isinstance(function, Sum):
            return super().__new__(cls, function, *limits, **options)
        made = super().__new__(cls, function.xreplace(inner), *limits, **options)
        whole = made.function.xreplace({symbol: part for part, symbol in inner.items()})
        result = Expr.__new__(cls, whole, *made.limits)
        result.is_commutative = whole.is_commutative
        return result

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sum) and self.args == other.args  # stored text has the plain one

    def __hash__(self) -> int:
        return hash_apart(FiniteSum, *self.args)

    def doit(self, **hints: Any) -> Expr:
        inner, (index, first, last) = self.limits[:-1], self.limits[-1]
        if not (first.is_Integer and last.is_Integer):
            return self.func(self.function.doit(**hints), *self.limits) if hints.get("deep", True) else self
        check_limit(int(last - first), MAX_DEGREE, "the number of terms of a sum")
        term = self.func(self.function, *inner) if inner else self.function
        start, stop = int(first), int(last) + 1
        sign, values = (1, range(start, stop)) if stop >= start else (-1, range(stop, start))
        terms = [term.subs(index, value) for value in values]
        return sign * Add(*[t.doit(**hints) if inner or hints.get("deep", True) else t for t in terms])

    def _eval_evalf(self, prec: int) -> Any:
        done = self.doit()
        return None if done.has(FiniteSum) else done._evalf(prec)

    def _formula(self) -> Expr:
        return Sum(*self.args)

    def _sympyrepr(self, printer: Any) -> str:
        # A single sum does as well in SymPy's own class, whose name every reader of the text has.
        name = "FiniteSum" if len(self.limits) > 1 or self.function.has(Sum) else "Sum"
        return f"{name}({', '.join(map(printer._print, self.args))})"


FiniteSum.__name__ = "Sum"  # what SymPy orders terms and factors by
