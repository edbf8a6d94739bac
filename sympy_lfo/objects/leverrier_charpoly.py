"""`leverrier_charpoly`, and the result that holds only its first steps."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import (
    Add,
    Basic,
    Eq,
    Expr,
    Identity,
    Integer,
    MatMul,
    MatrixBase,
    MatrixExpr,
    MatrixSymbol,
    Mul,
    Piecewise,
    Rational,
    S,
    Trace,
)

from ..algebra import matrices
from ..bases.base import Basis
from ..bases.general.leverrier import MatrixSum
from ..bases.scheme import Scheme
from ..compat.settings import kept_property
from ..errors import InputError
from ..inputs import (
    as_index,
    as_matrix,
    as_variable,
    brief,
    flat_entries,
    is_variable,
    require_constant,
    require_square,
)
from ..kinds import IndexLike, MatrixLike, Variable
from ..leverrier import steps as leverrier
from ..leverrier.traces import InTraces, last_matrix, rule_of, steps_of
from ..limits import MAX_ENTRIES, MAX_STEPS_IN_TRACES, check_limit
from ..native import Native, Rounding, Transform, mapped
from ..polynomials import reading
from ..polynomials.value import MONOMIALS, basis_or_default
from ..printing import nodes, tex
from ..printing.labels import Label, Leading
from ..printing.sheet import Sheet
from ..printing.sums import constant_terms, text_sum, too_long
from ..ring import Ring, dense_matrix, least_precision, with_decimals
from ..symbolic_sizes import MissingMemberError, has_symbolic_size, readable, resized, size_rule
from .basis_polynomial import BasisPolynomial
from .leverrier_result import LeverrierResult, result_of
from .matrix_polynomial import MatrixPolynomial

_Terms = list[tuple[Expr, tuple[int, ...]]]
"""A scalar as coefficients times products of traces, each given by its power of A."""


def leverrier_charpoly(
    A: MatrixLike, s: Variable, basis: Basis | None = None, steps: IndexLike | None = None
) -> LeverrierResult:
    """det and adjugate of ``s*I - A`` in `basis`, by the Leverrier-Faddeev recurrence with constant steps.

    The steps are the coefficients in the monic family: ``det = sum(a_k P_{n-k}(s))`` and
    ``adj = sum(B_k P_{n-1-k}(s))``, with ``a_0 = 1`` and ``B_0 = I``. The determinant comes by the
    fastest exact method; the steps and the adjugate are computed when they are asked for.

    With `steps` the result holds and shows only that many. For a `MatrixSymbol`, of any size n, they
    are then in powers of A and their traces, and step k holds for n >= k.

    Examples
    --------
    >>> A = Matrix([[1, -4, -1, -4], [2, 0, 5, -4], [-1, 1, -2, 3], [-1, 4, -1, 6]])
    >>> result = leverrier_charpoly(A, s, OrthogonalBasis.hermite(monic=True))
    >>> [a_k for a_k, B_k in result.steps]
    [-5, 12, -29/2, 29/4]
    >>> leverrier_charpoly(MatrixSymbol("A", n, n), s, OrthogonalBasis.laguerre(alpha), steps=1).steps[0][0]
    n*(alpha + n) - Trace(A)
    """
    var, target = as_variable(s), basis_or_default(basis)
    if steps is not None:
        return FirstSteps(A, var, target, steps)
    if has_symbolic_size(A):
        raise InputError(f"{brief(A)} has a symbolic size, so say how many steps you want, as in steps=3")
    # A SymPy matrix of rationals is read by its nonzero entries, and as a whole only for the steps.
    entries = A.todok() if isinstance(A, MatrixBase) else None
    if isinstance(A, MatrixBase) and entries and all(isinstance(e, Rational) for e in entries.values()):
        matrix = A.copy()
    else:
        matrix, entries = as_matrix(A, "A"), None
        require_constant(matrix, var, "A")
    require_square(matrix.shape, "leverrier_charpoly")
    check_limit(matrix.rows**2, MAX_ENTRIES, "the number of entries of A")
    run = leverrier.of_constant(
        lambda: reading.warn_of_namesakes(reading.constant(as_matrix(matrix, "A"), var)),
        matrix.rows,
        var,
        target,
        entries,
    )
    return result_of(run, MatrixPolynomial)


class FirstSteps(LeverrierResult):
    """The first steps for ``s*I - A``. `args` are A, the variable, the basis and their number, and tell the rest."""

    def __new__(cls, A: Any, s: Variable, basis: Basis, steps: IndexLike) -> Any:
        count, var = as_index(steps, "the number of steps", minimum=1), as_variable(s)
        named = isinstance(A, MatrixSymbol) or (isinstance(A, MatrixExpr) and has_symbolic_size(A))
        matrix = A if named else as_matrix(A, "A")
        require_square(matrix.shape, "leverrier_charpoly")
        Scheme(basis).require_free_of(var)
        if var in matrix.free_symbols:
            raise InputError(f"A must be constant, but it contains the variable {var}")
        if (S(matrix.rows) - count).is_negative:
            raise InputError(f"a matrix of size {matrix.rows} has only that many steps, got steps={count}")
        if S(matrix.rows).is_Integer:
            Scheme(basis).require_degree(int(matrix.rows))
        if named:
            check_limit(count, MAX_STEPS_IN_TRACES, "the number of steps in traces")
        elif count == matrix.rows:
            return leverrier_charpoly(matrix, var, basis)
        obj = Basic.__new__(cls, matrix, var, basis, Integer(count))
        obj._rule = rule_of(with_decimals(obj.family), S(matrix.rows), count)
        return obj

    _rule: Any

    @property
    def var(self) -> Variable:
        return self.args[1]

    @property
    def family(self) -> Basis:
        return Scheme(self.args[2]).monic() or MONOMIALS

    @property
    def free_symbols(self) -> set[Basic]:
        return set().union(*(part.free_symbols for part in self.args), S(self.args[0].rows).free_symbols)

    @kept_property
    def _whole(self) -> LeverrierResult:
        if has_symbolic_size(self.args[0]):
            raise MissingMemberError(
                f"det and the adjugate need every step, and the size is {self.args[0].rows}; substitute one"
            )
        return leverrier_charpoly(*self.args[:3])

    @kept_property
    def det(self) -> BasisPolynomial:
        """The determinant, for an integer size."""
        return self._whole.det

    @kept_property
    def adjugate(self) -> Any:
        """The adjugate, for an integer size."""
        return self._whole.adjugate

    @kept_property
    def steps(self) -> tuple[tuple[Expr, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``. Where the formula for B_k fails at n = k, it has a branch for that."""
        A = self.args[0]
        if isinstance(A, MatrixBase):
            return self._with_entries()
        found = []
        for k, (a, b) in enumerate(self._in_traces, 1):
            coeffs = [self._scalar(terms) for terms in b]
            if reach := k if self._rule.special[0] else k - 1 if self._rule.special[1] else 0:
                special = self._written(*last_matrix(with_decimals(self.family), k), k)
                coeffs[:reach] = [
                    Piecewise((self._scalar(own), Eq(A.rows, k)), (c, True)) for own, c in zip(special, coeffs[:reach])
                ]
            terms = [_times(c, self._power(j)) for j, c in enumerate(coeffs) if c != 0]
            found.append((self._scalar(a), MatrixSum(*terms[::-1]) if len(terms) > 1 else terms[0]))
        return tuple(found)

    def _with_entries(self) -> tuple[tuple[Expr, Any], ...]:
        A, count = self.args[0], int(self.args[3])
        ring, precision = Ring([*flat_entries(A), *self._rule.ingredients()]), least_precision(self.args)
        powers = [matrices.diagonal(A.rows, ring.one), ring.read_rows(A)]
        while len(powers) <= count:
            powers.append(matrices.multiply(ring, powers[1], powers[-1]))
        found = []
        for a, b in steps_of(ring, self._rule, [matrices.trace(ring, power) for power in powers]):
            places = [divmod(place, A.rows) for place in range(A.rows**2)]
            entries = [ring.sum(c * powers[power][i][j] for (power, _), c in b.items()) for i, j in places]
            scalar, *written = (ring.write_to(precision, e) for e in [ring.sum(a.values()), *entries])
            found.append((scalar, dense_matrix(A.shape, written)))
        return tuple(found)

    @kept_property
    def _in_traces(self) -> list[tuple[_Terms, list[_Terms]]]:
        """a_k, and the factors of I, A, ..., A**k in B_k."""
        size = S(self.args[0].rows)
        ring = Ring([size, *self._rule.ingredients()])
        steps = steps_of(ring, self._rule, [ring.read(size)])
        return [(self._written(ring, a, 0)[0], self._written(ring, b, k)) for k, (a, b) in enumerate(steps, 1)]

    def _written(self, ring: Ring, value: InTraces, degree: int) -> list[_Terms]:
        result: list[_Terms] = [[] for _ in range(degree + 1)]
        for power, traces in sorted(value, key=lambda key: (-sum(key[1]), key[1])):
            result[power].append((ring.write_to(least_precision([self.args[2]]), value[power, traces]), traces))
        return result

    def _power(self, exponent: int) -> MatrixExpr:
        return self.args[0] ** exponent if exponent else Identity(self.args[0].rows)

    def _scalar(self, terms: _Terms) -> Expr:
        return Add(*[Mul(c, *[Trace(self._power(j)) for j in traces]) for c, traces in terms])

    # SymPy's protocol.

    def _eval_subs(self, old: Any, new: Any) -> Any:
        if isinstance(old, MatrixSymbol) and new.is_number:
            new = as_matrix(new, f"the value of {old}")
        if isinstance(old, MatrixSymbol) and (sizes := size_rule(self.args[0], [(old, new)], in_turn=False)):
            return self.subs(sizes, simultaneous=True).subs(old.xreplace(sizes), new.xreplace(sizes))
        if (old := resized(old, new, self)) == self.args[0]:
            return self.func(new, *self.args[1:])
        return super()._eval_subs(old, new)

    def _xreplace(self, rule: Any) -> tuple[Any, bool]:
        pairs = rule.items() if isinstance(rule, Mapping) else ()
        blocks = [(old, new) for old, new in pairs if isinstance(old, MatrixSymbol) and isinstance(new, MatrixExpr)]
        if told := {n: size for n, size in size_rule(self.args[0], blocks, in_turn=False).items() if n not in rule}:
            return super()._xreplace({**rule, **told})
        return super()._xreplace(rule)

    def _map(self, transform: Transform) -> Any:
        return self.func(self._matrix(transform), self.var, mapped(self.args[2], transform), self.args[3])

    def _map_values(self, transform: Transform) -> Any:
        return (
            self._map(transform)
            if isinstance(transform, Rounding)
            else self.func(self._matrix(transform), *self.args[1:])
        )

    def _matrix(self, transform: Transform) -> Any:
        A = self.args[0]
        return (
            A.applyfunc(transform)
            if isinstance(A, MatrixBase)
            else A
            if isinstance(transform, Rounding)
            else transform(A)
        )

    def expand(self, *args: Any, **hints: Any) -> Any:
        return Native.expand(self, *args, **hints)

    def _at(self, point: Any) -> Any:
        if not is_variable(point):
            raise InputError(f"a derivation has no value at {brief(point)}; evaluate its .det or .adjugate instead")
        return self.func(self.args[0], point, *self.args[2:])

    def _sympyrepr(self, printer: Any) -> str:
        return readable(f"leverrier_charpoly({', '.join(map(printer._print, self.args))})")

    # Printing.

    def _letters(self) -> tuple[str, str, str]:
        taken = tex.taken_names(self)
        return tex.unused_letter(taken, "AM", False), *(tex.unused_letter(taken, e, True) for e in ("acd", "BGN"))  # type: ignore[return-value]

    def _parts(self) -> list[tuple[str, Any]]:
        letters = self._letters()[1:]
        return [(f"{name}_{k}", part) for k, step in enumerate(self.steps, 1) for name, part in zip(letters, step)]

    def _summary(self) -> str | None:
        if not too_long(part for step in self.steps for part in step):
            return None
        return f"<LeverrierResult of {self.args[3]} steps in {self.var}; see .steps or .to_latex()>"

    def _sympystr(self, printer: Any) -> str:
        def shown(part: Any) -> str:
            return text_sum(printer, constant_terms(part)) if isinstance(part, MatrixBase) else printer._print(part)

        return self._summary() or "\n".join(f"{name} = {shown(part)}" for name, part in self._parts())

    def _layout(self, sheet: Sheet) -> None:
        (A, var, _, count), (given, scalar, matrix) = self.args, self._letters()
        k, size, explicit = tex.unused_symbol(self.free_symbols, "k", "j", "m"), S(A.rows), isinstance(A, MatrixBase)
        sheet.var, name = None, nodes.leaf(given) if explicit else sheet.node(A)
        sheet.lead("Let")
        if explicit:
            sheet.equation(name, A)
        label = Scheme(self.family).label(size - k, Leading(var))
        member = self.family(size - k, var) if isinstance(label, Label) else label
        sign = nodes.Operator([nodes.Line([nodes.leaf(k), nodes.text("="), nodes.ZERO]), sheet.node(size)], "sum")
        shifted = sheet.combination([(var, Identity(size)), (-1, name)])
        term = sheet.combination([(nodes.Subscript([nodes.leaf(scalar), nodes.leaf(k)]), member)])
        det = nodes.Line([nodes.text(r"\det", "det"), nodes.bracketed(shifted)])
        total = [sign, term]
        strict = self._rule.special[0] or (self._rule.special[1] and count > 1)
        if (condition := size > count if strict else size >= count) is not S.true:
            total += [nodes.text(r", \qquad ", ",   "), sheet.node(condition)]
        sheet.equation(det, nodes.Line(total), shares_line=explicit)
        sheet.lead("The Leverrier-Faddeev recurrence gives")
        for index, step in enumerate(self.steps if explicit else self._shown_steps(sheet), 1):
            sheet.equation(f"{scalar}_{index}", step[0])
            sheet.equation(f"{matrix}_{index}", step[1], shares_line=explicit)

    def _shown_steps(self, sheet: Sheet) -> list[tuple[nodes.Node, nodes.Node]]:
        def trace(j: int, count: int) -> nodes.Node:
            node = nodes.Phrase(
                [nodes.text(r"\operatorname{tr}", "tr"), nodes.bracketed(sheet.node(self._power(j)))], 1
            )
            return node if count == 1 else nodes.Power([node, nodes.leaf(count)])

        def scalar(terms: _Terms) -> nodes.Node:
            return sheet.combination(
                (c, nodes.product([trace(j, traces.count(j)) for j in sorted(set(traces))])) for c, traces in terms
            )

        return [
            (scalar(a), sheet.combination((scalar(b[j]), self._power(j)) for j in reversed(range(len(b))) if b[j]))
            for a, b in self._in_traces
        ]


def _times(scalar: Expr, matrix: MatrixExpr) -> MatrixExpr:
    return matrix if scalar == 1 else MatMul(scalar, matrix)
