import pickle

import pytest
from sympy import Matrix, Rational, diag, eye, prod, symbols

from sympy_lfo import BasisPolynomial, InputError, MonomialBasis, gallery
from tests.support import reference_det, s, same, z

M = Matrix


def by_recursion(start, lag, count):
    values = list(start)
    while len(values) < count:
        values.append((z * values[-1] * values[-1 - lag] + 1).expand())
    return values


@pytest.mark.parametrize(
    ("family", "start", "lag", "count"),
    [
        (gallery.mandelbrot, [0], 0, 7),
        (gallery.fibonacci_mandelbrot, [0, 1], 1, 10),
        (gallery.narayana_mandelbrot, [1, 1, 1], 2, 12),
    ],
)
def test_families(family, start, lag, count):
    for n, expected in enumerate(by_recursion(start, lag, count)):
        T = family(n, z)
        assert T.det() == expected
        if expected not in (0, 1):
            assert T.C0.charpoly(z).as_expr() == expected
            assert (T.C1, T.height(), T.scale) == (eye(T.size), 1, 1)
            assert T.C0.is_upper_hessenberg and all(T.C0[i + 1, i] == -1 for i in range(T.size - 1))
            assert T.verify(expected)


def test_printed_matrices():
    assert gallery.fibonacci_mandelbrot(3, z).C0 == gallery.narayana_mandelbrot(3, z).C0 == M([[-1]])
    assert gallery.fibonacci_mandelbrot(4, z).C0 == gallery.narayana_mandelbrot(4, z).C0 == M([[0, 1], [-1, -1]])
    assert M([[0, 0, -1], [-1, 0, 1], [0, -1, -1]]) == gallery.narayana_mandelbrot(5, z).C0
    M3 = M([[-1, 0, -1], [-1, 0, 0], [0, -1, -1]])
    M4 = diag(M3, 0, M3)
    M4[0, 6] = M4[3, 2] = M4[4, 3] = -1
    assert (gallery.mandelbrot(3, z).C0, gallery.mandelbrot(4, z).C0) == (M3, M4)


def test_euclid():
    assert M([[0, 1], [-1, -1]]) == gallery.euclid(2, z).C0
    assert gallery.euclid(3, z).pencil() == M([[z, 0, 0, -1], [1, z + 1, 0, 0], [0, 1, z, -1], [0, 0, 1, z + 1]])
    earlier = []
    for level in range(1, 7):
        T = gallery.euclid(level, z)
        assert T.det() == (z * prod(E.det() for E in earlier) + 1).expand()
        assert T.verify(T.det()) and T.height() == 1
        if earlier:
            expected = diag(0, *[E.C0 for E in earlier])
            expected[0, -1] = 1
            for i in range(T.size - 1):
                expected[i + 1, i] = -1
            assert expected == T.C0
        earlier.append(T)
    constants = [BasisPolynomial(E.det(), z, MonomialBasis(Rational(-1, 2))).coeffs[0] for E in earlier[1:5]]
    assert constants == [Rational(3, 4), Rational(13, 16), Rational(217, 256), Rational(57073, 65536)]


@pytest.mark.parametrize("n", range(2, 8))
def test_inverses_of_mandelbrot_matrices_have_height_one(n):
    assert max(map(abs, gallery.mandelbrot(n, z).C0.to_DM().to_field().inv().to_Matrix())) == 1


def test_matrix_mandelbrot():
    constants = [M([[0, -1], [-1, 1]]), M([[1, 2], [0, 1]]), M([[0, 1], [1, 0]])]
    h = z * eye(2) + constants[0]
    for c in constants[1:]:
        h = (z * h * h + c).expand()
    T = gallery.matrix_mandelbrot(constants, z)
    assert (T.size, T.as_explicit(), T.verify(h)) == (14, h, True)
    assert T.C0.charpoly(z).as_expr() == T.det() == reference_det(h)


def test_huge_triples_never_build_their_matrices():
    T = gallery.narayana_mandelbrot(36, z)
    stored = pickle.dumps(T)
    assert T.size == 578_948 and len(stored) < 50_000
    assert pickle.loads(stored) == T == gallery.narayana_mandelbrot(36, z) != gallery.narayana_mandelbrot(35, z)
    assert "578,948" in str(T) and T.scale == 1 and T.free_symbols == {z}
    assert gallery.mandelbrot(200, z).subs(z, s) == gallery.mandelbrot(200, s)


def test_verify_at_size_127():
    T = gallery.mandelbrot(8, z)
    expected = by_recursion([0], 0, 9)[-1]
    assert T.verify(expected) and not T.verify(expected + z**60)


def test_mass_spring():
    m, k, d = symbols("m1:4"), symbols("k1:4"), symbols("d1:4")

    def chain(v):
        return M([[v[0] + v[1], -v[1], 0], [-v[1], v[1] + v[2], -v[2]], [0, -v[2], v[2]]])

    assert same(gallery.mass_spring(m, k, s), s**2 * diag(*m) + chain(k))
    assert same(gallery.mass_spring(m, k, s, dampers=d), s**2 * diag(*m) + s * chain(d) + chain(k))
    with pytest.raises(InputError, match="3 masses need 3 stiffnesses, got 2"):
        gallery.mass_spring(m, k[:2], s)
