import json
import pickle
import random
from math import comb
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import CRootOf, Float, I, Matrix, Poly, Rational, S, diag, eye, oo, pretty, sqrt, sympify, zeros

from sympy_lfo import BernsteinBasis, InputError, MatrixPolynomial, SingularError
from sympy_lfo.errors import NotSquareError
from tests.planted import hidden, minors_by_order, rectangular
from tests.support import O, a, assert_fits_the_page, b, plain, random_matrix, s, same

PUBLISHED = Path(__file__).parents[3] / "shared" / "cases" / "structure.json"


def finite_count(found):
    return sum(Poly(factor, s).degree() * sum(counts) for factor, counts in found.finite.items())


def test_published_structures():
    if not PUBLISHED.exists():
        pytest.skip("the examples of MatrixPencils.jl are not here")
    examples = [e for e in json.loads(PUBLISHED.read_text()) if e["id"] not in ("ionescu", "rosenbrock")]
    assert len(examples) == 9
    for example in examples:
        P = MatrixPolynomial([[sympify(e) for e in row] for row in example["matrix"]], s)
        padding = [zeros(*P.shape)] * (example.get("grade", P.grade) - P.grade)
        P = MatrixPolynomial.from_coeffs([*P.coeffs, *padding], s)
        found = P.eigenstructure()
        ours = {
            "right_minimal_indices": list(found.right_indices),
            "left_minimal_indices": list(found.left_indices),
            "infinite_elementary_divisors": list(found.infinite),
            "finite_count": finite_count(found),
            "rank": found.rank,
            "zeros": [str(value) for value, count in P.eigenvals().items() for _ in range(count)],
            "infinite_zeros": [k - P.grade for k in found.infinite if k > P.grade],
            "infinite_poles": [
                P.grade - k for k in [*found.infinite, *[0] * (found.rank - len(found.infinite))] if k < P.grade
            ],
            "unimodular": P.is_unimodular,
        }
        assert {key: ours[key] for key in example["published"]} == example["published"], example["id"]


def jordan_block(size, diagonal, above):
    return Matrix(size, size, lambda i, j: diagonal if i == j else above if j == i + 1 else 0)


def singular_block(index):
    return Matrix(index, index + 1, lambda i, j: s if i == j else -1 if j == i + 1 else 0)


@pytest.mark.parametrize("root", [a, I], ids=str)
def test_a_kronecker_form_is_recovered(root):
    blocks = [singular_block(0), singular_block(2), singular_block(1).T, Matrix([[s - root]])]
    blocks += [jordan_block(2, s - root, 1), jordan_block(2, 1, s), eye(1), Matrix([[s, -1], [3, s + 1]])]
    P = MatrixPolynomial(hidden(random.Random(3), diag(*blocks), (0, 0, 1, -1)), s, O.legendre())
    found = P.eigenstructure()
    assert (found.rank, found.finite) == (11, {s - root: (1, 2), s**2 + s + 3: (1,)})
    assert (found.infinite, found.right_indices, found.left_indices) == ((1, 2), (0, 2), (1,))
    assert P.eigenvals()[root] == P.infinite_multiplicity() == 3
    check_chains(P, root, (1, 2))
    check_chains(P, oo, (1, 2))


@given(st.integers(0, 10**6), st.integers(1, 3), st.integers(1, 3), st.integers(1, 3))
def test_index_sum(seed, rows, inner, cols):
    rng, pool = random.Random(seed), [0, 1, -1, s, s + 1, s**2]
    matrix = (random_matrix(rng, rows, inner, pool) * random_matrix(rng, inner, cols, pool)).expand()
    P, minors = MatrixPolynomial(matrix, s), minors_by_order(matrix)
    found = P.eigenstructure()
    at_infinity = found.rank * P.grade - max((minor.degree() for order in minors[-1:] for minor in order), default=0)
    assert (found.rank, sum(found.infinite), P.infinite_multiplicity()) == (len(minors), at_infinity, at_infinity)
    assert finite_count(found) + at_infinity + sum(found.right_indices + found.left_indices) == found.rank * P.grade


def test_the_grade_counts_at_infinity():
    assert MatrixPolynomial([[s, 1], [1, 0]], s).eigenstructure().infinite == (2,)
    assert MatrixPolynomial([[s, 1], [1, 0]], s, BernsteinBasis(3)).eigenstructure().infinite == (2, 4)


