"""A whole run of the Leverrier-Faddeev algorithm, with its input and results as `Value`s."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from sympy import Rational

from ..algebra import integer_determinants, matrices
from ..bases.base import Basis
from ..bases.frames import RecurrenceFrame
from ..bases.scheme import Scheme, Workspace
from ..kinds import Variable
from ..native import Transform, mapped
from ..polynomials import determinants, mapping
from ..polynomials.value import MONOMIALS, Value, from_coordinates, from_series, workspace
from ..ring import IntegerSeries
from .recurrence import Step, leverrier_steps, sum_steps


@dataclass(frozen=True)
class Run:
    """The parts of a derivation. All but the determinant are made when they are asked for."""

    constant: bool
    """Whether the input is a constant matrix A that stands for ``sI - A``; the steps are then constants too."""
    family: Basis
    det: Value
    given: Callable[[], Value]
    adjugate: Callable[[], Value]
    steps: Callable[[], Sequence[tuple[Value, Value]]]

    def changed(self, change: Callable[[Value], Value], of_results: Callable[[Value], Value] | None = None) -> Run:
        """The same with `change` applied to each part, or `of_results` to all but the input."""
        result = of_results or change
        return replace(
            self,
            det=result(self.det),
            given=cache(lambda: change(self.given())),
            adjugate=cache(lambda: result(self.adjugate())),
            steps=cache(lambda: [(result(a), result(b)) for a, b in self.steps()]),
        )

    def substituted(self, transform: Transform) -> Run:
        """The same with `transform` applied to the parameters of each part and of the family."""
        family = mapped(self.family, transform)
        # Computed results have no zero leading coefficient, so neither has a substituted one.
        run = self.changed(
            lambda v: mapping.transformed(v, transform), lambda v: mapping.transformed(v, transform).trimmed()
        )
        run.given()  # a value that the input cannot take is refused now
        return replace(run, family=family)

    def expanded(self, expand: Transform) -> Run:
        """The same with `expand` applied to the coefficients of its polynomials."""
        run = self.changed(lambda value: mapping.expanded(value, expand))
        return replace(run, given=self.given, steps=self.steps) if self.constant else run


def _family(basis: Basis, size: int) -> Basis:
    """The monic family that the recurrence runs in."""
    scheme = Scheme(basis)
    return (scheme.holds(size) and scheme.monic()) or MONOMIALS


def _frame(space: Workspace, family: Basis) -> RecurrenceFrame:
    frame = space.frame(family)
    assert isinstance(frame, RecurrenceFrame)
    return frame


def _in_basis(space: Workspace, step: Step, basis: Basis, move: bool) -> tuple[Value, Value]:
    scalar, rows = step
    entries = [entry.coefficients() for row in rows for entry in row]
    return (
        from_series(space, [scalar.coefficients()], (1, 1), basis, move),
        from_series(space, entries, (len(rows), len(rows)), basis, move),
    )


def of_polynomial(value: Value, basis: Basis, move: bool) -> Run:
    """For a matrix polynomial P: the recurrence runs on -P, and its sums are taken at 0."""
    size, space = value.shape[0], determinants.square_workspace(value, basis)
    family = _family(basis, size)
    frame = _frame(space, family)
    steps = leverrier_steps(matrices.scale(value.rows(space), -space.one), frame)
    det, adjugate = _in_basis(space, sum_steps(steps, frame.values(space.zero, size)), basis, move)
    shown = [_in_basis(space, step, basis, move=True) for step in steps[1:]]
    return Run(False, family, det, lambda: value, lambda: adjugate, lambda: shown)


def of_constant(
    given: Callable[[], Value],
    size: int,
    var: Variable,
    basis: Basis,
    rationals: dict[tuple[int, int], Rational] | None,
) -> Run:
    """For ``sI - A``. `given` makes A, and `rationals` has its nonzero entries if all are rational."""
    family, given = _family(basis, size), cache(given)

    @cache
    def pencil() -> Value:
        space = workspace(given())
        columns = [
            [-c[0] if c else space.zero, space(int(i % (size + 1) == 0))]
            for i, c in enumerate(given().coordinates(space))
        ]
        return from_coordinates(space, columns, (size, size), MONOMIALS, 1)

    def steps() -> list[tuple[Value, Value]]:
        space = determinants.square_workspace(given(), basis)
        found = leverrier_steps(given().rows(space), _frame(space, family))
        return [_in_basis(space, step, MONOMIALS, move=False) for step in found[1:]]

    if rationals is None:
        det = determinants.determinant(pencil(), basis, move=False)
    else:
        ring = Workspace(var, [], [basis], size)
        coeffs = IntegerSeries(
            ring, *integer_determinants.charpoly({key: (e.p, e.q) for key, e in rationals.items()}, size)
        )
        det = from_series(ring, [coeffs], (1, 1), basis, move=False)
    adjugate = cache(lambda: determinants.det_adjugate(pencil(), basis, move=False, det_too=False)[1])
    return Run(True, family, det, given, adjugate, cache(steps))
