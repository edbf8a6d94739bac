"""Which of SymPy's functions is asking, for the few that take whatever they do not know for a constant.

SymPy has no hook there, so the enclosing calls are read. An answer only ever chooses between two
forms of one value, or refuses. Where frames cannot be read, `expand` gives the plain form.
"""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from itertools import islice, takewhile

# These pass a user's call on without working on its result.
_BYSTANDERS = ("sympy.interactive", "sympy.testing", "sympy.parsing", "sympy.core.cache", "sympy.core.sympify")

_NEED_PLAIN = {"poly", "collect", "linsolve", "linear_eq_to_matrix", "limit"}

# These would take a member for a constant, or miss that a sum of members is zero.
_SEE_THROUGH = {
    *("_eval_as_leading_term", "_eval_nseries", "limit", "gruntz", "_eval_interval"),
    *("nonlinsolve", "solve_undetermined_coeffs"),
}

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


def sympifying_for() -> str | None:
    """The function whose argument `sympify` is reading, if it is one that looks inside without expanding."""
    names = [name for _, name in takewhile(lambda call: call[0].startswith("sympy."), islice(_callers(), 4))]
    askers = [name for name in names if name not in ("sympify", "__new__")]
    return askers[0] if names[:1] == ["sympify"] and askers and askers[0] in _NEED_PLAIN else None


def integrating() -> bool:
    """Whether an `Integral` is replacing its variable, as it does before it works out a definite one."""
    calls = (call for call in _callers() if call[1] not in ("xreplace", "_xreplace"))
    return next(calls, None) == ("sympy.integrals.integrals", "doit")


def must_see_through_members() -> bool:
    """Whether a series, a limit, the ends of an integral or a system of equations is being worked out."""
    return any(module.startswith("sympy.") and name in _SEE_THROUGH for module, name in _callers())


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
