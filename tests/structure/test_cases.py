"""Case splits against substituting first, with the minors of plain SymPy as the oracle."""

import random
from itertools import product

import numpy as np
import pytest
from sympy import (
    Add,
    CRootOf,
    E,
    Eq,
    Float,
    Function,
    I,
    Integral,
    Matrix,
    Ne,
    Poly,
    Rational,
    Symbol,
    cos,
    count_ops,
    diag,
    eye,
    lambdify,
    latex,
    log,
    nan,
    pi,
    pretty,
    sin,
    sqrt,
    symbols,
    zeros,
    zoo,
)

from sympy_lfo import BernsteinBasis, Cases, InputError, LimitError, MatrixPolynomial, Unresolved
from sympy_lfo.errors import InputTypeError
from sympy_lfo.structure.splitting import algebra
from tests.planted import hidden, minors_by_order, reference_invariants
from tests.support import O, a, alpha, assert_fits_the_page, b, c, s, t


def split(matrix, basis=None):
    return MatrixPolynomial(matrix, s, basis).invariant_factors(cases=True)


def equal(found, expected):
    return all(
        (p - q).expand(complex=False).radsimp().simplify() == 0 for p, q in zip(found, expected, strict=True) if p != q
    )


@pytest.mark.parametrize(
    ("matrix", "pairs"),
    [
        ([[s, a], [0, s]], [((s, s), Eq(a, 0)), ((1, s**2), True)]),
        (
            [[s - a, 1, 0], [0, s - a, a**2 - 2], [0, 0, s - a]],
            [((1, s - a, (s - a) ** 2), Eq(a**2, 2)), ((1, 1, (s - a) ** 3), True)],
        ),
        (diag(s - a**2, s - b), [((s - a**2, s - a**2), Eq(a**2, b)), ((1, (s - a**2) * (s - b)), True)]),
        ([[s, a * s], [b, 1]], [((1, 0), Eq(a * b, 1)), ((1, s), True)]),
        ([[s - a, 1], [0, s - b]], [((1, (s - a) * (s - b)), True)]),
        ([[s, a * (b**2 - 1)], [0, s]], [((s, s), Eq(a, 0) | Eq(b, 1) | Eq(b, -1)), ((1, s**2), True)]),
        ([[s, (a - 1) / a], [0, s]], [((s, s), Eq(a, 1)), ((1, s**2), True)]),
        ([[a * s - 1, b]], [(((a * s - 1) / a,), Eq(b, 0) & Ne(a, 0)), ((1,), True)]),
        ([[s - a, b], [c, s - t]], [((s - a, s - a), Eq(a, t) & Eq(b, 0) & Eq(c, 0))]),
        ([[s - cos(t), sin(t)], [-sin(t), s - cos(t)]], [((s - cos(t), s - cos(t)), Eq(sin(t), 0))]),
        ([[s - sqrt(2), a**2 - 2], [0, s - a]], [((s - sqrt(2), s - sqrt(2)), Eq(a, sqrt(2)))]),
        (diag(s - pi, s - 2 * a), [((s - pi, s - pi), Eq(a, pi / 2))]),
    ],
    ids=str,
)
def test_known_splits(matrix, pairs):
    P = MatrixPolynomial(matrix, s)
    assert split(matrix) == split(matrix, O.laguerre(alpha)) == Cases(*pairs, (P.invariant_factors(), True))


def planted(seed):
    """Eigenvalues that meet, couplings that vanish and degrees that drop at small values of a and b."""
    rng = random.Random(seed)
    values = [a, b, a - 1, a * b, a - b, a**2 - b, a**2 - 2, a * b - 1, a**2 + b**2 - 1, 1 / a, 0, 1]
    shape = rng.choice([(2, 2), (2, 2), (2, 3), (3, 3)])
    form = zeros(*shape)
    for i in range(shape[0]):
        p, q = rng.sample(values, 2)
        form[i, i] = rng.choice([s - p, s - p, s**2 - p, p * s + q])
        form[i, (i + 1) % shape[1]] = rng.choice(values) * int(i + 1 < shape[1])
    return hidden(rng, form, (0, 0, 1, -1, s))


GRID = [
    *product([-1, 0, 1], repeat=2),
    (2, 4),
    (2, Rational(1, 2)),
    (3, 5),
    (sqrt(2), 2),
    (-sqrt(2), -sqrt(2)),
    (I, -1),
]


