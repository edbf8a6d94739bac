"""Source code that evaluates a formula through `numerics`, for `lambdify` and for `evalf`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from sympy import Add, Basic, Expr, Function, Heaviside, I, Integer, Mul, Pow, RootSum, S, Symbol, exp
from sympy.core.function import AppliedUndef
from sympy.printing.pycode import MpmathPrinter, SymPyPrinter

from ..compat.stand_ins import exact_value
from ..errors import InputError
from ..printing.code import POINT, member_symbol
from ..ring import Ring
from ..ring.constants import as_float
from . import numerics
from .quotient import as_text
from .sequences import Term

# Named and not imported, because it needs NumPy.
_FOR_ARRAYS = "sympy_lfo.numeric.lambdified"

_ENTRY_POINTS = {
    "formula": ("formula_in_doubles", "formula_in_mpmath", "formula_in_arrays"),
    "series": ("series_in_doubles", "series_in_mpmath", "series_in_arrays"),
}

# The integers in a `Quotient` grow with its degree; beyond this, floating point is quicker.
_MAX_QUOTIENT_DEGREE = 1000


class PrecisePrinter(MpmathPrinter):
    """Prints for a `numerics.Context` named ``mp``. What that cannot compute becomes an argument."""

    printmethod = "_precise_code"

    def __init__(self) -> None:
        super().__init__({"strict": True})
        self.arguments: dict[Basic, str] = {}
        self.bound: dict[Basic, str] = {}

    def function(self, expr: Expr) -> str:
        body = self.code(expr)
        return f"lambda {', '.join(['mp', *self.arguments.values()])}: {body}"

    def code(self, expr: Basic) -> str:
        return self._print(expr)

    def function_of(self, variable: Symbol, expr: Expr) -> str:
        outside, self.bound = self.bound, self.bound | {variable: (name := f"r{len(self.bound)}")}
        body, self.bound = self.code(expr), outside
        return f"lambda {name}: {body}"

    def _module_format(self, fqn: str, register: bool = True) -> str:
        return "mp." + fqn.split(".", 1)[1] if "." in fqn else fqn

    def _print(self, expr: Any, **options: Any) -> str:
        if isinstance(expr, Expr) and not expr.is_Number:
            if expr in self.bound:
                return self.bound[expr]
            if not (self._can_compute(expr) or expr.free_symbols & self.bound.keys()):
                return self.arguments.setdefault(expr, f"x{len(self.arguments)}")
        return super()._print(expr, **options)

    def _print_Mul(self, expr: Any) -> str:
        step = next((factor for factor in expr.args if isinstance(factor, Heaviside)), None)
        return super()._print_Mul(expr) if step is None else self._switched(step, expr / step)

    def _print_Heaviside(self, expr: Any) -> str:  # type: ignore[override]
        return self._switched(expr, S.One)

    def _switched(self, step: Heaviside, rest: Expr) -> str:
        return f"mp.switched({', '.join(map(self.code, step.args))}, lambda: {self.code(rest)})"

    def _print_Abs(self, expr: Any) -> str:
        return f"abs({self.exact_code(expr.args[0])})"

    def _print_re(self, expr: Any) -> str:
        return f"mp.re({self.exact_code(expr.args[0])})"

    def _print_im(self, expr: Any) -> str:
        return f"mp.re(-mp.j*{self.exact_code(expr.args[0])})"

    def _print_ImaginaryUnit(self, expr: Any) -> str:
        return "mp.j"  # Python's own would round a long integer before it

    def _print_Integer(self, expr: Any) -> str:
        return str(expr.p) if abs(expr.p) < 2**64 else hex(expr.p)  # Python reads long integers only so

    def _print_Rational(self, expr: Any) -> str:
        return f"mp.fdiv({self._print_Integer(expr)}, {self._print_Integer(Integer(expr.q))})"

    def exact_code(self, expr: Expr) -> str:
        """For an exact value. A rational function is summed in integers, which is faster and loses nothing."""
        if not (found := as_quotient(expr)):
            return f"({self.code(expr)})"
        return f"mp.quotient({found[0]!r}, {', '.join(map(self.code, found[1]))})"

    def _can_compute(self, expr: Expr) -> bool:
        if isinstance(expr, Add | Mul | Pow) or hasattr(expr, self.printmethod):
            return True
        name = "" if isinstance(expr, AppliedUndef) else type(expr).__name__
        return bool((expr.is_Function or expr.is_number) and name and hasattr(self, f"_print_{name}"))


def is_lambdifying(printer: Any) -> bool:
    """Whether the code will run on numbers, in this process. That of `pycode` may go where the package is not."""
    return not isinstance(printer, SymPyPrinter) and not printer._settings.get("fully_qualified_modules")


def _call(printer: Any, kind: str, parts: Sequence[str], arguments: Iterable[Basic]) -> str:
    """A call of the function for that `kind` of code and the printer's numbers."""
    in_doubles, in_mpmath, in_arrays = _ENTRY_POINTS[kind]
    name = f"{numerics.__name__}.{in_mpmath if isinstance(printer, MpmathPrinter) else in_doubles}"
    if printer.printmethod == "_numpycode":
        name = f"{_FOR_ARRAYS}.{in_arrays}"
    return f"{printer._module_format(name)}({', '.join(parts)}, [{', '.join(map(printer._print, arguments))}])"


