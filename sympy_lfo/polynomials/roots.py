"""The roots of a determinant, as exact expressions or as floats."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, TypeVar

import mpmath
from mpmath.libmp import dps_to_prec, prec_to_dps
from sympy import Add, CRootOf, Dummy, Expr, Float, I, Poly, S, default_sort_key, expand, roots, sqrt

from ..bases.base import Workspace
from ..errors import InputError, NoClosedFormError
from ..inputs import brief
from ..kernels.roots import isolation
from ..kernels.univariate import coprime_factors, square_free_parts
from ..ring import Frac, canonical

Item = TypeVar("Item", bound=tuple[Any, ...])


def in_order(items: Sequence[Item]) -> list[Item]:
    """Items that start with a root: rational and floating-point ones by value, then the others."""

    def key(item: Item) -> Any:
        root = item[0]
        parts = (root.as_coeff_Add()[0], root.coeff(I))
        return (
            (0, *parts)
            if all(p.is_Number for p in parts) and root == parts[0] + I * parts[1]
            else (1, default_sort_key(root))
        )

    return sorted(items, key=key)


def factors_of(space: Workspace, polynomials: Sequence[Frac]) -> list[tuple[Frac, int]]:
    """The factors of a product, with their multiplicities."""
    parts = [part for polynomial in polynomials for part in square_free_parts(polynomial)]
    factors = [(factor, count) for part, count in parts for factor in space.irreducible_factors(part)]
    return coprime_factors(factors) if len(polynomials) > 1 else factors


def roots_of(space: Workspace, factor: Frac) -> list[Expr]:
    """All roots of one of those factors."""
    coeffs = factor.coefficients()
    if len(coeffs) == 2:
        return [space.write(-coeffs[0] / coeffs[1])]
    if space.precision and not space.symbols_of(factor):
        return numerical_roots(space, factor, prec_to_dps(space.precision))
    if len(coeffs) == 3:
        middle = -coeffs[1] / (coeffs[2] * 2)
        squared, rest = space.split_square(middle * middle - coeffs[0] / coeffs[2])
        offset = space.write(squared) * sqrt(space.write(rest))
        return [space.write(middle) - offset, space.write(middle) + offset]
    with space.exactly():
        poly = Poly([space.write(c, expanded=True) for c in reversed(coeffs)], Dummy("x"))
    rational = poly.domain.is_ZZ or poly.domain.is_QQ
    # The general cubic and quartic formulas are unreadable; CRootOf is better wherever it exists.
    found = roots(poly, cubics=not rational, quartics=not rational, multiple=True)
    if len(found) == poly.degree():
        return [root.evalf(prec_to_dps(space.precision)) if space.precision else root for root in found]
    if rational:
        return [CRootOf(poly.replace(poly.gen, space.var), k) for k in range(poly.degree())]
    if (found := _roots_through_norm(space, factor, poly)) is not None:
        return found
    raise NoClosedFormError(
        f"{poly.degree()} eigenvalues have no exact form: they are the roots of "
        f"{brief(space.write_polynomial(coeffs))}. Substitute numbers and use neigenvals()"
    )


def _roots_through_norm(space: Workspace, factor: Frac, poly: Poly) -> list[Expr] | None:
    """With surds in the coefficients, the roots are among those of a rational polynomial."""
    norm = space(space.norm(factor.num)[1])
    if space.generators_of(norm.num) != {0}:
        return None
    candidates = [
        CRootOf(Poly([space.write(c) for c in reversed(part.coefficients())], space.var), k)
        for part in (space(p) for p, _ in space.factor(norm.num)[1])
        for k in range(part.degree())
    ]
    for digits in (15, 30, 60, 120, 240):
        with mpmath.workdps(digits):
            places = [
                mpmath.mpmathify(
                    candidate.eval_approx(digits) if isinstance(candidate, CRootOf) else candidate.evalf(digits)
                )
                for candidate in candidates
            ]
            near = [
                [c for c, place in zip(candidates, places) if abs(place - root) <= abs(root) / 10 ** (digits - 3)]
                for root in _simple_roots(space, factor, dps_to_prec(digits))
            ]
        if all(len(matches) == 1 for matches in near):
            return [matches[0] for matches in near]
    return None


def values_at(space: Workspace, vector: Sequence[Frac], factor: Frac, root: Expr) -> list[Expr]:
    """Polynomials in x at a `root` of `factor`."""
    if space.precision and root.is_number and factor.degree() > 1:
        return _float_values_at(space, vector, factor, root)
    values = [Add(*[space.write(c) * root**k for k, c in enumerate(p.coefficients())]) for p in vector]
    return canonical(values) if factor.degree() <= 2 else values


def _float_values_at(space: Workspace, vector: Sequence[Frac], factor: Frac, root: Expr) -> list[Expr]:
    """Reduction modulo `factor` gives huge coefficients that cancel, so the root needs more digits than it shows."""
    assert space.precision
    with space.exactly():
        series = [[space.write(c) for c in reversed(p.coefficients())] or [S.Zero] for p in vector]
    bits, before = space.precision, None
    while True:
        bits *= 2
        with mpmath.workprec(bits):
            point = min(_simple_roots(space, factor, bits), key=lambda z: abs(z - _to_mpmath(root)))
            values = [mpmath.polyval([_to_mpmath(c) for c in coeffs], point) for coeffs in series]
            size = mpmath.ldexp(max(map(abs, values)), -space.precision - 4)
            if before and all(abs(a - b) <= size for a, b in zip(values, before)):
                return [_as_float(value, prec_to_dps(space.precision)) for value in values]
        before = values


def _to_mpmath(number: Expr) -> Any:
    parts = number.evalf(mpmath.mp.dps + 5, maxn=20 * mpmath.mp.dps + 1000).as_real_imag()
    return mpmath.mpc(*(part._to_mpmath(mpmath.mp.prec) for part in parts))


def _as_float(value: Any, digits: int) -> Expr:
    real, imag = (Float(part, digits) if part else S.Zero for part in (value.real, value.imag))
    return real + I * imag


def _simple_roots(space: Workspace, part: Frac, bits: int) -> list[Any]:
    coeffs = part.coefficients()
    if not coeffs[0]:
        return [
            mpmath.mpc(0),
            *(_simple_roots(space, space.polynomial(coeffs[1:]), bits) if len(coeffs) > 2 else []),
        ]
    nums = space.common(coeffs)[0]
    if all(type(num) is int for num in nums):
        return isolation.integer_roots(nums, bits)
    with space.exactly():
        exprs = [expand(space.write(space(num))) for num in nums]
    return isolation.complex_roots(lambda: [_to_mpmath(e) for e in exprs], bits)


def numerical_roots(space: Workspace, polynomial: Frac, digits: int) -> list[Expr]:
    """All roots to `digits` digits, repeated by multiplicity, by real and then imaginary part."""
    monic = polynomial / polynomial.coefficients()[-1]
    if symbols := space.symbols_of(monic):
        names = ", ".join(sorted(map(str, symbols)))
        raise InputError(
            f"numerical eigenvalues need numbers, but the determinant depends on {names}; substitute first"
        )
    found = []
    for part, count in square_free_parts(monic):
        for root in _simple_roots(space, part, dps_to_prec(digits + 5)):
            tiny = abs(root) / mpmath.mpf(10) ** (digits + 4)
            with mpmath.workdps(digits + 10):
                shown = mpmath.mpc(*(p if abs(p) > tiny else 0 for p in (root.real, root.imag)))
            found += [(_as_float(shown, digits),)] * count
    return [root for (root,) in in_order(found)]
