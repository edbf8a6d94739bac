"""Eigenvalues and entries of the inverse, against the matrices written out."""

import pytest
from sympy import Matrix, Piecewise, Rational, cos, pi, sqrt, symbols

from sympy_lfo import BandedToeplitz, InputError, LimitError, NoClosedFormError, SingularError, to_latex
from tests.support import a, assert_fits_the_page, b, c, k, x

n, i, j = symbols("n i j")
GENERAL = BandedToeplitz({-1: b, 0: a, 1: c}, n)
# In turn: generic, a double root, opposite signs, triangular both ways, complex.
POINTS = [dict(zip((a, b, c), v)) for v in [(5, 2, 1), (6, 1, 9), (1, -2, 3), (2, 0, 3), (2, 3, 0), (3, 1, sqrt(-1))]]


@pytest.mark.parametrize("point", POINTS, ids=str)
def test_eigenvalues_are_the_roots_of_the_characteristic_polynomial(point):
    for size in (0, 1, 2, 5, 8):
        T = GENERAL.subs(point).subs(n, size)
        expected = Matrix(T.as_explicit()).charpoly(x).all_coeffs()
        formulas = [GENERAL.eigenvals().subs(point), GENERAL.subs(point).eigenvals()]
        lists = [[formula.subs({n: size, k: index}) for index in range(1, size + 1)] for formula in formulas]
        for values in [*lists, [value for value, count in T.eigenvals().items() for _ in range(count)]]:
            found = [1]
            for value in map(complex, values):
                found = [p - value * q for p, q in zip([*found, 0], [0, *found])]
            assert found == pytest.approx(list(map(complex, expected)), rel=1e-9, abs=1e-7)


def test_forms_of_the_eigenvalues():
    assert BandedToeplitz.symmetric([a, b], n).eigenvals(j) == a + 2 * b * cos(j * pi / (n + 1))
    assert BandedToeplitz.symmetric([k, 1], n).eigenvals() == k + 2 * cos(j * pi / (n + 1))
    assert BandedToeplitz({0: a, 1: 1, 5: 2}, n).eigenvals() == a
    assert sorted(BandedToeplitz.symmetric([2.5, -1], 2).eigenvals()) == [1.5, 3.5]
    wide = BandedToeplitz.symmetric([6, -4, 1], 4)
    assert set(wide.eigenvals()) == set(Matrix(wide.as_explicit()).eigenvals())


@pytest.mark.parametrize("point", POINTS, ids=str)
def test_entries_of_the_inverse(point):
    general, special = GENERAL.inverse_entry(i, j), GENERAL.subs(point).inverse_entry(i, j)
    for size in (1, 8):
        T = GENERAL.subs(point).subs(n, size)
        inverse = T.as_explicit().inv()
        for row, column in {(0, size - 1), (size // 2, size // 2), (size // 2, size // 3)}:
            place = {n: size, i: row, j: column}
            found = [general.subs(point).subs(place), general.subs(place).subs(point), special.subs(place)]
            found += [T.inverse_entry(row, column), T.inverse_entry(i, column).subs(i, row)]
            found += [GENERAL.inverse_entry(row, column - size).subs(point).subs(n, size)] * (column == size - 1)
            assert list(map(complex, found)) == pytest.approx([complex(inverse[row, column])] * len(found), rel=1e-12)


def test_the_second_difference():
    T = BandedToeplitz.symmetric([2, -1], n)
    assert T.inverse_entry(i, j) == Piecewise(
        ((i + 1) * (n - j) / (n + 1), i <= j), ((j + 1) * (n - i) / (n + 1), True)
    )
    assert T.inverse_entry(0, -1) == 1 / (n + 1)
    assert T.subs(n, 10**12).inverse_entry(5, 10**9) == Rational(6 * (10**12 - 10**9), 10**12 + 1)


def test_derivatives_and_floats_at_a_special_value():
    T = BandedToeplitz.symmetric([a, 1], n)
    entry, expected = T.inverse_entry(0, j), T.subs(n, 5).as_explicit().inv()[0, 2]
    assert entry.diff(a).subs(a, 2).subs({n: 5, j: 2}) == expected.diff(a).subs(a, 2)
    assert entry.subs({a: 1.9, n: 5, j: 2}) == pytest.approx(float(expected.subs(a, Rational(19, 10))), rel=1e-14)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: BandedToeplitz.symmetric([6, -4, 1], n).eigenvals(), NoClosedFormError, "three diagonals"),
        (lambda: BandedToeplitz.symmetric([6, -4, 1], n).inverse_entry(0, 0), NoClosedFormError, "tridiagonal"),
        (lambda: GENERAL.eigenvals(n), InputError, "already appears"),
        (lambda: GENERAL.subs(n, 10**6).eigenvals(), LimitError, "eigenvalues"),
        (lambda: GENERAL.inverse_entry(n, 0), InputError, "the row"),
        (lambda: GENERAL.subs(n, 3).inverse_entry(0, -4), InputError, "the column"),
        (lambda: GENERAL.inverse_entry(Rational(1, 2), 0), InputError, "the row"),
        (lambda: BandedToeplitz.symmetric([0, 1], 3).inverse_entry(0, 0), SingularError, "singular"),
        (lambda: BandedToeplitz({1: 1}, n).inverse_entry(0, 0), SingularError, "singular"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_on_the_page(tmp_path):
    formulas = [GENERAL.eigenvals(), GENERAL.inverse_entry(i, j), GENERAL.inverse_entry(i, j, generic=True)]
    assert_fits_the_page(tmp_path, [], "\n\n".join(map(to_latex, formulas)))


@pytest.mark.parametrize("diagonal", [2, a])
@pytest.mark.parametrize("generic", [False, True])
def test_an_entry_outside_the_matrix_is_refused_later_too(diagonal, generic):
    T = BandedToeplitz.symmetric([diagonal, -1], n)
    corner, anywhere = T.inverse_entry(0, 5, generic=generic), T.inverse_entry(i, j, generic=generic)
    assert corner.subs(n, 6).subs(a, 3) == T.subs({n: 6, a: 3}).as_explicit().inv()[0, 5]
    for entry, place in [(corner, {n: 3}), (corner, {n: 5}), (anywhere, {n: 3, i: 3, j: 0}), (anywhere, {i: -1})]:
        with pytest.raises(InputError, match="outside the matrix"):
            entry.subs(place)
