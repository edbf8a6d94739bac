"""The algebra under a case split, against SymPy's resultants, factors and Groebner bases."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import I, Poly, groebner, resultant, sqrt

from sympy_lfo.ring import Ring
from sympy_lfo.structure.splitting.algebra import Algebra
from sympy_lfo.structure.splitting.eliminants import eliminants, lowered
from sympy_lfo.structure.splitting.loci import Space
from sympy_lfo.structure.splitting.towers import Tower
from tests.support import a, b, c, s


def read(*exprs):
    ring = Ring([a, b, c, *exprs], s)
    algebra = Algebra(ring)
    return ring, algebra, [algebra.lifted(ring.read(e).num) for e in exprs]


def written(ring, polynomials):
    return [ring.write(ring(p), expanded=True) for p in polynomials]


POLYNOMIALS = st.lists(st.sampled_from([0, 0, 1, -2, a, a + b]), min_size=1, max_size=4).map(
    lambda coeffs: Poly([a - 1, *coeffs], s).as_expr()
)


@given(POLYNOMIALS, POLYNOMIALS)
def test_resultant(p, q):
    ring, algebra, given_pair = read(p, q)
    (found,) = written(ring, [algebra.resultant(*given_pair, 0)])
    assert (found**2 - resultant(p, q, s) ** 2).expand() == 0


@pytest.mark.parametrize(
    ("levels", "p", "degrees"),
    [
        ([a**2 - 2], s**2 - 2, [1, 1]),
        ([a**2 - 2], s**2 - 3, [2]),
        ([a**2 - 2, b**2 - 3], s**4 - 10 * s**2 + 1, [1, 1, 1, 1]),
        ([a**3 - 2], s**3 - 2, [1, 2]),
        ([a**2 + 1], s**2 + c**2, [1, 1]),
        ([a**2 - c], s**2 - 2 * a * s + c, [1]),
    ],
    ids=str,
)
def test_factors_over_a_tower(levels, p, degrees):
    ring, algebra, (given_p, *given_levels) = read(p, *levels)
    tower = Tower(algebra, tuple(zip([ring.gens.index(a), ring.gens.index(b)], given_levels)))
    factors = tower.factors(given_p, 0)
    assert sorted(algebra.degree(f, 0) for f in factors) == degrees
    basis = groebner(levels, b, a, s, c)
    assert all(basis.contains(resultant(p, f, s)) for f in written(ring, factors))


def test_eliminants_and_lower_generators_lie_in_the_ideal():
    plain = [s - a * b, a**2 + b**2 - 5, a * b - 2]
    mixed = [plain[0] + s * plain[1], plain[1] + s**2 * plain[2], plain[2], s * plain[0] + a * plain[2]]
    ring, algebra, polynomials = read(*mixed)
    basis = groebner(plain, s, a, b, order="lex")
    found = written(ring, eliminants(Tower(algebra), polynomials, 3))
    assert len(found) >= 3 and all(basis.contains(p) and not p.has(s) for p in found)
    shorter = lowered(algebra, polynomials)
    assert shorter != polynomials and groebner(written(ring, shorter), s, a, b, order="lex") == basis
    assert written(ring, eliminants(Tower(algebra), [*polynomials, polynomials[2] + 1], 3))[-1] == 1


@pytest.mark.parametrize(
    ("equations", "dimensions"),
    [
        ([a * b, a * c], [2, 1]),
        ([a * c - b**2, b - c * a**2, a * b - 1], [1]),
        ([a**2 + b**2, I * c], [1, 1]),
        ([a * b - 1, a], []),
        ([a**2 - 2, b**2 - 2, c - sqrt(2)], [0, 0, 0, 0]),
    ],
    ids=str,
)
def test_irreducible_pieces(equations, dimensions):
    ring, algebra, polynomials = read(*equations)
    space = Space(algebra, set(range(1, len(ring.gens))), ring.surds)
    assert [piece.dimension for piece in space.whole.meet(polynomials)] == dimensions