def check_chains(P, value, lengths):
    """The defining equations, and independent eigenvectors, numerically at one value of the parameter."""
    chains = P.jordan_chains(value)
    assert tuple(map(len, chains)) == lengths
    matrix, at = (plain(P.reversal()), S.Zero) if value is oo else (plain(P), sympify(value))

    def number(e):
        e = e.xreplace({a: Rational(5, 3)})
        return e.xreplace({r: r.eval_approx(30) for r in e.atoms(CRootOf)}).evalf(20)

    def array(given):
        return np.array([[complex(number(e)) for e in row] for row in given.tolist()])

    matrix, at = matrix.expand(), complex(number(at))
    coeffs = [array(matrix.applyfunc(lambda e, j=j: e.coeff(s, j))) for j in range(P.grade + 1)]
    taylor = [sum(comb(j, k) * at ** (j - k) * c for j, c in enumerate(coeffs) if j >= k) for k in range(max(lengths))]
    for chain in chains:
        for j in range(len(chain)):
            assert abs(sum(taylor[k] @ array(chain[j - k]) for k in range(j + 1))).max() < 1e-9
    null = [array(plain(v).xreplace({s: at})) for v in (P.reversal() if value is oo else P).nullspace()]
    heads = np.hstack([array(chain[0]) for chain in chains] + null)
    assert np.linalg.matrix_rank(heads, 1e-8) == heads.shape[1]


@pytest.mark.parametrize(
    "factor", [s**2 - 2, s**2 + a, s**3 - s - 1, s**3 + a * s + 1, s**2 - 0.3, 3 * s - 1.0], ids=str
)
def test_chains_at_algebraic_eigenvalues(factor):
    exact = factor.xreplace({f: Rational(str(f)) for f in factor.atoms(Float)})
    matrix = hidden(random.Random(2), rectangular([exact, exact**2], (2, 3)), (1, -1, s))
    P = MatrixPolynomial(matrix * (1 if exact == factor else 1.0), s)
    values = list(P.eigenvals())
    assert len(values) == Poly(factor, s).degree()
    check_chains(P, values[-1], (1, 2))


def test_chains_elsewhere():
    P = MatrixPolynomial([[s**2 - 2, 1], [0, s - 0.5]], s)
    assert P.jordan_chains(S.Half) != []
    with pytest.raises(InputError, match="not an eigenvalue"):
        P.jordan_chains(1.414)
    with pytest.raises(InputError, match="variable"):
        P.jordan_chains(s + 1)
    Q = MatrixPolynomial([[s**2 - 2, 1], [0, s]], s)
    assert Q.jordan_chains(3) == [] and Q.jordan_chains(float("inf")) == Q.jordan_chains(oo) != []


def test_eigenvectors_of_a_rectangular_polynomial():
    matrix = hidden(random.Random(1), rectangular([1, s**2 - 2], (2, 3)))
    for given_matrix, dimension in ((matrix, 2), (matrix.T, 1)):
        found = MatrixPolynomial(given_matrix, s).eigenvects()
        assert [(value, count, len(vectors)) for value, count, vectors in found] == [
            (-sqrt(2), 1, dimension),
            (sqrt(2), 1, dimension),
        ]
        assert all((given_matrix.subs(s, value) * v).expand().is_zero_matrix for value, _, vs in found for v in vs)


COMPANION = Matrix([[s, -1], [a, s + 1]])


@pytest.mark.parametrize(
    "blocks",
    [
        [Matrix([[s - 2]]), jordan_block(2, s - 2, -1), -eye(1), jordan_block(3, -1, s)],
        [jordan_block(2, s - a, -1), jordan_block(2, -1, s)],
        [Matrix([[s - sqrt(2)]]), -eye(1)],
        [COMPANION, -eye(1)],
        [diag(COMPANION, COMPANION) - jordan_block(4, 0, 1) ** 2],
        [jordan_block(2, -1, s)],
    ],
)
def test_weierstrass_form(blocks):
    form = diag(*blocks)
    matrix = hidden(random.Random(5), form, (0, 1, -1))
    W, U, V = MatrixPolynomial(matrix, s, O.chebyshev_u()).weierstrass_form()
    assert same(W, form) and same(U * matrix * V, form) and not (U.has(s) or V.has(s))


def test_weierstrass_refusals():
    for matrix, error in [([[s, 1]], NotSquareError), ([[s, s], [1, 1]], SingularError), ([[s**2]], InputError)]:
        with pytest.raises(error, match="Weierstrass"):
            MatrixPolynomial(matrix, s).weierstrass_form()


def test_display(tmp_path):
    found = MatrixPolynomial([[(s - a) ** 2, 0, 0], [0, (s - a) * (s**2 + b), s - a]], s).eigenstructure()
    lines = [line.split() for line in pretty(found, use_unicode=False).splitlines() if line.strip()]
    assert lines[0] == ["rank", "2"] and ["s", "-", "a", "1,", "2"] in lines and lines[-1][-1] == "none"
    assert pickle.loads(pickle.dumps(found)) == found
    assert_fits_the_page(tmp_path, [found], found.to_latex())


def test_a_long_eigenstructure_is_summarised():
    found = MatrixPolynomial([[s - 10**5000]], s).eigenstructure()
    assert str(found).startswith("<Eigenstructure of rank 1;") and found.finite == {s - 10**5000: (1,)}
