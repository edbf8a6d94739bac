"""The determinant of a banded Toeplitz matrix as a formula in its size.

Three diagonals, and five symmetric ones, give Chebyshev polynomials, with a case for each way in which the
characteristic roots can meet. Any other band gives a sum over the roots of its recurrence. Each formula also keeps
its generating function, which has no cases, and computes from that when its symbols get values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any

from sympy import And, Eq, Expr, Function, Mod, Mul, Ne, Piecewise, Pow, RootSum, S, floor, powsimp, sqrt

from ..errors import NoClosedFormError
from ..expressions import SeriesTerm, backed, chebyshevt, chebyshevu, general_term, reverse
from ..limits import MAX_BAND_WIDTH, MAX_SOLVED_ORDERS, count_text
from ..printing.sums import split_sign
from ..ring import Frac, Ring
from .band import Band
from .recurrence import generating_function

Formula = Callable[[Expr], Expr]
"""The determinant for a size. It is called only if its case can occur, since otherwise it may divide by zero."""

Case = tuple[Any, Formula]

Source = Callable[[Expr, Expr], Expr]
"""The determinant for a size, with all entries multiplied by a factor, in a form that has no special cases."""

_MAX_LISTED_BLOCKS = 8  # a product is better than a power, whose derivative SymPy divides by its base

_USE_RECURRENCE = "recurrence() and generating_function(x) hold for all entries, and det() works for an integer size"


def closed_form(band: Band, n: Expr, generic: bool) -> Expr:
    """A `Piecewise` over the cases that the entries leave open, or if `generic` its last branch.

    Decimals become fractions: the n-th power, or a polynomial of degree n, would magnify their rounding.
    """
    with band.ring.exactly():
        if not band.width:
            base = band.ring.write(band[0])
            return base**n if base.is_number else backed(base**n, SeriesTerm([S.One], [S.One, -base], 1, n))
        found, source = _analysis(band, generic)
        cases = list(_open_cases(found))
        shown = Piecewise(*[(formula(n), condition) for condition, formula in cases[-1 if generic else 0 :]])
        if shown.free_symbols <= n.free_symbols and not shown.has(Function, RootSum) and _is_rational(shown):
            return shown
        return backed(shown, source(n, S.One))


def _is_rational(formula: Expr) -> bool:
    return all(
        (power.base.is_Rational and not power.exp.is_Number) or power.exp.is_Integer for power in formula.atoms(Pow)
    )


def _open_cases(cases: Iterable[Case]) -> Iterator[Case]:
    """The cases that may hold, up to the first that surely does."""
    for condition, formula in cases:
        if condition is not S.false:
            yield condition, formula
        if condition is S.true:
            return


def _are_numbers(ring: Ring, values: Iterable[Frac]) -> bool:
    return all(ring.write(value).is_number for value in values)


def _analysis(band: Band, generic: bool) -> tuple[Iterable[Case], Source]:
    """The cases of the formula, most special first, and the form that it computes from."""
    ring = band.ring
    scale = band[band.upper] / ring.read(ring.write(band[band.upper]).as_coeff_Mul()[0])
    if not _are_numbers(ring, [scale]):
        ratios = {offset: (value / scale).cancel() for offset, value in band.diagonals.items()}
        if _are_numbers(ring, ratios.values()):
            cases, source = _analysis(Band(ring, ratios), generic)
            ((condition, formula),), factor = _open_cases(cases), ring.write(scale)
            return [(condition, lambda n: factor**n * formula(n))], lambda n, by: source(n, by * factor)
    fraction = cache(partial(generating_function, band))

    def term(n: Expr, by: Expr) -> Expr:
        p, q = ([ring.write(c) * by**k for k, c in enumerate(part.coefficients())] for part in fraction())
        return SeriesTerm(p, q, 1, n)

    if band.width == 2:
        return _tridiagonal(ring, band[0], band[-1], band[1]), term
    if band.lower == band.upper == 2 and band[1] == band[-1] and band[2] == band[-2]:
        return _pentadiagonal(ring, band[0], band[1], band[2]), term
    stride, block = band.interleaved()
    if stride == 1:
        _require_solvable(band, generic)
        order = fraction()[1].degree()
        above, below = reverse(fraction()[0], order - 1), reverse(fraction()[1], order)
        return [(S.true, partial(general_term, ring, above, below))], term
    cases, source = _analysis(block, generic)

    def blocks(n: Expr, by: Expr) -> Expr:
        if stride > _MAX_LISTED_BLOCKS:
            return _interleaved(lambda rows: source(rows, by), stride)(n)
        return Mul(*[source(floor((n + k) / stride), by) for k in range(stride)])

    return [(condition, _interleaved(formula, stride)) for condition, formula in cases], blocks


def _interleaved(block: Formula, stride: int) -> Formula:
    """The formula for a matrix that is a permutation of `stride` diagonal blocks, each with the formula `block`."""

    def formula(n: Expr) -> Expr:
        if stride == 2:
            return block(floor(n / 2)) * block(floor((n + 1) / 2))
        rows, longer = floor(n / stride), Mod(n, stride)
        return block(rows) ** (stride - longer) * block(rows + 1) ** longer

    return formula


def _is_zero(ring: Ring, value: Frac) -> Any:
    """The condition ``value = 0``, decided here if it has no symbol: SymPy may not see a hidden zero."""
    if value.is_zero():
        return S.true
    if _are_numbers(ring, [value]):
        return S.false
    factors: Any = Mul.make_args(ring.write(value))
    return Eq(Mul(*[f.base if f.is_Pow and f.exp.is_Integer and f.exp > 0 else f for f in factors]), 0)


def _tridiagonal(ring: Ring, a: Frac, b: Frac, c: Frac) -> Iterator[Case]:
    """The cases for the main diagonal a, with b and c beside it."""
    write, product = ring.write, b * c
    discriminant = a * a - product * 4

    def square_root(value: Frac) -> Expr:
        outside, inside = ring.split_square(value)
        return write(outside) * sqrt(write(inside))

    def powers(n: Expr) -> Expr:
        gap = square_root(discriminant)
        first, second = ((write(a) + sign * gap).expand() / 2 for sign in (1, -1))
        return (first ** (n + 1) - second ** (n + 1)) / gap

    def chebyshev(n: Expr) -> Expr:
        mean = split_sign(write(b))[1] if b == c else sqrt(write(product))  # either root of b*c will do
        return mean**n * chebyshevu(n, write(a) / (2 * mean))

    yield _is_zero(ring, b if b == c else product), lambda n: write(a) ** n
    yield _is_zero(ring, discriminant), lambda n: (n + 1) * write(a / 2) ** n
    # Powers where they need no radical, or where the Chebyshev polynomial would have an imaginary argument.
    number = write(discriminant)
    rest = write(ring.split_square(discriminant)[1])
    plain = (rest.is_Rational and sqrt(rest).is_Rational) or (write(product).is_negative and number.is_positive)
    yield S.true, powers if plain else chebyshev


def _pentadiagonal(ring: Ring, a0: Frac, a1: Frac, a2: Frac) -> Iterator[Case]:
    """Symmetric, with a0 on the diagonal. With p, q the square roots of ``a0 + 2*a2 +- 2*a1``,

        D = a2**(n + 1) * (U(x)**2 - U(y)**2) / (p*q),   x, y = (p +- q) / (4*sqrt(a2)),

    for U the Chebyshev polynomial of degree n + 1, and any choice of the roots. Only ``a2 = 0`` and
    ``p*q = 0`` need a limit; the other cases have a repeated characteristic root, and a shorter formula.
    """
    write = ring.write
    sign = -1 if write(a2).is_negative else 1
    plus, minus = (a0 + a2 * 2 + a1 * 2) * sign, (a0 + a2 * 2 - a1 * 2) * sign

    def zero(*values: Frac) -> Any:
        return And(*[_is_zero(ring, value) for value in values])

    def scaled(formula: Formula) -> Formula:
        return lambda n: powsimp(write(a2) ** n * formula(n), combine="exp")

    def alternating(n: Expr) -> Expr:
        return (2 * n**2 + 8 * n + 7 + S.NegativeOne**n) / 8

    def double_pair(a: Frac, n: Expr) -> Expr:
        x = sqrt(write(a / a2)) / 2
        u = chebyshevu(n + 1, x)
        return u * ((n + 2) * chebyshevt(n + 2, x) - x * u) / x * write(a2 / (a - a2 * 4))

    def triple_root(n: Expr) -> Expr:
        x = a1 / (a2 * 4)
        return ((n + 2) ** 2 - _squared_u(n + 1, write(x))) * write(1 / (4 - x * x * 4))

    def simple_roots(n: Expr) -> Expr:
        p, q, r = (sqrt(write(value)) for value in (plus, minus, a2 * sign))
        difference = _squared_u(n + 1, (p + q) / (4 * r)) - _squared_u(n + 1, (p - q) / (4 * r))
        return sign * write(a2) ** (n + 1) * difference / (p * q)

    if (flat := zero(a2)) is not S.false:
        yield from ((And(flat, condition), formula) for condition, formula in _tridiagonal(ring, a0, a1, a1))
    yield zero(a1, a0 - a2 * 2), scaled(alternating)
    yield zero(a1, a0 + a2 * 2), lambda n: write(-a2) ** n * alternating(n)
    yield zero(a1), scaled(_interleaved(lambda n: chebyshevu(n, write(a0 / (a2 * 2))), 2))
    # Each condition tests what a later branch divides by, or scales by a power of two. Substituted
    # floats then cannot miss a case by rounding and land on a 0/0.
    fivefold = zero(plus, a1 + a2 * 4) | zero(minus, a1 - a2 * 4)
    yield fivefold, scaled(lambda n: (n + 1) * (n + 2) ** 2 * (n + 3) / 12)
    for radicand, a in ((plus, -a1), (minus, a1)):
        if a != a2 * 4:
            yield zero(radicand), scaled(partial(double_pair, a))
    triple = zero(a1 * a1 - a2 * (a0 - a2 * 2) * 4)
    if triple not in (S.true, S.false):
        triple &= Ne(write(a1) ** 2, 16 * write(a2) ** 2)
    yield triple, scaled(triple_root)
    yield S.true, simple_roots


def _squared_u(degree: Expr, x: Expr) -> Expr:
    # SymPy would take a minus sign out of x, and leave (-1)**(2*n) in front.
    return chebyshevu(degree, -x if x.could_extract_minus_sign() else x) ** 2


def _require_solvable(band: Band, generic: bool) -> None:
    if band.width > MAX_BAND_WIDTH:
        raise NoClosedFormError(f"no closed form is given for a band of width {band.width:,}, above {MAX_BAND_WIDTH}")
    order, limit = band.state_count, MAX_SOLVED_ORDERS[min(band.symbol_count, 2)]
    if order > limit:
        raise NoClosedFormError(
            f"no closed form is given: the order of this band's recurrence may be {count_text(order)}, "
            f"above the limit of {limit} for such entries. {_USE_RECURRENCE}"
        )
    if not generic and not _are_numbers(band.ring, band.diagonals.values()):
        symbols = sorted({str(s) for value in band.diagonals.values() for s in band.ring.symbols_of(value)})
        raise NoClosedFormError(
            f"no one formula holds for all {', '.join(symbols)}, because it changes wherever characteristic "
            f"roots meet. generic=True gives the formula for all other values; {_USE_RECURRENCE}"
        )
