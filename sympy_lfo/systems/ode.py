"""``P(d/dt) x = f`` by the Laplace transform: ``x = P**-1 (F + terms from the initial values)``."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

from sympy import Add, Basic, Expr, Heaviside, Integral, Rational, S, Symbol

from ..algebra import determinants
from ..algebra.elimination import row_reduce
from ..algebra.matrices import Rows, multiply
from ..algebra.univariate import exact_quotient, lowest_terms
from ..compat.settings import lazy_property
from ..compat.stand_ins import backing_of, stand_ins_in
from ..errors import InputError, SingularError
from ..expressions.residues import remainder
from ..expressions.sequences import UNDEFINED
from ..inputs import brief
from ..polynomials.exact_matrix import roundoffs
from ..polynomials.value import Value, workspace
from ..printing.tex import unused_symbol
from ..ring import Frac, approximate, least_precision, with_decimals
from ..structure import roots
from ..structure.normal_forms.chains import Chain, jordan_chains
from ..structure.normal_forms.smith import common_divisor
from . import jumps
from .forcing import Forcing, Wave, read_forcing
from .fractions import as_fraction, expansion_at_infinity, pole_factors, polynomial_and_proper
from .modes import Modes, monic_factors

Initial = Sequence[Sequence[Expr | None]]
"""``x(0), x'(0), ...``; None is a value that the equations must determine."""

# An initial value in floats may miss a constraint in this many of its last bits.
_SLACK_BITS = 10

# With floats, a frequency that is relatively this close to an eigenvalue is in resonance.
_DETUNING = 1e-14


@dataclass
class System:
    """A regular polynomial in a ring that also holds `exprs`."""

    value: Value
    exprs: Sequence[Expr] = ()

    def __post_init__(self) -> None:
        self.ring = workspace(self.value, exprs=self.exprs)
        self.rows, self.size = self.value.rows(self.ring), self.value.shape[0]

    @lazy_property
    def inverse(self) -> Rows:
        try:
            return [list(map(lowest_terms, row)) for row in determinants.inverse(self.ring, self.rows)]
        except ZeroDivisionError:
            raise SingularError(
                "the matrix polynomial is singular: its determinant is identically zero, so its differential "
                "equation has no solution or arbitrary functions in it"
            ) from None

    @lazy_property
    def determinants(self) -> list[Frac]:
        return determinants.block_determinants(self.ring, self.rows)

    def solved(self, column: Sequence[Frac]) -> list[Frac]:
        return [lowest_terms(entry) for (entry,) in multiply(self.ring, self.inverse, [[c] for c in column], 1)]


def impulse_response(value: Value, t: Symbol) -> list[Expr]:
    """The entries of the inverse Laplace transform of ``P**-1``, row by row."""
    system = System(value)
    entries = [entry for row in system.inverse for entry in row]
    modes = Modes(system.ring, system.determinants if system.ring.precision else ())

    def response(entry: Frac, modes: Modes) -> Expr:
        return modes.inverse(entry, t) + modes.impulses(entry, t)

    return [modes.kept(partial(response, entry)) for entry in entries]


