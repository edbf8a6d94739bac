"""Polynomial bases and their unevaluated members.

The public classes:

- `base`: `Basis` and `BasisFunction`.
- `three_term`: bases with a three-term recurrence; the monomial, Taylor and Newton bases.
- `orthogonal`: `OrthogonalBasis`.
- `fixed_grade`: the Bernstein, Lagrange and Hermite interpolation bases.

The classical families:

- `families`: their table. **To add a family, start there.**
- `family`: the fields of an entry.

Work in the ring, at integer degrees:

- `scheme`: what other folders may ask of a basis, and `Workspace`, a ring that holds bases.
- `frames`: a basis inside one ring, with the change from and to powers.
- `connection_ratios`: the change between two families, where each coefficient is one product.
- `multiplication`: products of polynomials that stay in their basis.
- `conditioning`: whether writing a polynomial in powers would lose digits.

Formulas:

- `general`: formulas in a symbolic degree.
- `singular_indices`: the indices at which a user's recurrence is 0/0.
- `leverrier_step`: the rule of one Leverrier-Faddeev step in a family.
"""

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
