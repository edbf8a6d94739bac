import pytest
from sympy import (
    Matrix,
    Poly,
    Rational,
    S,
    Symbol,
    assoc_laguerre,
    binomial,
    chebyshevt,
    chebyshevu,
    eye,
    factorial,
    hermite,
    hermite_prob,
    legendre,
    rf,
    sqrt,
    symbols,
)

from sympy_lfo import BasisError, BasisPolynomial, InputError, MonomialBasis, NewtonBasis, TaylorBasis
from tests.support import CLASSICAL, THREE_TERM, O, a, alpha, b, beta, every, k, same, x


def jacobi_sum(n, p, q, point):
    """DLMF 18.5.7."""
    return sum(
        rf(n + p + q + 1, l) * rf(p + l + 1, n - l) / (factorial(l) * factorial(n - l)) * ((point - 1) / 2) ** l
        for l in range(n + 1)
    )


def gegenbauer_sum(n, lam):
    """DLMF 18.5.10."""
    return sum(
        (-1) ** l * rf(lam, n - l) / (factorial(l) * factorial(n - 2 * l)) * (2 * x) ** (n - 2 * l)
        for l in range(n // 2 + 1)
    )


REFERENCES = [
    (O.hermite, (), lambda n: hermite(n, x)),
    (O.hermite_prob, (), lambda n: hermite_prob(n, x)),
    (O.laguerre, (alpha,), lambda n: assoc_laguerre(n, alpha, x)),
    (O.jacobi, (alpha, beta), lambda n: jacobi_sum(n, alpha, beta, x)),
    (O.gegenbauer, (alpha,), lambda n: gegenbauer_sum(n, alpha)),
    (O.legendre, (), lambda n: legendre(n, x)),
    (O.chebyshev_t, (), lambda n: chebyshevt(n, x)),
    (O.chebyshev_u, (), lambda n: chebyshevu(n, x)),
    (O.bessel, (alpha,), lambda n: sum(binomial(n, j) * rf(n + alpha + 1, j) * (x / 2) ** j for j in range(n + 1))),
]


@pytest.mark.parametrize(("family", "values", "reference"), REFERENCES)
def test_members_match_their_explicit_formulas(family, values, reference):
    for n in range(4):
        expected = S(reference(n))
        assert same(family(*values).polynomial(n, x), expected)
        assert same(family(*values, monic=True).polynomial(n, x) * Poly(expected, x).LC(), expected)


def test_an_interval_moves_the_argument():
    moved = (2 * x - a - b) / (b - a)
    assert same(O.chebyshev_t(interval=(a, b)).polynomial(3, x), chebyshevt(3, moved))
    assert same(O.chebyshev_t(interval=(a, b), monic=True).polynomial(3, x), chebyshevt(3, moved) * (b - a) ** 3 / 32)


def test_parameters_where_the_general_formulas_are_zero_over_zero():
    third, quarter = Rational(1, 3), Rational(1, 4)
    assert O.jacobi(third, -third).polynomial(2, x) == 3 * x**2 / 2 + x / 2 - Rational(4, 9)
    assert O.jacobi(-quarter, -3 * quarter).polynomial(2, x) == 3 * x**2 / 4 + x / 4 - Rational(11, 32)
    assert O.laguerre(-2).polynomial(3, x) == x**2 / 2 - x**3 / 6
    assert O.gegenbauer(0, monic=True).polynomial(3, x) == chebyshevt(3, x) / 4


@every(THREE_TERM)
def test_recurrence_and_jacobi_matrix(basis):
    members = [basis.polynomial(n, x) for n in range(4)]
    general = basis.recurrence(k)
    for n in range(3):
        first, second, third = basis.recurrence(n)
        assert same(x * members[n], first * members[n + 1] + second * members[n] + third * members[n - 1])
        assert same(Matrix(general).subs(k, n), Matrix([first, second, third]))
    assert same((x * eye(2) - basis.jacobi_matrix(2)).det() * Poly(members[2], x).LC(), members[2])


@pytest.mark.parametrize("values", [(0, 0), (-S.Half, -S.Half), (Rational(1, 3), Rational(-1, 3))])
@pytest.mark.parametrize("monic", [False, True])
def test_symbolic_index_is_right_when_the_parameters_go_in_first(values, monic):
    general, special = O.jacobi(alpha, beta, monic=monic), O.jacobi(*values, monic=monic)
    formulas = Matrix([*general.recurrence(k), *general.structure(k)]).subs({alpha: values[0], beta: values[1]})
    for n in range(4):
        assert list(formulas.subs(k, n)) == [*special.recurrence(n), *special.structure(n)]


@every(CLASSICAL)
def test_structure_relation_and_differential_equation(basis):
    point = {alpha: Rational(2, 7), beta: Rational(3, 5), b: 3}
    members = [Poly(basis.polynomial(n, x).subs(point), x).monic().as_expr() for n in range(6)]
    q = [members[n + 1].diff(x) / (n + 1) for n in range(5)] + [0, 0]
    phi, psi = (part.subs(point) for part in basis.pearson(x))
    for n in range(5):
        r, s = (value.subs(point) for value in basis.structure(n))
        assert same(members[n], q[n] + r * q[n - 1] + s * q[n - 2])
        left = (phi * members[n].diff(x, 2) + psi * members[n].diff(x)).expand()
        assert same(left, left.coeff(x, n) * members[n])


@pytest.mark.parametrize(
    ("make", "named"),
    [
        (lambda: O.jacobi(0, -2), "alpha \\+ beta = -2"),
        (lambda: O.jacobi(a, -3 - a, monic=True), "alpha \\+ beta = -3"),
        (lambda: O.jacobi(0.5, -2.5), "alpha \\+ beta = -2"),
        (lambda: O.gegenbauer(0), "lam = 0"),
        (lambda: O.gegenbauer(-1), "lam = -1"),
        (lambda: O.gegenbauer(-1, monic=True), "lam = -1"),
        (lambda: O.bessel(-4), "alpha = -4"),
        (lambda: O.jacobi(alpha, beta).subs({alpha: -1, beta: -1}), "alpha \\+ beta = -2"),
        (lambda: BasisPolynomial(x**3, x, O.bessel(alpha)).subs(alpha, -7), "alpha = -7"),
        (lambda: O.legendre(interval=(sqrt(4), 2)), "must differ"),
        (lambda: O.from_recurrence(k, 0, 1, alpha=0), "alpha_0 is 0"),
        (lambda: O.from_recurrence(k, 1 / (k - 2), 1).polynomial(3, x), "beta_2"),
        (lambda: BasisPolynomial.from_coeffs([1] * 4, x, O.from_recurrence(k, 0, 1, k - a)).subs(a, 2), "alpha_2 is 0"),
        (lambda: BasisPolynomial(x, x, O.laguerre(x)), "variable x"),
        (lambda: O.from_recurrence(k, 0, 1).structure(2), "classical"),
        (lambda: BasisPolynomial(x**3, x, NewtonBasis([0, 1])), "up to 2, got 3"),
    ],
)
def test_no_basis(make, named):
    with pytest.raises(BasisError, match=named):
        make()


def test_bad_arguments():
    for make in (lambda: O.laguerre("alpha"), lambda: O.laguerre(S.NaN), lambda: O.hermite()(-1, x)):
        with pytest.raises(InputError):
            make()
    with pytest.raises(InputError, match="call it"):
        BasisPolynomial(x, x, O.hermite)


def test_a_finite_family_works_up_to_its_last_member():
    krawtchouk = O.from_recurrence(k, S(3) / 2, k / 2, alpha=(3 - k) / 2)
    assert same(BasisPolynomial(x**3, x, krawtchouk).as_expr(), x**3)
    assert same(BasisPolynomial(x, x, krawtchouk) * x**2, x**3)


def test_own_recurrence_does_not_depend_on_the_index_symbol():
    j = Symbol("j", integer=True)
    basis = O.from_recurrence(k, (k + a) ** 2, k)
    assert basis == O.from_recurrence(j, j**2 + 2 * a * j + a**2, j)
    assert basis.free_symbols == {a}
    assert basis.subs(k, 2) == basis
    assert same(basis.subs(a, k).recurrence(1)[1], (1 + k) ** 2)


def test_own_recurrence_with_radicals():
    orthonormal = O.from_recurrence(k, 0, sqrt(k), alpha=sqrt(k + 1))
    assert same(orthonormal.polynomial(5, x), hermite_prob(5, x) / sqrt(120))


def test_power_bases():
    p, q = symbols("p q")
    assert same(MonomialBasis(p).polynomial(3, x), (x - p) ** 3)
    assert same(TaylorBasis(p).polynomial(3, x), (x - p) ** 3 / 6)
    assert same(NewtonBasis([p, q, q]).polynomial(3, x), (x - p) * (x - q) ** 2)


def test_own_recurrence_at_a_high_index():
    basis = O.from_recurrence(k, 0, sqrt(k), alpha=sqrt(k + 1), monic=True)
    assert basis.recurrence(10**6 + 3) == (1, 0, 10**6 + 3)
