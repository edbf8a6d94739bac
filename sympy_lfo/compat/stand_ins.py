"""The stand-in: an ordinary expression that prints one formula and computes from another.

It buys right values from results whose terms cancel, such as a determinant in floats, while ``is_Add``, ``args`` and
``==`` stay as they are for the plain expression. SymPy has no such class, so one is derived from the class of each
expression that is shown, under the same name.

Whatever SymPy rebuilds from ``func`` and ``args`` is the plain expression. So if a hook stops being called, the
result is the one that the printed formula gives.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, cached_property
from typing import Any, TypeVar

from sympy import Basic

from .callers import in_cse_for_lambdify

Tree = TypeVar("Tree", bound=Basic)

PRINT_METHODS = (
    *("_sympystr", "_sympyrepr", "_latex", "_pretty", "_mathml_content", "_mathml_presentation", "_ccode", "_cxxcode"),
    *("_fcode", "_octave", "_julia", "_maple", "_mcode", "_javascript", "_rcode", "_rust_code", "_jaxcode"),
)


def hash_apart(*parts: object) -> int:
    """For an object that is equal to one of SymPy's and behaves differently.

    SymPy's cache would take one for the other, so that results would depend on the order of calls. Equality is
    promised, which leaves only the hash to keep them apart.
    """
    return hash(("sympy_lfo", *parts))


def can_hide_from_cse(symbols: Iterable[Basic]) -> bool:
    """`cse` does not see the symbols in an atom, and must see those that are named as its own are."""
    return not any(re.fullmatch(r"x\d+", str(symbol)) for symbol in symbols)


class StandIn:
    """Mixed into the class of the expression that is shown. Its `_backing` is a `expressions.backing.Backing`."""

    __slots__ = ()
    _backing: Any = None  # hides a property of the class that is shown
    _base: Any

    def __new__(cls, *args: Any, **options: Any) -> Any:
        return cls._base(*args, **options)

    @property
    def func(self) -> Any:
        return self._base

    # With ``cse=True``, `lambdify` would compile the printed terms. So to that it is one whole.

    @property
    def is_Atom(self) -> bool:
        return in_cse_for_lambdify() and can_hide_from_cse(self._backing.shown.free_symbols)

    @property
    def args(self) -> Any:
        is_whole = in_cse_for_lambdify() and can_hide_from_cse(self._backing.shown.free_symbols)
        return () if is_whole else super().args  # type: ignore[misc]

    def __eq__(self, other: object) -> bool:
        return bool(self._backing.shown == plain(other))

    def __hash__(self) -> int:
        return hash_apart(self._backing)

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self._backing).as_expr, (self._backing,)

    def _formula(self) -> Basic:
        return self._backing.shown

    def _printed(self, printer: Any, **options: Any) -> Any:
        return printer._print(self._backing.shown, **options)

    def _exact_form(self) -> tuple[Basic | None, int | None]:
        """What a ring reads in its place, if anything, and the precision of the floats behind it."""
        return self._backing.exact_form()


for _method in PRINT_METHODS:
    setattr(StandIn, _method, StandIn._printed)


def backing_of(expr: object) -> Any:
    """The `Backing`, or None."""
    return expr._backing if isinstance(expr, StandIn) else None


def plain(expr: Any) -> Any:
    """The ordinary expression that `expr` shows."""
    return expr._backing.shown if isinstance(expr, StandIn) else expr


def exact_value(expr: Any) -> Any:
    """What `expr` computes from, where a ring can read that."""
    exact = expr._exact_form()[0] if isinstance(expr, StandIn) else None
    return expr if exact is None else exact


def stand_ins_in(expr: Any) -> set[Any]:
    return expr.atoms(StandIn) if isinstance(expr, Basic) else set()  # a class such as Function("f") has none


def without_stand_ins(expr: Tree, exact: bool = False) -> Tree:
    """`expr` with each stand-in in it replaced by what it shows, or if `exact` by its `exact_value`."""
    if isinstance(expr, StandIn):
        return plain(exact_value(expr) if exact else expr)
    found = {part: without_stand_ins(part, exact) for part in stand_ins_in(expr)}
    return expr.xreplace(found) if found else expr


@cache
def _class_for(hooks: type, base: Any) -> Any:
    # A method of the class must act on the plain class: `make_args`, for one, asks whether something is an instance.
    shared = {name: getattr(base, name) for name in ("make_args", "_from_args", "flatten") if hasattr(base, name)}
    members = {"_base": base, "__module__": __name__, "_args": cached_property(lambda self: self._backing.arguments())}
    return type(base)(base.__name__, (hooks, base), members | shared)


def stand_in(hooks: Any, backing: Any) -> Any:
    """A copy of what `backing` shows, with those hooks. Its `args` are made when they are first read."""
    shown = backing.shown
    result: Any = Basic.__new__(_class_for(hooks, shown.__class__))
    del result._args
    for name in ("is_commutative", "nargs"):  # what SymPy's constructors set
        if hasattr(shown, name) and not isinstance(getattr(type(shown), name, None), property):
            setattr(result, name, getattr(shown, name))
    result.__dict__.update(getattr(shown, "__dict__", {}), _backing=backing)
    return result
