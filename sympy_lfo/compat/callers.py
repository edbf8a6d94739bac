"""Which of SymPy's functions is asking, for the few that take whatever they do not know for a constant.

SymPy has no hook there, so the enclosing calls are read. An answer only ever chooses between two
forms of one value, or refuses. Where frames cannot be read, `expand` gives the plain form.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from types import FrameType

from sympy import Basic

# These pass a user's call on without working on its result.
_BYSTANDERS = ("sympy.interactive", "sympy.testing", "sympy.parsing", "sympy.core.cache", "sympy.core.sympify")
_PASS_EXPAND_ON = ("expand", "applyfunc", "_eval_applyfunc", "<lambda>", "collect")

_NEED_PLAIN = {"poly", "linsolve", "linear_eq_to_matrix", "limit"}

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


def _frames() -> Iterator[FrameType]:
    """The enclosing calls outside the package, innermost first."""
    try:
        frame = inspect.currentframe()
    except (AttributeError, ValueError, RuntimeError):  # what an interpreter without frames or an audit hook raises
        frame = None
    while frame := frame and frame.f_back:
        own = str(frame.f_globals.get("__name__")).startswith("sympy_lfo")
        if not own and frame.f_code.co_name not in ("<listcomp>", "<dictcomp>", "<genexpr>"):
            yield frame


def _callers() -> Iterator[tuple[str, str]]:
    """The module and the function of each of those."""
    return ((str(frame.f_globals.get("__name__")), frame.f_code.co_name) for frame in _frames())


def _is_algorithm(module: str) -> bool:
    return module.startswith("sympy.") and not module.startswith(_BYSTANDERS)


def expanding_for_sympy() -> bool:
    """Whether `expand` may be the first step of an algorithm such as `Poly`, rather than the user's own wish."""
    calls = list(_callers())
    return not calls or any(_is_algorithm(module) and not name.startswith(_PASS_EXPAND_ON) for module, name in calls)


def sympifying_for() -> str | None:
    """The function whose argument `sympify` is reading, if it is one that looks inside without expanding."""
    names = [name for _, name in takewhile(lambda call: call[0].startswith("sympy."), islice(_callers(), 4))]
    askers = [name for name in names if name not in ("sympify", "__new__")]
    if names[:1] != ["sympify"]:
        return None
    if askers[:1] == ["collect"]:  # only its table of coefficients would be wrong; its usual result keeps the basis
        frame = next(frame for frame in _frames() if frame.f_code.co_name == "collect")
        return "collect" if frame.f_locals.get("evaluate") is False else None
    return askers[0] if askers and askers[0] in _NEED_PLAIN else None


def integrating() -> bool:
    """Whether an `Integral` is replacing its variable, as it does before it works out a definite one."""
    calls = (call for call in _callers() if call[1] not in ("xreplace", "_xreplace"))
    return next(calls, None) == ("sympy.integrals.integrals", "doit")


def must_see_through_members() -> bool:
    """Whether a series, a limit, the ends of an integral or a system of equations is being worked out."""
    return any(module.startswith("sympy.") and name in _SEE_THROUGH for module, name in _callers())


def divisibility_question() -> tuple[str, Iterable[Basic]] | None:
    """The function such as `gcd` that the user has called, and its operands, if it is now choosing generators."""
    if [name for _, name in islice(_callers(), 2)] != ["decompose_power", "_parallel_dict_from_expr_no_gens"]:
        return None
    frames = list(takewhile(lambda frame: _is_algorithm(str(frame.f_globals.get("__name__"))), _frames()))
    if len(frames) < 2 or frames[-1].f_code.co_name not in _DIVISIBILITY or frames[-1].f_locals.get("gens"):
        return None
    return frames[-1].f_code.co_name, frames[1].f_locals.get("exprs", ())
