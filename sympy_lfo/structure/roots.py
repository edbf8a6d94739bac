"""The roots of a determinant, as exact expressions or as floats."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cmp_to_key
from itertools import islice
from typing import Any, TypeVar, cast

from mpmath.libmp import dps_to_prec, prec_to_dps
from sympy import (
    Add,
    Basic,
    CRootOf,
    Dummy,
    Expr,
    I,
    ImmutableMatrix,
    Poly,
    default_sort_key,
    preorder_traversal,
    roots,
)

from ..algebra import isolation
from ..algebra.matrices import Rows
from ..algebra.univariate import coprime_factors, derivative, square_free_parts
from ..errors import InputError, NoClosedFormError, ZeroDivisorError
from ..inputs import brief
from ..limits import MAX_NORM_DEGREE
from ..ring import Frac, Ring, canonical
from ..ring.boxes import SHARED_PRECISION, Box, context, horner
from ..ring.constants import as_float, enclosure, root_as_float
from ..ring.elements import Number
from ..ring.enclosures import Enclosures
from .normal_forms.chains import null_spaces
from .radicals import in_radicals

# SymPy's usual order evaluates every constant in every term, which takes minutes for a long quartic formula.
_MAX_SORTED_NODES = 300

Item = TypeVar("Item", bound=tuple[Any, ...])


def in_order(items: Sequence[Item]) -> list[Item]:
    """Items that start with a root: rational and floating-point ones by value, then the others."""

    def key(item: Item) -> Any:
        root = item[0]
        if next(islice(preorder_traversal(root), _MAX_SORTED_NODES, None), None) is not None:
            return 2, cmp_to_key(Basic.compare)(root)
        parts = (root.as_coeff_Add()[0], root.coeff(I))
        return (
            (0, *parts)
            if all(p.is_Number for p in parts) and root == parts[0] + I * parts[1]
            else (1, default_sort_key(root))
        )

    with SHARED_PRECISION:
        return sorted(items, key=key)


def eigenvalues(space: Ring, dets: Sequence[Frac]) -> dict[Expr, int]:
    """The roots of a product of polynomials, with their multiplicities."""
    space, dets = (_gains_by_unfolding(space, dets) and space.unfolded(dets)) or (space, dets)
    found: dict[Expr, int] = {}
    for value, count in in_order([(v, count) for p, count in factors_of(space, dets) for v in roots_of(space, p)]):
        found[value] = found.get(value, 0) + count  # rounding may make two floats one
    return found


def eigenvectors(space: Ring, rows: Rows, dets: Sequence[Frac]) -> list[tuple[Expr, int, list[ImmutableMatrix]]]:
    """The same for the determinant of `rows`, each root with a basis of its null space."""
    height, size = len(rows), len(rows[0]) if rows else 0
    if _gains_by_unfolding(space, dets) and (moved := space.unfolded([*(e for row in rows for e in row), *dets])):
        space, flat = moved
        rows, dets = [flat[i * size : (i + 1) * size] for i in range(height)], flat[height * size :]
    # All the roots come first: one without a closed form is found far sooner than a null space.
    solved = [(whole, count, roots_of(space, whole)) for whole, count in factors_of(space, dets, coprime=True)]
    found = []
    for whole, count, values in solved:
        for factor, vectors in null_spaces(space, rows, size, whole):
            for value in values if factor is whole else roots_of(space, factor):
                found.append((value, count, [ImmutableMatrix(values_at(space, v, factor, value)) for v in vectors]))
    return in_order(found)


def _gains_by_unfolding(space: Ring, dets: Sequence[Frac]) -> bool:
    """Whether addition theorems split or shorten a factor beyond the quadratics; if not, the typed functions stay."""
    for det in dets if space.opaque else ():
        for p, _ in space.factor(space.polynomial(det.coefficients()).num)[1]:
            if (factor := space(p)).degree() > 2 and (moved := space.unfolded([factor])):
                ring, (image,) = moved
                splits = all(q.degrees()[0] < factor.degree() for q, _ in ring.factor(image.num)[1])
                if splits or image.length < factor.length:
                    return True
                if not space.oracle.surely_coprime(p, space.lifted(derivative(factor).num)):
                    return True
    return False


def factors_of(space: Ring, polynomials: Sequence[Frac], coprime: bool = False) -> list[tuple[Frac, int]]:
    """The factors of a product, with their multiplicities.

    Two that agree only on some pieces, as ``x - r`` and ``x - Abs(r)`` do, are refused if they must be `coprime`.
    """
    parts = [part for polynomial in polynomials for part in square_free_parts(polynomial)]
    factors = [(factor, count) for part, count in parts for factor in space.irreducible_factors(part)]
    with suppress(*(() if coprime else (ZeroDivisorError,))):
        return coprime_factors(factors) if len(polynomials) > 1 else factors
    return factors


def roots_of(space: Ring, factor: Frac) -> list[Expr]:
    """All roots of one of those factors."""
    coeffs = factor.coefficients()
    if len(coeffs) > 2 and space.precision and not space.symbols_of(factor):
        return numerical_roots(space, factor, prec_to_dps(space.precision))
    with SHARED_PRECISION:  # SymPy evaluates a constant to learn the sign under a radical
        if len(coeffs) <= 3:
            return in_radicals(space, coeffs) or []
        with space.exactly():
            found = _exact_roots(space, factor, coeffs)
    if found is None:
        raise NoClosedFormError(
            f"{factor.degree()} eigenvalues have no exact form: they are the roots of "
            f"{brief(space.write_polynomial(coeffs))}. Substitute numbers and use neigenvals()"
        )
    if not space.precision:
        return found
    with SHARED_PRECISION:
        return [root.evalf(prec_to_dps(space.precision)) for root in found]


def _exact_roots(space: Ring, factor: Frac, coeffs: Sequence[Frac]) -> list[Expr] | None:
    tied = space.generators_of(factor.num) & (space.opaque | space.relations.keys())
    if tied and (found := in_radicals(space, coeffs)):
        return found
    # SymPy would simplify such coefficients for minutes, and could still miss a zero; symbols take their place.
    written = [space.write(c, expanded=True) for c in reversed(coeffs)]
    masks = {e: Dummy() for e in written if tied and not e.is_Rational}
    poly = Poly([masks.get(e, e) for e in written], Dummy("x"))
    rational = poly.domain.is_ZZ or poly.domain.is_QQ
    # The general cubic and quartic formulas are unreadable; CRootOf is better wherever it exists.
    formulas = not (rational or tied)
    found = roots(poly, cubics=formulas, quartics=formulas, multiple=True)
    if len(found) == poly.degree():
        return [root.xreplace({mask: e for e, mask in masks.items()}) for root in found]
    if rational:
        return [CRootOf(poly.replace(poly.gen, space.var), k) for k in range(poly.degree())]
    return _roots_through_norm(space, factor)


def _roots_through_norm(space: Ring, factor: Frac) -> list[Expr] | None:
    """With surds in the coefficients, the roots are among those of a rational polynomial."""
    used = space.generators_of(factor.num) - {0}
    if space.symbols_of(factor) or not used <= space.relations.keys():
        return None
    if factor.degree() * math.prod(int(space.relations[i].degrees()[i]) for i in used) > 8 * MAX_NORM_DEGREE:
        return None
    norm = space.norm(space.lifted(factor.num))[1]
    parts = [space(p) for p, _ in space.factor(norm)[1]] if space.generators_of(norm) == {0} else []
    if not parts or max(part.degree() for part in parts) > MAX_NORM_DEGREE:
        return None
    candidates: list[Expr] = [
        CRootOf(Poly([space.write(c) for c in reversed(part.coefficients())], space.var), k)
        for part in parts
        for k in range(part.degree())
    ]
    # A box around the value at a true root holds zero, so the last that remain are those.
    for bits in (64 << k for k in range(8)):
        coeffs, boxes = _boxes(space, factor.coefficients(), bits), Enclosures(bits)
        candidates = [c for c in candidates if horner(coeffs, boxes(c)).holds_zero]
        if len(candidates) == factor.degree():
            return candidates
    return None


def values_at(space: Ring, vector: Sequence[Frac], factor: Frac, root: Expr) -> list[Expr]:
    """Polynomials in x at a `root` of `factor`."""
    if space.precision and root.is_number and factor.degree() > 1:
        return _float_values_at(space, vector, factor, root)
    values = [Add(*[space.write(c) * root**k for k, c in enumerate(p.coefficients())]) for p in vector]
    return canonical(values) if factor.degree() <= 2 else values


def _float_values_at(space: Ring, vector: Sequence[Frac], factor: Frac, root: Expr) -> list[Expr]:
    """Reduction modulo `factor` gives huge coefficients that cancel, so the root needs more digits than it shows."""
    assert space.precision
    bits, before = space.precision, None
    while True:
        ctx = context(bits := 2 * bits)
        shown = enclosure(root, space.precision).number(ctx)
        point = ctx.mpc(min(_simple_roots(space, factor, bits), key=lambda z: abs(z - shown)))
        series = [[box.number(ctx) for box in _boxes(space, p.coefficients(), bits)] for p in vector]
        values = [isolation.value_and_slope(coeffs, point)[0] for coeffs in series]
        size = ctx.ldexp(max(map(abs, values)), -space.precision - 4)
        if before and all(abs(a - b) <= size for a, b in zip(values, before)):
            return [as_float(value, dps_to_prec(prec_to_dps(space.precision))) for value in values]
        before = values


def _boxes(space: Ring, constants: Sequence[Frac], bits: int) -> list[Box]:
    """Each constant to that many bits of its modulus."""
    return [space.enclosure(c, bits) for c in constants]


def _simple_roots(space: Ring, part: Frac, bits: int) -> list[Number]:
    coeffs = part.coefficients()
    if not coeffs[0]:
        return [context(bits).mpc(0), *_simple_roots(space, space.polynomial(coeffs[1:]), bits)]
    nums = space.common(coeffs)[0]
    if all(isinstance(num, int) for num in nums):
        return isolation.integer_roots(cast("list[int]", nums), bits)
    return isolation.complex_roots(lambda precision: _boxes(space, list(map(space, nums)), precision), bits)


def numerical_roots(space: Ring, polynomial: Frac, digits: int) -> list[Expr]:
    """All roots to `digits` digits, repeated by multiplicity, by real and then imaginary part."""
    monic = polynomial / polynomial.coefficients()[-1]
    if symbols := space.symbols_of(monic):
        names = ", ".join(sorted(map(str, symbols)))
        raise InputError(
            f"numerical eigenvalues need numbers, but the determinant depends on {names}; substitute first"
        )
    bits, found = dps_to_prec(digits + 10), []
    for part, count in square_free_parts(monic):
        for root in _simple_roots(space, part, bits):
            found += [(root_as_float(root, digits),)] * count
    return [root for (root,) in in_order(found)]
