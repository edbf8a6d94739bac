"""A sum over the roots of a polynomial that can be substituted, differentiated, expanded and evaluated."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import count, islice
from typing import Any

import sympy
from sympy import (
    Add,
    Basic,
    Dummy,
    Expr,
    Function,
    KroneckerDelta,
    Lambda,
    Mul,
    Order,
    PoleError,
    Poly,
    Pow,
    S,
    Symbol,
    ceiling,
    exp,
    factorial,
    powsimp,
    preorder_traversal,
    sympify,
)
from sympy.core.function import AppliedUndef
from sympy.printing.precedence import PRECEDENCE
from sympy.printing.pretty.stringpict import prettyForm

from ..algebra.univariate import derivative, gcd
from ..compat.settings import lazy_property
from ..compat.stand_ins import can_hide_from_cse, hash_apart
from ..errors import InputError, NoClosedFormError, SingularError
from ..inputs import brief, check_substitution
from ..printing.labels import Leading
from ..printing.sums import split_sign
from ..printing.tex import unused_symbol
from ..ring import Frac, Ring, canonical, least_precision, with_decimals
from ..ring.constants import as_float
from . import numerics
from .backing import from_exact, is_unknown
from .code import Precise, PrecisePrinter, as_quotient, constant_in, precise_value
from .quotient import as_text
from .residues import ROOT, Parts, poles, principal_part, reduced, split
from .sequences import UNDEFINED, is_smooth
from .taylor import MAX_VANISHING_ORDER

_AFTER_CSE = "If cse did that, rename the symbols x0, x1, ... in the sum"
_ONE = as_text([({(0,): (1, 0)}, 1)])


class RootSum(Precise, sympy.RootSum):
    """SymPy's `RootSum`, whose polynomial may have parameters: ``RootSum(f, Lambda(r, term), r)``.

    A rational term is summed at once, as one coefficient of a remainder. Derivatives let the roots move.
    Where a substitution makes roots meet, the result is the limit. The name is kept because printers
    go by it, so that `srepr` needs only SymPy to be read.
    """

    _polynomial: Expr
    _term: Expr
    auto = True
    precedence = PRECEDENCE["Mul"] + 1  # a power of the sum needs brackets

    def __new__(cls, expr: Any, func: Any, x: Any) -> Any:
        f, term = _in_own_variable(sympify(expr, strict=True), x), func(ROOT)
        term = _in_own_variable(term, x) if isinstance(x, Dummy) else term
        if ROOT not in f.free_symbols:
            raise InputError(f"a sum over roots needs a polynomial in its variable, got {brief(f)}. {_AFTER_CSE}")
        if precision := least_precision([f, term]):
            return from_exact(cls(with_decimals(f), Lambda(ROOT, with_decimals(term)), ROOT), precision)
        if f.has(*UNDEFINED) or term.has(*UNDEFINED):
            return S.NaN
        parts = split(term)
        ring = Ring([f, *parts.values()], ROOT)
        modulus = ring.read(f)
        try:
            weights = {kernel: reduced(ring.read(w) * derivative(modulus), modulus) for kernel, w in parts.items()}
            simple = not gcd(modulus, derivative(modulus)).degree()
            for w in () if simple else parts.values():  # a factor of the derivative must not hide a pole of the term
                reduced(ring.read(w), modulus)
        except ZeroDivisionError:
            raise SingularError(f"the term {brief(term)} is infinite at a root of {brief(f)}") from None
        if not any(weights.values()):
            return S.Zero
        if list(parts) == [S.One]:
            coeffs, rest = modulus.coefficients(), weights[S.One].coefficients()
            return ring.write(rest[-1] / coeffs[-1] if 0 < len(rest) == len(coeffs) - 1 else ring.zero)
        if simple and modulus.degree() > 1 and modulus.coefficients()[0]:
            return cls.unevaluated(f, term)
        return sum_of_residues({kernel: ring.write_polynomial(w.coefficients()) for kernel, w in weights.items()}, f)

    @classmethod
    def unevaluated(cls, f: Expr, term: Expr) -> RootSum:
        """For expressions in `ROOT`, where f has simple roots. SymPy's own `_new` may rename the variable."""
        obj = Expr.__new__(cls)
        obj._polynomial, obj._term = f, term
        return obj

    @lazy_property
    def poly(self) -> Poly:
        return in_root(self._polynomial)

    @lazy_property
    def expr(self) -> Expr:
        return self.poly.as_expr()

    @lazy_property
    def fun(self) -> Lambda:
        return Lambda(ROOT, self._term)

    @property
    def term(self) -> Expr:
        """What is summed, in the variable of `args`."""
        return self._term

    @property
    def args(self) -> tuple[Basic, ...]:
        return self.expr, self.fun, ROOT

    @lazy_property
    def _symbols(self) -> frozenset[Basic]:
        return frozenset(self._polynomial.free_symbols | self._term.free_symbols) - {ROOT}

    @property
    def free_symbols(self) -> set[Basic]:
        return set(self._symbols)

    @property
    def is_Atom(self) -> bool:  # type: ignore[override]
        return can_hide_from_cse(self._symbols)  # or `cse` would take parts with the bound variable out of the sum

    @property
    def is_number(self) -> bool:  # type: ignore[override]
        return not self._symbols and not (self._polynomial.has(AppliedUndef) or self._term.has(AppliedUndef))

    def __reduce_ex__(self, protocol: Any) -> Any:
        return RootSum, self.args  # a polynomial with parameters does not pickle under python-flint

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, sympy.RootSum):
            return False
        f, function, x = other.args
        return bool(self.expr == f.xreplace({x: ROOT}) and self.term == function(ROOT))

    def __hash__(self) -> int:
        return hash_apart(self.expr, self.term)

    def _hashable_content(self) -> Any:
        return self.args  # terms are sorted by this, and polynomials with radicals in them do not compare

    def doit(self, **hints: Any) -> Any:
        # simplify calls this, and would bring in the formulas for cubics and quartics.
        # With parameters, even those for quadratics would be 0/0 where the roots meet.
        return super().doit(**hints) if hints.get("roots", self.poly.degree() <= 2 and not self._moves()) else self

    def _moves(self) -> bool:
        return self._polynomial.free_symbols != {ROOT} or self._polynomial.has(AppliedUndef)

    # Substitution.

    def _eval_subs(self, old: Any, new: Any) -> Any:
        check_substitution(old, new)
        if (isinstance(old, Expr) and ROOT in old.free_symbols) or not (
            self.expr.has(old) or self.term.has(old) or not is_unknown(old)
        ):
            return self
        _refuse_bound_variable(new)
        if isinstance(new, Expr) and (precision := least_precision([new])):
            return from_exact(self._subs(old, with_decimals(new)), precision)
        f, term = self.expr._subs(old, new), self.term._subs(old, new)
        if (f, term) == (self.expr, self.term):
            return self
        if f == self.expr and _has_same_weights(self.term, term):
            return RootSum.unevaluated(f, term)
        if not (isinstance(old, Expr) and is_unknown(old)) or new.has(*UNDEFINED):
            return RootSum(f, Lambda(ROOT, term), ROOT)
        try:
            result = RootSum(f, Lambda(ROOT, term), ROOT)
            if not result.has(*UNDEFINED):
                return result
        except SingularError:
            pass
        step = Dummy("h")
        nearby = RootSum.unevaluated(*(part._subs(old, new + step) for part in (self.expr, self.term)))
        try:
            order, c = next((k, c) for k, c in nearby._laurent(step) if k == 0 or c != 0)
        except PoleError:
            return S.NaN
        return S.ComplexInfinity if order else c

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        if not isinstance(rule, Mapping):
            return super()._xreplace(rule)
        # What has the bound variable is no part of the expression outside; `integrate` would take it for one.
        rule = {old: new for old, new in rule.items() if not (isinstance(old, Expr) and ROOT in old.free_symbols)}
        if self in rule:
            return rule[self], True
        if not all(isinstance(old, Expr) and is_unknown(old) for old in rule):
            return super()._xreplace(rule)
        used = {old: Dummy() for old in rule if self.expr.has(old) or self.term.has(old)}
        result: Any = RootSum.unevaluated(self.expr.xreplace(used), self.term.xreplace(used)) if used else self
        for old, stand_in in used.items():
            result = result.subs(stand_in, rule[old])
        return result, bool(used)

    # Calculus.

    def _eval_derivative(self, x: Any) -> Expr:
        f, term = self.expr, self.term
        if not f.has(x):
            return RootSum(f, Lambda(ROOT, term.diff(x)), ROOT)
        return _short_sum(f, split(term.diff(x) - term.diff(ROOT) * f.diff(x) / f.diff(ROOT)))

    def _laurent(self, x: Any) -> Iterator[tuple[int, Expr]]:
        """The coefficients at x = 0 from the lowest order on, which is at most zero. Some may vanish.

        The sum is that of the residues of ``kernel * weight / f``, whose series is rational in the root.
        """
        f = self.expr
        for call in f.atoms(Function, Pow) | self.term.atoms(Function, Pow):
            if call.is_Pow and (call.exp.is_Integer or call.base == ROOT):
                continue
            if not (is_smooth(call, x) or call.is_meromorphic(x, S.Zero)):
                raise PoleError(f"{brief(call)} may have no Taylor series at this point")
        parts = _weights(f, split(self.term))
        below = _Expansion(f, x)
        if below.order or in_root(below[0]).degree() != self.poly.degree():
            raise PoleError(f"a root of {brief(f)} is infinite at this point")
        factors = [(_Expansion(kernel, x, kernel=True), _Expansion(weight, x)) for kernel, weight in parts.items()]
        first = min([0, *(weight.order for _, weight in factors)])
        reciprocal: list[Expr] = []  # the k-th coefficient of 1/f, times f(0)**(k + 1)
        for k in count():
            terms = (below[i] * reciprocal[k - i] * below[0] ** (i - 1) for i in range(1, k + 1))
            reciprocal.append(-Add(*terms).expand() if k else S.One)
            above = Add(
                *[
                    kernel[i] * weight[first + k - i - j] * reciprocal[j] * below[0] ** (k - j)
                    for kernel, weight in factors
                    for i in range(k + 1)
                    for j in range(k - i + 1)
                ]
            )
            yield first + k, sum_of_residues(split(above), below[0] ** (k + 1))

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Expr:
        terms = []
        for k, c in self._laurent(x):
            terms.append(c * x**k)
            if k + 1 >= ceiling(n):
                break
        return Add(*terms, Order(x**n, x))

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Expr:
        if x not in self.free_symbols:
            return self
        for k, c in islice(self._laurent(x), MAX_VANISHING_ORDER + self.poly.degree()):
            if c != 0:
                return c * x**k
        raise NoClosedFormError(f"{brief(self)} vanishes to too high an order at this point")

    def _eval_rewrite_as_tractable(self, *args: Any, limitvar: Any = None, **hints: Any) -> None:
        if limitvar in self.free_symbols:
            raise NoClosedFormError(
                f"this limit of {brief(self)} depends on which roots are largest; evalf() shows them"
            )

    # Numbers.

    def _eval_evalf(self, prec: int) -> Any:
        if self.is_number:
            return precise_value(self, prec)
        if self._moves():
            return None
        mp = numerics.Context()
        mp.prec = 2 * prec + 10 * self.poly.degree()
        coeffs = [constant_in(mp, c) for c in self.poly.all_coeffs()]
        roots = [mp.chop(root, abs(root) * 2.0**-prec) for root in mp.simple_roots(coeffs)]
        terms = [
            weight.xreplace({ROOT: as_float(root, mp.prec)}).evalf(mp.dps).expand()._evalf(prec)
            * kernel.xreplace({ROOT: as_float(root, prec)})
            for root in roots
            for kernel, weight in split(self.term).items()
        ]
        return from_exact(self, prec, shown=Add(*terms))

    def _precise_code(self, printer: PrecisePrinter, **options: Any) -> str:
        if all(c.is_Rational for c in self.poly.coeffs()) and self.poly.TC():
            return self._code_for_known_roots(printer)
        coeffs = ", ".join(map(printer.code, self.poly.all_coeffs()))
        return f"mp.root_sum([{coeffs}], {printer.function_of(ROOT, self.term)})"

    def _code_for_known_roots(self, printer: PrecisePrinter) -> str:
        """The roots, and the weights that are free of parameters, are then computed once for all points."""
        integers = self.poly.clear_denoms()[1].terms()
        polynomial, sums = as_text([({k: (int(c), 0) for k, c in integers}, 1)]), []
        for kernel, weight in split(self.term).items():
            outside, inside = weight.as_independent(ROOT, as_Add=False)
            found = as_quotient(inside)
            text, rest = (found[0], kernel * outside) if found and found[1] == [ROOT] else (_ONE, kernel * weight)
            sums.append(f"mp.sum_of_modes({polynomial!r}, {text!r}, {printer.function_of(ROOT, rest)})")
        # Conjugate roots give conjugate terms, whose imaginary parts would be left as noise.
        real = all(_keeps_reals_real(part) for part in preorder_traversal(self.term))
        symbols = ", ".join(printer.code(symbol) for symbol in sorted(self._symbols, key=str)) if real else ""
        return f"mp.real_if([{symbols}], {' + '.join(sums)})" if real else f"({' + '.join(sums)})"

    def _symbolic_code(self, printer: Any) -> str:
        raise NoClosedFormError('a sum over roots is lambdified for "numpy", "math" or "mpmath"; otherwise use subs')

    def _sympyrepr(self, printer: Any) -> str:
        # A plain symbol reads back as itself, which a `Dummy` with an index does not.
        root = unused_symbol(self.atoms(Symbol), "r", "w", "u")
        f, term = (e.xreplace({ROOT: root}) for e in (self.expr, self.term))
        return f"RootSum({', '.join(map(printer._print, (f, Lambda(root, term), root)))})"

    # From 1.15 on SymPy calls the variable w, whatever the parameters are called.

    def _sympystr(self, printer: Any) -> str:
        return f"RootSum({printer._print_Add(self.expr, order='lex')}, {printer._print(self.fun)})"

    def _pretty(self, printer: Any) -> prettyForm:
        inside = printer._print_seq([printer._print_Add(self.expr, order="lex"), printer._print(self.fun)])
        return prettyForm(*prettyForm(*inside.parens()).left("RootSum"))

    def _latex(self, printer: Any) -> str:
        root = unused_symbol(self.free_symbols, "lambda", "mu", "rho")
        where, term = (e.xreplace({ROOT: Leading(root)}) for e in (self.expr, self.term))
        body = printer.parenthesize(term, PRECEDENCE["Add"])
        return rf"\sum_{{{printer._print(root)} \,:\, {printer._print(where)} = 0}} {body}"