@pytest.mark.parametrize("seed", range(8))
def test_every_branch_agrees_with_substituting_first(seed):
    matrix = planted(seed)
    P = MatrixPolynomial(matrix, s)
    factors, rank, infinite = (f(cases=True) for f in (P.invariant_factors, P.rank, P.infinite_multiplicity))
    assert not any(cases.has(Unresolved) for cases in (factors, rank, infinite))
    numbered = Cases(*[(i, condition) for i, (_, condition) in enumerate(factors.args)])
    for point in (dict(zip((a, b), values)) for values in GRID):
        if (given := matrix.subs(point)).has(zoo, nan) or any(e.as_numer_denom()[1].subs(point) == 0 for e in matrix):
            continue
        expected, minors = reference_invariants(given), minors_by_order(given)
        assert equal(factors.subs(point), expected), point
        highest = max((minor.degree() for order in minors[-1:] for minor in order), default=0)
        assert (rank.subs(point), infinite.subs(point)) == (len(minors), len(minors) * P.grade - highest), point
        # A branch applies only where the generic answer is wrong.
        generic = factors.args[-1][0].subs(point)
        if numbered.subs(point) < len(factors.args) - 1:
            assert generic.has(zoo, nan) or not equal(generic, expected), point


def test_points_of_high_degree_in_a_dense_matrix():
    """Enough minors for a Macaulay matrix, and a common root at three conjugate points only."""
    form = Matrix([[s - a, a**3 - a - 1, 0], [b - a**2, s - a, 0], [0, 0, s + b + 5]])
    cases, root = split(hidden(random.Random(4), form, (1, -1, 2))), CRootOf(t**3 - t - 1, 0)
    assert equal(cases.subs({a: root, b: root**2}), [1, s - root, (s - root) * (s + root**2 + 5)])
    assert cases.subs({a: root, b: 1})[:2] == (1, 1)


@pytest.mark.parametrize(
    "matrix",
    [
        [[s - a, a**2 - 2, 0], [0, s - b, b**2 - 2]],
        [[s - sqrt(2), a**2 - 2, 0], [0, s - a, b**2 - 2 * a**2 + 2]],
        [[s - a, a**2 - 2, 0], [0, s**2 - b * s, b**4 - 4]],
    ],
    ids=str,
)
def test_equations_that_split_only_over_earlier_roots(matrix):
    cases = split(matrix)
    for point in (dict(zip((a, b), values)) for values in product([sqrt(2), -sqrt(2), 1], repeat=2)):
        assert equal(cases.subs(point), reference_invariants(Matrix(matrix).subs(point))), point


def test_points_of_high_degree_over_two_surds():
    matrix = Matrix([[s**2 - a, s, s + I * a], [s - a, (s - a) ** 2, s - sqrt(2)]])
    cases = split(matrix)
    assert not cases.has(Unresolved)
    for value in (0, 1, sqrt(2)):
        assert equal(cases.subs(a, value), reference_invariants(matrix.subs(a, value)))
    (_, factor), condition = max(cases.args, key=lambda pair: count_ops(pair[1]))
    for value in Poly(condition.lhs, a).nroots(30):
        (root,) = Poly(factor.subs(a, value).evalf(30), s).nroots()
        assert np.linalg.matrix_rank(np.array(matrix.subs({a: value, s: root}).evalf(), complex), 1e-9) == 1


def test_rank_of_a_general_matrix():
    M = Matrix(2, 3, symbols("m:6"))
    minors = [Eq(M[0, i] * M[1, j], M[0, j] * M[1, i]) for i, j in ((0, 1), (0, 2), (1, 2))]
    (_, zero), (_, one), _ = MatrixPolynomial(M, s).rank(cases=True).args
    assert (set(zero.args), set(one.args)) == ({Eq(m, 0) for m in M}, set(minors))


def test_the_other_methods():
    P = MatrixPolynomial([[a * s, 1, 0], [0, b * s, 0]], s)
    for point in (dict(zip((a, b), values)) for values in product([0, 2], repeat=2)):
        for method in ("rank", "smith_form", "infinite_multiplicity", "invariant_factors"):
            assert getattr(P, method)(cases=True).subs(point) == getattr(P.subs(point), method)()
    assert MatrixPolynomial(s * eye(2), s).rank(cases=True) == Cases((2, True))
    assert MatrixPolynomial([[a * s + 1]], s, BernsteinBasis(2)).infinite_multiplicity(cases=True) == Cases(
        (2, Eq(a, 0)), (1, True)
    )


