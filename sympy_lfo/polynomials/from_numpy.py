"""NumPy's polynomials, as values in their own bases."""

from __future__ import annotations

from collections.abc import Callable

from sympy import Add, Expr

from ..bases.base import Basis, as_basis
from ..bases.orthogonal import OrthogonalBasis
from ..bases.three_term import MonomialBasis
from ..errors import InputError
from ..inputs import NumPyPolynomial, require_constant
from ..kinds import Variable
from ..ring import dense_matrix, faithful, least_precision, with_decimals
from . import arithmetic, reading
from .value import MONOMIALS, Value

_FAMILIES: dict[str, Callable[..., Basis]] = {
    "Chebyshev": OrthogonalBasis.chebyshev_t,
    "Legendre": OrthogonalBasis.legendre,
    "Laguerre": OrthogonalBasis.laguerre,
    "Hermite": OrthogonalBasis.hermite,
    "HermiteE": OrthogonalBasis.hermite_prob,
}


def value_from_numpy(given: NumPyPolynomial, x: Variable, basis: Basis | None) -> Value:
    """The polynomial in `basis`, or in its own, whose members NumPy evaluates at the image of x in the window."""
    require_constant(dense_matrix((1, len(given.coeffs)), given.coeffs), x, "the list of coefficients")
    (a, b), (c, d) = (map(with_decimals, ends) for ends in (given.domain, given.window))
    if a == b or c == d:
        raise InputError(f"the domain {given.domain} and the window {given.window} must each have two different ends")

    def origin_of(point: int) -> Expr:
        exact = a + (point - c) * (b - a) / (d - c)
        return exact if exact.is_Integer else faithful([exact], least_precision(given.domain))[0]

    family = _FAMILIES[given.kind]() if given.kind in _FAMILIES else MONOMIALS
    own, is_unmapped = family, (a, b) == (c, d)
    if is_unmapped or given.kind in ("Chebyshev", "Legendre"):
        if not is_unmapped:
            own = _FAMILIES[given.kind](interval=(origin_of(-1), origin_of(1)))
        value = reading.from_table([[coeff] for coeff in given.coeffs], (1, 1), x, own)
    else:  # no basis has this scale, so the coefficients change
        own = MonomialBasis(origin_of(0)) if family == MONOMIALS else family
        point = c + (x - a) * (d - c) / (b - a)
        total = Add(*[with_decimals(coeff) * family(k, point) for k, coeff in enumerate(given.coeffs)])
        value = reading.from_entries([total], (1, 1), x, own, precision=least_precision(given.coeffs))
    return value if basis is None else arithmetic.to_basis(value, as_basis(basis))
