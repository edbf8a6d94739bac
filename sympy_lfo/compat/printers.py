"""Altered copies of the printer that we are handed, which may be of the user's own class.

They buy our layout inside what SymPy draws, such as the argument of a sine, and names that pdflatex can read.
Each overrides a private method. If SymPy stops calling that, those parts come out as SymPy prints them.
"""

from __future__ import annotations

import copy
from collections.abc import Mapping
from functools import cache
from typing import Any


def with_drawn(printer: Any, drawn: Mapping[Any, Any]) -> Any:
    """A copy of `printer` that gives `drawn` for those expressions."""
    clone = copy.copy(printer)
    plain, kinds = clone._print, set(map(type, drawn))

    def show(expr: Any, **options: Any) -> Any:
        return drawn[expr] if not options and type(expr) in kinds and expr in drawn else plain(expr, **options)

    clone._print = show
    return clone


class LatexAmendments:
    """Methods to put before those of a LaTeX printer."""

    def amended_name(self, latex: str) -> str:
        """What to write for a symbol or function whose name SymPy has made into `latex`."""
        raise NotImplementedError

    def _deal_with_super_sub(self, *arguments: Any, **options: Any) -> str:
        return self.amended_name(super()._deal_with_super_sub(*arguments, **options))  # type: ignore[misc]


@cache
def _amended_class(kind: type, amendments: type) -> type:
    return kind if issubclass(kind, amendments) else type(kind.__name__, (amendments, kind), {})


def amended(printer: Any, amendments: type) -> Any:
    """A copy of a LaTeX printer with the methods of a subclass of `LatexAmendments`."""
    clone = copy.copy(printer)
    clone.__class__ = _amended_class(printer.__class__, amendments)
    return clone
