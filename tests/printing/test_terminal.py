"""Pictures break between terms at the printer's width, and are never sliced."""

import re

import pytest
from sympy import Symbol, expand, pretty, sympify
from sympy.printing.pretty.pretty_symbology import line_width

from sympy_lfo import BasisPolynomial, falling_powers
from tests.objects import OBJECTS
from tests.printing import samples
from tests.support import a, b, s

GROUPS = OBJECTS | samples.derivations() | {"blocks": samples.triples()["blocks"]}


def assert_whole(obj, columns, unicode=True):
    picture = pretty(obj, num_columns=columns, use_unicode=unicode)
    assert max(map(line_width, picture.split("\n"))) <= columns
    assert "↪" not in picture and not re.search("^> ", picture, re.MULTILINE) and (unicode or picture.isascii())


@pytest.mark.parametrize(("columns", "unicode"), [(120, True), (80, True), (60, False)])
def test_nothing_is_sliced(columns, unicode):
    for obj in GROUPS.values():
        assert_whole(obj, columns, unicode)
    for value in [*samples.ordinary().values(), *samples.others()]:
        assert_whole(falling_powers(value, s), columns, unicode)


def test_broken_lines_keep_the_value():
    product = expand((a - 2 * b + 3) * (Symbol("c") - Symbol("d") - 5) * (Symbol("f") - Symbol("g")) * (s - 7) + s)
    lines = pretty(BasisPolynomial(product, s).expand(), num_columns=40, use_unicode=False).split("\n")
    assert len(lines) > 5 and all(line.lstrip()[0] in "+-*" for line in lines[1:])
    assert expand(sympify(" ".join(lines))) == product


def test_lines_are_left_whole_on_request():
    assert len(pretty(BasisPolynomial(samples.LONG.subs(a, s), s), wrap_line=False).split("\n")) <= 3
