"""Gauss quadrature: the zeros of member n, and the weights ``h_{n-1}/(P_{n-1} P_n')`` of the monic members there."""

from __future__ import annotations

import math
from collections.abc import Sequence

from mpmath.libmp import dps_to_prec, prec_to_dps
from sympy import Add, CRootOf, Dummy, Expr, Poly, S, Symbol, cos, pi, roots, sin

from ...algebra import isolation
from ...algebra.univariate import derivative, divide, extended_gcd, square_free_parts
from ...errors import BasisError, ConvergenceError, InputError, NoClosedFormError
from ...inputs import brief
from ...limits import MAX_DIGITS, MAX_EXACT_NODES, MAX_NODES, check_limit
from ...ring import Frac, Ring, canonical, least_precision, with_decimals
from ...ring.boxes import context
from ...ring.constants import as_float, enclosure
from ...ring.elements import Number
from ..scheme import Scheme, Workspace
from ..three_term import ThreeTermBasis
from .form import Form
from .measures import mass

GaussRule = tuple[tuple[Expr, ...], tuple[Expr, ...]]

_MAX_DOUBLINGS = 8


def quadrature(basis: ThreeTermBasis, n: int, digits: int | None) -> GaussRule:
    check_limit(n, MAX_NODES, "the number of nodes")
    check_limit(digits or 0, MAX_DIGITS, "the number of digits")
    bits, exact = least_precision([basis]), with_decimals(basis)
    if digits is None and bits and not basis.free_symbols:
        digits = prec_to_dps(bits)
    if digits and basis.free_symbols:
        names = ", ".join(sorted(map(str, basis.free_symbols)))
        raise InputError(f"nodes to {digits} digits need numbers, but the basis depends on {names}; substitute first")
    if not Scheme(basis).holds(n - 1):
        raise BasisError(f"{brief(basis)} has rules of up to {(Scheme(basis).max_degree or 0) + 1} nodes, got {n}")
    total, form = mass(exact), Scheme(exact).form()
    if digits is None and form and (pairs := _trigonometric(form, n)):
        return _in_order([(form.middle + form.radius * node, total * share) for node, share in pairs])
    monic = Scheme(Scheme(exact).truncated(n)).monic()
    assert monic is not None
    space = Workspace(Dummy("x"), [], [monic], n)
    recurrence = Scheme(monic).recurrence(space)
    steps = [recurrence(k)[1:] for k in range(n)]
    if zero := next((k for k in range(1, n) if steps[k][1].is_zero()), None):
        raise BasisError(f"{brief(basis)} has gamma_{zero} = 0, so it has no rule of more than {zero} nodes")
    before, last = space.zero, space.one
    for beta, gamma in steps:
        before, last = last, ((space.x - beta) * last - gamma * before).cancel()
    if any(count > 1 for _, count in square_free_parts(last)):
        raise BasisError(f"member {n} of {brief(basis)} has a repeated zero, so there is no rule of {n} nodes")
    if digits:
        return _numerical(space, steps, last, total, digits)
    check_limit(n, MAX_EXACT_NODES, "the number of exact nodes (give digits for more)")
    norm = math.prod((gamma for _, gamma in steps[1:]), start=space.one)
    pairs = []
    for part in space.irreducible_factors(last):
        inverse = extended_gcd(divide(before * derivative(last), part)[1], part)[0]
        share = [space.write(c) for c in (inverse * norm).cancel().coefficients()]
        for node in _exact_roots(space, part):
            value = Add(*[c * node**k for k, c in enumerate(share)])
            pairs.append((node, total * (value if node.has(CRootOf) else canonical([value.expand()])[0])))
    return _in_order(pairs)


def _trigonometric(form: Form, n: int) -> list[tuple[Expr, Expr]] | None:
    """The nodes on [-1, 1] and the shares of the mass, for the four kinds of Chebyshev weight."""
    if not (form.family and form.family.on_interval):
        return None
    a, b = (series.lower[0] - 1 for series in form.series[:2])
    if not {a, b} <= {S.Half, -S.Half}:
        return None
    angles = [pi * (k + a / 2 - S.One / 4) / (n + (a + b + 1) / 2) for k in range(1, n + 1)]
    scale = {-1: S.One / n, 0: S(2) / (2 * n + 1), 1: S(2) / (n + 1)}[a + b]
    shares = [sin(t) ** 2 if a + b == 1 else 1 if a == b else 1 + 2 * b * cos(t) for t in angles]
    return [(cos(t), scale * share) for t, share in zip(angles[::-1], shares[::-1])]


