"""Abbreviations: which letters are free, what recurs enough to deserve one, and putting them in."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from string import ascii_lowercase, ascii_uppercase

from sympy import Symbol, latex

from . import nodes
from .nodes import Fraction, Leaf, Name, Named, Node, Product, Root, Sum, Text

ENTRY, DENOMINATOR, NUMERATOR, BLOCK, ROOT, SHIFT = "uvwh", "dDq", "Npn", "MWZF", "rwv", "σνρκ"
"""The letters that each kind of name prefers."""

_GREEK = {"σ": "sigma", "ν": "nu", "ρ": "rho", "κ": "kappa", "Υ": "Upsilon"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_ALONE_AT_FIRST = (DENOMINATOR, NUMERATOR, SHIFT, "qprw")
_LEAST_SHIFTS = 6
_LONG_DENOMINATOR = 24


def _letters_in(roots: Iterable[Node]) -> set[str]:
    """Every letter that stands in the formulas, with or without a subscript."""
    leaves = [node for node in nodes.walk(roots) if type(node) in (Leaf, Text)]
    source = " ".join(
        node.data.latex if type(node) is Text else latex(node.data[0])
        for node in leaves
        if type(node) is Text or not node.data[0].is_Number
    )
    source = re.sub(r"\\(text|operatorname|begin|end)\{[^{}]{2,}\}", " ", source)
    found = set(re.findall(r"\\[A-Za-z]+|\w", source))
    return found | {letter for letter, word in _GREEK.items() if "\\" + word in found}


class Names:
    """The abbreviations of one sheet. A name shows which of `variables` its value depends on."""

    def __init__(self, roots: Sequence[Node], variables: Sequence[Symbol], wanted: dict[Node, str]) -> None:
        self._roots, self._variables = roots, list(dict.fromkeys(variables))
        self.wanted = wanted
        """What gets a name wherever it stands, with the letters for it."""
        self.values: dict[Node, Node] = {}
        self.sources: dict[Node, Node] = {}
        """For each name, its value as it was before other names went in."""
        self._names: dict[Node, Node] = {}
        self._taken: set[str] | None = None
        self._letters: dict[str, str] = {}
        self._counts: Counter[str] = Counter()
        self._applied: dict[Node, Node] = {}
        self._originals: dict[Node, Node] = {}
        self._shifts = [node for node, letters in wanted.items() if letters == SHIFT]

    def _symbol(self, letters: str) -> Node:
        if self._taken is None:
            self._taken = _letters_in(self._roots) | set("eiIoOl")
        if letters not in self._letters:
            rest = ascii_uppercase if letters == BLOCK else ascii_lowercase + ascii_uppercase
            free = (letter for letter in letters + rest[::-1] if letter not in self._taken)
            self._letters[letters] = next(free, "Υ")
            self._taken.add(self._letters[letters])
        letter = self._letters[letters]
        self._counts[letter] += 1
        count = self._counts[letter] - (letters in _ALONE_AT_FIRST)
        word, index = _GREEK.get(letter, letter), str(count or "")
        return nodes.text(
            "\\" * (word != letter) + word + f"_{{{index}}}" * bool(index),
            letter + index.translate(_SUBSCRIPTS),
            word + "_" * bool(index) + index,
        )

    def name(self, value: Node, letters: str) -> Node:
        """The name of `value`, which is new if it has none yet."""
        if value not in self._names:
            parts = nodes.walk([value] if self._variables else [])
            held = {s for node in parts if type(node) is Leaf for s in _symbols(node)}
            arguments = [nodes.leaf(variable) for variable in self._variables if variable in held]
            name = self._names[value] = Name([nodes.call(self._symbol(letters), arguments)])
            self.values[name], self.sources[name] = value, self._originals.get(value, value)
            if self.sources[name] not in self.wanted:
                self.wanted[self.sources[name]] = letters
                self._applied.clear()
        return self._names[value]

    def applied(self, node: Node) -> Node:
        """`node` with names for all that is wanted in it."""
        if not node.compound:
            return node
        if (found := self._applied.get(node)) is None:
            found = self._applied[node] = self._apply(node)
        return found

    def _apply(self, node: Node) -> Node:
        if type(node) is Name:
            return node
        if type(node) is Named:
            value = self.applied(node.kids[0])
            return value if type(value) is Name else self.name(value, node.data)
        inner = node.rebuilt([self.applied(kid) if kid.compound else kid for kid in node.kids])
        if inner is not node:
            self._originals[inner] = node
        if letters := self.wanted.get(node):
            return self.name(inner, letters)
        if type(inner) is nodes.Fenced and type(inner.kids[0]) is Name and type(node.kids[0]) is not Name:
            return inner.kids[0] if inner.data == "()" and type(node.kids[0]) is Sum else inner
        if type(inner) is Sum:
            for shift in self._shifts:
                if (shorter := self._shifted(inner, shift)) is not None:
                    self._originals[shorter] = node
                    return shorter
        return inner

    def _shifted(self, node: Node, shift: Node) -> Node | None:
        """``2 a + 2 b + 1`` with a name for ``a + b``, if the other terms have nothing of a and b."""
        count, first = len(shift.kids), node.kids[0]
        number = first.kids[:1] if type(first) is Product and _is_number(first.kids[0]) else ()
        if node.data[:count] != tuple(sign != node.data[0] for sign in shift.data):
            return None
        if len(node.kids) > 2 * count + 2 or node.kids[:count] != tuple(
            nodes.product([*number, term]) for term in shift.kids
        ):
            return None
        if set(nodes.walk(node.kids[count:])) & {
            n for n in nodes.walk([shift]) if type(n) is Leaf and not _is_number(n)
        }:
            return None
        head = nodes.product([*number, self.name(shift, SHIFT)])
        return nodes.total([(node.data[0], head), *nodes.terms_of(node)[count:]])


def _symbols(node: Node) -> set[Symbol]:
    return getattr(node.data[0], "free_symbols", set())


def _is_number(node: Node) -> bool:
    return type(node) is nodes.Digits or (type(node) is Leaf and node.data[0].is_Number)


def recurring(roots: Sequence[Node]) -> dict[Node, tuple[str, int]]:
    """The roots, long denominators and shifts such as a + b that recur, each with its letters and its count."""
    counts: Counter[Node] = Counter()
    shifts: Counter[Node] = Counter()
    below: set[Node] = set()
    stack = list(roots)
    while stack:
        node = stack.pop()
        kind = type(node)
        if kind is Sum or kind is Root:
            counts[node] += 1
            if kind is Root and counts[node] > 1:
                continue
            if kind is Sum and (shift := _shift_in(node)):
                shifts[shift] += 1
        elif kind is Fraction:
            bottom = node.kids[1]
            below.update(part.kids[0] if type(part) is nodes.Fenced else part for part in (bottom, *bottom.kids))
        stack += [kid for kid in node.kids if kid.compound]
    found = {shift: (SHIFT, count) for shift, count in shifts.most_common(2) if count >= _LEAST_SHIFTS}
    for node, count in counts.items():
        if count > 1 and type(node) is Root and node.size > 5:
            found[node] = ROOT, count
        elif count > 1 and node in below and node.size >= _LONG_DENOMINATOR:
            found[node] = DENOMINATOR, count
    return found


def _shift_in(node: Node) -> Node | None:
    """``a + b`` for ``a + b + 3``."""
    if len(node.kids) < 3 or not _is_number(node.kids[-1]) or node.data[0]:
        return None
    terms = node.kids[:-1]
    return Sum(terms, node.data[:-1]) if all(type(t) is Leaf and t.data[0].is_Symbol for t in terms) else None
