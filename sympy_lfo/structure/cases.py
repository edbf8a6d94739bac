"""`Cases`: results that depend on the values of the parameters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeAlias, cast

from sympy import (
    Abs,
    Add,
    Basic,
    Dict,
    Eq,
    Expr,
    Float,
    ImmutableMatrix,
    Le,
    Mul,
    Ne,
    Not,
    Piecewise,
    Symbol,
    Tuple,
    bottom_up,
    default_sort_key,
    false,
    sympify,
    true,
)
from sympy.core.sympify import SympifyError
from sympy.logic.boolalg import Boolean

from ..algebra.univariate import square_free_parts
from ..errors import InputError, InputTypeError, LimitError
from ..inputs import brief, check_substitution, flat_entries
from ..native import Name, Native, Substitution, Transform
from ..printing.code import matrix_code
from ..printing.sheet import Sheet
from ..printing.sums import too_long
from ..printing.typeset import Typeset
from ..ring import Frac, Ring, with_decimals
from .conditions import substituted

METHODS = ("rank", "invariant_factors", "smith_form", "infinite_multiplicity", "mcmillan_degree")

Result: TypeAlias = Expr | Tuple | ImmutableMatrix
"""What a branch holds: a rank or a multiplicity, invariant factors, or a Smith form."""

# In deciding whether a split is too long to show, a condition counts this many times its length: an equation is of
# use only if it can be read whole.
_CONDITION_WEIGHT = 5
# In generated code an equation holds if the sum of its terms is at most this times the sum of their moduli.
# An exact test would fail for a**2 = 1/100 at a = 0.1.
_ROUNDING = Float(2.0**-49)


class Unresolved(Typeset, Native):
    """The result in a branch of `Cases` that was too hard to work out.

    Substituting values that lie in the branch into the `Cases` computes the result from the substituted matrix. Such a
    branch never gets the generic result. ``cases.has(Unresolved)`` tells whether there is one.

    Parameters
    ----------
    matrix : MatrixPolynomial or RationalMatrix
        The matrix that was split into cases.
    method : str
        The name of the method that was called with ``cases=True``, such as ``"rank"``.

    Raises
    ------
    InputError
        If `matrix` has no such case split.

    Notes
    -----
    The work on a branch is counted in products of two small terms, and not timed, so every machine leaves the same
    branches unresolved.

    Examples
    --------
    >>> P = MatrixPolynomial([[s, a], [s, 1]], s)
    >>> cases = Cases((Unresolved(P, "rank"), Eq(a, 1)), (2, True))
    >>> cases.has(Unresolved), cases.subs(a, 1)
    (True, 1)
    """

    args: Any
    is_Atom = True  # or cse would put a symbol in place of the matrix

    def __new__(cls, matrix: Basic, method: str | Name) -> Unresolved:
        name = Name(method)
        if name.text not in METHODS or not (isinstance(matrix, Native) and hasattr(matrix, name.text)):
            raise InputError(f"{brief(matrix)} has no case split called {name.text!r}")
        return Basic.__new__(cls, matrix, name)

    def _map(self, transform: Transform) -> Unresolved:
        matrix, name = self.args
        if not isinstance(moved := transform(matrix), Native):
            raise InputError(f"a region that is not resolved needs its parameters before a value for {matrix.var}")
        return Unresolved(moved, name)

    def _map_values(self, transform: Transform) -> Unresolved:
        return self

    def _sympystr(self, printer: Any) -> str:
        return "unresolved"

    def _layout(self, sheet: Sheet) -> None:
        sheet.formula("not resolved")


class Cases(Typeset, Native):
    """A result that depends on the values of the parameters.

    Methods such as `MatrixPolynomial.rank` return one when called with ``cases=True``. Its `args` are pairs
    ``(result, condition)``, as in `Piecewise`: the first true one applies, and the last is the generic one.

    Parameters
    ----------
    *pairs : pairs (result, condition)
        A result is a number, a tuple of expressions, a matrix or `Unresolved`. The last condition is True.

    Raises
    ------
    InputError
        If an argument is not such a pair, or no condition is True.

    Notes
    -----
    For a split that a method returns:

    - It covers all complex values of the parameters, algebraic numbers and curves included. A symbol's assumptions
      remove the branches that SymPy can see to be impossible, such as ``m = 0`` for a positive m.
    - A branch appears only where the generic result would be wrong or has a pole. Each equation is irreducible.
    - Values at which the matrix itself is undefined get no branch, and nothing is claimed there. With parameters in the
      basis, the split is that of the entries, even at values for which the members are no basis.
    - A function of the parameters, such as ``sin(t)``, ``sqrt(a)`` or ``f(0)``, is treated as one more parameter. A
      condition may be ``sin(t) = 0``, and is not solved for t. A condition that such functions cannot meet may remain.
    - Conditions are exact. A float, in the matrix or in `subs`, counts as its decimal.

    A split too long for the screen shows as one line; `args` and `to_latex` give all of it.

    `lambdify` gives the result of the first branch whose equations hold up to rounding. It takes arrays if the results
    are integers, as ranks are, and refuses a split with a branch that is `Unresolved`.

    Examples
    --------
    >>> cases = MatrixPolynomial([[s, a], [0, s]], s).invariant_factors(cases=True)
    >>> cases
    Cases(((s, s), Eq(a, 0)), ((1, s**2), True))
    >>> cases.subs(a, 0), cases.subs(a, 3)
    ((s, s), (1, s**2))
    """

    args: Any

    def __new__(cls, *pairs: Sequence[object]) -> Cases:
        kept: list[Tuple] = []
        for result, condition in map(_as_pair, pairs):
            if condition is not false:
                kept.append(Tuple(result, condition, sympify=False))
            if condition is true:
                return Basic.__new__(cls, *kept)
        raise InputError("the last condition of a case split must be True")

    def subs(self, *args: Any, **options: Any) -> Cases | Result:
        """Substitute for parameters, decide the conditions exactly, and drop the branches that cannot apply.

        Parameters
        ----------
        *args
            As for SymPy's ``subs``: old and new, a dict, or a list of pairs. Some of the parameters are enough, and a
            new value may be an expression that is free of the variable.
        **options
            As for SymPy's ``subs``, such as ``simultaneous=True``.

        Returns
        -------
        Cases, Expr, Tuple or ImmutableMatrix
            The branches that are left, or the bare result if only one is.

        Raises
        ------
        InputError
            If a parameter is replaced by an expression in the variable.

        Examples
        --------
        >>> cases = MatrixPolynomial([[s, a], [0, s]], s).invariant_factors(cases=True)
        >>> cases.subs(a, 0)
        (s, s)
        >>> cases.subs(a, b**2 - 1).args[0]
        ((s, s), Eq(b, -1) | Eq(b, 1))
        """
        if options.get("simultaneous") and len(args) in (1, 2):
            # SymPy's stand-ins must not reach the conditions: the derivative of one would be proved zero.
            pairs = [args] if len(args) == 2 else args[0].items() if isinstance(args[0], Mapping | Dict) else args[0]
            rule = {Symbol(old) if isinstance(old, str) else old: sympify(new) for old, new in pairs}
            result = self._all_at_once(rule, lambda e, values: e.subs(values, simultaneous=True))
        else:
            result = super().subs(*args, **options)
        if not isinstance(result, Cases):
            # It may have come out before the last substitution, which SymPy then made by itself.
            return cast(Result, _rewritten(result, _entries(result), ()))
        return _bare(result)

    def evalf(self, n: int = 15, subs: Any = None, *args: Any, **options: Any) -> Cases | Result:
        """Round the results. The conditions stay exact.

        Parameters
        ----------
        n : int, optional
            The number of digits.
        subs : dict, optional
            Values to substitute first, as by `subs`.
        *args, **options
            As for SymPy's ``evalf``.

        Returns
        -------
        Cases, Expr, Tuple or ImmutableMatrix
            The bare result if `subs` leaves only one branch.

        Examples
        --------
        >>> Cases((pi, Eq(a, 0)), (a / 3, True)).evalf(3, subs={a: 1})
        0.333
        """
        if not subs:
            return super().evalf(n, None, *args, **options)  # type: ignore[return-value]
        result = self.subs({old: with_decimals(sympify(new, strict=True)) for old, new in subs.items()})
        if isinstance(result, Tuple):
            return Tuple(*[entry.evalf(n, None, *args, **options) for entry in _entries(result)])
        return result.evalf(n, None, *args, **options)

    n = evalf

    @property
    def _results(self) -> list[Expr]:
        return [entry for result, _ in self.args for entry in _entries(result)]

    def _map_values(self, transform: Transform) -> Cases:
        return Cases(*[(_with_entries(r, [transform(e) for e in _entries(r)]), c) for r, c in self.args])

    def _map(self, transform: Transform) -> Any:
        if not isinstance(transform, Substitution):
            return self._map_values(transform)
        old, new = transform.old, transform.new
        self._check_rule({old: new})
        exact = Substitution(old, with_decimals(new))
        return self._narrowed(transform, exact, new.atoms(Float))

    def _xreplace(self, rule: Mapping[Any, Any]) -> tuple[Any, bool]:
        if self in rule:
            return rule[self], True
        given = {old: sympify(new, strict=True) for old, new in rule.items() if self.has(old)}
        result = self._all_at_once(given, lambda e, values: e.xreplace(values))
        return result, result is not self

    def _all_at_once(self, rule: dict[Any, Any], apply: Callable[[Any, dict[Any, Any]], Any]) -> Any:
        self._check_rule(rule)
        values = {old: new for old, new in rule.items() if isinstance(new, Basic)}
        exact = rule | {old: with_decimals(new) for old, new in values.items()}
        floats = [number for new in values.values() for number in new.atoms(Float)]
        return self._narrowed(lambda e: apply(e, rule), lambda e: apply(e, exact), floats)

    def _check_rule(self, rule: dict[Any, Any]) -> None:
        """The split says nothing about a parameter that depends on the variable."""
        for old, new in rule.items():
            check_substitution(old, new)
            found = _variables(self._results) if _symbols(new) and self.has(old) else []
            if len(found) == 1 and found[0] not in rule and found[0] in _symbols(new) - _symbols(old):
                raise InputError(f"the variable {found[0]} cannot stand for the parameter {old} of a case split")

    def _narrowed(self, transform: Transform, exact: Transform, floats: Iterable[Expr]) -> Any:
        """Conditions are decided by `exact`, which reads the `floats` of `transform` as decimals."""
        pairs = []
        for result, condition in self.args:
            if (condition := substituted(condition, exact)) is false:
                continue
            # A result with a pole throughout belongs to a branch that those before it now cover.
            try:
                pairs.append((_moved(result, transform, exact, floats), condition))
            except InputError as error:
                if condition is true or isinstance(error, LimitError) or isinstance(result, Unresolved):
                    raise
            if condition is true:
                break
        while len(pairs) > 1 and pairs[-2][0] == pairs[-1][0]:
            del pairs[-2]
        if (narrowed := Cases(*pairs)) == self:
            return self
        if len(pairs) > 1:
            return narrowed
        if not isinstance(result := pairs[0][0], Unresolved):
            return result
        matrix, name = result.args
        return _bare(getattr(matrix, name.text)(cases=True))

    def _pythoncode(self, printer: Any) -> str:
        if self.has(Unresolved):
            raise InputError("lambdify needs every branch, and one is not resolved; use subs, which works it out")
        pairs = [(result, _within_rounding(condition)) for result, condition in self.args]
        if all(result.is_Integer for result, _ in pairs):  # this takes arrays, but computes every branch
            return printer._print(Piecewise(*pairs, evaluate=False))
        *special, generic = (matrix_code(printer, r) if r.is_Matrix else printer._print(r) for r, _ in pairs)
        tests = [f"({code}) if ({printer._print(condition)}) else " for code, (_, condition) in zip(special, pairs)]
        return f"({''.join(tests)}({generic}))"

    _numpycode = _mpmathcode = _lambdacode = _pythoncode

    def _summary(self) -> str | None:
        if not too_long([*self._results, *[condition for _, condition in self.args] * _CONDITION_WEIGHT]):
            return None
        count, unresolved = len(self.args), sum(isinstance(result, Unresolved) for result, _ in self.args)
        branches = f"{count:,} branch{'es' * (count != 1)}" + f", {unresolved:,} not resolved" * bool(unresolved)
        return f"<Cases with {branches}; see .args, .subs() or .to_latex()>"

    def _sympystr(self, printer: Any) -> str:
        return self._summary() or f"Cases({', '.join(map(printer._print, self.args))})"

    def _layout(self, sheet: Sheet) -> None:
        sheet.var = sheet.var or _variable(self._results)
        sheet.formula(sheet.cases([pair.args for pair in self.args]))


def written_factor(ring: Ring, value: Frac) -> Expr:
    """An invariant factor, factored, with each number multiplied into a lone sum: ``s - 1/2``, not ``(2*s - 1)/2``."""
    parts = [(value, 1)]
    if value.degree() > 1 and ring.generators_of(value.num) & ring.surds and not (ring.precision or ring.opaque):
        parts = square_free_parts(value)  # or sqrt(2)**2 = 2 would hide a square
    product = Mul(*[ring.write_quotient(part) ** power for part, power in parts])
    return bottom_up(product, lambda e: Mul(*e.args) if e.is_Mul and len(e.args) == 2 else e)


def _within_rounding(condition: Boolean) -> Boolean:
    def relaxed(equation: Any) -> Boolean:
        terms = Add.make_args(equation.lhs - equation.rhs)
        if len(terms) == 1:
            return equation
        size = Add(*[Abs(term, evaluate=False) for term in terms])
        holds = Le(Abs(Add(*terms), evaluate=False), _ROUNDING * size, evaluate=False)
        return holds if isinstance(equation, Eq) else Not(holds, evaluate=False)

    return condition.xreplace({equation: relaxed(equation) for equation in condition.atoms(Eq, Ne)})


def _bare(cases: Cases) -> Any:
    return cases if len(cases.args) > 1 or cases.has(Unresolved) else cases.args[0][0]


def _symbols(value: object) -> set[Basic]:
    """Its free symbols; a function that is substituted has none."""
    return value.free_symbols if isinstance(value, Basic) else set()


def _as_pair(pair: Any) -> tuple[Basic, Boolean]:
    try:
        result, condition = pair
        if isinstance(result, tuple | list):
            result = Tuple(*[sympify(entry, strict=True) for entry in result])
        result, condition = sympify(result, strict=True), sympify(condition, strict=True)
    except (TypeError, ValueError, SympifyError):
        raise InputTypeError(f"a case must be a pair (result, condition), got {brief(pair)}") from None
    if not isinstance(condition, Boolean):
        raise InputTypeError(f"the condition of a case must be a Boolean, got {brief(condition)}")
    return result, condition


def _entries(result: Any) -> list[Expr]:
    if isinstance(result, ImmutableMatrix):
        return list(flat_entries(result))
    return (
        []
        if isinstance(result, Unresolved)
        else cast("list[Expr]", list(result.args if isinstance(result, Tuple) else [result]))
    )


def _with_entries(result: Basic, entries: list[Expr]) -> Basic:
    if isinstance(result, ImmutableMatrix):
        return ImmutableMatrix(*result.shape, entries)
    return Tuple(*entries) if isinstance(result, Tuple) else entries[0] if entries else result


def _moved(result: Any, transform: Transform, exact: Transform, floats: Iterable[Expr]) -> Basic:
    """The result after a substitution, in the form that it would have been computed in."""
    if isinstance(result, Unresolved):
        return result._map(transform)
    before = _entries(result)
    if [exact(e) for e in before] == before:
        return result
    return _rewritten(result, [exact(with_decimals(e)) for e in before], floats)


def _rewritten(result: Basic, entries: list[Expr], floats: Iterable[Expr]) -> Basic:
    var = _variable(entries)
    ring = Ring([*entries, *floats, *result.atoms(Float)], var)
    return _with_entries(result, [written_factor(ring, ring.read(e)) for e in entries])


def _variable(entries: list[Expr]) -> Symbol | None:
    """The variable of invariant factors. Where several symbols could be it, the choice settles only their form."""
    return next(reversed(_variables(entries)), None)


def _variables(entries: list[Expr]) -> list[Symbol]:
    """The symbols that all entries but the numbers are monic polynomials in, by ascending degree."""
    varying = [e for e in entries if e.free_symbols]
    shared = set.intersection(*[e.free_symbols for e in varying]) if varying else set()
    degrees = {}
    for symbol in sorted((x for x in shared if isinstance(x, Symbol)), key=default_sort_key):
        ring = Ring(varying, symbol)
        values = [ring.read(e) for e in varying]
        if all(ring.is_polynomial(p) and p.coefficients()[-1:] == [ring.one] for p in values):
            degrees[symbol] = values[-1].degree()
    return sorted(degrees, key=degrees.__getitem__)
