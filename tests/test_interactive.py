"""The package in a real isympy and a real Jupyter kernel."""

import inspect
import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import sympy_lfo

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


@pytest.mark.parametrize(("options", "first"), [(["--ext=sympy_lfo"], ""), ([], "%load_ext sympy_lfo")])
def test_isympy(options, first):
    command = [sys.executable, "-m", "isympy", "-I", "--", "--simple-prompt", "--colors=nocolor", *options]
    done = subprocess.run(command, input=first + SESSION, capture_output=True, encoding="utf-8", timeout=300)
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
        assert line in done.stdout, done.stdout + done.stderr
    assert "Traceback" not in done.stdout + done.stderr


def test_notebook_results_arrive_as_latex():
    notebook = nbformat.read(ROOT / "doc" / "examples" / "tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    formulas = [output.data.get("text/latex", "") for output in outputs if "data" in output]
    for piece in (r"\hat{L}^{(\alpha)}_{2}", r"\hat{P}^{(\alpha,\beta)}_{1}", r"\operatorname{adj}", "C_{0} &="):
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
