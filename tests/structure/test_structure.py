import random

import mpmath
import pytest
from sympy import CRootOf, Float, I, Matrix, Rational, S, cos, diag, eye, pi, prod, sin, sqrt, symbols, zeros

from sympy_lfo import InputError, LagrangeBasis, MatrixPolynomial, NoClosedFormError
from tests.planted import unimodular
from tests.support import O, a, b, nlevp, plain, random_polynomial, s, same, t, z

R = Rational


@pytest.mark.parametrize("root", [2, a, sqrt(2), sin(t)], ids=str)
@pytest.mark.parametrize("shape", [(3, 3), (3, 4), (4, 3)])
@pytest.mark.parametrize("last", [0, 1])
def test_smith_form_is_recovered(root, shape, last):
    rng = random.Random(sum(shape) + last)
    form = zeros(*shape)
    form[:3, :3] = diag(s - root, s * (s - root), last * s * (s - root) ** 2)
    left, right = (unimodular(rng, size, [0, 1, -1, s]) for size in shape)
    P = MatrixPolynomial(left * form * right, s, O.legendre())
    assert same(P.smith_form(), form)
    assert (P.rank(), P.is_regular) == (2 + last, shape == (3, 3) and bool(last))
    assert MatrixPolynomial(left, s).is_unimodular and not P.is_unimodular


def test_smith_form_needs_more_than_a_diagonal():
    assert same(MatrixPolynomial(diag(s**2, s - 1, s), s).smith_form(), diag(1, s, s**2 * (s - 1)))
    assert MatrixPolynomial(zeros(2, 3), s).smith_form() == zeros(2, 3)


def test_singular_leading_coefficient():
    P = MatrixPolynomial(Matrix([[2, -1], [-1, 3]]) + s * eye(2) + s**2 * diag(1, 0), s)
    assert (sum(P.eigenvals().values()), P.infinite_multiplicity(), len(P.neigenvals())) == (3, 1, 3)
    assert all(isinstance(value, CRootOf) for value in P.eigenvals())


def test_singular_pencil():
    P = MatrixPolynomial([[s - 2, s - 2, 0], [1, 1, s], [s - 1, s - 1, s]], s)
    assert P.rank() == 2
    # Its minors of order 2 are all s (s - 2), up to sign.
    assert (P.eigenvals(), P.neigenvals(), P.infinite_multiplicity()) == ({0: 1, 2: 1}, [0, 2.0], 0)
    assert MatrixPolynomial([[s, 1]], s).eigenvals() == {}


@pytest.mark.parametrize(
    "matrix",
    [
        [[s**2 - a, 1], [0, (s - 1) ** 2]],
        [[s, a], [b, s + 1]],
        [[s**2 - 2, 0], [0, s - sqrt(2)]],
        [[s - cos(t), sin(t)], [-sin(t), s - cos(t)]],
        [[s**2, 1], [1, s + 1]],
        [[s**2, a], [1, s]],
        [[s**3 + I * s, 1], [1, s**2 + 1]],
        [[s**2 + 0.3, 0.1], [0.7, s + 0.2]],
        [[s - 1, 0], [0, s - 1]],
    ],
    ids=str,
)
def test_eigenvectors(matrix):
    P, point = MatrixPolynomial(matrix, s), {a: 3, b: 5, t: R(1, 2)}
    found = P.eigenvects()
    assert {value: count for value, count, _ in found} == P.eigenvals()
    assert sum(count for _, count, _ in found) == P.det().as_poly(s).degree()
    for value, _, vectors in found:
        numbers = {root: root.eval_approx(20) for root in value.atoms(CRootOf)}
        at = Matrix(matrix).subs(point).subs(s, value.xreplace(numbers).subs(point).evalf(20)).evalf(20)
        assert len(vectors) == (2 if at.vec().norm(2) < 1e-12 else 1)
        for v in (v.xreplace(numbers).subs(point).evalf(20) for v in vectors):
            assert (at * v).norm(2) < 1e-13 * v.norm(2)