def solve(value: Value, t: Symbol, given: Sequence[Expr], initial: Initial | None) -> list[Expr]:
    """The solution for the forcing `given`. Without `initial` values it is the general one, with constants C1, ..."""
    known = [e for column in initial or () for e in column if e is not None]
    precision = least_precision(given)
    forcing = [_exact_forcing(f, t, from_zero=initial is not None) for f in given]
    rests = [read_forcing(f, t, initial is not None).rest if precision else g.rest for f, g in zip(given, forcing)]
    if precision or value.precision:
        for k, aside in enumerate(_tune(value, t, forcing)):
            forcing[k].rest += aside
            rests[k] += aside.xreplace({c: c.evalf() for c in aside.atoms(Rational) if not c.is_Integer})
    held = [*known, *(e for f in forcing for e in f.ingredients()), *roundoffs(precision)]
    held += [delay for f in forcing for delay in f.waves if delay is not None]
    system = System(value, held)
    delays = list(dict.fromkeys([None, *(delay for f in forcing for delay in f.waves)]))
    start = None
    if initial is not None:
        system, start = _start(system, t, forcing, initial)
    ring = system.ring
    inputs = {delay: [f.transform(ring, delay) for f in forcing] for delay in delays}
    if start is not None:
        inputs[None] = [f + term for f, term in zip(inputs[None], start)]
    outputs = {delay: system.solved(column) for delay, column in inputs.items()}
    poles = [p for column in inputs.values() for f in column for p in pole_factors(f)]
    modes = Modes(ring, [*system.determinants, *poles])

    # Without initial values the free modes are left to the constants, but a delayed input starts from rest.
    among = None if initial is not None else as_fraction(ring.common(inputs[None])[1])[1]

    def particular(i: int, modes: Modes) -> Expr:
        later = (
            modes.delayed(column[i], t, ring.read(delay)) for delay, column in outputs.items() if delay is not None
        )
        return Add(modes.inverse(outputs[None][i], t, among), *later)

    total = [modes.kept(partial(particular, i)) for i in range(system.size)]
    taken = {t, *value.parameters, *(symbol for e in (*given, *known) for symbol in e.free_symbols)}
    if any(f.rest != 0 for f in forcing):
        # Without initial values the integral may start anywhere, so it avoids a singularity such as that of 1/t.
        finite = (k for k in range(4) if not any(rest.subs(t, k).has(*UNDEFINED) for rest in rests))
        begin = next(finite, 0) if initial is None else 0
        parts = (_convolution(modes, row, rests, t, begin, taken, initial is not None) for row in system.inverse)
        total = [x + part for x, part in zip(total, parts)]
    for constant, solution in zip(_constants(taken), _free_solutions(system, modes, t) if initial is None else ()):
        total = [x + constant * entry for x, entry in zip(total, solution)]
    return total


def _exact_forcing(given: Expr, t: Symbol, from_zero: bool) -> Forcing:
    """Read a forcing without rounding. An earlier response counts by its exact value, if that has a transform."""
    sources = {part: backing_of(part).source for part in stand_ins_in(given) if not backing_of(part).indices()}
    if sources and (exact := read_forcing(with_decimals(given.xreplace(sources)), t, from_zero)).rest == 0:
        return exact
    return read_forcing(with_decimals(given), t, from_zero)


def _tune(value: Value, t: Symbol, forcing: Sequence[Forcing]) -> list[Expr]:
    """Moves each wave that misses an eigenvalue only by rounding onto it; else two terms would cancel in every digit.

    Where that eigenvalue has no short exact form, the wave is taken out and returned, for a convolution.
    """
    system = System(value)
    ring, aside = system.ring, [Add() for _ in forcing]
    ring.precision = None
    if not all(system.determinants):
        return aside
    factors = [f for f, _ in monic_factors(ring, system.determinants) if not ring.symbols_of(f)]
    poles = [(f, z) for f in factors for z in roots.numerical_roots(ring, f, 40)]
    for k, component in enumerate(forcing):
        for delay, waves in component.waves.items():
            for wave in [wave for wave in waves if wave.pole.is_number and wave.pole != 0]:
                own = approximate(wave.pole, 140)
                factor = next((f for f, z in poles if 1e-30 < abs(approximate(z / own - 1, 30)) < _DETUNING), None)
                if factor is None:
                    continue
                c = waves.pop(wave)
                if factor.degree() > 2:
                    aside[k] += c * (wave.at(t) if delay is None else wave.at(t - delay) * Heaviside(t - delay))
                    continue
                root = min(roots.roots_of(ring, factor), key=lambda z: abs(approximate(z - own, 30)))
                rate, frequency = root.as_real_imag() if wave.frequency != 0 else (root, S.Zero)
                tuned = Wave(wave.power, rate, frequency, wave.is_sine)
                waves[tuned] = waves.get(tuned, S.Zero) + c
    return aside


