"""From expressions and arrays to a `Value`."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain
from typing import Any, Protocol, runtime_checkable

from sympy import Add, Basic, Expr, Float, ImmutableMatrix, Mul, S, Symbol

from ..bases.base import Basis, BasisFunction
from ..bases.scheme import Scheme, Workspace
from ..errors import InputError, NotPolynomialError, SameNameWarning
from ..inputs import as_matrix, as_scalar, brief, flat_entries
from ..kinds import ArrayLike, Shape, Variable
from ..limits import MAX_BASIS_DEGREE, MAX_DEGREE, MAX_ENTRIES, check_limit
from ..native import Ordinary
from ..ring import least, look_rounded
from . import arithmetic
from .exact_matrix import Same, roundoffs
from .value import MONOMIALS, Table, Value, from_coordinates, from_series


@runtime_checkable
class _HasValue(Protocol):
    _value: Value


def value_of(polynomial: _HasValue) -> Value:
    """The value under a `MatrixPolynomial` or a `BasisPolynomial`."""
    return polynomial._value


def _require_layout(var: Variable, basis: Basis, count: int) -> None:
    if not count:
        raise InputError("a polynomial needs at least one coefficient")
    check_limit(count - 1, MAX_DEGREE, "the grade")
    Scheme(basis).require_free_of(var)
    Scheme(basis).require_count(count)


def from_table(table: Table, shape: Shape, var: Variable, basis: Basis, precision: int | None = None) -> Value:
    """A value from its coefficients in `basis`. Substitution can put `var` in them.

    With a `precision` they are exact values that stand for floats.
    """
    _require_layout(var, basis, len(table))
    columns = list(zip(*table))
    if any(var in entry.free_symbols for entry in chain(*table) if not entry.is_Number):
        sums = [Add(*[c * basis(k, var) for k, c in enumerate(column)]) for column in columns]
        return from_entries(sums, shape, var, basis, move=True, precision=precision)
    space = Workspace(var, [*chain(*table), *roundoffs(precision)])
    coordinates = [[space.read(c).cancel() for c in column] for column in columns]
    as_typed = [_as_typed(column) for column in columns] if space.precision and not precision else None
    return from_coordinates(space, coordinates, shape, basis, len(table) - 1, as_typed)


def constant(matrix: ImmutableMatrix, var: Variable, precision: int | None = None) -> Value:
    """The polynomial of grade 0 with that coefficient; `precision` is as in `from_table`."""
    return from_table([flat_entries(matrix)], matrix.shape, var, MONOMIALS, precision)


def from_arrays(arrays: Sequence[ArrayLike], var: Variable, basis: Basis) -> Value:
    """A value that keeps the arrays, and makes exact numbers of them only when something needs those."""
    (rows, cols), grade = arrays[0].shape, len(arrays) - 1
    _require_layout(var, basis, len(arrays))

    def load() -> Value:
        check_limit(len(arrays) * rows * cols, MAX_ENTRIES, "the number of entries in exact work")
        return from_table(
            [flat_entries(as_matrix(_as_typed_doubles(array), "a coefficient")) for array in arrays],
            (rows, cols),
            var,
            basis,
        )

    return Value(var, basis, (rows, cols), grade, lambda: load().content, arrays=arrays)


def _as_typed_doubles(array: Any) -> ArrayLike:
    """A sparse matrix of short floats as doubles with the same decimals, unless its floats look rounded."""
    if not hasattr(array, "tocsc") or array.dtype.name not in ("float32", "complex64"):
        return array
    if look_rounded(as_scalar(entry, "an entry") for entry in array.data):
        return array
    parts, wide = array.data.view("float32").astype(str).astype(float), copy(array)
    wide.data = parts.view(complex) if array.dtype.kind == "c" else parts
    return wide


def from_entries(
    exprs: Sequence[Expr], shape: Shape, var: Variable, basis: Basis, move: bool = False, precision: int | None = None
) -> Value:
    """A value from polynomials in `var`. If `basis` cannot hold it, it moves to another if `move`."""
    rests, groups = _split(exprs, var)
    if not groups:
        return _from_powers(exprs, shape, var, basis, move, precision)
    try:
        parts = [_from_powers(rests, shape, var, MONOMIALS, move, precision)] if any(rests) else []
    except NotPolynomialError:  # the message should show the whole entry
        return _from_powers(exprs, shape, var, basis, move, precision)
    parts += [_from_terms(terms, shape, var, own) for own, terms in groups.items()]
    total = parts.pop()
    for part in parts:
        total = arithmetic.add(total, part, basis)
    total = arithmetic.to_basis(total, basis, move).trimmed()
    return total.with_content(precision=least(precision, total.precision), as_typed=None)


def _from_powers(
    exprs: Sequence[Expr], shape: Shape, var: Variable, basis: Basis, move: bool, precision: int | None
) -> Value:
    """Expand each entry in powers of `var`, and then change to `basis`."""
    space = Workspace(var, [*exprs, *roundoffs(precision)], [basis])
    values = [space.read(expr) for expr in exprs]
    for position, (expr, value) in enumerate(zip(exprs, values)):
        if not space.is_polynomial(value):
            where = f"entry {divmod(position, shape[1])}, {brief(expr)}," if shape != (1, 1) else brief(expr)
            hint = f"; RationalMatrix(M, {var}) takes quotients" if expr.is_rational_function(var) else ""
            raise NotPolynomialError(f"{where} is not a polynomial in {var}{hint}")
    longest = max((v.degree() for v in values), default=0) + 1
    check_limit(len(values) * longest, MAX_ENTRIES, "the number of coefficients")
    result = from_series(space, [value.coefficients() for value in values], shape, basis, move)
    if not space.precision or precision or basis != MONOMIALS:
        return result
    return result.with_content(as_typed=[_as_typed([expr]) and [expr] * longest for expr in exprs])


def _as_typed(exprs: Sequence[Expr]) -> Sequence[Expr] | None:
    """`exprs`, as a record of which numbers were typed as floats; None if a member or a polynomial hides some."""
    hidden = any(e.has(Ordinary) and e.has(Float) for e in exprs if not e.is_Number)
    return None if hidden else exprs


_Term = tuple[int, Expr, int | Value]
"""The place of an entry, a constant factor, and the index of a member or a 1 x 1 polynomial."""


def _split(exprs: Sequence[Expr], var: Variable) -> tuple[list[Expr], dict[Basis, list[_Term]]]:
    """What is left of each entry, and by basis the terms that are in one already and need no powers of x."""
    rests, groups = list(exprs), dict[Basis, list[_Term]]()
    for place, expr in enumerate(exprs):
        kept = []
        for term in Add.make_args(expr):
            factors = Mul.make_args(term)
            found = [(f, series) for f in factors if isinstance(f, Ordinary) and (series := _in_basis(f, var))]
            others = [f for f in factors if f is not found[0][0]] if len(found) == 1 else []
            if len(found) == 1 and not any(var in f.free_symbols for f in others):
                groups.setdefault(found[0][1][0], []).append((place, Mul(*others), found[0][1][1]))
            else:
                kept.append(term)
        if len(kept) < len(Add.make_args(expr)):
            rests[place] = Add(*kept)
    return rests, groups


def _in_basis(factor: Basic | Ordinary, var: Variable) -> tuple[Basis, int | Value] | None:
    if isinstance(factor, BasisFunction):
        basis, k, point = factor.args
        return (basis, int(k)) if point == var and k.is_Integer and var not in basis.free_symbols else None
    return (value.basis, value) if isinstance(factor, _HasValue) and (value := value_of(factor)).var == var else None


def _from_terms(terms: Sequence[_Term], shape: Shape, var: Variable, basis: Basis) -> Value:
    """Add up terms that are in `basis` already."""
    held = [e for _, c, part in terms for e in [c, *(part.ingredients() if isinstance(part, Value) else ())]]
    grade = max(part.grade if isinstance(part, Value) else part for _, _, part in terms)
    check_limit(
        max(part for _, _, part in [(0, S.One, 0), *terms] if isinstance(part, int)),
        MAX_BASIS_DEGREE,
        "the index of an expanded basis member",
    )
    Scheme(basis).require_count(Scheme(basis).max_degree + 1 if Scheme(basis).fixed_grade else grade + 1)  # type: ignore[operator]
    space = Workspace(var, held, [basis], grade)
    columns = [[space.zero] * (grade + 1) for _ in range(shape[0] * shape[1])]
    for place, c, part in terms:
        for k, own in enumerate(part.coordinates(space)[0]) if isinstance(part, Value) else [(part, space.one)]:
            columns[place][k] += space.read(c) * own
    return from_coordinates(space, [[c.cancel() for c in column] for column in columns], shape, basis)


def warn_of_namesakes(value: Same) -> Same:
    """`value`, with a warning if it has a parameter that only looks like its variable."""
    namesakes: Iterable[Basic] = (p for p in value.parameters if isinstance(p, Symbol) and str(p) == str(value.var))
    if twin := next(iter(namesakes), None):
        warnings.warn(
            f"there are two symbols named {twin}, with different assumptions: one is the variable, and the other "
            "counts as a parameter",
            SameNameWarning,
            stacklevel=3,
        )
    return value


def renamed(value: Value, var: Variable) -> Value:
    """The same coefficients in another variable, which they may contain."""
    if var in value.parameters:
        return from_table(value.exact, value.shape, var, value.basis, value.precision)
    return replace(value, var=var, source=value.source and replace(value.source, var=var), load=lambda: value.content)
