"""The constructions that a triple is made of.

The names in `KINDS` and the order of each node's `data` are the stored format of a triple: add to
them, but never change them.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from sympy import ImmutableMatrix, Tuple, eye

from ..algebra import matrices
from ..algebra.determinants import determinant, inverse
from ..algebra.elimination import sparse_determinant
from ..algebra.matrices import Rows, Sparse, sparse_product, to_sparse
from ..algebra.univariate import lowest_terms
from ..bases.base import as_basis
from ..bases.scheme import Scheme, Workspace
from ..bases.three_term import ThreeTermBasis
from ..errors import InputError, SingularError
from ..inputs import as_matrix, brief, flat_entries, require_shape, require_square
from ..kinds import Variable
from ..limits import MAX_SOLVED_PENCIL_SIZE, check_limit
from ..polynomials import reading
from ..polynomials.value import Value
from ..ring import Frac, canonical, dense_matrix, precision_of, roundoff
from .graph import Node, Result, pencil_of, polynomial_of, workspace
from .pencils import algebraic, companions
from .pencils.algebraic import Pencil


def constant(value: Any, what: str, shape: tuple[int, int] | None = None) -> ImmutableMatrix:
    """A matrix with canonical entries."""
    matrix = as_matrix(value, what)
    if shape:
        require_shape(matrix, shape, what)
    values = canonical(flat_entries(matrix))
    return matrix if tuple(values) == flat_entries(matrix) else ImmutableMatrix(*matrix.shape, values)


def _sparse(space: Workspace, matrix: ImmutableMatrix) -> Sparse:
    return to_sparse(space.read_rows(matrix))


def _is_identity(matrix: ImmutableMatrix) -> bool:
    return matrix == eye(matrix.rows)


def _is_singular(matrix: ImmutableMatrix) -> bool:
    space = Workspace(None, flat_entries(matrix))
    return sparse_determinant(space, _sparse(space, matrix), matrix.rows).is_zero()


class Explicit(Node):
    """The user's own matrices."""

    kind = "explicit"

    def __init__(self, x: Any, c1: Any, c0: Any, y: Any) -> None:
        c1, x = constant(c1, "C1"), constant(x, "X")
        require_square(c1.shape, "C1")
        size, order = c1.rows, x.rows
        require_shape(x, (order, size), "X")
        super().__init__((), (x, c1, constant(c0, "C0", c1.shape), constant(y, "Y", (size, order))), order)
        self.size, self.grade, self.monic = size, -(-size // max(order, 1)), False

    def blocks(self) -> list[int]:
        return [self.size]

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        return Pencil(self.size, self.order, *(_sparse(space, block) for block in self.constants()))

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        try:
            rows = inverse(space, [[e.refactored() for e in row] for row in self.pencil(space).resolvent(space)[1]])
        except ZeroDivisionError:
            raise SingularError(
                "the matrices are no standard triple: the pencil or its resolvent is singular"
            ) from None
        rows = [[lowest_terms(entry) for entry in row] for row in rows]
        for entry in (e for row in rows for e in row if e.has_poles_in_x()):
            hint = ". Rounding alone can do that; verify(P) and polyeig allow for it" * bool(space.precision)
            raise InputError(
                "the matrices are no standard triple: the inverse of the resolvent is not a polynomial, "
                f"it has the entry {brief(space.write_quotient(entry))}{hint}"
            )
        return rows

    def scale(self, space: Workspace) -> Frac:
        pencil = sparse_determinant(space, self.pencil(space).matrix(space), self.size)
        ratio = lowest_terms(pencil / determinant(space, self.polynomial(space)))
        if len(ratio.coefficients()) > 1 or ratio.has_poles_in_x():
            raise InputError(f"det(pencil) / det P is not a constant: {brief(space.write_quotient(ratio))}")
        return ratio


class Companion(Node):
    """The companion pencil of the polynomial with the coefficients `coeffs` in `basis`.

    If the coefficients are the exact values of floats, `rounding` is a 1 x 1 matrix whose entry records their
    precision. With `trusted` they are taken to be canonical and of one shape, and are not checked.
    """

    kind = "companion"

    def __init__(self, basis: Any, coeffs: Sequence[Any], rounding: Any = None, trusted: bool = False) -> None:
        self.basis = as_basis(basis)
        if not trusted:
            first = constant(coeffs[0], "a coefficient")
            coeffs = [first, *(constant(c, "a coefficient", first.shape) for c in coeffs[1:])]
            Scheme(self.basis).require_count(len(coeffs))
        require_square(coeffs[0].shape, "a standard triple")
        self.rounding = precision_of(rounding[0]) if rounding else None
        super().__init__((), (basis, Tuple(*coeffs), *([rounding] if self.rounding else [])), coeffs[0].rows)
        self.coeffs: tuple[ImmutableMatrix, ...] = tuple(coeffs)
        self.grade = len(coeffs) - 1
        self.size = self.order * max(self.grade + Scheme(self.basis).extra_blocks, 1)
        self.monic = (
            isinstance(basis, ThreeTermBasis)
            and self.grade > 0
            and coeffs[-1] == basis.recurrence(self.grade - 1)[0] * eye(self.order)
        )

    @classmethod
    def of(cls, value: Value) -> Companion:
        table, precision = value.settled().stored
        rounding = ImmutableMatrix([roundoff(precision)]) if precision else None
        return cls(value.basis, [dense_matrix(value.shape, entries) for entries in table], rounding, trusted=True)

    def value(self, var: Variable) -> Value:
        table = [flat_entries(c) for c in self.coeffs]
        return reading.from_table(table, (self.order, self.order), var, self.basis, self.rounding)

    def blocks(self) -> list[int]:
        return [self.order] * (self.size // self.order) if self.order > 1 else [self.size]

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        frame, coeffs = space.frame(self.basis), [space.read_rows(c) for c in self.coeffs]
        return [[frame.combine(column) for column in zip(*rows)] for rows in zip(*coeffs)]

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        return companions.companion(space.frame(self.basis), [space.read_rows(c) for c in self.coeffs])

    def scale(self, space: Workspace) -> Frac:
        return companions.layout(space.frame(self.basis), self.grade).scale ** self.order


class Product(Node):
    """The product ``a b`` (Chan 2019, Theorem 4.3.2)."""

    kind = "product"

    def __init__(self, a: Node, b: Node) -> None:
        super().__init__((a, b), ())

    def blocks(self) -> list[int]:
        return [part.size for part in self.parts]

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        return matrices.multiply(space, parts[0], parts[1])

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        return algebraic.product(*parts)


class Glued(Node):
    """z times the product of the parts and d0, plus c0. Among the factors, d0 is at position `d0_at`."""

    d0_at: ClassVar[int]

    def __init__(self, *arguments: Any) -> None:
        *parts, d0, c0 = arguments
        shape = (parts[0].order,) * 2
        self.d0, self.c0 = constant(d0, "d0", shape), constant(c0, "c0", shape)
        super().__init__(parts, (self.d0, self.c0))
        self.size += self.order
        self.grade += 1
        self.monic = self.monic and _is_identity(self.d0)

    def blocks(self) -> list[int]:
        sizes = [part.size for part in self.parts]
        return [*sizes[: self.d0_at], self.order, *sizes[self.d0_at :]]

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        factors = list(parts)
        factors.insert(self.d0_at, matrices.scale(space.read_rows(self.d0), space.x))
        result, *rest = factors
        for factor in rest:
            result = matrices.multiply(space, result, factor)
        return matrices.add(result, space.read_rows(self.c0))

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        d0 = _sparse(space, self.d0)
        if len(parts) == 2:
            glued = algebraic.algebraic(parts[0], parts[1], d0)
        else:
            glued = (algebraic.shift_right if self.d0_at else algebraic.shift_left)(space, parts[0], d0)
        return algebraic.add_through_input(glued, sparse_product(glued.y, _sparse(space, self.c0)))


class ShiftLeft(Glued):
    """``z d0 a + c0`` (Chan 2019, Theorem 4.3.1)."""

    kind, d0_at = "shift_left", 0


class ShiftRight(Glued):
    """``z a d0 + c0`` (Chan 2019, Theorem 4.3.1)."""

    kind, d0_at = "shift_right", 1


class Algebraic(Glued):
    """``z a d0 b + c0`` (Chan 2019, Theorem 4.3.5)."""

    kind, d0_at = "algebraic", 1


class Scaled(Node):
    """a times a constant matrix. A singular one cannot go into X or Y, and takes a block of its own."""

    on_left: ClassVar[bool]

    def __init__(self, a: Node, matrix: Any) -> None:
        self.matrix = constant(matrix, "the constant factor", (a.order, a.order))
        super().__init__((a,), (self.matrix,))
        self.singular = _is_singular(self.matrix)
        if self.singular:
            self.size, self.monic = a.size + a.order, False

    def _ordered(self, factor: Result, a: Result) -> tuple[Result, Result]:
        return (factor, a) if self.on_left else (a, factor)

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        return matrices.multiply(space, *self._ordered(space.read_rows(self.matrix), parts[0]))

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        (a,) = parts
        if self.singular:
            return algebraic.product(
                *self._ordered(algebraic.constant(space, _sparse(space, self.matrix), self.order), a)
            )
        undo = to_sparse(inverse(space, space.read_rows(self.matrix)))
        return replace(a, y=sparse_product(a.y, undo)) if self.on_left else replace(a, x=sparse_product(undo, a.x))

    def scale(self, space: Workspace) -> Frac:
        return space.one if self.singular else determinant(space, space.read_rows(self.matrix)).inverse()


class ScaledLeft(Scaled):
    kind, on_left = "scaled_left", True


class ScaledRight(Scaled):
    kind, on_left = "scaled_right", False


class Sum(Node):
    """a + c, with c given by its coefficients in powers of z.

    The pencil keeps its size if a constant W has ``X (z C1 - C0)**-1 W = a**-1 c``, or a constant U
    has ``U (z C1 - C0)**-1 Y = c a**-1``. Otherwise it grows by ``deg c - 1`` blocks.
    """

    kind = "sum"

    def __init__(self, a: Node, coeffs: Sequence[Any]) -> None:
        given = [constant(c, "the term to add", (a.order, a.order)) for c in coeffs]
        while len(given) > 1 and not any(flat_entries(given[-1])):
            given.pop()
        self.coeffs, degree = tuple(given), len(given) - 1
        super().__init__((a,), (Tuple(*given),))
        self.method = "powers"
        if degree and not (a.monic and degree < a.grade):
            check_limit(a.size, MAX_SOLVED_PENCIL_SIZE, "the size of a non-monic pencil to add a polynomial to")
            space = workspace(self)
            pencil = pencil_of(a, space)
            self.method = next((side for side in ("W", "U") if self._solved(space, pencil, side)), "chain")
            self.size += (degree - 1) * self.order * (self.method == "chain")
            self.grade, self.monic = max(self.grade, degree), False

    def _term(self, space: Workspace) -> Rows:
        coeffs = [space.read_rows(c) for c in self.coeffs]
        return [[space.polynomial(column) for column in zip(*rows)] for rows in zip(*coeffs)]

    def _solved(self, space: Workspace, a: Pencil, side: str) -> Pencil | None:
        polynomial, c = polynomial_of(self.parts[0], space), self._term(space)
        if side == "U":
            a, polynomial, c = algebraic.transpose(a), matrices.transpose(polynomial), matrices.transpose(c)
        w = algebraic.solve_input(space, a, polynomial, c)
        if w is None:
            return None
        result = algebraic.add_through_input(a, w)
        return algebraic.transpose(result) if side == "U" else result

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        return matrices.add(parts[0], self._term(space))

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        (a,), coeffs = parts, [_sparse(space, c) for c in self.coeffs]
        if self.method == "powers":
            return algebraic.add_through_input(a, algebraic.monic_input(a, coeffs))
        if self.method == "chain":
            return algebraic.add_with_chain(space, a, coeffs)
        solved = self._solved(space, a, self.method)
        assert solved is not None
        return solved


class Transposed(Node):
    """The transpose of a, with the matrices ``(Y.T, C1.T, C0.T, X.T)``."""

    kind = "transpose"

    def __init__(self, a: Node) -> None:
        super().__init__((a,), ())

    def polynomial(self, space: Workspace, *parts: Rows) -> Rows:
        return matrices.transpose(parts[0])

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        return algebraic.transpose(*parts)


class Flipped(Node):
    """The same polynomial, with the rows and columns of the pencil in reverse order."""

    kind = "flip"

    def __init__(self, a: Node) -> None:
        super().__init__((a,), ())

    def blocks(self) -> list[int]:
        return super().blocks()[::-1]

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        return algebraic.flip(*parts)


class Transformed(Node):
    """The pencil ``E (z C1 - C0) F``. A 1 x 1 E or F stands for that multiple of the identity."""

    kind = "transform"

    def __init__(self, a: Node, e: Any, f: Any) -> None:
        self.factors = constant(e, "E"), constant(f, "F")
        for name, matrix in zip("EF", self.factors):
            if matrix.shape != (1, 1):
                require_shape(matrix, (a.size, a.size), name)
            if _is_singular(matrix):
                raise SingularError(f"{name} must be invertible, got {brief(matrix)}")
        super().__init__((a,), self.factors)
        e, f = self.factors
        self.monic = a.monic and e.shape == f.shape == (1, 1) and _is_identity(e * f)

    def pencil(self, space: Workspace, *parts: Pencil) -> Pencil:
        e, f = (
            dict.fromkeys(zip(range(self.size), range(self.size)), space.read(m[0]))
            if m.rows == 1
            else _sparse(space, m)
            for m in self.factors
        )
        return algebraic.transform(parts[0], e, f)

    def scale(self, space: Workspace) -> Frac:
        dets = [
            sparse_determinant(space, _sparse(space, m), m.rows) ** (self.size // max(m.rows, 1)) for m in self.factors
        ]
        return dets[0] * dets[1]


KINDS: dict[str, Callable[..., Node]] = {
    kind.kind: kind
    for kind in (
        Explicit,
        Companion,
        Product,
        ShiftLeft,
        ShiftRight,
        Algebraic,
        ScaledLeft,
        ScaledRight,
        Sum,
        Transposed,
        Flipped,
        Transformed,
    )
}
