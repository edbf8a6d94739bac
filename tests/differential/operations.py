"""The later lines of a case. To add an operation, write a function under `@operation`.

It takes the `Draw` and the `Step` so far, and gives the next `Step`. Where that is an ordinary expression in x,
`results` may take it further.
"""

from tests.differential import oracle, rational, results
from tests.differential.drawing import ANY_DEGREE, listed, parse, parsed
from tests.differential.objects import matrix_polynomial, scalar_polynomial
from tests.differential.oracle import NEGLIGIBLE, a, derivative, k, m, mp, powers, scalar, x
from tests.differential.plain import number, numbers, spec_at
from tests.differential.steps import OPERATIONS, after, constant, determinant, exact, operation, put, times

__all__ = ["OPERATIONS", "rational", "results"]

POLYNOMIALS = ("scalar", "matrix")
SCALARS = ("scalar", "member")
IN_X = ("scalar", "matrix", "member")
EVERY_CLASS = (*IN_X, "rational", "triple", "leverrier", "toeplitz", "any size", "family")


def substitution(draw, symbol, text):
    forms = [f"v.subs({symbol}, {text})", f"v.xreplace({{{symbol}: S({text})}})", f"v.replace({symbol}, S({text}))"]
    return draw.choice([forms[0], *forms])


# Every class.


@operation(*EVERY_CLASS, weight=4, only=lambda typed: typed.symbols)
def substitute(draw, v):
    symbol = draw.choice(sorted(draw.typed.symbols, key=str))
    values = {
        "a": ["Rational(9, 10)", "0.9", "1.1", draw.double(), "2", "sqrt(2)", "r + 1"],
        "b": ["Rational(3, 7)", "0.6", repr(draw.uniform(0.1, 2)), "3"],
        "r": ["-2", "Rational(1, 3)", "-0.35"],
        "n": ["4", "-31", "45"],
    }
    text = draw.choice(values[symbol.name])
    return v.then(substitution(draw, symbol, text), put(v.model, symbol, text))


@operation(*EVERY_CLASS)
def round_trip(draw, v):
    return v.then(draw.choice(["pickle.loads(pickle.dumps(v))", "eval(srepr(v))", "v.func(*v.args)"]))


@operation(*IN_X, "rational")
def rename(draw, v):
    """There and back through a variable with an index."""
    return v.then("(v.subs(x, w[y])*y).subs(y, 2).subs(w[2], x)", times(v.model, "2"))


@operation(*IN_X, "toeplitz", "rational", weight=2, max_degree=4)
def rewrite(draw, v):
    return v.then(draw.choice(["expand(v)", "v.expand()", "factor(v)", "simplify(v)", "v.doit()"]))


@operation(*IN_X, "toeplitz", "rational", weight=2)
def evalf(draw, v):
    digits = draw.choice([15, 15, 30])
    if v.kind in SCALARS and draw.chance(0.2):
        return v.end("nfloat(v/3)", times(v.model, "Rational(1, 3)"), digits=15)
    return v.end(f"v.evalf({digits})", digits=15 if draw.typed.floats else digits)


# Arithmetic and bases.


@operation(*POLYNOMIALS, weight=3, square=True)
def arithmetic(draw, v):
    low = draw.choice([1, 2])
    other = scalar_polynomial(draw, low) if v.kind == "scalar" else matrix_polynomial(draw, v.shape, 1)
    sign = draw.choice("+-*" if v.degree <= 4 else "+-")
    combine = {"+": lambda p, q: p + q, "-": lambda p, q: p - q, "*": lambda p, q: p * q}[sign]
    degree = v.degree + other.degree if sign == "*" else max(v.degree, other.degree)
    return v.then(f"v {sign} {other.code}", lambda at: combine(v.model(at), other.model(at)), degree=degree)


@operation(*POLYNOMIALS, "toeplitz", "rational")
def scale(draw, v):
    text = draw.entry(0.4 if v.degree <= 6 and v.shape[0] <= 6 else 0)
    return v.then(f"v*({text})", times(v.model, text))


@operation(*POLYNOMIALS, "triple", "rational", max_degree=2, square=True)
def square(draw, v):
    return v.then("v**2", after(lambda p: p * p, v.model), degree=2 * v.degree)


@operation(*POLYNOMIALS, weight=2)
def change_basis(draw, v):
    return v.then(f"v.to_basis({draw.basis(max(v.degree, 1)).text})")


