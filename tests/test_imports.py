"""What importing the package does, and the direction of its own imports."""

import ast
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest
import sympy

import sympy_lfo

ROOT = Path(sympy_lfo.__file__).parent
LAYERS = """errors limits kinds inputs compat ring algebra printing expressions symbolic_sizes native bases polynomials
structure leverrier linearization systems banded matrix_families numeric objects gallery interactive __init__""".split()  # noqa: SIM905


def run(program):
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT.parent)
    assert done.returncode == 0, done.stderr[-1500:]
    return done.stdout


def imported_by(path):
    package = ".".join(path.relative_to(ROOT.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    for path in ROOT.rglob("*.py"):
        layer = path.relative_to(ROOT).parts[0].removesuffix(".py")
        for top, *rest in (name.split(".") for name in imported_by(path)):
            if top == "sympy_lfo":
                assert LAYERS.index(rest[0]) <= LAYERS.index(layer), f"{path} imports {rest}"
            assert layer == "numeric" or top not in ("numpy", "scipy", "matplotlib", "tqdm"), f"{path} imports {top}"


def test_no_modules_import_each_other():
    paths = {".".join(path.relative_to(ROOT.parent).with_suffix("").parts): path for path in ROOT.rglob("*.py")}
    graph = {
        module: {name if name in paths else name.rpartition(".")[0] for name in imported_by(path)} & paths.keys()
        for module, path in paths.items()
    }
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        pytest.fail(" <- ".join(error.args[1]))


def test_importing_is_light_and_changes_nothing_in_sympy():
    program = """
import sys, sympy
from sympy.core.sympify import converter
from sympy.printing.latex import LatexPrinter
from sympy.printing.pretty.pretty import PrettyPrinter
def state():
    classes = [c for name in sympy.__all__ if isinstance(c := getattr(sympy, name), type)]
    classes += [LatexPrinter, PrettyPrinter, sympy.StrPrinter]
    return [{k: id(v) for k, v in vars(c).items()} for c in classes], dict(converter)
before = state()
import sympy_lfo
print(state() == before, sorted({"numpy", "scipy", "matplotlib", "tqdm"} & set(sys.modules)))
"""
    assert run(program) == "True []\n"


def test_no_name_shadows_sympy():
    assert set(sympy_lfo.__all__) & set(dir(sympy)) == set()


@pytest.mark.parametrize(
    ("absent", "call", "extra"),
    [
        ("numpy", "polyeig(P)", "numeric"),
        ("scipy", "pseudospectrum(P)", "numeric"),
        ("matplotlib", "polyeig(P).plot()", "plot"),
    ],
)
def test_a_missing_extra_is_named(absent, call, extra):
    program = f"""
import sys
sys.modules["{absent}"] = None
from sympy.abc import s
from sympy_lfo import *
P = MatrixPolynomial(s**2 - 2, s)
assert len(P.neigenvals()) == 2
try:
    {call}
except MissingExtraError as error:
    print(error)
"""
    assert f"[{extra}]" in run(program)


def test_the_errors_of_bad_input_can_be_caught_by_public_names():
    s = sympy.Symbol("s")
    with pytest.raises(sympy_lfo.NotRationalError):
        sympy_lfo.RationalMatrix([[sympy.exp(s)]], s)
    with pytest.raises(sympy_lfo.InputTypeError):
        sympy_lfo.MatrixPolynomial([["s + 1"]], s)
