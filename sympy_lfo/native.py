"""The base classes by which our objects take part in SymPy's protocol.

`Native` sends `subs`, `xreplace`, `evalf` and `simplify` to one method, `_map`, with a transform of scalars.
`InVariable` adds a variable. `EagerMatrix` is for matrices whose operations are done at once, and `Ordinary` for
scalars that SymPy's algorithms must see written out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar, cast

from mpmath.libmp import dps_to_prec, prec_to_dps
from sympy import (
    Atom,
    Basic,
    Dict,
    Dummy,
    Expr,
    Float,
    ImmutableMatrix,
    MatrixExpr,
    Pow,
    Symbol,
    Wild,
    simplify,
    sympify,
)
from sympy.core.evalf import EvalfMixin
from sympy.core.function import AppliedUndef, Function
from sympy.printing.printer import Printer

from .compat.callers import apparent_class, integrating, sympifying_for
from .compat.lazy import built_args
from .compat.settings import lazy_property
from .errors import InputError, InputTypeError, NoClosedFormError
from .expressions import rounded_result
from .inputs import brief, check_substitution, is_variable
from .ring import faithful, least_precision, rounded, with_decimals
from .ring.floats import Evaluated, decimal_value

Transform = Callable[[Expr], Expr]
_Native = TypeVar("_Native", bound="Native")

_SHORT_DENOMINATOR = 20


@dataclass(frozen=True)
class Substitution:
    """The transform that `subs` applies to each scalar: `old` becomes `new`."""

    old: Any
    new: Any

    def __call__(self, expr: Expr) -> Expr:
        return expr._subs(self.old, self.new)

    def exactly(self, expr: Expr) -> tuple[Expr, int | None]:
        """The result with no arithmetic rounded, and the precision of the floats that were read as decimals for it."""
        plain = expr._subs(self.old, self.new)
        if plain == expr or isinstance(self.old, Float) or not isinstance(self.new, Basic):
            return plain, None
        if not (precision := least_precision([expr, self.new])):
            return plain, None
        # SymPy would never finish a power of a number with a long fraction for its exponent.
        risky = any(power.exp.has(Float, self.old) for power in expr.atoms(Pow))
        read = partial(_with_longer_floats, bits=3 * precision) if risky else with_decimals
        old = read(self.old) if isinstance(self.old, Basic) else self.old
        return read(expr)._subs(old, read(self.new)), precision


def _with_longer_floats(expr: Basic, bits: int) -> Basic:
    decimals = {number: decimal_value(number) for number in expr.atoms(Float)}
    return expr.xreplace(
        {old: new if new.q <= _SHORT_DENOMINATOR else Float(new, precision=bits) for old, new in decimals.items()}
    )


class Unrounded(Substitution):
    """A substitution in the parameters of a basis, which coefficients rely on to the last digit.

    A result is in floats only if they hold it exactly.
    """

    def __call__(self, expr: Expr) -> Expr:
        result, precision = self.exactly(expr)
        return faithful([result], precision)[0] if precision and result.is_finite is not False else result


@dataclass(frozen=True)
class Rounding:
    """The transform that `evalf` applies to each scalar."""

    digits: int
    evalf: Callable[[Expr, int], Expr]
    chop: bool

    @property
    def precision(self) -> int:
        return dps_to_prec(self.digits)

    def __call__(self, expr: Expr) -> Expr:
        # Through the ring, or terms would be rounded apart and then cancel.
        return self.evalf(rounded([expr], Evaluated(self.precision))[0], self.digits)


class Name(Atom):
    """Text among an object's `args`. Its `srepr` is a plain string, which constructors accept."""

    __slots__ = ("text",)
    text: str

    def __new__(cls, text: str | Name) -> Name:
        obj = Atom.__new__(cls)
        obj.text = text.text if isinstance(text, Name) else text
        return obj

    def __getnewargs__(self) -> tuple[str]:
        return (self.text,)

    def _hashable_content(self) -> tuple[str]:
        return (self.text,)

    @property
    def func(self) -> Any:
        return lambda: self  # factor() rebuilds even an atom from its empty args

    def _sympyrepr(self, printer: Printer) -> str:
        return repr(self.text)

    def _sympystr(self, printer: Printer) -> str:
        return self.text


