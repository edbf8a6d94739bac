"""`linearize` with ``search=True``: from a polynomial to integers, and from the nesting found to a triple."""

from __future__ import annotations

import math
from functools import cache, reduce
from itertools import groupby

from sympy import Expr, ImmutableMatrix, Rational

from ..errors import InputError
from ..inputs import brief, shape_text
from ..kernels.pencils.nesting import Coefficients, Nesting, low_nesting
from ..ring import Field
from ..triples import StandardTriple, algebra
from ..triples.graph import Node, noting
from ..triples.nodes import Companion, Product
from ..triples.triple import companion_triple, graph_of, triple_of
from ..values import MONOMIALS


def searched(typed: StandardTriple) -> StandardTriple:
    """The lowest of the Frobenius companion, the nesting that is found, and the one that was typed."""
    if typed.shape != (1, 1):
        raise InputError(
            f"the search for a nesting needs a scalar polynomial, got one that is {shape_text(typed.shape)}"
        )
    value = algebra.expansion_of(graph_of(typed), typed.var)
    coeffs = [c for (c,) in value.exact]
    if others := [c for c in coeffs if not isinstance(c, Rational)]:
        raise InputError(f"the search for a nesting needs fractions or floats as coefficients, got {brief(others[0])}")
    candidates, fractions = [companion_triple(value), typed], [Rational(c) for c in coeffs]
    common = math.lcm(*(c.q for c in fractions))
    if value.degree > 1 and (found := low_nesting(Field(1), tuple(int(c * common) for c in fractions))):
        # Integers stay integers. With fractions, the parts are made monic.
        node, factor = _node(found._replace(content=1), monic=common > 1)
        node = algebra.times_constant(node, ImmutableMatrix([factor * found.content / common]), on_left=False)
        candidates.insert(1, triple_of(noting(node, value.precision), typed.var))
    return min(candidates, key=lambda triple: triple.height())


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
        node = reduce(Product, [algebra.power(build(f)[0], len(list(copies))) for f, copies in groupby(factors)])
        lead = Rational(part.content if monic else 1) * math.prod(build(f)[1] for f in factors)
        content = ImmutableMatrix([1 if monic else part.content])
        node = (algebra.times_variable if shifted else algebra.times_constant)(node, content, True)
        return algebra.plus_powers(node, [ImmutableMatrix([part.constant / lead])]), lead

    return build(whole)
