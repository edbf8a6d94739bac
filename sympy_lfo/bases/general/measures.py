"""A family's weight, norms and moments, and the equation that its members solve."""

from __future__ import annotations

import math

from sympy import Add, Dummy, Eq, Expr, Interval, Product, S, Set, factor
from sympy.core.function import AppliedUndef

from ...errors import BasisError, InputError, InputTypeError, NoClosedFormError
from ...inputs import as_variable, brief, is_variable
from ...limits import MAX_BASIS_DEGREE, check_limit
from ...ring import Frac, Ring, approximate, canonical, least_precision, with_decimals
from ..family import Measure
from ..scheme import Scheme, Workspace
from ..three_term import ThreeTermBasis
from .connection_formulas import by_parity, link
from .degrees import zero_below_zero
from .factorials import formal, scaled, tidy
from .form import Form
from .sums import FiniteSum, summation_index

_N = formal("n")


def _measured(basis: ThreeTermBasis) -> tuple[Form, Measure] | None:
    """None if there is only a functional."""
    form = Scheme(basis).form()
    if not (form and form.family and form.family.measure):
        return None
    for condition, margin in form.family.measure.margins(*form.values).items():
        if margin.is_nonpositive:
            raise BasisError(f"the weight of {brief(basis)} has no moments: that needs {condition}")
    return form, form.family.measure


def _length(form: Form) -> Expr:
    """Half that of the interval. Symbolic ends are taken to be in order."""
    return -form.radius if form.radius.is_negative else form.radius


def _rounded(value: Expr, basis: ThreeTermBasis) -> Expr:
    """A number in floats if the parameters are."""
    bits = least_precision([basis])
    return approximate(value, bits) if bits and value.is_number else value


def weight(basis: ThreeTermBasis, x: Expr) -> Expr:
    form = Scheme(basis).form()
    if not (form and form.family and form.family.measure):
        raise BasisError(f"{brief(basis)} has no weight, only a functional; moment(m) gives its values")
    return form.family.measure.weight((2 * x - 2 * form.middle) / (2 * form.radius), *form.values)


def support(basis: ThreeTermBasis) -> Set | None:
    form = Scheme(basis).form()
    if not (form and form.family and form.family.measure):
        return None
    if form.family.on_interval:
        return Interval(*canonical([form.middle - _length(form), form.middle + _length(form)]))
    return form.family.measure.support(*form.values)


def mass(basis: ThreeTermBasis) -> Expr:
    """Moment 0, exactly."""
    return _weighted_norm(*found, S.Zero) if (found := _measured(basis)) else S.One


def _weighted_norm(form: Form, measure: Measure, n: Expr) -> Expr:
    assert form.family
    if form.monic and measure.monic_norm:
        value = measure.monic_norm(_N, *form.values)
    else:
        value = measure.norm(_N, *form.values) / (form.family.lead(_N, *form.values) ** 2 if form.monic else 1)
    return tidy(value * form.factor ** (2 * _N)).xreplace({_N: n}) * _length(form)


def norm_squared(basis: ThreeTermBasis, n: Expr) -> Expr:
    """It is 0 where a degree such as ``n - 1`` is negative, as the member is."""
    return zero_below_zero(_norm_squared(basis, n), n)


def _norm_squared(basis: ThreeTermBasis, n: Expr) -> Expr:
    if n.is_Integer:
        check_limit(int(n), MAX_BASIS_DEGREE, "the degree of a member whose norm is taken")
        Scheme(basis).require_count(int(n) + 1)
    if found := _measured(basis):
        return _rounded(_weighted_norm(*found, n), basis)
    if (form := Scheme(basis).form()) and form.family and form.family.functional_norm:
        monic = form.family.functional_norm(_N, *form.values)
        return _rounded(tidy(monic * form.lead(_N) ** 2).xreplace({_N: n}), basis)
    if n.is_Integer:
        space = Workspace(None, [], [basis], int(n) + 1)
        recurrence = Scheme(basis).recurrence(space)
        return space.write(math.prod((recurrence(k + 1)[2] / recurrence(k)[0] for k in range(int(n))), start=space.one))
    j = summation_index([basis(n, S.Zero)], "j", "k", "i")
    k = Dummy(integer=True, positive=True)
    ratio = canonical([basis.recurrence(k)[2] / basis.recurrence(k - 1)[0]])[0]
    return Product(ratio.xreplace({k: j}), (j, 1, n))


