"""Gauss quadrature for a family of matrix polynomials.

The leading block of ``(x I - J)**-1`` is ``P_n**-1 Q_n``, and also the sum of ``v v* / (x - node)`` over the
unit eigenvectors of the block Jacobi matrix J, with v the first block. So the weights are its residues.

See A. J. Durán and B. Polo, Gaussian quadrature formulae for matrix weights, Linear Algebra Appl. 355 (2002).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mpmath.libmp import dps_to_prec
from sympy import Dummy, Expr, ImmutableMatrix, S

from ..algebra import matrices
from ..algebra.determinants import det_adjugate
from ..algebra.isolation import value_and_slope
from ..algebra.univariate import derivative, divide, exact_quotient, extended_gcd, monic, square_free_parts
from ..errors import ConvergenceError, InputError, NoClosedFormError
from ..inputs import brief
from ..polynomials.value import MONOMIALS, workspace
from ..ring import Frac, Ring, canonical, dense_matrix
from ..ring.boxes import context
from ..ring.constants import as_float, enclosure
from ..ring.elements import Number
from ..structure import roots
from .recurrence import BlockRecurrence

Rule = tuple[tuple[Expr, ...], tuple[ImmutableMatrix, ...]]
_Weight = tuple[list[Frac], Frac]
"""The entries row by row and their denominator, as polynomials to be taken at a node."""

_MAX_DOUBLINGS = 10


def quadrature(recurrence: BlockRecurrence, degree: int, digits: int | None) -> Rule:
    """The nodes and weights on the zeros of the member of that `degree`: exact, or to so many `digits`."""
    x, size = Dummy("x"), recurrence.size
    members = [recurrence.member(degree, x, MONOMIALS, second_kind).settled() for second_kind in (False, True)]
    ring = workspace(*members)
    first, second = (member.rows(ring) for member in members)
    series, adjugate = det_adjugate(ring, first)
    det = ring.polynomial(series)
    product = matrices.multiply(ring, [[ring.polynomial(entry) for entry in row] for row in adjugate], second)
    found = []
    for part, count in square_free_parts(monic(det)):
        # Only a repeated node needs zeros to be decided, and so a field.
        for factor in [part] if digits and count == 1 else ring.irreducible_factors(part):
            weights = list(_weights([entry for row in product for entry in row], det, factor, count, size))
            pairs = _numerical(ring, factor, weights, digits) if digits else _exact(ring, factor, weights)
            found += [(node, dense_matrix((size, size), entries)) for node, entries in pairs]
    if all(node.is_number for node, _ in found):
        ctx = context(bits := 2 * dps_to_prec(digits or 30))
        values = {node: ctx.mpc(enclosure(node, bits).number(ctx)) for node, _ in found}
        found.sort(key=lambda pair: (values[pair[0]].real, values[pair[0]].imag))
    return tuple(node for node, _ in found), tuple(weight for _, weight in found)


def _weights(entries: Sequence[Frac], det: Frac, factor: Frac, count: int, size: int) -> Iterator[_Weight]:
    """The residue of ``entries / det`` at a root of `factor`, as a sum of `count` matrices of rank one."""

    def reduced(p: Frac) -> Frac:
        return divide(p.cancel(), factor)[1]

    quotients = [divide(entry, factor ** (count - 1)) for entry in entries] if count > 1 else []
    if not all(rest.is_zero() for _, rest in quotients):
        raise InputError("the block Jacobi matrix is defective, so there is no such rule; B_k should be Hermitian")
    top = [reduced(entry) for entry in ([q for q, _ in quotients] or entries)]
    bottom = reduced(exact_quotient(det, factor**count) * derivative(factor))
    for _ in range(count - 1):
        # A pivot on the diagonal keeps each part Hermitian and positive semidefinite.
        place = next(p for p in [*range(0, size * size, size + 1), *range(size * size)] if not top[p].is_zero())
        (row, column), pivot = divmod(place, size), top[place]
        outer = [reduced(top[i * size + column] * top[row * size + j]) for i in range(size) for j in range(size)]
        top, bottom = [reduced(entry * pivot - part) for entry, part in zip(top, outer)], reduced(bottom * pivot)
        yield outer, bottom
    yield top, bottom


def _exact(ring: Ring, factor: Frac, weights: Sequence[_Weight]) -> Iterator[tuple[Expr, list[Expr]]]:
    try:
        nodes = roots.roots_of(ring, factor)
    except NoClosedFormError:
        raise NoClosedFormError(
            f"{factor.degree()} nodes have no exact form: they are the roots of "
            f"{brief(ring.write_polynomial(factor.coefficients()))}. Substitute numbers, and give digits"
        ) from None
    for top, bottom in weights:
        inverse, _, unit = extended_gcd(bottom, factor)
        entries = [divide((entry * inverse / unit).cancel(), factor)[1] for entry in top]
        for node in nodes:
            values = roots.values_at(ring, entries, factor, node)
            yield node, values if ring.precision or factor.degree() > 2 else canonical(values)


def _numerical(ring: Ring, factor: Frac, weights: Sequence[_Weight], digits: int) -> list[tuple[Expr, list[Expr]]]:
    """The precision doubles until every weight has settled, relative to its largest entry."""
    wanted, working = dps_to_prec(digits), digits + 15
    earlier: list[list[Number]] = []
    for _ in range(_MAX_DOUBLINGS):
        ctx = context(bits := dps_to_prec(working))
        nodes = [enclosure(node, bits).number(ctx) for node in roots.numerical_roots(ring, factor, working)]
        pairs = []
        for top, bottom in weights:
            *above, below = ([ring.enclosure(c, bits).number(ctx) for c in p.coefficients()] for p in (*top, bottom))
            for node in nodes:
                divisor = value_and_slope(below, node)[0] or ctx.nan  # all digits may cancel
                pairs.append((node, [value_and_slope(coeffs, node)[0] / divisor for coeffs in above]))
        noise = [ctx.ldexp(max(map(abs, entries)), -wanted - 10) for _, entries in pairs]
        settled = (abs(a - b) <= bound for (_, now), old, bound in zip(pairs, earlier, noise) for a, b in zip(now, old))
        if earlier and all(noise) and all(settled):
            return [
                (_rounded(node, 0, wanted), [_rounded(e, bound, wanted) for e in entries])
                for (node, entries), bound in zip(pairs, noise)
            ]
        earlier, working = [entries for _, entries in pairs], 2 * working
    raise ConvergenceError(f"the weights had not settled at {working // 2} digits")


def _rounded(value: Number, noise: Number | int, bits: int) -> Expr:
    real, imag = (part if abs(part) > noise else 0 for part in (value.real, value.imag))
    return as_float(value.context.mpc(real, imag), bits) if real or imag else S.Zero
