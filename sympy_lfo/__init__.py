"""Exact matrix polynomials for SymPy.

Write down a `MatrixPolynomial` P, in powers or in a basis such as ``OrthogonalBasis.jacobi(alpha, beta)``. Then:

- Derive a formula: ``P.leverrier(basis)`` gives det P and adj P step by step. ``basis.connection``,
  ``basis.expansion`` and `BandedToeplitz` work at a symbolic degree or size; see also `OrthogonalMatrixPolynomials`.
- Put it in a paper: `to_latex` lays any result out for your page, and `falling_powers` orders it for the screen.
- Find its structure: ``P.smith_form()``, ``P.eigenstructure()``, and ``P.rank(cases=True)`` for special values.
- Linearize it: ``P.standard_triple()``, `StandardTriple.algebraic` and `linearize`; `gallery` has examples.
- Compute eigenvalues: ``P.eigenvals()``, ``P.neigenvals(30)``, `polyeig` and `pseudospectrum`.
- Analyse a system: `transfer_function`, `RationalMatrix`, ``P.solve_ode(t)`` and ``P.stability_conditions()``.

In IPython, ``%load_ext sympy_lfo`` brings in these names, and lets ``beta``, ``gamma`` and ``zeta`` serve as symbols.
"""

from sympy.core.symbol import Str  # noqa: F401 (in the srepr text of a MatrixSymbol)
from sympy.functions.elementary.piecewise import ExprCondPair  # noqa: F401 (in that of a Piecewise)

from . import gallery, interactive
from .bases import (
    Basis,
    BasisFunction,
    BernsteinBasis,
    HermiteInterpolationBasis,
    LagrangeBasis,
    MonomialBasis,
    NewtonBasis,
    OrthogonalBasis,
    TaylorBasis,
)
from .bases.general.leverrier import IndexedMatrix, MatrixSum  # noqa: F401 (in the srepr text of a recurrence)
from .bases.general.sums import FiniteSum  # noqa: F401 (in the srepr text of an expansion)
from .compat.stored import open_old_paths
from .errors import (
    BasisError,
    ConvergenceError,
    DimensionError,
    InputError,
    InputTypeError,
    LFOError,
    LimitError,
    MissingExtraError,
    NoClosedFormError,
    NotPolynomialError,
    NotRationalError,
    SingularError,
    UndecidedZeroWarning,
)
from .expressions import RootSum  # noqa: F401 (so that srepr text gives our own sum back)
from .objects.banded_toeplitz import BandedToeplitz
from .objects.basis_polynomial import BasisPolynomial
from .objects.leverrier_charpoly import leverrier_charpoly
from .objects.leverrier_result import LeverrierResult
from .objects.linearize import hessenberg_companion, linearize, strict_equivalence
from .objects.matrix_polynomial import MatrixPolynomial
from .objects.numeric import factor_sensitivity, polyeig, pseudospectrum
from .objects.orthogonal_matrix_polynomials import OrthogonalMatrixPolynomials
from .objects.output import falling_powers, to_latex
from .objects.rational_matrix import RationalMatrix
from .objects.standard_triple import StandardTriple
from .objects.transfer import transfer_function
from .structure.cases import Cases, Unresolved
from .structure.eigenstructure import Eigenstructure

open_old_paths()

__version__ = "0.3.0"

__all__ = [
    "BandedToeplitz",
    "Basis",
    "BasisError",
    "BasisFunction",
    "BasisPolynomial",
    "BernsteinBasis",
    "Cases",
    "ConvergenceError",
    "DimensionError",
    "Eigenstructure",
    "HermiteInterpolationBasis",
    "InputError",
    "InputTypeError",
    "LFOError",
    "LagrangeBasis",
    "LeverrierResult",
    "LimitError",
    "MatrixPolynomial",
    "MissingExtraError",
    "MonomialBasis",
    "NewtonBasis",
    "NoClosedFormError",
    "NotPolynomialError",
    "NotRationalError",
    "OrthogonalBasis",
    "OrthogonalMatrixPolynomials",
    "RationalMatrix",
    "SingularError",
    "StandardTriple",
    "TaylorBasis",
    "UndecidedZeroWarning",
    "Unresolved",
    "factor_sensitivity",
    "falling_powers",
    "gallery",
    "hessenberg_companion",
    "leverrier_charpoly",
    "linearize",
    "polyeig",
    "pseudospectrum",
    "strict_equivalence",
    "to_latex",
    "transfer_function",
]


def load_ipython_extension(ipython: interactive.Shell) -> None:
    """For ``%load_ext sympy_lfo``: bring in the public names, and read ``alpha + beta`` as a sum of symbols."""
    interactive.load(ipython, {name: globals()[name] for name in __all__})


def unload_ipython_extension(ipython: interactive.Shell) -> None:
    """For ``%unload_ext sympy_lfo``: ``beta``, ``gamma`` and ``zeta`` are only functions again."""
    interactive.unload(ipython)
