"""Reading the time, the forcing and the initial values of the equation ``P(d/dt) x = f``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from sympy import Expr, S, Symbol

from ..errors import DimensionError, InputError
from ..expressions.sequences import UNDEFINED
from ..inputs import as_list, as_matrix, as_scalar, as_variable, brief, is_matrix_like, require_square
from ..kinds import MatrixLike, ScalarLike, Variable
from ..limits import MAX_RESPONSE_ORDER, check_limit
from ..polynomials.value import Value
from .ode import Initial


def require_system(value: Value, what: str) -> None:
    """Refuse a polynomial that is not square, or is too large for the method named `what`."""
    require_square(value.shape, what)
    check_limit(value.shape[0] * max(value.grade, 1), MAX_RESPONSE_ORDER, f"the size times the grade in {what}")


def as_time(value: Value, t: Variable) -> Symbol:
    """A symbol on which the coefficients do not depend."""
    if (t := as_variable(t, "the time")) in value.parameters:
        raise InputError(f"the coefficients must be constant, but they depend on the time {t}")
    return t


def as_forcing_and_initial(
    value: Value, time: Symbol, forcing: MatrixLike | None, initial: Iterable[MatrixLike | None] | None
) -> tuple[list[Expr], Initial | None]:
    """The entries of the forcing, and those of x(0), x'(0), ... with None for one that is not given."""
    size, var = value.shape[0], value.var
    is_absent = forcing is None or (not is_matrix_like(forcing) and forcing == 0)
    column = [S.Zero] * size if is_absent else _as_column(forcing, size, "the forcing")
    given = [as_scalar(e, "an entry of the forcing") for e in column]
    values = None if initial is None else _as_initial(as_list(initial, "the initial values"), size)
    known = [e for column in values or () for e in column if e is not None]
    if any(time in e.free_symbols for e in known):
        raise InputError(f"the initial values must not depend on the time {time}")
    if any(x != time and str(x) == str(time) for e in given for x in e.free_symbols):
        raise InputError(f"the forcing holds another symbol named {time}, whose assumptions differ from the time's")
    if time != var and any(var in e.free_symbols for e in (*given, *known)):
        raise InputError(f"the forcing and the initial values must not hold the variable {var}; use {time}")
    return given, values


def _as_column(given: object, size: int, what: str) -> list[Expr | None]:
    if getattr(given, "is_Matrix", False):
        given = as_matrix(given, what)
    rows = as_list(given, what) if is_matrix_like(given) else [given]
    items = [part for row in rows for part in (as_list(row, what) if is_matrix_like(row) else [row])]
    if len(items) != size or 1 < len(rows) < size:
        raise DimensionError(f"{what} must be a column of length {size}, got {brief(given)}")
    column = [None if item is None else as_scalar(item, f"an entry of {what}") for item in items]
    if any(e is not None and e.has(*UNDEFINED) and not e.free_symbols for e in column):
        raise InputError(f"{what} must be finite, got {brief(given)}")
    return column


def _as_initial(items: Sequence[object], size: int) -> Initial:
    if size > 1 and items and not any(map(is_matrix_like, items)) and any(e is not None for e in items):
        items = [items]  # x(0) alone
    return [
        [None] * size if item is None else _as_column(item, size, "x" + "'" * k + "(0)") for k, item in enumerate(items)
    ]


def as_perturbation(value: Value, parameter: Variable, at: ScalarLike) -> tuple[Symbol, Expr]:
    """The parameter of a series, and the point about which it is expanded."""
    small, point = as_variable(parameter, "the parameter"), as_scalar(at, "the point of expansion")
    if small == value.var:
        raise InputError(f"the parameter must not be the variable {value.var}")
    if point.has(small, value.var) or (point.has(*UNDEFINED) and point not in (S.Infinity, S.NegativeInfinity)):
        raise InputError(f"the point of expansion must be a constant, oo or -oo, got {brief(point)}")
    return small, point
