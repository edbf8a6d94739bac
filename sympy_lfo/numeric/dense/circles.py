"""Counting eigenvalues by the argument principle.

On a circle that holds k eigenvalues, det P grows as the kth power of the radius.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..arrays import inverses
from ..arrays.doubles import Array
from ..arrays.pairs import DOUBTFUL, Pairs
from ..arrays.polynomial import DensePolynomial

# The binary logarithms of the radii that are tried, in the unit of the pencil.
_EXPONENTS = (2, 6, 12, 18, 26, 36, 48, 64, 100, 200)
# Values within this factor of that unit are never taken for infinite or for zero.
_NEAR = 4
# Growth of det P is put down to eigenvalues if it is this many times what rounding errors could cause.
_UNEXPLAINED = 25


class Sample(NamedTuple):
    offset: complex
    noise: float
    turns: complex


class Sifted(NamedTuple):
    strays: Array
    """The places of the values that are infinite, or zero."""
    shadowed: Array
    """Those of the values that are not, though P is singular to working precision all round them."""
    unsure: bool
    """Whether the strays may hold such a value."""


class Circles:
    """Circles round `center`, from the radius `unit` outward if `sign` is 1 and inward if it is -1."""

    def __init__(self, polynomial: DensePolynomial, center: complex, unit: float, sign: int) -> None:
        self.polynomial, self.center, self.unit, self.sign = polynomial, center, unit, sign
        self._level = inverses.TRUSTED if sign > 0 else inverses.DISTINCT

    @cached_property
    def _samples(self) -> list[Sample]:
        """One point of each circle on which P is clearly nonsingular, up to the last such circle."""
        samples: list[Sample] = []

        def is_clear(exponent: float) -> bool:
            offset = self.unit * 2.0 ** (self.sign * exponent) * np.exp(1j)
            (noise,), (turns,) = inverses.winding(self.polynomial, self.center, np.array([offset]))
            if noise < self._level:
                samples.append(Sample(offset, noise, turns))
            return bool(noise < self._level)

        clear = 0.0
        for exponent in _EXPONENTS:
            if is_clear(exponent):
                clear = exponent
            elif samples:
                noisy = float(exponent)
                while noisy - clear > 2:
                    middle = (clear + noisy) / 2
                    clear, noisy = (middle, noisy) if is_clear(middle) else (clear, middle)
                break
        return samples

    def _inside(self, radius: float) -> int | None:
        return inverses.count_within(self.polynomial, self.center, radius, self._level)

    def corrected(self, count: int) -> int:
        """`count`, or the most eigenvalues that a wide circle clearly holds, or the fewest that a narrow one does."""
        for offset, _, turns in reversed(self._samples):
            if self.sign * (turns.real - count) > 0.5 and (inside := self._inside(abs(offset))) is not None:
                return inside
        return count

    def hide_more(self, values: Array, errors: Array) -> bool:
        """Whether det P grows as if there were more eigenvalues than `values`, out where rounding drowns it."""
        for offset, noise, turns in self._samples[-1:]:
            gaps = self.center + offset - values
            blur = abs(offset) * (errors / np.abs(gaps) ** 2).sum()
            return bool(abs(turns - (offset / gaps).sum()) > _UNEXPLAINED * (noise + blur) + 1e-3)
        return False

    def sifted(self, pairs: Pairs, zeros: int) -> Sifted:
        """Tell what rounding left of infinite or zero values from true ones beside them. `zeros` more were split off.

        Rounding scatters a chain of length k by ``eps**(1/k)``, and no circle that small tells anything. But the
        sum of the scattered values stays put, so a true one among them shows in the rate of det P on a clear circle.
        """
        places = self._strays(pairs, zeros)
        if not len(places) or not self._samples:
            return Sifted(places, places[:0], False)
        offsets, noise, turns = map(np.array, zip(*self._samples))
        points = self.center + offsets
        shares = np.nan_to_num(offsets[:, None] / (points[:, None] - pairs.values))
        # What each adds to the rate beyond a value that is exactly infinite or zero.
        effects = shares[:, places] - (self.sign < 0)
        effect, misfit = effects.sum(axis=1), turns - shares.sum(axis=1) - zeros * offsets / points
        best = np.argmax(np.abs(effect) / noise)
        effect, misfit, margin = effect[best], misfit[best], _UNEXPLAINED * noise[best]
        if abs(effect) <= margin or abs(misfit + effect) <= max(margin, abs(effect) / 4):
            return Sifted(places, places[:0], False)
        if abs(misfit) > abs(effect) / 4:
            return Sifted(places, places[:0], True)
        harmless = np.abs(np.cumsum(effects[best, ::-1])) <= margin
        count = len(places) - 1 - np.flatnonzero(harmless).max(initial=-1)
        return Sifted(places[count:], places[:count], False)

    def _strays(self, pairs: Pairs, zeros: int) -> Array:
        """The last values while they may be what rounding left of infinite or zero ones.

        Then det P grows at the wrong rate for their number, or P is singular to working precision all round them.
        """
        sign, distances = self.sign, np.abs(pairs.values - self.center)
        remoteness = (distances / self.unit) ** sign
        places = np.argsort(remoteness, kind="stable")
        ranked, count = remoteness[places], len(places)
        near, beyond = int(np.searchsorted(ranked, _NEAR)), np.array([np.exp(1j), 2 * np.exp(2.5j), 16j]) ** sign
        while count > near and (radius := distances[places[count - 1]]) < np.inf:
            if pairs.errors[places[count - 1]] < DOUBTFUL * radius:
                break
            inside = self._inside(radius * 64.0**sign) if radius else None
            if inside is not None and (kept := inside - zeros if sign > 0 else len(places) + zeros - inside) < count:
                count = max(kept, near)
                break
            if radius and (inverses.probe(self.polynomial, self.center + radius * beyond).noise < self._level).any():
                break
            count = int(np.searchsorted(ranked, ranked[count - 1] * (1 - 1e-12)))
        return places[count:]
