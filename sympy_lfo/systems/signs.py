"""What the assumptions on real parameters say about the sign of a polynomial in them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from itertools import product

from sympy import Derivative, Dummy, Expr, Indexed, Poly, Symbol
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from ..ring import Ring, approximate
from ..ring.elements import Polynomial

Signs = frozenset[int]
"""Those of -1, 0 and 1 that are not ruled out."""

ANY: Signs = frozenset({-1, 0, 1})

_UNKNOWNS = (Symbol, Indexed, MatrixElement, AppliedUndef, Derivative)

# SymPy's assumptions take long and find nothing for more terms than this.
_MAX_JUDGED_TERMS = 12
_MAX_JUDGED_DEGREE = 12


def real_symbols(exprs: Iterable[Expr]) -> dict[Expr, Dummy]:
    """A real stand-in for each unknown that may be real and is not known to be."""
    unknowns = {x for expr in exprs for x in expr.atoms(*_UNKNOWNS) if x.is_real is None}
    return {x: Dummy(**{**(x.assumptions0 if x.is_Symbol else {}), "real": True}) for x in unknowns}


def times(signs: Iterable[Signs]) -> Signs:
    """The signs that a product may have, from those of its factors."""
    result = frozenset({1})
    for factor in signs:
        result = frozenset(a * b for a, b in product(result, factor))
    return result


def _assumed(expr: Expr) -> Signs:
    if expr.is_number:
        value = approximate(expr, 10)
        return frozenset({0 if value == 0 else 1 if value > 0 else -1})
    real = expr.xreplace(real_symbols([expr]))
    answers = {-1: real.is_extended_negative, 0: real.is_zero, 1: real.is_extended_positive}
    return frozenset(sign for sign, answer in answers.items() if answer is not False)


@dataclass
class Knowledge:
    """The assumptions on the generators of `ring`, and what earlier conditions have added."""

    ring: Ring
    known: dict[Hashable, Signs] = field(default_factory=dict)

    def copy(self) -> Knowledge:
        return Knowledge(self.ring, dict(self.known))

    def learn(self, p: Polynomial, signs: Signs) -> None:
        """Record that `p` has one of those `signs`."""
        self.known[self.ring.backend.key(p)] = self.of(p) & signs

    def _of_generator(self, index: int) -> Signs:
        key = self.ring.backend.key(self.ring.backend.gens[index])
        if key not in self.known:
            self.known[key] = _assumed(self.ring.gens[index])
        return self.known[key]

    def of(self, p: Polynomial) -> Signs:
        """The signs that `p` may have. It is not a rational number."""
        ring = self.ring
        used = ring.generators_of(p)
        own = {i: self._of_generator(i) for i in used}
        terms = set()
        for monomial, c in ring.backend.terms(p):
            powers = (frozenset(sign ** (2 - int(monomial[i]) % 2) for sign in own[i]) for i in used if monomial[i])
            terms.add(times([frozenset({1 if c > 0 else -1}), *powers]))
        signs = frozenset().union(*terms)
        signs = ANY if {-1, 1} <= signs else signs - {0} if any(0 not in term for term in terms) else signs
        if len(signs) > 1 and len(p) > 1:
            signs &= self._by_sympy(p, used, own)
        return signs & self.known.get(ring.backend.key(p), ANY)

    def _by_sympy(self, p: Polynomial, used: set[int], own: dict[int, Signs]) -> Signs:
        ring = self.ring
        if len(used) == 1 and max(p.degrees()) <= _MAX_JUDGED_DEGREE and not ring.gens[min(used)].is_number:
            (index,) = used
            poly = Poly({(int(m[index]),): int(c) for m, c in ring.backend.terms(p)}, Dummy())
            if not poly.count_roots(None if -1 in own[index] else 0, None if 1 in own[index] else 0):
                return frozenset({1 if poly.eval(0) > 0 else -1})
        if len(p) <= _MAX_JUDGED_TERMS or all(ring.gens[i].is_number for i in used):
            return _assumed(ring.write_to(None, ring(ring.reduce(p)), expanded=True))
        return ANY
