"""What LaTeX and the terminal have in common, as the layout sees them."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from ..compat.printers import with_drawn
from .nodes import Leaf, Node


class Medium:
    """Draws and measures nodes. Lengths are in its own unit: points, or characters."""

    character: float
    """The width of a typical character."""
    styles: tuple[str, ...]
    """The ways to set a matrix, widest first."""
    tallest: float
    """The height past which cases and tables are cut, so that a page can break."""
    most_rows: float
    """The same for the rows of a matrix."""

    def __init__(self, printer: Any) -> None:
        self.printer = printer

    def width(self, node: Node) -> float:
        raise NotImplementedError

    def height(self, node: Node) -> float:
        raise NotImplementedError

    def by_sympy(self, node: Leaf, draw: Callable[[Node], Any]) -> Any:
        """A leaf as SymPy prints it, with `draw` of our own nodes in the place of its arguments."""
        value, *arguments = node.data
        drawn = {argument: draw(kid) for argument, kid in zip(arguments, node.kids)}
        return (with_drawn(self.printer, drawn) if drawn else self.printer)._print(value)