def _exact_roots(ring: Ring, part: Frac) -> list[Expr]:
    coeffs = part.coefficients()
    # About their mean the zeros of a symmetric family are the roots of a polynomial in x**2.
    mean = (-coeffs[-2] / coeffs[-1] / part.degree()).cancel()
    moved = Poly([ring.write(c) for c in reversed(ring.polynomial(coeffs, ring.x + mean).coefficients())], ring.var)
    found = roots(moved, cubics=False, quartics=False, multiple=True) if _is_biquadratic(moved) else []
    if len(found) == part.degree():
        return [ring.write(mean) + root for root in sorted(found, key=lambda root: not root.could_extract_minus_sign())]
    poly = Poly([ring.write(c) for c in reversed(coeffs)], Symbol("x"))
    if poly.domain.is_ZZ or poly.domain.is_QQ:
        return [CRootOf(poly, k) for k in range(poly.degree())]
    raise NoClosedFormError(
        f"{poly.degree()} nodes have no exact form: they are the roots of {brief(poly.as_expr())}. "
        "Substitute numbers, and give digits"
    )


def _is_biquadratic(poly: Poly) -> bool:
    return poly.degree() <= 2 or (poly.degree() == 4 and not any(poly.all_coeffs()[1::2]))


def _in_order(pairs: list[tuple[Expr, Expr]]) -> GaussRule:
    if all(node.is_number for node, _ in pairs):
        ctx = context(128)
        values = {node: ctx.mpc(enclosure(node, 128).number(ctx)) for node, _ in pairs}
        pairs = sorted(pairs, key=lambda pair: (float(values[pair[0]].real), float(values[pair[0]].imag)))
    return tuple(node for node, _ in pairs), tuple(weight for _, weight in pairs)


def _numerical(ring: Ring, steps: Sequence[tuple[Frac, Frac]], last: Frac, total: Expr, digits: int) -> GaussRule:
    """The zeros are isolated once. Newton's method then doubles their bits until the weights have settled."""
    wanted = dps_to_prec(digits)
    coeffs, bits = last.coefficients(), wanted + 30
    at_zero, rest = ([], coeffs) if coeffs[0] else ([0], coeffs[1:])
    nodes = at_zero + isolation.complex_roots(lambda precision: [ring.enclosure(c, precision) for c in rest], bits)
    nodes = sorted((z if z.imag else z.real for z in nodes), key=lambda z: (z.real, z.imag))
    earlier: list[Number] = []
    for _ in range(_MAX_DOUBLINGS):
        ctx = context(bits)
        table = [[ring.enclosure(c, bits).number(ctx) if c else 0 for c in step] for step in steps]
        table = [[c if c.imag else c.real for c in step] for step in table]
        norm = math.prod((gamma for _, gamma in table[1:]), start=enclosure(total, bits).number(ctx))
        if earlier:
            nodes = [z and z - (at := _values(table, z))[1] / at[2] for z in map(ctx.convert, nodes)]
        weights = [norm / (at[0] * at[2]) for at in (_values(table, ctx.convert(z)) for z in nodes)]
        if earlier and all(abs(a - b) <= ctx.ldexp(abs(a), -wanted - 8) for a, b in zip(weights, earlier)):
            return tuple(as_float(ctx.mpc(z), wanted) for z in nodes), tuple(as_float(w, wanted) for w in weights)
        earlier, bits = weights, 2 * bits
    raise ConvergenceError(f"the weights had not settled at {bits // 2} bits of precision")


def _values(table: Sequence[Sequence[Number | int]], z: Number) -> tuple[Number, Number, Number]:
    """P_{n-1}, P_n and P_n' at z."""
    before, last, slope_before, slope = (z.context.mpf(k) for k in (0, 1, 0, 0))
    for beta, gamma in table:
        shifted = z - beta
        slope_before, slope = slope, last + shifted * slope - gamma * slope_before
        before, last = last, shifted * last - gamma * before
    return before, last, slope
