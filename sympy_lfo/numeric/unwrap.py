"""The one place where the numerical half looks inside polynomials, bases and triples."""

from __future__ import annotations

import math
from typing import TypeAlias

from sympy import Basic, Expr, I, Rational

from ..bases.base import Basis, Workspace
from ..bases.expansion import MONOMIALS, Expansion
from ..kernels.linear.matrices import Rows
from ..kinds import Shape
from ..triples import StandardTriple
from ..triples.graph import Node
from .arrays.doubles import Array

Source: TypeAlias = Expansion | Node
"""A polynomial, or the graph of a triple."""


def graph_of(triple: StandardTriple) -> Node:
    return triple._node


def shape_of(source: Source) -> Shape:
    return (source.order, source.order) if isinstance(source, Node) else source._shape


def order_and_grade(source: Source) -> tuple[int, int]:
    return shape_of(source)[0], source.grade if isinstance(source, Node) else source._grade


def pencil_size(source: Source) -> int:
    if isinstance(source, Node):
        return source.size
    return max(source._shape) * max(source._grade + source.basis._extra_blocks, 1)


def arrays_of(polynomial: Expansion) -> list[Array] | None:
    """The coefficients, if they came as arrays."""
    return getattr(polynomial, "_arrays", None)


def entries_of(polynomial: Expansion) -> list[Expr]:
    """The entries of the coefficients, lowest first and row by row."""
    return [entry for row in polynomial._stored for entry in row]


def symbols_of(polynomial: Expansion) -> set[Basic]:
    entries = [] if arrays_of(polynomial) else [e for e in entries_of(polynomial) if not e.is_Number]
    return {symbol for part in [polynomial.basis, *entries] for symbol in part.free_symbols}


def basis_numbers(basis: Basis, grade: int) -> list[Expr]:
    return list(basis._ingredients(grade))


def typed_numbers(polynomial: Expansion) -> list[Expr | complex]:
    """The numbers in a polynomial, in the form that shows whether its floats were typed or computed."""
    if arrays := arrays_of(polynomial):
        table = [array.ravel().tolist() for array in arrays]
    else:  # exact coefficients that stand for floats show that in powers of z
        table = [list(row) for row in (polynomial.to_basis(MONOMIALS) if polynomial._precision else polynomial)._table]
    return [*(e for row in table for e in row), *basis_numbers(polynomial.basis, polynomial._grade)]


def exact_rows(polynomial: Expansion) -> tuple[Workspace, Rows]:
    """The entries as polynomials in a ring."""
    if arrays := arrays_of(polynomial):  # SymPy's floats would keep only 15 digits
        table = [[_decimal(e.real) + I * _decimal(e.imag) for e in a.ravel().tolist()] for a in arrays]
        parts = polynomial._grade, polynomial._shape, polynomial.var, polynomial.basis
        polynomial = Expansion._assemble(lambda: table, *parts)
    space = polynomial._workspace()
    return space, polynomial._rows(space)


def _decimal(double: float) -> Rational:
    short = f"{double:.12g}"
    return Rational(short if abs(float(short) - double) <= 2 * math.ulp(double) else repr(double))
