"""`Eigenstructure`, and Jordan chains at one eigenvalue."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from mpmath.libmp import prec_to_dps
from sympy import CRootOf, Expr, ImmutableMatrix, Pow, S
from sympy.core._print_helpers import Printable

from ..algebra import elimination, univariate
from ..algebra.matrices import Rows
from ..errors import InputError, NoClosedFormError
from ..inputs import brief
from ..polynomials.value import Value, workspace
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset
from ..ring import Frac, Ring
from . import roots
from .normal_forms import popov, smith
from .normal_forms.chains import jordan_chains
from .normal_forms.division import Divisor, degree, reversal
from .reduction import reducible

Counts = tuple[int, ...]
Chains = list[list[ImmutableMatrix]]


@dataclass(frozen=True, repr=False)
class Eigenstructure(Typeset, Printable):
    """The rank, elementary divisors and minimal indices of a matrix polynomial.

    `MatrixPolynomial.eigenstructure` returns one. It displays as a table, and every tuple in it ascends.

    Parameters
    ----------
    rank : int
        The normal rank: the rank over the rational functions.
    finite : dict
        For each monic irreducible factor, its exponents in the invariant factors that it divides. These are the
        partial multiplicities of its roots.
    infinite : tuple of int
        The partial multiplicities of the eigenvalue 0 of the reversal. They depend on the grade.
    right_indices, left_indices : tuple of int
        The degrees of a minimal basis of the right and of the left null space.

    Notes
    -----
    Each parameter is also an attribute. Factors are irreducible over the rationals, extended by the parameters and by
    the ``I`` and radicals that the matrix holds. By the index sum theorem, the degrees of the finite elementary
    divisors, `infinite` and the indices add up to `rank` times the grade.

    References
    ----------
    F. De Terán, F. M. Dopico and D. S. Mackey, Spectral equivalence of matrix polynomials and the index sum theorem,
    Linear Algebra Appl. 459 (2014).

    Examples
    --------
    >>> found = MatrixPolynomial([[s**2, s, 0], [0, 0, s**2]], s).eigenstructure()
    >>> found.rank, found.finite, found.right_indices
    (2, {s: (1, 2)}, (1,))
    """

    rank: int
    finite: dict[Expr, Counts]
    infinite: Counts
    right_indices: Counts
    left_indices: Counts
    _var: Any = field(default=None, compare=False, init=False)

    def _summary(self) -> str | None:
        if not too_long(self.finite):
            return None
        return f"<Eigenstructure of rank {self.rank}; see .finite, .infinite, .right_indices and .left_indices>"

    def _sympystr(self, printer: Any) -> str:
        if summary := self._summary():
            return summary
        finite = ", ".join(f"{printer._print(factor)}: {counts}" for factor, counts in self.finite.items())
        indices = f"right_indices={self.right_indices}, left_indices={self.left_indices}"
        return f"Eigenstructure(rank={self.rank}, finite={{{finite}}}, infinite={self.infinite}, {indices})"

    _sympyrepr = _sympystr

    def _layout(self, sheet: Sheet) -> None:
        rows: list[tuple[str | Expr, Counts]] = [
            ("rank", (self.rank,)),
            *(self.finite.items() or [("finite", ())]),
            ("infinite", self.infinite),
            ("right indices", self.right_indices),
            ("left indices", self.left_indices),
        ]
        sheet.var = self._var
        sheet.formula(sheet.table([(name, ", ".join(map(str, counts)) or "none") for name, counts in rows]))


def eigenstructure(value: Value) -> Eigenstructure:
    space = reducible(value)
    rows = value.rows(space)
    invariants = [p for p in smith.invariant_factors(space, rows, value.shape) if p]
    rank = len(invariants)
    right, left = (
        tuple(map(degree, popov.left_null_basis(space, side.rows(space), side.shape))) if side.shape[0] > rank else ()
        for side in (value.transposed(), value)
    )
    # The index sum theorem leaves this much for infinity; how it is shared out takes an elimination.
    rest = rank * value.grade - sum(right + left) - sum(p.degree() for p in invariants)
    infinite = smith.partial_multiplicities_at_zero(space, reversal(space, rows, value.grade)) if rest > 1 else [rest]
    found = Eigenstructure(rank, _finite(space, invariants), tuple(filter(None, infinite)), right, left)
    object.__setattr__(found, "_var", value.var)  # only for the display, so no argument of the frozen class
    return found


def _finite(space: Ring, invariants: list[Frac]) -> dict[Expr, Counts]:
    found = []
    for factor, _ in roots.factors_of(space, [p for p in invariants if p.degree()], coprime=True):
        divisor = Divisor(factor)
        exponents = tuple(filter(None, (divisor.order_in(p) for p in invariants)))
        found.append((univariate.monic(factor).coefficients(), exponents))
    written = [space.write_polynomial(coeffs) for coeffs, _ in found]
    if len(set(written)) < len(written):  # rounding would make two factors one
        with space.exactly():
            written = [space.write_polynomial(coeffs) for coeffs, _ in found]
    order = roots.in_order([(space.write(-coeffs[0]), i) for i, (coeffs, _) in enumerate(found)])
    return {written[i]: found[i][1] for _, i in sorted(order, key=lambda item: len(found[item[1]][0]))}


def chains_at(value: Value, point: Expr) -> Chains:
    """A canonical system of Jordan chains at `point`, which may be ``oo``."""
    finite = point is not S.Infinity
    # Arithmetic in the root of a known factor is far simpler than in its radicals.
    nested = point.has(CRootOf) or any(not (p.base.is_Rational or p.exp.is_Integer) for p in point.atoms(Pow))
    if nested and (found := _chains_at_listed(value, point, None)):
        return found
    space = workspace(value, exprs=[point] if finite else [])
    rows = value.rows(space) if finite else reversal(space, value.rows(space), value.grade)
    modulus = space.x - space.read(point) if finite else space.x
    ((_, chains),) = jordan_chains(space, rows, elimination.rank(space, rows, value.shape), modulus)
    if chains or not finite or not space.precision:
        return [[ImmutableMatrix([space.write(entry) for entry in vector]) for vector in chain] for chain in chains]
    if found := _chains_at_listed(value, point, prec_to_dps(space.precision) - 2):
        return found
    raise InputError(f"{brief(point)} is not an eigenvalue to all its digits; take one from eigenvals()")


def _chains_at_listed(value: Value, point: Expr, digits: int | None) -> Chains:
    """The same if `point` is a root as `eigenvals` writes it, or is one root to that many `digits`."""

    def listed(factor: Frac) -> list[Expr]:
        with suppress(NoClosedFormError):
            return [root for root in roots.roots_of(space, factor) if root == point or _is_near(root, point, digits)]
        return []

    space = workspace(value)
    rows: Rows = value.rows(space)
    invariants = [p for p in smith.invariant_factors(space, rows, value.shape) if p]
    factors = [factor for factor, _ in roots.factors_of(space, invariants[-1:])]
    matches = [(factor, root) for factor in factors for root in listed(factor)]
    if len(matches) > 1:
        raise InputError(f"{len(matches)} eigenvalues round to {brief(point)}; give the matrix exact entries")
    for whole, root in matches:
        for factor, chains in jordan_chains(space, rows, len(invariants), whole):
            if factor is whole or listed(factor):
                return [[ImmutableMatrix(roots.values_at(space, v, factor, root)) for v in chain] for chain in chains]
    return []


def _is_near(root: Expr, point: Expr, digits: int | None) -> bool:
    if not (digits and root.is_number and point.is_number):
        return False
    return bool(abs((root.evalf(digits + 5) - point).expand()) <= abs(point) / S(10) ** digits)
