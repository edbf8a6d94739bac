"""Rational matrices, against their definitions in plain SymPy and against published values."""

import json
import random
from functools import reduce
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import (
    Abs,
    Eq,
    Float,
    I,
    ImmutableMatrix,
    Matrix,
    Poly,
    Rational,
    cancel,
    degree,
    diag,
    exp,
    eye,
    fraction,
    lambdify,
    latex,
    lcm,
    nsimplify,
    oo,
    prod,
    sin,
    sqrt,
    symbols,
    sympify,
    zeros,
)
from sympy.physics.control import Feedback, MIMOSeries, StateSpace, TransferFunction, TransferFunctionMatrix

from sympy_lfo import (
    DimensionError,
    InputError,
    LimitError,
    MatrixPolynomial,
    NoClosedFormError,
    NotPolynomialError,
    RationalMatrix,
    SingularError,
    transfer_function,
)
from tests.support import O, a, b, c, random_matrix, reference_det, s, same, t, z

POINT = {a: Rational(7, 3), b: Rational(-2, 5), c: 11, s: Rational(13, 7)}


def drawn(seed):
    rng = random.Random(seed)
    below = [1, s, s + 1, (s + 1) ** 2, s * (s - 2), s**2 + 1, 2 * s + 3]

    def entry(i, j):
        return sum(rng.randint(-2, 2) * s**k for k in range(rng.randint(1, 3))) / sympify(rng.choice(below))

    M = Matrix(rng.randint(1, 3), rng.randint(1, 2), entry)
    return M * random_matrix(rng, M.cols, 2) if rng.random() < 0.3 else M


def pole_polynomial(M):
    """The least common denominator of all minors."""
    minors = [
        cancel(M[list(rows), list(cols)].det(method="berkowitz"))
        for order in range(1, min(M.shape) + 1)
        for rows in combinations(range(M.rows), order)
        for cols in combinations(range(M.cols), order)
    ]
    return Poly(reduce(lcm, (fraction(minor)[1] for minor in minors)), s).monic()


def order_at_zero(p):
    return min(k for (k,) in p.monoms())


def assert_realizes(G, M):
    """The realization gives back M, and passes the rank tests for a minimal descriptor system."""
    E, A, B, C, D = (Matrix(part).subs(POINT) for part in G.realization())
    for at in (Rational(13, 7), Rational(-5, 11)):
        through = C * (at * E - A).inv() * B if E.rows else zeros(*M.shape)
        assert (through + D - M.subs(s, at).subs(POINT)).applyfunc(lambda e: e.evalf(30, chop=True)).is_zero_matrix
    assert E.rank() == G.mcmillan_degree()
    assert E.row_join(B).rank() == E.col_join(C).rank() == E.rows
    assert all(E.row_join(A * v).rank() == E.rank() for v in E.nullspace())


def test_the_form_shows_a_pole_and_a_zero_at_one_place():
    G = RationalMatrix(diag(1 / (s + 1), (s + 1) / (s + 2)), s)
    assert G.smith_mcmillan_form() == diag(1 / ((s + 1) * (s + 2)), s + 1)
    assert (G.poles(), G.zeros(), G.mcmillan_degree()) == ({-1: 1, -2: 1}, {-1: 1, oo: 1}, 2)


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_structure_follows_from_the_minors(seed):
    M = drawn(seed)
    G, poles = RationalMatrix(M, s), pole_polynomial(M)
    infinite = order_at_zero(pole_polynomial(M.subs(s, 1 / s)))
    assert same(prod((s - p) ** k for p, k in G.poles().items() if p != oo), poles.as_expr())
    assert G.poles().get(oo, 0) == infinite and G.mcmillan_degree() == poles.degree() + infinite
    assert same(G.numerator, M * G.denominator)
    assert degree(G.denominator, s) == degree(reduce(lcm, (fraction(cancel(e))[1] for e in M)), s)
    (N, D), (left, above) = G.right_fraction(), G.left_fraction()
    assert same(M * Matrix(D), N) and same(Matrix(left) * M, above)
    assert Poly(reference_det(D), s).monic() == Poly(reference_det(left), s).monic() == poles
    assert_realizes(G, M)
    if G.rows == G.cols == G.rank():
        assert G.zeros() == G.inv().poles() and sum(G.zeros().values()) == G.mcmillan_degree()


def test_published_structure():
    path = Path(__file__).parents[3] / "shared" / "cases" / "structure.json"
    if not path.exists():
        pytest.skip("the MatrixPencils.jl data is not here")
    cases = [case for case in json.loads(path.read_text()) if "infinite_zeros" in case["published"]]
    assert len(cases) >= 4
    for case in cases:
        M, known = Matrix(sympify(case["matrix"])), case["published"]
        G = RationalMatrix(M, s)
        found, poles = G.zeros(), G.poles()
        assert G.rank() == known["rank"] and found.pop(oo, 0) == sum(known["infinite_zeros"])
        assert sum(found.values()) == known["finite_count"]
        assert "infinite_poles" not in known or poles.get(oo, 0) == sum(known["infinite_poles"])
        assert same(prod((s - p) ** k for p, k in poles.items() if p != oo), sympify(known.get("pole_polynomial", 1)))
        assert_realizes(G, M)


