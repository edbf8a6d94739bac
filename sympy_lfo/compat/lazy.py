"""Objects whose `args` are made on first use.

It buys results that cost only what is read of them, since SymPy expressions cost more to make than to compute. It
relies on SymPy reading `args` from ``_args``; if that changed, every use of such an object would fail at once.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sympy import Basic

from .settings import kept_property

_Lazy = TypeVar("_Lazy", bound="Lazy")


class Lazy(Basic):
    """Builds `args` on first use."""

    _build: Callable[[], tuple[Basic, ...]]

    @classmethod
    def _deferred(cls: type[_Lazy], build: Callable[[], tuple[Basic, ...]]) -> _Lazy:
        obj = Basic.__new__(cls)
        del obj._args
        obj._build = build
        return obj

    @kept_property
    def _args(self) -> tuple[Basic, ...]:
        # Stored before the recipe goes, so that an interrupt at any moment leaves one of the two.
        args = self.__dict__["_args"] = self._build()
        self.__dict__.pop("_build", None)
        return args