def _in_own_variable(expr: Any, x: Any) -> Expr:
    """With `ROOT` for x. Stored text may hold two twins for one `Dummy`, whose indices are 0 and ``Integer(0)``."""
    if x is ROOT or not isinstance(x, Dummy):
        return expr.xreplace({x: ROOT})
    return expr.replace(lambda e: isinstance(e, Dummy) and _identity(e) == _identity(x), lambda e: ROOT)


def _identity(symbol: Any) -> tuple[str, int]:
    return symbol.name, int(symbol.dummy_index)


def in_root(expr: Expr) -> Poly:
    """As a polynomial in `ROOT`. Its coefficients may hold other sums, in which that variable is bound."""
    inner = {part: Dummy() for part in expr.atoms(sympy.RootSum)}
    if not inner:
        return Poly(expr, ROOT)
    back = {symbol: part for part, symbol in inner.items()}
    return Poly.from_list([c.xreplace(back) for c in Poly(expr.xreplace(inner), ROOT).all_coeffs()], ROOT, domain="EX")


def _keeps_reals_real(part: Any) -> bool:
    if part.is_number:
        return bool(part.is_extended_real)
    if part.is_Pow:
        return bool(part.exp.is_Integer)
    return isinstance(part, Add | Mul | exp | Symbol)


