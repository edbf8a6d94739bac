"""`StandardTriple.eigenvals` and `neigenvals`, a factor at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from sympy import Expr

from ..algebra.determinants import determinant
from ..algebra.univariate import coprime_factors
from ..errors import MissingExtraError, ZeroDivisorError
from ..kinds import Variable
from ..limits import MAX_EIGENVALUES, check_limit
from ..linearization.algebra import expansion_of, factors_of
from ..linearization.graph import Node, polynomial_of, with_precision, workspace
from ..numeric.extras import load
from ..structure import roots
from .expansion import from_value
from .matrix_polynomial import MatrixPolynomial
from .triple_analysis import use_spectra

# Up to this many eigenvalues the whole is expanded in no time, and its roots take a fraction of a second.
_FEW = 100


def _expanded(root: Node, var: Variable) -> MatrixPolynomial:
    return from_value(MatrixPolynomial, expansion_of(root, var))


def _factors(root: Node, var: Variable) -> Iterator[tuple[Node, int]]:
    """Those whose eigenvalues together are the whole's. With a singular one they need not be."""
    factors = factors_of(root) if root.order * root.grade > _FEW else Counter([root])
    if root not in factors and not all(node.monic or _is_regular(node, var) for node in factors):
        factors = Counter([root])
    return ((with_precision(node, root.precision), count) for node, count in factors.items())


def _is_regular(node: Node, var: Variable) -> bool:
    return _expanded(node, var).is_regular


class _Spectra:
    def exact(self, root: Node, var: Variable) -> dict[Expr, int]:
        factors = list(_factors(root, var))
        if len(factors) == 1:
            ((node, count),) = factors
            return {value: count * times for value, times in _expanded(node, var).eigenvals().items()}
        # Solved apart, two factors could write a root that they share in two ways.
        space = workspace(root, var)
        dets = [(determinant(space, polynomial_of(node, space)), count) for node, count in factors]
        parts = [(part, count * times) for det, count in dets for part, times in roots.factors_of(space, [det])]
        with suppress(ZeroDivisorError):  # those that agree only on some pieces stay apart
            parts = coprime_factors(parts)
        found: Counter[Expr] = Counter()
        for part, count in parts:
            found.update({value: count * times for value, times in roots.eigenvalues(space, [part]).items()})
        return dict(roots.in_order(list(found.items())))

    def numerical(self, root: Node, var: Variable, digits: int) -> list[Expr]:
        check_limit(root.order * root.grade, MAX_EIGENVALUES, "the number of eigenvalues")
        found = [(value, count) for node, count in _factors(root, var) for value in _digits_of(node, var, digits)]
        return [value for value, count in roots.in_order(found) for _ in range(count)]


def _digits_of(root: Node, var: Variable, digits: int) -> list[Expr]:
    if root.order == 1 and root.parts and root.grade > _FEW:
        with suppress(MissingExtraError):
            if found := load("structured.refine", "neigenvals", "numeric").refined_roots(root, digits):
                return found
    return _expanded(root, var).neigenvals(digits)


use_spectra(_Spectra())
