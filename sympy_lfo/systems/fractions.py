"""A matrix of rational functions of x as a fraction of polynomials, and its poles and zeros.

For the Smith-McMillan form and coprime fractions see T. Kailath, Linear Systems, 1980, chapter 6. For minimal bases see
G. D. Forney, Minimal bases of rational vector spaces, with applications to multivariable linear systems, SIAM J.
Control 13 (1975).
"""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..algebra import univariate
from ..algebra.matrices import Rows, diagonal
from ..kinds import Shape
from ..polynomials.exact_matrix import as_rows
from ..ring import Field, Frac
from ..structure.normal_forms import smith
from ..structure.normal_forms.division import Divisor, degree, reversal
from ..structure.normal_forms.popov import left_null_basis


def pole_factors(value: Frac) -> list[Frac]:
    """The factors of the denominator that hold x, each as often as it occurs."""
    factors = ((value.field(value.field.factors[index]), count) for index, count in value.poles.items())
    return [factor for factor, count in factors if factor.degree() for _ in range(count)]


def as_fraction(value: Frac) -> tuple[Frac, Frac]:
    """Polynomials in x with that quotient. The second is 1 if `value` is a polynomial."""
    field = value.field
    constant = {index: count for index, count in value.poles.items() if not field.factors[index].degrees()[0]}
    return Frac(field, value.num, value.scale, constant), math.prod(pole_factors(value), start=field.one)


def over_one_denominator(field: Field, values: Sequence[Frac]) -> tuple[list[Frac], Frac]:
    """Numerators and their least common denominator, for `values` in lowest terms."""
    if not (field.relations or field.opaque):
        nums, unit = field.common(values)
        constant, below = as_fraction(unit)
        return [(field(num) * constant).cancel() for num in nums], below
    pairs, below = [as_fraction(value) for value in values], field.one
    for _, own in pairs:  # factors that are stored apart may have a root in common
        common = univariate.gcd(below, own)
        if common.degree() < own.degree():
            below = field((below * univariate.exact_quotient(own, common)).cancel().num)
    return [(above * univariate.exact_quotient(below, own)).cancel() for above, own in pairs], below


def polynomial_and_proper(value: Frac) -> tuple[Frac, Frac]:
    """The polynomial part, and the strictly proper rest."""
    whole = univariate.exact_quotient(*as_fraction(value))
    return whole, (value - whole).cancel()


def expansion_at_infinity(value: Frac, lowest: int) -> dict[int, Frac]:
    """The coefficient of each power of x down to ``x**lowest``, which is at most 0."""
    above, below = as_fraction(value)
    return dict(enumerate(univariate.exact_quotient(above * value.field.x**-lowest, below).coefficients(), lowest))


def _cleared(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Frac]:
    nums, below = over_one_denominator(field, [entry for row in rows for entry in row])
    return as_rows(nums, shape), below


def smith_mcmillan(field: Field, rows: Rows, shape: Shape) -> list[tuple[Frac, Frac]]:
    """The monic numerator and denominator of each entry of the diagonal that is not zero."""
    above, below = _cleared(field, rows, shape)
    pairs = []
    for invariant in filter(None, smith.invariant_factors(field, above, shape) if min(shape) else ()):
        common = Divisor(univariate.gcd(invariant, below))
        pairs.append((common.exactly(invariant), univariate.monic(common.exactly(below))))
    return pairs


def orders_at_infinity(field: Field, rows: Rows, shape: Shape) -> list[int]:
    """The exponents of 1/x in the local Smith-McMillan form: negative for a pole, and positive for a zero."""
    above, below = _cleared(field, rows, shape)
    grade = max(map(degree, above), default=-1)
    if grade < 0:
        return []
    excess = grade - degree([below])
    return [order - excess for order in smith.partial_multiplicities_at_zero(field, reversal(field, above, grade))]


def proper_right_fraction(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows]:
    """Coprime ``(N, D)`` with ``N D**-1`` the strictly proper `rows`, and D in column Popov form.

    With ``rows = diag(d)**-1 M``, the columns of ``[D; N]`` are a minimal basis of the null space of ``[M, -diag(d)]``.
    """
    outputs, inputs = shape
    if not any(entry for row in rows for entry in row):
        return rows, diagonal(inputs, field.one)
    cleared = [over_one_denominator(field, row) for row in rows]
    stacked = [[nums[j] for nums, _ in cleared] for j in range(inputs)]
    stacked += [[-below if i == j else field.zero for j in range(outputs)] for i, (_, below) in enumerate(cleared)]
    basis = sorted(left_null_basis(field, stacked, (inputs + outputs, outputs)), key=_pivot)
    columns = [[vector[i] for vector in basis] for i in range(inputs + outputs)]
    return columns[inputs:], columns[:inputs]


def _pivot(vector: list[Frac]) -> int:
    return max(range(len(vector)), key=lambda i: (degree([vector[i]]), i))
