"""`leverrier_charpoly`, and the result that holds only its first steps."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from sympy import (
    Basic,
    Expr,
    Integer,
    MatrixBase,
    MatrixExpr,
    MatrixSymbol,
    Rational,
    S,
)

from ..bases.base import Basis
from ..bases.scheme import Scheme
from ..compat.settings import lazy_property
from ..errors import InputError
from ..inputs import (
    as_index,
    as_matrix,
    as_variable,
    brief,
    is_variable,
    require_constant,
    require_square,
)
from ..kinds import IndexLike, MatrixLike, Variable
from ..leverrier import derivation
from ..leverrier import run as leverrier
from ..leverrier.first_steps import PartialRun
from ..limits import MAX_ENTRIES, MAX_STEPS_IN_TRACES, check_limit
from ..native import Native, Rounding, Transform, mapped
from ..polynomials import reading
from ..polynomials.value import basis_or_default
from ..printing.sheet import Sheet
from ..symbolic_sizes import MissingMemberError, has_symbolic_size, readable, resized, size_rule
from .basis_polynomial import BasisPolynomial
from .expansion import Expansion
from .leverrier_result import LeverrierResult, result_of
from .matrix_polynomial import MatrixPolynomial


def leverrier_charpoly(
    A: MatrixLike, s: Variable, basis: Basis | None = None, steps: IndexLike | None = None
) -> LeverrierResult:
    """The determinant and the adjugate of ``s*I - A`` in a basis, with the Leverrier-Faddeev steps.

    The steps are the coefficients in the monic family P_k of the basis: ``det = sum(a_k P_{n-k}(s))`` and
    ``adj = sum(B_k P_{n-1-k}(s))``, with ``a_0 = 1`` and ``B_0 = I``.

    Parameters
    ----------
    A : matrix, nested list or MatrixSymbol
        A square matrix that does not contain `s`.
    s : Symbol
        The variable.
    basis : Basis, optional
        The basis of the results. The default is the powers of `s`.
    steps : int, optional
        Compute and show only this many steps. It is required if the size of `A` is a symbol.

    Returns
    -------
    LeverrierResult
        It has ``det``, ``adjugate`` and ``steps``, and prints as the derivation.

    Raises
    ------
    InputError
        If `A` is not square or contains `s`, or if `steps` exceeds its size or is missing for a symbolic size.
    BasisError
        If `basis` cannot hold the degree of the determinant.
    NoClosedFormError
        If the size is a symbol, and the steps have no formula in `basis`.

    Notes
    -----
    The determinant comes by the fastest exact method. The steps and the adjugate are computed on first use.

    With `steps`, those of a `MatrixSymbol` are in powers of A and their traces, and step k holds for all
    sizes n >= k. A symbolic size needs a classical family of a continuous variable, or a recurrence that is
    polynomial in its index.

    References
    ----------
    Hernández, Marcellán and Rodríguez, "Leverrier-Fadeev algorithm and classical orthogonal polynomials" (2004).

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
    """The first steps for ``s*I - A``.

    `args` are A, the variable, the basis and the number of steps, from which the rest follows.
    """

    _partial: PartialRun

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
        obj._partial = PartialRun(matrix, basis, count)
        return obj

    @property
    def var(self) -> Variable:
        return self.args[1]

    @property
    def family(self) -> Basis:
        return self._partial.family

    @property
    def free_symbols(self) -> set[Basic]:
        return set().union(*(part.free_symbols for part in self.args), S(self.args[0].rows).free_symbols)

    @lazy_property
    def _whole(self) -> LeverrierResult:
        if has_symbolic_size(self.args[0]):
            raise MissingMemberError(
                f"det and the adjugate need every step, and the size is {self.args[0].rows}; substitute one"
            )
        return leverrier_charpoly(*self.args[:3])

    @lazy_property
    def det(self) -> BasisPolynomial:
        """The determinant, for an integer size."""
        return self._whole.det

    @lazy_property
    def adjugate(self) -> Expansion:
        """The adjugate, for an integer size."""
        return self._whole.adjugate

    @lazy_property
    def steps(self) -> tuple[tuple[Expr, Any], ...]:
        """Entry k - 1 is ``(a_k, B_k)``. Where the formula for B_k fails at n = k, it has a branch for that."""
        return self._partial.steps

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
        if isinstance(A, MatrixBase):
            return A.applyfunc(transform)
        return A if isinstance(transform, Rounding) else transform(A)

    def expand(self, *args: Any, **hints: Any) -> LeverrierResult:
        """The steps for A with its entries expanded."""
        return Native.expand(self, *args, **hints)  # type: ignore[return-value]

    def _at(self, point: Any) -> Any:
        if not is_variable(point):
            raise InputError(f"a derivation has no value at {brief(point)}; evaluate its .det or .adjugate instead")
        return self.func(self.args[0], point, *self.args[2:])

    def _sympyrepr(self, printer: Any) -> str:
        return readable(f"leverrier_charpoly({', '.join(map(printer._print, self.args))})")

    # Printing.

    def _summary(self) -> str | None:
        return derivation.first_steps_summary(self._partial, self.var)

    def _sympystr(self, printer: Any) -> str:
        return self._summary() or derivation.first_steps_as_text(self._partial, self, printer)

    def _layout(self, sheet: Sheet) -> None:
        derivation.lay_out_first_steps(self._partial, self.var, self, sheet)
