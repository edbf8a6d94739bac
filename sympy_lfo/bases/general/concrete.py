"""Coordinates at an integer degree, by the ring: what the general formulas defer to, and take their branches from."""

from __future__ import annotations

from sympy import Dummy, Expr, S

from ...kinds import Variable
from ...limits import MAX_BASIS_DEGREE, check_limit
from ..base import Basis
from ..connection_ratios import connect
from ..frames import RecurrenceFrame
from ..scheme import Scheme, Workspace


def coordinates(basis: Basis, polynomial: Expr, x: Variable) -> list[Expr]:
    space = Workspace(x, [polynomial], [basis])
    series = space.read(polynomial).coefficients()
    Scheme(basis).require_degree(len(series) - 1)
    return [space.write(c) for c in space.frame(basis).decompose(series)]


def connection_coefficient(source: Basis, target: Basis, n: int, k: int) -> Expr:
    check_limit(n, MAX_BASIS_DEGREE, "the degree in a change of basis")
    for basis in (source, target):
        Scheme(basis).require_degree(n)
    space = Workspace(Dummy("x"), [], [source, target], n)
    own, other, member = space.frame(source), space.frame(target), [space.zero] * n + [space.one]
    if link := Scheme(source).connection(space, target):
        assert isinstance(own, RecurrenceFrame) and isinstance(other, RecurrenceFrame)
        found = connect(own, other, link, [member])[0]
    else:
        found = other.decompose(own.combine(member).coefficients())
    return space.write(found[k]) if k < len(found) else S.Zero
