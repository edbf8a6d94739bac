"""Arithmetic on graphs. It picks the layouts that `triples.algebra` picks, so that substitution commutes with it."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Tuple

from ...bases.scheme import Scheme
from ...polynomials import arithmetic
from ...polynomials.named_blocks.block_value import BlockValue
from ...polynomials.named_blocks.words import Block, read
from ...polynomials.value import MONOMIALS
from .constructions import GLUED, Part


def _side(name: str, on_left: bool) -> str:
    return f"{name}_left" if on_left else f"{name}_right"


def _glued(kind: str, parts: Sequence[Part], d0: Block) -> Part:
    return Part(kind, parts, d0.expr, Block(d0.shape, {}).expr)


def _open_shift(part: Part, on_left: bool) -> Block | None:
    """d0 if `part` is ``z d0 a`` (`on_left`) or ``z a d0``, with nothing added yet."""
    if not part.kind.startswith("shift") or read(part.data[1]):
        return None
    d0 = read(part.data[0])
    return d0 if part.kind == _side("shift", on_left) or d0.is_scalar else None


def _glued_product(a: Part, d0: Block, b: Part) -> Part:
    if a.kind == "scaled_right":
        d0, a = read(a.data[0]) * d0, a.parts[0]
    if b.kind == "scaled_left":
        d0, b = d0 * read(b.data[0]), b.parts[0]
    return _glued("algebraic", (a, b), d0)


def _times_variable(part: Part, d0: Block, on_left: bool) -> Part:
    if d0.is_scalar and part.kind == "product":
        return _glued_product(part.parts[0], d0, part.parts[1])
    if part.kind == _side("scaled", on_left) or (part.kind.startswith("scaled") and d0.is_scalar):
        on_left, factor = part.kind == "scaled_left", read(part.data[0])
        d0, part = d0 * factor if on_left else factor * d0, part.parts[0]
    return _glued(_side("shift", on_left), [part], d0)


def _times_constant(part: Part, factor: Block, on_left: bool) -> Part:
    if factor == Block.scalar(part.order):
        return part
    if (d0 := _open_shift(part, on_left)) is not None:
        return _glued(_side("shift", on_left), part.parts, factor * d0 if on_left else d0 * factor)
    return Part(_side("scaled", on_left), [part], factor.expr)


def times_polynomial(part: Part, factor: BlockValue, on_left: bool) -> Part:
    *lower, top = factor.coeffs
    if factor.basis != MONOMIALS or any(lower):
        return product(Part.companion(factor), part) if on_left else product(part, Part.companion(factor))
    if not lower:
        return _times_constant(part, top, on_left)
    for _ in lower[1:]:
        part = _times_variable(part, Block.scalar(part.order), on_left)
    return _times_variable(part, top, on_left)


def product(a: Part, b: Part) -> Part:
    if a.order == b.order and (d0 := _open_shift(a, on_left=False)) is not None:
        return _glued_product(a.parts[0], d0, b)
    return Part("product", (a, b))


def power(part: Part, exponent: int) -> Part:
    if not exponent:
        return Part("companion", (), MONOMIALS, Tuple(Block.scalar(part.order).expr))
    result = part
    for bit in bin(exponent)[3:]:
        result = Part("product", (result, result))
        result = Part("product", (result, part)) if bit == "1" else result
    return result


def plus(part: Part, term: BlockValue) -> Part:
    if part.kind == "companion" and Scheme(part.data[0]).holds(term.row().degree):
        return Part.companion(part.series(term.var).plus(term, part.data[0], part.grade))
    first, *rest = term.through(lambda row: arithmetic.to_basis(row, MONOMIALS).trimmed()).coeffs
    if not rest and part.kind in GLUED:
        return Part(part.kind, part.parts, part.data[0], (read(part.data[1]) + first).expr)
    if not rest and part.kind == "sum" and len(part.data[0]) == 1:
        first, part = read(part.data[0][0]) + first, part.parts[0]
    return Part("sum", [part], Tuple(*[c.expr for c in (first, *rest)])) if first or rest else part