@pytest.mark.parametrize(
    ("rows", "count"),
    [
        ([[1 / (a * s + 1), b / (s + c)], [s / (s + c), 1 / (a * s + 1) ** 2]], 5),
        ([[a * s**2 + 1 / s, s], [b * s, 1]], 3),
        ([[1 / (s - sqrt(2)), (s + sqrt(2)) / (s**2 - 2)], [1 / (s**2 - 2), I]], 3),
        ([[1 / (s + I), 1 / (s**2 + 1)]], 2),
        ([[s**3, s**2, s], [s**2, s, 1]], 3),
        ([[0, 0]], 0),
        ([[a], [2]], 0),
    ],
)
def test_realizations_with_parameters_surds_and_poles_at_infinity(rows, count):
    G = RationalMatrix(rows, s)
    assert G.mcmillan_degree() == count
    assert_realizes(G, Matrix(rows))
    N, D = G.right_fraction()
    assert (G * D).equals(N) and (G * G.denominator).equals(G.numerator)


def test_empty_matrices():
    for shape in ((0, 0), (0, 2), (2, 0)):
        G = RationalMatrix(zeros(*shape), s)
        assert (G.poles(), G.zeros(), G.rank(), G.denominator, G.realization()[4].shape) == ({}, {}, 0, 1, shape)
        assert G.smith_mcmillan_form().shape == G.right_fraction()[0].shape == G.left_fraction()[1].shape == shape


def test_cases_agree_with_substitution():
    G = RationalMatrix([[(s + a) / ((s + 1) * (s + b)), 1 / (s + 1)], [0, (a - 2) * s]], s)
    cases = G.mcmillan_degree(cases=True)
    values = [{a: p, b: q} for p in (1, 2, 3) for q in (1, 2, 3)]
    assert [cases.subs(at) for at in values] == [G.subs(at).mcmillan_degree() for at in values]
    assert len({cases.subs(at) for at in values}) > 2
    assert RationalMatrix([[1 / s, a], [1, s]], s).rank(cases=True).args[0] == (1, Eq(a, 1))


def test_equal_values_are_equal():
    assert RationalMatrix(1 / (s - sqrt(2)) + 1 / (s + sqrt(2)), s) == RationalMatrix(2 * s / (s**2 - 2), s)
    assert RationalMatrix((s**2 - a**2) / (2 * s + 2 * a), s) == RationalMatrix(s / 2 - a / 2, s)
    assert RationalMatrix(1 / s, s) != RationalMatrix(1.0 / (2 * s), s) * 2 + eye(1) / 2
    P = MatrixPolynomial([[s**2, a], [1, s]], s, O.legendre())
    assert RationalMatrix(P).inv() == RationalMatrix(P.inv(), s) == RationalMatrix(P) ** -1
    assert P * RationalMatrix(P).inv() == RationalMatrix(eye(2), s)


def test_substitution():
    G = RationalMatrix([[(s + 1) / (a * s + b), 1 / a]], s)
    assert G.subs(b, a) == RationalMatrix([[1 / a, 1 / a]], s)
    assert G[:, :1].subs(a, 0) == RationalMatrix(G[0], s).subs(a, 0).as_explicit()
    assert G.subs(a, 1 / s) == RationalMatrix([[(s + 1) / (1 + b), s]], s)
    assert G.subs(s, a) == RationalMatrix([[(a + 1) / (a**2 + b), 1 / a]], a)
    assert same(G.subs(s, (z - 1) / (z + 1)), G.as_explicit().subs(s, (z - 1) / (z + 1)))
    assert same(G.xreplace({s: 2, a: s}), Matrix([[3 / (2 * s + b), 1 / s]]))
    assert RationalMatrix([-I / (s - I), 2], s) == RationalMatrix([[I / (s + I), 2]], s).H
    assert G.subs(s, oo) == ImmutableMatrix([[1 / a, 1 / a]])
    assert G.subs(b, exp(s)) == G.as_explicit().subs(b, exp(s))
    assert same(G * exp(-s), G.as_explicit() * exp(-s)) and type(G * exp(-s)) is ImmutableMatrix
    assert RationalMatrix(sin(t) / s, s).subs(s, t) == ImmutableMatrix([[sin(t) / t]])
    with pytest.raises(InputError, match="denominator of an entry zero"):
        G.subs(a, 0)
    with pytest.raises(SingularError, match="pole at s = -b/a"):
        G(-b / a)


