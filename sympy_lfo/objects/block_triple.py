"""A `StandardTriple` whose blocks are matrix expressions of symbolic size."""

from __future__ import annotations

import warnings
from contextlib import suppress
from typing import Any

from sympy import BlockMatrix, Determinant, Dummy, Expr, Float, ImmutableMatrix, MatrixExpr, Tuple

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..compat.lazy import deferred
from ..compat.settings import kept_property
from ..errors import DimensionError, InputError, InputTypeError, LFOError, UndecidedZeroWarning
from ..inputs import as_index, as_variable, brief, flat_entries, is_variable, require_same_variable, shape_text
from ..kinds import IndexLike, MatrixLike, Variable
from ..limits import count_text
from ..linearization.graph import Node, with_precision
from ..linearization.named_blocks import algebra, proof
from ..linearization.named_blocks.constructions import (
    Part,
    Partitioned,
    companion_layout,
    fold,
    from_steps,
    pencil_matrix,
    pencil_of,
    to_steps,
)
from ..linearization.named_blocks.explicit import NAMES, explicit
from ..linearization.named_blocks.samples import samples
from ..linearization.nodes import KINDS, Companion
from ..native import Name
from ..polynomials.named_blocks.block_value import BlockValue
from ..polynomials.named_blocks.operands import as_constant, as_series
from ..polynomials.named_blocks.words import Block, as_expression, read, shape_of
from ..printing import nodes, tex
from ..printing.sheet import Sheet
from ..ring import canonical, faithful, least, least_precision, precision_of, roundoff, with_decimals
from ..symbolic_sizes import MissingMemberError, readable, register
from .expansion import Expansion
from .of_blocks import OfBlocks, is_concrete, mapped_data, needing_entries, refuse
from .standard_triple import StandardTriple, from_graph

_MAX_SHOWN_BLOCKS = 24


