"""What a user does with a result that is an ordinary expression or matrix in x.

One of float input prints rounded, but keeps its exact value for `subs`, `evalf`, `diff`, `lambdify`, a pickle and the
package's constructors. So each value must be right by itself, however its terms cancel. What SymPy rebuilds from the
printed terms is only as good as those, and ends the chain.
"""

from tests.differential.drawing import ANY_DEGREE, listed, parse
from tests.differential.oracle import derivative, mp, x
from tests.differential.steps import CSE, FED_BACK, SREPR, constant, exact, operation, put

RESULTS = ("polynomial result", "rational result", "transfer function", "response", "result")
OBJECTS = ("scalar", "matrix", "member", "rational", "toeplitz")
READ_BACK = "sympify(srepr(v), locals=package_names())"


def draw_point(draw, v, binary=False):
    """Among the eigenvalues of a plant, and otherwise in the interval. A `binary` one is the same as a double."""
    if v.kind in ("response", "result"):
        point = complex(draw.choice([draw.uniform(0.01, 0.1), draw.uniform(0.1, 1.5)]))
    elif v.plant:
        point = v.plant.eigenvalue(draw.randrange(v.plant.size))
        point += draw.choice([0, 0, draw.uniform(-0.1, 0.1), complex(draw.gauss(0, 0.1), draw.gauss(0, 0.1))])
    else:
        point = complex(float(parse(draw.point(v.interval))) + draw.uniform(0.01, 0.02), draw.choice([0, 0, 0.3]))

    def written(part):
        odd = 2 * round(256 * part) + 1  # a round number might be a pole
        if binary:
            return repr(odd / 512)
        return f"Rational({odd}, 512)" if exact(draw.typed) or draw.chance(0.2) else repr(round(part, places) + 2e-5)

    places = draw.choice([4, 8, 17])
    parts = [written(part) + unit for part, unit in [(point.real, ""), (point.imag, "*I")] if part]
    return " + ".join(parts or [written(0)])


@operation(*RESULTS, weight=5)
def value_of_a_result(draw, v):
    point = draw_point(draw, v)
    code = draw.choice([f"v.subs(x, {point})", f"v.subs(x, {point})", f"v.xreplace({{x: S({point})}})"])
    if not constant(draw.typed) or (exact(draw.typed) and draw.chance(0.5)):
        return v.end(code, put(v.model, x, point))
    if draw.chance(0.4) or exact(draw.typed):
        code = draw.choice([f"{code}.evalf()", f"v.evalf(subs={{x: {point}}})"])
    elif draw.chance(0.2):
        code = f"v.evalf().subs(x, {point})"
    return v.end(code, put(v.model, x, point), digits=15, sharp=True)


@operation(*RESULTS, weight=4, only=lambda typed: constant(typed) and (typed.floats or typed.tame))
def lambdify_a_result(draw, v):
    """After `cse` the terms are summed in doubles: the degree must be low, and values nearby set the tolerance."""
    points = [draw_point(draw, v, binary=True) for _ in range(3)]
    models = [put(v.model, x, point) for point in points]
    points = [point.replace("*I", "j") for point in points]
    if draw.typed.floats or (v.kind == "polynomial result" and v.degree > 12 and v.shape == (1, 1)):
        options, judged = "", {"digits": 12, "sharp": True}
    else:
        options = ", cse=True"
        judged = {"topic": CSE, "allowance": lambda at: max(1, *(mp.norm(g(at), mp.inf) for g in models)) / 10**8}
    if draw.chance(0.5):
        code = f"lambdify(x, v{options})({points[0]})"
        return v.end(code if v.shape == (1, 1) else f"Matrix({code})", models[0], **judged)
    i, j = (draw.randrange(count) for count in v.shape)
    entry = "v" if v.shape == (1, 1) else f"v[{i}, {j}]"
    code = f"on_an_array(lambdify(x, {entry}{options}), {listed(points)})"
    return v.end(code, lambda at: mp.matrix([model(at)[i, j] for model in models]), **judged)


@operation(*RESULTS, weight=2, only=lambda typed: not typed.differentiated)
def differentiate_a_result(draw, v):
    kind = {"transfer function": "rational result", "response": "result"}.get(v.kind, v.kind)
    return v.then("v.diff(x)", derivative(v.model, x), kind=kind)


@operation(*RESULTS, "condition", "general", weight=1.5)
def pickle_a_result(draw, v):
    return v.then("pickle.loads(pickle.dumps(v))")


@operation(*RESULTS, *OBJECTS, "triple", "general", weight=1.5, topic=SREPR)
def read_back(draw, v):
    """The text of an object holds its exact values. That of an expression holds the printed ones."""
    is_printed = draw.typed.floats and v.kind in RESULTS
    if v.kind in ("response", "result") and not is_printed:
        # A sum over roots is now SymPy's, which cannot be lambdified and loses the digits that cancel.
        point = draw_point(draw, v)
        return v.end(f"{READ_BACK}.subs(x, {point}).evalf(40)", put(v.model, x, point), digits=15)
    return v.end(READ_BACK) if is_printed else v.then(READ_BACK)


@operation(*RESULTS, *OBJECTS, "general", weight=1.5, only=exact, topic=CSE)
def common_subexpressions(draw, v):
    return (v.then if v.kind in (*RESULTS, "general") else v.end)("through_cse(v)")


@operation("formula", weight=3, only=lambda typed: typed.tame)
def rebuild_a_formula(draw, v):
    """The printed formula may divide by an entry, so none may be zero on a range of its symbols."""
    if exact(draw.typed) and draw.chance(0.5):
        return v.end("through_cse(v)", topic=CSE)
    return v.end(READ_BACK, topic=SREPR)


# Back into a constructor.


@operation("polynomial result", weight=6, topic=FED_BACK)
def polynomial_from_a_result(draw, v):
    basis = draw.basis(max(v.degree, 1), ANY_DEGREE)
    if v.shape != (1, 1):
        code = f"MatrixPolynomial({draw.choice(['v', 'v.tolist()'])}, x, {basis.text})"
        # An entry without a symbol is rounded once, which may change a rank.
        return v.then(code) if draw.typed.floats else v.then(code, kind="matrix", basis=basis)
    if draw.chance(0.3):
        return v.then(f"MatrixPolynomial([[v]], x, {basis.text}){draw.choice(['.det()', '[0, 0]'])}")
    code = f"BasisPolynomial(v, x, {basis.text})"
    return v.then(code) if v.plant else v.then(code, kind="scalar", basis=basis)


@operation("rational result", "transfer function", weight=4, topic=FED_BACK)
def rational_matrix_from_a_result(draw, v):
    code = f"RationalMatrix({'[[v]]' if v.shape == (1, 1) else draw.choice(['v', 'v.tolist()'])}, x)"
    if draw.chance(0.3):
        code = f"RationalMatrix({code}.to_transfer_function_matrix(), x)"
    return v.then(code + "[0, 0]" * (v.shape == (1, 1)))


@operation("scalar", "matrix", "rational", weight=2, max_degree=60)
def entries(draw, v):
    if v.kind == "scalar":
        return v.then("v.as_expr()", kind="polynomial result")
    kind = "rational result" if v.kind == "rational" else "polynomial result"
    if v.shape == (1, 1) or draw.chance(0.3):
        i, j = (draw.randrange(count) for count in v.shape)
        return v.then(f"v[{i}, {j}]", lambda at: v.model(at)[i : i + 1, j : j + 1], kind=kind, shape=(1, 1))
    return v.then(draw.choice(["v.as_explicit()", "Matrix(v.tolist())"]), kind=kind)
