"""Transfer functions of linear systems, and matrix polynomials from a block three-term recurrence."""

from .orthogonal import OrthogonalMatrixPolynomials
from .transfer import transfer_function

__all__ = ["OrthogonalMatrixPolynomials", "transfer_function"]
