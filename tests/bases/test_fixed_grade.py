import pytest
from sympy import Matrix, Rational, binomial, cos, eye, factorial, pi, prod, sin, sqrt

from sympy_lfo import (
    BasisError,
    BasisPolynomial,
    BernsteinBasis,
    HermiteInterpolationBasis,
    InputError,
    LagrangeBasis,
    MonomialBasis,
)
from tests.support import a, b, c, same, t, x


def test_bernstein_members():
    for n in range(4):
        assert same(
            BernsteinBasis(3, (a, b)).polynomial(n, x),
            binomial(3, n) * (x - a) ** n * (b - x) ** (3 - n) / (b - a) ** 3,
        )


def test_lagrange_members_at_the_nodes():
    basis = LagrangeBasis([a, b, 1])
    assert Matrix(3, 3, lambda i, j: basis(i, basis.nodes[j]).doit()) == eye(3)
    assert same(sum(w / (x - node) for w, node in zip(basis.weights, basis.nodes)), 1 / ((x - a) * (x - b) * (x - 1)))


def test_hermite_members_and_weights():
    basis = HermiteInterpolationBasis([a, 1, -1], [3, 1, 2])
    data = [(node, j) for node, count in zip(basis.nodes, basis.confluencies) for j in range(count)]
    members = [basis.polynomial(n, x).subs(a, 3) for n in range(6)]
    values = [[(p.diff(x, j) / factorial(j)).subs(x, node.subs(a, 3)) for node, j in data] for p in members]
    assert Matrix(values) == eye(6)
    fractions = sum(
        w / (x - node) ** (j + 1) for node, row in zip(basis.nodes, basis.weights) for j, w in enumerate(row)
    )
    assert same(fractions.subs(a, 3), 1 / prod(x - node for node, _ in data).subs(a, 3))


def test_published_hermite_weights():
    """Chan (2019), section 5.6.4."""
    half = Rational(1, 2)
    weights = HermiteInterpolationBasis([-1, -half, half, 1], [3, 1, 1, 2]).weights
    R = Rational
    assert weights == ((R(331, 108), R(11, 9), R(1, 3)), (R(-32, 9),), (R(32, 27),), (R(-25, 36), R(1, 6)))


def test_grade_above_degree():
    line = BasisPolynomial.from_coeffs([1, 5, 7], x, LagrangeBasis([0, 2, 3]))
    assert (line.as_expr(), line.degree(), line(2)) == (2 * x + 1, 1, 5)
    assert BasisPolynomial(x + 1, x, BernsteinBasis(3)).coeffs == (1, Rational(4, 3), Rational(5, 3), 2)
    assert BasisPolynomial.from_coeffs([a], x, LagrangeBasis([c])).as_expr() == a


def test_results_move_to_a_basis_that_holds_them():
    assert (BasisPolynomial(x, x, BernsteinBasis(1, (0, 2))) ** 3).basis == BernsteinBasis(3, (0, 2))
    line = BasisPolynomial(x, x, LagrangeBasis([0, 1, 2]))
    assert (line**2).coeffs == (0, 1, 4)
    assert (line**3).basis == MonomialBasis()


@pytest.mark.parametrize("count", [5, 7, 8])
def test_chebyshev_nodes_keep_the_degree(count):
    basis = LagrangeBasis([cos(pi * j / count) for j in range(4)])
    p = BasisPolynomial(2 * x + 1, x, basis)
    assert p.degree() == 1
    assert abs((p(3) - 7).evalf(30, chop=True)) < 1e-25


@pytest.mark.parametrize(
    ("make", "error", "message"),
    [
        (lambda: LagrangeBasis([0, 1, 0]), BasisError, "nodes 0 and 2"),
        (lambda: LagrangeBasis([0.5, Rational(1, 2)]), BasisError, "distinct"),
        (lambda: LagrangeBasis([1, sin(t) ** 2 + cos(t) ** 2]), BasisError, "distinct"),
        (lambda: LagrangeBasis([sqrt(3 + 2 * sqrt(2)), 1 + sqrt(2)]), BasisError, "distinct"),
        (lambda: LagrangeBasis([a, 1]).subs(a, 1), BasisError, "distinct"),
        (lambda: LagrangeBasis([]), BasisError, "at least one"),
        (lambda: LagrangeBasis({0, 1}), InputError, "must be a list"),
        (lambda: HermiteInterpolationBasis([0, 1], [1]), InputError, "2 nodes"),
        (lambda: HermiteInterpolationBasis([0, 1], [1, 0]), InputError, "at least 1"),
        (lambda: BernsteinBasis(2, (a, a)), BasisError, "must differ"),
        (lambda: BernsteinBasis(2)(3, x), BasisError, "0 to 2"),
        (lambda: BasisPolynomial.from_coeffs([1, 2], x, BernsteinBasis(2)), BasisError, "3 coefficients, got 2"),
        (lambda: BasisPolynomial(x**3, x, BernsteinBasis(2)), BasisError, "up to 2, got 3"),
    ],
)
def test_bad_input(make, error, message):
    with pytest.raises(error, match=message):
        make()