def test_subs_narrows():
    cases = split(diag(s - a**2, s - b, 1 / (c - 1)))
    assert cases.subs(a, 2) == split(diag(s - 4, s - b, 1))
    assert cases.subs(b, a**2) == cases.xreplace({b: a**2}) == (1, s - a**2, s - a**2)
    assert cases.subs({a: b, b: a}, simultaneous=True).subs({a: 4, b: 2}) == (1, s - 4, s - 4)
    assert cases.subs({a: sqrt(2) + sqrt(3), b: 5 + 2 * sqrt(6)})[1] != 1
    assert cases.subs({a: 1, b: 1 + Rational(1, 10**40)})[1] == 1
    assert split([[s**2 - b, a], [0, s - 1]]).subs({a: 1, b: 4}) == (1, (s - 2) * (s - 1) * (s + 2))
    assert cases.subs(t, 1) is cases and cases.subs(s, t) == split(diag(s - a**2, s - b, 1)).xreplace({s: t})


def test_floats_are_read_as_decimals():
    cases = split([[s, 3 * a - 0.3], [0, s]])
    assert cases.args[0][1] == Eq(a, Rational(1, 10))
    assert cases.subs(a, 0.1) == cases.xreplace({a: 0.1}) == (s, s) and cases.subs(a, 0.1001) == (1, s**2)
    found = split(diag(s - a**2, s - b)).subs({a: 0.1, b: 0.01})
    assert found[0] == found[1] and found[0].atoms(Float)
    assert split([[s - b, a], [0, s - b]]).evalf(subs={a: 0, b: Rational(1, 2)}) == (s - 0.5, s - 0.5)
    assert cases.evalf().args[0][1] == cases.args[0][1]


def test_assumptions_rule_branches_out():
    assert len(split([[s, Symbol("m", positive=True)], [0, s]]).args) == 1
    assert len(split([[s, Symbol("r", real=True) ** 2 + 1], [0, s]]).args) == 1


@pytest.mark.parametrize(
    ("matrix", "special"),
    [
        ([[s, sin(a)], [0, s]], pi),
        ([[s, log(a) - 1], [0, s]], E),
        ([[s, sqrt(a) - 2], [0, s]], 4),
        ([[s, sin(2 * a) - 2 * sin(a) * cos(a) + a - 1], [0, s]], 1),
        ([[s, a - log(6) + log(2) + log(3)], [0, s]], 0),
    ],
    ids=str,
)
def test_parameters_inside_functions(matrix, special):
    assert (split(matrix).subs(a, special), split(matrix).subs(a, 7)) == ((s, s), (1, s**2))


f = Function("f")


@pytest.mark.filterwarnings("ignore::sympy_lfo.UndecidedZeroWarning")
@pytest.mark.parametrize("unknown", [f(0), f(t).diff(t).subs(t, 0), Integral(f(t), (t, 0, 1))], ids=str)
def test_an_unknown_without_a_free_symbol_is_a_parameter(unknown):
    cases = split([[s, unknown - 2], [0, s]])
    assert cases == Cases(((s, s), Eq(unknown, 2)), ((1, s**2), True))
    assert (cases.subs(unknown, 2), cases.subs(unknown, 3)) == ((s, s), (1, s**2))


def test_a_function_may_be_given_before_or_after_its_arguments():
    cases, steps = split(diag(s - f(a), s - f(b))), [(f, sin), (a, 0), (b, pi)]
    assert cases.subs(steps) == cases.subs(steps[::-1]) == (s, s)


def test_a_simultaneous_substitution_keeps_derivatives():
    cases = split([[s, f(t).diff(t)], [a, s]])
    assert cases.subs({f(t): t, a: 0}, simultaneous=True) == (1, s**2)
    assert cases.subs([(f(t), 5), ("a", 0.0)], simultaneous=True) == (s, s)


def test_subs_gives_the_bare_result_of_a_single_branch():
    P = MatrixPolynomial([[s, 1], [a, s]], s)
    assert P.rank(cases=True).subs(a, 3) == P.rank(cases=True).subs({a: 3}, simultaneous=True) == 2


def test_a_region_that_is_not_resolved_is_never_dropped():
    P = MatrixPolynomial([[s, a], [0, s]], s)
    cases = Cases((Unresolved(P, "invariant_factors"), Eq(a, 0)), ((1, s**2), True))
    with pytest.raises(InputError, match="before a value for s"):
        cases.subs([(s, 2), (a, 0)])
    assert cases.subs([(a, 0), (s, 2)]) == (2, 2) and cases.subs([(s, t), (a, 0)]) == (t, t)


def test_a_leading_coefficient_that_vanishes_on_a_half_line():
    r = Symbol("r", real=True)
    cases = split([[(abs(r) + r) * s + 1]])
    assert (cases.subs(r, -2), cases.subs(r, 2)) == ((1,), (s + Rational(1, 4),))


