"""What all bases share: the `Basis` interface, and its unevaluated members.

The two classes share a module because each needs the other: a basis makes members, and a member checks its basis.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from sympy import Add, Dummy, Expr, Float, Function, Integer, Interval, S, Sum, Symbol, Tuple, hyper
from sympy.core.function import ArgumentIndexError
from sympy.printing.precedence import PRECEDENCE, precedence

from ..compat.callers import asking_about_variable_of, divisibility_question, enclosing_limits, must_see_through_members
from ..compat.settings import lazy_property
from ..errors import BasisError, ConvergenceError, InputError, InputTypeError, NotPolynomialError
from ..expressions import from_exact, kept, kept_polynomial
from ..expressions.code import is_lambdifying, series_code
from ..inputs import as_index, as_list, as_scalar, brief, is_variable
from ..kinds import IndexLike, IntervalLike, ScalarLike, ScalarsLike
from ..limits import MAX_BASIS_DEGREE, check_limit
from ..native import Native, Ordinary, Substitution, Transform, Unrounded
from ..printing.code import compilable, sum_code
from ..printing.labels import Label, Leading
from ..printing.tex import unused_symbol
from ..ring import Frac, Ring, approximate, canonical, sum_of_powers, with_decimals
from .conditioning import DIGITS_LOST_BY_AN_ENTRY, is_fragile
from .connection_ratios import Connection
from .frames import Frame
from .general import members
from .general.degrees import runs_below_zero, zero_below_zero
from .general.factorials import scaled
from .general.form import Form


class Basis(Native):
    """Base class of the polynomial bases. A basis is immutable and holds no variable.

    ``basis(k, x)`` is its k-th member, unevaluated, and `polynomial` the same expanded.

    Notes
    -----
    Parameters, nodes and interval ends may be symbols. Values that give no basis raise `BasisError`, also when a
    substitution brings them in.

    Examples
    --------
    >>> T = OrthogonalBasis.chebyshev_t()
    >>> isinstance(T, Basis), T(3, x)
    (True, T_3(x))
    """

    is_commutative = True  # or members would not commute with each other
    is_Atom = True  # or cse would put a symbol in its place

    # Each kind of basis fills in the following; `Scheme` says what they mean, and is how others reach them.
    _max_degree: int | None = None
    _fixed_grade = False
    _extra_blocks = 0
    _has_structure = False

    def __new__(cls, *args: Any, **options: Any) -> Any:
        raise InputTypeError(
            f"{cls.__name__} is only the base class of the bases; make one such as MonomialBasis(), "
            "NewtonBasis(nodes) or OrthogonalBasis.from_recurrence(k, beta, gamma)"
        )

    def _ingredients(self, degree: int) -> Iterable[Expr]:
        raise NotImplementedError

    def _frame(self, ring: Ring) -> Frame:
        raise NotImplementedError

    def _label(self, k: Expr, x: Expr) -> Label | Expr:
        raise NotImplementedError

    def _member_code(self, grade: int) -> list[Expr]:
        raise NotImplementedError

    def _with_parameters(self, transform: Transform) -> Basis:
        raise NotImplementedError

    def _enlarged(self, degree: int) -> Basis | None:
        return None

    def _as_monic(self) -> Basis | None:
        return None

    def _connection(self, ring: Ring, target: Basis) -> Connection | None:
        return None

    def _truncated(self, size: int) -> Basis:
        return self

    def _form(self) -> Form | None:
        return None

    def _require_members(self, degree: int) -> None:
        """Raise if a recurrence breaks off before `degree`."""

    def _map(self, transform: Transform) -> Basis:
        if isinstance(transform, Substitution) and isinstance(transform.old, Symbol) and not self.has(transform.old):
            return self
        return self._with_parameters(
            Unrounded(transform.old, transform.new) if isinstance(transform, Substitution) else transform
        )

    def __call__(self, k: IndexLike | Expr, x: ScalarLike) -> BasisFunction:
        """The k-th member at `x`, unevaluated.

        Parameters
        ----------
        k : int or Expr
            The index, which may be symbolic.
        x : scalar
            The point: a symbol, a number or an expression.

        Returns
        -------
        BasisFunction

        Raises
        ------
        BasisError
            If the basis has no member `k`.

        Examples
        --------
        >>> OrthogonalBasis.legendre()(n, x)
        P_n(x)
        """
        return BasisFunction(self, _member_index(self, k), x)

    def polynomial(self, k: IndexLike, x: ScalarLike) -> Expr:
        """The k-th member at `x`, in powers of `x` with factored coefficients.

        Parameters
        ----------
        k : int
            The index.
        x : scalar
            The point: a symbol, a number or an expression.

        Returns
        -------
        Expr

        Raises
        ------
        BasisError
            If the basis has no member `k`.

        Examples
        --------
        >>> OrthogonalBasis.laguerre(alpha, monic=True).polynomial(2, x)
        x**2 - 2*x*(alpha + 2) + (alpha + 1)*(alpha + 2)
        """
        member = self(as_index(k, "the index of a basis member"), as_scalar(x, "the point"))
        return member._kept()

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


def as_basis(value: object) -> Basis:
    """`value`, checked to be a basis."""
    if not isinstance(value, Basis):
        hint = "; call it to get a basis" if callable(value) else ""
        raise InputTypeError(f"expected a basis such as OrthogonalBasis.legendre(), got {brief(value)}{hint}")
    return value


def ingredients_of(bases: Sequence[Basis], degree: int) -> Callable[[int], list[Expr]]:
    """For `Ring`: given the degree of its expressions, what it must hold for `bases` up to `degree` more."""
    return lambda found: [e for basis in bases for e in basis._ingredients(min(found + degree, MAX_BASIS_DEGREE))]


def parameters(values: ScalarsLike, what: str) -> Tuple:
    """Scalars in canonical form, so that equal bases compare equal."""
    given = as_list(values, what)
    check_limit(len(given), MAX_BASIS_DEGREE + 1, f"the length of {what}")
    return Tuple(*canonical([as_scalar(value, what) for value in given]))


def interval_ends(interval: IntervalLike) -> Tuple:
    """The two ends in canonical form, checked to differ."""
    ends = parameters((interval.start, interval.end) if isinstance(interval, Interval) else interval, "the interval")
    if len(ends) != 2:
        raise InputError(f"the interval must be a pair (a, b), got {brief(interval)}")
    ring = Ring(ends)
    if ring.read(ends[0]) == ring.read(ends[1]):
        raise BasisError(f"the ends of the interval must differ, got {ends}")
    return ends


def _member_index(basis: Basis, k: object) -> Expr:
    """An integer that names a member, or a symbolic index."""
    if isinstance(k, Expr) and k.free_symbols:
        return k
    if isinstance(k, Float) and with_decimals(k).is_Integer:  # nfloat makes floats of every argument
        k = with_decimals(k)
    index = as_index(k, "the index of a basis member")
    if basis._max_degree is not None and index > basis._max_degree:
        raise BasisError(f"{brief(basis)} has members 0 to {basis._max_degree}, got {index}")
    return Integer(index)


@compilable
class BasisFunction(Ordinary, Function):
    """An unevaluated member of a basis, as ``basis(k, x)`` returns it.

    It differentiates within its basis, and `doit`, `evalf` and `lambdify` evaluate it. With a symbolic
    degree, a classical member has its derivative in the family of derivatives, `doit` gives its values at
    the ends, and `rewrite` takes `hyper`, `Sum` or SymPy's own function. It is 0 once a substitution
    makes its degree negative.

    Parameters
    ----------
    basis : Basis
        The basis.
    k : int or Expr
        The index, which may be symbolic.
    x : scalar
        The point: a symbol, a number or an expression.
    **options
        Accepted as by any SymPy function, and ignored.

    Raises
    ------
    BasisError
        If the basis has no member `k`.

    Notes
    -----
    The order of a derivative may be a symbol too.

    ``rewrite(Sum)`` gives the explicit sum, which holds for all parameters. ``rewrite(hyper)`` has a branch wherever
    the series may have a pole, as at ``alpha = -1, -2, ...``; declare the parameter positive to drop it.

    SymPy 1.14's own `jacobi` and `gegenbauer` are wrong at some parameters, such as ``alpha + beta = 0``. Substitute
    such parameters before you rewrite to them.

    Examples
    --------
    >>> T = OrthogonalBasis.chebyshev_t()
    >>> T(3, x).diff(x)
    3*T_0(x) + 6*T_2(x)
    >>> T(3, x).doit()
    4*x**3 - 3*x
    >>> T(n, x).diff(x), T(n, -1).doit()
    (n*U_(n - 1)(x), (-1)**n)
    """

    args: Any

    def __new__(cls, basis: Basis, k: IndexLike | Expr, x: ScalarLike, **options: Any) -> Any:
        if isinstance(k, Integer) and k < 0 and as_basis(basis):  # as a substitution leaves p_{n-1} at n = 0
            return S.Zero
        index = _member_index(as_basis(basis), k)
        return Expr.__new__(cls, basis, index, as_scalar(x, "the argument of a basis member"))

    @lazy_property
    def _expanded(self) -> tuple[Ring, Frac]:
        """The member in a ring whose x is the argument, if that is a variable."""
        basis, _, point = self.args
        index, plain = self._expandable_index(), is_variable(point) and point not in basis.free_symbols
        space = Ring([point], point if plain else None, ingredients_of([basis], index))
        return space, basis._frame(space).evaluate([[space.zero] * index + [space.one]], space.read(point))[0]

    def _written(self, precision: int | None) -> Expr:
        space, value = self._expanded
        if space.var != self.args[2]:
            return space.write_to(precision, value)
        return sum_of_powers([space.write_to(precision, c) for c in value.coefficients()], space.var)

    def _kept(self) -> Expr:
        """In powers; with floats it keeps its exact value."""
        space, value = self._expanded
        shown = self._written(space.precision)
        return (
            kept(space, value, shown)
            if space.var != self.args[2]
            else kept_polynomial(space, value.coefficients(), shown)
        )

    def _exact_form(self) -> tuple[Expr | None, int | None]:
        return (self._written(None), self._expanded[0].precision) if self.args[1].is_Integer else (None, None)

    def _as_ordinary(self) -> Expr | None:
        if not self.args[1].is_Integer:
            return None
        space = self._expanded[0]
        in_powers = space.precision and self.args[2].free_symbols and self._is_fragile()
        return self._written(None if in_powers else space.precision)

    def _is_fragile(self, digits: int = DIGITS_LOST_BY_AN_ENTRY) -> bool:
        member = self if self._expanded[0].var == self.args[2] else self.func(*self.args[:2], Dummy())
        return is_fragile(member._expanded[1].coefficients(), digits)

    def _eval_expand_mul(self, **hints: Any) -> Expr:
        # A series leaves constant terms as they are, and must still find that 1 - P_2(1) is zero.
        plain = self._as_ordinary() if self.is_number or must_see_through_members() else None
        return self if plain is None else plain

    def as_numer_denom(self) -> tuple[Expr, Expr]:
        """The member over 1, or its expanded form for those of SymPy's algorithms that need it."""
        plain = self._as_ordinary() if must_see_through_members() else None
        return (self, S.One) if plain is None else plain.as_numer_denom()

    def as_base_exp(self) -> tuple[Expr, Expr]:
        """The member and 1. It refuses a caller such as `gcd`, which would take the member for an unknown."""
        if self.args[1].is_Integer and (question := divisibility_question()):
            asker, operands = question
            # Alone in its variable, a member is as good an unknown as any.
            if any(e.xreplace({self: Dummy()}).free_symbols & self.args[2].free_symbols for e in operands):
                raise NotPolynomialError(f"{asker} would take {brief(self)} for an unknown; call .doit() first")
        return self, S.One

    def _general_form(self) -> Form | None:
        """The source of formulas in the degree. They take its symbols for nonnegative, which an index need not be."""
        basis, degree, _ = self.args
        limits = enclosing_limits() if degree.free_symbols else set()
        if limits is None or any(runs_below_zero(degree, *limit) for limit in limits):
            return None
        form: Form | None = basis._form()
        return form

    def doit(self, **hints: Any) -> Expr:
        """The member in powers, or at a symbolic degree its value at the point, if a formula for that is known."""
        basis, k, x = self.args
        done = self.func(basis, k.doit(**hints), x.doit(**hints)) if hints.get("deep", True) else self
        if not isinstance(done, BasisFunction):
            return done
        if (plain := done._as_ordinary()) is None:
            form = done._general_form()
            value = members.special_value(form, done.args[1], with_decimals(done.args[2])) if form else None
            return done if value is None else value
        if not (done._expanded[0].precision and plain.free_symbols):
            return plain
        # SymPy's algorithms begin with this, and go on with the terms.
        return from_exact(plain) if done._is_fragile() else done._kept()

    def expand(self, *args: Any, **hints: Any) -> Expr:
        """As `sympy.expand`. The member stays unevaluated unless ``func=True``."""
        is_opened = self.args[1].is_Integer and asking_about_variable_of(self)
        return self._required_ordinary().expand(*args, **hints) if is_opened else super().expand(*args, **hints)

    def _eval_rewrite(self, rule: Any, args: Any, **hints: Any) -> Expr | None:
        form = self._general_form()
        if form is None or form.family is None or rule is None:
            return None
        known = {form.family.function: members.as_sympy_function, hyper: members.as_hypergeometric, Sum: members.as_sum}
        return known[rule](form, *args[1:]) if rule in known else None

    def _eval_expand_func(self, **hints: Any) -> Expr:
        return self.doit(deep=False)

    def _eval_rewrite_as_polynomial(self, *args: Any, **hints: Any) -> Expr | None:
        return self.func(*args)._as_ordinary()

    def _eval_evalf(self, prec: int) -> Any:
        if not self.is_number:
            return None
        try:
            return approximate(self._written(None), prec)
        except ConvergenceError:
            return None

    @property
    def is_number(self) -> bool:  # type: ignore[override]
        """Whether the basis, the index and the point are all free of symbols."""
        return not self.free_symbols

    def _expandable_index(self) -> int:
        check_limit(int(self.args[1]), MAX_BASIS_DEGREE, "the index of an expanded basis member")
        return int(self.args[1])

    def fdiff(self, argindex: int = 3) -> Expr:
        """The derivative with respect to the point, in members of a basis."""
        basis, k, x = self.args
        if argindex != 3:
            raise ArgumentIndexError(self, argindex)
        if not k.is_Integer:
            if (general := self._general_derivative(S.One)) is not None:
                return general
            point = Dummy("x")
            return self.func(basis, k, point).diff(point).subs(point, x)
        space = Ring([], None, ingredients_of([basis], self._expandable_index()))
        slope = basis._frame(space).derivative([space.zero] * int(k) + [space.one])
        return Add(*[space.write(c) * basis(i, x) for i, c in enumerate(slope)])

    def _general_derivative(self, order: Expr) -> Expr | None:
        basis, k, x = self.args
        form = basis._form()
        if form is None or form.is_discrete:
            return None
        lower = form.derived(order).member(k - order, x) if form.family else self.func(basis, k - order, x)
        slope = scaled(form.derivative_factor(k, order), lower)
        return slope if order.is_Integer else zero_below_zero(slope, k)  # the factor then has factorials of k

    def _eval_derivative_n_times(self, symbol: Any, order: Any) -> Any:
        basis, k, x = self.args
        plain = x == symbol and symbol not in basis.free_symbols | k.free_symbols
        slope = self._general_derivative(S(order)) if plain and Tuple(k, order).free_symbols else None
        return super()._eval_derivative_n_times(symbol, order) if slope is None else slope

    def _eval_derivative(self, symbol: Any) -> Any:
        basis, k, x = self.args
        if symbol in basis.free_symbols | k.free_symbols:
            return self.doit(deep=False).diff(symbol) if k.is_Integer else None
        return self._general_derivative(S.One) if x == symbol and not k.is_Integer else self.fdiff() * x.diff(symbol)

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

    def _for_other_languages(self, digits: int | None) -> Expr | None:
        plain = self._required_ordinary()
        return None if digits and self._is_fragile(digits) else plain

    def _code(self, printer: Any) -> str:
        basis, k, x = self.args
        if not k.is_Integer:
            raise InputError(f"lambdify needs an integer index, got {k} in {self}")
        index, coeffs = self._expandable_index(), [S.Zero] * k + [S.One]
        if not is_lambdifying(printer):
            return sum_code(printer, x, basis._member_code(index)[: k + 1], coeffs)
        members = with_decimals(basis)._member_code(index)[: k + 1]
        return series_code(printer, with_decimals(x), members, [[c] for c in coeffs])
