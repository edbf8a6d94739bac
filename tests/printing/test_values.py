"""What is printed reads back, with its abbreviations resolved, to the value that it came from."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sympy import (
    Add,
    Eq,
    Matrix,
    Mul,
    Pow,
    Rational,
    RootSum,
    S,
    Symbol,
    chebyshevt,
    chebyshevu,
    latex,
    sin,
    sqrt,
    sympify,
)

from sympy_lfo import BasisPolynomial, falling_powers, to_latex
from tests.objects import MATRICES, SCALARS
from tests.printing import samples
from tests.printing.reader import Page, agree
from tests.printing.samples import c, n
from tests.support import a, alpha, b, beta, k, s

WIDTHS = [345, 229]
POINT = {a: Rational(2, 7), b: Rational(3, 5), c: Rational(-4, 3), s: Rational(5, 11), n: S(5)}
POINT |= {alpha: Rational(7, 3), beta: Rational(1, 13)}
POINT |= {Symbol(f"{x}_{j}"): Rational(j + 1, ord(x) - 100) for x in "mk" for j in range(1, 5)}
CHEBYSHEV = {"U": chebyshevu, "T": chebyshevt}


def page(text, point=POINT, members=CHEBYSHEV, size=1):
    return Page(text, {latex(x).replace("{", "").replace("}", ""): v for x, v in point.items()}, members, size)


def members_of(point, *bases):
    """How the members of these bases are written, with their values."""
    letters = {
        re.match(r"\\hat\{.\}|\\mathrm\{.*?\}|\\?\w+?(?=[_^])|", latex(basis(1, s)))[0]: basis for basis in bases
    }
    return {
        letter.replace("{", "").replace("}", "") if "hat" in letter else letter: (
            lambda j, x, basis=basis: basis.subs(point).polynomial(j, x)
        )
        for letter, basis in letters.items()
        if letter != "s"
    }


def value_at(expr, point):
    over_roots = {
        part: Add(*[part.fun(root) for root in part.poly.as_expr(k).subs(point).as_poly(k).nroots(40)])
        for part in expr.atoms(RootSum)
    }
    return expr.xreplace(over_roots).subs(point).doit()


@pytest.mark.parametrize("width", [*WIDTHS, 150])
@pytest.mark.parametrize("name", samples.ordinary())
def test_ordinary_results(name, width):
    expr = samples.ordinary()[name]
    assert agree(page(to_latex(expr, s, width)).first(), value_at(expr, POINT))


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize(
    "values",
    [(2, 0, 0), (2, 1, 0), (3, 1, 0), (2, 0, 1), (-2, 0, 1), (3, 0, 1), (6, 4, 1), (4, -3, 1), (4, 3, 1), (3, 2, 1)],
)
def test_each_branch_of_the_pentadiagonal_formula(values, width):
    point = POINT | dict(zip((a, b, c), map(S, values)))
    matrix = Matrix(5, 5, lambda i, j: values[abs(i - j)] if abs(i - j) < 3 else 0)
    assert agree(page(to_latex(samples.ordinary()["pentadiagonal"], width=width), point).first(), matrix.det())


@pytest.mark.parametrize("width", [*WIDTHS, None])
@pytest.mark.parametrize("name", samples.derivations())
def test_every_equation_of_a_derivation_is_true(name, width):
    result = samples.derivations()[name]
    size, members = len(result.steps), members_of(POINT, result.family, result.det.basis)
    text = result.to_latex(width) if width else latex(result)
    read = page(text, POINT | {Symbol("lambda"): Rational(9, 4)}, members, size)
    last = next(name for name in read.definitions if re.fullmatch("[BG]_0", name))[0] + f"_{size}"
    read.definitions[last] = (["0", "I"], None)
    for sides in read.rows:
        for index in range(1, size + 1) if "k" in sides[0] else [0]:
            first, *others = [read.value(side, **({"k": S(index)} if index else {})) for side in sides]
            assert all(agree(first, other) for other in others), "".join(sides[0])
    det, adj = ([sides for sides in read.rows if word in sides[0][0]][-1] for word in ("det", "adj"))
    assert read.value(det[-1]) == result.det.as_expr().subs(POINT)
    assert read.value(adj[-1]) == result.adjugate.as_explicit().subs(POINT)


@pytest.mark.parametrize("width", WIDTHS)
@pytest.mark.parametrize("name", samples.triples())
def test_triples(name, width):
    triple = samples.triples()[name]
    read = page(triple.to_latex(width))
    shown = {"".join(sides[0]): sides[1] for sides in read.rows}
    for left, matrix in {"C_{1}": triple.C1, "C_{0}": triple.C0, "X": triple.X, "Y^{T}": triple.Y.T}.items():
        assert read.value(shown[left]) == matrix.subs(POINT)


@pytest.mark.parametrize(
    "name", [name for name in SCALARS | MATRICES if not re.search("hermite|interval|bernstein", name)]
)
def test_polynomials(name):
    p = (SCALARS | MATRICES)[name]
    plain = p.as_expr() if isinstance(p, BasisPolynomial) else p.as_explicit()
    assert agree(page(p.to_latex(150), members=members_of(POINT, p.basis)).first(), plain.subs(POINT))


def _branches(parts):
    evaluate = st.booleans()
    return st.one_of(
        st.builds(lambda terms, e: Add(*terms, evaluate=e), st.lists(parts, min_size=2, max_size=5), evaluate),
        st.builds(lambda terms, e: Mul(*terms, evaluate=e), st.lists(parts, min_size=2, max_size=4), evaluate),
        st.builds(Pow, parts, st.sampled_from([2, 3, -1, -2, S.Half, -S.Half, Rational(-3, 2), n, -n, n / 2])),
        st.builds(sin, parts),
    )


LEAVES = [a, b, s, -s, s**2, alpha + beta + 2, S(-1), S(2), S(12345), Rational(-2, 3), sqrt(2), S.ImaginaryUnit]
FORMULAS = st.recursive(st.sampled_from(LEAVES), _branches, max_leaves=25)


def is_tame(expr):
    values = [part.xreplace(POINT).evalf(20) for part in expr.atoms(Pow, sin, Add, Mul)]
    return all(v.is_finite and 1e-9 < abs(v) < 1e30 for v in values)


@given(FORMULAS.filter(is_tame), st.sampled_from([None, s]))
def test_any_formula(expr, var):
    assert agree(page(to_latex(expr, var, 150)).first(), expr.doit().subs(POINT))
    assert agree(sympify(str(falling_powers(expr, s)), {"beta": beta}).subs(POINT), expr.doit().subs(POINT))


@given(st.lists(FORMULAS.filter(is_tame), min_size=4, max_size=4), FORMULAS.filter(is_tame))
def test_any_matrix(entries, factor):
    matrix = Matrix(2, 2, entries) / factor
    assert agree(page(to_latex(matrix, s, 150)).first(), matrix.doit().subs(POINT))


def test_a_name_stands_for_its_value_everywhere():
    long = samples.LONG
    text = to_latex([Eq(Symbol("x"), sqrt(a + b + c + 1) + 1), Eq(Symbol("y"), long * sqrt(a + b + c + 1))], width=229)
    assert text.count(r"\sqrt") == 1
    assert agree(page(text).first(), (sqrt(a + b + c + 1) + 1).subs(POINT))


def test_names_avoid_the_users_symbols():
    mine = {Symbol(name): Rational(j + 2, 3) for j, name in enumerate(["u_1", "v", "d", "sigma", "r_1", "U_1"])}
    matrix = Matrix(2, 2, lambda i, j: (samples.LONG + i + 2 * j) * sqrt(Add(*mine)) / (samples.LONG + s))
    assert agree(page(to_latex(matrix, s, 229), POINT | mine, {}).first(), matrix.subs(POINT | mine))
