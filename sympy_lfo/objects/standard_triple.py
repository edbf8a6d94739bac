"""`StandardTriple`, and its subclass for blocks of symbolic size. The work is done in `linearization`."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NoReturn

from mpmath.libmp import dps_to_prec
from sympy import BlockMatrix, Dummy, Expr, Float, ImmutableMatrix, MatrixExpr, S, Tuple, eye, sympify
from sympy.printing.printer import Printer

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..compat.lazy import deferred
from ..compat.settings import lazy_property
from ..errors import DimensionError, InputError, InputTypeError, LFOError, MissingExtraError, UndecidedZeroWarning
from ..inputs import (
    as_index,
    as_matrix,
    as_scalar,
    as_variable,
    brief,
    is_matrix_like,
    is_variable,
    require_constant,
    require_same_variable,
    shape_text,
)
from ..kinds import IndexLike, MatrixLike, ScalarLike, Variable
from ..limits import MAX_DEGREE, MAX_DIGITS, MAX_TYPESET_SIZE, check_limit
from ..linearization import compiled, display, eigenvalues, equivalence, evaluation, steps
from ..linearization.algebra import WITH_ENTRIES, expansion_of
from ..linearization.graph import Node, postorder, require_solvable, with_precision
from ..linearization.matrices import NAMES, PencilMatrices, PencilMatrix
from ..linearization.named_blocks import constructions, proof
from ..linearization.named_blocks.algebra import WITH_BLOCKS
from ..linearization.named_blocks.constructions import BlockNode, Partitioned
from ..linearization.named_blocks.explicit import explicit
from ..linearization.named_blocks.samples import samples
from ..linearization.nodes import Algebraic, Companion, Explicit, Flipped, Transformed, Transposed
from ..linearization.verification import is_triple_of
from ..native import InVariable, Name, Transform
from ..numeric.extras import load
from ..polynomials import arithmetic
from ..polynomials.named_blocks.block_value import BlockValue
from ..polynomials.named_blocks.data import is_concrete, mapped_data
from ..polynomials.named_blocks.operands import as_constant, as_series
from ..polynomials.named_blocks.operations import refuse
from ..polynomials.named_blocks.words import Block, as_expression, read, shape_of
from ..polynomials.value import Value
from ..printing import tex
from ..printing.sheet import Sheet
from ..printing.typeset import Typeset
from ..ring import canonical, faithful, least, least_precision, precision_of, roundoff, with_decimals
from ..symbolic_sizes import MissingMemberError, has_symbolic_size, readable, resized
from .expansion import Expansion, as_polynomial, has_no_variable
from .of_blocks import OfBlocks


class StandardTriple(Typeset, InVariable):
    """A generalized standard triple: ``X (z C1 - C0)**-1 Y = P(z)**-1`` for a square polynomial P.

    ``StandardTriple(X, C1, C0, Y, z)`` takes your own matrices; `MatrixPolynomial.standard_triple`,
    `algebraic` and `linearize` make them. The operators ``*``, ``+``, ``-`` and ``**`` give the
    triple of a product or sum without expanding it.

    Parameters
    ----------
    X, C1, C0, Y : matrix
        Constant matrices of the shapes n x N, N x N, N x N and N x n. They may be matrix expressions of
        symbolic size. That they are a standard triple is not checked here; `verify` does that.
    z : Symbol
        The variable.

    Raises
    ------
    DimensionError
        If the shapes do not fit together.
    InputError
        If a matrix contains the variable.

    Notes
    -----
    A composed triple keeps its parts, and builds its matrices only when asked. Above size 200 they are sparse.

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

    def __new__(cls, *args: Any, **named: Any) -> StandardTriple:
        args += tuple(named.pop(name) for name in (*NAMES, "z")[len(args) :] if name in named)
        if len(args) not in (2, 5) or named:
            raise InputTypeError(
                f"StandardTriple takes X, C1, C0, Y and the variable, got {len(args) + len(named)} arguments"
            )
        if any(map(has_symbolic_size, args if len(args) == 5 else (e for step in args[0] for e in step))):
            return BlockTriple(*args)
        if len(args) == 5:
            return cls._checked(Explicit(*args[:4]), as_variable(args[4]))
        node, var = steps.from_steps(args[0]), args[1]  # the object's own args
        return cls._checked(node, var) if is_variable(var) else from_graph(node, Dummy("z"))._at(var)

    @classmethod
    def _checked(cls, root: Node, var: Variable) -> StandardTriple:
        """The triple of a graph, after a check that no constant of it contains `var`."""
        for node in postorder(root):
            for matrix in node.constants():
                require_constant(matrix, var, "a matrix of the triple")
            if isinstance(node, Companion):
                Scheme(node.basis).require_free_of(var)
        return from_graph(root, var, cls)

    def _derived(self, node: Node, *operands: Node | Value) -> StandardTriple:
        """The triple of a graph that was made from this one and `operands`, with the least of their precisions."""
        precision = least(self._node.precision, *(operand.precision for operand in operands))
        return from_graph(with_precision(node, precision), self.var, type(self))

    @classmethod
    def algebraic(cls, a: Operand, b: Operand, c0: MatrixLike, d0: MatrixLike | None = None) -> StandardTriple:
        """The triple of ``z a(z) d0 b(z) + c0``, built from those of `a` and `b`.

        Parameters
        ----------
        a, b : StandardTriple, MatrixPolynomial or BasisPolynomial
            In any bases. One of the two may be a plain matrix or expression.
        c0, d0 : matrix
            Constant, and possibly singular; `d0` is the identity by default.

        Returns
        -------
        StandardTriple
            Its pencil has one block row more than those of `a` and `b` together.

        Raises
        ------
        InputTypeError
            If neither `a` nor `b` has a variable of its own.
        DimensionError
            If the four do not have one size.

        Examples
        --------
        >>> p = MatrixPolynomial.from_coeffs([1, 0, 3], z, LagrangeBasis([-1, 0, 1]))
        >>> q = MatrixPolynomial.from_coeffs([1, 2, 1], z, OrthogonalBasis.jacobi(alpha, beta))
        >>> StandardTriple.algebraic(p, q, c).verify(z*p*q + c)
        True

        References
        ----------
        E. Y. S. Chan, *Algebraic Companions and Linearizations* (2019), Theorem 4.3.5.
        """
        if any(map(has_symbolic_size, (a, b, c0, d0))):
            return BlockTriple.algebraic(a, b, c0, d0)
        var = _with_variable(*((b, a) if has_no_variable(a) else (a, b))).var
        first, second = as_graph(a, var), as_graph(b, var)
        d0 = eye(first.order) if d0 is None else _as_constant_matrix(d0, var, "d0")
        return from_graph(Algebraic(first, second, d0, _as_constant_matrix(c0, var, "c0")), var, cls)

    # The matrices.

    @property
    def size(self) -> int:
        """The number of rows of the pencil."""
        return self._node.size

    @property
    def shape(self) -> tuple[int, int]:
        """The shape of the polynomial."""
        return self._node.order, self._node.order

    @lazy_property
    def _matrices(self) -> PencilMatrices:
        return PencilMatrices(self._node, self.var)

    @lazy_property
    def X(self) -> PencilMatrix:
        """The output matrix, as wide as the pencil."""
        return self._matrices.named("X")

    @lazy_property
    def C1(self) -> PencilMatrix:
        """The coefficient of z in the pencil ``z C1 - C0``."""
        return self._matrices.named("C1")

    @lazy_property
    def C0(self) -> PencilMatrix:
        """The negated constant term of the pencil ``z C1 - C0``."""
        return self._matrices.named("C0")

    @lazy_property
    def Y(self) -> PencilMatrix:
        """The input matrix, as tall as the pencil."""
        return self._matrices.named("Y")

    def pencil(self) -> PencilMatrix:
        """The matrix ``z C1 - C0``.

        Returns
        -------
        ImmutableMatrix, or ImmutableSparseMatrix above size 200

        Examples
        --------
        >>> MatrixPolynomial(z**2 + a*z + b, z).standard_triple().pencil().tolist()
        [[a + z, b], [-1, z]]
        """
        return self._matrices.pencil()

    def resolvent(self) -> ImmutableMatrix:
        """``X (z C1 - C0)**-1 Y``, computed from the pencil itself.

        Returns
        -------
        ImmutableMatrix
            Rational functions in lowest terms. For a standard triple of P this is the inverse of P.

        Raises
        ------
        SingularError
            If the determinant of the pencil is identically zero.

        Examples
        --------
        >>> linearize(z*(z + 1)**2 + 2, z).resolvent().tolist()
        [[1/((z + 2)*(z**2 + 1))]]
        """
        require_solvable(self._node)
        return self._matrices.resolvent()

    def as_matrix(self) -> PencilMatrix:
        """The comrade matrix ``C1**-1 C0``, whose eigenvalues are those of the pencil.

        Returns
        -------
        ImmutableMatrix, or ImmutableSparseMatrix above size 200

        Raises
        ------
        SingularError
            If C1 is singular.

        Examples
        --------
        >>> MatrixPolynomial(2*z**2 + 3, z).standard_triple().as_matrix().tolist()
        [[0, -3/2], [1, 0]]
        """
        if self._node.monic:
            return self.C0
        require_solvable(self._node)
        return self._matrices.comrade()

    def height(self) -> Expr:
        """The largest absolute value of an entry of C1 or C0.

        Returns
        -------
        Expr
            A number, or a `Max` if entries have parameters.

        Examples
        --------
        >>> linearize((z + 1)**4, z).height(), linearize(expand((z + 1)**4), z).height()
        (1, 6)
        """
        return self._matrices.height()

    # The polynomial.

    def as_explicit(self) -> ImmutableMatrix:
        """The polynomial P, expanded from the parts and not from the pencil.

        Returns
        -------
        ImmutableMatrix
            Its entries are in powers of the variable.

        Raises
        ------
        InputError
            If your own matrices are a part, and are the standard triple of no polynomial.

        Examples
        --------
        >>> gallery.mandelbrot(3, z).as_explicit().tolist()
        [[z**3 + 2*z**2 + z + 1]]
        """
        return evaluation.expanded(self._node, self.var)

    def __call__(self, point: ScalarLike) -> ImmutableMatrix:
        """The value of P at `point`, computed through the recursion without expanding it.

        Parameters
        ----------
        point : scalar

        Returns
        -------
        ImmutableMatrix
            Exact for exact input. With floats every digit is correct, by interval arithmetic at a rising precision.

        Raises
        ------
        LimitError
            If an exact value would be too long. A float as the point has no such limit.

        Notes
        -----
        The function that `lambdify` makes raises its precision until the digits settle. It first tries an array
        in doubles, and keeps those values whose error bound is below 1e-10 of their modulus.

        Examples
        --------
        >>> T = gallery.mandelbrot(201, z)
        >>> T(-1)[0], T(-1.9)[0]
        (1, 0.995887017799444)
        """
        at = as_scalar(point, "the point")
        return self._at(at).as_explicit() if self._renames(at) else evaluation.value_at(self._node, at)

    def det(self) -> Expr:
        """The determinant of P, which is ``det(z C1 - C0) / scale``.

        Returns
        -------
        Expr
            A polynomial in powers of the variable.

        Examples
        --------
        >>> MatrixPolynomial([[z, 1], [-1, z]], z).standard_triple().det()
        z**2 + 1
        """
        return evaluation.expanded_determinant(self._node, self.var)

    @lazy_property
    def scale(self) -> Expr:
        """The constant with ``det(z C1 - C0) = scale * det P(z)``."""
        return evaluation.determinant_ratio(self._node, self.var)

    def eigenvals(self) -> dict[Expr, int]:
        """The finite eigenvalues of P, exactly. Each distinct factor of a product is expanded alone.

        Returns
        -------
        dict
            ``{value: algebraic multiplicity}``, as from `MatrixPolynomial.eigenvals`.

        Raises
        ------
        NoClosedFormError
            If some eigenvalue has no exact form.

        Examples
        --------
        >>> (gallery.euclid(2, z)**10**6).eigenvals()
        {-1/2 - sqrt(3)*I/2: 1000000, -1/2 + sqrt(3)*I/2: 1000000}
        """
        return eigenvalues.exact(self._node, self.var)

    def neigenvals(self, n: IndexLike = 15) -> list[Expr]:
        """All finite eigenvalues of P, to `n` correct digits.

        Parameters
        ----------
        n : int, optional
            The number of digits, relative to the modulus of each value.

        Returns
        -------
        list of numbers
            Repeated by multiplicity and sorted by real part, as from `MatrixPolynomial.neigenvals`.

        Raises
        ------
        InputError
            If the determinant has parameters.

        Notes
        -----
        The factors of a product are solved one at a time. With the ``numeric`` extra, the simple roots of a scalar
        recursion above degree 100 are refined through the recursion, and their digits are proved there. Any other
        factor is expanded.

        Examples
        --------
        >>> gallery.mandelbrot(8, z).neigenvals(25)[0]
        -1.999774048693727323471701
        """
        digits = as_index(n, "the number of digits", minimum=1)
        check_limit(digits, MAX_DIGITS, "the number of digits")
        return eigenvalues.numerical(self._node, self.var, digits, _refined_roots)

    # The pencil as a linearization of the polynomial.

    def verify(self, P: Operand) -> bool:
        """Whether the four matrices are a standard triple of `P`.

        Parameters
        ----------
        P : polynomial, matrix, scalar or StandardTriple
            A triple stands for its polynomial.

        Returns
        -------
        bool
            True if the resolvent is ``P**-1`` and ``det(z C1 - C0) / det P`` is a nonzero constant.

        Raises
        ------
        DimensionError
            If `P` has another shape than the triple's polynomial.

        Notes
        -----
        The check is exact, and works on the four matrices, not on how they were made. Floats have been rounded, so
        with them it allows for what a change in the last three digits of each number could do.

        Examples
        --------
        >>> T = linearize(z*(z + 1)**2 + 1, z)
        >>> T.verify(z**3 + 2*z**2 + z + 1), T.verify(z**3 + 1)
        (True, False)
        """
        require_solvable(self._node)
        target = expansion_of(as_graph(P, self.var), self.var) if isinstance(P, StandardTriple) else P
        return is_triple_of(self._node, _as_value(target, self.var, self.shape[0]))

    def unimodular_equivalence(self) -> tuple[ImmutableMatrix, ImmutableMatrix]:
        """The matrices that prove the pencil to be a linearization of P, which may be singular.

        Returns
        -------
        E, F : ImmutableMatrix
            Polynomial matrices with constant nonzero determinants and ``E (z C1 - C0) F = diag(P, I)``. The first
            block column of F takes an eigenvector of P to one of the pencil.

        Raises
        ------
        InputError
            If your own matrices are no standard triple.

        Examples
        --------
        >>> T = MatrixPolynomial(z**2 + a*z + b, z).standard_triple()
        >>> E, F = T.unimodular_equivalence()
        >>> E.tolist(), F.tolist()
        ([[1, a + z], [0, -1]], [[z, 1], [1, 0]])
        """
        return equivalence.unimodular_equivalence(self._node, self.var)

    @property
    def is_strong(self) -> bool:
        """Whether the pencil also has the partial multiplicities of P at infinity, for generic parameters.

        The grade of P is that of a companion's polynomial, the sum of the grades in a product, and for your own
        matrices their size over that of P, rounded up.

        Examples
        --------
        >>> p, q = MatrixPolynomial([[z**2 + 1, z], [2, z]], z), MatrixPolynomial([[z, 1], [0, 2]], z)
        >>> p.standard_triple().is_strong, StandardTriple.algebraic(p, q, eye(2)).is_strong
        (True, False)
        """
        return equivalence.is_strong(self._node, self.var)

    # New triples.

    def transpose(self) -> StandardTriple:
        """The triple of the transposed polynomial.

        Returns
        -------
        StandardTriple
            With the matrices ``(Y.T, C1.T, C0.T, X.T)``.

        Examples
        --------
        >>> MatrixPolynomial(z**2 + a*z + b, z).standard_triple().transpose().pencil().tolist()
        [[a + z, -1], [b, z]]
        """
        return self._derived(self._node.parts[0] if isinstance(self._node, Transposed) else Transposed(self._node))

    def flip(self) -> StandardTriple:
        """Another triple of the same polynomial.

        Returns
        -------
        StandardTriple
            Its pencil has the rows and the columns in reverse order.

        Examples
        --------
        >>> MatrixPolynomial(z**2 + a*z + b, z).standard_triple().flip().pencil().tolist()
        [[z, -1], [b, a + z]]
        """
        return self._derived(self._node.parts[0] if isinstance(self._node, Flipped) else Flipped(self._node))

    def transform(self, E: MatrixLike, F: MatrixLike) -> StandardTriple:
        """The triple of the same polynomial with the strictly equivalent pencil ``E (z C1 - C0) F``.

        Parameters
        ----------
        E, F : matrix or scalar
            Constant, invertible and of the pencil's size. A scalar stands for that multiple of the identity.

        Returns
        -------
        StandardTriple
            With the matrices ``(X F, E C1 F, E C0 F, E Y)``.

        Raises
        ------
        SingularError
            If `E` or `F` is singular.

        Examples
        --------
        >>> MatrixPolynomial(z**2 + a, z).standard_triple().transform(diag(1, 2), 1).pencil().tolist()
        [[z, a], [-2, 2*z]]
        """
        E, F = _as_constant_matrix(E, self.var, "E"), _as_constant_matrix(F, self.var, "F")
        return self._derived(Transformed(self._node, E, F))

    def __mul__(self, other: Operand) -> StandardTriple:
        """The triple of the product with a triple, a polynomial, a constant matrix or a scalar.

        A constant factor adds no rows to the pencil unless it is singular.
        """
        return self._product(other, reflected=False)

    def __rmul__(self, other: Operand) -> StandardTriple:
        return self._product(other, reflected=True)

    __matmul__ = __mul__
    __rmatmul__ = __rmul__

    def _product(self, other: Any, reflected: bool) -> Any:
        if isinstance(other, StandardTriple):
            return self._derived(WITH_ENTRIES.product(self._node, as_graph(other, self.var)), other._node)
        try:
            factor = _as_value(other, self.var, self.shape[0], scalar_as_multiple=True)
        except InputTypeError:
            return NotImplemented
        return self._derived(WITH_ENTRIES.times_polynomial(self._node, factor, on_left=reflected), factor)

    def __truediv__(self, other: ScalarLike) -> StandardTriple:
        """The triple of the quotient by a constant scalar."""
        if isinstance(other, StandardTriple):
            return NotImplemented
        if not (precision := least_precision([reciprocal := S.One / other])):
            return self._product(reciprocal, reflected=True)
        exact = 1 / with_decimals(as_scalar(other, "the divisor"))
        return from_graph(with_precision(graph_of(faithful([exact], precision)[0] * self), precision), self.var)

    def __add__(self, other: Operand) -> StandardTriple:
        """The triple of ``a + c``, where a is this triple's polynomial.

        Notes
        -----
        The pencil keeps its size if a constant W has ``X (z C1 - C0)**-1 W = a**-1 c``, or a constant U has
        ``U (z C1 - C0)**-1 Y = c a**-1``. That is so for a constant c, and for an invertible C1 with
        ``deg c < deg a``. Otherwise the pencil grows by ``deg c - 1`` blocks. Of two triples that are added,
        the one of lower grade is expanded.
        """
        if isinstance(other, StandardTriple):
            larger, smaller = sorted((self._node, as_graph(other, self.var)), key=lambda node: -node.grade)
            return self._plus(larger, expansion_of(smaller, self.var))
        try:
            term = _as_value(other, self.var, self.shape[0])
        except InputTypeError:
            return NotImplemented
        return self._plus(self._node, term)

    __radd__ = __add__

    def _plus(self, node: Node, term: Value) -> StandardTriple:
        return self._derived(WITH_ENTRIES.plus(node, _as_value(term, self.var, node.order)), node, term)

    def __neg__(self) -> StandardTriple:
        return -1 * self

    def __sub__(self, other: Operand) -> StandardTriple:
        if isinstance(other, StandardTriple):
            return self + -other
        return self._plus(self._node, arithmetic.negated(_as_value(other, self.var, self.shape[0])))

    def __rsub__(self, other: MatrixLike) -> StandardTriple:
        return -self + other

    def __pow__(self, exponent: IndexLike) -> StandardTriple:
        """The triple of a nonnegative integer power."""
        return self._derived(WITH_ENTRIES.power(self._node, as_index(exponent, "the exponent of a triple")))

    # SymPy's protocol.

    def subs(self, *args: Any, **options: Any) -> StandardTriple | ImmutableMatrix:
        """Substitute for parameters, or for the variable.

        Parameters
        ----------
        *args, **options
            As for `Basic.subs`.

        Returns
        -------
        StandardTriple or ImmutableMatrix
            The value of P if the variable is given one. A new symbol for the variable renames it.

        Examples
        --------
        >>> T = linearize(z*(z + a)**2 + 1, z)
        >>> T.subs(a, 1).det(), T.subs({a: 1, z: 2})[0]
        (z**3 + 2*z**2 + z + 1, 19)
        """
        return super().subs(*args, **options)  # type: ignore[return-value]

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> StandardTriple | ImmutableMatrix:
        """The triple with its numbers rounded.

        Parameters
        ----------
        n : int, optional
            The number of digits.
        subs : dict, optional
            Substitutions to make first.
        *args, **options
            As for `Expr.evalf`.

        Returns
        -------
        StandardTriple or ImmutableMatrix
            The value of P if `subs` gives the variable one.

        Examples
        --------
        >>> gallery.mandelbrot(201, z).evalf(5, {z: Rational(-19, 10)})[0]
        0.99589
        """
        if not subs or self.var not in subs or self._node.grade <= MAX_DEGREE:
            return super().evalf(n, subs, *args, **options)  # type: ignore[return-value]
        # The exact value, which would be rounded afterwards, is likely to be too long.
        exact = {old: with_decimals(sympify(new)) for old, new in subs.items()}
        point = as_scalar(exact.pop(self.var), "the point").subs(exact)
        graph = with_precision(super().subs(exact)._node, dps_to_prec(n or 15))  # type: ignore[attr-defined]
        return evaluation.value_at(graph, point).evalf(n, None, *args, **options)

    n = evalf

    def _eval_subs(self, old: Any, new: Any) -> Any:
        return super()._eval_subs(resized(old, new, self), new)

    def _renames(self, point: Any) -> bool:
        """Whether `point` can be the variable, being a symbol and no parameter."""
        return is_variable(point) and (point == self.var or point not in self.free_symbols)

    def _at(self, point: Any) -> Any:
        return self._checked(self._node, point) if self._renames(point) else evaluation.value_at(self._node, point)

    def _map(self, transform: Transform) -> StandardTriple:
        return self._checked(steps.mapped_graph(self._node, transform, bases_too=True), self.var)

    def _map_values(self, transform: Transform) -> StandardTriple:
        return self._checked(steps.mapped_graph(self._node, transform, bases_too=False), self.var)

    # Printing.

    def _four_matrices(self) -> Iterator[Any]:
        return (getattr(self, name) for name in NAMES)

    def _has_namesakes(self) -> bool:
        """Whether a symbol of the user's has the name of one of the four matrices."""
        return bool(tex.taken_names(self) & set(NAMES))

    def _summary(self) -> str | None:
        return display.summary(self._node, self.var, self._four_matrices())

    def _sympystr(self, printer: Printer) -> str:
        return self._summary() or display.as_text(printer, self._four_matrices(), self.var)

    def _sympyrepr(self, printer: Printer) -> str:
        return f"StandardTriple({steps.steps_repr(printer, self.args[0].args)}, {printer._print(self.var)})"

    def _layout(self, sheet: Sheet) -> None:
        check_limit(self.size, MAX_TYPESET_SIZE, "the size of a triple to typeset")
        display.lay_out(sheet, self._four_matrices(), self._node.blocks(), bold=self._has_namesakes())

    def _pythoncode(self, printer: Any) -> str:
        return compiled.recursion_code(printer, self._node, self.var)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode


