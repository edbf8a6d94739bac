"""Algebraic constants: how small one can be without being zero, and boxes around a `CRootOf`."""

from __future__ import annotations

import math
from contextlib import suppress
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

from sympy import CRootOf, Expr, I, S, cos, cot, csc, exp, sec, sin, tan, totient

from .boxes import SHARED_PRECISION, ZERO, Box, NoEnclosure, context, horner


class Height(NamedTuple):
    """A quotient of algebraic integers, whose conjugates are at most ``2**top`` and ``2**bottom``."""

    top: float
    bottom: float


class _NotAlgebraic(Exception):
    pass


def _coefficients(root: Any) -> list[int]:
    """Of the polynomial of a `CRootOf`, lowest first."""
    return [int(c) for c in reversed(root.poly.all_coeffs())]


class _Tower:
    """Heights by the rules of Burnikel, Funke, Mehlhorn, Schirra and Schmitt, and the field that holds the numbers."""

    def __init__(self) -> None:
        self.roots: dict[Expr, int] = {}
        """The index of the root that is taken of each radicand."""
        self.others: set[CRootOf] = set()
        self.order = 1
        """Of a root of unity."""
        self.height = lru_cache(maxsize=None)(self._height)

    def degree(self) -> int:
        others = math.prod(len(_coefficients(root)) - 1 for root in self.others)
        return math.prod(self.roots.values()) * others * int(totient(self.order))

    def _turn(self, half_turns: Any) -> None:
        if not half_turns.is_Rational:
            raise _NotAlgebraic
        self.order = math.lcm(self.order, 2 * half_turns.q)

    def _height(self, expr: Any) -> Height:
        if expr.is_Rational:
            return Height(math.log2(abs(expr.p) or 1), math.log2(expr.q))
        if expr.is_Add or expr.is_Mul:
            parts = [self.height(arg) for arg in expr.args]
            bottom = sum(part.bottom for part in parts)
            if expr.is_Mul:
                return Height(sum(part.top for part in parts), bottom)
            return Height(max(part.top - part.bottom for part in parts) + bottom + math.log2(len(parts)), bottom)
        if expr is I or isinstance(expr, exp):
            self._turn(S.Half if expr is I else expr.args[0] / (I * S.Pi))
            return Height(0, 0)
        if isinstance(expr, sin | cos | tan | cot | sec | csc):
            self._turn(expr.args[0] / S.Pi)
            self._turn(S.Zero if isinstance(expr, cos | sec) else S.Half)
            return Height(1, 1)
        if expr.is_Pow and expr.exp.is_Rational:
            return self._power(expr.base, expr.exp.p, expr.exp.q)
        if isinstance(expr, CRootOf):
            self.others.add(expr)
            sizes = [abs(c) for c in reversed(_coefficients(expr))]
            return Height(math.log2(sizes[0] + max(sizes)), math.log2(sizes[0]))  # Cauchy's bound
        if expr is S.GoldenRatio or expr is S.TribonacciConstant:
            return self.height(expr.expand(func=True))
        raise _NotAlgebraic

    def _power(self, base: Expr, power: int, index: int) -> Height:
        top, bottom = self.height(base)
        if index > 1:
            self.roots[base] = math.lcm(self.roots.get(base, 1), index)
            top = (top + (index - 1) * bottom) / index
        return Height(top * power, bottom * power) if power > 0 else Height(-bottom * power, -top * power)


def separation(expr: Expr, imaginary_part: bool = False) -> int | None:
    """A count b such that `expr` is zero or above ``2**-b``; None unless it is written as an algebraic number.

    The norm of a nonzero algebraic integer is at least 1, and its other conjugates are bounded.
    """
    tower = _Tower()
    try:
        top, bottom = tower.height(expr)
    except _NotAlgebraic:
        return None
    degree = tower.degree()
    if imaginary_part:  # half of the number less its conjugate, which may lie in another field
        top, bottom, degree = top + bottom + 1, 2 * bottom + 1, degree**2
    return (degree - 1) * math.ceil(top + 0.01) + math.ceil(bottom) + 2


@lru_cache(maxsize=256)
def root_box(root: CRootOf, bits: int) -> Box:
    """SymPy's isolating rectangle, shrunk by Newton's method on intervals: bisection would take minutes."""
    coeffs = _coefficients(root)
    slopes = [k * c for k, c in enumerate(coeffs)][1:]
    bends = [k * c for k, c in enumerate(slopes)][1:]
    working = bits + 2 * max(map(abs, coeffs)).bit_length() + 4 * len(coeffs)
    with SHARED_PRECISION:  # SymPy's cache of rectangles is not safe for threads either
        interval, imaginary = root._get_interval(), root.is_imaginary
    while True:
        box = _rectangle(interval, working)
        box = _narrowed(coeffs, slopes, box) or box
        try:
            while box.width > box.size - bits:
                centre = box.centre()
                slope = horner(slopes, centre) + horner(bends, box) * (box - centre)
                box, before = centre - horner(coeffs, centre) / slope, box
                if box.width >= before.width:
                    raise NoEnclosure
            return Box(ZERO, box.imag, bits) if imaginary else Box(box.real, box.imag, bits)
        except NoEnclosure:
            interval, working = interval.refine(), working + 8


def _narrowed(coeffs: list[int], slopes: list[int], rectangle: Box) -> Box | None:
    """A small box around the only root in `rectangle`, if Newton's method in doubles finds it.

    Some root lies within ``degree * abs(p / p')`` of any point, so a disc inside the rectangle holds this one.
    """
    if rectangle.is_real:
        return None
    ctx = context(rectangle.bits)
    (left, right), (low, high) = ([ctx.make_mpf(end) for end in span] for span in (rectangle.real, rectangle.imag))
    for u, v in product((0.5, 0.25, 0.75, 0.05, 0.95), repeat=2):
        with suppress(ArithmeticError):
            z = complex(left + u * (right - left), low + v * (high - low))
            for _ in range(40):
                z -= sum(c * z**k for k, c in enumerate(coeffs)) / sum(c * z**k for k, c in enumerate(slopes))
            if left < z.real < right and low < z.imag < high:
                point = Box.around(ctx.mpc(z), ctx.zero, rectangle.bits)
                radius = ctx.make_mpf(abs(horner(coeffs, point) * len(slopes) / horner(slopes, point)).real[1])
                inside = 2 * radius < min(z.real - left, right - z.real, z.imag - low, high - z.imag)
                return Box.around(ctx.mpc(z), radius, rectangle.bits) if inside else None
    return None


def _rectangle(interval: Any, bits: int) -> Box:
    def span(*ends: Any) -> Any:
        low, high = (Box.rational(int(end.numerator), int(end.denominator), bits).real for end in ends)
        return low[0], high[1]

    if hasattr(interval, "ax"):
        return Box(span(interval.ax, interval.bx), span(interval.ay, interval.by), bits)
    return Box(span(interval.a, interval.b), ZERO, bits)
