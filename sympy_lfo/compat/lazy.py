"""Objects whose `args` are made on first use.

It buys results that cost only what is read of them, since SymPy expressions cost more to make than to compute. It
relies on SymPy reading `args` from ``_args``; if that changed, every use of such an object would fail at once.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sympy import Basic

Object = TypeVar("Object", bound=Basic)


def deferred(cls: type[Object], build: Callable[[], tuple[Basic, ...]]) -> Object:
    """An object whose `args` will be ``build()``. Its class has ``_args = lazy_property(built_args)``."""
    obj = Basic.__new__(cls)
    del obj._args
    obj.__dict__["_build"] = build
    return obj


def built_args(obj: Basic) -> tuple[Basic, ...]:
    # Stored before the recipe goes, so that an interrupt at any moment leaves one of the two.
    args = obj.__dict__["_args"] = obj.__dict__["_build"]()
    obj.__dict__.pop("_build", None)
    return args
