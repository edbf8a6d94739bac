"""The terms of a linear recurrence as sums over the roots of its characteristic polynomial."""

from __future__ import annotations

from typing import Any

import sympy
from sympy import Add, Dummy, Expr, Lambda, Mul, PurePoly, Rational, powsimp
from sympy.printing.precedence import PRECEDENCE

from ..kernels.univariate import derivative, divide, extended_gcd, monic, square_free_parts
from ..printing.labels import Leading
from ..printing.sums import split_sign
from ..printing.tex import unused_symbol
from ..ring import Frac, Ring, canonical
from .recurrence import reverse

ROOT = Dummy("r", dummy_index=0)
"""The bound variable. It is always this one, so that equal sums compare equal."""


class RootSum(sympy.RootSum):
    """SymPy's `RootSum` of ``A(r) * r**n / f'(r)`` over the roots of f, made fit for substituting n.

    SymPy's own then symmetrises a polynomial in all the roots, which does not finish from about
    degree 6 on; here the sum is one coefficient of a remainder. The name is kept because printers
    go by it, so that `srepr` needs only SymPy to be read.
    """

    __slots__ = ()
    poly: Any
    fun: Any
    precedence = PRECEDENCE["Mul"] + 1  # a power of the sum needs brackets

    def __new__(cls, expr: Any, func: Any, x: Any) -> Any:
        if (term := func(x)).is_rational_function(x):
            ring = Ring([expr, term], x)
            f = ring.read(expr)
            above = (ring.read(term) * derivative(f)).cancel()
            if not ring.is_polynomial(above):
                return sympy.RootSum(expr, func, x)
            coeffs, rest = f.coefficients(), divide(above, f)[1].coefficients()
            return ring.write(rest[-1] / coeffs[-1] if len(rest) == len(coeffs) - 1 else ring.zero)
        return cls._new(PurePoly(expr, x), func)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self), self.args  # a polynomial with parameters does not pickle under python-flint

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sympy.RootSum) and self.args == other.args

    def __hash__(self) -> int:
        return hash((type(self).__name__, *super()._hashable_content()))  # that of SymPy's equal sum

    def _hashable_content(self) -> Any:
        return self.args  # terms are sorted by this, and polynomials with radicals in them do not compare

    def doit(self, **hints: Any) -> Any:
        # simplify calls this, and would bring in the formulas for cubics and quartics.
        return super().doit(**hints) if hints.get("roots", self.poly.degree() <= 2) else self

    def _eval_derivative(self, x: Any) -> Any:
        # SymPy's rule takes the roots for constants.
        return None if x in self.poly.free_symbols else super()._eval_derivative(x)

    def _latex(self, printer: Any) -> str:
        root = unused_symbol(self.free_symbols, "lambda", "mu", "rho")
        where, term = (e.xreplace({self.poly.gen: Leading(root)}) for e in (self.expr, self.fun(self.poly.gen)))
        body = printer.parenthesize(term, PRECEDENCE["Add"])
        return rf"\sum_{{{printer._print(root)} \,:\, {printer._print(where)} = 0}} {body}"


def general_term(ring: Ring, p: Frac, q: Frac, n: Expr) -> Expr:
    """The coefficient of ``x**n`` in a proper fraction p/q with ``q(0) = 1``; the ring's variable is `ROOT`.

    It is the sum of the residues of ``x**n * above / below``, for p and q reversed.
    """
    order = len(q.coefficients()) - 1
    above, below = reverse(p, order - 1), reverse(q, order)
    index, terms = Dummy("n"), []
    for part, multiplicity in square_free_parts(below):
        for factor in map(monic, ring.irreducible_factors(part)):
            weights = _residue(above, below, factor, multiplicity)
            binomials = [Mul(*[(index - j) * Rational(1, j + 1) for j in range(i)]) for i in range(multiplicity)]
            weight = Add(*[ring.write_polynomial(w.coefficients()) * b for w, b in zip(weights, binomials)])
            weight = canonical([weight])[0].xreplace({index: n})
            coeffs = factor.coefficients()
            if len(coeffs) == 2:
                terms.append(weight * ring.write(-coeffs[0]) ** n)
            else:
                slope = ring.write_polynomial(derivative(factor).coefficients())
                negative, term = split_sign(powsimp(weight * ROOT**n / slope, combine="exp"))
                terms.append((-1) ** negative * RootSum(ring.write_polynomial(coeffs), Lambda(ROOT, term), ROOT))
    return Add(*terms)


def _residue(above: Frac, below: Frac, factor: Frac, multiplicity: int) -> list[Frac]:
    """Polynomials w: the residue at a root r of `factor` is ``sum(w[i](r) * binomial(n, i)) * r**n / factor'(r)``."""
    field = factor.field

    def reduced(value: Frac) -> Frac:
        return divide(value, factor)[1].cancel()

    def inverse(value: Frac) -> Frac:
        return extended_gcd(factor, reduced(value))[1]

    def taylor(value: Frac, count: int) -> list[Frac]:
        series = []
        for k in range(1, count + 1):
            series.append(reduced(value))
            value = derivative(value) / k
        return series

    if multiplicity == 1:
        return [reduced(above * inverse(divide(below, factor)[0]))]
    bottom = taylor(below, 2 * multiplicity)[multiplicity:]
    unit, laurent = inverse(bottom[0]), list[Frac]()
    for top in taylor(above, multiplicity):
        laurent.append(reduced((top - field.sum(b * c for b, c in zip(bottom[1:], reversed(laurent)))) * unit))
    reciprocal = inverse(field.x)
    return [reduced(c * derivative(factor) * reciprocal**i) for i, c in enumerate(reversed(laurent))]
