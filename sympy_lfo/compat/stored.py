"""The module paths that old pickles and old programs name.

A pickle finds a class by the module that it was in. When a class moves, add its old module here, and never remove one.
"""

from __future__ import annotations

import sys
from types import ModuleType

_PACKAGE = __name__.partition(".")[0]

MOVED = {
    "bases.polynomial": "objects.basis_polynomial",
    "blocks.polynomial": "objects.matrix_polynomial",
    "blocks.triple": "objects.standard_triple",
    "formulas.backing": "expressions.backing",
    "formulas.chebyshev": "expressions.chebyshev",
    "formulas.root_sum": "expressions.root_sum",
    "formulas.terms": "expressions.terms",
    "output": "objects.output",
    "polynomials.cases": "structure.cases",
    "polynomials.eigenstructure": "structure.eigenstructure",
    "polynomials.leverrier_constant": "objects.leverrier_charpoly",
    "polynomials.leverrier_result": "objects.leverrier_result",
    "polynomials.matrix_polynomial": "objects.matrix_polynomial",
    "polynomials.scalar": "objects.basis_polynomial",
    "systems.orthogonal": "objects.orthogonal_matrix_polynomials",
    "systems.rational": "objects.rational_matrix",
    "toeplitz.matrix": "objects.banded_toeplitz",
    "toeplitz.root_sums": "expressions.root_sum",
    "triples.triple": "objects.standard_triple",
}
"""Each old module, and the one that has its classes now."""

EXPORTED = {
    "numeric": "factor_sensitivity polyeig pseudospectrum",
    "polynomials": "BasisPolynomial Cases Eigenstructure LeverrierResult MatrixPolynomial Unresolved "
    "leverrier_charpoly linearize strict_equivalence",
    "systems": "OrthogonalMatrixPolynomials RationalMatrix transfer_function",
    "toeplitz": "BandedToeplitz",
    "triples": "StandardTriple hessenberg_companion",
}
"""The public names that each old folder exported too."""


def open_old_paths() -> None:
    """Let the old modules be imported, once the package is loaded."""
    for old, new in MOVED.items():
        name = f"{_PACKAGE}.{old}"
        parent = name.rpartition(".")[0]
        sys.modules.setdefault(parent, ModuleType(parent))
        sys.modules[name] = sys.modules[f"{_PACKAGE}.{new}"]
    for folder, names in EXPORTED.items():
        vars(sys.modules[f"{_PACKAGE}.{folder}"]).update(
            {name: vars(sys.modules[_PACKAGE])[name] for name in names.split()}
        )
