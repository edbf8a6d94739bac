"""`StandardTriple`."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from sympy import Abs, Dummy, Expr, ImmutableMatrix, ImmutableSparseMatrix, Max, S, Symbol, eye

from ..bases.base import Workspace, require_free_of
from ..bases.expansion import Expansion
from ..errors import InputTypeError, SingularError
from ..inputs import as_index, as_variable, brief, is_variable, require_constant, require_same_variable
from ..kernels.determinants.blocks import determinant
from ..kernels.linear.elimination import transfer
from ..kernels.linear.matrices import Sparse, to_sparse
from ..kernels.pencils.algebraic import Pencil
from ..kernels.univariate import lowest_terms
from ..limits import MAX_SOLVED_PENCIL_SIZE, check_limit
from ..native import InVariable, Lazy, Multiplies, Transform
from . import algebra, display, steps
from .graph import Node, in_order, pencil_of, polynomial_of, scale_of, workspace
from .nodes import Algebraic, Companion, Explicit, Flipped, Transformed, Transposed
from .operands import as_constant, as_polynomial
from .verification import is_triple_of

# Above this size the matrices are returned as sparse ones.
_MAX_DENSE_SIZE = 200


class StandardTriple(Multiplies, display.Displayed, InVariable, Lazy):
    """A generalized standard triple: ``X (z C1 - C0)**-1 Y = P(z)**-1`` for a square polynomial P.

    ``StandardTriple(X, C1, C0, Y, z)`` takes your own matrices; `MatrixPolynomial.standard_triple`,
    `algebraic` and `linearize` make them. The operators ``*``, ``+``, ``-`` and ``**`` give the
    triple of a product or sum without expanding it. A composed triple keeps its parts and writes
    its matrices only when asked; above size 200 they are sparse.

    Examples
    --------
    >>> T = MatrixPolynomial(z + 1, z).standard_triple()
    >>> M = z*T*T + a
    >>> M.C0.tolist()
    [[-1, 0, -a], [-1, 0, 0], [0, -1, -1]]
    >>> M.verify(z*(z + 1)**2 + a)
    True

    References
    ----------
    E. Y. S. Chan, *Algebraic Companions and Linearizations*, PhD thesis, Western University, 2019.
    """

    _op_priority = 13.0  # above MatrixPolynomial

    var: Symbol
    _node: Node

    def __new__(cls, *args: Any, **named: Any) -> Any:
        args += tuple(named.pop(name) for name in ("X", "C1", "C0", "Y", "z")[len(args) :] if name in named)
        if len(args) not in (2, 5) or named:
            raise InputTypeError(
                f"StandardTriple takes X, C1, C0, Y and the variable, got {len(args) + len(named)} arguments"
            )
        if len(args) == 5:
            return cls._checked(Explicit(*args[:4]), as_variable(args[4]))
        node, var = steps.from_steps(args[0]), args[1]  # the object's own args
        return cls._checked(node, var) if is_variable(var) else cls._of(node, Dummy("z"))._at(var)

    @classmethod
    def _of(cls, node: Node, var: Symbol) -> StandardTriple:
        obj = cls._deferred(lambda: (steps.to_steps(node), var))
        obj._node, obj.var = node, var
        return obj

    @classmethod
    def _checked(cls, root: Node, var: Symbol) -> StandardTriple:
        for node in in_order(root):
            for matrix in node.constants():
                require_constant(matrix, var, "a matrix of the triple")
            if isinstance(node, Companion):
                require_free_of(node.basis, var)
        return cls._of(root, var)

    def _with(self, node: Node) -> StandardTriple:
        return self._of(node, self.var)

    @classmethod
    def algebraic(cls, a: Any, b: Any, c0: Any, d0: Any = None) -> StandardTriple:
        """The triple of ``z a(z) d0 b(z) + c0``, in the layout of Theorem 4.3.5 of Chan (2019).

        Parameters
        ----------
        a, b : StandardTriple, MatrixPolynomial or BasisPolynomial
            In any bases. One of the two may be a plain matrix or expression.
        c0, d0 : matrix
            Constant, and possibly singular; `d0` is the identity by default.

        Examples
        --------
        >>> p = MatrixPolynomial.from_coeffs([1, 0, 3], z, LagrangeBasis([-1, 0, 1]))
        >>> q = MatrixPolynomial.from_coeffs([1, 2, 1], z, OrthogonalBasis.jacobi(alpha, beta))
        >>> StandardTriple.algebraic(p, q, c).verify(z*p*q + c)
        True
        """
        var = next((p.var for p in (a, b) if isinstance(p, StandardTriple | Expansion)), None)
        if var is None:
            raise InputTypeError(
                f"a or b must be a StandardTriple or a MatrixPolynomial, got {brief(a)} and {brief(b)}"
            )
        first, second = (cls._node_of(p, var) for p in (a, b))
        d0 = eye(first.order) if d0 is None else as_constant(d0, var, "d0")
        return cls._of(Algebraic(first, second, d0, as_constant(c0, var, "c0")), var)

    @staticmethod
    def _node_of(value: Any, var: Symbol) -> Node:
        if not isinstance(value, StandardTriple):
            return Companion.of(as_polynomial(value, var))
        require_same_variable(var, value.var)
        return value._node

    # The matrices.

    @property
    def size(self) -> int:
        """The number of rows of the pencil."""
        return self._node.size

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the polynomial."""
        return self._node.order, self._node.order

    @cached_property
    def _built(self) -> tuple[Workspace, Pencil]:
        space = workspace(self._node, self.var)
        return space, pencil_of(self._node, space)

    def _written(self, block: Sparse, rows: int, cols: int, write: Any = None) -> Any:
        values = {key: (write or self._built[0].write)(value) for key, value in block.items()}
        matrix = ImmutableSparseMatrix(rows, cols, values)
        return matrix if self.size > _MAX_DENSE_SIZE else ImmutableMatrix(matrix)

    @cached_property
    def X(self) -> Any:
        """The output matrix, as wide as the pencil."""
        return self._written(self._built[1].x, self.shape[0], self.size)

    @cached_property
    def C1(self) -> Any:
        """The coefficient of z in the pencil ``z C1 - C0``."""
        return self._written(self._built[1].c1, self.size, self.size)

    @cached_property
    def C0(self) -> Any:
        """The negated constant term of the pencil ``z C1 - C0``."""
        return self._written(self._built[1].c0, self.size, self.size)

    @cached_property
    def Y(self) -> Any:
        """The input matrix, as tall as the pencil."""
        return self._written(self._built[1].y, self.size, self.shape[0])

    def pencil(self) -> Any:
        """The matrix ``z C1 - C0``."""
        space, pencil = self._built
        return self._written(
            pencil.matrix(space), self.size, self.size, lambda p: space.write_polynomial(p.coefficients())
        )

    def _require_solvable(self) -> None:
        check_limit(self.size, MAX_SOLVED_PENCIL_SIZE, "the size of the pencil to solve exactly")

    def resolvent(self) -> ImmutableMatrix:
        """``X (z C1 - C0)**-1 Y`` in lowest terms, computed from the pencil itself."""
        self._require_solvable()
        space, pencil = self._built
        try:
            rows = pencil.resolvent(space)[1]
        except ZeroDivisionError:
            raise SingularError("the pencil is singular: det(z C1 - C0) is identically zero") from None
        return ImmutableMatrix(
            *self.shape, [space.write_quotient(lowest_terms(e.refactored())) for row in rows for e in row]
        )

    def as_matrix(self) -> Any:
        """The comrade matrix ``C1**-1 C0``; `SingularError` if C1 is singular."""
        if self._node.monic:
            return self.C0
        self._require_solvable()
        (space, pencil), size = self._built, self.size
        try:
            rows = transfer(space, {(i, i): space.one for i in range(size)}, pencil.c1, pencil.c0, size, (size, size))[
                1
            ]
        except ZeroDivisionError:
            raise SingularError("C1 is singular, so there is no comrade matrix; use pencil()") from None
        return self._written(to_sparse(rows), size, size, lambda value: space.write(value.refactored()))

    def height(self) -> Expr:
        """The largest absolute value of an entry of C1 or C0."""
        space, pencil = self._built
        return Max(
            S.Zero,
            *map(Abs, {space.write(value) for block in (pencil.c1, pencil.c0) for value in block.values()}),
        )

    # The polynomial.

    def as_explicit(self) -> ImmutableMatrix:
        """P(z) as an ordinary matrix, expanded from the parts and not from the pencil."""
        return algebra.expansion_of(self._node, self.var)._explicit

    def det(self) -> Expr:
        """det P(z), which is ``det(z C1 - C0) / scale``."""
        space = workspace(self._node, self.var)
        return space.write_polynomial(determinant(space, polynomial_of(self._node, space)).coefficients())

    @cached_property
    def scale(self) -> Expr:
        """The constant with ``det(z C1 - C0) = scale * det P(z)``."""
        space = workspace(self._node, self.var)
        return space.write(scale_of(self._node, space))

    def verify(self, P: Any) -> bool:
        """Whether the resolvent is ``P**-1`` and ``det(z C1 - C0) / det P`` is a nonzero constant.

        The check is exact, and works on the four matrices, not on how they were made. Where there
        are floats, which arithmetic has rounded, the last three digits of each may differ.
        """
        self._require_solvable()
        target = algebra.expansion_of(self._node_of(P, self.var), self.var) if isinstance(P, StandardTriple) else P
        return is_triple_of(self._node, as_polynomial(target, self.var, self.shape[0]))

    # New triples.

    def transpose(self) -> StandardTriple:
        """The triple ``(Y.T, C1.T, C0.T, X.T)`` of the transposed polynomial."""
        return self._with(self._node.parts[0] if isinstance(self._node, Transposed) else Transposed(self._node))

    def flip(self) -> StandardTriple:
        """The triple of the same polynomial with the pencil's rows and columns reversed."""
        return self._with(self._node.parts[0] if isinstance(self._node, Flipped) else Flipped(self._node))

    def transform(self, E: Any, F: Any) -> StandardTriple:
        """The triple ``(X F, E C1 F, E C0 F, E Y)`` of the same polynomial.

        `E` and `F` are constant and invertible; a scalar stands for that multiple of the identity.
        """
        return self._with(Transformed(self._node, as_constant(E, self.var, "E"), as_constant(F, self.var, "F")))

    def _product(self, other: Any, reflected: bool) -> Any:
        if isinstance(other, StandardTriple):
            return self._with(algebra.product(self._node, self._node_of(other, self.var)))
        try:
            factor = as_polynomial(other, self.var, self.shape[0], scalar_as_multiple=True)
        except InputTypeError:
            return NotImplemented
        return self._with(algebra.times_polynomial(self._node, factor, on_left=reflected))

    def __truediv__(self, other: Any) -> Any:
        return self._product(S.One / other, reflected=True) if not isinstance(other, StandardTriple) else NotImplemented

    def __add__(self, other: Any) -> Any:
        node = self._node
        if isinstance(other, StandardTriple):
            node, smaller = sorted((node, self._node_of(other, self.var)), key=lambda n: -n.grade)
            other = algebra.expansion_of(smaller, self.var)
        try:
            term = as_polynomial(other, self.var, node.order)
        except InputTypeError:
            return NotImplemented
        return self._with(algebra.plus(node, term))

    __radd__ = __add__

    def __neg__(self) -> StandardTriple:
        return -1 * self

    def __sub__(self, other: Any) -> Any:
        return self + (
            -other if isinstance(other, StandardTriple) else as_polynomial(other, self.var)._map_values(lambda e: -e)
        )

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __pow__(self, exponent: Any) -> StandardTriple:
        return self._with(algebra.power(self._node, as_index(exponent, "the exponent of a triple")))

    # SymPy's protocol.

    def _at(self, point: Any) -> Any:
        if is_variable(point):
            return self._checked(self._node, point)
        return algebra.expansion_of(self._node, self.var)(point)

    def _map(self, transform: Transform) -> Any:
        return self.func(steps.mapped_steps(self.args[0], transform, bases_too=True), self.var)  # type: ignore[arg-type]

    def _map_values(self, transform: Transform) -> Any:
        return self.func(steps.mapped_steps(self.args[0], transform, bases_too=False), self.var)  # type: ignore[arg-type]

    def _sympyrepr(self, printer: Any) -> str:
        return f"StandardTriple({steps.steps_repr(printer, self.args[0].args)}, {printer._print(self.var)})"