def _convolution(
    modes: Modes, row: Sequence[Frac], rests: Sequence[Expr], t: Symbol, begin: int, taken: set[Basic], from_zero: bool
) -> Expr:
    """One entry of the response to the `rests` of the forcing, which have no rational transform, as an integral."""
    tau = unused_symbol(taken | {x for rest in rests for x in rest.atoms(Symbol)}, "tau", "sigma")
    pairs = [(entry, rest) for entry, rest in zip(row, rests) if rest != 0]
    integrand = Add(*[modes.inverse(entry, t - tau) * rest.subs(t, tau) for entry, rest in pairs])
    direct = [
        modes.write(c) * jumps.derivative(rest, t, k, from_zero)
        for entry, rest in pairs
        for k, c in enumerate(polynomial_and_proper(entry)[0].coefficients())
        if c
    ]
    return Add(*direct, Integral(integrand, (tau, begin, t)) if integrand != 0 else S.Zero)


def _constants(taken: set[Basic]) -> Iterator[Symbol]:
    names = set(map(str, taken))
    return (Symbol(name) for k in count(1) if (name := f"C{k}") not in names)


def _free_solutions(system: System, modes: Modes, t: Symbol) -> Iterator[list[Expr]]:
    """A basis of the solutions without forcing, from the Jordan chains of each eigenvalue."""
    ring = system.ring
    adjugate = None
    factors = monic_factors(ring, system.determinants)
    for _, factor, times in roots.in_order([(ring.write(f.coefficients()[0]), f, k) for f, k in factors]):
        found: list[tuple[Frac, list[Chain]]] = []
        if times == 1 and factor.degree() > 1:  # a column of the adjugate needs no inverse modulo the factor
            adjugate = adjugate or determinants.det_adjugate(ring, system.rows)[1]
            columns = ([remainder(ring.polynomial(list(e)), factor) for e in column] for column in zip(*adjugate))
            usable = [v for v in columns if not common_divisor(ring, [factor, *v]).degree()]
            found = [(factor, [[v]]) for v in sorted(usable, key=lambda v: sum(e.length for e in v))[:1]]
        for part, chains in found or jordan_chains(ring, system.rows, system.size, factor):
            for chain in chains:
                scale = _tidy_scale(modes, chain[0])
                scaled = [[(entry * scale).cancel() for entry in vector] for vector in chain]
                for length in range(1, len(chain) + 1):
                    yield from modes.independent(part, scaled[:length], t)


def _tidy_scale(modes: Modes, vector: Sequence[Frac]) -> Frac:
    """The constant that leaves an eigenvector without denominators and common factors."""
    ring = modes.ring
    coeffs = [c for entry in vector for c in entry.coefficients() if c]
    if modes.precision and not any(map(ring.symbols_of, coeffs)):
        return max(coeffs, key=lambda c: ring.enclosure(c, 10).size).inverse()
    nums, unit = ring.common(coeffs)
    common = ring.lifted(nums[0])
    for num in nums[1:]:
        common = common.gcd(ring.lifted(num))
    turn = 1 if ring.backend.leading(common) * ring.backend.leading(common**0 * nums[0]) > 0 else -1
    return (ring(common) * unit * turn).inverse()


# Initial values.


def _start(system: System, t: Symbol, forcing: Sequence[Forcing], initial: Initial) -> tuple[System, list[Frac]]:
    """What the initial values add to the transform of the forcing, in a system whose ring may have grown."""
    size, order = system.size, max(system.value.degree, 0)
    values = [e for column in initial for e in column] + [None] * (size * (order - len(initial)))
    is_ordinary = system.inverse and sum(len(d.coefficients()) - 1 for d in system.determinants) == size * order
    if is_ordinary and len(values) == size * order and None not in values:
        known = [system.ring.read(e) for e in values]
    else:
        system, known = _consistent(system, t, forcing, values)
    return system, [system.ring.sum(a * b for a, b in zip(row, known)) for row in _initial_terms(system, len(known))]


