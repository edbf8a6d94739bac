"""Turn what people type into SymPy scalars, matrices and integers, or say why that cannot be done.

NumPy and SciPy objects are recognised by their attributes, so that neither is imported.
"""

from __future__ import annotations

import copy
import operator
from collections.abc import Iterable, Mapping, Sequence, Set
from inspect import isroutine
from typing import Any, NamedTuple

import sympy
from sympy import (
    Basic,
    Expr,
    Float,
    FunctionClass,
    I,
    ImmutableMatrix,
    Indexed,
    Lambda,
    MatrixBase,
    MatrixExpr,
    Poly,
    S,
    Symbol,
    SympifyError,
    Tuple,
    beta,
    gamma,
    sympify,
    zeta,
)
from sympy.polys.domains.modularinteger import ModularInteger
from sympy.polys.matrices import DomainMatrix

from .errors import DimensionError, InputError, InputTypeError, NotSquareError
from .limits import MAX_ENTRIES, check_limit

GREEK_FUNCTIONS = {"beta": beta, "gamma": gamma, "zeta": zeta}
"""The letters that ``from sympy import *`` binds to functions, though people mean them as parameters."""

# Its other names that read as symbols.
_TAKEN_NAMES = {name: getattr(sympy, name) for name in ("N", "O", "Q", "S", "E1", "Chi", "Lambda", "Ci", "Li", "Si")}

_NUMPY_POLYNOMIALS = ("poly1d", "Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE")


def brief(value: object) -> str:
    """`value` as it should appear in an error message."""
    try:
        text = repr(value) if isinstance(value, str) else str(value)
    except (ValueError, RecursionError):  # Python refuses to print huge integers and deep nests
        return f"a very large {type(value).__name__}"
    return text if len(text) <= 100 else text[:97] + "..."


def shape_text(shape: Sequence[object]) -> str:
    return " x ".join(map(str, shape))


def greek_name(value: object) -> str | None:
    """The letter, if `value` is one of `GREEK_FUNCTIONS`."""
    return next((name for name, function in GREEK_FUNCTIONS.items() if value is function), None)


def is_function(value: object) -> bool:
    return isinstance(value, FunctionClass | Lambda) or isroutine(value)


def _refuse_taken_name(value: object, what: str, **constants: Expr) -> None:
    """Say what to type if `value` is what SymPy binds to a name that reads as a symbol, or one of the `constants`."""
    for name, bound in (GREEK_FUNCTIONS | _TAKEN_NAMES | constants).items():
        if value is bound:
            kind = f"{name} function" if is_function(value) else f"own {name}"
            raise InputTypeError(
                f"{what} is SymPy's {kind}, not a symbol. Run this line first: {name} = Symbol('{name}')"
            )


def _refuse_modulus(domain: Any, what: str) -> None:
    """SymPy drops the modulus when it makes an expression."""
    while not domain.is_FiniteField and getattr(domain, "domain", domain) is not domain:
        domain = domain.domain
    if domain.is_FiniteField:
        raise InputError(f"{what} is over {domain}, and arithmetic modulo a number is not supported")


class NumPyPolynomial(NamedTuple):
    """The sum of ``coeffs[k]`` times member k of the class `kind`, after the map that takes `domain` to `window`."""

    kind: str
    coeffs: list[Expr]
    domain: tuple[Expr, ...]
    window: tuple[Expr, ...]


def _numpy_polynomial_kind(value: object) -> str | None:
    names = (cls.__name__ for cls in type(value).__mro__ if str(cls.__module__).partition(".")[0] == "numpy")
    return next((name for name in names if name in _NUMPY_POLYNOMIALS), None)


def as_numpy_polynomial(value: Any) -> NumPyPolynomial | None:
    """The parts of a ``numpy.poly1d`` or of a series from ``numpy.polynomial``; None for anything else."""
    if not (kind := _numpy_polynomial_kind(value)):
        return None
    coeffs = [as_scalar(c, f"a coefficient of the {kind}") for c in value.coef]
    if kind == "poly1d":
        return NumPyPolynomial(kind, coeffs[::-1], (S.Zero, S.One), (S.Zero, S.One))
    domain, window = (tuple(as_scalar(end, "an end") for end in ends) for ends in (value.domain, value.window))
    return NumPyPolynomial(kind, coeffs, domain, window)


def _refuse_numpy_polynomial(value: object, what: str) -> None:
    if kind := _numpy_polynomial_kind(value):
        raise InputTypeError(f"{what} cannot be NumPy's {kind}; BasisPolynomial(p, x) converts one")


def check_substitution(old: object, new: object) -> None:
    """Refuse ``subs(beta, 0)`` and ``subs(a, beta)`` with SymPy's function; the first would silently do nothing."""
    if not is_function(new):
        _refuse_taken_name(old, "what is to be replaced")
    if not is_function(old):
        _refuse_taken_name(new, "the value to substitute")


