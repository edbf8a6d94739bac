"""The roots of a scalar recursion to any number of digits, by Newton's method from those in doubles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from mpmath.libmp import dps_to_prec, from_float
from sympy import Expr

from ...linearization.evaluation import leaf_space, leaf_value
from ...linearization.graph import Node
from ...linearization.recursion import Recursion
from ...ring.boxes import Box, context, horner
from ...ring.constants import root_as_float
from ...ring.elements import Number
from ..arrays.doubles import RangeError
from ..arrays.pairwise import spacing
from ..progress import progress_bar
from . import triples
from .errors import StructuredRootsError

_ATTEMPTS = 4

Jet = tuple[Any, Any]
"""A value and its derivative."""


class _Polynomial:
    """The recursion with its leaves in powers of z, at one precision."""

    def __init__(self, recursion: Recursion, leaves: dict[int, list[Box]], bits: int) -> None:
        self._lines, self._places = recursion.lines, recursion.below(recursion.top)
        self.bits, self._boxes = bits, leaves
        self._numbers = {i: [_narrow(c.number(context(bits))) for c in coeffs] for i, coeffs in leaves.items()}

    def _jet(self, leaves: dict[int, list[Any]], z: Any, evaluate: Callable[[Sequence[Any], Any], Any]) -> Jet:
        jets: dict[int, Jet] = {}
        for i in self._places:
            if self._lines[i].leaf:
                jets[i] = evaluate(leaves[i], z), evaluate([c * k for k, c in enumerate(leaves[i]) if k], z)
                continue
            (a, da), (b, db) = (jets[k] for k in self._lines[i].operands)
            jets[i] = (a + b, da + db) if self._lines[i].kind == "sum" else (a * b, da * b + a * db)
        return jets[self._places[-1]]

    def improved(self, z: Number, good_bits: int) -> Number:
        """`z` after as many steps as double its `good_bits` up to the precision."""
        ctx = context(self.bits)
        for _ in range((self.bits // good_bits).bit_length() + 1):
            value, slope = self._jet(self._numbers, z, _horner)
            z -= (step := value / slope if slope else 0)
            if abs(step) < ctx.ldexp(abs(z), -self.bits // 2):
                break
        return z

    def distance(self, z: Number) -> float:
        """The binary logarithm of a bound on the length of Newton's step."""
        value, slope = self._jet(self._boxes, Box.around(z, context(self.bits).zero, self.bits, not z.imag), horner)
        return np.inf if slope.holds_zero else (value / slope).size + 1


def _horner(coeffs: Sequence[Number], z: Number) -> Number | int:
    return reduce(lambda total, c: total * z + c, coeffs[-2::-1], coeffs[-1]) if coeffs else 0


def _narrow(number: Number) -> Number:
    return number if number.imag else number.real


def refined_roots(root: Node, digits: int) -> list[Expr] | None:
    """All roots, or None unless they are numbers that doubles tell apart.

    A root lies within the degree times Newton's step of any point. Those discs are checked to be small in interval
    arithmetic, and they are disjoint, so each holds one root.
    """
    recursion = Recursion(root)
    space = leaf_space(root, recursion)
    exact = {i: leaf_value(space, line, space.x)[0][0] for i, line in enumerate(recursion.lines) if line.leaf}
    if any(map(space.symbols_of, exact.values())):
        return None
    try:
        with np.errstate(all="ignore"):
            starts = triples.solve(root).values
    except (StructuredRootsError, RangeError):
        return None
    # Roots at the origin are exact.
    degree, found = len(starts), {0j: context(53).mpc(0)}
    others = starts[starts != 0]
    rooms = dict(zip(others, spacing(np.append(others, 0)) / 4))
    wanted, extra = max(dps_to_prec(digits + 10), 70), 32 + 2 * degree.bit_length()
    if not all(room > 1e-15 * abs(start) for start, room in rooms.items()):
        return None
    with progress_bar(len(others), "root") as bar:
        for _ in range(_ATTEMPTS):
            ctx, bits = context(wanted + extra), wanted + extra
            boxes = {i: [space.enclosure(c, bits) for c in p.coefficients()] for i, p in exact.items()}
            polynomial = _Polynomial(recursion, boxes, bits)
            real = all(c.is_real for coeffs in boxes.values() for c in coeffs)
            for start in (start for start in rooms if start not in found):
                if real and start.conjugate() in found:
                    z = ctx.mpc(found[start.conjugate()]).conjugate()
                else:
                    z = polynomial.improved(_narrow(ctx.make_mpc((from_float(start.real), from_float(start.imag)))), 30)
                    if not polynomial.distance(z) + degree.bit_length() < ctx.mag(z) - 2 - wanted:
                        continue
                if abs(complex(z) - start) < rooms[start]:
                    found[start] = z
                    bar.update()
            if len(found) > len(rooms):
                return [root_as_float(found[start], digits) for start in starts]
            extra *= 4
    return None
