"""Seeded property tests, and the names that docstring examples use without importing them, as in isympy."""

import os

import pytest
import sympy
from hypothesis import HealthCheck, settings

import sympy_lfo

os.environ.setdefault("MPLBACKEND", "Agg")  # examples draw, and must not open windows

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def _example_names(request, doctest_namespace):
    if request.path.suffix == ".md":  # a page of the manual has its own imports
        doctest_namespace.clear()
    elif not doctest_namespace:
        names = {name: getattr(module, name) for module in (sympy, sympy_lfo) for name in module.__all__}
        symbols = {str(symbol): symbol for symbol in sympy.symbols("a b c k n s t x z alpha beta")}
        doctest_namespace.update(names | symbols)