@needing_entries()
class BlockTriple(OfBlocks, StandardTriple):
    """What `StandardTriple` gives for blocks of symbolic size. `args` are the steps of its graph, and the variable."""

    _op_priority = 13.5  # above a triple with entries
    _root: Part

    def __new__(cls, *args: Any) -> Any:
        if len(args) == 5:
            var = as_variable(args[4])
            root, precision = explicit(args[:4], var)
            return block_triple(root, var, precision)
        *steps, last = (Tuple(Name(kind), *rest) for kind, *rest in args[0])  # the object's own args
        noted = precision_of(last[-1]) if isinstance(last[-1], Float) else None
        data, var = Tuple(*steps, last[:-1] if noted else last), args[1] if is_variable(args[1]) else Dummy("z")
        exact = mapped_data(data, with_decimals, lambda basis: basis)
        result = cls._from_data(exact, var, least(noted, least_precision(data.atoms(MatrixExpr))))
        return result if var is args[1] else result._at(args[1])

    @classmethod
    def _from_data(cls, data: Tuple, var: Any, precision: int | None) -> Any:
        if var in data.free_symbols:
            raise InputError(f"the matrices of a triple must be constant, but they contain the variable {var}")
        for basis, coeffs in (step[2:] for step in data if isinstance(step[-2], Basis)):
            Scheme(basis).require_count(len(coeffs))
        root = from_steps(data)
        if not is_concrete(data):
            return block_triple(root, var, precision)
        return from_graph(
            with_precision(fold(root, lambda part, *at: _with_entries(part, at, precision)), precision), var
        )

    @classmethod
    def companion(cls, polynomial: Any) -> BlockTriple:
        series = as_series(polynomial, polynomial.var, polynomial.rows)
        return block_triple(Part.companion(series), series.var, series.precision)

    @classmethod
    def algebraic(cls, a: Any, b: Any, c0: MatrixLike, d0: MatrixLike | None = None) -> StandardTriple:
        known = [p for p in (a, b) if isinstance(p, StandardTriple | Expansion)]
        if not known:
            raise InputTypeError(
                f"a or b must be a StandardTriple or a MatrixPolynomial, got {brief(a)} and {brief(b)}"
            )
        constants = [as_expression(1 if d0 is None else d0, "d0"), as_expression(c0, "c0")]
        var, order = known[0].var, next(shape_of(p)[0] for p in (*known, a, b, *constants) if hasattr(p, "shape"))
        parts, precisions = zip(*(_as_part(p, var, order) for p in (a, b)))
        blocks = [as_constant(e, (order, order), var, name).expr for e, name in zip(constants, ("d0", "c0"))]
        return block_triple(Part("algebraic", parts, *blocks), var, least(*precisions, least_precision(constants)))

    def _with(self, root: Part, *precisions: int | None) -> BlockTriple:  # type: ignore[override]
        return block_triple(root, self.var, least(self._precision, *precisions))

    @property
    def _node(self) -> Node:  # type: ignore[override]
        refuse("this operation", MissingMemberError)

    @kept_property
    def _data(self) -> Tuple:
        return to_steps(self._root)

    @kept_property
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

    @kept_property
    def _partitioned(self) -> Partitioned:
        return pencil_of(self._root)

    @kept_property
    def X(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.x, [self._root.order], sizes, self._rounding)

    @kept_property
    def C1(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.c1, sizes, sizes, self._rounding)

    @kept_property
    def C0(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.c0, sizes, sizes, self._rounding)

    @kept_property
    def Y(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil.y, sizes, [self._root.order], self._rounding)

    def pencil(self) -> BlockMatrix:  # type: ignore[override]
        sizes, pencil = self._partitioned
        return proof.assembled(pencil_matrix(pencil, self.var), sizes, sizes, self._rounding)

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

    @kept_property
    def scale(self) -> Expr:
        def step(part: Part, *scales: Expr) -> Expr:
            if part.kind == "explicit":
                refuse("the scale of your own matrices")
            if part.kind == "companion":
                space, plan = companion_layout(part)
                return space.write(plan.scale) ** part.order
            if part.kind.startswith("scaled") and part.count == part.parts[0].count:
                factor = read(part.data[0])
                return scales[0] / (factor.terms[()] ** part.order if factor.is_scalar else Determinant(factor.expr))
            return scales[0] * scales[1] if len(scales) == 2 else scales[0]

        return fold(self._root, step)

    def verify(self, P: Any) -> bool:
        """Whether the matrices are a standard triple of P for blocks of any size, which need not commute.

        True is a proof by elimination, given that each abstract triple is a standard one and that P is
        regular. False rests on a counterexample; without one it comes with an `UndecidedZeroWarning`.
        """
        order, var = self._root.order, self.var
        given: Any
        if isinstance(P, StandardTriple):
            part, floats = _as_part(P, var, order)
            own = [proof.stated_polynomial(self._root, var)] if part is not self._root else []
            target, given = proof.stated_polynomial(part, var, own), self._with(part, floats)
        else:
            floats = least_precision([P := as_expression(P, "the polynomial")])
            plain = P.is_Matrix and not isinstance(P, Expansion)  # which may hold the inverse of a resolvent
            target = read(with_decimals(P)) if plain else as_series(P, var, order).at(var)
            given = target.expr
        if target.shape != self.shape:
            raise DimensionError(
                f"the triple is of a {shape_text(self.shape)} polynomial, but the operand is {shape_text(target.shape)}"
            )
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
        return self._with(root.parts[0] if root.kind == "transpose" else Part("transpose", [root]))

    def _term(self, other: Any) -> BlockValue:
        series = as_series(as_expression(other, "the operand"), self.var, self._root.order)
        if series.shape != self.shape:
            raise DimensionError(
                f"the triple is of a {shape_text(self.shape)} polynomial, but the operand is {shape_text(series.shape)}"
            )
        return series

    def _product(self, other: Any, reflected: bool) -> Any:
        if isinstance(other, StandardTriple):
            part, precision = _as_part(other, self.var, self._root.order)
            return self._with(algebra.product(*((part, self._root) if reflected else (self._root, part))), precision)
        try:
            factor = self._term(other)
        except InputTypeError:
            return NotImplemented
        return self._with(algebra.times_polynomial(self._root, factor, reflected), factor.precision)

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
        return self._with(self._product(1 / with_decimals(divisor), True)._root, least_precision([divisor]))

    def __add__(self, other: Any) -> Any:
        root = self._root
        if isinstance(other, StandardTriple):
            part, precision = _as_part(other, self.var, root.order)
            for larger, smaller in sorted([(root, part), (part, root)], key=lambda pair: -pair[0].grade):
                polynomial = proof.stated_polynomial(smaller, self.var)
                if not any(self.var in letter.free_symbols for letter in polynomial.letters):
                    return self._with(larger, precision) + polynomial.expr
            raise InputError("a sum needs the coefficients of one term, and both of these hold an abstract triple")
        try:
            term = self._term(other)
        except InputTypeError:
            return NotImplemented
        if not (getattr(other, "is_Matrix", False) or other == 0 or root.order == 1):
            raise DimensionError(f"cannot add the scalar {brief(other)} to a triple; multiply it by Identity(n)")
        return self._with(algebra.plus(root, term), term.precision)

    __radd__ = __add__

    def __sub__(self, other: Any) -> Any:
        return self + -(other if isinstance(other, StandardTriple) else as_expression(other, "the operand"))

    def __pow__(self, exponent: IndexLike) -> BlockTriple:
        return self._with(algebra.power(self._root, as_index(exponent, "the exponent of a triple")))

    # SymPy's protocol.

    def _at(self, point: Any) -> Any:
        renamed = is_variable(point) and point not in self.size.free_symbols
        return self._from_data(self._data, point, self._precision) if renamed else self(point)

    def _summary(self) -> str | None:
        if self._root.count <= _MAX_SHOWN_BLOCKS:
            return None
        count, shape = count_text(self._root.count), shape_text(self.shape)
        return f"<StandardTriple of {count} block rows for a {shape} polynomial in {self.var}>"

    def _sympystr(self, printer: Any) -> str:
        if summary := self._summary():
            return summary
        matrices = [printer._print(getattr(self, name).blocks.tolist()) for name in NAMES]
        return f"StandardTriple({', '.join(matrices)}, {printer._print(self.var)})"

    def _sympyrepr(self, printer: Any) -> str:
        return readable(super()._sympyrepr(printer))

    def _layout(self, sheet: Sheet) -> None:
        taken = tex.taken_names(self) & set(NAMES)
        for plain, shares_line in [("C_1", False), ("C_0", True), ("X", False), ("Y", True)]:
            letter, _, index = plain.partition("_")
            name = nodes.text(rf"\mathbf{{{letter}}}", letter) if taken else nodes.leaf(letter)
            matrix = getattr(self, letter + index)
            shown = matrix.blocks[0, 0] if matrix.blockshape == (1, 1) else matrix
            sheet.equation(
                nodes.Subscript([name, nodes.leaf(int(index))]) if index else name, shown, shares_line=shares_line
            )