class Native(Basic, EvalfMixin):
    """An object whose substitution, simplification and rounding all go through `_map`, which checks the result."""

    __array_ufunc__ = None  # or `array * object` would work entry by entry
    _iterable = False

    def _map(self, transform: Transform) -> Any:
        """The object with `transform` applied to each of its scalar parameters."""
        raise NotImplementedError

    def _map_values(self, transform: Transform) -> Any:
        """The same for a `transform` that keeps values, and so need not touch a basis."""
        return self._map(transform)

    def _subs(self, old: Any, new: Any, **hints: Any) -> Any:
        # SymPy's own is cached, and hashing would write out every coefficient.
        return new if type(old) is type(self) and old == self else self._eval_subs(old, new)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        check_substitution(old, new)
        return self._map(Substitution(old, new))

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        # Values go in through `_subs`, which keeps the arithmetic exact; a simultaneous `subs` ends here too.
        if not isinstance(rule, dict | Dict):
            return super()._xreplace(rule)
        given = {old: sympify(new) if isinstance(new, int | float | complex) else new for old, new in rule.items()}
        if all(isinstance(old, Symbol) and _is_scalar(new) for old, new in given.items()):
            present = self.free_symbols
            pairs = {old: new for old, new in given.items() if old in present and old != new}
            if not any(new.free_symbols & pairs.keys() for new in pairs.values()):
                return self.subs(pairs), bool(pairs)
        stand_ins = {old: Dummy() for old, new in given.items() if _is_scalar(new) and new.has(Float)}
        result, changed = super()._xreplace(given | stand_ins)
        return result.subs({dummy: given[old] for old, dummy in stand_ins.items()}) if stand_ins else result, changed

    def replace(self, query: Any, value: Any, map: bool = False, *args: Any, **options: Any) -> Basic:
        """`Basic.replace`; floats in `value` go in as they do in `subs`."""
        new = sympify(value) if isinstance(value, int | float | complex) else value
        if not map and isinstance(query, Symbol) and not isinstance(query, Wild) and _is_scalar(new):
            return self.subs(query, new)
        if map or not (_is_scalar(new) and new.has(Float) and not new.has(Wild)):
            return super().replace(query, value, map, *args, **options)
        stand_in = Dummy()
        return super().replace(query, stand_in, map, *args, **options).subs(stand_in, new)

    def _eval_simplify(self, **options: Any) -> Any:
        return self._map_values(lambda e: simplify(e, **options))

    def _eval_evalf(self, prec: int) -> Any:
        return self.evalf(prec_to_dps(prec))

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> Basic:
        """The object with its numbers rounded.

        Parameters
        ----------
        n : int, optional
            The number of digits.
        subs : dict, optional
            Substitutions to make first. No arithmetic in them is rounded.
        *args, **options
            Those of `Expr.evalf`, such as ``chop``.

        Returns
        -------
        Basic
            An object of the same class, or its value if `subs` gives one to its variable.

        Examples
        --------
        >>> BasisPolynomial(x/3 + pi, x).evalf(5).coeffs
        (3.1416, 0.33333)
        """
        if subs:
            substituted: Any = self.subs({old: with_decimals(sympify(new)) for old, new in subs.items()})
            return substituted.evalf(n, None, *args, **options)
        chop = bool(options.get("chop"))
        return self._map_values(Rounding(int(n or 15), lambda e, digits: e.evalf(digits, None, *args, **options), chop))

    n = evalf

    def expand(self, *args: Any, **hints: Any) -> Basic:
        """The object with `expand` applied to its parameters, which then take their canonical form."""
        return self._map_values(lambda e: e.expand(*args, **hints))

    def doit(self, **hints: Any) -> Basic:
        """The object with `doit` applied to its parameters."""
        return self._map_values(lambda e: e.doit(**hints))


def _is_scalar(value: object) -> bool:
    return isinstance(value, Expr) and bool(value.is_commutative) and not value.is_Matrix


def mapped(obj: _Native, transform: Transform) -> _Native:
    """`obj` with `transform` applied to each of its scalar parameters."""
    return obj._map(transform)


class InVariable(Native):
    """An object in one variable, `var`, which substitution renames or evaluates."""

    var: Any
    _args = lazy_property(built_args)
    _has_poles = False
    """Whether the order matters in which the variable and a parameter get their values."""

    def _at(self, point: Any) -> Any:
        """The object renamed if `point` is a symbol, and otherwise its value there."""
        raise NotImplementedError

    def _with_term_replaced(self, old: Expr, new: Any) -> Any:
        """The result of substituting for a polynomial in the variable, such as its square."""
        raise InputError(
            f"a {type(self).__name__} has no term {brief(old)} to replace; write it out, and substitute there"
        )

    def subs(self, *args: Any, **options: Any) -> Basic:
        """`Basic.subs`. A number goes in for the variable last, so that nothing is rounded before the end."""
        if len(args) == 1 and isinstance(args[0], Iterable) and not options.get("simultaneous"):
            keyed = isinstance(args[0], Mapping | Dict)
            pairs = list(args[0].items() if isinstance(args[0], Mapping | Dict) else args[0])
            others = [(old, new) for old, new in pairs if old != self.var]
            points = [new for old, new in pairs if old == self.var]
            constant = all(
                is_variable(old) and not isinstance(new, str) and not getattr(new, "free_symbols", ())
                for old, new in pairs
            )
            if constant and points and self._has_poles and not (keyed or isinstance(args[0], set)):
                given = [sympify(new, strict=True) for _, new in pairs]
                result = super().subs([(old, with_decimals(new)) for (old, _), new in zip(pairs, given)])
                return rounded_result(result, precision) if (precision := least_precision(given)) else result
            if constant and points:
                return super().subs(dict(others) if keyed else others).subs(self.var, points[0])
            args = (args[0] if keyed or isinstance(args[0], set) else pairs,)
        return super().subs(*args, **options)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        """One substitution: for a parameter, for a term in the variable, or for the variable itself."""
        check_substitution(old, new)
        if old != self.var:
            is_term = _is_polynomial_in(old, self.var)
            return self._with_term_replaced(old, new) if is_term else self._map(Substitution(old, new))
        if new.is_Mul and all(isinstance(part, Dummy) for part in new.args):
            # A simultaneous substitution passes its stand-in multiplied by a marker that later becomes 1.
            stand_ins = [part for part in new.args if part.name != "subs_m"]
            new = stand_ins[0] if len(stand_ins) == 1 else new
        return self._at(new)


