"""Multivariate integer polynomials, on FLINT where SymPy itself uses it and in pure Python otherwise.

`Polynomial` lists the operations that both kinds of element have; the rest go through a
`Backend`. The order is lexicographic, and factors come with a positive leading coefficient, so
the two give equal results. ``SYMPY_GROUND_TYPES=python`` switches FLINT off.
"""

from __future__ import annotations

import importlib
import math
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from types import ModuleType
from typing import Any

from sympy import ZZ
from sympy.external.gmpy import GROUND_TYPES
from sympy.external.importtools import version_tuple
from sympy.polys.factortools import dup_factor_list
from sympy.polys.rings import PolyRing

from .elements import Monomial, Polynomial

_OLDEST_FLINT = (0, 9)
_SMALL_PRIMES = (3, 5, 7, 11, 13, 17, 19, 23)
_MAX_TESTED_DEGREE = 30


def _usable_flint() -> ModuleType | None:
    """SymPy accepts older versions, whose polynomials lack what is used here."""
    module = importlib.import_module("flint") if GROUND_TYPES == "flint" else None
    return module if module and version_tuple(module.__version__) >= _OLDEST_FLINT else None


flint: Any = _usable_flint()


def sample_point(index: int) -> int:
    """An integer for generator `index` that no small polynomial is likely to vanish at."""
    return 101 + pow(5, 3 * index + 7, 907)


class Backend(ABC):
    """The integer polynomials in a fixed number of generators."""

    gens: Sequence[Polynomial]

    @abstractmethod
    def from_terms(self, terms: dict[Monomial, int]) -> Polynomial: ...

    @abstractmethod
    def terms(self, p: Polynomial) -> Iterable[tuple[Monomial, int]]: ...

    @abstractmethod
    def constant_value(self, p: Polynomial) -> int | None:
        """`p` as an integer, or None if it has a generator."""

    @abstractmethod
    def leading(self, p: Polynomial) -> int: ...

    @abstractmethod
    def total_degree(self, p: Polynomial) -> int: ...

    @abstractmethod
    def lowest_monomial(self, p: Polynomial) -> Monomial:
        """The largest monomial that divides `p`."""

    @abstractmethod
    def divide(self, p: Polynomial, q: Polynomial) -> Polynomial | None:
        """The exact quotient, or None if there is none."""

    def exact_quotient(self, p: Polynomial, q: Polynomial) -> Polynomial:
        """The same for a `q` that is known to divide `p`."""
        quotient = self.divide(p, q)
        assert quotient is not None
        return quotient

    @abstractmethod
    def divide_ground(self, p: Polynomial, divisor: int) -> Polynomial: ...

    @abstractmethod
    def remainder(self, p: Polynomial, relation: Polynomial, index: int) -> Polynomial:
        """`p` modulo a `relation` whose leading term is a power of generator `index`."""

    @abstractmethod
    def split(self, p: Polynomial, index: int) -> list[Polynomial]:
        """The coefficients of `p` in generator `index`, lowest first."""

    @abstractmethod
    def factor(self, p: Polynomial) -> list[tuple[Polynomial, int]]:
        """The irreducible factors of a primitive `p`, with multiplicities."""

    @abstractmethod
    def evaluate(self, p: Polynomial, values: Sequence[int]) -> int: ...

    @abstractmethod
    def compose(self, p: Polynomial, images: Sequence[Polynomial]) -> Polynomial:
        """`p` with its generators replaced by `images`, which may belong to another backend."""

    def support(self, p: Polynomial) -> list[Sequence[int]]:
        """The monomials, in the backend's own integers."""
        return p.monoms()

    def coefficients(self, p: Polynomial) -> Iterable[int]:
        """In the order of `support`."""
        return map(int, p.coeffs())

    def splits_on_a_line(self, p: Polynomial) -> bool:
        """False only if `p` is no product of linear factors; far cheaper than factoring it."""
        x = self.gens[0]
        on_line = self.compose(p, [x * (2 + i * i % 7) + sample_point(i) for i in range(len(self.gens))])
        return not on_line or all(self.total_degree(q) == 1 for q, _ in self.factor(on_line.primitive()[1]))

    def key(self, p: Polynomial) -> Hashable:
        return frozenset(self.terms(p))


