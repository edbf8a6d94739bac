"""The fast sums, against direct ones."""

import numpy as np
import pytest

from sympy_lfo.numeric.arrays.pairwise import LOG_ACCURACY, cauchy_sums, log_distance_sums

N = 1501
rng = np.random.default_rng(0)
CLOUD = rng.normal(size=N) + 1j * rng.normal(size=N)
SHAPES = {
    "cloud": CLOUD,
    "line": CLOUD.real + 0j,
    "circle": CLOUD / np.abs(CLOUD),
    "clusters": rng.integers(5, size=N) + 1e-11 * CLOUD,
    "all scales": CLOUD * 10 ** rng.uniform(-200, 200, size=N),
    "repeats": CLOUD[rng.integers(20, size=N)],
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("stride", [1, 3, 100])
def test_cauchy_sums(shape, stride):
    z, targets = SHAPES[shape], np.arange(0, N, stride)
    differences = z[targets, None] - z
    terms = 1 / np.where(differences == 0, np.inf, differences)
    assert (np.abs(cauchy_sums(z, targets) - terms.sum(axis=1)) < 1e-3 * np.abs(terms).sum(axis=1)).all()


@pytest.mark.parametrize("shape", SHAPES)
def test_log_distance_sums(shape):
    z = SHAPES[shape]
    distances = np.abs(z[:, None] - z)
    direct = np.log(np.where(distances == 0, 1, distances)).sum(axis=1)
    assert np.abs(log_distance_sums(z) - direct).max() < LOG_ACCURACY
