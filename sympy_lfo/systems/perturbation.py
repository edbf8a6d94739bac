"""Each eigenvalue as a series in a parameter, in fractional powers where they are needed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from sympy import Add, Dummy, Expr, Order, PoleError, Pow, Rational, S, Symbol
from sympy.core.add import _unevaluated_Add

from ..algebra.determinants import block_determinants
from ..errors import NoClosedFormError, SingularError
from ..inputs import brief
from ..limits import MAX_SERIES_ORDER, check_limit
from ..polynomials.value import Value, workspace
from ..ring import Frac, Ring, Transport, approximate, least, least_precision, with_decimals
from ..ring.transport import generators_in
from ..structure import roots
from . import puiseux
from .puiseux import Curve, Terms

PuiseuxSeries = dict[Fraction, Expr]
"""The coefficient of each power of the small step h."""


def eigenvalue_series(value: Value, parameter: Symbol, order: int, at: Expr) -> list[Expr]:
    """The roots of the determinant as series in `parameter` about `at`, each with a remainder of that `order`."""
    ring = workspace(value)
    dets = block_determinants(ring, value.rows(ring))
    if any(det.is_zero() for det in dets):
        raise SingularError("a series needs a regular matrix polynomial, but this determinant is identically zero")
    precision, h = least(ring.precision, least_precision([at])), Dummy("h", positive=True)
    side = -1 if at is S.NegativeInfinity or (at is not S.Infinity and (parameter - at).is_nonpositive) else 1
    turn = -1 if at.is_infinite else 1
    point, base = (side / h, side * parameter) if turn < 0 else (with_decimals(at) + side * h, side * (parameter - at))
    found: list[PuiseuxSeries] = []
    for factor, count in roots.factors_of(ring, dets):
        space, curve = _curve(ring, ring(factor.cancel().num), parameter, point, h, order)
        space.precision = precision
        found += [series for series in _branches(space, curve, order) for _ in range(count)]
    # Adding the remainder in the usual way would take a limit for every term.
    remainder = Order(base ** (turn * order), (parameter, at))
    sums = [Add(*[c * base ** Rational(turn * power) for power, c in series.items()]) for series in _in_order(found)]
    return [_unevaluated_Add(total, remainder) if total != 0 else remainder for total in sums]


def _in_order(found: Sequence[PuiseuxSeries]) -> list[PuiseuxSeries]:
    """The series, sorted by the first coefficient in which they differ."""
    powers = sorted({power for series in found for power in series})
    power = next((k for k in powers if len({series.get(k, S.Zero) for series in found}) > 1), None)
    if power is None:
        return list(found)
    groups: dict[Expr, list[PuiseuxSeries]] = {}
    for series in found:
        groups.setdefault(series.get(power, S.Zero), []).append(series)
    return [series for _, group in roots.in_order(list(groups.items())) for series in _in_order(group)]


def _curve(ring: Ring, factor: Frac, parameter: Symbol, point: Expr, h: Dummy, order: int) -> tuple[Ring, Curve]:
    """`factor` with `point`, which is a function of h, for the parameter."""
    generators = ring.needed_for(generators_in(ring, [[factor]]))
    if any(g != parameter and g.has(parameter) for g in generators.values()):
        coeffs = [ring.write_to(None, c, expanded=True).subs(parameter, point) for c in factor.coefficients()]
        try:
            return _read(_expanded(coeffs, h, order), ring.var)
        except NoClosedFormError:
            functions = [g for g in generators.values() if g != parameter and g.has(parameter)]
            raise NoClosedFormError(
                f"a coefficient made of {brief(functions)} has no series in rational powers at this point"
            ) from None
    images = {i: point if g == parameter else g for i, g in generators.items()}
    space = Ring([h, *images.values()], ring.var)
    moved = Transport(ring, space, {i: space.read(image) for i, image in images.items()})(factor)
    columns = (space.backend.split(c, space.gens.index(h)) for c in space.backend.split(space.lifted(moved.num), 0))
    return space, [
        {Fraction(k): c for k, p in enumerate(column) if not (c := space(p).cancel()).is_zero()} for column in columns
    ]


def _read(coeffs: Sequence[PuiseuxSeries], var: Symbol, *more: Expr) -> tuple[Ring, list[Terms]]:
    space = Ring([*more, *(c for series in coeffs for c in series.values())], var)
    return space, [
        {k: c for k, e in series.items() if not (c := space.read(e).cancel()).is_zero()} for series in coeffs
    ]


def _expanded(coeffs: Sequence[Expr], h: Dummy, order: int) -> list[PuiseuxSeries]:
    """Functions of h, expanded so far that the rest cannot reach the roots below ``h**order``.

    If the lowest power is u and that of the leading coefficient u + v, an error of the order u + d*(order + v)
    moves a root of a polynomial of degree d by no more than that.
    """
    length = (len(coeffs) - 1) * order
    while True:
        check_limit(length, MAX_SERIES_ORDER, "the order to which functions of the parameter must be expanded")
        found = [_series(c, h, length) for c in coeffs]
        curve = _read(found, Dummy())[1]
        lowest = min((min(terms) for terms in curve if terms), default=0)
        needed = lowest + (len(coeffs) - 1) * (order + min(curve[-1]) - lowest) if curve[-1] else 2 * length
        if needed <= length:
            return found
        length = math.ceil(needed)


def _series(expr: Expr, h: Dummy, length: int) -> PuiseuxSeries:
    refusal = NoClosedFormError(f"{brief(expr)} has no series in rational powers of the small step {h}")
    for root, power in (part.as_base_exp() for part in expr.atoms(Pow)):
        # SymPy would take h**a for a term of any order.
        if root.has(h) and not power.is_Rational and not root.subs(h, 0).is_nonzero and root.subs(h, 0).is_number:
            raise refusal
    try:
        total = expr.series(h, 0, length)
    except (PoleError, NotImplementedError):
        raise refusal from None
    if (rest := total.getO()) is not None and not Order(h**length).contains(rest):
        raise refusal
    series: PuiseuxSeries = {}
    for term in Add.make_args(total.removeO().expand()):
        c, power = term.as_coeff_exponent(h)
        if c.has(h) or not isinstance(power, Rational):
            raise refusal
        if power < length:
            series[Fraction(power.p, power.q)] = series.get(Fraction(power.p, power.q), S.Zero) + c
    return series


def _branches(space: Ring, curve: Curve, order: int, count: int | None = None) -> Iterator[PuiseuxSeries]:
    """The series of all roots, or of the `count` smallest."""
    curve_near = curve if count is None else curve[: count + 1]
    yield from ({} for _ in range(next(i for i, terms in enumerate(curve) if terms)))
    for edge in puiseux.edges(space, curve_near):
        if edge.exponent >= order:
            yield from ({} for _ in range(edge.first, edge.last))
            continue
        for factor, times in roots.factors_of(space, [edge.polynomial], coprime=True):
            if times > 1:
                yield from _clusters(space, curve, edge.exponent, factor, times, order)
                continue
            values = roots.roots_of(space, factor)
            terms = puiseux.simple_branch(space, curve, edge, factor, order)
            for root in values:
                coeffs = roots.values_at(space, list(terms.values()), factor, root)
                yield {power: _rounded(space, c) for power, c in zip(terms, [root, *coeffs[1:]])}


def _clusters(
    space: Ring, curve: Curve, exponent: Fraction, factor: Frac, times: int, order: int
) -> Iterator[PuiseuxSeries]:
    """The series of roots that share their first term.

    That term is adjoined to the ring and subtracted, and the polygon of what is left separates them, if anything does.
    """
    with space.exactly():
        values = roots.roots_of(space, factor)
        written = [{power: space.write(c, expanded=True) for power, c in terms.items()} for terms in curve]
    for root in values:
        larger, moved = _read(written, space.var, root)
        larger.precision = space.precision
        first = _rounded(space, root if factor.degree() > 1 else larger.write(larger.read(root)))
        for series in _branches(larger, puiseux.shifted(moved, larger.read(root), exponent), order, times):
            yield {exponent: first, **series}


def _rounded(space: Ring, c: Expr) -> Expr:
    return approximate(c, space.precision) if space.precision and c.is_number and not c.is_Number else c
