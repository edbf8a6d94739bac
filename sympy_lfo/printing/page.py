"""From the rows of a sheet to lines that fit a width, with the definitions of the names that this took."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from . import nodes
from .grids import Fitter
from .medium import Medium
from .names import Names, recurring
from .nodes import EQUALS, NOTHING, Line, Name, Node, text
from .sheet import Row, Sheet

_APART = text(r", \qquad ", ",   ")
_MOST_RENUMBERED = 5_000
_LONG_ROOT = 8
_NAME_WIDTH = 6
"""In characters: the margin that is kept for the names of definitions."""


class Printed(NamedTuple):
    """One line: what stands before the point of alignment, and after it."""

    left: Node
    right: Node
    continues: bool = False
    lead: str | None = None


def lay_out(sheet: Sheet, medium: Medium, width: float, document: bool = False) -> list[Printed]:
    """The lines of `sheet`. In a `document`, each display has its own alignment."""
    roots = [node for row in sheet.rows for node in (row.left, row.right) if node is not None]
    groups: list[list[Row]] = []
    for row in sheet.rows:
        if not groups or (document and row.lead is not None):
            groups.append([])
        groups[-1].append(row)
    page = _Page(sheet, medium, width, Names(roots, sheet.variables, {}))
    wanted = page.worth_naming(roots)
    short = sum(root.size for root in roots) < _MOST_RENUMBERED
    # What was named late may stand in full before, or have a number out of turn; a second pass names it at once.
    for _ in range(2):
        known = len(wanted)
        page = _Page(sheet, medium, width, Names(roots, sheet.variables, wanted))
        lines = [line for group in groups for line in page.display(group, alone=document and len(sheet.rows) == 1)]
        if len(wanted) == known or not (page.repeats_in_full() or (short and not page.is_in_order())):
            break
    return lines


class _Page:
    def __init__(self, sheet: Sheet, medium: Medium, width: float, names: Names) -> None:
        self.sheet, self.medium, self.width, self.names = sheet, medium, width, names
        self.fitter = Fitter(medium, names, sheet.composer, width)
        self._defined: dict[Node, None] = {}
        self._uses: list[Node] = []

    def _fits(self, row: Row, margin: float = 0) -> bool:
        used = 0 if row.left is None else max(self.medium.width(row.left), margin) + self.medium.width(EQUALS)
        return self.fitter.restyled(row.right, self.width - used) is not None

    def worth_naming(self, roots: Sequence[Node]) -> dict[Node, str]:
        """What recurs: long roots always, others once a row needs several lines, and the rest once a term does."""
        sides = [side for row in self.sheet.rows if not self._fits(row) for side in nodes.sides_of(row.right)]
        terms = (term for side in sides for _, term in nodes.terms_of(side))
        cramped = any(self.fitter.restyled(term, 0.8 * self.width) is None for term in terms)
        return {
            node: letters
            for node, (letters, count) in recurring(roots).items()
            if cramped or (type(node) is nodes.Root and (sides or (count > 2 and node.size > _LONG_ROOT)))
        }

    def repeats_in_full(self) -> bool:
        """Whether the value of some name also stands outside its definition."""
        values = set(self.names.values.values())
        return any(node in values for node in nodes.walk(self._uses, compound=True))

    def is_in_order(self) -> bool:
        """Whether the names are defined in the order in which they were given."""
        return list(self._defined) == list(self.names.values)

    def display(self, rows: Sequence[Row], alone: bool) -> list[Printed]:
        """The rows lined up at their equals signs, each followed by the definitions that it needs."""
        medium = self.medium
        widths = [medium.width(row.left) for row in rows if row.left is not None]
        margin = max(widths, default=0)
        if not all(self._fits(row, margin) for row in rows):
            margin = max([w for w in widths if w <= self.width / 4], default=0)
            if not alone:
                margin = max(margin, _NAME_WIDTH * medium.character)
        lines: list[Printed] = []
        for row in rows:
            left = row.left and self.names.applied(row.left)
            start = len(lines)
            self._add(lines, left, self.names.applied(row.right), margin, row.shares_line)
            if len(lines) > start:
                lines[start] = lines[start]._replace(lead=row.lead)
            self._uses += [part for line in lines[max(start - 1, 0) :] for part in line[:2]]
            self._define(lines, max(start - 1, 0), margin, alone)
        return lines

    def _define(self, lines: list[Printed], start: int, margin: float, alone: bool) -> None:
        """Add the definitions of the names that are new from line `start` on, and of those in them."""
        shown = [part for line in lines[start:] for part in line[:2]]
        target, first = ([] if alone else lines), True
        margin = _NAME_WIDTH * self.medium.character if alone else margin
        while new := [
            node for node in nodes.walk(shown, compound=True) if type(node) is Name and node not in self._defined
        ]:
            self._defined |= dict.fromkeys(new)
            start = max(len(target) - 1, 0)
            for name in new:
                value = self.names.values[name]
                value = value.rebuilt([self.names.applied(kid) for kid in value.kids])
                self._uses += value.kids
                self._add(target, name, value, margin, not first)
                first = False
            shown = [part for line in target[start:] for part in line[:2]]
        if alone and target:
            lines += [target[0]._replace(lead="where"), *target[1:]]

    def _add(self, lines: list[Printed], left: Node | None, right: Node, margin: float, shares: bool) -> None:
        medium, fitter = self.medium, self.fitter
        room = self.width - margin
        fitter.room = self.width - max(margin, _NAME_WIDTH * medium.character) - medium.width(EQUALS)
        if left is None:
            lines += _flush(fitter.lines(right, room))
            return
        if shares and lines and not lines[-1].continues:
            start = Line([lines[-1].right, _APART, left, EQUALS])
            rest = fitter.restyled(right, room - medium.width(start))
            if rest is not None and rest == fitter.restyled(right, room - medium.width(EQUALS)):
                lines[-1] = lines[-1]._replace(right=Line([start, rest]))
                return
        if medium.width(left) > margin:
            lines += _flush(fitter.lines(nodes.joined([left, right], before=EQUALS), room))
            return
        after = room - medium.width(EQUALS)
        for position, side in enumerate(
            [right] if right.size < 200 and medium.width(right) <= after else nodes.sides_of(right)
        ):
            first, *others = fitter.lines(side, room, after)
            lines.append(Printed(NOTHING if position else left, Line([EQUALS, first]), bool(position)))
            lines += [Printed(NOTHING, line, True) for line in others]


def _flush(lines: Sequence[Node]) -> list[Printed]:
    return [Printed(NOTHING, line, bool(position)) for position, line in enumerate(lines)]