def as_scalar(value: Any, what: str) -> Expr:
    """A scalar expression. Strings are refused, because reading one means evaluating it."""
    if isinstance(value, Poly):
        _refuse_modulus(value.domain, what)
        return value.as_expr()
    result = value
    if not isinstance(value, Basic | str | bytes | bool):
        _refuse_numpy_polynomial(value, what)
        if hasattr(value, "modulus") or isinstance(value, ModularInteger):  # the first are python-flint's
            raise InputError(f"{what} is the residue {brief(value)}, and arithmetic modulo a number is not supported")
        try:
            is_numpy = getattr(value, "ndim", 1) == 0 and _is_array(value)
            result = _numpy_scalar(value) if is_numpy else sympify(value, strict=True)
        except SympifyError:
            result = None
    if not isinstance(result, Expr) or result.is_Matrix:
        _refuse_taken_name(value, what)
        raise InputTypeError(
            f"{what} must be a number or a SymPy expression, got {type(value).__name__} {brief(value)}"
        )
    return result


def _numpy_scalar(value: Any) -> Basic:
    """A short float keeps its own precision; as a double it would show digits that were never typed."""
    if value.dtype.name == "complex64":
        return _numpy_scalar(value.real) + I * _numpy_scalar(value.imag)
    bits = {"float16": 11, "float32": 24}.get(value.dtype.name)
    return Float(value.item(), precision=bits) if bits else sympify(value.item(), strict=True)


def as_index(value: Any, what: str, minimum: int | None = 0) -> int:
    """A Python integer from any kind of integer."""
    try:
        if isinstance(value, bool):
            raise TypeError
        result = operator.index(value)
    except TypeError:
        _refuse_taken_name(value, what)
        raise InputTypeError(f"{what} must be an integer, got {brief(value)}") from None
    if minimum is not None and result < minimum:
        raise InputError(f"{what} must be at least {minimum}, got {brief(result)}")
    return result


def as_flag(value: object, what: str) -> bool:
    """True or False. Anything else is an argument in the wrong place, such as a tolerance."""
    if value not in (True, False, None, S.true, S.false):
        raise InputTypeError(f"{what} must be True or False, got {brief(value)}")
    return bool(value)


def require_stored(stored: Sequence[object], what: str) -> None:
    """After its own arguments a constructor takes only the number that records the precision of a stored object."""
    if len(stored) > 1 or not all(part is None or isinstance(part, Expr) for part in stored):
        raise InputTypeError(f"{what} takes no argument {brief(stored[-1])}")


def is_variable(value: object) -> bool:
    return isinstance(value, Symbol | Indexed) and bool(value.is_commutative)


def as_variable(value: Any, what: str = "the variable") -> Symbol:
    if not is_variable(value):
        _refuse_taken_name(value, what, E=S.Exp1, I=I, pi=S.Pi)
        raise InputTypeError(f"{what} must be a commutative Symbol, got {type(value).__name__} {brief(value)}")
    return value


def as_list(values: Any, what: str) -> list[Any]:
    """The items of an ordered collection."""
    if isinstance(values, MatrixBase):
        if min(values.shape) > 1:
            raise InputTypeError(f"{what} must be a list, got a {shape_text(values.shape)} matrix")
        return values.flat()
    _refuse_numpy_polynomial(values, what)
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputTypeError(f"{what} must be a list, got {type(values).__name__} {brief(values)}")
    if isinstance(values, range):
        check_limit(len(values), MAX_ENTRIES, f"the length of {what}")
    return list(values)


def _is_array(value: object) -> bool:
    return hasattr(value, "flatten") and hasattr(value, "flags")


def is_matrix_like(value: object) -> bool:
    """Whether `as_matrix` reads `value` as a matrix, as opposed to a scalar."""
    if isinstance(value, MatrixBase | MatrixExpr | DomainMatrix | list | tuple | Tuple):
        return True
    return hasattr(value, "toarray") or (hasattr(value, "tolist") and getattr(value, "ndim", 2) != 0)


def as_matrix(value: Any, what: str) -> ImmutableMatrix:
    """A dense immutable matrix. A scalar counts as 1 x 1, and a flat list as a column."""
    if not is_matrix_like(value):
        if hasattr(value, "matvec"):
            raise InputTypeError(
                f"{what} must have entries, which a LinearOperator hides; give an array or a sparse matrix"
            )
        return ImmutableMatrix(1, 1, [as_scalar(value, what)])
    shape = getattr(value, "shape", ())
    if len(shape) > 2:
        raise DimensionError(f"{what} must be a matrix, got an array of shape {shape_text(shape)}")
    if len(shape) == 2:
        rows, cols = (as_index(size, f"the size of {what}") for size in shape)
        check_limit(rows * cols, MAX_ENTRIES, f"the number of entries of {what}")
        if not rows * cols:
            return ImmutableMatrix(rows, cols, [])
    if type(value) is ImmutableMatrix and all(
        isinstance(entry, Expr) and not entry.is_Matrix for entry in flat_entries(value)
    ):
        return value
    table = _rows_of(value, what)
    return ImmutableMatrix(
        len(table),
        len(table[0]) if table else 0,
        [as_scalar(e, f"entry ({i}, {j}) of {what}") for i, row in enumerate(table) for j, e in enumerate(row)],
    )


