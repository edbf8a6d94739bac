"""`Field` and its elements, `Frac`: quotients of integer polynomials whose denominators are kept factored.

Denominators here are products of a few small factors, such as the ``alpha + beta + k`` of a Jacobi
basis. Kept apart, they make a common denominator a matter of counting and lowest terms a matter of
trial division, so no multivariate gcd is needed and results come out factored.

Generator 0 is the polynomial variable x. Other generators may obey a monic relation, such as
``g**2 = 2``; numerators are always reduced by them.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from threading import Lock
from typing import Any, Protocol, cast, overload

from ..limits import MAX_BITS, MAX_DEGREE, MAX_TERMS, check_limit
from .backend import backend_for, sample_point
from .elements import Numerator, Polynomial

Poles = dict[int, int]
"""Exponents by position in `Field.factors`. Shared between elements, so never changed in place."""

NO_POLES: Poles = {}

_NEW_FACTOR = Lock()

# A norm of higher degree takes minutes, to find a common factor that is almost never there.
_MAX_NORM_DEGREE = 8


class Oracle(Protocol):
    """Answers what the relations alone cannot."""

    def vanishes(self, p: Polynomial, warn: bool = False) -> bool: ...

    def divides_zero(self, p: Numerator) -> bool: ...

    def refusal(self, p: Polynomial) -> Exception: ...

    def guess(self, top: Numerator, bottom: Numerator) -> Fraction | None: ...

    def surely_coprime(self, p: Polynomial, q: Polynomial) -> bool: ...


class Field:
    """The generators, their relations, and the factors that have appeared in denominators."""

    def __init__(self, count: int) -> None:
        self.backend = backend_for(count)
        self.zero = Frac(self, 0)
        self.one = Frac(self, 1)
        self.x = Frac(self, self.backend.gens[0])
        self.relations: dict[int, Polynomial] = {}
        """By generator, in increasing order; each is monic in it and otherwise has only later generators."""
        self.radicals: set[int] = set()
        """Generators that are moved from a denominator to the numerator when they stand alone."""
        self.surds: set[int] = set()
        """Generators that are independent algebraic numbers, so that any nonzero sum of them has a norm."""
        self.sines: list[int] = []
        """Generators whose square is written through a cosine."""
        self.unity: tuple[int, int] | None = None
        """The generator that is a root of unity, and its order."""
        self.opaque: set[int] = set()
        """Generators that may obey relations beyond `relations`."""
        self.oracle: Oracle
        """Set whenever there are opaque generators."""
        self.factors: list[Polynomial] = []
        self._positions: dict[Hashable, int] = {}
        self._norms: dict[int, tuple[Numerator, Polynomial]] = {}
        self._expanded: dict[Hashable, Numerator] = {}

    def __call__(self, num: Numerator, scale: int = 1) -> Frac:
        return Frac(self, num, scale)

    def lifted(self, p: Numerator) -> Polynomial:
        """`p` as a polynomial, even if it is an integer."""
        return self.backend.gens[0] ** 0 * p if isinstance(p, int) else p

    def generators_of(self, p: Numerator) -> set[int]:
        return set() if isinstance(p, int) else {i for i, degree in enumerate(p.degrees()) if degree > 0}

    @overload
    def reduce(self, p: Polynomial) -> Polynomial: ...
    @overload
    def reduce(self, p: Numerator) -> Numerator: ...
    def reduce(self, p: Numerator) -> Numerator:
        """`p` modulo the relations."""
        if self.relations and not isinstance(p, int):
            for index, relation in self.relations.items():
                p = self.backend.remainder(p, relation, index)
        return p

    def vanishes(self, p: Polynomial, warn: bool = False) -> bool:
        """Whether a nonzero reduced numerator is zero all the same."""
        return bool(self.opaque and self.opaque & self.generators_of(p)) and self.oracle.vanishes(p, warn)

    @overload
    def power(self, p: int, exponent: int) -> int: ...
    @overload
    def power(self, p: Numerator, exponent: int) -> Numerator: ...
    def power(self, p: Numerator, exponent: int) -> Numerator:
        if isinstance(p, int) and exponent > 2:
            check_limit((p.bit_length() - 1) * exponent, MAX_BITS // 10, "the number of bits in a power of a number")
        if isinstance(p, int) or not p or exponent == 1:
            return p**exponent
        degrees = [int(degree) * exponent for degree in p.degrees()]
        degrees = [1 if i in self.surds and degree else degree for i, degree in enumerate(degrees)]
        check_limit(max(degrees), MAX_DEGREE, "the degree of a power")
        terms = min(math.prod(degree + 1 for degree in degrees), math.comb(exponent + len(p) - 1, exponent))
        check_limit(terms, MAX_TERMS, "the number of terms in an expanded power")
        if exponent > 2:
            bits = (sum(abs(c) for _, c in self.backend.terms(p)).bit_length() - 1) * exponent
            check_limit(terms * bits, MAX_BITS, "the number of bits in an expanded power")
        if not self.relations:
            return p**exponent
        half = self.power(p, exponent // 2)
        return self.reduce(half * half * p if exponent % 2 else half * half)

    def expand(self, poles: Poles) -> Numerator:
        """The product that `poles` stands for."""
        key = frozenset(poles.items())
        if key not in self._expanded:
            product: Numerator = 1
            for index, exponent in poles.items():
                product = self.reduce(self.power(self.factors[index], exponent) * product)
            self._expanded[key] = product
        return self._expanded[key]

    def common(self, values: Sequence[Frac]) -> tuple[list[Numerator], Frac]:
        """Numerators over the least common denominator, and the reciprocal of that denominator."""
        scale = math.lcm(*[value.scale for value in values if value.num])
        poles: Poles = {}
        for value in values:
            if value.poles and value.num:
                for index, exponent in value.poles.items():
                    if poles.get(index, 0) < exponent:
                        poles[index] = exponent
        nums = []
        for value in values:
            num = value.num
            if num and value.poles != poles:
                missing = {i: e - value.poles.get(i, 0) for i, e in poles.items() if e != value.poles.get(i)}
                num = self.reduce(num * self.expand(missing))
            nums.append(num * (scale // value.scale) if num and scale != value.scale else num)
        return nums, Frac(self, 1, scale, poles or NO_POLES)

    def sum(self, values: Iterable[Frac]) -> Frac:
        nums, unit = self.common(list(values))
        while len(nums) > 8:  # in pairs, so that a long sum does not copy its total at every term
            nums = [a + b for a, b in zip(nums[::2], nums[1::2])] + nums[len(nums) & ~1 :]
        return Frac(self, sum(nums), unit.scale, unit.poles)

    def split(self, p: Numerator) -> list[Numerator]:
        """The coefficients of a numerator in x, lowest first."""
        if isinstance(p, int):
            return [p]
        degree, *others = p.degrees()
        if not p or any(others):
            return list(self.backend.split(p, 0))
        coeffs: list[Numerator] = [0] * (int(degree) + 1)
        for monomial, c in self.backend.terms(p):
            coeffs[monomial[0]] = c
        return coeffs

    def join(self, coeffs: Sequence[int]) -> Polynomial:
        """The numerator with these integer coefficients in x."""
        rest = (0,) * (len(self.backend.gens) - 1)
        return self.backend.from_terms({(k, *rest): c for k, c in enumerate(coeffs) if c})

    def series(self, nums: Iterable[Numerator], unit: Frac) -> list[Frac]:
        """``nums[k] * unit`` in lowest terms, with hidden zeros shown and trailing zeros dropped."""
        if not isinstance(unit.num, int) or unit.num != 1:
            nums = [self.reduce(num * unit.num) for num in nums]
        coeffs = [Frac(self, num, unit.scale, unit.poles) for num in nums]
        if unit.poles or not all(isinstance(c.num, int) for c in coeffs):
            coeffs = [self.zero if c.is_proved_zero() else c.cancel() for c in coeffs]
        while coeffs and coeffs[-1].is_zero():
            coeffs.pop()
        return coeffs

    def polynomial(self, coeffs: Sequence[Frac], point: Frac | None = None) -> Frac:
        """The sum of ``coeffs[k] * point**k``; `point` is x unless given."""
        if point is None and all(isinstance(c.num, int) and not c.poles for c in coeffs):
            nums, unit = self.common(coeffs)
            return Frac(self, self.join(cast("list[int]", nums)), unit.scale)
        power = self.x if point is None else point
        values = list(coeffs) or [self.zero]
        while len(values) > 1:
            values = [a + b * power for a, b in zip(values[::2], [*values[1::2], self.zero])]
            power = power * power if len(values) > 1 else power
        return values[0]

    def at_sample_point(self, p: Numerator) -> Numerator:
        """The image of `p` under a homomorphism that fixes as few generators as is safe."""
        if isinstance(p, int):
            return p
        if self.relations or self.opaque:
            return sum(c * sample_point(0) ** k for k, c in enumerate(self.split(p)))
        return self.backend.evaluate(p, [sample_point(i) for i in range(len(self.backend.gens))])

    def factor(
        self, p: Numerator, complete: bool = True, known: bool = False
    ) -> tuple[int, list[tuple[Polynomial, int]]]:
        """Signed content and factors of a nonzero numerator.

        Unless `complete`, only generators are split off, and the `known` factors if asked for.
        """
        if isinstance(p, int):
            return p, []
        backend = self.backend
        content = int(p.content()) * (1 if backend.leading(p) > 0 else -1)
        if content != 1:
            p = backend.divide_ground(p, content)
        lowest = backend.lowest_monomial(p)
        factors = [(gen, e) for gen, e in zip(backend.gens, lowest) if e]
        if factors:
            p = backend.exact_quotient(p, backend.from_terms({lowest: 1}))
        for factor in self.factors if known else ():
            exponent = 0
            while len(p) > 1 and (quotient := backend.divide(p, factor)) is not None:
                p, exponent = quotient, exponent + 1
            if exponent:
                factors.append((factor, exponent))
        if len(p) > 1:
            factors += backend.factor(p) if complete and backend.total_degree(p) > 1 else [(p, 1)]
        return content, factors

    def reciprocal(self, factor: Polynomial) -> Frac:
        """``1 / factor``, with surds and lone radicals moved to the numerator."""
        used = self.generators_of(factor)
        algebraic = used <= self.surds.union(self.unity[:1] if self.unity else ())
        if algebraic or (len(factor) == 1 and used <= self.radicals):
            conjugate, norm = self.norm(factor, None if algebraic else used)
            if norm:  # a root of unity may depend on the surds
                return Frac(self, conjugate) / Frac(self, norm)
        key = self.backend.key(factor)
        with _NEW_FACTOR:
            if key not in self._positions:
                self.factors.append(factor)
                self._positions[key] = len(self.factors) - 1
        return Frac(self, 1, 1, {self._positions[key]: 1})

    def norm(self, p: Polynomial, among: set[int] | None = None) -> tuple[Numerator, Polynomial]:
        """``(c, p*c)`` such that ``p*c`` is free of the generators that have relations."""
        backend = self.backend
        conjugate: Numerator = 1
        for index, relation in self.relations.items():
            if not p or not p.degrees()[index] or (among is not None and index not in among):
                continue
            # Leverrier's recurrence for the matrix of multiplication by p; its traces need no matrix.
            degree = int(relation.degrees()[index])
            power, product = backend.gens[index], p
            b: Numerator = 1
            for k in range(1, degree):
                parts = [backend.split(self.reduce(product * power**i), index) for i in range(degree)]
                trace = sum((part[i] for i, part in enumerate(parts) if i < len(part)), p * 0)
                b = product - backend.divide_ground(trace, k)
                product = self.reduce(p * b)
            conjugate, p = self.reduce(conjugate * b), product
        return conjugate, p

    def divide_by_factor(self, p: Numerator, position: int) -> tuple[Numerator, int] | None:
        """``(q, d)`` with ``p / factor = q / d``, or None if the factor does not divide `p`."""
        factor = self.factors[position]
        if not isinstance(p, int) and (quotient := self.backend.divide(p, factor)) is not None:
            return quotient, 1
        if not self.relations or not self.generators_of(factor) & self.relations.keys():
            return None
        if position not in self._norms:
            used = self.generators_of(factor) & self.relations.keys()
            if math.prod(int(self.relations[i].degrees()[i]) for i in used - self.surds) > _MAX_NORM_DEGREE:
                return None
            self._norms[position] = self.norm(factor)
        conjugate, norm = self._norms[position]
        if not norm:
            return None
        content, product = int(norm.content()), self.lifted(self.reduce(p * conjugate))
        quotient = self.backend.divide(product, self.backend.divide_ground(norm, content))
        return None if quotient is None else (quotient, content)


class Frac:
    """The element ``num / (scale * product of poles)``; arithmetic leaves cancelling to `cancel`.

    Truth means a nonzero numerator. `is_zero` also finds zeros that the relations do not show.
    """

    __slots__ = ("field", "num", "poles", "scale")

    def __init__(self, field: Field, num: Numerator, scale: int = 1, poles: Poles = NO_POLES) -> None:
        if scale != 1 and isinstance(num, int):
            common = math.gcd(num, scale)
            num, scale = num // common, scale // common
        self.field = field
        self.num = num
        self.scale = scale
        self.poles = poles

    def __bool__(self) -> bool:
        return bool(self.num)

    def __eq__(self, other: Any) -> bool:
        return (self - other).is_zero()

    def __neg__(self) -> Frac:
        return Frac(self.field, -self.num, self.scale, self.poles)

    def __add__(self, other: Frac | int) -> Frac:
        if isinstance(other, int):
            other = Frac(self.field, other)
        if not other.num:
            return self
        if not self.num:
            return other
        if self.scale == other.scale and self.poles == other.poles:
            return Frac(self.field, self.num + other.num, self.scale, self.poles)
        return self.field.sum((self, other))

    __radd__ = __add__

    def __sub__(self, other: Frac | int) -> Frac:
        return self + -other

    def __rsub__(self, other: int) -> Frac:
        return -self + other

    def __mul__(self, other: Frac | int) -> Frac:
        if isinstance(other, int):
            return Frac(self.field, self.num * other, self.scale, self.poles)
        if not (self.num and other.num):
            return self.field.zero
        poles = self.poles or other.poles
        if self.poles and other.poles:
            poles = {i: self.poles.get(i, 0) + other.poles.get(i, 0) for i in self.poles | other.poles}
        return Frac(self.field, self.field.reduce(self.num * other.num), self.scale * other.scale, poles)

    __rmul__ = __mul__

    def __truediv__(self, other: Frac | int) -> Frac:
        return self * (Frac(self.field, other) if isinstance(other, int) else other).inverse()

    def __rtruediv__(self, other: int) -> Frac:
        return self.inverse() * other

    def __pow__(self, exponent: int) -> Frac:
        if exponent < 0:
            # A denominator that is given says where the expression is defined, so it may be a zero divisor.
            return self.cancel()._reciprocal(True) ** -exponent
        if not exponent:
            return self.field.one
        poles = {i: e * exponent for i, e in self.poles.items()}
        power = self.field.power
        return Frac(self.field, power(self.num, exponent), power(self.scale, exponent), poles)

    @property
    def length(self) -> int:
        """The number of terms in the numerator."""
        return 1 if isinstance(self.num, int) else len(self.num)

    def degree(self) -> int:
        """The numerator's degree in x as it is stored; 0 for zero."""
        return 0 if isinstance(self.num, int) or not self.num else int(self.num.degrees()[0])

    def is_zero(self) -> bool:
        """For a decision: it warns if the element is proved neither zero nor nonzero."""
        return not self.num or (not isinstance(self.num, int) and self.field.vanishes(self.num, warn=True))

    def is_proved_zero(self) -> bool:
        """The same without the warning, where a missed zero only makes a formula longer."""
        return not self.num or (not isinstance(self.num, int) and self.field.vanishes(self.num))

    def divides_zero(self) -> bool:
        """Whether the element is zero on a whole range of its symbols, and not on another."""
        return bool(self.field.opaque) and self.field.oracle.divides_zero(self.num)

    def require_regular(self) -> None:
        """`ZeroDivisorError` if the element `divides_zero`."""
        if self.divides_zero():
            raise self.field.oracle.refusal(self.field.lifted(self.num))

    def has_poles_in_x(self) -> bool:
        return any(self.field.factors[i].degrees()[0] for i in self.poles)

    def cancel(self) -> Frac:
        """The same element with every factor of the denominator divided out as far as it goes."""
        field, num, scale = self.field, self.num, self.scale
        if not num:
            return field.zero
        if isinstance(num, int) and not (self.poles and field.relations):
            return self
        poles = {}
        for index, exponent in self.poles.items():
            while exponent and (found := field.divide_by_factor(num, index)):
                num, scale, exponent = found[0], scale * found[1], exponent - 1
            if exponent:
                poles[index] = exponent
        if not isinstance(num, int):
            if (value := field.backend.constant_value(num)) is not None:
                num = value
            elif scale != 1 and (common := math.gcd(int(num.content()), scale)) != 1:
                num, scale = field.backend.divide_ground(num, common), scale // common
        return Frac(field, num, scale, poles or NO_POLES)

    def inverse(self, factored: bool = True) -> Frac:
        """The reciprocal; `ZeroDivisionError` for zero, and `ZeroDivisorError` if it exists only on some pieces.

        With `factored` false only known factors are split off the new denominator. That is enough
        for intermediate values; `refactored` then restores lowest terms.
        """
        value = self.cancel()
        value.require_regular()
        return value._reciprocal(factored)

    def _reciprocal(self, factored: bool) -> Frac:
        if self.is_zero():
            raise ZeroDivisionError
        field = self.field
        content, factors = field.factor(self.num, complete=factored, known=not factored)
        top = field.expand(self.poles) * (self.scale if content > 0 else -self.scale)
        result = Frac(field, top, abs(content))
        for factor, exponent in factors:
            result *= field.reciprocal(factor) ** exponent
        return result

    def refactored(self) -> Frac:
        """The same element in lowest terms over irreducible factors."""
        value = self.cancel()
        result = Frac(self.field, value.num, value.scale)
        for index, exponent in value.poles.items():
            result *= Frac(self.field, self.field.factors[index]) ** -exponent
        return result.cancel()

    def coefficients(self) -> list[Frac]:
        """The coefficients of a polynomial in x, lowest first, in lowest terms, up to the true degree."""
        value = self.cancel() if self.poles and self.has_poles_in_x() else self
        return self.field.series(self.field.split(value.num), Frac(self.field, 1, value.scale, value.poles))
