"""A stand-in of each class passes for the plain expression, and SymPy calls its hooks."""

import copy
import pickle

import pytest
from sympy import Gt, Rational, ccode, latex, pretty, srepr

from sympy_lfo.compat.stand_ins import StandIn, plain, without_stand_ins
from sympy_lfo.expressions import from_exact
from tests.support import a, s

THIRD = Rational(1, 3)


@pytest.mark.parametrize("exact", [s + THIRD, a * s / 3, 1 / (s + THIRD), (s - THIRD) / (s + a), Gt(s, THIRD)], ids=str)
def test_it_passes_for_the_plain_expression(exact):
    made = from_exact(exact, 53)
    shown = plain(made)
    assert isinstance(made, StandIn) and isinstance(made, type(shown)) and not isinstance(shown, StandIn)
    assert made == shown == made and made.args == shown.args and made.compare(shown) == 0 and hash(made) != hash(shown)
    assert type(made.func(*made.args)) is type(shown)
    assert all(printer(made) == printer(shown) for printer in (str, srepr, latex, pretty, ccode))
    for same in (made, copy.deepcopy(made), pickle.loads(pickle.dumps(made))):
        assert hash(same) == hash(made) and without_stand_ins(same, exact=True) == exact


def test_sympy_reaches_it_inside_an_expression():
    inside, point = from_exact(s - THIRD, 53) ** 3, THIRD + Rational(1, 10**30)
    for value in (inside.subs(s, point), inside.xreplace({s: point}), inside.diff(s).subs(s, point) / 3e30):
        assert float(value) == pytest.approx(1e-90, rel=1e-14, abs=0)
