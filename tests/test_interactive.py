"""The package in a real isympy and a real Jupyter kernel."""

import inspect
import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
import sympy
from nbclient import NotebookClient

import sympy_lfo
from sympy_lfo.inputs import check_substitution

ROOT = Path(__file__).parents[1]

SESSION = """
L = OrthogonalBasis.laguerre(alpha, monic=True)
P = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s)
print("literal", type(2).__name__)
print("coeffs", P.leverrier(L).det.coeffs)
P.leverrier(L).det
p = MatrixPolynomial.from_coeffs([1, 1/2, 3], z, HermiteInterpolationBasis([0, 1], [2, 1]))
q = MatrixPolynomial.from_coeffs([1, 2, 1], z, BernsteinBasis(2))
print("verified", StandardTriple.algebraic(p, q, c).verify(z*p*q + c))
print("roots", len(polyeig(gallery.mandelbrot(5, z)**2*z + 1).values), q.neigenvals(3))
print("grid", pseudospectrum(q, re=(-1, 3/2), points=7).values.shape)
print("toeplitz", BandedToeplitz.symmetric([2, -1], 10).det())
print("completions", get_ipython().Completer.attr_matches("P.lev"))
"""


@pytest.fixture(autouse=True)
def _private_profile(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", str(ROOT), prepend=os.pathsep)
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.setenv("PYTHONUTF8", "1")


def typed_into_isympy(text, options=("--ext=sympy_lfo",)):
    command = [sys.executable, "-m", "isympy", "-I", "--", "--simple-prompt", "--colors=nocolor", *options]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", timeout=300)
    assert "Traceback" not in done.stdout + done.stderr, done.stdout + done.stderr
    return done.stdout


@pytest.mark.parametrize(("options", "first"), [(["--ext=sympy_lfo"], ""), ([], "%load_ext sympy_lfo")])
def test_isympy(options, first):
    shown = typed_into_isympy(first + SESSION, options)
    for line in [
        "literal Integer",
        "coeffs (-(alpha + 1)*(alpha + 2), -2*(alpha + 2), -1)",
        "2⋅(α + 2)⋅L̂",
        "verified True",
        "roots 31 [-0.366, 1.37]",
        "grid (7, 7)",
        "toeplitz 11",
        "completions ['P.leverrier']",
    ]:
        assert line in shown, shown


JACOBI = """J = OrthogonalBasis.jacobi(alpha, beta)
result = MatrixPolynomial.pencil(diag(1, 1, 0), ones(3), s).leverrier(J)
print(latex(result))
print(latex(result.subs(beta, 0)))
print("coeffs", result.det.subs(beta, 0).coeffs)
print("functions", beta(2, 3).rewrite(gamma), zeta(2))
g = gamma
print("plain", g(5), g + 1, gamma(x).replace(gamma, zeta), RootSum(x**3 + x + 1, gamma).fun(2))
%unload_ext sympy_lfo
print("unloaded", type(beta).__name__)
"""


def test_the_jacobi_derivation_needs_no_set_up_in_isympy():
    shown = typed_into_isympy(JACOBI)
    alpha, beta, s = sympy.symbols("alpha beta s")
    P = sympy_lfo.MatrixPolynomial.pencil(sympy.diag(1, 1, 0), sympy.ones(3), s)
    general, special = (P.leverrier(sympy_lfo.OrthogonalBasis.jacobi(alpha, b)) for b in (beta, 0))
    assert r"(\alpha,\beta)" in sympy.latex(general) and sympy.latex(general) in shown
    assert r"(\alpha,0)" in sympy.latex(special) and sympy.latex(special) in shown
    coeffs = sympy.sympify(shown.split("coeffs ")[1].splitlines()[0])
    total = sum(c * sympy.jacobi(k, alpha, 0, s) for k, c in enumerate(coeffs))
    assert sympy.cancel(total - (s * sympy.diag(1, 1, 0) - sympy.ones(3)).det()) == 0
    assert "plain 24 gamma + 1 zeta(x) 1" in shown
    assert "functions 1/12 pi**2/6" in shown and "unloaded FunctionClass" in shown


@pytest.mark.parametrize("name", ["beta", "gamma", "zeta"])
def test_elsewhere_the_error_has_the_cure(name):
    function, s = getattr(sympy, name), sympy.Symbol("s")
    for call in (
        lambda: sympy_lfo.OrthogonalBasis.jacobi(1, function),
        lambda: sympy_lfo.MatrixPolynomial([[s, function]], s),
        lambda: sympy_lfo.MatrixPolynomial([[s]], function),
        lambda: sympy_lfo.BandedToeplitz.symmetric([function, 1], 3),
        lambda: check_substitution(function, 0),
        lambda: check_substitution(s, function),
    ):
        with pytest.raises(sympy_lfo.InputError, match=rf"{name} = Symbol\('{name}'\)$"):
            call()
    check_substitution(function, sympy.sin)


def test_notebook_results_arrive_as_latex():
    notebook = nbformat.read(ROOT / "doc" / "examples" / "tour.ipynb", as_version=4)
    greek = "%reset -f\n%reload_ext sympy_lfo\nfrom sympy import *", "OrthogonalBasis.jacobi(gamma, zeta)(7, beta)"
    notebook.cells += map(nbformat.v4.new_code_cell, greek)
    NotebookClient(notebook, timeout=300).execute()
    assert r"P^{(\gamma,\zeta)}_{7}" in notebook.cells[-1].outputs[0].data["text/latex"]
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    formulas = [output.data.get("text/latex", "") for output in outputs if "data" in output]
    for piece in (r"\hat{L}^{(\alpha)}_{2}", r"\hat{P}^{(\alpha,\beta)}_{1}", r"\operatorname{adj}", "C_{1} &="):
        assert any(piece in formula for formula in formulas), piece
    assert any("image/png" in output.get("data", {}) for output in outputs)


def test_help_has_something_for_every_name():
    for name in sympy_lfo.__all__:
        item = getattr(sympy_lfo, name)
        assert item.__doc__, name
        ours = [c for c in getattr(item, "__mro__", ()) if c.__module__.startswith("sympy_lfo")]
        for member in {member for c in ours for member in vars(c) if not member.startswith("_")}:
            value = inspect.getattr_static(item, member)
            if inspect.isroutine(value) or isinstance(value, property):
                inherited = any(member in vars(c) for c in item.__mro__ if c not in ours)
                assert inherited or inspect.getdoc(getattr(item, member)), f"{name}.{member}"