@operation(*SCALARS, weight=3)
def construct_again(draw, v):
    basis = draw.choice([draw.basis(max(v.degree, 1)).text, v.basis.text if v.basis.count > v.degree else "None"])
    if draw.chance(0.5):
        return v.then(f"BasisPolynomial(v, x, {basis})", kind="scalar")
    return v.then(f"MatrixPolynomial([[v]], x, {basis})", kind="matrix")


# Values and calculus.


@operation(*IN_X, "rational", weight=3)
def value(draw, v):
    point = draw.point(v.interval)
    called = v.kind != "member" and draw.chance(0.4)
    return v.end(f"v({point})" if called else substitution(draw, x, point), put(v.model, x, point))


@operation(*SCALARS, weight=2, only=constant)
def digits_of_a_value(draw, v):
    point = f"{draw.point(v.interval, exact=True)} + {draw.choice(['sqrt(2) - 1', 'pi - 3', 'log(2)/9'])}"
    return v.end(f"N(v.subs(x, {point}))", put(v.model, x, point), digits=15)


@operation(*SCALARS, weight=2)
def value_of_a_product(draw, v):
    """The factors are well conditioned on every interval, since SymPy evaluates them in doubles."""
    factor, point = draw.choice(["sin(x/1000)", "exp(x/100)", "1/(x**2 + 1)"]), draw.point(v.interval)
    return v.end(f"(v*({factor})).subs(x, {point})", put(times(v.model, factor), x, point))


@operation(*IN_X, "rational", weight=2)
def differentiate(draw, v):
    symbol = draw.choice([x, *sorted(draw.typed.symbols & {a, oracle.b}, key=str)])
    return v.then(draw.choice([f"v.diff({symbol})", f"diff(v, {symbol})"]), derivative(v.model, symbol))


@operation(*SCALARS, weight=2)
def integrate(draw, v):
    ends = [draw.point(v.interval, exact=True) for _ in range(2)]

    def model(at):
        low, high = (number(parse(end), at) for end in ends)
        weights = [(high**j - low**j) / j for j in range(1, v.degree + 2)]
        return oracle.combination(weights, powers(v.model, v.degree, at))

    return v.end(f"integrate(v, (x, {ends[0]}, {ends[1]}))", model)


@operation(*SCALARS, weight=2, max_degree=4, only=lambda typed: exact(typed) and typed.tame)
def difference_quotient(draw, v):
    point = draw.point(v.interval, exact=True)
    code = f"limit((v - v.subs(x, {point}))/(x - {point}), x, {point})"
    return v.end(code, put(derivative(v.model, x), x, point))


@operation(*IN_X, "rational", max_degree=6)
def divided_difference(draw, v):
    return v.end("(v - v.subs(x, y))/2", lambda at: (v.model(at) - put(v.model, x, "y")(at)) / 2)


def has_a_limit_in_a(typed):
    """SymPy leaves the limit of an undefined function open."""
    return exact(typed) and typed.tame and a in typed.symbols and not typed.undefined


@operation(*IN_X, "rational", max_degree=2, only=has_a_limit_in_a)
def limit_in_a_parameter(draw, v):
    return v.end("v.limit(a, 2)", put(v.model, a, "2"))


@operation(*SCALARS, max_degree=4, only=lambda typed: typed.tame)
def series(draw, v):
    slope = derivative(v.model, x)
    code = draw.choice(["series(v, x, 0, 2).removeO()", "(v + O(x**2)).removeO()"][: 2 if v.kind == "scalar" else 1])
    return v.end(code, lambda at: put(v.model, x, "0")(at) + put(slope, x, "0")(at) * at[x])


@operation(*IN_X, "rational", only=lambda typed: constant(typed) and (typed.floats or typed.tame))
def lambdify(draw, v):
    point = repr(round(512 * float(parse(draw.point(v.interval)))) / 512)  # a double that is its own decimal
    code = f"lambdify(x, v)({point})"
    return v.end(f"Matrix({code})" if v.kind in ("matrix", "rational") else code, put(v.model, x, point), digits=12)


# Coefficients, and SymPy's polynomial tools.


@operation(*POLYNOMIALS, weight=3)
def degree(draw, v):
    def at_place(at):
        coeffs = powers(v.model, v.degree, at)
        return max((j for j, c in enumerate(coeffs) if mp.norm(c, mp.inf) > NEGLIGIBLE), default=-1)

    places = draw.places if draw.typed.symbols else draw.places[:1]
    return v.end("Max(v.degree(), -1)", lambda at: scalar(max(map(at_place, places))), may_warn=True)


