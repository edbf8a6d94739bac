"""Bases of one fixed grade: Bernstein, Lagrange and Hermite interpolation."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import combinations
from typing import Any

from sympy import Add, Basic, Expr, Integer, Mul, Tuple

from ..errors import BasisError, InputError
from ..inputs import as_index, as_list, brief
from ..kinds import IndexLike, IntervalLike, ScalarsLike
from ..limits import MAX_BASIS_DEGREE, check_limit
from ..native import Transform
from ..printing.code import POINT
from ..printing.labels import Label
from ..ring import Ring
from .base import Basis, interval_ends, parameters
from .frames import BernsteinFrame, InterpolationFrame


class _FixedGradeBasis(Basis):
    args: Any
    _fixed_grade = True
    _max_degree: int

    @property
    def grade(self) -> int:
        """The highest degree that the basis holds; it has ``grade + 1`` members."""
        return self._max_degree

    def _set_grade(self, grade: int) -> None:
        check_limit(grade, MAX_BASIS_DEGREE, "the grade of the basis")
        self._max_degree = grade


class BernsteinBasis(_FixedGradeBasis):
    """The members ``binomial(grade, k) t**k (1 - t)**(grade - k)``, with t from 0 to 1 over `interval`.

    Parameters
    ----------
    grade : int
        The degree of every member.
    interval : pair of scalars or Interval, optional
        The ends, by default 0 and 1.

    Raises
    ------
    BasisError
        If the ends are equal.

    Examples
    --------
    >>> BasisPolynomial(x + 1, x, BernsteinBasis(3)).coeffs
    (1, 4/3, 5/3, 2)
    """

    def __new__(cls, grade: IndexLike, interval: IntervalLike = (0, 1)) -> BernsteinBasis:
        obj = Basic.__new__(cls, Integer(as_index(grade, "the grade")), interval_ends(interval))
        obj._set_grade(int(obj.args[0]))
        return obj

    @property
    def interval(self) -> tuple[Expr, Expr]:
        """The two ends."""
        return self.args[1].args

    def _with_parameters(self, transform: Transform) -> Basis:
        return self.func(self.grade, [transform(end) for end in self.interval])

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        return self.interval

    def _frame(self, ring: Ring) -> BernsteinFrame:
        return BernsteinFrame(ring, self.grade, *map(ring.read, self.interval))

    def _enlarged(self, degree: int) -> Basis:
        return self.func(degree, self.interval)

    def _local(self, x: Expr) -> Expr:
        start, end = self.interval
        return (x - start) / (end - start)

    def _label(self, k: Expr, x: Expr) -> Label:
        return Label("B", (k,), self._local(x), (self.args[0],), bracketed=False)

    def _member_code(self, grade: int) -> list[Expr]:
        t, n = self._local(POINT), self.grade
        return [math.comb(n, k) * t**k * (1 - t) ** (n - k) for k in range(n + 1)]

    def _sympystr(self, printer: Any) -> str:
        interval = "" if self.args[1] == (0, 1) else f", interval={printer._print(self.interval)}"
        return f"BernsteinBasis({self.grade}{interval})"


class _InterpolationBasis(_FixedGradeBasis):
    _confluencies: tuple[int, ...]
    _extra_blocks = 2

    def _set_confluencies(self, confluencies: Iterable[int]) -> None:
        self._confluencies = tuple(confluencies)
        if not self.nodes:
            raise BasisError("an interpolation basis needs at least one node")
        self._set_grade(sum(self._confluencies) - 1)
        ring = Ring(self.nodes)
        if not ring.opaque and not ring.precision and len(set(self.nodes)) == len(self.nodes):
            return  # the nodes are canonical, so only a hidden relation could make two of them one
        exact = [ring.read(node) for node in self.nodes]
        for (i, first), (j, second) in combinations(enumerate(exact), 2):
            if first == second:
                raise BasisError(f"the nodes must be distinct, but nodes {i} and {j} are both {brief(self.nodes[i])}")

    @property
    def nodes(self) -> tuple[Expr, ...]:
        """The nodes, in order."""
        return self.args[0].args

    def _with_parameters(self, transform: Transform) -> Basis:
        return self.func([transform(node) for node in self.nodes], *self.args[1:])

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        return self.nodes

    def _frame(self, ring: Ring) -> InterpolationFrame:
        return InterpolationFrame(ring, [ring.read(node) for node in self.nodes], self._confluencies)

    def _weight_table(self) -> tuple[tuple[Expr, ...], ...]:
        ring = Ring(self.nodes)
        return tuple(tuple(map(ring.write, row)) for row in self._frame(ring).weights())

    def _member_code(self, grade: int) -> list[Expr]:
        factors = [(POINT - node) ** count for node, count in zip(self.nodes, self._confluencies)]
        return [
            Mul(*factors[:i], *factors[i + 1 :])
            * Add(*[w * (POINT - node) ** (len(row) - 1 - j + k) for j, w in enumerate(row) if j >= k])
            for i, (node, row) in enumerate(zip(self.nodes, self._weight_table()))
            for k in range(len(row))
        ]

    def _sympystr(self, printer: Any) -> str:
        return f"{type(self).__name__}({', '.join(printer._print(list(part)) for part in self.args)})"

    def _latex(self, printer: Any) -> str:
        details = [rf",\ {name} = {printer._print(part)}" for name, part in zip((r"\tau", "s"), self.args)]
        return super()._latex(printer) + "".join(details)


class LagrangeBasis(_InterpolationBasis):
    """The basis whose coefficients are the values at the distinct `nodes`.

    Parameters
    ----------
    nodes : sequence of scalars
        The points. With m of them the basis holds degrees below m.

    Raises
    ------
    BasisError
        If there is no node, or two are equal.

    Examples
    --------
    >>> L = LagrangeBasis([0, 2, 3])
    >>> BasisPolynomial.from_coeffs([1, 5, 7], x, L).as_expr()
    2*x + 1
    >>> L.weights
    (1/6, -1/2, 1/3)
    """

    def __new__(cls, nodes: ScalarsLike) -> LagrangeBasis:
        obj = Basic.__new__(cls, parameters(nodes, "the nodes"))
        obj._set_confluencies([1] * len(obj.nodes))
        return obj

    @property
    def weights(self) -> tuple[Expr, ...]:
        """The barycentric weights: the residues at the nodes of 1 over the node polynomial."""
        return tuple(row[0] for row in self._weight_table())

    def _label(self, k: Expr, x: Expr) -> Label:
        return Label("ℓ", (k,), x)


class HermiteInterpolationBasis(_InterpolationBasis):
    """The basis whose coefficients are P(t), P'(t)/1!, P''(t)/2!, ... at each node t in turn.

    ``confluencies[i]`` is the number of coefficients at ``nodes[i]``. The member for node i and
    derivative j prints as H with the subscript i,j.

    Parameters
    ----------
    nodes : sequence of scalars
        The distinct points.
    confluencies : sequence of int
        One for each node, at least 1. The basis holds degrees below their sum.

    Raises
    ------
    BasisError
        If there is no node, or two are equal.
    InputError
        If the two lists differ in length.

    Examples
    --------
    >>> BasisPolynomial(x**3, x, HermiteInterpolationBasis([0, 1], [1, 3])).coeffs
    (0, 1, 3, 3)
    """

    def __new__(cls, nodes: ScalarsLike, confluencies: Iterable[IndexLike]) -> HermiteInterpolationBasis:
        counts = [as_index(c, "a confluency", minimum=1) for c in as_list(confluencies, "the confluencies")]
        obj = Basic.__new__(cls, parameters(nodes, "the nodes"), Tuple(*counts))
        if len(counts) != len(obj.nodes):
            raise InputError(f"{len(obj.nodes)} nodes need as many confluencies, got {len(counts)}")
        obj._set_confluencies(counts)
        return obj

    @property
    def confluencies(self) -> tuple[int, ...]:
        """The number of coefficients at each node."""
        return self._confluencies

    @property
    def weights(self) -> tuple[tuple[Expr, ...], ...]:
        """``weights[i][j]`` is the coefficient of ``(x - nodes[i])**-(j + 1)`` in 1 over the node polynomial."""
        return self._weight_table()

    def _label(self, k: Expr, x: Expr) -> Label:
        pairs = [(Integer(i), Integer(j)) for i, count in enumerate(self._confluencies) for j in range(count)]
        return Label("H", pairs[int(k)] if k.is_Integer else (k,), x)
