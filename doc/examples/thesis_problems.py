"""The test problems of Chan (2019), sections 4.5 and 6.2, as exact triples."""

from sympy import Matrix, Rational, Symbol, eye, sqrt

from sympy_lfo import BernsteinBasis, LagrangeBasis, MatrixPolynomial, OrthogonalBasis, StandardTriple

z = Symbol("z")
algebraic = StandardTriple.algebraic


def matrices(size, text, unit=1):
    """Square matrices from their entries, row by row, in multiples of `unit`."""
    entries = [int(word) * unit for word in text.split()]
    return [Matrix(size, size, entries[i : i + size**2]) for i in range(0, len(entries), size**2)]


def polynomial(size, text, basis=None, unit=1):
    return MatrixPolynomial.from_coeffs(matrices(size, text, unit), z, basis)


def five_by_five():
    """The coefficients of a and b in z a b + I, chosen so that three coefficients of the product vanish."""
    *A, B0 = matrices(
        5,
        """
        -81 -98 -76 -4 29   -38 -77 -72 27 44   -18 57 -2 8 92     87 27 -32 69 -31   33 -93 -74 99 67
        76 20 31 94 -16     -44 -61 -50 12 -9   24 -48 -80 -2 -50  65 77 43 50 -22    86 9 25 10 45
        70 82 12 22 60      -32 72 -62 14 -95   -1 42 -33 16 -20   52 18 -68 9 -25    -13 -59 -67 99 51
        -38 -63 12 21 -82   91 -26 45 90 -70    -1 30 -14 80 41    63 10 60 19 91     -23 22 -35 88 29
        -15 10 -83 10 -4    2 -44 9 -61 5       -88 26 88 -26 -91  99 -3 95 -20 -44   -59 -62 63 -78 -38
        """,
    )
    B3 = A[3].inv()
    B2 = -B3 * A[2] * B3
    return A, [B0, -B3 * (A[1] * B3 + A[2] * B2), B2, B3]


def lagrange_and_chebyshev():
    """The last example of section 4.5. Its constant is not printed, and is taken as I."""
    values = """
        -16 -8 -8  -8 -8 8  0 -8 -8        -7 -4 -10  -6 -1 4  0 -6 -7
        -13 4 -2  -14 1 -4  0 -14 -5       -16 8 8  -24 8 -8  0 -24 8
    """
    a = polynomial(3, values, LagrangeBasis([Rational(k, 2) for k in (-2, -1, 1, 2)]), Rational(1, 8))
    series = "0 -1 0 1 -1 -1 -1 1 0    0 1 0 -1 -1 1 0 -1 -1    1 -1 0 -1 -1 -1 0 -1 0    1 0 0 0 1 0 0 0 1"
    return algebraic(a, polynomial(3, series, OrthogonalBasis.chebyshev_t()), eye(3))


def quadratic_factors():
    """a and b of example (6.5), which is z a b + I."""
    texts = [
        """4615 923 8391 1533 4590 5133 9339 4703 3931    665 3310 346 251 7981 3070 844 8489 2307
        1961 6483 6803 8701 4791 4333 8227 951 2917""",
        """1018 8888 7178 4186 6231 6527 6902 650 5154    4264 1536 7465 8109 5541 5062 7240 3980 3853
        2322 4092 8949 8038 554 5337 3854 4454 6937""",
    ]
    return [polynomial(3, text, unit=Rational(1, 10_000)) for text in texts]


def chapter_six():
    """The five examples by their equation numbers. The last one's constant is not printed; it borrows that of 6.8."""
    unit = Rational(1, 10_000)
    nested = [
        "5674 8245 9688 9596   6463 4766 3796 9119   149 4716 1567 5430    597 8896 6580 1096",
        "4378 9852 2802 6088   2537 5450 1326 8278   8370 2037 8333 5444   8749 8564 1210 8998",
        "2179 4742 770 8350    4694 5027 4138 1254   1323 6030 8705 2653   8648 4578 581 7222",
        "3390 5270 4012 8942   7784 2788 694 3794    8647 2399 4200 5977   4794 9347 8985 8179",
    ]
    a, b, c, d = (polynomial(2, text, unit=unit) for text in nested)
    c0, c1, c2 = matrices(2, "7089 8997 7432 652   3359 8281 43 5074   3662 5348 2266 2895", unit)
    bernstein, nodes = BernsteinBasis(2), LagrangeBasis([-1, -sqrt(2) / 2, 0, sqrt(2) / 2, 1])
    constant = Matrix([[14, 25], [76, 66]])
    return {
        "6.5, quadratic factors": algebraic(*quadratic_factors(), eye(3)),
        "6.6, singular leading coefficient": algebraic(
            polynomial(2, "17 78 1 77   43 59 6 18   73 26 54 92   76 7 89 19"),
            polynomial(2, "74 78 70 51   43 86 62 68   53 71 30 39   1 1 2 2"),
            Matrix([[94, 1], [82, 1]]),
        ),
        "6.7, two levels": algebraic(algebraic(a, b, c0), algebraic(c, d, c1), c2),
        "6.8, Bernstein": algebraic(
            polynomial(2, "73 59 61 44   25 2 43 61   96 4 10 89", bernstein),
            polynomial(2, "25 82 1 15   88 36 10 60   59 65 67 44", bernstein),
            constant,
        ),
        "6.9, monomial and Lagrange": algebraic(
            polynomial(2, "44 20 18 62   27 95 56 72   68 78 96 61"),
            polynomial(2, "95 27 6 99   78 69 48 42   39 39 22 3   48 98 34 56   85 47 41 83", nodes),
            constant,
        ),
    }
