"""What every route to the eigenvalues hands back."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..errors import SingularError
from .arrays.doubles import Array
from .arrays.pairs import Pairs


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
    rank: int | None = None
    """The normal rank, if it had to be decided."""
    minimal_indices: int = 0
    """Their sum. With the finite and the infinite eigenvalues it makes up the rank times the grade."""
    pairs: Pairs | None = None
    """The values and vectors as they were measured against P, if that need not be done again."""

    def taken(self, places: Array) -> Solution:
        parts: list[Any] = [part[..., places] if isinstance(part, np.ndarray) else part for part in self]
        return Solution(*parts)._replace(pairs=self.pairs and self.pairs.taken(places))


def nearest_places(values: Array, count: int, near: complex) -> Array:
    """Where the `count` nearest values are. Of a conjugate pair that is equally near, the upper one comes first."""
    return np.lexsort((-values.imag, np.abs(values - near)))[:count]


def singular_error(how: str = "its determinant is identically zero", advice: str = "") -> SingularError:
    return SingularError(
        f"eigenvalues need a regular matrix polynomial, but this one is singular: {how}. "
        f"polyeig(P, singular=True) and smith_form() find where its rank drops.{advice}"
    )
