"""The LaTeX compiles with amsmath alone, uses nothing that MathJax lacks, and stays on the page."""

import re
from functools import cache

import pytest
from sympy import Symbol, latex

from sympy_lfo import gallery, to_latex
from tests.objects import OBJECTS
from tests.printing import samples
from tests.support import O, assert_fits_the_page, k, s, x

# Each of these is in amsmath and in MathJax's base and AMS packages.
COMMANDS = r"""\Biggl \Biggr \Omega \alpha \backslash \begin \beta \bigl \bigr \cdot \cos \ddots \det \displaystyle \ell
\end \frac \hat \hline \int \lambda \left \lfloor \mathbf \mathrm \mkern \neq \operatorname \phi \qquad \quad
\rfloor \right \scriptstyle \sigma \sim \sin \sqrt \sum \tau \text \tfrac \times \wedge \widehat"""

NAMED = [O.from_recurrence(k, 0, 1, name=name, monic=True)(2, x) for name in ("my_P%", r"\{}$&#^~' -", "φΩ", "é")]
FORMULAS = [
    *OBJECTS.values(),
    *NAMED,
    *(samples.derivations()[name] for name in ("laguerre", "pencil", "chebyshev")),
    gallery.mandelbrot(5, s),
    gallery.mandelbrot(200, Symbol("z_1")),
]


@cache
def document(width):
    groups = OBJECTS, samples.ordinary(), samples.derivations(), samples.triples()
    objects = [*(obj for group in groups for obj in group.values()), *samples.others(), *NAMED]
    return "\n\n".join(to_latex(obj, s, width) for obj in objects)


def test_single_formulas_stay_on_the_page(tmp_path):
    assert_fits_the_page(tmp_path, FORMULAS)


@pytest.mark.parametrize("width", [345, 229])
def test_documents_stay_on_the_page(tmp_path, width):
    # In one column, \textwidth is what amsmath lays out for.
    assert_fits_the_page(
        tmp_path, [], rf"\hsize={width}pt \linewidth=\hsize \columnwidth=\hsize" + "\n" + document(width)
    )


def test_the_check_sees_a_line_that_is_too_wide(tmp_path):
    with pytest.raises(AssertionError, match="overruns"):
        assert_fits_the_page(tmp_path, [], r"\hsize=229pt \linewidth=\hsize" + "\n" + to_latex(samples.LONG))


def test_the_published_example_takes_one_page_and_no_abbreviation(tmp_path):
    text = samples.derivations()["laguerre"].to_latex()
    assert_fits_the_page(tmp_path, [], text)
    assert "(1 page," in (tmp_path / "all.log").read_text().replace("\n", "")
    assert set(re.findall(r"([A-Za-z])_\{\d+\} &?=", text)) == {"a", "B"}


def test_only_commands_that_mathjax_has():
    text = "".join(map(latex, FORMULAS)) + document(345) + document(229)
    assert set(re.findall(r"\\[A-Za-z]+", text.replace("\\\\", " "))) - set(COMMANDS.split()) == set()