Operand = StandardTriple | MatrixLike
"""A triple, a polynomial, or a matrix or scalar that is one."""


class BlockTriple(OfBlocks, StandardTriple):
    """A `StandardTriple` whose blocks are matrix expressions of symbolic size.

    `StandardTriple` returns one where its input needs it. `args` are the steps of its graph, and the variable.
    """

    _op_priority = 13.5  # above a triple with entries
    _root: BlockNode

    def __new__(cls, *args: Any) -> Any:
        if len(args) == 5:
            var = as_variable(args[4])
            root, precision = explicit(args[:4], var)
            return _from_block_graph(root, var, precision)
        *earlier, last = (Tuple(Name(kind), *rest) for kind, *rest in args[0])  # the object's own args
        recorded = precision_of(last[-1]) if isinstance(last[-1], Float) else None
        data, var = Tuple(*earlier, last[:-1] if recorded else last), args[1] if is_variable(args[1]) else Dummy("z")
        exact = mapped_data(data, with_decimals, lambda basis: basis)
        result = cls._from_data(exact, var, least(recorded, least_precision(data.atoms(MatrixExpr))))
        return result if var is args[1] else result._at(args[1])

    @classmethod
    def _from_data(cls, data: Tuple, var: Any, precision: int | None) -> Any:
        if var in data.free_symbols:
            raise InputError(f"the matrices of a triple must be constant, but they contain the variable {var}")
        for basis, coeffs in (step[2:] for step in data if isinstance(step[-2], Basis)):
            Scheme(basis).require_count(len(coeffs))
        root = constructions.from_steps(data)
        if not is_concrete(data):
            return _from_block_graph(root, var, precision)
        return from_graph(constructions.with_entries(root, precision), var)

    @classmethod
    def companion(cls, polynomial: Any) -> BlockTriple:
        """The companion triple of a polynomial with named blocks."""
        series = as_series(polynomial, polynomial.var, polynomial.rows)
        return _from_block_graph(BlockNode.companion(series), series.var, series.precision)

    @classmethod
    def algebraic(cls, a: Any, b: Any, c0: MatrixLike, d0: MatrixLike | None = None) -> StandardTriple:
        first = _with_variable(a, b)
        constants = [as_expression(1 if d0 is None else d0, "d0"), as_expression(c0, "c0")]
        known = [p for p in (a, b) if isinstance(p, StandardTriple | Expansion)]
        var, order = first.var, next(shape_of(p)[0] for p in (*known, a, b, *constants) if hasattr(p, "shape"))
        parts, precisions = zip(*(_as_block_graph(p, var, order) for p in (a, b)))
        blocks = [as_constant(e, (order, order), var, name).expr for e, name in zip(constants, ("d0", "c0"))]
        return _from_block_graph(
            BlockNode("algebraic", parts, *blocks), var, least(*precisions, least_precision(constants))
        )

    def _derived(self, root: BlockNode, *precisions: int | None) -> BlockTriple:  # type: ignore[override]
        return _from_block_graph(root, self.var, least(self._precision, *precisions))

    @property
    def _node(self) -> Node:  # type: ignore[override]
        refuse("this operation", MissingMemberError)

    @lazy_property
    def _data(self) -> Tuple:
        return steps.to_steps(self._root)

    @lazy_property
    def _rounding(self) -> int | None:
        """The bits that are shown; a basis keeps its own floats."""
        return least(self._precision, least_precision([self._data]))

    # The matrices.

    @property
    def size(self) -> Expr:  # type: ignore[override]
        return self._root.size

    @property
    def shape(self) -> tuple[Expr, Expr]:  # type: ignore[override]
        return self._root.order, self._root.order

    @lazy_property
    def _partitioned(self) -> Partitioned:
        return constructions.pencil_of(self._root)

    @lazy_property
    def X(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.x, [self._root.order], sizes, self._rounding)

    @lazy_property
    def C1(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.c1, sizes, sizes, self._rounding)

    @lazy_property
    def C0(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.c0, sizes, sizes, self._rounding)

    @lazy_property
    def Y(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.y, sizes, [self._root.order], self._rounding)

    def pencil(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(constructions.pencil_matrix(pencil, self.var), sizes, sizes, self._rounding)

    def as_matrix(self) -> BlockMatrix:  # type: ignore[override]
        """C0, if C1 is the identity."""
        sizes, pencil = self._partitioned
        if pencil.c1 != {(i, i): Block.scalar(size) for i, size in enumerate(sizes)}:
            refuse("the inverse of C1")
        return self.C0

    # The polynomial.

    def __call__(self, point: Any) -> Any:
        """P at a scalar `point`. An abstract triple enters as the inverse of its resolvent."""
        at = as_expression(point, "the point")
        if at.is_Matrix:
            refuse("the value of a triple at a matrix")
        value = read(proof.stated_polynomial(self._root, self.var).expr.xreplace({self.var: with_decimals(at)}))
        return value.written(least(self._precision, least_precision([at])))

    def resolvent(self) -> MatrixExpr:  # type: ignore[override]
        """``X (z C1 - C0)**-1 Y``, with the pencil eliminated as far as its blocks allow."""
        order, context = self._root.order, [proof.stated_polynomial(self._root, self.var)]
        known = proof.Hypotheses([*context, *proof.blocks_in(self._partitioned.pencil)], self.var)
        if solution := proof.solve(self._partitioned, order, known):
            return solution.polynomial.inverse().written(self._precision)
        return proof.resolvent_of(self._partitioned, order, self.var).written(self._precision)

    @lazy_property
    def scale(self) -> Expr:
        if (scale := constructions.scale_of(self._root)) is None:
            refuse("the scale of your own matrices")
        return scale

    def verify(self, P: Any) -> bool:
        """Whether the matrices are a standard triple of P for blocks of any size, which need not commute.

        True is a proof by elimination, given that each abstract triple is a standard one and that P is
        regular. False rests on a counterexample; without one it comes with an `UndecidedZeroWarning`.
        """
        order, var = self._root.order, self.var
        given: Any
        if isinstance(P, StandardTriple):
            part, floats = _as_block_graph(P, var, order)
            own = [proof.stated_polynomial(self._root, var)] if part is not self._root else []
            target, given = proof.stated_polynomial(part, var, own), self._derived(part, floats)
        else:
            floats = least_precision([P := as_expression(P, "the polynomial")])
            plain = P.is_Matrix and not isinstance(P, Expansion)  # which may hold the inverse of a resolvent
            target = read(with_decimals(P)) if plain else as_series(P, var, order).at(var)
            given = target.expr
        _require_shape(target.shape, self.shape)
        if proof.proves(self._root, target, var):
            return True
        for rule in samples(Tuple(self._data, given._data if isinstance(given, BlockTriple) else given)):
            with suppress(LFOError):  # the sample may not meet the hypotheses
                other = given.xreplace(rule)
                if not self.xreplace(rule).verify(other if isinstance(given, BlockTriple) else read(other).explicit()):
                    return False
        cause = "; rounded floats can do that" * bool(floats or self._precision)
        message = f"the triple counts as not verified: there is neither a proof nor a counterexample{cause}"
        warnings.warn(message, UndecidedZeroWarning, stacklevel=2)
        return False

    # New triples.

    def transpose(self) -> BlockTriple:
        root = self._root
        return self._derived(root.parts[0] if root.kind == "transpose" else BlockNode("transpose", [root]))

    def _term(self, other: Any) -> BlockValue:
        series = as_series(as_expression(other, "the operand"), self.var, self._root.order)
        _require_shape(series.shape, self.shape)
        return series

    def _product(self, other: Any, reflected: bool) -> Any:
        if isinstance(other, StandardTriple):
            part, precision = _as_block_graph(other, self.var, self._root.order)
            return self._derived(
                WITH_BLOCKS.product(*((part, self._root) if reflected else (self._root, part))), precision
            )
        try:
            factor = self._term(other)
        except InputTypeError:
            return NotImplemented
        return self._derived(WITH_BLOCKS.times_polynomial(self._root, factor, reflected), factor.precision)

    def __rmul__(self, other: Any) -> Any:
        # Python asks a subclass before a triple with entries only if it has a method of its own.
        return self._product(other, reflected=True)

    def __truediv__(self, other: Any) -> Any:
        try:
            divisor = as_expression(other, "the divisor")
        except InputTypeError:
            return NotImplemented
        if divisor.is_Matrix:
            return NotImplemented
        if canonical([divisor]) == [0]:
            raise ZeroDivisionError(f"cannot divide a triple by {divisor}, which is zero")
        return self._derived(self._product(1 / with_decimals(divisor), True)._root, least_precision([divisor]))

    def __add__(self, other: Any) -> Any:
        root = self._root
        if isinstance(other, StandardTriple):
            part, precision = _as_block_graph(other, self.var, root.order)
            for larger, smaller in sorted([(root, part), (part, root)], key=lambda pair: -pair[0].grade):
                polynomial = proof.stated_polynomial(smaller, self.var)
                if not any(self.var in letter.free_symbols for letter in polynomial.letters):
                    return self._derived(larger, precision) + polynomial.expr
            raise InputError("a sum needs the coefficients of one term, and both of these hold an abstract triple")
        try:
            term = self._term(other)
        except InputTypeError:
            return NotImplemented
        if not (getattr(other, "is_Matrix", False) or other == 0 or root.order == 1):
            raise DimensionError(f"cannot add the scalar {brief(other)} to a triple; multiply it by Identity(n)")
        return self._derived(WITH_BLOCKS.plus(root, term), term.precision)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self + -(other if isinstance(other, StandardTriple) else as_expression(other, "the operand"))

    def __pow__(self, exponent: IndexLike) -> BlockTriple:
        return self._derived(WITH_BLOCKS.power(self._root, as_index(exponent, "the exponent of a triple")))

    # What needs entries.

    def height(self) -> NoReturn:
        refuse("height")

    def as_explicit(self) -> NoReturn:
        refuse("as_explicit")

    def det(self) -> NoReturn:
        refuse("det")

    def eigenvals(self) -> NoReturn:
        refuse("eigenvals")

    def neigenvals(self, n: IndexLike = 15) -> NoReturn:
        refuse("neigenvals")

    def unimodular_equivalence(self) -> NoReturn:
        refuse("unimodular_equivalence")

    @property
    def is_strong(self) -> NoReturn:
        refuse("is_strong", MissingMemberError)

    def flip(self) -> NoReturn:
        refuse("flip")

    def transform(self, E: MatrixLike, F: MatrixLike) -> NoReturn:
        refuse("transform")

    # SymPy's protocol.

    def _at(self, point: Any) -> Any:
        renamed = is_variable(point) and point not in self.size.free_symbols
        return self._from_data(self._data, point, self._precision) if renamed else self(point)

    def _summary(self) -> str | None:
        return display.block_summary(self._root, self.var)

    def _sympystr(self, printer: Printer) -> str:
        return self._summary() or display.as_text(printer, (m.blocks for m in self._four_matrices()), self.var)

    def _sympyrepr(self, printer: Printer) -> str:
        return readable(super()._sympyrepr(printer))

    def _layout(self, sheet: Sheet) -> None:
        display.lay_out_blocks(sheet, self._four_matrices(), bold=self._has_namesakes())


# Between triples and their graphs.


def graph_of(triple: StandardTriple) -> Node:
    """The graph that a triple holds."""
    return triple._node


def from_graph(root: Node, var: Variable, cls: type[StandardTriple] = StandardTriple) -> StandardTriple:
    """Wrap a graph as a triple, without checking it again."""
    obj = deferred(cls, lambda: (steps.to_steps(root), var))
    obj._node, obj.var = root, var
    return obj


def companion_triple(value: Value) -> StandardTriple:
    """The triple of a polynomial's companion pencil, in the polynomial's own basis."""
    return from_graph(Companion.of(value), value.var)


def _from_block_graph(root: BlockNode, var: Variable, precision: int | None) -> BlockTriple:
    """Wrap a graph of named blocks as a triple. Its last stored step records the `precision`."""

    def build() -> tuple[Any, ...]:
        *earlier, last = obj._data
        return Tuple(*earlier, Tuple(*last, roundoff(precision)) if precision else last), var

    obj = deferred(BlockTriple, build)
    obj._root, obj.var, obj._precision = root, var, precision
    return obj


# Reading operands.


def as_graph(operand: Operand, var: Variable) -> Node:
    """The graph of a triple in `var`, or the companion pencil of a polynomial."""
    if not isinstance(operand, StandardTriple):
        return Companion.of(_as_value(operand, var))
    require_same_variable(var, operand.var)
    return operand._node


def _as_block_graph(operand: Any, var: Variable, order: Expr) -> tuple[BlockNode, int | None]:
    """The graph of a triple or the companion of a polynomial, and its precision."""
    if not isinstance(operand, StandardTriple):
        series = as_series(as_expression(operand, "the operand"), var, order)
        return BlockNode.companion(series), series.precision
    require_same_variable(var, operand.var)
    if isinstance(operand, BlockTriple):
        return operand._root, operand._precision
    return explicit([getattr(operand, name) for name in NAMES], var)


def _as_value(
    given: MatrixLike | Value, var: Variable, order: int | None = None, scalar_as_multiple: bool = False
) -> Value:
    """A matrix polynomial in `var`, of size `order` if that is given; it keeps its basis if it has one.

    A scalar counts as 1 x 1, or with `scalar_as_multiple` as that multiple of the identity.
    """
    scalar = not isinstance(given, Value) and not is_matrix_like(given)
    result = given if isinstance(given, Value) else as_polynomial(given, var, "the operand")
    require_same_variable(var, result.var)
    if order is None:
        return result
    if scalar and (scalar_as_multiple or result.is_zero):
        result = result.entries([0 if i == j else None for i in range(order) for j in range(order)], (order, order))
    _require_shape(result.shape, (order, order))
    return result


def _as_constant_matrix(value: MatrixLike, var: Variable, what: str) -> ImmutableMatrix:
    matrix = as_matrix(value.as_expr() if isinstance(value, Expansion) and not value.is_Matrix else value, what)
    require_constant(matrix, var, what)
    return matrix


def _with_variable(a: Operand, b: Operand) -> StandardTriple | Expansion:
    """The first of two operands that has a variable of its own."""
    for operand in (a, b):
        if isinstance(operand, StandardTriple | Expansion):
            return operand
    raise InputTypeError(f"a or b must be a StandardTriple or a MatrixPolynomial, got {brief(a)} and {brief(b)}")


def _require_shape(operand: tuple[Any, Any], own: tuple[Any, Any]) -> None:
    if operand != own:
        raise DimensionError(
            f"the triple is of a {shape_text(own)} polynomial, but the operand is {shape_text(operand)}"
        )


def _refined_roots(root: Node, digits: int) -> list[Expr] | None:
    """The roots of a scalar recursion by Newton's method; None if that fails or NumPy is absent."""
    with suppress(MissingExtraError):
        return load("structured.refine", "neigenvals", "numeric").refined_roots(root, digits)
    return None
