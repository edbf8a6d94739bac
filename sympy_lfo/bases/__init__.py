"""Polynomial bases and their unevaluated members."""

from .base import Basis, BasisFunction
from .fixed_grade import BernsteinBasis, HermiteInterpolationBasis, LagrangeBasis
from .orthogonal import OrthogonalBasis
from .three_term import MonomialBasis, NewtonBasis, TaylorBasis

__all__ = [
    "Basis",
    "BasisFunction",
    "BernsteinBasis",
    "HermiteInterpolationBasis",
    "LagrangeBasis",
    "MonomialBasis",
    "NewtonBasis",
    "OrthogonalBasis",
    "TaylorBasis",
]
