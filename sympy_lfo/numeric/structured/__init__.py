"""All roots of a scalar polynomial given as a recursion, without expanding it or forming a matrix.

Write the recursion as a list of `Leaf` and `Step`, and pass it to `find_roots`.
Nothing here sees a SymPy object.

``circuit`` reduces the list to sums and products, which ``scaled`` evaluates without overflow.
``solve`` goes up the levels: ``starts`` moves the roots of the parts towards those of the whole,
``aberth`` converges on them and ``certify`` proves that none is missing, both through the fast sums
of ``pairwise``.
"""

from .program import Leaf, Program, Step, StructuredRootsError, ZeroPolynomialError
from .solve import Roots, find_roots

__all__ = [
    "Leaf",
    "Program",
    "Roots",
    "Step",
    "StructuredRootsError",
    "ZeroPolynomialError",
    "find_roots",
]
