"""The exact structure of a matrix polynomial of any shape and rank: Smith form, eigenvalues and chains."""

from __future__ import annotations

import math
from typing import Literal, TypeVar, overload

from sympy import Expr, ImmutableMatrix, S

from ..algebra import elimination
from ..algebra.determinants import block_determinants, determinant
from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..errors import InputError, SingularError
from ..inputs import as_index, as_scalar, brief, require_square
from ..kinds import IndexLike, ScalarLike
from ..limits import MAX_DIGITS, check_limit
from ..polynomials.value import MONOMIALS, from_polynomials, workspace
from ..ring import Frac, dense_matrix
from ..structure import roots
from ..structure.case_split import case_split, diagonal_matrix
from ..structure.cases import Cases, written_factor
from ..structure.eigenstructure import Eigenstructure, chains_at, eigenstructure
from ..structure.last_digits import check_rank, check_structure
from ..structure.normal_forms import smith
from ..structure.normal_forms.division import reversal
from ..structure.normal_forms.weierstrass import weierstrass_form
from ..structure.reduction import reducible
from .forms import Forms

Public = TypeVar("Public", bound="Structure")


class Structure(Forms):
    """With parameters a result is generic; ``cases=True`` gives it for all their values, as `Cases`."""

    def _read(self) -> tuple[Workspace, Rows]:
        space = workspace(self._value)
        return space, self._value.rows(space)

    @overload
    def rank(self, *, cases: Literal[False] = False) -> int: ...
    @overload
    def rank(self, *, cases: Literal[True]) -> Cases: ...
    def rank(self, *, cases: bool = False) -> int | Cases:
        """The normal rank: the rank for all but finitely many values of the variable.

        With parameters the result is generic; `cases` adds the values that lower it.

        Examples
        --------
        >>> MatrixPolynomial([[s, a*s], [b, 1]], s).rank(cases=True)
        Cases((1, Eq(a*b, 1)), (2, True))
        """
        if cases:
            return case_split(self, *self._read(), "rank")
        rank = elimination.rank(*self._read(), self.shape)
        check_rank(self._value, rank)
        return rank

    @property
    def is_regular(self) -> bool:
        """Whether the polynomial is square and its determinant not identically zero, for generic parameters."""
        return self.rows == self.cols == self.rank()

    @property
    def is_unimodular(self) -> bool:
        """Whether the determinant is a nonzero constant, for generic parameters."""
        if self.rows == self.cols:
            check_structure(self._value, finite=False)
        return self.rows == self.cols and len(determinant(*self._read()).coefficients()) == 1

    @overload
    def invariant_factors(self, *, cases: Literal[False] = False) -> tuple[Expr, ...]: ...
    @overload
    def invariant_factors(self, *, cases: Literal[True]) -> Cases: ...
    def invariant_factors(self, *, cases: bool = False) -> tuple[Expr, ...] | Cases:
        """The diagonal of the Smith form: monic polynomials, each dividing the next, then zeros.

        With parameters the result is generic; `cases` adds the values at which it is wrong.

        Examples
        --------
        >>> MatrixPolynomial(diag(s + a**2, s + b), s).invariant_factors(cases=True)
        Cases(((a**2 + s, a**2 + s), Eq(a**2, b)), ((1, (a**2 + s)*(b + s)), True))
        """
        space, rows = self._read()
        if cases:
            return case_split(self, space, rows, "invariant_factors")
        check_structure(self._value)
        return tuple(written_factor(space, p) for p in smith.invariant_factors(space, rows, self.shape))

    @overload
    def smith_form(self, *, cases: Literal[False] = False) -> ImmutableMatrix: ...
    @overload
    def smith_form(self, *, cases: Literal[True]) -> Cases: ...
    def smith_form(self, *, cases: bool = False) -> ImmutableMatrix | Cases:
        """The Smith normal form, with the `invariant_factors` on its diagonal.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1, 0], [0, s, 0], [0, 0, s*(s + a)]], s).smith_form().diagonal().tolist()
        [[1, s, s**2*(a + s)]]
        """
        if cases:
            return case_split(self, *self._read(), "smith_form")
        return diagonal_matrix(self.invariant_factors(), self.shape)

    def eigenstructure(self) -> Eigenstructure:
        """The rank, the partial multiplicities of all eigenvalues, and the minimal indices; generic with parameters.

        Examples
        --------
        >>> MatrixPolynomial([[s**2, s, 0], [0, 0, s - 1]], s).eigenstructure()
        Eigenstructure(rank=2, finite={s: (1,), s - 1: (1,)}, infinite=(1,), right_indices=(1,), left_indices=())
        """
        result = eigenstructure(self._value)
        check_structure(self._value)
        return result

    def _regular_blocks(self, space: Workspace, rows: Rows) -> list[Frac] | None:
        """Factors of the determinant; None if the polynomial is not regular."""
        dets = block_determinants(space, rows) if self.rows == self.cols else [space.zero]
        if any(det.is_zero() for det in dets):
            return None
        for det in dets if len(dets) > 1 else ():
            det.coefficients()[-1].require_regular()  # or the degrees of the blocks need not add up
        return dets

    def _characteristic(self, space: Workspace, rows: Rows) -> list[Frac]:
        """Polynomials whose roots together are the finite eigenvalues."""
        dets = self._regular_blocks(space, rows)
        return [p for p in smith.invariant_factors(space, rows, self.shape) if p.degree()] if dets is None else dets

    def eigenvals(self) -> dict[Expr, int]:
        """The points where the rank drops, as ``{value: algebraic multiplicity}``, in radicals or as `CRootOf`.

        With parameters the result is generic: at special values eigenvalues may meet or become
        infinite. With floats the values are floats. If some eigenvalue has no exact form,
        `NoClosedFormError` is raised rather than a shorter list returned.

        Examples
        --------
        >>> MatrixPolynomial([[s**2 - a, 1], [0, (s - 1)**2]], s).eigenvals()
        {1: 2, -sqrt(a): 1, sqrt(a): 1}
        >>> MatrixPolynomial([[s**2 - 1, s - 1]], s).eigenvals()
        {1: 1}
        """
        space, rows = self._read()
        check_structure(self._value)
        return roots.eigenvalues(space, self._characteristic(space, rows))

    def eigenvects(self) -> list[tuple[Expr, int, list[ImmutableMatrix]]]:
        """``(value, algebraic multiplicity, basis of the null space of P(value))`` for each finite eigenvalue.

        That space includes the values of `nullspace`; `jordan_chains` leaves them out. With parameters the
        result is generic, as in `eigenvals`.

        Examples
        --------
        >>> [(value, list(v)) for value, _, (v,) in MatrixPolynomial([[s, 2], [1, s]], s).eigenvects()]
        [(-sqrt(2), [sqrt(2), 1]), (sqrt(2), [-sqrt(2), 1])]
        """
        space, rows = self._read()
        check_structure(self._value)
        return roots.eigenvectors(space, rows, self._characteristic(space, rows))

    def jordan_chains(self, value: ScalarLike) -> list[list[ImmutableMatrix]]:
        """A canonical system of Jordan chains at `value`: one for each partial multiplicity, shortest first.

        A chain starts with an eigenvector, and P(s) times the sum of ``chain[k] * (s - value)**k`` vanishes at
        `value` to the order of its length. At ``oo`` they are the chains of the `reversal` at 0.

        Examples
        --------
        >>> [[list(v) for v in chain] for chain in MatrixPolynomial([[s - a, 1], [0, s - a]], s).jordan_chains(a)]
        [[[1, 0], [0, -1]]]
        """
        if isinstance(value, Expr | float) and value in (S.Infinity, S.NegativeInfinity, S.ComplexInfinity):
            check_structure(self._value, finite=False)
            return chains_at(self._value, S.Infinity)
        point = as_scalar(value, "the eigenvalue")
        if self.var in point.free_symbols:
            raise InputError(f"an eigenvalue cannot depend on the variable {self.var}, got {brief(point)}")
        check_structure(self._value)
        return chains_at(self._value, point)

    def weierstrass_form(self: Public) -> tuple[Public, ImmutableMatrix, ImmutableMatrix]:
        """``(W, U, V)`` with ``U P V = W = diag(s I - J, s N - I)``, for a regular pencil.

        U and V are constant, N is nilpotent and J is in Jordan form. No root is taken: an irreducible factor of
        higher degree has its companion matrix in place of the eigenvalue, and I in place of 1.

        Examples
        --------
        >>> W, U, V = MatrixPolynomial([[s, 1, 0], [1, 0, 0], [1, s, s + a]], s).weierstrass_form()
        >>> W.as_explicit().tolist()
        [[a + s, 0, 0], [0, -1, s], [0, 0, -1]]
        """
        require_square(self.shape, "the Weierstrass form")
        if self._value.degree > 1:
            raise InputError(
                f"the Weierstrass form needs a pencil, got degree {self._value.degree}; "
                "standard_triple().pencil() has the same finite eigenvalues"
            )
        space = reducible(self._value)
        rows = self._value.rows(space)
        if (dets := self._regular_blocks(space, rows)) is None:
            raise SingularError(
                "the Weierstrass form needs a regular pencil, but this one is singular: its determinant is "
                "identically zero. eigenstructure() gives its Kronecker structure"
            )
        check_structure(self._value)
        parts = weierstrass_form(space, rows, roots.factors_of(space, dets, coprime=True))
        form, left, right = ([entry for row in part for entry in row] for part in parts)
        pencil = self._of(from_polynomials(space, form, self.shape, MONOMIALS, grade=1))
        U, V = (dense_matrix(self.shape, list(map(space.write, entries))) for entries in (left, right))
        return pencil, U, V

    @overload
    def infinite_multiplicity(self, *, cases: Literal[False] = False) -> int: ...
    @overload
    def infinite_multiplicity(self, *, cases: Literal[True]) -> Cases: ...
    def infinite_multiplicity(self, *, cases: bool = False) -> int | Cases:
        """The number of infinite eigenvalues; if P is regular, n times the grade less the degree of the determinant.

        With parameters the result is generic; `cases` adds the values that change it.
        """
        space, rows = self._read()
        if cases:
            return case_split(self, space, rows, "infinite_multiplicity")
        check_structure(self._value, finite=False)
        if (dets := self._regular_blocks(space, rows)) is None:
            return sum(smith.partial_multiplicities_at_zero(space, reversal(space, rows, self._value.grade)))
        return self.rows * self._value.grade - sum(len(det.coefficients()) - 1 for det in dets)

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """All finite eigenvalues to `n` correct digits, repeated by multiplicity.

        They are the roots of an exact polynomial, so clustered and repeated ones are as accurate
        as any. The digits are relative to each value's modulus; they are sorted by real part.

        Examples
        --------
        >>> MatrixPolynomial((s - Rational(3, 2))**3*(s**2 - 2), s).neigenvals(8)
        [-1.4142136, 1.4142136, 1.5000000, 1.5000000, 1.5000000]
        """
        digits = as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        space, rows = self._read()
        check_structure(self._value, finite=False)
        det = math.prod(self._characteristic(space, rows), start=space.one)
        return roots.numerical_roots(space, det.cancel(), digits)
