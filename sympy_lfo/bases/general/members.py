"""One member of symbolic degree: its values at the ends, and its other names."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from sympy import Dummy, Eq, Expr, Or, Piecewise, RisingFactorial, S, denom, ff, floor, hyper, jacobi, numer
from sympy.logic.boolalg import Boolean

from ...errors import NoClosedFormError
from ..families import FAMILIES
from .connection_formulas import by_parity
from .degrees import negative_values, zero_below_zero
from .factorials import formal, tidy
from .form import Form
from .hypergeometric import HypergeometricSum
from .sums import FiniteSum, summation_index

_K, _D = formal("k"), formal("d")
_M = Dummy("m", dummy_index=0)


def _as_a_member(value: Callable[[Expr], Expr], n: Expr) -> Expr:
    """`value` at n, with a branch unless it vanishes by itself at the negative degrees, as a member does."""
    if not (degrees := negative_values(n)):
        return zero_below_zero(value(n), n)
    # (a)_{-1} is 1/(a - 1), and at a = 1 would cancel the zero of 1/(-1)!.
    poles = [denom(rising.subs(_M, degree)) for rising in value(_M).atoms(RisingFactorial) for degree in degrees]
    try:
        vanishes = all(pole.is_nonzero for pole in poles) and all(value(S(m)) == 0 for m in degrees)
    except ValueError:  # SymPy's function refuses that degree, so it cannot be wrong there
        vanishes = True
    return value(n) if vanishes else zero_below_zero(value(n), n)


def special_value(form: Form, n: Expr, point: Expr) -> Expr | None:
    """Member n at an end of its interval or its center of symmetry; None at any other point."""
    if (series := form.series_at(point)) is None:
        return None
    if form.name == "chebyshev_t":
        value = (
            form.lead(series.step * _D) / FAMILIES[form.name].lead(series.step * _D) * form.radius ** (series.step * _D)
        )
        value *= S.NegativeOne**_D if series.step == 2 else ((point - form.middle) / form.radius).cancel() ** _D
    else:
        value = form.lead(series.step * _D) * series.forward(S.Zero, _D)
    value = tidy(value, form.nonzero)
    return _as_a_member(lambda degree: by_parity(degree, series.step, lambda d: value.xreplace({_D: d})), n)


def as_sympy_function(form: Form, n: Expr, point: Expr) -> Expr:
    assert form.family
    if (value := special_value(form, n, point)) is not None:  # SymPy's gegenbauer is wrong at -1
        return value
    own = replace(form, monic=False, factor=S.One)
    y = ((point - form.middle) / form.radius).cancel() if (form.middle, form.radius) != (S.Zero, S.One) else point
    if form.monic and form.name == "gegenbauer" and not form.values[0].is_nonzero:
        # At 0 only the monic members exist.
        general = tidy(form.lead(_D) / own.lead(_D)).xreplace({_D: n}) * form.family.function(n, *form.values, y)
        at_zero = as_sympy_function(replace(form, name="chebyshev_t", values=()), n, point)
        return Piecewise((at_zero, Eq(form.values[0], 0)), (general, True))
    scale, function = tidy(form.lead(_D) / own.lead(_D)), form.family.function

    def standard(degree: Expr) -> Expr:
        if function is jacobi and (a := form.values[0]) == -form.values[1] != 0:
            # SymPy's jacobi is wrong at alpha + beta = 0; DLMF 18.9.4 steps off that line.
            return ((1 - y) * jacobi(degree, a + 1, -a, y) + (1 + y) * jacobi(degree, a, 1 - a, y)) / 2
        return function(degree, *form.values, y)

    return _as_a_member(lambda degree: standard(degree) * scale.xreplace({_D: degree}), n)


def as_sum(form: Form, n: Expr, point: Expr) -> Expr:
    """The explicit sum; for a symmetric family the one about its center."""
    series = max(form.series, key=lambda one: one.step)
    term = tidy(form.lead(_K + series.step * _D) * series.forward(_K, _D), form.nonzero)
    j = summation_index([n, point, *form.values, form.middle, form.radius], "k", "j", "i", "l")
    k, d = (j, n - j) if series.step == 1 else (n - 2 * j, j)
    power = ff(point, k) if series.falling else (point - series.center) ** k
    total = FiniteSum(term.xreplace({_K: k, _D: d}) * power, (j, 0, n if series.step == 1 else floor(n / 2)))
    return zero_below_zero(total, n)


def as_hypergeometric(form: Form, n: Expr, point: Expr) -> Expr:
    usable = [one for one in form.series if one.unit != 0 and not any(map(_is_pole, _fixed_lower(form, one)))]
    if not usable:
        raise NoClosedFormError(
            f"the hypergeometric series of {form.name} has a pole at the parameters {form.values}; use rewrite(Sum)"
        )
    series = usable[0]
    if series.step == 2:
        lower = [] if series.upper is None else [1 - n - series.upper]
        y = point - series.center
        argument = (4 if series.upper is None else -4) * series.unit / y**2
        scale = tidy(form.lead(_D), form.nonzero)
        general = _as_a_member(
            lambda m: scale.xreplace({_D: m}) * y**m * hyper([-m / 2, (1 - m) / 2], lower, argument), n
        )
        # The series is in 1/y, and SymPy takes 0 times its value at infinity for 0.
        return Piecewise((special_value(form, n, series.center), Eq(y, 0)), (general, True))
    front = special_value(form, _D, series.center)
    assert front is not None
    argument = 1 / series.unit if series.falling else (series.center - point) / series.unit

    def value(m: Expr) -> Expr:
        upper = [-m, *([] if series.upper is None else [m + series.upper]), *([-point] if series.falling else [])]
        return front.xreplace({_D: m}) * hyper(upper, series.lower, argument)

    return Piecewise((as_sum(form, n, point), _breaks_down(form, series, n)), (_as_a_member(value, n), True))


def _breaks_down(form: Form, series: HypergeometricSum, n: Expr) -> Boolean:
    """Where the series has a pole, or `hyper` would cancel -n against a lower parameter and no longer end."""
    cases = [n >= form.values[-1]] if form.family and form.family.is_finite else []
    if form.monic or not series.falling:  # a standard discrete family is no basis at the other places
        unknown = [c for c in _fixed_lower(form, series) if c.is_integer is not False and not c.is_positive]
        cases += [Eq(RisingFactorial(c, n + 1), 0) for c in unknown]
        cases += [Eq(numer(series.unit), 0)] if series.falling else []
    return Or(*cases)


def _fixed_lower(form: Form, series: HypergeometricSum) -> tuple[Expr, ...]:
    """The lower parameters, without the -N that a finite family never reaches."""
    return series.lower[:-1] if form.family and form.family.is_finite else series.lower


def _is_pole(parameter: Expr) -> bool:
    return bool(parameter.is_integer and parameter.is_nonpositive)
