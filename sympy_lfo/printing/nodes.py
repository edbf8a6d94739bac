"""The tree that a formula is laid out from. It says what stands where, for LaTeX and the terminal alike.

Nodes are immutable, and equal ones are the same object, so that what recurs is drawn once and can be given one name.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple, TypeVar
from weakref import ref

from sympy import Basic, Symbol

_N = TypeVar("_N", bound="Node")
_EXISTING: dict[Any, ref[Any]] = {}
"""The nodes that are in use; a `WeakValueDictionary` is much slower."""


class Node:
    """`kids` are the parts, and `data` is whatever else tells two nodes apart.

    `size` counts characters, roughly, and `tall` says whether there is a fraction, a grid or a sum sign in it.
    A node that is not `compound` is a mere product of symbols, with nothing in it to name.
    """

    __slots__ = ("__weakref__", "compound", "data", "kids", "size", "tall")
    kids: tuple[Node, ...]
    data: Any
    size: int
    tall: bool
    compound: bool
    _always_tall = False
    _always_compound = True

    def __new__(cls: type[_N], kids: Iterable[Node] = (), data: Any = None) -> _N:
        key = (cls, tuple(kids), data)
        if (known := _EXISTING.get(key)) is None or (node := known()) is None:
            node = object.__new__(cls)
            _, node.kids, node.data = key
            size, tall, compound = node._own_size(), cls._always_tall, cls._always_compound
            for kid in node.kids:
                size += kid.size
                tall |= kid.tall
                compound |= kid.compound
            node.size, node.tall, node.compound = size, tall, compound
            _EXISTING[key] = ref(node, partial(_EXISTING.pop, key))
        return node

    def _own_size(self) -> int:
        return 0

    def rebuilt(self, kids: Sequence[Node]) -> Node:
        """The same node with other parts."""
        return self if tuple(kids) == self.kids else type(self)(kids, self.data)


class Leaf(Node):
    """What SymPy's printer writes. `data` is the object, then its arguments that the kids stand for."""

    __slots__ = ()
    _always_compound = False

    def _own_size(self) -> int:
        return 1 if self.data[0].is_Symbol else 5


class Digits(Node):
    """An integer, which `data` holds."""

    __slots__ = ()
    _always_compound = False

    def _own_size(self) -> int:
        return _digit_count(self.data)

    @property
    def text(self) -> str:
        return str(self.data) if self.size < 500 else f"{Decimal(self.data):f}"  # str refuses long numbers


class Spelling(NamedTuple):
    latex: str
    unicode: str
    ascii: str


class Text(Node):
    """Words or signs; `data` is a `Spelling`."""

    __slots__ = ()
    _always_compound = False

    def _own_size(self) -> int:
        return len(self.data.unicode)


class Sum(Node):
    """`data` says of each term whether it is subtracted. A negative number is a sum of one term."""

    __slots__ = ()

    def _own_size(self) -> int:
        return 2 * len(self.kids) - 2 + self.data[0]


class Product(Node):
    """Factors, which already have any brackets that they need."""

    __slots__ = ()
    _always_compound = False


class Multiple(Node):
    """The integer `data` times a product of symbols: a term of a long sum, in one node since there are so many."""

    __slots__ = ()
    _always_compound = False

    def _own_size(self) -> int:
        return _digit_count(self.data)

    @property
    def as_product(self) -> Node:
        return product([leaf(self.data), *self.kids])


class Fraction(Node):
    """A numerator and a denominator."""

    __slots__ = ()
    _always_tall = True

    def _own_size(self) -> int:
        return 2


class Power(Node):
    """A base, with its brackets, and an exponent."""

    __slots__ = ()
    _always_compound = False


class Subscript(Node):
    """A base and an index."""

    __slots__ = ()


class Root(Node):
    """A radicand; `data` is 2 for a square root."""

    __slots__ = ()

    def _own_size(self) -> int:
        return 2


class Fenced(Node):
    """A node between the two brackets in `data`."""

    __slots__ = ()

    def _own_size(self) -> int:
        return 2


class Line(Node):
    """Nodes side by side, never broken."""

    __slots__ = ()


class Chain(Node):
    """Nodes side by side; a line may break between any two. `data` may be ``operator``; see `is_operator`."""

    __slots__ = ()


class Operator(Node):
    """A sum, product or integral sign, named by `data`, with its lower and upper limit."""

    __slots__ = ()
    _always_tall = True

    def _own_size(self) -> int:
        return 3


class Frame(NamedTuple):
    """How the cells of a `Grid` are set."""

    kind: str
    """``matrix``, ``cases`` or ``table``."""
    columns: int
    above: tuple[int, ...] = ()
    """The rows with a rule above them; in cases, a gap."""
    before: tuple[int, ...] = ()
    """The columns with a rule before them."""
    style: str = "normal"
    """``normal``, ``tight`` or ``small``."""
    source: Any = None
    """The SymPy matrix, if it may be split by powers of a parameter."""
    divisible: bool = True
    """Whether it may be cut into blocks, which a pattern with dots may not."""


