"""The exact determinant of a small problem, for what doubles cannot decide."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

from sympy import Expr, Float, I, Rational, sympify

from ..bases.base import Workspace
from ..bases.expansion import MONOMIALS, Expansion, Table
from ..kernels.determinants.blocks import determinant
from ..kernels.linear.elimination import sparse_determinant
from ..polynomials.roots import numerical_roots
from ..ring import Frac
from ..triples.graph import Node, in_order, pencil_of, polynomial_of, workspace
from ..triples.nodes import Explicit
from .doubles import EPS, Array, to_array

MAX_ROOTS = 64
"""Eigenvalues up to which the roots of the determinant may stand in for the pencil's."""

# The largest size, and size times grade, at which the determinant takes about a second. Fractions
# go through integer matrices; any other number is worked on as a symbol.
_MAX_RATIONAL, _MAX_ROUNDED, _MAX_OTHER = (64, 160), (24, 32), (6, 24)
# A float with more digits is taken for the result of a computation, and one with no more for typed.
_TYPED_DIGITS = 12


def roots_of(space: Workspace, polynomial: Frac) -> Array:
    """The roots, with repeats, each correct to its last bit or so."""
    roots = numerical_roots(space, polynomial, 18) if len(polynomial.coefficients()) > 1 else []
    return to_array(roots).astype(complex)


class Determinant:
    """det P, which is computed on first use. `numbers` lists those in P, and is called only if P is small."""

    def __init__(
        self, order: int, grade: int, numbers: Callable[[], Iterable[Any]], build: Callable[[], tuple[Workspace, Frac]]
    ) -> None:
        self._order, self._grade, self._numbers, self._build = order, grade, numbers, build

    def _within(self, limits: tuple[int, int]) -> bool:
        return self._order <= limits[0] and self._order * self._grade <= limits[1]

    @cached_property
    def _distinct(self) -> set[Expr]:
        return {sympify(number) for number in set(self._numbers())}

    @cached_property
    def rounded(self) -> bool:
        """Whether P holds floats whose rounding may have blurred its structure."""
        floats = [float(f) for number in self._distinct for f in number.atoms(Float)]
        return any(abs(float(f"{f:.{_TYPED_DIGITS}g}") - f) > EPS * abs(f) for f in floats)

    @cached_property
    def affordable(self) -> bool:
        if self._within(_MAX_OTHER) or not self._within(_MAX_RATIONAL):
            return self._within(_MAX_OTHER)
        return all(number.is_Number for number in self._distinct) and (self._within(_MAX_ROUNDED) or not self.rounded)

    @cached_property
    def _value(self) -> tuple[Workspace, Frac]:
        return self._build()

    @property
    def degree(self) -> int:
        """The number of finite eigenvalues; -1 if P is singular."""
        return len(self._value[1].coefficients()) - 1

    def roots(self) -> Array:
        return roots_of(*self._value)


def of_polynomial(polynomial: Expansion, arrays: list[Array] | None) -> Determinant:
    """The determinant of a polynomial whose coefficients, if they came so, are `arrays`."""
    n, grade, basis = polynomial._shape[0], polynomial._grade, polynomial.basis

    def numbers() -> list[Any]:
        if arrays is not None:
            table: Table = [array.ravel().tolist() for array in arrays]
        else:  # exact coefficients that stand for floats show in powers of z whether those were typed
            table = (polynomial.to_basis(MONOMIALS) if polynomial._precision else polynomial)._table
        return [*(e for row in table for e in row), *basis._ingredients(grade)]

    def build() -> tuple[Workspace, Frac]:
        exact = polynomial
        if arrays is not None:  # SymPy's floats would keep only 15 digits
            table = [[_decimal(entry) for entry in array.ravel().tolist()] for array in arrays]
            exact = Expansion._assemble(lambda: table, grade, (n, n), polynomial.var, basis)
        space = exact._workspace()
        return space, determinant(space, exact._rows(space))

    return Determinant(n, grade, numbers, build)


def _decimal(entry: Any) -> Expr:
    return Rational(repr(entry.real)) + I * Rational(repr(entry.imag))


def of_triple(root: Node) -> Determinant:
    nodes = in_order(root)
    explicit = any(isinstance(node, Explicit) for node in nodes)

    def numbers() -> Iterable[Expr]:
        for node in nodes:
            yield from (entry for matrix in node.constants() for entry in matrix.values())
            yield from node.basis._ingredients(node.grade) if hasattr(node, "basis") else ()

    def build() -> tuple[Workspace, Frac]:
        space = workspace(root)
        if explicit:  # its polynomial would have to be found from the pencil first
            return space, sparse_determinant(space, pencil_of(root, space).matrix(space), root.size)
        return space, determinant(space, polynomial_of(root, space))

    order, grade = (root.size, 1) if explicit else (root.order, root.grade)
    return Determinant(order, grade, numbers, build)