def _refuse_bound_variable(value: object) -> None:
    if isinstance(value, Basic) and ROOT in value.free_symbols:
        raise InputError(f"{brief(value)} was taken out of a sum over roots, and cannot be put back. {_AFTER_CSE}")


def _has_same_weights(term: Expr, other: Expr) -> bool:
    """Whether only kernels such as ``exp(r*t)`` differ, so that the sum is as finite and irreducible as it was."""
    before, after = split(term), split(other)
    return S.One not in after and list(before.values()) == list(after.values()) and not other.has(*UNDEFINED)


class _Expansion:
    """The coefficients at x = 0 of a polynomial in `ROOT`, or of a `kernel`, which must be regular there."""

    def __init__(self, expr: Expr, x: Any, kernel: bool = False) -> None:
        self.x, self.order, self.known = x, 0, list[Expr]()
        if not kernel and expr.has(x):
            coeffs = [c for c in in_root(expr).coeffs() if c.has(x)]
            self.order = min([0, *(int(c.leadterm(x)[1].floor()) for c in coeffs)])
        self.rest = canonical([expr * x**-self.order])[0] if self.order else expr
        self.is_kernel = kernel

    def __getitem__(self, power: int) -> Expr:
        while len(self.known) <= power - self.order:
            value = self.rest._subs(self.x, S.Zero)
            if value.has(*UNDEFINED) and not self.is_kernel:
                value = Add(*[c.limit(self.x, 0) * ROOT**k for (k,), c in in_root(self.rest).terms()])
            if value.has(*UNDEFINED, sympy.Limit, sympy.AccumBounds):
                raise PoleError(f"{brief(self.rest)} has no series in whole powers at this point")
            self.known.append(value / factorial(len(self.known)))
            self.rest = self.rest.diff(self.x)
        return self.known[power - self.order] if power >= self.order else S.Zero


