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

import sys

from sympy.core.symbol import Str  # noqa: F401 (in the srepr text of a MatrixSymbol)
from sympy.functions.elementary.piecewise import ExprCondPair  # noqa: F401 (in that of a Piecewise)

from . import blocks, gallery, interactive, spectra  # noqa: F401 (blocks and spectra register with lower layers)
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
from .formulas import RootSum  # noqa: F401 (so that srepr text gives our own sum back)
from .numeric import factor_sensitivity, polyeig, pseudospectrum
from .output import falling_powers, to_latex
from .polynomials import (
    BasisPolynomial,
    Cases,
    Eigenstructure,
    LeverrierResult,
    MatrixPolynomial,
    Unresolved,
    leverrier_charpoly,
    linearize,
    strict_equivalence,
)
from .systems import OrthogonalMatrixPolynomials, RationalMatrix, transfer_function
from .toeplitz import BandedToeplitz
from .triples import StandardTriple, hessenberg_companion

# Pickles of 0.1.0 name the module that BasisPolynomial was in then.
sys.modules[f"{__name__}.bases.polynomial"] = sys.modules[BasisPolynomial.__module__]

__version__ = "0.2.0"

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