def test_floats_cancel_exactly_and_are_rounded_once():
    G = RationalMatrix((s + 0.1 + 0.2) / (s**2 + 0.5 * s + 0.06), s)
    assert G.poles() == {Float(-0.2): 1} and G.denominator == s + 0.2 and G.numerator[0, 0] == 1
    thirds = RationalMatrix(1 / (s + 0.5), s) / 3
    assert thirds * 3 == RationalMatrix(1 / (s + 0.5), s)
    assert nsimplify(thirds, rational=True) == RationalMatrix(2 / (6 * s + 3), s)
    assert RationalMatrix((s + a) / (s + Rational(3, 10)), s).subs(a, 0.3) == RationalMatrix(1, s)
    quintic = RationalMatrix(1 / (s**5 + a * s + 1), s)
    with pytest.raises(NoClosedFormError, match="some poles"):
        quintic.poles()
    found = np.sort_complex([complex(p) for p in quintic.subs(a, 3).evalf().poles()])
    np.testing.assert_allclose(found, np.sort_complex(np.roots([1, 0, 0, 0, 3, 1])))


def test_a_frequency_response_keeps_its_digits_at_high_order():
    exact = prod(1 / (s + Rational(k, 10)) for k in range(1, 31))
    response = lambdify(s, RationalMatrix(0.5 * exact, s))(np.array([-1.55, 2j]))
    np.testing.assert_allclose(response[0, 0], [complex(exact.subs(s, p) / 2) for p in (Rational(-31, 20), 2 * I)])


def test_sympy_control_objects():
    G = RationalMatrix([[1 / (s + a), 2], [s / (s**2 + 1), 1 / (s + a)]], s)
    system, functions = G.to_state_space(), G.to_transfer_function_matrix()
    assert system.num_states == G.mcmillan_degree() and system == G.rewrite(StateSpace)
    assert functions == G.rewrite(TransferFunctionMatrix) and same(functions[1, 0].to_expr(), G[1, 0])
    assert RationalMatrix(system, s) == RationalMatrix(functions) == G
    assert RationalMatrix(functions, z) == G.subs(s, z)
    assert RationalMatrix(MIMOSeries(functions, functions)) == G**2
    loop = Feedback(TransferFunction(a, s, s), TransferFunction(1, s + 1, s))
    assert RationalMatrix(loop) == RationalMatrix(a * (s + 1) / (s**2 + s + a), s)
    hidden = StateSpace(diag(-1, -2), Matrix([1, 0]), Matrix([[1, 1]]), Matrix([0]))
    assert RationalMatrix(hidden, s).to_state_space().num_states == 1
    assert RationalMatrix(RationalMatrix([[2, a]], s).to_state_space(), s) == RationalMatrix([[2, a]], s)
    with pytest.raises(InputError, match="no variable of its own"):
        RationalMatrix(hidden)
    with pytest.raises(InputError, match="descriptor"):
        RationalMatrix(s, s).to_state_space()


def test_a_nodal_matrix_may_hold_an_inductor():
    R, L, C = symbols("R L C", positive=True)
    nodal = Matrix([[1 / R + 1 / (L * s), -1 / (L * s)], [-1 / (L * s), 1 / (L * s) + C * s]])
    found = transfer_function(RationalMatrix(nodal, s), [1 / R, 0], RationalMatrix([[0, 1 / s]], s))
    assert type(found) is ImmutableMatrix and same(found, 1 / (s * (L * C * s**2 + R * C * s + 1)))
    assert same(transfer_function(nodal.subs({R: 1, L: 2, C: 3}), [1, 0], [0, 1]), 1 / (6 * s**2 + 3 * s + 1))
    with pytest.raises(NotPolynomialError, match=r"RationalMatrix\(M, s\)"):
        MatrixPolynomial(nodal, s)


def test_it_prints_over_one_denominator_in_falling_powers():
    G = RationalMatrix(Matrix([[s + b, 1], [-a, s]]) / (a + b * s + s**2), s)
    assert latex(G).startswith(r"\frac{1}{s^{2} + b s + a}") and latex(G).count("frac") == 1


def test_refusals():
    G = RationalMatrix([[1 / s, 1], [1, s]], s)
    for error, words, call in [
        (InputError, r"entry \(0, 1\), exp\(s\), is not a rational", lambda: RationalMatrix([[1, exp(s)]], s)),
        (InputError, "is not a rational", lambda: RationalMatrix(1 / (1 + Abs(s)), s)),
        (InputError, "divides by zero", lambda: RationalMatrix(1 / ((s + 1) ** 2 - s**2 - 2 * s - 1), s)),
        (InputError, "variable is missing", lambda: RationalMatrix([[1 / s]])),
        (InputError, "Symbol", lambda: RationalMatrix([[1 / s]], 2)),
        (InputError, "got str", lambda: RationalMatrix("1/s", s)),
        (SingularError, "singular", G.inv),
        (DimensionError, "cannot add", lambda: G + 1),
        (DimensionError, "cannot multiply", lambda: eye(3) * G),
        (ZeroDivisionError, "zero", lambda: G / 0),
        (LimitError, "degree", lambda: G**10**6),
        (LimitError, "degree", RationalMatrix(1 / s**5000, s).realization),
    ]:
        with pytest.raises(error, match=words):
            call()


def test_a_parameter_of_a_system_cannot_become_its_variable():
    with pytest.raises(InputError, match="s is a parameter"):
        RationalMatrix(TransferFunction(s, a + 1, a), s)
