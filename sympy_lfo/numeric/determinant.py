"""The exact determinant of a small problem, for what doubles cannot decide."""

from __future__ import annotations

import math
import random
import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import NoReturn

from sympy import Expr, Float, sympify

from ..algebra.determinants import determinant, random_minor
from ..algebra.elimination import rank, sparse_determinant
from ..algebra.matrices import Rows
from ..algebra.univariate import gcd
from ..bases.scheme import Workspace
from ..linearization.graph import Node, pencil_of, polynomial_of, postorder, workspace
from ..linearization.nodes import Explicit
from ..polynomials.value import Value
from ..ring import Frac
from ..ring.backend import flint
from ..structure.invariants import in_ring
from ..structure.roots import numerical_roots
from .arrays.doubles import Array, to_array
from .sources import basis_numbers, order_and_grade, shape_of, typed_numbers

MAX_ROOTS = 64
"""Eigenvalues up to which the roots of the determinant may stand in for the pencil's."""

# The largest size, and size times grade, at which the determinant takes about a second. Fractions
# go through integer matrices; any other number is worked on as a symbol.
_MAX_RATIONAL, _MAX_ROUNDED, _MAX_OTHER = (64, 160), (24, 32), (6, 24)
# The same for the determinant and its roots in some seconds.
_REACH_RATIONAL, _REACH_OTHER = (100, 300 if flint else 100), (2, 100)
# A float with up to this many digits is taken to have been typed, and a longer one to have been computed and rounded.
_TYPED_DIGITS = 12


def roots_of(space: Workspace, polynomial: Frac) -> Array:
    """The roots, with repeats, each correct to its last bit or so."""
    roots = numerical_roots(space, polynomial, 18) if len(polynomial.coefficients()) > 1 else []
    return to_array(roots).astype(complex)


class Determinant:
    """det P, which is computed on first use. `numbers` lists those in P, and is called only if P is small.

    If P may be singular, `entries` gives it as a matrix over a ring.
    """

    def __init__(
        self,
        order: int,
        grade: int,
        numbers: Callable[[], Iterable[Expr | complex]],
        build: Callable[[], tuple[Workspace, Frac]],
        entries: Callable[[], tuple[Workspace, Rows]] | None = None,
    ) -> None:
        self._order, self._grade, self._numbers, self._build, self._entries = order, grade, numbers, build, entries

    def _within(self, limits: tuple[int, int]) -> bool:
        return self._order <= limits[0] and self._order * self._grade <= limits[1]

    @cached_property
    def _distinct(self) -> set[Expr]:
        return {sympify(number) for number in set(self._numbers())}

    @cached_property
    def rounded(self) -> bool:
        """Whether P holds floats whose rounding may have blurred its structure."""
        floats = [float(f) for number in self._distinct for f in number.atoms(Float)]
        return any(abs(float(f"{f:.{_TYPED_DIGITS}g}") - f) > 2 * math.ulp(f) for f in floats)

    @cached_property
    def affordable(self) -> bool:
        if self._within(_MAX_OTHER) or not self._within(_MAX_RATIONAL):
            return self._within(_MAX_OTHER)
        return all(number.is_Number for number in self._distinct) and (self._within(_MAX_ROUNDED) or not self.rounded)

    @cached_property
    def within_reach(self) -> bool:
        """Whether P is exact, and its roots take seconds at most: worth it if doubles lose half their digits."""
        if not self._within(_REACH_RATIONAL) or self.rounded:
            return False
        return self._within(_REACH_OTHER) or all(number.is_Number for number in self._distinct) or self.affordable

    @cached_property
    def _value(self) -> tuple[Workspace, Frac]:
        return self._build()

    @property
    def degree(self) -> int:
        """The number of finite eigenvalues; -1 if P is singular."""
        return len(self._value[1].coefficients()) - 1

    @property
    def zeros(self) -> int:
        """The multiplicity of the eigenvalue 0."""
        return next(k for k, c in enumerate(self._value[1].coefficients()) if c)

    def roots(self) -> Array:
        return roots_of(*self._value)

    @cached_property
    def _minors(self) -> tuple[int, Workspace, list[Frac]]:
        """The normal rank r, and two random combinations of the minors of size r.

        A value that they share by chance, or a rank that is too low, needs a root of a nonzero polynomial
        of low degree among integers drawn from 2**40.
        """
        assert self._entries
        space, rows = self._entries()
        m, n, rng = len(rows), len(rows[0]), random.Random(0)

        def minor(size: int) -> Frac:
            return random_minor(space, rows, size, lambda: rng.getrandbits(40))

        # At a point the rank is as a rule the normal one already.
        point = [[space(space.at_sample_point(p)) for p in space.common(row)[0]] for row in rows]
        size = rank(space, point, (m, n))
        while size < min(m, n) and not minor(size + 1).is_zero():
            size += 1
        return size, space, [minor(size), minor(size)] if 0 < size < max(m, n) else []

    @property
    def rank(self) -> int:
        return self._minors[0]

    def true_eigenvalues(self) -> tuple[Array, int]:
        """The finite eigenvalues of a nonzero P that is not regular, and the sum of its minimal indices."""
        _, space, minors = self._minors
        common = gcd(*minors)
        return roots_of(space, common), max(minor.degree() for minor in minors) - common.degree()


def _unknown() -> NoReturn:
    raise AssertionError("a determinant that is out of reach was asked for")


UNKNOWN = Determinant(sys.maxsize, 1, _unknown, _unknown)
"""For a polynomial that was computed in doubles, and has no exact form."""


def of_polynomial(polynomial: Value) -> Determinant:
    def build() -> tuple[Workspace, Frac]:
        space, rows = in_ring(polynomial)
        return space, determinant(space, rows)

    order, grade = max(shape_of(polynomial)), order_and_grade(polynomial)[1]
    return Determinant(order, grade, lambda: typed_numbers(polynomial), build, lambda: in_ring(polynomial))


def of_triple(root: Node) -> Determinant:
    nodes = postorder(root)
    explicit = any(isinstance(node, Explicit) for node in nodes)

    def numbers() -> Iterable[Expr]:
        for node in nodes:
            yield from (entry for matrix in node.constants() for entry in matrix.values())
            yield from basis_numbers(node.basis, node.grade) if hasattr(node, "basis") else ()

    def build() -> tuple[Workspace, Frac]:
        space = workspace(root)
        if explicit:  # its polynomial would have to be found from the pencil first
            return space, sparse_determinant(space, pencil_of(root, space).matrix(space), root.size)
        return space, determinant(space, polynomial_of(root, space))

    order, grade = (root.size, 1) if explicit else (root.order, root.grade)
    return Determinant(order, grade, numbers, build)
