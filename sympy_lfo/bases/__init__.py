"""Polynomial bases, their unevaluated members, and scalar polynomials that stay in a basis."""

from .base import Basis, BasisFunction
from .fixed_grade import BernsteinBasis, HermiteInterpolationBasis, LagrangeBasis
from .orthogonal import OrthogonalBasis
from .polynomial import BasisPolynomial
from .three_term import MonomialBasis, NewtonBasis, TaylorBasis

__all__ = [
    "Basis",
    "BasisFunction",
    "BasisPolynomial",
    "BernsteinBasis",
    "HermiteInterpolationBasis",
    "LagrangeBasis",
    "MonomialBasis",
    "NewtonBasis",
    "OrthogonalBasis",
    "TaylorBasis",
]
