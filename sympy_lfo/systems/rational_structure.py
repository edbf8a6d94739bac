"""The poles, zeros, fractions and realizations of a `Quotients`, as expressions and values.

`fractions` and `realization` have the algorithms, which work on ring elements.
"""

from __future__ import annotations

from itertools import chain
from typing import Literal

from sympy import Expr, ImmutableMatrix, S

from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..errors import NoClosedFormError
from ..limits import MAX_SYSTEM_ORDER, check_limit
from ..polynomials.value import MONOMIALS, Value, from_polynomials
from ..ring import Frac
from ..structure import roots
from ..structure.case_split import diagonal_matrix
from ..structure.normal_forms.division import degree
from . import fractions, realization
from .quotients import Quotients, as_expression, as_ordinary


def _over_one_denominator(value: Quotients) -> tuple[Workspace, list[Frac], Frac]:
    space, rows = value.in_workspace()
    above, below = fractions.over_one_denominator(space, list(chain(*rows)))
    # Decimals have been cleared, so their denominator is scaled back to start with 1.
    lead = space.backend.leading(space.lifted(below.num)) if space.precision and below.degree() else 1
    return space, [(p / lead).cancel() for p in above], below / lead


def numerator(value: Quotients) -> Value:
    """The matrix times its `denominator`."""
    space, above, _ = _over_one_denominator(value)
    return from_polynomials(space, above, value.shape, MONOMIALS)


def denominator(value: Quotients) -> Expr:
    """The least common denominator of the entries."""
    space, _, below = _over_one_denominator(value)
    return as_expression(space, below)


def smith_mcmillan_form(value: Quotients) -> ImmutableMatrix:
    space, rows = value.in_workspace()
    pairs = fractions.smith_mcmillan(space, rows, value.shape)
    diagonal = [as_expression(space, above / below) for above, below in pairs]
    return diagonal_matrix((*diagonal, *[S.Zero] * (min(value.shape) - len(pairs))), value.shape)


def multiplicities(value: Quotients, what: Literal["poles", "zeros"]) -> dict[Expr, int]:
    """The poles or the zeros, those at infinity included, each with its multiplicity."""
    space, rows = value.in_workspace()
    pairs = fractions.smith_mcmillan(space, rows, value.shape)
    parts = [below if what == "poles" else above for above, below in pairs]
    try:
        found = roots.eigenvalues(space, [p for p in parts if p.degree()])
    except NoClosedFormError:
        raise NoClosedFormError(
            f"some {what} have no exact form. smith_mcmillan_form() shows the polynomials that have them as "
            f"roots; with numbers for the parameters, evalf().{what}() finds them"
        ) from None
    sign = -1 if what == "poles" else 1
    infinite = sum(max(sign * order, 0) for order in fractions.orders_at_infinity(space, rows, value.shape))
    return found | {S.Infinity: infinite} if infinite else found


def mcmillan_degree(value: Quotients) -> int:
    space, rows = value.in_workspace()
    finite = sum(degree([below]) for _, below in fractions.smith_mcmillan(space, rows, value.shape))
    return finite - sum(min(order, 0) for order in fractions.orders_at_infinity(space, rows, value.shape))


def _within_limit(value: Quotients) -> tuple[Workspace, Rows]:
    order = min(value.shape) * value.height
    check_limit(order, MAX_SYSTEM_ORDER, "the shorter side times the highest degree of an entry")
    return value.in_workspace()


def right_fraction(value: Quotients) -> tuple[Value, Value]:
    """Right coprime ``(N, D)`` with ``value = N D**-1``, and D in column Popov form."""
    (space, rows), inputs = _within_limit(value), value.shape[1]
    above, below = realization.right_fraction(space, rows, value.shape)
    return (
        from_polynomials(space, chain(*above), value.shape, MONOMIALS),
        from_polynomials(space, chain(*below), (inputs, inputs), MONOMIALS),
    )


def minimal_realization(value: Quotients) -> tuple[ImmutableMatrix, ...]:
    """``(E, A, B, C, D)`` of the least size with ``value = C (s E - A)**-1 B + D``."""
    (space, rows), (outputs, inputs) = _within_limit(value), value.shape
    parts = realization.realization(space, rows, value.shape)
    size = len(parts[0])
    shapes = (size, size), (size, size), (size, inputs), (outputs, size), value.shape
    return tuple(as_ordinary(space, part, shape) for part, shape in zip(parts, shapes))
