"""The terms of a linear recurrence, from its generating function."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

from sympy import Add, Dummy, Expr, KroneckerDelta, Mul, Pow, Rational, S, Tuple, sympify
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pretty.stringpict import prettyForm

from ..algebra.growth import Growth
from ..algebra.univariate import derivative, divide, gcd, square_free_parts
from ..errors import NoClosedFormError
from ..printing.tex import unused_symbol
from ..ring import Frac, Ring, canonical, least_precision, with_decimals
from .backing import Backing, backed
from .code import PrecisePrinter
from .hooks import FromSource
from .numerics import product, series_term, stepwise_term
from .residues import ROOT, inverse, poles, principal_part, remainder
from .root_sum import signed_sum
from .sequences import Term
from .writing import written


class SeriesTerm(FromSource, Term):
    """``SeriesTerm(p, q, k, n)``: the coefficient of ``x**n`` in ``p(x) / q(x)**k``.

    p and q are rising coefficients, with ``q[0] = 1`` and p the shorter of p and ``q**k``. The term is a
    polynomial in them, so it has no special cases, and its derivatives are such terms again.
    """

    args: Any
    precedence = PRECEDENCE["Add"]

    def __new__(cls, above: Sequence[Expr], below: Sequence[Expr], power: Any, index: Any) -> Any:
        if all(c == 0 for c in above):
            return S.Zero
        return Expr.__new__(cls, Tuple(*above), Tuple(*below), sympify(power), sympify(index))

    @property
    def index(self) -> Expr:
        return self.args[3]

    @property
    def order(self) -> int:
        return (len(self.args[1]) - 1) * int(self.args[2])

    @property
    def parameters(self) -> list[Expr]:
        return [*self.args[0], *self.args[1]]

    def with_parameters(self, change: Callable[[Expr], Expr]) -> Expr:
        return SeriesTerm([*map(change, self.args[0])], [*map(change, self.args[1])], *self.args[2:])

    @property
    def _backing(self) -> Backing:
        return Backing(self, self)

    def _read(self) -> tuple[Ring, list[Frac], list[Frac]]:
        above, below, power, _ = self.args
        ring = Ring([*above, *below], ROOT)
        factors = [[ring.read(c) for c in below]] * int(power)
        return ring, [ring.read(c) for c in above], reduce(lambda p, q: product(p, q, ring.zero), factors)

    def exact(self) -> Expr:
        if self.order == 1:
            return self.args[0][0] * (-self.args[1][1]) ** self.index
        (ring, above, below), n = self._read(), int(self.index)
        growth = Growth(ring, n + 1, f"term {n:,} of the recurrence")
        # Squaring a polynomial in several symbols costs more than all the short products of the recurrence.
        method = stepwise_term if len(self.free_symbols) > 1 else series_term
        return written(ring, method(above, below, n, lambda step, held: growth.check(step, [v.num for v in held])))

    def closed(self) -> Expr:
        ring, above, below = self._read()
        top, bottom = reverse(ring.polynomial(above), len(below) - 2), reverse(ring.polynomial(below), len(below) - 1)
        common = gcd(top, bottom)
        top, bottom = divide(top, common)[0], divide(bottom, common)[0]
        moving = not all(c.is_number for c in self.args[1])
        if moving and sum(part.degree() for part, _ in square_free_parts(bottom)) > 1:
            return self  # its roots may meet
        return general_term(ring, top, bottom, self.index)

    def doit(self, **hints: Any) -> Expr:
        term = self.func(*[arg.doit(**hints) for arg in self.args])
        return term._evaluated() if isinstance(term, SeriesTerm) and term.index.is_Integer else term

    def _evaluated(self) -> Expr:
        return backed(self, with_decimals(self), least_precision([self]))

    def _eval_expand_basic(self, **hints: Any) -> Expr:
        return self._evaluated() if self.index.is_Integer else self

    def _eval_evalf(self, prec: int) -> Expr | None:
        return backed(self, with_decimals(self), prec) if self.index.is_Integer else None

    def _eval_derivative(self, x: Any) -> Expr | None:
        p, q, power, index = self.args
        if index.has(x):
            return None
        dp, dq = ([c.diff(x) for c in coeffs] for coeffs in (p, q))
        if all(c == 0 for c in dq):
            return SeriesTerm(dp, q, power, index)
        above = [u - power * v for u, v in zip(product(dp, q, S.Zero), product(p, dq, S.Zero))]
        return SeriesTerm(canonical(above), q, power + 1, index)

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        self._require_fixed_index(x)
        return super()._eval_nseries(x, n, logx, cdir)

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        self._require_fixed_index(x)
        return super()._eval_as_leading_term(x, logx, cdir)

    def _require_fixed_index(self, x: Any) -> None:
        if self.index.has(x):
            raise NoClosedFormError(f"{self} has no formula in its index until its other symbols have values")

    def _precise_code(self, printer: PrecisePrinter, **options: Any) -> str:
        above, below, power, index = self.args
        below = reduce(lambda p, q: product(p, q, S.Zero), [below] * int(power))
        p, q = (", ".join(map(printer.code, coeffs)) for coeffs in (above, below))
        return f"mp.series_term([{p}], [{q}], {printer.code(index)})"

    def _symbolic_code(self, printer: Any) -> str:
        above, below = (f"[{', '.join(map(printer._print, coeffs))}]" for coeffs in self.args[:2])
        name = printer._module_format(f"{__name__}.SeriesTerm")
        return f"{name}({above}, {below}, {self.args[2]}, {printer._print(self.index)}).doit()"

    def _fraction(self) -> tuple[Expr, Expr]:
        x = unused_symbol(self.free_symbols, "x", "z", "w")
        p, q = (Add(*[c * x**k for k, c in enumerate(coeffs)]) for coeffs in self.args[:2])
        return Pow(x, self.index, evaluate=False), p / q ** self.args[2]

    def _latex(self, printer: Any) -> str:
        power, fraction = map(printer._print, self._fraction())
        return rf"\left[{power}\right] \left({fraction}\right)"

    def _pretty(self, printer: Any) -> prettyForm:
        power, fraction = map(printer._print, self._fraction())
        form = prettyForm(*prettyForm(*power.parens("[", "]")).right(prettyForm(*fraction.parens())))
        form.binding = prettyForm.ADD
        return form


def reverse(p: Frac, degree: int) -> Frac:
    """``x**degree * p(1/x)``."""
    coeffs = p.coefficients()
    return p.field.polynomial([p.field.zero] * (degree + 1 - len(coeffs)) + coeffs[::-1])


def general_term(ring: Ring, above: Frac, below: Frac, n: Expr) -> Expr:
    """The sum of the residues of ``x**n * above / below``, for a ring whose variable is `ROOT`.

    That is the n-th term of the sequence whose generating function is the proper fraction, reversed.
    """
    index, terms = Dummy("n"), []
    for factor, multiplicity in poles(ring, below):
        weights, coeffs = principal_part(above, below, factor, multiplicity), factor.coefficients()
        if len(coeffs) == 2 and coeffs[0].is_zero():
            terms += [ring.write(w) * KroneckerDelta(n, i) for i, w in enumerate(weights)]
            continue
        reciprocal = inverse(ring.x, factor) if multiplicity > 1 else ring.one
        weights = [remainder(w * reciprocal**i, factor) for i, w in enumerate(weights)]
        binomials = [Mul(*[(index - j) * Rational(1, j + 1) for j in range(i)]) for i in range(multiplicity)]
        weight = Add(*[ring.write_polynomial(w.coefficients()) * b for w, b in zip(weights, binomials)])
        weight = canonical([weight])[0].xreplace({index: n})
        if len(coeffs) == 2:
            terms.append(weight * ring.write(-coeffs[0]) ** n)
        elif weight != 0:
            slope = ring.write_polynomial(derivative(factor).coefficients())
            terms.append(signed_sum(ring.write_polynomial(coeffs), weight * ROOT**n / slope))
    return Add(*terms)