class FlintBackend(Backend):
    """On ``fmpz_mpoly``. Arguments are `Any` because the methods use more of it than `Polynomial` lists."""

    def __init__(self, count: int) -> None:
        self.context = flint.fmpz_mpoly_ctx.get(("g", count), "lex")
        self.gens = self.context.gens()

    def from_terms(self, terms: dict[Monomial, int]) -> Polynomial:
        return self.context.from_dict(terms)

    def terms(self, p: Any) -> Iterable[tuple[Monomial, int]]:
        return zip([tuple(map(int, m)) for m in p.monoms()], map(int, p.coeffs()))

    def constant_value(self, p: Any) -> int | None:
        return int(p.leading_coefficient()) if p.is_constant() else None

    def leading(self, p: Any) -> int:
        return int(p.leading_coefficient())

    def total_degree(self, p: Any) -> int:
        return int(p.total_degree())

    def lowest_monomial(self, p: Any) -> Monomial:
        return tuple(map(int, p.term_content().degrees()))

    def divide(self, p: Any, q: Any) -> Polynomial | None:
        try:
            return p / q
        except flint.utils.flint_exceptions.DomainError:
            return None

    def divide_ground(self, p: Any, divisor: int) -> Polynomial:
        return p / divisor

    def remainder(self, p: Any, relation: Any, index: int) -> Polynomial:
        return p % relation

    def split(self, p: Any, index: int) -> list[Polynomial]:
        def halve(q: Any, count: int) -> list[Polynomial]:
            if count == 1 or not q:
                return [q] * count
            high, low = divmod(q, self.gens[index] ** (count // 2))
            return halve(low, count // 2) + halve(high, count - count // 2)

        return halve(p, int(p.degrees()[index]) + 1) if p else []

    def factor(self, p: Any) -> list[tuple[Polynomial, int]]:
        if self._irreducible_modulo_primes(p):
            return [(p, 1)]
        # Over the rationals, because fmpz_mpoly.factor overflows while sorting factors with large coefficients.
        rational = flint.fmpq_mpoly_ctx.get(("g", len(self.gens)), "lex")
        factors = flint.fmpq_mpoly(p, rational).factor()[1]
        return [
            (self.from_terms({m: c.p for m, c in f.terms()}) if len(factors) > 1 or e > 1 else p, int(e))
            for f, e in factors
        ]

    def _irreducible_modulo_primes(self, p: Any) -> bool:
        """A sufficient test for a dense polynomial, several times faster than factoring it.

        If one generator has the whole degree, each factor keeps its degree when the others are fixed. That
        degree is then a sum of the degrees of factors modulo any prime.
        """
        degrees, degree = p.degrees(), int(p.total_degree())
        if degree not in degrees or degree > _MAX_TESTED_DEGREE:
            return False
        main = degrees.index(degree)
        coeffs = p.subs({i: i + 2 for i, d in enumerate(degrees) if d and i != main}).coeffs()[::-1]
        possible = (1 << degree) - 2
        for prime in _SMALL_PRIMES if len(coeffs) == degree + 1 else ():
            if coeffs[-1] % prime:
                sums = 1
                for factor, count in flint.nmod_poly(coeffs, prime).factor()[1]:
                    for _ in range(count):
                        sums |= sums << factor.degree()
                if not (possible := possible & sums):
                    return True
        return False

    def evaluate(self, p: Any, values: Sequence[int]) -> int:
        return int(p(*values))

    def compose(self, p: Any, images: Sequence[Any]) -> Polynomial:
        return p.compose(*images, ctx=images[0].context())


class PythonBackend(Backend):
    """The same on SymPy's ``PolyElement``."""

    def __init__(self, count: int) -> None:
        self.context: Any = PolyRing([f"g{i}" for i in range(count)], ZZ, "lex")
        self.gens = self.context.gens
        self.point = [sample_point(i) for i in range(count)]

    def from_terms(self, terms: dict[Monomial, int]) -> Polynomial:
        return self.context.from_dict(terms)

    def terms(self, p: Any) -> Iterable[tuple[Monomial, int]]:
        return [(m, int(c)) for m, c in p.items()]

    def constant_value(self, p: Any) -> int | None:
        return int(p.LC) if p.is_ground else None

    def leading(self, p: Any) -> int:
        return int(p.LC)

    def total_degree(self, p: Any) -> int:
        return max(map(sum, p))

    def lowest_monomial(self, p: Any) -> Monomial:
        return tuple(map(min, zip(*p)))

    def divide(self, p: Any, q: Any) -> Polynomial | None:
        # Most trial divisions fail, and one value shows that far sooner than long division.
        value = self.evaluate(q, self.point)
        if value and self.evaluate(p, self.point) % value:
            return None
        quotient, remainder = p.div(q)
        return None if remainder else quotient

    def divide_ground(self, p: Any, divisor: int) -> Polynomial:
        return p.quo_ground(divisor)

    def remainder(self, p: Any, relation: Any, index: int) -> Polynomial:
        degree = relation.degree(index)
        while high := {(*m[:index], m[index] - degree, *m[index + 1 :]): c for m, c in p.items() if m[index] >= degree}:
            p = p - p.new(high) * relation
        return p

    def split(self, p: Any, index: int) -> list[Polynomial]:
        parts: list[dict[Monomial, int]] = [{} for _ in range(p.degree(index) + 1 if p else 0)]
        for m, c in p.items():
            parts[m[index]][(*m[:index], 0, *m[index + 1 :])] = c
        return [p.new(part) for part in parts]

    def factor(self, p: Any) -> list[tuple[Polynomial, int]]:
        used = [i for i, degree in enumerate(p.degrees()) if degree]
        if len(used) > 1 and self._irreducible_on_a_line(p):
            return [(p, 1)]
        # SymPy factors in a dense form, where each unused generator costs a level of nesting.
        small = PolyRing([self.context.symbols[i] for i in used], ZZ, "lex")
        factors = p.set_ring(small).factor_list()[1]
        return [((f if f.LC > 0 else -f).set_ring(self.context), e) for f, e in factors]

    def _irreducible_on_a_line(self, p: Any) -> bool:
        """A sufficient test that settles the usual case without multivariate factoring."""
        degree = self.total_degree(p)
        line = [(3 + 2 * i + i * i % 5, value % 37 - 11) for i, value in enumerate(self.point)]
        size = max(abs(slope) + abs(offset) for slope, offset in line)
        bits = (int(sum(map(abs, p.values()))) * size**degree).bit_length() + 1
        # At t = 2**bits the digits of the value are the coefficients in t.
        packed = self.evaluate(p, [(slope << bits) + offset for slope, offset in line])
        coeffs = []
        for _ in range(degree + 1):
            digit = (packed + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)
            coeffs.append(ZZ(digit))
            packed = (packed - digit) >> bits
        return bool(coeffs[-1]) and [e for _, e in dup_factor_list(coeffs[::-1], ZZ)[1]] == [1]

    def evaluate(self, p: Any, values: Sequence[int]) -> int:
        return int(sum(c * math.prod(map(pow, values, m)) for m, c in p.items()))

    def compose(self, p: Any, images: Sequence[Any]) -> Polynomial:
        target, power = images[0].ring, cache(lambda index, exponent: images[index] ** exponent)
        total: dict[Monomial, int] = {}
        for m, c in p.items():
            for key, part in math.prod((power(i, e) for i, e in enumerate(m) if e), start=target.one).items():
                total[key] = total.get(key, 0) + c * part
        return target.from_dict(total)


@cache
def backend_for(count: int) -> Backend:
    """The polynomials in `count` generators."""
    return FlintBackend(count) if flint else PythonBackend(count)
