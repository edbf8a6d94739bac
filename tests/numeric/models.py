"""Mechanical models and planted structures, as sparse or dense coefficients with the lowest first."""

import numpy as np
from scipy import linalg, sparse


def normal(seed, *shape):
    return np.random.default_rng(seed).normal(size=shape)


def beam(elements, damping=5.0):
    """A pinned beam of unit length in cubic elements, with a dashpot at its middle."""
    h, rigidity, density = 1 / elements, 36.0, 0.675
    units = np.outer(*[[1, h, 1, h]] * 2)
    stiffness = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * units * rigidity / h**3
    mass = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]) * units
    size = 2 * elements + 2
    places = 2 * np.arange(elements)[:, None] + np.arange(4)
    where = np.repeat(places, 4, axis=1).ravel(), np.tile(places, 4).ravel()
    K, M = (
        sparse.csr_matrix((np.tile(block.ravel(), elements), where), (size, size))
        for block in (stiffness, mass * density * h / 420)
    )
    D = sparse.csr_matrix(([damping], ([elements], [elements])), (size, size))
    free = np.delete(np.arange(size), [0, size - 2])
    return [matrix[free][:, free] for matrix in (K, D, M)]


def beam_frequency(mode):
    """Of the continuous beam. The dashpot sits at a node of each even mode, and leaves it alone."""
    return (mode * np.pi) ** 2 * np.sqrt(36.0 / 0.675)


def chain(n, free=False):
    """The stiffness matrix of n masses in a row, and its eigenvalues."""
    diagonal = np.full(n, 2.0)
    diagonal[[0, -1]] -= free
    angles = np.arange(n) / n if free else np.arange(1, n + 1) / (n + 1)
    return sparse.diags([-np.ones(n - 1), diagonal, -np.ones(n - 1)], [-1, 0, 1]), 4 * np.sin(np.pi * angles / 2) ** 2


def proportional_modes(stiffnesses, a, b):
    """The eigenvalues of ``K + z (a I + b K) + z**2 I``, from those of K."""
    half = (a + b * stiffnesses) / 2
    larger = -half - np.sqrt(half**2 - stiffnesses + 0j)
    return np.concatenate([larger, stiffnesses / np.where(larger == 0, 1, larger)])


def kronecker(finite, right=(), left=(), infinite=()):
    """A pencil with the eigenvalues of the matrix `finite`, these minimal indices, and these chains at infinity."""
    blocks = [(-finite, np.eye(len(finite)))]
    blocks += [(np.eye(k, k + 1, 1), np.eye(k, k + 1)) for k in right]
    blocks += [(np.eye(k + 1, k, -1), np.eye(k + 1, k)) for k in left]
    blocks += [(np.eye(k), np.eye(k, k=1)) for k in infinite]
    return np.array([linalg.block_diag(*parts) for parts in zip(*blocks)])


def mixed(coeffs, seed=0):
    """The coefficients between random orthogonal matrices."""
    rng = np.random.default_rng(seed)
    Q, Z = (np.linalg.qr(rng.normal(size=(n, n)))[0] for n in np.shape(coeffs)[1:])
    return Q @ np.asarray(coeffs) @ Z
