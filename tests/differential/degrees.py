"""Members and expansions whose degrees hold k and m, and may turn negative when those get values."""

from tests.differential.drawing import ANY_DEGREE, ON_INTERVAL, parse
from tests.differential.oracle import Spec, derivative, k, m, members, mp, scalar, x
from tests.differential.plain import number, spec_at
from tests.differential.steps import NEGATIVE_DEGREES, Step, exact, operation, put

DEGREES = ["m - k", "m - k", "m - 1", "k - 2", "m - 2*k", "2 - k", "m - k - 1"]
CONTINUOUS = [*ON_INTERVAL, "hermite", "hermite_prob", "laguerre"]
WITH_PRODUCTS = ["hermite", "hermite_prob", "gegenbauer", "legendre", "chebyshev_t", "chebyshev_u"]

# SymPy's own polynomials go on below 0: each has its family, and the sign and the degree that -j stands for.
REFLECTIONS = {
    "chebyshevt": ("chebyshev_t", lambda j: (1, j)),
    "chebyshevu": ("chebyshev_u", lambda j: (-1, j - 2)),
    "legendre": ("legendre", lambda j: (1, j - 1)),
}


def member_model(spec, degree, reflect=lambda j: (0, 0)):
    def model(at):
        index = int(number(parse(degree), at))
        sign, index = (1, index) if index >= 0 else reflect(-index)
        return scalar(sign * members(spec_at(spec, at), index + 1, at[x])[-1] if index >= 0 else 0)

    return model


def _member(draw, basis):
    degree = draw.choice(DEGREES)
    return f"{basis.text}({degree}, x)", member_model(basis.spec, degree)


def _times_a_polynomial(draw):
    basis, factor = draw.basis(5, ANY_DEGREE), draw.choice(["x", "x", "x**2", "(1 - 3*x)"])
    text, model = _member(draw, basis)
    return basis, f"{factor}*{text}", lambda at: model(at) * number(parse(factor), at)


def _derivative(draw):
    basis, order = draw.basis(5, CONTINUOUS), draw.choice([1, 1, 2])
    text, model = _member(draw, basis)
    for _ in range(order):
        model = derivative(model, x)
    return basis, f"{text}.diff(x, {order})", model


def _product(draw):
    basis = draw.basis(5, WITH_PRODUCTS)
    (text, model), other = _member(draw, basis), member_model(basis.spec, "m")
    return basis, f"{text}*{basis.text}(m, x)", lambda at: model(at) * other(at)


def _of_another_family(draw):
    return draw.basis(5, CONTINUOUS), *_member(draw, draw.basis(5, [*CONTINUOUS, "monomial"]))


def _of_sympy(draw):
    name, degree = draw.choice(list(REFLECTIONS)), draw.choice(DEGREES)
    family, reflect = REFLECTIONS[name]
    basis = draw.basis(5, [family, family, "hermite"])
    return basis, f"{name}({degree}, x)", member_model(Spec(family), degree, reflect)


def general_formula(draw):
    make = draw.choice([_times_a_polynomial, _times_a_polynomial, _derivative, _product, _of_another_family, _of_sympy])
    basis, text, model = make(draw)
    code = f"{basis.text}.expansion({text}, x)" if make is _of_sympy or draw.chance(0.8) else text
    return Step(code, "general", model, basis=basis, topic=NEGATIVE_DEGREES)


def sum_over_degrees(draw):
    basis, top, point = draw.basis(5, CONTINUOUS), draw.randint(1, 3), draw.choice(["1", "0", "-1", "x"])
    term = put(member_model(basis.spec, f"{top} - k"), x, point)
    code = f"Sum({basis.text}({top} - k, x), (k, 0, 4)).subs(x, {point}).doit()"

    def model(at):
        return scalar(mp.fsum(term(at | {k: mp.mpf(j)})[0, 0] for j in range(5)))

    return Step(code, None, model, basis=basis, topic=NEGATIVE_DEGREES)


@operation("general", weight=8)
def give_the_degrees(draw, v):
    values = draw.sample([(m, draw.randint(0, 4)), (k, draw.randint(0, 4))], 2)
    pairs = [f"{symbol}, {value}" for symbol, value in values]
    code = draw.choice([f"v.subs({pairs[0]}).subs({pairs[1]})", f"v.subs({dict(values)}, simultaneous=True)"])
    model = put(put(v.model, values[0][0], str(values[0][1])), values[1][0], str(values[1][1]))
    return v.end(f"{code}.doit()", model)


@operation("general", only=lambda typed: not typed.differentiated)
def differentiate_a_formula(draw, v):
    return v.then("v.diff(x)", derivative(v.model, x))


@operation("general", only=exact)
def value_before_the_degrees(draw, v):
    point = draw.choice([*map(str, v.interval), "0"])
    point = f"S({point!r})" if "/" in point else point
    return v.then(f"v.subs(x, {point}).doit()", put(v.model, x, point))
