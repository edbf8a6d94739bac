"""The exact structure of a matrix polynomial: rank, Smith form and eigenvalues."""

from __future__ import annotations

import math

from sympy import Expr, ImmutableMatrix, S

from ..bases.scheme import Workspace
from ..errors import SingularError
from ..inputs import as_index, require_square
from ..kernels.determinants.blocks import block_determinants, determinant
from ..kernels.linear import elimination
from ..kernels.linear.matrices import Rows
from ..kernels.normal_forms import smith
from ..kinds import IndexLike
from ..limits import MAX_DIGITS, check_limit
from ..ring import Frac
from ..values import workspace
from . import roots
from .arithmetic import MatrixArithmetic


class Structure(MatrixArithmetic):
    def _read(self) -> tuple[Workspace, Rows]:
        space = workspace(self._value)
        return space, self._value.rows(space)

    def rank(self) -> int:
        """The normal rank: the rank for all but finitely many values of the variable.

        With parameters the result is generic; special values may lower it.
        """
        return elimination.rank(*self._read(), self.shape)

    @property
    def is_regular(self) -> bool:
        """Whether the polynomial is square and its determinant not identically zero, for generic parameters."""
        return self.rows == self.cols == self.rank()

    @property
    def is_unimodular(self) -> bool:
        """Whether the determinant is a nonzero constant, for generic parameters."""
        return self.rows == self.cols and len(determinant(*self._read()).coefficients()) == 1

    def smith_form(self) -> ImmutableMatrix:
        """The Smith normal form: monic polynomials on the diagonal, each dividing the next, then zeros.

        With parameters the result is generic; at special values the factors may be shared otherwise.

        Examples
        --------
        >>> MatrixPolynomial([[s, 1, 0], [0, s, 0], [0, 0, s*(s - a)]], s).smith_form().diagonal().tolist()
        [[1, s, s**2*(-a + s)]]
        """
        space, rows = self._read()
        diagonal = [space.write_quotient(p) for p in smith.invariant_factors(space, rows, self.shape)]
        return ImmutableMatrix(*self.shape, lambda i, j: diagonal[i] if i == j else S.Zero)

    def _characteristic(self, space: Workspace, rows: Rows, what: str) -> list[Frac]:
        """Polynomials whose roots together are the finite eigenvalues."""
        require_square(self.shape, what)
        dets = block_determinants(space, rows)
        if any(det.is_zero() for det in dets):
            raise SingularError(
                f"{what} needs a regular matrix polynomial, but this one is singular: its determinant is "
                "identically zero. smith_form() shows where its rank drops"
            )
        for det in dets if len(dets) > 1 else ():
            det.coefficients()[-1].require_regular()  # or the degrees of the blocks need not add up
        return dets

    def eigenvals(self) -> dict[Expr, int]:
        """All finite eigenvalues as ``{value: algebraic multiplicity}``, in radicals or as `CRootOf`.

        With parameters the result is generic: at special values eigenvalues may meet or become
        infinite. With floats the values are floats. If some eigenvalue has no exact form,
        `NoClosedFormError` is raised rather than a shorter list returned.

        Examples
        --------
        >>> MatrixPolynomial([[s**2 - a, 1], [0, (s - 1)**2]], s).eigenvals()
        {1: 2, -sqrt(a): 1, sqrt(a): 1}
        """
        space, rows = self._read()
        return roots.eigenvalues(space, self._characteristic(space, rows, "eigenvals"))

    def eigenvects(self) -> list[tuple[Expr, int, list[ImmutableMatrix]]]:
        """``(value, algebraic multiplicity, basis of the null space of P(value))`` for each finite eigenvalue.

        With parameters the result is generic, as in `eigenvals`.

        Examples
        --------
        >>> [(value, list(v)) for value, _, (v,) in MatrixPolynomial([[s, 2], [1, s]], s).eigenvects()]
        [(-sqrt(2), [sqrt(2), 1]), (sqrt(2), [-sqrt(2), 1])]
        """
        space, rows = self._read()
        return roots.eigenvectors(space, rows, self._characteristic(space, rows, "eigenvects"))

    def infinite_multiplicity(self) -> int:
        """The number of infinite eigenvalues: n times the grade, less the degree of the determinant.

        With parameters the result is generic; special values may raise it.
        """
        dets = self._characteristic(*self._read(), "infinite_multiplicity")
        return self.rows * self._value.grade - sum(len(det.coefficients()) - 1 for det in dets)

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """All finite eigenvalues to `n` correct digits, repeated by multiplicity.

        They are the roots of the exact determinant, so clustered and repeated ones are as accurate
        as any. The digits are relative to each value's modulus; they are sorted by real part.

        Examples
        --------
        >>> MatrixPolynomial((s - Rational(3, 2))**3*(s**2 - 2), s).neigenvals(8)
        [-1.4142136, 1.4142136, 1.5000000, 1.5000000, 1.5000000]
        """
        digits = as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        space, rows = self._read()
        det = math.prod(self._characteristic(space, rows, "neigenvals"), start=space.one)
        return roots.numerical_roots(space, det.cancel(), digits)
