"""Roots and values of programs, against the exactly expanded polynomial."""

import io
import sys

import flint
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_bipartite_matching

from sympy_lfo.numeric import progress
from sympy_lfo.numeric.structured import StructuredRootsError
from tests.numeric.structured.evaluation import evaluate
from tests.numeric.structured.programs import Leaf, Step, find_roots

Z = flint.fmpq_poly([0, 1])


def exact(number):
    """A complex number as a pair of constant polynomials."""
    number = complex(number)
    return tuple(Z**0 * flint.fmpq(*part.as_integer_ratio()) for part in (number.real, number.imag))


def times(a, b):
    return a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]


def expand(program):
    """The real and imaginary parts of the polynomial, with rational coefficients."""
    done = []
    for entry in program:
        if isinstance(entry, Leaf):
            p = exact(entry.lead)
            for x, y in map(exact, entry.roots):
                p = times(p, (Z - x, -y))
        else:
            p = times(exact(entry.scale), (Z**entry.power, 0 * Z))
            for i in entry.factors:
                p = times(p, done[i])
            c = expand([entry.addend]) if isinstance(entry.addend, Leaf) else exact(entry.addend)
            p = p[0] + c[0], p[1] + c[1]
        done.append(p)
    return done[-1]


def true_roots(program):
    real, imag = expand(program)
    if imag == 0:
        with flint.ctx.workprec(100):
            return np.array([complex(root) for root, k in real.complex_roots() for _ in range(k)])
    with flint.ctx.workprec(2000):
        p = flint.acb_poly(real) + flint.acb_poly(imag) * 1j
        return np.array([complex(root) for root in p.roots(tol=1e-30, maxprec=8000)])


def check(program, bound):
    """The true roots pair off with the values within the radii, which are at most ``bound``, relatively."""
    (values, radii), truth = find_roots(program), true_roots(program)
    assert len(values) == len(truth)
    if len(truth):
        within = np.abs(values[:, None] - truth) <= radii[:, None] + 2e-16 * np.abs(truth)
        assert (maximum_bipartite_matching(csr_matrix(within)) >= 0).all()
        assert (radii <= bound * np.maximum(np.abs(values), np.median(np.abs(values)))).all()


def mandelbrot(n, scale=1, addend=1):
    return [Leaf(0)] + [Step((k, k), scale, 1, addend) for k in range(n)]


def narayana(n):
    return [Leaf(1)] * 3 + [Step((k, k - 2), power=1, addend=1) for k in range(2, n)]


def euclid(k):
    program = [Leaf(1, [0]), Leaf(1, [-1])]
    for n in range(2, 2 * k, 2):
        program += [Step((n - 2, n - 1)), Step((n,), addend=1)]
    return program


def random_program(seed, degree):
    """Real or complex, with constants between 1e-6 and 1e6 and addends of degree up to 8."""
    rng = np.random.default_rng(seed)

    def number(span):
        return complex(rng.normal(), rng.normal() * (seed % 3 == 0)) * 10 ** rng.uniform(-span, span)

    def leaf(size):
        return Leaf(number(6), [number(2) for _ in range(size)])

    program, degrees = [leaf(1), leaf(3)], [1, 3]
    while True:
        factors = tuple(len(program) - 1 - rng.integers(2, size=rng.integers(1, 3)))
        power, size = int(rng.integers(2)), rng.choice([0, 0, 1, 8])
        degrees.append(max(power + sum(degrees[i] for i in factors), size))
        if degrees[-1] > degree:
            return program
        program.append(Step(factors, number(6), power, leaf(size)))


SIMPLE = {
    "mandelbrot": mandelbrot(7),
    "fibonacci": [Leaf(0), Leaf(1)] + [Step((k, k - 1), power=1, addend=1) for k in range(1, 10)],
    "narayana": narayana(13),
    "euclid": euclid(7),
    "fourth powers": [Leaf(1, [-1]), Step((0,) * 4, 1, 3, 1), Step((1,) * 4, 1, 3, 1)],
    "complex": mandelbrot(5, 2 - 1j, 0.5j),
    "huge constant": [*euclid(5), Step((9, 9), addend=1e250)],
    "tiny constant": [*euclid(5), Step((9, 9), addend=1e-250)],
    "huge roots": mandelbrot(5, 1e-200),
    "tiny roots": mandelbrot(5, 1e200),
    "roots of all sizes": [Leaf(1, [10.0**k for k in range(-40, 41, 10)]), Step((0,), 1, 1, 1)],
    "addend of higher degree": [Leaf(2, [1, 2]), Step((0,), addend=Leaf(1e-3, range(-4, 5)))],
    "addend of equal degree": [Leaf(2, [1, 2]), Step((0,), addend=Leaf(-1, [5, 7j]))],
    "shared roots": [Leaf(1, [2, 2, 2, 0, 0]), Step((0, 0), addend=Leaf(3, [2, 2, 0, 0, 0]))],
    "root at zero by cancellation": [Leaf(1, [1, 2, 3]), Step((0,), addend=6)],
    "zero factor": [Leaf(0), Step((0,), addend=Leaf(1, [3]))],
    "no factor": [Step((), 2, 5, -64)],
    "constant": [Leaf(2), Step((0, 0), addend=1)],
    "leaf": [Leaf(3, [1, 1j, 0])],
}


@pytest.mark.parametrize("name", SIMPLE)
def test_roots_lie_within_their_small_radii(name):
    check(SIMPLE[name], 1e-11)


@pytest.mark.parametrize("seed", range(12))
def test_random_compositions(seed):
    check(random_program(seed, 45), 1e-6)


