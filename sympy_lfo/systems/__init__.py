"""Transfer functions and rational matrices, and matrix polynomials from a block three-term recurrence."""

from .orthogonal import OrthogonalMatrixPolynomials
from .rational import RationalMatrix
from .transfer import transfer_function

__all__ = ["OrthogonalMatrixPolynomials", "RationalMatrix", "transfer_function"]