def precise_code(printer: Any, expr: Expr) -> str:
    """What one of `lambdify`'s printers is to write for `expr`."""
    found = as_quotient(exact_value(expr))
    if found and all(variable.is_Symbol for variable in found[1]):
        return _call(printer, "formula", [repr(found[0])], found[1])
    inner = PrecisePrinter()
    function = inner.function(expr)
    if _starts_from_rest(expr, list(inner.arguments)):
        function = f"lambda mp, x: mp.unless_zero(x, {function})"
    return _call(printer, "formula", [function], inner.arguments)


def _starts_from_rest(expr: Expr, arguments: Sequence[Basic]) -> bool:
    """Whether it is 0 at 0, where most plots begin. No number of digits can show that, and many would be tried."""
    return len(arguments) == 1 and arguments[0].is_Symbol and expr.has(exp) and expr.subs(arguments[0], 0) == 0


def series_code(
    printer: Any, point: Expr, members: Sequence[Expr], table: Sequence[Sequence[Expr]], shape: tuple[int, ...] = ()
) -> str:
    """The same for a series with exact coefficients, which `table` lists for each member, entry by entry.

    Each member is a formula in `POINT` and earlier members. A scalar has no `shape`.
    """
    inner = PrecisePrinter()
    inner.bound = {symbol: symbol.name for symbol in [POINT, *map(member_symbol, range(len(members)))]}
    steps = [f"({POINT} := {inner.code(point)})"]
    for k, member in enumerate(members):
        unit = "" if member.free_symbols else "mp.one*"  # or a member 1 would be divided in doubles
        steps.append(f"({member_symbol(k)} := {unit}({inner.code(member)}))")
    terms: dict[tuple[int, Expr], int] = {}
    rows: list[dict[int, Fraction]] = [{} for _ in table[0]]
    for k, entries in enumerate(table):
        for row, entry in zip(rows, entries):
            for term in Add.make_args(entry) if entry else ():
                number, rest = term.as_coeff_Mul(rational=True)
                row[terms.setdefault((k, rest), len(terms))] = Fraction(*map(int, number.as_numer_denom()))
    listed = [str(member_symbol(k)) + ("" if rest == 1 else f"*({inner.code(rest)})") for k, rest in terms]
    body = f"lambda {', '.join(['mp', *inner.arguments.values()])}: [{', '.join(steps)}, [{', '.join(listed)}]][-1]"
    return _call(printer, "series", [body, repr(numerics.table_as_text(rows)), str(shape)], inner.arguments)


def as_quotient(expr: Expr) -> tuple[str, list[Expr]] | None:
    """The text of a `Quotient` and its variables, if `expr` is rational in symbols, constants and ``exp(I*w)``."""
    parts: set[Any] = expr.atoms(Function, Pow, RootSum, Term)
    others = [e for e in parts if not (e.is_Pow and e.exp.is_Integer)]
    if not expr.free_symbols or not all(e.is_number or (e.func is exp and e.args[0].coeff(I)) for e in others):
        return None
    try:
        ring = Ring([expr])
        value = ring.read(expr).cancel()
    except InputError:
        return None
    one = ring.backend.gens[0] ** 0
    powers = [(value.num, 1), (value.scale, -1), *((ring.factors[i], -e) for i, e in value.poles.items())]
    factors = [[(tuple(map(int, m)), int(c)) for m, c in ring.backend.terms(p * one)] for p, _ in powers]
    columns = list(zip(*(monomial for terms in factors for monomial, _ in terms)))
    unit = ring.gens.index(I) if I in ring.gens else 0
    # Generators that only occur together, as pi and f do in a frequency response, are one variable.
    groups: dict[tuple[int, ...], list[int]] = {}
    for i, column in enumerate(columns):
        if any(column) and i != unit:
            groups.setdefault(column, []).append(i)
    if not value or not groups or sum(map(max, groups)) > _MAX_QUOTIENT_DEGREE:
        return None
    polynomials: list[dict[tuple[int, ...], tuple[int, int]]] = [{} for _ in factors]
    for polynomial, terms in zip(polynomials, factors):
        for monomial, c in terms:
            exponents = tuple(monomial[group[0]] for group in groups.values())
            real, imag = polynomial.get(exponents, (0, 0))
            polynomial[exponents] = (real, imag + c) if monomial[unit] else (real + c, imag)
    variables = [Mul(*[ring.gens[i] for i in group]) for group in groups.values()]
    return as_text([(p, e) for p, (_, e) in zip(polynomials, powers)]), variables


def precise_value(expr: Expr, bits: int) -> Expr | None:
    """The constant `expr` as a float, or None if mpmath lacks one of its functions."""
    printer = PrecisePrinter()
    try:
        text = printer.function(expr)
    except NotImplementedError:
        return None
    others = list(printer.arguments)
    body = eval(text, {})  # the printer's own text, in which no name of the user's appears
    return as_float(numerics.settled(lambda mp: body(mp, *[constant_in(mp, c) for c in others]), [], bits), bits)


def constant_in(mp: numerics.Context, constant: Any) -> numerics.Number:
    return mp.mpc(*[mp.convert(part) for part in constant.evalf(mp.dps + 2).as_real_imag()])


class Precise:
    """Sends `lambdify` to `_precise_code`, or for the module "sympy" to `_symbolic_code`."""

    __slots__ = ()

    def _symbolic_code(self, printer: Any) -> str:
        raise NotImplementedError

    def _pythoncode(self: Any, printer: Any, **options: Any) -> str:
        return self._symbolic_code(printer) if isinstance(printer, SymPyPrinter) else precise_code(printer, self)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode
