"""What a notebook is sent renders in KaTeX and MathJax. To install them: ``npm install`` in `renderers`."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from sympy import Function, Matrix, Ne, Piecewise, Symbol, eye, latex, ones, sqrt, symbols

from sympy_lfo import BasisPolynomial, MatrixPolynomial, RationalMatrix, falling_powers, gallery
from tests.linearization.named_blocks.test_block_contract import OBJECTS as BLOCKS
from tests.objects import OBJECTS
from tests.printing import samples
from tests.printing.test_pages import NAMED
from tests.support import O, a, assert_fits_the_page, b, random_polynomial, s

RENDERERS = Path(__file__).parent / "renderers"


def failures(formulas):
    if not shutil.which("node") or not (RENDERERS / "node_modules").is_dir():
        pytest.skip("Node, KaTeX or MathJax is not installed")
    command = ["node", RENDERERS / "render.js"]
    done = subprocess.run(command, input=json.dumps(formulas), capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr[-2000:]
    return json.loads(done.stdout)


def sent(objects):
    return {name: obj._repr_latex_().strip("$") for name, obj in objects.items()}


def test_the_check_sees_errors():
    found = failures({"good": r"\frac{1}{2}", "unknown": r"\nothing", "macros": r"a\!" * 400})
    assert {name: set(errors) for name, errors in found.items()} == {
        "unknown": {"KaTeX", "MathJax"},
        "macros": {"KaTeX"},
    }


def test_every_kind_of_object():
    pencil = MatrixPolynomial([[s - a, b], [0, s - 1]], s)
    ordinary = [*samples.ordinary().values(), *samples.others()]
    objects = {
        **OBJECTS,
        **samples.derivations(),
        **samples.triples(),
        **{f"blocks_{name}": obj for name, obj in BLOCKS.items()},
        **{f"named_{i}": member for i, member in enumerate(NAMED)},
        **{f"falling_{i}": falling_powers(value, s) for i, value in enumerate(ordinary)},
        **{f"as_it_is_{i}": value for i, value in enumerate(ordinary) if hasattr(value, "_repr_latex_")},
        "eigenstructure": pencil.eigenstructure(),
        "recurrence": O.hermite(monic=True).leverrier_recurrence(*symbols("n k"))[0],
        "response": MatrixPolynomial(s**3 + a * s + 1, s).impulse_response(Symbol("t")),
        "summary": gallery.mandelbrot(200, s),
    }
    assert failures(sent(objects)) == {}


def test_the_largest_objects_that_are_shown_in_full():
    f = Function("foo")(a)
    objects = {
        "mandelbrot": gallery.mandelbrot(5, s),
        "pencil": MatrixPolynomial(s * eye(12) - 12 * ones(12), s),
        "widest_pencil": random_polynomial(1, 31, 1),
        "triple": random_polynomial(1, 6, 4).standard_triple(),
        "derivation": random_polynomial(1, 7, 1).leverrier(O.chebyshev_t()),
        "many_matrices": MatrixPolynomial.from_coeffs([[[j + 1, 1]] for j in range(999)], s),
        "many_lines": BasisPolynomial.from_coeffs([10**40 + j for j in range(1200)], s),
        "roots": MatrixPolynomial(Matrix(31, 31, lambda i, j: sqrt(2) * a * (s + i + j)), s),
        "functions": RationalMatrix(Matrix(24, 24, lambda i, j: f + i * j), s),
        "conditions": falling_powers(Piecewise(*[(j, Ne(a, j) & Ne(b, j)) for j in range(150)]), s),
    }
    formulas = sent(objects)
    assert [name for name, formula in formulas.items() if len(formula) < 1000] == [], "these are summaries"
    assert failures(formulas | sent({"one_more": objects["many_matrices"] * (s + 1)})) == {}


def test_macros_that_are_spelled_out_compile(tmp_path):
    f, named = Function("foo"), Symbol(r"\text{a\,b}")
    many = falling_powers([sum(f(j) ** 2 * sqrt(2) * a for j in range(60)), Ne(named, 0)], s)
    assert r"\operatorname" not in latex(many) and r"\neq" not in latex(many) and r"\text{a\,b}" in latex(many)
    assert_fits_the_page(tmp_path, [many])
