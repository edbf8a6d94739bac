"""The transfer matrix ``C P**-1 B + D`` of a polynomial or rational system.

It is a Schur complement of the system matrix ``[[P, B], [-C, D]]`` (H. H. Rosenbrock, State-Space and Multivariable
Theory, 1970), so one elimination finds it without the inverse of P.
"""

from __future__ import annotations

from ..algebra.determinants import determinant
from ..algebra.elimination import transfer
from ..algebra.matrices import Rows, to_sparse
from ..algebra.univariate import lowest_terms
from ..errors import SingularError
from ..limits import MAX_SYSTEM_ORDER, check_limit
from ..polynomials.value import Value
from ..ring import Field
from .quotients import Operand, Quotients, in_one_ring

# A dense elimination costs at least as much as one determinant for this many rows.
_ROWS_PER_DETERMINANT = 4


def check_order(P: Value | Quotients) -> None:
    """Raise `LimitError` if the system is too large."""
    grade = P.height if isinstance(P, Quotients) else P.grade
    check_limit(P.shape[0] * max(grade, 1), MAX_SYSTEM_ORDER, "the size of P times its grade")


def transfer_matrix(P: Value | Quotients, B: Operand, C: Operand, D: Operand) -> Quotients:
    """``C P**-1 B + D`` with nothing rounded. The shapes fit, and P has passed `check_order`."""
    size, shape = P.shape[0], D.shape
    space, (p, b, c, d) = in_one_ring(P.var, [P, B, C, D])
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
    return Quotients.in_lowest_terms(space, map(lowest_terms, values), shape)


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
