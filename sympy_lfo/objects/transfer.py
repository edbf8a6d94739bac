"""`transfer_function`. It reads the four matrices, and `systems.transfer` does the work."""

from __future__ import annotations

from typing import Any

from sympy import Expr, ImmutableMatrix, Tuple

from ..errors import DimensionError, InputError, InputTypeError, NotPolynomialError
from ..expressions import kept_quotient
from ..inputs import as_matrix, brief, flat_entries, is_matrix_like, require_same_variable, require_square, shape_text
from ..kinds import MatrixLike
from ..polynomials.value import Value
from ..ring import dense_matrix
from ..symbolic_sizes import has_symbolic_size
from ..systems.quotients import Operand, Quotients, from_expressions
from ..systems.transfer import check_order, transfer_matrix
from .expansion import has_no_variable, value_of
from .matrix_polynomial import MatrixPolynomial, as_exact_matrix
from .rational_matrix import RationalMatrix, quotients_of
from .standard_triple import StandardTriple


def transfer_function(P: MatrixLike, B: MatrixLike, C: MatrixLike, D: MatrixLike | None = None) -> ImmutableMatrix:
    """The transfer matrix ``C P**-1 B + D`` of the system ``P(s) x = B u``, ``y = C x + D u``.

    P is ``s*E - A`` for a descriptor system, where E may be singular, and ``s**2*M + s*V + K`` for a
    second-order one.

    Parameters
    ----------
    P : MatrixPolynomial or RationalMatrix
        Square and regular. An ordinary matrix will do if the variable is its only symbol.
    B, C : matrix
        A flat list is one input in B, and one output in C. They may depend on the variable.
    D : matrix, optional
        Outputs by inputs, and zero if left out. It may depend on the variable too.

    Returns
    -------
    ImmutableMatrix
        Each entry is in lowest terms, and may be improper. `RationalMatrix` and SymPy's control module accept it.

    Raises
    ------
    SingularError
        If det P is identically zero.
    DimensionError
        If the shapes do not fit.
    LimitError
        If the size of P times its grade is too large.

    Notes
    -----
    Decimals are computed with exactly, so poles and zeros that cancel do so. The cost is one sparse
    elimination of P bordered by B and C, or for a dense P with few inputs and outputs a determinant each.

    References
    ----------
    H. H. Rosenbrock, *State-Space and Multivariable Theory*, Nelson, 1970.

    Examples
    --------
    >>> P = MatrixPolynomial.pencil([[0, 1, 0], [0, 0, 0], [0, 0, 1]], diag(1, 1, -a), s)
    >>> transfer_function(P, [0, -1, 1], [1, 0, 1])
    Matrix([[(a*s + s**2 + 1)/(a + s)]])
    """
    value = _checked_transfer_matrix(_with_variable(P), B, C, D)
    return dense_matrix(value.shape, [kept_quotient(value.content.ring, e) for e in value.elements])


def _checked_transfer_matrix(P: Value | Quotients, B: Any, C: Any, D: Any) -> Quotients:
    """Read the other matrices, and check the shapes of all four."""
    require_square(P.shape, "transfer_function")
    check_order(P)
    size = P.shape[0]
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

    return transfer_matrix(P, *map(_representation, (B, C, D)))


def _with_variable(P: Any) -> Value | Quotients:
    """The representation of P, which knows its variable."""
    if has_symbolic_size(P):
        raise InputError("transfer_function needs matrices with entries; substitute those for the named blocks first")
    if isinstance(P, MatrixPolynomial):
        return value_of(P)
    if isinstance(P, RationalMatrix):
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
        return value_of(MatrixPolynomial(matrix, var))
    except NotPolynomialError:
        if not all(entry.is_rational_function(var) for entry in flat_entries(matrix)):
            raise
    return from_expressions(flat_entries(matrix), matrix.shape, var)


def _as_operand(value: Any, name: str, P: Value | Quotients) -> Any:
    """B, C or D as a matrix. A polynomial stays one, since writing it out in powers would round its decimals."""
    if has_no_variable(value):
        return as_exact_matrix(value, name)
    if isinstance(value, MatrixPolynomial | RationalMatrix):
        require_same_variable(P.var, value.var)
        return value
    return as_matrix(value, name)


def _representation(operand: Any) -> Operand:
    if isinstance(operand, MatrixPolynomial):
        return value_of(operand)
    return quotients_of(operand) if isinstance(operand, RationalMatrix) else operand


def _is_flat(value: Any) -> bool:
    if isinstance(value, list | tuple | Tuple):
        return not any(map(is_matrix_like, value))
    return getattr(value, "ndim", 2) == 1
