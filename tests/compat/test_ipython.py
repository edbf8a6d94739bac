"""The rewriting of cells. `tests/test_interactive.py` checks that IPython applies it."""

import ast

import pytest
import sympy

from sympy_lfo.compat.ipython import GreekSymbols


def run_cell(text, transformer=None):
    """The value of the last line, where B and G are the symbols and `sympy.beta` is the function."""
    tree = ast.parse(f"from sympy import *\nfrom sympy_lfo import *\n{text}")
    tree = transformer.visit(tree) if transformer else tree
    tree.body[-1] = ast.Assign([ast.Name("result", ast.Store())], tree.body[-1].value)
    names = dict(zip("xBG", sympy.symbols("x beta gamma")), sympy=sympy, __name__="__main__")
    exec(compile(ast.fix_missing_locations(tree), "cell", "exec"), names)
    return names["result"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("x + beta*gamma - zeta", "x + B*G - Symbol('zeta')"),
        ("beta(beta, gamma)", "beta(B, G)"),
        ("(x + beta).subs(beta, 0), x.subs(x, gamma), beta.subs({beta: gamma})", "x, G, G"),
        ("(beta*gamma).subs([(beta, 1), (gamma, 2)]), (beta + 1).replace(beta, 2)", "2, 3"),
        ("(beta*gamma(x)).has(beta), (beta*gamma(x)).has(gamma), x.has(beta)", "True, True, False"),
        ("(beta + x).find(beta), [beta, x].count(beta), beta.name, beta.is_Symbol", "{B}, 1, 'beta', True"),
        ("[beta + k for k in range(2)], {beta}, {k: beta for k in 'a'}", "[B, B + 1], {B}, {'a': B}"),
        ("(lambda t, u=gamma: t*beta + u)(2), (lambda beta=beta: beta + 1)()", "2*B + G, B + 1"),
        ("def f(t):\n    return t + beta\nf(1)", "B + 1"),
        ("def f(t):\n    return t + beta\nbeta = 3\nf(1)", "4"),
        ("class C:\n    b = beta\nC.b", "B"),
        ("beta += 1\nbeta", "B + 1"),
        ("beta, gamma = gamma, beta\nbeta, gamma", "G, B"),
        ("f'{beta}', beta == B, beta in (x + B).free_symbols, (*[x], beta)", "'beta', True, True, (x, B)"),
        (
            "IndexedBase('w')[beta, 1], diff(beta**2, beta), {**{1: 2}, beta: 3}",
            "IndexedBase('w')[B, 1], 2*B, {1: 2, B: 3}",
        ),
        ("from sympy import beta\nfrom sympy import *\nbeta", "B"),
        ("b = beta\nb + 1, OrthogonalBasis.jacobi(x, b), (x*B).subs(b, 2)", "B + 1, OrthogonalBasis.jacobi(x, B), 2*x"),
        ("[p**2 for p in (x, beta, gamma)]", "[x**2, B**2, G**2]"),
        ("y = 0\nfor p, v in [(beta, 1), (gamma, 2)]:\n    y += v*p\ny", "B + 2*G"),
        ("(x + gamma).subs(gamma, zeta), (beta*beta(x, 2)).subs(beta, 3)", "x + Symbol('zeta'), 3*beta(x, 2)"),
        ("rule = {beta: 1}\n(B + G).subs(rule), (B + G).subs(zip([beta, gamma], [1, 2]))", "G + 1, 3"),
        ("def f(t):\n    return t + 1\nf(beta), f(t=gamma), Function('g')(beta)", "B + 1, G + 1, Function('g')(B)"),
        ("v = []\nv.append(beta)\nv, abs(beta), solve(beta - x, beta), beta > 1", "[B], abs(B), [x], B > 1"),
    ],
)
def test_greek_letters_are_symbols_where_a_value_belongs(typed, meant):
    assert run_cell(typed, GreekSymbols()) == run_cell(meant)


@pytest.mark.parametrize(
    "typed",
    [
        "beta(2, 3), factorial(x).rewrite(gamma), gamma(x).atoms(beta, gamma), gamma(x).count(gamma)",
        "isinstance(gamma(x), gamma), isinstance(x, (beta, gamma)), issubclass(gamma, Function)",
        "gamma(x).replace(gamma, sin), gamma(x).replace(gamma, lambda t: t), sin(x).replace(sin, gamma)",
        "gamma(x).subs(gamma, sin), gamma(x).subs({gamma: sin}), sin(x).subs([(sin, gamma)])",
        "gamma(x).func == gamma, type(gamma(x)) is gamma, zeta(x).func in (beta, zeta), sin != gamma",
        "list(map(gamma, [3, 4])), Matrix([4]).applyfunc(gamma), max([3, 4], key=gamma)",
        "[f(x) for f in (sin, gamma)], gamma.__doc__, beta.nargs",
        "help = lambda f: f\nhelp(beta)",
        "class g(gamma):\n    pass\ng(4)",
        "match gamma(x):\n    case gamma():\n        y = 1\ny",
        "beta = 2\nbeta + 1, [beta, sin], {beta: 1}",
        "from sympy import gamma\nf = gamma\nf(4)",
        "gamma = sympy.gamma\nf = gamma\nf(4)",
        "from math import gamma\nf = gamma\nf(4)",
        "(lambda gamma: [gamma])(sympy.gamma)",
        "gamma(x).replace(gamma, zeta), gamma(x).subs(gamma, zeta), gamma(x).subs({gamma: zeta})",
        "(gamma(x)*G).subs([(gamma, zeta), (x, 3)]), Matrix([zeta(x)]).replace(zeta, gamma, map=True)",
        "g = gamma\ng(5), gamma(x).has(g), factorial(x).rewrite(g), gamma(x).replace(g, sin)",
        "(x**2).replace(Pow, beta)",
        "class C:\n    def at(self, f):\n        return f(4)\nC().at(gamma)",
        "f, g = gamma, zeta\nh = g\nf(5), h(2)",
        "g = gamma\ng = sympy.zeta\n[g][0](2)",
        "RootSum(x**3 + x + 1, gamma), RootSum(x**3 + x + 1, func=zeta), FunctionMatrix(2, 2, beta)[1, 1]",
        "[f(4) for f in (gamma, zeta)], {n: f(n) for f, n in [(gamma, 3), (zeta, 2)]}",
        "y = 0\nfor f in [gamma, zeta]:\n    y += f(2)\ny",
        "def at(t, f, g=zeta):\n    return f(t) + g(t)\nat(4, gamma), at(2, f=zeta)",
        "import functools\nfunctools.reduce(beta, [x, 2]), functools.partial(beta, 2)(x)",
        "callable(gamma), type(zeta), getattr(beta, 'nargs'), list(filter(gamma, [1]))",
        "f = gamma(x).func\nf in (gamma, zeta), f is gamma, gamma in [f], gamma not in {f: 1}, [1, 2][0] in [gamma(1)]",
    ],
)
def test_functions_and_bound_names_are_left_alone(typed):
    assert run_cell(typed, GreekSymbols()) == run_cell(typed)