numbers = st.builds(lambda m, e: m * 2.0**e, st.integers(-7, 7).filter(bool), st.integers(-12, 12))
leaves = st.builds(Leaf, numbers, st.lists(numbers | st.just(0), max_size=3))


@st.composite
def programs(draw):
    program = [draw(leaves)]
    for n in range(1, draw(st.integers(2, 5))):
        factors = draw(st.lists(st.integers(0, n - 1), min_size=1, max_size=2))
        program.append(Step(factors, draw(numbers), draw(st.integers(0, 1)), draw(st.just(0) | leaves)))
    return program


@settings(derandomize=True, max_examples=100, deadline=None, database=None)
@given(programs())
def test_any_program_is_solved_unless_it_is_degenerate(program):
    try:
        check(program, 1e-6)
    except StructuredRootsError as error:
        p = expand(program)[0]
        assert "cancel" in str(error) or p.gcd(p.derivative()).degree() > 0


def test_a_product_repeats_the_roots_of_its_factors_exactly():
    program = [*mandelbrot(4), Step((4, 4, 3), 5, 2), Step((5, 5))]
    check(program, 1e-12)
    assert sorted(np.unique(find_roots(program).values, return_counts=True)[1]) == [2] * 3 + [4] * 8


def test_a_double_root_of_a_sum_is_accepted_and_a_triple_one_needs_a_wider_tolerance():
    check([Leaf(1, [0, -2]), Step((0,), addend=1)], 1e-6)
    cube = [Leaf(1, [0, 0, -3]), Step((0,), addend=Leaf(3, [-1 / 3]))]
    with pytest.raises(StructuredRootsError, match="could not confirm 3 of 3 roots"):
        find_roots(cube)
    values, radii = find_roots(cube, tolerance=1e-3)
    assert (np.abs(values + 1) <= radii).all()


def test_thousands_of_roots_have_the_power_sums_of_the_coefficients():
    program = euclid(12)
    values, _ = find_roots(program)
    p = expand(program)[0]
    a, b = int(p[2047]), int(p[2046])
    assert len(values) == p.degree() == 2048
    assert values.sum() == pytest.approx(-a, abs=1e-10)
    assert (values**2).sum() == pytest.approx(a * a - 2 * b, abs=1e-10)


def test_a_horner_scheme():
    coefficients = np.random.default_rng(0).normal(size=80)
    check([Leaf(1)] + [Step((k,), 1, 1, c) for k, c in enumerate(coefficients)], 1e-12)


def test_a_program_deeper_than_the_recursion_limit():
    program = [Leaf(1, [0, 0])] + [Step((k,), addend=-1) for k in range(1600)]
    assert find_roots(program).values == pytest.approx([-40, 40], rel=1e-14)


def test_equal_calls_give_equal_results():
    assert np.array_equal(find_roots(narayana(10)), find_roots(narayana(10)))


@pytest.mark.parametrize(
    ("program", "error", "message"),
    [
        ([Leaf(2, [1]), Step((0,), 3, 1, Leaf(-6, [4, 5]))], StructuredRootsError, "degree 2 cancel"),
        ([Leaf(0)], StructuredRootsError, "is zero"),
        ([Leaf(1, [np.nan])], StructuredRootsError, "not a finite"),
        ([Leaf(1e-300, [1]), Step((0,), addend=1e300)], StructuredRootsError, "roots"),
    ],
)
def test_refusals(program, error, message):
    with pytest.raises(error, match=message):
        find_roots(program)


@pytest.mark.parametrize("z", [0, 0.25, -1.75, 3, -(2.0**600), 2.0**-600])
def test_evaluation_far_beyond_the_range_of_doubles(z):
    program = mandelbrot(11, 3, 5)
    p, x = expand(program)[0], exact(z)[0][0]
    result = evaluate(program, z)
    unit = flint.fmpq(2) ** int(result.exponent)
    assert abs(exact(result.value)[0][0] - p(x) / unit) <= exact(result.error)[0][0]
    assert result.error < 1e-10 * abs(result.value)
    assert result.newton_correction == pytest.approx(float(p(x) / p.derivative()(x)), rel=1e-10, abs=0)


def test_error_estimates_measure_the_distance_to_a_root():
    program = narayana(9)
    estimate = evaluate(program, true_roots(program)[:, None] + [1e-9, 1e-9j]).error_estimate
    assert estimate.shape == (18, 2)
    assert estimate == pytest.approx(1e-9, rel=1e-3)


def test_evaluation_of_a_constant_and_at_no_points():
    result = evaluate([Leaf(6)], [1, 2])
    assert list(result.value * 2.0**result.exponent) == [6, 6]
    assert evaluate(narayana(9), []).value.shape == (0,)


@pytest.mark.parametrize(
    ("terminal", "delay", "wanted", "shown"),
    [(True, 0, True, True), (False, 0, True, False), (True, 1e9, True, False), (True, 0, False, False)],
)
def test_progress_shows_only_on_a_terminal_and_after_a_delay(monkeypatch, terminal, delay, wanted, shown):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_DELAY", delay)
    find_roots(mandelbrot(4), progress=wanted)
    assert bool(stream.getvalue()) == shown


def test_evaluation_of_a_huge_power():
    at_three = evaluate([Leaf(1, [-1])] + [Step((k, k)) for k in range(20)], 3)  # (z + 1)**(2**20)
    assert np.log2(abs(at_three.value)) + at_three.exponent == 2**21
    assert at_three.newton_correction == 4 / 2**20
