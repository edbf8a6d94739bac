"""`StandardTriple`."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from sympy import Abs, Dummy, Expr, ImmutableMatrix, ImmutableSparseMatrix, Max, S, eye

from ..algebra.determinants import determinant
from ..algebra.elimination import transfer
from ..algebra.matrices import Sparse, to_sparse
from ..algebra.univariate import lowest_terms
from ..bases.scheme import Scheme, Workspace
from ..compat.lazy import deferred
from ..compat.settings import kept_property
from ..errors import InputTypeError, SingularError
from ..formulas import kept, kept_polynomial, kept_quotient
from ..inputs import as_index, as_scalar, as_variable, brief, is_variable, require_constant, require_same_variable
from ..kinds import IndexLike, MatrixLike, ScalarLike, Shape, Variable
from ..limits import MAX_SOLVED_PENCIL_SIZE, check_limit
from ..linearization import algebra, display, steps
from ..linearization.evaluation import values_at
from ..linearization.graph import Node, pencil_of, polynomial_of, postorder, scale_of, with_precision, workspace
from ..linearization.nodes import Algebraic, Companion, Explicit, Flipped, Transformed, Transposed
from ..linearization.operands import as_constant, as_polynomial
from ..linearization.pencils.algebraic import Pencil
from ..linearization.verification import is_triple_of
from ..native import InVariable, Multiplies, Transform
from ..polynomials import arithmetic
from ..polynomials.powers import Powers
from ..polynomials.value import Value
from ..ring import Frac, dense_matrix, faithful, least, least_precision, with_decimals
from ..symbolic_sizes import heir_for, resized
from .expansion import Expansion
from .triple_analysis import Analysed

# Above this size the matrices are returned as sparse ones.
_MAX_DENSE_SIZE = 200

Block = ImmutableMatrix | ImmutableSparseMatrix


def written(block: Sparse, shape: Shape, size: int, write: Callable[[Frac], Expr]) -> Block:
    """One of the matrices of a pencil with `size` rows."""
    matrix = ImmutableSparseMatrix(*shape, {key: write(value) for key, value in block.items()})
    return matrix if size > _MAX_DENSE_SIZE else ImmutableMatrix(matrix)


class StandardTriple(Multiplies, Analysed, display.Displayed, InVariable):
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

    var: Variable
    _node: Node

    def __new__(cls, *args: Any, **named: Any) -> Any:
        args += tuple(named.pop(name) for name in ("X", "C1", "C0", "Y", "z")[len(args) :] if name in named)
        if len(args) not in (2, 5) or named:
            raise InputTypeError(
                f"StandardTriple takes X, C1, C0, Y and the variable, got {len(args) + len(named)} arguments"
            )
        if heir := heir_for(StandardTriple, *(args if len(args) == 5 else (e for step in args[0] for e in step))):
            return heir(*args)
        if len(args) == 5:
            return cls._checked(Explicit(*args[:4]), as_variable(args[4]))
        node, var = steps.from_steps(args[0]), args[1]  # the object's own args
        return cls._checked(node, var) if is_variable(var) else from_graph(node, Dummy("z"))._at(var)

    @classmethod
    def _checked(cls, root: Node, var: Variable) -> StandardTriple:
        for node in postorder(root):
            for matrix in node.constants():
                require_constant(matrix, var, "a matrix of the triple")
            if isinstance(node, Companion):
                Scheme(node.basis).require_free_of(var)
        return from_graph(root, var, cls)

    def _with(self, node: Node, *operands: Node | Value) -> StandardTriple:
        precision = least(self._node.precision, *(operand.precision for operand in operands))
        return from_graph(with_precision(node, precision), self.var, type(self))

    @classmethod
    def algebraic(cls, a: Operand, b: Operand, c0: MatrixLike, d0: MatrixLike | None = None) -> StandardTriple:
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
        if heir := heir_for(StandardTriple, a, b, c0, d0):
            return heir.algebraic(a, b, c0, d0)
        var = next((p.var for p in (a, b) if isinstance(p, StandardTriple | Expansion)), None)
        if var is None:
            raise InputTypeError(
                f"a or b must be a StandardTriple or a MatrixPolynomial, got {brief(a)} and {brief(b)}"
            )
        first, second = (as_graph(p, var) for p in (a, b))
        d0 = eye(first.order) if d0 is None else as_constant(d0, var, "d0")
        return from_graph(Algebraic(first, second, d0, as_constant(c0, var, "c0")), var, cls)

    # The matrices.

    @property
    def size(self) -> int:
        """The number of rows of the pencil."""
        return self._node.size

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the polynomial."""
        return self._node.order, self._node.order

    @kept_property
    def _built(self) -> tuple[Workspace, Pencil]:
        space = workspace(self._node, self.var)
        return space, pencil_of(self._node, space)

    def _written(self, block: Sparse, rows: int, cols: int, write: Callable[[Frac], Expr] | None = None) -> Block:
        return written(block, (rows, cols), self.size, write or partial(kept, self._built[0]))

    @kept_property
    def X(self) -> Block:
        """The output matrix, as wide as the pencil."""
        return self._written(self._built[1].x, self.shape[0], self.size)

    @kept_property
    def C1(self) -> Block:
        """The coefficient of z in the pencil ``z C1 - C0``."""
        return self._written(self._built[1].c1, self.size, self.size)

    @kept_property
    def C0(self) -> Block:
        """The negated constant term of the pencil ``z C1 - C0``."""
        return self._written(self._built[1].c0, self.size, self.size)

    @kept_property
    def Y(self) -> Block:
        """The input matrix, as tall as the pencil."""
        return self._written(self._built[1].y, self.size, self.shape[0])

    def pencil(self) -> Block:
        """The matrix ``z C1 - C0``."""
        space, pencil = self._built
        return self._written(
            pencil.matrix(space), self.size, self.size, lambda p: kept_polynomial(space, p.coefficients())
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
        values = [lowest_terms(e.refactored()) for row in rows for e in row]
        return dense_matrix(self.shape, [kept_quotient(space, e) for e in values])

    def as_matrix(self) -> Block:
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
        return self._written(to_sparse(rows), size, size, lambda value: kept(space, value.refactored()))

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
        powers = Powers(algebra.expansion_of(self._node, self.var))
        return dense_matrix(self.shape, [powers.kept(place) for place in range(self.shape[0] ** 2)])

    def det(self) -> Expr:
        """det P(z), which is ``det(z C1 - C0) / scale``."""
        space = workspace(self._node, self.var)
        det = determinant(space, polynomial_of(self._node, space))
        return kept_polynomial(space, det.coefficients())

    @kept_property
    def scale(self) -> Expr:
        """The constant with ``det(z C1 - C0) = scale * det P(z)``."""
        space = workspace(self._node, self.var)
        return kept(space, scale_of(self._node, space))

    def verify(self, P: Operand) -> bool:
        """Whether the resolvent is ``P**-1`` and ``det(z C1 - C0) / det P`` is a nonzero constant.

        The check is exact, and works on the four matrices, not on how they were made. Where there
        are floats, which arithmetic has rounded, the last three digits of each may differ.
        """
        self._require_solvable()
        target = algebra.expansion_of(as_graph(P, self.var), self.var) if isinstance(P, StandardTriple) else P
        return is_triple_of(self._node, as_polynomial(target, self.var, self.shape[0]))

    # New triples.

    def transpose(self) -> StandardTriple:
        """The triple ``(Y.T, C1.T, C0.T, X.T)`` of the transposed polynomial."""
        return self._with(self._node.parts[0] if isinstance(self._node, Transposed) else Transposed(self._node))

    def flip(self) -> StandardTriple:
        """The triple of the same polynomial with the pencil's rows and columns reversed."""
        return self._with(self._node.parts[0] if isinstance(self._node, Flipped) else Flipped(self._node))

    def transform(self, E: MatrixLike, F: MatrixLike) -> StandardTriple:
        """The triple ``(X F, E C1 F, E C0 F, E Y)`` of the same polynomial.

        `E` and `F` are constant and invertible; a scalar stands for that multiple of the identity.
        """
        return self._with(Transformed(self._node, as_constant(E, self.var, "E"), as_constant(F, self.var, "F")))

    def _product(self, other: Any, reflected: bool) -> Any:
        if isinstance(other, StandardTriple):
            return self._with(algebra.product(self._node, as_graph(other, self.var)), other._node)
        try:
            factor = as_polynomial(other, self.var, self.shape[0], scalar_as_multiple=True)
        except InputTypeError:
            return NotImplemented
        return self._with(algebra.times_polynomial(self._node, factor, on_left=reflected), factor)

    def __truediv__(self, other: ScalarLike) -> StandardTriple:
        if isinstance(other, StandardTriple):
            return NotImplemented
        if not (precision := least_precision([reciprocal := S.One / other])):
            return self._product(reciprocal, reflected=True)
        exact = 1 / with_decimals(as_scalar(other, "the divisor"))
        return from_graph(with_precision(graph_of(faithful([exact], precision)[0] * self), precision), self.var)

    def __add__(self, other: Operand | Value) -> StandardTriple:
        node = self._node
        if isinstance(other, StandardTriple):
            node, smaller = sorted((node, as_graph(other, self.var)), key=lambda n: -n.grade)
            other = algebra.expansion_of(smaller, self.var)
        try:
            term = as_polynomial(other, self.var, node.order)
        except InputTypeError:
            return NotImplemented
        return self._with(algebra.plus(node, term), node, term)

    __radd__ = __add__

    def __neg__(self) -> StandardTriple:
        return -1 * self

    def __sub__(self, other: Operand) -> StandardTriple:
        if isinstance(other, StandardTriple):
            return self + -other
        return self + arithmetic.negated(as_polynomial(other, self.var, self.shape[0]))

    def __rsub__(self, other: MatrixLike) -> StandardTriple:
        return -self + other

    def __pow__(self, exponent: IndexLike) -> StandardTriple:
        return self._with(algebra.power(self._node, as_index(exponent, "the exponent of a triple")))

    # SymPy's protocol.

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(resized(old, new, self), new)

    def _at(self, point: Any) -> Any:
        if is_variable(point) and (point == self.var or point not in self.free_symbols):
            return self._checked(self._node, point)
        return dense_matrix(self.shape, values_at(self._node, point))

    def _map(self, transform: Transform) -> StandardTriple:
        return self._checked(steps.mapped_graph(self._node, transform, bases_too=True), self.var)

    def _map_values(self, transform: Transform) -> StandardTriple:
        return self._checked(steps.mapped_graph(self._node, transform, bases_too=False), self.var)

    def _sympyrepr(self, printer: Any) -> str:
        return f"StandardTriple({steps.steps_repr(printer, self.args[0].args)}, {printer._print(self.var)})"


Operand = StandardTriple | MatrixLike
"""A triple, a polynomial, or a matrix or scalar that is one."""


def from_graph(node: Node, var: Variable, cls: type[StandardTriple] = StandardTriple) -> StandardTriple:
    obj = deferred(cls, lambda: (steps.to_steps(node), var))
    obj._node, obj.var = node, var
    return obj


def graph_of(triple: StandardTriple) -> Node:
    return triple._node


def as_graph(operand: Operand, var: Variable) -> Node:
    """The graph of a triple in `var`, or the companion pencil of a polynomial."""
    if not isinstance(operand, StandardTriple):
        return Companion.of(as_polynomial(operand, var))
    require_same_variable(var, operand.var)
    return operand._node


def companion_triple(value: Value) -> StandardTriple:
    return from_graph(Companion.of(value), value.var)
