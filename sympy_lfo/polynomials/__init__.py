"""Scalar and matrix polynomials, the Leverrier-Faddeev algorithm on them, and their linearization."""

from .cases import Cases, Unresolved
from .eigenstructure import Eigenstructure
from .leverrier_constant import leverrier_charpoly
from .leverrier_result import LeverrierResult
from .linearize import linearize, strict_equivalence
from .matrix_polynomial import MatrixPolynomial
from .scalar import BasisPolynomial

__all__ = [
    "BasisPolynomial",
    "Cases",
    "Eigenstructure",
    "LeverrierResult",
    "MatrixPolynomial",
    "Unresolved",
    "leverrier_charpoly",
    "linearize",
    "strict_equivalence",
]
