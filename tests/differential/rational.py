"""Operations that only a `RationalMatrix` has."""

from tests.differential.objects import matrix_polynomial, rational_matrix
from tests.differential.steps import operation


@operation("rational", weight=4, max_degree=2, square=True)
def rational_arithmetic(draw, v):
    other = rational_matrix(draw, v.shape) if draw.chance(0.6) else matrix_polynomial(draw, v.shape, 1)
    code, combine = draw.choice(
        [
            (f"v + {other.code}", lambda p, q: p + q),
            (f"{other.code} - v", lambda p, q: q - p),
            (f"v*{other.code}", lambda p, q: p * q),
            (f"{other.code}*v", lambda p, q: q * p),
        ]
    )
    return v.then(code, lambda at: combine(v.model(at), other.model(at)), degree=v.degree + 1)


@operation("rational", weight=4, max_degree=1, only=lambda typed: typed.tame)
def from_its_parts(draw, v):
    forms = [
        "v.numerator/v.denominator",
        "(lambda N, D: N*RationalMatrix(D).inv())(*v.right_fraction())",
        "(lambda D, N: RationalMatrix(D).inv()*N)(*v.left_fraction())",
        "(lambda E, A, B, C, D: C*RationalMatrix(x*E - A, x).inv()*B + D)(*v.realization())",
    ]
    return v.end(draw.choice(forms[:-1] if draw.typed.floats else forms))  # a realization is plain numbers, rounded
