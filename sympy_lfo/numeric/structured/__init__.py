"""All roots of a scalar polynomial given as a recursion, without expanding it or forming a matrix.

``triples`` writes the recursion of a triple in doubles as a `Circuit`, which ``scaled`` evaluates without overflow.
``solve`` goes up the levels: ``starts`` moves the roots of the parts towards those of the whole, ``converge`` iterates
on them and ``certify`` proves that none is missing, both through the fast sums of ``arrays.pairwise``. ``clusters``
handles roots that doubles cannot tell apart, and ``refine`` gives more digits. ``blocks`` does the same for a matrix
recursion, ``values`` serves `lambdify`, and ``errors`` has the exceptions.
"""

from .circuit import Circuit
from .errors import StructuredRootsError, ZeroPolynomialError
from .solve import Roots, find_roots

__all__ = [
    "Circuit",
    "Roots",
    "StructuredRootsError",
    "ZeroPolynomialError",
    "find_roots",
]