def _is_polynomial_in(expr: object, var: Symbol) -> bool:
    is_term = isinstance(expr, Expr) and (expr.is_Pow or expr.is_Mul or expr.is_Add or isinstance(expr, Ordinary))
    return is_term and _is_scalar(expr) and var in expr.free_symbols and expr.is_polynomial(var) is not False  # type: ignore[attr-defined]


class EagerMatrix(MatrixExpr):
    """Sends SymPy's matrix functions to the object's own methods, so that none of them stays unevaluated."""

    __class__ = apparent_class

    def _eval_is_meromorphic(self, x: Symbol, point: Expr) -> None:
        raise InputTypeError(f"limit() takes a scalar; use the method .limit({x}, {point}) of the matrix")

    def permute_rows(self, swaps: Any, direction: str = "forward") -> ImmutableMatrix:
        """`Matrix.permute_rows`, as an ordinary matrix. `Matrix.LUsolve` asks this of its right-hand side."""
        return ImmutableMatrix(self.tolist()).permute_rows(swaps, direction)  # type: ignore[attr-defined]

    def _eval_adjoint(self) -> MatrixExpr:
        return self._eval_conjugate().T

    def _eval_power(self, exponent: Expr) -> MatrixExpr:
        return self**exponent if exponent.is_Integer else super()._eval_power(exponent)

    def _eval_determinant(self) -> Expr:
        return self.det()

    def _eval_inverse(self) -> MatrixExpr:
        return self.inv()

    def _eval_trace(self) -> Expr:
        return self.trace()  # type: ignore[attr-defined]


class Ordinary:
    """A scalar that gives its plain form, in powers, to those of SymPy's algorithms that cannot look inside it."""

    def _exact_form(self) -> tuple[Expr | None, int | None]:
        """The plain form with nothing rounded, or None if there is none, and the precision of the floats behind it."""
        raise NotImplementedError

    def _as_ordinary(self) -> Expr | None:
        """The plain form, in floats only if they lose no digits."""
        raise NotImplementedError

    def _required_ordinary(self) -> Expr:
        if (plain := self._as_ordinary()) is None:
            raise NoClosedFormError(f"{self} has a symbolic index, so it cannot be expanded in a series")
        return plain

    @property
    def __sympy__(self) -> bool | None:
        # A limit takes an undefined function's arguments apart, and would trip over ours.
        asker = sympifying_for()
        if asker == "__eq__":  # a number's own == knows only numbers, and must agree that p - p is 0
            return None if cast(Any, self) == 0 else True
        wanted = asker and (asker != "limit" or self.has(AppliedUndef))  # type: ignore[attr-defined]
        if isinstance(self, Function) and asker != "poly":
            return True  # a member may be what is collected or solved for
        return None if wanted and self._as_ordinary() is not None else True

    def _is_fragile(self) -> bool:
        """Whether floats would lose digits in the plain form."""
        raise NotImplementedError

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        # This is the first step of a definite integral, whose later ones would miss a pole or a sign change.
        if integrating() and (plain := self._as_ordinary()) is not None and not self._is_fragile():
            return plain._xreplace(rule)[0], True
        return super()._xreplace(rule)  # type: ignore[misc]

    def _sympy_(self) -> Expr:
        return self._required_ordinary().expand()

    def nseries(self, *args: Any, **options: Any) -> Expr:
        """`Expr.nseries` of the plain form."""
        plain = self._as_ordinary()
        return super().nseries(*args, **options) if plain is None else plain.nseries(*args, **options)  # type: ignore[misc]

    def as_leading_term(self, *symbols: Any, **options: Any) -> Expr:
        """`Expr.as_leading_term` of the plain form."""
        plain = self._as_ordinary()
        return (super() if plain is None else plain).as_leading_term(*symbols, **options)  # type: ignore[union-attr]

    def _eval_nseries(self, x: Symbol, n: int, logx: Expr | None, cdir: int = 0) -> Expr:
        return self._required_ordinary().nseries(x, n=n, logx=logx, cdir=cdir)

    def _eval_as_leading_term(self, x: Symbol, logx: Expr | None, cdir: int) -> Expr:
        return self._required_ordinary().as_leading_term(x, logx=logx, cdir=cdir)

    def _eval_is_meromorphic(self, x: Symbol, a: Expr) -> bool | None:
        plain = self._as_ordinary()
        return None if plain is None else plain._eval_is_meromorphic(x, a)

    def _eval_rewrite_as_tractable(self, *args: Basic, **hints: object) -> Expr | None:
        return self._as_ordinary()
