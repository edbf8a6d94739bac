"""Coprime fractions and minimal realizations of a matrix of rational functions of x.

The controller form is that of T. Kailath, Linear Systems, 1980, section 6.4.
"""

from __future__ import annotations

from itertools import accumulate

from ..algebra.determinants import inverse
from ..algebra.elimination import row_reduce
from ..algebra.matrices import Rows, add, diagonal, multiply, scale
from ..kinds import Shape
from ..ring import Field, Frac
from ..structure.normal_forms.division import degree
from ..structure.normal_forms.vectors import coefficient
from .fractions import polynomial_and_proper, proper_right_fraction


def _parts(rows: Rows) -> tuple[Rows, Rows]:
    pairs = [[polynomial_and_proper(entry) for entry in row] for row in rows]
    return [[whole for whole, _ in row] for row in pairs], [[rest for _, rest in row] for row in pairs]


def right_fraction(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows]:
    """Right coprime ``(N, D)`` with ``rows = N D**-1``, and D in column Popov form."""
    whole, proper = _parts(rows)
    above, below = proper_right_fraction(field, proper, shape)
    return add(above, multiply(field, whole, below, shape[1])), below


def controller_form(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows, Rows]:
    """A minimal ``(A, B, C)`` for strictly proper `rows`.

    With ``rows = N D**-1`` and ``D z = u``, the states are each z_j and its derivatives below the degree of column j.
    """
    above, below = proper_right_fraction(field, rows, shape)
    degrees = [degree(list(column)) for column in zip(*below)]
    states = [(j, k) for j, count in enumerate(degrees) for k in range(count)]
    if not states:
        return [], [], [[] for _ in rows]
    gain = inverse(field, [[coefficient(entry, k) for entry, k in zip(row, degrees)] for row in below])
    feedback = multiply(field, gain, [[-coefficient(row[j], k) for j, k in states] for row in below])
    A = [[field(int(j == i + 1)) for j in range(len(states))] for i in range(len(states))]
    B = [[field.zero] * shape[1] for _ in states]
    for j, end in enumerate(accumulate(degrees)):
        if degrees[j]:
            A[end - 1], B[end - 1] = feedback[j], gain[j]
    return A, B, [[coefficient(row[j], k) for j, k in states] for row in above]


def _polynomial_form(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows, Rows, Rows]:
    """A minimal ``(E, B, C, D)`` with ``rows = C (x E - I)**-1 B + D``.

    Realizing the polynomial in 1/x gives states ``w = x (A w + B u)``. With ``B = A F + V G``, where V
    completes the range of A, the states ``w + F u`` and ``G u`` need no derivative of u, and none is spare.
    """
    constant = [[coefficient(entry, 0) for entry in row] for row in rows]
    A, B, C = controller_form(field, [[_in_reciprocal(entry) for entry in row] for row in rows], shape)
    size = len(A)
    if not size:
        return [], [], C, constant
    identity = diagonal(size, field.one)
    echelon = [[*a, *unit, *b] for a, unit, b in zip(A, identity, B)]
    solution = dict(zip(row_reduce(echelon, 2 * size), (row[2 * size :] for row in echelon)))
    added = [j for j in solution if j >= size]
    F = [solution.get(j, [field.zero] * shape[1]) for j in range(size)]
    E = [[*a, *(unit[j - size] for j in added)] for a, unit in zip(A, identity)]
    E += [[field.zero] * (size + len(added)) for _ in added]
    inputs = scale([*F, *(solution[j] for j in added)], -field.one)
    direct = add(constant, multiply(field, C, inputs[:size]))
    return E, inputs, [[*row, *[field.zero] * len(added)] for row in C], direct


def _in_reciprocal(p: Frac) -> Frac:
    """``p(1/x) - p(0)``."""
    coeffs = p.coefficients()[1:]
    return (p.field.polynomial(coeffs[::-1]) * p.field.x ** -len(coeffs)).cancel()


def realization(field: Field, rows: Rows, shape: Shape) -> tuple[Rows, Rows, Rows, Rows, Rows]:
    """``(E, A, B, C, D)`` of the least size with ``rows = C (x E - A)**-1 B + D``; the finite poles come first."""
    whole, proper = _parts(rows)
    A, B, C = controller_form(field, proper, shape)
    nilpotent, inputs, outputs, D = _polynomial_form(field, whole, shape)

    def joined(first: Rows, second: Rows) -> Rows:
        upper = [[*row, *[field.zero] * len(second)] for row in first]
        return upper + [[*[field.zero] * len(first), *row] for row in second]

    return (
        joined(diagonal(len(A), field.one), nilpotent),
        joined(A, diagonal(len(nilpotent), field.one)),
        B + inputs,
        [left + right for left, right in zip(C, outputs)],
        D,
    )
