"""The first line of a case: an object and its model. To add a class, add a function to `OBJECTS`."""

from tests.differential import degrees, oracle, systems
from tests.differential.drawing import listed, listed_briefly, parse, parsed
from tests.differential.oracle import k, m, members, mp, scalar, x
from tests.differential.plain import number, numbers, spec_at
from tests.differential.steps import Step


def series_model(basis, coeffs):
    tables = [parsed(rows) for rows in coeffs]

    def model(at):
        values = members(spec_at(basis.spec, at), basis.count, at[x])
        return mp.matrix(
            [
                [mp.fdot((number(c, at), value) for c, value in zip(entry, values) if c) for entry in zip(*row)]
                for row in zip(*tables)
            ]
        )

    return model


def scalar_polynomial(draw, degree=None):
    degree = degree or draw.choice([1, 2, 2, 3, 4, 6, draw.randrange(15, 61), draw.randrange(15, 61)])
    basis = draw.basis(degree)
    density, richness = (0.8, 0.4) if degree <= 6 else (draw.choice([0.05, 1]), 0)
    coeffs = [draw.entry(richness) if draw.chance(density) else "0" for _ in range(degree)] + [draw.entry(0.6)]
    code = f"BasisPolynomial.from_coeffs({listed_briefly(coeffs)}, x, {basis.text})"
    return Step(code, "scalar", series_model(basis, [[[c]] for c in coeffs]), degree=degree, basis=basis)


def matrix_polynomial(draw, shape=None, degree=None):
    shape = shape or draw.choice([(1, 1), (2, 2), (2, 2), (2, 2), (3, 3), (2, 3)])
    degree = degree or (1 if 3 in shape else draw.choice([1, 1, 2]))
    basis = draw.basis(degree)
    coeffs = [draw.matrix(*shape) for _ in range(basis.count)]
    code = f"MatrixPolynomial.from_coeffs({listed(coeffs)}, x, {basis.text})"
    return Step(code, "matrix", series_model(basis, coeffs), shape, degree, basis)


def typed_matrix(draw):
    """Entries in powers of x, most of them single terms, so that a degree or a rank hangs on one of them."""
    size, basis = draw.choice([1, 2, 2, 3]), draw.basis(2)
    entries = draw.matrix(size, size, richness=0.6)
    entries = [[f"({e})*x**{draw.randrange(3)}" for e in row] for row in entries]
    code = f"MatrixPolynomial({listed(entries)}, x, {basis.text})"
    return Step(code, "matrix", lambda at: numbers(parsed(entries), at), (size, size), 2, basis)


def rational_matrix(draw, shape=None):
    """Poles lie off the real line, where no point is drawn, and recur, so that entries share them."""
    shape = shape or draw.choice([(1, 1), (2, 2), (2, 2), (2, 3)])
    below = ["1", "x**2 + 1", "x**2 + 1", "2*x**2 + x + 3", "(x**2 + 1)**2"]
    entries = [
        [f"(({e})*x**{draw.randrange(3)} + {draw.number()})/({draw.choice(below)})" for e in row]
        for row in draw.matrix(*shape)
    ]
    code = f"RationalMatrix({listed(entries)}, x)"
    return Step(code, "rational", lambda at: numbers(parsed(entries), at), shape, 1)


def zero_divisors(draw):
    """Neither entry of the diagonal is zero, but their product is."""
    first, second = draw.choice([("Abs(r) + r", "Abs(r) - r"), ("1 + (-1)**n", "1 - (-1)**n")])
    entries = [[f"({first})*x**{draw.randrange(2)}", draw.choice(["0", "x"])], ["0", second]]
    code = f"MatrixPolynomial({listed(entries)}, x)"
    if draw.chance(0.5):
        return Step(f"{code}.inv()", None, lambda at: oracle.inverse(numbers(parsed(entries), at)), may_warn=True)
    return Step(f"{code}.rank()", None, lambda at: scalar(oracle.rank(numbers(parsed(entries), at))), may_warn=True)


def member(draw):
    degree = draw.choice([1, 2, 3, 4, draw.randrange(15, 61)])
    basis = draw.basis(degree)
    model = series_model(basis, [[["0"]]] * degree + [[["1"]]])
    return Step(f"{basis.text}({degree}, x)", "member", model, degree=degree, basis=basis)


def hahn(draw):
    """The recurrence of DLMF 18.22.2 as a user types it. At k = 0 it has 0/0 if alpha + beta is 0 or -1."""
    halves = draw.choice([(1, -1), (-1, 1), (0, 0), (-1, -1), (1, 3), (4, 1)])
    (p, q), size, degree = (f"Rational({half}, 2)" for half in halves), draw.randint(5, 9), draw.randint(1, 3)
    s = f"Rational({sum(halves)}, 2)"
    A = f"(k + {s} + 1)*(k + {p} + 1)*({size} - k)/((2*k + {s} + 1)*(2*k + {s} + 2))"
    C = f"k*(k + {s} + {size + 1})*(k + {q})/((2*k + {s})*(2*k + {s} + 1))"
    code = f"(lambda A, C: OrthogonalBasis.from_recurrence(k, A + C, -C, -A))({A}, {C})({degree}, x).doit()"
    alpha, beta = (mp.mpf(half) / 2 for half in halves)
    return Step(code, None, lambda at: scalar(oracle.hahn(degree, alpha, beta, size, at[x])))


