import pytest

from sympy_lfo.numeric import determinant


@pytest.fixture
def doubles_only(monkeypatch):
    """Treat every problem as too large for its exact determinant, which would hide a numerical fault."""
    monkeypatch.setattr(determinant.Determinant, "affordable", False)
    monkeypatch.setattr(determinant.Determinant, "within_reach", False)
