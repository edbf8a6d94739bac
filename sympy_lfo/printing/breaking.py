"""Cutting a formula that is too wide into lines.

A line breaks between terms if it can, then between factors, then inside brackets. What cannot be cut
is rewritten or given a name.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from . import names, nodes
from .medium import Medium
from .nodes import NOTHING, ONE, Chain, Fenced, Fraction, Grid, Leaf, Line, Node, Phrase, Power, Product, Sum, text

PLUS, MINUS, NEGATIVE = text(" + "), text(" - "), text("-", "- ")
INDENT = text(r"\quad {}", "  ")
_TIMES = text(r" \times ", " ⋅ ", " * ")
_DOT = text(r" \cdot ", "⋅", "*")
_SPACE = text(" ", "⋅", "*")
_SHORT = 6
"""No name is given to a node of this size or less."""


class Piece(NamedTuple):
    """What stays on one line, with the sign before it within a line and at the start of one."""

    node: Node
    within: Node = NOTHING
    starting: Node = NOTHING
    alone: bool = False
    """Whether it must start a line."""


def _around(pieces: list[Piece], before: Sequence[Node], after: Sequence[Node]) -> list[Piece]:
    if before:
        pieces[0] = pieces[0]._replace(node=Line([*before, pieces[0].node]))
    if after:
        pieces[-1] = pieces[-1]._replace(node=Line([pieces[-1].node, *after]))
    return pieces


class Breaker:
    def __init__(self, medium: Medium, abbreviations: names.Names) -> None:
        self.medium, self.names = medium, abbreviations
        self.width = medium.width
        self._defining: Node | None = None

    def grid(self, node: Grid, room: float) -> list[Piece]:
        raise NotImplementedError

    def restyled(self, node: Node, room: float) -> Node | None:
        """`node` on one line, if setting its matrices narrower gets it there."""
        raise NotImplementedError

    def lines(self, node: Node, room: float, first: float | None = None) -> list[Node]:
        """The lines of `node`; the `first` may have less room than the others."""
        left = room if first is None else first
        node = self._with_named_denominator(node, left)
        if (whole := self.restyled(node, left)) is not None:
            return [whole]
        self._defining, lines = node, list[list[Node]]([[]])
        for piece in self.pieces(node, min(room - self.width(INDENT), left)):
            width = self.width(piece.node)
            needed = self.width(piece.within) + width
            if needed <= left and not (piece.alone and lines[-1]):
                lines[-1] += [piece.within, piece.node]
                left -= needed
            else:
                lines.append([INDENT, piece.starting, piece.node])
                left = room - self.width(INDENT) - self.width(piece.starting) - width
        return [Line(line) for line in lines]

    def _with_named_denominator(self, node: Node, room: float) -> Node:
        """1/d times a matrix, with a name for d if it is long and crowds the matrix."""
        if type(node) is Product and list(map(type, node.kids)) == [Fraction, Grid] and self.width(node) > room:
            top, bottom = node.kids[0].kids
            if self.width(bottom) > room / 3:
                return Product([Fraction([top, self.names.name(bottom, names.DENOMINATOR)]), node.kids[1]])
        return node

    def pieces(self, node: Node, room: float) -> list[Piece]:
        """`node` in pieces that are each at most `room` wide, with their signs."""
        if (whole := self.restyled(node, room)) is not None:
            return [Piece(whole)]
        kind = type(node)
        if kind is Sum:
            return self._sum(node, room)
        if kind is Product:
            return self._product(node.kids, room)
        if isinstance(node, nodes.Multiple):
            return self.pieces(node.as_product, room)
        if kind is Fraction:
            return self._fraction(node, room)
        if kind is Chain:
            return [piece for kid in node.kids for piece in self.pieces(kid, room)]
        if kind is Phrase:
            before, after = node.kids[: node.data], node.kids[node.data + 1 :]
            if self.width(Line([*before, *after])) > room / 2:
                before = tuple(self._shortened(part, room / 2 / len(before)) for part in before)
            return self._enclosed(node.kids[node.data], before, after, room)
        if kind is Fenced:
            return self._bracketed(node, NOTHING, room)
        if kind is Power and type(node.kids[0]) is Fenced and self.width(node.kids[1]) < room / 4:
            return self._bracketed(node.kids[0], node.kids[1], room)
        if kind is nodes.Subscript and type(node.kids[0]) is Grid:
            return self._enclosed(node.kids[0], [], [nodes.Subscript([NOTHING, node.kids[1]])], room)
        if isinstance(node, Grid):
            return self.grid(node, room)
        if (kind is Leaf and node.data[0].is_Float) or (kind is nodes.Digits and node.size > 2 * _SHORT):
            runs = self._digits(Decimal(str(node.data[0]) if kind is Leaf else node.data), room)
            return (
                self._sum(runs, room)
                if node == self._defining
                else self._bracketed(Fenced([runs], "()"), NOTHING, room)
            )
        return [Piece(self._shortened(node, room))]

    def _enclosed(self, inside: Node, before: Sequence[Node], after: Sequence[Node], room: float) -> list[Piece]:
        return _around(self.pieces(inside, room - self.width(Line([*before, *after]))), before, after)

    def _sum(self, node: Node, room: float) -> list[Piece]:
        result: list[Piece] = []
        inner, was_cut = room - self.width(PLUS), False
        for negative, term in nodes.terms_of(node):
            sign = MINUS if negative else PLUS
            if result and not term.compound and self.width(term) <= inner:  # nearly every term of a long sum
                result.append(Piece(term, sign, sign, was_cut))
                was_cut = False
                continue
            pieces = self.pieces(term, inner)
            is_cut = len(pieces) > 1  # such a term gets lines of its own, which shows where it ends
            alone, was_cut = is_cut or was_cut, is_cut
            if result:
                pieces[0] = Piece(pieces[0].node, sign, sign, alone)
            elif negative:
                _around(pieces, [NEGATIVE], [])
            result += pieces
        return result

    def _product(self, factors: Sequence[Node], room: float) -> list[Piece]:
        *most, last = factors
        if most and self.width(last) < room / 3 and not _starts_with_digit(last) and last.size < 3 * _SHORT:
            # A short last factor, such as a member of a basis, is not left alone on a line.
            needed = room - self.width(_TIMES) - self.width(last) - self.width(_SPACE)
            if type(most[-1]) is not Grid or self.restyled(most[-1], needed) or not self.restyled(most[-1], room):
                return _around(self._product(most, needed + self.width(_TIMES)), [], [_SPACE, last])
        result: list[Piece] = []
        for factor in factors:
            pieces = self.pieces(factor, room - self.width(_TIMES))
            if result:
                within = _DOT if _starts_with_digit(factor) else _SPACE
                pieces[0] = pieces[0]._replace(within=within, starting=_TIMES)
            result += pieces
        return result

    def _bracketed(self, node: Node, exponent: Node, room: float) -> list[Piece]:
        if room < 10 * self.medium.character and type(node.kids[0]) is Sum and node.kids[0] != self._defining:
            name = self.names.name(node.kids[0], names.ENTRY)  # brackets nested this deep leave no room
            return [Piece(name if exponent == NOTHING else Power([name, exponent]))]
        left, right = (
            text(rf"\{'Bigg' if node.tall else 'big'}{side}{chr(92) * (sign in '{}')}{sign}", sign)
            for side, sign in zip("lr", node.data)
        )
        return self._enclosed(node.kids[0], [left], [right if exponent == NOTHING else Power([right, exponent])], room)

    def _fraction(self, node: Node, room: float) -> list[Piece]:
        top, bottom = node.kids
        inner = room - self.width(_TIMES)

        def fits(above: Node, below: Node) -> bool:
            return self.width(Fraction([above, below])) <= inner

        if not fits(ONE, bottom) and bottom.size > _SHORT:
            factors = bottom.kids if type(bottom) is Product else (bottom,)
            if len(factors) > 2 and all(fits(ONE, factor) for factor in factors):
                half = len(factors) // 2
                parts = Fraction([ONE, nodes.product(factors[:half])]), Fraction([top, nodes.product(factors[half:])])
                return self._product(parts, room + self.width(_TIMES) / 2)
            bottom = self.names.name(bottom, names.DENOMINATOR)
            if not fits(top, bottom):
                top = self.names.name(top, names.NUMERATOR)
            return [Piece(Fraction([top, bottom]))]
        if top == ONE:
            return [Piece(node)]
        # The short factors of the numerator stay above the bar, and the others follow.
        factors, count = top.kids if type(top) is Product else (nodes.factor_of(top),), 0
        while count < len(factors) and fits(nodes.product(factors[: count + 1]), bottom):
            count += 1
        return self._product([Fraction([nodes.product(factors[:count]), bottom]), *factors[count:]], room)

    def _digits(self, value: Decimal, room: float) -> Node:
        """A long number as a sum of runs of its digits times powers of ten."""
        _, digits, exponent = value.as_tuple()
        run, terms = max(int(room / self.medium.character) - 18, 4), []
        for start in range(0, len(digits), run):
            part = digits[start : start + run]
            power = len(digits) - start - len(part) + int(exponent)
            scale = Power([nodes.leaf(10), text(str(power))]) if power else ONE
            if any(part):
                terms.append((False, nodes.product([nodes.leaf(int("".join(map(str, part)))), scale])))
        return nodes.total(terms)

    def _shortened(self, node: Node, room: float) -> Node:
        """A root, power or function with names for its longest parts, until it fits."""
        kids = list(node.kids)
        for position in sorted(range(len(kids)), key=lambda j: -kids[j].size):
            if self.width(node.rebuilt(kids)) <= room or kids[position].size <= _SHORT:
                break
            kid = kids[position]
            if type(kid) is Fenced and type(node) is Power:
                kid = kid.kids[0]
            if type(kid) in (Line, Fenced, Chain, Phrase, nodes.Name) and not nodes.is_operator(kid):
                kids[position] = self._shortened(kid, 0)
            elif type(kid) is not nodes.Text:
                kids[position] = self.names.name(kid, names.BLOCK if type(kid) is Grid else names.ENTRY)
        return node.rebuilt(kids)


def _starts_with_digit(node: Node) -> bool:
    if type(node) is Leaf:
        value = node.data[0]
        return bool(value.is_Number or value.is_Function and value.func.__name__.startswith("factorial"))  # noqa: RUF021
    return type(node) is nodes.Digits or (type(node) in (Power, Fraction, Product) and _starts_with_digit(node.kids[0]))