def moment(basis: ThreeTermBasis, m: Expr) -> Expr:
    total = mass(basis)
    if m.is_Integer:
        check_limit(int(m), MAX_BASIS_DEGREE, "the order of a moment")
        exact = with_decimals(basis)
        space = Workspace(None, [], [exact], int(m) // 2 + 1)
        return _rounded(total * space.write(_first_entry(space, exact, int(m))), basis)
    if (form := Scheme(basis).form()) is None:
        raise NoClosedFormError(f"no formula is known for the moments of {brief(basis)}; give an integer")
    assert form.family
    if form.family.is_finite:
        j = summation_index([basis(m, S.Zero)], "j", "k", "i")
        return FiniteSum(j**m * weight(basis, j), (j, 0, form.values[-1]))
    found = link(Form("powers"), form)
    assert found
    if found.inner:
        return total * found.between(m, S.Zero)
    value = tidy(found.coefficient(S.Zero, _N), form.nonzero)
    return by_parity(m, found.step, lambda d: total * value.xreplace({_N: d}))


def _first_entry(ring: Workspace, basis: ThreeTermBasis, m: int) -> Frac:
    """Of the m-th power of the Jacobi matrix, from the rows that a path from 0 back to 0 can reach."""
    scheme = Scheme(basis)
    recurrence, row = scheme.recurrence(ring), [ring.one]
    for left in range(m - 1, -1, -1):
        following = [ring.zero] * (len(row) + 1)
        for k, c in enumerate(row):
            for place, entry in zip((k + 1, k, k - 1), recurrence(k)) if c else ():
                following[place] += c * entry
        row = [c.cancel() for k, c in enumerate(following) if k <= left and scheme.holds(k)]
    return row[0]


def differential_equation(basis: ThreeTermBasis, n: Expr, y: object) -> Eq:
    if not (isinstance(y, AppliedUndef) and len(y.args) == 1 and is_variable(y.args[0])):
        raise InputTypeError(f"the unknown must be a function of one variable, such as y(x), got {brief(y)}")
    x, form = as_variable(y.args[0]), Scheme(basis).form()
    Scheme(basis).require_free_of(x)
    if n.has(x):
        raise InputError(f"the degree {brief(n)} must not contain the variable {x}")
    if form is None:
        raise BasisError(f"only the classical families have this, and {brief(basis)} is not one")
    if n.is_Integer:
        Scheme(basis).require_degree(int(n))
    ring = Ring([n, *Scheme(basis).ingredients(0)], x)
    phi, psi = (ring.read(with_decimals(e)) for e in form.instance.pearson(x))
    k = ring.read(n)
    (_, psi1, *_), (_, _, phi2, *_) = ([*p.coefficients(), ring.zero, ring.zero] for p in (psi, phi))
    value = ring.write(-k * (psi1 + (k - 1) * phi2))
    if form.is_discrete:
        up, down = (factor(ring.write(p)) for p in (phi + psi, phi))
        terms = [up * (y.subs(x, x + 1) - y), down * (y.subs(x, x - 1) - y)]
    else:
        written = [Add(*[scaled(ring.write(c), x**i) for i, c in enumerate(p.coefficients())]) for p in (phi, psi)]
        terms = [written[0] * y.diff(x, 2), written[1] * y.diff(x)]
    return Eq(Add(*terms, value * y), 0, evaluate=False)
