"""Homomorphisms from one field to another, which move elements without writing them as expressions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ..limits import MAX_DEGREE, check_limit
from .elements import Numerator
from .factored import Factored, parts_of, product
from .field import Field, Frac
from .integers import IntegerSeries

# Up to this exponent no power of an image can come near the limits.
_HARMLESS_EXPONENT = 20


def generators_in(field: Field, columns: Iterable[Sequence[Frac]]) -> set[int]:
    """The generators that the elements depend on."""
    used: set[int] = set()
    everything = len(field.backend.gens) - 1
    for column in columns:
        if len(used - {0}) == everything:
            break
        for value in () if isinstance(column, IntegerSeries) else column:
            used.update(*map(field.generators_of, parts_of(value)))
    return used


class Transport:
    """The homomorphism that takes generator i of `source` to ``images[i]``, and x to x.

    Only generators that occur need an image. A call raises `ZeroDivisionError` if a denominator goes to zero.
    """

    def __init__(self, source: Field, target: Field, images: Mapping[int, Frac]) -> None:
        self.source, self.target = source, target
        self.images = {0: target.x, **{index: image.cancel() for index, image in images.items()}}
        fractions = [i for i, image in self.images.items() if image.poles or image.scale != 1]
        self._fractions = sorted(fractions, key=lambda i: not self.images[i].poles)  # those with poles come first
        one, gens = target.backend.gens[0] ** 0, list(target.backend.gens)
        self._nums = [one * self.images.get(i, target.zero).num for i in range(len(source.backend.gens))]
        places = {i: gens.index(self._nums[i]) if self._nums[i] in gens else None for i in self.images}
        self._renames = not self._fractions and len(set(places.values()) - {None}) == len(places)
        self._identical = self._renames and source.backend is target.backend and all(i == j for i, j in places.items())
        self._reciprocals: dict[int, Frac] = {}
        self._checked = dict.fromkeys(self.images, _HARMLESS_EXPONENT)

    def __call__(self, value: Frac) -> Frac:
        target = self.target
        if isinstance(value, Factored):
            above, below = (
                [self._image(self.source.factors[index]) for index, e in side.items() for _ in range(e)]
                for side in (value.zeros, value.poles)
            )
            return product(target, [target(value.content, value.scale), *above], below)
        if isinstance(value.num, int) and not value.poles:
            return Frac(target, value.num, value.scale)
        result = self._image(value.num)
        result = Frac(target, result.num, result.scale * value.scale, result.poles)
        for index, exponent in value.poles.items():
            if index not in self._reciprocals:
                self._reciprocals[index] = self._image(self.source.factors[index]) ** -1
            result *= self._reciprocals[index] ** exponent
        return result if self._renames and not target.relations else result.cancel()

    def column(self, values: Sequence[Frac]) -> Sequence[Frac]:
        if isinstance(values, IntegerSeries):
            return IntegerSeries(self.target, values.nums, values.scale)
        return [self(value) for value in values]

    def _image(self, p: Numerator) -> Frac:
        target, backend = self.target, self.source.backend
        if isinstance(p, int) or not p:
            return target(p or 0)
        if self._identical:
            return target(target.reduce(p))
        degrees, scale = p.degrees(), 1
        if not self._renames:
            self._check_size(degrees)
        for index in self._fractions:
            if not degrees[index]:
                continue
            image, parts = self.images[index], backend.split(p, index)
            if image.poles:
                return target.polynomial([self._image(part) for part in parts], image)
            # Clear the image's denominator, so that its numerator can stand for the generator.
            p, weight = parts.pop(), 1
            for part in reversed(parts):
                weight *= image.scale
                p = p * backend.gens[index] + part * weight
            scale *= weight
        return target(target.reduce(backend.compose(p, self._nums)), scale)

    def _check_size(self, degrees: Sequence[int]) -> None:
        for index, image in self.images.items():
            if degrees[index] > self._checked[index]:
                self.target.power(image.num, int(degrees[index]))
                self._checked[index] = degrees[index]
            if degrees[index] > 1 and not isinstance(image.num, int):
                check_limit(int(degrees[index] * max(image.num.degrees())), MAX_DEGREE, "the degree of a power")
