"""Matrix polynomials, the Leverrier-Faddeev algorithm on them, and their linearization."""

from .leverrier_result import LeverrierResult
from .linearize import linearize, strict_equivalence
from .matrix_polynomial import MatrixPolynomial, leverrier_charpoly

__all__ = ["LeverrierResult", "MatrixPolynomial", "leverrier_charpoly", "linearize", "strict_equivalence"]
