"""Objects that a release wrote still open, and objects cross between processes.

To add the files of a new release, run ``python -m tests.test_stored`` with python-flint installed.
"""

import json
import os
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import pytest
from sympy import CRootOf, MatrixSymbol, Rational, Symbol, sqrt, srepr

import sympy_lfo
from sympy_lfo import BandedToeplitz, MatrixPolynomial, leverrier_charpoly, linearize
from sympy_lfo.linearization.nodes import KINDS
from tests.objects import MATRICES, OBJECTS, TRIPLES
from tests.support import O, a, s, x
from tests.test_contract import NAMES

FOLDER = Path(__file__).parent / "stored"
RELEASES = sorted(path.stem for path in FOLDER.glob("*.pickle"))

n = Symbol("n", integer=True, positive=True)
BLOCKS = MatrixPolynomial.from_coeffs([MatrixSymbol(f"A_{i}", n, n) for i in range(3)], s, O.legendre())
STORED = OBJECTS | {
    "blocks_polynomial": BLOCKS,
    "blocks_triple": s * BLOCKS.standard_triple() ** 2 + MatrixSymbol("C", n, n),
    "first_steps": leverrier_charpoly(MatrixSymbol("A", n, n), s, O.hermite(monic=True), steps=2),
    "discrete": O.hahn(a, 2, 7),
    "eigenstructure": MatrixPolynomial([[s, 1, 0], [0, s**2, s]], s).eigenstructure(),
    "closed_form": BandedToeplitz.symmetric([a, 1], n).det(generic=True),
    "root_sum": BandedToeplitz({-1: 1, 0: 3, 2: 1}, n).det(),
    "evaluated": MatrixPolynomial([[sqrt(a) * s, 1]], s).subs(a, 0.3),
    "triple_noted": linearize(s * (s + 1) ** 2 + a / 3, s).subs(a, 0.1),
    "rounded": MatrixPolynomial([[s + 1 / 3, a], [0.7, s]], s).inv()[0, 0],
    "rounded_condition": MatrixPolynomial(s**3 + a * s**2 + s + 0.3, s).stability_conditions(),
    "constant": MatrixPolynomial([[1, a], [a, 4]]),
    "expansion": O.hermite().expansion(x**n, x),
    "inverse_entry": BandedToeplitz.symmetric([a, 1], n).inverse_entry(0, 5, generic=True),
}


@pytest.mark.parametrize("release", RELEASES)
def test_every_release_opens(release):
    pickled = pickle.loads((FOLDER / f"{release}.pickle").read_bytes())
    texts = json.loads((FOLDER / f"{release}.json").read_text())
    assert pickled.keys() == texts.keys()
    for name, obj in pickled.items():
        assert obj == eval(texts[name], dict(NAMES)) == STORED[name], name


def test_a_stored_result_keeps_its_exact_value():
    entry = pickle.loads((FOLDER / "0.3.0.pickle").read_bytes())["rounded"]
    assert entry.evalf(30, subs={s: 1, a: 0}) == (1 / (1 + Rational(repr(1 / 3)))).evalf(30)


def test_old_imports_work():
    from sympy_lfo.triples import StandardTriple

    from sympy_lfo.numeric import polyeig

    assert (polyeig, StandardTriple) == (sympy_lfo.polyeig, sympy_lfo.StandardTriple)


def test_every_class_and_construction_is_stored():
    stored = [obj for release in RELEASES for obj in pickle.loads((FOLDER / f"{release}.pickle").read_bytes()).values()]
    assert set(map(type, stored)) >= set(map(type, OBJECTS.values()))
    assert {str(step[0]) for obj in stored if obj in TRIPLES.values() for step in obj.args[0]} == set(KINDS)


def test_a_pickle_opens_without_flint():
    algebraic = MatrixPolynomial([[s - CRootOf(x**3 - x - 1, 0), 1], [0, s]], s).adjugate()
    program = """
import pickle, sys
sys.modules["flint"] = None
from tests.objects import OBJECTS
objects, algebraic = pickle.load(sys.stdin.buffer)
print(objects == OBJECTS, algebraic.degree())
"""
    done = subprocess.run(
        [sys.executable, "-c", program],
        input=pickle.dumps((OBJECTS, algebraic)),
        capture_output=True,
        cwd=FOLDER.parents[1],
        env=os.environ | {"SYMPY_GROUND_TYPES": "python"},
    )
    assert done.stdout.split() == [b"True", b"1"], done.stderr.decode()[-1500:]


def test_objects_cross_a_process_pool():
    with ProcessPoolExecutor(1, mp_context=get_context("spawn")) as pool:
        assert pool.submit(dict, OBJECTS).result() == OBJECTS
        P = MATRICES["matrix_jacobi"]
        assert pool.submit(P.leverrier).result() == P.leverrier()


if __name__ == "__main__":
    with open(FOLDER / f"{sympy_lfo.__version__}.pickle", "xb") as file:
        pickle.dump(STORED, file, protocol=4)
    with open(FOLDER / f"{sympy_lfo.__version__}.json", "x") as file:
        json.dump({name: srepr(obj) for name, obj in STORED.items()}, file, indent=0)
