"""A triple's polynomial as SymPy expressions: expanded, or at a point through its recursion."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add
from typing import Any

from sympy import Dummy, Expr, ImmutableMatrix, S

from ..algebra import matrices
from ..algebra.determinants import determinant
from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..errors import ConvergenceError, LimitError
from ..expressions import kept, kept_polynomial
from ..inputs import brief, flat_entries
from ..kinds import Variable
from ..limits import MAX_CANCELLED_BITS, MAX_DEGREE, MAX_TERMS, MAX_VALUE_BITS, check_limit
from ..polynomials.powers import Powers
from ..ring import Frac, dense_matrix, roundoff
from ..ring.boxes import Box, context
from ..ring.constants import as_float, is_settled
from .algebra import expansion_of
from .graph import Node, polynomial_of, scale_of, workspace
from .recursion import Line, Recursion

# With floats the value is exact until it is rounded, if it stays this short. That also finds exact zeros.
_SHORT_BITS = 8_000

Table = Sequence[Sequence[Any]]
"""The rows of a matrix of numbers of any one kind."""


def expanded(root: Node, var: Variable) -> ImmutableMatrix:
    """The polynomial as an ordinary matrix, in powers of `var`."""
    powers = Powers(expansion_of(root, var))
    return dense_matrix((root.order, root.order), [powers.kept(place) for place in range(root.order**2)])


def expanded_determinant(root: Node, var: Variable) -> Expr:
    """The determinant of the polynomial."""
    space = workspace(root, var)
    return kept_polynomial(space, determinant(space, polynomial_of(root, space)).coefficients())


def determinant_ratio(root: Node, var: Variable) -> Expr:
    """The determinant of the pencil over that of the polynomial."""
    space = workspace(root, var)
    return kept(space, scale_of(root, space))


def value_at(root: Node, point: Expr) -> ImmutableMatrix:
    """The polynomial at `point`: exact, or with floats correctly rounded."""
    return dense_matrix((root.order, root.order), _entries_at(root, point))


def combined(kind: str, a: Table, b: Table) -> Table:
    """The sum or the product of two matrices, as `kind` says."""
    if kind == "sum":
        return [[p + q for p, q in zip(left, right)] for left, right in zip(a, b)]
    return [[reduce(add, (p * q for p, q in zip(row, column))) for column in zip(*b)] for row in a]


def leaf_space(root: Node, recursion: Recursion, *exprs: Expr) -> Workspace:
    """A ring for the leaves and `exprs`, in a variable of its own."""
    leaves = [line.leaf for line in recursion.lines if line.leaf]
    entries = [entry for leaf in leaves for c in leaf.coeffs for entry in flat_entries(c)]
    entries += [roundoff(root.precision)] if root.precision else []
    bases = list(dict.fromkeys(leaf.basis for leaf in leaves))
    return Workspace(Dummy("z"), [*entries, *exprs], bases, max(leaf.grade for leaf in leaves))


def leaf_value(space: Workspace, line: Line, point: Frac) -> Rows:
    """The value of a leaf at `point`."""
    assert line.leaf
    coeffs, frame = [space.read_rows(c) for c in line.leaf.coeffs], space.frame(line.leaf.basis)
    values, n = frame.evaluate([column for rows in zip(*coeffs) for column in zip(*rows)], point), line.leaf.order
    rows = [[value.cancel() for value in values[i * n : (i + 1) * n]] for i in range(n)]
    return matrices.transpose(rows) if line.transposed else rows


def _entries_at(root: Node, point: Expr) -> list[Expr]:
    recursion = Recursion(root)
    space = leaf_space(root, recursion, point)
    at = space.read(point)
    leaves = {i: leaf_value(space, line, at) for i, line in enumerate(recursion.lines) if line.leaf}
    numerical = space.precision and not any(space.symbols_of(e) for rows in leaves.values() for r in rows for e in r)

    def step(i: int, *operands: Rows) -> Rows:
        if not operands:
            return leaves[i]
        if recursion.lines[i].kind == "sum":
            return matrices.add(*operands)
        if numerical or root.grade > MAX_DEGREE:
            _require_short(space, operands, _SHORT_BITS if numerical else MAX_VALUE_BITS)
        return matrices.multiply(space, operands[0], operands[1])

    try:
        return [kept(space, entry) for row in recursion.fold(step) for entry in row]
    except LimitError as error:
        if not numerical:
            raise LimitError(f"{error}; with floats for the point and the parameters there is no such limit") from None
    return _rounded(recursion, space, leaves, point)


def _require_short(space: Workspace, factors: Sequence[Rows], most_bits: int) -> None:
    """Refuse a product of matrices that would be too long."""
    bits, degree, terms = 0, 0, 1
    for rows in factors:
        entries, one = [entry for row in rows for entry in row], space.backend.gens[0] ** 0
        nums = [p * one for entry in entries for p in (entry.num, entry.scale) if p]
        bits += max(int(c).bit_length() for p in nums for _, c in space.backend.terms(p))
        degree += max(max(space.backend.total_degree(p) for p in nums), *(sum(e.poles.values()) for e in entries))
        terms *= max(entry.length for entry in entries)
    check_limit(bits, most_bits, "the number of bits in the exact value")
    check_limit(degree, MAX_DEGREE, "the degree of the exact value")
    check_limit(terms, MAX_TERMS // (1 + bits // 1000), "the number of products of terms in the exact value")


def _rounded(recursion: Recursion, space: Workspace, leaves: dict[int, Rows], point: Expr) -> list[Expr]:
    """By interval arithmetic, at a precision that doubles until every entry has its digits."""
    bits, extra = space.precision or 0, 64

    def boxes(precision: int) -> Callable[..., Table]:
        def step(i: int, *operands: Table) -> Table:
            if operands:
                return combined(recursion.lines[i].kind, *operands)
            return [[space.enclosure(entry, precision) for entry in row] for row in leaves[i]]

        return step

    while extra <= MAX_CANCELLED_BITS:
        found: list[Box] = [box for row in recursion.fold(boxes(bits + extra)) for box in row]
        if all(is_settled(span, box, bits + 4) for box in found for span in (box.real, box.imag)):
            return [S.Zero if box.holds_zero else as_float(box.number(context(bits + 8)), bits) for box in found]
        extra *= 2
    raise ConvergenceError(f"an entry at {brief(point)} could not be evaluated: it may be zero in a way that is hidden")
