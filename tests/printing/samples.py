"""A seeded set of every kind of thing that is laid out."""

from functools import cache

from sympy import (
    BlockMatrix,
    Eq,
    Float,
    Function,
    I,
    Identity,
    Integer,
    Integral,
    Matrix,
    MatrixSymbol,
    Piecewise,
    Rational,
    Sum,
    Symbol,
    ZeroMatrix,
    cos,
    diag,
    exp,
    expand,
    eye,
    ones,
    prod,
    rootof,
    sin,
    sqrt,
    symbols,
)

from sympy_lfo import (
    BandedToeplitz,
    BernsteinBasis,
    LagrangeBasis,
    MatrixPolynomial,
    MonomialBasis,
    NewtonBasis,
    StandardTriple,
    gallery,
    leverrier_charpoly,
    transfer_function,
)
from tests.support import O, a, alpha, b, beta, k, random_polynomial, s

c, n, y = symbols("c n y")
JACOBI = O.jacobi(alpha, beta, monic=True)
LAGUERRE = O.laguerre(alpha, monic=True)
PUBLISHED = Matrix([[1, -4, -1, -4], [2, 0, 5, -4], [-1, 1, -2, 3], [-1, 4, -1, 6]])
PENCIL = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s)
LONG = expand((a + 2 * b - c + 1) ** 4) + 1


def chain(count):
    masses, springs = symbols(f"m_1:{count + 1}"), symbols(f"k_1:{count + 1}")
    return gallery.mass_spring(masses, springs, s, dampers=[c] + [0] * (count - 1))


@cache
def ordinary():
    """Expressions and matrices, to be shown in powers of s."""
    return {
        "determinant": chain(3).det(),
        "inverse": chain(2).inv(),
        "larger_inverse": chain(3).inv(),
        "transfer": transfer_function(chain(4), [0, 0, 0, 1], [0, 0, 0, 1])[0],
        "unfactored_denominators": Matrix([[1 / (s**2 + 3 * s + 2), a / (s + 1)], [1 + 1 / s, s / (2 * s + 4)]]),
        "nested": (s + a) * (s - b) ** 2 - 3 * (s + 1) ** 3 / a,
        "pentadiagonal": BandedToeplitz.symmetric([a, b, c], n).det(),
        "pentadiagonal_generic": BandedToeplitz.symmetric([a, b, c], n).det(generic=True),
        "root_sum": BandedToeplitz({-1: 1, 0: a, 1: 3, 2: b}, n).det(generic=True),
        "response": exp(-a * s) * (LONG * sin(sqrt(LONG) * s) - cos(sqrt(LONG) * s) ** 2 / b) + (1 - I) * s,
        "long_root": 1 / sqrt(LONG) - LONG ** Rational(2, 3) + (LONG + s) ** n + a ** LONG.subs({b: 0, c: 1}),
        "many_poles": -(s + a) / prod(s + j * b + c for j in range(1, 12)),
        "sum": 2 * Sum(a**k / (LONG + k) + k * LONG, (k, 0, n)) - Sum(k, (k, 1, n)) * Sum(b**k, (k, 1, 3)),
        "cases_in_a_sum": 1 + s * Piecewise((LONG, a > 1), (1 / LONG, (b < 0) | Eq(LONG, 0)), (s - 1, True)),
        "long_numbers": Integer(7) ** 150 * s - Rational(3**200, 2**301) + s**2 * 2**n * 3**n * 5,
        "subtracted_digits": a
        - 7**150
        + Sum(Integer(7) ** 150, (k, 1, 3)) * 2
        + (Integer(3) ** 300 + 1) ** (n / 7 - 1),
        "floats": -0.5 * s**2 + Float("1.5e-20") * (a + 1) * s - 2.5 * s + sqrt(2).evalf(90),
        "by_powers": (alpha * eye(5) + Matrix(5, 5, lambda i, j: (i * i + 3 * j) % 7 - 3)) ** 3,
        "many_columns": Matrix(3, 40, lambda i, j: (i + 1) * j**2 - 50),
        "many_rows": Matrix(61, 61, lambda i, j: i + 1 if abs(i - j) == 1 else 0),
        "long_entries": Matrix(3, 3, lambda i, j: (-1) ** i * (LONG + i * j) / (j + 1)),
        "common_factor": (a + 1) ** 2 * Matrix([[2, 4 * b], [6, 0]]) / (3 * b + 9),
    }


@cache
def derivations():
    own = O.from_recurrence(k, k + a, a * k, name="C")
    small = PUBLISHED[:3, :3]
    return {
        "laguerre": leverrier_charpoly(PUBLISHED, s, LAGUERRE),
        "jacobi": leverrier_charpoly(PUBLISHED, s, O.jacobi(alpha, beta)),
        "chebyshev": leverrier_charpoly(PUBLISHED, s, O.chebyshev_t()),
        "legendre": leverrier_charpoly(small, s, O.legendre(monic=True, interval=(0, a))),
        "gegenbauer": leverrier_charpoly(small, s, O.gegenbauer(a)),
        "bessel": leverrier_charpoly(small, s, O.bessel(a, monic=True)),
        "hermite": leverrier_charpoly(small, s, O.hermite()),
        "own": leverrier_charpoly(small, s, own),
        "shifted": leverrier_charpoly(small, s, MonomialBasis(a)),
        "newton": leverrier_charpoly(small, s, NewtonBasis([1, a, 2])),
        "bernstein": leverrier_charpoly(small, s, BernsteinBasis(3)),
        "single": leverrier_charpoly([[a]], s, LAGUERRE),
        "pencil": PENCIL.leverrier(LAGUERRE),
        "powers": PENCIL.leverrier(),
        "quadratic": random_polynomial(1, 2, 2).leverrier(JACOBI),
    }


@cache
def triples():
    first, second = random_polynomial(1, 2, 2, LagrangeBasis([-1, 0, 1])), random_polynomial(2, 2, 2, JACOBI)
    return {"blocks": StandardTriple.algebraic(first, second, eye(2)), "mandelbrot": gallery.mandelbrot(6, s)}


@cache
def others():
    """What is compiled but not read back."""
    A, B = MatrixSymbol("A", n, n), MatrixSymbol("B", n, n)
    blocks = BlockMatrix([[s * Identity(n) - A * B.T, ZeroMatrix(n, n)], [LONG * (A + B).inv(), -B]])
    return [
        blocks,
        [Eq(Function("f")(s), LONG), Eq(LONG + y, s), Eq(Symbol("z_1"), Integral(LONG * sin(s), (s, 0, 1)))],
        {rootof(y**5 + 10**30 * (y**4 + y**3 + y**2) + 1, 0): 1, sqrt(LONG): 2},
        (PUBLISHED, PENCIL, PUBLISHED * a**2, [s, LONG]),
        (LONG > 0) & (a * b > c),
        BandedToeplitz.symmetric([LONG, b, c], n + 1),
        BandedToeplitz({-7: a, 0: LONG, 9: 1}, n),
        MatrixPolynomial(s * eye(12) + ones(12), s),
        random_polynomial(3, 3, 2).det_in_basis(JACOBI),
    ]