@operation(*POLYNOMIALS, weight=2, max_degree=6)
def coefficient_in_a_basis(draw, v):
    basis, index = draw.basis(max(v.degree, 1), ANY_DEGREE), draw.randint(0, v.degree)
    forms = [f"(lambda c: c[{index}] if len(c) > {index} else 0*c[0])(v.to_basis({basis.text}).coeffs)"]
    if basis.spec.kind not in ("monomial", "taylor"):
        forms.append(f"v.to_basis({basis.text}).coeff({basis.text}({index}, x))")
    return v.end(
        draw.choice(forms), lambda at: oracle.coefficient(v.model, spec_at(basis.spec, at), basis.count, index, at)
    )


@operation("scalar", weight=2, max_degree=6)
def coefficient_of_a_power(draw, v):
    j = draw.randint(0, v.degree)
    forms = [f"v.coeff(x, {j})", f"collect(v, x, evaluate=False).get(x**{j}, 0)"]
    forms += [f"{function}(v, x).nth({j})" for function in ("Poly", "poly")]
    return v.end(draw.choice(forms), lambda at: powers(v.model, v.degree, at)[j])


@operation("scalar", weight=4, max_degree=3, only=lambda typed: exact(typed) and typed.tame)
def common_factor(draw, v):
    factor, wrapper = f"(x - {draw.integer()})", draw.choice(["BasisPolynomial", "Subclass"])
    return v.end(f"degree(gcd({wrapper}(v*{factor}, x), {factor}, x), x)", lambda at: scalar(1))


@operation("scalar", max_degree=3, only=lambda typed: exact(typed) and typed.tame)
def solve(draw, v):
    code = draw.choice(["solve(v + 2*y, y, simplify=False)[0]", "linsolve([v + 2*y], y).args[0][0]"])
    return v.end(code, times(v.model, "Rational(-1, 2)"))


# Matrices.


@operation("matrix", "triple", "toeplitz", "rational", weight=5, max_degree=4, square=True)
def det(draw, v):
    if constant(draw.typed) and v.kind == "toeplitz":
        return v.end("v.det().n()", determinant(v.model), digits=15)
    kind = {"toeplitz": None, "rational": "rational result"}.get(v.kind, "polynomial result")
    return v.then("v.det()", determinant(v.model), kind=kind, shape=(1, 1), degree=v.degree * v.shape[0])


@operation("matrix", max_degree=3, square=True)
def det_in_basis(draw, v):
    degree = v.degree * v.shape[0]
    code = f"v.det_in_basis({draw.basis(max(degree, 1)).text})"
    return v.then(code, determinant(v.model), kind="scalar", shape=(1, 1), degree=degree)


@operation("matrix", max_degree=3, square=True)
def adjugate(draw, v):
    return v.then("v.adjugate()", after(oracle.adjugate, v.model), degree=v.degree * (v.shape[0] - 1))


@operation("matrix", "rational", weight=2, max_degree=2, square=True)
def inverse(draw, v):
    code = "v.inv()" + "[0, 0]" * (v.shape == (1, 1))
    return v.then(code, after(oracle.inverse, v.model), kind="rational result", may_warn=True)


@operation("matrix", "rational", weight=3, max_degree=4)
def rank(draw, v):
    def model(at):
        return scalar(max(oracle.rank(v.model(place)) for place in draw.places))

    return v.end("v.rank()", model, may_warn=True)


@operation(*POLYNOMIALS, weight=3, max_degree=3, square=True, only=lambda typed: constant(typed) and typed.tame)
def eigenvalues(draw, v):
    """They give back the monic determinant, to more digits than a double has."""
    det = determinant(v.model)

    def model(at):
        coeffs = [c[0, 0] for c in powers(det, v.degree * v.shape[0], at) if abs(c[0, 0]) > NEGLIGIBLE]
        return det(at) / (coeffs[-1] if coeffs else mp.zero)

    # A singular matrix has eigenvalues too, where its rank drops, but no determinant to give back.
    product = "Mul(*[Add(x, -e, evaluate=False) for e in v.neigenvals(25)], evaluate=False)"
    return v.end(f"{product} if not v.is_Matrix or v.is_regular else v.inv()", model, digits=24)


@operation("matrix", "rational", max_degree=2, square=True)
def among_ordinary_matrices(draw, v):
    size = v.shape[0]
    forms = [f"diag(v, 1)[:{size}, :{size}]", f"Matrix.hstack(eye({size}), v)[:, {size}:]", f"eye({size}).solve(v)"]
    return v.end(draw.choice([*forms, "Matrix(v)", f"eye({size})*v", f"zeros({size}) + v"]))


