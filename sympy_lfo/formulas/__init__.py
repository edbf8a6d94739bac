"""Closed forms that survive substitution, floats, calculus and `lambdify`.

`root_sum` has the sum over the roots of a polynomial and `terms` the n-th term of a recurrence. `backing`
lets an ordinary expression compute from one of those while it shows itself. `numerics` gives their
values at a rising precision, and `code` is how `lambdify` reaches that.
"""

from .backing import backed, from_exact
from .chebyshev import chebyshevt, chebyshevu
from .hooks import plain
from .residues import ROOT
from .root_sum import RootSum, sum_of_residues
from .terms import SeriesTerm, general_term, reverse
from .writing import written

__all__ = [
    "ROOT",
    "RootSum",
    "SeriesTerm",
    "backed",
    "chebyshevt",
    "chebyshevu",
    "from_exact",
    "general_term",
    "plain",
    "reverse",
    "sum_of_residues",
    "written",
]