def block_triple(root: Part, var: Variable, precision: int | None) -> BlockTriple:
    def build() -> tuple[Any, ...]:
        *steps, last = obj._data
        return Tuple(*steps, Tuple(*last, roundoff(precision)) if precision else last), var

    obj = deferred(BlockTriple, build)
    obj._root, obj.var, obj._precision = root, var, precision
    return obj


def _as_part(operand: Any, var: Variable, order: Expr) -> tuple[Part, int | None]:
    """The graph of a triple or the companion of a polynomial, and its precision."""
    if not isinstance(operand, StandardTriple):
        series = as_series(as_expression(operand, "the operand"), var, order)
        return Part.companion(series), series.precision
    require_same_variable(var, operand.var)
    if isinstance(operand, BlockTriple):
        return operand._root, operand._precision
    return explicit([getattr(operand, name) for name in NAMES], var)


def _with_entries(part: Part, parts: tuple[Node, ...], precision: int | None) -> Node:
    def entries(item: Any) -> Any:
        if isinstance(item, Tuple):
            return [entries(block) for block in item]
        matrix = read(item).explicit()
        return ImmutableMatrix(*matrix.shape, faithful(flat_entries(matrix), precision))

    if part.kind == "companion":
        return Companion.of(part.series(Dummy("z")).rounded_to(precision).explicit())
    data = list(map(entries, part.data))
    if part.kind == "explicit":
        for position, (blocks, width) in enumerate(zip(data, (part.count, part.count, part.count, 1))):
            rows = [ImmutableMatrix.hstack(*blocks[i : i + width]) for i in range(0, len(blocks), width)]
            data[position] = ImmutableMatrix.vstack(*rows)
    return KINDS[part.kind](*parts, *data)


register(StandardTriple, BlockTriple)