def _rows_of(value: Any, what: str) -> list[list[Any]]:
    if isinstance(value, DomainMatrix):
        _refuse_modulus(value.domain, what)
        value = value.to_Matrix()
    elif isinstance(value, MatrixExpr) and not isinstance(value, MatrixBase):
        value = value.as_explicit()
    elif hasattr(value, "toarray"):
        value = _in_native_order(value).toarray()
    if _is_array(value) and value.dtype.name in ("float16", "float32", "complex64"):
        value = list(value.__array__())  # tolist() would widen them and show digits that were never typed
    elif hasattr(value, "tolist"):
        value = value.tolist()
    table = [as_list(row, f"a row of {what}") if is_matrix_like(row) else [row] for row in value]
    if len({len(row) for row in table}) > 1:
        raise DimensionError(f"the rows of {what} differ in length: {brief([len(row) for row in table])}")
    return table


def as_double_arrays(values: Sequence[Any]) -> list[Any] | None:
    """Private copies of `values` if all are 2-d arrays of machine numbers, else None. Sparse ones stay so, as CSC.

    Short floats stay short, since their type tells their precision.
    """
    if not all(map(_holds_machine_numbers, values)):
        return None
    for k, value in enumerate(values):
        if value.shape != values[0].shape:
            shapes = f"{shape_text(values[0].shape)}, but coefficient {k} is {shape_text(value.shape)}"
            raise DimensionError(f"the coefficients must have one shape: coefficient 0 is {shapes}")
    dense = [value for value in values if not hasattr(value, "tocsc")]
    check_limit(sum(value.size for value in dense), MAX_ENTRIES, "the number of entries")
    if not all(abs(value.__array__()).max() < float("inf") for value in dense):
        return None  # the slow route names the entry
    return [
        _as_sparse(value, f"coefficient {k}") if hasattr(value, "tocsc") else value.__array__().astype(value.dtype.name)
        for k, value in enumerate(values)
    ]


def _holds_machine_numbers(value: Any) -> bool:
    dtype = getattr(value, "dtype", None)
    if len(getattr(value, "shape", ())) != 2 or 0 in value.shape or dtype is None or hasattr(value, "matvec"):
        return False
    narrow = ("int8", "int16", "uint8", "uint16", "uint32") if hasattr(value, "tocsc") else ()
    return dtype.name in ("float64", "complex128", "float32", "complex64", "int64", "int32", *narrow)


def _in_native_order(matrix: Any) -> Any:
    """A sparse matrix that SciPy can compute with. Its ``loadmat`` keeps the byte order of the file."""
    if not getattr(getattr(matrix, "dtype", None), "isnative", True):
        matrix = copy.copy(matrix)
        matrix.data = matrix.data.astype(matrix.dtype.name)
    return matrix


def _as_sparse(value: Any, what: str) -> Any:
    matrix = _in_native_order(value).astype("int64" if value.dtype.kind in "iu" else value.dtype.name).tocsc(copy=True)
    matrix.sum_duplicates()
    if not (finite := abs(matrix.data) < float("inf")).all():
        entries, k = matrix.tocoo(), finite.argmin()
        raise InputError(f"entry ({entries.row[k]}, {entries.col[k]}) of {what} must be finite, got {entries.data[k]}")
    return matrix


def flat_entries(matrix: ImmutableMatrix) -> tuple[Expr, ...]:
    """The entries row by row, without the conversions that iterating over a matrix makes."""
    return matrix.args[2].args  # type: ignore[return-value]


def require_square(shape: Sequence[int], what: str) -> None:
    if shape[0] != shape[1]:
        raise NotSquareError(f"{what} needs a square matrix, got {shape_text(shape)}")


def require_shape(matrix: ImmutableMatrix, shape: tuple[int, int], what: str) -> None:
    if matrix.shape != shape:
        raise DimensionError(f"{what} must be {shape_text(shape)}, got {shape_text(matrix.shape)}")


def require_constant(matrix: ImmutableMatrix, var: Expr, what: str) -> None:
    for position, entry in enumerate(flat_entries(matrix)):
        if not entry.is_Number and var in entry.free_symbols:
            raise InputError(
                f"{what} must be constant, but its entry {divmod(position, matrix.cols)}, "
                f"{brief(entry)}, contains the variable {var}"
            )


def require_same_variable(first: Expr, second: Expr) -> None:
    if first != second:
        hint = " (two symbols of one name: check their assumptions)" if str(first) == str(second) else ""
        raise InputError(f"the operands have different variables, {first} and {second}{hint}")
