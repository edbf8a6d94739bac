"""What the rest of the package may ask of a basis, and a ring that holds some bases."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import cast

from sympy import Expr, Symbol

from ..errors import BasisError
from ..inputs import brief
from ..kinds import Variable
from ..printing.labels import Label
from ..ring import Ring
from .base import Basis, ingredients_of
from .connection_ratios import Connection
from .frames import Frame, Recurrence, RecurrenceFrame
from .general.form import Form


class Scheme:
    """The internal interface of a basis. It is kept off `Basis`, whose methods are public and cannot change."""

    def __init__(self, basis: Basis) -> None:
        self.basis = basis
        self.max_degree = basis._max_degree
        """The highest degree that the basis can hold, if there is one."""
        self.fixed_grade = basis._fixed_grade
        self.extra_blocks = basis._extra_blocks
        """Block rows that the companion pencil has beyond the grade."""
        self.has_structure = basis._has_structure
        """Whether the basis has `structure(k)`, as the classical families of a continuous variable do."""

    def holds(self, degree: int) -> bool:
        return self.max_degree is None or degree <= self.max_degree

    def require_degree(self, degree: int) -> None:
        if not self.holds(degree):
            raise BasisError(f"{brief(self.basis)} holds degrees up to {self.max_degree}, got {degree}")

    def require_count(self, count: int) -> None:
        """Refuse a list of `count` coefficients that does not fit the basis."""
        if self.fixed_grade and count - 1 != self.max_degree:
            raise BasisError(f"{brief(self.basis)} takes {(self.max_degree or 0) + 1} coefficients, got {count}")
        self.require_degree(count - 1)
        self.basis._require_members(count - 1)

    def require_free_of(self, var: Variable | None) -> None:
        if var in self.basis.free_symbols:
            raise BasisError(f"the variable {var} must not appear in the parameters of the basis {brief(self.basis)}")

    def ingredients(self, degree: int) -> list[Expr]:
        """The expressions that a ring must hold for members up to `degree`."""
        return list(self.basis._ingredients(degree))

    def frame(self, ring: Ring) -> Frame:
        return self.basis._frame(ring)

    def recurrence(self, space: Workspace) -> Recurrence:
        """That of a three-term basis."""
        frame = space.frame(self.basis)
        assert isinstance(frame, RecurrenceFrame)
        return frame.recurrence

    def truncated(self, size: int) -> Basis:
        """A basis with the same Jacobi matrix of that size, even if this one has no member `size`."""
        return self.basis._truncated(size)

    def form(self) -> Form | None:
        """What the formulas in a symbolic degree work from, for a classical family or the powers."""
        return self.basis._form()

    def connection(self, ring: Ring, target: Basis) -> Connection | None:
        """The closed form for the change to `target`, if there is one."""
        return self.basis._connection(ring, target)

    def label(self, k: Expr, x: Expr) -> Label | Expr:
        """How a member is shown: by a letter, or as a formula."""
        return self.basis._label(k, x)

    def member_code(self, grade: int) -> list[Expr]:
        """Stable formulas for the members at `code.POINT`; each may use `code.member_symbol` of earlier ones."""
        return self.basis._member_code(grade)

    def enlarged(self, degree: int) -> Basis | None:
        """A basis of the same kind for a `degree` that this one cannot hold, if there is one."""
        return self.basis._enlarged(degree)

    def monic(self) -> Basis | None:
        """The family with leading coefficients 1, if the basis has a three-term recurrence."""
        return self.basis._as_monic()


class Workspace(Ring):
    """A ring that holds `exprs`, and `bases` up to `degree` plus the degree of `exprs`."""

    def __init__(
        self, var: Variable | None, exprs: Iterable[Expr], bases: Sequence[Basis] = (), degree: int = 0
    ) -> None:
        for basis in bases:
            Scheme(basis).require_free_of(var)
        super().__init__(exprs, cast(Symbol, var), ingredients_of(bases, degree))
        self._frames: dict[Basis, Frame] = {}

    def frame(self, basis: Basis) -> Frame:
        if basis not in self._frames:
            self._frames[basis] = Scheme(basis).frame(self)
        return self._frames[basis]
