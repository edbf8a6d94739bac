"""Warn when a rank or a multiplicity rests on the last digits of floats that were computed.

The decimals of 1/3 and 2/3 are not as 1 to 2, so the exact answer for them need not be the one that was meant.
Each answer rests on a few numbers not being zero, its *witnesses*. They are computed again from coefficients with
other last digits, and one that moves by as much as its own size is noise. Each coefficient changes in proportion
to itself, so a badly scaled row, column or variable causes no false warning.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import islice
from random import Random

from sympy import I

from ..algebra import elimination, univariate
from ..algebra.determinants import determinant, random_minor
from ..algebra.matrices import Rows
from ..polynomials import arithmetic
from ..polynomials.value import MONOMIALS, Value, workspace
from ..ring import Frac, Transport, look_rounded
from ..ring.floats import Evaluated
from ..ring.zeros import warn_undecided

# The first copy changes the last three digits of each coefficient, and nearly always shows that a witness is sound.
# A witness that fails is tried on _FINE_COPIES more, whose changes are _FINE times smaller: tens of rounding errors.
_FINE, _FINE_COPIES = 100, 3
# Irrational numbers and functions get no sample value, so each slows a determinant as a symbol does.
# Nothing is checked if their number times the size of the matrix is above this.
_MAX_SYMBOLIC_WORK = 64
# Nearly equal eigenvalues are looked for up to this degree of the determinant, if its coefficients are rational.
_MAX_DEGREE = 16
# The same limit if they hold irrational numbers or functions.
_MAX_SYMBOLIC_DEGREE = 6
# A rank is tested where the variable is about 10**k, for each k in turn. One point where it is sound settles it.
_SCALES = (0, 5, -5, 10, -10, 20, -20)


def _looks_rounded(value: Value) -> bool:
    def shows_it(own: Value) -> bool:
        return any(look_rounded(own.coefficients_of(place)) for place in range(len(own.content.columns)))

    if look_rounded([value.basis]):
        return True
    if not (value.precision and shows_it(value)):
        return False
    # A typed polynomial has long coefficients in another basis.
    return value.basis == MONOMIALS or shows_it(arithmetic.to_basis(value, MONOMIALS))


class Trials:
    """Matrices one above the other, at sample values of their parameters, and copies with other last digits."""

    def __init__(self, values: Sequence[Value]) -> None:
        space = self.space = workspace(*values)
        if isinstance(space.precision, Evaluated):  # the numbers behind its floats have twice the digits
            space.precision = max(int(space.precision), min(2 * space.precision, 53))
        self._parts = [(space.frame(value.basis), value.coordinates(space)) for value in values]
        self.shape = sum(value.shape[0] for value in values), values[0].shape[1]
        rng, gens = Random(0), list(enumerate(space.gens))[1:]
        free = {i for i, g in gens if g.is_Symbol and sum(other.has(g) for _, other in gens) == 1}
        self.symbolic_count = len(gens) - len(free)
        images = {i: space(rng.randrange(500, 2000), 997) if i in free else self._generator(i) for i, _ in gens}
        self._sample: Callable[[Frac], Frac] = Transport(space, space, images) if free else lambda p: p
        self.rows = self._rows(lambda c: c)

    @classmethod
    def of(cls, *values: Value) -> Trials | None:
        """None if there is nothing to doubt, or it would cost too much."""
        if not any(map(_looks_rounded, values)):
            return None
        trials = cls(values)
        return (
            trials
            if trials.space.precision and trials.symbolic_count * min(trials.shape) <= _MAX_SYMBOLIC_WORK
            else None
        )

    def _generator(self, index: int) -> Frac:
        return self.space(self.space.backend.gens[index])

    def _rows(self, change: Callable[[Frac], Frac]) -> Rows:
        entries = (
            self._sample(frame.combine([change(c) if c else c for c in column])) if column else self.space.zero
            for frame, columns in self._parts
            for column in columns
        )
        return [list(islice(entries, self.shape[1])) for _ in range(self.shape[0])]

    def _changed(self, seed: int, part: int) -> Rows:
        """A copy whose coefficients differ at random in their last three digits, or by ``1/part`` of that."""
        rng, share = Random(seed), self.space(1, part)
        if part == 1:
            return self._rows(lambda c: self.space.jittered(c, rng))
        return self._rows(lambda c: (c + (self.space.jittered(c, rng) - c) * share).cancel())

    def is_noise(self, witnesses: Callable[[Rows], Sequence[Frac]], own: Sequence[Frac] | None = None) -> bool:
        """Whether some witness could be zero, and is not. `own` are those of `rows`, if they are at hand."""
        own = witnesses(self.rows) if own is None else own
        doubtful = [k for k, value in enumerate(own) if not value.is_proved_zero()]
        for part, count in ((1, 1), (_FINE, _FINE_COPIES)):
            others = [witnesses(self._changed(seed, part)) for seed in range(count if doubtful else 0)]
            doubtful = [k for k in doubtful if self.space.is_within(own[k], [other[k] - own[k] for other in others])]
        return bool(doubtful)

    def minor(self, rows: Rows, size: int, seed: int = 0) -> Frac:
        """A random combination of the minors of that `size`."""
        rng = Random(seed)
        return random_minor(self.space, rows, size, lambda: rng.randrange(-(2**20), 2**20))

    def times_conjugate(self, p: Frac) -> Frac:
        """A real polynomial with the roots of `p` and their mirror images."""
        space = self.space
        if I not in space.gens or space.gens.index(I) not in space.generators_of(p.num):
            return p
        images = {i: self._generator(i) * (-1 if g is I else 1) for i, g in enumerate(space.gens) if i}
        return p * Transport(space, space, images)(p)


def warn_of_last_digits(what: str) -> None:
    warn_undecided(
        f"{what} rests on the last digits of floats that look rounded, and may differ for the numbers that they "
        "stand for. Give exact entries, such as Rational(1, 3)"
    )


def check_rank(value: Value, rank: int) -> None:
    """Warn if the `rank` could be lower."""
    if not rank or not (trials := Trials.of(value)):
        return
    space = trials.space

    def at(scale: int) -> Callable[[Rows], list[Frac]]:
        point = space(613 * 10 ** max(scale, 0), 997 * 10 ** max(-scale, 0))
        return lambda rows: [
            trials.minor([[e and space.polynomial(e.coefficients(), point) for e in row] for row in rows], rank)
        ]

    if all(trials.is_noise(at(scale)) for scale in (_SCALES if value.grade else _SCALES[:1])):
        warn_of_last_digits("this rank")


def check_structure(*values: Value, finite: bool = True) -> None:
    """Warn if the rank could be lower, or an eigenvalue infinite, for `values` one above the other.

    With `finite`, also if one could be zero, if two could be one, or if another could appear.
    """
    if not (trials := Trials.of(*values)):
        return
    space, rank = trials.space, min(trials.shape)
    if (first := trials.minor(trials.rows, rank)).is_proved_zero():
        rank = elimination.rank(space, trials.rows, trials.shape)
        first = trials.minor(trials.rows, rank)
    if not rank or not (coeffs := first.coefficients()):
        return
    degree, is_regular = len(coeffs) - 1, rank == max(trials.shape)
    places = {degree, next(k for k, c in enumerate(coeffs) if c)} if finite else {degree}

    def partner(rows: Rows, minor: Frac) -> Frac:
        """What has more in common with `minor` once the finite structure changes."""
        return univariate.derivative(minor) if is_regular else trials.minor(rows, rank, seed=1)

    apart = 0
    if finite and 0 < degree <= (_MAX_SYMBOLIC_DEGREE if trials.symbolic_count else _MAX_DEGREE):
        apart = degree - univariate.gcd(first, partner(trials.rows, first)).degree()

    def witnesses(rows: Rows) -> list[Frac]:
        minor = first if rows is trials.rows else trials.minor(rows, rank)
        found = [padded(minor, degree)[k] for k in places]
        return [*found, _subresultant(minor, partner(rows, minor), degree, apart)] if apart else found

    if trials.is_noise(witnesses):
        warn_of_last_digits("this rank, or the structure of these eigenvalues,")


def padded(p: Frac, degree: int) -> list[Frac]:
    """The coefficients up to that `degree`, whatever its own is."""
    return [*p.coefficients(), *[p.field.zero] * (degree + 1)][: degree + 1]


def _subresultant(p: Frac, q: Frac, degree: int, size: int) -> Frac:
    """The last principal minor of Bézout's matrix, whose rank is `degree` less that of the common factor."""
    f, g = padded(p, degree), padded(q, degree)
    rows, above = [], [p.field.zero] * degree
    for i in range(degree, degree - size, -1):
        above = [f[i] * g[j] - f[j] * g[i] + (above[j - 1] if j else 0) for j in range(degree)]
        rows.append(above[::-1][:size])
    return determinant(p.field, rows)
