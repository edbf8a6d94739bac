"""Which of SymPy's functions is asking, for the few that take whatever they do not know for a constant.

It buys right answers from `Poly`, `solve`, `limit`, `gcd` and their kin for polynomials and members that stay in
their basis. SymPy has no hook there, so the enclosing calls are read. An answer only ever chooses between two forms
of one value, or refuses. Where frames cannot be read, the choice is the plain form.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from itertools import islice, takewhile
from types import FrameType

from sympy import Basic, Expr, ImmutableMatrix, MatrixBase, Product, Sum
from sympy.matrices.solvers import _LUsolve
from sympy.utilities.iterables import flatten

# These pass a user's call on without working on its result.
_BYSTANDERS = ("sympy.interactive", "sympy.testing", "sympy.parsing", "sympy.core.cache", "sympy.core.sympify")
_PASS_EXPAND_ON = ("expand", "applyfunc", "_eval_applyfunc", "<lambda>", "collect")

_NEED_PLAIN = {"poly", "linsolve", "linear_eq_to_matrix", "limit", "__eq__"}

# These would take a member for a constant, or miss that a sum of members is zero.
_SEE_THROUGH = {
    *("_eval_as_leading_term", "_eval_nseries", "limit", "gruntz", "_eval_interval"),
    *("nonlinsolve", "solve_undetermined_coeffs"),
}

# What these return depends on how their generators are related.
_DIVISIBILITY = {
    *("gcd", "gcd_list", "lcm", "lcm_list", "cofactors", "gcdex", "half_gcdex", "invert"),
    *("div", "rem", "quo", "exquo", "pdiv", "prem", "pquo", "pexquo", "resultant", "subresultants", "discriminant"),
    *("groebner", "reduced", "degree_list"),
}

# These take the variable of a polynomial, and refuse a member that they cannot look into.
_IN_A_VARIABLE = {"degree", "roots", "resultant", "discriminant", "solve"}

_NEED_A_DENSE_MATRIX = (MatrixBase.diag.__code__, _LUsolve.__code__)


def _frame(depth: int) -> FrameType | None:
    """The call that many levels above the one of this function, or None where frames cannot be read."""
    try:
        frame = inspect.currentframe()
    except (AttributeError, ValueError, RuntimeError):  # what an interpreter without frames or an audit hook raises
        return None
    for _ in range(depth + 1):
        frame = frame and frame.f_back
    return frame


def _frames() -> Iterator[FrameType]:
    """The enclosing calls outside the package, innermost first."""
    frame = _frame(0)
    while frame := frame and frame.f_back:
        own = _module(frame).startswith("sympy_lfo")
        if not own and frame.f_code.co_name not in ("<listcomp>", "<dictcomp>", "<genexpr>"):
            yield frame


def _module(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def _callers() -> Iterator[tuple[str, str]]:
    """The module and the function of each of those."""
    return ((_module(frame), frame.f_code.co_name) for frame in _frames())


def _is_algorithm(module: str) -> bool:
    return module.startswith("sympy.") and not module.startswith(_BYSTANDERS)


def _users_call() -> FrameType | None:
    """The call of SymPy's that the user has made, and that has led here."""
    frames = list(takewhile(lambda frame: _module(frame).startswith("sympy."), _frames()))
    return next((frame for frame in reversed(frames) if _is_algorithm(_module(frame))), None)


def _arguments(frame: FrameType, *names: str) -> list[Basic]:
    return [value for value in flatten([frame.f_locals.get(name) for name in names]) if isinstance(value, Basic)]


def users_stack_level() -> int:
    """The `stacklevel` at which the caller's warning names the nearest line outside this package and SymPy."""
    frame, level = _frame(1), 1
    while frame and _module(frame).partition(".")[0] in ("sympy_lfo", "sympy", "functools"):
        frame, level = frame.f_back, level + 1
    return level


def expanding_for_sympy() -> bool:
    """Whether `expand` may be the first step of an algorithm such as `Poly`, rather than the user's own wish."""
    calls = list(_callers())
    return not calls or any(_is_algorithm(module) and not name.startswith(_PASS_EXPAND_ON) for module, name in calls)


def asking_about_variable_of(member: Basic) -> bool:
    """Whether a call such as ``degree(member, x)`` or ``roots(member)`` is under way."""
    call = _users_call()
    if not call or call.f_code.co_name not in _IN_A_VARIABLE:
        return False
    named = _arguments(call, "gen", "gens", "symbols")
    return member not in named and member.has(*named) if named else _arguments(call, "f", "g") == [member]


def sympifying_for() -> str | None:
    """The function whose argument `sympify` is reading, if it is one that looks inside without expanding."""
    if not _frame(0):
        return "poly"
    names = [name for _, name in takewhile(lambda call: call[0].startswith("sympy."), islice(_callers(), 4))]
    askers = [name for name in names if name not in ("sympify", "_sympify", "__new__")]
    if names[:1] != ["sympify"]:
        return None
    if askers[:1] == ["collect"]:  # only its table of coefficients would be wrong; its usual result keeps the basis
        frame = next(frame for frame in _frames() if frame.f_code.co_name == "collect")
        return "collect" if frame.f_locals.get("evaluate") is False else None
    return askers[0] if askers and askers[0] in _NEED_PLAIN else None


def integrating() -> bool:
    """Whether an `Integral` is replacing its variable, as it does before it works out a definite one."""
    calls = (call for call in _callers() if call[1] not in ("xreplace", "_xreplace"))
    return next(calls, None) in (("sympy.integrals.integrals", "doit"), None)


def enclosing_limits() -> set[tuple[Expr, ...]] | None:
    """The index and the ends of each sum or product whose term SymPy is working on; None if they cannot be read."""
    if not _frame(0):
        return None
    frames = (frame for frame in _frames() if _is_algorithm(_module(frame)))
    wholes = (frame.f_locals.get(name) for frame in frames for name in ("self", "expr"))
    return {tuple(limit) for whole in wholes if isinstance(whole, Sum | Product) for limit in whole.limits}


def must_see_through_members() -> bool:
    """Whether a series, a limit, the ends of an integral or a system of equations may be being worked out."""
    calls = list(_callers())
    return not calls or any(module.startswith("sympy.") and name in _SEE_THROUGH for module, name in calls)


def divisibility_question() -> tuple[str, list[Basic]] | None:
    """The function such as `gcd` that the user has called, and its operands, if it is now choosing generators."""
    # By modules and not by the names of their helpers, which change between versions.
    modules = [module for module, _ in islice(_callers(), 4)]
    if modules[:1] != ["sympy.core.exprtools"] or "sympy.polys.polyutils" not in modules:
        return None
    call = _users_call()
    if not call or call.f_code.co_name not in _DIVISIBILITY or call.f_locals.get("gens"):
        return None
    return call.f_code.co_name, _arguments(call, "f", "g", "F", "G", "seq")


def in_cse_for_lambdify() -> bool:
    """Whether the property that calls this is read by `cse`, on behalf of `lambdify`."""
    asking = _frame(2)
    if not asking or _module(asking) != "sympy.simplify.cse_main":
        return False
    return ("sympy.utilities.lambdify", "lambdify") in _callers()


def _apparent_class(matrix: object) -> type:
    asking = _frame(1)
    return ImmutableMatrix if asking and asking.f_code in _NEED_A_DENSE_MATRIX else type(matrix)


apparent_class = property(_apparent_class)
"""A ``__class__`` for a matrix expression with entries, which is that of a dense matrix to two of SymPy's functions.

From SymPy 1.15 on, `diag` takes any other class for a scalar. `LUsolve` makes its result in that of its operand.
"""
