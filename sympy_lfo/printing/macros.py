r"""LaTeX without the commands that KaTeX has only as macros.

KaTeX, which shows the formulas of VS Code's notebooks, gives up after 1,000 expansions. ``\,`` takes three.
"""

from __future__ import annotations

import re

_MOST_MACROS = 100
"""This many leave room for a second formula in the same output."""


def _kern(width: float) -> str:
    r"""A space of `width` math units, of which ``\,`` has 3."""
    return rf"\mkern{width}mu "


_SPACES = {r"\!": -3, r"\,": 3, r"\:": 4, r"\;": 5, r"\quad": 18, r"\qquad": 36}
_PRIMITIVE = {
    **{space: _kern(width) for space, width in _SPACES.items()},
    r"\neq": rf"\mathrel{{{_kern(2.5)}/{_kern(-11.5)}{{=}}}}",
}
# Text is matched whole and kept, since it can hold no math units.
_COMMAND = re.compile(r"\\operatorname\{([^{}]*)\}|\\(?:text[a-z]*|mbox)\{[^{}]*\}|\\[A-Za-z]+|\\.")


def within_budget(latex: str) -> str:
    """`latex` as it is, which reads better, or the same picture in primitives if it has many macros."""
    if sum(_spelled_out(found) != found[0] for found in _COMMAND.finditer(latex)) <= _MOST_MACROS:
        return latex
    return _COMMAND.sub(_spelled_out, latex)


def _spelled_out(found: re.Match[str]) -> str:
    return rf"\mathop{{\kern0pt\mathrm{{{found[1]}}}}}\nolimits " if found[1] else _PRIMITIVE.get(found[0], found[0])
