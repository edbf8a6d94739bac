"""How a caller writes down a polynomial as a recursion."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike


class StructuredRootsError(ArithmeticError):
    """The recursion did not yield every root exactly once, or its degree is in doubt."""


class ZeroPolynomialError(StructuredRootsError):
    """The recursion gives the zero polynomial."""


@dataclass(frozen=True, eq=False)
class Leaf:
    """The polynomial ``lead * prod(z - root for root in roots)``.

    Parameters
    ----------
    lead : complex
        The leading coefficient. Zero gives the zero polynomial.
    roots : array_like, optional
        The roots, with repeats; none for a constant. Error bounds allow for the rounding of each
        root to a double, and for no larger error in it.
    """

    lead: complex
    roots: ArrayLike = ()


@dataclass(frozen=True, eq=False)
class Step:
    """The polynomial ``scale * z**power * prod(program[i] for i in factors) + addend``.

    Parameters
    ----------
    factors : sequence of int, optional
        Positions of earlier entries of the program, any number of them, with repeats.
    scale : complex, optional
    power : int, optional
        Not negative.
    addend : complex or Leaf, optional
        Of any degree.
    """

    factors: Sequence[int] = ()
    scale: complex = 1
    power: int = 0
    addend: complex | Leaf = 0


#: A straight-line program. Its last entry is the polynomial.
Program = Sequence[Leaf | Step]
