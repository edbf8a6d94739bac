"""The ring in which a matrix polynomial is brought to a normal form."""

from __future__ import annotations

from ..bases.scheme import Workspace
from ..limits import MAX_FORM_ORDER, MAX_FORM_PARAMETERS, check_limit
from ..polynomials.value import Value, workspace


def reducible(*values: Value) -> Workspace:
    """A ring for the row reduction of `values`, one above the other, once they are within the limits."""
    size = max(sum(value.shape[0] for value in values), values[0].shape[1])
    order = size * max(1, *(value.degree for value in values))
    check_limit(order, MAX_FORM_ORDER, "the size times the degree of a matrix that is brought to a normal form")
    symbols = {generator for value in values for generator in value.generators.values() if not generator.is_number}
    check_limit(len(symbols), MAX_FORM_PARAMETERS, "the number of parameters in a normal form")
    return workspace(*values, degree=2 * order)