def test_eigenvalues_are_never_left_out():
    with pytest.raises(NoClosedFormError, match="5 eigenvalues"):
        MatrixPolynomial((s - 1) * (s**5 + a * s + 1), s).eigenvals()


def test_repeated_roots_to_every_digit():
    assert MatrixPolynomial((s - R(3, 2)) ** 3 * (s + 2), s).neigenvals(50) == [Float(-2, 50)] + [Float("1.5", 50)] * 3


@pytest.mark.parametrize(
    "roots",
    [
        [1, 1 + R(1, 10**40), 1 - I / 10**35, 1 + I / 10**35],
        list(range(21)),
        [R(1, 10**60), 10**60, 0, 0],
        [sqrt(2), sqrt(2), I, pi, pi + R(1, 10**25)],
    ],
    ids=["cluster", "wilkinson", "spread", "irrational"],
)
def test_every_digit_is_right(roots):
    found = MatrixPolynomial(prod(s - r for r in roots), s).neigenvals(45)
    expected = sorted(roots, key=lambda r: S(r).as_real_imag())
    assert len(found) == len(roots)
    assert all(abs((f - e).evalf(60)) <= abs(e) * R(1, 10**44) for f, e in zip(found, expected))


def test_neigenvals_against_mpmath():
    P = random_polynomial(5, 3, 3, LagrangeBasis([0, 1, 2, 4]))
    companion = Matrix.companion(plain(P).det().as_poly(s).monic())
    with mpmath.workdps(50):
        expected = mpmath.eig(mpmath.matrix(companion.evalf(50).tolist()), right=False)
        found = [mpmath.mpc(*value.as_real_imag()) for value in P.neigenvals(30)]
        assert len(found) == len(expected)
        assert all(min(abs(f - e) for f in found) < 1e-28 * abs(e) for e in expected)


def test_neigenvals_needs_numbers():
    with pytest.raises(InputError, match="depends on a"):
        MatrixPolynomial(s - a, s).neigenvals()


def vectors_of(P):
    return {value: vectors for value, _, vectors in P.eigenvects()}


def test_qep1():
    P = nlevp("qep1")
    assert (P.eigenvals(), P.infinite_multiplicity()) == (dict.fromkeys([R(1, 3), R(1, 2), 1, I, -I], 1), 1)
    vectors = vectors_of(P)
    assert vectors[R(1, 3)] == vectors[R(1, 2)] and vectors[I] == vectors[-I]


def test_qep2_as_shipped_and_as_documented():
    P = nlevp("qep2")
    assert (P.eigenvals(), P.infinite_multiplicity()) == ({-1: 1, 1: 3, I: 1, -I: 1}, 0)
    documented = MatrixPolynomial.from_coeffs([*P.coeffs[:2], diag(1, 1, 0)], z)
    assert (documented.eigenvals(), documented.infinite_multiplicity()) == ({-1: 1, 1: 3}, 2)


def test_qep3():
    P = nlevp("qep3")
    assert (P.eigenvals(), P.infinite_multiplicity()) == (dict.fromkeys([0, 1, 1 + symbols("e"), 2, 3], 1), 1)


def test_qep4():
    P = nlevp("qep4")
    assert (P.is_regular, P.rank(), P.smith_form()) == (False, 3, diag(1, 1, z).row_join(zeros(3, 1)))
    assert P(0) * Matrix([2, 1, 0, -1]) == zeros(3, 1)
    assert P.reversal().smith_form()[2, 2] == z**2


def test_qep5():
    P = nlevp("qep5")
    assert (P.is_regular, P.smith_form()) == (False, diag(1, z - 1, 0))


def test_intersection():
    P = nlevp("intersection")
    assert P.infinite_multiplicity() == 16
    first, second = (value for value in P.neigenvals(30) if value.is_real)
    assert abs(first - 24.76851750) < 1e-8 and abs(second - 24.76851768) < 1e-8
    exact = plain(P).to_DM().det()
    for value in (R(str(first)), R(str(second))):
        assert exact.as_expr().subs(z, value - R(1, 10**27)) * exact.as_expr().subs(z, value + R(1, 10**27)) < 0