def test_relations_that_hold_everywhere():
    assert MatrixPolynomial([[1, sqrt(a)], [sqrt(a), a]], s).rank(cases=True) == Cases((1, True))
    assert MatrixPolynomial([[cos(t), sin(t)], [-sin(t), cos(t)]], s).rank(cases=True) == Cases((2, True))


@pytest.mark.parametrize("work", [0, 10**5, 3 * 10**5, 10**6])
def test_a_region_that_is_not_resolved_is_computed_directly(monkeypatch, work):
    matrix = hidden(random.Random(0), diag(s - a, s - b, a * s - 1), (0, 1, -1))
    monkeypatch.setattr(algebra, "MAX_CASE_WORK", work)
    cases = split(matrix)
    assert cases.has(Unresolved) and "resolved" in latex(cases)
    for point in (dict(zip((a, b), values)) for values in [(0, 0), (1, 1), (2, 2), (-1, 3), (2, 3)]):
        assert equal(cases.subs(point), reference_invariants(matrix.subs(point)))


def test_refusals():
    with pytest.raises(LimitError, match="parameters"):
        MatrixPolynomial([symbols("c:13")], s).rank(cases=True)
    with pytest.raises(LimitError, match="size"):
        MatrixPolynomial(a * eye(41), s).rank(cases=True)
    with pytest.raises(InputError, match="last condition"):
        Cases((1, Eq(a, 0)))
    for pair in ("ab", 3, (1, 2), ("a", True)):
        with pytest.raises(InputTypeError):
            Cases(pair, (1, True))
    with pytest.raises(InputError, match="no case split"):
        Unresolved(MatrixPolynomial(s, s), "det")
    with pytest.raises(InputError, match="variable s"):
        split([[s, a], [0, s]]).subs(a, s + 1)
    with pytest.raises(InputError, match="variable s"):
        split([[s, a], [0, s]]).xreplace({a: s})
    with pytest.raises(InputError, match="finite"):
        split([[s - 1 / a]]).subs(a, 0)


@pytest.mark.parametrize(("terms", "digits"), [(100, 1_000), (400, 250), (1, 5_000)])
def test_long_conditions_are_summarised(terms, digits):
    condition = Eq(Add(*[(10**digits + k) * a**k for k in range(1, terms + 1)]), 1, evaluate=False)
    cases = Cases((1, condition), (2, True))
    assert str(cases) == pretty(cases) == "<Cases with 2 branches; see .args, .subs() or .to_latex()>"
    assert "branches" in latex(cases) and len(latex(cases)) < 200
    assert cases.subs(a, 0) == 2


def test_display(tmp_path):
    cases = split(diag(s - a, s - b, s - c))
    assert r"\begin{cases}" in latex(cases)
    assert_fits_the_page(tmp_path, [split([[s, a], [0, s]])], cases.to_latex())


@pytest.mark.parametrize("module", ["math", "numpy", "scipy", "mpmath"])
def test_lambdify_takes_the_branch_that_subs_does(module):
    P = MatrixPolynomial([[s - a**2, 0, 0], [0, s - b, 0], [0, 0, a * s - 1]], s)
    factors, form = P.invariant_factors(cases=True), P.smith_form(cases=True)
    for point in [{a: 0.1, b: 0.01}, {a: 0, b: 0}, {a: 0, b: 2}, {a: 1, b: 1}, {a: 2, b: 0.5}, {a: 3, b: 5}]:
        expected = [float(p.subs(s, 7)) for p in P.subs(point).invariant_factors()]
        assert lambdify((s, a, b), factors, module)(7, *point.values()) == pytest.approx(expected)
        matrix = lambdify((s, a, b), form, module)(7, *point.values())
        assert [(matrix if module == "math" else matrix.tolist())[k][k] for k in range(3)] == pytest.approx(expected)


def test_lambdify_of_a_rank_takes_arrays():
    rank = lambdify((a, b), MatrixPolynomial([[a * s, b * s], [1, a]], s).rank(cases=True))
    assert rank(np.array([0.1, 0.1, 0]), np.array([0.01, 0.0100001, 0])).tolist() == [1, 2, 1]
    assert lambdify((a, b), Cases((1, Ne(a**2, b)), (2, True)))(0.1, 0.01) == 2
    with pytest.raises(InputError, match="not resolved"):
        lambdify(a, Cases((Unresolved(MatrixPolynomial(a * s, s), "rank"), Eq(a, 0)), (1, True)))
