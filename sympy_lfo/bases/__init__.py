"""Polynomial bases and their unevaluated members."""

from .base import Basis, BasisFunction
from .fixed_grade import BernsteinBasis, HermiteInterpolationBasis, LagrangeBasis
from .general.leverrier import IndexedMatrix
from .orthogonal import OrthogonalBasis
from .three_term import MonomialBasis, NewtonBasis, TaylorBasis

__all__ = [
    "Basis",
    "BasisFunction",
    "BernsteinBasis",
    "HermiteInterpolationBasis",
    "IndexedMatrix",
    "LagrangeBasis",
    "MonomialBasis",
    "NewtonBasis",
    "OrthogonalBasis",
    "TaylorBasis",
]