class Grid(Node):
    """Cells, row by row; `data` is a `Frame`."""

    __slots__ = ()
    _always_tall = True

    def _own_size(self) -> int:
        return len(self.kids)

    @property
    def rows(self) -> list[tuple[Node, ...]]:
        count = self.data.columns
        return [self.kids[start : start + count] for start in range(0, len(self.kids), count)]

    def framed(self, **changes: Any) -> Grid:
        return Grid(self.kids, self.data._replace(**changes))


class Named(Node):
    """A node that is always shown by a name, which starts with one of the letters in `data`."""

    __slots__ = ()


class Name(Node):
    """An abbreviation; its kid is how it is written."""

    __slots__ = ()


def _digit_count(value: int) -> int:
    return 1 + value.bit_length() * 3 // 10


def leaf(value: Basic | int | str) -> Node:
    """An atom; a string is the name of a symbol."""
    if isinstance(value, int):
        return Digits((), value)
    return Leaf((), (Symbol(value) if isinstance(value, str) else value,))


def text(latex: str, unicode: str | None = None, ascii: str | None = None) -> Text:
    """Our own signs or words, as LaTeX and for the terminal. Never a user's string: it is not escaped."""
    unicode = latex if unicode is None else unicode
    return Text((), Spelling(latex, unicode, unicode if ascii is None else ascii))


def bracketed(node: Node) -> Fenced:
    return Fenced([node], "()")


def factor_of(node: Node) -> Node:
    """`node` with the brackets that it needs beside other factors."""
    # Cases are open to the right: what follows them would seem to belong to a condition.
    is_open = type(node) in (Sum, Chain) or (type(node) is Grid and node.data.kind == "cases")
    return bracketed(node) if is_open else node


def product(factors: Iterable[Node]) -> Node:
    """The product in the given order, without its ones."""
    kept = [factor for factor in factors if factor is not ONE]
    if len(kept) < 2:
        return kept[0] if kept else ONE
    if not any(factor.compound or type(factor) is Product for factor in kept):
        return Product(kept)
    flat = [part for factor in kept for part in (factor.kids if type(factor) is Product else [factor])]
    # A sum sign at the end covers nothing else, and needs no brackets.
    last = flat[-1] if is_operator(flat[-1]) else factor_of(flat[-1])
    return Product([*map(factor_of, flat[:-1]), last])


def is_atom(node: Node) -> bool:
    return type(node) is Digits or (type(node) is Leaf and node.data[0].is_Atom)


def is_ratio(node: Node) -> bool:
    """Whether this is a fraction of two integers."""
    return type(node) is Fraction and all(type(kid) is Digits for kid in node.kids)


def is_operator(node: Node) -> bool:
    """Whether this is a sum sign, an integral or a derivative with what it applies to."""
    return type(node) is Chain and node.data == "operator"


def signed(node: Node) -> tuple[bool, Node]:
    """Whether a minus sign can go in front, and what then remains."""
    if type(node) is not Sum or not all(node.data):
        return False, node
    return True, node.kids[0] if len(node.kids) == 1 else Sum(node.kids, (False,) * len(node.kids))


def total(terms: Sequence[tuple[bool, Node]]) -> Node:
    """The sum of (subtracted, term) in the given order."""
    if not terms:
        return ZERO
    if len(terms) == 1 and not terms[0][0]:
        return terms[0][1]
    return Sum([term if is_operator(term) else factor_of(term) for _, term in terms], tuple([s for s, _ in terms]))


def terms_of(node: Node) -> list[tuple[bool, Node]]:
    return list(zip(node.data, node.kids)) if type(node) is Sum else [(False, node)]


def joined(nodes: Sequence[Node], after: Node | None = None, before: Node | None = None) -> Chain:
    """A list with the sign `after` each item but the last, or `before` each but the first."""
    items: list[Node] = []
    for position, node in enumerate(nodes):
        start = [before] if before and position else []
        end = [after] if after and position < len(nodes) - 1 else []
        items.append(Phrase([*start, node, *end], len(start)) if start or end else node)
    return Chain(items)


class Phrase(Node):
    """The node at position `data` between signs that stay with its first and last line."""

    __slots__ = ()


def sides_of(node: Node) -> list[Node]:
    """The sides of ``a = b = c``, or `node` alone."""
    rest = node.kids[1:] if type(node) is Chain else ()
    if rest and all(type(kid) is Phrase and kid.kids[0] == EQUALS for kid in rest):
        return [node.kids[0], *(kid.kids[1] for kid in rest)]
    return [node]


def call(head: Node, arguments: Sequence[Node]) -> Node:
    """``head(arguments)``, or `head` alone if there are none."""
    return Line([head, bracketed(joined(arguments, after=COMMA))]) if arguments else head


def walk(roots: Iterable[Node], compound: bool = False) -> Iterator[Node]:
    """Each distinct node once, in reading order; or only the `compound` ones."""
    seen: set[Node] = set()
    stack = list(roots)[::-1]
    while stack:
        if (node := stack.pop()) not in seen:
            seen.add(node)
            yield node
            stack += [kid for kid in node.kids[::-1] if kid not in seen and (kid.compound or not compound)]


ZERO, ONE = leaf(0), leaf(1)
NOTHING = text("")
COMMA = text(", ")
EQUALS = text(" = ")
DOT = text(r"{\cdot}", "·", ".")
ZEROS = {ZERO, DOT}
