"""`transfer_function`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sympy import Expr, ImmutableMatrix, Tuple

from ..algebra.determinants import determinant
from ..algebra.elimination import transfer
from ..algebra.matrices import Rows, to_sparse
from ..algebra.univariate import lowest_terms
from ..bases.scheme import Workspace
from ..errors import DimensionError, InputError, InputTypeError, NotPolynomialError, SingularError
from ..formulas import kept_quotient
from ..inputs import as_matrix, brief, flat_entries, is_matrix_like, require_same_variable, require_square, shape_text
from ..kinds import MatrixLike, Variable
from ..limits import MAX_SYSTEM_ORDER, check_limit
from ..polynomials.value import Value
from ..ring import Field, dense_matrix
from ..symbolic_sizes import has_symbolic_size
from ..systems.quotients import Quotients, from_expressions
from .expansion import Expansion, value_of
from .matrix_polynomial import MatrixPolynomial
from .rational_base import RationalFace, quotients_of
from .standard_triple import StandardTriple

# A dense elimination costs at least as much as one determinant for this many rows.
_ROWS_PER_DETERMINANT = 4


def transfer_function(P: MatrixLike, B: MatrixLike, C: MatrixLike, D: MatrixLike | None = None) -> ImmutableMatrix:
    """``C P**-1 B + D`` for the system ``P(s) x = B u``, ``y = C x + D u``, each entry in lowest terms.

    P is ``s*E - A`` for a descriptor system, where E may be singular, and ``s**2*M + s*V + K`` for a
    second-order one. The result may be improper, and suits `RationalMatrix` and SymPy's control module.
    Decimals are computed with exactly, so poles and zeros that cancel do so. The cost is one sparse
    elimination of P bordered by B and C, or for a dense P with few inputs and outputs a determinant each.

    Parameters
    ----------
    P : MatrixPolynomial or RationalMatrix
        Square and regular. An ordinary matrix will do if the variable is its only symbol.
    B, C : matrix
        A flat list is one input in B, and one output in C. They may depend on the variable.
    D : matrix, optional

    Raises
    ------
    SingularError
        If det P is identically zero.

    Examples
    --------
    >>> P = MatrixPolynomial.pencil([[0, 1, 0], [0, 0, 0], [0, 0, 1]], diag(1, 1, -a), s)
    >>> transfer_function(P, [0, -1, 1], [1, 0, 1])
    Matrix([[(a*s + s**2 + 1)/(a + s)]])
    """
    value = transfer_value(P, B, C, D)
    return dense_matrix(value.shape, [kept_quotient(value.ring, e) for e in value.entries])


def transfer_value(P: Any, B: Any, C: Any, D: Any = None) -> Quotients:
    """The same with nothing written or rounded."""
    P = _with_variable(P)
    require_square(P.shape, "transfer_function")
    size, grade = P.shape[0], P.grade if isinstance(P, MatrixPolynomial) else P.height
    check_limit(size * max(grade, 1), MAX_SYSTEM_ORDER, "the size of P times its grade")
    B, C = _as_operand(B, "B", P), _as_operand(C, "C", P).T if _is_flat(C) else _as_operand(C, "C", P)
    for name, matrix, side, count in (("B", B, "rows", B.rows), ("C", C, "columns", C.cols)):
        if count != size:
            raise DimensionError(
                f"{name} must have {size} {side}, as P is {shape_text(P.shape)}, got {shape_text(matrix.shape)}"
            )
    shape = (C.rows, B.cols)
    if isinstance(D, Expr) and P.var == D:
        raise InputError(
            f"the fourth argument is the matrix D, not the variable: leave out {D}, or if D is meant write [[{D}]]"
        )
    absent = D is None or (not is_matrix_like(D) and D == 0)
    along_inputs = _is_flat(D) and C.rows == 1
    D = ImmutableMatrix.zeros(*shape) if absent else _as_operand(D, "D", P)
    D = D.T if along_inputs else D
    if D.shape != shape:
        raise DimensionError(f"D must be {shape_text(shape)}, outputs by inputs, got {shape_text(D.shape)}")

    space, (p, b, c, d) = _in_one_ring(P.var, [P, B, C, D])
    try:
        if _is_dense_and_numeric(space, p) and _ROWS_PER_DETERMINANT * shape[0] * shape[1] <= size:
            rows = _by_determinants(space, p, b, c)
        else:
            rows = transfer(space, to_sparse(c), to_sparse(p), to_sparse(b), size, shape)[1]
    except ZeroDivisionError:
        raise SingularError(
            "P is singular: its determinant is identically zero, so the system has no transfer function"
        ) from None
    values = [(through + direct).refactored() for pair in zip(rows, d) for through, direct in zip(*pair)]
    return Quotients(space, [lowest_terms(value) for value in values], shape, space.precision)


def _in_one_ring(var: Variable, operands: Sequence[Any]) -> tuple[Workspace, list[Rows]]:
    values = [
        value_of(m) if isinstance(m, Expansion) else quotients_of(m) if isinstance(m, RationalFace) else m
        for m in operands
    ]
    polynomials = [value for value in values if isinstance(value, Value)]
    held = [e for v in values for e in (flat_entries(v) if isinstance(v, ImmutableMatrix) else v.ingredients())]
    space = Workspace(var, held, [value.basis for value in polynomials], sum(value.grade for value in polynomials))
    return space, [space.read_rows(v) if isinstance(v, ImmutableMatrix) else v.rows(space) for v in values]


def _is_dense_and_numeric(field: Field, rows: Rows) -> bool:
    entries = [entry for row in rows for entry in row if entry]
    return 2 * len(entries) > len(rows) ** 2 and all(field.generators_of(e.num) <= {0} and not e.poles for e in entries)


def _by_determinants(field: Field, p: Rows, b: Rows, c: Rows) -> Rows:
    """Each entry as ``det([[P, b], [-c, 0]]) / det P``, which spares the whole adjugate."""
    reciprocal = determinant(field, p).inverse()
    return [
        [
            determinant(field, [*([*row, e] for row, e in zip(p, column)), [*(-e for e in output), field.zero]])
            * reciprocal
            for column in zip(*b)
        ]
        for output in c
    ]


def _with_variable(P: Any) -> MatrixPolynomial | Quotients:
    if has_symbolic_size(P):
        raise InputError("transfer_function needs matrices with entries; substitute those for the named blocks first")
    if isinstance(P, MatrixPolynomial):
        return P
    if isinstance(P, RationalFace):
        return quotients_of(P)
    if isinstance(P, StandardTriple):
        raise InputTypeError(
            "P must be a matrix polynomial, got a StandardTriple; pass its pencil(), Y and X as P, B and C"
        )
    matrix = as_matrix(P, "P")
    if len(matrix.free_symbols) != 1:
        raise InputTypeError(
            f"cannot tell the variable of P, which has the symbols {brief(sorted(map(str, matrix.free_symbols)))}; "
            "pass MatrixPolynomial(P, s), MatrixPolynomial.pencil(E, A, s) or RationalMatrix(P, s)"
        )
    (var,) = matrix.free_symbols
    try:
        return MatrixPolynomial(matrix, var)
    except NotPolynomialError:
        if not all(entry.is_rational_function(var) for entry in flat_entries(matrix)):
            raise
    return from_expressions(flat_entries(matrix), matrix.shape, var)


def _as_operand(value: Any, name: str, P: MatrixPolynomial | Quotients) -> Any:
    """A polynomial stays one: writing it out in powers would round its decimals."""
    if isinstance(value, MatrixPolynomial | RationalFace):
        require_same_variable(P.var, value.var)
        return value
    return as_matrix(value, name)


def _is_flat(value: Any) -> bool:
    if isinstance(value, list | tuple | Tuple):
        return not any(map(is_matrix_like, value))
    return getattr(value, "ndim", 2) == 1
