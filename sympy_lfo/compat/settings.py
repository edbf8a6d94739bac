"""SymPy's default settings for whatever is made on first use and then kept.

It buys objects that do not depend on where they were first printed: inside ``with evaluate(False)``, say.
If SymPy gained another setting, what is kept would have the right value in another form.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, wraps
from typing import ParamSpec, TypeVar

from sympy.core.parameters import distribute, evaluate, global_parameters

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def evaluating(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """`function`, run with the default settings whatever those of its caller are."""

    @wraps(function)
    def wrapped(*args: Arguments.args, **options: Arguments.kwargs) -> Result:
        if global_parameters.evaluate and global_parameters.distribute:
            return function(*args, **options)
        with evaluate(True), distribute(True):
            return function(*args, **options)

    return wrapped


def lazy_property(function: Callable[..., Result]) -> cached_property[Result]:
    """A `cached_property` that is computed with the default settings."""
    return cached_property(evaluating(function))
