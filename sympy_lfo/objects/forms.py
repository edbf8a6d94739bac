"""Normal forms of a matrix polynomial with their transforms, division, and null spaces."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Literal, TypeVar, cast

from sympy import ImmutableMatrix

from ..algebra.matrices import Rows
from ..bases.scheme import Workspace
from ..errors import DimensionError
from ..inputs import is_matrix_like, shape_text
from ..kinds import MatrixLike, ScalarLike, Shape
from ..polynomials.value import from_polynomials
from ..ring import Field
from ..structure.case_split import diagonal_matrix
from ..structure.cases import written_factor
from ..structure.division import divided, value_at_matrix
from ..structure.last_digits import check_rank, check_structure
from ..structure.normal_forms import hermite, popov, transforms
from ..structure.reduction import reducible
from .expansion import as_polynomial
from .matrix_arithmetic import MatrixArithmetic, as_exact_matrix

Public = TypeVar("Public", bound="Forms")


class Forms(MatrixArithmetic):
    """Polynomial results are in the polynomial's own basis. With parameters they are generic."""

    def _from_rows(self: Public, space: Workspace, rows: Rows, shape: Shape) -> Public:
        return self._of(from_polynomials(space, [entry for row in rows for entry in row], shape, self.basis))

    def smith_decomposition(self: Public) -> tuple[ImmutableMatrix, Public, Public]:
        """``(S, U, V)`` with ``U P V = S``, where S is `smith_form` and U and V are unimodular.

        Examples
        --------
        >>> S, U, V = MatrixPolynomial([[s, 1], [0, s]], s).smith_decomposition()
        >>> S.tolist(), U.as_explicit().tolist(), V.as_explicit().tolist()
        ([[1, 0], [0, s**2]], [[1, 0], [s, -1]], [[0, 1], [1, -s]])
        """
        space, (rows, cols) = reducible(self._value), self.shape
        check_structure(self._value)
        diagonal, left, right = transforms.smith_decomposition(space, self._value.rows(space), self.shape)
        form = diagonal_matrix(tuple(written_factor(space, p) for p in diagonal), self.shape)
        return form, self._from_rows(space, left, (rows, rows)), self._from_rows(space, right, (cols, cols))

    def _row_form(self: Public, kernel: Callable[[Field, Rows, Shape], tuple[Rows, Rows]]) -> tuple[Public, Public]:
        space = reducible(self._value)
        form, transform = kernel(space, self._value.rows(space), self.shape)
        check_rank(self._value, sum(map(any, form)))
        return self._from_rows(space, form, self.shape), self._from_rows(space, transform, (self.rows, self.rows))

    def hermite_form(self: Public) -> tuple[Public, Public]:
        """``(H, U)`` with ``U P = H`` and U unimodular.

        H is in row echelon form, and each pivot is monic and of higher degree than the entries above it.

        Examples
        --------
        >>> [M.as_explicit().tolist() for M in MatrixPolynomial([[s, 1], [1, s]], s).hermite_form()]
        [[[1, s], [0, s**2 - 1]], [[0, 1], [-1, s]]]
        """
        return self._row_form(hermite.hermite_form)

    def popov_form(self: Public) -> tuple[Public, Public]:
        """``(H, U)`` with ``U P = H`` and U unimodular, where the rows of H have the least possible degrees.

        The pivot of a row is its last entry of highest degree. It is monic, of higher degree than the rest of its
        column, and to the right of the pivot above it. Zero rows come last.

        Examples
        --------
        >>> MatrixPolynomial([[1, s], [0, s**2 - 1]], s).popov_form()[0].as_explicit().tolist()
        [[s, 1], [1, s]]
        """
        return self._row_form(popov.popov_form)

    def nullspace(self: Public) -> list[Public]:
        """A minimal polynomial basis of the right null space, as columns in Popov form by ascending degree.

        ``P.T.nullspace()`` gives the left one.

        Examples
        --------
        >>> [list(v.as_explicit()) for v in MatrixPolynomial([[s, -1, 0], [0, s, -a]], s).nullspace()]
        [[a, a*s, s**2]]
        """
        value = self._value.transposed()
        space = reducible(value)
        basis = popov.left_null_basis(space, value.rows(space), value.shape)
        if basis:  # its degrees fall where an eigenvalue appears
            check_structure(self._value)
        else:
            check_rank(self._value, self.cols)
        return [self._from_rows(space, [vector], (self.cols, 1)) for vector in basis]

    def div(self: Public, other: MatrixLike, side: Literal["right", "left"] = "right") -> tuple[Public, Public]:
        """``(Q, R)`` with ``A = Q B + R`` and ``R B**-1`` strictly proper, for a regular B or a scalar.

        On the left, ``A = B Q + R`` and ``B**-1 R`` is strictly proper. ``divmod(A, B)`` divides on the right.

        Examples
        --------
        >>> A = MatrixPolynomial([[s**2, 1], [0, s]], s)
        >>> [M.as_explicit().tolist() for M in divmod(A, Matrix([[s, a], [0, s]]))]
        [[[s, -a], [0, 1]], [[0, 1], [0, 0]]]
        """
        quotient, remainder = divided(self._value, as_polynomial(other, self._value, "the divisor"), side)
        return self._of(quotient), self._of(remainder)

    def __divmod__(self, other: MatrixLike) -> Any:
        return NotImplemented if self._operand(other) is None else self.div(other)

    def __rdivmod__(self, other: MatrixLike) -> Any:
        if self._operand(other) is None:
            return NotImplemented
        dividend = as_polynomial(other, self._value, "the dividend")
        return tuple(map(self._of, divided(dividend, self._value, "right", self.basis)))

    def gcrd(self: Public, other: MatrixLike) -> tuple[Public, Public, Public]:
        """``(G, X, Y)`` with ``X A + Y B = G``, the square greatest common right divisor in Popov form.

        G is the identity exactly if A and B are right coprime. If it is regular, ``A.div(G)`` gives A's other factor.

        Examples
        --------
        >>> [M.as_explicit()[0] for M in MatrixPolynomial(s**2 - 1, s).gcrd(s**2 - s)]
        [s - 1, 1, -1]
        """
        first, second = self._value, as_polynomial(other, self._value, "the other matrix")
        if first.shape[1] != second.shape[1]:
            shapes = f"{shape_text(first.shape)} and {shape_text(second.shape)}"
            raise DimensionError(f"a common right divisor needs equally many columns, got {shapes}")
        space, size = reducible(first, second), self.cols
        check_structure(first, second)
        parts = popov.gcrd(space, first.rows(space), second.rows(space), size)
        widths = size, first.shape[0], second.shape[0]
        divisor, x, y = (self._from_rows(space, rows, (size, width)) for rows, width in zip(parts, widths))
        return divisor, x, y

    def gcld(self: Public, other: MatrixLike) -> tuple[Public, Public, Public]:
        """``(G, X, Y)`` with ``A X + B Y = G``, a greatest common left divisor: the transposes of `gcrd`."""
        second = as_polynomial(other, self._value, "the other matrix")
        if self.rows != second.shape[0]:
            shapes = f"{shape_text(self.shape)} and {shape_text(second.shape)}"
            raise DimensionError(f"a common left divisor needs equally many rows, got {shapes}")
        divisor, x, y = self.T.gcrd(self._of(second.transposed()))
        return divisor.T, x.T, y.T

    def __call__(self, point: ScalarLike | MatrixLike) -> Any:
        """The value at a number or an expression, or the right value at a square matrix X: the sum of P_k phi_k(X).

        That is the remainder of the division by ``s*I - X`` on the right.
        """
        if is_matrix_like(point):
            return value_at_matrix(self._value, as_exact_matrix(point, "the point"))
        return super().__call__(cast(ScalarLike, point))
