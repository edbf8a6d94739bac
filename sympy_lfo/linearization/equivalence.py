"""Whether, and by which matrices, the pencil of a triple is a linearization."""

from __future__ import annotations

from sympy import ImmutableMatrix, S

from ..algebra.elimination import sparse_determinant
from ..errors import InputError
from ..formulas import kept_polynomial
from ..kinds import Variable
from ..limits import MAX_EQUIVALENCE_SIZE, MAX_SOLVED_PENCIL_SIZE, check_limit
from ..ring import dense_matrix
from ..structure.normal_forms.division import reversal
from ..structure.normal_forms.smith import partial_multiplicities_at_zero
from .graph import Node, pencil_of, polynomial_of, postorder, workspace
from .nodes import Companion, Explicit
from .pencils import equivalence


def unimodular_equivalence(root: Node, var: Variable) -> tuple[ImmutableMatrix, ImmutableMatrix]:
    check_limit(root.size, MAX_EQUIVALENCE_SIZE, "the size of the pencil to reduce by unimodular matrices")
    space, places = workspace(root, var), [(i, j) for i in range(root.size) for j in range(root.size)]
    if not (found := equivalence.unimodular_equivalence(space, pencil_of(root, space))):
        raise InputError(
            "the matrices are no standard triple: the inverse of X (z C1 - C0)**-1 Y is not a polynomial with all the "
            "eigenvalues of the pencil" + ". Rounding alone can do that" * bool(root.precision)
        )
    E, F = (
        dense_matrix(
            (root.size, root.size),
            [kept_polynomial(space, block[place].coefficients()) if place in block else S.Zero for place in places],
        )
        for block in found
    )
    return E, F


def is_strong(root: Node, var: Variable) -> bool:
    if root.monic or isinstance(root, Companion):
        return root.size == root.order * root.grade
    check_limit(root.size, MAX_SOLVED_PENCIL_SIZE, "the size of the pencil to solve exactly")
    space = workspace(root, var)
    for node in postorder(root):
        if isinstance(node, Explicit) and not equivalence.unimodular_equivalence(space, node.pencil(space)):
            return False
    pencil = pencil_of(root, space)
    if root.size == root.order * root.grade and not sparse_determinant(space, pencil.c1, root.size).is_zero():
        return True  # neither has an infinite eigenvalue
    check_limit(root.size, MAX_EQUIVALENCE_SIZE, "the size of a pencil whose structure at infinity is needed")
    rows, matrix = polynomial_of(root, space), pencil.matrix(space)
    grade = max([root.grade, *(len(entry.coefficients()) - 1 for row in rows for entry in row)])
    linear = [[matrix.get((i, j), space.zero) for j in range(root.size)] for i in range(root.size)]
    own, given = (
        sorted(filter(None, partial_multiplicities_at_zero(space, reversal(space, *each))))
        for each in ((linear, 1), (rows, grade))
    )
    return own == given
