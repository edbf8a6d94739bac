"""Closed forms that survive substitution, floats, calculus and `lambdify`.

`root_sum` has the sum over the roots of a polynomial and `terms` the n-th term of a recurrence. `backing`
lets an ordinary expression compute from one of those while it shows itself, and `results` backs a
result in floats by its exact value. `numerics` gives values at a rising precision, and `code` is how
`lambdify` reaches that.
"""

from .backing import backed, from_exact, rounded_result
from .chebyshev import chebyshevt, chebyshevu
from .residues import ROOT
from .results import kept, kept_polynomial, kept_quotient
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
    "kept",
    "kept_polynomial",
    "kept_quotient",
    "reverse",
    "rounded_result",
    "sum_of_residues",
    "written",
]
