"""Results that an earlier release pickled still open."""

import pickle
from pathlib import Path

import numpy as np
import pytest


def test_the_results_of_the_first_release_open():
    plain, full, proven, grid = pickle.loads((Path(__file__).parent / "stored" / "0.1.0.pickle").read_bytes())
    # The first two belong to [[z**2 + 4, 0], [1, z - 3]].
    assert repr(plain) == "<Eigensystem: 3 finite [-2j, 2j, 3], 1 infinite>"
    for value, x in zip(full.values, full.right.T):
        assert np.array([[value**2 + 4, 0], [1, value - 3]]) @ x == pytest.approx(0, abs=1e-14)
    assert full.backward_errors.max() < 1e-15 < full.condition_numbers.min()
    assert np.polyval([1, 2, 1, 1], proven.values) == pytest.approx(0, abs=1e-14)
    assert (proven.method, len(proven.error_bounds)) == ("recursion", 3)
    assert grid.values[0].tolist() == pytest.approx([1, 2, 1])
    assert pickle.loads(pickle.dumps(full)).values.tolist() == full.values.tolist()