@operation("matrix", "toeplitz", "rational", square=True)
def trace(draw, v):
    return v.end("trace(v)", after(lambda p: scalar(mp.fsum(p[i, i] for i in range(p.rows))), v.model))


@operation("matrix", "toeplitz", "triple", "rational")
def transpose(draw, v):
    return v.then("v.transpose()", after(lambda p: p.T, v.model), shape=v.shape[::-1])


@operation("matrix", "toeplitz", "rational", weight=2)
def slices(draw, v):
    rows, cols = (draw.choice([":", "::2", "::2", ":1", "::-1", "-1:"]) for _ in range(2))

    def cut(items, text):
        return items[slice(*[int(part) if part else None for part in text.split(":")])]

    return v.end(
        f"v[{rows}, {cols}]", after(lambda p: mp.matrix([cut(r, cols) for r in cut(p.tolist(), rows)]), v.model)
    )


# Triples, Leverrier-Faddeev and block families.


@operation("triple", weight=3, max_degree=2)
def compose(draw, v):
    other, c = matrix_polynomial(draw, v.shape, 1), draw.matrix(*v.shape)
    return v.then(
        f"x*v*{other.code}.standard_triple() + Matrix({listed(c)})",
        lambda at: v.model(at) * other.model(at) * at[x] + numbers(parsed(c), at),
        degree=v.degree + 2,
    )


@operation("matrix", weight=2, max_degree=2, square=True)
def leverrier(draw, v):
    """The model stays that of the matrix."""
    return v.then(f"v.leverrier({draw.basis(3, ANY_DEGREE).text})", kind="leverrier")


@operation("leverrier", weight=4)
def part_of_a_result(draw, v):
    if draw.chance(0.5):
        return v.then("v.det", determinant(v.model), kind="scalar", shape=(1, 1), degree=v.degree * v.shape[0])
    return v.then("v.adjugate", after(oracle.adjugate, v.model), kind="matrix", degree=v.degree * (v.shape[0] - 1))


@operation("family", weight=4)
def block_polynomial(draw, v):
    count, size = draw.randint(1, 3), v.shape[0]
    basis = draw.basis(count)

    def model(at):
        before, now = mp.zeros(size), mp.eye(size)
        for j in range(count):
            here, above = v.model(at | {k: mp.mpf(j)}), v.model(at | {k: mp.mpf(j + 1)})
            rest = now * at[x] - here[size:, :] * now - here[:size, :].H * before
            before, now = now, oracle.inverse(above[:size, :]) * rest
        return now

    return v.then(f"v.polynomial({count}, x, {basis.text})", model, kind="matrix", degree=count, basis=basis)


# Toeplitz matrices and their closed forms.


@operation("toeplitz", only=exact)
def substitute_a_number(draw, v):
    """The size is no entry, so it stays."""
    size = v.shape[0]
    return v.end(f"v.subs({size}, {size + 2}).rows", lambda at: scalar(size))


@operation("any size", weight=12)
def closed_form(draw, v):
    return v.then("v.det()", determinant(v.model), kind="formula", shape=(1, 1))


@operation("formula", weight=3, only=lambda typed: a in typed.symbols and not typed.undefined)
def calculus_at_a_special_value(draw, v):
    point, size = draw.choice(["2", "2", "-2", "-2", "4", "1", "0"]), draw.randint(2, 4)
    sized = put(v.model, m, str(size))
    if draw.chance(0.25):
        return v.end(f"limit(v.subs(m, {size}), a, {point})", put(sized, a, point))
    return v.end(f"v.diff(a).subs(a, {point}).subs(m, {size})", put(derivative(sized, a), a, point))


@operation("formula", weight=2, only=lambda typed: typed.symbols == {a})
def float_in_a_formula(draw, v):
    point, size = draw.choice([draw.decimal, draw.double])(), draw.choice([5, 40, 60])
    return v.end(f"v.subs(a, {point}).subs(m, {size}).n()", put(put(v.model, m, str(size)), a, point), digits=15)


@operation("formula", only=lambda typed: constant(typed) and typed.tame)
def lambdify_a_formula(draw, v):
    size = draw.randint(2, 9)
    nearby = [put(v.model, m, str(j)) for j in (size, size + 1, size + 2)]
    return v.end(
        f"lambdify(m, v)({size})", nearby[0], allowance=lambda at: max(abs(g(at)[0, 0]) for g in nearby) / 10**8
    )
