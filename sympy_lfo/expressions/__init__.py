"""Results as ordinary SymPy expressions that stay right under substitution, floats, calculus and `lambdify`.

| module | job |
| --- | --- |
| `results`, `writing`, `delicate` | a ring element as a result: rounded for print, with its exact value behind it |
| `backing`, `hooks`, `taylor`, `integral` | an expression that shows one formula and computes from another |
| `root_sum`, `residues` | the sum over the roots of a polynomial |
| `terms`, `sequences`, `chebyshev` | the n-th term of a recurrence |
| `code`, `numerics`, `quotient` | the code that `lambdify` writes, and values at a rising precision |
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
