"""No result depends on what ran before it, and none of plain SymPy's on whether this package was used."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from sympy import Rational, chebyshevt

# Our result, and SymPy's equal one. Each is made anew in the process that uses it.
PAIRS = {
    "determinant": (
        "MatrixPolynomial([[chebyshevt(60, x)]], x, OrthogonalBasis.chebyshev_t()).det()",
        "chebyshevt(60, x)",
    ),
    "floats": ("BasisPolynomial(0.5*(x - 1)**30, x).as_expr()", "(0.5*(x - 1)**30).expand()"),
    "closed form": ("BandedToeplitz.symmetric([2*x, 1], n).det(generic=True)", "chebyshevu(n, x)"),
    "inside a closed form": ("factor(3*BandedToeplitz.symmetric([2*x, 1], n).det(generic=True))", "3*chebyshevu(n, x)"),
}

PROGRAM = """
import json, sys
from sympy import *
from sympy.abc import n, x
found = {}
for name, text in json.load(sys.stdin):
    if name.startswith("ours"):
        from sympy_lfo import *
    e = eval(text)
    uses = [e**2, sin(e), x*e**2 + 1, Tuple(e, 1), ImmutableMatrix([e])]
    found[name] = [str(use.subs(n, 60).subs(x, 0.9)) for use in uses] + [type(part).__module__ for part in uses[0].args]
print(json.dumps(found))
"""


def in_a_fresh_process(*sides):
    calls = [(f"{side} {name}", pair[side == "plain"]) for side in sides for name, pair in PAIRS.items()]
    options = {"capture_output": True, "text": True, "cwd": Path(__file__).parents[1]}
    done = subprocess.run([sys.executable, "-c", PROGRAM], input=json.dumps(calls), **options)
    assert done.returncode == 0, done.stderr[-1500:]
    return json.loads(done.stdout)


def test_both_orders_give_what_each_side_gives_alone():
    alone = in_a_fresh_process("ours") | in_a_fresh_process("plain")
    assert in_a_fresh_process("ours", "plain") == alone == in_a_fresh_process("plain", "ours")
    assert float(alone["ours determinant"][0]) == pytest.approx(float(chebyshevt(60, Rational(9, 10)) ** 2), rel=1e-13)
    # Or there would be nothing for the cache to confuse.
    assert all(alone[f"ours {name}"][0] != alone[f"plain {name}"][0] for name in PAIRS)
