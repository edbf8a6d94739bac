"""The manual keeps up with the limits, the public names and its own pages."""

import re
from collections import Counter
from pathlib import Path

import sympy_lfo
from sympy_lfo import limits

ROOT = Path(__file__).parents[1]
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def numbers_in(cell):
    for digits, exponent in re.findall("([0-9][0-9,]*)([⁰¹²³⁴⁵⁶⁷⁸⁹]*)", cell):
        yield int(digits.replace(",", "")) ** int(exponent.translate(SUPERSCRIPTS) or 1)


def test_every_limit_is_listed():
    cells = [line.split("|")[-2] for line in page("doc/limits.md").splitlines() if line.startswith("|")]
    listed = Counter(number for cell in cells for number in numbers_in(cell))
    values = {
        name: value if isinstance(value, tuple) else (value,)
        for name, value in vars(limits).items()
        if name.startswith(("MAX_", "MIN_"))
    }
    # Limits that share a value need a place each.
    missing = Counter(number for numbers in values.values() for number in numbers) - listed
    assert values
    assert [name for name, numbers in values.items() if missing.keys() & numbers] == []


def test_every_public_name_is_in_the_api_page():
    entries = re.findall(r"^(?:\.\. auto\w+:: (?:sympy_lfo\.)?|\| `|`)(\w+)", page("doc/api.md"), re.MULTILINE)
    assert set(sympy_lfo.__all__) - set(entries) == set()


def test_every_page_is_linked():
    pages = {path.stem for path in (ROOT / "doc").glob("*.md")} - {"index"}
    assert pages - set(re.findall(r"\(doc/(\w+)\.md", page("README.md"))) == set()
    assert pages - set(page("doc/index.md").splitlines()) == set()
