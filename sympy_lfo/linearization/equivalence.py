"""Whether, and by which matrices, the pencil of a triple is a linearization."""

from __future__ import annotations

from sympy import ImmutableMatrix, S

from ..algebra.elimination import sparse_determinant
from ..errors import InputError
from ..expressions import kept_polynomial
from ..kinds import Variable
from ..limits import MAX_EQUIVALENCE_SIZE, check_limit
from ..polynomials.value import Value
from ..polynomials.value import workspace as value_workspace
from ..ring import dense_matrix
from ..structure.normal_forms.division import reversal
from ..structure.normal_forms.smith import partial_multiplicities_at_zero
from .graph import Node, pencil_of, polynomial_of, postorder, require_solvable, workspace
from .matrices import PencilMatrix, pencil_matrix
from .nodes import Companion, Explicit
from .pencils import companions, equivalence


def unimodular_equivalence(root: Node, var: Variable) -> tuple[ImmutableMatrix, ImmutableMatrix]:
    """Unimodular E and F with ``E (z C1 - C0) F = diag(P, I)``."""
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


def strict_equivalence(value: Value) -> tuple[PencilMatrix, PencilMatrix]:
    """Constant E and F that take the companion pencil of a square polynomial to the monomial one of that size."""
    space, n = value_workspace(value), value.shape[0]
    columns = [[*column, *[space.zero] * (value.grade + 1 - len(column))] for column in value.coordinates(space)]
    coeffs = [[[columns[i * n + j][k] for j in range(n)] for i in range(n)] for k in range(value.grade + 1)]
    size = Companion.of(value).size
    E, F = companions.strict_equivalence(space.frame(value.basis), coeffs)
    return pencil_matrix(E, (size, size), space.write, size), pencil_matrix(F, (size, size), space.write, size)


def is_strong(root: Node, var: Variable) -> bool:
    """Whether the reversals of the pencil and of the polynomial have the same partial multiplicities at zero."""
    if root.monic or isinstance(root, Companion):
        return root.size == root.order * root.grade
    require_solvable(root)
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
