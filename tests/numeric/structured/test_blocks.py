"""Matrix recursions, against the roots of exact determinants and against LAPACK."""

import random

import numpy as np
import pytest
from scipy import linalg
from sympy import I, Matrix, Rational, diag, eye, sqrt

from sympy_lfo import ConvergenceError, LimitError, MatrixPolynomial, SingularError, StandardTriple, gallery, polyeig
from sympy_lfo.linearization.recursion import Recursion
from sympy_lfo.numeric.structured import StructuredRootsError
from sympy_lfo.numeric.structured.blocks import degrees
from sympy_lfo.numeric.structured.blocks import solve as blocks
from sympy_lfo.objects.standard_triple import graph_of
from tests.numeric.references import array, mismatch, numeric_bases, roots
from tests.support import z

algebraic = StandardTriple.algebraic
CONSTANTS = gallery.matrix_mandelbrot_constants()
RANK_ONE = Matrix([[1, 2], [2, 4]])


def part(seed, basis=None, n=2, grade=2):
    rng = random.Random(seed)
    coeffs = [Matrix(n, n, lambda i, j: rng.randint(-5, 5)) + 7 * (k == grade) * eye(n) for k in range(grade + 1)]
    return MatrixPolynomial.from_coeffs(coeffs, z, basis).standard_triple()


def nested(first, levels, d0=None, unit=1, c0=None):
    for k in range(levels):
        first = algebraic(first, first, unit * Matrix([[k + 1, -1], [2, 1]]) if c0 is None else c0, d0)
    return first


def solved(T):
    with np.errstate(all="ignore"):
        return blocks.solve(graph_of(T))


SHAPES = {
    "singular d0": lambda: nested(part(1), 3, RANK_ONE),
    "singular d0 at the top": lambda: algebraic(nested(part(1), 2), nested(part(2), 2), eye(2), RANK_ONE),
    "singular c0": lambda: nested(part(3), 3, c0=RANK_ONE),
    "singular leading coefficient": lambda: nested(MatrixPolynomial(z * RANK_ONE + diag(1, 3), z).standard_triple(), 4),
    "every eigenvalue twice": lambda: gallery.matrix_mandelbrot([eye(2)] * 5, z),
    "transposes": lambda: algebraic(nested(part(4), 2).transpose(), nested(part(4), 2).flip(), diag(1, 2)).transpose(),
    "constant factors": lambda: Matrix([[1, 2], [0, 3]]) * nested(part(5), 1) * diag(0, 2) * part(6) + eye(2),
    "shifts": lambda: z * Matrix([[0, 2], [1, 1]]) * (z * nested(part(7), 2) * diag(2, 3) + eye(2)) + RANK_ONE,
    "a polynomial added": lambda: nested(part(8), 3) + Matrix([[z**3, 1], [z, 2]]),
    "a longer polynomial added": lambda: nested(part(8), 1) + Matrix([[z**9, 1], [z, 2]]),
    "a power": lambda: part(9) ** 12 + Matrix([[1, 2], [3, 4]]),
    "large constants": lambda: nested(10**6 * part(10), 2, unit=10**13),
    "small constants": lambda: nested(part(10) / 10**6, 2, unit=Rational(1, 10**13)),
    "own matrices": lambda: nested(StandardTriple(*(getattr(part(11), m) for m in ("X", "C1", "C0", "Y")), z), 2),
}


@pytest.mark.parametrize("name", SHAPES)
def test_constructions_against_the_exact_determinant(name):
    T = SHAPES[name]()
    assert mismatch(solved(T).values, roots(T.det())) < 1e-11


@pytest.mark.parametrize("name", numeric_bases(2))
def test_parts_in_every_basis(name):
    T = nested(algebraic(part(1, numeric_bases(2)[name]), part(2), eye(2)), 1)
    assert mismatch(solved(T).values, roots(T.det())) < 1e-11


@pytest.mark.parametrize("number", [I, sqrt(2), 0.3])
def test_other_numbers_against_lapack(number):
    T = gallery.matrix_mandelbrot([c + number * eye(4) for c in CONSTANTS[:4]], z)
    assert mismatch(solved(T).values, linalg.eigvals(array(T.C0))) < 1e-11


def test_a_small_recursion_goes_to_the_pencil():
    assert not blocks.suits(graph_of(gallery.matrix_mandelbrot(CONSTANTS[:7], z)))


def test_the_published_family_against_lapack():
    T = gallery.matrix_mandelbrot(CONSTANTS[:8], z)
    result = polyeig(T)
    assert (result.method, result.infinite, result.error_bounds) == ("recursion", 0, None)
    matrix = np.zeros((1020, 1020))
    matrix[tuple(zip(*T.C0.todok()))] = list(T.C0.todok().values())
    assert mismatch(result.values, linalg.eigvals(matrix)) < 1e-12
    assert np.array_equal(np.sort(result.values), np.sort(result.values.conj()))


@pytest.mark.parametrize("name", ["singular d0", "singular c0", "singular leading coefficient", "transposes"])
def test_counts_modulo_a_prime(name):
    T = SHAPES[name]()
    recursion, powers = Recursion(graph_of(T)), [k for (k,) in T.det().as_poly(z).monoms()]
    assert degrees.counts(recursion, [recursion.top]) == {recursion.top: (max(powers), min(powers))}


@pytest.mark.parametrize("wrong", [-1, 1])
def test_a_wrong_count_is_not_accepted(wrong, monkeypatch):
    counts = degrees.counts
    monkeypatch.setattr(
        blocks, "counts", lambda *a: {i: c._replace(degree=c.degree + wrong) for i, c in counts(*a).items()}
    )
    with pytest.raises(StructuredRootsError):
        solved(nested(part(1), 1, RANK_ONE))


def test_defective_eigenvalues_go_to_the_pencil(monkeypatch):
    monkeypatch.setattr(blocks, "suits", lambda root: bool(root.parts))
    with pytest.raises(StructuredRootsError):
        solved(gallery.matrix_mandelbrot([Matrix([[3, 4], [-1, -1]])] * 3, z))
    T = gallery.matrix_mandelbrot([Matrix([[3, 4], [-1, -1]])] * 3, z)
    result = polyeig(T)
    assert result.method != "recursion" and mismatch(result.values, roots(T.det())) < 1e-12


def test_a_singular_recursion_says_so(monkeypatch):
    monkeypatch.setattr(blocks, "suits", lambda root: bool(root.parts))
    with pytest.raises(SingularError):
        polyeig(RANK_ONE * nested(part(1), 1) + RANK_ONE)


def test_what_neither_route_can_do_is_an_error():
    with pytest.raises(ConvergenceError, match=r"recursion failed .*fractions or floats.* dense matrix"):
        polyeig(nested(part(1), 10, sqrt(2) * RANK_ONE))
    with pytest.raises(LimitError, match="work of the recursion"):
        polyeig(gallery.matrix_mandelbrot([eye(16)] * 15, z))
