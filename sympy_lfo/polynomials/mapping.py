"""Substitution, `evalf` and other changes to a value's coefficients. None of them computes with a rounded number."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain

from sympy import Basic, Dummy, Expr, Float, I, ImmutableMatrix, Lambda, Rational, Symbol

from ..bases.base import Basis
from ..bases.scheme import Scheme, Workspace
from ..errors import ConvergenceError, InputError
from ..native import Rounding, Substitution, Transform, mapped
from ..ring import Ring, Transport, approximate, dense_matrix, least, least_precision, with_decimals
from ..ring.factored import parts_of
from ..ring.floats import Evaluated
from ..ring.rounding import irrationals, lost_bits
from . import arithmetic, reading
from .value import Value, from_coordinates

# Irrationals times rows that `evalf` keeps exact. Each costs what a symbol does, and `evalf` is how one avoids that.
_MAX_KEPT_IRRATIONALS = 16


def transformed(value: Value, transform: Transform, basis_too: bool = True) -> Value:
    """`value` with `transform` applied to its coefficients, and with `basis_too` to the parameters of its basis."""
    if isinstance(transform, Rounding):
        return _rounded(value, transform)
    if isinstance(transform, Substitution):
        return _substituted(value, transform)
    return rewritten(value, transform, mapped(value.basis, transform) if basis_too else None)


def transformed_constant(
    matrix: ImmutableMatrix, precision: int | None, transform: Transform
) -> tuple[ImmutableMatrix, int | None]:
    """Transform a constant matrix whose exact entries stand for floats of that `precision`.

    The result is a matrix and a precision, as in `Value.stored`.
    """
    (entries,), precision = transformed(reading.constant(matrix, Dummy("x"), precision), transform).settled().stored
    return dense_matrix(matrix.shape, entries), precision


def rewritten(value: Value, transform: Transform, basis: Basis | None = None) -> Value:
    """Apply any `transform` to the exact coefficients as expressions, and read them again, in `basis` if given."""
    basis = basis or value.basis
    table = [tuple(transform(e) if e else e for e in entries) for entries in value.exact]
    if table == list(value.exact) and basis == value.basis:
        return value
    result = reading.from_table(table, value.shape, value.var, basis, value.precision)
    if value.precision and value.content.as_typed and result.grade == value.grade:
        result = result.with_content(as_typed=value.content.as_typed)
    return replace(result, expanded=value.expanded and not result.precision)


def expanded(value: Value, expand: Transform) -> Value:
    """`value` after `expand`, with its coefficients written expanded wherever that differs."""
    value = rewritten(value, expand)
    if value.precision:
        return value
    long, short = (replace(value.with_content(), expanded=flag) for flag in (True, False))
    return short if short.shown == long.shown else long


def _substituted(value: Value, change: Substitution) -> Value:
    """A scalar for a symbol goes in by a ring homomorphism. Anything else goes in through expressions."""
    old, new = change.old, change.new
    if isinstance(old, Symbol) and old not in value.parameters:
        return value
    basis = mapped(value.basis, change)
    if isinstance(old, Float):
        if value.has_roundoff(old):
            return value.unrounded()
        table = [tuple(map(change, entries)) for entries in value.shown]
        if table == list(value.shown):
            return rewritten(value, lambda e: e, basis)
        return reading.from_table(table, value.shape, value.var, basis)
    floats = least_precision([new]) if isinstance(new, Basic) else None
    result = None
    if isinstance(old, Symbol) and isinstance(new, Expr) and value.var not in new.free_symbols:
        try:
            images = {i: _image(g, change) for i, g in value.generators.items()}
            floats = least(floats, *(least_precision([g]) for i, g in value.generators.items() if images[i].is_number))
            result = _carried(value, images, basis)
        except (ZeroDivisionError, InputError):
            pass  # the written form may have a value all the same, and otherwise gives the better message
    if result is None:
        result = rewritten(value, lambda e: change.exactly(e)[0], basis)
    if not floats or result is value:
        return result
    count = len(value.content.columns)
    before = (value.content.as_typed or [None] * count) if value.precision else [_EXACT * (result.grade + 1)] * count
    as_typed = [None if _has(value, place, old) else like for place, like in enumerate(before)]
    # A function of a float is shown as a float, as sin(0.5) is in SymPy.
    known = {*value.generators.values(), *Ring(_scalars_in(new)).gens, I}
    if any(g.is_number and g not in known for g in result.generators.values()):
        floats = Evaluated(floats)
    result = result.with_content(
        precision=least(floats, result.precision), as_typed=as_typed if basis == value.basis else None
    )
    return replace(result, expanded=False)


_EXACT = [Rational(0)]


def _scalars_in(new: Basic) -> list[Expr]:
    """A scalar itself, the entries of a matrix or the formula of a `Lambda`, with floats as their decimals."""
    if isinstance(new, Expr) and not (new.is_Matrix or isinstance(new, Lambda)):
        return [with_decimals(new)]
    return [scalar for part in new.args for scalar in _scalars_in(part)]


def _has(value: Value, place: int, old: Basic) -> bool:
    """Whether the entry at `place` may contain `old`."""
    ring = value.content.ring
    used = {i for c in value.content.columns[place] for p in parts_of(c) for i in ring.generators_of(p)}
    return not isinstance(old, Symbol) or any(ring.gens[i].has(old) for i in used)


def _image(generator: Expr, change: Substitution) -> Expr:
    """What `generator` becomes. A float stays one inside a function of symbols, and elsewhere is a fraction."""
    exact = change.exactly(generator)[0]
    return (
        exact
        if generator == change.old or exact.is_number or generator.is_Pow or generator.is_Mul
        else change(generator)
    )


def _carried(value: Value, images: Mapping[int, Expr], basis: Basis) -> Value:
    """`value` in a new ring, with `images` in place of its generators."""
    Scheme(basis).require_free_of(value.var)
    Scheme(basis).require_count(value.grade + 1)
    space = Workspace(value.var, images.values())
    carry = Transport(value.content.ring, space, {i: space.read(image) for i, image in images.items()})
    result = from_coordinates(space, map(carry.column, value.content.columns), value.shape, basis, value.grade)
    result = result.with_content(precision=least(value.precision, space.precision), as_typed=value.content.as_typed)
    return replace(result, expanded=value.expanded)


def _has_irrationals(value: Value) -> bool:
    """Whether the recurrence of the basis holds irrational numbers."""
    return bool(irrationals(Ring(Scheme(value.basis).ingredients(value.grade))))


def _approximated(value: Value) -> Value:
    """`value`, and if it has many irrationals, with each replaced by a fraction far closer than it shows.

    One fraction stands for a number throughout, so that a degree in any basis stays what it was.
    """
    numbers = {g for g in value.generators.values() if g.is_number and g is not I}
    # An irrational that the basis holds must stay in the coefficients, to cancel against it.
    if len(numbers) * min(value.shape) <= _MAX_KEPT_IRRATIONALS or not value.precision or _has_irrationals(value):
        return value
    content = value.content
    bits = 2 * value.precision + 20 + lost_bits(content.ring, (p for c in chain(*content.columns) for p in parts_of(c)))
    images = {i: _fraction_near(g, bits) if g in numbers else g for i, g in value.generators.items()}
    return _carried(value, images, value.basis)


def _fraction_near(number: Expr, bits: int) -> Expr:
    try:
        near = approximate(number, bits)
    except ConvergenceError:
        return number
    return near.xreplace({part: Rational(part) for part in near.atoms(Float)})


def _rounded(value: Value, rounding: Rounding) -> Value:
    """The work of `evalf`: the coefficients stay exact where they can, and only the precision is set."""
    if _has_irrationals(value):
        value = arithmetic.to_basis(value, mapped(value.basis, rounding))
    value = replace(value.with_content(precision=Evaluated(rounding.precision), as_typed=None), expanded=False)
    value = _approximated(value)
    if rounding.chop:
        return reading.from_table(
            [list(map(rounding, row)) for row in value.shown], value.shape, value.var, value.basis
        )
    return value