def _initial_terms(system: System, count: int) -> Rows:
    """The matrix that takes the initial values to their terms in the transform: P less its lowest powers, shifted."""
    ring, size = system.ring, system.size
    return [[exact_quotient(row[k % size], ring.x ** (k // size + 1)) for k in range(count)] for row in system.rows]


def _consistent(
    system: System, t: Symbol, forcing: Sequence[Forcing], values: Sequence[Expr | None]
) -> tuple[System, list[Frac]]:
    """The initial values z, checked and completed.

    The solution that they give starts at ``M z + g``, which must be z again.
    """
    size, levels = system.size, len(values) // max(system.size, 1)
    needed = {
        (j, k + power)
        for row in system.inverse
        for j, entry in enumerate(row)
        for power, c in expansion_at_infinity(entry, 1 - max(levels, 1)).items()
        for k in range(max(-power, 0), levels)
        if c and forcing[j].rest != 0
    }
    slopes = {(j, k): jumps.initial_value(forcing[j].rest, t, k) for j, k in needed}
    system = System(system.value, [*system.exprs, *slopes.values()]) if slopes else system
    ring = system.ring
    driven = [[entry] for entry in system.solved([f.transform(ring, None) for f in forcing])]
    free = multiply(ring, system.inverse, _initial_terms(system, len(values)), len(values))
    series = [[expansion_at_infinity(entry, -levels) for entry in [*a, *b]] for a, b in zip(free, driven)]
    equations = []
    for place in range(len(values)):
        k, i = divmod(place, size)
        *M, g = (terms.get(-1 - k, ring.zero) for terms in series[i])
        for (j, order), slope in slopes.items():
            g += expansion_at_infinity(system.inverse[i][j], -k).get(order - k, ring.zero) * ring.read(slope)
        equations.append([*((int(j == place) - c).cancel() for j, c in enumerate(M)), g.cancel()])
    return system, _solved_for_missing(system, equations, values)


def _solved_for_missing(system: System, equations: Rows, values: Sequence[Expr | None]) -> list[Frac]:
    ring = system.ring
    # With the missing values first and the highest derivatives next, each constraint comes out as short as it can.
    places = sorted(range(len(values)), key=lambda k: (values[k] is not None, -(k // system.size), k))
    equations = [[*(row[k] for k in places), row[-1]] for row in equations]
    pivots = row_reduce(equations, len(places))
    known = {k: ring.read(e) for k, e in enumerate(values) if e is not None}
    for pivot, (*row, right) in reversed(list(zip(pivots, equations))):
        used = {k: c for k, c in zip(places, row) if not c.is_zero()}
        if used.keys() - known.keys() - {places[pivot]}:
            continue
        terms = [right, *(-c * known[k] for k, c in used.items() if k != places[pivot])]
        if places[pivot] in known and not _vanishes(system, [*terms, -known[places[pivot]]]):
            left = Add(*[ring.write(c) * Symbol(_name(k, system.size)) for k, c in used.items()])
            found = ring.write(ring.sum(c * known[k] for k, c in used.items()))
            raise InputError(
                f"the initial values break a hidden constraint: the equations need {left} = {ring.write(right)}, "
                f"but the values give {found}. None in place of a value lets the equations determine it"
            )
        known[places[pivot]] = ring.sum(terms).cancel()
    if missing := [_name(k, system.size) for k in range(len(values)) if k not in known]:
        raise InputError(
            f"the equations do not determine {brief(', '.join(missing))[1:-1]}; initial is [x(0), x'(0), ...], "
            "and may hold symbols"
        )
    return [known[k] for k in range(len(values))]


def _vanishes(system: System, terms: Sequence[Frac]) -> bool:
    ring, total = system.ring, system.ring.sum(terms)
    if total.is_zero():
        return True
    if not ring.precision or any(map(ring.symbols_of, terms)):
        return False
    miss, *sizes = (abs(approximate(ring.write_to(None, term), 20)) for term in (total, *terms))
    return bool(miss * 2 ** (ring.precision - _SLACK_BITS) <= max(sizes))


def _name(place: int, size: int) -> str:
    order, index = divmod(place, size)
    return ("x" if size == 1 else f"x[{index}]") + "'" * order + "(0)"
