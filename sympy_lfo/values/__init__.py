"""A polynomial's value: exact coefficients in its basis, and the operations from value to value.

`value` is the plain object, and `reading` makes one from expressions. `arithmetic`, `calculus` and
`mapping` compute, and `plain` leaves the basis. `expansion` is the SymPy face that scalar and matrix
polynomials share. A scalar counts as 1 x 1 throughout.
"""

from .expansion import Expansion, face_of, value_of
from .value import MONOMIALS, Value, basis_or_default, from_polynomials, from_series, workspace

__all__ = [
    "MONOMIALS",
    "Expansion",
    "Value",
    "basis_or_default",
    "face_of",
    "from_polynomials",
    "from_series",
    "value_of",
    "workspace",
]
