"""Zeros that the relations do not show, such as ``sin(2*t) - 2*sin(t)*cos(t)``.

One value at a sample point clears almost every nonzero polynomial. What is left is proved zero by
`simplify`, or, where the doubtful generators are constants, found zero to a thousand digits.
Anything else counts as nonzero, which leaves formulas right though not as short as they could be.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import mpmath
from sympy import CRootOf, Derivative, Expr, Float, Integer, Rational, default_sort_key, exp, expand_trig, simplify
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from .backend import Monomial, Polynomial, sample_point
from .field import Field, Numerator

_QUICK_DIGITS = 30
_DECISIVE_DIGITS = 1000

# These get a sample value of their own: they have no other, or SymPy may never finish computing it.
_UNEVALUATED = (AppliedUndef, Derivative, MatrixElement, ExprWithLimits)


class ZeroTest:
    def __init__(self, field: Field, gens: Sequence[Expr], write: Callable[[Polynomial], Expr]) -> None:
        self.field = field
        self.gens = gens
        self.write = write
        self._values: dict[tuple[int, int], Any] = {}

    @cached_property
    def sample(self) -> dict[Any, Expr]:
        unknowns = set().union(*(g.free_symbols | g.atoms(*_UNEVALUATED) for g in self.gens))
        return {u: _sample(u, i) for i, u in enumerate(sorted(unknowns, key=default_sort_key))}

    def vanishes(self, p: Polynomial) -> bool:
        return all(not part or self._vanishes(part) for part in self.field.split(p))

    def surely_coprime(self, p: Polynomial, q: Polynomial) -> bool:
        """True if Euclid's algorithm at the sample point reaches a constant with no large cancellation."""
        parts = self.field.backend.split(p, 0), self.field.backend.split(q, 0)
        digits = 100 + 10 * (len(parts[0]) + len(parts[1]))
        with mpmath.workdps(digits):
            terms = [[self._terms(part, digits) for part in polynomial] for polynomial in parts]
            if any(None in polynomial for polynomial in terms):
                return False
            a, b = ([(mpmath.fsum(t), mpmath.fsum(t, absolute=True)) for t in polynomial] for polynomial in terms)
            # Each coefficient carries the size of what was summed into it, which bounds its error.
            while all(abs(value) > size / 10 ** (digits // 2) for value, size in (a[-1], b[-1])):
                if len(b) == 1:
                    return True
                while len(a) >= len(b):
                    (top, top_size), (lead, lead_size) = a.pop(), b[-1]
                    ratio, ratio_size = top / lead, (top_size + abs(top / lead) * lead_size) / abs(lead)
                    for k, (value, size) in enumerate(b[:-1], len(a) - len(b) + 1):
                        a[k] = (
                            a[k][0] - ratio * value,
                            a[k][1] + abs(ratio) * size + ratio_size * abs(value),
                        )
                a, b = b, a
        return False

    def coefficients(self, p: Numerator, digits: int) -> dict[Monomial, Any]:
        """The terms of `p` with constants such as ``sqrt(2)`` evaluated, at mpmath's working precision."""
        values = {i: self._value(i, digits) for i in self.field.generators_of(p) if self.gens[i].is_number}
        known = {i: v for i, v in values.items() if v is not None and not self.gens[i].has(*_UNEVALUATED)}
        found: dict[Monomial, Any] = {}
        for monomial, c in self.field.backend.terms(p * self.field.backend.gens[0] ** 0):
            rest = tuple(0 if i in known else e for i, e in enumerate(monomial))
            found[rest] = found.get(rest, 0) + c * mpmath.fprod(v ** monomial[i] for i, v in known.items())
        return found

    def _vanishes(self, p: Polynomial) -> bool:
        doubtful = self.field.generators_of(p) & self.field.opaque
        if not doubtful or self._cancels(p, _QUICK_DIGITS) is False:
            return False
        if all(self.gens[i].is_number for i in doubtful) and (found := self._cancels(p, _DECISIVE_DIGITS)) is not None:
            return found
        expr = self.write(p)
        return any(simplify(form(expr)) == 0 for form in (lambda e: e, expand_trig, lambda e: e.rewrite(exp)))

    def _cancels(self, p: Polynomial, digits: int) -> bool | None:
        """Whether the terms cancel to `digits` digits at the sample point; None if they have no value."""
        with mpmath.workdps(digits + 15):
            terms = self._terms(p, digits + 15)
            return terms and bool(abs(mpmath.fsum(terms)) <= mpmath.fsum(terms, absolute=True) / 10**digits)

    def _terms(self, p: Polynomial, digits: int) -> Any:
        """The values of the terms of `p` at the sample point, or None."""
        values = {i: self._value(i, digits) for i in self.field.generators_of(p)}
        if any(value is None for value in values.values()):
            return None
        terms = self.field.backend.terms(p)
        return [c * mpmath.fprod(values[i] ** e for i, e in enumerate(monomial) if e) for monomial, c in terms]

    def _value(self, index: int, digits: int) -> Any:
        if (index, digits) not in self._values:
            # Refining an isolating rectangle, as evalf would, takes minutes at these precisions.
            roots = {root: root.eval_approx(digits + 10) for root in self.gens[index].atoms(CRootOf)}
            try:
                parts = self.gens[index].xreplace(self.sample | roots).evalf(digits).as_real_imag()
            except (TypeError, ValueError):  # a sample where a bound symbol or an index belongs
                parts = (self.gens[index],)
            known = all(part.is_zero or isinstance(part, Float) for part in parts)
            self._values[index, digits] = (
                mpmath.mpc(*(part._to_mpmath(4 * digits) for part in parts)) if known else None
            )
        return self._values[index, digits]


def _sample(unknown: Any, index: int) -> Expr:
    value = Integer(sample_point(index) % 23 + 2) if unknown.is_integer else Rational(sample_point(index), 613)
    return -value if unknown.is_nonpositive else value
