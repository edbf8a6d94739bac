"""Which of SymPy's functions is asking, for the few that take whatever they do not know for a constant.

SymPy has no hook there, so the enclosing calls are read. An answer only ever chooses between two
forms of one value, or refuses. Where frames cannot be read, `expand` gives the plain form.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from itertools import islice

# These pass a user's call on without working on its result.
_BYSTANDERS = ("sympy.interactive", "sympy.testing", "sympy.parsing", "sympy.core.cache", "sympy.core.sympify")

_NEED_PLAIN = {"poly", "collect", "linsolve", "linear_eq_to_matrix"}

_SERIES_STEPS = {"_eval_as_leading_term", "_eval_nseries", "limit", "gruntz"}

# What these return depends on how their generators are related.
_DIVISIBILITY = {
    *("gcd", "gcd_list", "lcm", "lcm_list", "cofactors", "gcdex", "half_gcdex", "invert"),
    *("div", "rem", "quo", "exquo", "pdiv", "prem", "pquo", "pexquo", "resultant", "subresultants", "discriminant"),
    *("factor_list", "sqf_list", "sqf_part", "groebner", "reduced", "degree", "degree_list", "total_degree"),
}


def _callers() -> Iterator[tuple[str, str]]:
    """The module and the function of each enclosing call outside the package, innermost first."""
    try:
        frame = inspect.currentframe()
    except (AttributeError, ValueError, RuntimeError):  # what an interpreter without frames or an audit hook raises
        frame = None
    while frame := frame and frame.f_back:
        module, name = str(frame.f_globals.get("__name__")), frame.f_code.co_name
        if not module.startswith("sympy_lfo") and name not in ("<listcomp>", "<genexpr>"):
            yield module, name


def expanding_for_sympy() -> bool:
    """Whether `expand` may be the first step of an algorithm such as `Poly`, rather than the user's own wish."""
    calls = list(_callers())
    return not calls or any(
        module.startswith("sympy.") and not module.startswith(_BYSTANDERS) and not name.startswith("expand")
        for module, name in calls
    )


def sympifying_for_polynomial_work() -> bool:
    """Whether `sympify` is reading the argument of a function that looks inside it without expanding."""
    calls = list(islice(_callers(), 3))
    names = [name for module, name in calls if module.startswith("sympy.")]
    if len(calls) < 2 or calls[0][1] != "sympify" or not calls[1][0].startswith("sympy."):
        return False
    return names[1] in _NEED_PLAIN or names[1:] == ["__new__", "limit"]


def finding_a_series() -> bool:
    """Whether a series, a leading term or a limit is being worked out."""
    return any(module.startswith("sympy.") and name in _SERIES_STEPS for module, name in _callers())


def divisibility_question() -> str | None:
    """The function such as `gcd` that the user has called, if it is now choosing its own generators."""
    calls = _callers()
    if [name for _, name in islice(calls, 2)] != ["decompose_power", "_parallel_dict_from_expr_no_gens"]:
        return None
    outermost = None
    for module, name in calls:
        if not module.startswith("sympy.") or module.startswith(_BYSTANDERS):
            break
        outermost = name
    return outermost if outermost in _DIVISIBILITY else None
