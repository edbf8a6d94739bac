"""Which columns of an integer matrix are independent, from its image modulo a prime."""

from __future__ import annotations

from typing import Any

from sympy import GF, ZZ
from sympy.polys.matrices import DomainMatrix

from ..ring.backend import flint

PRIME = 2**31 - 1

Table = list[list[int]]


def pivots_modulo(table: Table) -> list[int]:
    """The pivot columns modulo `PRIME`. They are independent over the rationals, and nearly always the pivots."""
    if not flint:
        return list(DomainMatrix.from_list(table, ZZ).convert_to(GF(PRIME)).to_sparse().rref()[1])
    return echelon_pivots(flint.nmod_mat(flint.fmpz_mat(table), PRIME))


def echelon_pivots(matrix: Any) -> list[int]:
    """The pivot columns of one of FLINT's matrices."""
    echelon, *_, rank = matrix.rref()
    pivots, column = [], 0
    for row in range(rank):
        while not int(echelon[row, column]):
            column += 1
        pivots.append(column)
    return pivots
