"""`linearize` with ``search=True``: from a polynomial to integers, and from the nesting found to a triple."""

from __future__ import annotations

import math
from functools import cache, reduce
from itertools import groupby

from sympy import Add, Expr, ImmutableMatrix, Mul, Rational, S

from ..bases.scheme import Workspace
from ..errors import InputError
from ..inputs import shape_text
from ..kinds import Variable
from ..polynomials.value import MONOMIALS
from ..ring import Field
from .algebra import WITH_ENTRIES, expansion_of
from .graph import Node, with_precision
from .matrices import PencilMatrices
from .nodes import Companion, Product
from .pencils.nesting import Coefficients, Nesting, low_nesting


def searched(typed: Node, var: Variable) -> Node:
    """The lowest of the Frobenius companion, the nesting that is found, and the one that was typed."""
    if typed.order != 1:
        shape = shape_text([typed.order] * 2)
        raise InputError(f"the search for a nesting needs a scalar polynomial, got one that is {shape}")
    value = expansion_of(typed, var)
    candidates = [Companion.of(value), typed]
    if value.degree > 1 and (node := _nested([c for (c,) in value.exact[: value.degree + 1]])):
        candidates.insert(1, with_precision(node, value.precision))
    return min(candidates, key=lambda root: _height(PencilMatrices(root, var).entries()))


def _height(entries: set[Expr]) -> Expr:
    """The largest absolute value. An entry that has parameters counts as its largest numerical coefficient."""
    terms = [term for entry in entries for term in ([entry] if entry.is_number else Add.make_args(entry.expand()))]
    numbers = [Mul(*(part for part in Mul.make_args(term) if part.is_number)) for term in terms]
    return max((abs(number if number.is_Number else number.evalf(30)) for number in numbers), default=S.Zero)


def _nested(coeffs: list[Expr]) -> Node | None:
    """A nesting, if the coefficients are fractions apart from a common factor and the constant term."""
    unit = S.One if all(c.is_Rational for c in coeffs[1:]) else coeffs[-1].as_content_primitive()[1]
    ratios = [c if unit == 1 else _ratio(c, unit) for c in coeffs]
    if not all(ratio.is_Rational for ratio in ratios[1:]):
        return None
    constant, rest = ratios[0].as_coeff_Add(rational=True)
    fractions = [Rational(c) for c in (constant, *ratios[1:])]
    common = math.lcm(*(c.q for c in fractions))
    if not (found := low_nesting(Field(1), tuple(int(c * common) for c in fractions))):
        return None
    # Integers stay integers. With fractions, the parts are made monic.
    node, factor = _node(found._replace(content=1), monic=common > 1)
    factor = factor * found.content / common
    node = WITH_ENTRIES.plus_powers(node, [ImmutableMatrix([rest / factor])])
    return WITH_ENTRIES.times_constant(node, ImmutableMatrix([factor * unit]), on_left=False)


def _ratio(above: Expr, below: Expr) -> Expr:
    space = Workspace(None, [above, below])
    return space.write((space.read(above) / space.read(below)).cancel())


def _node(whole: Nesting, monic: bool) -> tuple[Node, Expr]:
    """A graph, and what it has to be multiplied by."""

    @cache  # equal parts are one node
    def build(part: Nesting | Coefficients) -> tuple[Node, Expr]:
        if not isinstance(part, Nesting):
            lead = Rational(part[-1] if monic else 1)
            return Companion(MONOMIALS, [ImmutableMatrix([c / lead]) for c in part], trusted=True), lead
        factors = list(part.parts)
        if shifted := (0, 1) in factors and len(factors) > 1:
            factors.remove((0, 1))
        node = reduce(Product, [WITH_ENTRIES.power(build(f)[0], len(list(copies))) for f, copies in groupby(factors)])
        lead = Rational(part.content if monic else 1) * math.prod(build(f)[1] for f in factors)
        content = ImmutableMatrix([1 if monic else part.content])
        node = (WITH_ENTRIES.times_variable if shifted else WITH_ENTRIES.times_constant)(node, content, True)
        return WITH_ENTRIES.plus_powers(node, [ImmutableMatrix([part.constant / lead])]), lead

    return build(whole)
