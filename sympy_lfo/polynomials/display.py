"""The terms in which a polynomial is printed, and the one line that stands for a large one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Integer

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..inputs import shape_text
from ..kinds import Variable
from ..limits import MAX_ENTRIES
from ..printing.labels import Label, Leading
from ..printing.sums import MAX_SHOWN_ENTRIES, Term, too_long
from .value import Value


def terms(coeffs: Sequence[Any], nonzero: Iterable[object], basis: Basis, var: Variable) -> list[Term]:
    """Each coefficient whose item in `nonzero` is true, with its member of the basis, highest first."""
    found = []
    for k, is_shown in enumerate(nonzero):
        if is_shown:
            label = Scheme(basis).label(Integer(k), Leading(var))
            found.append((coeffs[k], basis(k, var) if isinstance(label, Label) else label))
    return found[::-1]


def _is_large(value: Value) -> bool:
    # A sparse scalar such as x**5000 + 1 is short, whatever its grade.
    if value.shape != (1, 1) and value.entry_count > MAX_SHOWN_ENTRIES:
        return True
    return too_long(e for entries in value.shown for e in entries if e)


def summary(value: Value, class_name: str, is_scalar: bool, has_variable: bool) -> str | None:
    """One line to show in place of the polynomial; None if it is small enough to print."""
    if not _is_large(value):
        return None
    shape = "" if is_scalar else f" {shape_text(value.shape)}"
    grade = f" of grade {value.grade:,} in {value.var}" if has_variable else ", constant"
    hint = "" if value.entry_count > MAX_ENTRIES else "; see .coeffs or .to_latex()"
    return f"<{class_name}{shape}{grade}{hint}>"
