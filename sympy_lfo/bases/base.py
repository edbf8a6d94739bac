"""What all bases share: the `Basis` interface, its unevaluated members, and a ring that holds them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sympy import Add, Dummy, Expr, Function, Integer, Symbol, Tuple
from sympy.core.function import ArgumentIndexError
from sympy.printing.precedence import PRECEDENCE, precedence

from ..errors import BasisError, InputError, InputTypeError
from ..inputs import as_index, as_list, as_scalar, brief, is_variable
from ..kernels.series.frames import Frame
from ..kernels.univariate import derivative
from ..limits import MAX_BASIS_DEGREE, check_limit
from ..native import Native, Ordinary
from ..printing.code import Compilable, sum_code
from ..printing.labels import Label, Leading
from ..printing.tex import unused_symbol
from ..ring import Ring, canonical


class Basis(Native):
    """Base class of the polynomial bases. A basis is immutable and holds no variable.

    ``basis(k, x)`` is its k-th member, unevaluated, and `polynomial` the same expanded.
    """

    is_commutative = True  # or members would not commute with each other
    is_Atom = True  # or cse would put a symbol in its place

    _max_degree: int | None = None
    """The highest degree that the basis can hold, if there is one."""
    _fixed_grade = False
    _extra_blocks = 0
    """Block rows that the companion pencil has beyond the grade."""

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        """The expressions that a ring must hold for members up to `degree`."""
        raise NotImplementedError

    def _frame(self, ring: Ring) -> Frame:
        raise NotImplementedError

    def _label(self, k: Expr, x: Expr) -> Label | Expr:
        """How a member is shown: by a letter, or as a formula."""
        raise NotImplementedError

    def _member_code(self, grade: int) -> list[Expr]:
        """Stable formulas for the members at `code.POINT`; each may use `code.member_symbol` of earlier ones."""
        raise NotImplementedError

    def _enlarged(self, degree: int) -> Basis | None:
        """A basis of the same kind for a `degree` that this one cannot hold, if there is one."""
        return None

    def _holds(self, degree: int) -> bool:
        return self._max_degree is None or degree <= self._max_degree

    def _require_degree(self, degree: int) -> None:
        if not self._holds(degree):
            raise BasisError(f"{brief(self)} holds degrees up to {self._max_degree}, got {degree}")

    def _require_count(self, count: int) -> None:
        if self._fixed_grade and count - 1 != self._max_degree:
            raise BasisError(f"{brief(self)} takes {(self._max_degree or 0) + 1} coefficients, got {count}")
        self._require_degree(count - 1)

    def _index(self, k: Any) -> Expr:
        """An integer that names a member, or a symbolic index."""
        if isinstance(k, Expr) and k.free_symbols:
            return k
        index = as_index(k, "the index of a basis member")
        if not self._holds(index):
            raise BasisError(f"{brief(self)} has members 0 to {self._max_degree}, got {index}")
        return Integer(index)

    def __call__(self, k: Any, x: Any) -> BasisFunction:
        return BasisFunction(self, k, x)

    def polynomial(self, k: Any, x: Any) -> Expr:
        """The k-th member at `x`, in powers of `x` with factored coefficients.

        Examples
        --------
        >>> OrthogonalBasis.laguerre(alpha, monic=True).polynomial(2, x)
        x**2 - 2*x*(alpha + 2) + (alpha + 1)*(alpha + 2)
        """
        index, point = int(self._index(as_index(k, "the index of a basis member"))), as_scalar(x, "the point")
        check_limit(index, MAX_BASIS_DEGREE, "the index of an expanded basis member")
        plain = is_variable(point) and point not in self.free_symbols
        space = Workspace(point if plain else None, [point], [self], index)
        member = space.frame(self).members(index)[index].coefficients()
        return space.write_polynomial(member) if plain else space.write(space.polynomial(member, space.read(point)))

    def _generic_member(self) -> BasisFunction:
        taken = self.free_symbols
        return self(unused_symbol(taken, "k", "j", "m"), unused_symbol(taken, "x", "t", "u"))

    def _shown_member(self) -> Any:
        member = self._generic_member()
        return member if isinstance(member._label, Label) else member._label

    def _latex(self, printer: Any) -> str:
        return rf"\left\{{{printer._print(self._shown_member())}\right\}}"

    def _pretty(self, printer: Any) -> Any:
        return printer._print_seq([self._shown_member()], "{", "}")


def as_basis(value: Any) -> Basis:
    if not isinstance(value, Basis):
        hint = "; call it to get a basis" if callable(value) else ""
        raise InputTypeError(f"expected a basis such as OrthogonalBasis.legendre(), got {brief(value)}{hint}")
    return value


def require_free_of(basis: Basis, var: Symbol) -> None:
    if var in basis.free_symbols:
        raise BasisError(f"the variable {var} must not appear in the parameters of the basis {brief(basis)}")


def parameters(values: Any, what: str) -> Tuple:
    """Scalars in canonical form, so that equal bases compare equal."""
    given = as_list(values, what)
    check_limit(len(given), MAX_BASIS_DEGREE + 1, f"the length of {what}")
    return Tuple(*canonical([as_scalar(value, what) for value in given]))


def interval_ends(interval: Any) -> Tuple:
    ends = parameters(interval.args[:2] if getattr(interval, "is_Interval", False) else interval, "the interval")
    if len(ends) != 2:
        raise InputError(f"the interval must be a pair (a, b), got {brief(interval)}")
    ring = Ring(ends)
    if ring.read(ends[0]) == ring.read(ends[1]):
        raise BasisError(f"the ends of the interval must differ, got {ends}")
    return ends


class Workspace(Ring):
    """A ring that holds `exprs`, and `bases` up to `degree` plus the degree of `exprs`."""

    def __init__(self, var: Any, exprs: Iterable[Expr], bases: Sequence[Basis] = (), degree: int = 0) -> None:
        for basis in bases:
            require_free_of(basis, var)

        def ingredients(found: int) -> list[Expr]:
            return [e for basis in bases for e in basis._ingredients(min(found + degree, MAX_BASIS_DEGREE))]

        super().__init__(exprs, var, ingredients)
        self._frames: dict[Basis, Frame] = {}

    def frame(self, basis: Basis) -> Frame:
        if basis not in self._frames:
            self._frames[basis] = basis._frame(self)
        return self._frames[basis]


class BasisFunction(Compilable, Ordinary, Function):
    """An unevaluated member of a basis, as ``basis(k, x)`` returns it.

    It differentiates within its basis, and `doit`, `evalf` and `lambdify` evaluate it.

    Examples
    --------
    >>> T = OrthogonalBasis.chebyshev_t()
    >>> T(3, x).diff(x)
    3*T_0(x) + 6*T_2(x)
    >>> T(3, x).doit()
    4*x**3 - 3*x
    """

    args: Any

    def __new__(cls, basis: Any, k: Any, x: Any, **options: Any) -> Any:
        return Expr.__new__(cls, as_basis(basis), basis._index(k), as_scalar(x, "the argument of a basis member"))

    def _as_ordinary(self) -> Expr | None:
        basis, k, x = self.args
        return basis.polynomial(k, x) if k.is_Integer else None

    def doit(self, **hints: Any) -> Expr:
        basis, k, x = self.args
        done = self.func(basis, k.doit(**hints), x.doit(**hints)) if hints.get("deep", True) else self
        return done if (plain := done._as_ordinary()) is None else plain

    def _eval_expand_func(self, **hints: Any) -> Expr:
        return self.doit(deep=False)

    def _eval_rewrite_as_polynomial(self, *args: Any, **hints: Any) -> Expr | None:
        return self.func(*args)._as_ordinary()

    def _eval_evalf(self, prec: int) -> Any:
        return self.doit()._eval_evalf(prec) if self.is_number else None

    @property
    def is_number(self) -> bool:  # type: ignore[override]
        return not self.free_symbols

    def _expandable_index(self) -> int:
        check_limit(int(self.args[1]), MAX_BASIS_DEGREE, "the index of an expanded basis member")
        return int(self.args[1])

    def fdiff(self, argindex: int = 3) -> Expr:
        basis, k, x = self.args
        if argindex != 3:
            raise ArgumentIndexError(self, argindex)
        if not k.is_Integer:
            point = Dummy("x")
            return self.func(basis, k, point).diff(point).subs(point, x)
        space = Workspace(None, [], [basis], self._expandable_index())
        frame = space.frame(basis)
        slope = frame.decompose(derivative(frame.members(int(k))[k]).coefficients())
        return Add(*[space.write(c) * basis(i, x) for i, c in enumerate(slope)])

    def _eval_derivative(self, symbol: Any) -> Any:
        basis, k, x = self.args
        if symbol in basis.free_symbols | k.free_symbols:
            return self.doit(deep=False).diff(symbol) if k.is_Integer else None
        return None if x == symbol and not k.is_Integer else self.fdiff() * x.diff(symbol)

    @property
    def _label(self) -> Label | Expr:
        return self.args[0]._label(self.args[1], Leading(self.args[2]))

    def _show(self, printer: Any, form: str) -> Any:
        label = self._label
        return getattr(label, form)(printer) if isinstance(label, Label) else None

    def _bracketed(self, printer: Any, left: str, right: str) -> str:
        shown = printer._print(self._label)
        return shown if precedence(self._label) > PRECEDENCE["Pow"] else left + shown + right

    def _sympystr(self, printer: Any) -> str:
        return self._show(printer, "text") or self._bracketed(printer, "(", ")")

    def _pretty(self, printer: Any) -> Any:
        if (form := self._show(printer, "pretty")) is not None:
            return form
        return printer._print(self._label) if self._label.is_Atom else printer._print_seq([self._label], "(", ")")  # type: ignore[union-attr]

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        tex = self._show(printer, "latex") or self._bracketed(printer, r"\left(", r"\right)")
        if (
            exp is not None
            and not isinstance(self._label, Label)
            and not (self._label.is_Atom or tex.startswith(r"\left("))
        ):
            tex = rf"\left({tex}\right)"
        return tex if exp is None else f"{tex}^{{{exp}}}"

    def _sympyrepr(self, printer: Any) -> str:
        return f"BasisFunction({', '.join(map(printer._print, self.args))})"

    def _code(self, printer: Any) -> str:
        basis, k, x = self.args
        if not k.is_Integer:
            raise InputError(f"lambdify needs an integer index, got {k} in {self}")
        return sum_code(printer, x, basis._member_code(self._expandable_index())[: k + 1], [0] * k + [1])
