"""Float input with many states, time responses and conditions for stability. `results` takes their chains further."""

from tests.differential.drawing import ANY_DEGREE, listed
from tests.differential.oracle import a, mp, scalar
from tests.differential.plants import Plant
from tests.differential.steps import FED_BACK, MANY_STATES, Step, operation, put


def draw_plant(draw, states, forms, doubles=True):
    degree, digits = draw.choice([1, 1, 2]), draw.choice([3, None] if doubles else [3])
    scale = draw.choice([1.1, 2.3, 0.7] if digits else [draw.uniform(0.5, 2.5)])
    return Plant(draw.choice(forms), max(states // degree, 1), degree, scale, digits, draw.randrange(1000))


def many_states(draw):
    states = draw.choice([20, draw.randint(20, 30), draw.randint(20, 40)])
    plant = draw_plant(draw, states, ["chain", "tridiagonal", "band", "dense"])
    code = f"MatrixPolynomial.from_coeffs({plant.text}, x)"
    return Step(code, "plant", None, (plant.size, plant.size), plant.degree, plant=plant, topic=MANY_STATES)


@operation("plant", weight=4)
def det_of_a_plant(draw, v):
    return v.then("v.det()", v.plant.det(), kind="polynomial result", shape=(1, 1), degree=v.plant.states)


@operation("plant")
def entry_of_an_inverse(draw, v):
    """The whole inverse is written for one entry, which takes long unless the matrix is small."""
    if v.plant.size > 20:
        return transfer_function(draw, v)
    i, j = (draw.randrange(v.plant.size) for _ in range(2))
    return v.then(f"v.inv()[{i}, {j}]", v.plant.inverse([i], [j]), kind="rational result", shape=(1, 1))


@operation("plant", weight=5)
def transfer_function(draw, v):
    """The first state is among the inputs and the outputs, so that no mode is hidden."""
    size, count = v.plant.size, draw.choice([1, 2])
    rows, cols = ([0, draw.randrange(1, size)][:count] for _ in range(2))
    code = f"transfer_function(v, eye({size})[:, {cols}], eye({size})[{rows}, :])" + "[0, 0]" * (count == 1)
    return v.then(code, v.plant.inverse(rows, cols), kind="transfer function", shape=(count, count))


@operation("plant", weight=0.5, topic=FED_BACK)
def plant_from_its_entries(draw, v):
    entries = draw.choice(["v.as_explicit()", "v.tolist()", "Matrix(v)"])
    return v.then(f"MatrixPolynomial({entries}, x, {draw.basis(5, ANY_DEGREE).text})")


@operation("transfer function", weight=4, topic=FED_BACK)
def mcmillan_degree(draw, v):
    """Entries whose denominators differ in the last digit would give a multiple of it."""
    matrix = "[[v]]" if v.shape == (1, 1) else draw.choice(["v", "v.tolist()"])
    code = f"RationalMatrix({matrix}, x)"
    if draw.chance(0.3):
        code = f"RationalMatrix({code}.to_transfer_function_matrix(), x)"
    return v.end(f"{code}.mcmillan_degree()", lambda at: scalar(v.plant.states))


# Time responses. Here x is the time.


def response(draw):
    """Exact input gives sums over roots. A whole impulse response is slow, so a long chain gets one initial value."""
    if draw.chance(0.5):
        size, degree = draw.choice([(3, 1), (3, 1), (4, 1), (2, 2)])
        plant = Plant(draw.choice(["tridiagonal", "dense"]), size, degree, 2, 0, draw.randrange(1000))
    else:
        plant = draw_plant(draw, draw.choice([2, 3, 4, 4, 6, 6, 8, 20]), ["chain", "tridiagonal", "band"])
    i, j = (draw.randrange(plant.size) for _ in range(2))
    if plant.states <= 6:
        call, model = f"impulse_response(x)[{i}, {j}]", plant.response(i, j)
    else:
        initial = [f"zeros({plant.size}, 1)"] * (plant.degree - 1) + [f"eye({plant.size})[:, {j}]"]
        call, model = f"solve_ode(x, initial={listed(initial)})[{i}]", plant.response(i, j, start=1)
    code = f"MatrixPolynomial.from_coeffs({plant.text}, y).{call}"
    topic = MANY_STATES if plant.states >= 20 else None
    return Step(code, "response", model, degree=plant.states, plant=plant, topic=topic)


@operation("response", weight=4, max_degree=4, topic=FED_BACK)
def response_as_a_forcing(draw, v):
    digits = 3 if draw.typed.floats else 0
    lag = Plant("chain", 1, draw.choice([1, 2]), draw.choice([0.35, 0.001] if digits else [1, 3]), digits, 0)
    code = f"MatrixPolynomial.from_coeffs({lag.text}, y).solve_ode(x, v, initial={[0] * lag.degree})[0]"
    return v.then(code, lag.response(0, 0, v.model), degree=v.degree + 4)


# Stability.


def stability(draw):
    """With many states, the conditions take seconds for full doubles."""
    states = draw.choice([4, 6, 8, 12, 20, 20])
    plant = draw_plant(draw, states, ["chain", "tridiagonal"], doubles=states < 10)
    corner = f"diag(a, zeros({plant.size - 1}))"
    code = f"(MatrixPolynomial.from_coeffs({plant.text}, x) + {corner}).stability_conditions()"
    return Step(code, "condition", plant.stability(), plant=plant, topic=MANY_STATES if plant.states >= 20 else None)


@operation("condition", weight=4)
def verdict_near_the_boundary(draw, v):
    form = draw.choice(["v.subs(a, {})", "v.subs(a, {})", "v.xreplace({{a: S({})}})", "lambdify(a, v)({})"])
    digits = draw.choice([2, 6, 11] if "lambdify" in form else [2, 6, 11, 17])
    point = repr(float(mp.nstr(v.plant.critical_corner(), digits)))
    return v.end(f"int(bool({form.format(point)}))", put(v.model, a, point))
