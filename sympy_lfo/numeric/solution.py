"""What every route to the eigenvalues hands back."""

from __future__ import annotations

from typing import NamedTuple

from ..errors import SingularError
from .arrays.doubles import Array


class Solution(NamedTuple):
    method: str
    values: Array
    right: Array | None = None
    left: Array | None = None
    bounds: Array | None = None
    errors: Array | None = None
    """Estimates of the relative errors, where there are no proven `bounds`."""
    doubt: str = ""
    """What else the caller should be warned of."""


def singular_error(how: str = "its determinant is identically zero", advice: str = "") -> SingularError:
    return SingularError(
        f"eigenvalues need a regular matrix polynomial, but this one is singular: {how}. "
        f"smith_form() shows where its rank drops.{advice}"
    )
