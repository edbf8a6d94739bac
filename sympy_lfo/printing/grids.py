"""Fitting matrices, cases and tables to a width, in the order in which an author would try."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from . import names, nodes
from .algebra import by_powers
from .breaking import Breaker, Piece
from .compose import Composer
from .medium import Medium
from .nodes import NOTHING, ZERO, Chain, Fenced, Frame, Grid, Line, Node, Phrase, Power, Product, Sum, text

_SHORT_ENTRY = 20
"""An entry of this size or less gets no name while its column fits."""

_SPARSEST = 1.6
"""Small type holds at most this many times more characters than the usual."""

_MOST_SPLIT_SIZE = 2_000
_MOST_POWERS = 5
_TILE_ROWS = 20
_BEFORE_CONDITION = text(r", \quad ", ",  ")
_HANGING = text(r"\qquad ", "    ")
_MAY_HOLD_MATRICES = (Sum, Product, Power, Fenced, Chain, Phrase, nodes.Subscript)


class Fitter(Breaker):
    """`room` is the width that the definition of a name has."""

    def __init__(self, medium: Medium, abbreviations: names.Names, composer: Composer, room: float) -> None:
        super().__init__(medium, abbreviations)
        self.composer, self.room = composer, room
        self._holds_matrix: dict[Node, bool] = {}
        self._sizes: dict[Node, int] = {}

    def _has_matrix(self, node: Node) -> bool:
        if not node.tall or type(node) not in _MAY_HOLD_MATRICES:
            return type(node) is Grid and node.data.kind == "matrix"
        if (found := self._holds_matrix.get(node)) is None:
            found = self._holds_matrix[node] = any(self._has_matrix(kid) for kid in node.kids if kid.kids)
        return found

    def _in_style(self, node: Node, style: str) -> Node:
        if isinstance(node, Grid) and node.data.kind == "matrix":
            # Sums in tight columns would run into each other.
            crowded = style == "tight" and any(type(cell) is Sum and len(cell.kids) > 1 for cell in node.kids)
            return node if crowded or node.data.style == style else node.framed(style=style)
        return node.rebuilt([self._in_style(kid, style) for kid in node.kids]) if self._has_matrix(node) else node

    def restyled(self, node: Node, room: float) -> Node | None:
        if node.size > _SHORT_ENTRY and self._least_size(node) * self.medium.character > _SPARSEST * room:
            return None  # drawing it would be wasted
        if not self._has_matrix(node):
            tall = type(node) is Grid and self.medium.height(node) > self.medium.tallest
            return node if self.width(node) <= room and not tall else None
        if any(isinstance(part, Grid) and len(part.rows) > self.medium.most_rows for part in self._matrices(node)):
            return None
        # A sum of matrices breaks between its terms before it goes into small type.
        several = type(node) is Sum and len(node.kids) > 1
        styles = self.medium.styles[:1] if several else self.medium.styles
        if self._least_size(node) * self.medium.character > 1.2 * room:
            styles = styles[-1:]
        return next((found for style in styles if self.width(found := self._in_style(node, style)) <= room), None)

    def _least_size(self, node: Node) -> int:
        """The characters that stand side by side, at the least."""
        if not node.tall:
            return node.size
        if (found := self._sizes.get(node)) is None:
            if isinstance(node, Grid):
                found = max(sum(map(self._least_size, row)) for row in node.rows)
            else:
                found = (max if type(node) is nodes.Fraction else sum)(map(self._least_size, node.kids))
            self._sizes[node] = found
        return found

    def _matrices(self, node: Node) -> list[Node]:
        if type(node) is Grid:
            return [node]
        return [grid for kid in node.kids if self._has_matrix(kid) for grid in self._matrices(kid)]

    def grid(self, node: Grid, room: float) -> list[Piece]:
        if node.data.kind == "matrix":
            return self._matrix(node, room)
        if node.data.kind == "cases" and node != self._defining and room < 0.7 * self.room:
            return [Piece(self.names.name(node, names.ENTRY))]
        columns, groups = self._cases(node, room) if node.data.kind == "cases" else self._table(node, room)
        return self._pages(node.data._replace(columns=columns), groups)

    def _matrix(self, node: Grid, room: float) -> list[Piece]:
        if len(node.rows) > self.medium.most_rows:
            return self.pieces(self._tiled(node, _cuts(len(node.rows)), _cuts(node.data.columns)), room)
        cuts = self._column_cuts(node) if node.data.divisible else None
        if (terms := self._by_powers(node, room, min(len(cuts), _MOST_POWERS) if cuts else _MOST_POWERS)) is not None:
            return self.pieces(terms if node == self._defining else nodes.bracketed(terms), room)
        longest = max(nodes.signed(cell)[1].size for cell in node.kids)
        if _has_few_long_entries(node):
            cuts = None  # a few more names keep a sparse matrix in one piece
        if cuts is not None and node != self._defining and len(cuts) == 2:
            return [Piece(self.names.name(node, names.BLOCK))]
        if cuts is not None and len(cuts) > 2 and (len(cuts) == 3 < node.data.columns or longest <= _SHORT_ENTRY):
            return self.pieces(self._tiled(node, [0, len(node.rows)], cuts), room)
        shorter = self._with_names(node, 0.6 * longest if longest > _SHORT_ENTRY / 2 else longest - 1)
        return [Piece(self._in_style(node, self.medium.styles[-1]))] if shorter == node else self.pieces(shorter, room)

    def _by_powers(self, node: Grid, room: float, most: int) -> Node | None:
        if node.data.source is None or node.size > _MOST_SPLIT_SIZE:
            return None
        if len(terms := by_powers(node.data.source, self.composer.var, most) or []) < 2:
            return None
        split = self.composer.combination(terms)
        spare = 8 * self.medium.character
        return self.names.applied(split) if all(self.restyled(term, room - spare) for term in split.kids) else None

    def _part(self, node: Grid, rows: range, columns: range) -> Grid:
        frame = node.data
        above = tuple(i - rows.start for i in frame.above if i in rows[1:])
        before = tuple(j - columns.start for j in frame.before if j in columns[1:])
        cells = [node.kids[i * frame.columns + j] for i in rows for j in columns]
        return Grid(cells, Frame("matrix", len(columns), above, before))

    def _column_cuts(self, node: Grid) -> list[int] | None:
        """Where to cut, with both ends, into the fewest parts that fit; None if one column is too wide."""
        count, rows = node.data.columns, range(len(node.rows))
        room = self.room - 3 * self.medium.character

        def fit(cuts: Sequence[int]) -> bool:
            return all(self.restyled(self._part(node, rows, range(*ends)), room) for ends in pairwise(cuts))

        if not all(fit([j, j + 1]) for j in range(count)):
            return None
        least = max(int(self._least_size(node) * self.medium.character / _SPARSEST / room), 1)
        for parts in range(min(least, count), count + 1):
            even = [round(count * i / parts) for i in range(parts + 1)]
            rules = [0, *node.data.before, count]
            at_rules = sorted({min(rules, key=lambda j, cut=cut: abs(j - cut)) for cut in even})  # type: ignore[misc]
            if found := next((cuts for cuts in (at_rules, even) if fit(cuts)), None):
                return found
        return None

    def _tiled(self, node: Grid, down: Sequence[int], across: Sequence[int]) -> Node:
        """The matrix as blocks with names."""
        tiles = [
            self._part(node, range(*rows), range(*columns)) for rows in pairwise(down) for columns in pairwise(across)
        ]
        # A 0 would not say how large its block is, so only tiles of the full size may go without a name.
        full = _TILE_ROWS**2 if len(down) > 2 else 0
        cells = [
            ZERO if len(tile.kids) == full and set(tile.kids) <= nodes.ZEROS else self.names.name(tile, names.BLOCK)
            for tile in tiles
        ]
        return Grid(cells, Frame("matrix", len(across) - 1))

    def _with_names(self, node: Grid, size: float) -> Grid:
        """The matrix with names for the entries that are longer than `size`."""

        def shown(cell: Node) -> Node:
            negative, rest = nodes.signed(cell)
            if rest.size <= max(size, 3) or type(rest) in (nodes.Name, nodes.Text):
                return cell
            rest = rest.kids[0] if type(rest) is Fenced and type(rest.kids[0]) is Sum else rest
            letters = names.BLOCK if self._has_matrix(rest) else names.ENTRY
            return nodes.total([(negative, self.names.name(rest, letters))])

        cells = [shown(cell) for cell in node.kids]
        return node if cells == list(node.kids) else Grid(cells, node.data._replace(source=None))

    def _cases(self, node: Grid, room: float) -> tuple[int, list[list[Sequence[Node]]]]:
        """Each branch as rows: two columns if they fit, or else a condition that is too long goes under its value."""
        if self.width(node) <= room:
            return 2, [[row] for row in node.rows]
        rest = room - self.width(Grid([NOTHING] * 2, Frame("cases", 2))) - max(self.width(row[0]) for row in node.rows)
        if rest > 0.4 * room:
            wrapped = [(value, self.lines(condition, rest)) for value, condition in node.rows]
            return 2, [[(NOTHING if i else value, line) for i, line in enumerate(lines)] for value, lines in wrapped]
        room -= self.width(Grid([NOTHING], Frame("cases", 1)))
        groups: list[list[Sequence[Node]]] = []
        for value, condition in node.rows:
            lines = self._cell(value, room)
            if len(lines) == 1 and self.width(whole := Line([*lines, _BEFORE_CONDITION, condition])) <= room:
                groups.append([[whole]])
            else:
                under = [Line([_HANGING, line]) for line in self.lines(condition, room - self.width(_HANGING))]
                groups.append([[line] for line in [*lines, *under]])
        return 1, groups

    def _cell(self, value: Node, room: float) -> list[Node]:
        """The lines of a cell, or its name if they would take much of a page."""
        if self.medium.character * value.size > 8 * room and type(value) not in (Chain, Fenced):
            return [self.names.name(value, names.ENTRY)]
        return [line for line in self.lines(value, room) if line.kids or type(line) is not Line]

    def _table(self, node: Grid, room: float) -> tuple[int, list[list[Sequence[Node]]]]:
        """Narrow columns keep their width, and the others share the rest and wrap."""
        count = node.data.columns
        widths = [max(map(self.width, column)) for column in zip(*node.rows)]
        left = room - self.width(Grid([NOTHING] * count, Frame("table", count)))
        for done, j in enumerate(sorted(range(count), key=widths.__getitem__)):
            widths[j] = min(widths[j], left / (count - done))
            left -= widths[j]
        groups: list[list[Sequence[Node]]] = []
        for row in node.rows:
            cells = [self._cell(cell, width + 1e-6) for cell, width in zip(row, widths)]
            groups.append([[c[i] if i < len(c) else NOTHING for c in cells] for i in range(max(map(len, cells)))])
        return count, groups

    def _pages(self, frame: Any, groups: Sequence[Sequence[Sequence[Node]]]) -> list[Piece]:
        """The groups of rows as one grid, or as several under one another if it would be too tall."""

        def grid(part: Sequence[Sequence[Sequence[Node]]], first: bool) -> Grid:
            starts = [sum(map(len, part[:i])) for i in range(1, len(part))]
            spaced = frame.kind == "cases" and frame.columns == 1
            above = starts if spaced else starts[:1] if frame.above and first else ()
            return Grid([cell for group in part for row in group for cell in row], frame._replace(above=tuple(above)))

        pages: list[list[Sequence[Sequence[Node]]]] = [[]]
        for group in groups:
            if pages[-1] and self.medium.height(grid([*pages[-1], group], True)) > self.medium.tallest:
                pages.append([])
            pages[-1].append(group)
        return [Piece(grid(page, not position), alone=bool(position)) for position, page in enumerate(pages)]


def _has_few_long_entries(node: Grid) -> bool:
    """Whether, beside those that have a name already, only a few of the entries are long."""
    entries = [nodes.signed(cell)[1] for cell in node.kids]
    long = sum(entry.size > _SHORT_ENTRY / 2 for entry in entries)
    return 0 < long <= len(entries) / 16 and any(type(entry) is nodes.Name for entry in entries)


def _cuts(count: int) -> list[int]:
    return [*range(0, count, _TILE_ROWS), count]