def _weights(f: Expr, parts: Parts) -> Parts:
    """The polynomials of least degree that equal ``weight * f'`` at the roots of f, where they are not zero."""
    ring = Ring([f, *parts.values()], ROOT)
    modulus = ring.read(f)
    found = {kernel: reduced(ring.read(weight) * derivative(modulus), modulus) for kernel, weight in parts.items()}
    return {kernel: ring.write_polynomial(w.coefficients()) for kernel, w in found.items() if not w.is_zero()}


def _short_sum(f: Expr, parts: Parts) -> Expr:
    """The sum over the simple roots of f, written as a polynomial over f'."""
    weights, slope = _weights(f, parts), f.diff(ROOT)
    rational = RootSum(f, Lambda(ROOT, weights.pop(S.One, 0) / slope), ROOT)
    term = Add(*[kernel * weight for kernel, weight in weights.items()])
    return rational + signed_sum(f, term / slope) if weights else rational


def signed_sum(f: Expr, term: Expr) -> Expr:
    """An unevaluated sum, with the sign of its term in front."""
    negative, term = split_sign(powsimp(term, combine="exp"))
    return (-1) ** negative * RootSum.unevaluated(f, term)


def sum_of_residues(above: Parts, below: Expr) -> Expr:
    """The sum of the residues of ``sum(kernel * above[kernel]) / below`` at the roots of `below`.

    `below` and the values of `above` are polynomials in `ROOT`, and the kernels are analytic. With the kernel
    ``exp(ROOT*t)`` this is the inverse Laplace transform of a strictly proper fraction. Linear factors give
    ordinary terms and others a `RootSum`. It holds wherever the parameters keep distinct roots apart.
    """
    ring = Ring([below, *above.values()], ROOT)
    bottom, sums = ring.read(below), []
    for factor, multiplicity in poles(ring, bottom):
        terms = [
            ring.write_polynomial(w.coefficients()) * _taylor(kernel, i, factor)
            for kernel, top in above.items()
            for i, w in enumerate(principal_part(ring.read(top), bottom, factor, multiplicity))
        ]
        if factor.degree() > 1:
            f = ring.write_polynomial(factor.coefficients())
            sums.append(_short_sum(f, split(Add(*terms) / f.diff(ROOT))))
        else:
            root, parts = {ROOT: ring.write(-factor.coefficients()[0])}, split(Add(*terms))
            sums += [k.xreplace(root) * canonical([w.xreplace(root)])[0] for k, w in parts.items()]
    return Add(*sums)


def _taylor(kernel: Expr, k: int, factor: Frac) -> Expr:
    """The k-th Taylor coefficient of `kernel` at a root of `factor`."""
    if isinstance(kernel, Pow) and kernel.base == ROOT and not factor.coefficients()[0]:
        return KroneckerDelta(kernel.exp, k)
    return kernel.diff(ROOT, k) / factorial(k) if k else kernel
