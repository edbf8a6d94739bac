"""What every public object needs in order to behave like one of SymPy's own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from mpmath.libmp import prec_to_dps
from sympy import Atom, Basic, Dummy, Expr, Float, simplify, sympify
from sympy.core.evalf import EvalfMixin

from .errors import NoClosedFormError
from .inputs import is_variable
from .ring import canonical

Transform = Callable[[Expr], Expr]
_Lazy = TypeVar("_Lazy", bound="Lazy")


@dataclass(frozen=True)
class Substitution:
    """The transform that `subs` makes."""

    old: Any
    new: Any

    def __call__(self, expr: Expr) -> Expr:
        return expr._subs(self.old, self.new)


@dataclass(frozen=True)
class Rounding:
    """The transform that `evalf` makes."""

    digits: int
    evalf: Callable[[Expr, int], Expr]
    chop: bool

    def __call__(self, expr: Expr) -> Expr:
        # Expanded first, or a number in front of a sum would be rounded apart from the sum's own.
        return self.evalf(canonical([expr], expanded=True)[0], self.digits)


class Name(Atom):
    """Text among an object's `args`. Its `srepr` is a plain string, which constructors accept."""

    __slots__ = ("text",)
    text: str

    def __new__(cls, text: str | Name) -> Name:
        obj = Atom.__new__(cls)
        obj.text = text.text if isinstance(text, Name) else text
        return obj

    def __getnewargs__(self) -> tuple[Any, ...]:
        return (self.text,)

    def _hashable_content(self) -> tuple[Any, ...]:
        return (self.text,)

    @property
    def func(self) -> Any:
        return lambda: self  # factor() rebuilds even an atom from its empty args

    def _sympyrepr(self, printer: Any) -> str:
        return repr(self.text)

    def _sympystr(self, printer: Any) -> str:
        return self.text


class Native(Basic, EvalfMixin):
    """Routes substitution, simplification and evaluation through `_map`, and so through validation."""

    __array_ufunc__ = None  # or `array * object` would work entry by entry
    _iterable = False

    def _map(self, transform: Transform) -> Any:
        """The object with `transform` applied to each of its scalar parameters."""
        raise NotImplementedError

    def _map_values(self, transform: Transform) -> Any:
        """The same for a `transform` that keeps values, and so need not touch a basis."""
        return self._map(transform)

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return self._map(Substitution(old, new))

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        # Floats go in through `_map`, which can keep the arithmetic exact; a simultaneous `subs` ends here too.
        result: Any = self
        if isinstance(rule, dict) and all(map(is_variable, rule)):
            for old, new in rule.items():
                value = sympify(new, strict=True) if isinstance(new, float | complex) else new
                if isinstance(value, Expr) and value.is_number and value.has(Float) and result.has(old):
                    result = result._subs(old, value)
        return super()._xreplace(rule) if result is self else (result._xreplace(rule)[0], True)

    def _eval_simplify(self, **options: Any) -> Any:
        return self._map_values(lambda e: simplify(e, **options))

    def _eval_evalf(self, prec: int) -> Any:
        return self.evalf(prec_to_dps(prec))

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> Any:
        """The object with its numbers rounded to `n` digits, after the substitutions `subs`."""
        if subs:
            substituted: Any = self.subs(subs)
            return substituted.evalf(n, None, *args, **options)
        chop = bool(options.get("chop"))
        return self._map_values(Rounding(int(n or 15), lambda e, digits: e.evalf(digits, None, *args, **options), chop))

    n = evalf

    def expand(self, *args: Any, **hints: Any) -> Any:
        """The object with `expand` applied to its parameters, which then take their canonical form."""
        return self._map_values(lambda e: e.expand(*args, **hints))

    def doit(self, **hints: Any) -> Any:
        return self._map_values(lambda e: e.doit(**hints))


class InVariable(Native):
    """An object in one variable, `var`, which substitution renames or evaluates."""

    var: Any

    def _at(self, point: Any) -> Any:
        """The object renamed if `point` is a symbol, and otherwise its value there."""
        raise NotImplementedError

    def _eval_subs(self, old: Any, new: Any) -> Any:
        if old != self.var:
            return super()._eval_subs(old, new)
        if new.is_Mul and all(isinstance(part, Dummy) for part in new.args):
            # A simultaneous substitution passes its stand-in multiplied by a marker that later becomes 1.
            stand_ins = [part for part in new.args if part.name != "subs_m"]
            new = stand_ins[0] if len(stand_ins) == 1 else new
        return self._at(new)


class Multiplies:
    """Sends ``*`` and ``@``, from either side, to one method."""

    def _product(self, other: Any, reflected: bool) -> Any:
        raise NotImplementedError

    def __mul__(self, other: Any) -> Any:
        return self._product(other, reflected=False)

    def __rmul__(self, other: Any) -> Any:
        return self._product(other, reflected=True)

    __matmul__ = __mul__
    __rmatmul__ = __rmul__


class Lazy(Basic):
    """Builds `args` on first use, because SymPy expressions cost more to make than to compute."""

    _build: Callable[[], tuple[Basic, ...]]

    @classmethod
    def _deferred(cls: type[_Lazy], build: Callable[[], tuple[Basic, ...]]) -> _Lazy:
        obj = Basic.__new__(cls)
        del obj._args
        obj._build = build
        return obj

    @cached_property
    def _args(self) -> tuple[Basic, ...]:  # type: ignore[override]
        # Stored before the recipe goes, so that an interrupt at any moment leaves one of the two.
        args = self.__dict__["_args"] = self._build()
        self.__dict__.pop("_build", None)
        return args


class Ordinary:
    """A scalar that hands its plain form to series and limits, which cannot look inside it."""

    def _as_ordinary(self) -> Any:
        """The plain form, or None if there is none."""
        raise NotImplementedError

    def _required_ordinary(self) -> Any:
        if (plain := self._as_ordinary()) is None:
            raise NoClosedFormError(f"{self} has a symbolic index, so it cannot be expanded in a series")
        return plain

    def _eval_nseries(self, x: Any, n: Any, logx: Any, cdir: Any = 0) -> Any:
        return self._required_ordinary()._eval_nseries(x, n, logx, cdir)

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Any:
        return self._required_ordinary().as_leading_term(x, logx=logx, cdir=cdir)

    def _eval_is_meromorphic(self, x: Any, a: Any) -> Any:
        plain = self._as_ordinary()
        return None if plain is None else plain._eval_is_meromorphic(x, a)

    def _eval_rewrite_as_tractable(self, *args: Any, **hints: Any) -> Any:
        return self._as_ordinary()