def broken_into_lines(draw):
    """SymPy's line breaker takes the sign off each term of a sum, and here a polynomial is one term."""
    text = " + ".join(f"{draw.choice([draw.integer, draw.rational])()}*x**{j}" for j in range(draw.randint(2, 4)))
    factor = draw.choice(["-1", "-1", "-1", "1", "-2"])
    total = f"(a + {factor}*y).subs(y, BasisPolynomial({text}, x, OrthogonalBasis.chebyshev_t()))"
    right = parse(f"a + {factor}*({text})")
    return Step(f"from_latex(multiline_latex(y, {total}))", None, lambda at: scalar(number(right, at)))


def companion(draw):
    size = draw.choice([1, 2])
    polynomial = matrix_polynomial(draw, (size, size))
    return polynomial.then(f"{polynomial.code}.standard_triple()", kind="triple")


def nested_triple(draw):
    text = f"x*(x + {draw.entry()})**2*(x - {draw.number()}) + {draw.entry()}"
    return Step(f"linearize({text}, x)", "triple", lambda at: scalar(number(parse(text), at)), degree=4)


def toeplitz_model(band, size):
    def model(at):
        count = int(number(size, at))
        values = {offset: number(parse(text), at) for offset, text in band.items()}
        return mp.matrix([[values.get(j - i, 0) for j in range(count)] for i in range(count)])

    return model


def _toeplitz(band, size, kind):
    diagonals = ", ".join(f"{offset}: {text}" for offset, text in band.items())
    return Step(f"BandedToeplitz({{{diagonals}}}, {size})", kind, toeplitz_model(band, size), (size, size))


def toeplitz(draw):
    size = draw.choice([2, 3, 3, 5, draw.randrange(20, 51)])
    offsets = draw.choice([(-1, 0, 1), (-1, 0, 1), (0, 1), (-1, 0, 2), (-2, -1, 0, 1)] if size < 6 else [(-1, 0, 1)])
    band = {offset: draw.entry(0.4 if size < 6 else 0) for offset in offsets}
    if size >= 6 and draw.chance(0.7):
        band[0] = draw.choice(["pi/2", "sqrt(2)", "log(3)"])
        band[-1] = band[1]
    return _toeplitz(band, size, "toeplitz")


def toeplitz_of_any_size(draw):
    """Small whole numbers beside `a`, so that substitution often lands on a special case of the formula."""
    side = draw.choice(["1", "1", "-1", "2"])
    band = draw.choice(
        [
            {-1: side, 0: "a", 1: side},
            {-1: side, 0: "a", 1: side},
            {-1: "a", 0: draw.choice(["2", "-2", "4"]), 1: "1"},
            {-1: draw.entry(), 0: draw.entry(), 1: side},
            {-2: "1", -1: side, 0: "a", 1: side, 2: "1"},
            {-1: "1", 0: draw.integer(), 1: draw.integer(), 2: "1"},
        ]
    )
    return _toeplitz(band, m, "any size")


def formula_at_a_special_band(draw):
    """A closed form in unknowns of some sort, which then get values that make its characteristic roots meet."""
    values = draw.choice([(2, 1), (2, -1), (3, 0), (6, -4, 1), (6, 4, 1), (2, 0, -1), (3, 1, 0)])
    names = draw.choice([("f(0)", "f(1)", "f(2)"), ("w[0]", "w[1]", "w[2]"), ("a", "y", "f(x)")])[: len(values)]
    pairs = [f"({name}, {value})" for name, value in zip(names, values)]
    band = {sign * offset: str(value) for offset, value in enumerate(values) for sign in (1, -1)}
    code = f"BandedToeplitz.symmetric({listed(names)}, m).det().subs({listed(pairs)})"
    return Step(code, None, lambda at: scalar(oracle.det(toeplitz_model(band, m)(at))))


def block_family(draw):
    """The model gives A_k above B_k."""
    size = draw.choice([1, 2])
    diagonal = ["1", "2", "k", "k + b", "sqrt(k)", "I", *(["0.7"] if draw.floats else [])]
    A = [
        [draw.choice(diagonal) if i == j else draw.number() if i < j else "0" for j in range(size)] for i in range(size)
    ]
    B = draw.matrix(size, size)
    B[0][0] = draw.choice([B[0][0], str(k)])
    code = f"OrthogonalMatrixPolynomials(k, {listed(A)}, {listed(B)})"
    return Step(code, "family", lambda at: numbers(parsed(A + B), at), (size, size))


OBJECTS = {
    scalar_polynomial: 7,
    matrix_polynomial: 3,
    typed_matrix: 3,
    rational_matrix: 2,
    zero_divisors: 0.3,
    member: 3,
    hahn: 0.3,
    broken_into_lines: 0.1,
    companion: 1,
    nested_triple: 0.5,
    toeplitz: 2,
    toeplitz_of_any_size: 2,
    formula_at_a_special_band: 0.3,
    block_family: 1,
    systems.many_states: 2,
    systems.response: 1.2,
    systems.stability: 0.4,
    degrees.general_formula: 2,
    degrees.sum_over_degrees: 0.2,
}
"""Each with its share of the cases."""
